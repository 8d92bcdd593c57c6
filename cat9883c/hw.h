/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: register access. The caller serialises, and provides power. */
#ifndef CAT9883C_HW_H
#define CAT9883C_HW_H

#include <linux/ktime.h>

#include "encode.h"

struct device;

/**
 * struct cat9883c_hw - the chip; only hw.c writes this
 * @dev: the I2C client's device
 * @board: the board
 * @regmap: without a cache
 * @regs: what the chip holds, unless @stale
 * @started: when the start-up writes were last made
 * @inverted: when VSOUT's inverter was last switched
 * @pll_changed: when the PLL was last given new settings, or power
 * @lines: the last line count
 * @revision: the silicon's
 * @reserved_format: the reserved bits of %CAT9883C_REG_FORMAT
 * @reserved_output: the reserved bits of %CAT9883C_REG_OUTPUT
 * @no_status: the chip has no status register
 * @stale: the chip must be set up from scratch
 */
struct cat9883c_hw {
	struct device *dev;
	const struct cat9883c_board *board;
	struct regmap *regmap;
	struct cat9883c_regs regs;
	ktime_t started;
	ktime_t inverted;
	ktime_t pll_changed;
	u32 lines;
	u8 revision;
	u8 reserved_format;
	u8 reserved_output;
	bool no_status;
	bool stale;
};

/**
 * struct cat9883c_sample - what the chip shows at one instant
 * @state: %CAT9883C_SIGNAL_UNSTABLE for Hsync without a usable Vsync
 * @sync: the kind of sync
 * @lines: per Vsync, or 0 where there is no count
 * @hsync_high: the polarity of Hsync
 * @vsync_high: the polarity of Vsync, ahead of VSOUT's inverter or behind it
 * @coast_high: the polarity of the coast, which most boards take from Vsync
 */
struct cat9883c_sample {
	enum cat9883c_signal_state state;
	enum v4l2_cat9883c_sync sync;
	u32 lines;
	bool hsync_high;
	bool vsync_high;
	bool coast_high;
};

int cat9883c_hw_init(struct cat9883c_hw *hw, struct device *dev,
		     const struct cat9883c_board *board);
int cat9883c_hw_identify(struct cat9883c_hw *hw);
void cat9883c_hw_invalidate(struct cat9883c_hw *hw);
int cat9883c_hw_verify(struct cat9883c_hw *hw);
int cat9883c_hw_apply(struct cat9883c_hw *hw, const struct cat9883c_regs *regs);
int cat9883c_hw_calibrate(struct cat9883c_hw *hw);
int cat9883c_hw_sample(struct cat9883c_hw *hw, enum v4l2_cat9883c_sync source,
		       struct cat9883c_sample *sample);
int cat9883c_hw_debug_read(struct cat9883c_hw *hw, u64 reg);
int cat9883c_hw_debug_write(struct cat9883c_hw *hw, u64 reg, u64 value);

static inline bool cat9883c_hw_inverts_vsync(const struct cat9883c_hw *hw)
{
	return !(hw->regs.at[CAT9883C_REG_SYNC] & CAT9883C_SYNC_VSOUT_AS_INPUT);
}

static inline bool cat9883c_hw_floats_outputs(const struct cat9883c_hw *hw)
{
	return cat9883c_is_extended(hw->board) &&
	       !(hw->regs.at[CAT9883C_REG_OUTPUT] & CAT9883C_OUTPUT_DRIVE);
}

#endif
