/* How the timing of updates is going. It can be copied. */
#pragma once

#include <stdint.h>

#include "error.h"

struct sync_status {
	const char *source; /* "te" or "45h", or NULL while the scan is not followed */
	double refresh_hz;  /* measured */
	struct error doubt; /* why the scan is not followed, or not by TE; else empty */

	uint64_t timed;   /* updates that were fitted between two passes */
	uint64_t untimed; /* those that could not be, while the scan was followed */
	uint64_t wait_ns; /* on the host's clock */
};
