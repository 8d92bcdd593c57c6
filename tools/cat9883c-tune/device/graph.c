// SPDX-License-Identifier: GPL-2.0
/* Reading a media graph, and enabling its links. */
#include <linux/media.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sysmacros.h>

#include "devfs.h"
#include "graph.h"

struct graph {
	struct media_v2_topology size;
	struct media_v2_entity *entity;
	struct media_v2_interface *interface;
	struct media_v2_pad *pad;
	struct media_v2_link *link;
};

/* The next link of this @type from *@index on, or NULL. */
static const struct media_v2_link *next_link(const struct graph *graph, uint32_t type,
					     uint32_t *index)
{
	while (*index < graph->size.num_links) {
		const struct media_v2_link *link = &graph->link[(*index)++];

		if ((link->flags & MEDIA_LNK_FL_LINK_TYPE) == type)
			return link;
	}
	return NULL;
}

static void graph_free(struct graph *graph)
{
	free(graph->entity);
	free(graph->interface);
	free(graph->pad);
	free(graph->link);
}

/* @graph has to be freed even after a failure. */
static int graph_read(struct graph *graph, const struct node *media, struct error *error)
{
	struct media_v2_topology *size = &graph->size;
	int status;

	*graph = (struct graph){ 0 };
	status = node_call(media, MEDIA_IOC_G_TOPOLOGY, size, "read the graph", error);
	if (status)
		return status;
	graph->entity = calloc(size->num_entities + 1, sizeof(*graph->entity));
	graph->interface = calloc(size->num_interfaces + 1, sizeof(*graph->interface));
	graph->pad = calloc(size->num_pads + 1, sizeof(*graph->pad));
	graph->link = calloc(size->num_links + 1, sizeof(*graph->link));
	if (!graph->entity || !graph->interface || !graph->pad || !graph->link)
		return no_memory(error);
	size->ptr_entities = (uintptr_t)graph->entity;
	size->ptr_interfaces = (uintptr_t)graph->interface;
	size->ptr_pads = (uintptr_t)graph->pad;
	size->ptr_links = (uintptr_t)graph->link;
	return node_call(media, MEDIA_IOC_G_TOPOLOGY, size, "read the graph", error);
}

static struct media_v2_pad find_pad(const struct graph *graph, uint32_t id)
{
	for (uint32_t i = 0; i < graph->size.num_pads; i++)
		if (graph->pad[i].id == id)
			return graph->pad[i];
	return (struct media_v2_pad){ 0 };
}

static const char *entity_name(const struct graph *graph, uint32_t id)
{
	for (uint32_t i = 0; i < graph->size.num_entities; i++)
		if (graph->entity[i].id == id)
			return graph->entity[i].name;
	return "";
}

/* The device number of the entity's node of this type, or 0. */
static dev_t entity_node(const struct graph *graph, uint32_t entity, uint32_t type)
{
	const struct media_v2_link *link;

	for (uint32_t at = 0; (link = next_link(graph, MEDIA_LNK_FL_INTERFACE_LINK, &at));) {
		if (link->sink_id != entity)
			continue;
		for (uint32_t i = 0; i < graph->size.num_interfaces; i++) {
			const struct media_v2_interface *interface = &graph->interface[i];

			if (interface->id == link->source_id && interface->intf_type == type)
				return makedev(interface->devnode.major, interface->devnode.minor);
		}
	}
	return 0;
}

static struct link describe_link(const struct graph *graph, const struct media_v2_link *data)
{
	struct media_v2_pad source = find_pad(graph, data->source_id);
	struct media_v2_pad sink = find_pad(graph, data->sink_id);
	struct link link = {
		.source = source.entity_id,
		.sink = sink.entity_id,
		.source_pad = source.index,
		.sink_pad = sink.index,
		.sink_node = entity_node(graph, sink.entity_id, MEDIA_INTF_T_V4L_SUBDEV),
	};

	snprintf(link.sink_name, ENTITY_NAME, "%.*s", ENTITY_NAME - 1,
		 entity_name(graph, link.sink));
	return link;
}

/* Extends @route from @entity over links that have all of @flags. */
static bool search(const struct graph *graph, uint32_t entity, dev_t video, uint32_t flags,
		   struct route *route)
{
	const struct media_v2_link *data;

	for (uint32_t at = 0; (data = next_link(graph, MEDIA_LNK_FL_DATA_LINK, &at));) {
		struct link link = describe_link(graph, data);
		dev_t node = entity_node(graph, link.sink, MEDIA_INTF_T_V4L_VIDEO);

		if (link.source != entity || route->links == MAX_LINKS)
			continue;
		route->has_output = true;
		if ((data->flags & flags) != flags)
			continue;
		link.sink_node = node ?: link.sink_node;
		route->link[route->links++] = link;
		if (node ? !video || node == video : search(graph, link.sink, video, flags, route))
			return true;
		route->links--;
	}
	return false;
}

/* Returns whether the sub-device is in this graph. */
static bool find_in(const struct graph *graph, dev_t subdev, dev_t video, struct route *route)
{
	for (uint32_t i = 0; i < graph->size.num_entities; i++) {
		uint32_t id = graph->entity[i].id;

		if (entity_node(graph, id, MEDIA_INTF_T_V4L_SUBDEV) != subdev)
			continue;
		route->enabled = search(graph, id, video, MEDIA_LNK_FL_ENABLED, route);
		if (!route->enabled)
			search(graph, id, video, 0, route);
		return true;
	}
	return false;
}

void graph_find(struct route *route, dev_t subdev, dev_t video)
{
	char path[PATH_MAX];
	struct error ignored;
	bool found = false;

	*route = (struct route){ .media = NO_NODE };
	for (int i = 0; subdev && !found && devfs_find(MEDIA_NODES, i, path); i++) {
		struct graph graph;

		if (node_open(&route->media, path, &ignored))
			continue;
		found = !graph_read(&graph, &route->media, &ignored) &&
			find_in(&graph, subdev, video, route);
		graph_free(&graph);
		if (!found)
			node_close(&route->media);
	}
}

static int set_link(const struct route *route, const struct link *link, uint32_t flags,
		    struct error *error)
{
	struct media_link_desc request = {
		.source = { .entity = link->source, .index = link->source_pad },
		.sink = { .entity = link->sink, .index = link->sink_pad },
		.flags = flags,
	};
	char action[ENTITY_NAME + 32];

	snprintf(action, sizeof(action), "%s a link to \"%s\"",
		 flags & MEDIA_LNK_FL_ENABLED ? "enable" : "disable", link->sink_name);
	return node_call(&route->media, MEDIA_IOC_SETUP_LINK, &request, action, error);
}

static int enable_link(const struct graph *graph, const struct route *route,
		       const struct link *wanted, bool unlink, struct error *error)
{
	const struct media_v2_link *data;
	uint32_t flags = 0;

	for (uint32_t at = 0; (data = next_link(graph, MEDIA_LNK_FL_DATA_LINK, &at));) {
		struct link link = describe_link(graph, data);
		int status;

		if (link.sink != wanted->sink || link.sink_pad != wanted->sink_pad)
			continue;
		if (link.source == wanted->source && link.source_pad == wanted->source_pad) {
			flags = data->flags;
			continue;
		}
		if (!(data->flags & MEDIA_LNK_FL_ENABLED) || data->flags & MEDIA_LNK_FL_IMMUTABLE)
			continue;
		if (!unlink)
			return fail(error, ERR_BUSY,
				    "\"%s\" is busy: it is linked to \"%.64s\", not to the digitiser",
				    link.sink_name, entity_name(graph, link.source));
		status = set_link(route, &link, data->flags & ~MEDIA_LNK_FL_ENABLED, error);
		if (status)
			return status;
	}
	if (flags & MEDIA_LNK_FL_ENABLED)
		return OK;
	return set_link(route, wanted, flags | MEDIA_LNK_FL_ENABLED, error);
}

int graph_enable(const struct route *route, bool unlink, struct error *error)
{
	struct graph graph;
	int status;

	if (!route->links)
		return OK;
	status = graph_read(&graph, &route->media, error);
	for (int i = 0; i < route->links && !status; i++)
		status = enable_link(&graph, route, &route->link[i], unlink, error);
	graph_free(&graph);
	return status;
}
