#include "lighting.h"

#include "clock.h"
#include "say.h"

/* A change of mode turns the display off for a moment, which is not worth putting it to sleep. */
#define SLEEP_DELAY_NS (200 * NS_PER_MS)

static void apply(struct lcd *lcd, int (*set)(struct lcd *, int), int value, int *applied)
{
	if (value != LIGHT_UNSET && value != *applied && set(lcd, value) < 0)
		say("%s", lcd_last_error());
	*applied = value;
}

int lighting_timeout_ms(const struct lighting *lighting)
{
	int64_t left_ns;

	if (!lighting->sleep_at_ns)
		return -1;
	left_ns = lighting->sleep_at_ns - monotonic_now_ns();
	return left_ns > 0 ? (int)DIV_ROUND_UP(left_ns, NS_PER_MS) : 0;
}

void lighting_apply(struct lighting *lighting, struct lcd *lcd, struct light wanted)
{
	apply(lcd, lcd_set_backlight, wanted.brightness, &lighting->applied.brightness);
	if (wanted.power == 0 && lighting->applied.power != 0) {
		if (!lighting->sleep_at_ns)
			lighting->sleep_at_ns = monotonic_now_ns() + SLEEP_DELAY_NS;
		if (lighting_timeout_ms(lighting) > 0)
			return;
	}
	apply(lcd, lcd_set_power, wanted.power, &lighting->applied.power);
	lighting->asleep = wanted.power == 0;
	lighting->sleep_at_ns = 0;
}

void lighting_finish(struct lighting *lighting, struct lcd *lcd)
{
	if (lighting->asleep)
		apply(lcd, lcd_set_power, 1, &lighting->applied.power);
}
