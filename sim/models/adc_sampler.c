// SPDX-License-Identifier: GPL-2.0
/* The digitiser's clamps and converters. Positions have 16 fraction bits. */

#include <linux/bitfield.h>
#include <linux/hash.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "adc.h"

#define ADC_ONE_PIXEL		65536
#define ADC_PIPELINE		4
#define ADC_MAX_EDGE_PS		20000
/* Lines that the clamp capacitors are taken to average over, spread across the frame. */
#define ADC_CLAMP_LINES		16
/* Lines of picture that the PLL needs to recover from a vertical interval. */
#define ADC_TORN_LINES		24

/* The source pixel that lies @clocks 32nds of a clock after the edge at pixel @edge. */
static s64 adc_position(const struct adc *adc, int edge, int clocks)
{
	const struct catsim_signal *signal = &adc->source->signal;
	int phase = FIELD_GET(ADC_PHASE_STEPS, adc->regs[ADC_PHASE]);

	return div_s64((s64)(clocks + phase) * signal->mode.htotal * (ADC_ONE_PIXEL / 32),
		       adc->divider) +
	       ((s64)edge * 32 - signal->delay) * (ADC_ONE_PIXEL / 32);
}

static int adc_edge_width(const struct catsim_signal *signal)
{
	u32 ps = signal->edge_ps ?: ADC_MAX_EDGE_PS;
	u64 width = div_u64((u64)ps * (signal->mode.clock_hz / 1000), 1000000000 / ADC_ONE_PIXEL);

	return clamp_t(u64, width, 2, signal->edge_ps ? ADC_ONE_PIXEL : ADC_ONE_PIXEL / 2);
}

/* A step between two pixels is an S-curve, centred on their boundary. */
static void adc_prepare_taps(struct adc *adc)
{
	int pipeline = ADC_PIPELINE + min(adc->faults[ADC_FAULT_PIPELINE].value, 64U);
	int edge = adc_edge_width(&adc->source->signal);

	for (int clock = 0; clock < adc->divider; clock++) {
		s64 at = adc_position(adc, adc->sync.lead, 32 * (clock - pipeline)) + edge / 2;
		struct adc_tap *tap = &adc->sampler.taps[clock];
		int into = (at & (ADC_ONE_PIXEL - 1)) * 256 / edge;

		tap->pixel = at >> 16;
		tap->weight = 0;
		if (into < 256) {
			tap->pixel--;
			tap->weight = into * into * (3 * 256 - 2 * into) >> 16;
		}
	}
}

/* The mean voltage of each channel while the clamp is closed. */
static void adc_clamp_levels(struct adc *adc, int microvolts[CATSIM_CHANNELS])
{
	const struct catsim_mode *m = &adc->source->signal.mode;
	u8 start = adc->regs[ADC_CLAMP_START], length = adc->regs[ADC_CLAMP_LENGTH];
	u8 control = adc->regs[ADC_CONTROL];
	s64 sums[CATSIM_CHANNELS] = {};
	/* An input that is never clamped, or always, settles on its own mean. */
	int x = 0, count = m->htotal;

	if (control & ADC_CONTROL_CLAMP_PIN) {
		if (adc->chip.board->config.adc[adc->index].clamp_pin &&
		    !(control & ADC_CONTROL_CLAMP_LOW))
			return;
	} else if (start && length) {
		x = adc_position(adc, adc->sync.trail, 32 * start) >> 16;
		count = clamp(length * m->htotal / adc->divider, 1U, m->htotal);
	}

	for (unsigned int i = 0; i < ADC_CLAMP_LINES; i++) {
		u32 line = catsim_source_first_line(adc->source, 0) +
			   (m->vdisplay >> catsim_source_interlaced(adc->source)) * i /
			   ADC_CLAMP_LINES;

		catsim_source_fill(adc->source, line, x, count, adc->sampler.line);
		for (int j = 0; j < count; j++)
			for (unsigned int c = 0; c < CATSIM_CHANNELS; c++) {
				u32 symbol = CATSIM_SYMBOL(adc->sampler.line[j], c);

				sums[c] += catsim_source_microvolts(adc->source, c, symbol);
			}
	}

	for (unsigned int c = 0; c < CATSIM_CHANNELS; c++)
		microvolts[c] = div_s64(sums[c], ADC_CLAMP_LINES * count);
}

static void adc_prepare_levels(struct adc *adc)
{
	int clamped[CATSIM_CHANNELS] = {};

	adc_clamp_levels(adc, clamped);

	for (unsigned int c = 0; c < CATSIM_CHANNELS; c++) {
		int range = 500000 + 500000 * adc->regs[ADC_RANGE(c)] / 255;
		int zero = 64 - FIELD_GET(ADC_OFFSET_CODES, adc->regs[ADC_OFFSET(c)]);

		if (adc->regs[ADC_SLICER] & ADC_SLICER_MIDSCALE(c))
			zero += 128;

		for (unsigned int symbol = 0; symbol < CATSIM_SYMBOLS; symbol++) {
			s64 input = catsim_source_microvolts(adc->source, c, symbol) - clamped[c];

			/* The half code makes the later truncation round. */
			adc->sampler.levels[c][symbol] =
				div_s64(input * 255 * 256, range) + zero * 256 + 128;
		}
	}
}

/* How many source pixels the sampling clock has slipped by on this line. */
static int adc_slip(const struct adc *adc, u32 line)
{
	const struct catsim_mode *m = &adc->source->signal.mode;
	u32 row;

	if (!adc->sync.locked)
		return hash_32(line + 1, 16) % m->htotal;
	if (!adc->sync.tears)
		return 0;

	if (catsim_source_interlaced(adc->source))
		line %= (m->vtotal + 1) / 2;
	row = line - catsim_source_first_line(adc->source, 0);

	return row < ADC_TORN_LINES ? 2 * (ADC_TORN_LINES - row) : 0;
}

static __always_inline u32 adc_convert(const s32 *levels, const u32 *pixel, unsigned int channel,
				       int weight, int noise)
{
	int level = levels[CATSIM_SYMBOL(pixel[0], channel)];

	if (weight)
		level += (levels[CATSIM_SYMBOL(pixel[1], channel)] - level) * weight >> 8;
	level = (level + noise) >> 8;

	return unlikely(level & ~0xff) ? (level < 0 ? 0 : 255) : level;
}

/* Inlined with and without noise, as this is where the simulator spends its time. */
static __always_inline void adc_convert_line(struct adc_sampler *s, const struct adc_tap *tap,
					     u32 count, int noise, u32 *words)
{
	const u32 *line = s->line - tap->pixel;
	u32 random = s->random;

	for (; count; count--, tap++) {
		const u32 *pixel = &line[tap->pixel];

		random = random * 1664525 + 1013904223;
		*words++ = adc_convert(s->levels[CATSIM_RED], pixel, CATSIM_RED, tap->weight,
				       (s8)(random >> 24) * noise) << 16 |
			   adc_convert(s->levels[CATSIM_GREEN], pixel, CATSIM_GREEN, tap->weight,
				       (s8)(random >> 16) * noise) << 8 |
			   adc_convert(s->levels[CATSIM_BLUE], pixel, CATSIM_BLUE, tap->weight,
				       (s8)(random >> 8) * noise);
	}

	if (noise)
		s->random = random;
}

void adc_sampler_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words)
{
	struct adc *adc = video->sender;
	struct adc_sampler *s = &adc->sampler;
	const struct adc_tap *tap = &s->taps[clock];
	int span;

	if (!adc_source(adc) || !adc_drives_data(adc)) {
		memset32(words, 0, count);
		return;
	}

	if (!s->valid) {
		adc_prepare_taps(adc);
		adc_prepare_levels(adc);
		s->valid = true;
	}

	span = tap[count - 1].pixel - tap->pixel + 2;
	catsim_source_fill(adc->source, line, tap->pixel + adc_slip(adc, line), span, s->line);

	if (adc->source->signal.noise)
		adc_convert_line(s, tap, count, 2 * adc->source->signal.noise, words);
	else
		adc_convert_line(s, tap, count, 0, words);

	if (adc->regs[ADC_FORMAT] & ADC_FORMAT_444)
		return;

	/* Blue and red take turns on the red outputs, and the blue outputs float. */
	for (u32 i = 0; i < count; i++)
		words[i] = (clock + i) % 2 ? words[i] & 0xffff00 :
					     (words[i] & 0xff) << 16 | (words[i] & 0xff00);
}
