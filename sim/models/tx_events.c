// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's interrupts: status bits, masks and the INT pin. */

#include "tx.h"

#define DDC_EVENTS	(BIT(EVENT_DDC_HANG) | BIT(EVENT_DDC_FIFO) | BIT(EVENT_DDC_NACK))

struct tx_bit {
	u8 reg;
	u8 bit;
};

/* What ends an event with no clear bit is a reading. */
static const struct {
	struct tx_bit status, mask, clear;
} tx_events[TX_EVENT_KINDS] = {
	[EVENT_HPD]		= { { 0x06, 0 }, { 0x09, 0 }, { 0x0c, 0 } },
	[EVENT_RX_SENSE]	= { { 0x06, 1 }, { 0x09, 1 }, { 0x0c, 1 } },
	[EVENT_DDC_HANG]	= { { 0x06, 2 }, { 0x09, 2 } },
	[EVENT_DDC_FIFO]	= { { 0x06, 4 }, { 0x09, 4 } },
	[EVENT_DDC_NACK]	= { { 0x06, 5 }, { 0x09, 5 } },
	[EVENT_AUDIO_OVERFLOW]	= { { 0x06, 7 }, { 0x09, 7 } },
	[EVENT_HDCP_FAILED]	= { { 0x07, 0 }, { 0x0a, 0 }, { 0x0c, 2 } },
	[EVENT_HDCP_DONE]	= { { 0x07, 1 }, { 0x0a, 1 }, { 0x0c, 3 } },
	[EVENT_KSV_LIST]	= { { 0x07, 2 }, { 0x0a, 2 }, { 0x0c, 4 } },
	[EVENT_AVI]		= { { 0x08, 0 }, { 0x0a, 7 }, { 0x0d, 2 } },
	[EVENT_STABLE]		= { { 0x08, 4 }, { 0x0b, 3 }, { 0x0d, 6 } },
	[EVENT_VSYNC]		= { { 0x08, 5 }, { 0x0b, 4 }, { 0x0d, 7 } },
	[EVENT_CTS]		= { { 0x08, 6 }, { 0x0b, 5 }, { 0x0e, 1 } },
};

static bool tx_bit_set(struct catsim_tx *tx, struct tx_bit at)
{
	return at.reg && tx->regs[at.reg] & BIT(at.bit);
}

bool tx_event_masked(struct catsim_tx *tx, enum tx_event event)
{
	return tx_bit_set(tx, tx_events[event].mask);
}

void tx_raise(struct catsim_tx *tx, enum tx_event event)
{
	if (!tx_alive(tx))
		return;
	if (tx_event_masked(tx, event) && tx_reading(tx, READING_MASKED_LOST))
		return;

	__set_bit(event, &tx->events);
	__clear_bit(event, &tx->remedied);
}

void tx_event_clear(struct catsim_tx *tx, enum tx_event event)
{
	__clear_bit(event, &tx->events);
}

/* The cause of a DDC event is gone. */
void tx_event_remedied(struct catsim_tx *tx, enum tx_event event)
{
	__set_bit(event, &tx->remedied);
	if (tx_reading(tx, READING_DDC_EVENT_CLEAR) == DDC_CLEAR_REMEDY)
		tx_event_clear(tx, event);
}

void tx_events_reset(struct catsim_tx *tx)
{
	tx->events = 0;
}

void tx_events_strobe(struct catsim_tx *tx)
{
	for (unsigned int event = 0; event < TX_EVENT_KINDS; event++)
		if (tx_bit_set(tx, tx_events[event].clear))
			tx_event_clear(tx, event);

	if (tx_reading(tx, READING_DDC_EVENT_CLEAR) == DDC_CLEAR_STROBE)
		tx->events &= ~DDC_EVENTS;
	else
		tx->events &= ~tx->remedied;

	if (tx_reading(tx, READING_OVERFLOW_CLEAR) == OVERFLOW_STROBE)
		tx_event_clear(tx, EVENT_AUDIO_OVERFLOW);
}

u8 tx_events_read(struct catsim_tx *tx, u16 reg)
{
	unsigned int event;
	u8 value = 0;

	for_each_set_bit(event, &tx->events, TX_EVENT_KINDS)
		if (tx_events[event].status.reg == reg)
			value |= BIT(tx_events[event].status.bit);

	return value;
}

bool tx_events_pending(struct catsim_tx *tx)
{
	unsigned int event;

	for_each_set_bit(event, &tx->events, TX_EVENT_KINDS)
		if (!tx_event_masked(tx, event))
			return true;

	return false;
}

/* The line is pulled up, so open drain and push-pull look alike. */
void tx_int_update(struct catsim_tx *tx)
{
	bool active = tx_events_pending(tx) || tx_fault(tx, FAULT_INT_STUCK);
	bool high = tx->regs[TX_INT_PIN] & INT_PIN_HIGH;

	catsim_pin_drive(tx->chip.board, CATSIM_PIN_TX_INT, !tx_alive(tx) || active == high);
}
