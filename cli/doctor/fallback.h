/* Has 'tftd --doctor' test the panel, for when no daemon can. */
#pragma once

#include <limits.h>

#include "arguments.h"
#include "findings.h"

struct fallback {
	const char *socket_path;
	const char *config_path; /* NULL to go by the socket */
	struct argument_list assignments;
	bool find_speed, report;
};

/* Adds the findings that are new. Returns how many faults it found, new or not. */
int fallback_diagnose(const struct fallback *fallback, struct findings *findings);

/* Gives the tftd that was built or installed with this program. */
void fallback_find_tftd(char path[PATH_MAX]);

/* Gives the file that tftd@NAME reads, if the socket is that service's. */
bool fallback_config_of_socket(const char *socket_path, char config_path[PATH_MAX]);
