// SPDX-License-Identifier: GPL-2.0
/* Replacing a file whole or not at all. */
#include <errno.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "file.h"

#define MAX_LINKS	16

int file_failure(struct error *error, const char *action, const char *path)
{
	return fail(error, ERR_SYSTEM, "cannot %s %s: %s", action, path, strerror(errno));
}

static void find_directory(struct target *target)
{
	char copy[PATH_MAX];

	memcpy(copy, target->file, sizeof(copy));
	snprintf(target->directory, PATH_MAX, "%s", dirname(copy));
}

/* Unlike realpath(), this also follows a link to a file that is yet to be made. */
static bool follow_links(struct target *target, const char *path)
{
	int length = snprintf(target->file, PATH_MAX, "%s", path);
	char link[PATH_MAX];

	for (int i = 0; i < MAX_LINKS && length < PATH_MAX; i++) {
		ssize_t size = readlink(target->file, link, sizeof(link) - 1);

		find_directory(target);
		if (size < 0)
			return true;
		link[size] = '\0';
		length = snprintf(target->file, PATH_MAX, "%s/%s",
				  link[0] == '/' ? "" : target->directory, link);
	}
	errno = length < PATH_MAX ? ELOOP : ENAMETOOLONG;
	return false;
}

int file_find_target(struct target *target, const char *path, struct error *error)
{
	if (!follow_links(target, path))
		return file_failure(error, "write", path);
	target->exists = !stat(target->file, &target->stat);
	if (target->exists && !S_ISREG(target->stat.st_mode))
		return fail(error, ERR_SYSTEM, "%s is not a regular file", path);
	if (access(target->directory, W_OK | X_OK) ||
	    (target->exists && access(target->file, W_OK)))
		return file_failure(error, "write", path);
	return OK;
}

static bool copy_permissions(int fd, const struct target *target)
{
	struct stat model = target->stat;
	mode_t mask = umask(0);

	umask(mask);
	/* The service has to be able to rewrite a file that root makes in its directory. */
	if (!target->exists) {
		if (stat(target->directory, &model))
			return false;
		model.st_gid = -1;
		model.st_mode = 0666 & ~mask;
	}
	/* Only root can give a file to another user. */
	if (fchown(fd, model.st_uid, model.st_gid) && errno != EPERM && errno != EINVAL)
		return false;
	return !fchmod(fd, model.st_mode & 07777) || errno == EPERM;
}

static bool write_all(int fd, const char *text, size_t length)
{
	while (length) {
		ssize_t written = write(fd, text, length);

		if (written < 0)
			return false;
		text += written;
		length -= written;
	}
	return !fsync(fd);
}

int file_replace(const struct target *target, const char *text, size_t length, struct error *error)
{
	char temporary[PATH_MAX + 16];
	int fd, status = OK;

	snprintf(temporary, sizeof(temporary), "%s.XXXXXX", target->file);
	fd = mkstemp(temporary);
	if (fd < 0)
		return file_failure(error, "write", target->file);
	if (!copy_permissions(fd, target) || !write_all(fd, text, length))
		status = file_failure(error, "write", target->file);
	if (close(fd) && !status)
		status = file_failure(error, "write", target->file);
	if (!status && rename(temporary, target->file))
		status = file_failure(error, "replace", target->file);
	if (status)
		unlink(temporary);
	return status;
}
