// SPDX-License-Identifier: GPL-2.0
/*
 * The judge of the tuning benchmark. It compares a snapshot with the picture that was
 * sent, and shares no code with cat9883c-tune. Documentation/benchmark.rst has its rules.
 */

#include <err.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_SIZE	8192
#define CHANNELS	3
#define CODES		256
#define PHASES		32

#define MIN_PSNR	40
/* In steps of the phase: the sample lies in the middle quarter of its pixel. */
#define MAX_PHASE_ERROR	4
/* The rest are in codes. The benchmark's noise has a peak of 2. */
#define MAX_SPREAD	12
#define MAX_CAST	4
#define MAX_MERGED	6
/* A mean of fewer samples than this is too noisy to judge levels by. */
#define MIN_SAMPLES	8

static const char usage[] =
"usage: tunescore SOURCE.ppm SNAPSHOT.ppm HDISPLAY HTOTAL DELAY WIDTH DIVIDER PHASE\n"
"HDISPLAY, HTOTAL and DELAY are the source's; WIDTH, DIVIDER and PHASE the digitiser's.\n"
"Prints exact, whole, or what is wrong (clock, phase, window, levels), then the figures.";

struct picture {
	int width;
	int height;
	uint8_t *rgb;
};

struct sampling {
	int hdisplay;
	int htotal;
	int delay;
	int width;
	int divider;
	int phase;
};

/* What the snapshot has where one channel of the source has one code. */
struct bin {
	int count;
	int sum;
	uint8_t low;
	uint8_t high;
};

struct comparison {
	/* Where the source's first pixel lies in the snapshot. */
	int left;
	int top;
	double psnr;
	struct bin bins[CHANNELS][CODES];
};

static struct picture picture_read(const char *path)
{
	FILE *file = fopen(path, "rb");
	struct picture p;

	if (!file)
		err(2, "%s", path);
	if (fscanf(file, "P6 %5d %5d 255", &p.width, &p.height) != 2 || fgetc(file) == EOF ||
	    p.width < 1 || p.width > MAX_SIZE || p.height < 1 || p.height > MAX_SIZE)
		errx(2, "%s: not a plain 8-bit PPM", path);

	p.rgb = malloc((size_t)CHANNELS * p.width * p.height);
	if (!p.rgb || fread(p.rgb, CHANNELS * p.width, p.height, file) != (size_t)p.height)
		errx(2, "%s: too short", path);
	fclose(file);

	return p;
}

static int parse_int(const char *text, int low, int high)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || *end || value < low || value > high)
		errx(2, "'%s' is not a number from %d to %d", text, low, high);

	return value;
}

/* How the sum of each column and row differs from the one before, with black all around. */
static void picture_steps(const struct picture *p, int *columns, int *rows)
{
	const uint8_t *pixel = p->rgb;

	for (int y = 0; y < p->height; y++)
		for (int x = 0; x < p->width; x++, pixel += CHANNELS) {
			int sum = pixel[0] + pixel[1] + pixel[2];

			columns[x] += sum;
			rows[y] += sum;
		}

	for (int x = p->width; x > 0; x--)
		columns[x] -= columns[x - 1];
	for (int y = p->height; y > 0; y--)
		rows[y] -= rows[y - 1];
}

/* The shift at which two series of steps correlate best. */
static int best_shift(const int *sent, int sent_size, const int *got, int got_size)
{
	int64_t best = 0;
	int result = 0;

	for (int shift = -sent_size; shift <= got_size; shift++) {
		int64_t sum = 0;

		for (int i = shift < 0 ? -shift : 0; i <= sent_size && i + shift <= got_size; i++)
			sum += (int64_t)sent[i] * got[i + shift];
		if (sum > best) {
			best = sum;
			result = shift;
		}
	}

	return result;
}

static void align(const struct picture *sent, const struct picture *got, struct comparison *c)
{
	static int columns[2][MAX_SIZE + 1], rows[2][MAX_SIZE + 1];

	picture_steps(sent, columns[0], rows[0]);
	picture_steps(got, columns[1], rows[1]);
	c->left = best_shift(columns[0], sent->width, columns[1], got->width);
	c->top = best_shift(rows[0], sent->height, rows[1], got->height);
}

static void bin_add(struct bin *bin, uint8_t code)
{
	if (!bin->count++ || code < bin->low)
		bin->low = code;
	if (code > bin->high)
		bin->high = code;
	bin->sum += code;
}

/* Covers the pixels that both pictures have. */
static void compare(const struct picture *sent, const struct picture *got, struct comparison *c)
{
	int first = fmax(0, -c->left), end = fmin(sent->width, got->width - c->left);
	int64_t squares = 1, samples = 0;

	for (int y = fmax(0, -c->top); y < sent->height && y + c->top < got->height; y++) {
		const uint8_t *in = sent->rgb + CHANNELS * (y * sent->width + first);
		const uint8_t *out = got->rgb + CHANNELS * ((y + c->top) * got->width +
							   first + c->left);

		for (int x = first; x < end; x++, samples += CHANNELS)
			for (int channel = 0; channel < CHANNELS; channel++, in++, out++) {
				bin_add(&c->bins[channel][*in], *out);
				squares += (*in - *out) * (*in - *out);
			}
	}

	c->psnr = samples ? 10 * log10(255.0 * 255 * samples / squares) : 0;
}

/* A pixel that has some of its neighbour in it differs from the others of its code. */
static int spread(const struct comparison *c)
{
	int worst = 0;

	for (int channel = 0; channel < CHANNELS; channel++)
		for (int code = 0; code < CODES; code++) {
			const struct bin *bin = &c->bins[channel][code];

			worst = fmax(worst, bin->high - bin->low);
		}

	return worst;
}

/* What each code arrives as: straight lines between those that occur, NAN beyond them. */
static void transfer_curve(const struct bin *bins, double *curve)
{
	int last = -1;

	for (int code = 0; code < CODES; code++) {
		curve[code] = NAN;
		if (bins[code].count < MIN_SAMPLES)
			continue;

		curve[code] = (double)bins[code].sum / bins[code].count;
		for (int i = last + 1; last >= 0 && i < code; i++)
			curve[i] = curve[last] +
				   (curve[code] - curve[last]) * (i - last) / (code - last);
		last = code;
	}
}

/* The most by which two channels differ for one code. fmax() passes over a NAN. */
static double colour_cast(double curves[CHANNELS][CODES])
{
	double worst = 0;

	for (int channel = 0; channel < CHANNELS; channel++)
		for (int code = 0; code < CODES; code++)
			worst = fmax(worst, fabs(curves[channel][code] -
						 curves[(channel + 1) % CHANNELS][code]));

	return worst;
}

/* The widest span of codes that arrives as one, as in crushed black or clipped white. */
static int merged_codes(double curves[CHANNELS][CODES])
{
	int worst = 0;

	for (int channel = 0; channel < CHANNELS; channel++) {
		const double *curve = curves[channel];

		for (int low = 0; low < CODES; low++)
			while (low + worst + 1 < CODES && curve[low + worst + 1] - curve[low] < 1)
				worst++;
	}

	return worst;
}

/*
 * The divider has to be a multiple of the machine's pixels in a line, and the snapshot has
 * to have one column for each of them. A modeline may send each pixel several times.
 */
static bool clock_is_right(const struct sampling *s, int sent_width, int got_width)
{
	int repeat = s->hdisplay / sent_width;
	int samples = s->divider * repeat / s->htotal;

	return samples && samples * s->htotal == s->divider * repeat &&
	       abs(s->width - samples * got_width) < samples;
}

/* Where a pixel has several samples, the tool chooses one, and only the picture can tell. */
static bool phase_is_central(const struct sampling *s, int sent_width)
{
	if (s->divider != s->htotal || s->hdisplay != sent_width)
		return true;

	return abs((s->phase - s->delay + PHASES) % PHASES - PHASES / 2) <= MAX_PHASE_ERROR;
}

static bool covers(const struct picture *sent, const struct picture *got,
		   const struct comparison *c)
{
	return c->left >= 0 && c->left + sent->width <= got->width &&
	       c->top >= 0 && c->top + sent->height <= got->height;
}

/* A wrong clock leaves nothing else to judge, and a wrong phase no levels. */
static void print_result(const struct picture *sent, const struct picture *got,
			 const struct sampling *s, const struct comparison *c)
{
	double curves[CHANNELS][CODES];
	const char *fault = NULL;
	bool cut = !covers(sent, got, c);

	for (int channel = 0; channel < CHANNELS; channel++)
		transfer_curve(c->bins[channel], curves[channel]);

	if (!clock_is_right(s, sent->width, got->width)) {
		fault = "clock";
		cut = false;
	} else if (!phase_is_central(s, sent->width) || spread(c) > MAX_SPREAD) {
		fault = "phase";
	} else if (colour_cast(curves) > MAX_CAST || merged_codes(curves) > MAX_MERGED) {
		fault = "levels";
	}

	if (fault)
		printf("%s%s", fault, cut ? ",window" : "");
	else if (cut)
		printf("window");
	else if (got->width == sent->width && got->height == sent->height && c->psnr >= MIN_PSNR)
		printf("exact");
	else
		printf("whole");

	printf(" %dx%d%+d%+d %d dB, spread %d, cast %.1f, merged %d\n", got->width, got->height,
	       c->left, c->top, (int)c->psnr, spread(c), colour_cast(curves), merged_codes(curves));
}

int main(int argc, char **argv)
{
	static struct comparison comparison;
	struct picture sent, got;
	struct sampling sampling;

	if (argc != 9)
		errx(2, "%s", usage);

	sent = picture_read(argv[1]);
	got = picture_read(argv[2]);
	sampling.hdisplay = parse_int(argv[3], sent.width, MAX_SIZE);
	sampling.htotal = parse_int(argv[4], sampling.hdisplay, MAX_SIZE);
	sampling.delay = parse_int(argv[5], 0, PHASES - 1);
	sampling.width = parse_int(argv[6], 1, MAX_SIZE);
	sampling.divider = parse_int(argv[7], 1, MAX_SIZE);
	sampling.phase = parse_int(argv[8], 0, PHASES - 1);
	if (sampling.hdisplay % sent.width)
		errx(2, "%d is no multiple of the source's width, %d", sampling.hdisplay,
		     sent.width);

	align(&sent, &got, &comparison);
	compare(&sent, &got, &comparison);
	print_result(&sent, &got, &sampling, &comparison);

	return 0;
}
