/*
 * The XPT2046 and the ADS7846 that it copies: a 12-bit converter on SPI, behind a resistive touch
 * panel.
 */
#include <string.h>

#include "resistive.h"

/* Well below the chip's limit, as the touch panel has only three clocks to settle in. */
#define CLOCK_HZ 1000000

enum control {
	MEASURE_Y = 0x90,
	MEASURE_Z1 = 0xB0,
	MEASURE_Z2 = 0xC0,
	MEASURE_X = 0xD0,
	STAY_ON = 0x01, /* keeps the touch panel driven, and PENIRQ off */
};

/* Where each measurement is in a scan. The first of X and of Y only lets the touch panel settle. */
enum {
	AT_Z_BEFORE = 0,
	AT_X = AT_Z_BEFORE + 2,
	AT_Y = AT_X + 1 + RESISTIVE_RUN,
	AT_Z_AFTER = AT_Y + 1 + RESISTIVE_RUN,
	CONVERSIONS = AT_Z_AFTER + 2,
};

/* Each control byte overlaps the second byte of the result before it. */
#define MESSAGE_SIZE (2 * CONVERSIONS + 1)

struct xpt2046 {
	struct touch_chip base;
	struct resistive_filter filter;
	uint8_t request[MESSAGE_SIZE];
};

static uint8_t control_at(int index)
{
	if (index == AT_Z_BEFORE || index == AT_Z_AFTER)
		return MEASURE_Z1;
	if (index < AT_X || index > AT_Z_AFTER)
		return MEASURE_Z2;
	return index < AT_Y ? MEASURE_X : MEASURE_Y;
}

static int init(struct touch_chip *chip, struct host *host, struct error *error)
{
	struct xpt2046 *xpt = (struct xpt2046 *)chip;

	xpt->filter.threshold = chip->settings->threshold ?: RESISTIVE_DEFAULT_THRESHOLD;
	for (int i = 0; i < CONVERSIONS; i++)
		xpt->request[2 * i] = control_at(i) | (i < CONVERSIONS - 1 ? STAY_ON : 0);
	return spi_open(
		host, (struct spi_target){ .path = chip->settings->device, .role = SPI_ROLE_TOUCH },
		NULL, &xpt->base.spi, error);
}

static int result_at(const uint8_t *answer, int index)
{
	return (answer[2 * index + 1] << 8 | answer[2 * index + 2]) >> 3 & TOUCH_RAW_MAX;
}

static struct resistive_scan decode(const uint8_t *answer)
{
	struct resistive_scan scan = {
		.z1 = { result_at(answer, AT_Z_BEFORE), result_at(answer, AT_Z_AFTER) },
		.z2 = { result_at(answer, AT_Z_BEFORE + 1), result_at(answer, AT_Z_AFTER + 1) },
	};

	for (int i = 0; i < RESISTIVE_RUN; i++) {
		scan.x[i] = result_at(answer, AT_X + 1 + i);
		scan.y[i] = result_at(answer, AT_Y + 1 + i);
	}
	return scan;
}

/* The chip has no ID. But Z2 is never 0, touched or not, and each result ends in zero bits. */
static bool is_silence(const uint8_t *answer)
{
	return (answer[0] == 0x00 || answer[0] == 0xFF) &&
	       memcmp(answer, answer + 1, MESSAGE_SIZE - 1) == 0;
}

static int read_contacts(struct touch_chip *chip, struct error *error)
{
	struct xpt2046 *xpt = (struct xpt2046 *)chip;
	uint8_t answer[MESSAGE_SIZE] = { 0 };
	const struct spi_part part = { .out = xpt->request, .in = answer, .size = MESSAGE_SIZE };
	struct resistive_scan scan;
	int r = spi_message(xpt->base.spi, &part, 1, CLOCK_HZ);

	if (r < 0)
		return error_set(error, r, "cannot read the XPT2046 on %s: %s",
		                 chip->settings->device, strerror(-r));
	if (is_silence(answer))
		return error_set(
			error, -ENXIO,
			"no XPT2046 answers on %s (MISO stays %s); check T_CS, T_CLK, T_DIN and T_DO, and take the SDO of an ILI9488 or ST7796S off MISO",
			chip->settings->device, answer[0] ? "high" : "low");

	scan = decode(answer);
	resistive_filter_feed(&xpt->filter, &scan);
	chip->contacts.points[0] = xpt->filter.contact;
	chip->active = xpt->filter.contact.down || xpt->filter.changing;
	return 0;
}

const struct touch_driver xpt2046_driver = {
	.size = sizeof(struct xpt2046),
	.points = 1,
	.has_pen_irq = true,
	.raw_first = RESISTIVE_RAW_FIRST,
	.raw_last = RESISTIVE_RAW_LAST,
	.init = init,
	.read = read_contacts,
};
