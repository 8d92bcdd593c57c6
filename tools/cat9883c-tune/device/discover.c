// SPDX-License-Identifier: GPL-2.0
/* Which sub-device belongs to which video node: by the media graph, or else by the controls. */
#include "devfs.h"
#include "digitiser.h"
#include "discover.h"

/* From worst to best. */
enum connection { UNCONNECTED, LINK_DISABLED, CONNECTED };

static bool has_controls(const struct node *node)
{
	struct control_range control[CONTROLS];

	return digitiser_find_controls(node, control) == CONTROLS;
}

/* Opens the next node of @pattern that has the digitiser's controls, from *@index on. */
static bool open_next(struct node *node, const char *pattern, int *index)
{
	char path[PATH_MAX];
	struct error ignored;

	while (devfs_find(pattern, (*index)++, path)) {
		if (!node_open(node, path, &ignored) && has_controls(node))
			return true;
		node_close(node);
	}
	return false;
}

static int count_digitisers(void)
{
	struct node node;
	int count = 0;

	for (int index = 0; open_next(&node, SUBDEV_NODES, &index); count++)
		node_close(&node);
	return count;
}

static bool same_settings(const struct digitiser *a, const struct digitiser *b)
{
	struct settings one, other;
	struct error ignored;

	return !digitiser_read(a, &one, &ignored) && !digitiser_read(b, &other, &ignored) &&
	       settings_equal(&one, &other);
}

/* Twins can have equal settings, so with several digitisers the phase moves for a moment. */
static bool share_controls(const struct node *video, const struct node *subdev)
{
	struct digitiser by_video, by_subdev;
	struct node none = NO_NODE;
	struct error ignored;
	bool same;
	int phase;

	if (digitiser_init(&by_video, video, &none, &ignored) ||
	    digitiser_init(&by_subdev, &none, subdev, &ignored) ||
	    !same_settings(&by_video, &by_subdev))
		return false;
	if (count_digitisers() < 2)
		return true;
	if (digitiser_get(&by_video, CTL_PHASE, &phase, &ignored) ||
	    digitiser_set(&by_video, CTL_PHASE, phase ^ 1, &ignored))
		return false;
	same = same_settings(&by_video, &by_subdev);
	digitiser_set(&by_video, CTL_PHASE, phase, &ignored);
	return same;
}

static enum connection connection(const struct node *video, const struct node *subdev)
{
	struct route route;

	graph_find(&route, subdev->number, video->number);
	if (!node_is_open(&route.media))
		return share_controls(video, subdev) ? CONNECTED : UNCONNECTED;
	node_close(&route.media);
	return route.enabled ? CONNECTED : route.links ? LINK_DISABLED : UNCONNECTED;
}

static void find_subdev(struct nodes *nodes)
{
	enum connection best = UNCONNECTED;
	struct node candidate;

	for (int index = 0; best != CONNECTED && open_next(&candidate, SUBDEV_NODES, &index);) {
		enum connection found = connection(&nodes->video, &candidate);

		if (found > best) {
			node_close(&nodes->subdev);
			nodes->subdev = candidate;
			best = found;
		} else {
			node_close(&candidate);
		}
	}
}

static int check_video(const struct node *video, struct error *error)
{
	struct v4l2_capability cap = { 0 };
	uint32_t caps;

	if (node_ioctl(video, VIDIOC_QUERYCAP, &cap))
		return fail(error, ERR_DEVICE, "%s is not a V4L2 video node", video->path);
	caps = cap.capabilities & V4L2_CAP_DEVICE_CAPS ? cap.device_caps : cap.capabilities;
	if (!(caps & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)) ||
	    !(caps & V4L2_CAP_STREAMING))
		return fail(error, ERR_DEVICE, "%s (driver %.16s) cannot capture video",
			    video->path, cap.driver);
	return OK;
}

static int open_from_video(struct nodes *nodes, const char *video, const char *subdev,
			   struct error *error)
{
	int status = node_open(&nodes->video, video, error) ?: check_video(&nodes->video, error);

	if (!status && subdev)
		status = node_open(&nodes->subdev, subdev, error);
	else if (!status)
		find_subdev(nodes);
	if (!status && node_is_open(&nodes->subdev))
		graph_find(&nodes->route, nodes->subdev.number, nodes->video.number);
	return status;
}

/* A digitiser whose link leads to no video node is a converter's. */
static int find_video(struct nodes *nodes, struct error *error)
{
	struct route *route = &nodes->route;
	char path[PATH_MAX];

	graph_find(route, nodes->subdev.number, 0);
	if (route->links)
		return node_open_number(&nodes->video, VIDEO_NODES,
					route->link[route->links - 1].sink_node, error) ?:
		       check_video(&nodes->video, error);
	if (route->has_output || !has_controls(&nodes->subdev))
		return OK;
	for (int index = 0; open_next(&nodes->video, VIDEO_NODES, &index);) {
		if (share_controls(&nodes->video, &nodes->subdev))
			return check_video(&nodes->video, error);
		node_close(&nodes->video);
	}
	/* With nothing to go by, a host without controls can only be the one host there is. */
	if (!node_is_open(&route->media) && devfs_find(VIDEO_NODES, 0, path) &&
	    !node_open(&nodes->video, path, error) && !devfs_find(VIDEO_NODES, 1, path) &&
	    !has_controls(&nodes->video))
		return check_video(&nodes->video, error);
	return fail(error, ERR_DEVICE,
		    "no video node is known to belong to %s; check that the host's driver is bound, or name the node with --device",
		    nodes->subdev.path);
}

/* The first video node if that has a digitiser, and otherwise the first digitiser. */
static int open_default(struct nodes *nodes, struct error *error)
{
	char path[PATH_MAX];
	int status, index = 0;

	status = open_from_video(nodes, devfs_find("video0", 0, path) ? path : "/dev/video0", NULL,
				 error);
	if (!status && (node_is_open(&nodes->subdev) || has_controls(&nodes->video)))
		return OK;
	if (!open_next(&nodes->subdev, SUBDEV_NODES, &index))
		return status;
	node_close(&nodes->video);
	return find_video(nodes, error);
}

int nodes_open(struct nodes *nodes, const char *video, const char *subdev, struct error *error)
{
	const struct route *route = &nodes->route;
	int status;

	*nodes = (struct nodes){ .video = NO_NODE, .subdev = NO_NODE, .route.media = NO_NODE };
	for (int i = 0; i < MAX_LINKS; i++)
		nodes->bridge[i] = NO_NODE;

	if (video)
		status = open_from_video(nodes, video, subdev, error);
	else if (subdev)
		status = node_open(&nodes->subdev, subdev, error) ?: find_video(nodes, error);
	else
		status = open_default(nodes, error);
	for (int i = 0; i < route->links - 1 && !status; i++)
		if (route->link[i].sink_node)
			status = node_open_number(&nodes->bridge[i], SUBDEV_NODES,
						  route->link[i].sink_node, error);
	return status;
}

void nodes_close(struct nodes *nodes)
{
	for (int i = 0; i < MAX_LINKS; i++)
		node_close(&nodes->bridge[i]);
	node_close(&nodes->route.media);
	node_close(&nodes->subdev);
	node_close(&nodes->video);
}
