/* The Raspberry Pi that $TFTD_MOCK describes, with the simulated module on its header. */
#pragma once

#include <linux/gpio.h>
#include <sys/types.h>

#include "sim/sim.h"

#define CHIPS_MAX 128
#define LINES_MAX 64
#define REFUSALS_MAX 8
#define NODE_PATH_MAX 64
#define SPI0_MISO 9
#define NS_PER_SECOND UINT64_C(1000000000)

struct line {
	struct chip *chip;
	unsigned int offset;
	bool used;  /* as a GPIO */
	bool muxed; /* to SPI, I2C or the like */
	int alternate;
	char consumer[GPIO_MAX_NAME_SIZE];
	uint64_t flags; /* of uAPI v2 */
	bool driven, level;
	struct request *request;
};

struct chip {
	int number;
	const char *label;
	bool is_header;
	unsigned int line_count;
	struct line lines[LINES_MAX];
};

/* The mode and clock belong to the device, and outlive a descriptor. */
struct spi_node {
	char path[NODE_PATH_MAX];
	enum sim_spi_device target;
	uint32_t mode, speed_hz;
};

struct refusal {
	char path[NODE_PATH_MAX];
	int code;
};

struct machine {
	struct sim *sim;
	struct chip *chips[CHIPS_MAX];
	struct chip *header;
	bool strict_gpiod;
	bool strict_pinmux; /* refuses a GPIO request for a muxed pin, as newer kernels do */

	struct spi_node spi[2]; /* by enum sim_spi_device */
	int bufsiz, alignment;
	bool needs_mode_3;
	bool skips_waits;
	int touch_mode;
	char i2c_path[NODE_PATH_MAX];

	struct refusal refusals[REFUSALS_MAX];
	int refusal_count;
	int group;
};

/* Builds it at the first call. A wrong setting ends the program with status 2. */
struct machine *machine_get(void);

/* Moves the simulated clock on at the start of a system call. */
void machine_pass_time(void);

/* At its end, waits for as long as the call has taken on that clock. */
void machine_spend_time(void);

/* From the simulated clock to CLOCK_MONOTONIC. */
uint64_t machine_real_ns(uint64_t simulated_ns);

/*
 * With skip_waits, a sleep until a time moves the program's monotonic clock on instead. The first
 * gives the sum of those moves. The second returns false if the program must really sleep.
 */
uint64_t machine_skipped_ns(void);
bool machine_skip_to(uint64_t end_ns);
