// SPDX-License-Identifier: GPL-2.0
/*
 * Samples a waveform much as the chip does, with the faults of real signals
 * that the virtual board lacks: tails, ringing, skew and jitter.
 */
#include <linux/v4l2-dv-timings.h>
#include <math.h>

#include "fake.h"

#define TAPS		4
#define PAD		8
#define SUBSTEPS	256
#define SETTLE		2
#define JITTERS		3

struct column {
	int pixel;
	int weight[TAPS];	/* of that pixel and those before it, in 256ths */
};

static const struct v4l2_dv_timings presets[] = {
	V4L2_DV_BT_DMT_640X480P60, V4L2_DV_BT_CEA_720X480P59_94, V4L2_DV_BT_CEA_720X576P50,
	V4L2_DV_BT_DMT_800X600P56, V4L2_DV_BT_DMT_800X600P60, V4L2_DV_BT_DMT_1024X768P60,
	V4L2_DV_BT_DMT_1024X768P70, V4L2_DV_BT_DMT_1280X960P60, V4L2_DV_BT_DMT_1600X900P60_RB,
	V4L2_DV_BT_CEA_1280X720P60, V4L2_DV_BT_CEA_1920X1080P60,
	V4L2_DV_BT_CEA_720X480I59_94, { 0 }
};

static const char *const dos_modes[] = {
	"28.320 720 738 846 900 400 412 414 449 -hsync +vsync",
	"25.175 640 656 752 800 400 413 415 449 -hsync +vsync",
};

void fake_init(struct device *device, const char *modeline, const char *picture, uint32_t seed,
	       struct error *error)
{
	struct source *source = &device->source;

	*device = (struct device){
		.source = { .sync = SYNC_SEPARATE, .level_mv = { 700, 700, 700 }, .noise = 1 },
		.limits = { 12e6, 150e6, 16, 4095, 16, 4095 },
		.presets = presets,
		.settings = { .bt = presets[0].bt, .present = BIT(SETTINGS) - 1 },
		.error = error,
		.seed = seed,
	};
	for (enum control control = 0; control < SETTINGS; control++)
		device->settings.value[control] = device_default(device, control);
	if (modeline_parse(modeline, &source->bt, error) ||
	    !draw(&source->picture, picture, source->bt.width, source->bt.height, seed))
		abort();
}

void fake_free(struct device *device)
{
	free(device->source.picture.rgb);
	free(device->buffer);
}

static int call(struct device *device)
{
	if (++device->calls == device->fail_at)
		return fail(device->error, ERR_SYSTEM, "bus error");
	return OK;
}

int device_default(const struct device *device, enum control control)
{
	static const int presets[SETTINGS] = {
		[CTL_PHASE] = 16, [CTL_RED_GAIN] = 153, 153, 153, [CTL_CONTRAST] = 128,
		[CTL_PLL_AUTO] = 1, 800, [CTL_CLAMP_AUTO] = 1, 8, 16,
	};

	return presets[control];
}

const struct limits *device_limits(const struct device *device)
{
	return &device->limits;
}

int device_get(struct device *device, enum control control, int *value)
{
	const struct v4l2_bt_timings *bt = &device->source.bt;
	int measured[CONTROLS] = {
		[CTL_LINES] = device->no_counter ? 0 :
			      ceil(timings_lines(bt)) + device->count_error,
		[CTL_VSYNC_PERIOD] = device->no_vsync_gpio ? 0 : lround(1e9 / timings_rate(bt)),
		[CTL_SYNC] = device->source.sync,
		[CTL_HSYNC_POSITIVE] = !!(bt->polarities & V4L2_DV_HSYNC_POS_POL),
		[CTL_VSYNC_POSITIVE] = !!(bt->polarities & V4L2_DV_VSYNC_POS_POL),
	};

	*value = control < SETTINGS ? device->settings.value[control] : measured[control];
	return call(device);
}

int device_set(struct device *device, enum control control, int value)
{
	if (value < control_info[control].min || value > control_info[control].max)
		abort();
	if (call(device))
		return ERR_SYSTEM;
	device->settings.value[control] = value;
	device->changed = true;
	return OK;
}

int device_get_timings(struct device *device, struct v4l2_bt_timings *bt)
{
	*bt = device->settings.bt;
	return call(device);
}

int device_set_timings(struct device *device, const struct v4l2_bt_timings *bt)
{
	const struct limits *limits = &device->limits;
	char text[MODELINE_SIZE];

	if (bt->pixelclock < limits->min_clock || bt->pixelclock > limits->max_clock ||
	    timings_line_rate(bt) < 15e3 || timings_line_rate(bt) > 110e3 || !bt->hsync ||
	    !bt->vsync || bt->width < 16 || bt->height < 16 || timings_htotal(bt) > 4096)
		return fail(device->error, ERR_SYSTEM, "refused %s", modeline_format(bt, text));
	if (call(device))
		return ERR_SYSTEM;
	device->settings.bt = *bt;
	device->changed = true;
	return OK;
}

bool device_listed_timings(struct device *device, int index, struct v4l2_bt_timings *bt)
{
	for (const struct v4l2_dv_timings *preset = device->presets; preset->bt.width; preset++) {
		if (!index--) {
			*bt = preset->bt;
			return true;
		}
	}
	return index < COUNT(dos_modes) && !modeline_parse(dos_modes[index], bt, device->error);
}

int device_query(struct device *device, enum query *answer, struct v4l2_bt_timings *bt)
{
	*answer = device->answer.pixelclock ? QUERY_FOUND : QUERY_UNKNOWN;
	*bt = device->answer;
	return call(device);
}

int device_sleep(struct device *device, int ms)
{
	return OK;
}

int device_frames_used(const struct device *device)
{
	return device->frames;
}

/* How far a step has come, @t pixels after the boundary. */
static double step_response(const struct source *source, double t)
{
	double edge = source->edge ?: fmin(0.5, source->bt.pixelclock / 50e6);
	double u = t / edge + 0.5;

	if (u <= 0)
		return 0;
	if (source->shape == EDGE_SLOW)
		return 1 - exp(-3 * u);
	if (source->shape == EDGE_RINGING)
		return 1 - exp(-1.8 * u) * (cos(4 * u) + 0.45 * sin(4 * u));
	return u >= 1 ? 1 : u * u * (3 - 2 * u);
}

static int divider(const struct device *device)
{
	const struct settings *settings = &device->settings;

	return settings->value[CTL_PLL_AUTO] ? timings_htotal(&settings->bt) :
					       settings->value[CTL_PLL_DIVIDER];
}

static void plan_columns(const struct device *device, double lag, struct column *columns)
{
	const struct source *source = &device->source;
	double pixels = (double)timings_htotal(&source->bt) / divider(device);
	struct window window = timings_window(&device->settings.bt);
	int response[(TAPS + 1) * SUBSTEPS];

	for (int i = 0; i < COUNT(response); i++)
		response[i] = lround(256 * step_response(source, (double)i / SUBSTEPS - 1.5));
	for (int x = 0; x < window.width; x++) {
		double t = (window.left + x + device->settings.value[CTL_PHASE] / 32.0) * pixels -
			   timings_window(&source->bt).left - source->delay / 32.0 - lag + 0.5;
		int since = lround((t - floor(t)) * (SUBSTEPS - 1));

		columns[x].pixel = iclamp(floor(t), -1, source->bt.width + TAPS);
		for (int tap = 0; tap < TAPS; tap++)
			columns[x].weight[tap] =
				(tap == TAPS - 1 ? 256 : response[since + (tap + 1) * SUBSTEPS]) -
				response[since + tap * SUBSTEPS];
	}
}

/* In 16ths of a code. */
static double per_mv(const struct device *device, int channel)
{
	const int *value = device->settings.value;
	int gain = value[CTL_RED_GAIN + channel] + value[CTL_CONTRAST] - 128;

	return 16 * 255 / (1000 - 500 / 255.0 * iclamp(gain, 0, 255));
}

/* A line of the source in 16ths of a code, with blanking around it. */
static void source_line(const struct device *device, int y, int channel, int *line)
{
	const struct source *source = &device->source;
	const struct canvas *picture = &source->picture;
	int black = lround(source->black_mv * per_mv(device, channel));
	int swing = lround(source->level_mv[channel] * per_mv(device, channel)) - black;
	bool cursor = source->cursor && device->frames / 8 % 2 && y > 40 && y < 72;
	const uint8_t *in;

	memset(line - PAD, 0, (picture->width + 2 * PAD) * sizeof(*line));
	if (y < 0 || y >= picture->height)
		return;
	if (source->scrolls && y >= source->still_rows)
		y = (y + 5 * device->frames) % picture->height;
	in = picture->rgb + 3 * y * picture->width + channel;
	for (int x = 0; x < picture->width; x++)
		line[x] = black + swing * (cursor && x / 8 == 20 ? 255 : in[3 * x]) / 255;
}

/* What the clamp takes for black. */
static int clamp_level(const struct device *device, const int *line)
{
	const struct settings *settings = &device->settings;
	const struct v4l2_bt_timings *bt = &device->source.bt;
	int start = settings->value[CTL_CLAMP_PLACEMENT];
	int end = start + settings->value[CTL_CLAMP_DURATION], sum = 0;

	if (settings->value[CTL_CLAMP_AUTO]) {
		start = settings->bt.hbackporch / 8;
		end = imax(settings->bt.hbackporch / 2, start + 1);
	}
	for (int clock = start; clock < end; clock++)
		sum += line[iclamp(clock * timings_htotal(bt) / divider(device) - bt->hbackporch,
				   -1, bt->width)];
	return sum / (end - start);
}

static bool locks(const struct device *device)
{
	static const double range[] = { 12e6, 32e6, 64e6, 110e6, 150e6 };
	double claimed = timings_line_rate(&device->settings.bt) * divider(device);
	double real = timings_line_rate(&device->source.bt) * divider(device);
	int vco = (claimed >= range[1]) + (claimed >= range[2]) + (claimed >= range[3]);

	return real >= range[vco] * 0.99 && real <= range[vco + 1] * 1.01;
}

static void sample_line(struct device *device, const int *line, const struct column *column,
			int offset, int noise, uint8_t *out)
{
	uint32_t random = random_next(&device->seed);

	for (int x = device->settings.bt.width; x; x--, column++, out += MAX_CHANNELS) {
		const int *at = line + column->pixel, *weight = column->weight;
		int level = (at[0] * weight[0] + at[-1] * weight[1] + at[-2] * weight[2] +
			     at[-3] * weight[3]) / 256 + offset + 8;

		random = random * 1664525 + 1013904223;
		*out = iclamp((level >> 4) + (int)((random >> 16) * (2 * noise + 1) >> 16) - noise,
			      0, 255);
	}
}

/* The line of a field, from the start of Vsync, at which the host starts. */
static int first_line(const struct device *device)
{
	const struct v4l2_bt_timings *bt = &device->settings.bt;

	return bt->vbackporch + (device->limits.after_vsync ? device->source.bt.vsync : bt->vsync);
}

/* The row of the picture that row @y of a frame shows. A progressive capture sees one field. */
static int source_row(const struct device *device, int y)
{
	const struct v4l2_bt_timings *bt = &device->source.bt;
	int fields = device->settings.bt.interlaced ? 2 : 1, lines = ceil(timings_lines(bt));
	int row = (first_line(device) + y / fields) % lines - timings_window(bt).top;

	return bt->interlaced ? 2 * row + y % fields : row;
}

static void render(struct device *device)
{
	const struct source *source = &device->source;
	struct window window = timings_window(&device->settings.bt);
	struct column *columns = calloc(JITTERS * window.width, sizeof(*columns));
	int *padded = calloc(source->bt.width + 2 * PAD, sizeof(*padded)), *line = padded + PAD;
	int jitters = source->jitter ? JITTERS : 1, noise = locks(device) ? source->noise : 100;
	const int *value = device->settings.value;

	device->buffer = realloc(device->buffer, window.width * window.height * MAX_CHANNELS);
	for (int c = 0; c < MAX_CHANNELS; c++) {
		for (int i = 0; i < jitters; i++)
			plan_columns(device, (c == 2) * source->skew + (i - 1) * source->jitter,
				     columns + i * window.width);
		for (int y = 0; y < window.height; y++) {
			source_line(device, source_row(device, y), c, line);
			sample_line(device, line,
				    columns + random_next(&device->seed) % jitters * window.width,
				    16 * (value[CTL_RED_OFFSET + c] + value[CTL_BRIGHTNESS]) +
				    lround(device->error_mv[c] * per_mv(device, c)) -
				    clamp_level(device, line), noise,
				    device->buffer + y * window.width * MAX_CHANNELS + c);
		}
	}
	free(columns);
	free(padded);
}

int device_capture(struct device *device, int patience, struct shot *shot)
{
	struct window window = timings_window(&device->settings.bt);

	if (call(device))
		return ERR_SYSTEM;
	device->frames += device->changed ? SETTLE + 1 : 1;
	device->changed = false;
	if (!device->runs_on && first_line(device) + timings_field(&device->settings.bt).height >
				ceil(timings_lines(&device->source.bt)))
		return fail(device->error, ERR_SIGNAL, "damaged frames");

	render(device);
	*shot = (struct shot){
		.frame = {
			.channels = device->luma_only ? 1 : MAX_CHANNELS,
			.width = window.width, .height = window.height,
			.step = MAX_CHANNELS, .stride = MAX_CHANNELS * window.width,
		},
		.time = device->frames / timings_rate(&device->source.bt),
		.sequence = device->frames,
	};
	for (int c = 0; c < shot->frame.channels; c++)
		shot->frame.channel[c] = device->buffer + (device->luma_only ? 1 : c);
	return OK;
}

/* Of every @step-th sample, from the middle of the first @step on. */
static double psnr(struct device *device, int factor, int step)
{
	const struct canvas *picture = &device->source.picture;
	size_t count = (size_t)picture->width * factor * picture->height;
	int64_t sum = 1;

	device->source.cursor = false;
	render(device);
	for (size_t i = step / 2; i < count; i += step) {
		for (int c = 0; c < 3; c++) {
			int error = device->buffer[3 * i + c] - picture->rgb[i / factor * 3 + c];

			sum += error * error;
		}
	}
	return 10 * log10(255.0 * 255 * 3 * count / step / sum);
}

double fake_native_psnr(struct device *device)
{
	const struct v4l2_bt_timings *is = &device->settings.bt, *was = &device->source.bt;
	int factor = divider(device) / timings_htotal(was);

	if (is->width != factor * was->width || is->height != was->height)
		return 0;
	return psnr(device, factor, factor);
}

const char *fake_judge(struct device *device, int phase_tolerance, double min_psnr)
{
	const struct source *source = &device->source;
	int factor = ceil(device->limits.min_clock / source->bt.pixelclock);
	struct window is = timings_window(&device->settings.bt), was = timings_window(&source->bt);
	int middle = 32 * factor * was.left + factor * source->delay + 16;
	int off = 32 * is.left + device->settings.value[CTL_PHASE] - middle;

	if (divider(device) != factor * timings_htotal(&source->bt))
		return "clock";
	if (abs(imod(off + 16, 32) - 16) > phase_tolerance)
		return "phase";
	if (abs(off) > phase_tolerance || first_line(device) != was.top ||
	    is.width != factor * was.width || is.height != was.height)
		return "position";
	return psnr(device, factor, 1) < min_psnr ? "psnr" : NULL;
}
