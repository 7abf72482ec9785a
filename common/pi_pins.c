#include "pi_pins.h"

#include <fnmatch.h>
#include <stddef.h>

/* The chip selects are not listed, since overlays move them and free them. */
static const struct pi_bus_pin bus_pins[PI_HEADER_GPIOS] = {
	[PI_I2C1_SDA] = { .device = "/dev/i2c-1", .bus = "I2C1", .signal = "SDA" },
	[PI_I2C1_SCL] = { .device = "/dev/i2c-1", .bus = "I2C1", .signal = "SCL" },
	[PI_SPI0_MISO] = { .device = "/dev/spidev0.*", .bus = "SPI0", .signal = "MISO" },
	[PI_SPI0_MOSI] = { .device = "/dev/spidev0.*", .bus = "SPI0", .signal = "MOSI" },
	[PI_SPI0_SCLK] = { .device = "/dev/spidev0.*", .bus = "SPI0", .signal = "SCLK" },
	[PI_SPI1_MISO] = { .device = "/dev/spidev1.*", .bus = "SPI1", .signal = "MISO" },
	[PI_SPI1_MOSI] = { .device = "/dev/spidev1.*", .bus = "SPI1", .signal = "MOSI" },
	[PI_SPI1_SCLK] = { .device = "/dev/spidev1.*", .bus = "SPI1", .signal = "SCLK" },
};

const struct pi_pwm_pin pi_pwm_pins[] = {
	{ .number = 18, .channel = 0, .rp1_channel = 2, .function = 2 },
	{ .number = 19, .channel = 1, .rp1_channel = 3, .function = 2 },
	{ .number = 12, .channel = 0, .rp1_channel = 0, .function = 4 },
	{ .number = 13, .channel = 1, .rp1_channel = 1, .function = 4 },
	{ .number = 14, .channel = PI_NO_CHANNEL, .rp1_channel = 2 },
	{ .number = 15, .channel = PI_NO_CHANNEL, .rp1_channel = 3 },
	{ 0 },
};

const struct pi_bus_pin *pi_bus_pin_find(const char *device, int number)
{
	if (number < 0 || number >= PI_HEADER_GPIOS || !bus_pins[number].device)
		return NULL;
	return fnmatch(bus_pins[number].device, device, 0) == 0 ? &bus_pins[number] : NULL;
}

const struct pi_pwm_pin *pi_pwm_pin_find(int number)
{
	for (const struct pi_pwm_pin *pin = pi_pwm_pins; pin->number; pin++)
		if (pin->number == number)
			return pin;
	return NULL;
}
