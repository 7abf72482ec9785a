#include "server.h"

#include <limits.h>
#include <microhttpd.h>
#include <poll.h>
#include <string.h>

#include "monotonic.h"
#include "number.h"
#include "snapshot.h"

#define CONNECTIONS_MAX 64
#define IDLE_CONNECTION_SECONDS 60
#define FRAME_INTERVAL_MS 16

static const unsigned char page[] = {
#include "page.inc"
};

struct server {
	struct lcd *lcd;
	const struct access *access;
	struct MHD_Daemon *http;

	struct snapshot snapshot;
	bool outdated; /* tftd has told of a change since the snapshot */
	int64_t next_snapshot_ms;
	struct error failure; /* of the last attempt at a snapshot, or empty */

	/* Requests for a frame, suspended until there is a new one. */
	struct MHD_Connection *waiting[CONNECTIONS_MAX];
	size_t waiting_count;

	int connection_count;
	bool has_input; /* a finger or a button may be down */
};

/* A request's progress: the pointer that libmicrohttpd keeps for it points to one of these. */
static char headers_read, resumed;

/* ---- Responses ---- */

static struct MHD_Response *create_response(const char *type, const void *body, size_t size)
{
	const char *const headers[][2] = {
		{ "Content-Type", type },
		{ "Cache-Control", "no-store" },
		{ "Content-Security-Policy",
		  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; connect-src 'self'; img-src data:; frame-ancestors 'none'" },
		{ "Referrer-Policy", "same-origin" },
		{ "X-Content-Type-Options", "nosniff" },
	};
	struct MHD_Response *response =
		MHD_create_response_from_buffer(size, (void *)body, MHD_RESPMEM_MUST_COPY);

	for (size_t i = 0; response && i < ARRAY_SIZE(headers); i++)
		MHD_add_response_header(response, headers[i][0], headers[i][1]);
	return response;
}

static enum MHD_Result respond(struct MHD_Connection *connection, unsigned int status,
                               struct MHD_Response *response)
{
	enum MHD_Result result =
		response ? MHD_queue_response(connection, status, response) : MHD_NO;

	if (response)
		MHD_destroy_response(response);
	return result;
}

static enum MHD_Result respond_text(struct MHD_Connection *connection, unsigned int status,
                                    const char *text)
{
	return respond(connection, status,
	               create_response("text/plain; charset=utf-8", text, strlen(text)));
}

static const char *query_text(struct MHD_Connection *connection, const char *name)
{
	return MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, name) ?: "";
}

static bool query_number(struct MHD_Connection *connection, const char *name, int *value)
{
	return number_parse(query_text(connection, name), INT_MIN, INT_MAX, value) == 0;
}

/* ---- Frames ---- */

static enum MHD_Result serve_frame(struct server *server, struct MHD_Connection *connection,
                                   void **progress)
{
	const struct snapshot *snapshot = &server->snapshot;
	struct MHD_Response *response;
	char serial[16];

	snprintf(serial, sizeof(serial), "%u", snapshot->serial);
	if (*progress != &resumed &&
	    (server->outdated || strcmp(query_text(connection, "seen"), serial) == 0)) {
		*progress = &resumed;
		server->waiting[server->waiting_count++] = connection;
		MHD_suspend_connection(connection);
		return MHD_YES;
	}
	if (*server->failure.message || !snapshot->pixels)
		return respond_text(connection, MHD_HTTP_SERVICE_UNAVAILABLE,
		                    server->failure.message);
	response = create_response("application/octet-stream", snapshot->pixels, snapshot->size);
	if (response) {
		MHD_add_response_header(response, "X-Serial", serial);
		MHD_add_response_header(response, "X-State", snapshot->state);
	}
	return respond(connection, MHD_HTTP_OK, response);
}

static void resume(struct server *server, size_t index)
{
	MHD_resume_connection(server->waiting[index]);
	server->waiting[index] = server->waiting[--server->waiting_count];
}

static void take_snapshot(struct server *server)
{
	int r = snapshot_update(&server->snapshot, server->lcd);
	char serial[16];

	server->outdated = r < 0;
	server->next_snapshot_ms = monotonic_ms() + FRAME_INTERVAL_MS;
	error_format(&server->failure, "%s",
	             r == 0         ? ""
	             : r == -ENOMEM ? "out of memory"
	                            : lcd_last_error());
	snprintf(serial, sizeof(serial), "%u", server->snapshot.serial);
	for (size_t i = server->waiting_count; i-- > 0;)
		if (r < 0 || strcmp(query_text(server->waiting[i], "seen"), serial) != 0)
			resume(server, i);
}

/* ---- Input ---- */

static enum MHD_Result serve_input(struct server *server, struct MHD_Connection *connection,
                                   bool is_touch)
{
	int down = 0, point = 0, x = 0, y = 0;
	int r;

	if (!query_number(connection, "down", &down) ||
	    (is_touch && !(query_number(connection, "point", &point) &&
	                   query_number(connection, "x", &x) && query_number(connection, "y", &y))))
		return respond_text(
			connection, MHD_HTTP_BAD_REQUEST,
			"Give whole numbers for down, and for a touch's point, x and y.");
	r = is_touch ? lcd_simulate_touch(server->lcd, point, down, x, y)
	             : lcd_simulate_button(server->lcd, query_text(connection, "name"), down);
	if (r < 0)
		return respond_text(connection,
		                    r == -EPERM ? MHD_HTTP_FORBIDDEN : MHD_HTTP_BAD_REQUEST,
		                    lcd_last_error());
	server->has_input = true;
	return respond_text(connection, MHD_HTTP_OK, "");
}

/* For a browser that has gone without letting go. tftd ignores the release of what is not down. */
static void release_input(struct server *server)
{
	AUTO_FREE char *names = NULL;
	struct lcd_report info;

	if (!server->has_input || lcd_get_info(server->lcd, &info) < 0)
		return;
	server->has_input = false;
	names = strdup(lcd_report_get(&info, "buttons") ?: "");
	for (char *rest = names, *name; rest && (name = strtok_r(rest, ", ", &rest));)
		lcd_simulate_button(server->lcd, name, false);
	lcd_simulate_touch(server->lcd, 0, false, 0, 0);
	lcd_simulate_touch(server->lcd, 1, false, 0, 0);
}

/* ---- Requests ---- */

static enum MHD_Result on_request(void *data, struct MHD_Connection *connection, const char *path,
                                  const char *method, UNUSED const char *version,
                                  UNUSED const char *body, size_t *body_size, void **progress)
{
	struct server *server = data;
	bool is_get = strcmp(method, MHD_HTTP_METHOD_GET) == 0;
	bool is_post = strcmp(method, MHD_HTTP_METHOD_POST) == 0;
	const char *resource = "";
	const char *refusal =
		access_check(server->access, path,
	                     MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Host"),
	                     MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Origin"),
	                     is_post, &resource);

	if (refusal)
		return respond_text(connection, MHD_HTTP_FORBIDDEN, refusal);

	/* A response before the whole request has been read would close the connection. */
	if (!*progress || *body_size) {
		*progress = &headers_read;
		*body_size = 0;
		return MHD_YES;
	}
	if (is_get && strcmp(resource, "/") == 0)
		return respond(connection, MHD_HTTP_OK,
		               create_response("text/html; charset=utf-8", page, sizeof(page)));
	if (is_get && strcmp(resource, "/frame") == 0)
		return serve_frame(server, connection, progress);
	if (is_post && (strcmp(resource, "/touch") == 0 || strcmp(resource, "/button") == 0))
		return serve_input(server, connection, strcmp(resource, "/touch") == 0);
	return respond_text(connection, MHD_HTTP_NOT_FOUND,
	                    "There is no such page. The panel's address ends with a slash.");
}

static void on_connection(void *data, UNUSED struct MHD_Connection *connection,
                          UNUSED void **context, enum MHD_ConnectionNotificationCode what)
{
	struct server *server = data;

	server->connection_count += what == MHD_CONNECTION_NOTIFY_STARTED ? 1 : -1;
	if (server->connection_count == 0)
		release_input(server);
}

/* ---- The loop ---- */

static void on_event(UNUSED const struct lcd_event *event, void *server)
{
	((struct server *)server)->outdated = true;
}

static bool wants_snapshot(const struct server *server)
{
	return server->outdated && server->waiting_count;
}

/* As poll() takes it. */
static int time_to_sleep(const struct server *server)
{
	MHD_UNSIGNED_LONG_LONG http_ms = 0;
	int64_t ms =
		MHD_get_timeout(server->http, &http_ms) == MHD_YES ? (int64_t)http_ms : INT_MAX;

	if (wants_snapshot(server))
		ms = CLAMP(server->next_snapshot_ms - monotonic_ms(), 0, ms);
	return ms >= INT_MAX ? -1 : (int)ms;
}

static int serve(struct server *server, int event_fd, int stop_fd, struct error *error)
{
	enum {
		STOP,
		HTTP,
		EVENTS,
		WAITING
	};
	struct pollfd fds[WAITING + CONNECTIONS_MAX] = {
		[STOP] = { .fd = stop_fd, .events = POLLIN },
		[HTTP] = { .fd = MHD_get_daemon_info(server->http, MHD_DAEMON_INFO_EPOLL_FD)
		                         ->epoll_fd,
		           .events = POLLIN },
	};

	while (!fds[STOP].revents) {
		/* Once the snapshot is outdated, further changes are no news, and tftd stops
		 * sending them. */
		fds[EVENTS] = (struct pollfd){ .fd = server->outdated && !server->waiting_count
			                                     ? -1
			                                     : event_fd,
			                       .events = POLLIN };

		/* libmicrohttpd does not notice when a suspended connection is closed. */
		for (size_t i = 0; i < server->waiting_count; i++)
			fds[WAITING + i] = (struct pollfd){
				.fd = MHD_get_connection_info(server->waiting[i],
				                              MHD_CONNECTION_INFO_CONNECTION_FD)
				              ->connect_fd,
				.events = POLLRDHUP
			};
		if (poll(fds, WAITING + server->waiting_count, time_to_sleep(server)) < 0 &&
		    errno != EINTR)
			return error_set(error, negative_errno(),
			                 "cannot wait for the browser: %m");

		for (size_t i = server->waiting_count; i-- > 0;) {
			if (fds[WAITING + i].revents) {
				resume(server, i);
				release_input(server);
			}
		}
		if (fds[EVENTS].revents && lcd_dispatch(server->lcd, on_event, server) < 0)
			return error_set(error, -EIO, "%s", lcd_last_error());
		if (wants_snapshot(server) && monotonic_ms() >= server->next_snapshot_ms)
			take_snapshot(server);
		MHD_run(server->http);
	}
	return 0;
}

int server_run(struct lcd *lcd, int listener, const struct access *access, int stop_fd,
               struct error *error)
{
	struct server server = { .lcd = lcd, .access = access, .outdated = true };
	int event_fd = -1;
	int r = lcd_get_event_fd(lcd, &event_fd);

	if (r < 0)
		return error_set(error, r, "%s", lcd_last_error());
	server.http = MHD_start_daemon(
		MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, &server,
		MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT,
		(unsigned int)CONNECTIONS_MAX, MHD_OPTION_CONNECTION_TIMEOUT,
		(unsigned int)IDLE_CONNECTION_SECONDS, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
		&server, MHD_OPTION_END);
	if (!server.http)
		return error_set(error, negative_errno(), "cannot start the web server: %m");
	r = serve(&server, event_fd, stop_fd, error);

	/* tftd releases the input when the handle closes. */
	server.has_input = false;
	while (server.waiting_count)
		resume(&server, 0);
	MHD_stop_daemon(server.http);
	snapshot_finish(&server.snapshot);
	return r;
}
