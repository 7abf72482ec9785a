/* The state of following a vendor's code, which code.c and run_call.c share. */
#pragma once

#include "program.h"

/* The value that a name had before a function made it a parameter or a local variable. */
struct shadowed {
	struct shadowed *next;
	struct symbol *symbol;
	struct value value;
	bool is_variable;
};

struct run {
	struct program program;
	struct source *source;
	struct builder *builder;
	struct error *error;

	int calls;        /* how many functions are running */
	bool is_skipping; /* in a branch that is not taken */
	bool has_returned;
	const struct token *unsure; /* an "if" or a loop around here whose outcome is unknown */
	const struct token *may_be_over; /* such an "if" that has a "return" */
	struct shadowed *shadowed;
	const struct token *data_call; /* the last that sent parameters by themselves */
};

/* ---- code.c ---- */

int run_block(struct run *run, struct span rest);

/* ---- run_call.c ---- */

/* Fails, as what the token starts is not understood. */
int run_refuse(struct run *run, const struct token *token);

/* For tokens that should send nothing. */
int run_pass_over(struct run *run, struct span span);

/* Gives a name its present value back when the running function ends. */
void run_shadow(struct run *run, const struct token *name);

int run_function(struct run *run, const struct function *function, struct span arguments);

/* name is followed by its arguments, or stands alone as a macro does. */
int run_call(struct run *run, const struct token *name);

/* place is the call or loop that sends it. */
int run_table(struct run *run, const struct token *place, struct value table);
