/*
 * The C library's entry points. Each is named with an assembler label, because the headers rename
 * some of them for large files and wrap others for _FORTIFY_SOURCE.
 */
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <string.h>
#include <time.h>

#include "files.h"
#include "machine.h"
#include "paths.h"

#define EXPORT(symbol) __asm__(#symbol) __attribute__((visibility("default")))

/* The function that ours hides. */
#define NEXT(ours, symbol)                                                                         \
	({                                                                                         \
		static void *_Atomic next;                                                         \
		if (!next)                                                                         \
			next = dlsym(RTLD_NEXT, #symbol);                                          \
		(__typeof__(&(ours)))next;                                                         \
	})

static ssize_t with_errno(ssize_t result)
{
	if (result >= 0)
		return result;
	errno = (int)-result;
	return -1;
}

#define DEFINE_OPEN(symbol)                                                                        \
	int mock_##symbol(const char *path, int flags, ...) EXPORT(symbol);                        \
	int mock_##symbol(const char *path, int flags, ...)                                        \
	{                                                                                          \
		bool creates = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;              \
		va_list arguments;                                                                 \
                                                                                                   \
		if (path_is_mocked(path))                                                          \
			return (int)with_errno(path_open(path, flags));                            \
		va_start(arguments, flags);                                                        \
		mode_t mode = creates ? va_arg(arguments, mode_t) : 0;                             \
		va_end(arguments);                                                                 \
		return NEXT(mock_##symbol, symbol)(path, flags, mode);                             \
	}

DEFINE_OPEN(open)
DEFINE_OPEN(open64)
DEFINE_OPEN(__open_2)
DEFINE_OPEN(__open64_2)

#define DEFINE_STAT(symbol)                                                                        \
	int mock_##symbol(const char *path, struct stat *status) EXPORT(symbol);                   \
	int mock_##symbol(const char *path, struct stat *status)                                   \
	{                                                                                          \
		if (path_is_mocked(path))                                                          \
			return (int)with_errno(path_stat(path, status));                           \
		return NEXT(mock_##symbol, symbol)(path, status);                                  \
	}

DEFINE_STAT(stat64)
DEFINE_STAT(lstat64)
/* Elsewhere these two take another structure. */
#ifdef __LP64__
DEFINE_STAT(stat)
DEFINE_STAT(lstat)
#endif

int mock_access(const char *path, int mode) EXPORT(access);
int mock_access(const char *path, int mode)
{
	struct stat status;

	if (!path_is_mocked(path))
		return NEXT(mock_access, access)(path, mode);
	return (int)with_errno(mode == F_OK ? path_stat(path, &status) : path_access(path));
}

char *mock_realpath(const char *path, char *buffer) EXPORT(realpath);
char *mock_realpath(const char *path, char *buffer)
{
	const char *resolved;

	if (!path_is_mocked(path))
		return NEXT(mock_realpath, realpath)(path, buffer);
	if (with_errno(path_resolve(path, &resolved)) < 0)
		return NULL;
	if (!buffer)
		return strdup(resolved);
	snprintf(buffer, PATH_MAX, "%s", resolved);
	return buffer;
}

int mock_ioctl(int fd, unsigned long request, ...) EXPORT(ioctl);
int mock_ioctl(int fd, unsigned long request, ...)
{
	struct file *file = file_find(fd);
	va_list arguments;

	va_start(arguments, request);
	void *argument = va_arg(arguments, void *);
	va_end(arguments);

	if (!file)
		return NEXT(mock_ioctl, ioctl)(fd, request, argument);
	return (int)with_errno(file_ioctl(file, request, argument));
}

ssize_t mock_read(int fd, void *buffer, size_t size) EXPORT(read);
ssize_t mock_read(int fd, void *buffer, size_t size)
{
	struct file *file = file_find(fd);

	if (!file || !file->ops->read)
		return NEXT(mock_read, read)(fd, buffer, size);
	return with_errno(file_receive(file, buffer, size));
}

ssize_t mock_write(int fd, const void *buffer, size_t size) EXPORT(write);
ssize_t mock_write(int fd, const void *buffer, size_t size)
{
	struct file *file = file_find(fd);

	if (!file || !file->ops->write)
		return NEXT(mock_write, write)(fd, buffer, size);
	return with_errno(file_send(file, buffer, size));
}

/* No thread runs the scan, so a wait for TE is made of short ones. libgpiod waits on one line. */
int mock_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout,
               const sigset_t *mask) EXPORT(ppoll);
int mock_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *timeout,
               const sigset_t *mask)
{
	const long slice_ns = 200000;
	struct file *file = count == 1 && timeout ? file_find(fds->fd) : NULL;

	if (!file || !file->ops->update)
		return NEXT(mock_ppoll, ppoll)(fds, count, timeout, mask);
	for (uint64_t left_ns = timeout->tv_sec * NS_PER_SECOND + timeout->tv_nsec;;) {
		struct timespec slice = { 0, left_ns < slice_ns ? (long)left_ns : slice_ns };

		file_update(file);

		int r = NEXT(mock_ppoll, ppoll)(fds, count, &slice, mask);

		if (r != 0 || left_ns == 0)
			return r;
		left_ns -= slice.tv_nsec;
	}
}

int mock_clock_gettime(clockid_t clock, struct timespec *time) EXPORT(clock_gettime);
int mock_clock_gettime(clockid_t clock, struct timespec *time)
{
	int r = NEXT(mock_clock_gettime, clock_gettime)(clock, time);
	uint64_t ns = time->tv_nsec + (clock == CLOCK_MONOTONIC ? machine_skipped_ns() : 0);

	time->tv_sec += (time_t)(ns / NS_PER_SECOND);
	time->tv_nsec = (long)(ns % NS_PER_SECOND);
	return r;
}

int mock_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                         struct timespec *left) EXPORT(clock_nanosleep);
int mock_clock_nanosleep(clockid_t clock, int flags, const struct timespec *time,
                         struct timespec *left)
{
	if (clock == CLOCK_MONOTONIC && flags == TIMER_ABSTIME &&
	    machine_skip_to(time->tv_sec * NS_PER_SECOND + time->tv_nsec))
		return 0;
	return NEXT(mock_clock_nanosleep, clock_nanosleep)(clock, flags, time, left);
}

int mock_close(int fd) EXPORT(close);
int mock_close(int fd)
{
	file_close(fd);
	return NEXT(mock_close, close)(fd);
}

/*
 * AddressSanitizer would refuse to start behind a preloaded library; this one leaves malloc alone.
 */
const char *mock_asan_options(void) EXPORT(__asan_default_options);
__attribute__((no_sanitize("address"))) const char *mock_asan_options(void)
{
	return "verify_asan_link_order=0";
}
