#include "drivers.h"

#include <string.h>

#define MHZ 1000000

/* clang-format off */
#define CLOCKWISE_FROM(first) \
	.rotations = { first, ((first) + 90) % 360, ((first) + 180) % 360, ((first) + 270) % 360 }
#define ANTICLOCKWISE_FROM(first) \
	.rotations = { first, ((first) + 270) % 360, ((first) + 180) % 360, ((first) + 90) % 360 }
#define DRIVER(driver, chip, width, height) .name = (driver), .controller = (chip), .size = { width, height }

/* The rotations follow from the address mode that each driver sends for each angle. */
static const struct driver drivers[] = {
	/* fbtft */
	{ DRIVER("ili9340", "ili9341", 240, 320), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("ili9341", "ili9341", 240, 320), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("ili9486", "ili9486", 320, 480), ANTICLOCKWISE_FROM(180) },
	{ DRIVER("ili9481", "ili9481", 320, 480), ANTICLOCKWISE_FROM(180) },
	{ DRIVER("tinylcd", "rm68140", 320, 480), ANTICLOCKWISE_FROM(0), .bgr_use = BGR_IS_ALWAYS_SET },
	{ DRIVER("hx8357d", "hx8357d", 320, 480), CLOCKWISE_FROM(0), .bgr_use = BGR_CLEARS_BIT },
	{ DRIVER("st7789v", "st7789v", 240, 320), ANTICLOCKWISE_FROM(0), .inverts = true },
	{ DRIVER("st7735r", "st7735",  128, 160), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("s6d02a1", "s6d02a1", 128, 160), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("ili9163", "ili9163", 128, 128), CLOCKWISE_FROM(180), .bgr_use = BGR_IS_ALWAYS_SET },
	{ DRIVER("ili9320", "ili9320", 240, 320), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("ili9325", "ili9325", 240, 320), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("ssd1289", "ssd1289", 240, 320), ANTICLOCKWISE_FROM(0) },
	{ DRIVER("hx8347d", "hx8347d", 240, 320), CLOCKWISE_FROM(90) },

	/* The mz61581 overlay gives an R61581 to the s6d02a1 driver, and reverses its columns. */
	{ DRIVER("r61581", "r61581", 320, 480), ANTICLOCKWISE_FROM(180) },

	/* DRM, by the names of the panels */
	{ DRIVER("yx240qv29",  "ili9341", 240, 320), CLOCKWISE_FROM(0) },
	{ DRIVER("yx350hv15",  "hx8357d", 320, 480), CLOCKWISE_FROM(0) },
	{ DRIVER("mi0283qt",   "ili9341", 240, 320), ANTICLOCKWISE_FROM(270) },
	{ DRIVER("rpi-lcd-35", "ili9486", 320, 480), ANTICLOCKWISE_FROM(270) },
};

#define MODULE(module, its_driver, its_gpios) .name = (module), .driver = (its_driver), .gpios = (its_gpios)
#define USUAL "reset:25,dc:24"
#define TONTEC "reset:15,dc:25,led_:18"

static const struct fbtft_module modules[] = {
	{ MODULE("adafruit18", "st7735r", USUAL ",led:18") },
	{ MODULE("adafruit18_green", "st7735r", USUAL ",led:18"), .is_bgr = true,
	  .has_green_tab = true, .speed_hz = 4 * MHZ },
	{ MODULE("adafruit22a", "ili9340", USUAL ",led:18"), .is_bgr = true },
	{ MODULE("adafruit28", "ili9341", USUAL ",led:18"), .is_bgr = true },
	{ MODULE("admatec_c-berry28", "st7789v", ""), .speed_hz = 48 * MHZ },
	{ MODULE("hy28a", "ili9320", "reset:25,led:18"), .is_bgr = true, .spi_mode = 3,
	  .has_start_byte = true },
	{ MODULE("hy28b", "ili9325", "reset:25,led:18"), .is_bgr = true, .spi_mode = 3,
	  .has_start_byte = true, .speed_hz = 48 * MHZ },
	{ MODULE("ili9481", "ili9481", USUAL ",led:22"), .is_bgr = true, .register_width = 16 },
	{ MODULE("itdb28", "ili9325", ""), .is_bgr = true },
	{ MODULE("itdb28_spi", "ili9325", USUAL), .is_bgr = true },
	{ MODULE("mi0283qt-2", "hx8347d", "reset:25,led:18"), .is_bgr = true, .has_start_byte = true },
	{ MODULE("mi0283qt-9a", "ili9341", "reset:25,led:18"), .is_bgr = true, .bus_width = 9 },
	{ MODULE("nokia5110", "ili9163", ""), .is_bgr = true, .speed_hz = 12 * MHZ },
	{ MODULE("piscreen", "ili9486", USUAL ",led:22"), .is_bgr = true, .register_width = 16 },
	{ MODULE("pitft", "ili9340", "dc:25"), .is_bgr = true },
	{ MODULE("rpi-display", "ili9341", "reset:23,dc:24,led:18"), .is_bgr = true },
	{ MODULE("s6d02a1", "s6d02a1", USUAL ",led:23"), .is_bgr = true },
	{ MODULE("sainsmart18", "st7735r", USUAL) },
	{ MODULE("sainsmart32", "ssd1289", ""), .is_bgr = true },
	{ MODULE("sainsmart32_fast", "ssd1289", ""), .is_bgr = true },
	{ MODULE("sainsmart32_spi", "ssd1289", USUAL), .is_bgr = true, .speed_hz = 16 * MHZ },
	{ MODULE("tinylcd35", "tinylcd", USUAL ",led:18"), .is_bgr = true },
	{ MODULE("tm022hdh26", "ili9341", USUAL ",led:18"), .is_bgr = true },
	{ MODULE("tontec35_9481", "ili9481", TONTEC), .is_bgr = true, .spi_mode = 3,
	  .speed_hz = 128 * MHZ },
	{ MODULE("tontec35_9486", "ili9486", TONTEC), .is_bgr = true, .spi_mode = 3,
	  .speed_hz = 128 * MHZ },
	{ MODULE("waveshare32b", "ili9340", "reset:27,dc:22"), .is_bgr = true, .speed_hz = 48 * MHZ },
};
/* clang-format on */

const struct driver *driver_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(drivers); i++)
		if (strcasecmp(drivers[i].name, name) == 0)
			return &drivers[i];
	return NULL;
}

const struct fbtft_module *fbtft_module_find(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(modules); i++)
		if (strcasecmp(modules[i].name, name) == 0)
			return &modules[i];
	return NULL;
}
