// SPDX-License-Identifier: GPL-2.0
/* How the CAT6612 detects a monitor: HPD and receiver sense. */

#include "tx.h"

#define TX_BOUNCE_MS	5

void tx_sense_bounce(struct catsim_tx *tx)
{
	tx->sense.bounce_at = ktime_get();
}

/* The chip latches the change, however short it is. */
void tx_sense_glitch(struct catsim_tx *tx)
{
	u32 *us = &tx->faults[FAULT_HPD_GLITCH].value;

	tx->sense.glitch_end = ktime_add_us(ktime_get(), *us);
	*us = 0;
	if (tx->sense.hpd)
		tx_raise(tx, EVENT_HPD);
}

static void tx_sense(struct catsim_tx *tx, bool *seen, bool level, enum tx_event event)
{
	if (*seen != level)
		tx_raise(tx, event);
	*seen = level;
}

void tx_sense_update(struct catsim_tx *tx)
{
	u32 *bounces = &tx->faults[FAULT_HPD_BOUNCE].value;
	bool plugged = tx->monitor.state.plugged;
	bool hpd = plugged && !tx_fault(tx, FAULT_HPD_LOW) && !tx_fault(tx, FAULT_HPD_OPEN) &&
		   tx_due(tx, tx->sense.glitch_end);
	bool blind = tx_fault(tx, FAULT_RX_SENSE_DEAD) ||
		     (tx_reading(tx, READING_SENSE_NEEDS_OUTPUT) &&
		      tx->regs[TX_DRIVER] & DRIVER_OFF);

	while (*bounces && tx_due(tx, ktime_add_ms(tx->sense.bounce_at, TX_BOUNCE_MS))) {
		tx->sense.bounce_at = ktime_add_ms(tx->sense.bounce_at, TX_BOUNCE_MS);
		--*bounces;
		tx_raise(tx, EVENT_HPD);
	}

	tx_sense(tx, &tx->sense.hpd, hpd ^ (*bounces & 1), EVENT_HPD);
	tx_sense(tx, &tx->sense.rx, plugged && !blind, EVENT_RX_SENSE);
}
