/* SPDX-License-Identifier: GPL-2.0 */
/* Replacing a file whole or not at all. */
#ifndef TUNE_FILE_H
#define TUNE_FILE_H

#include <limits.h>
#include <sys/stat.h>

#include "util.h"

struct target {
	char file[PATH_MAX];	/* symbolic links followed */
	char directory[PATH_MAX];
	struct stat stat;
	bool exists;
};

/* Describes errno, and returns ERR_SYSTEM. */
int file_failure(struct error *error, const char *action, const char *path);

/* Fails unless file_replace() can be expected to work. */
int file_find_target(struct target *target, const char *path, struct error *error);

/* Keeps the file's owner and permissions. */
int file_replace(const struct target *target, const char *text, size_t length, struct error *error);

#endif
