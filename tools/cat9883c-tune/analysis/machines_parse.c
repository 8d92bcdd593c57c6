// SPDX-License-Identifier: GPL-2.0
/* Parsing the machines file. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "machines.h"

#define BLANKS		" \t"
#define COMMENT		"#;"
#define UTF8_BOM	"\xef\xbb\xbf"
#define UTF8_NBSP	"\xc2\xa0"
#define UTF8_TIMES	"\xc3\x97"
#define MAX_MACHINES	4096
#define MAX_COUNT	4095
#define MAX_DOT_CLOCKS	16

enum field { DOTS, LINES, CLOCK, RATE, HSYNC, HBACK, VSYNC, VBACK, ASPECT, FIELDS };

#define POSITION	(BIT(HSYNC) | BIT(HBACK) | BIT(VSYNC) | BIT(VBACK))

static const char *const field_names[FIELDS] = {
	"dots", "lines", "clock", "rate", "hsync", "hback", "vsync", "vback", "aspect",
};

/* Puts @plain in place of each @mark, which is no shorter. */
static void replace(char *text, const char *mark, const char *plain)
{
	char *out = text;

	while (*text) {
		if (strncmp(text, mark, strlen(mark))) {
			*out++ = *text++;
			continue;
		}
		text += strlen(mark);
		memcpy(out, plain, strlen(plain));
		out += strlen(plain);
	}
	*out = '\0';
}

/* Leaves one space between words, and none at the ends or beside the signs of a value. */
static void squeeze(char *line)
{
	char *out = line;

	for (const char *in = line; *in; in++) {
		if (!strchr(BLANKS, *in))
			*out++ = *in;
		else if (out > line && !strchr(" [", out[-1]) && !strchr(BLANKS "]", in[1]))
			*out++ = ' ';
	}
	*out = '\0';
	if (*line == '[')
		return;
	replace(line, " =", "=");
	replace(line, "= ", "=");
}

static bool parse_decimal(const char *text, double low, double high, double *value)
{
	char *end;

	*value = strtod(text, &end);
	return !text[strspn(text, "0123456789.")] && !*end && *value >= low && *value <= high;
}

/* Two whole numbers with one of @signs between them. */
static bool parse_pair(const char *text, const char *signs, int *first, int *second)
{
	size_t length = strcspn(text, signs);
	char head[8];

	if (!text[length] || length >= sizeof(head))
		return false;
	snprintf(head, length + 1, "%s", text);
	return parse_int(head, 1, MAX_COUNT, first) &&
	       parse_int(text + length + 1, 1, MAX_COUNT, second);
}

static bool parse_dots(const char *text, struct machine *machine)
{
	double dots;

	if (parse_pair(text, "/", &machine->clocks, &machine->dot_clocks)) {
		int common = gcd(machine->clocks, machine->dot_clocks);

		machine->clocks /= common;
		machine->dot_clocks /= common;
		return machine->dot_clocks <= MAX_DOT_CLOCKS;
	}
	if (!parse_decimal(text, 1, MAX_COUNT, &dots))
		return false;
	for (int multiple = 1; multiple <= MAX_DOT_CLOCKS; multiple++) {
		machine->clocks = lround(dots * multiple);
		machine->dot_clocks = multiple;
		if (fabs(dots * multiple - machine->clocks) < 0.000001)
			return machine->clocks <= MAX_COUNT;
	}
	return false;
}

/* Returns NULL, or what the value has to be. */
static const char *parse_value(enum field field, const char *text, struct machine *machine)
{
	int *const counts[FIELDS] = {
		[LINES] = &machine->lines, [HSYNC] = &machine->hsync, [HBACK] = &machine->hback,
		[VSYNC] = &machine->vsync, [VBACK] = &machine->vback,
	};
	int wide, tall;

	switch (field) {
	case DOTS:
		return parse_dots(text, machine) ? NULL :
		       "like 341, 427.5 or 3413/7, with a whole multiple up to 4095";
	case CLOCK:
		return parse_decimal(text, 1, 1000, &machine->clock) ? NULL :
		       "a clock in MHz (1 to 1000, written like 5.369)";
	case RATE:
		return parse_decimal(text, 10, 500, &machine->rate) ? NULL :
		       "a rate in Hz (10 to 500, written like 59.94)";
	case ASPECT:
		if (!parse_pair(text, ":/", &wide, &tall))
			return "a ratio like 8:7";
		machine->aspect = (struct v4l2_fract){ wide, tall };
		return NULL;
	case HBACK:
	case VBACK:
		return parse_int(text, 0, MAX_COUNT, counts[field]) ? NULL :
		       "a whole number from 0 to 4095";
	default:
		return parse_int(text, 1, MAX_COUNT, counts[field]) ? NULL :
		       "a whole number from 1 to 4095";
	}
}

static bool parse_polarity(const char *word, struct machine *machine)
{
	unsigned int flag = !strcasecmp(word + 1, "hsync") ? V4L2_DV_HSYNC_POS_POL :
			    !strcasecmp(word + 1, "vsync") ? V4L2_DV_VSYNC_POS_POL : 0;

	if (!flag || !strchr("+-", *word))
		return false;
	machine->has_polarities = true;
	machine->polarities |= *word == '+' ? flag : 0;
	return true;
}

static int parse_field(char *word, struct machine *machine, unsigned int *seen, struct error *error)
{
	size_t length = strcspn(word, "=");
	enum field field = 0;
	const char *wanted;

	if (parse_polarity(word, machine))
		return OK;
	while (field < FIELDS &&
	       (strncasecmp(word, field_names[field], length) || field_names[field][length]))
		field++;
	if (field == FIELDS || !word[length])
		return fail(error, ERR_PROFILE,
			    "'%.40s' is not dots=, lines=, clock=, rate=, hsync=, hback=, vsync=, vback=, aspect= or a polarity like -hsync",
			    word);
	if (*seen & BIT(field))
		return fail(error, ERR_PROFILE, "%s is given twice", field_names[field]);
	*seen |= BIT(field);
	wanted = parse_value(field, word + length + 1, machine);
	if (wanted)
		return fail(error, ERR_PROFILE, "%s is '%.40s', not %s", field_names[field],
			    word + length + 1, wanted);
	return OK;
}

static int parse_size(char *word, struct machine *machine, struct error *error)
{
	size_t length = word ? strlen(word) : 0;

	if (length && strchr("iIpP", word[length - 1])) {
		machine->interlaced = strchr("iI", word[length - 1]);
		word[length - 1] = '\0';
	}
	if (!length || !parse_pair(word, "xX", &machine->width, &machine->height))
		return fail(error, ERR_PROFILE,
			    "a mode starts with its size, like 320x224 or 640x480i, not '%.40s'",
			    word ?: "");
	return OK;
}

static int parse_mode(char *text, struct machine *machine, struct error *error)
{
	unsigned int seen = 0;
	char *word, *rest;
	int status = parse_size(strtok_r(text, " ", &rest), machine, error);

	while (!status && (word = strtok_r(NULL, " ", &rest)))
		status = parse_field(word, machine, &seen, error);
	if (status)
		return status;
	if (!(seen & BIT(DOTS)) || !(seen & BIT(LINES)) || !machine->clock == !machine->rate)
		return fail(error, ERR_PROFILE,
			    "a mode needs dots=, lines= and one of clock= and rate=");
	if (seen & POSITION && (seen & POSITION) != POSITION)
		return fail(error, ERR_PROFILE,
			    "hsync=, hback=, vsync= and vback= go together; give all four or none");
	machine->clock *= 1e6;
	return OK;
}

static int parse_modeline(char *text, struct machine *machine, struct error *error)
{
	char *closing = *text == '"' ? strchr(text + 1, '"') : NULL;
	struct v4l2_bt_timings bt;

	/* Quotes around a part are those of the mode's name. */
	if (closing && !closing[1]) {
		*closing = '\0';
		text++;
	}
	if (modeline_parse(text, &bt, error))
		return ERR_PROFILE;
	machine->width = bt.width;
	machine->height = bt.height;
	machine->interlaced = bt.interlaced;
	machine->clocks = timings_htotal(&bt);
	machine->dot_clocks = 1;
	machine->lines = timings_vtotal(&bt);
	machine->clock = bt.pixelclock;
	machine->hsync = bt.hsync;
	machine->hback = bt.hbackporch;
	machine->vsync = bt.vsync;
	machine->vback = bt.vbackporch;
	machine->has_polarities = true;
	machine->polarities = bt.polarities;
	return OK;
}

static int finish_mode(struct machine *machine, struct error *error)
{
	double dots = (double)machine->clocks / machine->dot_clocks;
	int fields = machine->interlaced ? 2 : 1;

	if (machine->width + imax(machine->hsync + machine->hback, 2) > dots)
		return fail(error, ERR_PROFILE,
			    "a picture %d wide does not fit into %g dots after Hsync",
			    machine->width, dots);
	if (machine->height + fields * imax(machine->vsync + machine->vback, 1) > machine->lines)
		return fail(error, ERR_PROFILE,
			    "a picture %d high does not fit into %d lines after Vsync",
			    machine->height, machine->lines);
	if (machine->interlaced && (machine->height % 2 || !(machine->lines % 2)))
		return fail(error, ERR_PROFILE,
			    "an interlaced mode has an even height and an odd number of lines");
	if (machine->clock)
		machine->rate = machine->clock / dots / machine->lines * fields;
	return OK;
}

static int add_mode(struct machines *machines, const struct machine *machine, struct error *error)
{
	struct machine *all;

	if (machines->count == MAX_MACHINES)
		return fail(error, ERR_PROFILE, "more than %d modes", MAX_MACHINES);
	all = realloc(machines->mode, (machines->count + 1) * sizeof(*all));
	if (!all)
		return no_memory(error);
	machines->mode = all;
	all[machines->count++] = *machine;
	return OK;
}

static int parse_heading(const char *line, char name[MACHINE_NAME_SIZE], struct error *error)
{
	size_t length = strcspn(line + 1, "[]");

	if (strcmp(line + 1 + length, "]") || !length || length >= MACHINE_NAME_SIZE)
		return fail(error, ERR_PROFILE,
			    "a machine starts with '[name]' alone; the name has 1 to %d bytes, and no [, ], # or ;",
			    MACHINE_NAME_SIZE - 1);
	snprintf(name, length + 1, "%s", line + 1);
	return OK;
}

/* @name is that of the section so far. */
static int parse_line(struct machines *machines, char *line, char name[MACHINE_NAME_SIZE],
		      struct error *error)
{
	struct machine machine = { 0 };
	int status;

	line[strcspn(line, COMMENT)] = '\0';
	squeeze(line);
	if (!*line)
		return OK;
	if (*line == '[')
		return parse_heading(line, name, error);

	if (!strncasecmp(line, "mode=", strlen("mode=")))
		status = parse_mode(line + strlen("mode="), &machine, error);
	else if (!strncasecmp(line, "modeline=", strlen("modeline=")))
		status = parse_modeline(line + strlen("modeline="), &machine, error);
	else if (!strncasecmp(line, "modeline ", strlen("modeline ")))
		status = parse_modeline(line, &machine, error);
	else
		return fail(error, ERR_PROFILE,
			    "'%.40s' is not '[name]', 'mode = ...' or 'modeline = ...'", line);
	if (!status && !*name)
		return fail(error, ERR_PROFILE, "a mode needs a '[name]' above it");
	memcpy(machine.name, name, MACHINE_NAME_SIZE);
	return status ?: finish_mode(&machine, error) ?: add_mode(machines, &machine, error);
}

int machines_parse(struct machines *machines, char *text, struct error *error)
{
	char name[MACHINE_NAME_SIZE] = "";
	int before = machines->count;

	replace(text, UTF8_BOM, "");
	replace(text, UTF8_NBSP, " ");
	replace(text, UTF8_TIMES, "x");
	replace(text, "\r\n", "\n");
	for (int number = 1; text; number++) {
		int status = parse_line(machines, strsep(&text, "\r\n"), name, error);

		if (status) {
			machines->count = before;
			return fail_in(error, status, "line %d", number);
		}
	}
	return OK;
}
