// SPDX-License-Identifier: GPL-2.0
/* Parsing profiles. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "profile.h"
#include "text.h"

#define UTF8_BOM	"\xef\xbb\xbf"
#define UTF8_NBSP	"\xc2\xa0"
#define MAX_SECTIONS	4096

struct parser {
	struct profile *profile;
	struct section *section;
	struct error *error;
	int line;
	size_t line_end;
};

bool profile_name_valid(const char *name)
{
	size_t length = strlen(name);

	for (size_t i = 0; i < length; i++)
		if ((unsigned char)name[i] < ' ' || strchr("[]", name[i]))
			return false;
	return length && length < NAME_SIZE && name[0] != ' ' && name[length - 1] != ' ' &&
	       !strstr(name, UTF8_NBSP) && !strstr(name, "  ");
}

/* The length of the blank at @text, or 0. */
static size_t blank_at(const char *text)
{
	return *text == ' ' || *text == '\t' ? 1 : !strncmp(text, UTF8_NBSP, 2) ? 2 : 0;
}

static struct span trim(const char *text, size_t start, size_t end)
{
	struct span span = { start, start };

	for (size_t at = start; at < end; at += blank_at(text + at) ?: 1) {
		if (blank_at(text + at))
			continue;
		if (span.start == span.end)
			span.start = at;
		span.end = at + 1;
	}
	return span;
}

/* Copies a trimmed span, with one space for each run of blanks. */
static bool copy_span(const char *text, struct span span, char *out, size_t size)
{
	size_t used = 0;

	for (size_t at = span.start; at < span.end; at += blank_at(text + at) ?: 1) {
		if (used + 1 == size)
			return false;
		if (!blank_at(text + at))
			out[used++] = text[at];
		else if (used && out[used - 1] != ' ')
			out[used++] = ' ';
	}
	out[used] = '\0';
	return true;
}

/* The first of @marks in a part of the text, or its end. */
static size_t find(const char *text, size_t start, size_t end, const char *marks)
{
	while (start < end && !strchr(marks, text[start]))
		start++;
	return start;
}

static int parse_version(struct parser *parser, const char *value)
{
	int version;

	if (parser->profile->has_version)
		return fail(parser->error, ERR_PROFILE, "the version is given twice");
	if (!parse_int(value, PROFILE_VERSION, PROFILE_VERSION, &version))
		return fail(parser->error, ERR_PROFILE,
			    "the version is '%.40s', and this program reads version %d", value,
			    PROFILE_VERSION);
	parser->profile->has_version = true;
	return OK;
}

static struct span unquote(const char *text, struct span span)
{
	if (span.end - span.start >= 2 && strchr("\"'", text[span.start]) &&
	    text[span.end - 1] == text[span.start])
		return trim(text, span.start + 1, span.end - 1);
	return span;
}

static int parse_entry(struct parser *parser, struct span line)
{
	const char *text = parser->profile->text;
	struct span whole = trim(text, line.start, find(text, line.start, line.end, "#;"));
	size_t equals = find(text, whole.start, whole.end, "=:");
	struct section *section = parser->section;
	char name[48], value[VALUE_SIZE];
	struct span given;
	int key = 0;

	if (equals == whole.end)
		return fail(parser->error, ERR_PROFILE,
			    "expected 'key = value', '[section]' or '# comment'");
	given = trim(text, equals + 1, whole.end);
	normalise_name(text + whole.start, equals - whole.start, name, sizeof(name));
	if (!copy_span(text, unquote(text, given), value, sizeof(value)))
		return fail(parser->error, ERR_PROFILE, "the value is too long");
	if (!strcmp(name, "version"))
		return parse_version(parser, value);

	while (key < KEYS && strcmp(name, profile_key_name(key)))
		key++;
	if (key == KEYS)
		return fail(parser->error, ERR_PROFILE, "unknown key '%s'", name);
	if (!section)
		return fail(parser->error, ERR_PROFILE, "%s has no [section] above it", name);
	if (section->entry[key].line)
		return fail(parser->error, ERR_PROFILE, "%s was already given on line %d", name,
			    section->entry[key].line);
	section->entry[key] = (struct entry){ parser->line, whole, given };
	section->end = parser->line_end;
	return profile_parse_value(section, key, value, parser->error);
}

/* A manual value turns its automatic switch off; otherwise the switch is on. */
static int finish_section(struct parser *parser)
{
	struct section *section = parser->section;

	if (!section)
		return OK;
	if (!section->entry[KEY_MODELINE].line) {
		parser->line = section->line;
		return fail(parser->error, ERR_PROFILE, "[%s] has no modeline", section->name);
	}
	for (enum control control = 0; control < SETTINGS; control++) {
		enum control automatic = control_info[control].automatic;
		bool given = section->entry[control].line;

		if (!automatic)
			continue;
		if (!section->entry[automatic].line &&
		    (given || !(section->settings.present & BIT(automatic))))
			settings_put(&section->settings, automatic, !given);
		if (given && section->settings.value[automatic]) {
			parser->line = section->entry[control].line;
			return fail(parser->error, ERR_PROFILE, "%s needs '%s = no'",
				    control_info[control].name, control_info[automatic].name);
		}
	}
	return OK;
}

static int add_section(struct parser *parser, const char *name)
{
	struct profile *profile = parser->profile;

	if (profile->count == MAX_SECTIONS)
		return fail(parser->error, ERR_PROFILE, "more than %d sections", MAX_SECTIONS);
	if (profile->count == profile->room) {
		int room = 2 * profile->room + 4;
		struct section *all = realloc(profile->section, room * sizeof(*all));

		if (!all)
			return no_memory(parser->error);
		profile->section = all;
		profile->room = room;
	}
	parser->section = &profile->section[profile->count++];
	*parser->section = (struct section){ .line = parser->line, .end = parser->line_end };
	memcpy(parser->section->name, name, NAME_SIZE);
	return OK;
}

static int parse_heading(struct parser *parser, struct span line)
{
	const char *text = parser->profile->text;
	size_t close = find(text, line.start, line.end, "]");
	struct span rest = trim(text, close + 1, line.end);
	const struct section *twin;
	char name[NAME_SIZE] = "";

	if (finish_section(parser))
		return ERR_PROFILE;
	if (!parser->profile->has_version)
		return fail(parser->error, ERR_PROFILE,
			    "'version = %d' has to come before the first section", PROFILE_VERSION);
	if (close == line.end || (rest.start < rest.end && !strchr("#;", text[rest.start])))
		return fail(parser->error, ERR_PROFILE, "a section starts with '[name]' alone");
	if (!copy_span(text, trim(text, line.start + 1, close), name, sizeof(name)) ||
	    !profile_name_valid(name))
		return fail(parser->error, ERR_PROFILE,
			    "a section's name has 1 to %d characters, and no brackets",
			    NAME_SIZE - 1);
	twin = profile_named(parser->profile, name);
	if (twin)
		return fail(parser->error, ERR_PROFILE, "[%s] is already on line %d", name,
			    twin->line);
	return add_section(parser, name);
}

static int parse_lines(struct parser *parser)
{
	const char *text = parser->profile->text;
	size_t length = parser->profile->length, at = 0;

	for (parser->line = 1; at < length; parser->line++) {
		size_t end = at + strcspn(text + at, "\r\n");
		struct span line;
		int status = OK;

		if (end < length && !text[end])
			return fail(parser->error, ERR_PROFILE, "this is not a text file");
		/* Not only on the first line: files get joined. */
		while (!strncmp(text + at, UTF8_BOM, strlen(UTF8_BOM)))
			at += strlen(UTF8_BOM);
		line = trim(text, at, end);
		parser->line_end = end;
		if (line.start < line.end && text[line.start] == '[')
			status = parse_heading(parser, line);
		else if (line.start < line.end && !strchr("#;", text[line.start]))
			status = parse_entry(parser, line);
		if (status)
			return status;
		at = end + (!strncmp(text + end, "\r\n", 2) ? 2 : 1);
	}
	return finish_section(parser);
}

int profile_parse(struct profile *profile, const char *bytes, size_t length, struct error *error)
{
	struct parser parser = { .profile = profile, .error = error };
	int status;

	*profile = (struct profile){ 0 };
	if (length > PROFILE_MAX_SIZE)
		return fail(error, ERR_PROFILE, "larger than 1 MiB, so not a profile");
	profile->text = text_decode(bytes, &length);
	if (!profile->text)
		return no_memory(error);
	profile->length = length;

	status = parse_lines(&parser);
	if (status && status != ERR_SYSTEM)
		return fail_in(error, ERR_PROFILE, "line %d", parser.line);
	return status;
}

void profile_free(struct profile *profile)
{
	free(profile->text);
	free(profile->section);
	*profile = (struct profile){ 0 };
}

const struct section *profile_named(const struct profile *profile, const char *name)
{
	for (int i = 0; i < profile->count; i++)
		if (!strcasecmp(profile->section[i].name, name))
			return &profile->section[i];
	return NULL;
}
