/*
 * Who may use the server. Any user of this computer can reach a loopback port, and so can any web
 * page that is open in the browser, so every address starts with a secret token.
 */
#pragma once

#include <stdbool.h>

#define TOKEN_LENGTH 32

struct access {
	char token[TOKEN_LENGTH + 1];
	int port;
};

/* Makes a random token. Returns a negative errno. */
int access_init(struct access *access, int port);

/*
 * Takes a request's path and its Host and Origin headers, either of which may be NULL. Returns why
 * it is refused, or NULL and in *resource what follows the token, such as "/frame".
 */
const char *access_check(const struct access *access, const char *path, const char *host,
                         const char *origin, bool is_post, const char **resource);
