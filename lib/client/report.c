#include "report.h"

#include <string.h>

#include "call.h"
#include "last_error.h"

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

int report_fetch(struct lcd *lcd, enum request_type type, const void *body, size_t body_size,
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
