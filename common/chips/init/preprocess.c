/*
 * C's conditionals and #define. A name that the text neither defines nor undefines may come from
 * a header that was not pasted, so an #if that tests one is undecided: both branches are kept, and
 * their tokens are marked, to be refused if they turn out to send anything.
 */
#include <string.h>

#include "source.h"

struct conditional {
	int line;
	bool is_active;    /* the tokens of this branch are kept */
	bool is_settled;   /* no later branch can apply */
	bool is_undecided; /* this branch, or one before it, had an unknown condition */
	int undecided_line;
};

struct preprocessor {
	struct source *source;
	struct conditional stack[SOURCE_MAX_DEPTH]; /* the first stands for the whole text */
	struct conditional *top;
};

/* "#ifndef NAME" just before "#define NAME" guards a header, or gives a default. */
static bool is_guard(const struct token *name)
{
	return name[1].kind == TOKEN_END && name[2].kind == TOKEN_DIRECTIVE &&
	       token_is(&name[3], "define") && strcmp(name[4].text, name->text) == 0;
}

static struct value judge(struct source *source, struct span line)
{
	const struct token *name = line.first + 1;
	struct value value = { .kind = VALUE_NUMBER };
	const struct symbol *symbol;

	if (token_is(line.first, "else"))
		return (struct value){ .kind = VALUE_NUMBER, .number = 1 };
	if (token_is(line.first, "if elif") || name == line.end)
		return source_evaluate(source, (struct span){ name, line.end });
	symbol = source_symbol(source, name->text);
	if (symbol->macro ? symbol->macro->undecided_line
	                  : !symbol->is_undefined && !is_guard(name))
		value.kind = VALUE_UNKNOWN;
	value.number = (symbol->macro != NULL) == token_is(line.first, "ifdef");
	return value;
}

static void enter_branch(struct preprocessor *preprocessor, struct span line)
{
	struct conditional *top = preprocessor->top;
	struct value condition;

	top->is_active = false;
	if (top->is_settled)
		return;
	condition = judge(preprocessor->source, line);
	top->is_settled = condition.kind == VALUE_NUMBER && condition.number != 0;
	top->is_active = condition.kind != VALUE_NUMBER || top->is_settled;
	top->is_undecided |= condition.kind != VALUE_NUMBER;
	top->undecided_line = top[-1].undecided_line ?: top->is_undecided * top->line;
}

static bool same_text(const struct token *first, const struct token *second)
{
	for (; strcmp(first->text, second->text) == 0; first++, second++)
		if (first->kind == TOKEN_END)
			return true;
	return false;
}

/* A macro is looked up when it is used, so one with two bodies has no known value. */
static void define(struct preprocessor *preprocessor, struct token *name, bool is_defined)
{
	struct symbol *symbol = source_symbol(preprocessor->source, name->text);
	int undecided_line = preprocessor->top->undecided_line;
	struct token *body = name + 1;

	if (!is_defined && !undecided_line && !symbol->macro) {
		symbol->is_undefined = true;
		return;
	}
	if (symbol->macro && !(is_defined && same_text(symbol->macro, body)))
		undecided_line = undecided_line ?: name->line;
	body->undecided_line = undecided_line;
	symbol->macro = body;
}

/* line is what follows the "#". */
static int obey(struct preprocessor *preprocessor, struct span line, struct error *error)
{
	const struct token *word = line.first;

	tokens_pair_brackets((struct token *)word);
	if (token_is(word, "define undef")) {
		if (preprocessor->top->is_active && word[1].kind == TOKEN_NAME)
			define(preprocessor, (struct token *)word + 1, token_is(word, "define"));
		return 0;
	}
	if (token_is(word, "if ifdef ifndef")) {
		bool is_skipped = !preprocessor->top->is_active;

		if (preprocessor->top == preprocessor->stack + SOURCE_MAX_DEPTH - 1)
			return error_set(error, -EINVAL, "#%s is nested too deeply", word->text);
		*++preprocessor->top =
			(struct conditional){ .line = word->line, .is_settled = is_skipped };
	} else if (preprocessor->top == preprocessor->stack) {
		return error_set(error, -EINVAL, "this #%s has no #if; is the text cut short?",
		                 word->text);
	}
	if (token_is(word, "endif"))
		preprocessor->top--;
	else
		enter_branch(preprocessor, line);
	return 0;
}

int source_init(struct source *source, const char *text, enum quoting quoting,
                struct builder *builder, struct error *error)
{
	struct span tokens = source_tokenize(source, text, quoting);
	struct preprocessor preprocessor = { .source = source, .stack[0].is_active = true };
	size_t room = tokens.end - tokens.first + 3;
	struct token *first = obstack_alloc(&source->memory, room * sizeof(*first));
	struct token *kept = first;

	/* With an end at both sides, every token has two neighbours. */
	*kept++ = *tokens.end;
	first++;
	preprocessor.top = preprocessor.stack;
	for (const struct token *token = tokens.first; token < tokens.end; token++) {
		struct span line = { token + 1 };

		if (token->kind == TOKEN_DIRECTIVE) {
			while (token->kind != TOKEN_END)
				token++;
			line.end = token;
			builder->line = line.first->line;
			if (obey(&preprocessor, line, error) < 0)
				return -EINVAL;
		} else if (preprocessor.top->is_active) {
			*kept = *token;
			kept++->undecided_line = preprocessor.top->undecided_line;
		}
	}
	builder->line = preprocessor.top->line;
	if (preprocessor.top > preprocessor.stack)
		return error_set(error, -EINVAL, "this #if has no #endif; is the text cut short?");

	*kept = *tokens.end;
	source->unclosed = tokens_pair_brackets(first);
	if (source->unclosed && token_is(source->unclosed, "{") &&
	    token_is(source->unclosed - 1, ")")) {
		/* A function's last brace is easily left out of what is copied. */
		*kept++ =
			(struct token){ .text = "}", .kind = TOKEN_SIGN, .line = tokens.end->line };
		*kept = *tokens.end;
		source->unclosed = tokens_pair_brackets(first);
	}
	source->all = (struct span){ first, kept };
	return 0;
}
