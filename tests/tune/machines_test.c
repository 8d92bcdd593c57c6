// SPDX-License-Identifier: GPL-2.0
/* The machines file, and going from a machine's name to timings and back. */
#include <math.h>
#include <unistd.h>

#include "check.h"
#include "draw.h"
#include "machines.h"
#include "vesa.h"

#define NEO_GEO	"mode = 320x224 dots=384 lines=264 clock=6 hsync=29 hback=28 vsync=3 vback=21"

static struct machines machines;
static struct error error;

static int read_bytes(const void *bytes, size_t length)
{
	char path[] = "/tmp/machines-XXXXXX";
	int fd = mkstemp(path), status;

	CHECK(write(fd, bytes, length) == (ssize_t)length, "writing %s", path);
	close(fd);
	machines_free(&machines);
	status = machines_read(&machines, path, &error);
	unlink(path);
	return status;
}

static int read_text(const char *text)
{
	return read_bytes(text, strlen(text));
}

static void load(const char *extra_path)
{
	machines_free(&machines);
	CHECK(!machines_load(&machines, extra_path, &error) && machines.count, "%s", error.text);
}

static void expect_timings(const char *name, const struct signal *signal, const char *modeline,
			   int oversampling)
{
	struct source_info source = { 0 };
	struct v4l2_bt_timings bt = { 0 };
	char text[MODELINE_SIZE];

	CHECK(!machines_timings(&machines, name, signal, 12e6, &bt, &source, &error), "%s",
	      error.text);
	CHECK(!strcmp(modeline_format(&bt, text), modeline) && source.oversampling == oversampling,
	      "%s: %s, %d samples", name, text, source.oversampling);
}

static void expect_neo_geo(void)
{
	expect_timings("neo geo", NULL, "12.000 640 654 712 768 224 240 243 264 -hsync -vsync", 2);
}

static void machines_read_the_same_however_they_are_spelt(void)
{
	static const char *const texts[] = {
		"[Neo Geo]\n" NEO_GEO,
		"\xef\xbb\xbf# mine\r\n[ Neo  Geo ]\r\n\r\n\t" NEO_GEO " ; at home\r\n",
		"[Neo Geo]\rMODE=320X224p Dots = 384 lines=264 clock=6.0 vback=21 vsync=3 hback=28 hsync=29",
		"[Neo Geo]\nmodeline = \"6 320 327 356 384 224 240 243 264\"",
		"[Neo Geo]\nModeline \"arcade\" 6.000 320 327 356 384 224 240 243 264 -hsync -vsync",
	};
	char wide[400] = "\xff\xfe";

	for (int i = 0; i < COUNT(texts); i++) {
		CHECK(!read_text(texts[i]), "text %d: %s", i, error.text);
		expect_neo_geo();
	}
	for (size_t i = 0; i < strlen(texts[0]); i++)
		wide[2 + 2 * i] = texts[0][i];
	CHECK(!read_bytes(wide, 2 + 2 * strlen(texts[0])), "UTF-16: %s", error.text);
	expect_neo_geo();
}

static void machines_errors_name_line_and_cause(void)
{
	static const char *const rows[][2] = {
		{ NEO_GEO, "line 1: a mode needs a '[name]'" },
		{ "[A\n", "line 1: a machine starts with" },
		{ "[A]\n" NEO_GEO "\nmode = 320x224 dots=384 lines=264", "line 3: a mode needs" },
		{ "[A]\nmode = 320x224 dots=427,5 lines=262 rate=60", "dots is '427,5'" },
		{ "[A]\nmode = 320x224 dots=384 lines=264 clock=6000000", "a clock in MHz" },
		{ "[A]\nmode = 400x224 dots=384 lines=264 clock=6", "does not fit into 384 dots" },
		{ "[A]\nmode = 320x224 dots=384 lines=264 clock=6 hsync=29", "go together" },
		{ "[A]\nmode = 320x448i dots=384 lines=524 clock=6", "odd number of lines" },
		{ "[A]\n" NEO_GEO " lines=262", "lines is given twice" },
	};

	for (int i = 0; i < COUNT(rows); i++)
		CHECK(read_text(rows[i][0]) == ERR_PROFILE && strstr(error.text, rows[i][1]) &&
		      !machines.count, "row %d: %s", i, error.text);
	CHECK(read_bytes("[A]\0", 4) && strstr(error.text, "not a text file"), "%s", error.text);
	CHECK(machines_load(&machines, "/nonexistent", &error) &&
	      strstr(error.text, "/nonexistent"), "%s", error.text);
}

static void expect_sound_timings(const struct machine *machine)
{
	int fields = machine->interlaced ? 2 : 1, oversampling;
	struct v4l2_bt_timings bt;

	oversampling = machine_timings(machine, &(struct signal){ 0 }, 12e6, &bt);
	CHECK(timings_htotal(&bt) * machine->dot_clocks == machine->clocks * oversampling &&
	      timings_vtotal(&bt) == machine->lines && bt.hsync && bt.vsync &&
	      (int)bt.width == machine->width * oversampling && bt.pixelclock >= 12e6 &&
	      timings_field(&bt).height * fields == machine->height,
	      "%s, %dx%d", machine->name, machine->width, machine->height);
}

static void damaged_machines_are_sound_or_name_a_line(void)
{
	static const char marks[] = "0123456789 =./x-[]\n#i";

	for (uint32_t round = 0; round < (uint32_t)rounds(300); round++) {
		char text[] = "[A]\n" NEO_GEO "\nmode = 640x480i dots=3413/4 lines=525 rate=60";
		uint32_t seed = round;

		for (int i = 0; i < 2; i++)
			text[random_next(&seed) % strlen(text)] =
				marks[random_next(&seed) % strlen(marks)];
		machines_free(&machines);
		if (machines_parse(&machines, text, &error))
			CHECK(!strncmp(error.text, "line ", 5), "round %u: %s", round, error.text);
		for (int i = 0; i < machines.count; i++)
			expect_sound_timings(&machines.mode[i]);
	}
}

static void every_installed_mode_gives_timings_that_the_chip_takes(void)
{
	load(NULL);
	for (const struct machine *m = machines.mode; m < machines.mode + machines.count; m++) {
		expect_sound_timings(m);
		CHECK(m->rate * m->lines / (1 + m->interlaced) >= 15e3, "%s, %d lines", m->name,
		      m->lines);
	}
}

static void a_name_and_a_signal_give_timings(void)
{
	struct signal ntsc = { SYNC_COMPOSITE, 0, 262, 59.923 };
	struct signal vga = { SYNC_SEPARATE, 0, 525, 59.94 };
	struct source_info source;
	struct v4l2_bt_timings bt;

	load(NULL);
	expect_timings("Mega Drive, 320x224", &ntsc,
		       "13.423 640 689 751 855 224 235 238 262 -hsync -vsync", 2);
	expect_timings("dreamcast", &vga,
		       "27.000 640 701 763 858 480 489 495 525 -hsync -vsync", 1);
	CHECK(!machines_timings(&machines, "Mega Drive", &ntsc, 12e6, &bt, &source, &error) &&
	      source.uncertain & UNCERTAIN_CLOCK, "two widths have these syncs");
	CHECK(machines_timings(&machines, "Neo Geo", &vga, 12e6, &bt, &source, &error) ==
	      ERR_NO_SECTION, "%s", error.text);
	CHECK(machines_timings(&machines, "Drive", NULL, 12e6, &bt, &source, &error) == ERR_USAGE,
	      "%s", error.text);
}

/* The NES's pixels are known to be 8:7. */
static void timings_give_a_name_and_the_shape_of_a_pixel(void)
{
	struct source_info source = { 0 };
	struct v4l2_bt_timings bt;

	load(NULL);
	modeline_parse("16.107 768 831 906 1023 240 245 248 262", &bt, &error);
	source_describe(&machines, &bt, &source);
	CHECK(!strcmp(source.machine, "NES or SNES, 256x240") && source.oversampling == 3 &&
	      source.pixel_aspect.numerator == 8 && source.pixel_aspect.denominator == 7,
	      "'%s', %d samples, %u:%u", source.machine, source.oversampling,
	      source.pixel_aspect.numerator, source.pixel_aspect.denominator);
}

/* The first two are in VESA's DMT as CVT modes, and the third is the usual example of GTF. */
static void formulas_give_published_modes(void)
{
	static const char *const modelines[] = {
		"106.5 1440 1520 1672 1904 900 903 909 934 -hsync +vsync",
		"119 1680 1728 1760 1840 1050 1053 1059 1080 +hsync -vsync",
		"64.11 1024 1080 1184 1344 768 769 772 795 -hsync +vsync",
	};

	for (int i = 0; i < COUNT(modelines); i++) {
		struct v4l2_bt_timings bt, modes[MAX_VESA_MODES];
		struct signal signal = { 0 };
		bool found = false;

		modeline_parse(modelines[i], &bt, &error);
		signal.lines = timings_vtotal(&bt);
		signal.rate = timings_rate(&bt);
		for (int n = vesa_modes(&signal, modes); n--;)
			found |= timings_equal(&modes[n], &bt);
		CHECK(found, "%s", modelines[i]);
	}
}

void run_tests(void)
{
	RUN(machines_read_the_same_however_they_are_spelt);
	RUN(machines_errors_name_line_and_cause);
	RUN(damaged_machines_are_sound_or_name_a_line);
	RUN(every_installed_mode_gives_timings_that_the_chip_takes);
	RUN(a_name_and_a_signal_give_timings);
	RUN(timings_give_a_name_and_the_shape_of_a_pixel);
	RUN(formulas_give_published_modes);
	machines_free(&machines);
}
