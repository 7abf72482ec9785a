#include "pinmux.h"

#include <fcntl.h>
#include <sys/mman.h>

#include "registers.h"

enum bcm283x_function {
	BCM_INPUT = 0,
	BCM_OUTPUT = 1,
	BCM_ALT5 = 2,
	BCM_ALT4 = 3,
	BCM_ALT0 = 4,
};

enum rp1_function {
	RP1_ALT0 = 0,
	RP1_ALT2 = 2,
	RP1_ALT3 = 3,
	RP1_ALT4 = 4,
	RP1_SYS_RIO = 5,
	RP1_NONE = 0x1F,
};

#define FREE_UART "set enable_uart=0 and remove any dtparam=uart0"
#define FREE_PWM "dim through backlight.pwm_chip instead, or remove the pwm overlay"

/* Where the registers cannot be read, the first row that has the pin is the guess. */
static const struct peripheral {
	uint32_t pins;
	uint8_t bcm283x, rp1;
	const char *name, *cure;
} peripherals[] = {
	{ PI_PINS(PI_SPI0_MISO, PI_SPI0_MISO), BCM_ALT0, RP1_ALT0, "SPI0 as its MISO",
	  "if nothing is read over SPI0, put dtoverlay=spi0-2cs,no_miso" },
	{ PI_PINS(PI_SPI0_CE1, PI_SPI0_SCLK), BCM_ALT0, RP1_ALT0, "SPI0", "remove dtparam=spi=on" },
	{ PI_PINS(PI_I2C1_SDA, PI_I2C1_SCL), BCM_ALT0, RP1_ALT3, "I2C",
	  "remove dtparam=i2c_arm=on" },
	{ PI_PINS(PI_UART_TXD, PI_UART_RXD), BCM_ALT0, RP1_ALT4, "the UART", FREE_UART },
	{ PI_PINS(PI_UART_TXD, PI_UART_RXD), BCM_ALT5, RP1_ALT4, "the UART", FREE_UART },
	{ PI_PINS(12, 13), BCM_ALT0, RP1_ALT0, "PWM", FREE_PWM },
	{ PI_PINS(18, 19), BCM_ALT5, RP1_ALT3, "PWM", FREE_PWM },
	{ PI_I2S_PINS, BCM_ALT0, RP1_ALT2, "I2S audio",
	  "remove dtparam=i2s=on and the sound card's overlay" },
	{ PI_PINS(PI_SPI1_CE2, PI_SPI1_SCLK), BCM_ALT4, RP1_ALT0, "SPI1",
	  "remove the spi1 overlay" },
};

struct pinmux pinmux_read(const char *label)
{
	const struct register_block *block = register_block_of(label);
	struct pinmux pinmux = { .kind = block ? PINMUX_UNREADABLE : PINMUX_NO_PI };
	AUTO_CLOSE int fd = block ? open(block->device, O_RDONLY | O_SYNC | O_CLOEXEC) : -1;
	void *base = fd < 0 ? MAP_FAILED : mmap(NULL, block->size, PROT_READ, MAP_SHARED, fd, 0);
	const volatile uint32_t *words = base;

	if (base == MAP_FAILED)
		return pinmux;

	/* The RP1 has a status and a control word for each pin; the others, ten pins in a word. */
	pinmux.kind = label_is_rp1(label) ? PINMUX_RP1 : PINMUX_BCM283X;
	for (int pin = 0; pin < PI_HEADER_GPIOS; pin++) {
		if (pinmux.kind == PINMUX_RP1)
			pinmux.functions[pin] = words[2 * pin + 1] & 0x1F;
		else
			pinmux.functions[pin] = words[pin / 10] >> (pin % 10 * 3) & 0x07;
	}
	munmap(base, block->size);
	return pinmux;
}

static bool is_known(const struct pinmux *pinmux, int pin)
{
	return pin < PI_HEADER_GPIOS &&
	       (pinmux->kind == PINMUX_BCM283X || pinmux->kind == PINMUX_RP1);
}

bool pinmux_is_gpio(const struct pinmux *pinmux, int pin)
{
	if (!is_known(pinmux, pin))
		return false;
	if (pinmux->kind == PINMUX_RP1)
		return pinmux->functions[pin] == RP1_SYS_RIO || pinmux->functions[pin] == RP1_NONE;
	return pinmux->functions[pin] == BCM_INPUT || pinmux->functions[pin] == BCM_OUTPUT;
}

bool pinmux_is_peripheral(const struct pinmux *pinmux, int pin)
{
	return is_known(pinmux, pin) && !pinmux_is_gpio(pinmux, pin);
}

static const struct peripheral *find_peripheral(const struct pinmux *pinmux, int pin)
{
	if (pinmux->kind == PINMUX_NO_PI || pin >= PI_HEADER_GPIOS)
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(peripherals); i++) {
		const struct peripheral *row = &peripherals[i];
		uint8_t function = pinmux->kind == PINMUX_RP1 ? row->rp1 : row->bcm283x;

		if ((row->pins & 1U << pin) &&
		    (pinmux->kind == PINMUX_UNREADABLE || pinmux->functions[pin] == function))
			return row;
	}
	return NULL;
}

void pinmux_explain(const struct pinmux *pinmux, int pin, const char *key, struct error *error)
{
	const struct peripheral *owner = find_peripheral(pinmux, pin);

	if (owner)
		error_format(
			error,
			"GPIO %d (%s) is in use by the kernel, %sfor %s; %s in /boot/firmware/config.txt and reboot, or move the wire if it is not soldered",
			pin, key, is_known(pinmux, pin) ? "" : "probably ", owner->name,
			owner->cure);
	else
		error_format(
			error,
			"GPIO %d (%s) is in use by the kernel; remove the overlay or gpio= line that has it in /boot/firmware/config.txt and reboot, or move the wire if it is not soldered",
			pin, key);
}
