/* What the GPIOs of a Raspberry Pi's header can be given to. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define PI_HEADER_GPIOS 28

/* A set of GPIOs is a mask, in which bit n stands for GPIO n. */
#define PI_PINS(first, last) ((2U << (last)) - (1U << (first)))

enum pi_pin {
	PI_I2C1_SDA = 2,
	PI_I2C1_SCL = 3,
	PI_SPI0_CE1 = 7,
	PI_SPI0_MISO = 9,
	PI_SPI0_MOSI = 10,
	PI_SPI0_SCLK = 11,
	PI_UART_TXD = 14,
	PI_UART_RXD = 15,
	PI_SPI1_CE2 = 16,
	PI_SPI1_CE1 = 17,
	PI_SPI1_CE0 = 18,
	PI_SPI1_MISO = 19,
	PI_SPI1_MOSI = 20,
	PI_SPI1_SCLK = 21,
};

#define PI_I2S_PINS PI_PINS(18, 21)

struct pi_bus_pin {
	const char *device; /* a shell pattern for the bus's nodes in /dev */
	const char *bus, *signal;
};

/* The data or clock line that a GPIO is on the bus of this node, or NULL. */
const struct pi_bus_pin *pi_bus_pin_find(const char *device, int number);

#define PI_NO_CHANNEL (-1)

/* A GPIO on which the hardware PWM can come out. */
struct pi_pwm_pin {
	int number;
	int channel;     /* up to the Pi 4; may be PI_NO_CHANNEL */
	int rp1_channel; /* on a Pi 5 */
	int function;    /* the func parameter of the pwm overlays; 0 if they cannot route it */
};

/* Ends with an empty row. The pin that the overlays take by default comes first in each channel. */
extern const struct pi_pwm_pin pi_pwm_pins[];

/* NULL for a GPIO without one. */
const struct pi_pwm_pin *pi_pwm_pin_find(int number);

/* Whether some Pi can bring this channel out on this pin. */
static inline bool pi_pwm_pin_has_channel(const struct pi_pwm_pin *pin, int channel)
{
	return pin->channel == channel || pin->rp1_channel == channel;
}
