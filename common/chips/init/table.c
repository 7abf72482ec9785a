#include "table.h"

#include <string.h>

#define HAS_PAUSE 0x80 /* in a count */
#define LONG_PAUSE 255 /* in a pause's byte */
#define LONG_PAUSE_MS 500

/* How a table of "command, count, parameters" tells of a pause when a count has HAS_PAUSE. */
enum pause {
	PAUSE_IN_NEXT_BYTE,
	PAUSE_OF_150_MS,
	PAUSE_IN_COUNT, /* its other bits give steps of 5 ms, and no parameters follow */
};

/* The first layout that accounts for every byte is taken, so the strictest come first. */
static const struct layout {
	bool starts_with_total; /* the number of commands */
	int end_marks;          /* how many bytes end the table, in place of a command and count */
	int end_mark;
	enum pause pause;
} layouts[] = {
	/* Adafruit's ST7735 and ST7789, and TFT_eSPI */
	{ .starts_with_total = true },
	/* Adafruit's ILI9341 and HX8357 */
	{ .end_marks = 1, .end_mark = 0x00, .pause = PAUSE_OF_150_MS },
	{ .end_marks = 1, .end_mark = 0x00, .pause = PAUSE_IN_COUNT },
	/* LovyanGFX */
	{ .end_marks = 2, .end_mark = 0xFF },
	/* CircuitPython's displayio, and MCUFRIEND_kbv */
	{ .end_marks = 0 },
};

struct reader {
	struct value table;
	size_t at;
	struct builder *builder;
	struct error *error;
	bool is_trial; /* nothing is sent */
};

/* ---- Taking items ---- */

static int take(struct reader *reader, int *value)
{
	if (reader->at == reader->table.count)
		return error_set(reader->error, -EINVAL,
		                 "the table ends inside a command; is one of its counts wrong?");
	return value_to_int(reader->table.items[reader->at++], reader->builder, value,
	                    reader->error);
}

static int take_command(struct reader *reader)
{
	int command = 0;
	int r = take(reader, &command);

	return r < 0 || reader->is_trial ? r
	                                 : builder_command(reader->builder, command, reader->error);
}

static int take_parameters(struct reader *reader, int count)
{
	int r = 0;

	for (int value; r == 0 && count > 0; count--) {
		r = take(reader, &value);
		if (r == 0 && !reader->is_trial)
			r = builder_value(reader->builder, value, reader->error);
	}
	return r;
}

static int pause_for(struct reader *reader, int ms)
{
	return reader->is_trial || ms == 0 ? 0 : builder_delay(reader->builder, ms, reader->error);
}

static int take_pause(struct reader *reader, bool has_long_pause)
{
	int ms = 0;
	int r = take(reader, &ms);

	return r < 0 ? r
	             : pause_for(reader, has_long_pause && ms == LONG_PAUSE ? LONG_PAUSE_MS : ms);
}

/* ---- Counted bytes ---- */

static bool is_at_end(const struct reader *reader, const struct layout *layout)
{
	const struct value *next = reader->table.items + reader->at;

	if (reader->at + layout->end_marks != reader->table.count)
		return false;
	for (int i = 0; i < layout->end_marks; i++)
		if (next[i].kind != VALUE_NUMBER || next[i].number != layout->end_mark)
			return false;
	return true;
}

static int take_counted_command(struct reader *reader, enum pause pause)
{
	const struct value *first = &reader->table.items[reader->at];
	int count = 0;
	int r;

	/* A pause may stand in a command's place, as TFTLCD_DELAY8 does. */
	if (first->token->kind == TOKEN_NAME && strstr(first->token->text, "LCD_DELAY")) {
		reader->at++;
		return take_pause(reader, false);
	}
	if (pause == PAUSE_IN_COUNT && first->number == UINT8_MAX)
		reader->at++; /* which is no command */
	else if ((r = take_command(reader)) < 0)
		return r;
	r = take(reader, &count);
	if (r == 0 && count & HAS_PAUSE && pause == PAUSE_IN_COUNT)
		return pause_for(reader, 5 * (count & INT8_MAX));
	if (r == 0)
		r = take_parameters(reader, count & ~HAS_PAUSE);
	if (r < 0 || !(count & HAS_PAUSE))
		return r;
	return pause == PAUSE_OF_150_MS ? pause_for(reader, 150) : take_pause(reader, true);
}

static bool starts_line(struct value table, size_t index)
{
	return index == 0 || table.items[index].token->line != table.items[index - 1].token->line;
}

/*
 * After a wrong count, a reading can fall back into step by chance. The lines show that: people
 * start each command on a line of its own, or else each line with a command.
 */
static int read_counted(struct reader *reader, const struct layout *layout)
{
	int shared_line = 0; /* the first that a command starts in the middle of */
	bool continues_lines = false;
	int commands = 0;
	int total = 0;
	int r = layout->starts_with_total ? take(reader, &total) : 0;

	for (; r == 0 && !is_at_end(reader, layout); commands++) {
		size_t start = reader->at;

		if (start == reader->table.count)
			return error_set(reader->error, -EINVAL, "the table lacks its end mark");
		if (!shared_line && !starts_line(reader->table, start))
			shared_line = reader->table.items[start].token->line;
		r = take_counted_command(reader, layout->pause);
		while (++start < reader->at)
			continues_lines |= starts_line(reader->table, start);
	}
	if (r == 0 && layout->starts_with_total && commands == total)
		return 0;
	if ((r == 0 || reader->at == reader->table.count) && shared_line && continues_lines) {
		reader->builder->line = shared_line;
		return error_set(
			reader->error, -EINVAL,
			"by the table's counts a command starts in the middle of this line; is a count here or just above wrong?");
	}
	if (r == 0 && layout->starts_with_total) {
		reader->builder->line = reader->table.items[0].token->line;
		return error_set(reader->error, -EINVAL,
		                 "the table says that it has %d commands, but it has %d", total,
		                 commands);
	}
	if (r == 0 && commands < 2)
		return error_set(
			reader->error, -EINVAL,
			"tftd cannot tell the layout of so short a table; write it as calls");
	return r;
}

/* A first line with only one number is a total, unless every number has its own line. */
static int send_counted(struct reader *reader)
{
	const struct layout *likeliest = &layouts[ARRAY_SIZE(layouts) - 1];
	struct value table = reader->table;

	if (table.count > 2 && starts_line(table, 1) && !starts_line(table, 2))
		return read_counted(reader, &layouts[0]);
	for (const struct layout *layout = layouts; layout < layouts + ARRAY_SIZE(layouts);
	     layout++) {
		struct reader trial = { .table = table,
			                .builder = reader->builder,
			                .is_trial = true };

		if (read_counted(&trial, layout) == 0)
			return read_counted(reader, layout);
	}
	return read_counted(reader, likeliest);
}

/* ---- Arduino_GFX's operations ---- */

static const struct operation {
	const char *name;
	bool has_command;
	int parameters; /* -1 if a count comes before them */
} operations[] = {
	{ .name = "BEGIN_WRITE" },
	{ .name = "END_WRITE" },
	{ .name = "WRITE_COMMAND_8", .has_command = true },
	{ .name = "WRITE_C8_D8", .has_command = true, .parameters = 1 },
	{ .name = "WRITE_C8_D16", .has_command = true, .parameters = 2 },
	{ .name = "WRITE_C8_BYTES", .has_command = true, .parameters = -1 },
	{ .name = "WRITE_DATA_8", .parameters = 1 },
	{ .name = "WRITE_DATA_16", .parameters = 2 },
	{ .name = "WRITE_BYTES", .parameters = -1 },
};

static const struct operation *find_operation(const struct token *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(operations); i++)
		if (token_is(name, operations[i].name))
			return &operations[i];
	return NULL;
}

static int take_operation(struct reader *reader)
{
	const struct token *name = reader->table.items[reader->at++].token;
	const struct operation *operation = find_operation(name);
	int count;
	int r;

	reader->builder->line = name->line;
	if (name->undecided_line)
		return source_refuse_undecided(reader->builder, name->undecided_line,
		                               reader->error);
	if (token_is(name, "DELAY"))
		return take_pause(reader, false);
	if (!operation)
		return error_set(
			reader->error, -EINVAL,
			"\"%s\" stands where an operation such as WRITE_C8_D8 should; is a count wrong?",
			name->text);
	count = operation->parameters;
	r = operation->has_command ? take_command(reader) : 0;
	if (r == 0 && count < 0)
		r = take(reader, &count);
	return r < 0 ? r : take_parameters(reader, count);
}

/* ---- Rows ---- */

/*
 * In Python a row is (command, parameters, pause in ms), of which the end may be left out. In C,
 * as ESP-IDF has them, it is {command, {parameters}, count, pause in ms}; or it has no pause, and
 * its count is FFh for the table's end or has HAS_PAUSE for 100 ms.
 */
static int send_row(struct reader *row, bool is_python)
{
	struct reader parameters = *row;
	size_t fields = row->table.count;
	int count = 0;
	int r = 0;

	row->builder->line = row->table.token->line;
	if (fields < (is_python ? 1 : 3) || fields > (is_python ? 3 : 4) ||
	    (fields > 1 && row->table.items[1].kind != VALUE_LIST))
		return error_set(row->error, -EINVAL, "tftd reads a table's row only as %s",
		                 is_python ? "(command, parameters) or (command, parameters, ms)"
		                           : "{command, {parameters}, count} with or without ms");
	parameters.table = fields > 1 ? row->table.items[1] : (struct value){ .count = 0 };
	if (is_python)
		count = (int)parameters.table.count;
	else
		r = value_to_int(row->table.items[2], row->builder, &count, row->error);
	if (r < 0 || (!is_python && count == UINT8_MAX))
		return r < 0 ? r : 1;

	r = take_command(row);
	if (r == 0)
		r = take_parameters(&parameters,
		                    !is_python && fields == 3 ? count & INT8_MAX : count);
	if (r < 0 || (!is_python && fields == 3))
		return r == 0 && count & HAS_PAUSE ? pause_for(row, 100) : r;
	row->at = is_python ? 2 : 3;
	return row->at < fields ? take_pause(row, false) : 0;
}

int table_send(struct source *source, struct value table, struct builder *builder,
               struct error *error)
{
	struct reader reader = { .table = table, .builder = builder, .error = error };
	int r = 0;

	builder->line = table.token->line;
	if (table.count == 0 || !source_spend(source, table.count))
		return error_set(error, -EINVAL, "the table is empty, or too long");
	if (table.items[0].kind == VALUE_LIST) {
		for (size_t i = 0; r == 0 && i < table.count; i++) {
			struct reader row = { .table = table.items[i],
				              .builder = builder,
				              .error = error };

			r = send_row(&row, source->is_python);
		}
		return MIN(r, 0);
	}
	if (!find_operation(table.items[0].token))
		return send_counted(&reader);
	while (r == 0 && reader.at < table.count)
		r = take_operation(&reader);
	return r;
}
