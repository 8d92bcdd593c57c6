# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# The drivers work whatever the chips turn out to do, given the remedies of hardware.rst.
# In the guest, ONLY=PATTERN chooses among the readings that are tried alone.

# shellcheck source=tests/system/lib/digitiser.sh
. /opt/cat/tests/system/lib/digitiser.sh
# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

SEED=${SEED:-17}

# under PATTERN...: whether one of the $settings matches one of these.
under() {
	local setting pattern

	for setting in "${settings[@]}"; do
		for pattern; do
			# shellcheck disable=SC2053 # it is a pattern
			[[ $setting != $pattern ]] || return 0
		done
	done
	return 1
}

levels_need_tuning() {
	under 'adc-level-errors=*' adc-calibration=agc
}

make_pictures() {
	pic noise 640 480 1 noise.ppm
	pic noise 800 600 1 svga.ppm
	pic smooth 720 480 1 smooth.ppm
	tunepic draw desktop 640 480 1 desktop.ppm
	pic noise 1024 4 4 sound.ppm
	tail -c 12288 sound.ppm >sound.raw
}

# detects NAME MODE [SIMCTL ARGUMENT...]
detects() {
	simctl source --mode "${@:2}"
	sleep 1
	assert_eq "$1" "$(detected)" "$2"
}

# The first two have a tiny picture, which is quick to draw.
check_detection() {
	detects 800x600p60 '40 64 840 968 1056 16 601 605 628 +hsync +vsync'
	detects 720x240p60 '13.5 64 739 801 858 16 244 247 262 -hsync -vsync' --sync composite
	detects 720x480i60 component-480i --sync green --ypbpr --image smooth.ppm
}

# Of the component video that check_detection has left.
check_capture() {
	local width=720 height=480 tolerance=12

	v4l2-ctl --set-dv-bt-timings query >/dev/null
	! under adc-chroma-order=cr-first || v4l2-ctl --set-ctrl cr_first=1
	! under 'adc-pipeline=*' 'adc-slicer-ns=*' || cat9883c-tune --quiet --steps position
	! levels_need_tuning || tolerance=80
	grab YUYV yuyv
	pic compare smooth.ppm got.ppm $tolerance
}

check_tuning() {
	simctl source --mode 640x480@60 --image desktop.ppm --delay 11
	sleep 1
	cat9883c-tune --quiet --steps mode,phase,position,levels --snapshot got.ppm
	pic compare desktop.ppm got.ppm 4
}

# For the parts that cannot detect a mode.
check_plain_capture() {
	local width=640 height=480

	simctl source --mode 640x480@60 --image noise.ppm
	choose_timings 640x480p60
	grab RGB3 rgb24
	pic compare noise.ppm got.ppm 1
}

# monitor_shows FILE TOLERANCE KEY=VALUE...: also after a late drop of the stability flag.
monitor_shows() {
	await_sink picture=yes "${@:3}"
	sleep 0.2
	simctl screenshot got.ppm
	pic compare "$1" got.ppm "$2"
	status_is tx.stale_avi 0 || fail "a picture began with a stale AVI infoframe"
}

check_modeset() {
	kmsctl show 720x480i smooth.ppm
	monitor_shows smooth.ppm 3 protocol=hdmi mode=720x480i60
	simctl sink hdmi-rgb
	sleep 0.5
	kmsctl show 640x480 noise.ppm
	monitor_shows noise.ppm 0 protocol=hdmi mode=640x480p60
}

# The two conversions that check_modeset has not made: to limited RGB, and from YCbCr. A chip
# that can neither make limited RGB nor announce full RGB needs a setting on the TV.
check_matrix() {
	kmsctl show 720x480 smooth.ppm
	if ! under tx-matrix-range=unusable; then
		monitor_shows smooth.ppm 1 encoding=rgb range=limited
	elif ! under tx-avi-bits=hdmi-1.2; then
		kmsctl set 'Broadcast RGB' Full
		simctl sink hdmi-rgb-selectable
		monitor_shows smooth.ppm 0 encoding=rgb range=full
	fi

	echo yuv8-1x24 >/sys/bus/platform/devices/display/bus_format
	simctl sink dvi
	sleep 0.5
	kmsctl show '27 720 736 798 858 480 489 495 525 -hsync -vsync' smooth.ppm
	monitor_shows smooth.ppm 3 protocol=dvi
}

# 16 bits of I2S must arrive exactly. S/PDIF has to come back after overflows.
check_sound() {
	local player overflows=2

	aplay -q -D hw:0,0 -f dat --period-size=1024 --buffer-size=16384 sound.raw
	simctl record heard.wav
	cmp -i 0:44 -n 12288 sound.raw heard.wav

	! under tx-overflow-clear=never || overflows=1
	aplay -q -D hw:0,1 -f dat --period-size=4096 --buffer-size=16384 /dev/zero &
	player=$!
	await_sink audio=48000
	simctl fault audio-overflow $overflows
	wait_status tx.audio_overflows $overflows
	await_sink audio=48000
	kill $player
	wait $player || true
}

# An event that does not clear must not keep the driver on the bus.
check_silence() {
	local counts

	sleep 1
	echo >/sys/kernel/debug/catsim/board/bus_counts
	sleep 1
	counts=$(simctl bus 0x4d)
	assert_eq 'transfers=0 bytes=0' "$counts" "traffic of a steady picture"
}

check_hdcp() {
	kmsctl set 'Content Protection' Desired
	await_sink encrypted=yes picture=yes
	simctl fault hdcp-link
	wait_status tx.authenticated no
	simctl fault hdcp-link 0
	await_sink encrypted=yes picture=yes
	sleep 0.2
	assert_eq Enabled "$(kmsctl get 'Content Protection')"
}

# Nothing can tune the converter, so a picture that needs it is not compared.
check_converter() {
	local tolerance=1

	! levels_need_tuning && ! under 'adc-pipeline=*' || tolerance=255
	simctl source --mode 640x480@60 --image noise.ppm
	monitor_shows noise.ppm $tolerance mode=640x480p60
	assert_contains "$(status sink.modeline)" '-hsync -vsync'
	simctl source --mode 800x600@60 --image svga.ppm
	monitor_shows svga.ppm $tolerance mode=800x600p60
	assert_contains "$(status sink.modeline)" '+hsync +vsync'
}

# check BOARD WHAT...: each on what the one before has left.
check() {
	local what

	board "$1" "${settings[@]}"
	for what in "${@:2}"; do
		echo "$what on $1" >stage
		"check_$what"
	done
	assert_eq '' "$(simctl violations)" violations
}

# Only the work of a chip that has a reading set, on a board where the reading counts.
check_all() {
	local checks=()

	if ((${#settings[@]} == 1)); then
		case ${settings[0]} in
		adc-clamp-placement=* | adc-unmapped=* | adc-asleep-outputs=*)
			check ad9883a plain_capture tuning
			return
			;;
		adc-mst9883-status=*)
			check mst9883 plain_capture tuning
			return
			;;
		esac
	fi

	! under 'adc-*' || checks+=(detection capture tuning)
	! under 'tx-*' || checks+=(modeset sound silence hdcp)
	! under 'tx-matrix-*' || checks+=(matrix)
	check capture-hdmi "${checks[@]}"
	if under 'tx-de-*' 'tx-generator-*' 'adc-vsync-*' 'adc-lock-*' 'adc-seek-*'; then
		check direct converter
	fi
}

# try SETTING...: goes on after a failure, so that one run names every reading that fails.
try() {
	local settings=("$@") name

	echo start >stage
	set -m
	check_all >output 2>&1 &
	set +m
	if ! wait $!; then
		failures+=("$(<stage) under $*:"$'\n'"$(grep -E 'FAILED|problem=.|worst=|: ' output | tail -n 4)")
		for name in $(simctl violations | cut -d ' ' -f 1); do
			simctl violations --take "$name"
		done
	fi
	! kill -KILL -- -$! 2>/dev/null || sleep 0.2
}

start() {
	failures=()
	mapfile -t readings < <(simctl readings)
	make_pictures
}

finish() {
	board capture-hdmi
	((${#failures[@]} == 0)) || fail "$(printf '%s\n' "${failures[@]}")"
}

test_the_manual_has_every_reading() {
	local manual name values

	manual=$(tr -s ' \n' ' ' </opt/cat/Documentation/hardware.rst)
	manual=${manual// (R)/}
	while read -r name values; do
		[[ $manual == *"\`\`$name\`\`: ${values// /, } - "* ]] ||
			fail "hardware.rst lacks $name: $values"
	done <<<"$(simctl readings)"
}

test_each_reading_alone() {
	local reading words value

	((STRESS)) || skip "only with STRESS=1"
	start
	for reading in "${readings[@]}"; do
		read -ra words <<<"$reading"
		# shellcheck disable=SC2053 # it is a pattern
		[[ ${words[0]} == ${ONLY:-*} ]] || continue
		for value in "${words[@]:2}"; do
			try "${words[0]}=$value"
		done
	done
	finish
}

test_random_combinations() {
	local round rounds=$((STRESS ? 2 + 4 * ${SCALE:-100} / 100 : 2)) reading words index chosen

	start
	for ((round = 0; round < rounds; round++)); do
		RANDOM=$((SEED + round)) chosen=()
		for reading in "${readings[@]}"; do
			read -ra words <<<"$reading"
			index=$((RANDOM / 16 % (${#words[@]} - 1)))
			((index == 0)) || chosen+=("${words[0]}=${words[index + 1]}")
		done
		try "${chosen[@]}"
	done
	finish
}
