# SPDX-License-Identifier: GPL-2.0
# The capture hosts.

obj-m += catsim-port.o catsim-vin.o catsim-csi2.o catsim-csi.o rcar-vin.o sun6i-csi.o

catsim-port-y := port.o
catsim-vin-y := vin.o vin-pixels.o
catsim-csi2-y := csi2.o
catsim-csi-y := csi.o

# make stress checks the drivers. It would spend its time checking these loops instead.
KASAN_SANITIZE_vin-pixels.o := n
UBSAN_SANITIZE_vin-pixels.o := n

$(eval $(call catsim_mainline,rcar-vin,drivers/media/platform/renesas/rcar-vin,\
	rcar-core rcar-dma rcar-v4l2))
$(eval $(call catsim_mainline,sun6i-csi,drivers/media/platform/sunxi/sun6i-csi,\
	sun6i_csi sun6i_csi_bridge sun6i_csi_capture))
