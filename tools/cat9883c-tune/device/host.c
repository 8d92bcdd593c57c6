// SPDX-License-Identifier: GPL-2.0
/* From the digitiser's pad to a buffer that holds the picture, neither shifted nor scaled. */
#include <errno.h>
#include <string.h>

#include "host.h"

/* Hosts round the size to what their DMA can do. */
#define SIZE_SLACK	16
#define TINY		64
#define HUGE_SIZE	16384

static struct v4l2_pix_format try_size(const struct host *host, int size)
{
	struct v4l2_pix_format pix = { 0 };

	video_format(&host->video, VIDIOC_G_FMT, &pix);
	pix = (struct v4l2_pix_format){
		.width = size, .height = size, .pixelformat = pix.pixelformat,
		.field = V4L2_FIELD_NONE,
	};
	return video_format(&host->video, VIDIOC_TRY_FMT, &pix) ? (struct v4l2_pix_format){ 0 } :
								  pix;
}

void host_init(struct host *host, const struct nodes *nodes, const struct digitiser *digitiser,
	       bool shared)
{
	struct v4l2_pix_format largest;
	struct video_state state;
	struct error ignored;

	*host = (struct host){ .nodes = nodes, .digitiser = digitiser, .shared = shared };
	video_init(&host->video, &nodes->video);
	largest = try_size(host, HUGE_SIZE);
	host->follows_pad = largest.width == try_size(host, TINY).width;
	if (!host->follows_pad) {
		host->max_width = largest.width;
		host->max_height = largest.height;
	}
	if (host->follows_pad || video_get_state(&host->video, &state, &ignored) ||
	    !state.crop.width)
		host->crop = CROP_NONE;
	else if (!host->video.media_centric)
		host->crop = CROP_WORKS;
}

/* Such a host, like rcar-vin on Gen2, takes the first code of the pad's list for good. */
static bool has_fixed_code(const struct host *host)
{
	return host->digitiser->pad && !host->follows_pad && !host->video.media_centric &&
	       !host->nodes->route.links;
}

/* Gives each bridge @format, which becomes what the last one sends. */
static int carry_format(const struct host *host, struct v4l2_mbus_framefmt *format,
			struct error *error)
{
	const struct route *route = &host->nodes->route;

	for (int i = 0; i < route->links - 1; i++) {
		struct v4l2_subdev_format sink = {
			.which = V4L2_SUBDEV_FORMAT_ACTIVE,
			.pad = route->link[i].sink_pad,
			.format = *format,
		};
		struct v4l2_subdev_format source = sink;
		const struct node *bridge = &host->nodes->bridge[i];
		int status;

		if (!node_is_open(bridge))
			continue;
		source.pad = route->link[i + 1].source_pad;
		status = node_call(bridge, VIDIOC_SUBDEV_S_FMT, &sink, "set the format", error) ?:
			 node_call(bridge, VIDIOC_SUBDEV_S_FMT, &source, "set the format", error);
		if (status)
			return status;
		if (sink.format.code != format->code)
			return fail(error, ERR_DEVICE, "\"%s\" does not take the bus format 0x%04x",
				    route->link[i].sink_name, format->code);
		if (sink.format.width != format->width || sink.format.height != format->height ||
		    source.format.width != format->width || source.format.height != format->height)
			return fail(error, ERR_DEVICE,
				    "\"%s\" cannot pass %ux%u; it makes it %ux%u",
				    route->link[i].sink_name, format->width, format->height,
				    source.format.width, source.format.height);
		*format = source.format;
	}
	return OK;
}

/* @input is what arrives at the video node. */
static int try_code(const struct host *host, const struct v4l2_bt_timings *bt, struct bus *bus,
		    struct v4l2_mbus_framefmt *input, struct error *error)
{
	int status = digitiser_get_bus(host->digitiser, bt, bus, error);

	*input = bus->format;
	status = status ?: carry_format(host, input, error);
	if (!status && !video_offers(&host->video, input->code, 0))
		return fail(error, ERR_DEVICE, "%s does not take the bus format 0x%04x",
			    host->nodes->video.path, input->code);
	return status;
}

/* VIN takes 4:2:2 on the pins of green and blue, and the chip sends it on red and green. */
static bool is_wired_for_rgb(const struct host *host)
{
	return !strcmp(host->video.driver, "rcar_vin") &&
	       code_is_rgb(digitiser_listed_code(host->digitiser, 0));
}

/* A host that believes in RGB passes 4:4:4 YCbCr through unchanged. */
static int connect_fixed(const struct host *host, const struct v4l2_bt_timings *bt,
			 struct bus *bus, struct v4l2_mbus_framefmt *input, struct error *error)
{
	uint32_t code = digitiser_listed_code(host->digitiser, 0);
	int status = try_code(host, bt, bus, input, error);

	if (!status && bus->format.code != code)
		status = digitiser_set_code(host->digitiser, code, error) ?:
			 try_code(host, bt, bus, input, error);
	if (!status && bus->format.code != code && bus->format.code != MEDIA_BUS_FMT_YUV8_1X24)
		status = digitiser_set_code(host->digitiser, MEDIA_BUS_FMT_YUV8_1X24, error) ?:
			 try_code(host, bt, bus, input, error);
	input->code = code;
	return status;
}

/* Finds a bus code that the whole route takes. RGB stays RGB, and YCbCr stays YCbCr. */
static int connect_bus(const struct host *host, const struct v4l2_bt_timings *bt, struct bus *bus,
		       struct v4l2_mbus_framefmt *input, struct error *error)
{
	int status = graph_enable(&host->nodes->route, !host->shared, error);
	uint32_t first, code;

	if (status || has_fixed_code(host))
		return status ?: connect_fixed(host, bt, bus, input, error);
	status = try_code(host, bt, bus, input, error);
	first = bus->format.code;
	if (first && !code_is_rgb(first) && is_wired_for_rgb(host))
		return fail(error, ERR_DEVICE,
			    "%s takes only RGB from a 24-bit bus, and the source is digitised as YPbPr; for an RGB source set input_encoding to 1, and for component video wire the bus for 16 bits",
			    host->nodes->video.path);
	for (int i = 0; status == ERR_DEVICE; i++) {
		code = digitiser_listed_code(host->digitiser, i);
		if (!code)
			break;
		if (code != first && code_is_rgb(code) == code_is_rgb(first))
			status = digitiser_set_code(host->digitiser, code, error) ?:
				 try_code(host, bt, bus, input, error);
	}
	return status;
}

/* The packed format that has the bytes in the order of a 4:2:2 bus, or 0. */
static uint32_t fourcc_of_code(uint32_t code)
{
	switch (code) {
	case MEDIA_BUS_FMT_UYVY8_1X16:
		return V4L2_PIX_FMT_UYVY;
	case MEDIA_BUS_FMT_VYUY8_1X16:
		return V4L2_PIX_FMT_VYUY;
	case MEDIA_BUS_FMT_YUYV8_1X16:
		return V4L2_PIX_FMT_YUYV;
	case MEDIA_BUS_FMT_YVYU8_1X16:
		return V4L2_PIX_FMT_YVYU;
	default:
		return 0;
	}
}

/* sun6i-csi offers every order of packed 4:2:2, but streams only that of the bus. */
static bool needs_no_conversion(const struct host *host, const struct pixel_format *format,
				uint32_t code)
{
	if (!format || !code)
		return format;
	if (format->packing == PACKED_422 && host->nodes->route.links > 1 && fourcc_of_code(code))
		return format->fourcc == fourcc_of_code(code);
	return code_is_rgb(code) == (format->packing == PACKED_RGB);
}

/* A host's own colour conversion is not exact, so it comes last. Returns 0 for none. */
static uint32_t choose_fourcc(const struct host *host, uint32_t code, uint32_t preferred)
{
	const struct pixel_format *format = pixel_format_find(preferred);
	uint32_t converted = 0;

	if (code && needs_no_conversion(host, format, code) && format->packing != PLANAR_420 &&
	    video_offers(&host->video, code, preferred))
		return preferred;
	for (int i = 0; (format = pixel_format_listed(i)); i++) {
		if (!video_offers(&host->video, code, format->fourcc))
			continue;
		if (needs_no_conversion(host, format, code))
			return format->fourcc;
		converted = converted ?: format->fourcc;
	}
	return converted;
}

static void find_colours(const struct bus *bus, const struct v4l2_pix_format *pix,
			 struct layout *layout)
{
	/* Most hosts name a fixed colour space, whatever passes through them. */
	bool from_bus = bus->format.code && layout->format &&
			code_is_rgb(bus->format.code) == layout_is_rgb(layout);
	uint32_t space = from_bus ? bus->format.colorspace : pix->colorspace;
	uint32_t encoding = from_bus ? bus->format.ycbcr_enc : pix->ycbcr_enc;
	uint32_t range = from_bus ? bus->format.quantization : pix->quantization;
	bool rgb = layout->format && layout_is_rgb(layout);

	encoding = encoding ?: V4L2_MAP_YCBCR_ENC_DEFAULT(space);
	range = range ?: V4L2_MAP_QUANTIZATION_DEFAULT(rgb, space, encoding);
	layout->limited = range == V4L2_QUANTIZATION_LIM_RANGE;
	layout->bt709 = encoding == V4L2_YCBCR_ENC_709;
}

static enum scan find_scan(const struct v4l2_bt_timings *bt, uint32_t field)
{
	if (!bt->interlaced)
		return SCAN_PROGRESSIVE;
	if (V4L2_FIELD_IS_INTERLACED(field))
		return SCAN_BOTH_FIELDS;
	return field == V4L2_FIELD_ALTERNATE ? SCAN_MARKED_FIELD : SCAN_UNMARKED_FIELD;
}

static bool is_near(unsigned int got, unsigned int wanted)
{
	return got + SIZE_SLACK > wanted && got < wanted + SIZE_SLACK;
}

/* Checks the @state that the host made of a request for the @part of the bus's frame. */
static int find_picture(const struct host *host, const struct bus *bus,
			const struct v4l2_rect *part, const struct video_state *state,
			struct layout *layout, struct error *error)
{
	const struct v4l2_rect *crop = &state->crop, *compose = &state->compose;
	int fields = layout->scan == SCAN_BOTH_FIELDS ? 2 : 1;
	const char *path = host->nodes->video.path;
	struct v4l2_rect *picture = &layout->picture;

	if (!is_near(layout->width, part->width) || !is_near(layout->height, fields * part->height))
		return fail(error, ERR_DEVICE, "%s captures %ux%u when asked for %ux%u%s", path,
			    layout->width, layout->height, part->width, fields * part->height,
			    layout->width == host->max_width || layout->height == host->max_height ?
			    "; the mode is too large for this host" : "");
	if (!host->follows_pad && crop->width &&
	    (crop->left != part->left || crop->top != part->top || compose->left || compose->top ||
	     crop->width != (compose->width ?: state->pix.width) ||
	     (fields == 1 && crop->height != (compose->height ?: state->pix.height))))
		return fail(error, ERR_DEVICE,
			    "%s would scale or shift the picture: asked for %ux%u at %d,%d, it takes %ux%u at %d,%d and makes it %ux%u",
			    path, part->width, part->height, part->left, part->top, crop->width,
			    crop->height, crop->left, crop->top, compose->width ?: state->pix.width,
			    compose->height ?: state->pix.height);

	picture->left = bus->picture.left - part->left;
	picture->top = fields * (bus->picture.top - part->top);
	picture->width = imin(bus->picture.width, layout->width - picture->left);
	picture->height = imin(fields * bus->picture.height, layout->height - picture->top);
	if ((int)picture->width <= 0 || (int)picture->height <= 0)
		return fail(error, ERR_DEVICE, "%s captures none of the picture", path);
	return OK;
}

static int set_video(const struct host *host, const struct v4l2_bt_timings *bt,
		     const struct bus *bus, const struct v4l2_rect *part, uint32_t field,
		     struct layout *layout, struct error *error)
{
	bool weave = field == V4L2_FIELD_INTERLACED;
	struct video_state state = {
		.pix = { part->width, part->height * (weave ? 2 : 1), layout->fourcc, field },
	};
	int status = OK;

	/* Hosts disagree on the lines that a crop of two fields counts, so their default stays. */
	if (!host->follows_pad && !weave) {
		state.crop = *part;
		state.compose = (struct v4l2_rect){ .width = part->width, .height = part->height };
	} else if (host->crop != CROP_NONE && host->digitiser->timings == &host->nodes->video) {
		status = digitiser_set_timings(host->digitiser, bt, error);
	}
	status = status ?: video_set_state(&host->video, &state, error);
	if (status)
		return status;

	*layout = (struct layout){
		.format = pixel_format_find(state.pix.pixelformat),
		.fourcc = state.pix.pixelformat,
		.width = state.pix.width,
		.height = state.pix.height,
		.stride = state.pix.bytesperline,
		.cropped = part->width != bus->format.width || part->height != bus->format.height,
		.scan = find_scan(bt, state.pix.field),
		.host_knows_rate = host->digitiser->timings == &host->nodes->video,
		.field_order_unknown = bt->interlaced && !host->follows_pad,
		.ycbcr_as_rgb = has_fixed_code(host) && bus->format.code == MEDIA_BUS_FMT_YUV8_1X24,
	};
	layout->rate = timings_rate(bt) / (layout->scan == SCAN_BOTH_FIELDS ? 2 : 1);
	if (layout->format)
		layout->stride = imax(layout->stride, layout->width * layout->format->step);
	find_colours(bus, &state.pix, layout);
	return find_picture(host, bus, part, &state, layout, error);
}

enum warning { NOT_GATED, NO_PAD, CUT_OFF, MAYBE_SCALED, FORCES_RGB, NARROW_BUS };

static const char *const warnings[] = {
	[NOT_GATED] =
	"the picture is shifted unless the board makes a data enable: this host does not ask where the picture is, and the digitiser's device tree node lacks ite,hsout-gates-line",
	[NO_PAD] =
	"the picture may be shifted: this host does not ask where the picture is, and the digitiser's sub-device node is missing or cannot be opened",
	[CUT_OFF] =
	"the picture's last columns or lines are missing: the front porch is too short for this host, or it rounds the size down",
	[MAYBE_SCALED] =
	"the picture may be scaled: this host rounds the size, and does not say whether it crops or scales",
	[FORCES_RGB] =
	"component video gets wrong colours: this host asks for RGB whatever the source is; set input_encoding to 2 for component video, or to 1 for RGB",
	[NARROW_BUS] =
	"an RGB source gets wrong colours: a 16-bit bus carries only component video; for a component source, set input_encoding to 2",
};

static const char *find_warning(const struct host *host, const struct v4l2_bt_timings *bt,
				const struct bus *bus, const struct layout *layout)
{
	uint32_t code = bus->format.code;
	int sync, encoding;
	struct error ignored;

	if (!host->follows_pad && !bus->gated)
		return warnings[code ? NOT_GATED : NO_PAD];
	if (layout->picture.width < bt->width ||
	    layout->picture.height * (layout_is_one_field(layout) ? 2 : 1) < bt->height)
		return warnings[CUT_OFF];
	if (host->crop == CROP_NONE && !host->follows_pad &&
	    (layout->width != (int)bus->format.width || layout->height % bus->format.height))
		return warnings[MAYBE_SCALED];
	if (!code || digitiser_get(host->digitiser, CTL_SYNC, &sync, &ignored) ||
	    digitiser_get(host->digitiser, CTL_ENCODING, &encoding, &ignored))
		return NULL;
	if (has_fixed_code(host) && code_is_rgb(code) && sync == SYNC_GREEN &&
	    encoding == ENCODING_AUTO)
		return warnings[FORCES_RGB];
	if (!code_is_rgb(digitiser_listed_code(host->digitiser, 0)) && sync != SYNC_GREEN &&
	    encoding != ENCODING_YPBPR)
		return warnings[NARROW_BUS];
	if (layout->format && !host->shared && code_is_rgb(code) != layout_is_rgb(layout))
		return "the colours are not exact: this host converts between RGB and YCbCr";
	return NULL;
}

/* Without @readable, a shared host keeps @fourcc unless a bridge might refuse to make it. */
static int set_up(struct host *host, const struct v4l2_bt_timings *bt, enum extent extent,
		  uint32_t fourcc, bool readable, struct layout *layout, struct error *error)
{
	struct v4l2_mbus_framefmt input;
	struct v4l2_rect whole, part;
	struct bus bus;
	int status = connect_bus(host, bt, &bus, &input, error);
	uint32_t field;

	if (status)
		return status;
	if (readable)
		fourcc = choose_fourcc(host, input.code, fourcc);
	else if (!host->shared || host->nodes->route.links > 1)
		fourcc = choose_fourcc(host, input.code, fourcc) ?: fourcc;
	/* Asked for both fields, rcar-vin on Gen3 writes the lines of a frame for each. */
	field = input.field == V4L2_FIELD_ALTERNATE && !host->video.media_centric ?
		V4L2_FIELD_INTERLACED : V4L2_FIELD_NONE;
	whole = (struct v4l2_rect){ .width = bus.format.width, .height = bus.format.height };
	part = bus.picture;
	/* Pixels that share their colour stay together. */
	if (!code_is_rgb(input.code)) {
		part.width = (part.left % 2 + part.width + 1) / 2 * 2;
		part.left -= part.left % 2;
	}

	status = ERR_DEVICE;
	layout->fourcc = fourcc;
	if (fourcc && extent == EXTENT_PICTURE && host->crop != CROP_NONE && !bt->interlaced)
		status = set_video(host, bt, &bus, &part, field, layout, error);
	if (fourcc && status == ERR_DEVICE)
		status = set_video(host, bt, &bus, &whole, field, layout, error);
	if (!fourcc || (!status && readable && layout->fourcc != fourcc))
		return fail(error, ERR_DEVICE,
			    "%s offers no 8-bit RGB or YUV format, such as RGB24, XBGR32, YUYV or UYVY",
			    host->nodes->video.path);
	if (!status)
		layout->warning = find_warning(host, bt, &bus, layout);
	return status;
}

int host_set_up(struct host *host, const struct v4l2_bt_timings *bt, enum extent extent,
		uint32_t fourcc, struct layout *layout, struct error *error)
{
	return set_up(host, bt, extent, fourcc, true, layout, error);
}

int host_leave(struct host *host, const struct v4l2_bt_timings *bt, uint32_t fourcc,
	       struct layout *layout, struct error *error)
{
	return set_up(host, bt, host->crop == CROP_WORKS ? EXTENT_PICTURE : EXTENT_WHOLE_FRAME,
		      fourcc, false, layout, error);
}

int host_restore(struct host *host, const struct v4l2_bt_timings *bt,
		 const struct video_state *state, struct error *error)
{
	struct video_state now;
	struct bus bus;
	int status = video_get_state(&host->video, &now, error);

	if (!status && memcmp(&now, state, sizeof(now))) {
		now = *state;
		status = video_set_state(&host->video, &now, error);
	}
	if (status || host->nodes->route.links < 2)
		return status;
	return digitiser_get_bus(host->digitiser, bt, &bus, error) ?:
	       carry_format(host, &bus.format, error);
}

/* rcar-vin on Gen3 takes a crop, but then refuses to start unless it also scales. */
bool host_stream_started(struct host *host, const struct layout *layout, int code)
{
	if (host->crop != CROP_UNTESTED || !layout->cropped || (code && code != EPIPE))
		return false;
	host->crop = code ? CROP_NONE : CROP_WORKS;
	return code;
}

bool host_is_busy(const struct host *host)
{
	unsigned int none = 0;

	return video_request_buffers(&host->video, &none) == EBUSY;
}
