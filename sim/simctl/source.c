// SPDX-License-Identifier: GPL-2.0
/* simctl source */

#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "simctl.h"

struct request {
	struct catsim_signal signal;
	const char *mode;
	const char *image;
	const char *save;
	bool second_input;
};

static enum catsim_sync parse_sync(const char *text)
{
	static const char * const names[] = {
		[CATSIM_SYNC_SEPARATE] = "separate",
		[CATSIM_SYNC_COMPOSITE] = "composite",
		[CATSIM_SYNC_GREEN] = "green",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(text, names[i]))
			return i;

	die("--sync takes separate, composite or green, not '%s'", text);
}

static enum catsim_interval parse_interval(const char *text)
{
	static const char * const names[] = {
		[CATSIM_INTERVAL_USUAL] = "usual",
		[CATSIM_INTERVAL_EQUALISING] = "equalising",
		[CATSIM_INTERVAL_SERRATED] = "serrated",
		[CATSIM_INTERVAL_BROAD] = "broad",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(text, names[i]))
			return i;

	die("--interval takes usual, equalising, serrated or broad, not '%s'", text);
}

static void parse_options(int argc, char **argv, struct request *request)
{
	static const struct option options[] = {
		{ "mode", required_argument, NULL, 'm' },
		{ "image", required_argument, NULL, 'i' },
		{ "sync", required_argument, NULL, 's' },
		{ "sync-levels", required_argument, NULL, 'p' },
		{ "ypbpr", no_argument, NULL, 'y' },
		{ "delay", required_argument, NULL, 'd' },
		{ "level", required_argument, NULL, 'l' },
		{ "black", required_argument, NULL, 'b' },
		{ "noise", required_argument, NULL, 'n' },
		{ "edge", required_argument, NULL, 'e' },
		{ "interval", required_argument, NULL, 'v' },
		{ "copy-protection", required_argument, NULL, 'c' },
		{ "head-switch", required_argument, NULL, 'h' },
		{ "wobble", required_argument, NULL, 'w' },
		{ "input", required_argument, NULL, 'I' },
		{ "save", required_argument, NULL, 'S' },
		{ }
	};
	struct catsim_signal *signal = &request->signal;
	const char *sync = NULL;
	int option;

	signal->level_mv = 700;
	opterr = 0;

	while ((option = getopt_long(argc, argv, ":", options, NULL)) != -1) {
		switch (option) {
		case 'm':
			request->mode = optarg;
			break;
		case 'i':
			request->image = optarg;
			break;
		case 's':
			sync = optarg;
			break;
		case 'p':
			signal->pulse = parse_number("--sync-levels", optarg, 2, 3) == 3 ?
					CATSIM_PULSE_TRI_LEVEL : CATSIM_PULSE_BI_LEVEL;
			break;
		case 'y':
			signal->ypbpr = 1;
			break;
		case 'd':
			signal->delay = parse_number("--delay", optarg, 0, 31);
			break;
		case 'l':
			signal->level_mv = parse_number("--level", optarg, 1, 2000);
			break;
		case 'b':
			signal->black_mv = parse_number("--black", optarg, 0, 1999);
			break;
		case 'n':
			signal->noise = parse_number("--noise", optarg, 0, 127);
			break;
		case 'e':
			signal->edge_ps = 1000 * parse_number("--edge", optarg, 1, 1000);
			break;
		case 'v':
			signal->interval = parse_interval(optarg);
			break;
		case 'c':
			signal->protection = parse_number("--copy-protection", optarg, 0,
							  CATSIM_MAX_PROTECTION);
			break;
		case 'h':
			signal->head_switch_ns = parse_number("--head-switch", optarg, 0,
							      CATSIM_MAX_HEAD_SWITCH_NS);
			break;
		case 'w':
			signal->wobble = parse_number("--wobble", optarg, 0, CATSIM_MAX_WOBBLE);
			break;
		case 'I':
			request->second_input = parse_number("--input", optarg, 0, 1);
			break;
		case 'S':
			request->save = optarg;
			break;
		case ':':
			die("%s needs a value", argv[optind - 1]);
		default:
			die("unknown option '%s'; try simctl --help", argv[optind - 1]);
		}
	}

	/* A component cable has no sync wires. */
	signal->sync = parse_sync(sync ?: signal->ypbpr ? "green" : "separate");
	if (signal->black_mv >= signal->level_mv)
		die("--black must lie below --level");
	if (signal->sync == CATSIM_SYNC_SEPARATE &&
	    (signal->interval || signal->protection || signal->head_switch_ns))
		die("--interval, --copy-protection and --head-switch need composite sync or green");
}

static void save_picture(const char *path, const struct catsim_mode *mode, const uint8_t *rgb)
{
	FILE *file = fopen(path, "wb");

	if (!file || fprintf(file, "P6\n%u %u\n255\n", mode->hdisplay, mode->vdisplay) < 0 ||
	    fwrite(rgb, 3 * mode->hdisplay, mode->vdisplay, file) != mode->vdisplay || fclose(file))
		die("%s: %s", path, strerror(errno));
}

static void plug(const struct request *request, const void *data, size_t size)
{
	if (!try_write_file(board_file(request->second_input ? "source1" : "source0"), data, size))
		die("%s", errno == EINVAL ? "the source cannot make this signal" :
		    errno == ENOMEM ? "no memory for this picture" :
		    "the board has no such input");
}

int cmd_source(int argc, char **argv)
{
	struct request request = {};
	struct catsim_mode *mode = &request.signal.mode;
	struct catsim_signal *message;
	uint8_t *rgb;
	size_t size;

	parse_options(argc, argv, &request);

	if (optind == argc - 1 && !strcmp(argv[optind], "off") && !request.mode) {
		plug(&request, "", 1);
		return 0;
	}
	if (optind < argc)
		die("unexpected argument '%s'; put a modeline in quotes", argv[optind]);
	if (!request.mode)
		die("source needs --mode, or off");

	mode_parse(request.mode, mode);
	size = sizeof(*message) + (size_t)3 * mode->hdisplay * mode->vdisplay;
	message = allocate(size);
	*message = request.signal;
	rgb = (uint8_t *)(message + 1);

	if (request.image)
		picture_load(request.image, rgb, mode->hdisplay, mode->vdisplay);
	else
		picture_test_card(rgb, mode->hdisplay, mode->vdisplay);

	if (request.save)
		save_picture(request.save, mode, rgb);
	plug(&request, message, size);

	return 0;
}
