/* SPDX-License-Identifier: GPL-2.0 */
/* Registers of the CAT9883C and the AD9883A. */
#ifndef CAT9883C_REGS_H
#define CAT9883C_REGS_H

#include <linux/bits.h>

#define CAT9883C_REG_REVISION		0x00

/* Clocks per line minus one. The PLL loads both halves when the low one is written. */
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

/* Red, green, blue. The input range runs from 0.5 V to 1 V, so larger is dimmer. */
#define CAT9883C_REG_RANGE(channel)	(0x08 + (channel))
#define CAT9883C_RANGE_MAX		255
#define CAT9883C_RANGE_700MV		0x66

/* Red, green, blue. Larger is darker. */
#define CAT9883C_REG_OFFSET(channel)	(0x0b + (channel))
#define CAT9883C_OFFSET			GENMASK(7, 1)
#define CAT9883C_OFFSET_NEUTRAL		64
#define CAT9883C_OFFSET_SWING		63

#define CAT9883C_REG_SYNC		0x0e
#define CAT9883C_SYNC_HSYNC_HIGH	BIT(6)	/* unused while the chip detects it */
#define CAT9883C_SYNC_HSOUT_LOW		BIT(5)
#define CAT9883C_SYNC_FORCE_HSYNC	BIT(4)
#define CAT9883C_SYNC_HSYNC_GREEN	BIT(3)	/* also decides when both inputs are active */
#define CAT9883C_SYNC_VSOUT_AS_INPUT	BIT(2)
#define CAT9883C_SYNC_FORCE_VSYNC	BIT(1)
#define CAT9883C_SYNC_VSYNC_SEPARATOR	BIT(0)

#define CAT9883C_REG_CONTROL		0x0f
#define CAT9883C_CONTROL_CLAMP_PIN	BIT(7)
#define CAT9883C_CONTROL_CLAMP_LOW	BIT(6)
#define CAT9883C_CONTROL_COAST_VSYNC	BIT(5)
#define CAT9883C_CONTROL_FORCE_COAST	BIT(4)	/* the polarity */
#define CAT9883C_CONTROL_COAST_HIGH	BIT(3)
#define CAT9883C_CONTROL_SEEK		BIT(2)	/* low power while there is no sync */
#define CAT9883C_CONTROL_RUN		BIT(1)
#define CAT9883C_CONTROL_DEFINED	GENMASK(7, 1)

#define CAT9883C_REG_SLICER		0x10
#define CAT9883C_SLICER_LEVEL		GENMASK(7, 3)	/* steps down from the maximum */
#define CAT9883C_SLICER_MAX_MV		330
#define CAT9883C_SLICER_MIN_MV		20
#define CAT9883C_SLICER_STEP_MV		10
#define CAT9883C_SLICER_RED_MIDSCALE	BIT(2)
#define CAT9883C_SLICER_BLUE_MIDSCALE	BIT(0)

#define CAT9883C_REG_SEPARATOR		0x11
#define CAT9883C_SEPARATOR_STEP_NS	200
#define CAT9883C_SEPARATOR_RESET	32

#define CAT9883C_REG_PRE_COAST		0x12
#define CAT9883C_REG_POST_COAST		0x13

/* Auto-increment may stop here, so anything above takes a transfer of its own. */
#define CAT9883C_REG_STATUS		0x14
#define CAT9883C_STATUS_HSYNC		BIT(7)
#define CAT9883C_STATUS_HSYNC_HIGH	BIT(5)
#define CAT9883C_STATUS_VSYNC		BIT(4)
#define CAT9883C_STATUS_VSOUT_HIGH	BIT(2)	/* after the output's inverter */
#define CAT9883C_STATUS_GREEN		BIT(1)

#define CAT9883C_REG_FORMAT		0x15
#define CAT9883C_FORMAT_444		BIT(1)
#define AD9883A_FORMAT_MUST_CLEAR	BIT(0)

/* The rest exists on the CAT9883C alone. */

#define CAT9883C_REG_VENDOR_FIRST	0x80

#define CAT9883C_REG_CALIBRATION	0x84
#define CAT9883C_CALIBRATION_MODE	GENMASK(3, 2)
#define CAT9883C_CALIBRATION_MUST_SET	GENMASK(1, 0)
/* Against the datasheet, ITE's sample code and its descendants write these two in turn. */
#define CAT9883C_CALIBRATION_VENDOR_ARM	0x00
#define CAT9883C_CALIBRATION_VENDOR_RUN	0x0c

#define CAT9883C_REG_OUTPUT		0x85
#define CAT9883C_OUTPUT_DRIVE		BIT(6)

/* No datasheet has the following. They are known from ITE's sample code. */

/* Meaning unknown. Written before every count, on all known boards. */
#define CAT9883C_REG_COUNTER		0x8f
#define CAT9883C_COUNTER_REFRESH	0x68

/* Meaning unknown. ITE's and Star-Net's boards set bit 6 for sync on green. */
#define CAT9883C_REG_GREEN		0x91
#define CAT9883C_GREEN_BASE		0x30
#define CAT9883C_GREEN_IN_USE		BIT(6)

/* Hsync periods per Vsync period. */
#define CAT9883C_REG_LINES_LOW		0xab
#define CAT9883C_REG_LINES_HIGH		0xac
#define CAT9883C_LINES_HIGH		GENMASK(7, 4)
#define CAT9883C_LINES_NONE		0xfff

#define CAT9883C_REG_LAST		0xff

#endif
