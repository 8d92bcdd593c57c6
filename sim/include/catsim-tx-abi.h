/* SPDX-License-Identifier: GPL-2.0 */
/* The monitor, as simctl and the KUnit tests describe it to the kernel. */
#ifndef CATSIM_TX_ABI_H
#define CATSIM_TX_ABI_H

#include <linux/types.h>

#define CATSIM_EDID_MAX		(256 * 128)

/* The built-in monitors; catsim-tx.h describes them. */
#define CATSIM_EDID_KINDS \
	"hdmi", "hdmi-rgb", "hdmi-selectable", "hdmi-rgb-selectable", "hdmi-silent", \
	"hdmi-3-blocks", "hdmi-4-blocks", "dvi", "dvi-with-cta", "bad-extension", "truncated", \
	"no-edid"

enum catsim_hdcp {
	CATSIM_HDCP_NONE,
	CATSIM_HDCP_RECEIVER,
	CATSIM_HDCP_REPEATER,
};

/**
 * struct catsim_plug - one write to the board's "sink" file
 * @plugged: 0 unplugs the monitor
 * @hdcp: an &enum catsim_hdcp
 * @kind: the name of a built-in EDID, or empty
 * @edid: without a @kind, the EDID; it fills the rest of the write
 */
struct catsim_plug {
	__u32 plugged;
	__u32 hdcp;
	char kind[24];
	__u8 edid[];
};

#endif
