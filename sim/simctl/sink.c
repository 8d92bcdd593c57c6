// SPDX-License-Identifier: GPL-2.0
/* The commands for the monitor: plug it in, and save its picture and its sound. */

#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "catsim-tx-abi.h"
#include "simctl.h"

#define EDID_BLOCK	128
#define STATUS_MAX	65536
/* A hand needs some time to swap two monitors; HDMI asks for 100 ms. */
#define SWAP_US		200000

static const char * const hdcp_names[] = {
	[CATSIM_HDCP_NONE] = "none",
	[CATSIM_HDCP_RECEIVER] = "receiver",
	[CATSIM_HDCP_REPEATER] = "repeater",
};

/* @key is "\nNAME=". */
static const char *status_value(const char *key)
{
	char *found = strstr(read_file(board_file("status"), STATUS_MAX, NULL), key);

	if (!found)
		die("this board has no transmitter");

	found += strlen(key);
	found[strcspn(found, "\n")] = 0;

	return found;
}

/* Returns false, and leaves @path alone, if the monitor has nothing to give. */
static bool save(const char *name, const char *path)
{
	static char buffer[1 << 16];
	int from = open(board_file(name), O_RDONLY);
	ssize_t got;
	FILE *to;

	if (from < 0 && (errno == ENOLINK || errno == ENOENT))
		return false;
	if (from < 0)
		die("%s: %s", name, strerror(errno));

	to = fopen(path, "wb");
	if (!to)
		die("%s: %s", path, strerror(errno));

	while ((got = read(from, buffer, sizeof(buffer))) > 0)
		if (!fwrite(buffer, got, 1, to))
			break;
	if (got || fclose(to))
		die("%s: %s", path, strerror(errno));
	close(from);

	return true;
}

static enum catsim_hdcp parse_hdcp(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(hdcp_names); i++)
		if (!strcmp(text, hdcp_names[i]))
			return i;

	die("--hdcp takes receiver, repeater or none, not '%s'", text);
}

/* Returns the size of the EDID, which is 0 for a built-in one. */
static size_t describe(const char *what, struct catsim_plug *plug)
{
	static const char * const kinds[] = { CATSIM_EDID_KINDS };
	size_t size;
	void *edid;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		if (!strcmp(what, kinds[i])) {
			snprintf(plug->kind, sizeof(plug->kind), "%s", what);
			return 0;
		}
	}

	if (access(what, F_OK)) {
		fputs("The built-in monitors:", stderr);
		for (size_t i = 0; i < ARRAY_SIZE(kinds); i++)
			fprintf(stderr, " %s", kinds[i]);
		fputc('\n', stderr);
		die("'%s' is neither a file nor a built-in monitor", what);
	}

	edid = read_file(what, CATSIM_EDID_MAX, &size);
	if (size % EDID_BLOCK)
		die("%s: an EDID is made of blocks of 128 bytes, and this has %zu", what, size);
	memcpy(plug->edid, edid, size);
	free(edid);

	return size;
}

int cmd_sink(int argc, char **argv)
{
	static const struct option options[] = {
		{ "hdcp", required_argument, NULL, 'h' },
		{ "save", required_argument, NULL, 's' },
		{ }
	};
	struct catsim_plug *plug = allocate(sizeof(*plug) + CATSIM_EDID_MAX), unplug = {};
	const char *save_path = NULL;
	size_t size = 0;
	int option;

	plug->hdcp = CATSIM_HDCP_RECEIVER;
	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option == 'h')
			plug->hdcp = parse_hdcp(optarg);
		else if (option == 's')
			save_path = optarg;
		else
			return 1;
	}
	if (optind != argc - 1)
		die("sink takes an EDID file, a built-in monitor or 'off'");

	plug->plugged = !!strcmp(argv[optind], "off");
	if (plug->plugged)
		size = describe(argv[optind], plug);

	if (!strcmp(status_value("\nsink.plugged="), "yes") && plug->plugged) {
		write_file(board_file("sink"), &unplug, sizeof(unplug));
		usleep(SWAP_US);
	}
	write_file(board_file("sink"), plug, sizeof(*plug) + size);

	if (save_path && !save("sink_edid", save_path))
		die("there is no monitor, so no EDID to save");

	return 0;
}

int cmd_screenshot(int argc, char **argv)
{
	if (argc != 2)
		die("screenshot takes the name of a PPM file");
	if (!save("sink_screen", argv[1]))
		die("the monitor shows nothing: %s", status_value("\nsink.problem="));

	return 0;
}

int cmd_record(int argc, char **argv)
{
	if (argc != 2)
		die("record takes the name of a WAV file");
	if (!save("sink_sound", argv[1]))
		die("the monitor has heard nothing since the last record (now: %s)",
		    strcmp(status_value("\nsink.audio="), "off") ? "no sample has come yet" :
		    status_value("\nsink.audio_problem="));

	return 0;
}
