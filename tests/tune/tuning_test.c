// SPDX-License-Identifier: GPL-2.0
/* All steps together, against the sampler in fake.c. */
#include "check.h"
#include "fake.h"
#include "settings.h"
#include "tune.h"

#define VGA		"25.175 640 656 752 800 480 490 492 525 -hsync -vsync"
#define CEA_480P	"27 720 736 798 858 480 489 495 525 -hsync -vsync"
#define DOS_720		"28.32 720 738 846 900 400 412 414 449 -hsync +vsync"
#define DOS_640		"25.175 640 656 752 800 400 413 415 449 -hsync +vsync"
#define UNLISTED	"13.1 480 500 550 613 280 284 287 305 +hsync -vsync"

static struct device device;
static struct error error;
static struct tune_result result;

static void plug(const char *modeline, const char *picture, uint32_t seed)
{
	fake_free(&device);
	fake_init(&device, modeline, picture, seed, &error);
	device.source.delay = random_in(&seed, 0, 31);
	device.source.level_mv[0] = random_in(&seed, 620, 880);
	for (int c = 1; c < MAX_CHANNELS; c++)
		device.source.level_mv[c] = device.source.level_mv[0] + random_in(&seed, -20, 20);
}

static int run(unsigned int steps)
{
	return tune(&device, &(struct tune_options){ .steps = steps }, &result, &error);
}

static void expect_within(const char *what, int phase_tolerance, double psnr)
{
	const char *fault = run(ALL_STEPS) ? error.text :
					     fake_judge(&device, phase_tolerance, psnr);
	char sent[MODELINE_SIZE], got[MODELINE_SIZE];

	CHECK(!fault, "%s, %s, delay %d: %s in %s, phase %d", what,
	      modeline_format(&device.source.bt, sent), device.source.delay, fault,
	      modeline_format(&device.settings.bt, got), device.settings.value[CTL_PHASE]);
	CHECK(device.frames <= 150, "%s: %d frames", what, device.frames);
}

static void expect_exact(const char *what)
{
	expect_within(what, 2, 40);
}

static void expect_refusal(unsigned int steps, int status, const char *words)
{
	int got = run(steps);

	CHECK(got == status && strstr(error.text, words), "status %d, wanted '%s': %s", got, words,
	      got ? error.text : "");
}

static void plug_random(int seed)
{
	static const char *const pictures[] = { "text", "desktop", "art", "scaled" };
	char modeline[MODELINE_SIZE];

	random_modeline(seed * 1000003U, 520, modeline, sizeof(modeline));
	plug(modeline, pictures[seed % COUNT(pictures)], seed);
}

static void unlisted_modes_come_out_exact(void)
{
	for (int seed = 0; seed < rounds(4); seed++) {
		plug_random(seed);
		expect_exact("clean");
	}
}

/* Tails and ringing move the stable window, so the phase is judged by its picture. */
static void rough_signals_give_the_clock_and_position(void)
{
	for (int seed = 0; seed < rounds(3); seed++) {
		struct source *source = &device.source;

		plug_random(seed + 1000);
		source->shape = seed % 3;
		source->edge = source->bt.pixelclock < 12e6 ? 0.15 : 0.45;
		source->noise = 3;
		source->skew = 0.06;
		source->jitter = 0.03;
		source->cursor = true;
		source->black_mv = seed % 2 * 54;
		expect_within("rough", 9, 30);
	}
}

static void look_alikes_keep_their_size_despite_dark_borders(void)
{
	static const char *const modelines[] = { DOS_720, DOS_640, VGA, CEA_480P };

	for (int i = 0; i < COUNT(modelines); i++) {
		plug(modelines[i], "console", i);
		device.source.delay = 3 + 8 * i;
		expect_exact("console");
	}
}

static void mode_step_alone_settles_look_alikes(void)
{
	plug(DOS_640, "text", 1);
	CHECK(!run(STEP_MODE) && device.settings.bt.width == 640 &&
	      timings_htotal(&device.settings.bt) == 800, "%u wide", device.settings.bt.width);
	CHECK(device.settings.value[CTL_PHASE] == 16 &&
	      device.settings.value[CTL_RED_GAIN] == 153 &&
	      device.settings.value[CTL_CLAMP_AUTO], "controls changed");
}

static void clock_is_found_from_a_quarter_off(void)
{
	for (int start = 460; start < 800; start += 306) {
		plug(UNLISTED, "art", start);
		device.settings.bt = device.source.bt;
		timings_resample(&device.settings.bt, start);
		CHECK(!run(STEP_CLOCK) && timings_htotal(&device.settings.bt) == 613, "from %d: %s",
		      start, error.text);
	}
}

static void phase_alone_takes_at_most_40_frames(void)
{
	for (int seed = 0; seed < rounds(4); seed++) {
		plug(UNLISTED, "desktop", seed);
		device.settings.bt = device.source.bt;
		device.source.edge = 0.02 + seed % 4 * 0.3;
		CHECK(!run(STEP_PHASE) && device.frames <= 40 &&
		      imod(device.settings.value[CTL_PHASE] - device.source.delay - 15, 32) <= 2,
		      "seed %d: phase %d for delay %d in %d frames", seed,
		      device.settings.value[CTL_PHASE], device.source.delay, device.frames);
	}
}

static void phase_alone_refuses_a_wrong_clock(void)
{
	for (int total = 614; total < 700; total += 50) {
		plug(UNLISTED, "text", total);
		device.settings.bt = device.source.bt;
		timings_resample(&device.settings.bt, total);
		expect_refusal(STEP_PHASE, ERR_PICTURE, "clock is wrong");
	}
}

static void lines_and_rate_come_from_frames_if_need_be(void)
{
	for (int runs_on = 0; runs_on < 2; runs_on++) {
		plug(UNLISTED, "desktop", 5);
		device.no_counter = true;
		device.no_vsync_gpio = true;
		device.runs_on = runs_on;
		expect_exact("AD9883A");
		CHECK(result.signal.lines == 305, "%d lines", result.signal.lines);
	}
}

static void a_count_that_is_one_off_does_no_harm(void)
{
	for (int off = -1; off <= 1; off += 2) {
		plug("13.1 480 500 550 613 280 281 284 305 +hsync -vsync", "text", 6);
		device.count_error = off;
		expect_exact("count");
	}
}

static void clamp_stays_out_of_a_short_back_porch(void)
{
	plug("15.126 720 738 873 882 340 341 344 350 -hsync -vsync", "desktop", 7);
	device.settings.value[CTL_CLAMP_AUTO] = 0;
	device.settings.value[CTL_CLAMP_PLACEMENT] = 128;
	expect_exact("9 clocks");
}

static void luma_alone_is_enough(void)
{
	plug(UNLISTED, "desktop", 8);
	device.luma_only = true;
	expect_within("luma", 2, 30);
}

static void pictures_without_detail_are_refused(void)
{
	static const char *const pictures[] = { "flat", "black", "photo", "bars" };

	for (int i = 0; i < COUNT(pictures); i++) {
		plug(UNLISTED, pictures[i], i);
		expect_refusal(ALL_STEPS, ERR_PICTURE, "full of text");
	}
	plug(UNLISTED, "flat", 0);
	device.settings.bt = device.source.bt;
	expect_refusal(STEP_PHASE, ERR_PICTURE, "too little detail");
}

static void a_moving_picture_is_refused(void)
{
	plug(UNLISTED, "art", 9);
	device.source.scrolls = true;
	expect_refusal(ALL_STEPS, ERR_PICTURE, "still picture");
}

static void dark_borders_of_an_unlisted_mode_are_kept(void)
{
	struct window sent, got;

	plug(UNLISTED, "console", 10);
	device.source.delay = 0;
	CHECK(!run(ALL_STEPS) && result.source.uncertain == UNCERTAIN_WINDOW, "%s", error.text);
	sent = timings_window(&device.source.bt);
	got = timings_window(&device.settings.bt);
	CHECK(window_holds(&got, &sent), "%dx%d at %d,%d", got.width, got.height, got.left,
	      got.top);
}

static void a_faint_pedestal_shows_the_borders(void)
{
	plug(UNLISTED, "console", 10);
	device.source.black_mv = 10;
	expect_exact("10 mV");
}

static void levels_stay_without_black_and_white(void)
{
	plug(UNLISTED, "grain", 11);
	CHECK(!run(ALL_STEPS) && result.source.uncertain & UNCERTAIN_LEVELS, "%s", error.text);
	for (enum control control = CTL_RED_GAIN; control <= CTL_CONTRAST; control++)
		CHECK(device.settings.value[control] == device_default(&device, control), "%s",
		      control_info[control].name);
}

static void any_failed_call_is_reported_and_undone(void)
{
	int calls;

	plug(UNLISTED, "text", 12);
	CHECK(!run(ALL_STEPS), "%s", error.text);
	calls = device.calls;
	for (int call = 1; call <= calls; call += 740 / rounds(20)) {
		struct settings before;
		int status;

		plug(UNLISTED, "text", 12);
		before = device.settings;
		device.fail_at = call;
		status = settings_restore(&device, &before, true, run(ALL_STEPS), &error);
		CHECK(status == ERR_SYSTEM && !strcmp(error.text, "bus error"), "call %d", call);
		CHECK(timings_equal(&before.bt, &device.settings.bt), "timings, call %d", call);
		for (enum control control = 0; control < SETTINGS; control++)
			CHECK(!settings_in_force(&before, control) ||
			      before.value[control] == device.settings.value[control],
			      "%s after call %d", control_info[control].name, call);
	}
}

void run_tests(void)
{
	RUN(unlisted_modes_come_out_exact);
	RUN(rough_signals_give_the_clock_and_position);
	RUN(look_alikes_keep_their_size_despite_dark_borders);
	RUN(mode_step_alone_settles_look_alikes);
	RUN(clock_is_found_from_a_quarter_off);
	RUN(phase_alone_takes_at_most_40_frames);
	RUN(phase_alone_refuses_a_wrong_clock);
	RUN(lines_and_rate_come_from_frames_if_need_be);
	RUN(a_count_that_is_one_off_does_no_harm);
	RUN(clamp_stays_out_of_a_short_back_porch);
	RUN(luma_alone_is_enough);
	RUN(pictures_without_detail_are_refused);
	RUN(a_moving_picture_is_refused);
	RUN(dark_borders_of_an_unlisted_mode_are_kept);
	RUN(a_faint_pedestal_shows_the_borders);
	RUN(levels_stay_without_black_and_white);
	RUN(any_failed_call_is_reported_and_undone);
	fake_free(&device);
}
