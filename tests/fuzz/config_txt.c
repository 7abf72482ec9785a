/*
 * An old set-up is refused with its name, or imports as a configuration that reads back. The edits
 * for a board are complete after one run, and can be taken back byte for byte.
 */
#include <sys/mman.h>

#include "config/values.h"
#include "fuzz.h"
#include "setup/boot_plan.h"
#include "setup/clashes.h"
#include "setup/import/import.h"
#include "setup/system.h"

#define NAME "config.txt"
#define BOARD                                                                                      \
	"[board]\noverlays = tft35a\noverlay_driver = ili9486\n[bus]\ntype = waveshare\ndc = 24\n"

struct input {
	const char *text;
	size_t text_size;
};

static const struct model pi4 = { "4 ", "[pi4]", 500 };

/* flexfb's init is read from the file again. With a file, an include would read others. */
static char *save(const struct input *input, int fd)
{
	if (memmem(input->text, input->text_size, "flexfb", strlen("flexfb")) == NULL ||
	    memmem(input->text, input->text_size, "fbtft_device ", strlen("fbtft_device ")) !=
	            input->text)
		return NULL;
	REQUIRE(write(fd, input->text, input->text_size) == (ssize_t)input->text_size);
	return text_format("/proc/self/fd/%d", fd);
}

static struct board_file *make_board(void)
{
	struct board_file *board = or_exit(calloc(1, sizeof(*board)));

	REQUIRE(entries_add_text(&board->entries, "board", BOARD, strlen(BOARD), NULL) == 0);
	return board;
}

static void check_import(const struct input *input)
{
	struct draft draft = { 0 };
	CLEANUP(board_file_destroy) struct board_file *boards = make_board();
	AUTO_CLOSE int fd = memfd_create(NAME, 0);
	AUTO_FREE char *path = save(input, fd);
	struct old_setup setup = { .name = NAME,
		                   .path = path,
		                   .data = input->text,
		                   .size = input->text_size,
		                   .root = "/none" };
	struct error error;
	int r = import_setup(&draft, &boards, setup, &error);

	if (r == 0) {
		CLEANUP(entries_destroy) struct entry *read_back = NULL;
		AUTO_FREE char *text = draft_format(&draft, DRAFT_WHOLE);

		REQUIRE(entries_add_text(&read_back, "tftd.conf", text, strlen(text), NULL) == 0);
		REQUIRE(entries_find(read_back, "bus.type") &&
		        entries_find(read_back, "panel.rotation"));
		for (const struct entry *entry = draft.entries; entry; entry = entry->next)
			REQUIRE(strcmp(entries_value(read_back, entry->name, ""), entry->value) ==
			        0);
	} else {
		REQUIRE(starts_with(error.message, NAME));
	}
	draft_finish(&draft);
}

static void describe_problems(const struct boot_config *config, const struct wiring *wiring)
{
	struct clash clashes[CLASHES_MAX];

	for (int i = clashes_find(config, wiring, NULL, clashes); i-- > 0;) {
		AUTO_FREE char *text = clash_describe(&clashes[i]);

		REQUIRE(starts_with(text, NAME));
	}
	for (size_t i = 0; i < config->count; i++)
		if (config->directives[i].is_cut)
			free(directive_explain_cut(&config->directives[i]));
}

/* Gives the edited text, or NULL for a file that setup would refuse. */
static char *edit(const char *text, size_t size, const struct wiring *wiring)
{
	struct boot_config config = { &pi4 };
	char *edited = NULL;

	if (boot_config_parse(&config, NAME, text, size, NULL) == 0 && config.files->is_editable &&
	    boot_plan_required(&config, wiring, NULL, NULL) >= 0) {
		int megahertz = boot_plan_steady_clock(&config, wiring);

		describe_problems(&config, wiring);
		if (megahertz)
			boot_plan_add_steady_clock(&config, megahertz);
		edited = boot_file_format(config.files);
	}
	boot_config_finish(&config);
	return edited;
}

/* Sets one board up, and then another in its place, twice. */
static void check_edits(const struct input *input, const struct wiring *first,
                        const struct wiring *second)
{
	AUTO_FREE char *before = edit(input->text, input->text_size, first);
	AUTO_FREE char *once = before ? edit(before, strlen(before), second) : NULL;
	AUTO_FREE char *twice = once ? edit(once, strlen(once), second) : NULL;
	AUTO_FREE char *undone = NULL;
	struct boot_file *file = NULL;

	/* An undo would also take out comments that only look like setup's own. */
	if (!before || memmem(input->text, input->text_size, "# tftd", strlen("# tftd")))
		return;
	REQUIRE(twice && strcmp(once, twice) == 0);
	REQUIRE(boot_file_parse(NAME, twice, strlen(twice), &file, NULL) == 0);
	undone = boot_file_format_undone(file);
	boot_file_destroy(file);
	REQUIRE(strlen(undone) == input->text_size &&
	        memcmp(undone, input->text, input->text_size) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct wiring wirings[] = {
		{ .panel_device = "/dev/spidev0.0",
		  .touch_device = "/dev/spidev0.1",
		  .keys[24] = "bus.dc",
		  .pwm_pin = 18,
		  .pwm_is_auto = true,
		  .has_eeprom = true },
		{ .panel_device = "/dev/spidev0.1",
		  .touch_device = "/dev/i2c-1",
		  .keys = { [9] = "bus.dc", [15] = "bus.reset" },
		  .pwm_pin = GPIO_NONE },
	};
	static bool is_quiet;
	struct input input = { .text = (const char *)data, .text_size = size };

	/* The edits are shown as they are made. */
	is_quiet = is_quiet || freopen("/dev/null", "w", stdout);
	check_import(&input);
	check_edits(&input, &wirings[0], &wirings[1]);
	check_edits(&input, &wirings[1], &wirings[0]);
	return 0;
}
