# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: lone-digitiser
# cat-report --write-registers names the digitiser's readings, and puts the registers back.
# Each run is under a seeded mix of all readings. Six runs in a row go through every value.

# shellcheck source=tests/system/lib/digitiser.sh
. /opt/cat/tests/system/lib/digitiser.sh
# shellcheck source=tests/system/lib/report.sh
. /opt/cat/tests/system/lib/report.sh

SEED=${SEED:-9883}
ROUNDS=$((STRESS ? 6 : 1))
ON_SEPARATE_SYNC='adc-vsync-polarity adc-polarity-lag adc-separator adc-separator-ns
	adc-count-offset adc-count-latch adc-count-asleep adc-count-hold-ms adc-leftovers
	adc-revision adc-coast-polarity'
ON_GREEN='adc-count-interlace adc-count-extra adc-slicer-scale'

under_stress_only() {
	((STRESS)) || skip "only with STRESS=1"
}

# choose ROUND SALT [NAME=VALUE...]
choose() {
	draw_readings adc "$@"
	simctl reading "${settings[@]}"
}

power_on() {
	simctl fault adc-brownout
	rm -f /run/cat-report-0-004c
	sleep 0.1
}

# settle [OPTION...]
settle() {
	/opt/cat/scripts/cat-report --write-registers "$@" >report.txt
	check_report adc
}

registers() {
	i2cdump -f -y -r 0x01-0x13 0 0x4c b
	i2cdump -f -y -r 0x80-0x9f 0 0x4c b
}

# The polarities that tell the separator's apart from Hsync's and from Vsync's.
plug_separate() {
	local svga='40 800 840 968 1056 600 601 605 628'

	case ${truth[adc-separator]} in
	high) simctl source --mode 640x480@60 ;;
	low) simctl source --mode "$svga +hsync +vsync" ;;
	as-input) simctl source --mode "$svga +hsync -vsync" ;;
	esac
}

# shellcheck disable=SC2086 # lists of names
test_on_separate_sync() {
	local round before options

	for ((round = 0; round < ROUNDS; round++)); do
		choose $round 0 adc-coast-polarity=vsync
		plug_separate
		power_on
		before=$(registers)
		settle --cat9883c 0 0x4c
		assert_eq "$before" "$(registers)"
		assert_settled $ON_SEPARATE_SYNC
		[ "${truth[adc-leftovers]}" = junk ] || assert_settled adc-count-needs
		[ "${truth[adc-green-activity]}" = sync ] || assert_settled adc-green-activity
	done
	assert_each_value_named ${ON_SEPARATE_SYNC/adc-coast-polarity/} adc-count-needs

	options=$(tail -n 1 report.txt)
	assert_eq "sim/run$claims" "${options// --reading/} "
}

test_a_coast_bit_that_does_not_show_vsync() {
	under_stress_only
	simctl source --mode 640x480@60
	choose 0 5 adc-coast-polarity=high adc-vsync-polarity=output adc-separator=high
	settle --cat9883c 0 0x4c
	assert_settled adc-coast-polarity adc-vsync-polarity adc-separator
	choose 1 5 adc-coast-polarity=low adc-vsync-polarity=input adc-separator=high
	settle --cat9883c 0 0x4c
	assert_settled adc-coast-polarity adc-vsync-polarity adc-separator
	choose 2 5 adc-coast-polarity=low adc-vsync-polarity=stuck-high
	settle --cat9883c 0 0x4c
	assert_contains "$(<report.txt)" "adc-vsync-polarity: not settled"
}

# shellcheck disable=SC2086 # lists of names
test_on_interlaced_component_video() {
	local round modes=(480i 576i 1080i)

	under_stress_only
	for ((round = 0; round < ROUNDS; round++)); do
		choose $round 1
		simctl source --mode "${modes[round / 2]}" --ypbpr
		power_on
		settle --cat9883c --interlaced 0 0x4c
		assert_settled $ON_GREEN
	done
	assert_each_value_named $ON_GREEN
}

test_a_second_run_and_other_sources_claim_nothing_wrong() {
	local round sources=('240p --sync composite' '1024x768@60' '720p60 --ypbpr' '480p'
		'480i --ypbpr --copy-protection 4' '288p --sync composite --interval equalising')

	under_stress_only
	for ((round = 0; round < ${#sources[@]}; round++)); do
		choose $round 2
		# shellcheck disable=SC2086 # a mode and its options
		simctl source --mode ${sources[round]}
		power_on
		settle --cat9883c 0 0x4c
		settle --cat9883c 0 0x4c
	done
}

test_480p_is_not_taken_for_vga() {
	under_stress_only
	choose 0 6 adc-separator-ns=160
	simctl source --mode 480p
	settle --cat9883c 0 0x4c
	assert_contains "$(<report.txt)" "adc-separator-ns: not settled"
	choose 0 6 adc-separator-ns=240
	simctl source --mode 640x480@60
	settle --cat9883c 0 0x4c
	assert_settled adc-separator-ns
}

test_without_a_source_it_says_so() {
	under_stress_only
	choose 0 3
	simctl source off
	power_on
	settle --cat9883c 0 0x4c
	assert_contains "$(<report.txt)" "adc-count-latch: not settled: the status shows no source"
}

# refuses WHY [OPTION...]: nothing is settled, and no register is written.
refuses() {
	simctl bus --reset
	settle "${@:2}" 0 0x4c
	assert_contains "$(<report.txt)" "adc-revision: not settled: $1"
	assert_eq ' ' "$claims" readings
	assert_fails grep -E ' w([2-9]|1[0-9]) ' <<<"$(simctl bus --log 0x4c)"
}

test_a_chip_that_may_be_another_is_not_written() {
	choose 0 3
	power_on
	refuses 'the part is not known'
	echo lm90 0x4c >/sys/bus/i2c/devices/i2c-0/new_device
	trap 'echo 0x4c >/sys/bus/i2c/devices/i2c-0/delete_device' EXIT
	refuses 'the kernel knows this chip as lm90' --cat9883c
}

has_started_the_counter() {
	[ "$(i2cget -f -y 0 0x4c 0x99)" = 0x08 ]
}

test_an_interrupted_run_puts_everything_back() {
	local before status=0

	simctl reading default
	simctl source --mode 640x480@60
	power_on
	before=$(registers)
	/opt/cat/scripts/cat-report --write-registers --cat9883c 0 >/dev/null &
	sleep 0.8
	wait_for 5 has_started_the_counter
	assert_contains "$(/opt/cat/scripts/cat-report --write-registers 0 2>&1 || true)" \
		"another cat-report"
	kill $!
	wait $! || status=$?
	assert_eq 143 $status
	assert_eq "$before" "$(registers)"
}

# The tests from here on change the board.

# change_to BOARD ROUND: the driver probes under the readings.
change_to() {
	local name settings=()

	choose "$2" 4 adc-coast-polarity=vsync
	for name in "${!truth[@]}"; do
		settings+=("$name=${truth[$name]}")
	done
	board "$1" "${settings[@]}"
	plug_separate
}

assert_the_driver_works() {
	assert_eq auto "$(</sys/bus/i2c/devices/0-004c/power/control)"
	simctl source --mode 1280x1024@60
	sleep 1
	assert_eq 1280x1024p60 "$(detected)"
}

# shellcheck disable=SC2086 # lists of names
test_with_the_driver_bound() {
	local round

	for ((round = 0; round < (STRESS ? 2 : 1); round++)); do
		change_to capture-hdmi $round
		settle 0 0x4c
		assert_settled ${ON_SEPARATE_SYNC/adc-leftovers/} adc-float adc-asleep-vsout
		assert_the_driver_works
	done
	assert_each_value_named adc-float adc-asleep-vsout
}

is_experimenting() {
	[ "$(i2cget -f -y 0 0x4c 0x0f 2>/dev/null)" = 0x6a ]
}

test_an_interrupted_run_hands_the_chip_back_to_its_driver() {
	under_stress_only
	board capture-hdmi
	/opt/cat/scripts/cat-report --write-registers 0 0x4c >/dev/null &
	wait_for 10 is_experimenting
	kill -HUP $!
	assert_fails wait $!
	assert_the_driver_works
}

test_a_chip_in_use_is_left_alone() {
	under_stress_only
	board capture-hdmi
	v4l2-ctl --set-dv-bt-timings query >/dev/null
	v4l2-ctl --stream-mmap=2 --stream-sleep=count=1,sleep=60000 2>/dev/null &
	wait_status adc.outputs driven
	/opt/cat/scripts/cat-report --write-registers 0 0x4c >report.txt
	assert_contains "$(<report.txt)" "adc-revision: not settled: the chip is in use"
	assert_eq sim/run "$(tail -n 1 report.txt)"
}

test_the_other_parts() {
	local round parts=(ad9883a ad9985 mst9883 mst9883)

	under_stress_only
	for ((round = 0; round < ${#parts[@]}; round++)); do
		change_to "${parts[round]}" $round
		settle 0 0x4c
		assert_settled adc-unmapped adc-revision
		assert_contains "$(tail -n 1 report.txt)" "sim/run --board ${parts[round]} --reading"
	done
	assert_each_value_named adc-unmapped adc-mst9883-status
}
