// SPDX-License-Identifier: GPL-2.0
/* DV timings to and from X11 modelines. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "timings.h"

#define BLANKS		" \t\r\n"
#define MAX_POSITION	16384

enum { DISPLAY, SYNC_START, SYNC_END, TOTAL, POSITIONS };

/* xorg.conf, cvt and gtf put 'Modeline "name"' in front. */
static char *skip_name(char *text)
{
	char *quote;

	text += strspn(text, BLANKS);
	if (!strncasecmp(text, "modeline", strlen("modeline")))
		text += strlen("modeline");
	text += strspn(text, BLANKS);
	quote = *text == '"' ? strchr(text + 1, '"') : NULL;
	return quote ? quote + 1 : text;
}

static int parse_clock(const char *word, struct v4l2_bt_timings *bt, struct error *error)
{
	double mhz;
	char *end;

	if (!word)
		return fail(error, ERR_USAGE, "the modeline is empty");
	mhz = strtod(word, &end);
	if (word[strspn(word, "0123456789.")] || *end || mhz < 1 || mhz > 1000)
		return fail(error, ERR_USAGE,
			    "'%.40s' is not a pixel clock in MHz (1 to 1000, written like 25.175)",
			    word);
	bt->pixelclock = llround(mhz * 1e6);
	return OK;
}

static int parse_axis(char **rest, const char *axis, int at[POSITIONS], struct error *error)
{
	for (int i = 0; i < POSITIONS; i++) {
		const char *word = strtok_r(NULL, BLANKS, rest);

		if (!word)
			return fail(error, ERR_USAGE,
				    "a modeline needs a clock, 4 horizontal and 4 vertical numbers");
		if (!parse_int(word, 1, MAX_POSITION, &at[i]))
			return fail(error, ERR_USAGE, "'%.40s' is not a whole number from 1 to %d",
				    word, MAX_POSITION);
	}
	if (at[DISPLAY] > at[SYNC_START] || at[SYNC_START] >= at[SYNC_END] ||
	    at[SYNC_END] > at[TOTAL])
		return fail(error, ERR_USAGE,
			    "the %s numbers must rise: size, sync start, sync end, total", axis);
	return OK;
}

static int parse_flags(char **rest, struct v4l2_bt_timings *bt, struct error *error)
{
	unsigned int seen = 0;
	const char *word;

	while ((word = strtok_r(NULL, BLANKS, rest))) {
		unsigned int flag = !strcasecmp(word + 1, "hsync") ? V4L2_DV_HSYNC_POS_POL :
				    !strcasecmp(word + 1, "vsync") ? V4L2_DV_VSYNC_POS_POL : 0;

		if (!strcasecmp(word, "interlace")) {
			bt->interlaced = V4L2_DV_INTERLACED;
			continue;
		}
		if (!flag || !strchr("+-", *word))
			return fail(error, ERR_USAGE,
				    "'%.40s' is not +hsync, -hsync, +vsync, -vsync or interlace",
				    word);
		if (seen & flag)
			return fail(error, ERR_USAGE, "the polarity of %s is given twice",
				    word + 1);
		seen |= flag;
		if (*word == '+')
			bt->polarities |= flag;
	}
	return OK;
}

/* A modeline counts the lines of both fields, DV timings those of each. */
static void split_fields(struct v4l2_bt_timings *bt, const int v[POSITIONS])
{
	int blanking = v[TOTAL] - v[DISPLAY];

	bt->vsync = imin(imax(bt->vsync / 2, 1), blanking / 2);
	bt->vfrontporch = imin(bt->vfrontporch / 2, blanking / 2 - bt->vsync);
	bt->vbackporch = blanking / 2 - bt->vsync - bt->vfrontporch;
	bt->il_vfrontporch = bt->vfrontporch;
	bt->il_vsync = bt->vsync;
	bt->il_vbackporch = bt->vbackporch + blanking % 2;
	if (blanking % 2)
		bt->flags = V4L2_DV_FL_HALF_LINE;
}

int modeline_parse(const char *text, struct v4l2_bt_timings *bt, struct error *error)
{
	struct v4l2_bt_timings parsed = { 0 };
	int h[POSITIONS] = { 0 }, v[POSITIONS] = { 0 };
	char copy[512], *rest;

	if (snprintf(copy, sizeof(copy), "%s", text) >= COUNT(copy))
		return fail(error, ERR_USAGE, "the modeline is too long");
	if (parse_clock(strtok_r(skip_name(copy), BLANKS, &rest), &parsed, error) ||
	    parse_axis(&rest, "horizontal", h, error) || parse_axis(&rest, "vertical", v, error) ||
	    parse_flags(&rest, &parsed, error))
		return ERR_USAGE;

	parsed.width = h[DISPLAY];
	parsed.hfrontporch = h[SYNC_START] - h[DISPLAY];
	parsed.hsync = h[SYNC_END] - h[SYNC_START];
	parsed.hbackporch = h[TOTAL] - h[SYNC_END];
	parsed.height = v[DISPLAY];
	parsed.vfrontporch = v[SYNC_START] - v[DISPLAY];
	parsed.vsync = v[SYNC_END] - v[SYNC_START];
	parsed.vbackporch = v[TOTAL] - v[SYNC_END];
	if (parsed.interlaced)
		split_fields(&parsed, v);
	if (!parsed.vsync)
		return fail(error, ERR_USAGE, "each field needs a line of Vsync");
	*bt = parsed;
	return OK;
}

char *modeline_format(const struct v4l2_bt_timings *bt, char text[MODELINE_SIZE])
{
	unsigned int fields = bt->interlaced ? 2 : 1;
	unsigned int hstart = bt->width + bt->hfrontporch;
	unsigned int vstart = bt->height + fields * bt->vfrontporch;

	snprintf(text, MODELINE_SIZE, "%.*f %u %u %u %d %u %u %u %d %chsync %cvsync%s",
		 bt->pixelclock % 1000 ? 6 : 3, bt->pixelclock / 1e6,
		 bt->width, hstart, hstart + bt->hsync, timings_htotal(bt),
		 bt->height, vstart, vstart + fields * bt->vsync, timings_vtotal(bt),
		 bt->polarities & V4L2_DV_HSYNC_POS_POL ? '+' : '-',
		 bt->polarities & V4L2_DV_VSYNC_POS_POL ? '+' : '-',
		 bt->interlaced ? " interlace" : "");
	return text;
}
