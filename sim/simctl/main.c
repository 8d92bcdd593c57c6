// SPDX-License-Identifier: GPL-2.0
/* simctl: plugs the virtual board's cables, and shows what its monitor receives. */

#include <stdio.h>
#include <string.h>

#include "simctl.h"

static int cmd_asleep(int argc, char **argv);

static const struct {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *usage;
} commands[] = {
	{ "source", cmd_source,
	  "--mode NAME|'MODELINE' [--image F.ppm] [--sync separate|composite|green]\n"
	  "\t[--ypbpr] [--delay 0..31] [--level MV] [--black MV] [--noise CODES]\n"
	  "\t[--sync-levels 2|3] [--edge NS] [--input 0|1] [--save F.ppm]\n"
	  "\t[--interval usual|equalising|serrated|broad] [--copy-protection PULSES]\n"
	  "\t[--head-switch NS] [--wobble LINES]" },
	{ "source", cmd_source, "off [--input 0|1]" },
	{ "modes", cmd_modes, "[--presets|--others]" },
	{ "sink", cmd_sink, "F.bin|KIND|off [--hdcp receiver|repeater|none] [--save F.bin]" },
	{ "screenshot", cmd_screenshot, "F.ppm" },
	{ "record", cmd_record, "F.wav" },
	{ "asleep", cmd_asleep, "[COMMAND [ARG...]]" },
	{ "status", cmd_status, "" },
	{ "bus", cmd_bus, "[--reset|--log] [ADDRESS]" },
	{ "bus", cmd_bus, "--pace on|off" },
	{ "fault", cmd_fault, "[none|NAME [VALUE]]" },
	{ "readings", cmd_readings, "[--current]" },
	{ "reading", cmd_reading, "NAME=VALUE...|default" },
	{ "violations", cmd_violations, "[--take NAME]" },
	{ "overlay", cmd_overlay, "F.dtbo|off" },
};

static void usage(FILE *out)
{
	fputs("Usage:\n", out);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(out, "  simctl %s %s\n", commands[i].name, commands[i].usage);
}

static int run_command(int argc, char **argv)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i].name))
			return commands[i].run(argc, argv);

	die("unknown command '%s'; try simctl --help", argv[0]);
}

static int cmd_asleep(int argc, char **argv)
{
	guest_suspend();

	return argc > 1 ? run_command(argc - 1, argv + 1) : 0;
}

int main(int argc, char **argv)
{
	if (argc < 2) {
		usage(stderr);
		return 1;
	}

	if (!strcmp(argv[1], "--help") || !strcmp(argv[1], "help")) {
		usage(stdout);
		return 0;
	}

	return run_command(argc - 1, argv + 1);
}
