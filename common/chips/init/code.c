/*
 * Follows a vendor's init code statement by statement, as far as its text settles what happens.
 * A statement is sent, or is known to send nothing, or is refused by its line.
 */
#include <ctype.h>

#include "calls.h"
#include "run.h"
#include "table.h"

static int run_statement(struct run *run, struct span *rest);

int run_block(struct run *run, struct span rest)
{
	int r = 0;

	while (r == 0 && rest.first < rest.end)
		r = run_statement(run, &rest);
	return r;
}

/* ---- Simple statements ---- */

static bool is_one_call(struct span span)
{
	return span.end - span.first >= 3 && span.first->kind == TOKEN_NAME &&
	       token_is(span.first + 1, "(") && token_after(span.first + 1) == span.end;
}

/* In C, "LCD->REG = 0x11" or "*port = 0x11" may write to the bus. */
static bool may_be_hardware(const struct run *run, struct span left, const struct token *name)
{
	const char *base = token_base_name(name);

	if (run->source->is_python)
		return false;
	while (*base && !islower((unsigned char)*base))
		base++;
	return (!*base || name != left.first) &&
	       !name_matches(name->text,
	                     "*_@(gpio*|rcc|cs|rst|res|reset|bl|blk|led|width|height)_*");
}

static int run_assignment(struct run *run, struct span span, bool is_declaration)
{
	const struct token *sign = span_find(span, ASSIGNMENTS " ++ --");
	struct span right = { sign + 1, span.end };
	const struct token *name = assignment_target(sign);
	struct value value;

	if (!name || name < span.first ||
	    program_sends(&run->program, (struct span){ span.first, sign }) ||
	    (!is_declaration && may_be_hardware(run, span, name)))
		return run_refuse(run, span.first);
	value = token_is(sign, "++ --")
	                ? (struct value){ .kind = VALUE_NUMBER, .number = 1, .token = sign }
	                : source_evaluate(run->source, right);
	if (!token_is(sign, "="))
		value = source_operate(run->source,
		                       source_evaluate(run->source, (struct span){ name, sign }),
		                       sign->text, value);
	/* A change to one item, or one that may not happen, leaves the variable unknown. */
	if (run->unsure || sign->undecided_line || (!is_declaration && token_is(sign - 1, "]")))
		value = (struct value){ .token = name, .undecided_line = sign->undecided_line };
	if (is_declaration)
		run_shadow(run, name);
	program_assign(&run->program, name, value);

	if (is_one_call(right) && (token_is(name, "r rc ret res err result status") ||
	                           program_sends(&run->program, right)))
		return run_call(run, right.first);
	return run_pass_over(run, right);
}

/* A declaration in C may have several, as in "const uint8_t a[] = {...}, b[] = {...}". */
static int run_assignments(struct run *run, struct span rest)
{
	bool is_declaration = rest.first->kind == TOKEN_NAME && !run->source->is_python &&
	                      (rest.first[1].kind == TOKEN_NAME || token_is(rest.first + 1, "*"));
	struct span item = rest;
	int r = 0;

	if (!is_declaration)
		return run_assignment(run, rest, false);
	while (r == 0 && span_next_item(&rest, &item))
		r = span_find(item, "=") < item.end ? run_assignment(run, item, true)
		                                    : run_pass_over(run, item);
	return r;
}

static int run_return(struct run *run, struct span span)
{
	struct span result = { span.first + 1, span.end };
	bool is_success =
		result.first == result.end || token_is(result.first, "0 true True ESP_OK");
	int r = is_one_call(result) ? run_call(run, result.first) : run_pass_over(run, result);

	/* A return with an error, or one that would leave nothing sent, is taken not to happen. */
	is_success &= run->builder->has_sent || run->calls > 1;
	if (span.first->undecided_line && is_success)
		run->may_be_over = span.first;
	else if (run->unsure && is_success)
		run->may_be_over = run->unsure;
	run->has_returned = !run->unsure && !span.first->undecided_line;
	return r;
}

static int run_simple(struct run *run, struct span span)
{
	const struct token *first = span.first;
	bool is_string = first->kind == TOKEN_STRING && first + 1 == span.end;

	if (token_is(first, "return"))
		return run_return(run, span);
	if (token_is(first, "goto raise break continue"))
		return run->unsure ? 0 : run_refuse(run, first);
	if (is_string || token_is(first, "pass import from global assert typedef using"))
		return 0;
	if (span_find(span, ASSIGNMENTS " ++ --") < span.end)
		return run_assignments(run, span);
	if (token_is(first, "(") && token_is(first + 1, "void"))
		span.first = first = token_after(first);
	if (is_one_call(span) || (first + 1 == span.end && first->kind == TOKEN_NAME))
		return run_call(run, first);

	/* A declaration starts with a type, and then a name. */
	if (first->kind == TOKEN_NAME && first[1].line == first->line && !run->source->is_python &&
	    (first[1].kind == TOKEN_NAME || token_is(first + 1, "* {")) &&
	    (token_is(span.end, ";") || program_body_at(&run->program, span.end)))
		return run_pass_over(run, span);
	return run_refuse(run, first);
}

/* At its semicolon; but a call ends with its bracket, as bare calls may lack semicolons. */
static const struct token *find_simple_end(const struct run *run, struct span rest)
{
	const struct token *token = rest.first;

	if (token->kind == TOKEN_NAME && token_is(token + 1, "(") &&
	    token_after(token + 1)->kind == TOKEN_NAME && !run->source->is_python)
		return token_after(token + 1);
	while (token < rest.end && !token_is(token, ";") &&
	       (token == rest.first || !program_body_at(&run->program, token)))
		token = token_after(token);
	return MIN(token, rest.end);
}

/* ---- Branches and loops ---- */

/* Takes what stands between a keyword and the statement that it governs. */
static struct span take_header(const struct run *run, struct span *rest)
{
	struct span header = { rest->first + 1, rest->end };

	if (run->source->is_python)
		header.end = span_find(header, "{");
	else
		header.end = token_is(header.first, "(") ? token_after(header.first) : header.first;
	rest->first = header.end = MIN(header.end, rest->end);
	return header;
}

/* Runs the next statement if the condition holds, or may hold. */
static int run_governed(struct run *run, struct span *rest, const struct token *keyword,
                        struct value condition)
{
	const struct token *unsure = run->unsure;
	bool is_skipping = run->is_skipping;
	int r;

	/* Python that has lost its indentation no longer says what the keyword governs. */
	if (run->source->is_python && rest->first->close == rest->first + 2 &&
	    token_is(rest->first + 1, ";"))
		return run_refuse(run, keyword);
	if (condition.kind != VALUE_NUMBER || keyword->undecided_line)
		run->unsure = unsure ?: keyword;
	else if (condition.number == 0)
		run->is_skipping = true;
	r = rest->first < rest->end ? run_statement(run, rest) : 0;
	run->unsure = unsure;
	run->is_skipping = is_skipping;
	return r;
}

static int run_if(struct run *run, struct span *rest)
{
	const struct token *keyword = rest->first;
	struct span header = take_header(run, rest);
	struct value condition = source_evaluate(run->source, header);
	bool is_live = !run->is_skipping && !run->has_returned;
	int r = is_live ? run_pass_over(run, header) : 0;

	if (token_is(header.first, "__name__"))
		condition = (struct value){ .kind = VALUE_NUMBER, .number = 0 };
	run->builder->line = keyword->line;
	if (is_live && condition.kind == VALUE_NUMBER)
		builder_note(run->builder, "the condition is %s, by the values in this file",
		             condition.number != 0 ? "true" : "false");
	if (r == 0)
		r = run_governed(run, rest, keyword, condition);
	if (r < 0 || rest->first >= rest->end || !token_is(rest->first, "else elif"))
		return r;
	rest->first += token_is(rest->first, "else");
	condition.number = !condition.number;
	return run_governed(run, rest, keyword, condition);
}

static bool has_command_call(struct run *run, struct span span)
{
	for (const struct token *token = span.first; token < span.end; token++) {
		enum role role = token->kind == TOKEN_NAME && token_is(token + 1, "(")
		                         ? call_role(run->source, token)
		                         : ROLE_UNKNOWN;

		if (role == ROLE_COMMAND || role == ROLE_COMMAND_AND_DATA)
			return true;
	}
	return false;
}

/* Python's "for name in list", or "for name, name in list". Returns 1 if the list is not known. */
static int run_for_each(struct run *run, struct span header, struct span body)
{
	struct span names = { header.first, span_find(header, "in") };
	struct value list =
		source_evaluate(run->source, (struct span){ names.end + 1, header.end });
	size_t count = (names.end - names.first + 1) / 2;
	int r = 0;

	for (size_t i = 0; r == 0 && i < list.count; i++) {
		const struct value *item = &list.items[i];

		if (count > 1 && item->count != count)
			return run_refuse(run, header.first - 1);
		for (size_t n = 0; n < count; n++)
			program_assign(&run->program, names.first + 2 * n,
			               count > 1 ? item->items[n] : *item);
		r = run_block(run, body);
	}
	return list.kind == VALUE_LIST ? r : 1;
}

/* C's "for (start; condition; step)". Returns 1 once the condition is not known. */
static int run_counted(struct run *run, struct span header, struct span body)
{
	struct span start = { header.first + 1, span_find(token_contents(header.first), ";") };
	struct span step = { start.end + 1, header.first->close };
	struct span condition = { step.first, span_find(step, ";") };
	int r = run_block(run, start);

	step.first = condition.end + 1;
	while (r == 0 && !run->has_returned) {
		struct value holds = source_evaluate(run->source, condition);

		if (holds.kind != VALUE_NUMBER || holds.number == 0)
			return holds.kind != VALUE_NUMBER;
		r = run_block(run, body) ?: run_block(run, step);
	}
	return r;
}

/*
 * A loop that writes commands from a table stands for that table. Any other that sends something
 * must be a "for" whose rounds are known.
 */
static int run_loop(struct run *run, struct span *rest)
{
	const struct token *keyword = rest->first;
	struct span header = take_header(run, rest);
	struct value condition = { .token = keyword };
	struct span body = *rest;
	struct value table;
	int r = run_governed(run, rest, keyword,
	                     (struct value){ .kind = VALUE_NUMBER, .number = 0 });

	body.end = rest->first;
	if (r < 0 || run->is_skipping || run->has_returned)
		return r;
	table = program_find_table(&run->program, (struct span){ keyword, body.end });
	if (table.is_table && !token_is(keyword, "switch") && has_command_call(run, body)) {
		run->builder->line = keyword->line;
		builder_note(run->builder, "this loop is taken to send the table %s",
		             table.token->text);
		return run_table(run, keyword, table);
	}
	r = 1;
	if (token_is(keyword, "for") && header.first < header.end &&
	    program_sends(&run->program, body))
		r = (run->source->is_python ? run_for_each : run_counted)(run, header, body);
	if (r <= 0)
		return r;
	return run_pass_over(run, header) ?: run_governed(run, &body, keyword, condition);
}

static int run_next(struct run *run, struct span *rest)
{
	const struct token *first = rest->first;
	const struct token *body = program_body_at(&run->program, first + token_is(first, "def"));
	struct span span = { first };

	if (token_is(first, "if elif"))
		return run_if(run, rest);
	if (token_is(first, "for while do switch except"))
		return run_loop(run, rest);
	if (token_is(first, "case") ||
	    (first->kind == TOKEN_NAME && token_is(first + 1, ":") && !run->source->is_python)) {
		span.end = span_find(*rest, ":");
		rest->first = span.end + 1;
		return run_pass_over(run, span);
	}
	if (run->source->is_python && token_is(first, "class with try finally")) {
		take_header(run, rest);
		return 0;
	}
	if (body || token_is(first, "{ } ;")) {
		rest->first = token_after(body ?: first);
		return !body && first->close ? run_block(run, token_contents(first)) : 0;
	}
	rest->first = span.end = find_simple_end(run, *rest);
	rest->first += span.end < rest->end && token_is(span.end, ";");
	if (run->is_skipping || run->has_returned || token_is(first, "@"))
		return 0;

	/* What is left of a function's heading, such as "static void". */
	return program_body_at(&run->program, span.end) ? run_pass_over(run, span)
	                                                : run_simple(run, span);
}

static int run_statement(struct run *run, struct span *rest)
{
	const struct token *first = rest->first;
	int r;

	run->builder->line = first->line;
	if (run->source->depth >= SOURCE_MAX_DEPTH / 2) /* the rest is for expressions */
		return error_set(run->error, -EINVAL,
		                 "the code is nested too deeply, or calls itself");
	run->source->depth++;
	r = run_next(run, rest);
	run->source->depth--;
	if (!source_spend(run->source, MAX(rest->first - first, 1)))
		return error_set(run->error, -EINVAL,
		                 "the code is too long to follow; keep only what starts the panel");
	return r;
}

/* ---- The whole text ---- */

static int run_text(struct run *run)
{
	struct source *source = run->source;
	struct function *function = NULL;
	struct span rows = { source->all.first, span_find(source->all, "} ;") };
	struct value table = source_evaluate(source, rows);
	int r;

	if (source->unclosed) {
		run->builder->line = source->unclosed->line;
		return error_set(run->error, -EINVAL,
		                 "this \"%s\" is not closed; is the text cut short?",
		                 source->unclosed->text);
	}
	program_init(&run->program, source);
	if (program_sends(&run->program, source->all))
		return run_block(run, source->all);

	/* The text may be a table without its name, or only its rows. */
	if (span_find(rows, ",") < span_find(rows, "="))
		table = source_evaluate_list(source, rows);
	if (rows.end + 2 < source->all.end)
		table = (struct value){ .kind = VALUE_UNKNOWN };
	r = program_find_start(&run->program, &function, &table, run->builder, run->error);
	if (r < 0)
		return r;
	if (function) {
		run->builder->line = function->name->line;
		builder_note(run->builder, "%s starts the panel; what it does not call is left out",
		             function->name->text);
		return run_function(run, function, (struct span){ function->body, function->body });
	}
	if (table.kind == VALUE_LIST) {
		run->builder->line = table.token->line;
		builder_note(run->builder, "this table starts the panel; all else is left out");
		return table_send(source, table, run->builder, run->error);
	}

	/* No call is known to send anything. Going through them finds the one to name. */
	function = run->program.functions;
	for (struct function *other = function; other; other = other->next)
		if (name_matches(other->name->text, "*init*"))
			function = other;
	return function ? run_function(run, function,
	                               (struct span){ function->body, function->body })
	                : run_block(run, source->all);
}

int code_parse_text(struct builder *builder, const char *text, struct error *error)
{
	struct source source;
	struct run run = { .source = &source, .builder = builder, .error = error };
	int r = source_init(&source, text, QUOTES_MAKE_STRINGS, builder, error);

	if (r == 0)
		r = run_text(&run);
	source_finish(&source);
	return r;
}
