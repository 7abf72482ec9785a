/* The functions and variables of a driver's source, and which of them starts the panel. */
#pragma once

#include "source.h"

#define ASSIGNMENTS "= |= &= ^= += -= *= /= <<= >>="

struct function {
	struct function *next; /* in the order of the text */
	const struct token *name;
	const struct token *body; /* its opening brace */
	bool has_namesake;
	bool is_visited, sends, is_called;
};

struct program {
	struct source *source;
	struct function *functions;

	/* Outside the functions: the tables that have names, and the lists of any name. */
	struct value tables[2], last_list;
	int table_count, list_count;
};

/* Finds the functions, and gives the variables outside them their values. */
void program_init(struct program *program, struct source *source);

/* The opening brace of the function that is defined under this name here, or NULL. */
const struct token *program_body_at(const struct program *program, const struct token *name);

/* The function that a call by this name runs, or NULL if the text does not have it. */
struct function *program_callee(const struct program *program, const struct token *name);

/* Whether running these statements, or this function, might send anything. */
bool program_sends(struct program *program, struct span span);
bool function_sends(struct program *program, struct function *function);

/* The first table that the tokens name; VALUE_UNKNOWN if there is none. */
struct value program_find_table(const struct program *program, struct span span);

/* The name that an assignment's sign gives a value to, or NULL. */
const struct token *assignment_target(const struct token *sign);
void program_assign(struct program *program, const struct token *name, struct value value);

/* Takes the first of a function's parameters. *fallback is its default, or empty. */
const struct token *parameter_take(const struct source *source, struct span *rest,
                                   struct span *fallback);

/*
 * Finds what starts the panel in a text with no statements outside its functions: one function,
 * or else one table. Both are left empty if there is neither.
 */
int program_find_start(struct program *program, struct function **function, struct value *table,
                       struct builder *builder, struct error *error);
