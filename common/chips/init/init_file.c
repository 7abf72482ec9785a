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
	text += strspn(text, " \t\f\v\n");
	return strncasecmp(text, "command", strlen("command")) == 0 ||
	       strncasecmp(text, "delay", strlen("delay")) == 0;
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
	blank_comments(text);
	if (!starts_as_mipi_dbi(text) && fbtft_is_text(text))
		return fbtft_parse_text(builder, text, error);
	return mipi_dbi_parse_text(builder, text, error);
}

int init_file_parse(struct init_file file, struct sequence *sequence, struct error *warning,
                    struct error *error)
{
	AUTO_FREE char *records = NULL;
	size_t size;
	struct builder builder = { open_memstream(&records, &size), file.controller };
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

int init_file_load(const char *path, const struct controller *controller, struct sequence *sequence,
                   struct error *warning, struct error *error)
{
	AUTO_FREE char *data = NULL;
	size_t size;
	int r = file_read(path, INIT_FILE_MAX, &data, &size, error);

	if (r == 0)
		r = init_file_parse((struct init_file){ path, data, size, controller }, sequence,
		                    warning, error);
	return r;
}
