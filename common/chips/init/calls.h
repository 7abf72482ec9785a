/* What a call in a driver does, as told by the names that drivers usually give such functions. */
#pragma once

#include "source.h"

enum role {
	ROLE_UNKNOWN = 1,

	/* These send something. */
	ROLE_COMMAND, /* a command, and any parameters that follow it */
	ROLE_COMMAND_AND_DATA,
	ROLE_COMMAND_AND_WORDS,
	ROLE_DATA,
	ROLE_WORDS, /* parameters of 16 bits */
	ROLE_TABLE,

	ROLE_PAUSE_US,
	ROLE_PAUSE_MS,
	ROLE_PAUSE_TICKS,
	ROLE_PAUSE_SECONDS,

	ROLE_RAW_BUS, /* it may send a command or data, depending on a pin */
	ROLE_TURNING, /* it sets the address mode, and with that the colour order */
	ROLE_DRAWING,
	ROLE_HARMLESS, /* it sets a pin up, resets the panel, reads or logs */
};

static inline bool role_sends(enum role role)
{
	return role >= ROLE_COMMAND && role <= ROLE_TABLE;
}

static inline bool role_pauses(enum role role)
{
	return role >= ROLE_PAUSE_US && role <= ROLE_PAUSE_SECONDS;
}

/* pattern is an extended one of fnmatch(3), for the name written as "_lcd_write_data_8_". */
bool name_matches(const char *name, const char *pattern);

/* name is followed by its arguments in brackets, or stands alone as a macro does. */
enum role call_role(struct source *source, const struct token *name);

/* The command that a call sends, or -1 if that is not known. */
int call_command(struct source *source, const struct token *name);

/* For a call whose role is to pause, or to send anything but a table. */
int call_send(struct source *source, const struct token *name, struct builder *builder,
              struct error *error);
