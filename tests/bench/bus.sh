#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage, in the guest: bus.sh PART...
# The parts are digitiser (or its thirds: settings, polling and events), transmitter and
# steady on capture-hdmi, transmitter on it6610-peer, and converter on direct.
# Measures on the paced bus; Documentation/figures.rst explains each figure.
set -eu

for library in common monitor digitiser; do
	# shellcheck source=/dev/null
	. "${0%/*}/../system/lib/$library.sh"
done

board=/sys/kernel/debug/catsim/board

# The digitiser's poll: 0x0f then 0x14, and the three transfers of the counter.
without_polls() {
	awk '$1 == "0x4c" && $4 == "0f" && $5 == "r1" { held = $0; next }
	     $1 == "0x4c" && $4 ~ /^(14|8f|ab|ac)$/ { held = ""; next }
	     held != "" && $1 == "0x4c" { print held; held = "" }
	     { print }'
}

# What follows the EDID read with which a KMS client starts, less the status polls:
# reads of 0x06 to 0x0e, and the bursts from 0x04 that end with them.
only_modeset() {
	awk '$1 != "0x4d" { next }
	     $3 == "w1" && $4 == "17" { n = 0; next }
	     !n && $4 ~ /^(0[9c-e]|1[0-6])$/ { next }
	     $4 == "04" && $5 == "r11" { next }
	     !($3 == "w1" && $4 ~ /^0[6-9a-e]$/) { kept[n++] = $0 }
	     END { for (i = 0; i < n; i++) print kept[i] }'
}

# From the first use of the DDC master until 256 bytes have left its FIFO.
only_edid() {
	awk '$1 != "0x4d" || got >= 256 || !(started += $4 ~ /^1[0-7]$/) { next }
	     { print }
	     $4 == "17" { got += substr($5, 2) }'
}

# Reads a bus log, and sets transfers, bytes, ms (first to last) and registers (written).
tally() {
	read -r transfers bytes ms registers < <(awk '
		function hex(text) { return index("123456789abcdef", substr(text, 1, 1)) * 16 + \
					    index("123456789abcdef", substr(text, 2, 1)) }
		{
			sent = 1; got = 0
			for (i = 3; i <= NF; i++) {
				if ($i ~ /^w/) sent += substr($i, 2)
				if ($i ~ /^r/) { sent++; got = substr($i, 2) }
			}
			for (i = 0; !got && i < sent - 2; i++)
				if (!written[bank, hex($4) + i]++) registers++
			if ($1 == "0x4d" && $3 == "w2" && $4 == "0f") bank = $5 + 0
			if (NR == 1) first = $2 - sent * 90e-6
			last = $2 + got * 90e-6
			bytes += sent + got
		}
		END { printf "%d %d %.1f %d\n", NR, bytes, (last - first) * 1000, registers }')
}

# measure FILTER COMMAND...
measure() {
	simctl bus --reset
	"${@:2}" >/dev/null
	tally < <(simctl bus --log | "$1")
}

# row NAME LEAST TARGET CONDITION
row() {
	local result=MISSED

	! (($4)) || result=met
	echo "$1|$transfers|$bytes|$2|$ms|$3: $result"
}

# The digitiser sleeps unless a program has one of its nodes open.
listen() {
	exec {listener}</dev/v4l-subdev0
	nap 1
}

stop_listening() {
	exec {listener}<&-
}

digitiser_registers() {
	i2ctransfer -fy 0 w1@0x4c 1 r19 | tr ' ' '\n'
}

part_settings() {
	local before changed

	listen
	before=$(digitiser_registers)
	measure without_polls choose_timings 1280x1024p60
	changed=$(paste <(echo "$before") <(digitiser_registers) | awk '$1 != $2' | wc -l)
	row "Set timings" $((2 + changed)) "4 transfers, 32 bytes" "transfers <= 4 && bytes <= 32"

	measure without_polls choose_timings 1280x1024p60
	row "Set the same timings" 0 none "transfers == 0"

	measure without_polls v4l2-ctl --set-ctrl sampling_phase=15
	row "Change one control" 3 "1 transfer" "transfers == 1"
	choose_timings 640x480p60
	stop_listening
}

# bench_polling WHEN
bench_polling() {
	listen
	measure cat nap 10
	ms=$((bytes * 90 / 1000))
	row "Digitiser's polling in 10 s, $1" - \
		"$((ms / 100)).$((ms / 10 % 10))% of the bus, at most 2%" "ms <= 200"
	stop_listening
}

part_polling() {
	simctl source --mode 640x480@60
	bench_polling "signal"
	nap 3
	measure cat nap 10
	row "Digitiser in 10 s, nobody listening" 0 none "transfers == 0"
	simctl source off
	bench_polling "no signal"
}

# Rasters with a tiny picture, which is quick to draw. Two pairs differ in rate alone.
part_events() {
	local signals=(
		off
		'25.175 64 656 752 800 16 490 492 525 -hsync -vsync'
		'30.24 64 704 768 864 16 483 486 525 -hsync -vsync'
		'65 64 1048 1184 1344 16 771 777 806 -hsync -vsync'
		'74.25 64 1390 1430 1650 16 725 730 750 +hsync +vsync'
		'59.4 64 3040 3080 3300 16 725 730 750 +hsync +vsync'
		'13.5 64 732 795 864 16 580 586 625 -hsync -vsync interlace'
	)
	local changes=40 now=1 i start delay worst=0 sum=0

	simctl source --mode "${signals[now]}"
	exec 7< <(exec stdbuf -oL v4l2-ctl --poll-for-event source_change)
	nap 1
	while read -rt 0.1 -u 7; do :; done
	for ((i = 0; i < changes; i++)); do
		now=$(((now + 1 + RANDOM % (${#signals[@]} - 1)) % ${#signals[@]}))
		nap "0.$((700 + RANDOM % 200))"
		if ((now)); then simctl source --mode "${signals[now]}"; else simctl source off; fi
		start=${EPOCHREALTIME/./}
		read -rt 2 -u 7 || fail "no event for ${signals[now]}"
		delay=$(((${EPOCHREALTIME/./} - start) / 1000))
		sum=$((sum + delay)) worst=$((delay > worst ? delay : worst))
	done
	kill $!

	transfers=- bytes=- ms=$((sum / changes))
	row "Signal change to event, mean of $changes" - "100 ms" "ms <= 100"
	ms=$worst
	row "Signal change to event, worst of $changes" - "300 ms" "ms <= 300"
}

part_digitiser() {
	part_settings
	part_events
	part_polling
}

only_transmitter() {
	grep '^0x4d' || true
}

probe_monitor() {
	echo detect >/sys/class/drm/card0-HDMI-A-1/status
}

show() {
	light "$1"
	nap 0.3
}

plug_monitor() {
	simctl sink hdmi-rgb
	nap 1
	probe_monitor
}

# Sets monotonic and realtime to when the monitor's picture began, in us.
picture_time() {
	read -r monotonic realtime <$board/sink_picture_time
}

# The log has the time at which a write is complete, so its own bytes are taken off.
bench_time_to_picture() {
	local changes=6 modes=(1280x720@50 640x480) i first total=0

	for ((i = 1; i <= changes; i++)); do
		simctl bus --reset
		show "${modes[i % 2]}" >/dev/null
		picture_time
		first=$(only_modeset <$board/bus_log | awk '$3 != "w1" && !found++ {
			printf "%.0f", $2 * 1e6 - 90 * (1 + substr($3, 2)) }')
		total=$((total + monotonic - first))
	done

	transfers=- bytes=- ms=$((total / changes / 1000))
	row "Change of mode: first write to picture" - "100 ms" "ms <= 100"
}

part_transmitter() {
	simctl sink off
	nap 1
	measure only_edid plug_monitor
	row "256-byte EDID" $((256 + 256 * 9 / 32)) "36 transfers, 410 bytes" \
		"transfers <= 36 && bytes <= 410"

	simctl sink hdmi
	nap 1
	measure only_modeset show 640x480
	row "First modeset" $((2 + registers)) "24 transfers" "transfers <= 24"

	measure only_transmitter probe_monitor
	row "Probe of a live link" - "16 transfers" "transfers <= 16"

	measure only_modeset show 1280x720@50
	row "Change of mode" $((2 + registers)) "24 transfers" "transfers <= 24"

	bench_time_to_picture
}

part_steady() {
	local stream

	simctl source --mode 640x480@60
	show 640x480
	v4l2-ctl --stream-mmap=2 >/tmp/stream 2>&1 &
	stream=$!
	nap 1
	measure without_polls nap 2
	kill $stream || fail "the capture stopped: $(</tmp/stream)"
	row "Steady capture and display, 2 s" 0 "nothing but that polling" "transfers == 0"
}

part_converter() {
	local plugs=10 i start delay total=0 worst=0

	for ((i = 0; i < plugs; i++)); do
		simctl source off
		await_sink picture=no
		nap "1.$((100 + RANDOM % 100))"
		simctl source --mode 640x480@60
		start=${EPOCHREALTIME/./}
		echo >$board/bus_counts
		nap 0.3
		await_sink picture=yes
		tally < <(without_polls <$board/bus_log)
		nap 0.2
		picture_time
		delay=$(((realtime - start) / 1000))
		total=$((total + delay)) worst=$((delay > worst ? delay : worst))
	done

	ms=$((total / plugs))
	row "Converter: plug to picture, mean of $plugs" - "worst $worst ms; mean 250 ms" "ms <= 250"
}

RANDOM=9883
simctl bus --pace on
for part; do
	"part_$part"
done
