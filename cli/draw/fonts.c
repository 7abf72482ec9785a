/* The fonts that a transaction keeps open, and ili-cli fonts, which lists the named ones. */
#include <string.h>

#include "arguments.h"
#include "transaction.h"
#include "utf8.h"

int transaction_get_font(struct draw_transaction *transaction, const char *name, int size,
                         struct lcd_font **font)
{
	struct cached_font *slot;
	int r;

	for (slot = transaction->fonts; slot < transaction->fonts + transaction->font_count;
	     slot++) {
		if (slot->size == size && slot->name && strcmp(slot->name, name) == 0) {
			*font = slot->font;
			return 0;
		}
	}
	r = lcd_font_open(name, size, font);
	if (r < 0)
		return r;

	/* Evict at random: with LRU, a cycle through one font too many would always miss. */
	if (transaction->font_count == FONT_CACHE_SIZE) {
		slot = &transaction->fonts[rand_r(&transaction->seed) % FONT_CACHE_SIZE];
		lcd_font_close(slot->font);
		free(slot->name);
	} else {
		transaction->font_count++;
	}
	*slot = (struct cached_font){ .name = strdup(name), .size = size, .font = *font };
	return 0;
}

void transaction_finish(struct draw_transaction *transaction)
{
	for (size_t i = 0; i < transaction->font_count; i++) {
		lcd_font_close(transaction->fonts[i].font);
		free(transaction->fonts[i].name);
	}
}

/* Names and summaries are the library's own plain words, so they need no escaping. */
static void print_json(const char *name, const char *summary, const struct lcd_font *font)
{
	int width;
	int height;

	printf("{\"name\":\"%s\",\"summary\":\"%s\",\"installed\":%s", name, summary,
	       font ? "true" : "false");
	if (font) {
		lcd_font_get_cell(font, &width, &height);
		printf(",\"width\":%d,\"height\":%d", width, height);
	}
	putchar('}');
}

static void print_row(const char *name, const char *summary, const struct lcd_font *font)
{
	char problem[1024];
	int width;
	int height;

	if (font) {
		lcd_font_get_cell(font, &width, &height);
		printf("%-6s %2dx%-2d  %s\n", name, width, height, summary);
	} else {
		utf8_escape(lcd_last_error(), problem, sizeof(problem));
		printf("%-6s %-6s %s\n", name, "  -", problem);
	}
}

int run_fonts(struct cli *cli, int argc, char **argv)
{
	bool json = false;
	const struct argument table[] = { { .name = "--json", .flag = &json }, { 0 } };
	const char *summary;
	const char *name;

	if (arguments_parse(cli, argc, argv, table) != EXIT_SUCCESS)
		return EXIT_USAGE;

	fputs(json ? "[" : "NAME    CELL  CHARACTERS\n", stdout);
	for (size_t i = 0; (name = lcd_font_list(i, &summary)); i++) {
		struct lcd_font *font = NULL;

		lcd_font_open(name, 0, &font);
		if (json && i > 0)
			putchar(',');
		(json ? print_json : print_row)(name, summary, font);
		lcd_font_close(font);
	}
	if (json)
		puts("]");
	return EXIT_SUCCESS;
}
