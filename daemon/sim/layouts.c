#include "chips.h"

#define ILI9325_FIELDS                                                                             \
	.entry_mode = { 0x03, 0x0038 }, .bgr = { 0x03, 0x1000 }, .flip_x = { 0x01, 0x0100 },       \
	.cursor_x = { 0x20, 0x00FF }, .cursor_y = { 0x21, 0x01FF }, .x_start = { 0x50, 0x00FF },   \
	.x_end = { 0x51, 0x00FF }, .y_start = { 0x52, 0x01FF }, .y_end = { 0x53, 0x01FF },         \
	.flip_y = { 0x60, 0x8000 }, .positive = { 0x61, 0x0001 }, .scroll_on = { 0x61, 0x0002 },   \
	.scroll_amount = { 0x6A, 0x01FF }, .reset_ms = 50

const struct sim_layout sim_ili9325_layout = {
	ILI9325_FIELDS,
	.display = { 0x07, 0x0133 },
	.power = { 0x10, 0x0070 },
	.sleep = { 0x10, 0x0003 },
	.sleep_locks = true,
	.wake_ms = 80,
	.registers = "00-05 07-0A 0C-0D 0F-13 20-22 29 2B 30-32 35-39 3C-3D 50-53 60-61 6A 80-85 "
		     "90 92-93 95 97-98 E3 E5 E7 EF",
	.otp_registers = "A1-A2 A5",
};

/* Other makers' chips share the registers for the picture, but not those for power. */
const struct sim_layout sim_ili9325_clone_layout = {
	ILI9325_FIELDS,
	.display = { 0x07, 0x0100 },
	.registers = "00-FF",
};

const struct sim_layout sim_lgdp4535_layout = {
	ILI9325_FIELDS,
	.display = { 0x07, 0x0133 },
	.power = { 0x10, 0x0070 },
	.registers = "00-04 07-15 20-22 30-39 50-53 60-61 6A 80-85 90 92-93 9A A0 A3",
};

const struct sim_layout sim_ssd1289_layout = {
	.entry_mode = { 0x11, 0x0038 },
	.bgr = { 0x01, 0x0800 },
	.flip_x = { 0x01, 0x4000 },
	.cursor_x = { 0x4E, 0x00FF },
	.cursor_y = { 0x4F, 0x01FF },
	.x_start = { 0x44, 0x00FF },
	.x_end = { 0x44, 0xFF00 },
	.y_start = { 0x45, 0x01FF },
	.y_end = { 0x46, 0x01FF },
	.flip_y = { 0x01, 0x0200 },
	.positive = { 0x01, 0x2000 },
	.scroll_on = { 0x07, 0x0200 },
	.scroll_amount = { 0x41, 0x01FF },
	.display = { 0x07, 0x0033 },
	.power = { 0x00, 0x0001 },
	.sleep = { 0x10, 0x0001 },
	.starts_asleep = true,
	.registers = "00-03 05-07 0B-11 15-17 1E 22-25 30-37 3A-3B 41-42 44-46 48-4B 4E-4F",
	.otp_registers = "28-29",
};

const struct sim_layout sim_ili9225_layout = {
	.entry_mode = { 0x03, 0x0038 },
	.bgr = { 0x03, 0x1000 },
	.flip_x = { 0x01, 0x0100 },
	.cursor_x = { 0x20, 0x00FF },
	.cursor_y = { 0x21, 0x01FF },
	.x_start = { 0x37, 0x00FF },
	.x_end = { 0x36, 0x00FF },
	.y_start = { 0x39, 0x01FF },
	.y_end = { 0x38, 0x01FF },
	.flip_y = { 0x01, 0x0200 },
	.positive = { 0x07, 0x0004 },
	.scroll_amount = { 0x33, 0x01FF },
	.scroll_first = { 0x32, 0x01FF },
	.scroll_last = { 0x31, 0x01FF },
	.display = { 0x07, 0x0013 },
	.power = { 0x10, 0x0F00 },
	.sleep = { 0x10, 0x0003 },
	.short_serial_index = true,
	.registers = "00-03 07-08 0B-0C 0F-15 20-22 30-39 50-59",
};

const struct sim_layout sim_unknown_layout = { .registers = "" };
