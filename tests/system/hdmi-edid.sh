# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# EDIDs, from the monitor through the CAT6612 to sysfs.

# shellcheck source=tests/system/lib/hdmi.sh
. /opt/cat/tests/system/lib/hdmi.sh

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
	echo detect >"$(connector_dir)/status"

	IFS=' =' read -r _ transfers _ <<<"$(simctl bus 0x4d)"
	((transfers > 0 && transfers <= 16)) || fail "$(simctl bus --log 0x4d)"
}
