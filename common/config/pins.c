#include "pins.h"

#include <assert.h>
#include <string.h>

#include "pi_pins.h"
#include "values.h"

#define REBOOT_ADVICE "If tftd has run with this setting, reboot to give the pin back"

#define DEFAULT_BACKLIGHT 18
#define DEFAULT_TOUCH_IRQ 17

/* It leaves SPI0 (7 to 11), I2C (0 to 3) and the UART (14, 15) free. */
static const struct bus_settings default_wiring = {
	.data = { 5, 6, 12, 13, 16, 19, 20, 21 },
	.width = 8,
	.wr = 23,
	.dc = 24,
	.rd = 22,
	.cs = 27,
	.reset = 25,
};

struct pin_list {
	struct gpio_pin pins[CONFIG_MAX_PINS + BUTTONS_MAX];
	int count;
};

static void fall_back(const struct config *config, const char *key, int *pin, int number)
{
	if (!config_find(config, key))
		*pin = number;
}

/* Once a user lists the data lines, no pin of a real board is driven that they did not name. */
static void fill_in_wiring(struct config *config)
{
	struct bus_settings *bus = &config->module.bus;
	bool parallel = bus->type == BUS_8080;
	bool as_shipped = parallel ? bus->width == 0 : config->simulated && bus->dc == GPIO_NONE;

	if (as_shipped || config->simulated) {
		fall_back(config, "bus.wr", &bus->wr, default_wiring.wr);
		fall_back(config, "bus.dc", &bus->dc, default_wiring.dc);
	}
	if (as_shipped)
		fall_back(config, "bus.reset", &bus->reset, default_wiring.reset);
	if (as_shipped && parallel) {
		fall_back(config, "bus.rd", &bus->rd, default_wiring.rd);
		fall_back(config, "bus.cs", &bus->cs, default_wiring.cs);
		memcpy(bus->data, default_wiring.data, sizeof(bus->data));
		bus->width = default_wiring.width;
	}

	if (!parallel) {
		bus->width = 0;
		bus->wr = GPIO_NONE;
		bus->rd = GPIO_NONE;
	}
	if (parallel)
		bus->mode = 0;
	if (bus->type == BUS_SPI3)
		bus->dc = GPIO_NONE;
	if (config->touch.type == TOUCH_NONE)
		config->touch.irq = config->touch.reset = GPIO_NONE;
}

static void add_pin(struct pin_list *list, int number, const char *key)
{
	assert(list->count < (int)ARRAY_SIZE(list->pins));
	if (number != GPIO_NONE)
		list->pins[list->count++] = (struct gpio_pin){ .number = number, .key = key };
}

static struct pin_list list_pins(const struct config *config)
{
	const struct bus_settings *bus = &config->module.bus;
	struct pin_list list = { 0 };

	for (int i = 0; i < bus->width; i++)
		add_pin(&list, bus->data[i], "bus.data");
	add_pin(&list, bus->wr, "bus.wr");
	add_pin(&list, bus->dc, "bus.dc");
	add_pin(&list, bus->rd, "bus.rd");
	add_pin(&list, bus->cs, "bus.cs");
	add_pin(&list, bus->reset, "bus.reset");
	add_pin(&list, bus->te, "bus.te");
	add_pin(&list, config->module.backlight.pin, "backlight.pin");
	add_pin(&list,
	        *config->module.backlight.pwm_chip ? config->module.backlight.pwm_pin : GPIO_NONE,
	        "backlight.pwm_pin");
	add_pin(&list, config->touch.irq, "touch.irq");
	add_pin(&list, config->touch.reset, "touch.reset");
	return list;
}

static uint64_t mask_of(const struct pin_list *list)
{
	uint64_t mask = 0;

	for (int i = 0; i < list->count; i++)
		if (list->pins[i].number < 64)
			mask |= UINT64_C(1) << list->pins[i].number;
	return mask;
}

static void add_buttons(const struct config *config, struct pin_list *list, bool of_board)
{
	for (int i = 0; i < config->buttons.count; i++) {
		const struct button_setting *button = &config->buttons.buttons[i];

		if (button->entry->from_board == of_board)
			add_pin(list, button->pin, button->entry->name);
	}
}

/* Whether a key was given after another. The default wiring comes before everything. */
static bool is_later(const struct config *config, const char *key, const char *other)
{
	const struct entry *entry = config_find(config, key);
	const struct entry *next = config_find(config, other);

	if (!next)
		return true;
	while (next && next != entry)
		next = next->next;
	return next != NULL;
}

static int explain_clash(const struct config *config, struct gpio_pin first, struct gpio_pin second,
                         struct error *error)
{
	bool swap = is_later(config, first.key, second.key);
	const struct entry *culprit = config_find(config, swap ? first.key : second.key);
	const char *other_key = swap ? second.key : first.key;
	const struct entry *other = config_find(config, other_key);

	if (other == culprit)
		return error_set(error, -EINVAL,
		                 "%s: bus.data: GPIO %d is listed twice; each line needs its own",
		                 culprit->origin, first.number);
	return error_set(error, -EINVAL,
	                 "%s: %s: GPIO %d is already used by %s (%s); each signal needs its own",
	                 culprit->origin, culprit->name, first.number, other_key,
	                 other ? other->origin : "in the default wiring");
}

static int check_header_pin(const struct config *config, struct gpio_pin pin, struct error *error)
{
	if (pin.number >= PI_HEADER_GPIOS)
		return error_set(
			error, -ERANGE,
			"%s: %s: GPIO %d is out of range: the Pi's header has GPIO 0 to %d; give the GPIO number, not the pin's place on the header, or name another chip in bus.chip",
			config_origin(config, pin.key), pin.key, pin.number, PI_HEADER_GPIOS - 1);
	return 0;
}

static int check_pins(const struct config *config, const struct pin_list *list, struct error *error)
{
	bool on_header = strcmp(config->module.bus.chip, "auto") == 0;

	for (int i = 0; i < list->count; i++) {
		int r = on_header ? check_header_pin(config, list->pins[i], error) : 0;

		if (r < 0)
			return r;
		for (int j = 0; j < i; j++)
			if (list->pins[j].number == list->pins[i].number)
				return explain_clash(config, list->pins[j], list->pins[i], error);
	}
	return 0;
}

static int require(const struct config *config, const char *key, int pin, struct error *error)
{
	if (pin != GPIO_NONE)
		return 0;
	return error_set(error, -EINVAL, "%s: %s is missing; the %s bus needs a GPIO for it",
	                 config_origin(config, key), key, bus_type_names[config->module.bus.type]);
}

static bool needs_dc(const struct module *module)
{
	const struct controller *controller = module->panel.controller;

	if (module->bus.type == BUS_SPI && controller)
		return !controller_takes_start_byte(controller);
	return module->bus.type != BUS_SPI3;
}

/* The board's file lists the pins of all revisions in [board], and this one's in [buttons]. */
static bool board_has_button(const struct config *config, int number)
{
	for (const struct entry *entry = config->entries; entry; entry = entry->next) {
		int pins[PI_HEADER_GPIOS];
		int count = 0;

		if (entry->from_board &&
		    (entry_is_for_buttons(entry) || strcmp(entry->name, "board.buttons") == 0))
			value_pins(entry->value, pins, PI_HEADER_GPIOS, &count, NULL);
		for (int i = 0; i < MIN(count, PI_HEADER_GPIOS); i++)
			if (pins[i] == number)
				return true;
	}
	return false;
}

/* Only a warning, as the user may know that their revision of the board has no such button. */
static void warn_of_buttons(struct config *config, const struct pin_list *list)
{
	for (const struct gpio_pin *pin = list->pins; pin < list->pins + list->count; pin++) {
		bool input = strcmp(pin->key, "touch.irq") == 0 || strcmp(pin->key, "bus.te") == 0;

		if (!input && board_has_button(config, pin->number))
			error_format(
				config_new_warning(config),
				"%s: GPIO %d has a button on some revision of the %s, and a press would short the output; choose another pin unless yours has none",
				pin->key, pin->number, config->board);
	}
}

/* ---- Pins that the configuration's own SPI, I2C and PWM occupy ---- */

static int check_bus_pin(struct config *config, struct gpio_pin pin, struct error *error)
{
	struct bus_settings *bus = &config->module.bus;
	const struct pi_bus_pin *by_panel =
		bus->type == BUS_8080 ? NULL : pi_bus_pin_find(bus->device, pin.number);
	const struct pi_bus_pin *by_touch = pi_bus_pin_find(config->touch.device, pin.number);
	const struct pi_bus_pin *taken = by_touch ?: by_panel;
	bool miso = pin.number == PI_SPI0_MISO || pin.number == PI_SPI1_MISO;
	const char *way_out = "choose another pin";

	if (!taken)
		return 0;
	if (miso && !by_touch && (!bus->read || !config_find(config, "bus.read"))) {
		bus->read = false;
		return 0;
	}
	if (by_touch && (miso || !by_panel))
		way_out =
			"choose another pin, or move the touch chip to another bus in touch.device";
	else if (pin.number == PI_SPI0_MISO)
		way_out =
			"if the board is wired so, set bus.read = no and put dtoverlay=spi0-2cs,no_miso in config.txt";
	else if (miso)
		way_out = "choose another pin, or set bus.read = no";
	return error_set(error, -EINVAL,
	                 "%s: %s: GPIO %d is %s's %s, which the %s uses; %s. " REBOOT_ADVICE,
	                 config_origin(config, pin.key), pin.key, pin.number, taken->bus,
	                 taken->signal, by_touch ? "touch chip" : "panel", way_out);
}

static const struct gpio_pin *find_pin(const struct gpio_pin *pins, int count, int number)
{
	for (int i = 0; i < count; i++)
		if (pins[i].number == number)
			return &pins[i];
	return NULL;
}

/* An overlay chooses between a channel's two pins, so one of them may well serve something else. */
static int check_pwm(const struct config *config, const struct gpio_pin *pins, int count,
                     struct error *error)
{
	const struct backlight_settings *backlight = &config->module.backlight;
	int channel = backlight->pwm_channel;
	const struct gpio_pin *usual = NULL;
	const struct gpio_pin *other = NULL;

	if (!*backlight->pwm_chip || config_find(config, "backlight.pwm_pin"))
		return 0;
	for (const struct pi_pwm_pin *pwm = pi_pwm_pins; pwm->number; pwm++) {
		if (!pi_pwm_pin_has_channel(pwm, channel))
			continue;
		if (backlight->pin == pwm->number)
			return error_set(
				error, -EINVAL,
				"%s: backlight.pin: GPIO %d is a pin of PWM channel %d, which dims the backlight; leave backlight.pin out, or if the PWM comes out elsewhere, say where in backlight.pwm_pin. " REBOOT_ADVICE,
				config_origin(config, "backlight.pin"), backlight->pin, channel);
		usual = other;
		other = find_pin(pins, count, pwm->number);
	}
	if (usual && other)
		return error_set(
			error, -EINVAL,
			"%s: %s: GPIO %d is a pin of PWM channel %d, and %s has its other pin, GPIO %d; free one, choose another channel, or for a PWM that is not the Pi's set backlight.pwm_pin = none. " REBOOT_ADVICE,
			config_origin(config, usual->key), usual->key, usual->number, channel,
			other->key, other->number);
	return 0;
}

/*
 * Refuses a GPIO that is one of those pins. Older Pi kernels would hand it over, and not give it
 * back until a reboot. A panel that merely might be read gives up its MISO and becomes write-only.
 */
static int check_peripherals(struct config *config, const struct gpio_pin *pins, int count,
                             struct error *error)
{
	for (int i = 0; i < count; i++) {
		int r = check_bus_pin(config, pins[i], error);

		if (r < 0)
			return r;
	}
	return check_pwm(config, pins, count, error);
}

/* ---- The simulator's defaults ---- */

static void give_simulator_a_backlight(struct config *config, const struct pin_list *list)
{
	for (int i = 0; i < list->count; i++)
		if (list->pins[i].number == DEFAULT_BACKLIGHT)
			return;
	if (!*config->module.backlight.pwm_chip && !*config->board &&
	    config->module.backlight.touch_gpio == GPIO_NONE)
		fall_back(config, "backlight.pin", &config->module.backlight.pin,
		          DEFAULT_BACKLIGHT);
}

/*
 * Lets programs for a touchscreen be tried with nothing configured. No input device is made unless
 * touch.uinput asks for one, so that simulated touches do not reach the user's desktop.
 */
static void give_simulator_touch(struct config *config, const struct pin_list *list)
{
	struct touch_settings *touch = &config->touch;

	if (*config->board || config_find(config, "touch.type") ||
	    config_find(config, "sim.touch") || (mask_of(list) >> DEFAULT_TOUCH_IRQ & 1))
		return;
	touch->type = TOUCH_FT6336;
	touch->irq = DEFAULT_TOUCH_IRQ;
	touch->is_implied = true;
	touch->uinput &= config_find(config, "touch.uinput") != NULL;
	snprintf(touch->device, sizeof(touch->device), "%s", touch_default_device(touch->type));
}

static int check_touch_gpio(const struct config *config, struct error *error)
{
	int number = config->module.backlight.touch_gpio;

	if (number == GPIO_NONE || number < touch_gpio_count(config->touch.type))
		return 0;
	return error_set(
		error, -EINVAL,
		"%s: backlight.touch_gpio: touch.type is %s, which has no GPIO %d; a resistive PiTFT's light is on GPIO 2 of its stmpe610",
		config_origin(config, "backlight.touch_gpio"), touch_type_names[config->touch.type],
		number);
}

int pins_resolve(struct config *config, struct error *error)
{
	const struct bus_settings *bus = &config->module.bus;
	struct pin_list list;
	int chosen_count;
	int r;

	fill_in_wiring(config);
	list = list_pins(config);
	config->pin_count = list.count;
	memcpy(config->pins, list.pins, sizeof(config->pins));
	warn_of_buttons(config, &list);
	r = buttons_resolve(config->entries, mask_of(&list), &config->buttons, error);

	/* The board's buttons must not keep the user from giving their pins to a second SPI bus. */
	add_buttons(config, &list, false);
	chosen_count = list.count;
	add_buttons(config, &list, true);
	if (r == 0)
		r = check_pins(config, &list, error);
	if (r == 0 && !config->simulated && strcmp(bus->chip, "auto") == 0)
		r = check_peripherals(config, list.pins, chosen_count, error);
	if (r == 0 && bus->type == BUS_8080)
		r = require(config, "bus.wr", bus->wr, error);
	if (r == 0 && needs_dc(&config->module))
		r = require(config, "bus.dc", bus->dc, error);
	if (r == 0)
		r = check_touch_gpio(config, error);
	if (r == 0 && config->simulated) {
		give_simulator_a_backlight(config, &list);
		give_simulator_touch(config, &list);
	}
	return r;
}
