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
	OF DRM DRM_KMS_HELPER,$(CONFIG_CAT6612)))
$(eval $(call cat_option,CAT6612_DIRECT,y,the CAT6612's direct input,\
	VIDEO_DEV VIDEO_V4L2_SUBDEV_API V4L2_FWNODE,$(CONFIG_CAT6612)))
$(eval $(call cat_option,CAT6612_AUDIO,y,the CAT6612's audio,SND_SOC_HDMI_CODEC,$(CONFIG_CAT6612)))
$(eval $(call cat_option,CAT6612_HDCP,y,the CAT6612's HDCP,\
	DRM_DISPLAY_HDCP_HELPER CRYPTO_LIB_SHA1,$(CONFIG_CAT6612_DRM)))
endif

ccflags-y += -I$(src)

include $(src)/cat9883c/Makefile
include $(src)/cat6612/Makefile
include $(src)/cat6612/direct/Makefile

# The lab builds the simulator and the tests along with the drivers.
obj-$(CATSIM) += sim/ tests/kunit/
