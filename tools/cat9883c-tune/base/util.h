/* SPDX-License-Identifier: GPL-2.0 */
/* Exit statuses, errors and small helpers. */
#ifndef TUNE_UTIL_H
#define TUNE_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array)	(sizeof(array) / sizeof(*(array)))
#define COUNT(array)		((int)ARRAY_SIZE(array))
#define BIT(n)			(1U << (n))
#define __printf(a, b)		__attribute__((__format__(__printf__, a, b)))

/* These are the exit statuses, so scripts depend on the numbers. */
enum status {
	OK = 0,
	ERR_SYSTEM = 1,
	ERR_USAGE = 2,
	ERR_DEVICE = 3,
	ERR_BUSY = 4,
	ERR_SIGNAL = 5,
	ERR_PICTURE = 6,
	ERR_PROFILE = 7,
	ERR_NO_SECTION = 8,
	ERR_INTERRUPTED = 130,
};

struct error {
	char text[512];
};

/* Describes a failure in @error and returns @status. */
__printf(3, 4) int fail(struct error *error, int status, const char *format, ...);

/* Puts words in front of what @error says and returns @status. */
__printf(3, 4) int fail_in(struct error *error, int status, const char *format, ...);

/* Sorts @values, of which there is at least one. */
double median(double *values, int count);

/* On the monotonic clock. */
double seconds_now(void);

/* The number in a whole string, in decimal. */
bool parse_int(const char *text, int low, int high, int *value);

static inline int imin(int a, int b)
{
	return a < b ? a : b;
}

static inline int imax(int a, int b)
{
	return a > b ? a : b;
}

static inline int iclamp(int value, int low, int high)
{
	return imin(imax(value, low), high);
}

/* A remainder that is never negative. */
static inline int imod(int value, int modulus)
{
	return (value % modulus + modulus) % modulus;
}

static inline int gcd(int a, int b)
{
	return b ? gcd(b, a % b) : a;
}

static inline int no_memory(struct error *error)
{
	fail(error, ERR_SYSTEM, "out of memory");
	return ERR_SYSTEM;
}

#endif
