#include "sampler.h"

#include <poll.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/socket.h>

#include "io/gpio.h"
#include "pen.h"

/* The pauses between readings, in each state of the chip. */
#define SETTLE_MS 2 /* after an edge; it also keeps a noisy line from spinning the thread */
#define TOUCHED_MS 10
#define ALERT_MS 20   /* polled, while another touch is likely */
#define IDLE_MS 250   /* polled: under five wake-ups a second in all */
#define CHECK_MS 2000 /* on the interrupt, only to notice a chip that has gone */
#define RETRY_MS 1000

/* A GT911 may have its report ready only this long after the pulse that announces it. */
#define REPORT_DELAY_MS 20

/* Of the chips with a reset pin, the FT6336 takes the longest to start. */
#define RESET_PULSE_NS (20 * NS_PER_MS)
#define RESET_RECOVERY_NS (300 * NS_PER_MS)

#define ALERT_SPAN_NS (30 * NS_PER_SECOND)

/* One spoilt transfer must not lift a finger. */
#define FAILURES_TOLERATED 2

/* A GPIO of the chip and its level, small enough to be atomic without a lock. */
struct output {
	_Alignas(uint32_t) uint16_t number;
	bool level;
	bool used;
};

struct sampler {
	struct host *host;
	const char *gpio_chip_name;
	const struct touch_settings *settings;
	pthread_t thread;
	int owner_fd, thread_fd;
	_Atomic struct output wanted_output; /* a byte on the socket tells of a change */

	/* The rest is the thread's. */
	struct touch_chip *chip;
	int failures; /* in a row */
	uint64_t alert_until_ns;
	struct output output; /* as the chip has it */
	struct pen pen;

	struct gpio_chip *gpio_chip;
	struct gpio_lines *reset, *irq;
	bool irq_armed;     /* the last pause would have ended at a touch's edge */
	bool edge_expected; /* a touch has begun since then, so there must have been an edge */

	struct sampler_sample sample, sent;
	bool stopping;
};

/* Returns whether the other descriptor, which may be -1, ended the pause. */
static bool pause_for(struct sampler *sampler, int ms, int other_fd)
{
	struct pollfd fds[] = { { .fd = sampler->thread_fd, .events = POLLIN },
		                { .fd = other_fd, .events = POLLIN } };

	poll(fds, ARRAY_SIZE(fds), ms);
	sampler->stopping |= fds[0].revents & ~POLLIN;
	if (fds[0].revents)
		recv(sampler->thread_fd, &(char){ 0 }, 1, MSG_DONTWAIT);
	return fds[1].revents != 0;
}

/* ---- The reset and interrupt lines ---- */

static int request_line(struct sampler *sampler, struct gpio_pin pin, struct gpio_setup setup,
                        struct gpio_lines **line, struct error *error)
{
	int r = sampler->gpio_chip ? 0
	                           : gpio_chip_open(sampler->host, sampler->gpio_chip_name,
	                                            &sampler->gpio_chip, error);

	return r < 0 ? r : gpio_request(sampler->gpio_chip, &pin, 1, setup, line, error);
}

static int reset_chip(struct sampler *sampler, struct error *error)
{
	const struct gpio_pin pin = { .number = sampler->settings->reset, .key = "touch.reset" };
	int r = sampler->reset ? 0
	                       : request_line(sampler, pin, (struct gpio_setup){ 0 },
	                                      &sampler->reset, error);

	if (r < 0)
		return r;
	r = gpio_set(sampler->reset, 1, 0);
	host_wait_ns(sampler->host, RESET_PULSE_NS);
	if (r == 0)
		r = gpio_set(sampler->reset, 1, 1);
	host_wait_ns(sampler->host, RESET_RECOVERY_NS);
	return r < 0 ? error_set(error, r, "cannot drive GPIO %d (%s): %s", pin.number, pin.key,
	                         strerror(-r))
	             : 0;
}

static void claim_irq(struct sampler *sampler)
{
	const struct gpio_pin pin = { .number = sampler->settings->irq, .key = "touch.irq" };
	const struct gpio_setup setup = { .inputs = 1,
		                          .pull = GPIO_PULL_UP,
		                          .falling_edges = true };

	sampler->sample.irq_error = (struct error){ 0 };
	request_line(sampler, pin, setup, &sampler->irq, &sampler->sample.irq_error);
}

/* Drops the edges so far, and returns whether there were any. Gives up a line that is dead. */
static bool take_edges(struct sampler *sampler)
{
	bool any = false;

	while (sampler->irq && gpio_has_edges(sampler->irq) && gpio_take_edges(sampler->irq) == 0)
		any = true;
	if (sampler->edge_expected && !any) {
		error_format(&sampler->sample.irq_error,
		             "GPIO %d (touch.irq) did not fall during a touch; check its wire",
		             sampler->settings->irq);
		gpio_release(TAKE(sampler->irq));
	}
	sampler->irq_armed = sampler->edge_expected = false;
	return any;
}

/*
 * Whether a touch from now on will show as an edge. An XPT2046's own conversions make edges, so
 * those that were dropped mean nothing; a low level tells of a touch that came among them.
 */
static bool arm_irq(struct sampler *sampler)
{
	uint32_t level;

	sampler->irq_armed = sampler->irq && gpio_get(sampler->irq, &level) == 0 &&
	                     (level || sampler->chip->driver->pulses_irq);
	return sampler->irq_armed;
}

/* Ends the touch if PENIRQ says that the finger has lifted, although there is still pressure. */
static void follow_pen(struct sampler *sampler)
{
	struct contact *contact = &sampler->sample.contacts.points[0];
	uint32_t level = 0;

	if (!sampler->irq || !sampler->chip->driver->has_pen_irq)
		return;
	if (contact->down && gpio_get(sampler->irq, &level) < 0)
		return;
	pen_feed(&sampler->pen, *contact, !level);
	*contact = sampler->pen.contact;
}

/* ---- The chip ---- */

static void close_chip(struct sampler *sampler)
{
	touch_chip_destroy(TAKE(sampler->chip));
	sampler->output = (struct output){ 0 };
	sampler->pen = (struct pen){ 0 };
}

static int open_chip(struct sampler *sampler, struct error *error)
{
	const struct touch_driver *driver = touch_driver_of(sampler->settings->type);
	int r = sampler->settings->reset == GPIO_NONE ? 0 : reset_chip(sampler, error);

	if (r < 0)
		return r;
	sampler->chip = calloc(1, driver->size);
	if (!sampler->chip)
		return error_no_memory(error);
	*sampler->chip = (struct touch_chip){ .driver = driver, .settings = sampler->settings };
	return driver->init(sampler->chip, sampler->host, error);
}

static int update_output(struct sampler *sampler, struct error *error)
{
	struct output wanted = sampler->wanted_output;
	int r;

	if (wanted.used == sampler->output.used && wanted.level == sampler->output.level)
		return 0;
	r = sampler->chip->driver->set_gpio(sampler->chip, wanted.number, wanted.level, error);
	if (r == 0)
		sampler->output = wanted;
	return r;
}

static void take_reading(struct sampler *sampler)
{
	struct error error;
	bool fresh = !sampler->chip;
	int r = fresh ? open_chip(sampler, &error) : 0;

	if (r == 0)
		r = update_output(sampler, &error);
	if (r == 0)
		r = sampler->chip->driver->read(sampler->chip, &error);
	if (r == 0) {
		sampler->failures = 0;
		sampler->sample.contacts = sampler->chip->contacts;
		sampler->sample.silent = sampler->chip->silent;
		follow_pen(sampler);
		sampler->sample.chip_error = (struct error){ 0 };
		if (fresh && !sampler->irq && sampler->settings->irq != GPIO_NONE)
			claim_irq(sampler);
	} else if (fresh || ++sampler->failures > FAILURES_TOLERATED) {
		close_chip(sampler);
		sampler->sample.contacts = (struct contacts){ 0 };
		sampler->sample.silent = false;
		error_format(&sampler->sample.chip_error, "%s", error.message);
	}
}

/* ---- The thread ---- */

static bool is_same_sample(const struct sampler_sample *first, const struct sampler_sample *second)
{
	for (int i = 0; i < TOUCH_POINTS_MAX; i++) {
		const struct contact *one = &first->contacts.points[i];
		const struct contact *other = &second->contacts.points[i];

		if (one->down != other->down || one->x != other->x || one->y != other->y)
			return false;
	}
	return first->silent == second->silent &&
	       strcmp(first->chip_error.message, second->chip_error.message) == 0 &&
	       strcmp(first->irq_error.message, second->irq_error.message) == 0;
}

static void send_sample(struct sampler *sampler)
{
	if (send(sampler->thread_fd, &sampler->sample, sizeof(sampler->sample), MSG_NOSIGNAL) > 0)
		sampler->sent = sampler->sample;
}

static void wait_for_reading(struct sampler *sampler)
{
	uint64_t now = monotonic_ns();

	if (!sampler->chip) {
		pause_for(sampler, RETRY_MS, -1);
	} else if (sampler->chip->active && sampler->pen.state != PEN_LIFTED) {
		sampler->alert_until_ns = now + ALERT_SPAN_NS;
		sampler->edge_expected = sampler->irq_armed;
		pause_for(sampler, TOUCHED_MS, -1);
	} else if (sampler->failures) {
		pause_for(sampler, TOUCHED_MS, -1);
	} else if (take_edges(sampler) && sampler->chip->driver->pulses_irq) {
		pause_for(sampler, REPORT_DELAY_MS, -1);
	} else if (!arm_irq(sampler)) {
		pause_for(sampler, now < sampler->alert_until_ns ? ALERT_MS : IDLE_MS, -1);
	} else if (pause_for(sampler, sampler->settings->is_implied ? -1 : CHECK_MS,
	                     gpio_edge_fd(sampler->irq))) {
		/* The line falls at the lightest contact, and the pressure may only follow. */
		sampler->alert_until_ns = monotonic_ns() + ALERT_SPAN_NS;
		pause_for(sampler, SETTLE_MS, -1);
	}
}

static void *run(void *data)
{
	struct sampler *sampler = data;

	take_reading(sampler);
	send_sample(sampler);
	while (!sampler->stopping) {
		wait_for_reading(sampler);
		take_reading(sampler);
		if (!is_same_sample(&sampler->sample, &sampler->sent))
			send_sample(sampler);
	}
	close_chip(sampler);
	gpio_release(sampler->irq);
	gpio_release(sampler->reset);
	gpio_chip_close(sampler->gpio_chip);
	return NULL;
}

int sampler_create(struct host *host, const char *gpio_chip, const struct touch_settings *settings,
                   struct sampler **sampler)
{
	AUTO_FREE struct sampler *created = malloc(sizeof(*created));
	int fds[2];
	int r;

	if (!created)
		return -ENOMEM;
	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, fds) < 0)
		return negative_errno();
	*created = (struct sampler){
		.host = host,
		.gpio_chip_name = gpio_chip,
		.settings = settings,
		.owner_fd = fds[0],
		.thread_fd = fds[1],
	};
	r = -pthread_create(&created->thread, NULL, run, created);
	if (r < 0) {
		close(fds[0]);
		close(fds[1]);
		return r;
	}
	pthread_setname_np(created->thread, "touch");
	*sampler = TAKE(created);
	return 0;
}

void sampler_destroy(struct sampler *sampler)
{
	if (!sampler)
		return;
	/* This ends the thread's pause, and also a send that waits for room. */
	close(sampler->owner_fd);
	pthread_join(sampler->thread, NULL);
	close(sampler->thread_fd);
	free(sampler);
}

void sampler_set_gpio(struct sampler *sampler, int number, bool level)
{
	sampler->wanted_output = (struct output){ .number = number, .level = level, .used = true };

	/* If the socket is full, the thread has enough to wake it. */
	send(sampler->owner_fd, "", 1, MSG_DONTWAIT | MSG_NOSIGNAL);
}

int sampler_fd(const struct sampler *sampler)
{
	return sampler->owner_fd;
}

bool sampler_take_sample(struct sampler *sampler, struct sampler_sample *sample)
{
	return recv(sampler->owner_fd, sample, sizeof(*sample), MSG_DONTWAIT) == sizeof(*sample);
}
