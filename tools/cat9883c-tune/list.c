// SPDX-License-Identifier: GPL-2.0
/* Printing profiles and machines. */
#include <errno.h>
#include <glob.h>

#include "file.h"
#include "list.h"
#include "profile.h"

int list_check(FILE *out, const char *path, struct error *error)
{
	struct profile profile;
	int status = profile_load(&profile, path, false, error);

	if (!status && out) {
		fprintf(out, "version = %d\n", PROFILE_VERSION);
		for (int i = 0; i < profile.count; i++) {
			fputc('\n', out);
			profile_print_section(out, &profile.section[i], "\n");
		}
	}
	profile_free(&profile);
	return status;
}

static void list_section(FILE *out, const struct section *section)
{
	const struct v4l2_bt_timings *bt = &section->settings.bt;
	char text[VALUE_SIZE];

	fprintf(out, "  [%s] %ux%u%s at %.2f Hz", section->name,
		bt->width / imax(section->source.oversampling, 1), bt->height,
		bt->interlaced ? "i" : "", section->rate ?: timings_rate(bt));
	if (profile_format_value(section, KEY_MACHINE, text))
		fprintf(out, "; %s", text);
	if (profile_format_value(section, KEY_UNCERTAIN, text))
		fprintf(out, "; uncertain: %s", text);
	fputc('\n', out);
}

static int list_profile(FILE *out, const char *path, struct error *error)
{
	struct profile profile;
	int status = profile_load(&profile, path, false, error);

	if (!status)
		fprintf(out, "Profile %s:\n", path);
	for (int i = 0; !status && i < profile.count; i++)
		list_section(out, &profile.section[i]);
	profile_free(&profile);
	return status;
}

static int stop_unless_missing(const char *path, int code)
{
	(void)path;
	return code != ENOENT;
}

static int list_service(FILE *out, struct error *error)
{
	const char *directory = profile_state_directory();
	char pattern[PATH_MAX];
	glob_t files = { 0 };
	int status = OK;

	snprintf(pattern, sizeof(pattern), "%s/*.conf", directory);
	if (glob(pattern, 0, stop_unless_missing, &files) == GLOB_ABORTED)
		status = file_failure(error, "read", directory);
	else if (!files.gl_pathc)
		fprintf(out, "No profiles in %s.\n", directory);
	for (size_t i = 0; i < files.gl_pathc && !status; i++)
		status = list_profile(out, files.gl_pathv[i], error);
	globfree(&files);
	return status;
}

int list_all(FILE *out, const char *path, const struct machines *machines, struct error *error)
{
	int status = path ? list_profile(out, path, error) : list_service(out, error);

	if (status)
		return status;
	fputs("\nMachines:\n", out);
	machines_print(out, machines);
	return OK;
}
