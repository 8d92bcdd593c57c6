// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the event bits, and the status levels that are read with them. */

#include <linux/device.h>
#include <linux/unaligned.h>

#include "blocks.h"

/* A masked event may not latch, so these stay unmasked even when polling. */
#define CAT6612_UNMASKED (CAT6612_MASK_HPD | CAT6612_MASK_RX_SENSE | CAT6612_MASK_DDC_HANG | \
			  CAT6612_MASK_DDC_FIFO | CAT6612_MASK_HDCP_FAIL | \
			  CAT6612_MASK_KSV_LIST | CAT6612_MASK_STABLE | \
			  (IS_ENABLED(CONFIG_CAT6612_AUDIO) ? CAT6612_MASK_AUDIO_OVERFLOW : 0))
#define CAT6612_EVENTS	(CAT6612_EVENT_HPD | CAT6612_EVENT_RX_SENSE | CAT6612_EVENT_DDC_HANG | \
			 CAT6612_EVENT_DDC_FIFO | CAT6612_EVENT_HDCP_FAIL | \
			 CAT6612_EVENT_KSV_LIST | CAT6612_EVENT_STABLE | \
			 (IS_ENABLED(CONFIG_CAT6612_AUDIO) ? CAT6612_EVENT_AUDIO_OVERFLOW : 0))

/*
 * What ends the events that have no clear bit is not known. The vendor's code
 * removes their cause and then strobes every bit; all but those in use is as near
 * to that as is safe.
 */
#define CAT6612_CLEAR_SPARE (U16_MAX & ~(CAT6612_CLEAR_HPD | CAT6612_CLEAR_RX_SENSE | \
					 CAT6612_CLEAR_HDCP_FAIL | CAT6612_CLEAR_KSV_LIST | \
					 CAT6612_CLEAR_STABLE))

static const struct {
	u32 event;
	u16 clear;
} cat6612_clear_bits[] = {
	{ CAT6612_EVENT_HPD, CAT6612_CLEAR_HPD },
	{ CAT6612_EVENT_RX_SENSE, CAT6612_CLEAR_RX_SENSE },
	{ CAT6612_EVENT_HDCP_FAIL, CAT6612_CLEAR_HDCP_FAIL },
	{ CAT6612_EVENT_HDCP_DONE, CAT6612_CLEAR_HDCP_DONE },
	{ CAT6612_EVENT_KSV_LIST, CAT6612_CLEAR_KSV_LIST },
	{ CAT6612_EVENT_STABLE, CAT6612_CLEAR_STABLE },
	{ CAT6612_EVENT_DDC_HANG, CAT6612_CLEAR_SPARE },
	{ CAT6612_EVENT_DDC_FIFO, CAT6612_CLEAR_SPARE },
	{ CAT6612_EVENT_AUDIO_OVERFLOW, CAT6612_CLEAR_SPARE },
};

static int cat6612_write_masks(struct cat6612_chip *chip, bool mask_overflow, int *err)
{
	u32 masks = lower_32_bits(~CAT6612_UNMASKED);
	u8 regs[3];

	put_unaligned_le24(masks | (mask_overflow ? CAT6612_MASK_AUDIO_OVERFLOW : 0), regs);
	if (!cat6612_write_block(chip, CAT6612_REG_MASK, regs, sizeof(regs), err))
		chip->overflow_masked = mask_overflow;

	return *err;
}

/* The variant flag is written back as it was, in case it is writable. */
int cat6612_events_setup(struct cat6612_chip *chip, int *err)
{
	const struct cat6612_config *config = &chip->config;

	chip->overflow_bit = false;
	chip->overflow_pending = false;
	cat6612_write(chip, CAT6612_REG_INT, config->int_pin | config->variant->int_flag, err);

	return cat6612_write_masks(chip, false, err);
}

/*
 * Only the reset register has a known default, which this driver never writes. The
 * interrupt settings show a loss that a write to that register has hidden.
 */
static bool cat6612_registers_lost(struct cat6612_chip *chip, const u8 *regs)
{
	u32 watched = (CAT6612_UNMASKED | CAT6612_MASK_HDCP_DONE) & ~CAT6612_MASK_AUDIO_OVERFLOW;

	return regs[CAT6612_REG_RESET] == CAT6612_RESET_POWER_ON ||
	       (regs[CAT6612_REG_INT] ^ chip->config.int_pin) & CAT6612_INT_ACTIVE_HIGH ||
	       (get_unaligned_le24(&regs[CAT6612_REG_MASK]) & watched) != CAT6612_MASK_HDCP_DONE;
}

/*
 * The overflow bit may fall when it is read, or never. So its rise is remembered,
 * and it is masked while it stays high after the event has been cleared.
 */
static u32 cat6612_filter_overflow(struct cat6612_chip *chip, u32 events, int *err)
{
	bool bit = events & CAT6612_EVENT_AUDIO_OVERFLOW, stuck;

	if (bit && !chip->overflow_bit)
		chip->overflow_pending = true;
	chip->overflow_bit = bit;

	stuck = bit && !chip->overflow_pending;
	if (stuck != chip->overflow_masked)
		cat6612_write_masks(chip, stuck, err);

	events &= ~CAT6612_EVENT_AUDIO_OVERFLOW;

	return events | (chip->overflow_pending ? CAT6612_EVENT_AUDIO_OVERFLOW : 0);
}

/* Also refreshes the levels in @chip->sys. Fails if the chip has lost its registers. */
int cat6612_events_read(struct cat6612_chip *chip, u32 *events, int *err)
{
	u8 regs[CAT6612_REG_SYS + 1];

	*events = 0;
	if (cat6612_read(chip, CAT6612_REG_RESET, &regs[CAT6612_REG_RESET],
			 sizeof(regs) - CAT6612_REG_RESET, err))
		return *err;

	if (cat6612_registers_lost(chip, regs)) {
		cat6612_invalidate(chip);
		*err = -EIO;
		return *err;
	}

	chip->sys = regs[CAT6612_REG_SYS];
	*events = get_unaligned_le24(&regs[CAT6612_REG_EVENT]) & CAT6612_EVENTS;
	*events = cat6612_filter_overflow(chip, *events, err);

	return *err;
}

int cat6612_events_clear(struct cat6612_chip *chip, u32 events, int *err)
{
	u8 sys = chip->sys & ~(CAT6612_SYS_CLEAR | CAT6612_SYS_CLEAR_CTS);
	u8 regs[3] = { [2] = sys | CAT6612_SYS_CLEAR };
	u16 clear = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_clear_bits); i++)
		if (events & cat6612_clear_bits[i].event)
			clear |= cat6612_clear_bits[i].clear;
	if (!clear)
		return *err;

	put_unaligned_le16(clear, regs);
	cat6612_write_block(chip, CAT6612_REG_CLEAR, regs, sizeof(regs), err);
	if (!cat6612_write(chip, CAT6612_REG_SYS, sys, err) &&
	    events & CAT6612_EVENT_AUDIO_OVERFLOW)
		chip->overflow_pending = false;

	return *err;
}
