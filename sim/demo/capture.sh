#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# From VGA in to HDMI out through GStreamer. Takes MODE and IMAGE, and leaves
# source.ppm, capture.png and hdmi.ppm.
set -eu

# shellcheck source=tests/system/lib/common.sh
. /opt/cat/tests/system/lib/common.sh

work=$(mktemp -d)

field() {
	sed -n "s/^\t*$1: //p" "$work/timings"
}

simctl source --mode "$MODE" ${IMAGE:+--image "$IMAGE"} --save "$work/source.ppm"
simctl sink hdmi-selectable
echo "Source:   $(status source.mode)"

if ! v4l2-ctl --query-dv-timings >"$work/timings" 2>&1; then
	# Without a line counter, or for a mode in no list, the user has to say what it is.
	modeline=$(simctl modes | sed -n "s/^$MODE\t//p")
	cat9883c-tune --modeline "${modeline:-$MODE}" >/dev/null
	v4l2-ctl --query-dv-timings >"$work/timings"
fi
width=$(field 'Active width') height=$(field 'Active height')
echo "Detected: ${width}x$height, $(field 'Frame format'), $(field Pixelclock)"

# The monitor gets the same mode if it has it, and a scaled picture if not.
echo detect | tee /sys/class/drm/card0-*/status >/dev/null
to_monitor=(kmssink driver-name=catsim force-modesetting=true sync=false)
grep -qx "${width}x$height" /sys/class/drm/card0-*/modes ||
	to_monitor=(videoscale ! "video/x-raw,width=1280,height=720,pixel-aspect-ratio=1/1" !
		"${to_monitor[@]}")

gst-launch-1.0 -q v4l2src num-buffers=1 ! videoconvert ! pngenc compression-level=1 ! \
	filesink location="$work/capture.png"
gst-launch-1.0 -q v4l2src ! videoconvert ! "${to_monitor[@]}" &
wait_status sink.picture yes 20
sleep 0.3
simctl screenshot "$work/hdmi.ppm"

speaker-test -c 2 -r 48000 -t sine -f 440 -l 1 >/dev/null &
wait_status sink.audio 48000
echo "Sent:     $(status sink.mode) as $(status sink.protocol | tr '[:lower:]' '[:upper:]')," \
	"with a 440 Hz tone at $(status sink.audio) samples a second"
sleep 1
simctl record "$work/tone.wav"

# shellcheck disable=SC2046 # one word for each job
kill $(jobs -p)
wait
cp "$work"/{source.ppm,capture.png,hdmi.ppm,tone.wav} .
