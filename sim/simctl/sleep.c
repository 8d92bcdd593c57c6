// SPDX-License-Identifier: GPL-2.0
/* Suspends the guest until simctl ends. */

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "simctl.h"

#define SLEEP_FILE	"/sys/kernel/debug/catsim-sleep"
/* Before the command and after it; long enough to catch a driver that still polls. */
#define DOZE_US		300000

static int sleep_fd;
static pid_t sleeper;

/* Also when the command dies, so that the guest is awake whenever simctl has ended. */
static void wake(void)
{
	int status;

	usleep(DOZE_US);
	close(sleep_fd);
	if (waitpid(sleeper, &status, 0) != sleeper || status)
		_exit(1);
}

void guest_suspend(void)
{
	char byte;

	sleep_fd = open(SLEEP_FILE, O_RDONLY);
	if (sleep_fd < 0)
		die("%s: %s; run this through sim/run", SLEEP_FILE, strerror(errno));

	sleeper = fork();
	if (sleeper < 0)
		die("cannot start a process: %s", strerror(errno));
	if (!sleeper) {
		close(sleep_fd);
		write_file("/sys/power/state", "freeze", strlen("freeze"));
		exit(0);
	}

	atexit(wake);
	if (read(sleep_fd, &byte, 1))
		die("the guest does not fall asleep: %s", strerror(errno));
	usleep(DOZE_US);
}
