/* What becomes of the settings that were found: the configuration, and a board file. */
#include <string.h>

#include "adjust.h"

static void print_board_file(struct adjust *adjust)
{
	adjust_drop_board(adjust);
	puts("\nPlease send us this board file, with the name on the box as its title, so that the next\n"
	     "owner need only type that name. CONTRIBUTING.md says how.\n"
	     "\n[board]\ntitle = THE NAME ON THE BOX");
	entries_write(stdout, adjust->draft.entries, false);
}

static int save(struct adjust *adjust)
{
	const char *path = adjust->config_path;
	AUTO_FREE char *text = draft_format(&adjust->draft, DRAFT_BRIEF);
	AUTO_FREE char *former = NULL;
	AUTO_FREE char *copy = NULL;
	size_t size;
	int r = file_read(path, CONFIG_MAX_FILE, &former, &size, &adjust->error);

	if (r == 0)
		r = file_keep_copy(path, "before-adjust", former, size, &copy, &adjust->error);
	if (r == 0 || r == -ENOENT)
		r = file_replace(path, text, strlen(text), &adjust->error);
	if (r < 0)
		return r;
	say("Saved %s.", path);
	if (copy)
		say("The former settings are in %s.", copy);
	if (!adjust->trial.paused_units && strcmp(path, CONFIG_PATH) == 0)
		say("To start tftd now and at every boot: sudo systemctl enable --now tftd");
	if (adjust->config->touch.type != TOUCH_NONE)
		say("If touches land in the wrong place, run 'ili-cli calibrate'.");
	return 0;
}

int adjust_offer_result(struct adjust *adjust, bool is_saved, bool is_new_board)
{
	AUTO_FREE char *question = text_format("Save these settings in %s?", adjust->config_path);
	int r;

	if (is_saved) {
		putchar('\n');
		say("The settings in %s are right as they are.", adjust->config_path);
		return 0;
	}
	puts("\nThe picture is right.");
	r = ASK(adjust, question, "Yes", "No");
	if (r == 0)
		r = save(adjust);
	else if (r > 0)
		say("Nothing was changed.");

	/* Even if saving has failed, the work is not lost. */
	if (r != -ECANCELED && (is_new_board || r != 0))
		print_board_file(adjust);
	return MIN(r, 0);
}
