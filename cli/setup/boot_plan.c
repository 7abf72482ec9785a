#include "boot_plan.h"

#include <fnmatch.h>
#include <string.h>

#include "config/values.h"
#include "import/import.h"
#include "number.h"
#include "overlay_pins.h"
#include "pwm_route.h"
#include "str.h"
#include "system.h"

#define SPI_BUSES 7
#define MOST_NEEDS 16
#define PI4_4K_CORE_MHZ 550

struct need {
	char text[BOOT_WORD_SIZE + sizeof("dtoverlay=,no_miso")];
	const char *reason;
};

struct plan {
	struct boot_config *config;
	const struct wiring *wiring;
	const struct board_file *boards;
	struct need needs[MOST_NEEDS];
	int need_count;
	int edits;
	const struct boot_file *shown; /* whose name was printed last */
};

/* ---- Edits ---- */

static void show_edit(struct plan *plan, const struct boot_file *file, char sign, const char *text,
                      const char *reason)
{
	if (plan->shown != file)
		say("%s needs these changes:", file->path);
	plan->shown = file;
	plan->edits++;
	say("  %c %-30s  (%s)", sign, text, reason);
}

static void turn_off(struct plan *plan, const struct directive *directive, const char *reason)
{
	AUTO_FREE char *text = text_format("%s=%s", directive->key, directive->value);

	show_edit(plan, directive->file, '-', text, reason);
	boot_file_turn_off(directive->line);
}

/* Turns off a dtparam line if it has an unwanted parameter, and sets its others again below. */
static void drop_parameters(struct plan *plan, const struct directive *directive,
                            bool (*is_unwanted)(const struct plan *, const struct parameter *),
                            const char *reason)
{
	char rest[2 * BOOT_WORD_SIZE] = "dtparam=";
	const char *list = directive->value;
	struct parameter parameter;
	bool has_unwanted = false;
	int kept = 0;

	for (const char *start = list; parameter_next(&list, &parameter); start = list) {
		start += strspn(start, ",");
		if (is_unwanted(plan, &parameter))
			has_unwanted = true;
		else
			str_append(rest, sizeof(rest), kept++ ? "," : "", "%.*s",
			           (int)(list - start), start);
	}
	if (!has_unwanted || boot_line_is_turned_off(directive->line))
		return;
	turn_off(plan, directive, reason);
	if (kept) {
		show_edit(plan, directive->file, '+', rest, "the rest of that line");
		boot_file_insert(directive->file, directive->line, rest,
		                 "the rest of the line above");
	}
}

static void lift_filters(struct boot_config *config)
{
	if (config->ends_filtered)
		boot_file_append(config->files, "[all]", "what follows is for every Pi");
	config->ends_filtered = false;
}

/* ---- Lines that are in the way ---- */

static bool is_of_display(UNUSED const struct plan *plan, const struct parameter *parameter)
{
	return parameter_is_for_display(parameter->name);
}

static bool is_spi_switch(const struct parameter *parameter)
{
	return strcmp(parameter->name, "spi") == 0;
}

static bool is_i2c_switch(const struct parameter *parameter)
{
	return strcmp(parameter->name, "i2c_arm") == 0 || strcmp(parameter->name, "i2c") == 0 ||
	       strcmp(parameter->name, "i2c1") == 0;
}

static bool is_on(const struct parameter *parameter)
{
	int value = 0;

	parameter_number(parameter, &value, NULL);
	return value;
}

static bool switches_bus_off(const struct plan *plan, const struct parameter *parameter)
{
	return !is_on(parameter) &&
	       ((is_spi_switch(parameter) && wiring_uses_device(plan->wiring, "/dev/spidev0.?")) ||
	        (is_i2c_switch(parameter) && wiring_uses_device(plan->wiring, "/dev/i2c-1")));
}

/* These overlays can be put on any chip select, so one may well be a second display's. */
static bool takes_our_lines(const struct wiring *wiring, struct overlay *overlay)
{
	static const char *const pin_names[] = { "dc_pin",  "reset_pin",  "led_pin",
		                                 "dc-gpio", "reset-gpio", "backlight-gpio",
		                                 "penirq" };
	char device[BOOT_WORD_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(pin_names); i++) {
		int pin = GPIO_NONE;

		overlay_number(overlay, pin_names[i], 0, PI_HEADER_GPIOS, &pin, NULL);
		if (wiring_uses_pin(wiring, pin))
			return true;
	}
	overlay_spi_device(overlay, device);
	return wiring_uses_device(wiring, device);
}

/* The number of chip selects that an overlay such as spi0-2cs gives this bus, or -1. */
static int selects_of(const struct overlay *overlay, int bus)
{
	AUTO_FREE char *pattern = text_format("spi%d-[0-3]cs", bus);

	return fnmatch(pattern, overlay->name, 0) == 0 ? overlay->name[strlen("spi0-")] - '0' : -1;
}

const char *boot_plan_objection(struct overlay *overlay, const struct wiring *wiring,
                                const struct board_file *boards)
{
	bool is_movable = strcmp(overlay->name, "fbtft") == 0 ||
	                  strcmp(overlay->name, "mipi-dbi-spi") == 0 ||
	                  strcmp(overlay->name, "ads7846") == 0;
	const char *touch_type = overlay_touch_type(overlay->name);
	enum touch_type type;

	if (is_movable ? takes_our_lines(wiring, overlay)
	               : overlay_is_display(overlay->name, boards))
		return "a kernel driver would take the device";
	if (!is_movable && touch_type && touch_type_parse(touch_type, &type, NULL) == 0 &&
	    type == wiring->touch_type)
		return "a kernel driver would take the touch chip";
	for (int bus = 0; bus < SPI_BUSES; bus++) {
		int selects = selects_of(overlay, bus);

		if (selects >= 0 && selects < wiring_count_selects(wiring, bus))
			return "it leaves out a chip select that the board uses";
	}
	if (selects_of(overlay, 0) >= 0 && overlay_flag(overlay, "no_miso") &&
	    wiring_needs_miso(wiring))
		return "the board uses MISO";
	return NULL;
}

static void clear_overlays(struct plan *plan)
{
	struct overlay overlay = { 0 };

	while (overlay_next(plan->config, &overlay)) {
		const char *objection = boot_plan_objection(&overlay, plan->wiring, plan->boards);

		/* A file that is included twice gives its lines twice. */
		if (!objection || overlay.directive->line->is_added ||
		    boot_line_is_turned_off(overlay.directive->line))
			continue;
		turn_off(plan, overlay.directive, objection);

		/* Its parameters would fall to the overlay before it. */
		for (const struct directive *next = overlay.directive; next < overlay.end; next++)
			if (directive_is(next, "dtparam") && !next->line->is_added)
				drop_parameters(plan, next, is_of_display,
				                "it belongs to that overlay");
	}
}

static void clear_switches(struct plan *plan)
{
	for (size_t i = 0; i < plan->config->count; i++) {
		const struct directive *directive = &plan->config->directives[i];

		if (directive_is(directive, "dtparam"))
			drop_parameters(plan, directive, switches_bus_off,
			                "the board uses this bus");
	}
}

/* ---- Lines that are needed ---- */

PRINTF_LIKE(3, 4) static void need(struct plan *plan, const char *reason, const char *format, ...)
{
	struct need *added = &plan->needs[plan->need_count++];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(added->text, sizeof(added->text), format, arguments);
	va_end(arguments);
	added->reason = reason;
}

static bool is_switched_on(const struct plan *plan, bool (*is_switch)(const struct parameter *))
{
	for (size_t i = 0; i < plan->config->count; i++) {
		const struct directive *directive = &plan->config->directives[i];
		const char *list = directive->value;
		struct parameter parameter;

		if (!directive_is(directive, "dtparam") || !directive_is_reliable(directive) ||
		    strpbrk(list, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
			continue;
		while (parameter_next(&list, &parameter))
			if (is_switch(&parameter) && is_on(&parameter))
				return true;
	}
	return false;
}

/* Gives the user's last overlay that sets up this bus. */
static bool find_spi_overlay(const struct plan *plan, int bus, struct overlay *found)
{
	struct overlay overlay = { 0 };
	bool is_found = false;

	while (overlay_next(plan->config, &overlay)) {
		if (selects_of(&overlay, bus) >= 0 && directive_is_reliable(overlay.directive)) {
			*found = overlay;
			is_found = true;
		}
	}
	return is_found;
}

/* Only the user knows whether the chip select's wire or the other one is to move. */
static int need_further_spi(struct plan *plan, int bus, struct error *error)
{
	int selects = wiring_count_selects(plan->wiring, bus);
	AUTO_FREE char *name = text_format("spi%d-%dcs", bus, selects);
	const struct movable_pin *pins = overlay_pins_find(name, plan->config->model)->movable;
	struct overlay overlay;

	if (selects == 0 || find_spi_overlay(plan, bus, &overlay))
		return 0;
	for (int i = 0; i < MOST_MOVABLE_PINS && pins[i].parameter; i++) {
		const char *key = wiring_key_of_pin(plan->wiring, pins[i].pin);

		if (key)
			return error_set(
				error, -EBUSY,
				"dtoverlay=%s would take GPIO %d for a chip select, but the board needs it as %s, so nothing was changed; give that key another pin or none with --set, or put dtoverlay=%s,%s=N in config.txt with a free GPIO",
				name, pins[i].pin, key, name, pins[i].parameter);
	}
	need(plan, "the board uses this bus", "dtoverlay=%s", name);
	return 0;
}

static void need_spi0(struct plan *plan)
{
	int selects = wiring_count_selects(plan->wiring, 0);
	struct overlay overlay;
	bool has_overlay = find_spi_overlay(plan, 0, &overlay);

	if (selects == 0)
		return;
	if (!has_overlay && !is_switched_on(plan, is_spi_switch))
		need(plan, "the board uses SPI", "dtparam=spi=on");

	/* The user's own overlay is repeated, since it may move the chip selects. */
	if (wiring_uses_pin(plan->wiring, PI_SPI0_MISO) &&
	    !(has_overlay && overlay_flag(&overlay, "no_miso")))
		need(plan, "the board uses GPIO 9, which is MISO", "dtoverlay=%s,no_miso",
		     has_overlay ? overlay.directive->value : "spi0-2cs");
	else if (wiring_uses_pin(plan->wiring, PI_SPI0_CE1) && selects == 1 && !has_overlay)
		need(plan, "the board uses GPIO 7, which is CE1", "dtoverlay=spi0-1cs");
}

static bool is_audio_switch(const struct parameter *parameter)
{
	return strcmp(parameter->name, "audio") == 0;
}

static void warn_of_analogue_audio(const struct plan *plan)
{
	const struct model *model = plan->config->model;
	bool has_jack = !model || !(model->has_rp1 || strstr(model->filters, "[pi0]"));

	if (has_jack && is_switched_on(plan, is_audio_switch))
		say("Before the Pi 5, analogue audio comes from the same PWM, so sound from the headphone jack upsets the dimming; dtparam=audio=off avoids that.");
}

static int need_pwm(struct plan *plan, struct error *error)
{
	struct pwm_route route;
	int r = pwm_route_find(plan->config, plan->wiring, &route, error);

	if (r < 0 || !*route.line)
		return r;
	need(plan, route.reason, "%s", route.line);
	if (route.is_hardware)
		warn_of_analogue_audio(plan);
	return 0;
}

/* On a Pi without Bluetooth the serial port is on unless it is turned off. */
static void need_serial_pins(struct plan *plan)
{
	bool is_off = false;

	if (!wiring_uses_pin(plan->wiring, PI_UART_TXD) &&
	    !wiring_uses_pin(plan->wiring, PI_UART_RXD))
		return;
	for (size_t i = 0; i < plan->config->count; i++) {
		const struct directive *directive = &plan->config->directives[i];

		if (directive_is(directive, "enable_uart") && !directive->line->is_added)
			is_off = directive_is_reliable(directive) &&
			         strcmp(directive->value, "0") == 0;
	}
	if (!is_off)
		need(plan, "the board uses a pin of the serial port", "enable_uart=0");
}

/* Only an empty dtoverlay before every other overlay and parameter keeps a HAT's own out. */
static void suppress_hat_overlay(struct plan *plan)
{
	const char *reason = "the HAT's own overlay would take the device";

	for (size_t i = 0; i < plan->config->count; i++) {
		const struct directive *directive = &plan->config->directives[i];

		if (directive_is(directive, "dtoverlay") && !*directive->value &&
		    directive->is_certain)
			return;
		if (directive_is(directive, "dtoverlay") || directive_is(directive, "dtparam"))
			break;
	}
	show_edit(plan, plan->config->files, '+', "dtoverlay=", reason);
	boot_file_insert(plan->config->files, NULL, "dtoverlay=", reason);
}

static bool is_needed(struct plan *plan, const char *text)
{
	for (int i = 0; i < plan->need_count; i++) {
		if (strcmp(plan->needs[i].text, text) == 0) {
			plan->needs[i] = plan->needs[--plan->need_count];
			return true;
		}
	}
	return plan->wiring->has_eeprom && strcmp(text, "dtoverlay=") == 0;
}

/* A bus that setup turned on stays on, as other programs may use it by now. */
static bool goes_with_its_board(const char *text)
{
	return fnmatch("dtoverlay=*", text, 0) == 0 || fnmatch("enable_uart=*", text, 0) == 0;
}

static void meet_needs(struct plan *plan)
{
	struct boot_file *file = plan->config->files;

	for (struct boot_line *line = file->lines, *next; line; line = next) {
		next = line->next;
		if (!line->is_added || is_needed(plan, line->text) ||
		    !goes_with_its_board(line->text))
			continue;
		show_edit(plan, file, '-', line->text, "it was for another board");
		boot_file_remove(file, line);
	}
	for (int i = 0; i < plan->need_count; i++) {
		lift_filters(plan->config);
		show_edit(plan, file, '+', plan->needs[i].text, plan->needs[i].reason);
		boot_file_append(file, plan->needs[i].text, plan->needs[i].reason);
	}
}

int boot_plan_required(struct boot_config *config, const struct wiring *wiring,
                       const struct board_file *boards, struct error *error)
{
	struct plan plan = { .config = config, .wiring = wiring, .boards = boards };
	int r;

	clear_overlays(&plan);
	r = boot_config_scan(config, error);
	if (r < 0)
		return r;
	clear_switches(&plan);
	r = boot_config_scan(config, error);
	if (r < 0)
		return r;

	need_spi0(&plan);
	for (int bus = 1; bus < SPI_BUSES; bus++) {
		r = need_further_spi(&plan, bus, error);
		if (r < 0)
			return r;
	}
	if (wiring_uses_device(wiring, "/dev/i2c-1") && !is_switched_on(&plan, is_i2c_switch))
		need(&plan, "the touch chip uses I2C", "dtparam=i2c_arm=on");
	r = wiring->pwm_pin == GPIO_NONE ? 0 : need_pwm(&plan, error);
	if (r < 0)
		return r;
	need_serial_pins(&plan);
	if (wiring->has_eeprom)
		suppress_hat_overlay(&plan);
	meet_needs(&plan);
	r = boot_config_scan(config, error);
	return r < 0 ? r : plan.edits;
}

/* ---- The offer ---- */

static int number_of(const struct boot_config *config, const char *key)
{
	int value = 0;

	number_parse(boot_config_value(config, key) ?: "", 0, INT_MAX, &value);
	return value;
}

int boot_plan_steady_clock(const struct boot_config *config, const struct wiring *wiring)
{
	const struct model *model = config->model;
	bool is_pi4 = model && strstr(model->filters, "[pi4]");
	int stock, top;

	/* For the mini UART's sake, enable_uart already holds the core of the older Pis still. */
	if (!model || !model->core_mhz || !*wiring->panel_device ||
	    boot_config_value(config, "core_freq_min") ||
	    boot_config_value(config, "gpu_freq_min") || number_of(config, "force_turbo") ||
	    number_of(config, "core_freq_fixed") || (number_of(config, "enable_uart") && !is_pi4))
		return 0;
	stock = is_pi4 && number_of(config, "hdmi_enable_4kp60") ? PI4_4K_CORE_MHZ
	                                                         : model->core_mhz;
	top = number_of(config, "core_freq") ?: number_of(config, "gpu_freq") ?: stock;

	/* An overclocked core relies on slowing down when the Pi is hot or its supply is weak. */
	return top > stock ? 0 : top;
}

/* Under a filter, since the card may move to a Pi whose core cannot run so fast. */
void boot_plan_add_steady_clock(struct boot_config *config, int megahertz)
{
	AUTO_FREE char *text = text_format("core_freq_min=%d", megahertz);

	lift_filters(config);
	boot_file_append(config->files, strrchr(config->model->filters, '['),
	                 "the next line is for this model");
	boot_file_append(config->files, text, "SPI's clock falls with the core's");
	config->ends_filtered = true;
	lift_filters(config);
}
