// SPDX-License-Identifier: GPL-2.0
/* The profile parser and writer, mostly as seeded properties. */
#include <ctype.h>
#include <strings.h>

#include "check.h"
#include "draw.h"
#include "profile.h"

#define SECTIONS	3
#define VGA		"modeline = 25.175 640 656 752 800 480 490 492 525\n"

struct text {
	char *bytes;
	size_t length;
};

static struct error error;

static struct section random_section(uint32_t *seed, int number)
{
	struct section section = { .sync = random_in(seed, SYNC_NONE, SYNC_GREEN) };
	char modeline[MODELINE_SIZE];

	snprintf(section.name, NAME_SIZE, "Source #%d; caf\xc3\xa9", number);
	random_modeline(random_next(seed), 1600, modeline, sizeof(modeline));
	modeline_parse(modeline, &section.settings.bt, &error);
	section.rate = random_next(seed) % 2 * random_in(seed, 400, 700) / 8.0;
	for (enum control control = 0; control < SETTINGS; control++)
		if (control_info[control].max == 1 || random_next(seed) % 4)
			settings_put(&section.settings, control,
				     random_in(seed, control_info[control].min,
					       control_info[control].max));
	if (random_next(seed) % 2)
		section.source = (struct source_info){
			.machine = "NES or SNES, 256x240",
			.oversampling = random_in(seed, 0, 8),
			.pixel_aspect = { random_in(seed, 1, 99), random_in(seed, 1, 99) },
			.uncertain = random_next(seed) % BIT(UNCERTAINTIES),
			.lit = { random_in(seed, 0, 300), 20, random_in(seed, 1, 2000), 224 },
			.black_mv = random_in(seed, -5, 60),
			.white_mv = random_in(seed, 0, 1000),
		};
	return section;
}

static bool same_source(const struct source_info *a, const struct source_info *b)
{
	size_t numbers = offsetof(struct source_info, oversampling);

	return !strcasecmp(a->machine, b->machine) &&
	       !memcmp((const char *)a + numbers, (const char *)b + numbers, sizeof(*a) - numbers);
}

static bool same_section(const struct section *a, const struct section *b)
{
	for (enum control control = 0; b && control < SETTINGS; control++) {
		bool used = settings_in_force(&a->settings, control);

		if (used != settings_in_force(&b->settings, control) ||
		    (used && a->settings.value[control] != b->settings.value[control]))
			return false;
	}
	return b && timings_equal(&a->settings.bt, &b->settings.bt) && a->sync == b->sync &&
	       a->rate == b->rate && same_source(&a->source, &b->source);
}

static struct text random_profile(uint32_t *seed, struct section sections[SECTIONS])
{
	struct text text;
	FILE *out = open_memstream(&text.bytes, &text.length);

	fputs("version = 1\n", out);
	for (int i = 0; i < SECTIONS; i++) {
		sections[i] = random_section(seed, i);
		profile_print_section(out, &sections[i], "\n");
	}
	fclose(out);
	return text;
}

/* As another person or editor would write it, with a comment on some lines. Frees @plain. */
static struct text respell(uint32_t *seed, struct text plain)
{
	static const char *const newlines[] = { "\n", "\r\n", "\r" };
	static const char *const blanks[] = { " ", "\t", "   ", "\xc2\xa0" };
	const char *newline = newlines[random_next(seed) % COUNT(newlines)];
	struct text text;
	FILE *out = open_memstream(&text.bytes, &text.length);

	fputs(random_next(seed) % 2 ? "\xef\xbb\xbf" : "", out);
	for (const char *at = plain.bytes; *at; at++) {
		const char *blank = blanks[random_next(seed) % COUNT(blanks)];
		int choice = random_next(seed) % 4;

		if (*at == '\n')
			fprintf(out, "%s%s%s%s", blank, choice ? "" : "; remark [x] = 1", newline,
				choice == 1 ? newline : choice == 2 ? blank : "");
		else if (*at == ' ')
			fputs(choice && (at[1] == '=' || at[-1] == '=') ? "" : blank, out);
		else
			fputc(choice ? *at : toupper((unsigned char)*at), out);
	}
	fclose(out);
	free(plain.bytes);
	return text;
}

static void expect_sections(struct text text, const struct section *sections, int count, int round)
{
	struct profile profile;

	if (CHECK(!profile_parse(&profile, text.bytes, text.length, &error), "round %d: %s", round,
		  error.text) && CHECK(profile.count == count, "round %d: count", round))
		for (int i = 0; i < count; i++)
			CHECK(same_section(&sections[i], profile_named(&profile, sections[i].name)),
			      "round %d: section %d", round, i);
	profile_free(&profile);
}

static void profile_reads_the_same_however_it_is_spelt(void)
{
	struct section sections[SECTIONS];

	for (int round = 0; round < rounds(300); round++) {
		uint32_t seed = round * 7919;
		struct text text = respell(&seed, random_profile(&seed, sections));

		expect_sections(text, sections, SECTIONS, round);
		free(text.bytes);
	}
}

static int occurrences(const char *text, const char *needle)
{
	int count = 0;

	while ((text = strstr(text, needle))) {
		text++;
		count++;
	}
	return count;
}

static struct text updated(struct text old, struct section *fresh)
{
	struct profile profile;
	struct text text;
	FILE *out = open_memstream(&text.bytes, &text.length);

	if (CHECK(!profile_parse(&profile, old.bytes, old.length, &error), "%s", error.text))
		profile_print_updated(out, &profile, fresh);
	fclose(out);
	profile_free(&profile);
	return text;
}

static void profile_update_keeps_comments_and_other_sections(void)
{
	struct section sections[SECTIONS + 1];

	for (int round = 0; round < rounds(300); round++) {
		uint32_t seed = round * 104729;
		struct text old = respell(&seed, random_profile(&seed, sections)), once, twice;
		int which = round % (SECTIONS + 1);

		sections[which] = random_section(&seed, which);
		once = updated(old, &sections[which]);
		twice = updated(once, &sections[which]);
		expect_sections(once, sections, imax(SECTIONS, which + 1), round);
		CHECK(occurrences(old.bytes, "; remark") == occurrences(once.bytes, "; remark"),
		      "round %d: comments", round);
		CHECK(!strcmp(once.bytes, twice.bytes), "round %d: saved twice", round);
		free(old.bytes);
		free(once.bytes);
		free(twice.bytes);
	}
}

static void damaged_profile_is_read_or_names_a_line(void)
{
	static const char marks[] = "[]=#;:\"'\r\n\0 -9\xff\xfe\xc2\xa0\xef";
	struct section sections[SECTIONS];

	for (int round = 0; round < rounds(3000); round++) {
		uint32_t seed = round * 31337;
		struct text text = random_profile(&seed, sections);
		struct profile profile;
		int line = 0;

		for (int i = random_in(&seed, 1, 3); i; i--)
			text.bytes[random_next(&seed) % text.length] =
				marks[random_next(&seed) % sizeof(marks)];
		if (round % 4 == 0)
			text.length = random_next(&seed) % text.length;
		if (round % 64 == 1)
			memcpy(text.bytes, "\xff\xfe", 2);
		if (profile_parse(&profile, text.bytes, text.length, &error))
			CHECK(sscanf(error.text, "line %d: ", &line) == 1 && line > 0 && line < 100,
			      "round %d: %s", round, error.text);
		profile_free(&profile);
		free(text.bytes);
	}
}

static void profile_errors_name_line_and_cause(void)
{
	static const char *const rows[][2] = {
		{ "[a]\n" VGA, "line 1: 'version = 1'" },
		{ "\r\nversion = 2\n", "line 2: the version is '2'" },
		{ "version=1\n" VGA, "line 2: modeline has no [section]" },
		{ "version=1\n[a]\n\n[b]\n" VGA, "line 2: [a] has no modeline" },
		{ "version=1\n[a]\n" VGA "[A]\n" VGA, "line 4: [A] is already on line 2" },
		{ "version=1\n[a]\n" VGA VGA, "line 4: modeline was already given on line 3" },
		{ "version=1\n[a]\n" VGA "fase = 3", "line 4: unknown key 'fase'" },
		{ "version=1\n[a]\n" VGA "sampling_phase=32", "line 4: sampling_phase is '32'" },
		{ "version=1\n[a]\n" VGA "red_gain=", "line 4: red_gain is ''" },
		{ "version=1\n[a]\n" VGA "rate=59,94", "line 4: rate is '59,94'" },
		{ "version=1\n[a]\npll_divider=800\npll_auto=on\n" VGA,
		  "line 3: pll_divider needs" },
		{ "version=1\n[a]\n" VGA "pixel_aspect=8:0", "line 4: pixel_aspect is '8:0'" },
		{ "version=1\n[a]\n" VGA "pixel_aspect=1.14", "line 4: pixel_aspect is '1.14'" },
		{ "version=1\n[a]\n" VGA "oversampling=0", "line 4: oversampling is '0'" },
		{ "version=1\n[a]\n" VGA "lit=1 2 3", "line 4: lit is '1 2 3'" },
		{ "version=1\n[a]\n" VGA "uncertain=clock, win", "line 4: uncertain has 'win'" },
		{ "version=1\n[a\n", "line 2: a section starts" },
	};

	for (int i = 0; i < COUNT(rows); i++) {
		struct profile profile;
		int status = profile_parse(&profile, rows[i][0], strlen(rows[i][0]), &error);

		CHECK(status == ERR_PROFILE && strstr(error.text, rows[i][1]) == error.text,
		      "row %d: %s", i, error.text);
		profile_free(&profile);
	}
}

static void profile_section_is_chosen_by_signal(void)
{
	static const char text[] = "version=1\n[vga]\n" VGA "sync=separate\n"
		"[snes]\nmodeline=5.369 256 277 302 341 240 245 248 262\nrate=60.099\n"
		"[amiga]\nmodeline=14.318 640 726 802 908 200 216 218 262\n";
	static const struct {
		struct signal signal;
		const char *name;
	} rows[] = {
		{ { SYNC_SEPARATE, 0, 526, 59.95 }, "vga" },
		{ { SYNC_SEPARATE, 0, 525, 66.67 }, "" },
		{ { SYNC_SEPARATE, V4L2_DV_HSYNC_POS_POL, 525, 59.94 }, "" },
		{ { SYNC_GREEN, 0, 525, 59.94 }, "" },
		{ { SYNC_COMPOSITE, V4L2_DV_HSYNC_POS_POL, 262, 60.10 }, "snes" },
		{ { SYNC_SEPARATE, 0, 262, 60.18 }, "amiga" },
	};
	struct profile profile;

	CHECK(!profile_parse(&profile, text, strlen(text), &error), "%s", error.text);
	for (int i = 0; i < COUNT(rows); i++) {
		const struct section *nearest = NULL;

		profile_match(&profile, &rows[i].signal, &nearest, 1);
		CHECK(nearest == profile_named(&profile, rows[i].name), "row %d", i);
	}
	profile_free(&profile);
}

static void rate_tells_machines_apart(void)
{
	static const struct {
		const char *written;
		double measured;
		enum likeness likeness;
	} rows[] = {
		{ "60.099", 60.09, SAME },
		{ "60", 60.099, SAME },		/* written with few digits */
		{ "60.099", 60.186, SIMILAR },	/* an Amiga */
		{ "60.099", 59.985, UNLIKE },	/* the same console, interlaced */
		{ "60.099", 59.826, UNLIKE },	/* a PlayStation */
	};

	for (int i = 0; i < COUNT(rows); i++) {
		struct signal signal = { SYNC_COMPOSITE, 0, 262, rows[i].measured };
		struct section section = { 0 };

		CHECK(!profile_parse_value(&section, KEY_MODELINE,
					   "5.369 256 277 302 341 240 245 248 262", &error) &&
		      !profile_parse_value(&section, KEY_RATE, rows[i].written, &error) &&
		      section_likeness(&section, &signal) == rows[i].likeness, "row %d", i);
	}
}

static void look_alikes_get_a_section_each(void)
{
	static const char *const rows[][2] = {
		{ "28.322 720 738 846 900 400 412 414 449", "720x400@70" },
		{ "25.175 640 656 752 800 400 412 414 449", "640x400@70" },
		{ "28.322 718 738 846 900 400 412 414 449", "720x400@70" },
	};
	struct text text = { strdup(""), 0 }, next;

	for (int i = 0; i < COUNT(rows); i++) {
		struct section fresh = { .rate = 70.087 };

		modeline_parse(rows[i][0], &fresh.settings.bt, &error);
		next = updated(text, &fresh);
		free(text.bytes);
		text = next;
		CHECK(!strcmp(fresh.name, rows[i][1]), "row %d: %s", i, fresh.name);
	}
	CHECK(occurrences(text.bytes, "modeline") == 2, "%s", text.bytes);
	free(text.bytes);
}

void run_tests(void)
{
	RUN(profile_reads_the_same_however_it_is_spelt);
	RUN(profile_update_keeps_comments_and_other_sections);
	RUN(damaged_profile_is_read_or_names_a_line);
	RUN(profile_errors_name_line_and_cause);
	RUN(profile_section_is_chosen_by_signal);
	RUN(rate_tells_machines_apart);
	RUN(look_alikes_get_a_section_each);
}
