// SPDX-License-Identifier: GPL-2.0
/* CAT6612 HDMI transmitter: the audio path. */

#include <kunit/visibility.h>
#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/unaligned.h>

#include <sound/asoundef.h>

#include "chip.h"

/* S/PDIF often starts only with its first sample, so look closely for a while. */
#define CAT6612_LOCK_EAGER_MS		1000
#define CAT6612_LOCK_EAGER_POLL_MS	10
#define CAT6612_LOCK_POLL_MS		200

/* A third of the way from a 1/1.001 clock to its whole neighbour */
#define CAT6612_CLOCK_TOLERANCE		3000

/* 25.2, 74.25 and 148.5 MHz over 1.001, where the usual N gives no whole CTS */
static const u32 cat6612_odd_clocks[] = { 25174825, 74175824, 148351648 };

/* N as the HDMI specification recommends it: for the clocks above, then for any other. */
static const struct cat6612_rate {
	u32 hz;
	u8 code;
	u32 n[ARRAY_SIZE(cat6612_odd_clocks) + 1];
} cat6612_rates[] = {
	{ 32000, IEC958_AES3_CON_FS_32000, { 4576, 11648, 11648, 4096 } },
	{ 44100, IEC958_AES3_CON_FS_44100, { 7007, 17836, 8918, 6272 } },
	{ 48000, IEC958_AES3_CON_FS_48000, { 6864, 11648, 5824, 6144 } },
	{ 88200, IEC958_AES3_CON_FS_88200, { 14014, 35672, 17836, 12544 } },
	{ 96000, IEC958_AES3_CON_FS_96000, { 13728, 23296, 11648, 12288 } },
	{ 176400, IEC958_AES3_CON_FS_176400, { 28028, 71344, 35672, 25088 } },
	{ 192000, IEC958_AES3_CON_FS_192000, { 27456, 46592, 23296, 24576 } },
};

/* The index is the value of CAT6612_AUDIO_WIDTH. */
static const struct {
	u8 bits;
	u8 word_length;
} cat6612_widths[] = {
	{ 16, IEC958_AES4_CON_WORDLEN_20_16 },
	{ 18, IEC958_AES4_CON_WORDLEN_22_18 },
	{ 20, IEC958_AES4_CON_WORDLEN_24_20 },
	{ 24, IEC958_AES4_CON_WORDLEN_24_20 | IEC958_AES4_CON_MAX_WORDLEN_24 },
};

static const struct cat6612_rate *cat6612_find_rate(u32 hz)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_rates); i++)
		if (cat6612_rates[i].hz == hz)
			return &cat6612_rates[i];

	return NULL;
}

static int cat6612_find_width(u8 bits)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(cat6612_widths); i++)
		if (cat6612_widths[i].bits == bits)
			return i;

	return -EINVAL;
}

/* Returns 0 for a rate that the chip does not take. */
u32 cat6612_audio_n(u32 hz, u32 tmds_hz)
{
	const struct cat6612_rate *rate = cat6612_find_rate(hz);
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cat6612_odd_clocks); i++)
		if (abs_diff(tmds_hz, cat6612_odd_clocks[i]) < tmds_hz / CAT6612_CLOCK_TOLERANCE)
			break;

	return rate ? rate->n[i] : 0;
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_audio_n);

static u8 cat6612_audio_format(const struct cat6612_stream *stream)
{
	return FIELD_PREP(CAT6612_AUDIO_WIDTH, cat6612_find_width(stream->width)) |
	       (stream->spdif ? CAT6612_AUDIO_SPDIF : 0);
}

static u8 cat6612_audio_flat(struct cat6612 *tx)
{
	return CAT6612_AUDIO_FLAT_ON_ERROR | (tx->audio.muted ? CAT6612_AUDIO_FLAT_SOURCE0 : 0);
}

/* The chip measures CTS, so the audio clock need not be related to the video's. */
static int cat6612_audio_program_clock(struct cat6612 *tx, int *err)
{
	const struct cat6612_stream *stream = &tx->audio.stream;
	const struct cat6612_timing *t = &tx->video.timing;
	u8 clock = FIELD_PREP(CAT6612_AUDIO_CLOCK_RATIO, CAT6612_AUDIO_CLOCK_256FS);
	bool mclk = stream->spdif && tx->spdif_mclk;
	u8 n[3];

	put_unaligned_le24(cat6612_audio_n(stream->rate, t->pixelclock << t->repeat), n);
	cat6612_write_block(tx, CAT6612_REG_AUDIO_N, n, sizeof(n), err);
	cat6612_write(tx, CAT6612_REG_CTS_SOURCE, CAT6612_CTS_MEASURED, err);

	clock |= mclk ? CAT6612_AUDIO_CLOCK_MCLK : CAT6612_AUDIO_CLOCK_AUTO;

	return cat6612_update_bits(tx, CAT6612_REG_AUDIO_CLOCK, CAT6612_AUDIO_CLOCK_AUTO |
				   CAT6612_AUDIO_CLOCK_RATIO | CAT6612_AUDIO_CLOCK_MCLK,
				   clock, err);
}

static int cat6612_audio_program_input(struct cat6612 *tx, int *err)
{
	const struct cat6612_stream *stream = &tx->audio.stream;
	/* An S/PDIF source may mark compressed data by itself, and must not be overruled. */
	bool pass_status = stream->spdif && !(stream->status[0] & IEC958_AES0_NONAUDIO);
	const u8 fifo[] = {
		CAT6612_AUDIO_MAP_STRAIGHT,
		pass_status ? CAT6612_AUDIO_STREAM_STATUS : 0,
		cat6612_audio_flat(tx),
	};

	cat6612_write(tx, CAT6612_REG_AUDIO, cat6612_audio_format(stream), err);
	cat6612_release_reset(tx, CAT6612_RESET_AUDIO, err);
	cat6612_write_block(tx, CAT6612_REG_AUDIO_MAP, fifo, sizeof(fifo), err);

	/* How the two differ is not known. Each is used with the widths that it is known for. */
	return cat6612_write(tx, CAT6612_REG_I2S, stream->width > 16 ? CAT6612_I2S_32BIT : 0, err);
}

static int cat6612_audio_program_status(struct cat6612 *tx, int *err)
{
	const struct cat6612_stream *stream = &tx->audio.stream;
	u8 code = cat6612_find_rate(stream->rate)->code;
	const u8 head[] = {
		FIELD_PREP(CAT6612_IEC_FLAGS_BYTE0, stream->status[0] >> 1),
		stream->status[1],
		CAT6612_IEC_SOURCE_STEREO,
		0,
	};
	const u8 tail[] = {
		code,
		FIELD_PREP(CAT6612_IEC_ORIGINAL_RATE, code ^ IEC958_AES3_CON_FS) |
			cat6612_widths[cat6612_find_width(stream->width)].word_length,
	};

	cat6612_write_block(tx, CAT6612_REG_IEC_FLAGS, head, sizeof(head), err);

	return cat6612_write_block(tx, CAT6612_REG_IEC_RATE, tail, sizeof(tail), err);
}

/* The chip has no registers for coding type, sample size and rate, and sends zeros. */
static int cat6612_audio_program_infoframe(struct cat6612 *tx, int *err)
{
	const u8 *payload = &tx->audio.stream.infoframe[HDMI_INFOFRAME_HEADER_SIZE];
	const u8 tail[] = { payload[3], payload[4], payload[-1] };

	cat6612_write(tx, CAT6612_REG_AUDIO_INFO_BYTE1, payload[0], err);
	cat6612_write_block(tx, CAT6612_REG_AUDIO_INFO_BYTE4, tail, sizeof(tail), err);

	return cat6612_write(tx, CAT6612_REG_SEND_AUDIO, CAT6612_SEND_ALWAYS, err);
}

/* Writes everything, since nobody knows what outlasts the audio resets. */
static int cat6612_audio_start(struct cat6612 *tx, int *err)
{
	tx->audio.state = CAT6612_AUDIO_STATE_STALE;

	cat6612_audio_program_clock(tx, err);
	cat6612_audio_program_input(tx, err);
	cat6612_audio_program_status(tx, err);
	if (cat6612_audio_program_infoframe(tx, err))
		return *err;

	tx->audio.state = CAT6612_AUDIO_STATE_LOCKING;
	tx->audio.started = jiffies;

	return 0;
}

static int cat6612_audio_enable_once_locked(struct cat6612 *tx, int *err)
{
	struct cat6612_audio *audio = &tx->audio;
	u8 lock = CAT6612_LOCK_SPDIF;
	unsigned int ms;

	if (audio->stream.spdif && cat6612_read(tx, CAT6612_REG_LOCK, &lock, 1, err))
		return *err;

	if (!(lock & CAT6612_LOCK_SPDIF)) {
		ms = jiffies - audio->started < msecs_to_jiffies(CAT6612_LOCK_EAGER_MS) ?
		     CAT6612_LOCK_EAGER_POLL_MS : CAT6612_LOCK_POLL_MS;
		cat6612_service_at(tx, jiffies + msecs_to_jiffies(ms));
		return 0;
	}

	if (!cat6612_write(tx, CAT6612_REG_AUDIO,
			   cat6612_audio_format(&audio->stream) | CAT6612_AUDIO_ENABLE, err))
		audio->state = CAT6612_AUDIO_STATE_ON;

	return *err;
}

/* The caller goes on to hold the audio resets. */
int cat6612_audio_stop(struct cat6612 *tx, int *err)
{
	if (tx->audio.state == CAT6612_AUDIO_STATE_OFF)
		return *err;

	cat6612_update(tx, CAT6612_REG_AUDIO, CAT6612_AUDIO_WIDTH, err);
	tx->audio.state = *err ? CAT6612_AUDIO_STATE_STALE : CAT6612_AUDIO_STATE_OFF;

	return *err;
}

int cat6612_audio_update(struct cat6612 *tx, u32 events)
{
	struct cat6612_audio *audio = &tx->audio;
	bool wanted = audio->stream.rate && tx->link == CAT6612_LINK_UP && tx->output.hdmi &&
		      tx->sink.audio;
	int err = 0;

	/* Only a reset gets the FIFO going after an overflow. */
	if (events & CAT6612_EVENT_AUDIO_OVERFLOW || (!wanted && audio->state != CAT6612_AUDIO_STATE_OFF))
		audio->state = CAT6612_AUDIO_STATE_STALE;

	if (audio->state == CAT6612_AUDIO_STATE_STALE) {
		cat6612_audio_stop(tx, &err);
		cat6612_hold_reset(tx, CAT6612_RESET_AUDIO, &err);
		if (cat6612_update(tx, CAT6612_REG_SEND_AUDIO, 0, &err))
			audio->state = CAT6612_AUDIO_STATE_STALE;
	}
	if (err || !wanted)
		return err;

	if (audio->state == CAT6612_AUDIO_STATE_OFF && cat6612_audio_start(tx, &err))
		return err;

	cat6612_update(tx, CAT6612_REG_AUDIO_FLAT, cat6612_audio_flat(tx), &err);
	if (audio->state == CAT6612_AUDIO_STATE_LOCKING)
		cat6612_audio_enable_once_locked(tx, &err);

	return err;
}

/* Plays @stream whenever the link can carry it; a rate of 0 ends that. */
int cat6612_audio_set_stream(struct cat6612 *tx, const struct cat6612_stream *stream)
{
	struct cat6612_audio *audio = &tx->audio;

	if (stream->rate &&
	    (!cat6612_find_rate(stream->rate) || cat6612_find_width(stream->width) < 0)) {
		dev_err(tx->dev, "cannot send %u bits at %u Hz\n", stream->width, stream->rate);
		return -EINVAL;
	}

	guard(mutex)(&tx->lock);

	if (audio->state != CAT6612_AUDIO_STATE_OFF && memcmp(&audio->stream, stream, sizeof(*stream)))
		audio->state = CAT6612_AUDIO_STATE_STALE;
	memcpy(&audio->stream, stream, sizeof(*stream));

	return cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_audio_set_stream);

int cat6612_audio_set_mute(struct cat6612 *tx, bool mute)
{
	guard(mutex)(&tx->lock);

	tx->audio.muted = mute;
	tx->audio.started = jiffies;

	return cat6612_service(tx);
}
EXPORT_SYMBOL_IF_KUNIT(cat6612_audio_set_mute);
