#include "gpio.h"

#include <assert.h>
#include <fnmatch.h>
#include <string.h>

#include "log.h"

int gpio_chip_open(struct host *host, const char *name, struct gpio_chip **chip,
                   struct error *error)
{
	return host->ops->open_gpio_chip(host, name, chip, error);
}

void gpio_chip_close(struct gpio_chip *chip)
{
	if (chip)
		chip->ops->close(chip);
}

/* The names under which the kernel's display, backlight and touch drivers hold their lines. */
static bool is_display_driver(const char *holder)
{
	static const char *const patterns[] = { "dc",   "reset",    "led",      "*backlight",
		                                "fb_*", "*pendown", "interrupt" };

	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++)
		if (fnmatch(patterns[i], holder, 0) == 0)
			return true;
	return false;
}

static const char *advice_for_holder(const char *holder)
{
	if (fnmatch("spi[0-9]* CS[0-9]", holder, 0) == 0)
		return ": it is a chip select that spidev drives by itself; on SPI leave bus.cs out, or else free it with an overlay such as spi0-1cs in /boot/firmware/config.txt and reboot, or choose another pin";
	if (is_display_driver(holder))
		return ", a driver of the kernel; remove the display's or touch chip's dtoverlay line from /boot/firmware/config.txt and reboot";
	return "; choose another pin or stop that program";
}

static int explain_refusal(struct gpio_chip *chip, const struct gpio_pin *pins, int count, int code,
                           struct error *error)
{
	for (int i = 0; i < count; i++) {
		char holder[64] = "";

		if (!chip->ops->holder(chip, pins[i].number, holder, sizeof(holder)))
			continue;
		if (*holder)
			error_format(error, "GPIO %d (%s) is held by \"%s\"%s", pins[i].number,
			             pins[i].key, holder, advice_for_holder(holder));
		else
			pinmux_explain(&chip->pinmux, pins[i].number, pins[i].key, error);
		return -EBUSY;
	}
	return error_set(error, code, "the kernel refused GPIO %d (%s)%s: %s%s", pins[0].number,
	                 pins[0].key, count > 1 ? " or a pin claimed with it" : "", strerror(-code),
	                 code == -EINVAL ? "; SPI, I2C or the UART may own it" : "");
}

static int check_pin(struct gpio_chip *chip, struct gpio_pin pin, struct error *error)
{
	char holder[64];

	if (pin.number >= chip->line_count)
		return error_set(error, -ERANGE,
		                 "GPIO %d (%s) does not exist: \"%s\" has lines 0 to %d",
		                 pin.number, pin.key, chip->label, chip->line_count - 1);

	/* The kernel refuses a line that it shows as used. */
	if (!pinmux_is_peripheral(&chip->pinmux, pin.number) ||
	    chip->ops->holder(chip, pin.number, holder, sizeof(holder)))
		return 0;

	/* Boards that have DC soldered to MISO work by taking it, for as long as kernels allow. */
	if (pin.number == PI_SPI0_MISO && strcmp(pin.key, "bus.dc") == 0) {
		log_warning(
			"taking GPIO %d (%s) from SPI0, which can read nothing until a reboot; newer kernels refuse this, so put dtoverlay=spi0-2cs,no_miso in /boot/firmware/config.txt",
			pin.number, pin.key);
		return 0;
	}
	pinmux_explain(&chip->pinmux, pin.number, pin.key, error);
	return -EBUSY;
}

int gpio_request(struct gpio_chip *chip, const struct gpio_pin *pins, int count,
                 struct gpio_setup setup, struct gpio_lines **lines, struct error *error)
{
	AUTO_FREE struct gpio_lines *requested = calloc(1, sizeof(*requested));
	int r;

	assert(count > 0 && count <= GPIO_MAX_GROUP);
	if (!requested)
		return error_no_memory(error);
	*requested = (struct gpio_lines){ .chip = chip, .count = count, .levels = setup.levels };
	for (int i = 0; i < count; i++) {
		r = check_pin(chip, pins[i], error);
		if (r < 0)
			return r;
		requested->numbers[i] = pins[i].number;
	}

	r = chip->ops->request(requested, &setup);
	if (r < 0)
		return explain_refusal(chip, pins, count, r, error);
	*lines = TAKE(requested);
	return 0;
}

void gpio_release(struct gpio_lines *lines)
{
	if (!lines)
		return;
	lines->chip->ops->release(lines);
	free(lines);
}

int gpio_reconfigure(struct gpio_lines *lines, struct gpio_setup setup)
{
	lines->levels = setup.levels;
	return lines->chip->ops->reconfigure(lines, &setup);
}
