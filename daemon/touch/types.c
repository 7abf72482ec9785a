/* The driver of each touch chip. */
#include <assert.h>

#include "chip.h"

static const struct touch_driver *const drivers[] = {
	[TOUCH_XPT2046] = &xpt2046_driver,
	[TOUCH_FT6336] = &ft6336_driver,
	[TOUCH_STMPE610] = &stmpe610_driver,
	[TOUCH_TSC2007] = &tsc2007_driver,
};

const struct touch_driver *touch_driver_of(enum touch_type type)
{
	assert(type != TOUCH_NONE && type < ARRAY_SIZE(drivers));
	return drivers[type];
}
