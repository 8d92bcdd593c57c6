// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 converter: the front end for a digitiser that is wired straight to
 * the transmitter. With no host between them, this owns the media device.
 */

#include <linux/cleanup.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-device.h>

#include "node.h"
#include "compat.h"

/**
 * struct cat6612_direct - a converter; it lasts until its last node is closed
 * @tx: the transmitter
 * @v4l2: holds both sub-devices
 * @media: holds their entities
 * @notifier: waits for the digitiser
 * @follower: keeps the transmitter set to the digitiser's output
 * @node: the transmitter's sub-device
 */
struct cat6612_direct {
	struct cat6612 *tx;
	struct v4l2_device v4l2;
	struct media_device media;
	struct v4l2_async_notifier notifier;
	struct cat6612_follower follower;
	struct cat6612_node node;
};

static struct cat6612_direct *to_direct(struct v4l2_device *v4l2)
{
	return container_of(v4l2, struct cat6612_direct, v4l2);
}

static void cat6612_direct_notify(struct v4l2_subdev *sd,
				  unsigned int notification, void *arg)
{
	struct cat6612_direct *direct = to_direct(sd->v4l2_dev);
	const struct v4l2_event *event = arg;

	if (notification == V4L2_DEVICE_NOTIFY_EVENT &&
	    event->type == V4L2_EVENT_SOURCE_CHANGE)
		cat6612_follow_source_changed(&direct->follower);
}

static void cat6612_direct_status_changed(void *data)
{
	struct cat6612_direct *direct = data;

	cat6612_node_update(&direct->node);
}

static void cat6612_direct_sink_changed(void *data)
{
	struct cat6612_direct *direct = data;

	cat6612_node_update(&direct->node);
	cat6612_follow_sink_changed(&direct->follower);
}

static const struct cat6612_front_ops cat6612_direct_front_ops = {
	.sink_changed = cat6612_direct_sink_changed,
	.status_changed = cat6612_direct_status_changed,
	.parse_edid = cat6612_cta_parse,
};

static int cat6612_direct_bound(struct v4l2_async_notifier *notifier,
				struct v4l2_subdev *source,
				struct v4l2_async_connection *asc)
{
	struct cat6612_direct *direct = to_direct(notifier->v4l2_dev);
	struct v4l2_subdev *sink = &direct->node.sd;
	int pad, ret;

	if (!v4l2_subdev_has_op(source, pad, query_dv_timings) ||
	    !v4l2_subdev_has_op(source, pad, g_dv_timings) ||
	    !v4l2_subdev_has_op(source, pad, s_dv_timings))
		return dev_err_probe(sink->dev, -EINVAL,
				     "%s has no DV timings\n", source->name);

	pad = media_entity_get_fwnode_pad(&source->entity, asc->match.fwnode,
					  MEDIA_PAD_FL_SOURCE);
	if (pad < 0)
		return dev_err_probe(sink->dev, pad, "%s has no output pad\n",
				     source->name);

	/* Registering this second gives the digitiser the first node. */
	if (!sink->v4l2_dev) {
		ret = v4l2_device_register_subdev(&direct->v4l2, sink);
		if (ret)
			return ret;
	}

	ret = media_create_pad_link(&source->entity, pad, &sink->entity, 0,
				    MEDIA_LNK_FL_ENABLED |
				    MEDIA_LNK_FL_IMMUTABLE);
	if (ret)
		return ret;

	cat6612_follow_start(&direct->follower, source, pad);

	return 0;
}

static int cat6612_direct_complete(struct v4l2_async_notifier *notifier)
{
	return v4l2_device_register_subdev_nodes(notifier->v4l2_dev);
}

static void cat6612_direct_unbind(struct v4l2_async_notifier *notifier,
				  struct v4l2_subdev *source,
				  struct v4l2_async_connection *asc)
{
	cat6612_follow_stop(&to_direct(notifier->v4l2_dev)->follower);
}

static const struct v4l2_async_notifier_operations cat6612_direct_async_ops = {
	.bound = cat6612_direct_bound,
	.complete = cat6612_direct_complete,
	.unbind = cat6612_direct_unbind,
};

static int cat6612_direct_await_source(struct cat6612_direct *direct,
				       struct device *dev)
{
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_endpoint_by_id(dev_fwnode(dev),
						CAT6612_PORT_VIDEO, 0,
						FWNODE_GRAPH_ENDPOINT_NEXT);
	struct v4l2_async_connection *asc;

	if (!endpoint)
		return dev_err_probe(dev, -EINVAL,
				     "port@0 leads to no enabled device\n");

	asc = v4l2_async_nf_add_fwnode_remote(&direct->notifier, endpoint,
					      struct v4l2_async_connection);
	if (IS_ERR(asc))
		return PTR_ERR(asc);

	return v4l2_async_nf_register(&direct->notifier);
}

static void cat6612_direct_free(struct v4l2_device *v4l2)
{
	struct cat6612_direct *direct = to_direct(v4l2);

	cat6612_node_cleanup(&direct->node);
	media_device_cleanup(&direct->media);
	kfree(direct);
}

static void cat6612_direct_remove(void *data)
{
	struct cat6612_direct *direct = data;

	v4l2_async_nf_unregister(&direct->notifier);
	v4l2_async_nf_cleanup(&direct->notifier);
	cat6612_set_front(direct->tx, NULL, NULL);
	cat6612_node_disconnect(&direct->node);
	v4l2_device_unregister(&direct->v4l2);
	media_device_unregister(&direct->media);
	v4l2_device_put(&direct->v4l2);
}

static int cat6612_direct_init(struct cat6612_direct *direct,
			       struct device *dev,
			       const struct cat6612_bus *bus)
{
	struct media_device *media = &direct->media;
	int ret;

	media->dev = dev;
	strscpy(media->model, "CAT6612 converter");
	snprintf(media->bus_info, sizeof(media->bus_info), "I2C:%s",
		 dev_name(dev));
	media_device_init(media);

	v4l2_async_nf_init(&direct->notifier, &direct->v4l2);
	direct->notifier.ops = &cat6612_direct_async_ops;

	cat6612_follow_init(&direct->follower, direct->tx, dev, bus);
	ret = cat6612_node_init(&direct->node, direct->tx, dev, bus,
				&direct->follower);
	if (ret)
		return ret;

	direct->v4l2.mdev = media;
	direct->v4l2.notify = cat6612_direct_notify;
	direct->v4l2.release = cat6612_direct_free;

	return v4l2_device_register(dev, &direct->v4l2);
}

int cat6612_direct_probe(struct cat6612 *tx, struct device *dev,
			 const struct cat6612_bus *bus)
{
	struct cat6612_direct *direct;
	int ret;

	direct = kzalloc_obj(*direct);
	if (!direct)
		return -ENOMEM;

	direct->tx = tx;
	ret = cat6612_direct_init(direct, dev, bus);
	if (ret) {
		cat6612_direct_free(&direct->v4l2);
		return ret;
	}

	ret = devm_add_action_or_reset(dev, cat6612_direct_remove, direct);
	if (ret)
		return ret;

	cat6612_set_front(tx, &cat6612_direct_front_ops, direct);
	cat6612_node_update(&direct->node);

	ret = media_device_register(&direct->media);
	if (ret)
		return ret;

	return cat6612_direct_await_source(direct, dev);
}
