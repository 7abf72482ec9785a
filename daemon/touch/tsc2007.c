/* The TSC2007: a 12-bit converter on I2C, behind a resistive touch panel. */
#include "resistive.h"

#define ADDRESS 0x48

enum command {
	MEASURE_X = 0xC0,
	MEASURE_Y = 0xD0,
	MEASURE_Z1 = 0xE0,
	MEASURE_Z2 = 0xF0,
	STAY_ON = 0x04, /* keeps the touch panel driven, and PENIRQ off */
};

struct tsc2007 {
	struct touch_chip base;
	struct resistive_filter filter;
	int status; /* the first failure of the reading under way */
};

static int init(struct touch_chip *chip, struct host *host, struct error *error)
{
	struct tsc2007 *tsc = (struct tsc2007 *)chip;

	tsc->filter.threshold = chip->settings->threshold ?: RESISTIVE_DEFAULT_THRESHOLD;
	return i2c_open(host, chip->settings->device, &tsc->base.i2c, error);
}

static int convert(struct tsc2007 *tsc, uint8_t command)
{
	uint8_t answer[2] = { 0 };

	if (tsc->status == 0)
		tsc->status =
			i2c_transfer(tsc->base.i2c, ADDRESS, &command, 1, answer, sizeof(answer));
	return answer[0] << 4 | answer[1] >> 4;
}

static void scan_sensor(struct tsc2007 *tsc, struct resistive_scan *scan)
{
	/* A conversion takes 0.5 ms at 100 kHz, so an untouched panel gets only this one. */
	scan->z1[0] = convert(tsc, MEASURE_Z1);
	if (scan->z1[0] < RESISTIVE_LEAST_Z1)
		return;
	scan->z2[0] = convert(tsc, MEASURE_Z2 | STAY_ON);
	for (int i = 0; i < RESISTIVE_RUN; i++)
		scan->x[i] = convert(tsc, MEASURE_X | STAY_ON);
	for (int i = 0; i < RESISTIVE_RUN; i++)
		scan->y[i] = convert(tsc, MEASURE_Y | STAY_ON);
	scan->z1[1] = convert(tsc, MEASURE_Z1 | STAY_ON);
	scan->z2[1] = convert(tsc, MEASURE_Z2);
}

static int read_contacts(struct touch_chip *chip, struct error *error)
{
	struct tsc2007 *tsc = (struct tsc2007 *)chip;
	struct resistive_scan scan = { 0 };

	tsc->status = 0;
	scan_sensor(tsc, &scan);
	if (tsc->status == -ENXIO)
		return error_set(
			error, tsc->status,
			"no TSC2007 answers at address %#x on %s; check SDA and SCL, and that its A0 and A1 are low",
			ADDRESS, chip->settings->device);
	if (tsc->status < 0)
		return chip_explain_i2c_failure(chip, "TSC2007", "0x48", tsc->status, error);

	resistive_filter_feed(&tsc->filter, &scan);
	chip->contacts.points[0] = tsc->filter.contact;
	chip->active = tsc->filter.contact.down || tsc->filter.changing;
	return 0;
}

const struct touch_driver tsc2007_driver = {
	.size = sizeof(struct tsc2007),
	.points = 1,
	.has_pen_irq = true,
	.raw_first = RESISTIVE_RAW_FIRST,
	.raw_last = RESISTIVE_RAW_LAST,
	.init = init,
	.read = read_contacts,
};
