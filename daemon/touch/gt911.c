/*
 * Goodix's GT911 and its relatives: capacitive controllers on I2C with 16-bit register numbers.
 * The chip keeps one report until the host acknowledges it, and then makes the next.
 */
#include <string.h>

#include "chip.h"

#define STATUS_READY 0x80
#define STATUS_COUNT 0x0F
#define REPORT_POINTS_MAX 10
#define ID_SIZE 4

/* A touched chip reports every 5 to 20 ms, so after this many empty readings it has been reset. */
#define EMPTY_READINGS_MAX 20

enum {
	REGISTER_RANGE = 0x8048, /* in the configuration that the module's maker stored */
	REGISTER_ID = 0x8140,
	REGISTER_STATUS = 0x814E,
	REGISTER_POINTS = 0x814F,
};

/* As the chip sends it. Numbers have their low byte first. */
struct report_point {
	uint8_t id, x[2], y[2], size[2], reserved;
};

struct gt911 {
	struct touch_chip base;
	int address;
	int width, height;         /* how many steps the chip counts along each axis */
	int ids[TOUCH_POINTS_MAX]; /* the chip's number for each finger that is down */
	int empty_readings;        /* in a row */
};

static int number_at(const uint8_t bytes[2])
{
	return bytes[0] | bytes[1] << 8;
}

static int read_registers(struct gt911 *gt, int first, void *values, size_t count)
{
	const uint8_t out[] = { first >> 8, first };

	return i2c_transfer(gt->base.i2c, gt->address, out, sizeof(out), values, count);
}

static int acknowledge_report(struct gt911 *gt)
{
	const uint8_t out[] = { REGISTER_STATUS >> 8, REGISTER_STATUS & 0xFF, 0 };

	return i2c_transfer(gt->base.i2c, gt->address, out, sizeof(out), NULL, 0);
}

static int explain_failure(const struct gt911 *gt, int code, struct error *error)
{
	return chip_explain_i2c_failure(&gt->base, "GT911", "0x5d or 0x14", code, error);
}

/* Other Goodix chips keep their configuration elsewhere. */
static bool is_known(const char *id)
{
	static const char *const ids[] = { "911", "9110", "9111", "912", "9147",
		                           "927", "9271", "928",  "967" };

	for (size_t i = 0; i < ARRAY_SIZE(ids); i++)
		if (strncmp(id, ids[i], ID_SIZE) == 0)
			return true;
	return false;
}

/* The level of INT at the end of a reset chooses the address, so either may be in use. */
static int find_address(struct gt911 *gt, struct error *error)
{
	static const int addresses[] = { 0x5D, 0x14 };
	int result = explain_failure(gt, -ENXIO, error);

	for (size_t i = 0; i < ARRAY_SIZE(addresses); i++) {
		uint8_t id[ID_SIZE] = { 0 };
		int r;

		gt->address = addresses[i];
		r = read_registers(gt, REGISTER_ID, id, sizeof(id));
		if (r == -ENXIO)
			continue;
		if (r < 0)
			return explain_failure(gt, r, error);
		if (is_known((char *)id))
			return 0;
		result = error_set(
			error, -ENODEV,
			"the chip at address %#x on %s is no GT911 (ID %02X %02X %02X %02X); check touch.type and touch.device",
			gt->address, gt->base.settings->device, id[0], id[1], id[2], id[3]);
	}
	return result;
}

static int init(struct touch_chip *chip, struct host *host, struct error *error)
{
	struct gt911 *gt = (struct gt911 *)chip;
	uint8_t range[4] = { 0 };
	int r = i2c_open(host, chip->settings->device, &gt->base.i2c, error);

	if (r == 0)
		r = find_address(gt, error);
	if (r < 0)
		return r;

	/* A report that waits already may be of a touch from long ago. */
	r = read_registers(gt, REGISTER_RANGE, range, sizeof(range));
	if (r == 0)
		r = acknowledge_report(gt);
	gt->width = number_at(range);
	gt->height = number_at(range + 2);
	return r < 0 ? explain_failure(gt, r, error) : 0;
}

/* The chip's range need not be the glass's size in pixels, so it is scaled to a fixed one. */
static int scale(int position, int steps)
{
	if (steps > 1)
		position = (position * TOUCH_RAW_MAX + (steps - 1) / 2) / (steps - 1);
	return MIN(position, TOUCH_RAW_MAX);
}

/*
 * A finger keeps its slot. A new one takes a slot only if that was free in the last report too, or
 * it would look like the old finger jumping. Returns -1 if there is none.
 */
static int find_slot(const struct gt911 *gt, const struct contacts *taken, int id)
{
	int free_slot = -1;

	for (int i = TOUCH_POINTS_MAX - 1; i >= 0; i--) {
		bool was_down = gt->base.contacts.points[i].down;

		if (was_down && gt->ids[i] == id)
			return i;
		if (!was_down && !taken->points[i].down)
			free_slot = i;
	}
	return free_slot;
}

static void take_report(struct gt911 *gt, const struct report_point *points, int count)
{
	struct contacts contacts = { 0 };

	for (const struct report_point *point = points; point < points + count; point++) {
		int slot = find_slot(gt, &contacts, point->id);

		if (slot < 0)
			continue;
		gt->ids[slot] = point->id;
		contacts.points[slot] = (struct contact){
			.down = true,
			.x = scale(number_at(point->x), gt->width),
			.y = scale(number_at(point->y), gt->height),
			.pressure = MIN(number_at(point->size), TOUCH_PRESSURE_MAX)
			                    ?: TOUCH_PRESSURE_UNKNOWN,
		};
	}
	gt->base.contacts = contacts;
	gt->base.active = count > 0;
	gt->empty_readings = 0;
}

static int read_contacts(struct touch_chip *chip, struct error *error)
{
	struct gt911 *gt = (struct gt911 *)chip;
	struct report_point points[REPORT_POINTS_MAX] = { 0 };
	uint8_t status = 0;
	int r = read_registers(gt, REGISTER_STATUS, &status, 1);
	int count = status & STATUS_COUNT;

	if (r == 0 && !(status & STATUS_READY)) {
		if (++gt->empty_readings == EMPTY_READINGS_MAX)
			take_report(gt, points, 0);
		return 0;
	}
	if (r == 0 && count > 0 && count <= REPORT_POINTS_MAX)
		r = read_registers(gt, REGISTER_POINTS, points, count * sizeof(points[0]));
	if (r == 0)
		r = acknowledge_report(gt);
	if (r == 0 && count > REPORT_POINTS_MAX)
		r = -EPROTO;
	if (r < 0)
		return explain_failure(gt, r, error);
	take_report(gt, points, count);
	return 0;
}

const struct touch_driver gt911_driver = {
	.size = sizeof(struct gt911),
	.points = TOUCH_POINTS_MAX,
	.pulses_irq = true,
	.raw_last = TOUCH_RAW_MAX,
	.init = init,
	.read = read_contacts,
};
