#include "board_list.h"

#include <string.h>

#include "config/catalog.h"
#include "number.h"
#include "report.h"
#include "system.h"
#include "textfile.h"

static void warn_of_file(const char *message, const void *cli)
{
	cli_warn(cli, "%s", message);
}

struct board_file *board_list_load(const struct cli *cli, const char *root)
{
	return catalog_list(root, warn_of_file, cli);
}

static const struct board_file *next_match(const struct board_file *board, const char *words)
{
	while (board && !board_file_matches(board, words))
		board = board->next;
	return board;
}

static void print_json(const struct board_file *board, bool is_first)
{
	static const struct {
		const char *name, *key, *fallback;
	} fields[] = {
		{ .name = "controller", .key = "panel.controller", .fallback = "auto" },
		{ .name = "bus", .key = "bus.type", .fallback = "" },
		{ .name = "touch", .key = "touch.type", .fallback = "none" },
		{ .name = "overlays", .key = "board.overlays", .fallback = "" },
	};

	printf("%s{\"name\":", is_first ? "" : ",");
	json_print_string(board->name);
	fputs(",\"title\":", stdout);
	json_print_string(board_file_title(board));
	for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
		printf(",\"%s\":", fields[i].name);
		json_print_string(entries_value(board->entries, fields[i].key, fields[i].fallback));
	}
	printf(",\"one_source\":%s}",
	       board_file_flag(board, "board.one_source") ? "true" : "false");
}

static int print_table(const struct board_file *boards, const char *words, bool is_numbered)
{
	bool has_marks = false;
	int width = 0;
	int count = 0;

	for (const struct board_file *board = boards; (board = next_match(board, words));
	     board = board->next)
		width = MAX(width, (int)strlen(board->name));
	for (const struct board_file *board = boards; (board = next_match(board, words));
	     board = board->next) {
		bool has_one_source = board_file_flag(board, "board.one_source");

		count++;
		if (is_numbered)
			printf("%3d  ", count);
		say("%-*s  %s%s", width, board->name, board_file_title(board),
		    has_one_source ? " *" : "");
		has_marks |= has_one_source;
	}
	if (has_marks)
		puts("\n* Its facts rest on one source.");
	return count;
}

int board_list_print(const struct board_file *boards, const char *words, bool json)
{
	int count = 0;

	if (!json)
		return print_table(boards, words, false);
	putchar('[');
	for (const struct board_file *board = boards; (board = next_match(board, words));
	     board = board->next)
		print_json(board, count++ == 0);
	puts("]");
	return count;
}

static const struct board_file *find_by_number(const struct board_file *boards, const char *words,
                                               int number)
{
	const struct board_file *board = next_match(boards, words);

	while (--number > 0)
		board = next_match(board->next, words);
	return board;
}

const struct board_file *board_list_choose(const struct board_file *boards)
{
	AUTO_FREE char *words = or_exit(strdup(""));
	int count = print_table(boards, words, true);

	for (;;) {
		AUTO_FREE char *line = NULL;
		size_t capacity = 0;
		const char *answer;
		int number;

		fputs("Type a board's number, or words from its box to search for: ", stdout);
		fflush(stdout);
		if (getline(&line, &capacity, stdin) < 0) {
			putchar('\n');
			return NULL;
		}
		answer = textfile_trim(line);
		if (number_parse(answer, 1, count, &number) == 0)
			return find_by_number(boards, words, number);
		for (const struct board_file *board = boards; board; board = board->next)
			if (strcasecmp(board->name, answer) == 0)
				return board;
		if (!next_match(boards, answer)) {
			say("No board matches \"%s\". Try fewer words; an empty line shows all.",
			    answer);
			continue;
		}
		free(words);
		words = or_exit(strdup(answer));
		count = print_table(boards, words, true);
	}
}
