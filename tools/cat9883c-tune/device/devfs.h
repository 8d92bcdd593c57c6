/* SPDX-License-Identifier: GPL-2.0 */
/* The nodes in /dev. */
#ifndef TUNE_DEVFS_H
#define TUNE_DEVFS_H

#include <limits.h>
#include <stdbool.h>
#include <sys/types.h>

#define VIDEO_NODES	"video[0-9]*"
#define SUBDEV_NODES	"v4l-subdev[0-9]*"
#define MEDIA_NODES	"media[0-9]*"

/* The path of the node with this @index among those whose name matches @pattern. */
bool devfs_find(const char *pattern, int index, char path[PATH_MAX]);

/* The device number, or 0 for anything but a character device. */
dev_t devfs_number(const char *path);

/* What sysfs calls the node with this device number; empty if it does not say. */
void devfs_name(dev_t number, char *name, size_t size);

#endif
