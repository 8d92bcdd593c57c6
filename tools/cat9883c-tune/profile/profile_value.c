// SPDX-License-Identifier: GPL-2.0
/* The keys of a section, and how their values are written. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "profile.h"

#define MAX_OVERSAMPLING	32
#define MAX_ASPECT		10000
#define MAX_CLOCKS		4096
#define MAX_MV			2000

const char *profile_key_name(int key)
{
	static const char *const names[KEYS - SETTINGS] = {
		"modeline", "sync", "rate", "component", "machine", "oversampling",
		"pixel_aspect", "uncertain", "lit", "black_mv", "white_mv",
	};

	return key < SETTINGS ? control_info[key].name : names[key - SETTINGS];
}

static int parse_number(const char *name, const char *value, int low, int high, int *number,
			struct error *error)
{
	if (parse_int(value, low, high, number))
		return OK;
	return fail(error, ERR_PROFILE, "%s is '%.40s', not a whole number from %d to %d", name,
		    value, low, high);
}

static bool parse_switch(const char *value, int *on)
{
	static const char *const words[] = { "no", "yes", "off", "on", "false", "true", "0", "1" };

	for (int i = 0; i < COUNT(words); i++) {
		*on = i % 2;
		if (!strcasecmp(value, words[i]))
			return true;
	}
	return false;
}

static int parse_control(struct section *section, enum control control, const char *value,
			 struct error *error)
{
	const struct control_info *info = &control_info[control];
	int number;

	if (info->max == 1 && !parse_switch(value, &number))
		return fail(error, ERR_PROFILE, "%s is '%.40s', not yes or no", info->name, value);
	if (info->max != 1 && parse_number(info->name, value, info->min, info->max, &number, error))
		return ERR_PROFILE;
	settings_put(&section->settings, control, number);
	return OK;
}

/* The modeline may come before or after the key that says this. */
static int parse_modeline(struct v4l2_bt_timings *bt, const char *value, struct error *error)
{
	uint32_t component = bt->flags & V4L2_DV_FL_IS_CE_VIDEO;
	int status = modeline_parse(value, bt, error);

	bt->flags |= component;
	return status;
}

static int parse_component(struct v4l2_bt_timings *bt, const char *value, struct error *error)
{
	int on;

	if (!parse_switch(value, &on))
		return fail(error, ERR_PROFILE, "component is '%.40s', not yes or no", value);
	if (on)
		bt->flags |= V4L2_DV_FL_IS_CE_VIDEO;
	return OK;
}

static int parse_sync(struct section *section, const char *value, struct error *error)
{
	for (section->sync = SYNC_SEPARATE; section->sync < SYNC_TYPES; section->sync++)
		if (!strcasecmp(value, sync_names[section->sync]))
			return OK;
	return fail(error, ERR_PROFILE, "sync is '%.40s', not separate, composite or green", value);
}

static int parse_rate(struct section *section, const char *value, struct error *error)
{
	const char *point = strchr(value, '.');
	char *end;

	section->rate = strtod(value, &end);
	if (value[strspn(value, "0123456789.")] || *end || section->rate < 10 ||
	    section->rate > 500)
		return fail(error, ERR_PROFILE,
			    "rate is '%.40s', not a number from 10 to 500 written like 59.94",
			    value);
	section->rate_rounding = 0.5 / pow(10, point ? end - point - 1 : 0);
	return OK;
}

/* Exactly @count numbers up to @high, with any of @separators between them. */
static bool parse_list(const char *value, const char *separators, int high, int *number, int count)
{
	char copy[VALUE_SIZE], *rest, *word;
	int found = 0;

	snprintf(copy, sizeof(copy), "%s", value);
	for (word = strtok_r(copy, separators, &rest); word && found < count;
	     word = strtok_r(NULL, separators, &rest))
		if (!parse_int(word, 0, high, &number[found++]))
			return false;
	return !word && found == count;
}

static int parse_aspect(struct v4l2_fract *aspect, const char *value, struct error *error)
{
	int number[2];

	if (!parse_list(value, ":/ ", MAX_ASPECT, number, COUNT(number)) || !number[0] ||
	    !number[1])
		return fail(error, ERR_PROFILE,
			    "pixel_aspect is '%.40s', not a ratio written like 8:7", value);
	*aspect = (struct v4l2_fract){ number[0], number[1] };
	return OK;
}

static int parse_lit(struct window *lit, const char *value, struct error *error)
{
	int number[4];

	if (!parse_list(value, ", ", MAX_CLOCKS, number, COUNT(number)))
		return fail(error, ERR_PROFILE,
			    "lit is '%.40s', not four whole numbers: left, top, width and height",
			    value);
	*lit = (struct window){ number[0], number[1], number[2], number[3] };
	return OK;
}

static int parse_uncertain(unsigned int *uncertain, const char *value, struct error *error)
{
	while (*value) {
		int length = strcspn(value, ", "), i = 0;

		while (i < UNCERTAINTIES && (strncasecmp(value, uncertainty_names[i], length) ||
					     uncertainty_names[i][length]))
			i++;
		if (i == UNCERTAINTIES)
			return fail(error, ERR_PROFILE,
				    "uncertain has '%.*s', not clock, phase, window, levels or scan",
				    imin(length, 40), value);
		*uncertain |= BIT(i);
		value += length + strspn(value + length, ", ");
	}
	return OK;
}

int profile_parse_value(struct section *section, int key, const char *value, struct error *error)
{
	struct source_info *source = &section->source;
	const char *name = profile_key_name(key);

	switch (key) {
	case KEY_MODELINE:
		return parse_modeline(&section->settings.bt, value, error);
	case KEY_SYNC:
		return parse_sync(section, value, error);
	case KEY_RATE:
		return parse_rate(section, value, error);
	case KEY_COMPONENT:
		return parse_component(&section->settings.bt, value, error);
	case KEY_MACHINE:
		if (snprintf(source->machine, MACHINE_TEXT_SIZE, "%s", value) >= MACHINE_TEXT_SIZE)
			return fail(error, ERR_PROFILE, "machine has more than %d characters",
				    MACHINE_TEXT_SIZE - 1);
		return OK;
	case KEY_OVERSAMPLING:
		return parse_number(name, value, 1, MAX_OVERSAMPLING, &source->oversampling, error);
	case KEY_PIXEL_ASPECT:
		return parse_aspect(&source->pixel_aspect, value, error);
	case KEY_UNCERTAIN:
		return parse_uncertain(&source->uncertain, value, error);
	case KEY_LIT:
		return parse_lit(&source->lit, value, error);
	case KEY_BLACK:
		return parse_number(name, value, -MAX_MV, MAX_MV, &source->black_mv, error);
	case KEY_WHITE:
		return parse_number(name, value, -MAX_MV, MAX_MV, &source->white_mv, error);
	default:
		return parse_control(section, key, value, error);
	}
}

static bool format_number(int number, char value[VALUE_SIZE])
{
	snprintf(value, VALUE_SIZE, "%d", number);
	return number;
}

/* The marks that start a comment cannot stay. */
static bool format_text(const char *text, char value[VALUE_SIZE])
{
	snprintf(value, VALUE_SIZE, "%s", text);
	for (char *at = value; (at = strpbrk(at, "#;\r\n")); at++)
		*at = ',';
	return *value;
}

static bool format_uncertain(unsigned int uncertain, char value[VALUE_SIZE])
{
	int length = 0;

	for (int i = 0; i < UNCERTAINTIES; i++)
		if (uncertain & BIT(i))
			length += snprintf(value + length, VALUE_SIZE - length, "%s%s",
					   length ? ", " : "", uncertainty_names[i]);
	return length;
}

static bool format_control(const struct settings *settings, enum control control,
			   char value[VALUE_SIZE])
{
	if (control_info[control].max == 1)
		format_text(settings->value[control] ? "yes" : "no", value);
	else
		format_number(settings->value[control], value);
	return settings_in_force(settings, control);
}

bool profile_format_value(const struct section *section, int key, char value[VALUE_SIZE])
{
	const struct source_info *source = &section->source;
	const struct window *lit = &source->lit;

	switch (key) {
	case KEY_MODELINE:
		return modeline_format(&section->settings.bt, value);
	case KEY_SYNC:
		return section->sync && format_text(sync_names[section->sync], value);
	case KEY_RATE:
		snprintf(value, VALUE_SIZE, "%.3f", section->rate);
		return section->rate;
	case KEY_COMPONENT:
		return section->settings.bt.flags & V4L2_DV_FL_IS_CE_VIDEO &&
		       (!section->sync || section->sync == SYNC_GREEN) && format_text("yes", value);
	case KEY_MACHINE:
		return format_text(source->machine, value);
	case KEY_OVERSAMPLING:
		return format_number(source->oversampling, value);
	case KEY_PIXEL_ASPECT:
		snprintf(value, VALUE_SIZE, "%u:%u", source->pixel_aspect.numerator,
			 source->pixel_aspect.denominator);
		return source->pixel_aspect.numerator;
	case KEY_UNCERTAIN:
		return format_uncertain(source->uncertain, value);
	case KEY_LIT:
		snprintf(value, VALUE_SIZE, "%d %d %d %d", lit->left, lit->top, lit->width,
			 lit->height);
		return lit->width;
	case KEY_BLACK:
		return format_number(source->black_mv, value);
	case KEY_WHITE:
		return format_number(source->white_mv, value);
	default:
		return format_control(&section->settings, key, value);
	}
}
