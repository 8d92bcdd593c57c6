// SPDX-License-Identifier: GPL-2.0
/* Errors, numbers and files. */

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "simctl.h"

void die(const char *fmt, ...)
{
	va_list args;

	fputs("simctl: ", stderr);
	va_start(args, fmt);
	vfprintf(stderr, fmt, args);
	va_end(args);
	fputc('\n', stderr);
	exit(1);
}

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		die("no memory for %zu bytes", size);

	return memory;
}

void *read_file(const char *path, size_t limit, size_t *size)
{
	char *data = allocate(limit + 2);
	int fd = open(path, O_RDONLY);
	size_t used = 0;
	ssize_t got;

	if (fd < 0)
		die("%s: %s", path, strerror(errno));

	while ((got = read(fd, data + used, limit + 1 - used)) > 0) {
		used += got;
		if (used > limit)
			die("%s: larger than %zu bytes", path, limit);
	}
	if (got < 0)
		die("%s: %s", path, strerror(errno));

	close(fd);
	if (size)
		*size = used;

	return data;
}

bool try_write_file(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
	ssize_t put = 0;
	int error;

	if (fd < 0)
		return false;

	for (size_t done = 0; done < size && put >= 0; done += put)
		put = write(fd, (const char *)data + done, size - done);

	error = errno;
	if (close(fd))
		return false;
	errno = error;

	return put >= 0;
}

void write_file(const char *path, const void *data, size_t size)
{
	if (!try_write_file(path, data, size))
		die("%s: %s", path, strerror(errno));
}

unsigned long parse_number(const char *what, const char *text, unsigned long min,
			   unsigned long max)
{
	unsigned long value;
	char *end;

	errno = 0;
	value = strtoul(text, &end, strncmp(text, "0x", 2) ? 10 : 16);
	if (!isdigit((unsigned char)*text) || *end || errno || value < min || value > max)
		die("%s must be a number from %lu to %lu, not '%s'", what, min, max, text);

	return value;
}

const char *board_file(const char *name)
{
	static char path[PATH_MAX];
	glob_t found;

	if (glob("/sys/kernel/debug/catsim/*/", GLOB_ONLYDIR, NULL, &found))
		die("there is no virtual board; run this through sim/run");

	snprintf(path, sizeof(path), "%s%s", found.gl_pathv[0], name);
	globfree(&found);

	return path;
}
