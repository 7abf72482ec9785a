/* What the installers of other display drivers leave in a system, and which would upset tftd. */
#pragma once

/* message is "FILE:LINE: what it does; what to do about it". */
typedef void leftover_handler(const char *message, void *data);

/* Searches the system below root, which is "" for this one. It changes nothing. */
void leftovers_find(const char *root, leftover_handler *handler, void *data);
