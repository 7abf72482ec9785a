/* The doctor for when no daemon is running. */
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "diag.h"
#include "simulator.h"

/* systemd starts a failing tftd again every second, and each try holds the lines for a moment. */
#define BUSY_TRIES 4
#define BUSY_PAUSE_NS (300 * NS_PER_MS)

#define ASK_THE_DAEMON "'ili-cli doctor' has a running tftd test its own panel"

/* A connection alone proves nothing, as systemd listens even for a daemon that cannot start. */
static bool daemon_may_serve(const char *path)
{
	const struct request hello = {
		.type = REQUEST_HELLO,
		.body.hello = { .magic = PROTOCOL_MAGIC,
		                .version = PROTOCOL_VERSION,
		                .role = ROLE_LISTEN },
	};
	const struct timeval patience = { .tv_sec = PROTOCOL_WELCOME_SECONDS };
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	AUTO_CLOSE int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	struct reply_header reply;
	ssize_t size;

	if (fd < 0)
		return true;
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", path);
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	if (connect(fd, (struct sockaddr *)&address, sizeof(address)) < 0)
		return errno != ENOENT && errno != ECONNREFUSED;
	send(fd, &hello, REQUEST_HEADER_SIZE + sizeof(hello.body.hello), MSG_NOSIGNAL);
	size = recv(fd, &reply, sizeof(reply), 0);
	if (size == sizeof(reply))
		return reply.status != -EHOSTDOWN;
	return size < 0 && errno == EAGAIN;
}

static bool blames_daemon(const struct report *report)
{
	const char holder[] = "held by \"" GPIO_CONSUMER "\"";

	return memmem(report->text, report->size, holder, strlen(holder));
}

/* The doctor claims all lines first, so it fails harmlessly if a daemon holds any of them. */
static int diagnose_when_free(const struct doctor_request *request, struct report *report)
{
	size_t size_before = report->size;
	int r = doctor_diagnose(request, report);

	for (int tries = 1; r == -EBUSY && blames_daemon(report); tries++) {
		if (tries == BUSY_TRIES) {
			report_text(report, FINDING_NOTE, ASK_THE_DAEMON);
			break;
		}
		host_wait_ns(request->host, BUSY_PAUSE_NS);
		report->size = size_before;
		r = doctor_diagnose(request, report);
	}
	return r;
}

static void ignore_touch(UNUSED const struct wire_event *event, UNUSED void *data)
{
}

static void diagnose_touch(const struct config *config, struct host *host, struct report *report)
{
	const struct touch_screen any_screen = { .width = PANEL_MIN_SIDE,
		                                 .height = PANEL_MIN_SIDE };
	struct touch_settings settings = config->touch;
	struct touch *touch;
	sd_event *loop;

	settings.uinput = false;
	if (sd_event_new(&loop) < 0)
		return;
	if (touch_create(loop, host, config->module.bus.chip, &settings, any_screen, ignore_touch,
	                 NULL, &touch) == 0) {
		doctor_describe_touch(touch, report);
		touch_destroy(touch);
	}
	sd_event_unref(loop);
}

void doctor_run_alone(const struct config *config, const char *socket_path, bool find_speed,
                      bool measure, struct report *report)
{
	CLEANUP(host_destroy) struct host *host = NULL;
	struct error error;
	int r;

	doctor_describe_config(config, report);

	/* Any number of programs can open spidev, so without a GPIO only the socket tells. */
	if (!config->simulated && !signals_wired(&config->module) &&
	    daemon_may_serve(socket_path)) {
		report_text(
			report, FINDING_FAULT,
			"the panel was left alone, as tftd seems to be running at %s; " ASK_THE_DAEMON,
			socket_path);
		return;
	}
	if (config_create_host(config, &host, &error) < 0) {
		report_text(report, FINDING_FAULT, "%s", error.message);
		return;
	}

	r = diagnose_when_free(&(struct doctor_request){ .host = host,
	                                                 .module = &config->module,
	                                                 .find_speed = find_speed,
	                                                 .measure = measure },
	                       report);
	if (r == -EACCES || r == -EPERM)
		report_text(
			report, FINDING_NOTE,
			"this ran with your permissions, not the service's; run it with sudo to go on");
	if (r != -EBUSY)
		diagnose_touch(config, host, report);
}
