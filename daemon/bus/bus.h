/*
 * Sends commands and pixel bytes over any of the buses.
 *
 * After a failure, further calls do nothing, and bus_flush() and bus_read() report it. So a run of
 * commands needs only one check, at its end.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "chips/bus_settings.h"
#include "chips/controller.h"
#include "cost.h"
#include "io/gpio.h"

#define BUS_MAX_DUMMY 40

struct bus_counters {
	uint64_t bytes; /* commands, parameters and pixels, as on an 8-bit bus */
	uint64_t words; /* WR strobes, or bytes clocked out over SPI */
	uint64_t bytes_read;
	uint64_t gpio_ioctls; /* those that set or get lines */
	uint64_t register_stores;
	uint64_t spi_messages;
	uint64_t dc_changes;
};

struct bus_read {
	uint8_t command;
	int dummy;   /* RD cycles or SPI clocks before the data; at most BUS_MAX_DUMMY */
	bool pixels; /* else parameter bytes */
	enum pixel_format format;
};

struct bus_status {
	char access[48]; /* what drives the pins or the clock */
	bool uses_registers;
	int write_cycle_ps; /* modelled, through registers; else 0 */
	int spi_hz;         /* 0 on 8080 */
	struct bus_speed speed;
};

/* How a command and its parameters lie on the bus. */
struct bus_framing {
	/*
	 * The command is 16 bits wide, and each pair of parameter bytes, high byte first, is one
	 * value. Answers come in the same way.
	 */
	bool words;

	/* On SPI, a byte at the start of each message says what DC would. */
	bool start_byte;

	/* The chip cannot answer, and would take the clocks of a read for writes. */
	bool write_only;
};

struct bus;

/* The bus starts at a speed that suits every controller. The arguments must outlive it. */
int bus_open(struct host *host, const struct bus_settings *settings, struct bus_counters *counters,
             struct bus **bus, struct error *error);
void bus_close(struct bus *bus);
DEFINE_CLEANUP(struct bus *, bus_close)

struct host *bus_get_host(const struct bus *bus);

/* The most bytes in one bus_read(); 0 if the wiring cannot read. */
size_t bus_max_read(const struct bus *bus);

void bus_set_timing(struct bus *bus, struct bus_timing timing);

/* Stretches the 8080 write cycle in force to this percentage, until the next bus_set_timing(). */
void bus_stretch_cycle(struct bus *bus, int percent);

/* Keeps the SPI clock at or below hz, until it is called with 0. */
void bus_limit_clock(struct bus *bus, int hz);

void bus_set_framing(struct bus *bus, struct bus_framing framing);
void bus_set_format(struct bus *bus, enum pixel_format format);
enum pixel_format bus_get_format(const struct bus *bus);

/* Sends what is buffered, and counts what follows in these counters. */
void bus_count_into(struct bus *bus, struct bus_counters *counters);

/* Moves an 8080 bus between libgpiod and the GPIO registers. A failure changes nothing. */
int bus_use_registers(struct bus *bus, bool use, struct error *error);

/* Pulses RESET. Returns false if it is not wired. */
bool bus_reset(struct bus *bus);

void bus_command(struct bus *bus, uint8_t command, const uint8_t *parameters, size_t count);

/* Room for *count pixels, to fill and pass to bus_pixels() next. On SPI that saves a copy. */
uint8_t *bus_pixel_room(struct bus *bus, size_t *count);

/* Whole pixels in the bus's format. Only a command's last call may hold an odd number of them. */
void bus_pixels(struct bus *bus, const uint8_t *bytes, size_t size);

int bus_read(struct bus *bus, struct bus_read read, uint8_t *bytes, size_t size);

/* Sends what is buffered and deselects the panel. It ends a run of pixels. */
int bus_flush(struct bus *bus);

/*
 * Flushes, and leaves all lines of an 8080 bus high. A shield's touch panel joins data lines to
 * control lines through some 300 ohms, and would draw 11 mA between unequal levels.
 */
int bus_park(struct bus *bus);

/* Flushes, and then waits. */
void bus_pause(struct bus *bus, uint64_t ns);

/* Under the present framing and format, and by what has been measured so far. */
struct bus_cost bus_get_cost(const struct bus *bus);
struct bus_status bus_get_status(const struct bus *bus);
