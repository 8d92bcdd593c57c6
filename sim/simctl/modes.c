// SPDX-License-Identifier: GPL-2.0
/* Mode names and X11 modelines. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "mode_tables.h"
#include "catsim-dv.h"
#include "simctl.h"

#define BLANKS " \t\r\n"

static void check_axis(const char *axis, const __u32 position[4])
{
	if (!position[0] || position[0] > position[1] || position[1] >= position[2] ||
	    position[2] > position[3])
		die("the modeline's %s numbers must rise: display, sync start, sync end, total",
		    axis);
}

static double vsync_rate(const struct catsim_mode *mode)
{
	return (mode->flags & CATSIM_MODE_INTERLACED ? 2.0 : 1.0) * mode->clock_hz / mode->htotal /
	       mode->vtotal;
}

static void parse_modeline(const char *text, struct catsim_mode *mode)
{
	char *word = strtok(strdup(text), BLANKS), *end = NULL;
	double mhz = word ? strtod(word, &end) : 0;
	__u32 n[8], flags = 0;

	if (!word || *end || !(mhz >= 0.1 && mhz <= 1000))
		die("a modeline starts with the pixel clock, from 0.1 to 1000 MHz");

	for (size_t i = 0; i < ARRAY_SIZE(n); i++) {
		word = strtok(NULL, BLANKS);
		if (!word)
			die("a modeline has eight positions after the clock; this has %zu", i);
		n[i] = parse_number("a modeline position", word, 1, CATSIM_MAX_TOTAL - 1);
	}
	check_axis("horizontal", n);
	check_axis("vertical", n + 4);

	while ((word = strtok(NULL, BLANKS))) {
		if (!strcasecmp(word, "+hsync"))
			flags |= CATSIM_MODE_HSYNC_HIGH;
		else if (!strcasecmp(word, "+vsync"))
			flags |= CATSIM_MODE_VSYNC_HIGH;
		else if (!strcasecmp(word, "interlace"))
			flags |= CATSIM_MODE_INTERLACED;
		else if (strcasecmp(word, "-hsync") && strcasecmp(word, "-vsync"))
			die("unknown modeline flag '%s'", word);
	}

	if (flags & CATSIM_MODE_INTERLACED) {
		if (n[4] % 2)
			die("an interlaced mode needs an even height");
		/* As X11 does: each field ends in a half line. */
		n[7] |= 1;
	}

	*mode = (struct catsim_mode){
		mhz * 1e6 + 0.5, n[0], n[1], n[2], n[3], n[4], n[5], n[6], n[7], flags
	};
	if (vsync_rate(mode) < 2 || vsync_rate(mode) > 1000)
		die("the modeline gives %.2f Hz; the source makes 2 to 1000", vsync_rate(mode));
}

/* Such as 1024x768@60, 1920x1080i@50 or, with reduced blanking, 1280x800@60rb. */
static const char *preset_name(const struct v4l2_bt_timings *bt)
{
	struct catsim_mode mode = catsim_mode_from_bt(bt);
	unsigned int rate = vsync_rate(&mode) + 0.5;
	static char name[48];

	/* VESA rounds this one's 72.8 Hz down. */
	if (rate == 73)
		rate--;

	snprintf(name, sizeof(name), "%ux%u%s@%u%s", bt->width, bt->height,
		 bt->interlaced ? "i" : "", rate,
		 bt->flags & V4L2_DV_FL_REDUCED_BLANKING ? "rb" : "");

	return name;
}

static bool find_exactly(const char *name, struct catsim_mode *mode)
{
	for (size_t i = 0; i < ARRAY_SIZE(others); i++) {
		if (!strcasecmp(name, others[i].name)) {
			parse_modeline(others[i].modeline, mode);
			return true;
		}
	}

	for (size_t i = 0; i < ARRAY_SIZE(presets); i++) {
		if (!strcasecmp(name, preset_name(&presets[i].bt))) {
			*mode = catsim_mode_from_bt(&presets[i].bt);
			return true;
		}
	}

	return false;
}

/* Reads 1024x768, 1280x720p50, 720p50 and the like as the name of a preset. */
static bool spell_out(const char *text, char *name, size_t size)
{
	unsigned long width, height, rate = 60;
	const char *alias_rate = "";
	bool interlaced;
	char *at;

	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++) {
		size_t length = strlen(aliases[i].alias);

		if (!strncasecmp(text, aliases[i].alias, length)) {
			alias_rate = text + length + (text[length] == '@');
			text = aliases[i].name;
			if (!*alias_rate)
				return snprintf(name, size, "%s", text);
			break;
		}
	}

	width = strtoul(text, &at, 10);
	if (*at != 'x')
		return false;

	height = strtoul(at + 1, &at, 10);
	interlaced = *at == 'i';
	at += *at == 'i' || *at == 'p';
	at += *at == '@';
	if (*alias_rate || *at)
		rate = strtod(*alias_rate ? alias_rate : at, &at) + 0.5;

	return snprintf(name, size, "%lux%lu%s@%lu%s", width, height, interlaced ? "i" : "", rate,
			at);
}

void mode_parse(const char *text, struct catsim_mode *mode)
{
	char name[64], variant[sizeof(name) + 4];

	if (strpbrk(text, BLANKS)) {
		parse_modeline(text, mode);
		return;
	}

	if (find_exactly(text, mode))
		return;

	if (spell_out(text, name, sizeof(name))) {
		static const char * const variants[][2] = {
			{ "", "" }, { "", "rb" }, { "dos-", "" }, { "mac-", "" }, { "sun-", "" },
		};

		for (size_t i = 0; i < ARRAY_SIZE(variants); i++) {
			snprintf(variant, sizeof(variant), "%s%s%s", variants[i][0], name,
				 variants[i][1]);
			if (find_exactly(variant, mode))
				return;
		}
	}

	die("unknown mode '%s'; simctl modes lists the names, or give a modeline", text);
}

int cmd_modes(int argc, char **argv)
{
	bool show_presets = argc == 1 || !strcmp(argv[1], "--presets");
	bool show_others = argc == 1 || !strcmp(argv[1], "--others");

	if (argc > 2 || (!show_presets && !show_others))
		die("modes takes --presets, --others or nothing");

	for (size_t i = 0; show_presets && i < ARRAY_SIZE(presets); i++) {
		struct catsim_mode m = catsim_mode_from_bt(&presets[i].bt);

		printf("%s\t%.3f %u %u %u %u %u %u %u %u %chsync %cvsync%s\n",
		       preset_name(&presets[i].bt), m.clock_hz / 1e6, m.hdisplay, m.hsync_start,
		       m.hsync_end, m.htotal, m.vdisplay, m.vsync_start, m.vsync_end, m.vtotal,
		       m.flags & CATSIM_MODE_HSYNC_HIGH ? '+' : '-',
		       m.flags & CATSIM_MODE_VSYNC_HIGH ? '+' : '-',
		       m.flags & CATSIM_MODE_INTERLACED ? " interlace" : "");
	}

	for (size_t i = 0; show_others && i < ARRAY_SIZE(others); i++)
		printf("%s\t%s\n", others[i].name, others[i].modeline);

	return 0;
}
