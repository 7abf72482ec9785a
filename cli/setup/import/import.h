/* From the set-up of another driver to settings that show the same picture. */
#pragma once

#include "setup/boot_config.h"
#include "setup/draft.h"

/* An old set-up: a config.txt, fbtft_device's options, or fbcp-ili9341's cmake line. */
struct old_setup {
	const char *name; /* for messages */
	const char *path; /* NULL unless the text is a file's that can be read again */
	const char *data;
	size_t size;
	const char *root; /* of the system that is being set up; "" for this one */
	const struct model *model;
};

/*
 * Fills the draft, and notes there whatever is not carried over. boards is a catalog; the board
 * that is chosen moves from it to the draft.
 */
int import_setup(struct draft *draft, struct board_file **boards, struct old_setup setup,
                 struct error *error);

/* The same for a file, of which "-" is standard input, or else for a line that was typed. */
int import_source(struct draft *draft, const char *root, const char *path, const char *line,
                  struct error *error);

/* Whether an argument of setup is such a line, and not a board's name or path. */
bool import_recognises(const char *argument);

/* Whether an overlay is a display's, be it one that can be imported or not. */
bool overlay_is_display(const char *name, const struct board_file *boards);
int import_count_displays(const struct boot_config *config, const struct board_file *boards);

/* The touch.type of the chip that an overlay drives, or NULL if it is not a touch chip's. */
const char *overlay_touch_type(const char *name);
