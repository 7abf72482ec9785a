#include "touch.h"

#include <assert.h>
#include <poll.h>
#include <string.h>

#include "calibration.h"
#include "io/gpio.h"
#include "log.h"
#include "mapping.h"
#include "sampler.h"
#include "uinput.h"

/* So that a daemon which says it is ready knows its chip, unless the bus is stuck. */
#define FIRST_SAMPLE_MS 500

/* How long after a restart the client that held the axes may take to hold them again. */
#define RETURN_TIME_US 5000000

#define NO_TOUCH_SCREEN                                                                            \
	"no touch screen is configured; set touch.type to the name on its chip, such as xpt2046 or ft6336"

struct finger {
	struct wire_event event; /* the last one sent */
	bool down;
	bool ignored; /* until it lifts */
	bool claimed; /* kept from the system's touchscreen, until it lifts */
};

struct touch {
	const struct touch_settings *settings;
	struct touch_screen screen;
	touch_handler *handler;
	void *data;

	struct sampler *sampler;
	sd_event_source *source;
	struct sampler_sample sample; /* the latest */
	struct contacts simulated;    /* by a client; where one is down, it replaces the chip's */
	struct finger fingers[TOUCH_POINTS_MAX];

	struct touch_map map;
	bool calibrated;
	struct error calibration_error;

	struct uinput *uinput;
	struct touch_screen axes; /* the screen that it was made for */
	bool axes_held;
	sd_event_source *return_timer; /* NULL unless it is running */
	struct touch_mapping mapping;
	struct error uinput_error;
};

static bool is_set(const struct error *error)
{
	return *error->message;
}

static bool is_new(const struct error *error, const struct error *before)
{
	return strcmp(error->message, before->message) != 0;
}

/* ---- Events ---- */

/* Returns whether the finger has an event to send. */
static bool follow(const struct touch *touch, struct finger *finger, int point,
                   const struct contact *contact)
{
	struct wire_event *event = &finger->event;
	bool was_down = finger->down;
	struct touch_position at;

	finger->ignored &= contact->down;
	finger->down = contact->down && !finger->ignored;
	if (!finger->down) {
		event->type = WIRE_EVENT_TOUCH_UP;
		event->pressure = 0;
		return was_down;
	}

	at = map_apply(&touch->map, touch->screen, contact->x, contact->y);
	if (was_down && at.x == event->x && at.y == event->y)
		return false;
	if (!was_down)
		finger->claimed = !mapping_covers(&touch->mapping, at);
	*event = (struct wire_event){
		.type = was_down ? WIRE_EVENT_TOUCH_MOVE : WIRE_EVENT_TOUCH_DOWN,
		.x = at.x,
		.y = at.y,
		.point = point,
		.pressure = contact->pressure,
		.raw_x = contact->x,
		.raw_y = contact->y,
	};
	return true;
}

static struct contact system_contact(const struct touch *touch, const struct finger *finger)
{
	const struct wire_event *event = &finger->event;
	struct touch_position at = mapping_apply(&touch->mapping, touch->axes,
	                                         (struct touch_position){ event->x, event->y });

	return (struct contact){ .down = finger->down && !finger->claimed,
		                 .x = at.x,
		                 .y = at.y,
		                 .pressure = event->pressure };
}

static void send_events(struct touch *touch)
{
	struct contacts for_system;
	bool changed = false;

	for (int i = 0; i < TOUCH_POINTS_MAX; i++) {
		struct finger *finger = &touch->fingers[i];
		const struct contact *simulated = &touch->simulated.points[i];

		if (follow(touch, finger, i,
		           simulated->down ? simulated : &touch->sample.contacts.points[i])) {
			finger->claimed |= simulated->down;
			touch->handler(&finger->event, touch->data);
			changed |= !finger->claimed;
		}
		for_system.points[i] = system_contact(touch, finger);
	}
	if (changed && touch->uinput)
		uinput_send(touch->uinput, &for_system);
}

static void log_changes(const struct touch *touch, const struct sampler_sample *sample)
{
	const struct touch_settings *settings = touch->settings;

	if (is_new(&sample->chip_error, &touch->sample.chip_error)) {
		if (is_set(&sample->chip_error))
			log_warning("no touch for now: %s", sample->chip_error.message);
		else
			log_info("touch: %s on %s", touch_type_names[settings->type],
			         settings->device);
	}
	if (is_set(&sample->irq_error) && is_new(&sample->irq_error, &touch->sample.irq_error))
		log_warning("polling the touch chip: %s", sample->irq_error.message);
}

static void take_samples(struct touch *touch)
{
	for (struct sampler_sample sample; sampler_take_sample(touch->sampler, &sample);) {
		log_changes(touch, &sample);
		touch->sample = sample;
		send_events(touch);
	}
}

static int on_samples(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                      void *touch)
{
	take_samples(touch);
	return 0;
}

/* ---- Setting up ---- */

static void load_map(struct touch *touch)
{
	const struct touch_settings *settings = touch->settings;
	struct touch_screen glass = touch_glass_of(touch->screen);
	struct calibration saved = { 0 };
	struct error error;
	int r = calibration_load(settings->calibration, &saved, &error);

	if (r == 0 && (saved.type != settings->type || saved.width != glass.width ||
	               saved.height != glass.height))
		r = error_set(&error, -EINVAL,
		              "%s is for another screen (%s, %dx%d); run 'ili-cli calibrate'",
		              settings->calibration, touch_type_names[saved.type], saved.width,
		              saved.height);
	touch->calibrated = r == 0;
	touch->map = r == 0 ? saved.map : map_default(settings, touch->screen);
	if (r < 0 && r != -ENOENT) {
		touch->calibration_error = error;
		log_warning("touch is not calibrated: %s", error.message);
	}
}

static int point_count(const struct touch *touch)
{
	return touch_driver_of(touch->settings->type)->points;
}

static void renew_uinput(struct touch *touch)
{
	struct error error = { 0 };

	if (!touch->settings->uinput || touch->settings->type == TOUCH_NONE)
		return;
	uinput_destroy(TAKE(touch->uinput), false);
	if (uinput_create(UINPUT_PATH, touch->axes.width, touch->axes.height, point_count(touch),
	                  &touch->uinput, &error) < 0 &&
	    is_new(&error, &touch->uinput_error))
		log_warning("touch reaches only tftd's own clients: %s", error.message);
	touch->uinput_error = error;
}

static void fit_axes_to_screen(struct touch *touch)
{
	if (touch->axes_held || touch->return_timer || touch->axes.width == touch->screen.width)
		return;
	touch->axes = touch->screen;
	renew_uinput(touch);
}

static int on_return_time_over(UNUSED sd_event_source *source, UNUSED uint64_t time_us, void *data)
{
	struct touch *touch = data;

	sd_event_source_disable_unref(TAKE(touch->return_timer));
	fit_axes_to_screen(touch);
	return 0;
}

/* The last run's device may date from before a quarter turn, and still be in use. */
static void start_uinput(struct touch *touch, sd_event *loop)
{
	struct touch_screen turned = { .width = touch->screen.height,
		                       .height = touch->screen.width };

	if (uinput_is_inherited(turned.width, turned.height, point_count(touch)) &&
	    sd_event_add_time_relative(loop, &touch->return_timer, CLOCK_MONOTONIC, RETURN_TIME_US,
	                               0, on_return_time_over, touch) >= 0)
		touch->axes = turned;
	renew_uinput(touch);
}

static void start_sampling(struct touch *touch, sd_event *loop, struct host *host,
                           const char *gpio_chip)
{
	struct error *error = &touch->sample.chip_error;
	int r = sampler_create(host, gpio_chip, touch->settings, &touch->sampler);

	if (r == 0)
		r = sd_event_add_io(loop, &touch->source, sampler_fd(touch->sampler), EPOLLIN,
		                    on_samples, touch);
	if (r < 0) {
		sampler_destroy(TAKE(touch->sampler));
		error_format(error, "cannot start reading the touch chip: %s", strerror(-r));
		log_warning("%s", error->message);
		return;
	}
	error_format(error, "still waiting for %s", touch->settings->device);
	poll(&(struct pollfd){ .fd = sampler_fd(touch->sampler), .events = POLLIN }, 1,
	     FIRST_SAMPLE_MS);
	take_samples(touch);
}

int touch_create(sd_event *loop, struct host *host, const char *gpio_chip,
                 const struct touch_settings *settings, struct touch_screen screen,
                 touch_handler *handler, void *data, struct touch **touch)
{
	struct touch *created = malloc(sizeof(*created));

	if (!created)
		return -ENOMEM;
	*created = (struct touch){
		.settings = settings,
		.screen = screen,
		.handler = handler,
		.data = data,
		.axes = screen,
		.mapping = mapping_identity(screen),
	};
	if (settings->type != TOUCH_NONE) {
		load_map(created);
		start_uinput(created, loop);
		start_sampling(created, loop, host, gpio_chip);
	}
	*touch = created;
	return 0;
}

void touch_destroy(struct touch *touch)
{
	if (!touch)
		return;
	sd_event_source_disable_unref(touch->source);
	sampler_destroy(touch->sampler);
	sd_event_source_disable_unref(touch->return_timer);
	uinput_destroy(touch->uinput, true);
	free(touch);
}

/* ---- Requests ---- */

void touch_set_screen(struct touch *touch, struct touch_screen screen)
{
	/* A finger that is down would jump, and land on whatever is drawn there next. */
	for (int i = 0; i < TOUCH_POINTS_MAX; i++)
		touch->fingers[i].ignored = true;
	send_events(touch);

	touch->screen = screen;
	touch->mapping = mapping_identity(screen);
	fit_axes_to_screen(touch);
}

void touch_hold_axes(struct touch *touch, bool held)
{
	touch->axes_held = held;
	fit_axes_to_screen(touch);
}

void touch_claim(struct touch *touch, int point)
{
	assert(point >= 0 && point < TOUCH_POINTS_MAX);
	touch->fingers[point].claimed = true;
}

int touch_simulate(struct touch *touch, int point, bool down, int x, int y, struct error *error)
{
	struct touch_position at = { CLAMP(x, 0, touch->screen.width - 1),
		                     CLAMP(y, 0, touch->screen.height - 1) };
	struct touch_position raw;

	if (touch->settings->type == TOUCH_NONE)
		return error_set(error, -ENODEV, NO_TOUCH_SCREEN);
	if (point < 0 || point >= TOUCH_POINTS_MAX)
		return error_set(error, -EINVAL, "a finger is 0 or 1, not %d", point);

	/* The system may already know the chip's finger in this slot, so that one continues. */
	if (!touch->simulated.points[point].down && touch->fingers[point].down)
		return 0;

	/* With true raw readings, a calibration with such touches comes out right. */
	raw = map_reverse(&touch->map, touch->screen, at);
	touch->simulated.points[point] = (struct contact){
		.down = down, .x = raw.x, .y = raw.y, .pressure = TOUCH_PRESSURE_UNKNOWN
	};
	send_events(touch);
	return 0;
}

int touch_set_mapping(struct touch *touch, const struct touch_mapping *mapping, struct error *error)
{
	int r = mapping ? mapping_check(mapping, touch->screen, error) : 0;

	if (r == 0)
		touch->mapping = mapping ? *mapping : mapping_identity(touch->screen);
	return r;
}

void touch_set_gpio(struct touch *touch, int number, bool level)
{
	assert(number >= 0 && number < touch_gpio_count(touch->settings->type));
	if (touch->sampler)
		sampler_set_gpio(touch->sampler, number, level);
}

static void report_error_or(struct report *report, const char *name, const struct error *error,
                            const char *otherwise)
{
	report_text(report, name, "%s", is_set(error) ? error->message : otherwise);
}

void touch_describe(const struct touch *touch, struct report *report)
{
	const struct touch_settings *settings = touch->settings;
	bool polled = settings->irq == GPIO_NONE || is_set(&touch->sample.irq_error);

	report_text(report, "touch", "%s", touch_type_names[settings->type]);
	if (settings->type == TOUCH_NONE)
		return;
	if (touch->sample.silent)
		report_text(
			report, "touch_note",
			"the chip does not answer just now, which is usual, as it sleeps until it is touched; try it with 'ili-cli touch', and if nothing comes, check SDA and SCL and name its reset pin in touch.reset");
	report_error_or(report, "touch_state", &touch->sample.chip_error, "ok");
	report_text(report, "touch_device", "%s", settings->device);
	report_boolean(report, "touch_polled", polled);
	if (is_set(&touch->sample.irq_error))
		report_text(report, "why_polled", "%s", touch->sample.irq_error.message);
	report_boolean(report, "touch_calibrated", touch->calibrated);
	if (is_set(&touch->calibration_error))
		report_text(report, "why_not_calibrated", "%s", touch->calibration_error.message);
	report_error_or(report, "touch_uinput", &touch->uinput_error,
	                touch->uinput ? uinput_node(touch->uinput) ?: "on" : "off");
}

int touch_fit(const struct touch *touch, const struct wire_sample *samples, size_t count,
              struct calibration *calibration, struct report *report, struct error *error)
{
	const struct touch_settings *settings = touch->settings;
	struct touch_screen glass = touch_glass_of(touch->screen);
	double miss;
	int r;

	if (settings->type == TOUCH_NONE)
		return error_set(error, -ENODEV, NO_TOUCH_SCREEN);
	*calibration = (struct calibration){ .type = settings->type,
		                             .width = glass.width,
		                             .height = glass.height };
	r = map_fit(settings->type, touch->screen, samples, count, &calibration->map, &miss, error);
	if (r < 0)
		return r;
	report_decimal(report, "error", miss);
	report_text(report, "file", "%s", settings->calibration);
	return 0;
}

void touch_adopt(struct touch *touch, const struct calibration *calibration)
{
	touch->map = calibration->map;
	touch->calibrated = true;
	touch->calibration_error = (struct error){ 0 };
}
