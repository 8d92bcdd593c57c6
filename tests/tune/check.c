// SPDX-License-Identifier: GPL-2.0
/* Runs the unit tests of cat9883c-tune: all, or those with the argument in their name. */
#include <stdarg.h>
#include <string.h>

#include "check.h"

static const char *filter = "";
static int failures;

bool check(bool passed, int line, const char *format, ...)
{
	va_list args;

	if (passed)
		return true;
	failures++;
	printf("# line %d: ", line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	putchar('\n');
	return false;
}

void run_test(void (*test)(void), const char *name)
{
	int before = failures;

	if (!strstr(name, filter))
		return;
	test();
	printf("%s tune-unit %s\n", failures == before ? "ok" : "not ok", name);
	fflush(stdout);
}

int rounds(int usual)
{
	const char *stress = getenv("STRESS");

	return stress && *stress ? 20 * usual : usual;
}

int main(int argc, char **argv)
{
	if (argc > 1)
		filter = argv[1];
	run_tests();
	return failures > 0;
}
