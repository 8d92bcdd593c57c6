// SPDX-License-Identifier: GPL-2.0
/* Where the digitiser samples and clamps, and its data. Positions have 16 fraction bits. */

#include <linux/bitfield.h>
#include <linux/hash.h>
#include <linux/log2.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "adc.h"

#define ADC_ONE_PIXEL		65536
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

static int adc_pipeline(const struct adc *adc)
{
	int clocks = adc->part->family->pipeline + min(adc_fault(adc, ADC_FAULT_PIPELINE), 64U);

	if (adc_is(adc, ADC_PIPELINE, "short"))
		return clocks - 2;

	return adc_is(adc, ADC_PIPELINE, "long") ? clocks + 2 : clocks;
}

/* A step between two pixels is an S-curve, centred on their boundary. */
static void adc_prepare_taps(struct adc *adc)
{
	int edge = adc_edge_width(&adc->source->signal);
	int pipeline = adc_pipeline(adc);
	bool one_to_one = true;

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

		one_to_one &= !tap->weight && tap->pixel == adc->sampler.taps[0].pixel + clock;
	}

	adc->sampler.one_to_one = one_to_one;
}

static bool adc_clamp_start_works(const struct adc *adc, u8 start)
{
	if (adc->part->family->has_rev_0 && adc_is(adc, ADC_CLAMP_PLACEMENT, "rev-0") &&
	    is_power_of_2(start))
		return false;

	return start;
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
	} else if (adc_clamp_start_works(adc, start) && length) {
		x = adc_position(adc, adc->sync.trail, 32 * start) >> 16;
		count = clamp(length * m->htotal / adc->divider, 1U, m->htotal);
	}

	for (unsigned int i = 0; i < ADC_CLAMP_LINES; i++) {
		u32 line = catsim_source_first_line(adc->source, 0) +
			   (m->vdisplay >> catsim_source_interlaced(adc->source)) * i /
			   ADC_CLAMP_LINES;
		const u32 *pixels = catsim_source_read(adc->source, line, x, count,
						       adc->sampler.line);

		for (int j = 0; j < count; j++)
			for (unsigned int c = 0; c < CATSIM_CHANNELS; c++) {
				u32 symbol = CATSIM_SYMBOL(pixels[j], c);

				sums[c] += catsim_source_microvolts(adc->source, c, symbol);
			}
	}

	for (unsigned int c = 0; c < CATSIM_CHANNELS; c++)
		microvolts[c] = div_s64(sums[c], ADC_CLAMP_LINES * count);
}

static void adc_prepare_levels(struct adc *adc)
{
	struct adc_sampler *s = &adc->sampler;
	int clamped[CATSIM_CHANNELS] = {};

	adc_clamp_levels(adc, clamped);

	for (unsigned int c = 0; c < CATSIM_CHANNELS; c++) {
		adc_levels(adc, c, clamped[c], s->levels[c]);
		for (unsigned int i = 0; i < CATSIM_SYMBOLS; i++)
			s->codes[c][i] = clamp(s->levels[c][i] >> 8, 0, 255) << (16 - 8 * c);
	}
}

/*
 * After a head switch the lines come late or early. A PLL that listens catches up
 * within a few lines; one that coasts stays off until the coast ends.
 */
static int adc_head_switch_slip(const struct adc *adc, int line, unsigned int field)
{
	const struct catsim_source *source = adc->source;
	int step = catsim_source_pixels(source, source->signal.head_switch_ns);
	int lines = source->signal.mode.vtotal >> catsim_source_interlaced(source);
	int since = line - (lines - CATSIM_HEAD_SWITCH_LINES);

	if (line < adc->sync.coast_to)
		return field ? -step : step;
	if (since < 0)
		return 0;

	step >>= clamp(adc->sync.coast_from + CATSIM_HEAD_SWITCH_LINES, 0, since);

	return field ? step : -step;
}

/* How many source pixels the sampling clock has slipped by on this line. */
static int adc_slip(const struct adc *adc, u32 line)
{
	const struct catsim_mode *m = &adc->source->signal.mode;
	u32 field_lines = catsim_source_interlaced(adc->source) ? (m->vtotal + 1) / 2 : m->vtotal;
	u32 row = line % field_lines - catsim_source_first_line(adc->source, 0);

	if (!adc->pll.locked)
		return hash_32(line + 1, 16) % m->htotal;
	if (adc->sync.tears && row < ADC_TORN_LINES)
		return 2 * (ADC_TORN_LINES - row);
	if (adc->source->signal.head_switch_ns)
		return adc_head_switch_slip(adc, line % field_lines, line / field_lines);

	return 0;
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

static __always_inline u32 adc_convert_pixel(const struct adc_sampler *s, const u32 *pixel,
					     int weight, u32 random, int noise)
{
	return adc_convert(s->levels[CATSIM_RED], pixel, CATSIM_RED, weight,
			   (s8)(random >> 24) * noise) << 16 |
	       adc_convert(s->levels[CATSIM_GREEN], pixel, CATSIM_GREEN, weight,
			   (s8)(random >> 16) * noise) << 8 |
	       adc_convert(s->levels[CATSIM_BLUE], pixel, CATSIM_BLUE, weight,
			   (s8)(random >> 8) * noise);
}

static __always_inline u32 adc_convert_flat(const struct adc_sampler *s, u32 pixel)
{
	return s->codes[CATSIM_RED][CATSIM_SYMBOL(pixel, CATSIM_RED)] |
	       s->codes[CATSIM_GREEN][CATSIM_SYMBOL(pixel, CATSIM_GREEN)] |
	       s->codes[CATSIM_BLUE][CATSIM_SYMBOL(pixel, CATSIM_BLUE)];
}

/*
 * The simulator spends its time in these three loops. The first two are short cuts
 * that give the third's results where there is no noise. @pixels starts at the first
 * tap's pixel.
 */
static void adc_convert_one_to_one(const struct adc_sampler *s, const u32 *pixels, u32 count,
				   u32 *words)
{
	u32 last = U32_MAX, word = 0;

#pragma GCC unroll 8
	for (size_t i = 0; i < count; i++) {
		if (pixels[i] != last) {
			last = pixels[i];
			word = adc_convert_flat(s, last);
		}
		words[i] = word;
	}
}

static void adc_convert_clean(const struct adc_sampler *s, const u32 *pixels,
			      const struct adc_tap *tap, u32 count, u32 *words)
{
	const u32 *line = pixels - tap->pixel;
	u32 last = U32_MAX, word = 0;

	for (; count; count--, tap++) {
		const u32 *pixel = &line[tap->pixel];

		if (tap->weight && pixel[0] != pixel[1]) {
			*words++ = adc_convert_pixel(s, pixel, tap->weight, 0, 0);
			continue;
		}

		if (pixel[0] != last) {
			last = pixel[0];
			word = adc_convert_flat(s, last);
		}
		*words++ = word;
	}
}

static void adc_convert_noisy(struct adc_sampler *s, const u32 *pixels, const struct adc_tap *tap,
			      u32 count, int noise, u32 *words)
{
	const u32 *line = pixels - tap->pixel;
	u32 random = s->random;

	for (; count; count--, tap++) {
		random = random * 1664525 + 1013904223;
		*words++ = adc_convert_pixel(s, &line[tap->pixel], tap->weight, random, noise);
	}

	s->random = random;
}

/* Blue and red take turns on the red outputs, and the blue outputs float. */
static void adc_pack_422(const struct adc *adc, u32 clock, u32 count, u32 *words)
{
	clock += adc_is(adc, ADC_CHROMA_ORDER, "cr-first");

	for (u32 i = 0; i < count; i++)
		words[i] = (clock + i) % 2 ? words[i] & 0xffff00 :
					     (words[i] & 0xff) << 16 | (words[i] & 0xff00);
}

void adc_sampler_read(struct catsim_video *video, u32 line, u32 clock, u32 count, u32 *words)
{
	struct adc *adc = video->sender;
	struct adc_sampler *s = &adc->sampler;
	const struct adc_tap *tap = &s->taps[clock], *last = &tap[count - 1];
	const u32 *pixels;

	if (!adc_source(adc) || !adc_drives_data(adc)) {
		memset32(words, 0, count);
		return;
	}

	if (s->generation != video->generation) {
		adc_prepare_taps(adc);
		adc_prepare_levels(adc);
		s->generation = video->generation;
	}

	pixels = catsim_source_read(adc->source, line, tap->pixel + adc_slip(adc, line),
				    last->pixel - tap->pixel + (s->one_to_one ? 1 : 2), s->line);

	if (adc->source->signal.noise)
		adc_convert_noisy(s, pixels, tap, count, 2 * adc->source->signal.noise, words);
	else if (s->one_to_one)
		adc_convert_one_to_one(s, pixels, count, words);
	else
		adc_convert_clean(s, pixels, tap, count, words);

	if (!(adc->regs[ADC_FORMAT] & ADC_FORMAT_444))
		adc_pack_422(adc, clock, count, words);
}
