/* The keys of sim_configure(), each checked by itself. */
#include <string.h>

#include "model.h"
#include "number.h"

/* Where no time is published for a load, it is taken to be that of a store. */
static const struct sim_host hosts[] = {
	{ .name = "generic",
	  .chip_label = "tftd-sim",
	  .soc = "",
	  .lines = 54,
	  .registers = SIM_REGISTERS_NONE },
	{ .name = "pi1",
	  .chip_label = "pinctrl-bcm2835",
	  .soc = "brcm,bcm2835",
	  .lines = 54,
	  .registers = SIM_REGISTERS_BCM,
	  .store_ps = 22000,
	  .load_ps = 22000 },
	{ .name = "pi2",
	  .chip_label = "pinctrl-bcm2835",
	  .soc = "brcm,bcm2836",
	  .lines = 54,
	  .registers = SIM_REGISTERS_BCM,
	  .store_ps = 12000,
	  .load_ps = 12000 },
	{ .name = "pi3",
	  .chip_label = "pinctrl-bcm2835",
	  .soc = "brcm,bcm2837",
	  .lines = 54,
	  .registers = SIM_REGISTERS_BCM,
	  .store_ps = 7600,
	  .load_ps = 7600 },
	{ .name = "pi4",
	  .chip_label = "pinctrl-bcm2711",
	  .soc = "brcm,bcm2711",
	  .lines = 58,
	  .registers = SIM_REGISTERS_BCM,
	  .store_ps = 3800,
	  .load_ps = 3800 },
	{ .name = "pi5",
	  .chip_label = "pinctrl-rp1",
	  .soc = "brcm,bcm2712",
	  .lines = 54,
	  .registers = SIM_REGISTERS_RP1,
	  .store_ps = 25000,
	  .load_ps = 320000 },
};

static const struct {
	const char *name;
	struct sim_call_times times;
} call_times[] = {
	/* Shorter than any Pi's, so that timing which holds here holds there. */
	{ "shortest", { 200, 200, 200 } },
	{ "typical", { 1700, 1500, 15000 } },
	{ "slow", { 8500, 7500, 75000 } },
};

void sim_settings_init(struct sim_settings *settings)
{
	*settings = (struct sim_settings){
		.controller = "ili9341",
		.host = &hosts[0],
		.call_times = call_times[0].times,
		.interface = 1,
		.miso = true,
		.reset_pull_up = true,
	};
	for (int i = 0; i < SIM_SIGNAL_COUNT; i++)
		settings->pins[i] = SIM_NO_PIN;
}

static int copy_text(char target[SIM_LINE_MAX], const char *value, struct error *error)
{
	if (strlen(value) >= SIM_LINE_MAX)
		return error_set(error, -EINVAL, "longer than %d characters", SIM_LINE_MAX - 1);
	snprintf(target, SIM_LINE_MAX, "%s", value);
	return 0;
}

static int set_either(bool *flag, const char *off, const char *on, const char *value,
                      struct error *error)
{
	const char *const names[] = { off, on };
	int row = SIM_CHOOSE(value, names, error);

	if (row >= 0)
		*flag = row;
	return MIN(row, 0);
}

static int set_controller(struct sim *sim, const char *value, struct error *error)
{
	struct sim_chip chip;
	int r = sim_chip_find(value, &chip, error);

	return r < 0 ? r : copy_text(sim->settings.controller, value, error);
}

static int set_variant(struct sim *sim, const char *value, struct error *error)
{
	const char *list = strcasecmp(value, "none") == 0 ? "" : value;
	struct sim_chip chip;
	int r = sim_chip_find_variant(sim->settings.controller, list, &chip, error);

	return r < 0 ? r : copy_text(sim->settings.variants, list, error);
}

static int set_bus(struct sim *sim, const char *value, struct error *error)
{
	static const char *const names[] = { "8080", "spi", "spi3", "waveshare" };
	int row = SIM_CHOOSE(value, names, error);

	if (row >= 0)
		sim->settings.bus = row;
	return MIN(row, 0);
}

static int set_data(struct sim *sim, const char *value, struct error *error)
{
	int pins[SIM_DATA_MAX];
	size_t count = 1;

	for (const char *comma = strchr(value, ','); comma; comma = strchr(comma + 1, ','))
		count++;
	if (count != 8 && count != 9 && count != 16 && count != 18)
		return error_set(error, -EINVAL, "a bus has 8, 9, 16 or 18 data lines, not %zu",
		                 count);
	if (number_parse_list(value, ",", pins, count) < 0)
		return error_set(error, -EINVAL, "give GPIO numbers, separated by commas");
	for (size_t i = 0; i < count; i++)
		if (pins[i] < 0 || pins[i] >= SIM_GPIO_COUNT)
			return error_set(error, -EINVAL, "there is no GPIO %d", pins[i]);
	memcpy(sim->settings.pins, pins, count * sizeof(pins[0]));
	sim->settings.data_count = (int)count;
	return 0;
}

static int set_pin(int *pin, const char *value, struct error *error)
{
	if (strcasecmp(value, "none") != 0)
		return sim_parse_number(value, 0, SIM_GPIO_COUNT - 1, pin, error);
	*pin = SIM_NO_PIN;
	return 0;
}

static int parse_size(const char *value, int *width, int *height, struct error *error)
{
	int size[2];

	if (number_parse_list(value, "xX", size, 2) < 0 || size[0] < 1 || size[1] < 1)
		return error_set(error, -EINVAL, "\"%.40s\" is not a size such as 240x320", value);
	*width = size[0];
	*height = size[1];
	return 0;
}

static int set_size(struct sim *sim, const char *value, struct error *error)
{
	return parse_size(value, &sim->settings.glass.width, &sim->settings.glass.height, error);
}

static int set_memory(struct sim *sim, const char *value, struct error *error)
{
	return parse_size(value, &sim->settings.memory_width, &sim->settings.memory_height, error);
}

static int set_offset(struct sim *sim, const char *value, struct error *error)
{
	int offset[2];

	if (number_parse_list(value, ",", offset, 2) < 0 || offset[0] < 0 || offset[1] < 0)
		return error_set(error, -EINVAL, "\"%.40s\" is not an offset such as 2,1", value);
	sim->settings.glass.x = offset[0];
	sim->settings.glass.y = offset[1];
	return 0;
}

static int set_color_order(struct sim *sim, const char *value, struct error *error)
{
	int r = set_either(&sim->settings.glass.bgr, "rgb", "bgr", value, error);

	sim->settings.color_order_given |= r == 0;
	return r;
}

static int set_invert(struct sim *sim, const char *value, struct error *error)
{
	int r = set_either(&sim->settings.glass.inverted, "no", "yes", value, error);

	sim->settings.invert_given |= r == 0;
	return r;
}

static int set_idle_bus(struct sim *sim, const char *value, struct error *error)
{
	struct sim_settings *settings = &sim->settings;
	char *rest;

	if (strcasecmp(value, "hold") == 0) {
		settings->idle_bus = SIM_IDLE_HOLDS;
	} else if (strcasecmp(value, "noise") == 0) {
		settings->idle_bus = SIM_IDLE_NOISE;
	} else {
		unsigned long pattern = strtoul(value, &rest, 16);

		if (rest == value || *rest || pattern >> SIM_DATA_MAX)
			return error_set(error, -EINVAL,
			                 "\"%.40s\" is not hold, noise, or hex digits such as fd",
			                 value);
		settings->idle_bus = SIM_IDLE_PATTERN;
		settings->idle_pattern = pattern;
	}
	return 0;
}

static int set_plates(struct sim *sim, const char *value, struct error *error)
{
	struct sim_words words;

	sim->settings.plate_count = 0;
	if (strcasecmp(value, "no") == 0)
		return 0;

	int r = sim_split(strcasecmp(value, "yes") == 0 ? "D0-DC,D1-CS" : value, "-, ", &words,
	                  error);

	if (r < 0)
		return r;
	if (words.count != 2 * SIM_TOUCH_PLATES)
		return error_set(error, -EINVAL, "give yes, no, or two pairs such as D6-WR,D7-DC");
	for (int i = 0; i < words.count; i++) {
		r = sim_choose_row(words.word[i], sim_signal_names, SIM_CS + 1, sizeof(char *),
		                   error);
		if (r < 0)
			return r;
		sim->settings.plate_ends[i / 2][i % 2] = r;
	}
	sim->settings.plate_count = SIM_TOUCH_PLATES;
	return 0;
}

static int set_touch_wiring(struct sim *sim, const char *value, struct error *error)
{
	struct sim_words words;
	int r = sim_split(value, ", ", &words, error);

	return r < 0 ? r : sim_touch_mount(sim, words.word, words.count, error);
}

static int set_call_times(struct sim *sim, const char *value, struct error *error)
{
	int row = SIM_CHOOSE(value, call_times, error);

	if (row >= 0)
		sim->settings.call_times = call_times[row].times;
	return MIN(row, 0);
}

static int set_touch(struct sim *sim, const char *value, struct error *error)
{
	static const char *const names[] = { "none",    "xpt2046", "ft6336", "stmpe610",
		                             "tsc2007", "gt911",   "cst816" };
	int row = SIM_CHOOSE(value, names, error);

	if (row >= 0)
		sim->touch.chip = row;
	return MIN(row, 0);
}

static int set_host(struct sim *sim, const char *value, struct error *error)
{
	int row = SIM_CHOOSE(value, hosts, error);

	if (row >= 0)
		sim->settings.host = &hosts[row];
	return MIN(row, 0);
}

static int set_touch_variant(struct sim *sim, const char *value, struct error *error)
{
	/* In the order of the bits of enum sim_touch_quirk. */
	static const char *const names[] = { "second-address", "wide-range", "irq-rests-low",
		                             "always-sleeps" };
	struct sim_words words;
	int r = sim_split(value, ", ", &words, error);

	sim->touch.quirks = 0;
	for (int i = 0; r >= 0 && i < words.count; i++) {
		r = SIM_CHOOSE(words.word[i], names, error);
		sim->touch.quirks |= r < 0 ? 0 : 1U << r;
	}
	return MIN(r, 0);
}

/* Its signals can be looked up only once the wiring is known. */
static int add_fault(struct sim *sim, const char *value, struct error *error)
{
	struct sim_settings *settings = &sim->settings;
	struct sim_words words;
	int r = sim_split(value, " \t", &words, error);

	if (r == 0)
		r = sim_fault_check_name(words.word[0], error);
	if (r < 0)
		return r;
	if (settings->fault_count == SIM_EARLY_FAULTS_MAX)
		return error_set(error, -ENOSPC, "more than %d faults", SIM_EARLY_FAULTS_MAX);
	return copy_text(settings->faults[settings->fault_count++], value, error);
}

#define FLAG(field) .flag = offsetof(struct sim, field)
#define TEXT(field) .text = offsetof(struct sim, field)
#define NUMBER(field, least, most)                                                                 \
	.number = offsetof(struct sim, field), .min = (least), .max = (most)

/* A key has a function, or a field to fill, or else it gives a signal its GPIO. */
static const struct key {
	const char *name;
	int (*set)(struct sim *sim, const char *value, struct error *error);
	size_t flag, text, number; /* the offset in struct sim of a bool, a string or an int */
	int min, max;
	enum sim_signal pin;
} keys[] = {
	{ .name = "controller", .set = set_controller },
	{ .name = "variant", .set = set_variant },
	{ .name = "bus", .set = set_bus },
	{ .name = "interface", NUMBER(settings.interface, 1, 2) },
	{ .name = "data", .set = set_data },
	{ .name = "wr", .pin = SIM_WR },
	{ .name = "dc", .pin = SIM_DC },
	{ .name = "rd", .pin = SIM_RD },
	{ .name = "cs", .pin = SIM_CS },
	{ .name = "reset", .pin = SIM_RESET },
	{ .name = "backlight", .pin = SIM_BACKLIGHT },
	{ .name = "backlight_active_low", FLAG(settings.backlight_active_low) },
	{ .name = "irq", .pin = SIM_IRQ },
	{ .name = "touch_reset", .pin = SIM_TOUCH_RESET },
	{ .name = "te", .pin = SIM_TE },
	{ .name = "scan_clock", NUMBER(controller.scan.clock_percent, 50, 200) },
	{ .name = "miso", FLAG(settings.miso) },
	{ .name = "reset_pull_up", FLAG(settings.reset_pull_up) },
	{ .name = "size", .set = set_size },
	{ .name = "memory", .set = set_memory },
	{ .name = "offset", .set = set_offset },
	{ .name = "color_order", .set = set_color_order },
	{ .name = "invert", .set = set_invert },
	{ .name = "idle_bus", .set = set_idle_bus },
	{ .name = "film", .set = set_plates },
	{ .name = "touch", .set = set_touch },
	{ .name = "touch_variant", .set = set_touch_variant },
	{ .name = "touch_wiring", .set = set_touch_wiring },
	{ .name = "call_times", .set = set_call_times },
	{ .name = "realtime", FLAG(settings.realtime) },
	{ .name = "board", .set = set_host },
	{ .name = "cpu", NUMBER(cpu_percent, 1, SIM_CPU_PERCENT_MAX) },
	{ .name = "fault", .set = add_fault },
	{ .name = "control", TEXT(settings.control) },
	{ .name = "last_view", TEXT(settings.last_view) },
};

static int apply(struct sim *sim, const struct key *key, const char *value, struct error *error)
{
	if (key->set)
		return key->set(sim, value, error);
	if (key->flag)
		return set_either(sim_field_at(sim, key->flag), "no", "yes", value, error);
	if (key->text)
		return copy_text(sim_field_at(sim, key->text), value, error);
	if (key->number)
		return sim_parse_number(value, key->min, key->max, sim_field_at(sim, key->number),
		                        error);
	return set_pin(&sim->settings.pins[key->pin], value, error);
}

int sim_configure(struct sim *sim, const char *key, const char *value, struct error *error)
{
	SIM_LOCK(sim);
	int r = SIM_CHOOSE(key, keys, error);

	if (r < 0)
		return error_wrap(error, r, "the simulator has no such setting: ");
	if (sim->powered)
		return error_set(error, -EBUSY, "sim.%s: the simulator is powered on already", key);

	const struct key *row = &keys[r];

	r = apply(sim, row, value, error);
	return r < 0 ? error_wrap(error, r, "sim.%s: ", row->name) : 0;
}
