# SPDX-License-Identifier: GPL-2.0
# Display hosts.

obj-m += catsim-output.o catsim-lcdc.o tilcdc.o catsim-dpi.o catsim-vc4.o
catsim-output-y := output.o
catsim-lcdc-y := lcdc.o
catsim-dpi-y := dpi.o
catsim-vc4-y := vc4.o

$(eval $(call catsim_mainline,tilcdc,drivers/gpu/drm/tilcdc,\
	$(addprefix tilcdc_,crtc drv external panel plane)))
$(eval $(call catsim_mainline,catsim-vc4,drivers/gpu/drm/vc4,vc4_dpi))

# make stress checks the drivers. It would spend its time checking this loop instead.
KASAN_SANITIZE_output.o := n
UBSAN_SANITIZE_output.o := n
