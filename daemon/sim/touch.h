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
	SIM_TOUCH_GT911,
	SIM_TOUCH_CST816,
};

/* Ways in which modules with the same chip differ. */
enum sim_touch_quirk {
	SIM_TOUCH_SECOND_ADDRESS = 1 << 0, /* a GT911 at 14h */
	SIM_TOUCH_WIDE_RANGE = 1 << 1,     /* a GT911 that counts to 1023, and not in pixels */
	SIM_TOUCH_IRQ_RESTS_LOW = 1 << 2,  /* the interrupt pulses high */
	SIM_TOUCH_ALWAYS_SLEEPS = 1 << 3,  /* a CST816 that cannot be kept awake */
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

struct sim_gt911 {
	uint16_t address;       /* of the next register */
	uint8_t registers[512]; /* from 8000h */
	int reported;           /* how many fingers the last report had */
	bool report_is_late;
};

struct sim_cst816 {
	uint8_t address; /* of the next register */
	uint8_t registers[256];
	bool touched;
	uint64_t sleeps_at_ps;
};

/* A write and then a read. */
struct sim_i2c_message {
	int address;
	const uint8_t *out;
	uint8_t *in;
	size_t out_size, in_size;
};

struct sim_touch {
	enum sim_touch_chip chip;
	bool selected; /* on SPI */
	unsigned mounting, quirks;
	uint64_t ready_ps; /* when it has started after a reset */
	int count, pressure;
	struct sim_point fingers[SIM_FINGERS_MAX];
	struct sim_sensor sensor;
	struct sim_xpt2046 xpt2046;
	struct sim_ft6336 ft6336;
	struct sim_stmpe610 stmpe610;
	struct sim_tsc2007 tsc2007;
	struct sim_gt911 gt911;
	struct sim_cst816 cst816;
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

/*
 * A sense function follows the fingers, and returns whether the interrupt line pulses. A transfer
 * returns whether the chip acknowledged.
 */
bool sim_gt911_sense(struct sim_touch *touch);
bool sim_gt911_transfer(struct sim_touch *touch, const struct sim_i2c_message *message);

void sim_cst816_reset(struct sim_cst816 *chip, uint64_t now_ps);
bool sim_cst816_sense(struct sim_touch *touch, uint64_t now_ps);
bool sim_cst816_transfer(struct sim_touch *touch, const struct sim_i2c_message *message,
                         uint64_t now_ps);
