// SPDX-License-Identifier: GPL-2.0
/* cat9883c-tune: checks all that can be checked first, then runs one job or follows. */
#include <errno.h>
#include <string.h>

#include "file.h"
#include "follow.h"
#include "list.h"
#include "report.h"
#include "snapshot.h"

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

static int check_files(struct options *options, struct error *error)
{
	int status = OK;

	if (options->follow && options->save &&
	    (!options->load || !strcmp(options->load, options->save)))
		options->load = options->save;
	if (options->load && options->load != options->save && options->follow)
		status = list_check(NULL, options->load, error);
	if (!status && options->save)
		status = profile_check_target(options->save, error);
	if (!status && options->snapshot)
		status = snapshot_check_target(options->snapshot, error);
	return status;
}

/* A name that no machine has must not wait for a source to be noticed. */
static int check_machine(const struct options *options, struct error *error)
{
	struct source_info source = { 0 };
	struct v4l2_bt_timings bt;

	if (!options->machine)
		return OK;
	return machines_timings(options->tune.machines, options->machine, NULL, 1, &bt, &source,
				error);
}

static int use_service_profile(struct device *device, struct options *options,
			       struct error *error)
{
	static char path[PATH_MAX];
	char name[DEVICE_NAME_SIZE];

	if (mkdir(profile_state_directory(), 0755) && errno != EEXIST) {
		file_failure(error, "make", profile_state_directory());
		return ERR_PROFILE;
	}
	device_name(device, name);
	profile_state_path(name, path);
	options->save = path;
	return check_files(options, error);
}

static int run(struct options *options, struct outcome *outcome, struct error *error)
{
	struct request request = { .access = ACCESS_FRAMES };
	struct device *device = NULL;
	int status = check_machine(options, error) ?: check_files(options, error) ?:
		     device_open(&device, &options->device, error);

	if (status)
		return status;
	if (options->remember)
		status = use_service_profile(device, options, error);
	catch_signals();
	if (!status)
		status = options->follow ? follow(device, options, error) :
					   job_run(device, options, &request, outcome, error);
	device_close(device);
	return status;
}

int main(int argc, char **argv)
{
	struct error error = { "" };
	struct outcome outcome = { .error = &error };
	struct machines machines = { 0 };
	struct options options;
	int status = options_parse(&options, argc, argv, &error);

	options.device.stop = &stop;
	options.tune.machines = &machines;
	options.tune.progress = options.quiet ? NULL : report_progress;
	if (!status && !options.check)
		status = machines_load(&machines, options.machines_file, &error);
	if (!status && options.check)
		status = list_check(options.quiet ? NULL : stdout, options.check, &error);
	else if (!status && options.list)
		status = list_all(stdout, options.load, &machines, &error);
	else if (!status)
		status = run(&options, &outcome, &error);
	outcome.status = status;
	if (status || !(options.check || options.list || options.follow))
		report(&options, &outcome);
	machines_free(&machines);
	return status;
}
