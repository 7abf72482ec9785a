/* The panel and its bus in words and figures, for the log and for `info`. */
#pragma once

#include "config/config.h"
#include "panel/panel.h"
#include "report.h"

/* The fields from invert to start_only. */
void describe_panel_abilities(const struct panel_facts *facts, struct report *report);

/* The fields from bus to why_not_mmap. */
void describe_panel_bus(const struct config *config, const struct panel_facts *facts,
                        struct report *report);

/* Words the warning, if there is one, that the panel is what it is driven as. */
bool describe_panel_warning(const struct config *config, const struct panel_facts *facts,
                            struct error *warning);
