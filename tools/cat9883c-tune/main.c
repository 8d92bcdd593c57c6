// SPDX-License-Identifier: GPL-2.0
/* cat9883c-tune: the command line. */
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "job.h"

#define DEFAULT_SETTLE	2
#define MAX_SETTLE	60

static const char usage[] =
"Usage: cat9883c-tune [OPTION]...\n"
"Adjust a CAT9883C or AD9883A to its analog source, like a monitor's Auto button.\n"
"Show a still picture with sharp detail, black and white, lit up to its edges.\n"
"\n"
"  -d, --device NODE    the video node (default /dev/video0)\n"
"      --subdev NODE    the digitiser's node, if the video node lacks its controls\n"
"  -s, --steps LIST     some of mode,clock,phase,position,levels; or all, or none\n"
"                       (default all; none after --modeline or --load)\n"
"  -m, --modeline TEXT  set this X11 modeline\n"
"      --load FILE      apply the source's section of a profile\n"
"      --save FILE      write the result to the source's section of a profile\n"
"      --name NAME      load or save the section of this name instead\n"
"      --check FILE     print a profile as it is understood; needs no device\n"
"  -f, --follow         on each source change, apply its profile or tune afresh\n"
"      --trust-outline  take what is lit for the whole picture\n"
"      --settle FRAMES  frames that a change takes to show (default 2)\n"
"  -n, --dry-run        measure and report, then put everything back\n"
"  -j, --json           report as one line of JSON\n"
"  -q, --quiet          print only errors and JSON\n"
"  -h, --help           print this\n"
"\n"
"Exit status: 0 done, 1 system error, 2 usage, 3 no such digitiser, 4 busy,\n"
"5 no usable signal, 6 unsuitable picture, 7 bad profile, 8 no section for the\n"
"source, 130 interrupted. After a failure the old settings are back.\n";

enum { OPT_SUBDEV = 256, OPT_LOAD, OPT_SAVE, OPT_NAME, OPT_CHECK, OPT_TRUST, OPT_SETTLE };

static const struct option long_options[] = {
	{ "device", required_argument, NULL, 'd' },
	{ "subdev", required_argument, NULL, OPT_SUBDEV },
	{ "steps", required_argument, NULL, 's' },
	{ "modeline", required_argument, NULL, 'm' },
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

/* Only read from another file, after system calls, so it needs no qualifier. */
static sig_atomic_t stop;

static void request_stop(int number)
{
	stop = number;
}

/* Nothing may end the program between a change and its undoing. */
static void catch_signals(void)
{
	static const int endings[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT };
	struct sigaction action = { .sa_handler = request_stop, .sa_flags = SA_RESTART };
	struct sigaction old;

	for (int i = 0; i < COUNT(endings); i++) {
		sigaction(endings[i], &action, &old);
		if (endings[i] == SIGHUP && old.sa_handler == SIG_IGN)
			sigaction(SIGHUP, &old, NULL);
	}
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}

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
		return parse_steps(optarg, &options->tune.steps, error);
	case 'm':
		if (modeline_parse(optarg, &options->mode, error))
			return fail_in(error, ERR_USAGE, "--modeline");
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
	bool mode = options->mode.pixelclock;

	if (mode && (options->load || options->follow))
		return fail(error, ERR_USAGE, "--modeline does not go with --load or --follow");
	if (options->name && (options->follow || !(options->load || options->save)))
		return fail(error, ERR_USAGE, "--name needs --load or --save, without --follow");
	if (options->name && !profile_name_valid(options->name))
		return fail(error, ERR_USAGE,
			    "a section's name has 1 to %d characters, with single spaces and no brackets",
			    NAME_SIZE - 1);
	if (options->check && (mode || options->load || options->save || options->follow ||
			       options->json))
		return fail(error, ERR_USAGE, "--check goes with --quiet alone");
	if ((options->save && !*options->save) || (options->load && !*options->load))
		return fail(error, ERR_USAGE, "the profile's file name is empty");
	return OK;
}

static int parse_options(struct options *options, int argc, char **argv, struct error *error)
{
	bool steps_given = false;
	int option, status = OK;

	/* Reads on after an error, which --json may want as JSON. */
	while ((option = getopt_long(argc, argv, "d:s:m:fnjqh", long_options, NULL)) != -1) {
		steps_given |= option == 's';
		if (!status || option == 'j')
			status = take_option(options, option, error) ?: status;
	}
	if (!status && optind < argc)
		return fail(error, ERR_USAGE, "unexpected argument '%s'; see --help", argv[optind]);
	status = status ?: check_combination(options, error);

	if (!steps_given && (options->follow || !(options->mode.pixelclock || options->load)))
		options->tune.steps = ALL_STEPS;
	if (options->follow && options->save &&
	    (!options->load || !strcmp(options->load, options->save)))
		options->load = options->save;
	if (!options->quiet)
		options->tune.progress = report_progress;
	return status;
}

static int check_profile(const char *path, bool print, struct error *error)
{
	struct profile profile;
	int status = profile_load(&profile, path, false, error);

	if (!status && print) {
		printf("version = %d\n", PROFILE_VERSION);
		for (int i = 0; i < profile.count; i++) {
			putchar('\n');
			profile_print_section(stdout, &profile.section[i], "\n");
		}
	}
	profile_free(&profile);
	return status;
}

static int run(const struct options *options, struct outcome *outcome, struct error *error)
{
	struct device *device = NULL;
	int status = OK;

	if (options->load && options->load != options->save && options->follow)
		status = check_profile(options->load, false, error);
	if (!status && options->save)
		status = profile_check_target(options->save, error);
	status = status ?: device_open(&device, &options->device, error);
	if (status)
		return status;
	catch_signals();
	status = options->follow ? follow(device, options, error) :
				   job_run(device, options, false, outcome, error);
	device_close(device);
	return status;
}

int main(int argc, char **argv)
{
	struct options options = {
		.device = { .video = "/dev/video0", .settle = DEFAULT_SETTLE, .stop = &stop },
	};
	struct error error = { "" };
	struct outcome outcome = { .error = &error };
	int status = parse_options(&options, argc, argv, &error);

	if (!status && options.check)
		status = check_profile(options.check, !options.quiet, &error);
	else if (!status)
		status = run(&options, &outcome, &error);
	outcome.status = status;
	if (status || !(options.check || options.follow))
		report(&options, &outcome);
	return status;
}
