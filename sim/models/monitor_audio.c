// SPDX-License-Identifier: GPL-2.0
/* The monitor's audio: it plays only a stream whose packets all agree, and records it. */

#include <linux/math64.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "monitor.h"

#define STATUS0_PROFESSIONAL	BIT(0)
#define STATUS0_NOT_PCM		BIT(1)
#define STATUS3_RATE		GENMASK(3, 0)
#define STATUS4_LENGTH		GENMASK(3, 0)

/* The two words that open an IEC 61937 burst. */
#define BURST_PA		0xf872
#define BURST_PB		0x4e1f

#define STEREO_SIZE		(2 * sizeof(s32))
#define HEARD_MAX_FRAMES	SZ_2M

/*
 * In the order of a short audio descriptor's bits. N is what HDMI recommends for
 * most TMDS clocks, then for 25.2, 74.25 and 148.5 MHz divided by 1.001.
 */
static const struct monitor_rate {
	u32 hz;
	u8 code;
	u32 n[4];
} monitor_rates[] = {
	{ 32000, 0x3, { 4096, 4576, 11648, 11648 } },
	{ 44100, 0x0, { 6272, 7007, 17836, 8918 } },
	{ 48000, 0x2, { 6144, 6864, 11648, 5824 } },
	{ 88200, 0x8, { 12544, 14014, 35672, 17836 } },
	{ 96000, 0xa, { 12288, 13728, 23296, 11648 } },
	{ 176400, 0xc, { 25088, 28028, 71344, 35672 } },
	{ 192000, 0xe, { 24576, 27456, 46592, 23296 } },
};

/* 128 fs = TMDS clock * N / CTS */
static const struct monitor_rate *monitor_regenerate(const struct catsim_wire *wire)
{
	u64 hz;

	if (!wire->audio.cts)
		return NULL;

	hz = div_u64((u64)wire->mode.clock_hz * wire->audio.n, 128 * wire->audio.cts);
	for (unsigned int i = 0; i < ARRAY_SIZE(monitor_rates); i++)
		if (abs_diff(hz, (u64)monitor_rates[i].hz) < monitor_rates[i].hz / 1000)
			return &monitor_rates[i];

	return NULL;
}

static bool monitor_n_recommended(const struct monitor_rate *rate, u32 n)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(rate->n); i++)
		if (rate->n[i] == n)
			return true;

	return false;
}

/* IEC 60958-3: bit 0 picks a maximum of 20 or 24 bits, the rest say how far below it. */
static u32 monitor_word_length(u8 code)
{
	static const s8 below[8] = { 0, 4, 2, -1, 1, 0, 3, -1 };

	if (code < 2)
		return 24;

	return below[code >> 1] < 0 ? 0 : (code & 1 ? 24 : 20) - below[code >> 1];
}

static const char *monitor_audio_decode(struct catsim_monitor *mon)
{
	struct catsim_sink_state *state = &mon->state;
	const u8 *info = state->packet[CATSIM_PACKET_AUDIO] + PACKET_PB0;
	const struct catsim_wire *wire = mon->wire;
	const u8 *status = wire->audio.status;
	const struct monitor_rate *rate;

	if (!state->picture)
		return state->problem;
	if (wire->audio.silent)
		return wire->audio.silent;

	state->audio_n = wire->audio.n;
	state->audio_cts = wire->audio.cts;
	state->audio_flat = wire->audio.flat;
	state->audio_pcm = !(status[0] & STATUS0_NOT_PCM);
	state->audio_bits = monitor_word_length(status[4] & STATUS4_LENGTH);
	memcpy(state->audio_status, status, sizeof(state->audio_status));

	rate = monitor_regenerate(wire);
	if (!rate || !monitor_n_recommended(rate, wire->audio.n))
		return "N does not suit the sample rate";
	if ((status[3] & STATUS3_RATE) != rate->code)
		return "the channel status gives another rate";
	if (status[0] & STATUS0_PROFESSIONAL || !state->audio_bits)
		return "the channel status is invalid";
	if (!state->packet_size[CATSIM_PACKET_AUDIO])
		return "no audio infoframe";
	if (state->audio_pcm && (info[1] > 1 || info[4]))
		return "the audio infoframe does not say stereo";
	if (state->audio_pcm ? !(mon->can.pcm_rates & BIT(rate - monitor_rates)) :
			       !mon->can.compressed)
		return "the monitor does not take this audio";

	state->audio_rate = rate->hz;

	return NULL;
}

void monitor_audio_receive(struct catsim_monitor *mon)
{
	mon->state.audio_problem = monitor_audio_decode(mon) ?: "";
	if (!mon->state.audio_rate)
		mon->heard.in_burst = false;
}

static bool monitor_make_room(struct catsim_monitor *mon)
{
	size_t room = max_t(size_t, 4 * mon->heard.room, SZ_32K);
	s32 *samples;

	if (mon->heard.frames < mon->heard.room)
		return true;
	if (room > HEARD_MAX_FRAMES)
		return false;

	samples = kvmalloc_array(room, STEREO_SIZE, GFP_KERNEL);
	if (!samples)
		return false;

	if (mon->heard.frames)
		memcpy(samples, mon->heard.samples, mon->heard.frames * STEREO_SIZE);
	kvfree(mon->heard.samples);
	mon->heard.samples = samples;
	mon->heard.room = room;

	return true;
}

void monitor_hear(struct catsim_monitor *mon, s32 left, s32 right)
{
	const struct catsim_sink_state *state = &mon->state;
	u32 mask;
	s32 *frame;

	if (!state->audio_rate)
		return;

	/* A decoder has nothing to play until it finds a burst. */
	if ((u32)left >> 16 == BURST_PA && (u32)right >> 16 == BURST_PB)
		mon->heard.in_burst = true;
	if (!state->audio_pcm && !mon->heard.in_burst)
		return;

	/* A recording has one format. */
	if (mon->heard.rate != state->audio_rate || mon->heard.bits != state->audio_bits)
		mon->heard.frames = 0;
	mon->heard.rate = state->audio_rate;
	mon->heard.bits = state->audio_bits;

	if (!monitor_make_room(mon))
		return;

	mask = state->audio_flat ? 0 : GENMASK(31, 32 - state->audio_bits);
	frame = mon->heard.samples + 2 * mon->heard.frames++;
	frame[0] = left & mask;
	frame[1] = right & mask;
}

size_t monitor_listen(struct catsim_monitor *mon, s32 *samples, size_t max_frames)
{
	size_t frames = min(mon->heard.frames, max_frames);

	if (!frames)
		return 0;

	memcpy(samples, mon->heard.samples, frames * STEREO_SIZE);
	mon->heard.frames -= frames;
	memmove(mon->heard.samples, mon->heard.samples + 2 * frames,
		mon->heard.frames * STEREO_SIZE);

	return frames;
}

void monitor_audio_discard(struct catsim_monitor *mon)
{
	mon->heard.frames = 0;
}

void monitor_audio_release(struct catsim_monitor *mon)
{
	kvfree(mon->heard.samples);
}
