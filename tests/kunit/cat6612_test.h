/* SPDX-License-Identifier: GPL-2.0 */
/* A CAT6612 on a virtual board of its own. All of it goes when the test case ends. */
#ifndef CAT6612_TEST_H
#define CAT6612_TEST_H

#include <kunit/test.h>
#include <linux/delay.h>
#include <linux/kmsg_dump.h>
#include <linux/property.h>

#include "cat6612/core.h"
#include "catsim-tx.h"

#define RIG_ADDRESS		0x4d
#define RIG_DIGITISER		0x4c
#define RIG_MAX_WIDTH		1920

/* Longer than a poll, the debounce time, an EDID read and a modeset together */
#define RIG_SETTLE_MS		1500

enum rig_irq {
	RIG_LEVEL_HIGH,
	RIG_LEVEL_LOW,
	RIG_FALLING_EDGE,
	RIG_POLLED,	/* and without a reset GPIO */
};

struct rig_mode {
	const char *name;
	struct catsim_mode mode;
	u8 vic;
};

extern const struct rig_mode rig_vga, rig_480i, rig_480p, rig_576i, rig_576p, rig_720p, rig_1080i,
			     rig_1080i50, rig_1080p, rig_uxga;

/**
 * struct rig - the board, the driver, and a stand-in for a front end
 * @test: the case
 * @board: the board
 * @irq: how INT is wired
 * @type: the name of the device that rig_probe() adds
 * @nodes: the device, port@0 and its endpoint
 * @group: the same, as a list
 * @properties: room for those that a case makes up
 * @client: the device, or NULL
 * @tx: the driver, or NULL if it did not bind
 * @display: how the video pins are driven
 * @format: what they carry
 * @log: where the kernel's log ended at the start
 * @sink_changes: calls of that callback
 * @revoked: a KSV that is revoked
 * @alternate: rig_fail_each_transfer() takes turns between its two kinds of failure
 * @monitor: behind rig_monitor()
 * @status: behind rig_status()
 * @pixels: the test picture's one line
 * @shown: what the monitor makes of it
 */
struct rig {
	struct kunit *test;
	struct catsim_board *board;
	enum rig_irq irq;
	const char *type;
	struct software_node nodes[3];
	const struct software_node *group[4];
	struct property_entry properties[5];
	struct i2c_client *client;
	struct cat6612 *tx;
	struct catsim_display display;
	enum hdmi_colorspace format;
	struct kmsg_dump_iter log;
	unsigned int sink_changes;
	u64 revoked;
	bool alternate;
	struct catsim_sink_state monitor;
	struct cat6612_status status;
	u32 pixels[RIG_MAX_WIDTH];
	u8 shown[RIG_MAX_WIDTH][3];
};

/* A board with a monitor of this kind, or none for NULL, but no driver yet. */
struct rig *rig_create(struct kunit *test, enum rig_irq irq, const char *monitor);
/* Adds the device. Returns whether the driver bound. */
bool rig_probe(struct rig *rig, u16 address, const struct property_entry *device,
	       const struct property_entry *endpoint);
void rig_remove(struct rig *rig);
/* A board with the driver bound, for 24-bit RGB. */
struct rig *rig_start(struct kunit *test, enum rig_irq irq, const char *monitor);
/* The same, showing 720p. */
struct rig *rig_start_showing(struct kunit *test, enum rig_irq irq, const char *monitor);

struct rig_wiring {
	const char *name;
	enum rig_irq irq;
};

/* For KUNIT_ARRAY_PARAM_DESC(): a case that runs once for each wiring of INT. */
extern const struct rig_wiring rig_wirings[4];

static inline enum rig_irq rig_irq_param(struct kunit *test)
{
	return ((const struct rig_wiring *)test->param_value)->irq;
}

void rig_timing(const struct rig_mode *mode, struct cat6612_timing *timing);
void rig_video(struct rig *rig, const struct rig_mode *mode, struct cat6612_video *video);
/* Drives the pins with the test picture. */
void rig_drive(struct rig *rig, const struct rig_mode *mode);
/* Changes mode as a display host does. Returns what cat6612_video_enable() does. */
int rig_modeset(struct rig *rig, const struct rig_mode *mode);

void rig_sink(struct rig *rig, const char *monitor, enum catsim_hdcp hdcp);
void rig_break(struct rig *rig, const char *name, u32 value);
/* Drives the I2S pins, or with a rate of 0 stops them. Returns what the driver does. */
int rig_play(struct rig *rig, u32 rate, u8 width);
void rig_sound(struct cat6612_stream *stream, u32 rate, u8 width);
int rig_suspend(struct rig *rig);
int rig_resume(struct rig *rig);

/* Both stay valid until the next call. */
const struct catsim_sink_state *rig_monitor(struct rig *rig);
const struct cat6612_status *rig_status(struct rig *rig);
struct catsim_tx_state rig_chip(struct rig *rig);
/* Lines of the kernel's log since the start that contain @text. */
unsigned int rig_warned(struct rig *rig, const char *text);
/* A message's rate limit outlives the device, so an earlier test may have used it up. */
void rig_await_rate_limits(void);

void rig_expect_picture(struct rig *rig, const struct rig_mode *mode, unsigned int tolerance);
void rig_expect_sound(struct rig *rig, u32 rate, u8 width);
/* The cache and the bank agree with the chip. */
void rig_expect_coherent(struct rig *rig);

/*
 * Calls @before and @act for N = 1, 2, ..., with the Nth transfer of @act failing,
 * until it has no such transfer; each N both before and after the chip took the
 * bytes. @after runs each time, with the fault gone.
 */
void rig_fail_each_transfer(struct rig *rig, void (*before)(struct rig *rig),
			    void (*act)(struct rig *rig), void (*after)(struct rig *rig));

/* Evaluates to whether @condition came true within @ms. */
#define rig_wait(condition, ms) ({ \
	unsigned long __end = jiffies + msecs_to_jiffies(ms); \
	bool __met; \
	while (!(__met = (condition)) && time_before(jiffies, __end)) \
		msleep(30); \
	__met; \
})

#endif
