# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi ad9883a
# Pictures captured with v4l2-ctl match the source.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"

expect_rgb() {
	send_picture noise "$@"
	lock_on "$1"
	grab RGB3 rgb24
	pic compare sent.ppm got.ppm 1
}

# 4:2:2 halves the chroma, so the picture is a smooth one; RGB and back costs two more codes.
expect_component() {
	send_picture smooth "$1" "$2" --sync green --ypbpr
	lock_on "$1"
	grab "$3" "$4"
	pic compare sent.ppm got.ppm 3
}

test_vesa() {
	expect_rgb 640x480p60 640x480@60
	expect_rgb 1024x768p70 1024x768@70
}

test_dos() {
	expect_rgb 720x400p70 dos-720x400@70
	expect_rgb 640x350p70 dos-640x350@70
}

test_mac() {
	expect_rgb 640x480p67 mac-640x480@67
	expect_rgb 832x624p75 mac-832x624@75
}

test_sun_on_composite_sync() {
	expect_rgb 1152x900p66 sun-1152x900@66 --sync composite
}

test_pc98() {
	expect_rgb 640x400p56 pc98-640x400@56-24k
}

test_240p_and_288p() {
	expect_rgb 720x240p60 cea-720x240p --sync composite
	expect_rgb 720x288p50 cea-720x288p
}

test_interlaced_rgb() {
	expect_rgb 1024x768i87 ibm8514-1024x768i@43
	expect_rgb 720x480i60 component-480i --sync composite
}

test_rgb_on_green() {
	expect_rgb 800x600p60 800x600@60 --sync green
}

# As the manual says: the 40 pixels of Hsync go from the front porch to the back porch.
test_rgb_on_tri_level_sync() {
	send_picture noise 1280x720 1280x720@60 --sync green --sync-levels 3
	v4l2-ctl --set-ctrl input_encoding=1
	lock_on 1280x720p60
	v4l2-ctl --set-dv-bt-timings hfp=70,hbp=260 >/dev/null
	grab RGB3 rgb24
	v4l2-ctl --set-ctrl input_encoding=0
	pic compare sent.ppm got.ppm 1
}

test_top_speed() {
	if is_ad9883a; then
		assert_fails v4l2-ctl --set-dv-bt-timings pixelclock=148500000
		expect_rgb 1280x1024p75 1280x1024@75
	else
		expect_rgb 1920x1080p60 1920x1080@60
	fi
}

test_component_sd() {
	expect_component 720x576p50 component-576p YUYV yuyv
	expect_component 720x480i60 component-480i UYVY uyvy
}

test_component_hd() {
	expect_component 1280x720p50 1280x720@50 YUYV yuyv-709
	is_ad9883a || expect_component 1920x1080i60 component-1080i60 UYVY uyvy-709
}

test_422_on_the_bus() {
	send_picture smooth 720x576i50 component-576i --sync green --ypbpr
	lock_on 720x576i50
	v4l2-ctl -d /dev/v4l-subdev0 --set-subdev-fmt pad=0,code=0x200f >/dev/null
	grab UYVY uyvy
	pic compare sent.ppm got.ppm 3
}

test_custom_timings() {
	send_picture noise 900x660 '50 900 940 1040 1200 660 665 669 700 +hsync -vsync'
	v4l2-ctl --set-dv-bt-timings "clear,width=900,height=660,pixelclock=50000000,polarities=2,\
hfp=40,hs=100,hbp=160,vfp=5,vs=4,vbp=31" >/dev/null
	v4l2-ctl --set-dv-bt-timings query >/dev/null
	grab XR24 xbgr32
	pic compare sent.ppm got.ppm 1
}
