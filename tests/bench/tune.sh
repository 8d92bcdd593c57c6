#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How often cat9883c-tune gets a source right from a cold start, and at what cost.
#
# Usage: tune.sh [GLOB [PICTURE...]]
# GLOB chooses among the progressive modes of `simctl modes --others` and
# random-1 to random-12. The pictures are tunepic's: text, desktop and art by default.
set -eu

# shellcheck source=tests/system/lib/tune.sh
. "$(dirname "$(realpath "$0")")/../system/lib/tune.sh"

glob=${1:-*}
pictures=("${@:2}")
[ ${#pictures[@]} -gt 0 ] || pictures=(text desktop art)
cases=0 right=0 refused=0 most_frames=0 all_frames=0 most_phase=0 most_kib=0 worst_psnr=99

sources() {
	simctl modes --others | grep -v interlace
	for seed in {1..12}; do
		printf 'random-%d\t%s\n' "$seed" "$(tunepic modeline "$seed" 1152)"
	done
}

# run_case NAME MODELINE PICTURE
run_case() {
	local seed delay level json verdict=refused psnr=- frames kib

	read -r seed _ < <(cksum <<<"$1 $3")
	delay=$((seed % 32)) level=$((600 + seed / 32 % 301))
	tune_reset
	tune_show "$2" "$3" $((seed / 4)) --delay $delay --level $level --noise 1
	if json=$(tunepic memory kib cat9883c-tune --json --quiet); then
		verdict=$(tune_verdict "$json" "$2" $delay)
	fi
	frames=$(tune_number "$json" frames) kib=$(<kib)

	case $verdict in
	ok)
		psnr=$(tunepic psnr source.ppm capture.rgb)
		right=$((right + 1)) worst_psnr=$((psnr < worst_psnr ? psnr : worst_psnr))
		;;
	refused) refused=$((refused + 1)) ;;
	*) verdict="WRONG $verdict: $json" ;;
	esac
	printf '%-26s %-8s %5d %5d %6d %6d %4s  %s\n' "$1" "$3" $delay $level "$frames" "$kib" \
		"$psnr" "$verdict"
	all_frames=$((all_frames + frames)) most_frames=$((frames > most_frames ? frames : most_frames))
	most_kib=$((kib > most_kib ? kib : most_kib))

	if [ $((cases++ % 8)) = 0 ] && [ "$verdict" = ok ]; then
		frames=$(tune_number "$(cat9883c-tune --json --quiet --steps phase)" frames)
		most_phase=$((frames > most_phase ? frames : most_phase))
	fi
}

cd "$(mktemp -d)"
printf '%-26s %-8s %5s %5s %6s %6s %4s  %s\n' source picture delay mV frames KiB dB result
while IFS=$'\t' read -r -u 3 name modeline; do
	# shellcheck disable=SC2053 # The pattern is meant to match as one.
	[[ $name == $glob ]] || continue
	for picture in "${pictures[@]}"; do
		run_case "$name" "$modeline" "$picture"
	done
done 3< <(sources)

if [ $cases = 0 ]; then
	echo "no source matches '$glob'" >&2
	exit 2
fi
echo "success rate: $right of $cases ($((100 * right / cases))%);" \
	"$refused said that they failed; $((cases - right - refused)) were wrong"
echo "frames: $((all_frames / cases)) on average, $most_frames at most; phase alone: $most_phase at most"
echo "lowest PSNR: $worst_psnr dB; peak memory, capture buffers included: $most_kib KiB"
[ $((right + refused)) = $cases ]
