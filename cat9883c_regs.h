/* SPDX-License-Identifier: GPL-2.0 */
/* Registers of the CAT9883C and its siblings. */
#ifndef CAT9883C_REGS_H
#define CAT9883C_REGS_H

#include <linux/bits.h>

#define CAT9883C_REG_REVISION		0x00

/* Clocks per line minus one. A write to the low half loads both. */
#define CAT9883C_REG_DIV_HIGH		0x01
#define CAT9883C_REG_DIV_LOW		0x02
#define CAT9883C_DIV_LOW		GENMASK(7, 4)
#define CAT9883C_DIV_LOW_BITS		4

#define CAT9883C_REG_PLL		0x03
#define CAT9883C_PLL_VCO_RANGE		GENMASK(7, 6)
#define CAT9883C_PLL_CHARGE_PUMP	GENMASK(5, 3)

#define CAT9883C_REG_PHASE		0x04
#define CAT9883C_PHASE			GENMASK(7, 3)

#define CAT9883C_REG_CLAMP_PLACEMENT	0x05
#define CAT9883C_REG_CLAMP_DURATION	0x06
#define CAT9883C_REG_HSOUT_WIDTH	0x07

/* Red, green, blue. The range runs from 0.5 V to 1 V: larger is dimmer. */
#define CAT9883C_REG_RANGE(channel)	(0x08 + (channel))
#define CAT9883C_RANGE_MAX		255
#define CAT9883C_RANGE_700MV		0x66

/* Red, green, blue. Larger is darker. */
#define CAT9883C_REG_OFFSET(channel)	(0x0b + (channel))
#define CAT9883C_OFFSET			GENMASK(7, 1)
#define CAT9883C_OFFSET_NEUTRAL		64
#define CAT9883C_OFFSET_SWING		63

#define CAT9883C_REG_SYNC		0x0e
/* The chip detects the polarity of Hsync, and ignores this bit. */
#define CAT9883C_SYNC_HSYNC_HIGH	BIT(6)
#define CAT9883C_SYNC_HSOUT_LOW		BIT(5)
#define CAT9883C_SYNC_FORCE_HSYNC	BIT(4)
#define CAT9883C_SYNC_HSYNC_GREEN	BIT(3)
#define CAT9883C_SYNC_VSOUT_AS_INPUT	BIT(2)
#define CAT9883C_SYNC_FORCE_VSYNC	BIT(1)
#define CAT9883C_SYNC_VSYNC_SEPARATOR	BIT(0)

#define CAT9883C_REG_CONTROL		0x0f
#define CAT9883C_CONTROL_CLAMP_PIN	BIT(7)
#define CAT9883C_CONTROL_CLAMP_LOW	BIT(6)
#define CAT9883C_CONTROL_COAST_VSYNC	BIT(5)
#define CAT9883C_CONTROL_FORCE_COAST	BIT(4)	/* the polarity */
#define CAT9883C_CONTROL_COAST_HIGH	BIT(3)
#define CAT9883C_CONTROL_SEEK		BIT(2)	/* low power without sync */
#define CAT9883C_CONTROL_RUN		BIT(1)
#define CAT9883C_CONTROL_DEFINED	GENMASK(7, 1)

/* The level counts down from the maximum. */
#define CAT9883C_REG_SLICER		0x10
#define CAT9883C_SLICER_LEVEL		GENMASK(7, 3)
#define CAT9883C_SLICER_MAX_MV		330
#define CAT9883C_SLICER_MIN_MV		20
#define CAT9883C_SLICER_STEP_MV		10
#define CAT9883C_SLICER_RED_MIDSCALE	BIT(2)
#define CAT9883C_SLICER_BLUE_MIDSCALE	BIT(0)

/* A step is 200 ns; the datasheet of a related part allows 160 to 240. */
#define CAT9883C_REG_SEPARATOR		0x11
#define CAT9883C_SEPARATOR_MIN_STEP_NS	160
#define CAT9883C_SEPARATOR_RESET	32

#define CAT9883C_REG_PRE_COAST		0x12
#define CAT9883C_REG_POST_COAST		0x13

/* Auto-increment may stop here, so each higher register takes a transfer. */
#define CAT9883C_REG_STATUS		0x14
#define CAT9883C_STATUS_HSYNC		BIT(7)
#define CAT9883C_STATUS_HSYNC_HIGH	BIT(5)
#define CAT9883C_STATUS_VSYNC		BIT(4)
#define CAT9883C_STATUS_VSOUT_HIGH	BIT(2)
#define CAT9883C_STATUS_GREEN		BIT(1)
#define CAT9883C_STATUS_COAST_HIGH	BIT(0)

#define CAT9883C_REG_FORMAT		0x15
#define CAT9883C_FORMAT_444		BIT(1)
#define AD9883A_FORMAT_MUST_CLEAR	BIT(0)
#define AD9985_FORMAT_MUST_SET		GENMASK(7, 2)

/* Bit 7 turns the automatic offset on. Bits 5:2 have a fixed value. */
#define AD9985_REG_AUTO_OFFSET		0x1d
#define AD9985_AUTO_OFFSET_OFF		0x24

/* The rest exists on the CAT9883C alone. */

#define CAT9883C_REG_VENDOR_FIRST	0x80

#define CAT9883C_REG_CALIBRATION	0x84
#define CAT9883C_CALIBRATION_MODE	GENMASK(3, 2)
#define CAT9883C_CALIBRATION_MUST_SET	GENMASK(1, 0)
/* Against the datasheet, all known boards write these two in turn. */
#define CAT9883C_CALIBRATION_VENDOR_ARM	0x00
#define CAT9883C_CALIBRATION_VENDOR_RUN	0x0c

#define CAT9883C_REG_OUTPUT		0x85
#define CAT9883C_OUTPUT_DRIVE		BIT(6)

/*
 * No datasheet has the following, and their fields are unknown. The values are
 * those of ITE's sample code, Star-Net's boards and ChromiumOS's Chameleon.
 */

#define CAT9883C_REG_STRENGTH		0x86
#define CAT9883C_STRENGTH_LOW		0x28	/* ITE, below 1080p */
#define CAT9883C_STRENGTH_NORMAL	0x29	/* Star-Net; ITE at 1080p */
#define CAT9883C_STRENGTH_HIGH		0x0f	/* Chameleon */

/* All three write this before every count. */
#define CAT9883C_REG_COUNTER		0x8f
#define CAT9883C_COUNTER_REFRESH	0x68

/* ITE and Star-Net set bit 6 for sync on green. */
#define CAT9883C_REG_GREEN		0x91
#define CAT9883C_GREEN_BASE		0x30
#define CAT9883C_GREEN_IN_USE		BIT(6)

/* Other values go with PLL settings that are far from the datasheet's. */
#define CAT9883C_REG_LOOP		0x94
#define CAT9883C_LOOP_DEFAULT		0x81	/* Star-Net; ITE in 6 modes */

/* ITE calls this "external PLL": probably the filter on the FILT pin. */
#define CAT9883C_REG_FILTER		0x96
#define CAT9883C_FILTER_EXTERNAL	0x22
#define CAT9883C_FILTER_EXTERNAL_SD	0x2a	/* 480i and 576i on green */

/* Hsync periods per Vsync period. */
#define CAT9883C_REG_LINES_LOW		0xab
#define CAT9883C_REG_LINES_HIGH		0xac
#define CAT9883C_LINES_HIGH		GENMASK(7, 4)
#define CAT9883C_LINES_NONE		0xfff

#define CAT9883C_REG_LAST		0xff

#endif
