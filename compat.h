/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The drivers are written for the newest kernel; this makes them build back to 6.12.
 * Include it last, and from .c files only. A part that concerns one subsystem applies
 * only to a file that has included that subsystem's header.
 *
 * Where the prototype of a callback has changed, a function-like macro renames the
 * driver's definition, and the plain name in its table is left to a wrapper.
 */
#ifndef CAT_COMPAT_H
#define CAT_COMPAT_H

#include <linux/version.h>

#define COMPAT_BEFORE(major, minor)	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if COMPAT_BEFORE(6, 12)
#error "These drivers need Linux 6.12 or later"
#endif

#if COMPAT_BEFORE(6, 13)
#include <linux/module.h>

#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns)		MODULE_INFO(import_ns, ns)
#endif

#if COMPAT_BEFORE(7, 0)
#include <linux/slab.h>

#ifndef kzalloc_obj
#define kzalloc_obj(object)		kzalloc(sizeof(object), GFP_KERNEL)
#endif
#endif

#if COMPAT_BEFORE(6, 14)
#ifdef __HDMI_CODEC_H__
#define cat6612_codec_get_dai_id(...)	cat6612_codec_get_dai_id_new(__VA_ARGS__)
static int cat6612_codec_get_dai_id(struct snd_soc_component *component,
				    struct device_node *endpoint, void *data);

static inline int (cat6612_codec_get_dai_id)(struct snd_soc_component *component,
					     struct device_node *endpoint)
{
	return cat6612_codec_get_dai_id(component, endpoint, NULL);
}
#endif
#endif

#if COMPAT_BEFORE(6, 17)
#ifdef _CRYPTO_SHA1_H
#include <linux/string.h>
#include <linux/unaligned.h>

/* For a message that fits one block with its padding, as HDCP's does. */
static inline void sha1(const u8 *data, size_t len, u8 *out)
{
	u32 digest[SHA1_DIGEST_WORDS], workspace[SHA1_WORKSPACE_WORDS];
	u8 block[SHA1_BLOCK_SIZE] = {};

	len = min(len, sizeof(block) - sizeof(__be64) - 1);
	memcpy(block, data, len);
	block[len] = 0x80;
	put_unaligned_be64(len * BITS_PER_BYTE, &block[sizeof(block) - sizeof(__be64)]);

	sha1_init(digest);
	sha1_transform(digest, (const char *)block, workspace);
	for (unsigned int i = 0; i < SHA1_DIGEST_WORDS; i++)
		put_unaligned_be32(digest[i], out + i * sizeof(*digest));

	memzero_explicit(block, sizeof(block));
	memzero_explicit(workspace, sizeof(workspace));
}
#endif
#endif

#if COMPAT_BEFORE(7, 3)
#ifdef __DRM_BRIDGE_H__
#define atomic_create_state			atomic_reset
#define drm_atomic_helper_bridge_create_state	drm_atomic_helper_bridge_reset

#ifdef DRM_COLOR_FORMAT_YCBCR444
#define DRM_OUTPUT_COLOR_FORMAT_YCBCR444	ilog2(DRM_COLOR_FORMAT_YCBCR444)
#define DRM_OUTPUT_COLOR_FORMAT_YCBCR422	ilog2(DRM_COLOR_FORMAT_YCBCR422)
#endif

#if COMPAT_BEFORE(7, 2)
#define drm_atomic_commit			drm_atomic_state
#endif

#if COMPAT_BEFORE(6, 17)
#define drm_bridge_detect(bridge, ...)		drm_bridge_detect(bridge)
#endif
#endif
#endif

#if COMPAT_BEFORE(6, 18)
#ifdef __DRM_BRIDGE_H__
static inline void cat6612_bridge_offer_hdcp(struct drm_bridge *bridge)
{
}
#endif
#else
#ifdef __DRM_BRIDGE_H__
static inline void cat6612_bridge_offer_hdcp(struct drm_bridge *bridge)
{
	bridge->support_hdcp = true;
}
#endif
#endif

#if COMPAT_BEFORE(7, 0)
/* Only the file with the bridge's hooks includes both. */
#if defined(__DRM_BRIDGE_H__) && defined(__LINUX_MEDIA_BUS_FORMAT_H)
#include <linux/srcu.h>

#define COMPAT_BRIDGE_UNPLUGGED		BIT(30)

DEFINE_STATIC_SRCU(compat_bridge_srcu);

static inline bool compat_bridge_enter(struct drm_bridge *bridge, int *idx)
{
	*idx = srcu_read_lock(&compat_bridge_srcu);
	if (!(READ_ONCE(bridge->ops) & COMPAT_BRIDGE_UNPLUGGED))
		return true;

	srcu_read_unlock(&compat_bridge_srcu, *idx);

	return false;
}

static inline void compat_bridge_unplug(struct drm_bridge *bridge)
{
	/* drm_bridge_remove() destroys the lock of hot-plug detection. */
	WRITE_ONCE(bridge->ops, (bridge->ops & ~DRM_BRIDGE_OP_HPD) | COMPAT_BRIDGE_UNPLUGGED);
	synchronize_srcu(&compat_bridge_srcu);
	drm_bridge_remove(bridge);
}

#define drm_bridge_enter	compat_bridge_enter
#define drm_bridge_exit(idx)	srcu_read_unlock(&compat_bridge_srcu, idx)
#define drm_bridge_unplug	compat_bridge_unplug

#define next_bridge			driver_private
#define of_drm_find_and_get_bridge	of_drm_find_bridge

#if COMPAT_BEFORE(6, 15)
#define cat6612_atomic_enable(...)	cat6612_atomic_enable_new(__VA_ARGS__)
#define cat6612_atomic_disable(...)	cat6612_atomic_disable_new(__VA_ARGS__)
static void cat6612_atomic_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state);
static void cat6612_atomic_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state);

static inline void (cat6612_atomic_enable)(struct drm_bridge *bridge, struct drm_bridge_state *old)
{
	cat6612_atomic_enable(bridge, old->base.state);
}

static inline void (cat6612_atomic_disable)(struct drm_bridge *bridge, struct drm_bridge_state *old)
{
	cat6612_atomic_disable(bridge, old->base.state);
}
#endif

#if COMPAT_BEFORE(6, 17)
#include <drm/drm_managed.h>

#define cat6612_bridge_detect(...)	cat6612_bridge_detect_new(__VA_ARGS__)
static enum drm_connector_status cat6612_bridge_detect(struct drm_bridge *bridge,
						       struct drm_connector *connector);

static inline enum drm_connector_status (cat6612_bridge_detect)(struct drm_bridge *bridge)
{
	return cat6612_bridge_detect(bridge, NULL);
}

/* A DRM device holds no reference to its bridges, though it can outlive their driver. */
struct compat_bridge {
	struct kref kref;
	struct drm_bridge bridge;	/* the first member of the driver's structure */
};

static inline void compat_bridge_free(struct kref *kref)
{
	kfree(container_of(kref, struct compat_bridge, kref));
}

static inline void compat_bridge_put(void *data)
{
	struct drm_bridge *bridge = data;

	kref_put(&container_of(bridge, struct compat_bridge, bridge)->kref, compat_bridge_free);
}

static inline void *compat_bridge_alloc(struct device *dev, size_t size,
					const struct drm_bridge_funcs *funcs)
{
	struct compat_bridge *counted = kzalloc(sizeof(*counted) + size, GFP_KERNEL);

	if (!counted)
		return ERR_PTR(-ENOMEM);

	kref_init(&counted->kref);
	counted->bridge.funcs = funcs;

	if (devm_add_action_or_reset(dev, compat_bridge_put, &counted->bridge))
		return ERR_PTR(-ENOMEM);

	return (void *)counted + offsetof(struct compat_bridge, bridge);
}

#undef devm_drm_bridge_alloc
#define devm_drm_bridge_alloc(dev, type, member, funcs) \
	compat_bridge_alloc(dev, sizeof(type) + BUILD_BUG_ON_ZERO(offsetof(type, member)), funcs)

/* This runs before a managed encoder's cleanup, which must not find the bridge any more. */
static inline void compat_bridge_release(struct drm_device *drm, void *data)
{
	struct drm_bridge *bridge = data;

	if (bridge->dev == drm) {
		drm_atomic_private_obj_fini(&bridge->base);
		bridge->funcs->detach(bridge);
		list_del(&bridge->chain_node);
		bridge->dev = NULL;
	}

	compat_bridge_put(bridge);
	module_put(THIS_MODULE);
}

#define cat6612_attach(...)		cat6612_attach_new(__VA_ARGS__)
static int cat6612_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
			  enum drm_bridge_attach_flags flags);

#if COMPAT_BEFORE(6, 16)
static inline int (cat6612_attach)(struct drm_bridge *bridge, enum drm_bridge_attach_flags flags)
#else
static inline int (cat6612_attach)(struct drm_bridge *bridge, struct drm_encoder *encoder,
				   enum drm_bridge_attach_flags flags)
#endif
{
	int ret = drmm_add_action(bridge->dev, compat_bridge_release, bridge);

	if (ret)
		return ret;

	kref_get(&container_of(bridge, struct compat_bridge, bridge)->kref);
	__module_get(THIS_MODULE);

	return cat6612_attach(bridge, bridge->encoder, flags);
}
#endif
#endif
#endif

#endif
