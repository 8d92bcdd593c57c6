#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The judge of the tuning benchmark, on pictures with known faults.

# shellcheck source=sim/lab/common.sh
. "$(dirname "$0")/../../sim/lab/common.sh"

need imagemagick:/usr/share/doc/imagemagick
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
gcc -O1 -o tunescore "$TOP/tests/tools/tunescore.c" -lm || exit

# 120x80: coloured noise in a black border of 10 pixels.
convert -seed 1 -size 100x60 xc: +noise Random -bordercolor black -border 10 -depth 8 sent.ppm

# check NAME RESULT 'HDISPLAY HTOTAL DELAY WIDTH DIVIDER PHASE' [CHANGE...]
check() {
	local got

	convert sent.ppm -background black "${@:4}" -type TrueColor -depth 8 got.ppm
	# shellcheck disable=SC2086 # a list of numbers
	got=$(./tunescore sent.ppm got.ppm $3 2>&1)
	if [[ $got == "$2 "* ]]; then
		echo "ok tune-score: $1"
	else
		echo "not ok tune-score: $1"
		echo "#   wanted $2, got $got"
	fi
}

right='120 150 20 120 150 4'
check the_same_picture exact "$right"
check two_codes_brighter exact "$right" -evaluate add 514
check three_codes_brighter 'whole 120x80+0+0 38' "$right" -evaluate add 771
check dimmer whole "$right" -evaluate multiply 0.9
check a_larger_window 'whole 130x90+3+4' '120 150 20 130 150 4' -extent 130x90-3-4
check black_cut_off window '120 150 20 119 150 4' -extent 119x80
check one_column_to_the_left 'window 120x80-1+0' "$right" -extent 120x80+1+0
check one_row_down 'window 120x80+0+1' "$right" -extent 120x80+0-1
check a_colour_cast levels "$right" -channel B -evaluate multiply 0.97 +channel
check crushed_black levels "$right" -level 4%,100%
check clipped_white levels "$right" -level 0,96%
check a_cast_and_a_cut levels,window "$right" -channel R -evaluate add 4% +channel -extent 120x70
check mixed_neighbours phase "$right" -morphology Convolve '3x1: 0.08,0.92,0'
check phase_just_central exact '120 150 20 120 150 0'
check phase_off_centre phase '120 150 20 120 150 31'
check one_clock_too_many clock '120 150 20 120 151 4'
check three_samples_a_pixel exact '120 150 20 360 450 30'
check pixels_left_doubled clock '120 150 20 240 300 4' -sample 240x80!
check half_dots_made_whole exact '240 301 20 240 301 30'
check half_dots_rounded clock '240 301 20 120 150 4'
