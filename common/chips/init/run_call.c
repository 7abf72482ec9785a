/* Carries out one call in a vendor's code: sends it, follows it, skips it or refuses it. */
#include <string.h>

#include "calls.h"
#include "chips/dcs.h"
#include "run.h"
#include "str.h"
#include "table.h"

int run_refuse(struct run *run, const struct token *token)
{
	run->builder->line = token->line;
	return error_set(
		run->error, -EINVAL,
		"tftd does not know what \"%s\" does; remove it if it sends nothing to the panel, or else paste its definition or write what it sends",
		token->text);
}

int run_pass_over(struct run *run, struct span span)
{
	return program_sends(&run->program, span) ? run_refuse(run, span.first) : 0;
}

/* Refuses to send at a place that may or may not be reached. */
static int check_is_reached(struct run *run, const struct token *token)
{
	const struct token *unsure = run->unsure ?: run->may_be_over;

	if (token->undecided_line)
		return source_refuse_undecided(run->builder, token->undecided_line, run->error);
	if (!unsure)
		return 0;
	run->builder->line = unsure->line;
	return error_set(run->error, -EINVAL,
	                 "tftd cannot follow \"%s\"; keep only the calls that apply", unsure->text);
}

void run_shadow(struct run *run, const struct token *name)
{
	struct symbol *symbol = source_symbol(run->source, name->text);
	struct shadowed old = { .next = run->shadowed,
		                .symbol = symbol,
		                .value = symbol->value,
		                .is_variable = symbol->is_variable };

	run->shadowed = obstack_copy(&run->source->memory, &old, sizeof(old));
}

/* ---- Calls ---- */

static void bind_parameters(struct run *run, const struct function *function, struct span arguments)
{
	struct span parameters = token_contents(function->name + 1);
	struct span fallback;
	const struct token *name = parameter_take(run->source, &parameters, &fallback);
	struct value values[SOURCE_MAX_DEPTH];
	size_t count = 0;
	bool has_keywords = span_find(arguments, "=") < arguments.end;

	for (struct span item; count < ARRAY_SIZE(values) && span_next_item(&arguments, &item);)
		values[count++] = source_evaluate(run->source, item);
	for (size_t i = 0; name; name = parameter_take(run->source, &parameters, &fallback), i++) {
		struct value value = i < count ? values[i] : source_evaluate(run->source, fallback);

		run_shadow(run, name);
		program_assign(&run->program, name,
		               has_keywords ? (struct value){ .token = name } : value);
	}
}

int run_function(struct run *run, const struct function *function, struct span arguments)
{
	const struct token *may_be_over = run->may_be_over;
	const struct shadowed *outer = run->shadowed;
	int r;

	bind_parameters(run, function, arguments);
	run->calls++;
	r = run_block(run, token_contents(function->body));
	run->calls--;
	for (; run->shadowed != outer; run->shadowed = run->shadowed->next) {
		run->shadowed->symbol->value = run->shadowed->value;
		run->shadowed->symbol->is_variable = run->shadowed->is_variable;
	}
	run->has_returned = false;
	run->may_be_over = may_be_over;
	return r;
}

/* Tries a function out, and throws away what it sends. Within a trial, the real run is one. */
static bool can_follow(const struct run *run, const struct function *function,
                       struct span arguments)
{
	struct builder builder = *run->builder;
	struct run trial = *run;

	builder.records = builder.notes = NULL;
	trial.builder = &builder;
	return !run->builder->records || run_function(&trial, function, arguments) == 0;
}

/* Where there is both LCD_WR_DATA8() and LCD_WR_DATA(), the second often sends two bytes. */
static int check_data_width(struct run *run, const struct token *name)
{
	const struct token *other = run->data_call ?: name;
	bool is_shorter = strlen(name->text) < strlen(other->text);
	const struct token *plain = is_shorter ? name : other;
	const char *longer = is_shorter ? other->text : name->text;
	size_t length = strlen(plain->text);

	run->data_call = name;
	if (strncmp(longer, plain->text, length) != 0 || strcmp(longer + length, "8") != 0)
		return 0;
	run->builder->line = plain->line;
	return error_set(run->error, -EINVAL,
	                 "beside %s, %s may send one byte or two; write %s or %s16", longer,
	                 plain->text, longer, plain->text);
}

static int send_call(struct run *run, const struct token *name, enum role role)
{
	bool is_reset =
		role_pauses(role)
			? !run->builder->has_sent
			: role == ROLE_COMMAND && call_command(run->source, name) == DCS_SOFT_RESET;
	int r;

	/* Drivers reset by pin or by command, whichever is wired. tftd does the same by itself. */
	if (is_reset && (run->unsure || name->undecided_line)) {
		builder_note(run->builder, "skipped %s, as tftd resets the panel itself",
		             name->text);
		return 0;
	}
	r = check_is_reached(run, name);
	if (r == 0 && role == ROLE_DATA)
		r = check_data_width(run, name);
	return r < 0 ? r : call_send(run->source, name, run->builder, run->error);
}

int run_table(struct run *run, const struct token *place, struct value table)
{
	int r = check_is_reached(run, place);

	return r < 0 ? r : table_send(run->source, table, run->builder, run->error);
}

/* A call such as displayInit(table), whose argument may also be NULL. */
static int run_table_call(struct run *run, const struct token *name)
{
	struct span rest = token_contents(name + 1);

	for (struct span item; span_next_item(&rest, &item);) {
		struct value table = source_evaluate(run->source, item);

		if (table.kind == VALUE_LIST)
			return table.count ? run_table(run, name, table) : 0;
	}
	return error_set(
		run->error, -EINVAL,
		"tftd cannot tell which table %s sends; paste the table, and put its name here",
		name->text);
}

int run_call(struct run *run, const struct token *name)
{
	struct span arguments =
		token_is(name + 1, "(") ? token_contents(name + 1) : (struct span){ name, name };
	struct function *callee = program_callee(&run->program, name);
	enum role role = call_role(run->source, name);
	struct value table = program_find_table(&run->program, arguments);

	/* ESP-IDF wraps each call in a check of its result. */
	if (starts_with(name->text, "ESP_") && strstr(name->text, "ERROR") &&
	    arguments.first < arguments.end && arguments.first->kind == TOKEN_NAME)
		return run_call(run, arguments.first);

	run->builder->line = name->line;
	if (token_is(name, "memset") && arguments.first < arguments.end &&
	    arguments.first->kind == TOKEN_NAME) {
		program_assign(&run->program, arguments.first, (struct value){ .token = name });
		return 0;
	}
	if (role == ROLE_TABLE && (table.is_table || !callee || name_matches(name->text, "*list_")))
		return run_table_call(run, name);
	if (role != ROLE_TABLE && (role_sends(role) || role_pauses(role)))
		return send_call(run, name, role);
	if (role == ROLE_TURNING && !(callee && can_follow(run, callee, arguments))) {
		builder_warn(
			run->builder, name->line,
			"%s is skipped, as tftd turns the picture itself; if red and blue are swapped, set panel.color_order",
			name->text);
		return 0;
	}
	if (role == ROLE_DRAWING) {
		builder_note(run->builder, "skipped %s, as tftd paints the picture itself",
		             name->text);
		return 0;
	}
	if (role == ROLE_HARMLESS && !(callee && function_sends(&run->program, callee))) {
		builder_note(run->builder, "skipped %s, which sends no command", name->text);
		return run_pass_over(run, arguments);
	}
	if (role == ROLE_UNKNOWN && table.is_table && !callee)
		return run_table(run, name, table);
	if (callee && callee->has_namesake)
		return error_set(run->error, -EINVAL,
		                 "%s is defined more than once; keep only the one that applies",
		                 name->text);
	return callee && role != ROLE_RAW_BUS ? run_function(run, callee, arguments)
	                                      : run_refuse(run, name);
}
