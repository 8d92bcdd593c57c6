// SPDX-License-Identifier: GPL-2.0
/* Reading the command line. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "options.h"
#include "profile.h"

#define DEFAULT_SETTLE	2
#define MAX_SETTLE	60

static const char usage[] =
"Usage: cat9883c-tune [OPTION]...\n"
"Adjust a CAT9883C or AD9883A to its analog source, like a monitor's Auto button.\n"
"It works best on a still picture with sharp detail, lit up to its edges.\n"
"\n"
"  -d, --device NODE    the video node (default: the first with a digitiser)\n"
"      --subdev NODE    the digitiser's node (default: found by itself)\n"
"  -s, --steps LIST     some of mode,clock,phase,position,levels; or all, or none\n"
"                       (default all; none after --modeline, --machine, --load)\n"
"  -m, --modeline TEXT  set this X11 modeline\n"
"      --machine NAME   set the timings of a known machine\n"
"      --machines FILE  know the machines in this file too\n"
"      --snapshot FILE  then write the source's pixels as a PPM picture\n"
"      --pipeline       then print the GStreamer elements that deliver them\n"
"      --load FILE      apply the source's section of a profile\n"
"      --save FILE      write the result to the source's section of a profile\n"
"      --remember       save to the profile that the service uses\n"
"      --name NAME      load or save the section of this name instead\n"
"      --check FILE     print a profile as it is understood; needs no device\n"
"      --list           print the service's profiles and the known machines\n"
"  -f, --follow         keep running: load or tune each source, and improve it\n"
"      --trust-outline  take what is lit for the whole picture\n"
"      --settle FRAMES  frames that a change takes to show (default 2)\n"
"  -n, --dry-run        measure and report, then put everything back\n"
"  -j, --json           report as one line of JSON\n"
"  -q, --quiet          print only errors and JSON\n"
"  -h, --help           print this\n"
"\n"
"Exit status: 0 done, 1 system error, 2 usage, 3 no such digitiser, 4 busy,\n"
"5 no usable signal, 6 unsuitable picture, 7 bad profile, 8 no section for the\n"
"source, 130 interrupted. After a failure the old settings are back, or a guess\n"
"at the timings if the old ones do not fit the source.\n";

enum {
	OPT_SUBDEV = 256, OPT_LOAD, OPT_SAVE, OPT_NAME, OPT_CHECK, OPT_TRUST, OPT_SETTLE,
	OPT_MACHINE, OPT_MACHINES, OPT_SNAPSHOT, OPT_PIPELINE, OPT_REMEMBER, OPT_LIST,
};

static const struct option long_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "subdev", required_argument, NULL, OPT_SUBDEV },
	{ "steps", required_argument, NULL, 's' },
	{ "modeline", required_argument, NULL, 'm' },
	{ "machine", required_argument, NULL, OPT_MACHINE },
	{ "machines", required_argument, NULL, OPT_MACHINES },
	{ "snapshot", required_argument, NULL, OPT_SNAPSHOT },
	{ "pipeline", no_argument, NULL, OPT_PIPELINE },
	{ "remember", no_argument, NULL, OPT_REMEMBER },
	{ "list", no_argument, NULL, OPT_LIST },
	{ "load", required_argument, NULL, OPT_LOAD },
	{ "save", required_argument, NULL, OPT_SAVE },
	{ "name", required_argument, NULL, OPT_NAME },
	{ "check", required_argument, NULL, OPT_CHECK },
	{ "follow", no_argument, NULL, 'f' },
	{ "trust-outline", no_argument, NULL, OPT_TRUST },
	{ "settle", required_argument, NULL, OPT_SETTLE },
	{ "dry-run", no_argument, NULL, 'n' },
	{ "json", no_argument, NULL, 'j' },
	{ "quiet", no_argument, NULL, 'q' },
	{ "help", no_argument, NULL, 'h' },
	{ 0 }
};

static int parse_steps(const char *list, unsigned int *steps, struct error *error)
{
	static const struct {
		const char *name;
		unsigned int steps;
	} words[] = {
		{ "mode", STEP_MODE }, { "clock", STEP_CLOCK }, { "phase", STEP_PHASE },
		{ "position", STEP_POSITION }, { "levels", STEP_LEVELS },
		{ "all", ALL_STEPS }, { "none", 0 },
	};

	do {
		int length = strcspn(list, ", "), i = 0;

		while (i < COUNT(words) &&
		       (strncasecmp(list, words[i].name, length) || words[i].name[length]))
			i++;
		if (i == COUNT(words))
			return fail(error, ERR_USAGE,
				    "'%.*s' is not a step; they are mode, clock, phase, position and levels",
				    length, list);
		*steps |= words[i].steps;
		list += length + strspn(list + length, ", ");
	} while (*list);
	return OK;
}

static int take_option(struct options *options, int option, struct error *error)
{
	switch (option) {
	case 'd':
		options->device.video = optarg;
		break;
	case OPT_SUBDEV:
		options->device.subdev = optarg;
		break;
	case 's':
		options->steps_given = true;
		return parse_steps(optarg, &options->tune.steps, error);
	case 'm':
		if (modeline_parse(optarg, &options->mode, error))
			return fail_in(error, ERR_USAGE, "--modeline");
		break;
	case OPT_MACHINE:
		options->machine = optarg;
		break;
	case OPT_MACHINES:
		options->machines_file = optarg;
		break;
	case OPT_SNAPSHOT:
		options->snapshot = optarg;
		break;
	case OPT_PIPELINE:
		options->pipeline = true;
		break;
	case OPT_REMEMBER:
		options->remember = true;
		break;
	case OPT_LIST:
		options->list = true;
		break;
	case OPT_LOAD:
		options->load = optarg;
		break;
	case OPT_SAVE:
		options->save = optarg;
		break;
	case OPT_NAME:
		options->name = optarg;
		break;
	case OPT_CHECK:
		options->check = optarg;
		break;
	case 'f':
		options->follow = true;
		break;
	case OPT_TRUST:
		options->tune.trust_outline = true;
		break;
	case OPT_SETTLE:
		if (!parse_int(optarg, 0, MAX_SETTLE, &options->device.settle))
			return fail(error, ERR_USAGE, "--settle takes 0 to %d frames, not '%s'",
				    MAX_SETTLE, optarg);
		break;
	case 'n':
		options->dry_run = true;
		break;
	case 'j':
		options->json = true;
		break;
	case 'q':
		options->quiet = true;
		break;
	case 'h':
		fputs(usage, stdout);
		exit(OK);
	default:
		return fail(error, ERR_USAGE, "see --help for the options");
	}
	return OK;
}

static int check_combination(const struct options *options, struct error *error)
{
	bool mode = options->mode.pixelclock, saves = options->save || options->remember;
	bool acts = mode || saves || options->machine || options->follow || options->json ||
		    options_want_picture(options);

	if (mode && (options->load || options->follow || options->machine))
		return fail(error, ERR_USAGE,
			    "--modeline does not go with --load, --machine or --follow");
	if (options->machine && options->load && !options->follow)
		return fail(error, ERR_USAGE, "--machine goes with --load only under --follow");
	if (options->name && (options->follow || !(options->load || saves)))
		return fail(error, ERR_USAGE, "--name needs --load or --save, without --follow");
	if (options->remember && (options->save || (options->load && options->follow)))
		return fail(error, ERR_USAGE,
			    "--remember chooses the profile by itself; leave out --save and --load");
	if (options->follow && options_want_picture(options))
		return fail(error, ERR_USAGE, "--snapshot and --pipeline do not go with --follow");
	if (options->pipeline && (options->json || options->dry_run))
		return fail(error, ERR_USAGE, "--pipeline does not go with --json or --dry-run");
	if (options->check && (acts || options->load || options->list))
		return fail(error, ERR_USAGE, "--check goes with --quiet alone");
	if (options->list && acts)
		return fail(error, ERR_USAGE, "--list goes with --load and --machines alone");
	return OK;
}

static int check_names(const struct options *options, struct error *error)
{
	if (options->name && !profile_name_valid(options->name))
		return fail(error, ERR_USAGE,
			    "a section's name has 1 to %d characters, with single spaces and no brackets",
			    NAME_SIZE - 1);
	if ((options->save && !*options->save) || (options->load && !*options->load))
		return fail(error, ERR_USAGE, "the profile's file name is empty");
	if (options->snapshot && !*options->snapshot)
		return fail(error, ERR_USAGE, "the snapshot's file name is empty");
	return OK;
}

int options_parse(struct options *options, int argc, char **argv, struct error *error)
{
	int option, status = OK;

	*options = (struct options){ .device.settle = DEFAULT_SETTLE };
	/* Reads on after an error, which --json may want as JSON. */
	while ((option = getopt_long(argc, argv, "d:s:m:fnjqh", long_options, NULL)) != -1)
		if (!status || option == 'j')
			status = take_option(options, option, error) ?: status;
	if (!status && optind < argc)
		return fail(error, ERR_USAGE, "unexpected argument '%s'; see --help", argv[optind]);

	if (!options->steps_given &&
	    (options->follow || !(options->mode.pixelclock || options->load || options->machine)))
		options->tune.steps = ALL_STEPS;
	options->device.shared = options->follow;
	return status ?: check_combination(options, error) ?: check_names(options, error);
}
