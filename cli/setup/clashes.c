#include "clashes.h"

#include <fnmatch.h>
#include <string.h>

#include "boot_plan.h"
#include "overlay.h"
#include "overlay_pins.h"
#include "system.h"

/* In the name of a parameter of any overlay, these say that its value is a GPIO. */
#define PIN_PARAMETERS "@(gpio|gpiopin|*interrupt|xceiver_enable|*[-_]pin|*[-_]gpio)"

/* These are the Pi's own, wherever their dtparam line stands. */
#define LED_PARAMETERS "@(act|pwr)_led_gpio"

#define IQAUDIO_MUTE_PIN 22

struct search {
	const struct wiring *wiring;
	const struct model *model;
	struct clash *clashes;
	int count;
};

/* One clash for each line and key is enough, though a sound card may have four data lines. */
static void add(struct search *search, struct clash clash)
{
	for (int i = 0; i < search->count; i++)
		if (search->clashes[i].directive->line == clash.directive->line &&
		    strcmp(search->clashes[i].key, clash.key) == 0)
			return;
	if (search->count < CLASHES_MAX)
		search->clashes[search->count++] = clash;
}

static void check_pin(struct search *search, const struct directive *directive,
                      const struct pin_user *user, struct movable_pin used)
{
	const struct wiring *wiring = search->wiring;
	const char *key = wiring_key_of_pin(wiring, used.pin);
	const struct pi_bus_pin *line = pi_bus_pin_find(wiring->panel_device, used.pin)
	                                        ?: pi_bus_pin_find(wiring->touch_device, used.pin);

	/* The board shares a PWM or a bus with the overlay that provides it. */
	if (!key || (user->offers_pwm && used.pin == wiring->pwm_pin) ||
	    (line && strcmp(line->bus, user->purpose) == 0))
		return;
	add(search, (struct clash){ .directive = directive,
	                            .purpose = user->purpose,
	                            .parameter = used.parameter,
	                            .pin = used.pin,
	                            .key = key });
}

static void check_devices(struct search *search, const struct directive *directive,
                          const struct pin_user *user, const char *pattern)
{
	bool is_panel = fnmatch(pattern, search->wiring->panel_device, 0) == 0;

	if (wiring_uses_device(search->wiring, pattern))
		add(search, (struct clash){ .directive = directive,
		                            .purpose = user->purpose,
		                            .pin = GPIO_NONE,
		                            .key = is_panel ? "bus.device" : "touch.device" });
}

static void check_user(struct search *search, const struct directive *directive,
                       const struct pin_user *user)
{
	if (user->devices)
		check_devices(search, directive, user, user->devices);
	for (int i = 0; i < MOST_MOVABLE_PINS && user->movable[i].parameter; i++)
		check_pin(search, directive, user, user->movable[i]);
	for (int pin = 0; pin < PI_HEADER_GPIOS; pin++)
		if (user->pins & PI_PINS(pin, pin))
			check_pin(search, directive, user, (struct movable_pin){ .pin = pin });
}

static bool is_like(const char *name, const char *pattern)
{
	return fnmatch(pattern, name, FNM_EXTMATCH) == 0;
}

/* Compute Modules have GPIOs beyond the header's, which no board uses. */
static uint32_t pin_mask(long pin)
{
	return pin < PI_HEADER_GPIOS ? 1U << pin : 0;
}

static void apply_parameter(struct pin_user *user, const struct parameter *parameter, int value)
{
	const char *name = parameter->name;

	for (int i = 0; i < MOST_MOVABLE_PINS && user->movable[i].parameter; i++) {
		if (strcmp(name, user->movable[i].parameter) == 0) {
			user->movable[i].pin = value;
			return;
		}
	}
	if (parameter->has_value && is_like(name, PIN_PARAMETERS))
		user->pins |= pin_mask(value);
	else if (user->devices && is_like(name, "cs"))
		user->devices = value ? "/dev/spidev0.1" : "/dev/spidev0.0";
	else if (is_like(name, "pins_+([0-9])_+([0-9])"))
		user->pins = pin_mask(strtol(name + strlen("pins_"), NULL, 10)) |
		             pin_mask(strtol(strrchr(name, '_') + 1, NULL, 10));
	else if (is_like(name, "pins_none"))
		user->pins = 0;
	else if (value && is_like(name, "@(no-sdmode|noints)"))
		user->movable[0].pin = GPIO_NONE;
	else if (value && is_like(name, "@(auto_mute|unmute)_amp"))
		user->pins |= pin_mask(IQAUDIO_MUTE_PIN);
	else if (value && user->pins && is_like(name, "@(ctsrts|rs485)"))
		user->pins |= PI_PINS(2, 3)
		              << __builtin_ctz(user->pins); /* they follow TXD and RXD */
}

/* The dtparam lines below an overlay give it parameters too. */
static void check_overlay(struct search *search, const struct overlay *overlay)
{
	struct pin_user user = *overlay_pins_find(overlay->name, search->model);

	for (const struct directive *line = overlay->directive; line < overlay->end; line++) {
		const char *list = line->value;
		struct parameter parameter;
		int value;

		if (line == overlay->directive)
			list += strcspn(list, ",:") + (strpbrk(list, ",:") != NULL);
		else if (!directive_is(line, "dtparam"))
			continue;
		while (parameter_next(&list, &parameter)) {
			const char *name = parameter.name;

			if (parameter_number(&parameter, &value, NULL) < 0 ||
			    is_like(name, LED_PARAMETERS))
				continue;
			if (value && is_like(name, "?(*-)spi[0-9][-_][0-9]?(-present)")) {
				const char *place = strstr(name, "spi") + strlen("spi");
				AUTO_FREE char *device =
					text_format("/dev/spidev%c.%c", place[0], place[2]);

				check_devices(search, overlay->directive, &user, device);
				user.devices = NULL;
			}
			apply_parameter(&user, &parameter, value);
		}
	}
	check_user(search, overlay->directive, &user);
}

/* The last line that sets one of the Pi's own parameters, or NULL. */
static const struct directive *find_parameter(const struct boot_config *config, const char *name,
                                              int *value)
{
	const struct directive *last = NULL;

	for (size_t i = 0; i < config->count; i++) {
		const char *list = config->directives[i].value;
		struct parameter parameter;

		while (directive_is(&config->directives[i], "dtparam") &&
		       parameter_next(&list, &parameter))
			if (strcmp(parameter.name, name) == 0 &&
			    parameter_number(&parameter, value, NULL) == 0)
				last = &config->directives[i];
	}
	return last;
}

/* The I2S controller takes its pins when it is on, even without a sound card. */
static void check_own_parameters(struct search *search, const struct boot_config *config)
{
	static const char *const leds[] = { "act_led_gpio", "pwr_led_gpio" };
	int value = 0;
	const struct directive *line = find_parameter(config, "i2s", &value);

	if (line && value)
		check_user(search, line,
		           &(struct pin_user){ .purpose = "I2S audio", .pins = PI_I2S_PINS });
	for (size_t i = 0; i < ARRAY_SIZE(leds); i++) {
		line = find_parameter(config, leds[i], &value);
		if (line)
			check_pin(search, line, &(struct pin_user){ .purpose = "an LED" },
			          (struct movable_pin){ .parameter = leds[i], .pin = value });
	}
}

int clashes_find(const struct boot_config *config, const struct wiring *wiring,
                 const struct board_file *boards, struct clash clashes[CLASHES_MAX])
{
	struct search search = { .wiring = wiring, .model = config->model, .clashes = clashes };
	struct overlay overlay = { 0 };

	while (overlay_next(config, &overlay))
		if (*overlay.name && !overlay.directive->line->is_added &&
		    !boot_plan_objection(&overlay, wiring, boards))
			check_overlay(&search, &overlay);
	check_own_parameters(&search, config);
	return search.count;
}

bool clash_pin_is_optional(const struct clash *clash)
{
	return is_like(clash->key, "@(backlight.*|*.reset|bus.te|touch.irq)");
}

char *clash_describe(const struct clash *clash)
{
	const struct directive *line = clash->directive;
	AUTO_FREE char *what = clash->pin == GPIO_NONE ? or_exit(strdup("the SPI device"))
	                                               : text_format("GPIO %d", clash->pin);

	return text_format("%s:%d: %s=%s takes %s for %s, but the board needs it as %s",
	                   line->file->path, line->number, line->key, line->value, what,
	                   clash->purpose, clash->key);
}

char *clash_advise(const struct clash *clash)
{
	AUTO_FREE char *move = clash->parameter ? text_format(", or give it another pin with %s=N",
	                                                      clash->parameter)
	                                        : NULL;

	return text_format("take that line out%s, or move the board's wire and set %s to match%s",
	                   move ?: "", clash->key,
	                   clash_pin_is_optional(clash) ? ", or to none" : "");
}
