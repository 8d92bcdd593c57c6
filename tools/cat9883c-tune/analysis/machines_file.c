// SPDX-License-Identifier: GPL-2.0
/* Finding and reading the machines files. */
#include <errno.h>
#include <libgen.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "machines.h"
#include "text.h"

#define MAX_SIZE	(1 << 20)
#define USERS_FILE	"/etc/cat9883c-tune/machines"
#define INSTALLED_FILE	DATADIR "/cat9883c-tune/machines"

static int parse_bytes(struct machines *machines, const char *bytes, size_t length,
		       struct error *error)
{
	char *text = text_decode(bytes, &length);
	int status;

	if (!text)
		return no_memory(error);
	if (strlen(text) < length)
		status = fail(error, ERR_PROFILE, "it has a zero byte, so it is not a text file");
	else
		status = machines_parse(machines, text, error);
	free(text);
	return status;
}

int machines_read(struct machines *machines, const char *path, struct error *error)
{
	FILE *file = fopen(path, "re");
	char *bytes = file ? malloc(MAX_SIZE + 1) : NULL;
	size_t length = bytes ? fread(bytes, 1, MAX_SIZE + 1, file) : 0;
	int status = OK;

	if (!bytes || ferror(file))
		status = fail(error, ERR_PROFILE, "cannot read %s: %s", path, strerror(errno));
	else if (length > MAX_SIZE)
		status = fail(error, ERR_PROFILE, "%s is larger than 1 MiB", path);
	else if (parse_bytes(machines, bytes, length, error))
		status = fail_in(error, ERR_PROFILE, "%s", path);
	free(bytes);
	if (file)
		fclose(file);
	return status;
}

/* A tool that runs where it was built, or under another prefix, has its file nearby. */
static const char *find_installed(char path[PATH_MAX])
{
	static const char *const nearby[] = { "machines", "../share/cat9883c-tune/machines" };
	char program[PATH_MAX / 2] = "";
	const char *directory;

	if (readlink("/proc/self/exe", program, sizeof(program) - 1) < 0)
		return INSTALLED_FILE;
	directory = dirname(program);
	for (int i = 0; i < COUNT(nearby); i++) {
		snprintf(path, PATH_MAX, "%s/%s", directory, nearby[i]);
		if (!access(path, F_OK))
			return path;
	}
	return INSTALLED_FILE;
}

static int read_if_there(struct machines *machines, const char *path, struct error *error)
{
	return access(path, F_OK) && errno == ENOENT ? OK : machines_read(machines, path, error);
}

int machines_load(struct machines *machines, const char *extra_path, struct error *error)
{
	const char *chosen = getenv("CAT9883C_TUNE_MACHINES");
	char path[PATH_MAX];
	int status;

	*machines = (struct machines){ 0 };
	status = extra_path ? machines_read(machines, extra_path, error) : OK;
	status = status ?: read_if_there(machines, USERS_FILE, error);
	for (int i = 0; i < machines->count; i++)
		machines->mode[i].users = true;
	if (!status)
		status = chosen ? machines_read(machines, chosen, error) :
				  read_if_there(machines, find_installed(path), error);
	if (status)
		machines_free(machines);
	return status;
}

void machines_free(struct machines *machines)
{
	free(machines->mode);
	*machines = (struct machines){ 0 };
}
