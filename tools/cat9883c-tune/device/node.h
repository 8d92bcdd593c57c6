/* SPDX-License-Identifier: GPL-2.0 */
/* One open device node. */
#ifndef TUNE_NODE_H
#define TUNE_NODE_H

#include <limits.h>
#include <sys/types.h>

#include "util.h"

struct node {
	int fd;			/* -1 when closed */
	dev_t number;
	char path[PATH_MAX];
};

#define NO_NODE		((struct node){ .fd = -1 })

static inline bool node_is_open(const struct node *node)
{
	return node->fd >= 0;
}

int node_open(struct node *node, const char *path, struct error *error);
void node_close(struct node *node);

/* Opens the node among @pattern that has this device number, if there is one. */
int node_open_number(struct node *node, const char *pattern, dev_t number, struct error *error);

/* Returns 0 or an errno value. */
int node_ioctl(const struct node *node, unsigned long request, void *argument);

/* Describes a failed call, and returns the status that suits the errno value @code. */
int node_failure(const struct node *node, int code, const char *action, struct error *error);

/* node_ioctl(), then node_failure() if it failed. */
int node_call(const struct node *node, unsigned long request, void *argument, const char *action,
	      struct error *error);

#endif
