/*
 * Looks for pins that SPI or PWM should have and has not. Older kernels do not give a pin back once
 * a program has taken it as a GPIO, and the device then opens and does nothing.
 */
#include <string.h>

#include "diag.h"

#define TAKEN_ONCE "a program took it as a GPIO, which older kernels do not undo until a reboot"

static void check_spi0(struct diag *diag, const struct pinmux *pinmux)
{
	static const struct {
		int pin;
		const char *signal, *harm;
	} lines[] = {
		{ .pin = PI_SPI0_SCLK, .signal = "SCLK", .harm = "nothing reaches the panel; " },
		{ .pin = PI_SPI0_MOSI, .signal = "MOSI", .harm = "nothing reaches the panel; " },
		{ .pin = PI_SPI0_MISO,
		  .signal = "MISO",
		  .harm = "neither the panel nor a touch chip can be read; config.txt has no_miso, or " },
	};

	for (size_t i = 0; i < ARRAY_SIZE(lines); i++)
		if (pinmux_is_gpio(pinmux, lines[i].pin) && lines[i].pin != diag->wiring.dc)
			diag_note(diag, "GPIO %d is not switched to SPI0's %s, so %s" TAKEN_ONCE,
			          lines[i].pin, lines[i].signal, lines[i].harm);
}

static void check_pwm(struct diag *diag, const struct pinmux *pinmux)
{
	static const int pwm_pins[] = { 12, 13, 18, 19 };

	for (size_t i = 0; i < ARRAY_SIZE(pwm_pins); i++)
		if (!pinmux_is_gpio(pinmux, pwm_pins[i]))
			return;
	diag_note(
		diag,
		"none of GPIO 12, 13, 18 and 19 is switched to PWM, so the Pi's own PWM dims nothing; config.txt lacks dtoverlay=pwm for the backlight's pin, or " TAKEN_ONCE);
}

void diagnose_pin_functions(struct diag *diag)
{
	CLEANUP(gpio_chip_close) struct gpio_chip *chip = NULL;

	/* A later stage reports a chip that cannot be opened, if it needs one. */
	if (gpio_chip_open(diag->request->host, diag->wiring.chip, &chip, NULL) < 0)
		return;
	if (diag->wiring.type != BUS_8080 && strstr(diag->wiring.device, "spidev0."))
		check_spi0(diag, &chip->pinmux);
	if (*diag->request->module->backlight.pwm_chip)
		check_pwm(diag, &chip->pinmux);
}
