/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CAT6612 HDMI transmitter: the blocks of the chip that several state machines
 * share. They do what they are asked, and decide nothing.
 */
#ifndef CAT6612_BLOCKS_H
#define CAT6612_BLOCKS_H

#include "io.h"

/* events.c. Events are CAT6612_EVENT_ bits. */
int cat6612_events_setup(struct cat6612_chip *chip, int *err);
int cat6612_events_read(struct cat6612_chip *chip, u32 *events, int *err);
int cat6612_events_clear(struct cat6612_chip *chip, u32 events, int *err);

/* What can go wrong between chip and monitor. It means nothing once *err is set. */
enum cat6612_ddc_status {
	CAT6612_DDC_STATUS_OK,
	CAT6612_DDC_STATUS_NO_ACK,
	CAT6612_DDC_STATUS_BUS_HELD,
	CAT6612_DDC_STATUS_HANG,
	CAT6612_DDC_STATUS_FIFO_ERROR,
	CAT6612_DDC_STATUS_BAD_DATA,
};

/* ddc.c. All but the first leave the master with the host. */
const char *cat6612_ddc_status_text(enum cat6612_ddc_status status);
int cat6612_ddc_abort(struct cat6612_chip *chip, int *err);
int cat6612_ddc_clear_fifo(struct cat6612_chip *chip, int *err);
int cat6612_ddc_pulse_scl(struct cat6612_chip *chip, int *err);
enum cat6612_ddc_status cat6612_ddc_fetch(struct cat6612_chip *chip, u8 slave,
					  unsigned int address, unsigned int count, int *err);
int cat6612_ddc_drain(struct cat6612_chip *chip, u8 *buf, unsigned int count, int *err);
enum cat6612_ddc_status cat6612_ddc_read_edid(struct cat6612_chip *chip, struct cat6612_edid *edid,
					      int *err);
bool cat6612_ddc_edid_matches(struct cat6612_chip *chip, const struct cat6612_edid *edid, int *err);

/* packets.c */
int cat6612_packets_setup(struct cat6612_chip *chip, int *err);
bool cat6612_packets_have_rgb_range(const struct cat6612_chip *chip);
int cat6612_packets_set_protocol(struct cat6612_chip *chip, const struct cat6612_output *output,
				 int *err);
int cat6612_packets_start(struct cat6612_chip *chip, const struct cat6612_video *video,
			  const struct cat6612_output *output, int *err);
int cat6612_av_mute(struct cat6612_chip *chip, const struct cat6612_output *output, bool mute,
		    int *err);

#endif
