# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: it6610-peer
# The transmitter model by hand: right settings give the picture, and wrong ones do not.
# The kernel's driver lights the monitor first, and then stays idle.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

# put REGISTER BYTE...; all in hex, and bank 1 as 1nn.
put() {
	local reg=$1 bytes

	shift
	bytes=("${@/#/0x}")
	if [ ${#reg} = 3 ]; then
		i2ctransfer -fy 0 w2@0x4d 0x0f 1 w$(($# + 1)) "0x${reg:1}" "${bytes[@]}" w2 0x0f 0
	else
		i2ctransfer -fy 0 w$(($# + 1))@0x4d "0x$reg" "${bytes[@]}"
	fi
}

# get REGISTER [COUNT]
get() {
	local bytes

	bytes=$(i2ctransfer -fy 0 w1@0x4d "0x$1" "r${2:-1}")
	echo "${bytes//0x/}"
}

# light_with noise|smooth
light_with() {
	pic "$1" 640 480 1 want.ppm
	put 90 00
	light 640x480 want.ppm
}

shows_within() {
	simctl screenshot got.ppm && pic compare want.ppm got.ppm "$1"
}

# avi BYTE1 BYTE2: an infoframe for 640x480.
avi() {
	put 158 "$1" "$2" 00 01 00 "$(printf %02x $(((0x6f - 0x$1 - 0x$2 - 1) & 255)))"
}

# ddc ADDRESS OFFSET COUNT COMMAND
ddc() {
	i2ctransfer -fy 0 w2@0x4d 0x10 1 w2 0x15 9 w6 0x11 "0x$1" "0x$2" "0x$3" 0 "0x$4"
	nap 0.02
}

test_identity_and_banks() {
	assert_eq '00 ca 11 16' "$(get 00 4)"
	put 0f 01
	[ "$(get 00 4)" != '00 ca 11 16' ] || fail "bank 1 shows the identity"
	put 0f 00
}

test_misuse_is_a_violation() {
	put 06 00
	simctl violations --take tx-read-only
	put 104 1d
	simctl violations --take tx-wrong-bank
	put f8 c3
	simctl violations --take tx-unknown-register
	get 16 2
	simctl violations --take tx-fifo-crossed
	ddc a0 00 21 03
	simctl violations --take tx-ddc-count
	put 10 00
	put 15 03
	simctl violations --take tx-ddc-owner
}

test_an_event_clears_only_with_the_strobe() {
	light 640x480
	put 0d 40
	assert_eq 10 "$(get 08)"
	put 0e 01
	assert_eq 00 "$(get 08)"
	put 0d 00
}

test_ddc_takes_its_time() {
	simctl fault ddc-slow 10000
	ddc a0 00 08 03
	assert_eq 42 "$(get 16)" "busy and empty"
	nap 0.15
	assert_eq 80 "$(get 16)" "finished"
	assert_eq '00 ff ff ff ff ff ff 00' "$(get 17 8)"
}

test_a_ddc_hang_lasts_until_the_abort() {
	simctl fault ddc-hang
	ddc a0 00 08 03
	put 15 09
	assert_eq '04 42' "$(get 06) $(get 16)"
	put 15 0f
	assert_eq '00 82' "$(get 06) $(get 16)"
}

test_a_wrong_front_end_gives_no_picture() {
	local row reg wrong right

	light 640x480
	for row in '62 18 19' '62 89 19' '63 02 01' '63 00 01' '64 56 1e'; do
		read -r reg wrong right <<<"$row"
		put "$reg" "$wrong"
		assert_sink picture=no
		put "$reg" "$right"
		assert_sink picture=yes
	done
}

test_a_wrong_de_or_edge_spoils_the_picture() {
	light_with noise
	put 92 8e 0e 30
	put 9a 22 02 20 ff ff ff
	put 90 01
	shows_within 0
	put 92 8f 0f 30
	assert_sink picture=yes
	assert_fails shows_within 100
	put 90 00
	put 59 0c
	assert_fails shows_within 100
	put 59 04
}

# The vendor's table for full-range RGB to BT.601.
test_a_wrong_matrix_gives_wrong_colours() {
	light_with smooth
	put 73 10 80 10 09 04 0e 02 c8 00 0e 3d 84 03 6e 3f ac 3d d0 3e 84 03
	put 72 0e
	avi 40 40
	shows_within 3
	avi 20 40
	shows_within 3
	avi 40 80
	assert_fails shows_within 3
}

test_a_bad_checksum_drops_the_infoframe() {
	light 640x480
	avi 00 00
	assert_contains "$(status sink.infoframe.avi)" '82 02 0d 6e 00 00 00 01'
	put 15d 6f
	assert_sink infoframe.avi=dropped
}

# coreutils is the judge.
test_the_repeaters_hash_is_sha1() {
	local an message v='' select word

	simctl sink hdmi --hdcp repeater
	simctl fault hdcp-devices 6
	light 640x480
	put 04 14
	put 20 01
	put 1f 01
	nap 0.002
	put 1f 00
	read -ra an <<<"$(get 30 8)"
	put 28 "${an[@]}"
	put 10 00
	put 21 01
	nap 1

	ddc 74 40 03 00
	assert_eq 'e0 06 11' "$(get 43 3)" "a ready HDMI repeater with six devices"
	ddc 74 43 1e 00
	message="$(get 17 30) 06 11"
	ddc 74 20 14 00
	put 50 05
	message+=" $(get 51 4)"
	for select in 0 1 2 3 4; do
		put 50 0$select
		read -ra word <<<"$(get 51 5)"
		v+=${word[3]}${word[2]}${word[1]}${word[0]}
		[ $select = 4 ] || message+=" ${word[4]}"
	done
	assert_eq "$v  -" "$(printf %b "\\x${message// /\\x}" | sha1sum)"
	put 20 00
}

test_the_built_in_edids_conform() {
	local kind

	for kind in dvi hdmi-rgb-selectable hdmi-selectable; do
		simctl sink $kind --save edid.bin
		edid-decode --check edid.bin >report || fail "$kind: $(tail -n 12 report)"
	done
}

test_simctl_names_what_is_wrong() {
	echo short >short.bin
	assert_contains "$(simctl sink short.bin 2>&1)" 'blocks of 128 bytes'
	assert_contains "$(simctl sink vga 2>&1)" 'neither a file nor a built-in monitor'
	assert_contains "$(simctl sink hdmi --hdcp maybe 2>&1)" 'receiver, repeater or none'
	assert_contains "$(simctl record none.wav 2>&1)" 'heard nothing'
	simctl sink off
	assert_contains "$(simctl screenshot none.ppm 2>&1)" 'shows nothing: no monitor'
	[ ! -e none.ppm ] && [ ! -e none.wav ]
}
