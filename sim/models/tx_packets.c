// SPDX-License-Identifier: GPL-2.0
/* The packets that the CAT6612 builds from its registers. It computes no checksum. */

#include "tx.h"

#define SEND_REPEATEDLY		0x03

#define TX_SEND_GENERIC		0xc9
#define TX_GENERIC		0x138

/* The pace of the events that each frame may raise. */
#define FRAME_MS		16

/* Registers that hold @count payload bytes from number @byte; the checksum is byte 0. */
struct tx_run {
	u16 reg;
	u8 byte;
	u8 count;
};

static const struct {
	u16 control;
	u8 header[PACKET_PB0];
	struct tx_run runs[4];
} tx_infoframes[] = {
	[CATSIM_PACKET_AVI] = {
		0xcd, { 0x82, 2, 13 }, { { 0x15d, 0, 1 }, { 0x158, 1, 5 }, { 0x15e, 6, 8 } },
	},
	[CATSIM_PACKET_AUDIO] = {
		0xce, { 0x84, 1, 10 }, { { 0x16d, 0, 1 }, { 0x168, 1, 1 }, { 0x16b, 4, 2 } },
	},
	[CATSIM_PACKET_SPD] = {
		0xcf, { 0x83, 1, 25 }, { { 0x170, 0, 26 } },
	},
	[CATSIM_PACKET_MPEG] = {
		0xd0, { 0x85, 1, 10 }, { { 0x18f, 0, 1 }, { 0x18b, 1, 4 }, { 0x18a, 5, 1 } },
	},
};

void tx_packets_reset(struct catsim_tx *tx)
{
	tx->packets.mute = false;
}

void tx_mute_latch(struct catsim_tx *tx)
{
	tx->packets.mute = tx->regs[TX_MUTE] & 1;
}

static bool tx_sends(struct catsim_tx *tx, u16 control)
{
	return (tx->regs[control] & SEND_REPEATEDLY) == SEND_REPEATEDLY;
}

/* HDMI 1.2 has only the scaling bits in AVI byte 3, and only repetition in byte 5. */
u8 tx_packet_register(struct catsim_tx *tx, u16 reg)
{
	if (!tx_reading(tx, READING_AVI_HDMI_1_2))
		return tx->regs[reg];

	return tx->regs[reg] & (reg == TX_AVI_RANGE ? 0x03 : reg == TX_AVI_REPEAT ? 0x0f : 0xff);
}

static void tx_infoframe_build(struct catsim_tx *tx, enum catsim_packet kind)
{
	u8 *packet = tx->wire.packet[kind], *payload = packet + PACKET_PB0;

	memset(packet, 0, CATSIM_PACKET_SIZE);
	memcpy(packet, tx_infoframes[kind].header, PACKET_PB0);

	for (const struct tx_run *run = tx_infoframes[kind].runs; run->count; run++)
		for (unsigned int i = 0; i < run->count; i++)
			payload[run->byte + i] = tx_packet_register(tx, run->reg + i);

	if (kind == CATSIM_PACKET_SPD && tx_reading(tx, READING_SPD_BUFFER) == SPD_GENERIC)
		memcpy(payload, &tx->regs[TX_GENERIC + PACKET_PB0],
		       tx_infoframes[kind].runs->count);

	/* The register has the field repeat below the frame type; the packet has it in bit 4. */
	if (kind == CATSIM_PACKET_MPEG)
		payload[5] = (payload[5] & 1) << 4 | ((payload[5] >> 1) & 3);
}

/* Counts the times that the AVI infoframe was not ready when the output went on. */
static void tx_start_update(struct catsim_tx *tx)
{
	const u8 *avi = &tx->regs[TX_AVI];

	if (!tx->video.driving || !tx->wire.hdmi) {
		tx->packets.start = START_OUTPUT_OFF;
	} else if (tx->packets.start == START_OUTPUT_OFF) {
		tx->packets.start = START_AWAIT_PICTURE;
		tx->packets.first_avi_sent = tx_sends(tx, TX_SEND_AVI);
		memcpy(tx->packets.first_avi, avi, TX_AVI_SIZE);
	} else if (tx->packets.start == START_DONE || tx->monitor.state.picture) {
		tx->packets.start = START_DONE;
	} else if (tx->packets.first_avi_sent != tx_sends(tx, TX_SEND_AVI) ||
		   memcmp(tx->packets.first_avi, avi, TX_AVI_SIZE)) {
		tx->packets.start = START_DONE;
		tx->packets.stale_avi++;
	}
}

static void tx_frame_events(struct catsim_tx *tx)
{
	if (!ktime_before(tx->now, tx->packets.next_frame)) {
		tx->packets.next_frame = ktime_add_ms(tx->now, FRAME_MS);
		tx_raise(tx, EVENT_VSYNC);
		if (tx_sends(tx, TX_SEND_AVI))
			tx_raise(tx, EVENT_AVI);
		if (!tx->wire.audio.silent)
			tx_raise(tx, EVENT_CTS);
	}

	/* A masked event needs no timer: only a transfer can show it. */
	if (!tx_event_masked(tx, EVENT_VSYNC) || !tx_event_masked(tx, EVENT_AVI) ||
	    !tx_event_masked(tx, EVENT_CTS))
		tx_due(tx, tx->packets.next_frame);
}

/*
 * The vendor's code turns the infoframes off for DVI but leaves the general
 * control packet on, so DVI mode is taken to suppress that one alone.
 */
void tx_packets_update(struct catsim_tx *tx)
{
	struct catsim_wire *wire = &tx->wire;

	tx_start_update(tx);

	wire->packets = 0;
	if (wire->dead)
		return;

	if (tx_reading(tx, READING_FRAME_EVENTS))
		tx_frame_events(tx);

	wire->control = wire->hdmi && tx_sends(tx, TX_SEND_CONTROL);
	wire->mute = tx->packets.mute;
	wire->black = !wire->hdmi && tx->regs[TX_MUTE] & 1;

	for (unsigned int kind = 0; kind < ARRAY_SIZE(tx_infoframes); kind++) {
		if (tx_sends(tx, tx_infoframes[kind].control)) {
			wire->packets |= BIT(kind);
			tx_infoframe_build(tx, kind);
		}
	}

	/* The generic, ACP and two ISRC controls all send the one buffer. */
	for (unsigned int i = 0; i < 4; i++)
		if (tx_sends(tx, TX_SEND_GENERIC + i))
			wire->packets |= BIT(CATSIM_PACKET_GENERIC);
	memcpy(wire->packet[CATSIM_PACKET_GENERIC], &tx->regs[TX_GENERIC], CATSIM_PACKET_SIZE);

	if (tx_reading(tx, READING_SPD_BUFFER) == SPD_NONE)
		wire->packets &= ~BIT(CATSIM_PACKET_SPD);
	if (tx_reading(tx, READING_NO_OTHER_PACKETS))
		wire->packets &= ~(BIT(CATSIM_PACKET_MPEG) | BIT(CATSIM_PACKET_GENERIC));
}
