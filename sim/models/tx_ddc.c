// SPDX-License-Identifier: GPL-2.0
/* The CAT6612's DDC master and its FIFO. */

#include "tx.h"

#define COMMAND_READ		0x00
#define COMMAND_EDID_READ	0x03
#define COMMAND_CLEAR_FIFO	0x09
#define COMMAND_PULSE_SCL	0x0a
#define COMMAND_ABORT		0x0f

#define STATUS_DONE		BIT(7)
#define STATUS_BUSY		BIT(6)
#define STATUS_NACK		BIT(5)
#define STATUS_WAITING		BIT(4)
#define STATUS_ARBITRATION	BIT(3)
#define STATUS_FULL		BIT(2)
#define STATUS_EMPTY		BIT(1)

#define DDC_BYTE_CLOCKS		9
/* The model's choice; no source says how soon the chip notices. */
#define DDC_HANG_MS		10

void tx_ddc_reset(struct catsim_tx *tx)
{
	memset(&tx->ddc, 0, sizeof(tx->ddc));
}

void tx_ddc_seed(struct catsim_tx *tx)
{
	prandom_seed_state(&tx->ddc_noise, tx_fault(tx, FAULT_DDC_NOISE_SEED));
}

static u32 tx_ddc_random(struct catsim_tx *tx, u32 limit)
{
	return prandom_u32_state(&tx->ddc_noise) % limit;
}

/* Most of a read is data, so most noise ends as a wrong bit that the master cannot see. */
static enum tx_fault tx_ddc_draw_noise(struct catsim_tx *tx)
{
	static const enum tx_fault effects[] = {
		FAULT_DDC_NOISE, FAULT_DDC_NOISE, FAULT_DDC_NACK, FAULT_DDC_ARBITRATION,
	};
	u32 percent = tx_fault(tx, FAULT_DDC_NOISE);

	if (!percent || tx_ddc_random(tx, 100) >= percent)
		return TX_FAULTS;

	return effects[tx_ddc_random(tx, ARRAY_SIZE(effects))];
}

static enum tx_fault tx_ddc_draw_fault(struct catsim_tx *tx)
{
	u32 *skip = &tx->faults[FAULT_DDC_SKIP].value;

	if (*skip) {
		--*skip;
		return TX_FAULTS;
	}

	for (enum tx_fault fault = FAULT_DDC_NACK; fault < FAULT_DDC_SKIP; fault++) {
		if (tx_fault(tx, fault)) {
			tx->faults[fault].value--;
			return fault;
		}
	}

	return tx_ddc_draw_noise(tx);
}

static void tx_ddc_start_read(struct catsim_tx *tx)
{
	bool segmented = tx->ddc.command == COMMAND_EDID_READ;
	u64 byte_us = DDC_BYTE_CLOCKS * 1000 / tx_reading(tx, READING_DDC_KHZ) +
		      (u64)tx_fault(tx, FAULT_DDC_SLOW);
	u32 bytes;

	tx->ddc.address = tx->regs[TX_DDC_ADDRESS];
	tx->ddc.segment = segmented ? tx->regs[TX_DDC_SEGMENT] : 0;
	tx->ddc.offset = tx->regs[TX_DDC_OFFSET];
	tx->ddc.count = tx->regs[TX_DDC_COUNT];
	if (!tx->ddc.count || tx->ddc.count > TX_FIFO_SIZE) {
		tx_violation(tx, "tx-ddc-count", "a DDC read of %u bytes", tx->ddc.count);
		tx->ddc.count = TX_FIFO_SIZE;
	}

	if (tx_fault(tx, FAULT_DDC_STUCK)) {
		tx->ddc.status = STATUS_WAITING;
		return;
	}

	/* Segment address and number; address and offset; address and data. */
	bytes = (segmented ? 2 : 0) + 2 + 1 + tx->ddc.count;
	tx->ddc.status = STATUS_BUSY;
	tx->ddc.fault = tx_ddc_draw_fault(tx);
	if (tx->ddc.fault == FAULT_DDC_HANG)
		tx->ddc.due = ktime_add_ms(tx->now, DDC_HANG_MS);
	else
		tx->ddc.due = ktime_add_us(tx->now, bytes * byte_us);
}

static void tx_ddc_abort(struct catsim_tx *tx)
{
	tx_event_remedied(tx, EVENT_DDC_HANG);
	tx->ddc.status = STATUS_DONE;
}

void tx_ddc_command(struct catsim_tx *tx, u8 command)
{
	if (!tx_alive(tx))
		return;

	if ((tx->regs[TX_DDC_OWNER] & (DDC_OWNER_HOST | DDC_OWNER_ROM)) != DDC_OWNER_HOST) {
		tx_violation(tx, "tx-ddc-owner", "command 0x%02x without the DDC pins", command);
		return;
	}

	if (tx->ddc.status & STATUS_BUSY && command != COMMAND_ABORT) {
		if (tx->ddc.fault != FAULT_DDC_HANG)
			tx_violation(tx, "tx-ddc-busy", "command 0x%02x during a read", command);
		return;
	}

	tx_event_remedied(tx, EVENT_DDC_NACK);
	tx->ddc.command = command;

	switch (command) {
	case COMMAND_READ:
	case COMMAND_EDID_READ:
		tx_ddc_start_read(tx);
		break;
	case COMMAND_CLEAR_FIFO:
		tx_event_remedied(tx, EVENT_DDC_FIFO);
		tx->ddc.filled = 0;
		tx->ddc.taken = 0;
		tx->ddc.status = STATUS_DONE;
		break;
	case COMMAND_PULSE_SCL:
		if (tx_fault(tx, FAULT_DDC_STUCK))
			tx->faults[FAULT_DDC_STUCK].value--;
		tx->ddc.status = STATUS_DONE;
		break;
	case COMMAND_ABORT:
		tx_ddc_abort(tx);
		break;
	default:
		tx_violation(tx, "tx-ddc-command", "there is no command 0x%02x", command);
	}
}

static void tx_ddc_push(struct catsim_tx *tx, const u8 *data, unsigned int count)
{
	unsigned int room;

	if (tx_reading(tx, READING_READ_FREES_FIFO)) {
		tx->ddc.filled -= tx->ddc.taken;
		memmove(tx->ddc.fifo, tx->ddc.fifo + tx->ddc.taken, tx->ddc.filled);
		tx->ddc.taken = 0;
	}

	room = TX_FIFO_SIZE - tx->ddc.filled;
	if (count > room) {
		tx_raise(tx, EVENT_DDC_FIFO);
		count = room;
	}

	memcpy(tx->ddc.fifo + tx->ddc.filled, data, count);
	tx->ddc.filled += count;
}

u8 tx_ddc_pop(struct catsim_tx *tx)
{
	if (tx->ddc.taken < tx->ddc.filled)
		return tx->ddc.fifo[tx->ddc.taken++];

	tx_raise(tx, EVENT_DDC_FIFO);
	return 0;
}

/* Only reads from these offsets are known to reach the HDCP registers. */
static void tx_ddc_capture(struct catsim_tx *tx, const u8 *data, unsigned int count)
{
	if (tx->ddc.offset == HDCP_BKSV)
		memcpy(tx->ddc.bksv, data, min(count, HDCP_KSV_SIZE));
	else if (tx->ddc.offset == HDCP_BCAPS)
		memcpy(tx->ddc.caps, data, min(count, HDCP_CAPS_SIZE));
	else if (tx->ddc.offset == HDCP_V)
		memcpy(tx->ddc.v, data, min(count, HDCP_V_SIZE));
}

static u8 tx_ddc_finish_read(struct catsim_tx *tx)
{
	unsigned int count = tx->ddc.count, bit;
	u8 data[TX_FIFO_SIZE];

	if (tx->ddc.fault == FAULT_DDC_ARBITRATION)
		return STATUS_ARBITRATION;

	if (tx->ddc.fault == FAULT_DDC_NACK || tx_fault(tx, FAULT_HPD_LOW) ||
	    !monitor_ddc_read(&tx->monitor, tx->ddc.address, tx->ddc.segment, tx->ddc.offset,
			      data, count)) {
		tx_raise(tx, EVENT_DDC_NACK);
		return STATUS_NACK;
	}

	switch (tx->ddc.fault) {
	case FAULT_DDC_CORRUPT:
		data[count / 2] ^= BIT(2);
		break;
	case FAULT_DDC_NOISE:
		bit = tx_ddc_random(tx, BITS_PER_BYTE * count);
		data[bit / BITS_PER_BYTE] ^= BIT(bit % BITS_PER_BYTE);
		break;
	case FAULT_DDC_HPD_GLITCH:
		tx_raise(tx, EVENT_HPD);
		break;
	case FAULT_DDC_UNPLUG:
		/* The master acknowledges the data, so it cannot tell that nobody sends it. */
		memset(data + count / 2, 0xff, count - count / 2);
		monitor_unplug(&tx->monitor);
		break;
	case FAULT_DDC_FIFO_ERROR:
		count /= 2;
		tx_raise(tx, EVENT_DDC_FIFO);
		break;
	default:
		break;
	}

	if (tx->ddc.address == DDC_HDCP && tx->ddc.offset != HDCP_KSV_FIFO)
		tx_ddc_capture(tx, data, count);
	else
		tx_ddc_push(tx, data, count);

	return STATUS_DONE;
}

u8 tx_ddc_status(struct catsim_tx *tx)
{
	unsigned int waiting = tx->ddc.filled - tx->ddc.taken;

	return tx->ddc.status | (waiting == TX_FIFO_SIZE ? STATUS_FULL : 0) |
	       (waiting ? 0 : STATUS_EMPTY);
}

bool tx_ddc_free_for_hdcp(struct catsim_tx *tx)
{
	return !(tx->regs[TX_DDC_OWNER] & DDC_OWNER_HOST) && !(tx->ddc.status & STATUS_BUSY) &&
	       !tx_fault(tx, FAULT_DDC_STUCK);
}

void tx_ddc_update(struct catsim_tx *tx)
{
	if (!(tx->ddc.status & STATUS_BUSY) || !tx_due(tx, tx->ddc.due))
		return;

	if (tx->ddc.fault == FAULT_DDC_HANG)
		tx_raise(tx, EVENT_DDC_HANG);
	else
		tx->ddc.status = tx_ddc_finish_read(tx);
}
