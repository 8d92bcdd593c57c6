// SPDX-License-Identifier: GPL-2.0
/* Pictures and modelines to try cat9883c-tune on, and the score of a capture. */
#include <err.h>

#include "../tune/draw.h"

#define MAX_SIZE	8192

static const char usage[] =
"usage: tunepic draw KIND WIDTH HEIGHT SEED OUT.ppm\n"
"         KIND: text console desktop art scaled photo grain noise flat bars black\n"
"       tunepic modeline SEED MAX_WIDTH\n"
"       tunepic psnr SOURCE.ppm CAPTURE.rgb24   in whole dB; the capture may be oversampled";

static int argument(const char *text, int low, int high)
{
	char *end;
	long value = strtol(text, &end, 10);

	if (end == text || *end || value < low || value > high)
		errx(2, "'%s' is not a number from %d to %d", text, low, high);
	return value;
}

static FILE *open_file(const char *path, const char *mode)
{
	FILE *file = fopen(path, mode);

	if (!file)
		err(2, "%s", path);
	return file;
}

static int run_draw(char **args)
{
	struct canvas canvas;
	FILE *out;

	if (!draw(&canvas, args[0], argument(args[1], 200, MAX_SIZE),
		  argument(args[2], 120, MAX_SIZE), argument(args[3], 0, INT32_MAX)))
		errx(2, "cannot draw '%s'", args[0]);
	out = open_file(args[4], "w");
	fprintf(out, "P6\n%d %d\n255\n", canvas.width, canvas.height);
	fwrite(canvas.rgb, 3 * canvas.width, canvas.height, out);
	free(canvas.rgb);
	return ferror(out) || fclose(out);
}

static int run_modeline(char **args)
{
	char text[128];

	random_modeline(argument(args[0], 0, INT32_MAX) * 1000003U, argument(args[1], 400, 1920),
			text, sizeof(text));
	return puts(text) < 0;
}

static int square(int value)
{
	return value * value;
}

static int run_psnr(char **args)
{
	static uint8_t wanted[3 * MAX_SIZE], got[3 * MAX_SIZE];
	FILE *source = open_file(args[0], "r"), *capture = open_file(args[1], "r");
	double ratio, squares = 1;
	int width, height, factor, db = 0;
	long size;

	if (fscanf(source, "P6 %d %d 255", &width, &height) != 2 || fgetc(source) == EOF ||
	    width < 1 || width > MAX_SIZE || height < 1 || height > MAX_SIZE)
		errx(2, "%s is not a PPM file", args[0]);
	fseek(capture, 0, SEEK_END);
	size = ftell(capture);
	rewind(capture);
	factor = size / (3L * width * height);
	if (!factor || size != 3L * width * height * factor || width * factor > MAX_SIZE)
		return puts("0") < 0;

	while (fread(wanted, 3 * width, 1, source) && fread(got, 3 * width * factor, 1, capture)) {
		int sum = 0;

		for (int x = 0, at = 0; x < 3 * width; x += 3)
			for (int i = 0; i < 3 * factor; i++, at++)
				sum += square(got[at] - wanted[x + i % 3]);
		squares += sum;
	}
	/* Each decibel is a factor of the tenth root of ten. */
	for (ratio = 255.0 * 255 * size / squares; (ratio /= 1.2589254118) >= 1;)
		db++;
	return printf("%d\n", db) < 0;
}

int main(int argc, char **argv)
{
	if (argc == 7 && !strcmp(argv[1], "draw"))
		return run_draw(argv + 2);
	if (argc == 4 && !strcmp(argv[1], "modeline"))
		return run_modeline(argv + 2);
	if (argc == 4 && !strcmp(argv[1], "psnr"))
		return run_psnr(argv + 2);
	errx(2, "%s", usage);
}
