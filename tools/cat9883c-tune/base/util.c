// SPDX-License-Identifier: GPL-2.0
/* Errors and small helpers. */
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "util.h"

int fail(struct error *error, int status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error->text, sizeof(error->text), format, args);
	va_end(args);
	return status;
}

int fail_in(struct error *error, int status, const char *format, ...)
{
	struct error inner = *error, outer;
	va_list args;

	va_start(args, format);
	vsnprintf(outer.text, sizeof(outer.text), format, args);
	va_end(args);
	return fail(error, status, "%s: %s", outer.text, inner.text);
}

static int compare_doubles(const void *a, const void *b)
{
	double x = *(const double *)a, y = *(const double *)b;

	return (x > y) - (x < y);
}

double median(double *values, int count)
{
	qsort(values, count, sizeof(*values), compare_doubles);
	return values[count / 2];
}

double seconds_now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

bool parse_int(const char *text, int low, int high, int *value)
{
	char *end;
	long number;

	errno = 0;
	number = strtol(text, &end, 10);
	if (errno || end == text || *end || number < low || number > high)
		return false;
	*value = number;
	return true;
}
