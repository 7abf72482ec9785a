/* What can be done to the hardware from outside, and asked of it. */
#include <inttypes.h>
#include <limits.h>

#include "model.h"

#define WAIT_MS_MAX 600000

static int brown_out(struct sim *sim, char **words, int count, struct error *error)
{
	if (count > 0)
		return sim_parse_number(words[0], 0, INT_MAX,
		                        &sim->controller.commands_to_brown_out, error);
	sim_controller_lose_power(&sim->controller);
	return 0;
}

static int release(struct sim *sim, UNUSED char **words, UNUSED int count,
                   UNUSED struct error *error)
{
	sim->touch.count = 0;
	sim_touch_update(sim);
	return 0;
}

static int end_frame(struct sim *sim, UNUSED char **words, UNUSED int count,
                     UNUSED struct error *error)
{
	sim_judge_end_frame(&sim->controller);
	return 0;
}

static int pass_time(struct sim *sim, char **words, UNUSED int count, struct error *error)
{
	int ms;
	int r = sim_parse_number(words[0], 0, WAIT_MS_MAX, &ms, error);

	if (r == 0)
		sim->monitor.now_ps += ms * PS_PER_MS;
	return r;
}

static int set_cpu(struct sim *sim, char **words, UNUSED int count, struct error *error)
{
	return sim_parse_number(words[0], 1, SIM_CPU_PERCENT_MAX, &sim->cpu_percent, error);
}

static int clear_violations(struct sim *sim, UNUSED char **words, UNUSED int count,
                            UNUSED struct error *error)
{
	sim->monitor.counters.violations = 0;
	sim->monitor.counters.shortest_write_cycle_ps = 0;
	return 0;
}

static int tell_glass(struct sim *sim, FILE *answer, struct error *error)
{
	return sim_view_write(sim, true, answer, error);
}

static int tell_view(struct sim *sim, FILE *answer, struct error *error)
{
	return sim_view_write(sim, sim_view_is_lit(sim), answer, error);
}

static int tell_counters(struct sim *sim, FILE *answer, UNUSED struct error *error)
{
	const struct sim_counters *counters = &sim->monitor.counters;
	const struct {
		const char *name;
		uint64_t value;
	} rows[] = {
		{ "violations", counters->violations },
		{ "commands", counters->commands },
		{ "data_words", counters->data_words },
		{ "pixels_written", counters->pixels_written },
		{ "pixels_read", counters->pixels_read },
		{ "shortest_write_cycle_ps", counters->shortest_write_cycle_ps },
		{ "register_stores", counters->register_stores },
		{ "gpio_ioctls", counters->gpio_ioctls },
		{ "spi_messages", counters->spi_messages },
		{ "register_writes", counters->register_writes },
		{ "vendor_writes", counters->vendor_writes },
		{ "vendor_commands", counters->vendor_commands },
		{ "white_flashes", counters->white_flashes },
		{ "brown_outs", counters->brown_outs },
		{ "torn_passes", counters->torn_passes },
		{ "frames_shown", counters->frames_shown },
		{ "now_ns", sim->monitor.now_ps / PS_PER_NS },
	};

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		fprintf(answer, " %s=%" PRIu64, rows[i].name, rows[i].value);
	fputc('\n', answer);
	return 0;
}

static int tell_violations(struct sim *sim, FILE *answer, UNUSED struct error *error)
{
	uint64_t count = sim->monitor.counters.violations;

	fprintf(answer, " %" PRIu64 "\n", count);
	for (uint64_t i = 0; i < MIN(count, SIM_REPORTS_MAX); i++)
		fprintf(answer, "%s\n", sim->monitor.reports[i]);
	return 0;
}

static int tell_backlight(struct sim *sim, FILE *answer, struct error *error)
{
	bool on_gpio = sim->nets.of[SIM_BACKLIGHT];
	bool on_touch_chip = sim->touch.chip == SIM_TOUCH_STMPE610;

	if (!on_gpio && !on_touch_chip)
		return error_set(error, -ENODEV, "it is not wired to a GPIO");
	fprintf(answer, " %d\n",
	        (!on_gpio || sim_is_high(sim, SIM_BACKLIGHT)) &&
	                sim_stmpe610_lights_backlight(&sim->touch.stmpe610));
	return 0;
}

static int tell_status(struct sim *sim, FILE *answer, UNUSED struct error *error)
{
	const struct sim_modes *modes = &sim->controller.modes;

	fprintf(answer,
	        " controller=%s awake=%d display_on=%d inverted=%d address_mode=0x%02X"
	        " pixel_format=0x%02X scrolling=%d scroll_top=%d scroll_height=%d scroll_start=%d"
	        " fingers=%d film_load=%d te_on=%d refresh_hz=%.1f\n",
	        sim->controller.chip.name, modes->awake, modes->display_on, modes->inverted,
	        modes->written_mode, modes->pixel_format, modes->scroll.on, modes->scroll.top,
	        modes->scroll.height, modes->scroll.start, sim->touch.count,
	        sim_nets_plate_load(&sim->nets), modes->tearing,
	        sim_scan_hz(&sim->controller.scan));
	return 0;
}

#define TAKES(least, most, words) .least_words = (least), .most_words = (most), .usage = (words)

/* A command either acts or tells. */
static const struct command {
	const char *name, *usage;
	int least_words, most_words;
	int (*act)(struct sim *sim, char **words, int count, struct error *error);
	int (*tell)(struct sim *sim, FILE *answer, struct error *error);
} commands[] = {
	{ .name = "fault", TAKES(1, 3, " KIND [ARGUMENT]..."), .act = sim_fault_command },
	{ .name = "brown-out", TAKES(0, 1, " [COMMANDS]"), .act = brown_out },
	{ .name = "end-frame", .act = end_frame },
	{ .name = "wait", TAKES(1, 1, " MS"), .act = pass_time },
	{ .name = "cpu", TAKES(1, 1, " PERCENT"), .act = set_cpu },
	{ .name = "press", TAKES(1, 3, " X,Y [X2,Y2] [pressure=N]"), .act = sim_touch_press },
	{ .name = "release", .act = release },
	{ .name = "button", TAKES(2, 3, " GPIO down|up [bounces=N]"), .act = sim_button_command },
	{ .name = "touch-wiring", TAKES(1, 4, " WAY..."), .act = sim_touch_mount },
	{ .name = "clear-violations", .act = clear_violations },
	{ .name = "glass", .tell = tell_glass },
	{ .name = "view", .tell = tell_view },
	{ .name = "counters", .tell = tell_counters },
	{ .name = "violations", .tell = tell_violations },
	{ .name = "backlight", .tell = tell_backlight },
	{ .name = "status", .tell = tell_status },
};

static int run(struct sim *sim, const struct command *command, char **words, int count,
               FILE *answer, struct error *error)
{
	SIM_LOCK(sim);

	if (!sim->powered)
		return error_set(error, -ENODEV, "the simulator is not powered on");
	if (count < command->least_words || count > command->most_words)
		return error_set(error, -EINVAL, "write it as \"%s%s\"", command->name,
		                 command->usage ?: "");
	sim_scan_catch_up(&sim->controller);
	if (command->tell && !answer)
		return error_set(error, -EINVAL, "only the control socket answers questions");
	if (command->tell)
		return command->tell(sim, answer, error);
	if (answer)
		fputc('\n', answer);
	return command->act(sim, words, count, error);
}

int sim_answer(struct sim *sim, const char *line, FILE *answer, struct error *error)
{
	struct sim_words words;
	int r = sim_split(line, " \t\r\n", &words, error);

	if (r == 0)
		r = SIM_CHOOSE(words.word[0], commands, error);
	if (r < 0)
		return error_wrap(error, r, "command: ");

	const struct command *command = &commands[r];

	r = run(sim, command, words.word + 1, words.count - 1, answer, error);
	return r < 0 ? error_wrap(error, r, "%s: ", command->name) : 0;
}

int sim_command(struct sim *sim, const char *line, struct error *error)
{
	return sim_answer(sim, line, NULL, error);
}
