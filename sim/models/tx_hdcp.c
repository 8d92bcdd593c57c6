// SPDX-License-Identifier: GPL-2.0
/*
 * The CAT6612's HDCP engine, without keys or cipher: both ends either share a
 * session or do not. Like the chip, it leaves Bksv and V' for software to judge.
 */

#include <linux/math64.h>

#include "tx.h"

#define AN_RANDOM_US		1000
#define WANTED_PROTECTION	BIT(0)
#define LIST_CHECKED		BIT(0)
#define LIST_REJECTED		BIT(1)
#define SELECT_M0		5

/* From the HDCP specification: the wait for R0', and the frames between checks of Ri. */
#define HDCP_R0_MS		100
#define HDCP_RI_FRAMES		128

void tx_hdcp_reset(struct catsim_tx *tx)
{
	memset(&tx->hdcp, 0, sizeof(tx->hdcp));
}

static ktime_t tx_hdcp_next_check(struct catsim_tx *tx)
{
	const struct catsim_mode *mode = &tx->wire.mode;
	u64 clocks = (u64)mode->htotal * mode->vtotal * HDCP_RI_FRAMES;

	if (tx->wire.dead)
		return ktime_add_ms(tx->now, HDCP_R0_MS);
	if (mode->flags & CATSIM_MODE_INTERLACED)
		clocks /= 2;

	return ktime_add_us(tx->now, div_u64(clocks * USEC_PER_SEC, mode->clock_hz));
}

static void tx_hdcp_enter(struct catsim_tx *tx, enum tx_hdcp_step step, ktime_t due)
{
	tx->hdcp.step = step;
	tx->hdcp.due = due;
	tx->hdcp.deadline = 0;
}

static void tx_hdcp_fail(struct catsim_tx *tx)
{
	if (tx->hdcp.step != HDCP_AUTHENTICATED || !tx_reading(tx, READING_LINK_FAILS_SILENTLY))
		tx_raise(tx, EVENT_HDCP_FAILED);
	tx->hdcp.step = HDCP_IDLE;
}

static void tx_hdcp_succeed(struct catsim_tx *tx)
{
	tx_hdcp_enter(tx, HDCP_AUTHENTICATED, tx_hdcp_next_check(tx));
	tx_raise(tx, EVENT_HDCP_DONE);
}

static bool tx_hdcp_runs(struct catsim_tx *tx)
{
	return !tx_held(tx, RESET_HDCP) && tx->regs[TX_HDCP_WANTED] & WANTED_PROTECTION;
}

static void tx_hdcp_random(struct catsim_tx *tx, u8 old)
{
	if (tx->regs[TX_HDCP_RANDOM] & ~old & 1)
		tx->hdcp.random_since = tx->now;

	if (old & ~tx->regs[TX_HDCP_RANDOM] & 1 && !tx_held(tx, RESET_HDCP) &&
	    ktime_us_delta(tx->now, tx->hdcp.random_since) >= AN_RANDOM_US) {
		prandom_bytes_state(&tx->random, tx->hdcp.an, HDCP_AN_SIZE);
		tx->hdcp.fresh_an = true;
	}
}

static void tx_hdcp_start(struct catsim_tx *tx)
{
	if (!tx_hdcp_runs(tx))
		return;

	if (!tx->hdcp.fresh_an ||
	    memcmp(&tx->regs[TX_HDCP_AN], tx->hdcp.an, HDCP_AN_SIZE))
		tx_violation(tx, "tx-hdcp-an", "authentication without a fresh random An");
	tx->hdcp.fresh_an = false;

	prandom_bytes_state(&tx->random, tx->hdcp.m0, sizeof(tx->hdcp.m0));
	if (tx_ddc_free_for_hdcp(tx) && monitor_key_exchange(&tx->monitor, tx->hdcp.m0))
		tx_hdcp_enter(tx, HDCP_AWAIT_R0, ktime_add_ms(tx->now, HDCP_R0_MS));
	else
		tx_hdcp_fail(tx);
}

static void tx_hdcp_list_checked(struct catsim_tx *tx)
{
	u8 result = tx->regs[TX_HDCP_LIST];

	if (tx->hdcp.step != HDCP_AWAIT_LIST || !(result & LIST_CHECKED))
		return;

	if (result & LIST_REJECTED)
		tx_hdcp_fail(tx);
	else
		tx_hdcp_succeed(tx);
}

void tx_hdcp_written(struct catsim_tx *tx, u16 reg, u8 old)
{
	if (reg == TX_HDCP_RANDOM)
		tx_hdcp_random(tx, old);
	else if (reg == TX_HDCP_START && tx->regs[reg] & 1)
		tx_hdcp_start(tx);
	else if (reg == TX_HDCP_LIST)
		tx_hdcp_list_checked(tx);
}

u8 tx_hdcp_window(struct catsim_tx *tx, u16 reg)
{
	u8 select = tx->regs[TX_HDCP_SELECT], byte = reg - TX_HDCP_WINDOW;

	if (reg == TX_HDCP_WINDOW_M0)
		return select < 4 ? tx->hdcp.m0[4 + select] : 0;
	if (select < SELECT_M0)
		return tx->ddc.v[4 * select + byte];

	return select == SELECT_M0 ? tx->hdcp.m0[byte] : 0;
}

/* The engine compares R0 or Ri. If it waits for the bus, it does so for one period. */
static void tx_hdcp_check(struct catsim_tx *tx)
{
	u32 busy = tx_reading(tx, READING_HDCP_BUSY_DDC);

	if (!tx_ddc_free_for_hdcp(tx) &&
	    (busy != BUSY_DDC_SHARES || tx_fault(tx, FAULT_DDC_STUCK))) {
		if (!tx->hdcp.deadline)
			tx->hdcp.deadline = tx_hdcp_next_check(tx);
		if (busy == BUSY_DDC_FAILS || tx_due(tx, tx->hdcp.deadline))
			tx_hdcp_fail(tx);
	} else if (!tx->monitor.keyed || tx->wire.dead) {
		tx_hdcp_fail(tx);
	} else if (tx->hdcp.step == HDCP_AUTHENTICATED) {
		tx_hdcp_enter(tx, HDCP_AUTHENTICATED, tx_hdcp_next_check(tx));
	} else if (tx->ddc.caps[0] & HDCP_BCAPS_REPEATER) {
		tx->hdcp.step = HDCP_AWAIT_LIST;
		tx_raise(tx, EVENT_KSV_LIST);
	} else {
		tx_hdcp_succeed(tx);
	}
}

static bool tx_hdcp_check_due(struct catsim_tx *tx)
{
	return (tx->hdcp.step == HDCP_AWAIT_R0 || tx->hdcp.step == HDCP_AUTHENTICATED) &&
	       tx_due(tx, tx->hdcp.due);
}

void tx_hdcp_update(struct catsim_tx *tx)
{
	if (!tx_hdcp_runs(tx))
		tx->hdcp.step = HDCP_IDLE;

	if (tx_hdcp_check_due(tx)) {
		tx_hdcp_check(tx);
		/* Arms the timer for the next check. */
		tx_hdcp_check_due(tx);
	}

	tx->wire.encrypted = tx->hdcp.step == HDCP_AUTHENTICATED &&
			     !(tx->regs[TX_ENCRYPTION_OFF] & 1);
}
