#include "clashes.h"

#include <fnmatch.h>
#include <string.h>

#include "boot_plan.h"
#include "overlay.h"
#include "system.h"

#define MOST_MOVABLE_PINS 3
#define SOUND_CARDS                                                                                \
	"@(hifiberry|iqaudio|allo-|justboom|audioinjector|dionaudio|adau|seeed|wm8960|max98357|pisound|merus|googlevoicehat|rpi-@(codeczero|digiamp|proto|cirrus)|i2s-mmap)*|*@(-dac|dac-|dacplus|soundcard|-audio)*"

/* In the name of a parameter of any overlay, these say that its value is a GPIO. */
#define PIN_PARAMETERS "@(gpio|gpiopin|interrupt|*[-_]pin|*[-_]gpio)"

struct movable_pin {
	const char *parameter;
	int pin; /* unless the parameter gives another */
};

/* What Raspberry Pi's overlays use unless they are told otherwise. The first row that fits counts.
 */
static const struct pin_user {
	const char *names; /* an extended shell pattern */
	const char *purpose;
	struct movable_pin movable[MOST_MOVABLE_PINS];
	const char *device; /* a parameter such as spi1-0 replaces it */
	uint32_t pins;      /* a parameter such as pins_12_13 replaces them */
	bool offers_pwm;    /* to any program, so that tftd can dim the backlight with it */
	bool offers_spi;    /* its data and clock lines are those that a device on that bus needs */
} pin_users[] = {
	/* clang-format off */
	{ .names = "max98357a", .purpose = "a sound card", .pins = PI_I2S_PINS,
	  .movable = { { "sdmode-pin", 4 } } },
	{ .names = "googlevoicehat*", .purpose = "a sound card", .pins = PI_I2S_PINS | PI_PINS(16, 16) },
	{ .names = "@(" SOUND_CARDS ")", .purpose = "a sound card", .pins = PI_I2S_PINS },
	{ .names = "audremap*", .purpose = "analogue audio", .pins = PI_PINS(12, 13) },
	{ .names = "@(gpio-ir|gpio-ir-tx|pwm-ir-tx)", .purpose = "infrared",
	  .movable = { { "gpio_pin", 18 } } },
	{ .names = "lirc-rpi", .purpose = "infrared",
	  .movable = { { "gpio_out_pin", 17 }, { "gpio_in_pin", 18 } } },
	{ .names = "gpio-fan", .purpose = "a fan", .movable = { { "gpiopin", 12 } } },
	{ .names = "pwm-gpio-fan", .purpose = "a fan", .movable = { { "fan_gpio", 18 } } },
	{ .names = "w1-gpio-pullup*", .purpose = "1-wire",
	  .movable = { { "gpiopin", 4 }, { "extpullup", 5 } } },
	{ .names = "w1-gpio*", .purpose = "1-wire", .movable = { { "gpiopin", 4 } } },
	{ .names = "mcp2515-can0", .purpose = "CAN", .movable = { { "interrupt", 25 } },
	  .device = "/dev/spidev0.0" },
	{ .names = "mcp2515-can1", .purpose = "CAN", .movable = { { "interrupt", 25 } },
	  .device = "/dev/spidev0.1" },
	{ .names = "@(mcp2515|mcp251xfd)", .purpose = "CAN", .movable = { { "interrupt", 25 } } },
	{ .names = "waveshare-can-fd-hat-*", .purpose = "CAN", .device = "/dev/spidev0.0" },
	{ .names = "@(enc28j60|w5500)", .purpose = "Ethernet", .movable = { { "int_pin", 25 } },
	  .device = "/dev/spidev0.0" },
	{ .names = "pwm", .purpose = "a PWM", .movable = { { "pin", 18 } }, .offers_pwm = true },
	{ .names = "pwm-2chan", .purpose = "a PWM", .movable = { { "pin", 18 }, { "pin2", 19 } },
	  .offers_pwm = true },
	{ .names = "pwm-gpio", .purpose = "a PWM", .movable = { { "gpio", 4 } }, .offers_pwm = true },
	{ .names = "spi1-1cs*", .purpose = "SPI1", .pins = PI_PINS(PI_SPI1_MISO, PI_SPI1_SCLK),
	  .movable = { { "cs0_pin", PI_SPI1_CE0 } }, .offers_spi = true },
	{ .names = "spi1-2cs*", .purpose = "SPI1", .pins = PI_PINS(PI_SPI1_MISO, PI_SPI1_SCLK),
	  .movable = { { "cs0_pin", PI_SPI1_CE0 }, { "cs1_pin", PI_SPI1_CE1 } }, .offers_spi = true },
	{ .names = "spi1-3cs*", .purpose = "SPI1", .pins = PI_PINS(PI_SPI1_MISO, PI_SPI1_SCLK),
	  .movable = { { "cs0_pin", PI_SPI1_CE0 }, { "cs1_pin", PI_SPI1_CE1 },
		       { "cs2_pin", PI_SPI1_CE2 } }, .offers_spi = true },
	{ .names = "i2c-gpio", .purpose = "an I2C bus",
	  .movable = { { "i2c_gpio_sda", 23 }, { "i2c_gpio_scl", 24 } } },
	{ .names = "@(uart3|uart2-pi5)", .purpose = "a serial port", .pins = PI_PINS(4, 5) },
	{ .names = "@(uart4|uart3-pi5)", .purpose = "a serial port", .pins = PI_PINS(8, 9) },
	{ .names = "@(uart5|uart4-pi5)", .purpose = "a serial port", .pins = PI_PINS(12, 13) },
	{ .names = "sc16is75?-*", .purpose = "a serial port", .movable = { { "int_pin", 24 } } },
	{ .names = "gpio-shutdown", .purpose = "a power button", .movable = { { "gpio_pin", 3 } } },
	{ .names = "gpio-poweroff", .purpose = "a power switch", .movable = { { "gpiopin", 26 } } },
	{ .names = "gpio-key", .purpose = "a key", .movable = { { "gpio", 3 } } },
	{ .names = "gpio-led", .purpose = "an LED", .movable = { { "gpio", 19 } } },
	{ .names = "gpio-hog", .purpose = "a fixed level", .movable = { { "gpio", 26 } } },
	{ .names = "gpio-charger", .purpose = "a charger", .movable = { { "gpio", 4 } } },
	{ .names = "wittypi", .purpose = "an LED", .movable = { { "led_gpio", 17 } } },
	{ .names = "ws2812-pio", .purpose = "LEDs", .movable = { { "gpio", 4 } } },
	{ .names = "dht11", .purpose = "a sensor", .movable = { { "gpiopin", 4 } } },
	{ .names = "pps-gpio", .purpose = "a time signal", .movable = { { "gpiopin", 18 } } },
	{ .names = "rotary-encoder", .purpose = "a rotary encoder",
	  .movable = { { "pin_a", 4 }, { "pin_b", 17 } } },
	{ .names = "vga666", .purpose = "a VGA display", .pins = PI_PINS(2, 21) },
	{ .names = "dpi18", .purpose = "a DPI display", .pins = PI_PINS(0, 21) },
	{ .names = "@(dpi24|vc4-kms-dpi-*)", .purpose = "a DPI display", .pins = PI_PINS(0, 27) },
	{ .names = "*", .purpose = "its own device" },
	/* clang-format on */
};

struct search {
	const struct wiring *wiring;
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

	if (!key || (user->offers_pwm && used.pin == wiring->pwm_pin) ||
	    (user->offers_spi && !wiring_uses_pin(wiring, used.pin)))
		return;
	add(search, (struct clash){ .directive = directive,
	                            .purpose = user->purpose,
	                            .parameter = used.parameter,
	                            .pin = used.pin,
	                            .key = key });
}

static void check_user(struct search *search, const struct directive *directive,
                       const struct pin_user *user)
{
	const struct wiring *wiring = search->wiring;

	if (user->device && wiring_uses_device(wiring, user->device))
		add(search, (struct clash){ .directive = directive,
		                            .purpose = user->purpose,
		                            .pin = GPIO_NONE,
		                            .key = strcmp(wiring->panel_device, user->device) == 0
		                                           ? "bus.device"
		                                           : "touch.device" });
	for (int i = 0; i < MOST_MOVABLE_PINS && user->movable[i].parameter; i++)
		check_pin(search, directive, user, user->movable[i]);
	for (int pin = 0; pin < PI_HEADER_GPIOS; pin++)
		if (user->pins & PI_PINS(pin, pin))
			check_pin(search, directive, user, (struct movable_pin){ .pin = pin });
}

/* device is where the name of an SPI device that the parameter gives is kept. */
static void apply_parameter(struct pin_user *user, const struct parameter *parameter,
                            char device[BOOT_WORD_SIZE])
{
	const char *name = parameter->name;
	int value = 0;

	if (parameter_number(parameter, &value, NULL) < 0)
		return;
	if (fnmatch("spi[0-9]-[0-9]?(-present)", name, FNM_EXTMATCH) == 0) {
		snprintf(device, BOOT_WORD_SIZE, "/dev/spidev%c.%c", name[strlen("spi")],
		         name[strlen("spi0-")]);
		user->device = device;
	} else if (user->device && strcmp(name, "cs") == 0) {
		user->device = value ? "/dev/spidev0.1" : "/dev/spidev0.0";
	} else if (fnmatch("pins_?([12])[0-9]_?([12])[0-9]", name, FNM_EXTMATCH) == 0) {
		user->pins = 1U << strtol(name + strlen("pins_"), NULL, 10) |
		             1U << strtol(strrchr(name, '_') + 1, NULL, 10);
	}
	for (int i = 0; i < MOST_MOVABLE_PINS && user->movable[i].parameter; i++) {
		if (strcmp(name, user->movable[i].parameter) == 0) {
			user->movable[i].pin = value;
			return;
		}
		if (strcmp(name, "no-sdmode") == 0)
			user->movable[i].pin = GPIO_NONE;
	}
	if (parameter->has_value && value < PI_HEADER_GPIOS &&
	    fnmatch(PIN_PARAMETERS, name, FNM_EXTMATCH) == 0)
		user->pins |= PI_PINS(value, value);
}

/* The dtparam lines below an overlay give it parameters too. */
static void check_overlay(struct search *search, const struct overlay *overlay)
{
	const struct pin_user *row = pin_users;
	char device[BOOT_WORD_SIZE];
	struct pin_user user;

	while (fnmatch(row->names, overlay->name, FNM_EXTMATCH) != 0)
		row++;
	user = *row;
	for (const struct directive *line = overlay->directive; line < overlay->end; line++) {
		const char *list = line->value;
		struct parameter parameter;

		if (line == overlay->directive)
			list += strcspn(list, ",:") + (strpbrk(list, ",:") != NULL);
		else if (!directive_is(line, "dtparam"))
			continue;
		while (parameter_next(&list, &parameter))
			apply_parameter(&user, &parameter, device);
	}
	check_user(search, overlay->directive, &user);
}

/* The I2S controller takes its pins when it is on, even without a sound card. */
static void check_i2s_switch(struct search *search, const struct boot_config *config)
{
	const struct directive *last = NULL;
	int is_on = 0;

	for (size_t i = 0; i < config->count; i++) {
		const char *list = config->directives[i].value;
		struct parameter parameter;

		while (directive_is(&config->directives[i], "dtparam") &&
		       parameter_next(&list, &parameter))
			if (strcmp(parameter.name, "i2s") == 0 &&
			    parameter_number(&parameter, &is_on, NULL) == 0)
				last = &config->directives[i];
	}
	if (last && is_on)
		check_user(search, last,
		           &(struct pin_user){ .purpose = "I2S audio", .pins = PI_I2S_PINS });
}

int clashes_find(const struct boot_config *config, const struct wiring *wiring,
                 const struct board_file *boards, struct clash clashes[CLASHES_MAX])
{
	struct search search = { .wiring = wiring, .clashes = clashes };
	struct overlay overlay = { 0 };

	while (overlay_next(config, &overlay))
		if (*overlay.name && !overlay.directive->line->is_added &&
		    !boot_plan_objection(&overlay, wiring, boards))
			check_overlay(&search, &overlay);
	check_i2s_switch(&search, config);
	return search.count;
}

bool clash_pin_is_optional(const struct clash *clash)
{
	return fnmatch("@(backlight.*|*.reset|bus.te|touch.irq)", clash->key, FNM_EXTMATCH) == 0;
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
