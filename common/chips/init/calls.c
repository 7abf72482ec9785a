#include "calls.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <string.h>

#define MAX_NAME 96

#define COMMAND_NOUN "@(cmd|command|com|comm|reg|register|index|instruction)"
#define DATA_NOUN "@(data|dat|@(write|wr|send)?(_)para?(m|ms|meter))"
#define VERB "@(_|write|wr|send)"
#define BYTE "?(_@(8|8_bit|8_bits|byte))"
#define WORD "?(_)@(16|16_bit|16_bits|word)"
#define PAUSE "@(delay|sleep|wait)"

/* The first pattern that fits the name gives the role. */
static const struct {
	const char *pattern;
	enum role role;
} roles[] = {
	{ "*_@(read*|rd|get)_*", ROLE_HARMLESS },
	/* These write to some other chip. */
	{ "*_@(i_2_c|iic|wire|touch|tp|axp|pmu)_*@(write|wr|send|reg|cmd)*", ROLE_RAW_BUS },

	{ "*_@(udelay|usleep|usleep_range|" PAUSE "?(_)@(us|microseconds))_", ROLE_PAUSE_US },
	{ "_v_task_delay_", ROLE_PAUSE_TICKS },
	{ "_?(time_|utime_)sleep_", ROLE_PAUSE_SECONDS },
	{ "*_@(?(m)delay|msleep|" PAUSE "?(_)?(1_|x|n)@(ms|millis|milliseconds))_", ROLE_PAUSE_MS },

	{ "*@(@(cmd|command)?(_)list|display_init|batch_operation|common_init)_", ROLE_TABLE },
	{ "*" VERB COMMAND_NOUN "?(_|_with_|_and_)" DATA_NOUN BYTE "_", ROLE_COMMAND_AND_DATA },
	{ "*" VERB COMMAND_NOUN WORD "_", ROLE_COMMAND_AND_WORDS },
	{ "*" VERB COMMAND_NOUN BYTE "_", ROLE_COMMAND },
	{ "*_@(tx_param|dcs_write_seq|command_buf|c_8_d_8)_", ROLE_COMMAND },
	{ "*" VERB DATA_NOUN WORD "_", ROLE_WORDS },
	{ "*" VERB DATA_NOUN BYTE "?(_bytes|_buf|_buffer|_array)_", ROLE_DATA },

	{ "*@(transmit|transfer|xfer|spi_write|spi_send|writebyte|write_byte|_bus_write)*",
	  ROLE_RAW_BUS },
	{ "*_@(*rotation|rotate|direction|dir|orientation|scan_way|set_attributes)_*",
	  ROLE_TURNING },
	{ "*_@(clear*|fill*|draw*|show*|*window?(s)|set_cursor)_*", ROLE_DRAWING },
	{ "*_@(gpio*|pin?(s)|digital|cs|dc|rs|rst|res|reset|?(un|de)select|"
	  "bl|blk|led|backlight|back_light|brightness|pwm|"
	  "print*|log*|dbg|debug|info|err|warn|serial|assert|transaction)_*",
	  ROLE_HARMLESS },
	{ "*_@(@(spi|module|bus|io|hardware|port)_?([0-9]_)@(init|begin|end|open|setup|config*)|"
	  "init_spi|@(start|begin|end)_?(tft_)write)_*",
	  ROLE_HARMLESS },
};

/* ---- Names ---- */

bool name_matches(const char *name, const char *pattern)
{
	char words[MAX_NAME + 3] = "_";
	size_t length = 1;

	for (const unsigned char *at = (const unsigned char *)name; *at; at++) {
		int before = at > (const unsigned char *)name ? at[-1] : '_';
		bool starts_word = !isalnum(*at) || !isdigit(*at) != !isdigit(before) ||
		                   (isupper(*at) && (islower(before) || islower(at[1])));

		if (length >= MAX_NAME)
			return false;
		if (starts_word && words[length - 1] != '_')
			words[length++] = '_';
		if (isalnum(*at))
			words[length++] = (char)tolower(*at);
	}
	if (words[length - 1] != '_')
		words[length] = '_';
	return fnmatch(pattern, words, FNM_EXTMATCH) == 0;
}

static enum role role_of_name(struct source *source, const struct token *name)
{
	const size_t cost_of_matching = 200;
	struct symbol *symbol = source_symbol(source, name->text);

	/* Python's drivers have write(command, data), and fbcp-ili9341 has SPI_TRANSFER(). */
	if ((source->is_python && token_is(name, "write _write")) || token_is(name, "SPI_TRANSFER"))
		return ROLE_COMMAND;
	/* Adafruit's spiWrite() leaves DC as writeCommand() has left it. */
	if (strcmp(token_base_name(name), "spiWrite") == 0)
		return ROLE_DATA;
	if (!symbol->role && source_spend(source, cost_of_matching))
		for (size_t i = 0; i < ARRAY_SIZE(roles) && !symbol->role; i++)
			if (name_matches(name->text, roles[i].pattern))
				symbol->role = roles[i].role;
	return symbol->role = symbol->role ?: ROLE_UNKNOWN;
}

/* The arguments, without a first one that stands for the device. */
static struct span arguments_of(struct source *source, const struct token *name)
{
	struct span rest = token_contents(name + 1);
	struct span first = rest;
	const struct token *last;

	if (!span_next_item(&rest, &first) || rest.first == rest.end)
		return token_contents(name + 1);
	last = first.end - 1;
	if (last->kind == TOKEN_NAME && source_evaluate(source, first).kind == VALUE_UNKNOWN &&
	    name_matches(last->text,
	                 "*_@(par|dbi|dsi|mipi|dev|device|?(h)spi|bus|io|?(p)lcd|tft|panel|"
	                 "disp|display|drv|ctx|handle|priv|self|this)_?(+([0-9])_)"))
		return rest;
	return token_contents(name + 1);
}

enum role call_role(struct source *source, const struct token *name)
{
	enum role role = role_of_name(source, name);
	struct span rest;

	if (!role_sends(role) && !role_pauses(role))
		return role;

	/* LCD_InitReg() writes no register of its own, and WriteRegData(x) may send either. */
	if (!token_is(name + 1, "(") || name[1].close == name + 2)
		return ROLE_UNKNOWN;
	rest = arguments_of(source, name);
	return role == ROLE_COMMAND_AND_DATA && span_find(rest, ",") == rest.end ? ROLE_UNKNOWN
	                                                                         : role;
}

/* ---- Sending ---- */

static struct value take_argument(struct source *source, struct span *rest)
{
	struct span item = *rest;

	span_next_item(rest, &item);
	if (item.end - item.first > 2 && token_is(item.first, "command cmd data") &&
	    token_is(item.first + 1, "="))
		item.first += 2;
	return source_evaluate(source, item);
}

int call_command(struct source *source, const struct token *name)
{
	struct span rest = arguments_of(source, name);
	struct value value = take_argument(source, &rest);

	return value.kind == VALUE_NUMBER && value.number >= 0 && value.number <= UINT8_MAX
	               ? (int)value.number
	               : -1;
}

static int send_pause(struct source *source, const struct token *name, enum role role,
                      struct builder *builder, struct error *error)
{
	struct span rest = arguments_of(source, name);
	struct value value = take_argument(source, &rest);
	bool is_in_ms = role == ROLE_PAUSE_MS && value.number >= 1;
	int us;

	for (const struct token *token = name + 1; token < name[1].close; token++)
		is_in_ms |= role == ROLE_PAUSE_TICKS && strstr(token->text, "TICK");
	if (value.kind != VALUE_NUMBER || value.number < 0)
		return value_to_int(value, builder, &us, error);
	if (!is_in_ms && value.number != 0 && (role == ROLE_PAUSE_MS || role == ROLE_PAUSE_TICKS))
		return error_set(error, -EINVAL,
		                 "the unit of this pause is not clear; write it as delay_ms(120)");
	value.number *= is_in_ms ? 1e3 : role == ROLE_PAUSE_SECONDS ? 1e6 : 1;
	us = value.number < INT_MAX / 2 ? (int)(value.number + 0.5) : INT_MAX / 2;
	return builder_delay(builder, DIV_ROUND_UP(us, 1000), error);
}

static int send_parameter(struct value value, bool is_word, struct builder *builder,
                          struct error *error)
{
	int number = 0;
	int r;

	if (value.kind == VALUE_UNKNOWN)
		builder_drop_window(builder);
	if (builder->is_dropping)
		return 0;
	r = value_to_int(value, builder, &number, error);
	if (r == 0 && is_word)
		r = builder_value(builder, number >> 8, error);
	return r < 0 ? r : builder_value(builder, is_word ? number & UINT8_MAX : number, error);
}

/* An array is the last argument, but for its length in C. */
static int send_array(struct source *source, struct value array, struct span rest, bool is_word,
                      struct builder *builder, struct error *error)
{
	int count = (int)array.count;
	int r = 0;

	if (rest.first < rest.end && !source->is_python)
		r = value_to_int(take_argument(source, &rest), builder, &count, error);
	if (r == 0 && rest.first < rest.end)
		return error_set(error, -EINVAL, "tftd cannot tell what the argument \"%s\" is for",
		                 rest.first->text);
	if (r == 0 && (size_t)count > array.count)
		return error_set(error, -EINVAL,
		                 "the length is given as %d, but there are %zu values", count,
		                 array.count);
	for (int i = 0; r == 0 && i < count; i++)
		r = send_parameter(array.items[i], is_word, builder, error);
	return r;
}

/* Whether the parameters are written as "2, 0x00, 0x1B", so that the first may be a count. */
static bool may_start_with_count(struct span rest)
{
	const struct token *first = rest.first;
	struct span item;
	long count = -1;

	while (span_next_item(&rest, &item))
		count++;
	return count > 0 && first->kind == TOKEN_NUMBER && *first->text != '0' &&
	       strtol(first->text, NULL, 10) == count && strncasecmp(first[2].text, "0x", 2) == 0;
}

static int send_command(struct source *source, const struct token *name, struct span *rest,
                        struct builder *builder, struct error *error)
{
	struct value value = take_argument(source, rest);
	int command = 0;
	int r = value_to_int(value.count == 1 ? value.items[0] : value, builder, &command, error);

	if (r == 0 && may_start_with_count(*rest) && !token_is(name, "write_reg"))
		return error_set(
			error, -EINVAL,
			"%s may be a count or a parameter; remove it if it is a count, or else write it with 0x",
			rest->first->text);
	return r < 0 ? r : builder_command(builder, command, error);
}

int call_send(struct source *source, const struct token *name, struct builder *builder,
              struct error *error)
{
	enum role role = call_role(source, name);
	bool is_word = role == ROLE_WORDS || role == ROLE_COMMAND_AND_WORDS;
	struct span rest = arguments_of(source, name);
	int r = 0;

	if (role_pauses(role))
		return send_pause(source, name, role, builder, error);
	if (role != ROLE_DATA && role != ROLE_WORDS)
		r = send_command(source, name, &rest, builder, error);
	while (r == 0 && rest.first < rest.end) {
		struct value value = take_argument(source, &rest);

		if (value.kind == VALUE_LIST)
			return send_array(source, value, rest, is_word, builder, error);
		r = send_parameter(value, is_word, builder, error);
	}
	return r;
}
