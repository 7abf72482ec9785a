#include "pacer.h"

#include "clock.h"
#include "gud.h"
#include "macros.h"

#define PERIOD_NS DIV_ROUND_UP(NS_PER_SECOND, GUD_REFRESH_HZ)
#define PAUSE_NS (3 * PERIOD_NS)
#define TEXT_HEIGHT_MAX 32 /* in pixels, of the console's usual fonts */

static bool overlap(struct lcd_rect first, struct lcd_rect second)
{
	return first.x < second.x + second.width && second.x < first.x + first.width &&
	       first.y < second.y + second.height && second.y < first.y + first.height;
}

bool pacer_add(struct pacer *pacer, struct lcd_rect area)
{
	bool starts_frame = pacer->count == 0 || pacer->count == PACER_AREAS_MAX;

	for (size_t i = 0; i < pacer->count && !starts_frame; i++)
		starts_frame = overlap(pacer->areas[i], area);
	if (starts_frame)
		pacer->count = 0;
	pacer->areas[pacer->count++] = area;
	return starts_frame;
}

int64_t pacer_schedule(struct pacer *pacer, int64_t now_ns)
{
	pacer->frame_ns = MAX(pacer->frame_ns + PERIOD_NS, now_ns);
	return pacer->frame_ns;
}

bool pacer_should_gather(struct pacer *pacer, struct lcd_rect area, int64_t now_ns)
{
	bool after_pause = now_ns - pacer->transfer_ns > PAUSE_NS;

	pacer->transfer_ns = now_ns;
	return after_pause && area.height <= TEXT_HEIGHT_MAX;
}
