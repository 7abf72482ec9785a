#include <assert.h>

#include "diag.h"

static uint32_t reverse_byte(uint32_t byte)
{
	uint32_t reversed = 0;

	for (int bit = 0; bit < 8; bit++)
		reversed |= (byte >> bit & 1) << (7 - bit);
	return reversed;
}

uint32_t defect_apply(struct defect defect, uint32_t word)
{
	uint32_t ones = word & defect.lines;
	bool lines_differ = ones && ones != defect.lines;

	switch (defect.kind) {
	case DEFECT_STUCK_LOW:
		return word & ~defect.lines;
	case DEFECT_STUCK_HIGH:
		return word | defect.lines;
	case DEFECT_BRIDGED: /* between CMOS outputs, low usually wins */
		return lines_differ ? word & ~defect.lines : word;
	case DEFECT_SWAPPED:
		return lines_differ ? word ^ defect.lines : word;
	case DEFECT_REVERSED:
		return reverse_byte(word);
	default:
		return word;
	}
}

static void list_all(struct suspects *suspects, int width)
{
	struct defect *next = suspects->defects;

	assert(width <= BUS_MAX_WIDTH);
	for (int line = 0; line < width; line++) {
		*next++ = (struct defect){ .kind = DEFECT_STUCK_LOW, .lines = 1U << line };
		*next++ = (struct defect){ .kind = DEFECT_STUCK_HIGH, .lines = 1U << line };
		for (int other = 0; other < line; other++) {
			uint32_t pair = 1U << line | 1U << other;

			*next++ = (struct defect){ .kind = DEFECT_BRIDGED, .lines = pair };
			*next++ = (struct defect){ .kind = DEFECT_SWAPPED, .lines = pair };
		}
	}
	if (width == 8)
		*next++ = (struct defect){ .kind = DEFECT_REVERSED, .lines = gpio_mask(width) };
	suspects->count = (int)(next - suspects->defects);
}

void suspects_find(struct suspects *suspects, int width,
                   bool (*explains)(struct defect defect, const void *evidence),
                   const void *evidence)
{
	int kept = 0;

	list_all(suspects, width);
	for (int i = 0; i < suspects->count; i++)
		if (explains(suspects->defects[i], evidence))
			suspects->defects[kept++] = suspects->defects[i];
	suspects->count = kept;
}

uint32_t suspects_lines(const struct suspects *suspects)
{
	uint32_t shared = UINT32_MAX;
	uint32_t any = 0;

	for (int i = 0; i < suspects->count; i++) {
		shared &= suspects->defects[i].lines;
		any |= suspects->defects[i].lines;
	}
	return shared & any ?: any;
}
