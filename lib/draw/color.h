/* The channels of an RGB565 colour at 8 bits each, with their high bits repeated below. */
#pragma once

#include "lcd.h"

static inline uint8_t color_red(uint16_t color)
{
	return (color >> 8 & 0xF8) | color >> 13;
}

static inline uint8_t color_green(uint16_t color)
{
	return (color >> 3 & 0xFC) | (color >> 9 & 0x03);
}

static inline uint8_t color_blue(uint16_t color)
{
	return (color << 3 & 0xF8) | (color >> 2 & 0x07);
}

/* One channel of `over` on top of `under`, with an alpha from 0 to 255. */
static inline int color_mix(int under, int over, int alpha)
{
	return (under * (UINT8_MAX - alpha) + over * alpha + UINT8_MAX / 2) / UINT8_MAX;
}

static inline uint16_t color_blend(uint16_t under, uint16_t over, int alpha)
{
	return LCD_RGB(color_mix(color_red(under), color_red(over), alpha),
	               color_mix(color_green(under), color_green(over), alpha),
	               color_mix(color_blue(under), color_blue(over), alpha));
}
