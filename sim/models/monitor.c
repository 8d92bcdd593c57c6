// SPDX-License-Identifier: GPL-2.0
/* The monitor: what it makes of the wire, by HDMI's and CEA-861's rules. */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "monitor.h"

#define AVI1_ENCODING		GENMASK(6, 5)
#define AVI2_COLORIMETRY	GENMASK(7, 6)
#define  COLORIMETRY_601	1
#define  COLORIMETRY_709	2
#define AVI3_RGB_RANGE		GENMASK(3, 2)
#define  RGB_RANGE_LIMITED	1
#define  RGB_RANGE_FULL		2
#define AVI4_VIC		GENMASK(6, 0)
#define AVI5_YCC_RANGE		GENMASK(7, 6)
#define  YCC_RANGE_FULL		1
#define AVI5_REPEAT		GENMASK(3, 0)

#define INFOFRAME		BIT(7)

#define POSITIVE	(CATSIM_MODE_HSYNC_HIGH | CATSIM_MODE_VSYNC_HIGH)
#define INTERLACED	CATSIM_MODE_INTERLACED

/* CEA-861 formats as they are on the wire. Some have a code for each aspect ratio. */
static const struct monitor_format {
	u8 vic[2];
	struct catsim_mode mode;
} monitor_formats[] = {
	{ { 1 }, { 25175000, 640, 656, 752, 800, 480, 490, 492, 525 } },
	{ { 2, 3 }, { 27000000, 720, 736, 798, 858, 480, 489, 495, 525 } },
	{ { 4 }, { 74250000, 1280, 1390, 1430, 1650, 720, 725, 730, 750, POSITIVE } },
	{ { 5 }, { 74250000, 1920, 2008, 2052, 2200, 1080, 1084, 1094, 1125,
		   POSITIVE | INTERLACED } },
	{ { 6, 7 }, { 27000000, 1440, 1478, 1602, 1716, 480, 488, 494, 525, INTERLACED } },
	{ { 8, 9 }, { 27000000, 1440, 1478, 1602, 1716, 240, 244, 247, 262 } },
	{ { 14, 15 }, { 54000000, 1440, 1472, 1596, 1716, 480, 489, 495, 525 } },
	{ { 16 }, { 148500000, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, POSITIVE } },
	{ { 17, 18 }, { 27000000, 720, 732, 796, 864, 576, 581, 586, 625 } },
	{ { 19 }, { 74250000, 1280, 1720, 1760, 1980, 720, 725, 730, 750, POSITIVE } },
	{ { 20 }, { 74250000, 1920, 2448, 2492, 2640, 1080, 1084, 1094, 1125,
		    POSITIVE | INTERLACED } },
	{ { 21, 22 }, { 27000000, 1440, 1464, 1590, 1728, 576, 580, 586, 625, INTERLACED } },
	{ { 23, 24 }, { 27000000, 1440, 1464, 1590, 1728, 288, 290, 293, 312 } },
	{ { 31 }, { 148500000, 1920, 2448, 2492, 2640, 1080, 1084, 1089, 1125, POSITIVE } },
	{ { 32 }, { 74250000, 1920, 2558, 2602, 2750, 1080, 1084, 1089, 1125, POSITIVE } },
	{ { 33 }, { 74250000, 1920, 2448, 2492, 2640, 1080, 1084, 1089, 1125, POSITIVE } },
	{ { 34 }, { 74250000, 1920, 2008, 2052, 2200, 1080, 1084, 1089, 1125, POSITIVE } },
};

void monitor_unplug(struct catsim_monitor *mon)
{
	mon->state.plugged = false;
	mon->state.picture = false;
	mon->keyed = false;
}

void monitor_plug(struct catsim_monitor *mon, const u8 *edid, size_t size, enum catsim_hdcp hdcp)
{
	if (size)
		memcpy(mon->edid, edid, size);
	mon->edid_size = size;
	mon->hdcp = hdcp;
	monitor_audio_discard(mon);
	mon->state.plugged = true;
	mon->plugged_at = ktime_get();
	catsim_edid_parse(edid, size, &mon->can);
}

bool monitor_ddc_awake(struct catsim_monitor *mon)
{
	return mon->state.plugged &&
	       ktime_ms_delta(ktime_get(), mon->plugged_at) >= mon->faults[MONITOR_DDC_LATE].value;
}

/* The transmitter has written An and Aksv; @m0 stands for all that follows from them. */
bool monitor_key_exchange(struct catsim_monitor *mon, const u8 m0[HDCP_M0_SIZE])
{
	if (!monitor_ddc_awake(mon) || mon->hdcp == CATSIM_HDCP_NONE)
		return false;

	memcpy(mon->m0, m0, HDCP_M0_SIZE);
	mon->keyed = true;
	mon->keyed_at = ktime_get();

	return true;
}

/* The same size and rates; 240p and 288p come with up to two more lines. */
static bool monitor_resembles(const struct catsim_mode *a, const struct catsim_mode *b)
{
	return a->hdisplay == b->hdisplay && a->vdisplay == b->vdisplay &&
	       a->htotal == b->htotal && abs_diff(a->vtotal, b->vtotal) <= 2 &&
	       !((a->flags ^ b->flags) & INTERLACED) &&
	       abs_diff(a->clock_hz, b->clock_hz) < b->clock_hz / 100;
}

static bool monitor_equals(const struct catsim_mode *a, const struct catsim_mode *b)
{
	struct catsim_mode same_clock = *a;

	same_clock.clock_hz = b->clock_hz;

	return monitor_resembles(a, b) && !memcmp(&same_clock, b, sizeof(*b));
}

/* Finds a format by its code or, for code 0, by its exact timing. */
static const struct monitor_format *monitor_format(u32 vic, const struct catsim_mode *mode)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(monitor_formats); i++) {
		const struct monitor_format *format = &monitor_formats[i];

		if (vic ? vic == format->vic[0] || vic == format->vic[1] :
			  monitor_equals(mode, &format->mode))
			return format;
	}

	return NULL;
}

static void monitor_take_packet(struct catsim_sink_state *state, enum catsim_packet kind,
				const u8 *packet)
{
	u32 size = CATSIM_PACKET_SIZE;
	u8 sum = 0;

	if (packet[0] & INFOFRAME) {
		size = min(PACKET_PB0 + 1U + packet[2], size);
		for (unsigned int i = 0; i < size; i++)
			sum += packet[i];
	}

	if (sum) {
		state->dropped |= BIT(kind);
		return;
	}

	memcpy(state->packet[kind], packet, size);
	state->packet_size[kind] = size;
}

/*
 * A TV obeys the quantisation bits only if its EDID says so. Otherwise RGB is
 * limited in every CEA format but 640x480, and YCbCr always is.
 */
static bool monitor_limited(struct catsim_monitor *mon, const u8 *avi, bool consumer)
{
	u32 range = FIELD_GET(AVI3_RGB_RANGE, avi[3]);

	if (mon->state.encoding != CATSIM_RGB)
		return !mon->can.ycc_selectable ||
		       FIELD_GET(AVI5_YCC_RANGE, avi[5]) != YCC_RANGE_FULL;
	if (mon->can.rgb_selectable && (range == RGB_RANGE_LIMITED || range == RGB_RANGE_FULL))
		return range == RGB_RANGE_LIMITED;

	return mon->state.hdmi && consumer;
}

/* Without an AVI infoframe its bytes are 0 here, which gives the defaults. */
static const char *monitor_read_avi(struct catsim_monitor *mon)
{
	struct catsim_sink_state *state = &mon->state;
	const u8 *avi = state->packet[CATSIM_PACKET_AVI] + PACKET_PB0;
	u32 colorimetry = FIELD_GET(AVI2_COLORIMETRY, avi[2]);
	const struct catsim_mode *wire = &mon->wire->mode;
	const struct monitor_format *format;

	state->vic = FIELD_GET(AVI4_VIC, avi[4]);
	state->repeat = FIELD_GET(AVI5_REPEAT, avi[5]) + 1;
	state->encoding = FIELD_GET(AVI1_ENCODING, avi[1]);
	state->bt709 = colorimetry == COLORIMETRY_709 ||
		       (colorimetry != COLORIMETRY_601 && wire->vdisplay >= 720);

	format = monitor_format(state->vic, wire);
	state->standard = state->vic && format && monitor_equals(wire, &format->mode);
	state->limited = monitor_limited(mon, avi, (format ? format->vic[0] : state->vic) > 1);

	state->mode.clock_hz /= state->repeat;
	state->mode.hdisplay /= state->repeat;
	state->mode.hsync_start /= state->repeat;
	state->mode.hsync_end /= state->repeat;
	state->mode.htotal /= state->repeat;

	if (!state->mode.hdisplay)
		return "the line is shorter than one repeated pixel";
	if (format && !monitor_resembles(wire, &format->mode))
		return "the AVI infoframe names another format";
	if ((state->encoding == CATSIM_YCBCR444 && !mon->can.ycbcr444) ||
	    (state->encoding == CATSIM_YCBCR422 && !mon->can.ycbcr422))
		return "the monitor does not take this YCbCr";

	return NULL;
}

static const char *monitor_decode(struct catsim_monitor *mon)
{
	struct catsim_sink_state *state = &mon->state;
	const struct catsim_wire *wire = mon->wire;
	const char *problem;

	state->signal = true;
	state->mode = wire->mode;
	state->tmds_hz = wire->mode.clock_hz;
	state->repeat = 1;
	state->swing = wire->swing;
	state->hdmi = wire->hdmi;
	state->islands = wire->packets || wire->control || !wire->audio.silent;
	state->encrypted = wire->encrypted && mon->keyed;

	if (wire->hdmi && !mon->can.hdmi)
		return "HDMI to a DVI monitor";
	if (!wire->hdmi && state->islands)
		return "packets on a DVI link";

	for (unsigned int kind = 0; kind < CATSIM_PACKETS; kind++)
		if (wire->packets & BIT(kind))
			monitor_take_packet(state, kind, wire->packet[kind]);

	/* AV mute lasts until a packet ends it, or the HDMI signal does. */
	mon->mute = wire->hdmi && (wire->control ? wire->mute : mon->mute);
	state->muted = mon->mute || wire->black;

	problem = monitor_read_avi(mon);
	if (problem)
		return problem;
	if (wire->encrypted && !mon->keyed)
		return "the monitor cannot decrypt the link";

	return state->muted ? "muted" : NULL;
}

static bool monitor_glitched(const struct catsim_sink_state *old,
			     const struct catsim_sink_state *new)
{
	if (!old->picture || !old->hdmi || new->muted)
		return false;

	return !new->picture || old->encoding != new->encoding ||
	       memcmp(&old->mode, &new->mode, sizeof(old->mode));
}

void monitor_receive(struct catsim_monitor *mon)
{
	struct catsim_sink_state *state = &mon->state, old = *state;
	const char *problem = old.plugged ? mon->wire->dead : "no monitor";

	*state = (struct catsim_sink_state){ .plugged = old.plugged };

	/* The cipher counts frames, so it does not survive a gap or a change of protocol. */
	if (problem || mon->faults[MONITOR_LINK].value || old.hdmi != mon->wire->hdmi)
		mon->keyed = false;

	if (problem)
		mon->mute = false;
	else
		problem = monitor_decode(mon);

	state->picture = !problem;
	if (state->picture && !old.picture)
		mon->picture_at = ktime_get();
	state->problem = problem ?: "";
	state->glitches = old.glitches + monitor_glitched(&old, state);
	monitor_audio_receive(mon);
}
