/* SPDX-License-Identifier: GPL-2.0 */
/* A virtual board with the digitiser's driver on it, and a host that only listens. */
#ifndef CAT9883C_RIG_H
#define CAT9883C_RIG_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/kmsg_dump.h>
#include <linux/prandom.h>
#include <linux/property.h>
#include <linux/v4l2-dv-timings.h>
#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-device.h>
#include <media/v4l2-dv-timings.h>
#include <uapi/linux/cat9883c.h>

#include "catsim-readings.h"
#include "catsim.h"

#define RIG_ADDRESS	0x4c
/* Ample time for the driver to notice a change. */
#define RIG_SETTLE_MS	400

#define CID(name)	V4L2_CID_CAT9883C_##name
#define PRESET(name)	(&(const struct v4l2_dv_timings)V4L2_DV_BT_##name)

/* A progressive mode: clock, width, porches and sync, height, porches and sync, polarities. */
#define MODE(khz, w, hfp, hs, hbp, h, vfp, vs, vbp, pol)				\
	(&(const struct v4l2_dv_timings) {						\
		.type = V4L2_DV_BT_656_1120,						\
		V4L2_INIT_BT_TIMINGS(w, h, 0, pol, (khz) * 1000, hfp, hs, hbp,		\
				     vfp, vs, vbp, 0, 0, 0, 0, 0)			\
	})
#define POS_H		V4L2_DV_HSYNC_POS_POL
#define POS_V		V4L2_DV_VSYNC_POS_POL

#define VGA		PRESET(DMT_640X480P60)
#define XGA		PRESET(DMT_1024X768P60)
#define SXGA		PRESET(DMT_1280X1024P60)
#define DOS_720X400	MODE(28320, 720, 18, 108, 54, 400, 12, 2, 35, POS_V)
#define DOS_640X400	MODE(25175, 640, 16, 96, 48, 400, 13, 2, 34, POS_V)
#define DOS_640X350	MODE(25175, 640, 16, 96, 48, 350, 38, 2, 59, POS_H)
#define PC98		MODE(21053, 640, 64, 64, 80, 400, 7, 2, 31, 0)
#define MAC_640X480	MODE(30240, 640, 64, 64, 96, 480, 3, 3, 39, 0)
#define MAC_832X624	MODE(57284, 832, 32, 64, 224, 624, 1, 3, 39, 0)
#define SUN		MODE(94500, 1152, 40, 128, 208, 900, 2, 4, 31, 0)
#define TV_240P		MODE(13500, 720, 19, 62, 57, 240, 4, 3, 15, 0)
#define TV_288P		MODE(13500, 720, 12, 63, 69, 288, 2, 3, 19, 0)

/**
 * struct rig_options - how a board differs from a CAT9883C with a Vsync GPIO
 * @chip: the part that is soldered on
 * @name: the part that firmware names, if that is another
 * @properties: the device's
 * @endpoint: the endpoint's properties
 * @reading: a reading of the model that is not at its default
 * @value: its value
 * @closed: nobody has opened the host's node
 * @no_endpoint: firmware describes no port
 * @no_gpio: VSOUT goes to no GPIO
 * @no_media: the host has no media device
 * @pins: the board drives CLAMP and COAST
 * @twin: a second digitiser answers at the other address
 * @swapped: the digitiser has the other address, and a transmitter this one
 * @absent: the digitiser has the other address, and nothing this one
 */
struct rig_options {
	enum catsim_adc_chip chip;
	const char *name;
	const struct property_entry *properties;
	const struct property_entry *endpoint;
	const char *reading;
	const char *value;
	bool closed;
	bool no_endpoint;
	bool no_gpio;
	bool no_media;
	bool pins;
	bool twin;
	bool swapped;
	bool absent;
};

struct rig {
	struct kunit *test;
	struct rig_options options;
	struct device *dev;
	struct catsim_board *board;
	unsigned int index;
	struct software_node nodes[3];
	const struct software_node *group[4];
	struct i2c_client *client;
	struct media_device media;
	struct v4l2_device host;
	struct v4l2_async_notifier notifier;
	struct v4l2_subdev *sd;
	struct kmsg_dump_iter log;
	atomic_t events;
	bool open;
};

/* The registers that the driver changes, and the divider that the PLL has loaded. */
struct rig_snapshot {
	u8 reg[0x14];
	u8 format, calibration, output, green, pll_option;
	u16 divider;
} __packed;

/* A board with no client and no host yet. */
struct rig *rig_board(struct kunit *test, const struct rig_options *options);
void rig_add_client(struct rig *rig);
void rig_add_host(struct rig *rig);
void rig_remove_host(struct rig *rig);
/* Opens or closes the host's node, which the host reports by s_power. */
void rig_open(struct rig *rig, bool open);
void rig_reading(struct rig *rig, const char *name, const char *value);
int rig_bind(struct rig *rig);
void rig_wait_for_power_off(struct rig *rig);
/* A board with its driver bound and no signal. @options may be NULL. */
struct rig *rig_new(struct kunit *test, const struct rig_options *options);
struct rig *rig_twin(struct rig *first);
/* The second half of rig_new(), and the way to have a fresh board within one test. */
struct rig *rig_populate(struct rig *rig);
void rig_destroy(struct rig *rig);

/* Sends @signal with the raster of @mode. */
void rig_send_signal(struct rig *rig, const struct v4l2_dv_timings *mode,
		     struct catsim_signal signal);
void rig_send(struct rig *rig, const struct v4l2_dv_timings *mode, enum catsim_sync sync,
	      bool ypbpr);
void rig_plug(struct rig *rig, const struct v4l2_dv_timings *mode);
void rig_unplug(struct rig *rig);
void rig_fault(struct rig *rig, const char *name, u32 value);
/* Waits for the end of a poll, so that the bus is free for a while; resets its counts. */
void rig_quiet(struct rig *rig);
struct catsim_bus_count rig_traffic(struct rig *rig);
/* Waits, and returns the events since the last call. */
int rig_events(struct rig *rig, unsigned int ms);
/* The same, but it waits only until the first event. */
int rig_await_event(struct rig *rig, unsigned int ms);

u8 rig_reg(struct rig *rig, u8 reg);
struct rig_snapshot rig_snapshot(struct rig *rig);
void rig_expect_snapshot(struct rig *rig, const struct rig_snapshot *expected);
struct catsim_video_timing rig_pins(struct rig *rig);
/* How many lines with @text the kernel has logged since the last call. */
unsigned int rig_logged(struct rig *rig, const char *text);

int rig_try_timings(struct rig *rig, const struct v4l2_dv_timings *timings);
void rig_set_timings(struct rig *rig, const struct v4l2_dv_timings *timings);
struct v4l2_dv_timings rig_timings(struct rig *rig);
int rig_query(struct rig *rig);
int rig_query_into(struct rig *rig, struct v4l2_dv_timings *timings);
/* Sets the timings that the query gives, as applications do, and returns them. */
struct v4l2_dv_timings rig_adopt(struct rig *rig);
void rig_expect_mode(struct rig *rig, const struct v4l2_dv_timings *expected);
u32 rig_input_status(struct rig *rig);
struct v4l2_ctrl *rig_ctrl(struct rig *rig, u32 id);
void rig_set(struct rig *rig, u32 id, s32 value);
s32 rig_get(struct rig *rig, u32 id);
struct v4l2_mbus_framefmt rig_format(struct rig *rig);
struct v4l2_rect rig_crop(struct rig *rig);
void rig_stream(struct rig *rig, bool on);

/* The module's parameter "stress", which makes the seeded loops long. */
extern bool rig_stress;

/* A long loop runs in parts, each a parameter with a time limit of its own. */
struct rig_part {
	const char *name;
	unsigned int index;
};

#define RIG_PARTS { { "1", 0 }, { "2", 1 }, { "3", 2 }, { "4", 3 } }

static inline u32 rig_random(struct rnd_state *random, u32 low, u32 high)
{
	return low + prandom_u32_state(random) % (high - low + 1);
}

#endif
