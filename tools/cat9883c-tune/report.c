// SPDX-License-Identifier: GPL-2.0
/* What a job did, for people and as JSON. */
#include <stdlib.h>
#include <string.h>

#include "pipeline.h"
#include "report.h"

#define MAX_WARNINGS	3
#define SHELL_SAFE	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./:"

void report_progress(const char *step, const char *text)
{
	fprintf(stderr, "%-9s %s\n", step, text);
}

static void print_v4l2_ctl(FILE *out, const char *node)
{
	if (!node[strspn(node, SHELL_SAFE)]) {
		fprintf(out, "v4l2-ctl -d %s", node);
		return;
	}
	fputs("v4l2-ctl -d '", out);
	for (; *node; node++)
		fprintf(out, *node == '\'' ? "'\\'%c" : "%c", *node);
	fputc('\'', out);
}

static void print_timings_option(FILE *out, const struct v4l2_bt_timings *bt)
{
	fprintf(out, " --set-dv-bt-timings clear,width=%u,height=%u,interlaced=%u,polarities=%u",
		bt->width, bt->height, bt->interlaced, bt->polarities);
	fprintf(out, ",pixelclock=%llu,hfp=%u,hs=%u,hbp=%u,vfp=%u,vs=%u,vbp=%u",
		(unsigned long long)bt->pixelclock, bt->hfrontporch, bt->hsync, bt->hbackporch,
		bt->vfrontporch, bt->vsync, bt->vbackporch);
	if (bt->interlaced)
		fprintf(out, ",il_vfp=%u,il_vs=%u,il_vbp=%u", bt->il_vfrontporch, bt->il_vsync,
			bt->il_vbackporch);
}

/* v4l2-ctl cannot set the flag that makes the driver take green sync for component video. */
static bool needs_encoding(const struct outcome *outcome)
{
	struct v4l2_bt_timings bare = outcome->after.bt;

	bare.flags = 0;
	return outcome->result.signal.sync == SYNC_GREEN &&
	       outcome->after.value[CTL_ENCODING] == ENCODING_AUTO &&
	       timings_are_tv(&outcome->after.bt) && !timings_are_tv(&bare);
}

/* Sets everything, so that it also works on a freshly started board. */
static void print_command(FILE *out, const struct outcome *outcome)
{
	struct settings settings = outcome->after;
	const char *separator = " --set-ctrl ";

	if (needs_encoding(outcome))
		settings_put(&settings, CTL_ENCODING, ENCODING_YPBPR);
	print_v4l2_ctl(out, outcome->node);
	print_timings_option(out, &settings.bt);
	for (enum control control = 0; control < SETTINGS; control++) {
		if (!settings_in_force(&settings, control))
			continue;
		fprintf(out, "%s%s=%d", separator, control_info[control].name,
			settings.value[control]);
		separator = ",";
	}
}

static bool control_changed(const struct outcome *outcome, enum control control)
{
	return settings_in_force(&outcome->after, control) &&
	       (!settings_in_force(&outcome->before, control) ||
		outcome->before.value[control] != outcome->after.value[control]);
}

static bool print_changes(FILE *out, const struct outcome *outcome)
{
	bool any = !timings_equal(&outcome->before.bt, &outcome->after.bt);
	char text[MODELINE_SIZE];

	if (any) {
		fprintf(out, "  %-16s %s\n", "modeline",
			modeline_format(&outcome->before.bt, text));
		fprintf(out, "  %16s %s\n", "->", modeline_format(&outcome->after.bt, text));
	}
	for (enum control control = 0; control < SETTINGS; control++) {
		if (!control_changed(outcome, control))
			continue;
		fprintf(out, "  %-16s %d -> %d\n", control_info[control].name,
			outcome->before.value[control], outcome->after.value[control]);
		any = true;
	}
	return any;
}

/* Why the picture may not be the source's, apart from what tuning has noted. */
static int list_warnings(const struct options *options, const struct outcome *outcome,
			 const char *warning[MAX_WARNINGS])
{
	const char *all[MAX_WARNINGS] = {
		*outcome->refusal.text ? outcome->refusal.text : NULL,
		outcome->layout.warning,
		options->pipeline ? pipeline_warning(&outcome->layout) : NULL,
	};
	int count = 0;

	for (int i = 0; i < MAX_WARNINGS; i++)
		if (all[i])
			warning[count++] = all[i];
	return count;
}

static void print_source(FILE *out, const struct outcome *outcome)
{
	const struct source_info *source = &outcome->result.source;
	const struct v4l2_bt_timings *bt = &outcome->after.bt;

	if (*source->machine)
		fprintf(out, "Source: %s.\n", source->machine);
	fprintf(out, "%ux%u%s at %.2f Hz", bt->width, bt->height, bt->interlaced ? "i" : "",
		timings_rate(bt));
	if (source->oversampling > 1)
		fprintf(out, ", each pixel sampled %d times", source->oversampling);
	if (outcome->frames)
		fprintf(out, ", from %d frame%s", outcome->frames,
			outcome->frames > 1 ? "s" : "");
}

static void print_notes(FILE *out, const struct outcome *outcome)
{
	struct section section = { .source = outcome->result.source };
	const struct layout *layout = &outcome->layout;
	const struct v4l2_rect *picture = &layout->picture;
	char text[VALUE_SIZE];

	for (int i = 0; i < outcome->result.notes; i++)
		fprintf(out, "Note: %s.\n", outcome->result.note[i]);
	if (profile_format_value(&section, KEY_UNCERTAIN, text))
		fprintf(out, "Uncertain: %s.\n", text);
	if (layout->width != (int)picture->width || layout->height != (int)picture->height)
		fprintf(out, "%s delivers %dx%d, with the picture in %ux%u at %d,%d.\n",
			outcome->video, layout->width, layout->height, picture->width,
			picture->height, picture->left, picture->top);
}

static void print_text(FILE *out, const struct options *options, const struct outcome *outcome)
{
	if (*outcome->loaded)
		fprintf(out, "Loaded [%s] from %s.\n", outcome->loaded, options->load);
	print_source(out, outcome);
	fputs(options->dry_run ? ". This dry run would have changed:\n" : ". Changed:\n", out);
	if (!print_changes(out, outcome))
		fputs("  nothing\n", out);
	print_notes(out, outcome);
	if (*outcome->saved)
		fprintf(out, "Saved as [%s] in %s.\n", outcome->saved, options->save);
	fputs("To repeat it:\n", out);
	print_command(out, outcome);
	fputc('\n', out);
}

/* The length of the UTF-8 sequence at @text, or 0 if it is none. */
static int utf8_length(const unsigned char *text)
{
	int length = *text < 0x80 ? 1 : *text < 0xc2 ? 0 : *text < 0xe0 ? 2 :
		     *text < 0xf0 ? 3 : *text < 0xf5 ? 4 : 0;

	for (int i = 1; i < length; i++)
		if ((text[i] & 0xc0) != 0x80)
			return 0;
	return length;
}

static void json_string(const char *before, const char *text)
{
	const unsigned char *at = (const unsigned char *)text;

	printf("%s\"", before);
	for (; *at; at += utf8_length(at) ?: 1) {
		if (*at < ' ' || !utf8_length(at))
			printf("\\u%04x", *at);
		else
			printf("%s%.*s", strchr("\"\\", *at) ? "\\" : "", utf8_length(at), at);
	}
	putchar('"');
}

static void json_settings(const char *name, const struct settings *settings)
{
	struct window window = timings_window(&settings->bt);
	char text[MODELINE_SIZE];

	printf(",\"%s\":{\"modeline\":\"%s\"", name, modeline_format(&settings->bt, text));
	printf(",\"width\":%d,\"height\":%d,\"left\":%d,\"top\":%d", window.width, window.height,
	       window.left, window.top);
	for (enum control control = 0; control < SETTINGS; control++)
		printf(",\"%s\":%d", control_info[control].name, settings->value[control]);
	putchar('}');
}

static void json_source(const struct outcome *outcome)
{
	const struct source_info *source = &outcome->result.source;
	const struct v4l2_bt_timings *bt = &outcome->after.bt;
	const char *separator = "";

	if (*source->machine)
		json_string(",\"machine\":", source->machine);
	printf(",\"oversampling\":%d,\"pixel_aspect\":\"%u:%u\",\"native\":\"%ux%u%s\"",
	       source->oversampling, source->pixel_aspect.numerator,
	       source->pixel_aspect.denominator, bt->width / source->oversampling, bt->height,
	       bt->interlaced ? "i" : "");
	printf(",\"uncertain\":[");
	for (int i = 0; i < UNCERTAINTIES; i++) {
		if (!(source->uncertain & BIT(i)))
			continue;
		json_string(separator, uncertainty_names[i]);
		separator = ",";
	}
	putchar(']');
}

static void json_host(const struct layout *layout)
{
	if (layout->width)
		printf(",\"host\":{\"width\":%d,\"height\":%d,\"left\":%d,\"top\":%d}",
		       layout->width, layout->height, layout->picture.left, layout->picture.top);
}

static void json_notes(const struct options *options, const struct outcome *outcome)
{
	const char *note[MAX_WARNINGS + MAX_NOTES];
	int count = list_warnings(options, outcome, note);

	for (int i = 0; i < outcome->result.notes; i++)
		note[count++] = outcome->result.note[i];
	printf(",\"notes\":[");
	for (int i = 0; i < count; i++)
		json_string(i ? "," : "", note[i]);
	putchar(']');
}

static void json_success(const struct options *options, const struct outcome *outcome)
{
	const struct tune_result *result = &outcome->result;
	char *command = NULL;
	size_t length;
	FILE *out = open_memstream(&command, &length);

	json_host(&outcome->layout);
	json_settings("before", &outcome->before);
	json_settings("after", &outcome->after);
	json_source(outcome);
	if (result->phase_window)
		printf(",\"phase_window\":%d", result->phase_window);
	if (*outcome->loaded)
		json_string(",\"loaded\":", outcome->loaded);
	if (*outcome->saved)
		json_string(",\"saved\":", outcome->saved);
	json_notes(options, outcome);
	if (!out)
		return;
	print_command(out, outcome);
	if (!fclose(out))
		json_string(",\"command\":", command);
	free(command);
}

static void print_json(const struct options *options, const struct outcome *outcome)
{
	const struct signal *signal = &outcome->result.signal;

	printf("{\"ok\":%s,\"status\":%d,\"dry_run\":%s,\"frames\":%d",
	       outcome->status ? "false" : "true", outcome->status,
	       options->dry_run ? "true" : "false", outcome->frames);
	if (signal->sync != SYNC_NONE)
		printf(",\"signal\":{\"sync\":\"%s\",\"lines\":%d,\"rate\":%.3f}",
		       sync_names[signal->sync], signal->lines, signal->rate);
	if (outcome->status)
		json_string(",\"error\":", outcome->error->text);
	else
		json_success(options, outcome);
	puts("}");
}

void report(const struct options *options, const struct outcome *outcome)
{
	const char *warning[MAX_WARNINGS];
	int warnings = outcome->status ? 0 : list_warnings(options, outcome, warning);

	if (outcome->status)
		fprintf(stderr, "cat9883c-tune: %s\n", outcome->error->text);
	for (int i = 0; i < warnings; i++)
		fprintf(stderr, "cat9883c-tune: warning: %s\n", warning[i]);
	if (options->json)
		print_json(options, outcome);
	else if (!outcome->status && !options->quiet)
		print_text(options->pipeline ? stderr : stdout, options, outcome);
	if (!outcome->status && options->pipeline)
		pipeline_print(stdout, outcome->video, &outcome->layout, &outcome->result.source);
	fflush(stdout);
}
