/*
 * A switch bounces for some milliseconds as it closes and opens. A press is reported as soon as the
 * line reads low. A release is reported once the line is high and has had no edge for a whole
 * debounce period:
 *
 *	high  ---+ +-+                          +-+ +-----------------
 *	low      +-+ +--------------------------+ +-+
 *	checks   ^        ^        ^            ^        ^        ^
 *	events   down                                             up
 *
 * An edge only prompts a check of the level, since the kernel drops edges and mistakes their
 * direction when they come fast. After an edge, the line is checked once a period until it is
 * quiet, so a noisy wire cannot keep the event loop busy. A line at rest causes no wake-up.
 */
#include "buttons.h"

#include <string.h>

#include "io/gpio.h"
#include "keyboard.h"
#include "log.h"
#include "str.h"

#define DEBOUNCE_US 15000
#define DEBOUNCE_ACCURACY_US 1000

enum button_state {
	BUTTON_UP,
	BUTTON_DOWN,
	BUTTON_DOWN_AT_START, /* its press was not seen, and may be a short; nothing is reported */
};

struct button {
	struct buttons *buttons;
	const struct button_setting *setting;
	struct gpio_lines *line; /* NULL while it is not requested */
	sd_event_source *edges, *timer;
	enum button_state state;
	bool key_down;
	struct error error; /* why a line that is wanted cannot be had */
};

struct buttons {
	struct buttons_options options;
	struct gpio_chip *chip;
	struct input_device *keyboard;
	struct error keyboard_error;
	struct button buttons[BUTTONS_MAX];
};

/* ---- Presses ---- */

/* Two buttons may have one key, which is then down while either is. */
static void set_key(struct button *button, bool down)
{
	const struct buttons *buttons = button->buttons;
	int code = button->setting->key_code;

	if (!buttons->keyboard || !code || button->key_down == down)
		return;
	button->key_down = down;
	for (int i = 0; i < buttons->options.settings->count; i++)
		down |= buttons->buttons[i].key_down &&
		        buttons->buttons[i].setting->key_code == code;
	keyboard_send(buttons->keyboard, code, down);
}

static void report_change(struct button *button, bool down)
{
	const struct buttons_options *options = &button->buttons->options;
	bool passes =
		options->handler((int)(button - button->buttons->buttons), down, options->data);

	log_debug("button %s is %s", button->setting->name, down ? "down" : "up");
	button->state = down ? BUTTON_DOWN : BUTTON_UP;
	set_key(button, down && passes);
}

static void set_released(struct button *button)
{
	if (button->state == BUTTON_DOWN)
		report_change(button, false);
	button->state = BUTTON_UP;
}

/* Waits for the next edge, or else for the end of a debounce period. */
static void schedule_check(struct button *button, bool settled)
{
	sd_event_source_set_enabled(button->edges, settled ? SD_EVENT_ON : SD_EVENT_OFF);
	sd_event_source_set_time(button->timer, monotonic_ns() / NS_PER_US + DEBOUNCE_US);
	sd_event_source_set_enabled(button->timer, settled ? SD_EVENT_OFF : SD_EVENT_ONESHOT);
}

/* A line that cannot be read counts as high, so that no key stays down. */
static bool is_low(struct gpio_lines *line)
{
	uint32_t level;

	return gpio_get(line, &level) == 0 && !level;
}

static void release_line(struct button *button)
{
	button->edges = sd_event_source_disable_unref(button->edges);
	button->timer = sd_event_source_disable_unref(button->timer);
	gpio_release(TAKE(button->line));
}

static void check_line(struct button *button)
{
	bool low = is_low(button->line);
	bool settled = !gpio_has_edges(button->line);
	int r = settled ? 0 : gpio_take_edges(button->line);

	if (r < 0) {
		error_format(&button->error, "cannot read GPIO %d (%s): %s", button->setting->pin,
		             button->setting->entry->name, strerror(-r));
		log_warning("%s", button->error.message);
		set_released(button);
		release_line(button);
		return;
	}
	if (low && button->state == BUTTON_UP)
		report_change(button, true);
	else if (!low && settled)
		set_released(button);
	schedule_check(button, settled);
}

static int on_edge(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                   void *button)
{
	check_line(button);
	return 0;
}

static int on_timer(UNUSED sd_event_source *source, UNUSED uint64_t now_us, void *button)
{
	check_line(button);
	return 0;
}

/* ---- Lines ---- */

/* Each line has its own request: libgpiod 1 needs that, and a refusal then spares the others. */
static int request_line(struct button *button, struct error *error)
{
	struct buttons *buttons = button->buttons;
	const struct buttons_options *options = &buttons->options;
	const struct gpio_pin pin = { .number = button->setting->pin,
		                      .key = button->setting->entry->name };
	const struct gpio_setup setup = {
		.inputs = 1, .pull = GPIO_PULL_UP, .falling_edges = true, .rising_edges = true
	};
	int r = buttons->chip
	                ? 0
	                : gpio_chip_open(options->host, options->gpio_chip, &buttons->chip, error);

	if (r >= 0)
		r = gpio_request(buttons->chip, &pin, 1, setup, &button->line, error);
	if (r < 0)
		return r;
	r = sd_event_add_io(options->loop, &button->edges, gpio_edge_fd(button->line), EPOLLIN,
	                    on_edge, button);
	if (r >= 0)
		r = sd_event_add_time(options->loop, &button->timer, CLOCK_MONOTONIC, UINT64_MAX,
		                      DEBOUNCE_ACCURACY_US, on_timer, button);
	if (r < 0) {
		release_line(button);
		return error_set(error, r, "cannot watch GPIO %d (%s): %s", pin.number, pin.key,
		                 strerror(-r));
	}

	/* The pull-up may still be charging the line, so a low level is checked again. */
	button->state = is_low(button->line) ? BUTTON_DOWN_AT_START : BUTTON_UP;
	schedule_check(button, button->state == BUTTON_UP);
	return 0;
}

void buttons_set_listening(struct buttons *buttons, bool listening)
{
	for (int i = 0; i < buttons->options.settings->count; i++) {
		struct button *button = &buttons->buttons[i];
		struct error error = { 0 };

		if (!listening && !(button->setting->key_code && buttons->keyboard)) {
			set_released(button);
			release_line(button);
		} else if (!button->line && request_line(button, &error) < 0 &&
		           strcmp(error.message, button->error.message) != 0) {
			log_warning("button %s does not work: %s", button->setting->name,
			            error.message);
		}
		button->error = error;
	}
}

/* ---- Life ---- */

int buttons_create(const struct buttons_options *options, struct buttons **buttons)
{
	struct buttons *created = calloc(1, sizeof(*created));
	bool has_keys = false;

	if (!created)
		return -ENOMEM;
	created->options = *options;
	for (int i = 0; i < options->settings->count; i++) {
		created->buttons[i].buttons = created;
		created->buttons[i].setting = &options->settings->buttons[i];
		has_keys |= options->settings->buttons[i].key_code != 0;
	}
	if (has_keys && keyboard_open(options->uinput_path, options->settings, &created->keyboard,
	                              &created->keyboard_error) < 0)
		log_warning("the buttons press no keys: %s", created->keyboard_error.message);
	buttons_set_listening(created, false);
	*buttons = created;
	return 0;
}

void buttons_destroy(struct buttons *buttons)
{
	if (!buttons)
		return;
	for (int i = 0; i < buttons->options.settings->count; i++) {
		set_key(&buttons->buttons[i], false);
		release_line(&buttons->buttons[i]);
	}
	input_device_close(buttons->keyboard);
	gpio_chip_close(buttons->chip);
	free(buttons);
}

void buttons_describe(const struct buttons *buttons, struct report *report)
{
	const struct button_settings *settings = buttons->options.settings;
	char text[4 * ERROR_MAX];
	int held = 0;

	if (!settings->count)
		return;
	buttons_list_names(settings, text, sizeof(text));
	report_text(report, "buttons", "%s", text);

	for (int i = 0; i < settings->count; i++)
		held += buttons->buttons[i].line != NULL;
	report_count(report, "button_lines_held", held);

	*text = '\0';
	for (int i = 0; i < settings->count; i++)
		if (*buttons->buttons[i].error.message)
			str_append(text, sizeof(text), ". ", "%s",
			           buttons->buttons[i].error.message);
	if (*text)
		report_text(report, "buttons_error", "%s", text);
	if (buttons->keyboard)
		report_text(report, "keyboard", "%s", input_device_node(buttons->keyboard) ?: "on");
	else if (*buttons->keyboard_error.message)
		report_text(report, "keyboard_error", "%s", buttons->keyboard_error.message);
}
