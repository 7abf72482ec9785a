/* What a configuration needs of config.txt, as edits that are shown and made in memory. */
#pragma once

#include "boot_config.h"
#include "config/board_file.h"
#include "overlay.h"
#include "wiring.h"

/* Why setup turns this overlay off, or NULL if it stays. */
const char *boot_plan_objection(struct overlay *overlay, const struct wiring *wiring,
                                const struct board_file *boards);

/* Makes the edits without which the panel cannot work, and prints each. Returns how many. */
int boot_plan_required(struct boot_config *config, const struct wiring *wiring,
                       const struct board_file *boards, struct error *error);

/* The clock to pin the core at, in MHz; or 0 if that would gain nothing or hold an overclock. */
int boot_plan_steady_clock(const struct boot_config *config, const struct wiring *wiring);
void boot_plan_add_steady_clock(struct boot_config *config, int megahertz);
