// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's register file: what exists, what it resets to, and what an access sets off. */

#include "tx.h"

#define TX_VENDOR		0xca00
#define TX_DEVICE		0x611

/**
 * struct tx_range - registers that behave alike
 * @first: the first of them
 * @last: the last
 * @read_only: a write is a violation
 * @reset: the value after a reset, but for the bits below
 * @junk: bits that reset to junk, since nobody knows their value
 * @wild: bits that do so only on request, since the kernel's ite-it66121 or the
 *	  vendor's code works without ever writing them
 * @keep: bits of unknown meaning, which must keep their value
 * @absent: bits that do not exist
 */
struct tx_range {
	u16 first, last;
	bool read_only;
	u8 reset, junk, wild, keep, absent;
};

static const struct tx_range tx_ranges[] = {
	{ 0x00, 0x03, .read_only = true },
	{ 0x04, 0x04, .reset = 0x1c, .keep = 0x82 },
	{ 0x05, 0x05, .wild = 0xc0, .keep = 0x1f },
	{ 0x06, 0x08, .read_only = true },
	{ 0x09, 0x0b, .reset = 0xff, .wild = 0xff },
	{ 0x0c, 0x0d, .wild = 0xff },
	{ 0x0e, 0x0e, .absent = 0xf0 },
	{ 0x0f, 0x0f, .keep = 0xfe },
	{ 0x10, 0x10, .wild = 0x01, .keep = 0xfc },
	{ 0x11, 0x14, .junk = 0xff },
	{ 0x15, 0x15 },
	{ 0x16, 0x17, .read_only = true },
	{ 0x18, 0x1a, .junk = 0xff },
	{ 0x1c, 0x1c, .read_only = true },
	{ 0x1f, 0x1f },
	{ 0x20, 0x20, .keep = 0xfe },
	{ 0x21, 0x22 },
	{ 0x23, 0x27, .read_only = true, .junk = 0xff },
	{ 0x28, 0x2f, .junk = 0xff },
	{ 0x30, 0x46, .read_only = true },
	{ 0x50, 0x50, .junk = 0x07 },
	{ 0x51, 0x55, .read_only = true },
	{ 0x58, 0x58, .reset = 0x11, .wild = 0x0c, .keep = 0x81 },
	{ 0x59, 0x59, .reset = 0x04, .keep = 0xd4 },
	{ 0x5e, 0x5f, .read_only = true },
	{ 0x61, 0x61, .reset = 0x10, .wild = 0x2c },
	{ 0x62, 0x62, .reset = 0x18, .wild = 0xff },
	{ 0x63, 0x63, .reset = 0x01, .wild = 0x0b },
	{ 0x64, 0x64, .reset = 0x1e, .wild = 0x7f },
	{ 0x65, 0x65, .wild = 0x0c },
	{ 0x70, 0x70, .junk = 0xdc },
	{ 0x71, 0x71, .keep = 0xfc },
	{ 0x72, 0x72, .reset = 0x0c, .junk = 0xe3, .keep = 0x1c },
	{ 0x73, 0x87, .junk = 0xff },
	{ 0x90, 0x90, .wild = 0xff },
	{ 0x91, 0xa3, .junk = 0xff },
	{ 0xc0, 0xc1, .junk = 0x01, .keep = 0xfe },
	{ 0xc4, 0xc4, .wild = 0x01 },
	{ 0xc5, 0xc6, .wild = 0x03 },
	{ 0xc9, 0xd0, .wild = 0x03 },
	{ 0xe0, 0xe0, .reset = 0xc0, .wild = 0xff },
	{ 0xe1, 0xe4, .junk = 0xff },
	{ 0x130, 0x135, .junk = 0xff },
	{ 0x138, 0x156, .junk = 0xff },
	{ 0x158, 0x164, .junk = 0xff },
	{ 0x165, 0x165, .wild = 0xff },
	{ 0x168, 0x168, .junk = 0x07, .absent = 0xf8 },
	{ 0x169, 0x16a, .absent = 0xff },
	{ 0x16b, 0x16b, .junk = 0xff },
	{ 0x16c, 0x16c, .junk = 0xf8, .absent = 0x07 },
	{ 0x16d, 0x16d, .junk = 0xff },
	{ 0x170, 0x18f, .junk = 0xff },
	{ 0x191, 0x199, .junk = 0xff },
	{ 0x1a0, 0x1a2, .read_only = true },
};

static const struct tx_range tx_unlisted = { .junk = 0xff, .keep = 0xff };

static const struct tx_range *tx_range_of(u16 reg)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(tx_ranges); i++)
		if (reg <= tx_ranges[i].last)
			return reg >= tx_ranges[i].first ? &tx_ranges[i] : &tx_unlisted;

	return &tx_unlisted;
}

/* The junk is the same at every reset, as a real chip's values would be. */
void tx_regs_reset(struct catsim_tx *tx)
{
	u32 values = tx_reading(tx, READING_RESET_VALUES);
	u32 seed = tx_fault(tx, FAULT_RESET_GARBAGE);
	struct rnd_state state;

	if (seed)
		values = RESET_VALUES_JUNK;
	prandom_seed_state(&state, seed + 1ULL);

	for (unsigned int reg = 0; reg < TX_REGS; reg++) {
		const struct tx_range *range = tx_range_of(reg);
		u8 unknown = range->junk | (values == RESET_VALUES_USUAL ? 0 : range->wild);
		u8 junk = values == RESET_VALUES_ZEROS ? 0 :
			  values == RESET_VALUES_ONES ? 0xff : prandom_u32_state(&state);

		tx->regs[reg] = (range->reset & ~unknown) | (junk & unknown);
	}

	if (!tx->cat6611)
		tx->regs[TX_INT_PIN] |= INT_PIN_CAT6612;
}

static u32 tx_id(struct catsim_tx *tx)
{
	u32 device = TX_DEVICE + tx_reading(tx, READING_ID_612);

	return tx_fault(tx, FAULT_ID) ?:
	       tx_reading(tx, READING_REVISION) << 28 | device << 16 | TX_VENDOR;
}

static u8 tx_int_pin(struct catsim_tx *tx)
{
	u8 value = tx->regs[TX_INT_PIN];

	if (tx_reading(tx, READING_FLAG_WRITABLE))
		return value;

	return tx->cat6611 ? value & ~INT_PIN_CAT6612 : value | INT_PIN_CAT6612;
}

static u8 tx_system_status(struct catsim_tx *tx)
{
	return tx->regs[TX_SYSTEM] |
	       (tx_events_pending(tx) ? SYSTEM_PENDING : 0) |
	       (tx->sense.hpd ? SYSTEM_HPD : 0) |
	       (tx->sense.rx ? SYSTEM_RX_SENSE : 0) |
	       (tx->video.stable ? SYSTEM_STABLE : 0);
}

u8 tx_peek(struct catsim_tx *tx, u16 reg)
{
	switch (reg) {
	case 0 ... 3:
		return tx_id(tx) >> (8 * reg);
	case TX_INT_PIN:
		return tx_int_pin(tx);
	case TX_EVENTS ... TX_EVENTS + 2:
		return tx_events_read(tx, reg);
	case TX_SYSTEM:
		return tx_system_status(tx);
	case TX_DDC_STATUS:
		return tx_ddc_status(tx);
	case TX_HDCP_AN_MADE ... TX_HDCP_AN_MADE + HDCP_AN_SIZE - 1:
		return tx->hdcp.an[reg - TX_HDCP_AN_MADE];
	case TX_HDCP_BKSV ... TX_HDCP_BKSV + HDCP_KSV_SIZE - 1:
		return tx->ddc.bksv[reg - TX_HDCP_BKSV];
	case TX_HDCP_BCAPS ... TX_HDCP_BCAPS + HDCP_CAPS_SIZE - 1:
		return tx->ddc.caps[reg - TX_HDCP_BCAPS];
	case TX_HDCP_STATUS:
		return tx->hdcp.step == HDCP_AUTHENTICATED ? BIT(7) : 0;
	case TX_HDCP_WINDOW ... TX_HDCP_WINDOW_M0:
		return tx_hdcp_window(tx, reg);
	case TX_LOCKS:
		return tx_pll_locks(tx) | (tx_spdif_locked(tx) ? BIT(5) : 0);
	case TX_AVI ... TX_AVI_REPEAT:
		return tx_packet_register(tx, reg);
	case TX_MEASURED_CTS ... TX_MEASURED_CTS + 2:
		return tx_measured_cts(tx) >> (8 * (reg - TX_MEASURED_CTS));
	default:
		return tx->regs[reg];
	}
}

u8 tx_read(struct catsim_tx *tx, u16 reg)
{
	u8 value = reg == TX_DDC_FIFO ? tx_ddc_pop(tx) : tx_peek(tx, reg);

	if (reg == TX_SYSTEM)
		tx_stability_read(tx);
	if (reg == TX_EVENTS && tx_reading(tx, READING_OVERFLOW_CLEAR) == OVERFLOW_READ)
		tx_event_clear(tx, EVENT_AUDIO_OVERFLOW);

	return value;
}

/*
 * The whole-chip reset does not hold the DDC master or the interrupts: the
 * kernel's ite-it66121 leaves it set until its first modeset, and needs both.
 */
static void tx_reset_written(struct catsim_tx *tx, u8 old)
{
	u8 value = tx->regs[TX_RESET];

	if (!(value & ~old & RESET_CHIP))
		return;

	tx_events_reset(tx);
	tx_ddc_reset(tx);
	if (tx_reading(tx, READING_SOFT_RESET_RESTORES))
		tx_regs_reset(tx);
	if (tx_reading(tx, READING_SOFT_RESET_CLEARS))
		value &= ~RESET_CHIP;
	tx->regs[TX_RESET] = value;
}

static void tx_system_written(struct catsim_tx *tx)
{
	if (!(tx->regs[TX_SYSTEM] & SYSTEM_STROBE))
		return;

	tx_events_strobe(tx);
	if (tx_reading(tx, READING_CLEARS_EMPTIED))
		memset(&tx->regs[TX_CLEARS], 0, TX_SYSTEM - TX_CLEARS);
}

static void tx_mask_written(struct catsim_tx *tx, u16 reg)
{
	u8 pin = tx->regs[TX_INT_PIN] & (INT_PIN_HIGH | INT_PIN_OPEN_DRAIN);

	if (tx_fault(tx, FAULT_INT_SHARED) && tx->regs[reg] != 0xff && pin != INT_PIN_OPEN_DRAIN)
		tx_violation(tx, "tx-int-shared", "INT is not open drain and active low");
}

static void tx_written(struct catsim_tx *tx, u16 reg, u8 old)
{
	switch (reg) {
	case TX_RESET:
		tx_reset_written(tx, old);
		break;
	case TX_MASKS ... TX_MASKS + 2:
		tx_mask_written(tx, reg);
		break;
	case TX_SYSTEM:
		tx_system_written(tx);
		break;
	case TX_DDC_COMMAND:
		tx_ddc_command(tx, tx->regs[reg]);
		break;
	case TX_HDCP_RANDOM ... TX_HDCP_LIST:
		tx_hdcp_written(tx, reg, old);
		break;
	case TX_DRIVER:
		tx_driver_written(tx, old);
		break;
	case TX_MUTE:
		if (tx_reading(tx, READING_MUTE_AT_ONCE))
			tx_mute_latch(tx);
		break;
	case TX_SEND_CONTROL:
		tx_mute_latch(tx);
		break;
	}
}

void tx_write(struct catsim_tx *tx, u16 reg, u8 value)
{
	const struct tx_range *range = tx_range_of(reg);
	u8 old = tx->regs[reg], keep = range->keep;

	if (tx->cat6611 && reg == TX_AUDIO_CLOCK)
		keep |= AUDIO_CLOCK_MCLK;

	if (range->read_only) {
		tx_violation(tx, "tx-read-only", "0x%02x written to 0x%02x", value, reg);
		return;
	}

	if (range == &tx_unlisted && reg >= TX_BANK1 && value != old)
		tx_violation(tx, "tx-wrong-bank", "bank 1 has no register 0x%02x", reg & 0xff);
	else if (range == &tx_unlisted && value != old)
		tx_violation(tx, "tx-unknown-register", "0x%02x written to 0x%02x", value, reg);
	else if ((value ^ old) & keep)
		tx_violation(tx, "tx-unknown-bits", "bits 0x%02x of 0x%02x were not preserved",
			     (value ^ old) & keep, reg);

	tx->regs[reg] = (value & ~keep & ~range->absent) | (old & keep);
	tx_written(tx, reg, old);
}
