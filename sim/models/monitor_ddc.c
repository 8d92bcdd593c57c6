// SPDX-License-Identifier: GPL-2.0
/* What answers on the monitor's DDC lines: its EDID memory and its HDCP port. */

#include <linux/bitops.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "monitor.h"

#define SEGMENT_SIZE		256

#define BCAPS_HDMI		BIT(7)
#define BCAPS_READY		BIT(5)
#define BSTATUS_TOO_MANY	BIT(7)
#define BSTATUS_DEPTH_1		BIT(8)
#define BSTATUS_TOO_DEEP	BIT(11)
#define BSTATUS_HDMI		BIT(12)

#define MAX_DEVICES		127
#define DEFAULT_DEVICES		2
#define NO_DEVICES		255
/* HDCP allows a repeater 5 s. */
#define LIST_READY_MS		700

static_assert(__const_hweight64(CATSIM_BKSV) == 20 && __const_hweight64(CATSIM_DEVICE_KSV) == 20);

#define SHA1_BLOCK		64
#define SHA1_WORDS		5

struct monitor_sha1 {
	u32 h[SHA1_WORDS];
	u8 block[SHA1_BLOCK];
	u32 length;
};

/* SHA-1 is spelled out from FIPS 180, so that V' owes nothing to the code that checks it. */
static void monitor_sha1_round(struct monitor_sha1 *sha)
{
	u32 a = sha->h[0], b = sha->h[1], c = sha->h[2], d = sha->h[3], e = sha->h[4];
	u32 w[80];

	for (unsigned int t = 0; t < 80; t++) {
		u32 f = t < 20 ? ((b & c) | (~b & d)) + 0x5a827999 :
			t < 40 ? (b ^ c ^ d) + 0x6ed9eba1 :
			t < 60 ? ((b & c) | (b & d) | (c & d)) + 0x8f1bbcdc :
				 (b ^ c ^ d) + 0xca62c1d6;

		w[t] = t < 16 ? get_unaligned_be32(sha->block + 4 * t) :
				rol32(w[t - 3] ^ w[t - 8] ^ w[t - 14] ^ w[t - 16], 1);
		f += rol32(a, 5) + e + w[t];
		e = d;
		d = c;
		c = rol32(b, 30);
		b = a;
		a = f;
	}

	sha->h[0] += a;
	sha->h[1] += b;
	sha->h[2] += c;
	sha->h[3] += d;
	sha->h[4] += e;
}

/* Hashes the low @count bytes of @value, lowest first. */
static void monitor_sha1_add(struct monitor_sha1 *sha, u64 value, unsigned int count)
{
	for (; count--; value >>= 8) {
		sha->block[sha->length++ % SHA1_BLOCK] = value;
		if (sha->length % SHA1_BLOCK == 0)
			monitor_sha1_round(sha);
	}
}

static void monitor_sha1_finish(struct monitor_sha1 *sha)
{
	u64 bits = 8ULL * sha->length;

	monitor_sha1_add(sha, 0x80, 1);
	while (sha->length % SHA1_BLOCK != SHA1_BLOCK - sizeof(bits))
		monitor_sha1_add(sha, 0, 1);
	monitor_sha1_add(sha, swab64(bits), sizeof(bits));
}

static u32 monitor_fault(struct catsim_monitor *mon, enum monitor_fault fault)
{
	return mon->faults[fault].value;
}

static bool monitor_list_ready(struct catsim_monitor *mon)
{
	return mon->hdcp == CATSIM_HDCP_REPEATER && mon->keyed &&
	       !monitor_fault(mon, MONITOR_NEVER_READY) &&
	       ktime_ms_delta(ktime_get(), mon->keyed_at) >= LIST_READY_MS;
}

static u32 monitor_devices(struct catsim_monitor *mon)
{
	u32 devices = monitor_fault(mon, MONITOR_DEVICES) ?: DEFAULT_DEVICES;

	return devices == NO_DEVICES || !monitor_list_ready(mon) ? 0 : devices;
}

static u16 monitor_bstatus(struct catsim_monitor *mon)
{
	u32 devices = monitor_devices(mon);
	u16 status = mon->state.hdmi && mon->can.hdmi ? BSTATUS_HDMI : 0;

	if (devices)
		status |= BSTATUS_DEPTH_1 | (devices > MAX_DEVICES ? BSTATUS_TOO_MANY : devices);
	if (devices && monitor_fault(mon, MONITOR_TOO_DEEP))
		status |= BSTATUS_TOO_DEEP;

	return status;
}

/* Rotation keeps the 20 ones. */
static u64 monitor_device_ksv(unsigned int device)
{
	unsigned int by = device % 40;

	return (CATSIM_DEVICE_KSV << by | CATSIM_DEVICE_KSV >> (40 - by)) & GENMASK_ULL(39, 0);
}

static void monitor_v(struct catsim_monitor *mon, u8 *v)
{
	struct monitor_sha1 sha = {
		.h = { 0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0 },
	};
	u16 status = monitor_bstatus(mon);

	for (unsigned int i = 0; i < (status & MAX_DEVICES); i++)
		monitor_sha1_add(&sha, monitor_device_ksv(i), HDCP_KSV_SIZE);
	monitor_sha1_add(&sha, status, sizeof(status));
	monitor_sha1_add(&sha, get_unaligned_le64(mon->m0), HDCP_M0_SIZE);
	monitor_sha1_finish(&sha);

	for (unsigned int i = 0; i < SHA1_WORDS; i++)
		put_unaligned_le32(sha.h[i], v + 4 * i);
	if (monitor_fault(mon, MONITOR_BAD_V))
		v[HDCP_V_SIZE - 1] ^= BIT(7);
}

/* The offset stays on the KSV FIFO, and each read takes it from its start. */
static void monitor_ksv_read(struct catsim_monitor *mon, u8 *data, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		data[i] = i / HDCP_KSV_SIZE >= monitor_devices(mon) ? 0 :
			  monitor_device_ksv(i / HDCP_KSV_SIZE) >> (8 * (i % HDCP_KSV_SIZE));
}

static void monitor_hdcp_read(struct catsim_monitor *mon, u8 offset, u8 *data, unsigned int count)
{
	bool ready = monitor_list_ready(mon);
	u8 port[HDCP_KSV_FIFO] = {};

	put_unaligned_le64(CATSIM_BKSV ^ !!monitor_fault(mon, MONITOR_BAD_BKSV), port + HDCP_BKSV);
	put_unaligned_le16(monitor_bstatus(mon), port + HDCP_BSTATUS);
	port[HDCP_BCAPS] = (mon->can.hdmi ? BCAPS_HDMI : 0) | (ready ? BCAPS_READY : 0) |
			   (mon->hdcp == CATSIM_HDCP_REPEATER ? HDCP_BCAPS_REPEATER : 0);
	if (ready)
		monitor_v(mon, port + HDCP_V);

	for (; count && offset < HDCP_KSV_FIFO; count--)
		*data++ = port[offset++];

	if (offset == HDCP_KSV_FIFO)
		monitor_ksv_read(mon, data, count);
	else
		memset(data, 0, count);
}

/* The offset wraps within a segment, and what was never programmed reads 0xff. */
static bool monitor_edid_read(struct catsim_monitor *mon, u8 segment, u8 offset, u8 *data,
			      unsigned int count)
{
	size_t base = segment * SEGMENT_SIZE;

	if (base >= mon->edid_size)
		return false;

	for (; count--; offset++)
		*data++ = base + offset < mon->edid_size ? mon->edid[base + offset] : 0xff;

	return true;
}

bool monitor_ddc_read(struct catsim_monitor *mon, u8 address, u8 segment, u8 offset, u8 *data,
		      unsigned int count)
{
	if (!monitor_ddc_awake(mon))
		return false;
	if (address == DDC_EDID)
		return monitor_edid_read(mon, segment, offset, data, count);
	if (address != DDC_HDCP || mon->hdcp == CATSIM_HDCP_NONE)
		return false;

	monitor_hdcp_read(mon, offset, data, count);

	return true;
}
