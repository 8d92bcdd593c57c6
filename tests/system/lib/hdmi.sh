# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# The transmitter's DRM connector, and the monitor behind it.

connector_dir() {
	echo /sys/class/drm/card*-HDMI-A-*
}

connector_is() {
	[ "$(<"$(connector_dir)/status")" = "$1" ]
}

jack_is() {
	[[ $(amixer -c 0 cget iface=CARD,name='HDMI Jack') == *": values=$1"* ]]
}

probe() {
	echo detect >"$(connector_dir)/status"
}

# plug KIND|FILE [OPTION...]: a fresh monitor, once the driver has seen it.
plug() {
	simctl sink off
	wait_for 2 connector_is disconnected
	simctl sink "$@"
	wait_for 3 connector_is connected
}

# monitor_shows FILE TOLERANCE
monitor_shows() {
	wait_status sink.picture yes
	simctl screenshot shown.ppm
	pic compare "$1" shown.ppm "$2"
}

# shows_mode MODE [TOLERANCE [SIZE]]: one code of error, or three with YCbCr on the way.
shows_mode() {
	local size=${3:-${1%%[i@]*}} tolerance=${2:-1}

	[ -e "$size.ppm" ] || pic smooth "${size%x*}" "${size#*x}" 1 "$size.ppm"
	kmsctl show "$1" "$size.ppm"
	[[ $(status sink.encoding) == rgb* ]] || tolerance=3
	monitor_shows "$size.ppm" "$tolerance"
}
