#include "access.h"

#include <stdint.h>
#include <string.h>
#include <sys/random.h>

#include "error.h"
#include "str.h"

#define SCHEME "http://"
#define HTTP_PORT 80

int access_init(struct access *access, int port)
{
	uint8_t random[TOKEN_LENGTH / 2];

	if (getrandom(random, sizeof(random), 0) != sizeof(random))
		return negative_errno();
	for (size_t i = 0; i < sizeof(random); i++)
		snprintf(access->token + 2 * i, sizeof("ff"), "%02x", random[i]);
	access->port = port;
	return 0;
}

/* Another name that resolves to loopback is a page's attempt at DNS rebinding. */
static bool is_our_host(const struct access *access, const char *host)
{
	static const char *const names[] = { "127.0.0.1", "localhost" };

	for (size_t i = 0; host && i < ARRAY_SIZE(names); i++) {
		char with_port[32];

		snprintf(with_port, sizeof(with_port), "%s:%d", names[i], access->port);
		if (strcasecmp(host, with_port) == 0 ||
		    (access->port == HTTP_PORT && strcasecmp(host, names[i]) == 0))
			return true;
	}
	return false;
}

/* The time that this takes tells nothing of how much was right. */
static bool starts_with_token(const struct access *access, const char *path)
{
	int difference = 0;

	if (path[0] != '/' || strlen(path + 1) < TOKEN_LENGTH)
		return false;
	for (size_t i = 0; i < TOKEN_LENGTH; i++)
		difference |= path[1 + i] ^ access->token[i];
	return difference == 0;
}

const char *access_check(const struct access *access, const char *path, const char *host,
                         const char *origin, bool is_post, const char **resource)
{
	if (!is_our_host(access, host))
		return "This server answers only as 127.0.0.1 or localhost, at its own port. Give an SSH tunnel the same port at both ends.";

	/* A browser names the origin of every POST, and of any request that another site's script
	 * reads. */
	if (origin ? !starts_with(origin, SCHEME) || strcasecmp(origin + strlen(SCHEME), host) != 0
	           : is_post)
		return "Only this server's own page may send that.";
	if (!starts_with_token(access, path))
		return "Open the whole address that 'ili-cli view --web' printed. It is new each time.";
	*resource = path + 1 + TOKEN_LENGTH;
	return NULL;
}
