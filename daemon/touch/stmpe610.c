/* The STMPE610 on SPI. It samples a resistive touch panel into a FIFO, and has spare GPIOs. */
#include <string.h>

#include "resistive.h"

#define CLOCK_HZ 500000
#define CHIP_ID 0x0811
#define RESET_NS (10 * NS_PER_MS)
#define SAMPLE_SIZE 4

/* The touch flag can stick, so this many readings without a sample end a touch too. */
#define EMPTY_READINGS_MAX 5

enum {
	REGISTER_ID_HIGH = 0x00,
	REGISTER_ID_LOW = 0x01,
	REGISTER_RESET = 0x03,
	REGISTER_CLOCKS_OFF = 0x04,
	REGISTER_IRQ_CONTROL = 0x09,
	REGISTER_IRQ_ENABLE = 0x0A,
	REGISTER_IRQ_STATUS = 0x0B,
	REGISTER_GPIO_SET = 0x10,
	REGISTER_GPIO_CLEAR = 0x11,
	REGISTER_GPIO_OUTPUT = 0x13,
	REGISTER_GPIO_FUNCTION = 0x17,
	REGISTER_ADC_FORMAT = 0x20,
	REGISTER_ADC_CLOCK = 0x21,
	REGISTER_TOUCH_CONTROL = 0x40,
	REGISTER_TOUCH_TIMING = 0x41,
	REGISTER_FIFO_THRESHOLD = 0x4A,
	REGISTER_FIFO_STATUS = 0x4B,
	REGISTER_FIFO_COUNT = 0x4C,
	REGISTER_Z_FRACTION = 0x56,
	REGISTER_FIFO_DATA = 0x57,
	REGISTER_SENSOR_CURRENT = 0x58,
};

enum {
	ADDRESS_READ = 0x80,
	SOFT_RESET = 0x02,
	CONTROL_ENABLE_XYZ = 0x01,
	CONTROL_TOUCHED = 0x80,
	FIFO_RESET = 0x01,
	IRQ_ALL = 0xFF,
};

/* The converter is set as the PiTFT overlays set it. */
static const uint8_t start_sequence[][2] = {
	{ REGISTER_CLOCKS_OFF, 0x00 },   { REGISTER_ADC_FORMAT, 0x48 }, /* 12 bits, in 80 clocks */
	{ REGISTER_ADC_CLOCK, 0x02 },                                   /* 6.5 MHz */
	{ REGISTER_TOUCH_TIMING, 0xE2 }, /* the mean of 8 conversions */
	{ REGISTER_Z_FRACTION, 0x07 },   { REGISTER_SENSOR_CURRENT, 0x00 }, /* 20 mA at most */
	{ REGISTER_FIFO_THRESHOLD, 1 },  { REGISTER_TOUCH_CONTROL, CONTROL_ENABLE_XYZ },
	{ REGISTER_IRQ_ENABLE, 0x01 },  /* a touch or a lift */
	{ REGISTER_IRQ_CONTROL, 0x01 }, /* low until the status is cleared */
};

struct stmpe610 {
	struct touch_chip base;
	int status; /* the first failure since check_transfers() */
	bool was_touched;
	int empty_readings;
};

static void transfer(struct stmpe610 *stmpe, const uint8_t *out, uint8_t *in, size_t size)
{
	if (stmpe->status == 0)
		stmpe->status = spi_message(
			stmpe->base.spi, &(struct spi_part){ .out = out, .in = in, .size = size },
			1, CLOCK_HZ);
}

static void write_register(struct stmpe610 *stmpe, uint8_t address, uint8_t value)
{
	transfer(stmpe, (uint8_t[]){ address, value }, NULL, 2);
}

static uint8_t read_register(struct stmpe610 *stmpe, uint8_t address)
{
	uint8_t answer[3] = { 0 };

	transfer(stmpe, (uint8_t[]){ address | ADDRESS_READ, 0, 0 }, answer, sizeof(answer));
	return answer[2];
}

static void set_bits(struct stmpe610 *stmpe, uint8_t address, uint8_t bits)
{
	write_register(stmpe, address, read_register(stmpe, address) | bits);
}

static int check_transfers(struct stmpe610 *stmpe, struct error *error)
{
	int r = stmpe->status;

	stmpe->status = 0;
	if (r < 0)
		return error_set(error, r, "cannot reach the STMPE610 on %s: %s",
		                 stmpe->base.settings->device, strerror(-r));
	return 0;
}

static int identify(struct stmpe610 *stmpe, struct host *host, int mode, struct error *error)
{
	const char *path = stmpe->base.settings->device;
	int id;
	int r;

	spi_close(TAKE(stmpe->base.spi));
	r = spi_open(host,
	             (struct spi_target){ .path = path, .role = SPI_ROLE_TOUCH, .mode = mode },
	             NULL, &stmpe->base.spi, error);
	if (r < 0)
		return r;
	id = read_register(stmpe, REGISTER_ID_HIGH) << 8;
	id |= read_register(stmpe, REGISTER_ID_LOW);
	r = check_transfers(stmpe, error);
	if (r == 0 && id != CHIP_ID)
		return error_set(
			error, -ENXIO,
			"no STMPE610 answers on %s (its ID reads %04X, not %04X); check touch.type, touch.device and MISO",
			path, id, CHIP_ID);
	return r;
}

static int init(struct touch_chip *chip, struct host *host, struct error *error)
{
	struct stmpe610 *stmpe = (struct stmpe610 *)chip;
	int r = identify(stmpe, host, 0, error);

	/* The chip takes its SPI mode from its pins at power-up, and some come up in mode 1. */
	if (r == -ENXIO && identify(stmpe, host, 1, NULL) == 0)
		r = 0;
	if (r < 0)
		return r;
	write_register(stmpe, REGISTER_RESET, SOFT_RESET);
	host_wait_ns(host, RESET_NS);
	for (size_t i = 0; i < ARRAY_SIZE(start_sequence); i++)
		write_register(stmpe, start_sequence[i][0], start_sequence[i][1]);
	return check_transfers(stmpe, error);
}

/* 12 bits of X, 12 of Y, and 8 of the touch's resistance. */
static struct contact take_sample(struct stmpe610 *stmpe)
{
	uint8_t bytes[SAMPLE_SIZE];

	for (int i = 0; i < SAMPLE_SIZE; i++)
		bytes[i] = read_register(stmpe, REGISTER_FIFO_DATA);
	return (struct contact){
		.down = true,
		.x = bytes[0] << 4 | bytes[1] >> 4,
		.y = (bytes[1] & 0x0F) << 8 | bytes[2],
		.pressure = MAX(TOUCH_PRESSURE_MAX - bytes[3], 1),
	};
}

/* Returns the oldest sample if it is wanted, and empties the FIFO, which may otherwise stick. */
static struct contact drain_fifo(struct stmpe610 *stmpe, bool wanted)
{
	struct contact sample = { 0 };

	if (read_register(stmpe, REGISTER_FIFO_COUNT) == 0)
		return sample;
	if (wanted)
		sample = take_sample(stmpe);
	write_register(stmpe, REGISTER_FIFO_STATUS, FIFO_RESET);
	write_register(stmpe, REGISTER_FIFO_STATUS, 0);
	return sample;
}

static void follow_sample(struct stmpe610 *stmpe, bool touched, struct contact sample)
{
	struct touch_chip *chip = &stmpe->base;
	struct contact *held = &chip->contacts.points[0];

	stmpe->was_touched = touched;
	if (touched && !sample.down)
		stmpe->empty_readings = MIN(stmpe->empty_readings + 1, EMPTY_READINGS_MAX);
	else
		stmpe->empty_readings = 0;
	chip->active = touched && stmpe->empty_readings < EMPTY_READINGS_MAX;

	if (!chip->active) {
		*held = (struct contact){ 0 };
	} else if (sample.down && held->down) {
		if (!resistive_is_near(sample, *held))
			*held = sample;
	} else if (sample.down && sample.pressure >= chip->settings->threshold) {
		*held = sample;
	}
}

static int read_contacts(struct touch_chip *chip, struct error *error)
{
	struct stmpe610 *stmpe = (struct stmpe610 *)chip;
	struct contact sample = { 0 };
	uint8_t control;
	bool touched;
	bool running;
	int r;

	/* The status is cleared first, so that a touch which this reading misses interrupts. */
	write_register(stmpe, REGISTER_IRQ_STATUS, IRQ_ALL);
	control = read_register(stmpe, REGISTER_TOUCH_CONTROL);
	touched = control & CONTROL_TOUCHED;
	running = (control & ~CONTROL_TOUCHED) == CONTROL_ENABLE_XYZ;

	/* A touch's first samples are unsettled, or are left from a tap that was missed. */
	if (running)
		sample = drain_fifo(stmpe, touched && stmpe->was_touched);
	r = check_transfers(stmpe, error);
	if (r < 0)
		return r;
	if (!running)
		return error_set(
			error, -ENXIO,
			"the STMPE610 on %s has lost its settings or stopped answering; check its supply and MISO",
			chip->settings->device);
	follow_sample(stmpe, touched, sample);
	return 0;
}

/* The level comes before the direction, so that a backlight does not flash. */
static int set_gpio(struct touch_chip *chip, int number, bool level, struct error *error)
{
	struct stmpe610 *stmpe = (struct stmpe610 *)chip;
	uint8_t bit = 1 << number;

	set_bits(stmpe, REGISTER_GPIO_FUNCTION, bit);
	write_register(stmpe, level ? REGISTER_GPIO_SET : REGISTER_GPIO_CLEAR, bit);
	set_bits(stmpe, REGISTER_GPIO_OUTPUT, bit);
	return check_transfers(stmpe, error);
}

const struct touch_driver stmpe610_driver = {
	.size = sizeof(struct stmpe610),
	.points = 1,
	.raw_first = RESISTIVE_RAW_FIRST,
	.raw_last = RESISTIVE_RAW_LAST,
	.init = init,
	.read = read_contacts,
	.set_gpio = set_gpio,
};
