// SPDX-License-Identifier: GPL-2.0
/* What real machines show and send, against the sampler in fake.c. */
#include <math.h>

#include "check.h"
#include "fake.h"
#include "tune.h"

#define SNES		"5.369 256 277 302 341 240 245 248 262 -hsync -vsync"
#define NEO_GEO		"6 320 327 356 384 224 240 243 264 -hsync -vsync"
#define MEGA_DRIVE	"13.423 640 689 751 855 224 235 238 262 -hsync -vsync"
#define AMIGA		"14.318 640 726 802 908 200 216 218 262 -hsync -vsync"
#define DOS_720		"28.32 720 738 846 900 400 412 414 449 -hsync +vsync"
#define DOS_640		"25.175 640 656 752 800 400 413 415 449 -hsync +vsync"
#define UNLISTED	"13.1 480 500 550 613 280 284 287 305 +hsync -vsync"
#define ARCADE		"6.3 304 320 350 401 240 248 251 270 -hsync -vsync"

static struct machines machines;
static struct device device;
static struct error error;
static struct tune_result result;
static struct canvas *const picture = &device.source.picture;
static const struct tune_options options = { .steps = ALL_STEPS, .machines = &machines };
static const int *const value = device.settings.value;

static void plug(const char *modeline, const char *kind, int level_mv)
{
	fake_free(&device);
	fake_init(&device, modeline, kind, 1, &error);
	device.source.delay = 21;
	for (int c = 0; c < MAX_CHANNELS; c++)
		device.source.level_mv[c] = level_mv;
}

static void show(const char *kind)
{
	free(picture->rgb);
	draw(picture, kind, picture->width, picture->height, 2);
}

static void add_border(int side, int end)
{
	fill(picture, 0, 0, picture->width, end, BLACK);
	fill(picture, 0, picture->height - end, picture->width, end, BLACK);
	fill(picture, 0, 0, side, picture->height, BLACK);
	fill(picture, picture->width - side, 0, side, picture->height, BLACK);
}

static void widen_pixels(int times)
{
	for (int i = 0; i < picture->width * picture->height; i++)
		memmove(picture->rgb + 3 * i, picture->rgb + 3 * (i - i % times), 3);
}

/* Scales each channel so that white becomes @colour. */
static void dim(uint32_t colour)
{
	for (int i = 0; i < 3 * picture->width * picture->height; i++)
		picture->rgb[i] = picture->rgb[i] * (colour >> (16 - i % 3 * 8) & 0xff) / 255;
}

static void run(void)
{
	CHECK(!tune(&device, &options, &result, &error), "%s", error.text);
	CHECK(device.frames <= 100, "%d frames", device.frames);
}

static void expect(const char *machine, unsigned int uncertain)
{
	const char *fault = fake_judge(&device, 2, 40);
	char text[MODELINE_SIZE];

	CHECK(!fault && !strcmp(result.source.machine, machine) &&
	      result.source.uncertain == uncertain, "%s: %s; '%s', uncertain %#x",
	      modeline_format(&device.settings.bt, text), fault ?: "exact", result.source.machine,
	      result.source.uncertain);
}

static void expect_whole(void)
{
	struct window sent = timings_window(&device.source.bt);
	struct window got = timings_window(&device.settings.bt);

	/* The delay is more than half a pixel. */
	sent.left++;
	CHECK(window_holds(&got, &sent) && result.source.uncertain & UNCERTAIN_WINDOW,
	      "%dx%d at %d,%d", got.width, got.height, got.left, got.top);
}

static void expect_refined(bool improved)
{
	char before[MODELINE_SIZE], after[MODELINE_SIZE];
	bool got = !improved;
	int status;

	modeline_format(&device.settings.bt, before);
	status = tune_refine(&device, &options, &result.source, &got, &error);
	CHECK(!status && got == improved, "status %d, improved %d, from %s to %s", status, got,
	      before, modeline_format(&device.settings.bt, after));
}

static void a_machine_gives_the_window_of_a_picture_with_black_borders(void)
{
	plug(NEO_GEO, "desktop", 673);
	add_border(8, 0);
	run();
	expect("Neo Geo, 320x224", UNCERTAIN_WINDOW);
	plug(SNES, "desktop", 749);
	add_border(0, 8);
	run();
	expect("NES or SNES, 256x240", UNCERTAIN_WINDOW);
}

static void machines_that_look_alike_are_all_named(void)
{
	plug("5.369 256 278 303 342 224 235 238 262 -hsync -vsync", "desktop", 700);
	run();
	expect("Master System, 256x224 or Mega Drive, 256x224", 0);
}

static void text_at_a_machines_left_edge_outranks_a_wider_standard(void)
{
	plug("27 640 701 763 858 480 489 495 525 -hsync -vsync", "console", 700);
	fill(picture, 300, 0, 640, 480, BLACK);
	run();
	expect("Dreamcast, PS2 or GameCube, 640x480", UNCERTAIN_WINDOW);
}

static void a_machine_without_a_position_is_captured_whole(void)
{
	plug("16.257 720 729 864 882 350 351 367 370 +hsync -vsync", "console", 700);
	run();
	expect_whole();
	CHECK(strstr(result.source.machine, "MDA"), "'%s'", result.source.machine);
}

static void a_users_machine_comes_before_the_installed_ones(void)
{
	char text[] = "[Mine]\nmodeline = " NEO_GEO;

	CHECK(!machines_parse(&machines, text, &error), "%s", error.text);
	machines.mode[machines.count - 1].users = true;
	plug(NEO_GEO, "desktop", 700);
	run();
	expect("Mine, 320x224", 0);
	machines.count--;
}

static void a_fraction_of_a_dot_is_sampled_at_the_whole_multiple(void)
{
	static const struct {
		const char *modeline, *machine;
		int times;
	} rows[] = {
		{ MEGA_DRIVE, "Mega Drive, 320x224", 2 },
		{ "53.693 2560 2789 3037 3413 240 246 249 263", "PlayStation, 320x240", 8 },
		{ "18.9 912 960 1050 1204 240 248 251 270", "", 3 },
	};

	for (int i = 0; i < COUNT(rows); i++) {
		plug(rows[i].modeline, "desktop", 700);
		widen_pixels(rows[i].times);
		run();
		expect(rows[i].machine, 0);
		CHECK(result.source.oversampling == rows[i].times, "%d samples",
		      result.source.oversampling);
	}
}

static void a_prompt_is_enough_in_a_mode_made_by_formula(void)
{
	plug("23.75 640 656 720 800 480 483 487 500 -hsync +vsync", "console", 700);
	fill(picture, 40, 0, 640, 480, BLACK);
	fill(picture, 0, 16, 640, 480, BLACK);
	run();
	CHECK(!fake_judge(&device, 2, 40), "%s", fake_judge(&device, 2, 40));
}

static void dithered_edges_of_an_unlisted_mode_are_found(void)
{
	plug(UNLISTED, "desktop", 700);
	for (int i = 0; i < 480 * 280; i++)
		if ((i + i / 480) % 4)
			fill(picture, i % 480, i / 480, 1, 1, BLACK);
	run();
	expect("", UNCERTAIN_WINDOW);
}

static void a_letterbox_in_an_unlisted_mode_keeps_its_bars(void)
{
	plug(UNLISTED, "desktop", 700);
	add_border(0, 36);
	run();
	expect_whole();
	CHECK(device.settings.bt.width == 480, "%u wide", device.settings.bt.width);
}

static void pictures_are_joined_over_time_and_never_cut(void)
{
	plug(UNLISTED, "desktop", 740);
	add_border(60, 40);
	dim(0x909090);
	run();
	expect_whole();
	expect_refined(false);

	show("desktop");
	device.source.scrolls = true;
	expect_refined(true);
	device.source.scrolls = false;
	expect("", 0);

	add_border(100, 60);
	dim(0xe8e8e8);
	expect_refined(false);
	show("black");
	expect_refined(false);
	show("desktop");
	expect("", 0);
}

static void a_later_black_undoes_a_false_pedestal(void)
{
	plug(UNLISTED, "desktop", 700);
	for (int i = 0; i < 3 * 480 * 280; i++)
		picture->rgb[i] = imax(picture->rgb[i], 16);
	run();
	CHECK(value[CTL_RED_OFFSET] < -10 && result.source.uncertain == UNCERTAIN_LEVELS, "%d",
	      value[CTL_RED_OFFSET]);
	show("desktop");
	expect_refined(true);
	expect("", 0);
}

static void a_tinted_picture_keeps_its_tint(void)
{
	plug(UNLISTED, "desktop", 739);
	dim(0xfff4e8);
	fill(picture, 20, 20, 400, 120, 0xc0c0c0);
	run();
	CHECK(!fake_judge(&device, 2, 40) && value[CTL_RED_GAIN] == value[CTL_BLUE_GAIN], "%d, %d",
	      value[CTL_RED_GAIN], value[CTL_BLUE_GAIN]);
}

static void a_picture_without_black_is_not_crushed(void)
{
	plug(UNLISTED, "desktop", 687);
	for (int i = 0; i < 3 * 480 * 280; i++)
		picture->rgb[i] = imax(picture->rgb[i], 12 + i % 3 * 8);
	run();
	expect("", UNCERTAIN_LEVELS);
}

static void the_dark_end_of_a_gradient_is_no_pedestal(void)
{
	plug(UNLISTED, "desktop", 700);
	for (int i = 0; i < 3 * 480 * 280; i++)
		picture->rgb[i] = imax(picture->rgb[i], 8 + i / (3 * 480 * 8));
	run();
	expect("", UNCERTAIN_LEVELS);
}

static void ringing_is_not_taken_for_white(void)
{
	plug(UNLISTED, "desktop", 700);
	device.source.shape = EDGE_RINGING;
	device.source.edge = 0.5;
	device.settings.bt = device.source.bt;
	device.settings.value[CTL_PHASE] = 0;
	CHECK(!tune(&device, &(struct tune_options){ STEP_LEVELS }, &result, &error) &&
	      abs(value[CTL_GREEN_GAIN] - 153) <= 2, "gain %d", value[CTL_GREEN_GAIN]);
}

static void one_full_channel_gives_the_gain(void)
{
	plug(UNLISTED, "desktop", 760);
	dim(0x40ff00);
	run();
	expect("", UNCERTAIN_LEVELS);
}

static void a_few_white_pixels_outrank_much_light_grey(void)
{
	plug(UNLISTED, "desktop", 750);
	dim(0xe8e8e8);
	for (int i = 0; i < 4; i++)
		fill(picture, 50 + 90 * i, 100, 1, 1, WHITE);
	run();
	expect("", UNCERTAIN_LEVELS);
}

static void the_grey_of_a_pc_is_not_white(void)
{
	plug(DOS_720, "console", 760);
	device.source.level_mv[2] = 715;
	for (int i = 0; i < 3 * 720 * 400; i++)
		picture->rgb[i] = imin(picture->rgb[i], 0xaa);
	run();
	expect("PC, 720x400", UNCERTAIN_WINDOW | UNCERTAIN_LEVELS);
}

static void the_chips_offset_error_is_taken_from_the_blanking(void)
{
	plug(UNLISTED, "grain", 700);
	memcpy(device.error_mv, (int[]){ 70, -70, 35 }, sizeof(device.error_mv));
	run();
	expect("", UNCERTAIN_LEVELS);
}

static void a_dim_picture_gives_the_clock_at_full_gain(void)
{
	plug(DOS_640, "desktop", 700);
	dim(0x101010);
	run();
	CHECK(!fake_judge(&device, 3, 40), "%s", fake_judge(&device, 3, 40));
}

static void a_still_part_is_enough_in_a_moving_picture(void)
{
	plug(MEGA_DRIVE, "text", 700);
	widen_pixels(2);
	device.source.scrolls = true;
	device.source.still_rows = 64;
	run();
	device.source.scrolls = false;
	CHECK(!fake_judge(&device, 2, 40), "%s", fake_judge(&device, 2, 40));
}

static void interlace_is_found_in_any_mode(void)
{
	plug("16 512 530 590 656 400 408 414 457 +hsync +vsync interlace", "desktop", 700);
	run();
	expect("", 0);
	plug("13.437 640 696 758 854 480 489 495 525 -hsync -vsync interlace", "desktop", 700);
	add_border(0, 40);
	run();
	expect("Saturn, 640x480i", UNCERTAIN_WINDOW);
	CHECK(device.settings.bt.interlaced, "progressive");
}

/* A PAL SNES has the rate of 576i, and the count that ITE expects of it. */
static void fields_that_are_alike_overrule_a_guess_of_interlace(void)
{
	plug("5.32 256 278 303 341 240 269 272 312 -hsync -vsync", "desktop", 700);
	CHECK(!modeline_parse("13.5 720 732 795 864 576 580 586 625 -hsync -vsync interlace",
			      &device.answer, &error), "%s", error.text);
	run();
	CHECK(!device.settings.bt.interlaced && result.source.uncertain & UNCERTAIN_SCAN,
	      "interlaced %u, uncertain %#x", device.settings.bt.interlaced,
	      result.source.uncertain);
}

static void equalising_pulses_are_not_taken_for_lines(void)
{
	plug("13.5 720 739 801 858 480 488 494 525 -hsync -vsync interlace", "desktop", 700);
	device.source.sync = SYNC_COMPOSITE;
	device.count_error = 9;
	device.answer = device.source.bt;
	run();
	expect("", 0);
	CHECK(!tune(&device, &(struct tune_options){ STEP_POSITION }, &result, &error) &&
	      timings_vtotal(&device.settings.bt) == 525, "%s", error.text);
}

static void slow_edges_leave_the_middle_sample_clean(void)
{
	static const char *const modelines[] = { SNES, ARCADE };

	for (int i = 0; i < 2 * COUNT(modelines); i++) {
		plug(modelines[i / 2], "desktop", 700);
		device.source.edge = 0.8;
		device.source.delay = 5 + 7 * i;
		run();
		CHECK(fake_native_psnr(&device) >= 40, "case %d: %.0f dB", i,
		      fake_native_psnr(&device));
	}
}

/* Only every second column has an edge, as if the source had half the clock. */
static void doubled_pixels_do_not_halve_a_wide_mode(void)
{
	plug("72 1280 1304 1340 1436 720 724 729 757 +hsync +vsync", "desktop", 700);
	widen_pixels(2);
	run();
	expect("", UNCERTAIN_CLOCK);
}

static void a_host_may_count_from_the_end_of_vsync(void)
{
	plug("13.1 480 500 550 613 280 282 291 305 +hsync -vsync", "desktop", 750);
	dim(0xe8e8e8);
	fill(picture, 0, 276, 480, 4, WHITE);
	device.limits.after_vsync = true;
	run();
	expect("", 0);
	plug(SNES, "desktop", 700);
	add_border(0, 16);
	device.limits.after_vsync = true;
	run();
	expect("NES or SNES, 256x240", UNCERTAIN_WINDOW);

	plug(UNLISTED, "desktop", 700);
	add_border(0, 40);
	device.limits.after_vsync = true;
	run();
	expect_refined(false);
	show("desktop");
	expect_refined(true);
	expect("", 0);
}

/* Its 910 clocks are also those of a Saturn's 455 dots. */
static void phase_alone_assumes_no_wider_pixels_than_it_must(void)
{
	plug("14.318 640 728 804 910 200 217 219 263 -hsync -vsync", "desktop", 700);
	device.settings.bt = device.source.bt;
	CHECK(!tune(&device, &(struct tune_options){ STEP_PHASE | STEP_POSITION, false, &machines },
		    &result, &error), "%s", error.text);
	expect("Amiga, 640x200", 0);
}

static void a_refusal_offers_timings_for_this_signal(void)
{
	plug(NEO_GEO, "black", 700);
	CHECK(tune(&device, &options, &result, &error) == ERR_PICTURE &&
	      timings_fit(&result.fallback, &result.signal) && result.fallback.pixelclock, "%s",
	      error.text);
}

static void expect_fit(const char *modeline, const char *kind, enum clock_fit wanted, int frames)
{
	struct settings settings = device.settings;
	enum clock_fit fit = !wanted;

	plug(modeline, kind, 700);
	device.settings = settings;
	device.source.scrolls = !strcmp(kind, "art");
	CHECK(!tune_verify(&device, result.source.oversampling, &fit, &error) && fit == wanted &&
	      device.frames <= frames && value[CTL_PHASE] == settings.value[CTL_PHASE],
	      "%s on %s: %d, in %d frames", kind, modeline, fit, device.frames);
}

static void a_few_frames_show_whether_the_clock_fits(void)
{
	plug(DOS_720, "text", 700);
	run();
	expect_fit(DOS_720, "console", CLOCK_FITS, 7);
	expect_fit(DOS_640, "desktop", CLOCK_WRONG, 22);
	expect_fit(DOS_640, "black", CLOCK_UNKNOWN, 7);
	expect_fit(DOS_720, "art", CLOCK_UNKNOWN, 22);

	plug(SNES, "desktop", 700);
	run();
	expect_fit(SNES, "text", CLOCK_FITS, 7);
	expect_fit(AMIGA, "text", CLOCK_WRONG, 22);
}

void run_tests(void)
{
	if (machines_load(&machines, NULL, &error) || !machines.count)
		abort();
	RUN(a_machine_gives_the_window_of_a_picture_with_black_borders);
	RUN(machines_that_look_alike_are_all_named);
	RUN(text_at_a_machines_left_edge_outranks_a_wider_standard);
	RUN(a_machine_without_a_position_is_captured_whole);
	RUN(a_users_machine_comes_before_the_installed_ones);
	RUN(a_fraction_of_a_dot_is_sampled_at_the_whole_multiple);
	RUN(a_prompt_is_enough_in_a_mode_made_by_formula);
	RUN(dithered_edges_of_an_unlisted_mode_are_found);
	RUN(a_letterbox_in_an_unlisted_mode_keeps_its_bars);
	RUN(pictures_are_joined_over_time_and_never_cut);
	RUN(a_later_black_undoes_a_false_pedestal);
	RUN(a_tinted_picture_keeps_its_tint);
	RUN(a_picture_without_black_is_not_crushed);
	RUN(the_dark_end_of_a_gradient_is_no_pedestal);
	RUN(ringing_is_not_taken_for_white);
	RUN(one_full_channel_gives_the_gain);
	RUN(a_few_white_pixels_outrank_much_light_grey);
	RUN(the_grey_of_a_pc_is_not_white);
	RUN(the_chips_offset_error_is_taken_from_the_blanking);
	RUN(a_dim_picture_gives_the_clock_at_full_gain);
	RUN(a_still_part_is_enough_in_a_moving_picture);
	RUN(interlace_is_found_in_any_mode);
	RUN(fields_that_are_alike_overrule_a_guess_of_interlace);
	RUN(equalising_pulses_are_not_taken_for_lines);
	RUN(slow_edges_leave_the_middle_sample_clean);
	RUN(doubled_pixels_do_not_halve_a_wide_mode);
	RUN(a_host_may_count_from_the_end_of_vsync);
	RUN(phase_alone_assumes_no_wider_pixels_than_it_must);
	RUN(a_refusal_offers_timings_for_this_signal);
	RUN(a_few_frames_show_whether_the_clock_fits);
	machines_free(&machines);
	fake_free(&device);
}
