// SPDX-License-Identifier: GPL-2.0
/* The monitor's lines in simctl status. */

#include <linux/seq_file.h>
#include <linux/string_choices.h>

#include "monitor.h"

static const char * const monitor_packet_names[CATSIM_PACKETS] = {
	"avi", "audio", "spd", "mpeg", "generic"
};

static void monitor_mode_status(const struct catsim_sink_state *state, struct seq_file *s)
{
	const struct catsim_mode *m = &state->mode;
	bool interlaced = m->flags & CATSIM_MODE_INTERLACED;

	if (!state->signal || !m->htotal) {
		seq_puts(s, "sink.protocol=none\nsink.mode=none\n");
		return;
	}

	seq_printf(s, "sink.protocol=%s\n", state->hdmi ? "hdmi" : "dvi");
	seq_printf(s, "sink.mode=%ux%u%c%u\n", m->hdisplay, m->vdisplay, interlaced ? 'i' : 'p',
		   DIV_ROUND_CLOSEST(m->clock_hz << interlaced, m->htotal * m->vtotal));
	seq_printf(s, "sink.modeline=%u.%03u %u %u %u %u %u %u %u %u %chsync %cvsync%s\n",
		   m->clock_hz / 1000000, m->clock_hz / 1000 % 1000,
		   m->hdisplay, m->hsync_start, m->hsync_end, m->htotal,
		   m->vdisplay, m->vsync_start, m->vsync_end, m->vtotal,
		   m->flags & CATSIM_MODE_HSYNC_HIGH ? '+' : '-',
		   m->flags & CATSIM_MODE_VSYNC_HIGH ? '+' : '-', interlaced ? " interlace" : "");
	seq_printf(s, "sink.tmds=%u\nsink.swing=%u\n", state->tmds_hz, state->swing);
	seq_printf(s, "sink.vic=%u\nsink.repeat=%u\n", state->vic, state->repeat);
	seq_printf(s, "sink.standard=%s\n", str_yes_no(state->standard));
	seq_printf(s, "sink.encoding=%s\n", state->encoding == CATSIM_RGB ? "rgb" :
		   state->encoding == CATSIM_YCBCR422 ? "ycbcr422" : "ycbcr444");
	seq_printf(s, "sink.range=%s\n", state->limited ? "limited" : "full");
	seq_printf(s, "sink.colorimetry=%s\n", state->encoding == CATSIM_RGB ? "none" :
		   state->bt709 ? "bt709" : "bt601");
}

static void monitor_packet_status(const struct catsim_sink_state *state, struct seq_file *s)
{
	seq_printf(s, "sink.packets=%s\n", str_yes_no(state->islands));

	for (unsigned int kind = 0; kind < CATSIM_PACKETS; kind++) {
		seq_printf(s, "sink.infoframe.%s=", monitor_packet_names[kind]);
		if (state->packet_size[kind])
			seq_printf(s, "%*ph\n", state->packet_size[kind], state->packet[kind]);
		else
			seq_puts(s, state->dropped & BIT(kind) ? "dropped\n" : "none\n");
	}
}

static void monitor_audio_status(const struct catsim_sink_state *state, struct seq_file *s)
{
	if (!state->audio_rate) {
		seq_printf(s, "sink.audio=off\nsink.audio_problem=%s\n", state->audio_problem);
		return;
	}

	seq_printf(s, "sink.audio=%u\nsink.audio_bits=%u\n", state->audio_rate, state->audio_bits);
	seq_printf(s, "sink.audio_coding=%s\n", state->audio_pcm ? "pcm" : "iec61937");
	seq_printf(s, "sink.audio_flat=%s\n", str_yes_no(state->audio_flat));
	seq_printf(s, "sink.audio_n=%u\nsink.audio_cts=%u\n", state->audio_n, state->audio_cts);
	seq_printf(s, "sink.audio_status=%5ph\n", state->audio_status);
}

void monitor_status(struct catsim_monitor *mon, struct seq_file *s)
{
	const struct catsim_sink_state *state = &mon->state;

	seq_printf(s, "sink.plugged=%s\n", str_yes_no(state->plugged));
	seq_printf(s, "sink.picture=%s\n", str_yes_no(state->picture));
	seq_printf(s, "sink.problem=%s\n", state->problem);
	monitor_mode_status(state, s);
	seq_printf(s, "sink.muted=%s\n", str_yes_no(state->muted));
	seq_printf(s, "sink.glitches=%u\n", state->glitches);
	seq_printf(s, "sink.encrypted=%s\n", str_yes_no(state->encrypted));
	monitor_packet_status(state, s);
	monitor_audio_status(state, s);
	seq_printf(s, "sink.heard=%zu\n", mon->heard.frames);
}
