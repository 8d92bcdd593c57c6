# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: ad9985 mst9883
# The digitiser's siblings give the source's picture.

# shellcheck source=tests/system/lib/digitiser.sh
. "${BASH_SOURCE[0]%/*}/lib/digitiser.sh"

test_rgb() {
	send_picture noise 800x600p60 800x600@60
	lock_on 800x600p60
	grab RGB3 rgb24
	pic compare sent.ppm got.ppm 1
}

test_component_in_422() {
	send_picture smooth 720x576i50 component-576i --sync green --ypbpr
	lock_on 720x576i50
	v4l2-ctl -d /dev/v4l-subdev0 --set-subdev-fmt pad=0,code=0x200f >/dev/null
	grab UYVY uyvy
	pic compare sent.ppm got.ppm 3
}
