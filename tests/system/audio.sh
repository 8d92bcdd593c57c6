# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: capture-hdmi
# From aplay to the monitor's ear.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh
# shellcheck source=tests/system/lib/hdmi.sh
. /opt/cat/tests/system/lib/hdmi.sh

I2S=hw:0,0
SPDIF=hw:0,1
WAV_HEADER=44

# le BYTES NUMBER: appends to $bytes.
le() {
	local i byte

	for ((i = 0; i < $1; i++)); do
		printf -v byte '\\x%02x' $((($2 >> 8 * i) & 255))
		bytes+=$byte
	done
}

# wav RATE BITS DATA_FILE SIZE: makes in.wav.
wav() {
	local bytes=RIFF

	le 4 $(($4 + 36))
	bytes+='WAVEfmt '
	le 4 16 && le 2 1 && le 2 2 && le 4 "$1" && le 4 $(($1 * $2 / 4))
	le 2 $(($2 / 4)) && le 2 "$2"
	bytes+=data
	le 4 "$4"
	printf %b "$bytes" >in.wav
	cat "$3" >>in.wav
}

# noise [ROWS]: 3072 bytes of it for each row, so no two channels or frames are alike.
noise() {
	size=$((3072 * ${1:-4}))
	pic noise 1024 "${1:-4}" 4 noise.ppm
	tail -c "$size" noise.ppm >noise.raw
}

# play DEVICE [ARG...]
play() {
	aplay -q -D "$1" --period-size=1024 --buffer-size=16384 "${@:2}"
}

# Past the two sizes, the header and every sample must come back; aplay pads with silence.
round_trip() {
	wav "$2" "$3" noise.raw "$size"
	play "$1" in.wav
	simctl record out.wav
	cmp -i 8 -n 32 in.wav out.wav || fail "$*: another format was heard"
	cmp -i $WAV_HEADER -n "$size" in.wav out.wav || fail "$*: other samples were heard"
}

# start_playing DEVICE RATE: noise.raw, a period long, over and over.
start_playing() {
	local copies=() i pins=i2s

	for ((i = 0; i < 400; i++)); do
		copies+=(noise.raw)
	done
	cat "${copies[@]}" | aplay -q -D "$1" -f S16_LE -c 2 -r "$2" --period-size=$((size / 4)) &
	await_sink "audio=$2" audio_flat=no
	[ "$1" = $I2S ] || pins=spdif
	assert_eq $pins "$(status tx.audio_pins)"
}

# At 32 kHz, half a second holds four whole periods and more.
hears_the_noise() {
	await_sink audio=32000 audio_flat=no
	simctl record old.wav 2>/dev/null || true
	nap 0.5
	simctl record out.wav
	cat noise.raw{,,,} | cmp -i 0:$WAV_HEADER -n $((4 * size)) - out.wav
}

play_noise_in_the_background() {
	noise
	start_playing "$1" 32000
}

test_i2s_at_every_rate_and_width() {
	local rate bits

	simctl source off
	light 640x480
	noise
	for rate in 32000 44100 48000 88200 96000 176400 192000; do
		for bits in 16 24; do
			round_trip $I2S $rate $bits
		done
	done
}

test_spdif_at_every_rate() {
	local rate bits=16

	light 640x480
	noise
	for rate in 32000 44100 48000 88200 96000 176400 192000; do
		round_trip $SPDIF $rate $bits
		bits=$((40 - bits))
	done
}

# Each row: the format, its bytes, and the monitor's 24 bits from the digits of a sample.
test_samples_that_do_not_fill_their_bytes() {
	local row format width digits

	light 640x480
	noise 1
	# shellcheck disable=SC2016 # these are awk's fields
	for row in 'S24_LE 4 $3 $2 $1' 'S32_LE 4 $4 $3 $2' 'S20_3LE 3 substr($3, 2) $2 $1 "0"'; do
		read -r format width digits <<<"$row"
		play $I2S -t raw -f "$format" -c 2 -r 48000 noise.raw
		simctl record out.wav
		od -An -v -w"$width" -tx1 noise.raw | awk "{ print $digits }" >want
		od -An -v -w3 -tx1 -j $WAV_HEADER -N $((size * 3 / width)) out.wav |
			awk '{ print $3 $2 $1 }' | cmp want -
	done
}

# N and CTS are those of the HDMI specification's table for 32 kHz.
test_goes_on_after_mode_changes() {
	local row mode n cts

	light 640x480
	play_noise_in_the_background $I2S
	for row in '1280x720@60 4096 74250' '1280x720@59.94 11648 210938' \
		'720x480i@59.94 4096 27000' '640x480@59.94 4576 28125'; do
		read -r mode n cts <<<"$row"
		kmsctl show "$mode"
		await_sink audio=32000 "audio_n=$n" "audio_cts=$cts"
	done
	hears_the_noise
}

test_goes_on_after_a_replug_an_overflow_and_a_brownout() {
	light 640x480
	play_noise_in_the_background $SPDIF
	simctl sink hdmi-rgb
	hears_the_noise
	simctl fault audio-overflow
	hears_the_noise
	simctl fault tx-brownout
	hears_the_noise
}

# IEC 60958-3: consumer PCM, no copyright; 96 kHz; 24 bits. CEA-861: two channels.
test_channel_status_and_infoframe() {
	local bytes

	light 640x480
	aplay -q -D $I2S -f S24_3LE -c 2 -r 96000 /dev/zero &
	await_sink audio=96000 audio_coding=pcm \
		'infoframe.audio=84 01 0a 70 01 00 00 00 00 00 00 00 00 00'
	read -ra bytes <<<"$(status sink.audio_status)"
	assert_eq '04 0a b' "${bytes[0]} ${bytes[3]} ${bytes[4]:1}"
	kill $!
	await_sink audio=off infoframe.audio=none
}

test_iec61937_over_spdif() {
	light 640x480
	noise
	{ printf '\x72\xf8\x1f\x4e' && head -c $((size - 4)) noise.raw; } >burst.raw
	mv burst.raw noise.raw
	amixer -q -c 0 cset name='SPDIF Non-PCM Switch' on
	round_trip $SPDIF 48000 16
	start_playing $SPDIF 48000
	amixer -q -c 0 cset name='SPDIF Non-PCM Switch' off
	await_sink audio_coding=iec61937
}

test_the_jack_and_the_eld_follow_the_monitor() {
	local name=0x63,0x61,0x74,0x73,0x69,0x6d,0x20,0x54,0x56 descriptors=0x09,0x7f,0x07,0x15,0x07,0x50

	simctl sink off
	wait_for 3 jack_is off
	simctl sink hdmi
	wait_for 3 jack_is on
	assert_contains "$(amixer -c 0 cget iface=PCM,name=ELD)" "$name,$descriptors"
	simctl sink dvi
	wait_for 3 jack_is off
	simctl sink hdmi
}

test_harmless_without_a_monitor_that_plays() {
	local kind

	light 640x480
	noise 32
	for kind in off dvi hdmi-silent; do
		simctl sink $kind
		nap 0.7
		play $I2S -f dat noise.raw &
		nap 0.4
		assert_sink audio=off infoframe.audio=none
		[ $kind != dvi ] || assert_sink picture=yes packets=no
		wait $!
	done
	simctl sink hdmi
}

test_from_an_audio_graph_card() {
	change_board audio-graph
	light 640x480
	noise
	round_trip $I2S 48000 16
	round_trip $SPDIF 44100 24
}

# The chip must lock to the carrier first, so the start of such a stream is lost.
test_polled_without_mclk_or_idle_carrier() {
	change_board minimal
	light 640x480
	noise
	round_trip $I2S 48000 24
	play_noise_in_the_background $SPDIF
	hears_the_noise
	simctl fault audio-overflow
	hears_the_noise
}

test_a_cat6611_keeps_left_and_right() {
	change_board cat6611
	assert_eq cat6611 "$(status tx.chip)"
	light 1280x1024@60
	noise
	round_trip $I2S 48000 16
}
