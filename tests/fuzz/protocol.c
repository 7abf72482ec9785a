/*
 * Plays clients to the real server, with its refresh thread and a small simulated panel. Every
 * request must get one sound reply or a hang-up, a bystander must still be served afterwards, and
 * no descriptor may be left over.
 *
 * The input is a run of steps: a byte of STEP_ flags, a byte for the message's size, the message.
 */
#include <dirent.h>
#include <ftw.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "fuzz.h"
#include "log.h"
#include "server/layers.h"
#include "server/server.h"
#include "utf8.h"

#define PEERS 4

enum step_flags {
	STEP_PEER = PEERS - 1, /* which client sends */
	STEP_TRUE_SERIAL =
		0x04,        /* puts the canvas's serial in the message, which is past guessing */
	STEP_REPEAT = 0x08,  /* repeats the body until the message is at the limit, or beyond */
	STEP_HANG_UP = 0x10, /* closes without waiting for the reply */
};

static char folder[] = "/tmp/tftd-fuzz-XXXXXX";
static char socket_path[sizeof(folder) + 16];
static struct config config;
static struct listener listener = { .fd = -1 };
static struct server *server;
static int bystander;

/* Returns how many bytes came, 0 for a hang-up, or -1 for nothing yet. Descriptors are dropped. */
static ssize_t take_reply(int fd, struct reply *reply)
{
	ssize_t size = recv(fd, reply, sizeof(*reply), MSG_DONTWAIT);
	size_t body_size = size - sizeof(reply->header);

	if (size <= 0)
		return size < 0 && errno == EAGAIN ? -1 : 0;
	REQUIRE(size >= (ssize_t)sizeof(reply->header));
	REQUIRE(reply->header.width <= 12 && reply->header.height <= 12);
	if (reply->header.type == REPLY_EVENT) {
		REQUIRE(body_size == sizeof(struct wire_event));
		return -1;
	}
	REQUIRE(reply->header.type == REPLY_ANSWER && reply->header.status <= 0);
	if (reply->header.status == 0 &&
	    (body_size == sizeof(struct wire_welcome) || body_size == sizeof(struct wire_layer)))
		return size;
	REQUIRE(utf8_is_valid(reply->body.text, body_size));
	if (reply->header.status < 0)
		REQUIRE(body_size > 0 && !memchr(reply->body.text, '\0', body_size));
	else
		REQUIRE(body_size == 0 || reply->body.text[body_size - 1] == '\0');
	return size;
}

static void turn_loop(void)
{
	REQUIRE(sd_event_run(server->loop, UINT64_MAX) >= 0);
}

/* Returns the reply's status, or 1 for a hang-up. A server that stays silent runs into -timeout. */
static int await_reply(int fd)
{
	struct reply reply;
	ssize_t size;
	int waiting;

	while ((size = take_reply(fd, &reply)) < 0)
		if (ioctl(fd, FIONREAD, &waiting) == 0 && waiting == 0)
			turn_loop();
	return size == 0 ? 1 : reply.header.status;
}

static int connect_peer(void)
{
	int pair[2];

	REQUIRE(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, pair) == 0);
	clients_admit(&server->clients, pair[0]);
	return pair[1];
}

static void bystander_asks(enum request_type type, const void *body, size_t size)
{
	struct request request = { type, server->screen.base.serial };

	memcpy(&request.body, body, size);
	REQUIRE(send(bystander, &request, REQUEST_HEADER_SIZE + size, MSG_NOSIGNAL) > 0);
	REQUIRE(await_reply(bystander) == 0);
}

/* Only the kinds that clients cause: the sanitizers open pipes when they please. */
static int count_descriptors(void)
{
	DIR *descriptors = opendir("/proc/self/fd");
	int count = 0;

	REQUIRE(descriptors);
	for (const struct dirent *entry; (entry = readdir(descriptors));) {
		char kind[16] = "";

		if (readlinkat(dirfd(descriptors), entry->d_name, kind, sizeof(kind) - 1) > 0)
			count += starts_with(kind, "socket:") || starts_with(kind, "/memfd:");
	}
	closedir(descriptors);
	return count;
}

static int remove_path(const char *path, UNUSED const struct stat *node, UNUSED int kind,
                       UNUSED struct FTW *walk)
{
	return remove(path);
}

static void stop_server(void)
{
	server_destroy(server);
	listener_finish(&listener);
	config_finish(&config);
	nftw(folder, remove_path, 4, FTW_DEPTH | FTW_PHYS);
}

static void start_server(void)
{
	static const char settings[] = "[panel]\nsize = 8x12\ncheck_seconds = 0\n"
				       "[backlight]\npin = 18\n"
				       "[touch]\ntype = xpt2046\nuinput = no\n";
	struct wire_hello hello = { PROTOCOL_MAGIC, PROTOCOL_VERSION, ROLE_DRAW };
	struct passed_fds nothing = PASSED_FDS_NONE;
	struct error error;
	sigset_t signals;

	sigemptyset(&signals);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGINT);
	log_set_level(LOG_CRIT);
	REQUIRE(mkdtemp(folder) && setenv("STATE_DIRECTORY", folder, 1) == 0);
	unsetenv("NOTIFY_SOCKET");
	snprintf(socket_path, sizeof(socket_path), "%s/tftd.sock", folder);

	sigprocmask(SIG_BLOCK, &signals, NULL);
	if (config_add_text(&config, "settings", settings, strlen(settings), &error) < 0 ||
	    config_resolve(&config, &error) < 0 ||
	    listener_bind(&listener, socket_path, &error) < 0 ||
	    server_create(&config, &listener, &nothing, &server, &error) < 0) {
		fprintf(stderr, "%s\n", error.message);
		abort();
	}
	sigprocmask(SIG_UNBLOCK, &signals, NULL); /* they are libFuzzer's */
	atexit(stop_server);

	bystander = connect_peer();
	bystander_asks(REQUEST_HELLO, &hello, sizeof(hello));
}

static void play_step(int *peer, uint8_t flags, const uint8_t *data, size_t size)
{
	uint8_t message[sizeof(struct request) + UINT8_MAX];
	size_t body_size = size > REQUEST_HEADER_SIZE ? size - REQUEST_HEADER_SIZE : 0;

	memcpy(message, data, size);
	if (flags & STEP_TRUE_SERIAL)
		memcpy(message + offsetof(struct request, canvas_serial),
		       &server->screen.base.serial, sizeof(uint32_t));
	for (; (flags & STEP_REPEAT) && body_size && size < sizeof(struct request);
	     size += body_size)
		memcpy(message + size, data + REQUEST_HEADER_SIZE, body_size);

	if (*peer < 0)
		*peer = connect_peer();
	if (send(*peer, message, size, MSG_NOSIGNAL) < 0 || (flags & STEP_HANG_UP)) {
		REQUIRE(sd_event_run(server->loop, 0) >= 0);
		close(TAKE_FD(*peer));
	} else if (await_reply(*peer) > 0) {
		close(TAKE_FD(*peer));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static int descriptors;
	const uint8_t *end = data + size;
	int peers[PEERS] = { -1, -1, -1, -1 };

	if (!server) {
		start_server();
		descriptors = count_descriptors();
	}
	while (end - data >= 2) {
		size_t length = MIN(data[1], end - data - 2);

		play_step(&peers[data[0] & STEP_PEER], data[0], data + 2, length);
		data += 2 + length;
	}
	for (int i = 0; i < PEERS; i++)
		close_cleanup(&peers[i]);
	while (TAILQ_NEXT(TAILQ_FIRST(&server->clients.list), link))
		turn_loop();

	/* The next input finds the panel as this one did. */
	while (server->screen.stack.count > 0)
		layers_remove(server, server->screen.stack.layers[0]);
	bystander_asks(REQUEST_ROTATE, &(int32_t){ 0 }, sizeof(int32_t));
	bystander_asks(REQUEST_POWER, &(int32_t){ 1 }, sizeof(int32_t));
	bystander_asks(REQUEST_READ_PIXELS, &(struct wire_rect){ 7, 11, 1, 1 },
	               sizeof(struct wire_rect));
	REQUIRE(count_descriptors() == descriptors);
	return 0;
}
