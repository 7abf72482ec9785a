/* What the doctor looks at in the client, because the daemon's sandbox hides it. */
#pragma once

#include "fallback.h"
#include "findings.h"

/* Adds the facts that a bug report needs of this computer. None of them identifies it. */
void host_describe(struct findings *findings);

/* Says whether the kernel has the modules that 'ili-cli screen' needs. */
void host_check_modules(struct findings *findings);

/*
 * Names the overlays that use the configuration's pins, and what earlier drivers have left behind,
 * in the system below root. That is "" for this one.
 */
void host_check_files(const char *root, const struct fallback *fallback, struct findings *findings);
