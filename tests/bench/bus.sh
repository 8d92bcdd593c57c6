#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage, in the guest: bus.sh PART...
# Measures on the paced bus; Documentation/figures.rst explains each figure.
set -eu

for library in common monitor digitiser; do
	# shellcheck source=/dev/null
	. "${0%/*}/../system/lib/$library.sh"
done

board=/sys/kernel/debug/catsim/board
# The counter's 100 ms; the model's 20 ms to a stable input; the vendor's 10, 100, 2 x 15, 100, 100.
REQUIRED_WAITS_MS=460

# The digitiser's poll: 0x0f then 0x14, and the three transfers of the counter.
without_polls() {
	awk '$1 == "0x4c" && $4 == "0f" && $5 == "r1" { held = $0; next }
	     $1 == "0x4c" && $4 ~ /^(14|8f|ab|ac)$/ { held = ""; next }
	     held != "" && $1 == "0x4c" { print held; held = "" }
	     { print }'
}

# What follows the EDID read with which a KMS client starts, less the status polls:
# reads of 0x06 to 0x0e, and the burst from 0x04 that ends with them.
only_modeset() {
	awk '$1 != "0x4d" { next }
	     $3 == "w1" && $4 == "17" { n = 0; next }
	     $4 == "04" && $5 == "r11" { next }
	     !($3 == "w1" && $4 ~ /^0[6-9a-e]$/) { kept[n++] = $0 }
	     END { for (i = 0; i < n; i++) print kept[i] }'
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
	local verdict=MISSED

	! (($4)) || verdict=met
	echo "$1|$transfers|$bytes|$2|$ms|$3: $verdict"
}

digitiser_registers() {
	i2ctransfer -fy 0 w1@0x4c 1 r19 | tr ' ' '\n'
}

bench_settings() {
	local before changed

	before=$(digitiser_registers)
	measure without_polls choose_timings 1280x1024p60
	changed=$(paste <(echo "$before") <(digitiser_registers) | awk '$1 != $2' | wc -l)
	row "Set timings" $((2 + changed)) "4 transfers, 32 bytes" "transfers <= 4 && bytes <= 32"

	measure without_polls choose_timings 1280x1024p60
	row "Set the same timings" 0 none "transfers == 0"

	measure without_polls v4l2-ctl --set-ctrl sampling_phase=15
	row "Change one control" 3 "1 transfer" "transfers == 1"
	choose_timings 640x480p60
}

# bench_polling WHEN
bench_polling() {
	nap 1
	measure cat nap 10
	ms=$((bytes * 90 / 1000))
	row "Digitiser's polling in 10 s, $1" - \
		"$((ms / 100)).$((ms / 10 % 10))% of the bus, at most 2%" "ms <= 200"
}

# Rasters with a tiny picture, which is quick to draw. Two pairs differ in rate alone.
bench_events() {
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

	exec 7< <(exec stdbuf -oL v4l2-ctl --poll-for-event source_change)
	nap 0.5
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

	transfers=- bytes=- ms=$worst
	row "Signal change to event, worst of $changes" - \
		"mean $((sum / changes)) ms; at most 300" "worst <= 300"
}

part_digitiser() {
	nap 1
	bench_settings
	bench_polling "signal"
	bench_events
	simctl source off
	bench_polling "no signal"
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

part_transmitter() {
	nap 1
	measure only_transmitter probe_monitor
	row "256-byte EDID" $((256 + 256 * 9 / 32)) "36 transfers, 410 bytes" \
		"transfers <= 36 && bytes <= 410"

	measure only_modeset show 640x480
	row "First modeset" $((2 + registers)) "24 transfers" "transfers <= 24"

	measure only_modeset show 1280x720@50
	row "Change of mode" $((2 + registers)) "24 transfers" "transfers <= 24"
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
	local plugs=5 i start total=0 bus=0 rest

	for ((i = 0; i < plugs; i++)); do
		simctl source off
		await_sink picture=no
		nap "1.$((100 + RANDOM % 100))"
		simctl source --mode 640x480@60
		start=${EPOCHREALTIME/./}
		echo >$board/bus_counts
		until sink_has picture=yes; do
			((${EPOCHREALTIME/./} - start < 5000000)) || fail "no picture"
			nap 0.002
		done
		total=$((total + ${EPOCHREALTIME/./} - start))
		# The digitiser's polls fall within its wait.
		tally < <(without_polls <$board/bus_log)
		bus=$((bus + bytes * 90))
	done

	ms=$((total / plugs / 1000)) bus=$((bus / plugs / 1000))
	rest=$((ms - bus - REQUIRED_WAITS_MS))
	row "Converter: plug to picture, mean of $plugs" - \
		"bus $bus + waits $REQUIRED_WAITS_MS + rest $rest; rest under a tenth" "rest * 10 < ms"
}

RANDOM=9883
simctl bus --pace on
for part; do
	"part_$part"
done
