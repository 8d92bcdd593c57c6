# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the digitiser's system tests share.

control() {
	v4l2-ctl --get-ctrl "$1" | awk '{ print $2 }'
}

# Puts every control back, as the tests of one file share a boot.
reset_controls() {
	v4l2-ctl --set-ctrl "$(v4l2-ctl --list-ctrls | awk '
		/default=/ && !/read-only/ {
			match($0, /default=-?[0-9]+/)
			printf "%s%s=%s", comma, $1, substr($0, RSTART + 8, RLENGTH - 8)
			comma = ","
		}')"
}

# Turns v4l2-ctl's description of timings into the like of 720x576i50.
name_timings() {
	awk '/Active width/ { width = $3 }
	     /Active height/ { height = $3 }
	     /Frame format/ { scan = substr($3, 1, 1) }
	     /Pixelclock/ { rate = substr($4, 2) }
	     /^VIDIOC.*failed/ { sub(/.*failed: /, ""); error = $0 }
	     END {
		if (error) print error
		else printf "%dx%d%s%.0f\n", width, height, scan, rate
	     }'
}

# Prints the name of the detected timings, or the error.
detected() {
	v4l2-ctl --query-dv-timings 2>&1 | name_timings
}

# choose_timings NAME: sets the first listed timings of that name.
choose_timings() {
	local index

	index=$(v4l2-ctl --list-dv-timings | awk -v wanted="$1" '
		/Index/ { number = $2 }
		/Active width/ { width = $3 }
		/Active height/ { height = $3 }
		/Frame format/ { scan = substr($3, 1, 1) }
		/Pixelclock/ && !found &&
		sprintf("%dx%d%s%.0f", width, height, scan, substr($4, 2)) == wanted {
			found = 1
			print number
		}')
	[ -n "$index" ] || fail "$1 is not listed"
	v4l2-ctl --set-dv-bt-timings "index=$index" >/dev/null
}

# send_picture KIND NAME MODE [SIMCTL ARGUMENTS]: sends sent.ppm, in the size of NAME.
send_picture() {
	local kind=$1 mode=$3

	width=${2%%x*}
	height=${2#*x}
	height=${height%%[pi]*}
	shift 3
	pic "$kind" "$width" "$height" "$((width + height))" sent.ppm
	simctl source --mode "$mode" --image sent.ppm "$@"
}

# lock_on NAME: as a user would. The CAT9883C must find the mode; the others need it set.
lock_on() {
	if ! has_counter; then
		choose_timings "$1"
	fi
	assert_eq "$1" "$(detected)" "detected timings"
	v4l2-ctl --set-dv-bt-timings query >/dev/null
}

has_counter() {
	grep -q cat9883c /sys/class/video4linux/v4l-subdev0/device/name
}

is_ad9883a() {
	grep -q ad9883a /sys/class/video4linux/v4l-subdev0/device/name
}

# grab FOURCC PIC_FORMAT: captures got.ppm, in the size of the last send_picture.
grab() {
	v4l2-ctl --set-fmt-video "pixelformat=$1" --stream-mmap=2 --stream-count=1 \
		--stream-to=got.raw 2>/dev/null
	pic raw "$2" "$width" "$height" got.raw got.ppm
}
