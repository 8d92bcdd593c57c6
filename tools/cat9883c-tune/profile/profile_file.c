// SPDX-License-Identifier: GPL-2.0
/* Profiles on disk. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "file.h"
#include "profile.h"

#define STATEDIR	"/var/lib/cat9883c-tune"
#define LOCK_ATTEMPTS	100
#define LOCK_WAIT_US	50000

static int profile_status(int file_status)
{
	return file_status ? ERR_PROFILE : OK;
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
		return profile_status(file_failure(error, "read", path));

	bytes = malloc(PROFILE_MAX_SIZE + 1);
	length = bytes ? fread(bytes, 1, PROFILE_MAX_SIZE + 1, file) : 0;
	if (!bytes || ferror(file)) {
		status = profile_status(file_failure(error, "read", path));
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

int profile_check_target(const char *path, struct error *error)
{
	struct profile profile = { 0 };
	struct target target;
	int status = profile_status(file_find_target(&target, path, error)) ?:
		     profile_load(&profile, path, true, error);

	profile_free(&profile);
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
		status = profile_status(file_replace(target, text, length, error));
	profile_free(&check);
	free(text);
	return status;
}

int profile_save(const char *path, struct section *fresh, struct error *error)
{
	struct profile old = { 0 };
	struct target target;
	int status = profile_status(file_find_target(&target, path, error)), directory;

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

const char *profile_state_directory(void)
{
	const char *directory = getenv("STATE_DIRECTORY");

	return directory && *directory ? directory : STATEDIR;
}

void profile_state_path(const char *digitiser, char path[PATH_MAX])
{
	int start = snprintf(path, PATH_MAX, "%s/", profile_state_directory());

	start = imin(start, PATH_MAX - 1);
	snprintf(path + start, PATH_MAX - start, "%s.conf", digitiser);
	for (char *at = path + start; *at; at++)
		if (!isalnum((unsigned char)*at) && *at != '.')
			*at = '-';
}
