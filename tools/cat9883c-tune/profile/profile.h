/* SPDX-License-Identifier: GPL-2.0 */
/* Profile files, as Documentation/tune.rst describes them. */
#ifndef TUNE_PROFILE_H
#define TUNE_PROFILE_H

#include <limits.h>
#include <stdio.h>

#include "controls.h"
#include "source.h"

#define PROFILE_VERSION		1
#define PROFILE_MAX_SIZE	(1024 * 1024)
#define NAME_SIZE		80
#define VALUE_SIZE		256
#define MAX_MATCHES		8

/* The keys of a section; those below SETTINGS are controls. */
enum key {
	KEY_MODELINE = SETTINGS,
	KEY_SYNC,
	KEY_RATE,
	KEY_COMPONENT,
	KEY_MACHINE,
	KEY_OVERSAMPLING,
	KEY_PIXEL_ASPECT,
	KEY_UNCERTAIN,
	KEY_LIT,
	KEY_BLACK,
	KEY_WHITE,
	KEYS
};

/* How well a section's syncs agree with a signal. */
enum likeness {
	UNLIKE,
	SIMILAR,	/* the rate is a little off, so it may be another machine */
	SAME,
};

/* Offsets into the profile's text. */
struct span {
	size_t start, end;
};

struct entry {
	int line;		/* 0 for a key that is absent */
	struct span whole;	/* key and value */
	struct span value;
};

struct section {
	char name[NAME_SIZE];
	int line;
	size_t end;		/* of its last line with a key, before the line break */
	struct entry entry[KEYS];
	struct settings settings;
	enum sync_type sync;	/* SYNC_NONE stands for any */
	double rate;		/* 0 stands for the modeline's */
	double rate_rounding;	/* half of the last digit that was written */
	struct source_info source;
};

struct profile {
	char *text;
	size_t length;
	bool has_version;
	struct section *section;
	int count, room;
};

/* profile.c: no I/O. A profile has to be freed even if parsing it failed. */
bool profile_name_valid(const char *name);
int profile_parse(struct profile *profile, const char *bytes, size_t length, struct error *error);
void profile_free(struct profile *profile);
const struct section *profile_named(const struct profile *profile, const char *name);

/* profile_value.c */
const char *profile_key_name(int key);
int profile_parse_value(struct section *section, int key, const char *value, struct error *error);

/* Returns false for a key that the section does not need. */
bool profile_format_value(const struct section *section, int key, char value[VALUE_SIZE]);

/* profile_match.c */
enum likeness section_likeness(const struct section *section, const struct signal *signal);

/* Lists the sections that may be of @signal, the nearest first, and returns how many. */
int profile_match(const struct profile *profile, const struct signal *signal,
		  const struct section **matches, int room);

/* The section that has the syncs and the pixels per line of @fresh, or NULL. */
const struct section *profile_same_source(const struct profile *profile,
					  const struct section *fresh);

/* profile_print.c */
void profile_print_section(FILE *out, const struct section *section, const char *newline);

/*
 * Prints @profile with @fresh in place of the section of that name or, if it
 * has no name, of that source. All else stays as it is. Fills in the name.
 */
void profile_print_updated(FILE *out, const struct profile *profile, struct section *fresh);

/* profile_file.c */
int profile_load(struct profile *profile, const char *path, bool may_be_missing,
		 struct error *error);

/* Whether profile_save() can be expected to work. */
int profile_check_target(const char *path, struct error *error);
int profile_save(const char *path, struct section *fresh, struct error *error);

/* Where the service keeps its profiles, and the one of the digitiser with this name. */
const char *profile_state_directory(void);
void profile_state_path(const char *digitiser, char path[PATH_MAX]);

#endif
