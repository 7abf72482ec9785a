#include "values.h"

#include <math.h>
#include <string.h>

#include "arguments.h"

#define BLANKS " \t\n"

int argument_color(const struct cli *cli, const char *name, const char *text, uint16_t *color)
{
	if (text && lcd_parse_color(text, color) < 0)
		return cli_usage(cli, "%s: %s", name, lcd_last_error());
	return EXIT_SUCCESS;
}

int argument_fit(const struct cli *cli, const char *name, const char *text, enum lcd_fit *fit)
{
	static const char *const names[] = {
		"contain", "cover", "stretch", "none", "unscaled", NULL,
	};
	int index = -1;
	int status = argument_choice(cli, name, text, names, &index);

	if (index >= 0)
		*fit = MIN(index, LCD_FIT_NONE);
	return status;
}

int argument_background(const struct cli *cli, const char *name, const char *text, uint16_t *color,
                        bool *solid)
{
	if (!text)
		return EXIT_SUCCESS;
	*solid = strcasecmp(text, "none") != 0 && strcasecmp(text, "transparent") != 0;
	return *solid ? argument_color(cli, name, text, color) : EXIT_SUCCESS;
}

int argument_real(const struct cli *cli, const char *name, const char *text, double *value)
{
	char *end;

	if (!text)
		return EXIT_SUCCESS;
	*value = strtod(text, &end);
	if (end == text || *end || !isfinite(*value))
		return cli_usage(cli, "%s must be a number such as 90 or 22.5, not \"%s\"", name,
		                 text);
	return EXIT_SUCCESS;
}

int argument_reals(const struct cli *cli, const char *name, const char *text, double **values,
                   size_t *count)
{
	bool has_commas = strchr(text, ',');
	double *larger = reallocarray(*values, *count + strlen(text) / 2 + 1, sizeof(*larger));

	if (!larger)
		return cli_fail(cli, "out of memory");
	*values = larger;
	while (*(text += strspn(text, BLANKS))) {
		char *end;
		const char *next;

		larger[*count] = strtod(text, &end);
		next = end + strspn(end, BLANKS);
		if (end == text || (*next && (has_commas ? *next != ',' : next == end)))
			return cli_usage(cli, "%s must be a number such as 21.5, not \"%.*s\"",
			                 name, (int)strcspn(text, has_commas ? ",\n" : BLANKS),
			                 text);
		++*count;
		text = next + (*next == ',');
	}
	return EXIT_SUCCESS;
}
