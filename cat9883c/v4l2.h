/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: the V4L2 side. Each file calls only those that follow it here. */
#ifndef CAT9883C_V4L2_H
#define CAT9883C_V4L2_H

#include <linux/kref.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-subdev.h>

#include "core.h"

/**
 * struct cat9883c - one digitiser
 * @kref: held by the binding, and by each node that is still open after it
 * @sd: the sub-device
 * @pad: its source pad
 * @handler: the controls
 * @ctrls: the writable ones
 * @power_present: %V4L2_CID_DV_RX_POWER_PRESENT
 * @type_ops: those of the controls
 * @supplies: VD, VDD and PVD
 * @board: the board
 * @core: everything below V4L2
 */
struct cat9883c {
	struct kref kref;
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct v4l2_ctrl_handler handler;
	struct v4l2_ctrl *ctrls[CAT9883C_NUM_CTRLS];
	struct v4l2_ctrl *power_present;
	struct v4l2_ctrl_type_ops type_ops;
	struct regulator_bulk_data *supplies;
	struct cat9883c_board board;
	struct cat9883c_core core;
};

static inline struct cat9883c *to_cat9883c(struct v4l2_subdev *sd)
{
	return container_of(sd, struct cat9883c, sd);
}

/* subdev.c */
struct cat9883c *cat9883c_create(struct device *dev,
				 const struct cat9883c_board *board);

/* status.c */
int cat9883c_log_status(struct v4l2_subdev *sd);

/* ctrls.c */
int cat9883c_ctrls_init(struct cat9883c *adc);

/* format.c */
void cat9883c_update_format(struct cat9883c *adc);
int cat9883c_init_state(struct v4l2_subdev *sd,
			struct v4l2_subdev_state *state);
int cat9883c_enum_mbus_code(struct v4l2_subdev *sd,
			    struct v4l2_subdev_state *state,
			    struct v4l2_subdev_mbus_code_enum *code);
int cat9883c_set_fmt(struct v4l2_subdev *sd, struct v4l2_subdev_state *state,
		     struct v4l2_subdev_format *format);
int cat9883c_get_selection(struct v4l2_subdev *sd,
			   struct v4l2_subdev_state *state,
			   struct v4l2_subdev_selection *sel);
int cat9883c_set_selection(struct v4l2_subdev *sd,
			   struct v4l2_subdev_state *state,
			   struct v4l2_subdev_selection *sel);

#endif
