/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The drivers are written for the newest kernel; this makes them build back to
 * 6.12. Include it last. The parts for one file each are asked for by defining
 * COMPAT_CODEC, COMPAT_DRM_BRIDGE or COMPAT_SHA1 first.
 *
 * A callback whose prototype has changed goes into its table as compat_NAME.
 */
#ifndef CAT_COMPAT_H
#define CAT_COMPAT_H

#include <linux/module.h>
#include <linux/slab.h>
#include <linux/version.h>

#define COMPAT_BEFORE(major, minor)	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if COMPAT_BEFORE(6, 12)
#error "These drivers need Linux 6.12 or later"
#endif

#if COMPAT_BEFORE(6, 13)
#define COMPAT_IMPORT_KUNIT_NS()	MODULE_IMPORT_NS(EXPORTED_FOR_KUNIT_TESTING)
#else
#define COMPAT_IMPORT_KUNIT_NS()	MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING")
#endif

#if !defined(kzalloc_obj) && COMPAT_BEFORE(7, 3)
#define kzalloc_obj(object)		kzalloc(sizeof(object), GFP_KERNEL)
#endif

#if defined(COMPAT_CODEC) && COMPAT_BEFORE(6, 14)
static int cat6612_codec_get_dai_id(struct snd_soc_component *component,
				    struct device_node *endpoint, void *data);

static inline int compat_cat6612_codec_get_dai_id(struct snd_soc_component *component,
						  struct device_node *endpoint)
{
	return cat6612_codec_get_dai_id(component, endpoint, NULL);
}
#else
#define compat_cat6612_codec_get_dai_id	cat6612_codec_get_dai_id
#endif

#if defined(COMPAT_SHA1) && COMPAT_BEFORE(6, 17)
#include <crypto/sha1.h>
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

#ifdef COMPAT_DRM_BRIDGE
#include <linux/of_graph.h>
#include <linux/srcu.h>

#include <drm/display/drm_hdcp_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_managed.h>

#if COMPAT_BEFORE(7, 2)
#define drm_atomic_commit			drm_atomic_state
#endif

#if COMPAT_BEFORE(7, 3)
#define atomic_create_state			atomic_reset
#define drm_atomic_helper_bridge_create_state	drm_atomic_helper_bridge_reset
#endif

#if COMPAT_BEFORE(6, 15)
static void cat6612_atomic_enable(struct drm_bridge *bridge, struct drm_atomic_commit *state);
static void cat6612_atomic_disable(struct drm_bridge *bridge, struct drm_atomic_commit *state);

static inline void compat_cat6612_atomic_enable(struct drm_bridge *bridge,
						struct drm_bridge_state *old)
{
	cat6612_atomic_enable(bridge, old->base.state);
}

static inline void compat_cat6612_atomic_disable(struct drm_bridge *bridge,
						 struct drm_bridge_state *old)
{
	cat6612_atomic_disable(bridge, old->base.state);
}
#else
#define compat_cat6612_atomic_enable	cat6612_atomic_enable
#define compat_cat6612_atomic_disable	cat6612_atomic_disable
#endif

#if COMPAT_BEFORE(6, 17)
/* A DRM device held no reference to its bridges, though it can outlive their driver. */
struct compat_bridge_ref {
	struct kref kref;
	void *container;
};

static inline void compat_bridge_free(struct kref *kref)
{
	struct compat_bridge_ref *ref = container_of(kref, struct compat_bridge_ref, kref);

	kfree(ref->container);
	kfree(ref);
}

static inline void compat_bridge_put(void *data)
{
	struct drm_bridge *bridge = data;
	struct compat_bridge_ref *ref = bridge->driver_private;

	kref_put(&ref->kref, compat_bridge_free);
}

static inline void *compat_bridge_alloc(struct device *dev, size_t size, size_t offset,
					const struct drm_bridge_funcs *funcs)
{
	struct compat_bridge_ref *ref = kzalloc(sizeof(*ref), GFP_KERNEL);
	void *container = kzalloc(size, GFP_KERNEL);
	struct drm_bridge *bridge;

	if (!ref || !container) {
		kfree(container);
		kfree(ref);
		return ERR_PTR(-ENOMEM);
	}

	kref_init(&ref->kref);
	ref->container = container;
	bridge = container + offset;
	bridge->funcs = funcs;
	bridge->driver_private = ref;

	if (devm_add_action_or_reset(dev, compat_bridge_put, bridge))
		return ERR_PTR(-ENOMEM);

	return container;
}

#undef devm_drm_bridge_alloc
#define devm_drm_bridge_alloc(dev, type, member, funcs) \
	((type *)compat_bridge_alloc(dev, sizeof(type), offsetof(type, member), funcs))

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

static int cat6612_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
			  enum drm_bridge_attach_flags flags);

static inline int compat_bridge_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
				       enum drm_bridge_attach_flags flags)
{
	struct compat_bridge_ref *ref = bridge->driver_private;
	int ret;

	ret = drmm_add_action(bridge->dev, compat_bridge_release, bridge);
	if (ret)
		return ret;
	kref_get(&ref->kref);
	__module_get(THIS_MODULE);

	return cat6612_attach(bridge, encoder, flags);
}
#endif

#if COMPAT_BEFORE(6, 16)
static inline int compat_cat6612_attach(struct drm_bridge *bridge,
					enum drm_bridge_attach_flags flags)
{
	return compat_bridge_attach(bridge, bridge->encoder, flags);
}
#elif COMPAT_BEFORE(6, 17)
#define compat_cat6612_attach		compat_bridge_attach
#else
#define compat_cat6612_attach		cat6612_attach
#endif

#if COMPAT_BEFORE(6, 17)
static enum drm_connector_status cat6612_bridge_detect(struct drm_bridge *bridge,
						       struct drm_connector *connector);

/* The connector of a bridge chain lasts as long as its device, so it needs no reference. */
static inline enum drm_connector_status compat_cat6612_bridge_detect(struct drm_bridge *bridge)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(bridge->dev, &iter);
	drm_for_each_connector_iter(connector, &iter)
		if (drm_connector_has_possible_encoder(connector, bridge->encoder))
			break;
	drm_connector_list_iter_end(&iter);

	return cat6612_bridge_detect(bridge, connector);
}
#else
#define compat_cat6612_bridge_detect	cat6612_bridge_detect
#endif

#if COMPAT_BEFORE(7, 3)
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
	WRITE_ONCE(bridge->ops, COMPAT_BRIDGE_UNPLUGGED);
	synchronize_srcu(&compat_bridge_srcu);
	drm_bridge_remove(bridge);
}

#define drm_bridge_enter	compat_bridge_enter
#define drm_bridge_exit(idx)	srcu_read_unlock(&compat_bridge_srcu, idx)
#define drm_bridge_unplug	compat_bridge_unplug
#endif

/* Returns the bridge that @port leads to, which lasts as long as @bridge, or NULL. */
static inline struct drm_bridge *compat_drm_bridge_find_next(struct drm_bridge *bridge,
							     struct device_node *np, int port)
{
	struct device_node *remote __free(device_node) = of_graph_get_remote_node(np, port, -1);

	if (!remote)
		return NULL;

#if COMPAT_BEFORE(7, 3)
	return of_drm_find_bridge(remote) ?: ERR_PTR(-EPROBE_DEFER);
#else
	bridge->next_bridge = of_drm_find_and_get_bridge(remote);

	return bridge->next_bridge ?: ERR_PTR(-EPROBE_DEFER);
#endif
}

static inline void compat_drm_bridge_support_hdcp(struct drm_bridge *bridge, bool hdcp)
{
#if !COMPAT_BEFORE(6, 18)
	bridge->support_hdcp = hdcp;
#endif
}

/* drm_bridge_connector_init(), with what it has come to do by itself. */
static __always_inline struct drm_connector *
compat_drm_bridge_connector_init(struct drm_encoder *encoder, bool hdcp)
{
	struct drm_connector *connector = drm_bridge_connector_init(encoder->dev, encoder);
	int ret = PTR_ERR_OR_ZERO(connector);

	if (!ret && COMPAT_BEFORE(6, 18) && hdcp)
		ret = drm_connector_attach_content_protection_property(connector, false);
	if (!ret && COMPAT_BEFORE(7, 3))
		ret = drm_connector_attach_encoder(connector, encoder);

	return ret ? ERR_PTR(ret) : connector;
}
#endif /* COMPAT_DRM_BRIDGE */

#endif
