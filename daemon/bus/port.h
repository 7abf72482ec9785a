/* The pins of an 8080 bus, and the two ways to set them: by ioctl, or through the registers. */
#pragma once

#include "backend.h"
#include "io/registers.h"

enum control_line {
	CONTROL_DC,
	CONTROL_RD,
	CONTROL_CS,
	CONTROL_COUNT,
};

#define PORT_TABLE_BITS 9

/* How many stores that change nothing pad each phase of a WR strobe to the length it needs. */
struct idle_stores {
	uint32_t low;           /* after the store that lowers WR, if no data line has to rise */
	uint32_t low_after_set; /* after the store that raises data lines */
	uint32_t high;
	bool always_set; /* that store is always made, in place of an idle one */
};

struct port {
	struct bus *bus;
	const struct port_ops *ops; /* port_lines_ops or port_registers_ops */

	/* The lines are claimed from the kernel whichever way they are moved. */
	struct gpio_lines *control;
	uint32_t control_masks[CONTROL_COUNT]; /* 0 for a line that is not wired */
	struct gpio_lines *data; /* with WR as its last line, unless wr_apart is set */
	struct gpio_lines *wr_apart;
	uint32_t stale; /* data lines whose level libgpiod may have wrong */

	struct gpio_registers registers;
	uint32_t gpios_of_word[2][1 << PORT_TABLE_BITS]; /* by a word's low and high bits */
	uint32_t data_gpios; /* those that are high now, and DC if it is */
	struct idle_stores idle;
	struct bus_timing idle_for;
};

struct port_ops {
	/*
	 * Forgets the levels of DC and the data lines, which the other port_ops may have changed.
	 */
	void (*begin)(struct port *port);
	int (*set_control)(struct port *port, enum control_line line, bool level);
	int (*write)(struct port *port, bool dc, const uint32_t *words, size_t count);

	/* A quicker way to write data of a byte a word; may be NULL. */
	int (*write_bytes)(struct port *port, const uint8_t *bytes, size_t count);

	/* Returns when all changes so far have reached the pins. */
	int (*settle)(struct port *port);
	int (*sample)(struct port *port, uint32_t *word);
	uint32_t (*cycle_ps)(const struct port *port); /* modelled */
};

extern const struct port_ops port_lines_ops, port_registers_ops;

/* Claims the lines, with the data lines low and all others high. */
int port_init(struct port *port, struct bus *bus, struct error *error);
void port_finish(struct port *port);

/* These bracket a read, with CS high: WR may float for a moment in each. */
int port_prepare_read(struct port *port);
int port_end_read(struct port *port);

/* Lets go of the data lines, so that the panel can drive them. */
int port_release_data(struct port *port);

/* Raises the data lines, and DC if asked. CS and WR must be high. */
int port_park(struct port *port, bool raise_dc);

int port_map_registers(struct port *port, struct error *error);
