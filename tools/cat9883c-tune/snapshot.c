// SPDX-License-Identifier: GPL-2.0
/* Writing a picture as PPM. */
#include <stdio.h>
#include <stdlib.h>

#include "file.h"
#include "snapshot.h"

#define HEADER_SIZE	32

/* A pipe or a device cannot be replaced, so it is written in place. */
static bool is_stream(const char *path)
{
	struct stat file;

	return !stat(path, &file) && !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode);
}

static int write_stream(const char *path, const char *bytes, size_t length, struct error *error)
{
	FILE *out = fopen(path, "we");
	bool written = out && fwrite(bytes, 1, length, out) == length;

	if ((out && fclose(out)) || !written)
		return file_failure(error, "write", path);
	return OK;
}

int snapshot_check_target(const char *path, struct error *error)
{
	struct target target;

	return is_stream(path) ? OK : file_find_target(&target, path, error);
}

int snapshot_write(const char *path, const struct layout *layout, const uint8_t *buffer,
		   int oversampling, struct error *error)
{
	int width = layout->picture.width / oversampling, height = layout->picture.height;
	char *bytes = malloc(HEADER_SIZE + (size_t)width * height * MAX_CHANNELS);
	struct target target;
	size_t length;
	int status;

	if (!bytes)
		return no_memory(error);
	length = snprintf(bytes, HEADER_SIZE, "P6\n%d %d\n255\n", width, height);
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++, length += MAX_CHANNELS)
			layout_pixel(layout, buffer, x, y, oversampling, (uint8_t *)bytes + length);
	if (is_stream(path))
		status = write_stream(path, bytes, length, error);
	else
		status = file_find_target(&target, path, error) ?:
			 file_replace(&target, bytes, length, error);
	free(bytes);
	return status;
}
