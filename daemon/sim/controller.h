/* A display controller, from the words that its bus delivers to the pixels in its memory. */
#pragma once

#include "chips.h"
#include "monitor.h"
#include "scan.h"

enum sim_opcode {
	SIM_NOP = 0x00,
	SIM_SOFT_RESET = 0x01,
	SIM_GET_DISPLAY_ID = 0x04,
	SIM_GET_DISPLAY_STATUS = 0x09,
	SIM_GET_POWER_MODE = 0x0A,
	SIM_GET_ADDRESS_MODE = 0x0B,
	SIM_GET_PIXEL_FORMAT = 0x0C,
	SIM_ENTER_SLEEP_MODE = 0x10,
	SIM_EXIT_SLEEP_MODE = 0x11,
	SIM_ENTER_PARTIAL_MODE = 0x12,
	SIM_ENTER_NORMAL_MODE = 0x13,
	SIM_EXIT_INVERT_MODE = 0x20,
	SIM_ENTER_INVERT_MODE = 0x21,
	SIM_SET_DISPLAY_OFF = 0x28,
	SIM_SET_DISPLAY_ON = 0x29,
	SIM_SET_COLUMN_ADDRESS = 0x2A,
	SIM_SET_PAGE_ADDRESS = 0x2B,
	SIM_WRITE_MEMORY_START = 0x2C,
	SIM_READ_MEMORY_START = 0x2E,
	SIM_SET_SCROLL_AREA = 0x33,
	SIM_SET_TEAR_OFF = 0x34,
	SIM_SET_TEAR_ON = 0x35,
	SIM_SET_ADDRESS_MODE = 0x36,
	SIM_SET_SCROLL_START = 0x37,
	SIM_EXIT_IDLE_MODE = 0x38,
	SIM_ENTER_IDLE_MODE = 0x39,
	SIM_SET_PIXEL_FORMAT = 0x3A,
	SIM_WRITE_MEMORY_CONTINUE = 0x3C,
	SIM_READ_MEMORY_CONTINUE = 0x3E,
	SIM_GET_SCANLINE = 0x45,
	SIM_FIRST_VENDOR_COMMAND = 0xB0,
	SIM_RENESAS_UNLOCK = 0xB0,
	SIM_ILITEK_FRAME_RATE = 0xB1,
	SIM_SITRONIX_PORCHES = 0xB2,
	SIM_ILITEK_PORCHES = 0xB5,
	SIM_DISPLAY_FUNCTION = 0xB6,
	SIM_GATE_DIRECTION = 0xB8,
	SIM_HIMAX_UNLOCK = 0xB9,
	SIM_PANEL_DRIVING = 0xC0,
	SIM_SITRONIX_FRAME_RATE = 0xC6,
	SIM_HIMAX_GET_ID = 0xD0,
	SIM_PROGRAM_MEMORY = 0xD0,
	SIM_GET_ID4 = 0xD3,
	SIM_GET_ID1 = 0xDA,
	SIM_GET_ID2 = 0xDB,
	SIM_GET_ID3 = 0xDC,
	SIM_SITRONIX_UNLOCK = 0xF0,
	SIM_INTERFACE_CONTROL = 0xF6,
};

/* The index register that leads to the memory, on every chip that has them. */
#define SIM_MEMORY_PORT 0x22

enum sim_address_mode {
	SIM_MIRROR_Y = 0x80,
	SIM_MIRROR_X = 0x40,
	SIM_EXCHANGE = 0x20,
	SIM_BOTTOM_TO_TOP = 0x10,
	SIM_BGR = 0x08,
	SIM_FLIP_X = 0x02,
	SIM_FLIP_Y = 0x01,
};

enum sim_pixel_format {
	SIM_FORMAT_565 = 5,
	SIM_FORMAT_666 = 6,
	SIM_FORMAT_MASK = 7,
};

/* What the words after the last command are. */
enum sim_phase {
	SIM_PARAMETERS,
	SIM_WRITING_MEMORY,
	SIM_READING_MEMORY,
	SIM_READING_REGISTER,
};

/* How the controller is strapped. SPI counts as 8 bits wide. */
struct sim_port {
	bool serial;
	int width;
	int byte_shift; /* of commands and parameters, above the lowest line */
};

/* The part of the memory that shows, in the addresses of the usual rotation 0. */
struct sim_glass {
	int x, y, width, height;
	bool bgr, inverted;
};

struct sim_range {
	int start, end;
};

/* All that a reset restores. */
struct sim_modes {
	bool awake, display_on, inverted, idle, partial, tearing, unlocked;
	bool excess_discarded, has_slept;
	bool flip_x, flip_y;                /* of the display, by SS and GS */
	bool reversed;                      /* a vendor register has exchanged 20h and 21h */
	uint8_t written_mode, address_mode; /* 36h as it was written, and as it acts */
	uint8_t pixel_format, tearing_mode, read_index;
	bool columns_set, pages_set; /* since the last transfer */
	struct sim_range columns, pages;
	struct sim_scroll scroll;
	int clock_divider, line_clocks, front_porch, back_porch;
};

/* Index registers, or the parameters of vendor commands that have an effect. */
struct sim_registers {
	uint16_t values[256];
	bool written[256];
	bool window_checked, read_since_write;

	/* A 16-bit word that arrives as two bytes. */
	bool has_high_byte, high_is_data;
	uint8_t high_byte;
	int zeros;
};

/* Bits on their way between words of one size and words of another, oldest highest. */
struct sim_bits {
	uint64_t value;
	int count;
};

static inline void sim_bits_put(struct sim_bits *bits, uint32_t value, int count)
{
	bits->value = bits->value << count | (value & ((1U << count) - 1));
	bits->count += count;
}

static inline uint32_t sim_bits_take(struct sim_bits *bits, int count)
{
	bits->count -= count;
	return (uint32_t)(bits->value >> bits->count) & ((1U << count) - 1);
}

struct sim_controller {
	struct sim_monitor *monitor;
	struct sim_chip chip;
	struct sim_port port;
	struct sim_glass glass;
	struct sim_modes modes;
	struct sim_registers registers;
	uint64_t reset_ps, sleep_change_ps, reset_fell_ps;
	bool held_in_reset;
	bool has_weak_supply;
	int commands_to_brown_out; /* counts down at each word with DC low; 0 if none is to come */

	enum sim_phase phase;
	uint8_t opcode, parameters[6]; /* the opcode is also the selected index register */
	int parameter_count;
	struct sim_bits bits; /* of a pixel or a register's reply */
	int dummy_clocks;     /* before the reply, on 4-wire SPI */
	int dummy_cycles;     /* the same on 8080 */

	uint8_t *memory;
	uint32_t garbage_seed;
	int column, page;
	enum sim_phase resumable; /* what 3Ch or 3Eh may continue */
	bool window_full, transfer_565;

	struct sim_scan scan;
	struct sim_judge judge;
};

/* A set of commands or registers. */
struct sim_family {
	void (*reset)(struct sim_controller *controller);
	void (*write)(struct sim_controller *controller, bool is_data, uint32_t word);

	/* Only for a family in which the host, and not the command, chooses to read. */
	void (*begin_read)(struct sim_controller *controller);
	uint32_t (*read)(struct sim_controller *controller);
};

extern const struct sim_family sim_dcs, sim_indexed, sim_himax;

#define SIM_OBJECT(controller, ...)                                                                \
	sim_violation((controller)->monitor, SIM_RULE_COMMAND, __VA_ARGS__)

static inline void sim_require_wait(struct sim_controller *controller, uint64_t then_ps,
                                    int least_ms, const char *what)
{
	sim_require_time(controller->monitor, SIM_RULE_COMMAND, then_ps, least_ms * PS_PER_MS,
	                 what);
}

static inline bool sim_is_reading(const struct sim_controller *controller)
{
	return controller->phase == SIM_READING_MEMORY || controller->phase == SIM_READING_REGISTER;
}

/* controller.c, for the buses. The caller of init has set monitor, chip, port and glass. */
int sim_controller_init(struct sim_controller *controller);
void sim_controller_finish(struct sim_controller *controller);
void sim_controller_reset_pin(struct sim_controller *controller, bool level);
void sim_controller_lose_power(struct sim_controller *controller);
void sim_controller_write(struct sim_controller *controller, bool is_data, uint32_t word);
void sim_controller_begin_read(struct sim_controller *controller);

/* controller.c, for the families. Lists of registers are hex ranges, such as "00-04 07". */
void sim_controller_reset(struct sim_controller *controller);
void sim_controller_show(struct sim_controller *controller, bool awake, bool display_on);
bool sim_is_listed(const char *ranges, unsigned long index);

/* Counts a write to the selected register, and objects if the chip must not get it. */
bool sim_controller_may_write(struct sim_controller *controller, const char *registers,
                              const char *otp_registers);

/* vendor.c. Updating works out how the vendor's registers and 36h act together. */
void sim_vendor_reset(struct sim_controller *controller);
void sim_vendor_take_parameter(struct sim_controller *controller, uint8_t value);
void sim_vendor_update_modes(struct sim_controller *controller);

/* replies.c. Starting does nothing if the command is not one that reads a register. */
void sim_reply_start(struct sim_controller *controller);
uint32_t sim_reply_next(struct sim_controller *controller);

/* memory.c. Pixels are 18 bits, red highest; cells never written hold garbage. */
#define SIM_CELL_SIZE 3
void sim_memory_store(struct sim_controller *controller, int cell, uint32_t pixel);
uint32_t sim_memory_load(struct sim_controller *controller, int cell); /* for the bus; -1 is none */
uint32_t sim_memory_pixel(const struct sim_controller *controller, int x, int y);
bool sim_memory_is_written(const struct sim_controller *controller, int x, int y);
void sim_memory_refuse_excess(struct sim_controller *controller);

/* memory.c: transfers through a window that follows the address mode. */
void sim_memory_start(struct sim_controller *controller, enum sim_phase phase, bool resume);
void sim_memory_write(struct sim_controller *controller, uint32_t word);
uint32_t sim_memory_read(struct sim_controller *controller);

static inline uint16_t sim_swap_red_blue(uint16_t color)
{
	return color << 11 | (color & 0x07E0) | color >> 11;
}

/* Red and blue gain a copy of their top bit. */
static inline uint32_t sim_widen_pixel(uint32_t pixel)
{
	uint32_t red = pixel >> 11, green = pixel >> 5 & 0x3F, blue = pixel & 0x1F;

	return (red << 1 | red >> 4) << 12 | green << 6 | blue << 1 | blue >> 4;
}

static inline uint16_t sim_narrow_pixel(uint32_t pixel)
{
	return (pixel >> 13) << 11 | (pixel >> 6 & 0x3F) << 5 | (pixel & 0x3F) >> 1;
}

/* glass.c */
void sim_set_scroll_area(struct sim_controller *controller, int top, int height, int bottom);
void sim_set_scroll_start(struct sim_controller *controller, int start);

/* The row of memory that a line shows, counted in the order of the scan. */
int sim_row_of_line(const struct sim_controller *controller, const struct sim_scroll *scroll,
                    int line);
void sim_glass_render(const struct sim_controller *controller, uint16_t *pixels);
bool sim_glass_shows_garbage(const struct sim_controller *controller);
