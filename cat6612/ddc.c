// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the DDC master, and reading the EDID through it. */

#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/regmap.h>
#include <linux/slab.h>

#include "chip.h"

/* Nine clocks at 100 kHz, the fastest that the master runs. */
#define CAT6612_DDC_BYTE_US		90
/* Segment address and number, address, offset, address; starts and stops. */
#define CAT6612_DDC_OVERHEAD_BYTES	6
#define CAT6612_DDC_POLL_US		1000
#define CAT6612_DDC_TIMEOUT_MS		250
#define CAT6612_DDC_SEGMENT_SIZE	256
#define CAT6612_EDID_ATTEMPTS		2
#define CAT6612_EDID_MAX_BAD		2

const char *cat6612_ddc_error_text(int err)
{
	switch (err) {
	case -ENODATA:
		return "the monitor does not acknowledge on DDC";
	case -ECOMM:
		return "the DDC bus is held by another device";
	case -ETIME:
		return "the DDC bus hangs";
	case -ENOSR:
		return "the DDC FIFO lost data";
	case -EILSEQ:
		return "the base block is damaged";
	case -ENOLINK:
		return "the monitor was unplugged";
	case -ENOMEM:
		return "out of memory";
	default:
		return "a transfer to the transmitter failed";
	}
}

static bool cat6612_ddc_is_fault(int err)
{
	return err == -ENODATA || err == -ECOMM || err == -ETIME;
}

/* Sleeps through the time that @bytes must take, since each poll costs bus time too. */
static int cat6612_ddc_wait(struct cat6612 *tx, unsigned int bytes)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), CAT6612_DDC_TIMEOUT_MS);
	unsigned int us = bytes * CAT6612_DDC_BYTE_US;
	int err = 0;
	bool late;
	u8 status;

	do {
		usleep_range(us, us + CAT6612_DDC_BYTE_US);
		us = CAT6612_DDC_POLL_US;
		late = ktime_after(ktime_get(), deadline);

		if (cat6612_read(tx, CAT6612_REG_DDC_STATUS, &status, 1, &err))
			return err;
		if (status & CAT6612_DDC_DONE)
			return 0;
		if (status & CAT6612_DDC_NO_ACK)
			return -ENODATA;
		if (status & (CAT6612_DDC_BUS_WAIT | CAT6612_DDC_ARBITRATION))
			return -ECOMM;
	} while (!late);

	return -ETIME;
}

/* For commands that mend the bus: only the next read can tell whether they did. */
static int cat6612_ddc_command(struct cat6612 *tx, u8 command)
{
	int err = 0;

	if (!cat6612_write(tx, CAT6612_REG_DDC_COMMAND, command, &err))
		err = cat6612_ddc_wait(tx, DIV_ROUND_UP(CAT6612_DDC_POLL_US, CAT6612_DDC_BYTE_US));

	return cat6612_ddc_is_fault(err) ? 0 : err;
}

/* This ends HDCP. */
int cat6612_ddc_abort(struct cat6612 *tx)
{
	int err = 0;

	if (tx->hdcp.state != CAT6612_HDCP_STATE_OFF)
		tx->hdcp.state = CAT6612_HDCP_STATE_STALE;

	cat6612_update_bits(tx, CAT6612_REG_HDCP_CONTROL, CAT6612_HDCP_WANTED, 0, &err);
	cat6612_hold_reset(tx, CAT6612_RESET_HDCP, &err);
	cat6612_update(tx, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HOST, &err);

	/* The vendor's code aborts twice. */
	for (unsigned int i = 0; i < 2 && !err; i++)
		err = cat6612_ddc_command(tx, CAT6612_DDC_ABORT);

	return err;
}

int cat6612_ddc_pulse_scl(struct cat6612 *tx)
{
	return cat6612_ddc_command(tx, CAT6612_DDC_PULSE_SCL);
}

/* Also takes the master from the HDCP engine. */
int cat6612_ddc_clear_fifo(struct cat6612 *tx, int *err)
{
	cat6612_update(tx, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HOST, err);

	return cat6612_write(tx, CAT6612_REG_DDC_COMMAND, CAT6612_DDC_CLEAR_FIFO, err);
}

/* Has the chip read up to 32 bytes from the monitor. A fault leaves the bus recovered. */
int cat6612_ddc_fetch(struct cat6612 *tx, u8 slave, unsigned int address, unsigned int count)
{
	const u8 request[] = {
		slave,
		address % CAT6612_DDC_SEGMENT_SIZE,
		count,
		address / CAT6612_DDC_SEGMENT_SIZE,
		slave == CAT6612_DDC_SLAVE_EDID ? CAT6612_DDC_READ_EDID : CAT6612_DDC_READ,
	};
	int err = 0;

	/* The command is volatile, so that it is always written, and last. */
	cat6612_ddc_clear_fifo(tx, &err);
	if (!cat6612_update_block(tx, CAT6612_REG_DDC_SLAVE, request, sizeof(request), &err))
		err = cat6612_ddc_wait(tx, count + CAT6612_DDC_OVERHEAD_BYTES);

	/* After a failed transfer, too, the master may be running. */
	if (err && !cat6612_ddc_abort(tx) && (err == -ECOMM || err == -ETIME))
		cat6612_ddc_pulse_scl(tx);

	return err;
}

int cat6612_ddc_drain(struct cat6612 *tx, u8 *buf, unsigned int count, bool burst)
{
	int err = 0;

	if (burst)
		return regmap_noinc_read(tx->regmap, CAT6612_REG_DDC_FIFO, buf, count);

	for (unsigned int i = 0; i < count; i++)
		cat6612_read(tx, CAT6612_REG_DDC_FIFO, &buf[i], 1, &err);

	return err;
}

static int cat6612_edid_fetch_block(struct cat6612 *tx, u8 *block, unsigned int index, bool burst)
{
	int ret;

	for (unsigned int at = 0; at < CAT6612_EDID_BLOCK; at += CAT6612_DDC_FIFO_SIZE) {
		ret = cat6612_ddc_fetch(tx, CAT6612_DDC_SLAVE_EDID, index * CAT6612_EDID_BLOCK + at,
					CAT6612_DDC_FIFO_SIZE);
		/* A monitor that lacks a block refuses its start, not its middle. */
		if (ret == -ENODATA && index && !at)
			return -ENOENT;
		if (ret)
			return ret;

		ret = cat6612_ddc_drain(tx, block + at, CAT6612_DDC_FIFO_SIZE, burst);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Bursts from the FIFO port are known to work on a related chip only. A block
 * that is bad in a burst is read again by single bytes, and if that mends it, so
 * is the rest of the EDID.
 */
static int cat6612_edid_read_block(struct cat6612 *tx, u8 *block, unsigned int index, bool *burst)
{
	int ret;

	ret = cat6612_edid_fetch_block(tx, block, index, *burst);
	if (ret || cat6612_edid_block_valid(block, index))
		return ret;

	ret = cat6612_edid_fetch_block(tx, block, index, false);
	if (ret)
		return ret;

	if (cat6612_edid_block_valid(block, index)) {
		dev_dbg(tx->dev, "EDID block %u needed single-byte reads\n", index);
		*burst = false;
	} else if (!index) {
		return -EILSEQ;
	}

	return 0;
}

/* Returns -ENOENT, with the blocks before it, if the monitor lacks one that it declares. */
static int cat6612_edid_read_blocks(struct cat6612 *tx, struct cat6612_edid *edid)
{
	unsigned int declared = 1, bad = 0;
	bool burst = true;
	u8 *data;
	int ret;

	for (edid->blocks = 0; edid->blocks < declared; edid->blocks++) {
		u8 *block;

		data = krealloc_array(edid->data, declared, CAT6612_EDID_BLOCK, GFP_KERNEL);
		if (!data)
			return -ENOMEM;
		edid->data = data;

		block = data + edid->blocks * CAT6612_EDID_BLOCK;
		ret = cat6612_edid_read_block(tx, block, edid->blocks, &burst);
		if (ret)
			return ret;

		/* A wrong count would have 255 blocks of nothing read, twice each. */
		bad += !cat6612_edid_block_valid(block, edid->blocks);
		if (bad > CAT6612_EDID_MAX_BAD)
			break;

		declared = cat6612_edid_declared_blocks(data, edid->blocks + 1);
	}

	return 0;
}

static int cat6612_edid_attempt(struct cat6612 *tx, struct cat6612_edid *edid)
{
	int ret, err;
	u32 before, events;

	err = cat6612_events_glance(tx, &before);
	if (!err && before & CAT6612_EVENT_DDC_HANG)
		err = cat6612_ddc_abort(tx);
	if (err)
		return err;

	ret = cat6612_edid_read_blocks(tx, edid);

	/* Nobody clears the events while the lock is held, so they cover the whole read. */
	err = cat6612_events_read(tx, &events);
	if (err)
		return err;
	if (events & CAT6612_EVENT_HPD || !(tx->sys & CAT6612_SYS_HPD))
		return -ENOLINK;
	if (events & ~before & CAT6612_EVENT_DDC_FIFO) {
		cat6612_ddc_clear_fifo(tx, &err);
		return cat6612_events_clear(tx, CAT6612_EVENT_DDC_FIFO, &err) ?: -ENOSR;
	}

	return ret;
}

/* Gives all that the monitor has, or an error and nothing. */
int cat6612_ddc_read_edid(struct cat6612 *tx, struct cat6612_edid *edid)
{
	unsigned int refused = 0;
	int ret, err = 0;

	for (unsigned int i = 0; i < CAT6612_EDID_ATTEMPTS; i++) {
		ret = cat6612_edid_attempt(tx, edid);
		if (ret == -ENOENT) {
			/* The same block twice, with all before it fine, is no accident. */
			ret = edid->blocks == refused ? 0 : -ENODATA;
			refused = edid->blocks;
		}
		if (!ret || ret == -ENOLINK || tx->lost)
			break;
	}

	/* The engine needs the master for its link checks. */
	if (tx->hdcp.state > CAT6612_HDCP_STATE_AWAIT_MODE &&
	    cat6612_write(tx, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HDCP, &err))
		tx->hdcp.state = CAT6612_HDCP_STATE_STALE;

	if (ret) {
		kfree(edid->data);
		*edid = (struct cat6612_edid) {};
	}

	return ret;
}
