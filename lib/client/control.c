/* Calls that change the panel's settings or ask the daemon for a report. */
#include <string.h>

#include "call.h"
#include "last_error.h"

static int set_value(struct lcd *lcd, enum request_type type, int32_t value)
{
	return call_daemon(lcd, type, &value, sizeof(value));
}

int lcd_set_rotation(struct lcd *lcd, int degrees)
{
	int r = set_value(lcd, REQUEST_ROTATE, degrees);

	if (r == 0)
		mapping_acknowledge(&lcd->mapping);
	return r;
}

int lcd_set_power(struct lcd *lcd, int on)
{
	return set_value(lcd, REQUEST_POWER, on != 0);
}

int lcd_set_backlight(struct lcd *lcd, int percent)
{
	return set_value(lcd, REQUEST_BACKLIGHT, percent);
}

static enum lcd_field_type field_type(char type)
{
	switch (type) {
	case WIRE_FIELD_NUMBER:
		return LCD_FIELD_NUMBER;
	case WIRE_FIELD_BOOLEAN:
		return LCD_FIELD_BOOLEAN;
	default:
		return LCD_FIELD_TEXT;
	}
}

static int unpack_report(struct lcd *lcd, struct lcd_report *report)
{
	const size_t smallest_field = 3;
	size_t size = lcd->received.body_size;
	size_t count = 0;

	free(lcd->fields);
	free(lcd->field_text);
	lcd->fields = calloc(size / smallest_field + 1, sizeof(*lcd->fields));
	lcd->field_text = calloc(size + smallest_field, 1); /* the zeros end a field cut short */
	if (!lcd->fields || !lcd->field_text)
		return error_no_memory(last_error());
	memcpy(lcd->field_text, lcd->received.reply.body.text, size);

	for (const char *next = lcd->field_text; next < lcd->field_text + size; count++) {
		struct lcd_field *field = &lcd->fields[count];

		field->type = field_type(*next);
		field->name = next + 1;
		field->value = field->name + strlen(field->name) + 1;
		next = field->value + strlen(field->value) + 1;
	}
	*report = (struct lcd_report){ .fields = lcd->fields, .count = count };
	return 0;
}

/* Makes a request that is answered with a report. report may be NULL. */
static int report_fetch(struct lcd *lcd, enum request_type type, const void *body, size_t body_size,
                        struct lcd_report *report)
{
	int r = call_daemon(lcd, type, body, body_size);

	return r < 0 || !report ? r : unpack_report(lcd, report);
}

const char *lcd_report_get(const struct lcd_report *report, const char *name)
{
	for (size_t i = 0; i < report->count; i++)
		if (strcmp(report->fields[i].name, name) == 0)
			return report->fields[i].value;
	return NULL;
}

int lcd_get_info(struct lcd *lcd, struct lcd_report *report)
{
	return report_fetch(lcd, REQUEST_INFO, NULL, 0, report);
}

int lcd_get_stats(struct lcd *lcd, struct lcd_report *report)
{
	return report_fetch(lcd, REQUEST_STATS, NULL, 0, report);
}

int lcd_list_layers(struct lcd *lcd, struct lcd_report *report)
{
	return report_fetch(lcd, REQUEST_LIST_LAYERS, NULL, 0, report);
}

int lcd_read_id(struct lcd *lcd, struct lcd_report *report)
{
	return report_fetch(lcd, REQUEST_READ_ID, NULL, 0, report);
}

int lcd_diagnose(struct lcd *lcd, unsigned int flags, struct lcd_report *report)
{
	int32_t value = (int32_t)flags;

	return report_fetch(lcd, REQUEST_DIAGNOSE, &value, sizeof(value), report);
}

int lcd_calibrate_touch(struct lcd *lcd, const struct lcd_touch_sample *samples, size_t count,
                        struct lcd_report *report)
{
	struct wire_sample wire[PROTOCOL_MAX_SAMPLES];

	if (count > PROTOCOL_MAX_SAMPLES)
		return error_set(last_error(), -E2BIG, "a calibration takes at most %d samples",
		                 PROTOCOL_MAX_SAMPLES);
	for (size_t i = 0; i < count; i++)
		wire[i] = (struct wire_sample){ .x = samples[i].x,
			                        .y = samples[i].y,
			                        .raw_x = samples[i].raw_x,
			                        .raw_y = samples[i].raw_y };
	return report_fetch(lcd, REQUEST_CALIBRATE, wire, count * sizeof(wire[0]), report);
}

int lcd_map_touch(struct lcd *lcd, struct lcd_rect shown, struct lcd_rect source, int source_width,
                  int source_height)
{
	struct wire_mapping mapping = { .shown = rect_to_wire(shown),
		                        .source = rect_to_wire(source),
		                        .source_width = source_width,
		                        .source_height = source_height };

	return call_daemon(lcd, REQUEST_MAP_TOUCH, &mapping, sizeof(mapping));
}

int lcd_simulate_touch(struct lcd *lcd, int point, int down, int x, int y)
{
	struct wire_event event = { .type = down ? WIRE_EVENT_TOUCH_DOWN : WIRE_EVENT_TOUCH_UP,
		                    .x = x,
		                    .y = y,
		                    .point = point };

	return call_daemon(lcd, REQUEST_SIMULATE_TOUCH, &event, sizeof(event));
}

int lcd_simulate_button(struct lcd *lcd, const char *name, int down)
{
	struct wire_button_event event = { .type = down ? WIRE_EVENT_BUTTON_DOWN
		                                        : WIRE_EVENT_BUTTON_UP };

	/* A name that fills the field is too long to match any button. */
	memcpy(event.name, name, strnlen(name, sizeof(event.name)));
	return call_daemon(lcd, REQUEST_SIMULATE_BUTTON, &event, sizeof(event));
}
