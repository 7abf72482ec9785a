/* A resistive touch panel, as a 12-bit converter measures it. */
#include "touch.h"

#define FULL_SCALE 4095

/* The touch panel is larger than the picture, and never quite centred on it. */
#define X_FIRST 210
#define X_LAST 3880
#define Y_FIRST 190
#define Y_LAST 3910

#define X_PLATE_OHMS 400
#define Y_PLATE_OHMS 600
#define FIRMEST_TOUCH_OHMS 200

#define NOISE 6
#define SPIKE 400
#define SPIKE_SPACING 41 /* conversions: any shorter run of them holds one spike at most */

static int spread(int position, int size, int first, int last)
{
	return first + (last - first) * position / MAX(size - 1, 1);
}

/* Z1 and Z2 are the two ends of the touch, in a divider from the Y plate down to the X plate. */
static int measure(const struct sim_sensor *sensor, enum sim_channel channel)
{
	int x = spread(sensor->points[0].x, sensor->width, X_FIRST, X_LAST);
	int y = spread(sensor->points[0].y, sensor->height, Y_FIRST, Y_LAST);
	int below = X_PLATE_OHMS * x;
	int touch = FIRMEST_TOUCH_OHMS * SIM_PRESSURE_MAX / sensor->pressure * FULL_SCALE;
	int total = below + touch + Y_PLATE_OHMS * (FULL_SCALE - y);

	switch (channel) {
	case SIM_CHANNEL_X:
		return x;
	case SIM_CHANNEL_Y:
		return y;
	case SIM_CHANNEL_Z1:
		return (int)((int64_t)FULL_SCALE * below / total);
	case SIM_CHANNEL_Z2:
		return (int)((int64_t)FULL_SCALE * (below + touch) / total);
	}
	return 0;
}

int sim_resistive_convert(const struct sim_sensor *sensor, uint32_t conversion,
                          enum sim_channel channel)
{
	uint32_t random = sim_scramble(conversion);
	int noise = (int)(random % (2 * NOISE + 1)) - NOISE;

	if (!sensor->count && !sensor->lingers)
		return channel == SIM_CHANNEL_Z2 || channel == SIM_CHANNEL_Y ? FULL_SCALE : 0;
	if (channel != SIM_CHANNEL_X && channel != SIM_CHANNEL_Y)
		noise /= 3;
	else if ((conversion + 1) % SPIKE_SPACING == 0)
		noise = random & 0x100 ? SPIKE : -SPIKE;

	int value = measure(sensor, channel) + noise;

	return CLAMP(value, 0, FULL_SCALE);
}
