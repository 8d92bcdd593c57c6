// SPDX-License-Identifier: GPL-2.0
/* The commands that concern the board as a whole. */

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "simctl.h"

#define TEXT_LIMIT	(4 << 20)
#define OVERLAY_FILE	"/sys/kernel/debug/catsim/overlay"

static char *board_text(const char *name)
{
	return read_file(board_file(name), TEXT_LIMIT, NULL);
}

static bool board_tell(const char *name, const char *text)
{
	return try_write_file(board_file(name), text, strlen(text));
}

static int board_show(const char *name)
{
	return fputs(board_text(name), stdout) == EOF;
}

int cmd_status(int argc, char **argv)
{
	if (argc > 1)
		die("status takes no arguments");

	return board_show("status");
}

/* Each line of both files starts with the chip's address. */
static int bus_show(bool log, unsigned long address)
{
	unsigned long transfers = 0, bytes = 0;

	for (char *line = strtok(board_text(log ? "bus_log" : "bus_counts"), "\n"); line;
	     line = strtok(NULL, "\n")) {
		char *rest;

		if (strtoul(line, &rest, 16) != address && address)
			continue;

		if (log) {
			puts(line);
		} else {
			transfers += strtoul(rest, &rest, 10);
			bytes += strtoul(rest, &rest, 10);
		}
	}

	if (!log)
		printf("transfers=%lu bytes=%lu\n", transfers, bytes);

	return 0;
}

int cmd_bus(int argc, char **argv)
{
	bool log = false, reset = false;
	unsigned long address = 0;

	if (argc > 1 && !strcmp(argv[1], "--pace")) {
		if (argc != 3 || (strcmp(argv[2], "on") && strcmp(argv[2], "off")))
			die("--pace takes on or off");
		write_file(board_file("bus_paced"), argv[2], strlen(argv[2]));
		return 0;
	}

	for (int i = 1; i < argc; i++) {
		if (!strcmp(argv[i], "--log"))
			log = true;
		else if (!strcmp(argv[i], "--reset"))
			reset = true;
		else
			address = parse_number("the address", argv[i], 1, 0x7f);
	}

	if (!reset)
		return bus_show(log, address);
	if (log)
		die("give --reset or --log, not both");

	write_file(board_file("bus_counts"), "0", 1);

	return 0;
}

static void fault_set(const char *name, unsigned long value)
{
	char command[64];

	snprintf(command, sizeof(command), "%.40s %lu", name, value);
	if (!board_tell("faults", command))
		die("this board has no fault '%s'; simctl fault lists them", name);
}

int cmd_fault(int argc, char **argv)
{
	if (argc == 1)
		return board_show("faults");
	if (argc > 3)
		die("fault takes a name and at most one value");

	if (strcmp(argv[1], "none")) {
		fault_set(argv[1], parse_number("the value", argv[2] ?: "1", 0, UINT32_MAX));
		return 0;
	}

	for (char *line = strtok(board_text("faults"), "\n"); line; line = strtok(NULL, "\n")) {
		char *value = strchr(line, ' ');

		*value++ = '\0';
		if (strtoul(value, NULL, 10))
			fault_set(line, 0);
	}

	return 0;
}

int cmd_violations(int argc, char **argv)
{
	if (argc == 1)
		return board_show("violations");
	if (argc != 3 || strcmp(argv[1], "--take"))
		die("violations takes nothing, or --take NAME");
	if (!board_tell("violations", argv[2]))
		die("there was no violation '%s'", argv[2]);

	return 0;
}

int cmd_overlay(int argc, char **argv)
{
	size_t size;
	void *blob;

	if (argc != 2)
		die("overlay takes a .dtbo file, or off");

	if (!strcmp(argv[1], "off")) {
		write_file(OVERLAY_FILE, "", 1);
		return 0;
	}

	blob = read_file(argv[1], TEXT_LIMIT, &size);
	if (size < 4 || memcmp(blob, "\xd0\x0d\xfe\xed", 4))
		die("%s: not a compiled device tree", argv[1]);
	if (!try_write_file(OVERLAY_FILE, blob, size))
		die("%s: %s", argv[1],
		    errno == EBUSY ? "remove the present overlay first" : strerror(errno));

	return 0;
}
