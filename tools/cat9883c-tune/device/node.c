// SPDX-License-Identifier: GPL-2.0
/* Opening device nodes, and calls on them. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "devfs.h"
#include "node.h"

int node_open(struct node *node, const char *path, struct error *error)
{
	node->fd = open(path, O_RDWR | O_NONBLOCK | O_CLOEXEC | O_NOCTTY);
	if (node->fd < 0)
		return fail(error, errno == EBUSY ? ERR_BUSY : ERR_DEVICE, "cannot open %s: %s",
			    path, strerror(errno));
	snprintf(node->path, sizeof(node->path), "%s", path);
	node->number = devfs_number(path);
	return OK;
}

void node_close(struct node *node)
{
	if (node_is_open(node))
		close(node->fd);
	node->fd = -1;
}

int node_open_number(struct node *node, const char *pattern, dev_t number, struct error *error)
{
	char path[PATH_MAX];

	for (int i = 0; devfs_find(pattern, i, path); i++)
		if (devfs_number(path) == number)
			return node_open(node, path, error);
	return fail(error, ERR_DEVICE, "the media graph has the device %u:%u, but no /dev/%s is it",
		    major(number), minor(number), pattern);
}

int node_ioctl(const struct node *node, unsigned long request, void *argument)
{
	while (ioctl(node->fd, request, argument))
		if (errno != EINTR)
			return errno;
	return 0;
}

int node_failure(const struct node *node, int code, const char *action, struct error *error)
{
	if (code == EBUSY)
		return fail(error, ERR_BUSY,
			    "%s is busy: another program is capturing from it; stop that first",
			    node->path);
	return fail(error, code == ENODEV ? ERR_DEVICE : ERR_SYSTEM, "%s: cannot %s: %s",
		    node->path, action, strerror(code));
}

int node_call(const struct node *node, unsigned long request, void *argument, const char *action,
	      struct error *error)
{
	int code = node_ioctl(node, request, argument);

	return code ? node_failure(node, code, action, error) : OK;
}
