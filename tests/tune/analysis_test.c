// SPDX-License-Identifier: GPL-2.0
/* The pure functions, on inputs whose answer is known by construction. */
#include <linux/v4l2-dv-timings.h>
#include <math.h>

#include "check.h"
#include "clock.h"
#include "draw.h"
#include "levels.h"
#include "phase.h"
#include "total.h"
#include "window.h"

#define VGA	"25.175 640 656 752 800 480 490 492 525 -hsync -vsync"

static struct v4l2_bt_timings parsed(const char *modeline)
{
	struct v4l2_bt_timings bt = { 0 };
	struct error error = { "" };

	CHECK(!modeline_parse(modeline, &bt, &error), "%s: %s", modeline, error.text);
	return bt;
}

static void modeline_gives_the_standard_timings(void)
{
	static const struct v4l2_dv_timings xga = V4L2_DV_BT_DMT_1024X768P60;
	static const struct v4l2_dv_timings hd = V4L2_DV_BT_CEA_1920X1080I60;
	struct v4l2_bt_timings bt;
	char text[MODELINE_SIZE];

	bt = parsed("Modeline \"XGA 60\"  65 1024 1048 1184 1344\t768 771 777 806 -HSync -VSync");
	CHECK(timings_equal(&bt, &xga.bt), "XGA");
	bt = parsed("74.25 1920 2008 2052 2200 1080 1084 1094 1125 interlace +hsync +vsync");
	CHECK(timings_equal(&bt, &hd.bt) && bt.il_vbackporch == hd.bt.il_vbackporch, "1080i");
	CHECK(!strcmp(modeline_format(&hd.bt, text),
		      "74.250 1920 2008 2052 2200 1080 1084 1094 1125 +hsync +vsync interlace"),
	      "%s", text);
}

static void bad_modeline_names_its_fault(void)
{
	static const char *const rows[][2] = {
		{ "", "empty" },
		{ "25,175 640 656 752 800 480 490 492 525", "25,175" },
		{ "nan 640 656 752 800 480 490 492 525", "nan" },
		{ "25175000 640 656 752 800 480 490 492 525", "MHz" },
		{ "25 640 656 752 800 480 490 492", "4 vertical" },
		{ "25 640 656 852 800 480 490 492 525", "horizontal" },
		{ "25 640 656 752 800 480 490 490 525", "vertical" },
		{ "25 640 656 752 99999999999 480 490 492 525", "99999999999" },
		{ VGA " doublescan", "doublescan" },
		{ VGA " +hsync", "twice" },
	};
	struct v4l2_bt_timings bt;

	for (int i = 0; i < COUNT(rows); i++) {
		struct error error = { "" };

		CHECK(modeline_parse(rows[i][0], &bt, &error) && strstr(error.text, rows[i][1]),
		      "'%s': %s", rows[i][0], error.text);
	}
}

static void oversampling_is_the_smallest_that_reaches_12_mhz(void)
{
	struct v4l2_bt_timings snes = parsed("5.369 256 277 302 341 240 245 248 262");
	struct v4l2_bt_timings thrice = parsed("16.107 768 831 906 1023 240 245 248 262");
	struct v4l2_bt_timings neogeo = parsed("6 320 327 356 384 224 240 243 264");

	CHECK(timings_oversample(&snes, 12e6) == 3 && timings_equal(&snes, &thrice), "SNES");
	CHECK(timings_oversample(&neogeo, 12e6) == 2, "6 MHz");
	CHECK(timings_oversample(&neogeo, 12e6) == 1, "12 MHz");
}

/* Edges at random multiples of @spacing among the first @extent pixels. */
static struct edges edges_on(struct edge *edge, int total, int spacing, int extent)
{
	struct edges edges = { edge, 0 };
	uint32_t seed = total;

	for (int x = 0; x < extent; x += spacing) {
		double position = (x + 100.3 + random_in(&seed, -5, 5) / 100.0) / total;

		if (random_next(&seed) % 4)
			edge[edges.count++] = (struct edge){ ldexp(position, 32), 4 };
	}
	return edges;
}

static void grid_is_the_coarsest_that_holds_every_edge(void)
{
	static const struct {
		int total, spacing, extent;
		double dots;
	} rows[] = {
		{ 900, 1, 720, 900 }, { 341, 1, 230, 341 }, { 1400, 1, 1100, 1400 },
		{ 800, 2, 640, 400 }, { 908, 3, 640, 908 / 3.0 }, { 914, 4, 704, 228.5 },
		{ 855, 2, 640, 427.5 }, { 3413, 8, 2560, 426.625 }, { 800, 80, 640, 0 },
	};
	struct edge edge[1200];

	for (int i = 0; i < COUNT(rows); i++) {
		struct edges edges = edges_on(edge, rows[i].total, rows[i].spacing, rows[i].extent);
		struct grid grid = clock_grid(&edges, 1100, NULL, 0);

		CHECK(fabs(grid.dots - rows[i].dots) < 0.03, "row %d: %.3f dots", i, grid.dots);
	}
}

static void random_edges_have_no_grid(void)
{
	struct edge edge[400];

	for (uint32_t round = 0; round < 40; round++) {
		struct edges edges = { edge, 20 + 9 * round };
		uint32_t seed = round;

		for (int i = 0; i < edges.count; i++)
			edge[i] = (struct edge){ random_next(&seed), 4 };
		CHECK(!clock_grid(&edges, 1100, NULL, 0).dots, "%d edges", edges.count);
	}
}

static void refining_needs_edges_across_the_line(void)
{
	struct edge edge[700];
	struct edges wide = edges_on(edge, 800, 1, 640), narrow;
	int change;

	CHECK(clock_refine(&wide, 802, &change) && change == -2, "wide");
	narrow = edges_on(edge, 800, 1, 40);
	CHECK(narrow.count >= 20 && !clock_refine(&narrow, 800, &change), "narrow");
}

/* Stripes whose edges begin at the given steps and take four of them. */
static void capture_stripes(struct strip *strip, int phase, const int *edge_start)
{
	*strip = (struct strip){ malloc(64 * 6), 64, 6, MAX_CHANNELS };
	for (int i = 0; i < 64 * 6; i++) {
		int time = 32 * (i % 64 + 1) + phase - edge_start[i / 64 % MAX_CHANNELS];
		int progress = 50 * imin(time % 32, 4);

		strip->data[i] = time / 32 % 2 ? progress : 200 - progress;
	}
}

static void phase_is_the_middle_of_the_shared_window(void)
{
	for (int delay = 0; delay < PHASES; delay++) {
		/* Blue is 8 steps late, which leaves steps 12 to 32 stable. */
		int starts[] = { delay, delay, (delay + 8) % PHASES }, captures = 0;
		struct sweep sweep = { 0 };
		struct phase_result result;
		enum phase_status outcome;

		for (; (outcome = phase_find(&sweep, &result)) == PHASE_WANTED; captures++)
			capture_stripes(&sweep.at[result.phase], result.phase, starts);
		CHECK(outcome == PHASE_FOUND && result.phase == (delay + 22) % PHASES &&
		      abs(result.window - 21) <= 1 && captures <= 12,
		      "delay %d: phase %d, window %d, %d captures", delay, result.phase,
		      result.window, captures);
		sweep_free(&sweep);
	}
}

static struct frame black_frame(struct canvas *canvas, int width, int height)
{
	draw(canvas, "black", width, height, 0);
	return (struct frame){
		{ canvas->rgb, canvas->rgb + 1, canvas->rgb + 2 }, MAX_CHANNELS,
		canvas->width, canvas->height, 3, 3 * canvas->width, false,
	};
}

static void outline_ignores_a_tail_a_speck_and_crosstalk(void)
{
	struct outline outline;
	struct canvas canvas;
	struct error error;
	struct frame frame = black_frame(&canvas, 200, 100);

	fill(&canvas, 30, 10, 152, 80, 0x000008);
	fill(&canvas, 30, 10, 150, 80, 0x0000f0);
	fill(&canvas, 190, 95, 1, 1, WHITE);
	fill(&canvas, 20, 0, 2, 100, 0x101010);
	frame_outline(&frame, false, &outline, &error);
	CHECK(!memcmp(&outline.box, &(struct window){ 30, 10, 150, 80 }, sizeof(outline.box)),
	      "%dx%d", outline.box.width, outline.box.height);
	CHECK(outline.side_lit >= 1 && outline.end_lit >= 1, "lit sides");
	free(canvas.rgb);
}

static void white_is_found_beside_much_more_off_white(void)
{
	/* At the 1 V range a code is 3.92 mV. */
	static const struct trim trim[] = { { 0, 20 }, { 0, 20 }, { 0, 20 } };
	struct canvas canvas;
	struct levels levels;
	struct frame frame = black_frame(&canvas, 420, 220);

	fill(&canvas, 0, 0, 420, 220, 0x141414);
	fill(&canvas, 10, 14, 400, 196, 0xc5c5c5);
	fill(&canvas, 10, 14, 400, 4, 0xc8c8c8);
	for (int i = 0; i < 3 * 420 * 220; i++)
		canvas.rgb[i] += random_in(&canvas.seed, -1, 1);
	levels_measure(&frame, &(struct window){ 10, 10, 400, 200 }, trim, &levels);
	CHECK(levels.has_white && fabs(levels_brightest(&levels) - 706) < 1.5 &&
	      levels_darkest(&levels) < 1.5 && fabs(levels.channel[0].zero) < 1, "%.2f to %.2f",
	      levels_darkest(&levels), levels_brightest(&levels));
	free(canvas.rgb);
}

static void component_video_swings_below_blanking_or_is_grey(void)
{
	static const struct {
		double dark, top;	/* of red and blue, in millivolts */
		bool component;
	} rows[] = { { -94, 350, true }, { -2, 3, true }, { -2, 700, false }, { 54, 200, false } };

	for (int i = 0; i < COUNT(rows); i++) {
		struct channel_levels colour = { .dark = rows[i].dark, .top = rows[i].top };
		struct levels levels = { { colour, { .top = 700 }, colour }, MAX_CHANNELS };

		CHECK(levels_are_component(&levels) == rows[i].component, "row %d", i);
	}
}

static void levels_follow_the_datasheet_ranges(void)
{
	struct trim trim = levels_solve(0, 700, 0, 0);

	CHECK(trim.gain == 153 && !trim.offset, "%d, %d", trim.gain, trim.offset);
	trim = levels_solve(54, 714, 0, 0);
	CHECK(trim.gain == 173 && trim.offset == -21, "%d, %d", trim.gain, trim.offset);
}

static struct modes modes_of(const char *standard, const char *file, const struct signal *signal,
			     struct machines *machines)
{
	struct modes modes = { 0 };
	char *text = strdup(file);
	struct error error;

	*machines = (struct machines){ 0 };
	CHECK(!machines_parse(machines, text, &error), "%s", error.text);
	free(text);
	if (standard) {
		struct v4l2_bt_timings bt = parsed(standard);

		modes_add(&modes, &bt, signal, 12e6);
	}
	modes_add_machines(&modes, machines, signal, 12e6);
	return modes;
}

static void dark_borders_choose_the_right_sibling(void)
{
	static const struct {
		struct window box, window;
		const char *name;
	} rows[] = {
		{ { 122, 36, 720, 480 }, { 122, 36, 720, 480 }, "" },
		{ { 170, 60, 600, 400 }, { 122, 36, 720, 480 }, "" },	/* 480p with borders */
		{ { 157, 36, 640, 480 }, { 157, 36, 640, 480 }, "Dreamcast, 640x480" },
		{ { 240, 141, 478, 268 }, { 239, 140, 480, 272 }, "PSP, 480x272" },	/* text */
		{ { 116, 36, 700, 480 }, { 116, 36, 720, 480 }, "" },	/* 480p, sent early */
	};
	struct signal signal = { SYNC_SEPARATE, 0, 525, 59.94 };
	struct raster raster = { 858, 1, 525, 0, { 26, 3, 832, 521 } };
	struct machines machines;
	struct modes modes = modes_of("27 720 736 798 858 480 489 495 525",
				      "[Dreamcast]\nmodeline 27 640 701 763 858 480 489 495 525\n"
				      "[PSP]\nmodeline 27 480 619 681 858 272 385 391 525",
				      &signal, &machines);

	for (int i = 0; i < COUNT(rows); i++) {
		struct placement got;

		window_place(&modes, &raster, &(struct outline){ rows[i].box }, &got);
		CHECK(!memcmp(&got.window, &rows[i].window, sizeof(got.window)) &&
		      !strcmp(got.machine, rows[i].name), "row %d: %dx%d at %d,%d, '%s'", i,
		      got.window.width, got.window.height, got.window.left, got.window.top,
		      got.machine);
	}
	machines_free(&machines);
}

void run_tests(void)
{
	RUN(modeline_gives_the_standard_timings);
	RUN(bad_modeline_names_its_fault);
	RUN(oversampling_is_the_smallest_that_reaches_12_mhz);
	RUN(grid_is_the_coarsest_that_holds_every_edge);
	RUN(random_edges_have_no_grid);
	RUN(refining_needs_edges_across_the_line);
	RUN(phase_is_the_middle_of_the_shared_window);
	RUN(outline_ignores_a_tail_a_speck_and_crosstalk);
	RUN(white_is_found_beside_much_more_off_white);
	RUN(component_video_swings_below_blanking_or_is_grey);
	RUN(levels_follow_the_datasheet_ranges);
	RUN(dark_borders_choose_the_right_sibling);
}
