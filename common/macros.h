/* Small helpers that every part of the tree uses. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h> /* MIN, MAX */
#include <unistd.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define DIV_ROUND_UP(value, divisor) (((value) + (divisor)-1) / (divisor))

#define ALWAYS_INLINE inline __attribute__((always_inline))
#define UNUSED __attribute__((unused))
#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

/* After DEFINE_CLEANUP(type, destroy), a CLEANUP(destroy) variable is destroyed with its scope. */
#define CLEANUP(destroy) __attribute__((cleanup(destroy##_cleanup)))
/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses. */
#define DEFINE_CLEANUP(type, destroy)                                                              \
	UNUSED static inline void destroy##_cleanup(type *object)                                  \
	{                                                                                          \
		if (*object)                                                                       \
			destroy(*object);                                                          \
	}
/* NOLINTEND(bugprone-macro-parentheses) */

/* Moves a pointer or a descriptor out of a variable, so that its cleanup does nothing. */
#define TAKE(variable)                                                                             \
	({                                                                                         \
		__auto_type taken = (variable);                                                    \
		(variable) = NULL;                                                                 \
		taken;                                                                             \
	})
#define TAKE_FD(variable)                                                                          \
	({                                                                                         \
		int taken = (variable);                                                            \
		(variable) = -1;                                                                   \
		taken;                                                                             \
	})

static inline void free_cleanup(void *pointer)
{
	free(*(void **)pointer);
}

static inline void close_cleanup(const int *fd)
{
	if (*fd >= 0)
		close(*fd);
}

DEFINE_CLEANUP(FILE *, fclose)

#define AUTO_FREE CLEANUP(free)
#define AUTO_CLOSE CLEANUP(close)
#define AUTO_FCLOSE CLEANUP(fclose)
