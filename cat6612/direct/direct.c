// SPDX-License-Identifier: GPL-2.0
/*
 * CAT6612 HDMI transmitter: the front end for a digitiser that is wired straight
 * to it. With no host between the two, the transmitter owns the media device.
 */

#include <linux/cleanup.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "direct.h"
#include "compat.h"

static struct cat6612_direct *to_direct(struct v4l2_device *v4l2)
{
	return container_of(v4l2, struct cat6612_direct, v4l2);
}

static void cat6612_direct_notify(struct v4l2_subdev *sd, unsigned int notification, void *arg)
{
	const struct v4l2_event *event = arg;

	if (notification == V4L2_DEVICE_NOTIFY_EVENT && event->type == V4L2_EVENT_SOURCE_CHANGE)
		cat6612_direct_follow(to_direct(sd->v4l2_dev));
}

static void cat6612_direct_sink_changed(void *data)
{
	cat6612_direct_follow(data);
}

static void cat6612_direct_status_changed(void *data)
{
	cat6612_direct_node_update(data);
}

static const struct cat6612_front_ops cat6612_direct_front_ops = {
	.sink_changed = cat6612_direct_sink_changed,
	.status_changed = cat6612_direct_status_changed,
	.parse_edid = cat6612_cta_parse,
};

static int cat6612_direct_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *source,
				struct v4l2_async_connection *connection)
{
	struct cat6612_direct *direct = to_direct(notifier->v4l2_dev);
	int pad, ret;

	if (!v4l2_subdev_has_op(source, pad, query_dv_timings) ||
	    !v4l2_subdev_has_op(source, pad, g_dv_timings) ||
	    !v4l2_subdev_has_op(source, pad, s_dv_timings))
		return dev_err_probe(direct->dev, -EINVAL, "%s has no DV timings\n", source->name);

	pad = media_entity_get_fwnode_pad(&source->entity, connection->match.fwnode,
					  MEDIA_PAD_FL_SOURCE);
	if (pad < 0)
		return dev_err_probe(direct->dev, pad, "%s has no output pad\n", source->name);

	/* After the digitiser, whose node, with the picture controls, then comes first. */
	if (!direct->sd.v4l2_dev) {
		ret = v4l2_device_register_subdev(&direct->v4l2, &direct->sd);
		if (ret)
			return ret;
	}

	ret = media_create_pad_link(&source->entity, pad, &direct->sd.entity, 0,
				    MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE);
	if (ret)
		return ret;

	cat6612_direct_set_source(direct, source, pad);

	return 0;
}

static int cat6612_direct_complete(struct v4l2_async_notifier *notifier)
{
	return v4l2_device_register_subdev_nodes(notifier->v4l2_dev);
}

static void cat6612_direct_unbind(struct v4l2_async_notifier *notifier, struct v4l2_subdev *source,
				  struct v4l2_async_connection *connection)
{
	cat6612_direct_set_source(to_direct(notifier->v4l2_dev), NULL, 0);
}

static const struct v4l2_async_notifier_operations cat6612_direct_notifier_ops = {
	.bound = cat6612_direct_bound,
	.complete = cat6612_direct_complete,
	.unbind = cat6612_direct_unbind,
};

static int cat6612_direct_await_source(struct cat6612_direct *direct)
{
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_endpoint_by_id(dev_fwnode(direct->dev), CAT6612_PORT_VIDEO, 0,
						FWNODE_GRAPH_ENDPOINT_NEXT);
	struct v4l2_async_connection *connection;

	if (!endpoint)
		return dev_err_probe(direct->dev, -EINVAL, "port@0 leads to no enabled device\n");

	connection = v4l2_async_nf_add_fwnode_remote(&direct->notifier, endpoint,
						     struct v4l2_async_connection);
	if (IS_ERR(connection))
		return PTR_ERR(connection);

	return v4l2_async_nf_register(&direct->notifier);
}

static void cat6612_direct_free(struct v4l2_device *v4l2)
{
	struct cat6612_direct *direct = to_direct(v4l2);

	cat6612_direct_node_cleanup(direct);
	media_device_cleanup(&direct->media);
	mutex_destroy(&direct->lock);
	kfree(direct);
}

static void cat6612_direct_remove(void *data)
{
	struct cat6612_direct *direct = data;

	v4l2_async_nf_unregister(&direct->notifier);
	v4l2_async_nf_cleanup(&direct->notifier);
	cat6612_set_front(direct->tx, NULL, NULL);
	disable_delayed_work_sync(&direct->work);

	/* An ioctl may still be on its way. */
	scoped_guard(mutex, &direct->lock)
		direct->tx = NULL;

	v4l2_device_unregister(&direct->v4l2);
	media_device_unregister(&direct->media);
	v4l2_device_put(&direct->v4l2);
}

int cat6612_direct_probe(struct cat6612 *tx, struct device *dev, const struct cat6612_bus *bus)
{
	struct cat6612_direct *direct;
	int ret;

	direct = kzalloc_obj(*direct);
	if (!direct)
		return -ENOMEM;

	direct->tx = tx;
	direct->dev = dev;
	direct->bus = *bus;
	mutex_init(&direct->lock);
	cat6612_direct_follow_init(direct);

	direct->media.dev = dev;
	strscpy(direct->media.model, "CAT6612 converter");
	snprintf(direct->media.bus_info, sizeof(direct->media.bus_info), "I2C:%s", dev_name(dev));
	media_device_init(&direct->media);

	direct->v4l2.mdev = &direct->media;
	direct->v4l2.notify = cat6612_direct_notify;
	direct->v4l2.release = cat6612_direct_free;
	ret = v4l2_device_register(dev, &direct->v4l2);
	if (ret) {
		cat6612_direct_free(&direct->v4l2);
		return ret;
	}

	v4l2_async_nf_init(&direct->notifier, &direct->v4l2);
	direct->notifier.ops = &cat6612_direct_notifier_ops;

	ret = devm_add_action_or_reset(dev, cat6612_direct_remove, direct);
	if (ret)
		return ret;

	ret = cat6612_direct_node_init(direct);
	if (ret)
		return ret;

	cat6612_set_front(tx, &cat6612_direct_front_ops, direct);
	cat6612_direct_node_update(direct);

	ret = media_device_register(&direct->media);
	if (ret)
		return ret;

	return cat6612_direct_await_source(direct);
}
