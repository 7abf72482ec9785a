#include "error.h"

#include <stdarg.h>

void error_format(struct error *error, const char *format, ...)
{
	int saved_errno = errno;
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	vsnprintf(error->message, sizeof(error->message), format, arguments);
	va_end(arguments);
	errno = saved_errno;
}

void error_prepend(struct error *error, const char *format, ...)
{
	int saved_errno = errno;
	struct error prefix;
	struct error cause;
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	vsnprintf(prefix.message, sizeof(prefix.message), format, arguments);
	va_end(arguments);
	cause = *error;
	error_format(error, "%s%s", prefix.message, cause.message);
	errno = saved_errno;
}
