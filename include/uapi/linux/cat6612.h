/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* Controls of the CAT6612 HDMI transmitter in a converter. */
#ifndef _UAPI_LINUX_CAT6612_H
#define _UAPI_LINUX_CAT6612_H

#include <linux/v4l2-controls.h>

/* 16 ids are reserved, after those of the CAT9883C. */
#define V4L2_CID_USER_CAT6612_BASE	(V4L2_CID_USER_BASE + 0x18c0)

/* The shape of the picture, as the AVI infoframe gives it to the monitor. */
#define V4L2_CID_CAT6612_ASPECT_RATIO	(V4L2_CID_USER_CAT6612_BASE + 0)

enum v4l2_cat6612_aspect_ratio {
	V4L2_CAT6612_ASPECT_RATIO_AUTO,
	V4L2_CAT6612_ASPECT_RATIO_4_3,
	V4L2_CAT6612_ASPECT_RATIO_16_9,
};

#endif
