// SPDX-License-Identifier: GPL-2.0
/* Profiles on disk. A save replaces the file whole or not at all. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "profile.h"

#define LOCK_ATTEMPTS	100
#define LOCK_WAIT_US	50000
#define MAX_LINKS	16

struct target {
	char file[PATH_MAX];	/* symbolic links followed */
	char directory[PATH_MAX];
	struct stat stat;
	bool exists;
};

static int file_failure(struct error *error, const char *action, const char *path)
{
	return fail(error, ERR_PROFILE, "cannot %s %s: %s", action, path, strerror(errno));
}

int profile_load(struct profile *profile, const char *path, bool may_be_missing,
		 struct error *error)
{
	FILE *file = fopen(path, "re");
	size_t length;
	char *bytes;
	int status;

	*profile = (struct profile){ 0 };
	if (!file && errno == ENOENT && may_be_missing)
		return profile_parse(profile, "", 0, error);
	if (!file)
		return file_failure(error, "read", path);

	bytes = malloc(PROFILE_MAX_SIZE + 1);
	length = bytes ? fread(bytes, 1, PROFILE_MAX_SIZE + 1, file) : 0;
	if (!bytes || ferror(file)) {
		status = file_failure(error, "read", path);
	} else if (!length && !may_be_missing) {
		status = fail(error, ERR_PROFILE, "%s is empty", path);
	} else {
		status = profile_parse(profile, bytes, length, error);
		if (status)
			fail_in(error, status, "%s", path);
	}
	free(bytes);
	fclose(file);
	return status;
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

static int find_target(struct target *target, const char *path, struct error *error)
{
	if (!follow_links(target, path))
		return file_failure(error, "write", path);
	target->exists = !stat(target->file, &target->stat);
	if (target->exists && !S_ISREG(target->stat.st_mode))
		return fail(error, ERR_PROFILE, "%s is not a regular file", path);
	if (access(target->directory, W_OK | X_OK) ||
	    (target->exists && access(target->file, W_OK)))
		return file_failure(error, "write", path);
	return OK;
}

int profile_check_target(const char *path, struct error *error)
{
	struct profile profile = { 0 };
	struct target target;
	int status = find_target(&target, path, error) ?: profile_load(&profile, path, true, error);

	profile_free(&profile);
	return status;
}

static bool copy_permissions(int fd, const struct target *target)
{
	mode_t mask = umask(0);

	umask(mask);
	if (!target->exists)
		return !fchmod(fd, 0666 & ~mask);
	/* Only root can keep another user's ownership. */
	if (fchown(fd, target->stat.st_uid, target->stat.st_gid) && errno != EPERM &&
	    errno != EINVAL)
		return false;
	return !fchmod(fd, target->stat.st_mode & 07777) || errno == EPERM;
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

static int replace_file(const struct target *target, const char *text, size_t length,
			struct error *error)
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

static int rewrite(const struct target *target, const struct profile *old, struct section *fresh,
		   struct error *error)
{
	struct profile check = { 0 };
	size_t length = 0;
	char *text = NULL;
	FILE *out = open_memstream(&text, &length);
	int status;

	if (!out)
		return no_memory(error);
	profile_print_updated(out, old, fresh);
	status = fclose(out) ? no_memory(error) : profile_parse(&check, text, length, error);
	if (status)
		fail_in(error, status, "%s is unchanged, as it would become unreadable",
			target->file);
	else
		status = replace_file(target, text, length, error);
	profile_free(&check);
	free(text);
	return status;
}

int profile_save(const char *path, struct section *fresh, struct error *error)
{
	struct profile old = { 0 };
	struct target target;
	int status = find_target(&target, path, error), directory;

	if (status)
		return status;
	/* Tuners of two devices may share a file. The file is replaced, so lock its directory. */
	directory = open(target.directory, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	for (int i = 0; i < LOCK_ATTEMPTS && flock(directory, LOCK_EX | LOCK_NB) &&
	     errno == EWOULDBLOCK; i++)
		usleep(LOCK_WAIT_US);

	status = profile_load(&old, path, true, error) ?: rewrite(&target, &old, fresh, error);
	if (directory >= 0) {
		fsync(directory);
		close(directory);
	}
	profile_free(&old);
	return status;
}
