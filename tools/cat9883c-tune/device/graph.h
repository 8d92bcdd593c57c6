/* SPDX-License-Identifier: GPL-2.0 */
/* The way from the digitiser to a video node, through a media graph. */
#ifndef TUNE_GRAPH_H
#define TUNE_GRAPH_H

#include "node.h"

#define MAX_LINKS	8
#define ENTITY_NAME	64

struct link {
	uint32_t source, sink;			/* entities */
	uint16_t source_pad, sink_pad;
	dev_t sink_node;			/* 0 if it has none */
	char sink_name[ENTITY_NAME];
};

struct route {
	struct node media;	/* closed if the digitiser is in no graph */
	struct link link[MAX_LINKS];
	int links;		/* 0 if none leads to a video node */
	bool enabled;		/* all of them were, when the route was found */
	bool has_output;	/* the digitiser has a link, wherever it leads */
};

/* Finds a route from the sub-device @subdev to @video, or to any video node if that is 0. */
void graph_find(struct route *route, dev_t subdev, dev_t video);

/* Enables the links. If another source is linked to one of the pads, @unlink replaces it. */
int graph_enable(const struct route *route, bool unlink, struct error *error);

#endif
