# SPDX-License-Identifier: GPL-2.0

# Inside a kernel tree, Kconfig sets the options. Outside, the target kernel does.
ifdef KBUILD_EXTMOD
subdir-ccflags-y += -I$(src)/include

# "make clean" reads no configuration, and modpost reads this file a second time.
cat_building := $(and $(CONFIG_CC_VERSION_TEXT),$(filter %.build,$(firstword $(MAKEFILE_LIST))))

ifneq ($(cat_building),)
ifeq ($(shell test $(VERSION) -gt 6 -o $(VERSION) -eq 6 -a $(PATCHLEVEL) -ge 12 || echo old),old)
$(error these drivers need Linux 6.12 or later, not $(VERSION).$(PATCHLEVEL))
endif
endif

# $(call cat_option,SYMBOL,VALUE,what it is,what it needs of the kernel,the part it belongs to)
# An option is on unless make was given CONFIG_SYMBOL=n or a prerequisite is missing.
define cat_option
cat_asked := $$(and $$(filter-out n,$$(if $$(filter command environment,$$(origin CONFIG_$1)),$$(CONFIG_$1),y)),$5)
cat_missing := $$(strip $$(foreach s,$4,$$(if $$(CONFIG_$$s),,CONFIG_$$s)))
override CONFIG_$1 := $$(if $$(cat_asked),$$(if $$(cat_missing),,$2))
$$(if $$(and $$(cat_building),$$(cat_asked),$$(cat_missing)),\
	$$(info Leaving out $3: this kernel lacks $$(cat_missing)))
subdir-ccflags-y += $$(if $$(filter y,$$(CONFIG_$1)),-DCONFIG_$1=1)
endef

$(eval $(call cat_option,VIDEO_CAT9883C,m,the CAT9883C driver,\
	I2C REGMAP_I2C VIDEO_DEV VIDEO_V4L2_SUBDEV_API V4L2_FWNODE,y))
$(eval $(call cat_option,CAT6612,m,the CAT6612 driver,I2C REGMAP HDMI,y))
$(eval $(call cat_option,CAT6612_DRM,y,the CAT6612's DRM bridge,\
	OF DRM DRM_BRIDGE_CONNECTOR,$(CONFIG_CAT6612)))
$(eval $(call cat_option,CAT6612_DIRECT,y,the CAT6612's direct input,\
	VIDEO_DEV VIDEO_V4L2_SUBDEV_API V4L2_FWNODE,$(CONFIG_CAT6612)))
$(eval $(call cat_option,CAT6612_AUDIO,y,the CAT6612's audio,SND_SOC_HDMI_CODEC,$(CONFIG_CAT6612)))
$(eval $(call cat_option,CAT6612_HDCP,y,the CAT6612's HDCP,\
	DRM_DISPLAY_HDCP_HELPER CRYPTO_LIB_SHA1,$(CONFIG_CAT6612_DRM)))
endif

obj-$(CONFIG_VIDEO_CAT9883C) += ite-cat9883c.o
ite-cat9883c-y := cat9883c.o cat9883c_ctrls.o cat9883c_detect.o cat9883c_hw.o \
		  cat9883c_modes.o cat9883c_status.o cat9883c_subdev.o cat9883c_timings.o \
		  cat9883c_vsync.o

obj-$(CONFIG_CAT6612) += ite-cat6612.o
ite-cat6612-y := cat6612.o cat6612_color.o cat6612_ddc.o cat6612_edid.o cat6612_events.o \
		 cat6612_fwnode.o cat6612_hotplug.o cat6612_io.o cat6612_packets.o \
		 cat6612_timing.o cat6612_video.o
ite-cat6612-$(CONFIG_CAT6612_AUDIO) += cat6612_audio.o cat6612_codec.o
ite-cat6612-$(CONFIG_CAT6612_DIRECT) += \
	cat6612_direct.o cat6612_direct_follow.o cat6612_direct_mode.o cat6612_direct_node.o
ite-cat6612-$(CONFIG_CAT6612_DRM) += cat6612_drm.o
ite-cat6612-$(CONFIG_CAT6612_HDCP) += cat6612_hdcp.o

# The lab builds the simulator and the tests along with the drivers.
obj-$(CATSIM) += sim/ tests/kunit/
