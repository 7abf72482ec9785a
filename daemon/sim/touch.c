/* Fingers, the touch panel under them, and the touch chips' ties to the header. */
#include <string.h>

#include "model.h"
#include "number.h"
#include "str.h"

#define DEFAULT_PRESSURE 60
#define I2C_BYTE_PS (90 * PS_PER_US) /* nine clocks at 100 kHz */
#define START_PS (50 * PS_PER_MS)    /* from the end of a reset until a chip answers */

static struct sim_point on_sensor(const struct sim *sim, struct sim_point at)
{
	unsigned mounting = sim->touch.mounting;
	int last_x = sim->controller.glass.width - 1, last_y = sim->controller.glass.height - 1;

	/* Shrunk a little and sheared, so that only a full affine map undoes it. */
	if (mounting & SIM_SENSOR_SKEWED)
		at = (struct sim_point){
			(at.x * 90 + at.y * last_x * 8 / MAX(last_y, 1) + 50) / 100,
			(at.y * 94 + at.x * last_y * 5 / MAX(last_x, 1) + 50) / 100
		};
	if (mounting & SIM_SENSOR_FLIPPED_X)
		at.x = last_x - at.x;
	if (mounting & SIM_SENSOR_FLIPPED_Y)
		at.y = last_y - at.y;
	return mounting & SIM_SENSOR_SWAPPED ? (struct sim_point){ at.y, at.x } : at;
}

static void update_sensor(struct sim *sim)
{
	struct sim_touch *touch = &sim->touch;
	const struct sim_glass *glass = &sim->controller.glass;
	bool swapped = touch->mounting & SIM_SENSOR_SWAPPED;
	struct sim_point *points = touch->sensor.points;

	touch->sensor.width = swapped ? glass->height : glass->width;
	touch->sensor.height = swapped ? glass->width : glass->height;
	touch->sensor.count = touch->count;
	touch->sensor.pressure = touch->pressure;
	touch->sensor.lingers = sim->faults.touch_sticks && !touch->count && touch->pressure;
	for (int i = 0; i < touch->count; i++)
		points[i] = on_sensor(sim, touch->fingers[i]);
	/* The other chips take two fingers for one between them. */
	if (touch->chip != SIM_TOUCH_FT6336 && touch->chip != SIM_TOUCH_GT911 && touch->count == 2)
		points[0] = (struct sim_point){ (points[0].x + points[1].x) / 2,
			                        (points[0].y + points[1].y) / 2 };
}

static bool is_running(const struct sim *sim)
{
	bool in_reset = sim->nets.of[SIM_TOUCH_RESET] && !sim_is_high(sim, SIM_TOUCH_RESET);

	return !sim->faults.no_touch && !in_reset && sim->monitor.now_ps >= sim->touch.ready_ps;
}

static bool interrupts(const struct sim *sim)
{
	const struct sim_touch *touch = &sim->touch;

	if (!is_running(sim))
		return false;
	if (touch->chip == SIM_TOUCH_XPT2046)
		return sim_xpt2046_interrupts(&touch->xpt2046, &touch->sensor);
	if (touch->chip == SIM_TOUCH_STMPE610)
		return sim_stmpe610_pulls_interrupt_low(&touch->stmpe610);
	if (touch->chip == SIM_TOUCH_TSC2007)
		return touch->count && !touch->tsc2007.pen_interrupt_off;
	return touch->chip == SIM_TOUCH_FT6336 && touch->count;
}

static void drive_interrupt(struct sim *sim, bool active)
{
	uint64_t irq = sim->nets.of[SIM_IRQ];
	uint64_t before = sim->nets.at_host;
	bool rests_low = sim->touch.quirks & SIM_TOUCH_IRQ_RESTS_LOW;

	sim_nets_module_drive(&sim->nets, irq, active == rests_low ? irq : 0);
	sim_report_edges(sim, before, irq);
}

static void update_interrupt(struct sim *sim)
{
	drive_interrupt(sim, interrupts(sim));
}

void sim_touch_update(struct sim *sim)
{
	struct sim_touch *touch = &sim->touch;
	bool pulses = false;

	update_sensor(sim);
	sim_stmpe610_sense(&touch->stmpe610, &touch->sensor);
	if (touch->chip == SIM_TOUCH_GT911)
		pulses = sim_gt911_sense(touch);
	if (touch->chip == SIM_TOUCH_CST816)
		pulses = sim_cst816_sense(touch, sim->monitor.now_ps);
	if (pulses && is_running(sim))
		drive_interrupt(sim, true);
	update_interrupt(sim);
}

/* Either edge of the reset line. */
void sim_touch_reset(struct sim *sim)
{
	struct sim_touch *touch = &sim->touch;

	touch->ready_ps = sim->monitor.now_ps + START_PS;
	touch->ft6336 = (struct sim_ft6336){ 0 };
	touch->gt911 = (struct sim_gt911){ 0 };
	sim_ft6336_init(&touch->ft6336);
	sim_cst816_reset(&touch->cst816, sim->monitor.now_ps);
	sim_touch_update(sim);
}

static int parse_finger(const struct sim *sim, const char *text, struct sim_point *finger,
                        struct error *error)
{
	const struct sim_glass *glass = &sim->controller.glass;
	int at[2];

	if (number_parse_list(text, ",", at, 2) < 0)
		return error_set(error, -EINVAL, "\"%.40s\" is not X,Y", text);
	if (at[0] < 0 || at[0] >= glass->width || at[1] < 0 || at[1] >= glass->height)
		return error_set(error, -EINVAL, "%d,%d is not on the %dx%d glass", at[0], at[1],
		                 glass->width, glass->height);
	*finger = (struct sim_point){ at[0], at[1] };
	return 0;
}

int sim_touch_press(struct sim *sim, char **words, int count, struct error *error)
{
	static const char option[] = "pressure=";
	struct sim_point fingers[SIM_FINGERS_MAX] = { 0 };
	int pressure = DEFAULT_PRESSURE;
	int r = 0;

	if (starts_with(words[count - 1], option))
		r = sim_parse_number(words[--count] + strlen(option), 1, SIM_PRESSURE_MAX,
		                     &pressure, error);
	if (r == 0 && (count < 1 || count > SIM_FINGERS_MAX))
		return error_set(error, -EINVAL, "give one or two points");
	for (int i = 0; r == 0 && i < count; i++)
		r = parse_finger(sim, words[i], &fingers[i], error);
	if (r < 0)
		return r;
	memcpy(sim->touch.fingers, fingers, sizeof(fingers));
	sim->touch.count = count;
	sim->touch.pressure = pressure;
	sim_touch_update(sim);
	return 0;
}

int sim_touch_mount(struct sim *sim, char **words, int count, struct error *error)
{
	static const struct {
		const char *name;
		unsigned mounting;
	} ways[] = {
		{ "normal", 0 },
		{ "swap", SIM_SENSOR_SWAPPED },
		{ "flip-x", SIM_SENSOR_FLIPPED_X },
		{ "flip-y", SIM_SENSOR_FLIPPED_Y },
		{ "skew", SIM_SENSOR_SKEWED },
	};
	unsigned mounting = 0;

	for (int i = 0; i < count; i++) {
		int row = SIM_CHOOSE(words[i], ways, error);

		if (row < 0)
			return row;
		mounting |= ways[row].mounting;
	}
	sim->touch.mounting = mounting;
	if (sim->powered)
		sim_touch_update(sim);
	return 0;
}

void sim_touch_select(struct sim *sim, bool selected)
{
	struct sim_touch *touch = &sim->touch;

	touch->selected =
		selected && (touch->chip == SIM_TOUCH_XPT2046 || touch->chip == SIM_TOUCH_STMPE610);
	if (!selected) {
		sim_xpt2046_deselect(&touch->xpt2046);
		sim_stmpe610_deselect(&touch->stmpe610);
	}
	sim_touch_update(sim);
}

uint8_t sim_touch_exchange(struct sim *sim, uint8_t byte)
{
	uint8_t in = 0;

	if (sim->faults.no_touch)
		return 0;
	if (sim->touch.chip == SIM_TOUCH_STMPE610) {
		in = sim_stmpe610_exchange(&sim->touch.stmpe610, &sim->touch.sensor, byte);
		update_interrupt(sim);
		return in;
	}
	for (int bit = 7; bit >= 0; bit--) {
		in = in << 1 |
		     sim_xpt2046_clock(&sim->touch.xpt2046, &sim->touch.sensor, byte >> bit & 1);
		update_interrupt(sim);
	}
	return in;
}

/* Returns whether the chip acknowledged. */
static bool deliver(struct sim *sim, const struct sim_i2c_message *message)
{
	struct sim_touch *touch = &sim->touch;

	if (touch->chip == SIM_TOUCH_GT911)
		return sim_gt911_transfer(touch, message);
	if (touch->chip == SIM_TOUCH_CST816)
		return sim_cst816_transfer(touch, message, sim->monitor.now_ps);
	if (touch->chip == SIM_TOUCH_FT6336 && message->address == SIM_FT6336_ADDRESS) {
		sim_ft6336_write(&touch->ft6336, message->out, message->out_size);
		sim_ft6336_read(&touch->ft6336, &touch->sensor, message->in, message->in_size);
		return true;
	}
	if (touch->chip != SIM_TOUCH_TSC2007 || message->address != SIM_TSC2007_ADDRESS)
		return false;
	if (message->out_size)
		sim_tsc2007_command(&touch->tsc2007, &touch->sensor,
		                    message->out[message->out_size - 1]);
	sim_tsc2007_read(&touch->tsc2007, message->in, message->in_size);
	update_interrupt(sim);
	return true;
}

int sim_i2c_transfer(struct sim *sim, int address, const uint8_t *out, size_t out_size, uint8_t *in,
                     size_t in_size)
{
	SIM_LOCK(sim);
	const struct sim_i2c_message message = {
		.address = address, .out = out, .in = in, .out_size = out_size, .in_size = in_size
	};

	sim->monitor.now_ps += I2C_BYTE_PS;
	if (!is_running(sim) || !deliver(sim, &message))
		return -ENXIO;
	sim->monitor.now_ps += (out_size + in_size) * I2C_BYTE_PS;
	return 0;
}
