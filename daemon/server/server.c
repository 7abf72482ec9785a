#include "server.h"

#include <signal.h>
#include <string.h>
#include <systemd/sd-daemon.h>

#include "describe.h"
#include "hello.h"
#include "input.h"
#include "io/input_device.h"
#include "layers.h"
#include "lighting.h"
#include "log.h"
#include "requests.h"
#include "simulator.h"

static void on_request(struct client *client, const struct request *request, size_t size,
                       void *data)
{
	struct server *server = data;

	request_serve(server, client, request, size);
	watchdog_watch(&server->watchdog);
}

static void on_client_gone(struct client *client, void *server)
{
	hello_undo(server, client);
}

static const struct client_handlers client_handlers = { .request = on_request,
	                                                .gone = on_client_gone };

static void on_screen_change(void *server)
{
	reply_change_event(server);
}

static void collect_refresh_jobs(struct server *server)
{
	for (struct job *job; (job = refresh_take_done(server->refresh));)
		reply_after_job(server, job);
}

static int on_refresh_done(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                           void *server)
{
	collect_refresh_jobs(server);
	return 0;
}

static int on_worker_done(UNUSED sd_event_source *source, UNUSED int fd, UNUSED uint32_t events,
                          void *data)
{
	struct server *server = data;

	reply_after_job(server, worker_take_done(&server->worker));
	return 0;
}

/* ---- Starting ---- */

static int create_loop(struct server *server, const struct listener *listener)
{
	int r = sd_event_new(&server->loop);

	/* A signal without a handler ends the loop. */
	if (r >= 0)
		r = sd_event_add_signal(server->loop, NULL, SIGTERM, NULL, NULL);
	if (r >= 0)
		r = sd_event_add_signal(server->loop, NULL, SIGINT, NULL, NULL);
	if (r >= 0)
		r = clients_init(&server->clients, server->loop, listener, &client_handlers,
		                 server);
	if (r >= 0)
		r = worker_init(&server->worker);
	if (r >= 0)
		r = sd_event_add_io(server->loop, &server->worker_done, server->worker.done_fd,
		                    EPOLLIN, on_worker_done, server);
	if (r >= 0)
		r = sd_event_add_io(server->loop, &server->refresh_done,
		                    refresh_done_fd(server->refresh), EPOLLIN, on_refresh_done,
		                    server);
	if (r >= 0)
		r = watchdog_init(&server->watchdog, server->loop, server->refresh);
	return r < 0 ? r : layers_init(server);
}

static int open_panel(struct server *server, struct passed_fds *passed, struct error *error)
{
	const struct module *module = &server->config->module;
	int r = config_create_host(server->config, &server->host, error);

	if (r == 0)
		r = refresh_create(server->host, module, &server->refresh, error);
	if (r == 0)
		r = screen_init(&server->screen, server->refresh,
		                refresh_get_status(server->refresh).health.panel.glass,
		                module->panel.round, output_state_of_module(module), passed, error);
	if (r == 0)
		shared_canvas_init(&server->shared, &server->screen, passed);
	return r;
}

static int explain_loop_failure(int code, struct error *error)
{
	return error_set(error, code, "cannot set up the event loop: %s", strerror(-code));
}

/* SIGPWR is left pending, so that it counts even if the loop takes a later SIGTERM first. */
static void block_sigpwr(void)
{
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGPWR);
	pthread_sigmask(SIG_BLOCK, &signals, NULL);
}

static bool got_sigpwr(void)
{
	sigset_t signals;

	return sigpending(&signals) == 0 && sigismember(&signals, SIGPWR) == 1;
}

int server_create(const struct config *config, const struct listener *listener,
                  struct passed_fds *passed, struct server **server, struct error *error)
{
	CLEANUP(server_destroy) struct server *created = calloc(1, sizeof(*created));
	int r;

	if (!created)
		return error_no_memory(error);
	created->config = config;
	created->worker.done_fd = -1;
	created->shared.fd = -1;
	created->started_ns = monotonic_ns();
	block_sigpwr();

	r = open_panel(created, passed, error);
	if (r < 0)
		return r;
	r = create_loop(created, listener);
	if (r < 0)
		return explain_loop_failure(r, error);
	r = refresh_start(created->refresh, error);
	if (r < 0)
		return r;
	describe_to_log(created);

	created->screen.on_change = on_screen_change;
	created->screen.on_change_data = created;
	r = input_init(created);
	if (r == 0)
		r = lighting_init(created);
	if (r < 0)
		return explain_loop_failure(r, error);
	input_device_drop_inherited();
	*server = TAKE(created);
	return 0;
}

/* ---- Running and stopping ---- */

int server_run(struct server *server, struct error *error)
{
	char summary[DESCRIBE_SUMMARY_MAX];
	int r;

	describe_summary(server, summary);
	sd_notifyf(0, "READY=1\nSTATUS=%s", summary);
	r = sd_event_loop(server->loop);
	sd_notify(0, "STOPPING=1");
	lighting_prepare_exit(server, got_sigpwr());
	return r < 0 ? error_set(error, r, "the event loop failed: %s", strerror(-r)) : 0;
}

void server_destroy(struct server *server)
{
	if (!server)
		return;
	server->stopping = true;

	/* Clients get no answer to what is unfinished, so that they ask the next run again. */
	if (server->clients.loop)
		clients_finish(&server->clients);
	for (struct job *job; (job = worker_take_done(&server->worker));)
		reply_after_job(server, job);
	if (server->refresh && !refresh_stop(server->refresh)) {
		log_error(
			"tftd ends without waiting any longer for the thread that drives the panel");
		_exit(EXIT_FAILURE);
	}
	if (server->refresh)
		collect_refresh_jobs(server);

	lighting_finish(server);
	buttons_destroy(server->buttons);
	touch_destroy(server->touch);
	layers_finish(server);
	watchdog_finish(&server->watchdog);
	sd_event_source_disable_unref(server->refresh_done);
	sd_event_source_disable_unref(server->worker_done);
	worker_finish(&server->worker);
	refresh_destroy(server->refresh);
	shared_canvas_finish(&server->shared);
	screen_finish(&server->screen);
	sd_event_unref(server->loop);
	host_destroy(server->host);
	free(server);
}
