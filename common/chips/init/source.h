/*
 * A driver's source text in C, C++ or Python: its tokens, and the values of its expressions.
 * Python's blocks and line ends are given the tokens "{", "}" and ";", so one grammar reads both.
 */
#pragma once

#include <obstack.h>

#include "builder.h"

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

/* glibc aligns by arithmetic on a null pointer, which clang's UBSan reports. */
#undef __PTR_ALIGN
#define __PTR_ALIGN __BPTR_ALIGN /* NOLINT(bugprone-reserved-identifier) */

#define SOURCE_MAX_DEPTH 200 /* of nested expressions, statements and calls */

enum token_kind {
	TOKEN_END,
	TOKEN_NAME, /* with what qualifies it, as in "bus->write", but without "self." */
	TOKEN_NUMBER,
	TOKEN_STRING, /* with its quotes */
	TOKEN_SIGN,
	TOKEN_DIRECTIVE, /* the "#" of a preprocessor line, which a TOKEN_END ends */
};

struct token {
	const char *text;
	const struct token *close; /* the partner of an opening bracket */
	enum token_kind kind;
	int line;
	int undecided_line; /* of an #if around it whose outcome is not known, or 0 */
};

/* The tokens from first up to, but not including, end. */
struct span {
	const struct token *first, *end;
};

struct value {
	enum {
		VALUE_UNKNOWN,
		VALUE_NUMBER,
		VALUE_LIST
	} kind;
	bool is_table;      /* a list whose name says that it holds commands */
	int undecided_line; /* of the #if that makes it unknown, or 0 */
	double number;
	const struct value *items;
	size_t count;
	const struct token *token; /* where it is written; if unknown, the word to blame */
};

struct symbol {
	const char *name;
	const struct token *macro; /* the body of its #define */
	bool is_undefined;         /* by #undef */
	bool is_variable;          /* it has been assigned this value */
	struct value value;
	struct function *function; /* the last that is defined under this name */
	int role;                  /* the enum role of a call by this name; 0 until it is needed */
};

struct source {
	struct obstack memory;
	void *symbols; /* a tree of tsearch(3) */
	struct span all;
	const struct token *unclosed; /* a bracket that has no partner, or NULL */
	bool is_python;
	int depth;
	long steps; /* of work done, so that no text takes long to read */
};

/* ---- tokens.c ---- */

enum quoting {
	QUOTES_MAKE_STRINGS,
	QUOTES_ARE_BLANKS, /* as around a module's option in a shell */
};

/* The first step of source_init(): sets the source up, and gives all tokens, directives too. */
struct span source_tokenize(struct source *source, const char *text, enum quoting quoting);
void source_finish(struct source *source);

/* Makes the symbol if there is none by that name. */
struct symbol *source_symbol(struct source *source, const char *name);

/* Counts work that is about to be done. Returns false once there has been too much. */
bool source_spend(struct source *source, size_t steps);

/* choices is one text, or several separated by spaces. */
bool token_is(const struct token *token, const char *choices);

/* The last part of a qualified name. */
const char *token_base_name(const struct token *token);

/* The next token, or the one after the partner of an opening bracket. */
static inline const struct token *token_after(const struct token *token)
{
	return (token->close ?: token) + 1;
}

static inline struct span token_contents(const struct token *bracket)
{
	return (struct span){ bracket + 1, bracket->close };
}

/* The first of these signs or words that is outside brackets, or else the span's end. */
const struct token *span_find(struct span span, const char *choices);

/* Takes the first item off a list with commas. Returns false if there is none. */
bool span_next_item(struct span *rest, struct span *item);

/* Pairs the brackets up to a TOKEN_END. Returns one that is not closed, or NULL. */
const struct token *tokens_pair_brackets(struct token *first);

/* ---- preprocess.c ---- */

/*
 * Reads a text, obeys its directives, and leaves the tokens that apply in source->all. Finish the
 * source even if this fails. A failure's line is left in the builder.
 */
int source_init(struct source *source, const char *text, enum quoting quoting,
                struct builder *builder, struct error *error);

/* ---- expression.c ---- */

/* Never fails: what cannot be worked out is VALUE_UNKNOWN, which matters only if it is sent. */
struct value source_evaluate(struct source *source, struct span span);

/* For items separated by commas. */
struct value source_evaluate_list(struct source *source, struct span span);

/* sign is that of a binary operator, or of the assignment that applies it, such as "|=". */
struct value source_operate(struct source *source, struct value left, const char *sign,
                            struct value right);

/* Reads a whole number that is not negative, or says why the value is none. */
int value_to_int(struct value value, struct builder *builder, int *number, struct error *error);

/* Refuses what depends on the #if at that line. */
int source_refuse_undecided(struct builder *builder, int line, struct error *error);
