#include "overlay_pins.h"

#include <fnmatch.h>

#include "pi_pins.h"
#include "system.h"

#define SOUND_CARD_MAKERS                                                                          \
	"adau|allo-|audio@(injector|sense)|dacberry|dionaudio|ezsound|ghost-amp|hifiberry|interludeaudio|iqaudio|justboom|merus|pibell|pifi-|pisound|raspidac|respeaker|superaudio|ugreen-dab|wm8960"
#define SOUND_CARD_WORDS "-dac|dac-|dacplus|soundcard|voicecard|-audio|-codec|cirrus|i2s-mic"

#define PIN(number) PI_PINS(number, number)
#define SPI1_PINS PI_PINS(PI_SPI1_MISO, PI_SPI1_SCLK)

/* clang-format off */
#define SOUND_CARD(pattern, more) \
	{ .names = (pattern), .purpose = "a sound card", .pins = PI_I2S_PINS | (more) }
#define UART(pattern, txd) \
	{ .names = (pattern), .purpose = "a serial port", .pins = PI_PINS(txd, (txd) + 1) }
#define I2C(pattern, sda) \
	{ .names = (pattern), .purpose = "an I2C bus", .pins = PI_PINS(sda, (sda) + 1) }
#define SPI(bus, suffix, data, cs0, cs1) \
	{ .names = "spi" #bus "-1cs" suffix, .purpose = "SPI" #bus, .pins = (data), \
	  .movable = { { "cs0_pin", cs0 } } }, \
	{ .names = "spi" #bus "-2cs" suffix, .purpose = "SPI" #bus, .pins = (data), \
	  .movable = { { "cs0_pin", cs0 }, { "cs1_pin", cs1 } } }

/* The first row that fits counts, so those for the Pi 5 stand before their namesakes. */
static const struct pin_user pin_users[] = {
	{ .names = "max98357a", .purpose = "a sound card", .pins = PI_I2S_PINS,
	  .movable = { { "sdmode-pin", 4 } } },
	SOUND_CARD("googlevoicehat*", PIN(16)),
	SOUND_CARD("rpi-digiampplus", PIN(22)),
	SOUND_CARD("hifiberry-@(adc|dac)8x", PI_PINS(22, 27)),
	SOUND_CARD("@(" SOUND_CARD_MAKERS ")*", 0),
	SOUND_CARD("@(*@(" SOUND_CARD_WORDS ")*|rpi-proto|udrc|draws)", 0),
	{ .names = "audremap*", .purpose = "analogue audio", .pins = PI_PINS(12, 13) },

	/* Setup itself sees to SPI0's data lines. */
	SPI(0, "", 0, 8, PI_SPI0_CE1),
	SPI(1, "", SPI1_PINS, PI_SPI1_CE0, PI_SPI1_CE1),
	{ .names = "spi1-3cs", .purpose = "SPI1", .pins = SPI1_PINS,
	  .movable = { { "cs0_pin", PI_SPI1_CE0 }, { "cs1_pin", PI_SPI1_CE1 },
		       { "cs2_pin", PI_SPI1_CE2 } } },
	SPI(2, "-pi5", PI_PINS(1, 3), 0, 24),
	SPI(3, "-pi5", PI_PINS(5, 7), 4, 25),
	SPI(3, "", PI_PINS(1, 3), 0, 24),
	SPI(4, "", PI_PINS(5, 7), 4, 25),
	SPI(5, "?(-pi5)", PI_PINS(13, 15), 12, 26),
	SPI(6, "", SPI1_PINS, 18, 27),
	UART("uart0-pi5", 14), UART("uart1-pi5", 0), UART("uart2-pi5", 4), UART("uart3-pi5", 8),
	UART("uart4-pi5", 12),
	UART("uart2", 0), UART("uart3", 4), UART("uart4", 8), UART("uart5", 12),
	{ .names = "i2c1?(-pi5)", .purpose = "I2C1", .pins = PI_PINS(PI_I2C1_SDA, PI_I2C1_SCL) },
	I2C("i2c2-pi5", 4), I2C("i2c3-pi5", 6),
	I2C("i2c3", 4), I2C("i2c4", 8), I2C("i2c5", 12), I2C("i2c6", 22),
	{ .names = "@(i2c-gpio|i2c-rtc-gpio)", .purpose = "an I2C bus",
	  .movable = { { "i2c_gpio_sda", 23 }, { "i2c_gpio_scl", 24 } } },
	{ .names = "w1-gpio-pullup*", .purpose = "1-wire",
	  .movable = { { "gpiopin", 4 }, { "extpullup", 5 } } },
	{ .names = "w1-gpio*", .purpose = "1-wire", .movable = { { "gpiopin", 4 } } },

	{ .names = "mcp2515-can0", .purpose = "CAN", .movable = { { "interrupt", 25 } },
	  .devices = "/dev/spidev0.0" },
	{ .names = "mcp2515-can1", .purpose = "CAN", .movable = { { "interrupt", 25 } },
	  .devices = "/dev/spidev0.1" },
	{ .names = "@(mcp2515|mcp251xfd)", .purpose = "CAN", .movable = { { "interrupt", 25 } } },
	{ .names = "waveshare-can-fd-hat-mode-a", .purpose = "CAN", .devices = "/dev/spidev[01].0",
	  .pins = PIN(16) | SPI1_PINS | PI_PINS(25, 26) },
	{ .names = "waveshare-can-fd-hat-mode-b", .purpose = "CAN", .devices = "/dev/spidev0.?",
	  .pins = PIN(16) | PIN(25) },
	{ .names = "seeed-can-fd-hat-v1", .purpose = "CAN", .devices = "/dev/spidev[01].0",
	  .pins = PIN(PI_SPI1_CE0) | SPI1_PINS | PI_PINS(24, 25) },
	{ .names = "seeed-can-fd-hat-v2", .purpose = "CAN", .devices = "/dev/spidev0.?",
	  .pins = PI_PINS(24, 25) },
	{ .names = "@(enc28j60|w5500)", .purpose = "Ethernet", .movable = { { "int_pin", 25 } },
	  .devices = "/dev/spidev0.0" },
	{ .names = "sc16is75?-spi0", .purpose = "a serial port", .movable = { { "int_pin", 24 } },
	  .devices = "/dev/spidev0.0" },
	{ .names = "sc16is75?-*", .purpose = "a serial port", .movable = { { "int_pin", 24 } } },
	{ .names = "@(sh1106|ssd13*)-spi", .purpose = "an OLED", .devices = "/dev/spidev0.0",
	  .movable = { { "dc_pin", 24 }, { "reset_pin", 25 } } },
	{ .names = "spi-rtc", .purpose = "a clock", .devices = "/dev/spidev0.0" },
	{ .names = "tpm-slb9670", .purpose = "a TPM", .devices = "/dev/spidev0.1" },

	{ .names = "pwm", .purpose = "a PWM", .movable = { { "pin", 18 } }, .offers_pwm = true },
	{ .names = "pwm-2chan", .purpose = "a PWM", .movable = { { "pin", 18 }, { "pin2", 19 } },
	  .offers_pwm = true },
	{ .names = "pwm-gpio", .purpose = "a PWM", .movable = { { "gpio", 4 } }, .offers_pwm = true },
	{ .names = "pwm-pio", .purpose = "a PWM", .movable = { { "gpio", 4 } } },
	{ .names = "@(gpio-ir|gpio-ir-tx|pwm-ir-tx)", .purpose = "infrared",
	  .movable = { { "gpio_pin", 18 } } },
	{ .names = "lirc-rpi", .purpose = "infrared",
	  .movable = { { "gpio_out_pin", 17 }, { "gpio_in_pin", 18 } } },
	{ .names = "gpio-fan", .purpose = "a fan", .movable = { { "gpiopin", 12 } } },
	{ .names = "pwm-gpio-fan", .purpose = "a fan", .movable = { { "fan_gpio", 18 } } },
	{ .names = "gpio-shutdown", .purpose = "a power button", .movable = { { "gpio_pin", 3 } } },
	{ .names = "gpio-poweroff", .purpose = "a power switch", .movable = { { "gpiopin", 26 } } },
	{ .names = "gpio-key", .purpose = "a key", .movable = { { "gpio", 3 } } },
	{ .names = "gpio-led", .purpose = "an LED", .movable = { { "gpio", 19 } } },
	{ .names = "gpio-hog", .purpose = "a fixed level", .movable = { { "gpio", 26 } } },
	{ .names = "gpio-charger", .purpose = "a charger", .movable = { { "gpio", 4 } } },
	{ .names = "wittypi", .purpose = "an LED", .movable = { { "led_gpio", 17 } } },
	{ .names = "ws2812-pio", .purpose = "LEDs", .movable = { { "gpio", 4 } } },
	{ .names = "@(dht11|apds9960)", .purpose = "a sensor", .movable = { { "gpiopin", 4 } } },
	{ .names = "pps-gpio", .purpose = "a time signal", .movable = { { "gpiopin", 18 } } },
	{ .names = "pps-rp1", .purpose = "a time signal", .movable = { { "pin", 18 } } },
	{ .names = "mcp23017", .purpose = "a port expander", .movable = { { "gpiopin", 4 } } },
	{ .names = "rotary-encoder", .purpose = "a rotary encoder",
	  .movable = { { "pin_a", 4 }, { "pin_b", 17 } } },
	{ .names = "?(vc4-kms-)vga666", .purpose = "a VGA display", .pins = PI_PINS(2, 21) },
	{ .names = "dpi18", .purpose = "a DPI display", .pins = PI_PINS(0, 21) },
	{ .names = "@(dpi24|vc4-kms-dpi-*)", .purpose = "a DPI display", .pins = PI_PINS(0, 27) },
	{ .names = "*", .purpose = "its own device" },
};
/* clang-format on */

/* On a Pi 5, the firmware loads NAME-pi5 in place of an overlay that has such a twin. */
const struct pin_user *overlay_pins_find(const char *name, const struct model *model)
{
	AUTO_FREE char *twin = text_format("%s%s", name, model && model->has_rp1 ? "-pi5" : "");
	const struct pin_user *row = pin_users;

	while (fnmatch(row->names, name, FNM_EXTMATCH) != 0 &&
	       fnmatch(row->names, twin, FNM_EXTMATCH) != 0)
		row++;
	return row;
}
