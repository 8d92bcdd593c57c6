// SPDX-License-Identifier: GPL-2.0
/* Writing a section into a profile without disturbing what people put there. */
#include <string.h>

#include "profile.h"

static const char *const introduction[] = {
	"# cat9883c-tune profiles: one [section] for each source signal.",
	"# Edit freely; saving keeps comments and other sections. See cat9883c-tune(1).",
};

/* Prints the keys that @old lacks, each after a line break. */
static void print_keys(FILE *out, const struct section *section, const struct section *old,
		       const char *newline)
{
	char value[VALUE_SIZE];

	for (int i = 0; i < KEYS; i++) {
		int key = (i + KEY_MODELINE) % KEYS;

		if (!(old && old->entry[key].line) && profile_format_value(section, key, value))
			fprintf(out, "%s%s = %s", newline, profile_key_name(key), value);
	}
}

void profile_print_section(FILE *out, const struct section *section, const char *newline)
{
	fprintf(out, "[%s]", section->name);
	print_keys(out, section, NULL, newline);
	fputs(newline, out);
}

static void copy_until(FILE *out, const struct profile *profile, size_t *at, size_t end)
{
	fwrite(profile->text + *at, 1, end - *at, out);
	*at = end;
}

/* The key on the first line after @line, or KEYS. */
static int next_key(const struct section *section, int line)
{
	int next = KEYS;

	for (int key = 0; key < KEYS; key++)
		if (section->entry[key].line > line &&
		    (next == KEYS || section->entry[key].line < section->entry[next].line))
			next = key;
	return next;
}

static void print_replaced(FILE *out, const struct profile *profile, const struct section *old,
			   const struct section *fresh, const char *newline)
{
	char value[VALUE_SIZE];
	size_t at = 0;

	for (int key = next_key(old, 0); key < KEYS; key = next_key(old, old->entry[key].line)) {
		const struct entry *entry = &old->entry[key];

		if (profile_format_value(fresh, key, value)) {
			copy_until(out, profile, &at, entry->value.start);
			fputs(value, out);
			at = entry->value.end;
		} else {
			copy_until(out, profile, &at, entry->whole.start);
			fputs("# ", out);
		}
	}
	copy_until(out, profile, &at, old->end);
	print_keys(out, fresh, old, newline);
	copy_until(out, profile, &at, profile->length);
}

static void print_appended(FILE *out, const struct profile *profile, const struct section *fresh,
			   const char *newline)
{
	fputs(profile->text, out);
	if (profile->length && !strchr("\r\n", profile->text[profile->length - 1]))
		fputs(newline, out);
	for (int i = 0; !profile->length && i < COUNT(introduction); i++)
		fprintf(out, "%s%s", introduction[i], newline);
	if (!profile->has_version)
		fprintf(out, "version = %d%s", PROFILE_VERSION, newline);
	fputs(newline, out);
	profile_print_section(out, fresh, newline);
}

static void invent_name(const struct profile *profile, struct section *fresh)
{
	const struct v4l2_bt_timings *bt = &fresh->settings.bt;
	int length = snprintf(fresh->name, NAME_SIZE, "%ux%u%s@%.0f", bt->width, bt->height,
			      bt->interlaced ? "i" : "", timings_rate(bt));

	for (int number = 2; profile_named(profile, fresh->name); number++)
		snprintf(fresh->name + length, NAME_SIZE - length, " (%d)", number);
}

void profile_print_updated(FILE *out, const struct profile *profile, struct section *fresh)
{
	const char *newline = strstr(profile->text, "\r\n") ? "\r\n" : "\n";
	const struct section *old = *fresh->name ? profile_named(profile, fresh->name) :
						   profile_same_source(profile, fresh);

	if (old) {
		memcpy(fresh->name, old->name, NAME_SIZE);
		print_replaced(out, profile, old, fresh, newline);
		return;
	}
	if (!*fresh->name)
		invent_name(profile, fresh);
	print_appended(out, profile, fresh, newline);
}
