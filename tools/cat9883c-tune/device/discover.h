/* SPDX-License-Identifier: GPL-2.0 */
/* Finding all nodes of a digitiser and its host, from one of them or from none. */
#ifndef TUNE_DISCOVER_H
#define TUNE_DISCOVER_H

#include "graph.h"

struct nodes {
	struct node video;		/* closed on a converter */
	struct node subdev;		/* closed if the host makes none */
	struct route route;
	struct node bridge[MAX_LINKS];	/* the sub-device at the end of each link but the last */
};

/* Either path may be NULL. The nodes have to be closed even after a failure. */
int nodes_open(struct nodes *nodes, const char *video, const char *subdev, struct error *error);
void nodes_close(struct nodes *nodes);

#endif
