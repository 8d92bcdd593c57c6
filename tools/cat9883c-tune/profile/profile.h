/* SPDX-License-Identifier: GPL-2.0 */
/* Profile files, as Documentation/tune.rst describes them. */
#ifndef TUNE_PROFILE_H
#define TUNE_PROFILE_H

#include <stdio.h>

#include "controls.h"

#define PROFILE_VERSION		1
#define PROFILE_MAX_SIZE	(1024 * 1024)
#define NAME_SIZE		80

/* The keys of a section; those below SETTINGS are controls. */
enum key { KEY_MODELINE = SETTINGS, KEY_SYNC, KEY_RATE, KEYS };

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
};

struct profile {
	char *text;
	size_t length;
	bool has_version;
	struct section *section;
	int count, room;
};

/* profile.c: no I/O. A profile has to be freed even if parsing it failed. */
const char *profile_key_name(int key);
bool profile_name_valid(const char *name);
int profile_parse(struct profile *profile, const char *bytes, size_t length, struct error *error);
void profile_free(struct profile *profile);
const struct section *profile_named(const struct profile *profile, const char *name);
const struct section *profile_match(const struct profile *profile, const struct signal *signal);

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

#endif
