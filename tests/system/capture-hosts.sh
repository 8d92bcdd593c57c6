# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: rcar-vin-gen2 rcar-vin-gen3 sun6i-csi
# more boards under stress: rcar-vin-16
# Exact pictures through the kernel's own capture drivers, by each way that boards.rst gives.

# shellcheck source=tests/system/lib/recipes.sh
. /opt/cat/tests/system/lib/recipes.sh

# The manual's example. It starts beyond HSOUT's reach, and VIN pads its lines.
UNLISTED='27 600 620 700 900 332 340 343 400 -hsync -vsync'

case $BOARD in
rcar-vin-gen2) section='VIN on R-Car Gen2' ;;
rcar-vin-gen3) section='VIN on R-Car Gen3' ;;
sun6i-csi) section='Allwinner CSI' ;;
esac

# A 24-bit bus carries RGB, and a 16-bit one component video as 4:2:2.
if [[ $BOARD == rcar-vin-gen? ]]; then
	cable=() listed=(640x480@60 640 480) other=(800x600@60 800 600)
	kind=noise tolerance=0 fourcc=XR24 layout=xbgr32 gst_format=bgrx
else
	cable=(--ypbpr) listed=(480p 720 480) other=(576p 720 576)
	kind=smooth tolerance=2 fourcc=UYVY layout=uyvy gst_format=uyvy
fi

# send MODE WIDTH HEIGHT [OPTION...]: a random picture, in which any shift shows.
send() {
	width=$2 height=$3
	pic $kind "$width" "$height" "$width" sent.ppm
	# The last lines are white, for the tool to set the levels by.
	truncate -s -$((12 * width)) sent.ppm
	LC_ALL=C printf '\377%.0s' $(seq $((12 * width))) >>sent.ppm
	simctl source --mode "$1" --image sent.ppm "${cable[@]}" "${@:4}"
}

# No test may profit from the links and formats that an earlier one has set.
new_board() {
	board "$BOARD"
}

expect_picture() {
	pic compare sent.ppm "$1" $tolerance
}

expect_raw_picture() {
	pic raw $layout "$width" "$height" picture.raw got.ppm
	expect_picture got.ppm
}

# by_hand SECTION...
by_hand() {
	[ -n "${section:-}" ] || skip "the manual has no lines for this wiring"
	run_recipe boards "Find the digitiser" "$@" "Find the picture" "$section" "Cut the picture out"
	expect_raw_picture
}

test_listed_mode_by_v4l2_ctl() {
	send "${listed[@]}"
	by_hand
}

test_unlisted_mode_by_v4l2_ctl() {
	send "$UNLISTED" 600 332
	by_hand "A mode in no list"
}

test_listed_mode_by_snapshot_and_pipeline() {
	new_board
	send "${listed[@]}" --delay 13
	run_recipe boards Capturing
	expect_picture picture.ppm
	gst-launch-1.0 -q filesrc location=picture.png ! pngdec ! videoconvert ! \
		video/x-raw,format=RGB ! pnmenc ! filesink location=got.ppm
	expect_picture got.ppm
}

# Tuning is what takes the time here, so this tunes once. The delay leaves the picture on an
# even clock, which GStreamer needs for 4:2:2.
test_unlisted_mode_by_snapshot_and_pipeline() {
	send "$UNLISTED" 600 332 --delay 9
	cat9883c-tune --quiet --snapshot got.ppm
	expect_picture got.ppm

	# shellcheck disable=SC2046 # a list of elements
	gst-launch-1.0 -q $(cat9883c-tune --steps none --pipeline) ! identity eos-after=2 ! \
		videoconvert ! video/x-raw,format=RGB ! filesink location=got.raw
	pic raw rgb24 "$width" "$height" got.raw got.ppm
	expect_picture got.ppm
}

# Leaves the report of --follow on the picture that was sent in report.
await_report() {
	while read -r -t 30 -u "$reports" report; do
		[[ $report != *'"native":"'"${width}x$height"* ]] || return 0
	done
	fail "no report on ${width}x$height: $(<errors)"
}

# Takes a frame as the host is set up, like a program that knows nothing of the digitiser.
expect_host_set_up() {
	local columns rows left top

	[[ $report =~ \"host\":\{([^}]*) ]] || fail "no host in $report"
	read -r columns rows left top <<<"${BASH_REMATCH[1]//[^0-9]/ }"
	[ "$BOARD" != rcar-vin-gen2 ] ||
		assert_eq "$width $height 0 0" "$columns $rows $left $top" "the host's own crop"
	[[ $BOARD != rcar-vin-* ]] || columns=$(((columns + 15) / 16 * 16))

	# v4l2-ctl has status 0 even if it gets no frame.
	rm -f frame.raw
	v4l2-ctl --set-fmt-video pixelformat=$fourcc --stream-mmap --stream-no-query \
		--stream-count=1 --stream-to=frame.raw
	export format=$gst_format columns rows left top width height
	run_recipe boards "Cut the picture out"
	expect_raw_picture
}

# follow_from MODE WIDTH HEIGHT OPTION...: from that mode to the listed one.
follow_from() {
	new_board
	send "${@:1:3}"
	exec {reports}< <(exec cat9883c-tune --follow --json --quiet "${@:4}" 2>errors)
	await_report
	expect_host_set_up

	send "${listed[@]}"
	await_report
	expect_host_set_up
}

test_follow_sets_the_host_up_for_each_mode() {
	follow_from "${other[@]}" --steps none
}

test_follow_tunes_each_mode() {
	((STRESS)) || skip "only with STRESS=1"
	follow_from "$UNLISTED" 600 332
}

# expect_message WORDS OPTION...: as an error, or as a warning beside the picture.
expect_message() {
	assert_contains "$(cat9883c-tune --quiet --snapshot got.ppm "${@:2}" 2>&1)" "$1"
}

test_a_host_that_cannot_says_why() {
	local wide='53.693 2560 2789 3037 3413 240 246 249 263 -hsync -vsync'

	case $BOARD in
	rcar-vin-gen2)
		simctl source --mode "$wide"
		expect_message "too large for this host" --modeline "$wide"
		assert_fails test -e got.ppm
		;;
	rcar-vin-gen3)
		simctl source --mode 480p --ypbpr
		expect_message "takes only RGB" --steps none
		assert_fails test -e got.ppm
		;;
	*)
		simctl source --mode 640x480@60
		expect_message "a 16-bit bus carries only component video" --steps none
		;;
	esac
}

test_a_source_that_changes_under_a_snapshot_is_reported() {
	send "${listed[@]}"
	(sleep 0.7 && simctl source --mode "${other[0]}" "${cable[@]}") &
	expect_message "the source changed" --steps none --settle 60
}

# The host starts at either field, and has no way to tell which it is.
test_interlace_is_exact_or_has_a_warning() {
	local field said

	((STRESS)) || skip "only with STRESS=1"
	send component-480i 720 480
	for field in 0 1; do
		echo $field >/sys/module/catsim_port/parameters/first_field
		said=$(cat9883c-tune --quiet --steps none --snapshot got.ppm 2>&1)
		[[ $said == *field* ]] || expect_picture got.ppm
	done
	echo -1 >/sys/module/catsim_port/parameters/first_field
}

test_position_makes_up_for_a_host_that_counts_differently() {
	((STRESS)) || skip "only with STRESS=1"
	new_board
	simctl fault pipeline-delay 6
	send "${listed[@]}"
	cat9883c-tune --quiet --snapshot got.ppm
	expect_picture got.ppm
}

test_large_modes() {
	local mode modes=('1024x768@60 1024 768' '1280x1024@60 1280 1024' '720p60 1280 720')

	((STRESS)) || skip "only with STRESS=1"
	[ $kind = noise ] || modes=('576p 720 576' '720p60 1280 720')
	for mode in "${modes[@]}"; do
		new_board
		# shellcheck disable=SC2086 # three words
		send $mode
		cat9883c-tune --quiet --steps none --snapshot got.ppm
		expect_picture got.ppm
	done
}
