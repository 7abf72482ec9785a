/* Fingers on the glass, and the chips that sense them. */
#pragma once

#include "controller.h"

#define SIM_FINGERS_MAX 2
#define SIM_PRESSURE_MAX 100
#define SIM_FT6336_ADDRESS 0x38
#define SIM_TSC2007_ADDRESS 0x48

enum sim_touch_chip {
	SIM_TOUCH_NONE,
	SIM_TOUCH_XPT2046,
	SIM_TOUCH_FT6336,
	SIM_TOUCH_STMPE610,
	SIM_TOUCH_TSC2007,
};

/* How the touch panel is mounted, against the glass in its usual portrait. */
enum sim_mounting {
	SIM_SENSOR_SWAPPED = 1 << 0,
	SIM_SENSOR_FLIPPED_X = 1 << 1,
	SIM_SENSOR_FLIPPED_Y = 1 << 2,
	SIM_SENSOR_SKEWED = 1 << 3,
};

struct sim_point {
	int x, y;
};

/* What the touch panel feels, along its own axes. */
struct sim_sensor {
	int width, height;
	int count, pressure;
	struct sim_point points[SIM_FINGERS_MAX];
	bool lingers; /* the finger has gone, but the readings have not followed */
};

/* Numbered as in the XPT2046's control byte. */
enum sim_channel {
	SIM_CHANNEL_Y = 1,
	SIM_CHANNEL_Z1 = 3,
	SIM_CHANNEL_Z2 = 4,
	SIM_CHANNEL_X = 5,
};

struct sim_xpt2046 {
	bool pen_interrupt_off;
	struct sim_bits command, result;
	uint32_t conversions;
};

struct sim_ft6336 {
	uint8_t address; /* of the next register */
	uint8_t registers[256];
	int reported; /* how many fingers the host has seen come down */
};

struct sim_stmpe610 {
	uint8_t registers[128];
	bool has_command, touched;
	uint8_t command, answer;
	struct sim_bits fifo; /* of one sample */
	uint32_t conversions;
};

struct sim_tsc2007 {
	bool pen_interrupt_off;
	uint16_t result;
	uint32_t conversions;
};

struct sim_touch {
	enum sim_touch_chip chip;
	bool selected; /* on SPI */
	unsigned mounting;
	int count, pressure;
	struct sim_point fingers[SIM_FINGERS_MAX];
	struct sim_sensor sensor;
	struct sim_xpt2046 xpt2046;
	struct sim_ft6336 ft6336;
	struct sim_stmpe610 stmpe610;
	struct sim_tsc2007 tsc2007;
};

/* The number of the conversion seeds its noise. */
int sim_resistive_convert(const struct sim_sensor *sensor, uint32_t conversion,
                          enum sim_channel channel);

void sim_stmpe610_reset(struct sim_stmpe610 *chip);
void sim_stmpe610_sense(struct sim_stmpe610 *chip, const struct sim_sensor *sensor);
void sim_stmpe610_deselect(struct sim_stmpe610 *chip);
uint8_t sim_stmpe610_exchange(struct sim_stmpe610 *chip, const struct sim_sensor *sensor,
                              uint8_t in);
bool sim_stmpe610_pulls_interrupt_low(const struct sim_stmpe610 *chip);
bool sim_stmpe610_lights_backlight(const struct sim_stmpe610 *chip);

void sim_tsc2007_command(struct sim_tsc2007 *chip, const struct sim_sensor *sensor,
                         uint8_t command);
void sim_tsc2007_read(const struct sim_tsc2007 *chip, uint8_t *bytes, size_t size);

void sim_xpt2046_deselect(struct sim_xpt2046 *chip);
bool sim_xpt2046_clock(struct sim_xpt2046 *chip, const struct sim_sensor *sensor, bool in);
bool sim_xpt2046_interrupts(const struct sim_xpt2046 *chip, const struct sim_sensor *sensor);

void sim_ft6336_init(struct sim_ft6336 *chip);
void sim_ft6336_write(struct sim_ft6336 *chip, const uint8_t *bytes, size_t size);
void sim_ft6336_read(struct sim_ft6336 *chip, const struct sim_sensor *sensor, uint8_t *bytes,
                     size_t size);
