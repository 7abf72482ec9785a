/* The frame memory, its address counters, and how pixels are packed into bus words. */
#include "controller.h"

#define PIXEL_MASK 0x3FFFF
#define CELL_WRITTEN 0x40000

static uint32_t load_cell(const struct sim_controller *controller, int index)
{
	const uint8_t *cell = controller->memory + index * SIM_CELL_SIZE;

	return cell[0] | cell[1] << 8 | cell[2] << 16;
}

static uint32_t load_pixel(const struct sim_controller *controller, int index)
{
	uint32_t cell = load_cell(controller, index);

	return (cell & CELL_WRITTEN ? cell : sim_scramble(controller->garbage_seed + index)) &
	       PIXEL_MASK;
}

uint32_t sim_memory_pixel(const struct sim_controller *controller, int x, int y)
{
	return load_pixel(controller, y * controller->chip.width + x);
}

bool sim_memory_is_written(const struct sim_controller *controller, int x, int y)
{
	return load_cell(controller, y * controller->chip.width + x) & CELL_WRITTEN;
}

static bool is_set_to_565(const struct sim_controller *controller)
{
	return (controller->modes.pixel_format & SIM_FORMAT_MASK) == SIM_FORMAT_565;
}

void sim_memory_store(struct sim_controller *controller, int cell, uint32_t pixel)
{
	uint8_t *bytes = controller->memory + cell * SIM_CELL_SIZE;

	if (controller->judge.on)
		sim_judge_store(controller, cell, load_pixel(controller, cell), pixel);
	bytes[0] = pixel;
	bytes[1] = pixel >> 8;
	bytes[2] = (pixel | CELL_WRITTEN) >> 16;
	controller->monitor->counters.pixels_written++;
}

uint32_t sim_memory_load(struct sim_controller *controller, int cell)
{
	unsigned reading = controller->chip.reading;

	if (cell < 0 || (reading & SIM_READ_ZEROS))
		return 0;
	controller->monitor->counters.pixels_read++;
	if ((reading & SIM_READ_GARBAGE) ||
	    ((reading & SIM_READ_NEEDS_666) && is_set_to_565(controller)))
		return sim_scramble(~cell) & PIXEL_MASK;
	return load_pixel(controller, cell);
}

/* Steps the counters, and returns the cell they were at, or -1 if that is outside the memory. */
static int next_cell(struct sim_controller *controller)
{
	const struct sim_modes *modes = &controller->modes;
	int width = controller->chip.width, height = controller->chip.height;
	int x = modes->address_mode & SIM_EXCHANGE ? controller->page : controller->column;
	int y = modes->address_mode & SIM_EXCHANGE ? controller->column : controller->page;

	if (controller->column++ >= modes->columns.end) {
		controller->column = modes->columns.start;
		if (controller->page++ >= modes->pages.end) {
			controller->page = modes->pages.start;
			controller->window_full = true;
		}
	}
	if (x >= width || y >= height)
		return -1;
	if (modes->address_mode & SIM_MIRROR_X)
		x = width - 1 - x;
	if (modes->address_mode & SIM_MIRROR_Y)
		y = height - 1 - y;
	return y * width + x;
}

static void check_range(struct sim_controller *controller, const char *name,
                        struct sim_range *range, int count)
{
	if (range->start > range->end || range->end >= count)
		sim_violation(controller->monitor, SIM_RULE_COMMAND,
		              "the window's %s %d..%d are not a range within 0..%d", name,
		              range->start, range->end, count - 1);
	if (controller->chip.quirks & SIM_CLAMPS_WINDOWS)
		*range = (struct sim_range){ .start = MIN(range->start, count - 1),
			                     .end = MIN(range->end, count - 1) };
}

static void restart(struct sim_controller *controller)
{
	struct sim_modes *modes = &controller->modes;
	const struct sim_chip *chip = &controller->chip;
	bool exchanged = modes->address_mode & SIM_EXCHANGE;

	check_range(controller, "columns", &modes->columns, exchanged ? chip->height : chip->width);
	check_range(controller, "pages", &modes->pages, exchanged ? chip->width : chip->height);
	controller->column = modes->columns.start;
	controller->page = modes->pages.start;
	controller->window_full = false;
	controller->resumable = controller->phase;
}

static bool can_transfer_565(const struct sim_controller *controller)
{
	bool serial = controller->port.serial;

	if (controller->phase == SIM_WRITING_MEMORY)
		return !serial || !(controller->chip.quirks & SIM_NO_SERIAL_565);
	return controller->chip.reading & (serial ? SIM_SERIAL_READ_565 : SIM_PARALLEL_READ_565);
}

void sim_memory_start(struct sim_controller *controller, enum sim_phase phase, bool resume)
{
	controller->phase = phase;
	controller->transfer_565 = is_set_to_565(controller) && can_transfer_565(controller);
	controller->dummy_clocks = controller->chip.serial_dummy_clocks;
	controller->dummy_cycles = 1;
	if (!resume)
		restart(controller);
	else if (controller->resumable != phase)
		sim_violation(controller->monitor, SIM_RULE_COMMAND,
		              "%02Xh has no transfer in this window to continue",
		              controller->opcode);
}

static int bits_per_pixel(const struct sim_controller *controller)
{
	return controller->transfer_565 ? 16 : 18;
}

/* In RGB666, 8- and 16-bit buses carry six bits at the top of each byte. */
static int bits_per_word(const struct sim_controller *controller)
{
	int width = controller->port.width;

	if (controller->transfer_565)
		return width < 16 ? 8 : 16;
	return width % 8 ? width : width / 8 * 6;
}

static bool is_padded(const struct sim_controller *controller)
{
	return !controller->transfer_565 && controller->port.width % 8 == 0;
}

void sim_memory_refuse_excess(struct sim_controller *controller)
{
	SIM_OBJECT(controller,
	           "a pixel was written past the window's end, which this chip leaves undefined");
}

static bool takes_excess(struct sim_controller *controller)
{
	if (controller->chip.quirks & SIM_EXCESS_WRAPS)
		return !controller->modes.excess_discarded;
	sim_memory_refuse_excess(controller);
	return false;
}

void sim_memory_write(struct sim_controller *controller, uint32_t word)
{
	if (is_padded(controller))
		word = (word >> 10) << 6 | (word >> 2 & 0x3F);
	sim_bits_put(&controller->bits, word, bits_per_word(controller));
	if (controller->bits.count < bits_per_pixel(controller))
		return;

	uint32_t pixel = sim_bits_take(&controller->bits, bits_per_pixel(controller));

	if (controller->window_full && !takes_excess(controller))
		return;

	int index = next_cell(controller);

	if (index >= 0)
		sim_memory_store(controller, index,
		                 controller->transfer_565 ? sim_widen_pixel(pixel) : pixel);
}

static uint32_t read_pixel(struct sim_controller *controller)
{
	unsigned reading = controller->chip.reading;
	int column = controller->column, page = controller->page;
	uint32_t pixel = sim_memory_load(controller, next_cell(controller));

	if (reading & SIM_READ_IN_PLACE) {
		controller->column = column;
		controller->page = page;
	}
	if (reading & SIM_READ_SWAPPED)
		return (pixel & 0x3F) << 12 | (pixel & 0xFC0) | pixel >> 12;
	return pixel;
}

uint32_t sim_memory_read(struct sim_controller *controller)
{
	if (controller->bits.count < bits_per_word(controller)) {
		uint32_t pixel = read_pixel(controller);

		sim_bits_put(&controller->bits,
		             controller->transfer_565 ? sim_narrow_pixel(pixel) : pixel,
		             bits_per_pixel(controller));
	}

	uint32_t word = sim_bits_take(&controller->bits, bits_per_word(controller));

	return is_padded(controller) ? (word >> 6) << 10 | (word & 0x3F) << 2 : word;
}
