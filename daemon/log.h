/* The daemon's log: one line a message on standard error, which systemd sends to the journal. */
#pragma once

#include <stdbool.h>
#include <syslog.h>

#include "macros.h"

/* A level beyond those of syslog, for tftd --trace. Its messages are logged as LOG_DEBUG. */
#define LOG_TRACE (LOG_DEBUG + 1)

void log_message(int priority, const char *format, ...) PRINTF_LIKE(2, 3);

/* Drops messages less urgent than this syslog priority. Call it before starting threads. */
void log_set_level(int priority);
bool log_debugging(void);
bool log_tracing(void);

#define log_error(...) log_message(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_message(LOG_WARNING, __VA_ARGS__)
#define log_info(...) log_message(LOG_INFO, __VA_ARGS__)

/* For tftd --debug and --trace. The arguments are not evaluated otherwise. */
#define log_debug(...) (log_debugging() ? log_message(LOG_DEBUG, __VA_ARGS__) : (void)0)
#define log_trace(...) (log_tracing() ? log_message(LOG_DEBUG, __VA_ARGS__) : (void)0)
