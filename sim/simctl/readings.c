// SPDX-License-Identifier: GPL-2.0
/* The commands that list and set the models' readings. */

#include <stdio.h>
#include <string.h>

#include "simctl.h"

#define TEXT_LIMIT	65536
#define MAX_READINGS	128

/* @values are separated by spaces, with the default first. */
struct reading {
	const char *name;
	const char *current;
	const char *values;
};

static struct reading readings[MAX_READINGS];
static size_t num_readings;

static void readings_load(void)
{
	char *text = read_file(board_file("readings"), TEXT_LIMIT, NULL);

	while (*text) {
		if (num_readings == MAX_READINGS)
			die("the board has more than %d readings", MAX_READINGS);

		readings[num_readings].name = strsep(&text, " ");
		readings[num_readings].current = strsep(&text, " ");
		readings[num_readings++].values = strsep(&text, "\n");
	}
}

static bool reading_takes(const struct reading *reading, const char *value)
{
	for (const char *word = reading->values; *word; word += strspn(word, " ")) {
		size_t length = strcspn(word, " ");

		if (length == strlen(value) && !memcmp(word, value, length))
			return true;
		word += length;
	}

	return false;
}

static void reading_check(const char *setting)
{
	int length = strcspn(setting, "=");
	const char *value = setting + length + 1;

	if (!setting[length])
		die("a reading is given as NAME=VALUE, not '%s'", setting);

	for (size_t i = 0; i < num_readings; i++) {
		const struct reading *reading = &readings[i];

		if (strncmp(reading->name, setting, length) || reading->name[length])
			continue;
		if (!reading_takes(reading, value))
			die("reading %s has no value '%s'; it takes: %s", reading->name, value,
			    reading->values);
		return;
	}

	die("this board has no reading '%.*s'; simctl readings lists them", length, setting);
}

static void reading_set(const char *setting)
{
	write_file(board_file("readings"), setting, strlen(setting));
}

static void reading_reset(const struct reading *reading)
{
	int length = strcspn(reading->values, " ");
	char setting[128];

	if (!strncmp(reading->current, reading->values, length) && !reading->current[length])
		return;

	snprintf(setting, sizeof(setting), "%s=%.*s", reading->name, length, reading->values);
	reading_set(setting);
}

int cmd_readings(int argc, char **argv)
{
	bool current = argc > 1;

	if (argc > 2 || (current && strcmp(argv[1], "--current")))
		die("readings takes nothing, or --current");

	readings_load();
	for (size_t i = 0; i < num_readings; i++) {
		if (current)
			printf("%s=%s\n", readings[i].name, readings[i].current);
		else
			printf("%s %s\n", readings[i].name, readings[i].values);
	}

	return 0;
}

int cmd_reading(int argc, char **argv)
{
	if (argc < 2)
		die("reading takes NAME=VALUE, or default");

	readings_load();

	if (argc == 2 && !strcmp(argv[1], "default")) {
		for (size_t i = 0; i < num_readings; i++)
			reading_reset(&readings[i]);
		return 0;
	}

	for (int i = 1; i < argc; i++)
		reading_check(argv[i]);
	for (int i = 1; i < argc; i++)
		reading_set(argv[i]);

	return 0;
}
