# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# more boards under stress: minimal ad9883a direct
# A busy board loses power, sleeps, and has its cables and drivers pulled.

# shellcheck source=tests/system/lib/stress.sh
. /opt/cat/tests/system/lib/stress.sh

# The source is late and strong, so the picture is right only while the controls are.
start_everything() {
	simctl sink hdmi
	show_pictures
	send_picture noise 640x480 640x480@60 --delay 14 --level 900
	adc_ctl --set-ctrl sampling_phase=30,red_gain=51,green_gain=51,blue_gain=51
	await_sink picture=yes
	has_hosts || return 0

	# Only a connector that the bridge made is sure to have this property.
	encrypted=no
	! kmsctl set 'Content Protection' Desired || encrypted=yes
	aplay -q -D hw:0,0 -f dat --period-size=4096 --buffer-size=16384 /dev/zero &
	await_sink "encrypted=$encrypted" audio=48000
	start_stream
	nap 0.3
}

frames_still_come() {
	local before after

	before=$(grep ^voluntary "/proc/$stream/status")
	nap 0.3
	after=$(grep ^voluntary "/proc/$stream/status")
	((${after##*[[:space:]]} - ${before##*[[:space:]]} >= 5))
}

expect_everything() {
	nap 0.5
	await_sink picture=yes
	if has_hosts; then
		await_sink "encrypted=$encrypted" audio=48000
		wait_for 3 frames_still_come
	fi
	stop_stream
	expect_pictures
	start_stream
}

default_controls() {
	adc_ctl --set-ctrl sampling_phase=16,red_gain=153,green_gain=153,blue_gain=153,brightness=0
}

# The supplies are really off in the sleep.
sleep_and_wake() {
	local asleep

	asleep=$(simctl asleep status)
	assert_contains "$asleep" adc.power=off
	assert_contains "$asleep" tx.powered=no
}

test_power_loss_and_sleep() {
	local round

	start_everything
	for ((round = $(rounds 1 10); round > 0; round--)); do
		simctl fault adc-brownout 1
		simctl fault tx-brownout 1
		expect_everything

		sleep_and_wake
		expect_everything
	done

	simctl asleep sink dvi
	await_sink picture=yes protocol=dvi
	default_controls
}

random_move() {
	local modes=(640x480@60 640x480@75 dos-720x400@70 cea-720x240p component-480i)
	local syncs=(separate composite green) monitors=(hdmi dvi hdmi-rgb bad-extension)

	case $((RANDOM % 8)) in
	0 | 1 | 2) simctl source --mode "${modes[RANDOM % 5]}" --sync "${syncs[RANDOM % 3]}" ;;
	3) simctl source off ;;
	4 | 5) simctl sink "${monitors[RANDOM % 4]}" ;;
	6) simctl sink off ;;
	7) ! has_hosts || kmsctl show "${DISPLAY_MODES[RANDOM % 2]}" 2>/dev/null || true ;;
	esac
}

DISPLAY_MODES=(
	'25.175 640 656 752 800 480 490 492 525 -hsync -vsync'
	'27 720 736 798 858 480 489 495 525 -hsync -vsync'
)

test_random_plugs_and_mode_changes() {
	local jobs=({controls,listen}:/dev/v4l-subdev0 play:/dev/snd/pcmC0D0p) move moves

	simctl sink hdmi
	show_pictures
	if has_hosts; then
		jobs+=(follow:/dev/video0 "detect:$CONNECTOR_STATUS")
	else
		jobs+=(edid:/dev/v4l-subdev1)
	fi

	RANDOM=7
	moves=$(rounds 20 1000)
	start_busy "${jobs[@]}"
	for ((move = 0; move < moves; move++)); do
		random_move
		nap "0.$((RANDOM % 3))$((RANDOM % 10))"
	done
	stop_busy $((moves / 10))

	default_controls
	simctl sink hdmi
	simctl source --mode 640x480@60
	nap 1.5
	show_pictures
	expect_pictures
	assert_sink protocol=hdmi
}

test_bouncing_stuck_and_flickering_lines() {
	local count

	default_controls
	show_pictures
	await_sink picture=yes
	dmesg -C
	simctl fault sync-flicker 30
	simctl fault int-stuck 1
	simctl fault hpd-bounce 1000
	nap 1.5
	simctl bus --reset
	nap 3
	count=$(simctl bus)

	# A tenth of the bus, at 90 us a byte.
	[ "${count##*bytes=}" -lt 3333 ] || fail "a flood on the bus: $count"
	[ "$(dmesg | wc -l)" -le 3 ] || fail "a flood in the log"

	nap 1
	simctl fault none
	nap 1.5
	expect_pictures
}

# while_busy COMMAND...
# The nodes are closed before the next bind, so that they get their numbers back.
while_busy() {
	local jobs=(listen:/dev/v4l-subdev0 play:/dev/snd/pcmC0D0p)

	wait_for 10 has_nodes
	if has_hosts; then
		jobs+=({listen,stream}:/dev/video0)
		wait_for 5 monitor_is_there
		kmsctl show "${DISPLAY_MODES[0]}"
	else
		jobs+=(edid:/dev/v4l-subdev1)
	fi
	await_sink picture=yes
	start_busy "${jobs[@]}"

	"$@"

	stop_busy 1
	! has_hosts || kmsctl off
}

test_unbinding_and_reloading() {
	local round driver

	simctl sink hdmi
	simctl source --mode 640x480@60
	for ((round = $(rounds 1 100); round > 0; round--)); do
		for driver in cat9883c cat6612; do
			while_busy unbind $driver
			wait_for 3 rmmod ite-$driver
			modprobe ite-$driver
		done
		probe_display
	done

	show_pictures
	expect_pictures
}

# The host's node has the digitiser's controls, and a subscriber to one of them.
test_unbinding_the_capture_host() {
	local driver=/sys/bus/platform/drivers/catsim-capture

	has_hosts || skip "this board has no host"
	while_busy eval "echo capture >$driver/unbind"
	unbind cat9883c
	echo capture >$driver/bind
	bind cat9883c

	show_pictures
	expect_pictures
}
