// SPDX-License-Identifier: GPL-2.0
/* The capture port's device: finds the digitiser through the firmware graph. */

#include <linux/cleanup.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <media/v4l2-event.h>

#include "capture.h"

static struct capture_host *to_host(struct v4l2_device *v4l2)
{
	return container_of(v4l2, struct capture_host, v4l2);
}

static void capture_notify(struct v4l2_subdev *sd, unsigned int notification, void *arg)
{
	struct capture_host *host = to_host(sd->v4l2_dev);

	guard(spinlock_irqsave)(&host->node_lock);

	if (notification == V4L2_DEVICE_NOTIFY_EVENT && host->node)
		v4l2_event_queue(&host->node->vdev, arg);
}

static int capture_bound(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			 struct v4l2_async_connection *connection)
{
	struct capture_host *host = to_host(notifier->v4l2_dev);
	struct capture_node *node;
	int pad;

	pad = media_entity_get_fwnode_pad(&sd->entity, connection->match.fwnode,
					  MEDIA_PAD_FL_SOURCE);
	if (pad < 0)
		return pad;

	node = capture_node_create(host, sd, pad);
	if (IS_ERR(node))
		return PTR_ERR(node);

	guard(spinlock_irqsave)(&host->node_lock);
	host->node = node;

	return 0;
}

static int capture_complete(struct v4l2_async_notifier *notifier)
{
	return v4l2_device_register_subdev_nodes(notifier->v4l2_dev);
}

static void capture_unbind(struct v4l2_async_notifier *notifier, struct v4l2_subdev *sd,
			   struct v4l2_async_connection *connection)
{
	struct capture_host *host = to_host(notifier->v4l2_dev);
	struct capture_node *node = NULL;

	scoped_guard(spinlock_irqsave, &host->node_lock)
		swap(node, host->node);

	if (node)
		capture_node_destroy(node);
}

static const struct v4l2_async_notifier_operations capture_notifier_ops = {
	.bound = capture_bound,
	.complete = capture_complete,
	.unbind = capture_unbind,
};

static int capture_await_digitiser(struct capture_host *host, struct device *dev)
{
	struct fwnode_handle *endpoint __free(fwnode_handle) =
		fwnode_graph_get_next_endpoint(dev_fwnode(dev), NULL);
	struct v4l2_async_connection *connection;
	int ret;

	host->endpoint.bus_type = V4L2_MBUS_PARALLEL;
	if (!endpoint || v4l2_fwnode_endpoint_parse(endpoint, &host->endpoint))
		return dev_err_probe(dev, -EINVAL, "no parallel endpoint\n");

	v4l2_async_nf_init(&host->notifier, &host->v4l2);
	host->notifier.ops = &capture_notifier_ops;

	connection = v4l2_async_nf_add_fwnode_remote(&host->notifier, endpoint,
						     struct v4l2_async_connection);
	ret = PTR_ERR_OR_ZERO(connection) ?: v4l2_async_nf_register(&host->notifier);
	if (ret)
		v4l2_async_nf_cleanup(&host->notifier);

	return ret;
}

static void capture_release(struct v4l2_device *v4l2)
{
	struct capture_host *host = to_host(v4l2);

	media_device_cleanup(&host->media);
	catsim_board_put(host->board);
	kfree(host);
}

static int capture_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct catsim_board *board;
	struct capture_host *host;
	u32 index = 0;
	int ret;

	device_property_read_u32(dev, "catsim,digitiser", &index);
	if (index >= CATSIM_MAX_ADCS)
		return dev_err_probe(dev, -EINVAL, "the board has no digitiser %u\n", index);

	board = catsim_board_get(dev);
	if (IS_ERR(board))
		return dev_err_probe(dev, PTR_ERR(board), "no board\n");

	host = kzalloc(sizeof(*host), GFP_KERNEL);
	if (!host) {
		catsim_board_put(board);
		return -ENOMEM;
	}

	host->board = board;
	host->bus = &board->adc_out[index];
	spin_lock_init(&host->node_lock);
	platform_set_drvdata(pdev, host);

	host->media.dev = dev;
	strscpy(host->media.model, CAPTURE_NAME);
	media_device_init(&host->media);

	host->v4l2.mdev = &host->media;
	host->v4l2.notify = capture_notify;
	host->v4l2.release = capture_release;
	ret = v4l2_device_register(dev, &host->v4l2);
	if (ret) {
		capture_release(&host->v4l2);
		return ret;
	}

	ret = media_device_register(&host->media) ?: capture_await_digitiser(host, dev);
	if (ret) {
		media_device_unregister(&host->media);
		v4l2_device_unregister(&host->v4l2);
		v4l2_device_put(&host->v4l2);
	}

	return ret;
}

static void capture_remove(struct platform_device *pdev)
{
	struct capture_host *host = platform_get_drvdata(pdev);

	v4l2_async_nf_unregister(&host->notifier);
	v4l2_async_nf_cleanup(&host->notifier);
	media_device_unregister(&host->media);
	v4l2_device_unregister(&host->v4l2);
	v4l2_device_put(&host->v4l2);
}

static const struct of_device_id capture_of_match[] = {
	{ .compatible = "catsim,capture" },
	{ }
};
MODULE_DEVICE_TABLE(of, capture_of_match);

static struct platform_driver capture_driver = {
	.driver = {
		.name = CAPTURE_NAME,
		.of_match_table = capture_of_match,
	},
	.probe = capture_probe,
	.remove = capture_remove,
};
module_platform_driver(capture_driver);

MODULE_ALIAS("platform:" CAPTURE_NAME);
MODULE_DESCRIPTION("Capture host of the virtual board");
MODULE_LICENSE("GPL");
