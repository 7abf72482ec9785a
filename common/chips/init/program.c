#include "program.h"

#include <limits.h>
#include <string.h>

#include "calls.h"

#define KEYWORDS "if else for while switch return do await not and or in sizeof"

/* How many tokens a heading or an array's size may have. A limit keeps the search for one short. */
#define LONGEST_HEADING 200

/* ---- Definitions ---- */

static const struct token *end_of_heading(struct span rest)
{
	rest.end = rest.first + MIN(rest.end - rest.first, LONGEST_HEADING);
	return span_find(rest, "{ ;");
}

const struct token *program_body_at(const struct program *program, const struct token *name)
{
	struct span rest = { .end = program->source->all.end };

	if (name->kind != TOKEN_NAME || !token_is(name + 1, "(") || token_is(name, KEYWORDS))
		return NULL;
	rest.first = token_after(name + 1);
	if (program->source->is_python && !token_is(name - 1, "def"))
		return NULL;

	/* "name(...)" straight before a block may also be a call that lacks its semicolon. */
	if (!program->source->is_python && name[-1].kind != TOKEN_NAME &&
	    !token_is(name - 1, "* &") && role_sends(call_role(program->source, name)))
		return NULL;
	if (token_is(rest.first, "const override : ->"))
		rest.first = end_of_heading(rest);
	return token_is(rest.first, "{") ? rest.first : NULL;
}

struct function *program_callee(const struct program *program, const struct token *name)
{
	/* After a dot, as in "super(Panel, self).__init__()", the name is another class's. */
	return token_is(name - 1, ".") ? NULL
	                               : source_symbol(program->source, name->text)->function;
}

const struct token *assignment_target(const struct token *sign)
{
	const struct token *name = sign - 1;

	if (token_is(name, "PROGMEM"))
		name--;
	while (token_is(name, "]") && sign - name < LONGEST_HEADING) {
		while (name->kind != TOKEN_END && !token_is(name, "[") &&
		       sign - name < LONGEST_HEADING)
			name--;
		name -= name->kind != TOKEN_END;
	}
	if (name->kind == TOKEN_NAME && token_is(name - 1, ":"))
		name -= 2 * (name[-2].kind == TOKEN_NAME &&
		             !token_is(name - 2, "public private default"));
	return name->kind == TOKEN_NAME && sign - name < LONGEST_HEADING ? name : NULL;
}

void program_assign(struct program *program, const struct token *name, struct value value)
{
	struct symbol *symbol = source_symbol(program->source, name->text);

	if (value.kind == VALUE_LIST && value.count > 1 && !value.is_table &&
	    source_spend(program->source, 20))
		value.is_table = name_matches(name->text,
		                              "*@(init|cmd|command|seq|reg_values|list_[0-9])*") &&
		                 !name_matches(name->text, "*@(gamma|gpio|pin)*");
	symbol->is_variable = true;
	symbol->value = value;
}

const struct token *parameter_take(const struct source *source, struct span *rest,
                                   struct span *fallback)
{
	for (struct span item; span_next_item(rest, &item);) {
		const struct token *sign = span_find(item, "=");
		const struct token *name = source->is_python ? item.first : assignment_target(sign);

		*fallback = (struct span){ sign + (sign < item.end), item.end };
		if (name && name->kind == TOKEN_NAME && !token_is(name, "self cls void"))
			return name;
	}
	return NULL;
}

/* Nothing here follows the order in which things run, so a name with two values has none. */
static void declare(struct program *program, const struct token *name, struct value value)
{
	const struct symbol *symbol = source_symbol(program->source, name->text);

	if (symbol->is_variable &&
	    (symbol->value.kind != value.kind || symbol->value.number != value.number ||
	     symbol->value.items != value.items))
		value = (struct value){ .token = name, .undecided_line = name->undecided_line };
	value.is_table |= symbol->value.is_table;
	program_assign(program, name, value);
}

static void note_list(struct program *program, const struct token *name, struct value list)
{
	if (list.items == program->last_list.items)
		return;
	list.token = name;
	program->last_list = list;
	program->list_count++;
	if (source_symbol(program->source, name->text)->value.is_table &&
	    program->table_count++ < 2)
		program->tables[program->table_count - 1] = list;
}

/* Returns the last token of the assignment. */
static const struct token *declare_at(struct program *program, const struct token *sign)
{
	struct span right = { sign + 1, program->source->all.end };
	const struct token *name = assignment_target(sign);
	struct value value = { .token = sign };

	right.end = span_find(right, ", ; } " ASSIGNMENTS);
	if (token_is(sign, "="))
		value = source_evaluate(program->source, right);
	if (name)
		declare(program, name, value);
	if (name && value.count > 1)
		note_list(program, name, value);
	return right.end - 1;
}

void program_init(struct program *program, struct source *source)
{
	struct function **link = &program->functions;

	*program = (struct program){ .source = source };
	for (const struct token *token = source->all.first; token < source->all.end; token++) {
		struct function function = { .name = token,
			                     .body = program_body_at(program, token) };
		struct span rest, fallback;
		struct symbol *symbol;

		if (token_is(token, ASSIGNMENTS))
			token = declare_at(program, token);
		else if (token_is(token, "("))
			token = token->close;
		if (!function.body)
			continue;
		symbol = source_symbol(source, token_base_name(token));
		function.has_namesake = symbol->function != NULL;
		*link = symbol->function =
			obstack_copy(&source->memory, &function, sizeof(function));
		link = &(*link)->next;

		/* A Python class gets its settings from its constructor's defaults. */
		rest = token_contents(token + 1);
		for (const struct token *name; token_is(token, "__init__") &&
		                               (name = parameter_take(source, &rest, &fallback));)
			declare(program, name, source_evaluate(source, fallback));
		token = token_is(token, "__init__") ? function.body : function.body->close;
	}
}

/* ---- What sends ---- */

struct value program_find_table(const struct program *program, struct span span)
{
	struct value table = { .token = span.first };

	for (const struct token *token = span.first;
	     token < span.end && !table.is_table && source_spend(program->source, 1); token++) {
		char name[NAME_MAX];

		/* The name may come with a member, as "commands->count" does. */
		snprintf(name, sizeof(name), "%.*s", (int)strcspn(token->text, ".-"), token->text);
		if (token->kind == TOKEN_NAME)
			table = source_symbol(
					program->source,
					obstack_copy0(&program->source->memory, name, strlen(name)))
			                ->value;
		table.token = token;
	}
	return table.is_table ? table : (struct value){ .token = span.first };
}

/* A type before the name makes it a declaration. */
static bool is_call(const struct token *name)
{
	const struct token *before = name - 1;

	return name->kind == TOKEN_NAME && token_is(name + 1, "(") && !token_is(name, KEYWORDS) &&
	       (before->line != name->line || token_is(before, KEYWORDS) ||
	        (before->kind != TOKEN_NAME && !token_is(before, "*")));
}

static bool call_sends(struct program *program, const struct token *name)
{
	enum role role = call_role(program->source, name);
	struct function *callee = program_callee(program, name);

	if (role_sends(role) || role_pauses(role) || role == ROLE_TURNING || role == ROLE_DRAWING)
		return role_sends(role);
	if (callee) {
		callee->is_called = true;
		if (function_sends(program, callee))
			return true;
	}
	return role == ROLE_UNKNOWN &&
	       program_find_table(program, token_contents(name + 1)).is_table;
}

bool program_sends(struct program *program, struct span span)
{
	bool sends = false;

	if (!source_spend(program->source, span.end - span.first))
		return true;
	for (const struct token *token = span.first; token < span.end; token++) {
		const struct token *body = program_body_at(program, token);

		/* A script's main part draws, and a C++ class only declares. */
		if (token_is(token, program->source->is_python ? "__name__" : "class"))
			body = end_of_heading((struct span){ token, span.end });
		if (body && body->close && token_is(body, "{"))
			token = body->close;
		else if (is_call(token))
			sends |= call_sends(program, token);
	}
	return sends;
}

bool function_sends(struct program *program, struct function *function)
{
	struct source *source = program->source;

	if (!function->is_visited) {
		function->is_visited = true;
		function->sends = ++source->depth >= SOURCE_MAX_DEPTH ||
		                  program_sends(program, token_contents(function->body));
		source->depth--;
	}
	return function->sends;
}

/* ---- The start ---- */

static bool may_start(struct program *program, struct function *function, const char *pattern)
{
	/* A constructor that calls an init function does much else, so it ranks below that. */
	const char *name =
		token_is(function->name, "__init__") ? "setup" : token_base_name(function->name);
	enum role role = call_role(program->source, function->name);

	return (role == ROLE_UNKNOWN || role == ROLE_HARMLESS) &&
	       source_spend(program->source, 20) && name_matches(name, pattern) &&
	       !name_matches(name, "*@(deinit|de_init|uninit)*") &&
	       function_sends(program, function);
}

/* The one function with such a name that sends something, and that no other of them calls. */
static int find_function(struct program *program, const char *pattern, struct function **found,
                         struct builder *builder, struct error *error)
{
	for (struct function *function = program->functions; function; function = function->next)
		function->is_visited = function->is_called = false;
	for (struct function *function = program->functions; function; function = function->next)
		may_start(program, function, pattern);
	for (struct function *function = program->functions; function; function = function->next) {
		if (function->is_called || !may_start(program, function, pattern))
			continue;
		builder->line = function->name->line;
		if (*found)
			return error_set(
				error, -EINVAL,
				"either this function, %s, or %s at line %d may start the panel; keep only the one that does",
				function->name->text, (*found)->name->text, (*found)->name->line);
		*found = function;
	}
	return 0;
}

int program_find_start(struct program *program, struct function **function, struct value *table,
                       struct builder *builder, struct error *error)
{
	const struct value *tables = program->tables;
	int r = find_function(program, "*@(init|begin)*", function, builder, error);

	if (r == 0 && !*function)
		r = find_function(program, "*@(setup|start|config|enable|prepare|power_on)*",
		                  function, builder, error);
	if (r == 0 && !*function && program->table_count == 0)
		r = find_function(program, "?*", function, builder, error);
	if (r < 0 || *function)
		return r;

	/* A function may do no more than hold the table, as LovyanGFX's do. */
	for (struct function *holder = program->table_count ? NULL : program->functions; holder;
	     holder = holder->next)
		for (const struct token *token = holder->body; token < holder->body->close; token++)
			if (token_is(token, "="))
				token = declare_at(program, token);
	if (program->table_count > 1) {
		builder->line = tables[1].token->line;
		return error_set(
			error, -EINVAL,
			"there are several tables; at the end, add a line such as displayInit(%s); for each that applies, in order",
			tables[0].token->text);
	}
	if (program->table_count == 1 || program->list_count == 1)
		*table = program->table_count ? tables[0] : program->last_list;
	return 0;
}
