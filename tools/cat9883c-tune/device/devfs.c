// SPDX-License-Identifier: GPL-2.0
/* The nodes in /dev. */
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "devfs.h"

bool devfs_find(const char *pattern, int index, char path[PATH_MAX])
{
	glob_t matches = { 0 };
	bool found;

	snprintf(path, PATH_MAX, "/dev/%s", pattern);
	found = !glob(path, 0, NULL, &matches) && (size_t)index < matches.gl_pathc;
	if (found)
		snprintf(path, PATH_MAX, "%s", matches.gl_pathv[index]);
	globfree(&matches);
	return found;
}

void devfs_name(dev_t number, char *name, size_t size)
{
	char path[64];
	FILE *file;

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/name", major(number), minor(number));
	file = fopen(path, "re");
	if (!file || !fgets(name, size, file))
		*name = '\0';
	name[strcspn(name, "\n")] = '\0';
	if (file)
		fclose(file);
}

dev_t devfs_number(const char *path)
{
	struct stat node;

	return !stat(path, &node) && S_ISCHR(node.st_mode) ? node.st_rdev : 0;
}
