#include "init_file.h"

#include <string.h>

#include "builder.h"
#include "file.h"
#include "textfile.h"

/* Line ends stay, so that lines keep their numbers. */
static void blank_comments(char *text)
{
	while (*text) {
		const char *end = text;

		if (*text == '#' || strncmp(text, "//", 2) == 0)
			end = strchrnul(text, '\n');
		else if (strncmp(text, "/*", 2) == 0 && strstr(text + 2, "*/"))
			end = strstr(text + 2, "*/") + 2;
		else if (strncmp(text, "/*", 2) == 0)
			return;
		else
			text++;
		for (; text < end; text++)
			if (*text != '\n')
				*text = ' ';
	}
}

static bool starts_as_mipi_dbi(const char *text)
{
	const char *word = text + strspn(text, " \t\f\v\n");
	size_t length = strncasecmp(word, "delay", strlen("delay")) == 0 ? strlen("delay") : 0;

	if (strncasecmp(word, "command", strlen("command")) == 0)
		length = strlen("command");
	return length && strchr(" \t\n,", word[length]) &&
	       word[length + strspn(word + length, " \t")] != '(';
}

static int parse_text(struct builder *builder, const char *text, struct error *error)
{
	AUTO_FREE char *plain = strdup(text);
	int r;

	if (!plain)
		return error_no_memory(error);
	blank_comments(plain);
	if (!starts_as_mipi_dbi(plain)) {
		r = fbtft_parse_text(builder, text, error);
		if (r != -ENOMSG)
			return r;
		if (strpbrk(plain, "({[=,"))
			return code_parse_text(builder, text, error);
	}
	builder->line = 0;
	return mipi_dbi_parse_text(builder, plain, error);
}

static int parse_any_form(struct builder *builder, struct init_file file, struct error *error)
{
	AUTO_FREE char *text = NULL;
	int r;

	if (mipi_dbi_is_binary(file.data, file.size))
		return mipi_dbi_parse_binary(builder, file.data, file.size, error);
	if (fbtft_is_binary(file.data, file.size))
		return fbtft_parse_binary(builder, file.data, file.size, error);

	r = textfile_decode(file.data, file.size, &text, error);
	if (r < 0)
		return error_wrap(error, r, "offset 0: no \"MIPI DBI\" header, and it ");
	textfile_simplify(text);
	return parse_text(builder, text, error);
}

int init_file_parse(struct init_file file, struct sequence *sequence, struct error *warning,
                    struct error *error)
{
	AUTO_FREE char *records = NULL;
	size_t size;
	struct builder builder = { .records = open_memstream(&records, &size),
		                   .notes = file.notes,
		                   .controller = file.controller };
	int r;

	if (!builder.records)
		return error_no_memory(error);
	r = parse_any_form(&builder, file, error);
	if (r == 0)
		r = builder_end_command(&builder, error);
	if (fclose(builder.records) != 0)
		return error_no_memory(error);
	if (r < 0 && builder.line)
		return error_wrap(error, r, "%s:%d: ", file.name, builder.line);
	if (r < 0)
		return error_wrap(error, r, "%s: ", file.name);
	if (size == 0)
		return error_set(error, -EINVAL, "%s holds no commands", file.name);

	if (builder.warning_line)
		error_format(warning, "%s:%d: %s", file.name, builder.warning_line,
		             builder.warning.message);
	*sequence = (struct sequence){ (const uint8_t *)TAKE(records), size };
	return 0;
}

static int load(struct init_file file, struct sequence *sequence, struct error *warning,
                struct error *error)
{
	AUTO_FREE char *data = NULL;
	int r = file_read(file.name, INIT_FILE_MAX, &data, &file.size, error);

	file.data = data;
	return r < 0 ? r : init_file_parse(file, sequence, warning, error);
}

int init_file_load(const char *path, const struct controller *controller, struct sequence *sequence,
                   struct error *warning, struct error *error)
{
	return load((struct init_file){ .name = path, .controller = controller }, sequence, warning,
	            error);
}

int init_file_print(const char *path, const struct controller *controller, FILE *out,
                    struct error *error)
{
	struct init_file file = { .name = path, .controller = controller, .notes = out };
	struct sequence sequence;
	struct step step;
	int r = load(file, &sequence, NULL, error);

	if (r < 0)
		return r;
	for (struct sequence rest = sequence; sequence_next(&rest, &step); fputc('\n', out)) {
		if (step_is_delay(step)) {
			fprintf(out, "delay %d", step.parameters[0]);
			continue;
		}
		fprintf(out, "command 0x%02X", step.command);
		for (int i = 0; i < step.count; i++)
			fprintf(out, " 0x%02X", step.parameters[i]);
	}
	sequence_finish(&sequence);
	return 0;
}
