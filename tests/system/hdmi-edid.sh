# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# EDIDs, from the monitor through the CAT6612 to sysfs.

# shellcheck source=tests/system/lib/hdmi.sh
. /opt/cat/tests/system/lib/hdmi.sh
# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

real=/opt/cat/edids

# takes_edid FILE PROTOCOL; a damaged EDID has "-" for a protocol.
takes_edid() {
	echo "$1"
	plug "$1"
	kmsctl show '25.175 640 656 752 800 480 490 492 525 -hsync -vsync'
	wait_status sink.picture yes

	kmsctl modes >/dev/null
	if [ "$2" = - ]; then
		cmp -n 126 "$1" "$(connector_dir)/edid"
	else
		cmp "$1" "$(connector_dir)/edid"
		assert_eq "$2" "$(status sink.protocol)"
	fi
}

test_built_in_monitors() {
	local entry

	for entry in hdmi:hdmi hdmi-3-blocks:hdmi hdmi-4-blocks:hdmi dvi:dvi dvi-with-cta:dvi \
		bad-extension:- truncated:-; do
		simctl sink "${entry%:*}" --save edid.bin
		takes_edid edid.bin "${entry#*:}"
	done
}

test_real_monitors() {
	local file protocol count=0

	[ -e $real/index.tsv ] || skip "there are no real EDIDs in $real"

	while read -r file _ _ protocol _; do
		[[ $file == *.bin ]] || continue
		takes_edid "$real/$file" "$protocol" </dev/null
		count=$((count + 1))
	done <$real/index.tsv
	[ $count -gt 0 ]
}

test_a_probe_is_within_the_bus_budget() {
	local transfers

	plug hdmi
	sleep 1
	simctl bus --reset
	probe

	IFS=' =' read -r _ transfers _ <<<"$(simctl bus 0x4d)"
	((transfers > 0 && transfers <= 16)) || fail "$(simctl bus --log 0x4d)"
}

test_a_glitch_in_a_probe_loses_no_mode() {
	local before

	plug hdmi
	probe
	before=$(<"$(connector_dir)/modes")
	simctl fault hpd-bounce 100
	probe
	assert_eq "$before" "$(<"$(connector_dir)/modes")"
	sleep 2
	assert_eq "$before" "$(<"$(connector_dir)/modes")"
}

test_probes_glitches_and_noise_never_cost_hdmi_or_a_mode() {
	local before step

	RANDOM=15
	plug hdmi --hdcp receiver
	light 640x480
	before=$(<"$(connector_dir)/modes")
	aplay -q -D hw:0,0 -f S16_LE -c 2 -r 32000 --period-size=4096 /dev/zero &
	kmsctl set 'Content Protection' Desired
	await_sink audio=32000 encrypted=yes

	for ((step = 0; step < (STRESS ? 4 * SCALE : 30); step++)); do
		case $((RANDOM % 5)) in
		0) simctl fault hpd-glitch $((1 + RANDOM)) ;;
		1) simctl fault ddc-hpd-glitch 1 ;;
		2) simctl fault ddc-noise $((RANDOM % 5 * 15)) ;;
		*) probe ;;
		esac
		sleep "0.$((RANDOM % 3))$((RANDOM % 10))"
		assert_sink protocol=hdmi
		assert_eq "$before" "$(<"$(connector_dir)/modes")" "the modes in step $step"
	done

	simctl fault none
	await_sink picture=yes protocol=hdmi audio=32000 encrypted=yes
	probe
	assert_eq "$before" "$(<"$(connector_dir)/modes")"
	kmsctl set 'Content Protection' Undesired
}
