// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the DDC master, and reading the EDID through it. */

#include <linux/delay.h>
#include <linux/ktime.h>
#include <linux/regmap.h>
#include <linux/slab.h>

#include "blocks.h"
#include "calc.h"

/* Nine clocks at 100 kHz, the fastest that the master runs. */
#define CAT6612_DDC_BYTE_US		90
/* Segment address and number, address, offset, address; starts and stops. */
#define CAT6612_DDC_OVERHEAD_BYTES	6
#define CAT6612_DDC_COMMAND_US		1000
#define CAT6612_DDC_MAX_POLL_US		8000U
#define CAT6612_DDC_TIMEOUT_MS		250
#define CAT6612_DDC_SEGMENT_SIZE	256

/* A wrong count would have 255 blocks of nothing read. */
#define CAT6612_EDID_MAX_INVALID	3

/* The maker and product codes. The checksum covers the serial number and the rest. */
#define EDID_PRODUCT			8
#define EDID_PRODUCT_SIZE		4
#define EDID_CHECKSUM			127

const char *cat6612_ddc_status_text(enum cat6612_ddc_status status)
{
	static const char * const texts[] = {
		[CAT6612_DDC_STATUS_OK] = "no error",
		[CAT6612_DDC_STATUS_NO_ACK] = "the monitor does not acknowledge on DDC",
		[CAT6612_DDC_STATUS_BUS_HELD] = "the DDC bus is held by another device",
		[CAT6612_DDC_STATUS_HANG] = "the DDC bus hangs",
		[CAT6612_DDC_STATUS_FIFO_ERROR] = "the DDC FIFO lost data",
		[CAT6612_DDC_STATUS_BAD_DATA] = "the base block is damaged",
	};

	return texts[status];
}

/* Sleeps through the @us that a command must take, since each poll costs bus time too. */
static enum cat6612_ddc_status cat6612_ddc_wait(struct cat6612_chip *chip, unsigned int us,
						int *err)
{
	ktime_t deadline = ktime_add_ms(ktime_get(), CAT6612_DDC_TIMEOUT_MS);
	bool late = false;
	u8 status;

	while (!*err && !late) {
		usleep_range(us, us + CAT6612_DDC_BYTE_US);
		us = min(2 * us, CAT6612_DDC_MAX_POLL_US);
		late = ktime_after(ktime_get(), deadline);

		cat6612_read(chip, CAT6612_REG_DDC_STATUS, &status, 1, err);
		if (status & CAT6612_DDC_DONE)
			return CAT6612_DDC_STATUS_OK;
		if (status & CAT6612_DDC_NO_ACK)
			return CAT6612_DDC_STATUS_NO_ACK;
		if (status & (CAT6612_DDC_BUS_WAIT | CAT6612_DDC_ARBITRATION))
			return CAT6612_DDC_STATUS_BUS_HELD;
	}

	return CAT6612_DDC_STATUS_HANG;
}

/* For commands that recover the bus: only the next read can tell whether they did. */
static int cat6612_ddc_command(struct cat6612_chip *chip, u8 command, int *err)
{
	cat6612_write(chip, CAT6612_REG_DDC_COMMAND, command, err);
	cat6612_ddc_wait(chip, CAT6612_DDC_COMMAND_US, err);

	return *err;
}

/* This ends HDCP, and leaves its engine in reset. */
int cat6612_ddc_abort(struct cat6612_chip *chip, int *err)
{
	cat6612_update_bits(chip, CAT6612_REG_HDCP_CONTROL, CAT6612_HDCP_WANTED, 0, err);
	cat6612_hold_reset(chip, CAT6612_RESET_HDCP, err);
	cat6612_update(chip, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HOST, err);

	/* The vendor's code aborts twice. */
	cat6612_ddc_command(chip, CAT6612_DDC_ABORT, err);

	return cat6612_ddc_command(chip, CAT6612_DDC_ABORT, err);
}

int cat6612_ddc_pulse_scl(struct cat6612_chip *chip, int *err)
{
	return cat6612_ddc_command(chip, CAT6612_DDC_PULSE_SCL, err);
}

int cat6612_ddc_clear_fifo(struct cat6612_chip *chip, int *err)
{
	cat6612_update(chip, CAT6612_REG_DDC_OWNER, CAT6612_DDC_OWNER_HOST, err);

	return cat6612_write(chip, CAT6612_REG_DDC_COMMAND, CAT6612_DDC_CLEAR_FIFO, err);
}

/*
 * After a failed transfer, too, the master may be running. The vendor's code does
 * not abort for a missing acknowledge, so that is no reason to end an HDCP session.
 */
static void cat6612_ddc_recover(struct cat6612_chip *chip, enum cat6612_ddc_status status, int *err)
{
	int own_err = 0;

	if (!*err && status == CAT6612_DDC_STATUS_NO_ACK && !(chip->resets & CAT6612_RESET_HDCP))
		return;

	cat6612_ddc_abort(chip, *err ? &own_err : err);
	if (status != CAT6612_DDC_STATUS_NO_ACK)
		cat6612_ddc_pulse_scl(chip, err);
}

/* Has the chip read up to 32 bytes from the monitor. A fault leaves the bus recovered. */
enum cat6612_ddc_status cat6612_ddc_fetch(struct cat6612_chip *chip, u8 slave,
					  unsigned int address, unsigned int count, int *err)
{
	const u8 request[] = {
		slave,
		address % CAT6612_DDC_SEGMENT_SIZE,
		count,
		address / CAT6612_DDC_SEGMENT_SIZE,
		slave == CAT6612_DDC_SLAVE_EDID ? CAT6612_DDC_READ_EDID : CAT6612_DDC_READ,
	};
	unsigned int us = (count + CAT6612_DDC_OVERHEAD_BYTES) * CAT6612_DDC_BYTE_US;
	enum cat6612_ddc_status status;

	if (*err)
		return CAT6612_DDC_STATUS_HANG;

	/* The command is volatile, so that it is always written, and last. */
	cat6612_ddc_clear_fifo(chip, err);
	cat6612_update_block(chip, CAT6612_REG_DDC_SLAVE, request, sizeof(request), err);
	status = cat6612_ddc_wait(chip, us, err);
	if (status)
		cat6612_ddc_recover(chip, status, err);

	return status;
}

/* Empties the FIFO a byte at a time, as the vendor's code does. */
int cat6612_ddc_drain(struct cat6612_chip *chip, u8 *buf, unsigned int count, int *err)
{
	for (unsigned int i = 0; i < count; i++)
		cat6612_read(chip, CAT6612_REG_DDC_FIFO, &buf[i], 1, err);

	return *err;
}

static enum cat6612_ddc_status cat6612_edid_read_bytes(struct cat6612_chip *chip, u8 *buf,
						       unsigned int address, unsigned int count,
						       int *err)
{
	enum cat6612_ddc_status status;

	status = cat6612_ddc_fetch(chip, CAT6612_DDC_SLAVE_EDID, address, count, err);
	if (status)
		return status;

	if (chip->fifo_bursts)
		*err = regmap_noinc_read(chip->regmap, CAT6612_REG_DDC_FIFO, buf, count);
	else
		cat6612_ddc_drain(chip, buf, count, err);

	return *err ? CAT6612_DDC_STATUS_HANG : CAT6612_DDC_STATUS_OK;
}

/* Sets *@done to the number of bytes that were read. */
static enum cat6612_ddc_status cat6612_edid_read_block(struct cat6612_chip *chip, u8 *block,
						       unsigned int index, unsigned int *done,
						       int *err)
{
	enum cat6612_ddc_status status;

	for (*done = 0; *done < CAT6612_EDID_BLOCK; *done += CAT6612_DDC_FIFO_SIZE) {
		status = cat6612_edid_read_bytes(chip, block + *done,
						 index * CAT6612_EDID_BLOCK + *done,
						 CAT6612_DDC_FIFO_SIZE, err);
		if (status)
			return status;
	}

	return index || cat6612_edid_block_intact(block, 0) ? CAT6612_DDC_STATUS_OK :
							      CAT6612_DDC_STATUS_BAD_DATA;
}

/*
 * Bursts from the FIFO port are known to work on a related chip only. So a base block
 * that is damaged in bursts is read again by single bytes, as is all that follows it.
 */
static enum cat6612_ddc_status cat6612_edid_append_block(struct cat6612_chip *chip,
							 struct cat6612_edid *edid,
							 unsigned int *done, int *err)
{
	u8 *data = krealloc_array(edid->data, edid->blocks + 1, CAT6612_EDID_BLOCK, GFP_KERNEL);
	enum cat6612_ddc_status status;

	if (!data) {
		*err = -ENOMEM;
		return CAT6612_DDC_STATUS_BAD_DATA;
	}

	edid->data = data;
	data += edid->blocks * CAT6612_EDID_BLOCK;

	status = cat6612_edid_read_block(chip, data, edid->blocks, done, err);
	if (status == CAT6612_DDC_STATUS_BAD_DATA) {
		chip->fifo_bursts = false;
		status = cat6612_edid_read_block(chip, data, edid->blocks, done, err);
	}
	if (!status)
		edid->blocks++;

	return status;
}

/*
 * Fills an empty @edid with an intact base block and the extensions that the monitor
 * gives, damaged or not. After a fault it stays empty.
 */
enum cat6612_ddc_status cat6612_ddc_read_edid(struct cat6612_chip *chip, struct cat6612_edid *edid,
					      int *err)
{
	unsigned int done = 0, invalid = 0, last;
	enum cat6612_ddc_status status;

	chip->fifo_bursts = true;

	while (!(status = cat6612_edid_append_block(chip, edid, &done, err))) {
		last = edid->blocks - 1;
		invalid += !cat6612_edid_block_valid(edid->data + last * CAT6612_EDID_BLOCK, last);
		if (edid->blocks == cat6612_edid_declared_blocks(edid) ||
		    invalid == CAT6612_EDID_MAX_INVALID)
			return CAT6612_DDC_STATUS_OK;
	}

	/* A monitor that lacks a block refuses its start, not its middle. */
	if (status == CAT6612_DDC_STATUS_NO_ACK && edid->blocks && !done && !*err)
		return CAT6612_DDC_STATUS_OK;

	kfree(edid->data);
	*edid = (struct cat6612_edid) {};

	return status;
}

/* Whether the monitor answers, and with the product code and base checksum of @edid. */
bool cat6612_ddc_edid_matches(struct cat6612_chip *chip, const struct cat6612_edid *edid, int *err)
{
	u8 product[EDID_PRODUCT_SIZE], checksum;

	return !cat6612_edid_read_bytes(chip, product, EDID_PRODUCT, sizeof(product), err) &&
	       !memcmp(product, edid->data + EDID_PRODUCT, sizeof(product)) &&
	       !cat6612_edid_read_bytes(chip, &checksum, EDID_CHECKSUM, 1, err) &&
	       checksum == edid->data[EDID_CHECKSUM];
}
