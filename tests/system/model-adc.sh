# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# The digitiser model, with its registers changed behind the driver's back. The
# expected values are worked out from the datasheet.

width=640

poke() {
	i2cset -y -f 0 0x4c "$1" "$2"
}

peek() {
	i2cget -y -f 0 0x4c "$1"
}

# The driver switches off a chip that nobody uses.
keep_powered() {
	exec 9</dev/v4l-subdev0
}

# Plugs in a 640x480 source that repeats one row of grey levels.
plug() {
	local level levels=$1

	shift
	keep_powered
	{
		printf 'P6 640 1 255\n'
		for _ in $(seq $((640 / $(wc -w <<<"$levels")))); do
			for level in $levels; do printf '%b' "\\x$level\\x$level\\x$level"; done
		done
	} >row.ppm
	simctl source --mode 640x480@60 --image row.ppm "$@"
	sleep 0.5
	wait_for 5 v4l2-ctl --set-dv-bt-timings query
}

# The driver writes every register when the chip has lost them.
restore() {
	simctl fault adc-brownout
	sleep 3
}

# grab REGISTER VALUE...: a frame taken with these registers, as frame.raw.
grab() {
	v4l2-ctl --stream-mmap --stream-count=12 --stream-to=frames.raw 2>/dev/null &
	wait_status adc.outputs driven
	while [ $# -gt 0 ]; do
		poke "$1" "$2"
		shift 2
	done
	wait $!
	tail -c $((width * 480 * 3)) frames.raw >frame.raw
}

# green X [Y]
green() {
	od -An -tu1 -j $(((${2:-240} * width + $1) * 3 + 1)) -N1 frame.raw | tr -d ' '
}

test_the_reset_range_leaves_white_at_238() {
	plug ff
	grab 0x09 0x80
	assert_eq 238 "$(green 100)"
	restore
}

test_a_larger_offset_darkens() {
	plug 80
	grab 0x0c $(((64 + 10) << 1))
	assert_eq $((128 - 10)) "$(green 100)"
	restore
}

test_sampling_on_the_edges_blurs() {
	plug "00 c8"
	grab
	assert_eq "0 200" "$(green 100) $(green 101)"
	grab 0x04 0x00
	assert_eq "100 100" "$(green 100) $(green 101)"
	restore
}

test_delay_moves_the_best_phase() {
	plug "00 c8" --delay 16
	grab
	assert_eq "100 100" "$(green 100) $(green 101)"
}

# With 802 clocks in 800 pixels, the samples slip by a pixel every 400 clocks.
test_a_wrong_divider_gives_bands() {
	plug "00 c8"
	grab 0x01 0x32 0x02 0x10
	assert_eq "200 0" "$(green 256) $(green 257)" "a pixel behind"
	assert_eq "0 200" "$(green 636) $(green 637)" "two pixels behind"
	(($(green 56) > 80 && $(green 56) < 120)) || fail "no grey band: $(green 56)"
	restore
}

test_the_divider_loads_with_its_low_byte() {
	plug ff
	poke 0x01 0x41
	assert_eq 800 "$(status adc.divider)"
	poke 0x02 0xf0
	assert_eq 1056 "$(status adc.divider)"
	restore
}

test_a_clamp_in_the_picture_takes_it_for_black() {
	plug 80
	grab 0x05 0x80 0x06 0x80
	assert_eq 0 "$(green 100)"
	restore
}

test_a_wrong_vco_range_does_not_lock() {
	plug ff
	assert_eq yes "$(status adc.locked)"
	poke 0x03 0xb0
	assert_eq no "$(status adc.locked)"
	restore
}

test_equalising_pulses_tear_the_top_without_pre_coast() {
	width=720
	plug "$(printf 'ff %.0s' {1..320}) $(printf '00 %.0s' {1..320})" --mode 480i --sync composite
	grab
	assert_eq 255 "$(green 350 0)"
	grab 0x12 0
	assert_eq "0 255" "$(green 350 0) $(green 350)"
	restore
}

test_a_test_register_is_out_of_bounds() {
	keep_powered
	poke 0x16 0x01
	assert_contains "$(simctl violations)" adc-bad-write
	simctl violations --take adc-bad-write
}

test_i2c_tools_work() {
	plug ff
	assert_contains "$(i2cdetect -y 0)" UU
	simctl bus --reset
	assert_contains "$(i2cdump -y -f -r 0x00-0x0f 0 0x4c b)" "00: 00 31 f0"
	assert_contains "$(simctl bus --log 0x4c)" "w1 02 r1 f0"
	assert_fails i2cget -y 0 0x50 0
	assert_eq "transfers=1 bytes=1" "$(simctl bus 0x50)"
}

refused() {
	local needle=$1 message

	shift
	message=$(simctl "$@" 2>&1) && fail "accepted: $*"
	assert_contains "$message" "$needle"
}

test_simctl_names_what_is_wrong_and_changes_nothing() {
	simctl source --mode 720p50
	printf 'P6 4 4 255\nabc' >short.ppm
	refused "unknown mode" source --mode 1x1@1
	refused "must rise" source --mode '25 640 600 752 800 480 490 492 525'
	refused "eight positions" source --mode '25 640 656'
	refused "0 to 31" source --mode 480p --delay 32
	refused "too short" source --mode 480p --image short.ppm
	refused "not a binary PPM" source --mode 480p --image /etc/passwd
	refused "no fault" fault gremlins
	assert_eq 1280x720p50 "$(status source.mode)"
}
