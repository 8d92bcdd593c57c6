# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Driving and judging cat9883c-tune, for its system tests and its benchmark.

# The settings of a freshly started board, so that no case profits from the one before.
tune_reset() {
	v4l2-ctl --set-dv-bt-timings clear,width=640,height=480,interlaced=0,polarities=0,pixelclock=25175000,hfp=16,hs=96,hbp=48,vfp=10,vs=2,vbp=33 \
		--set-ctrl sampling_phase=16,red_gain=153,green_gain=153,blue_gain=153,red_offset=0,green_offset=0,blue_offset=0,brightness=0,contrast=128,input_encoding=0,pll_auto=1,clamp_auto=1 >/dev/null
}

# tune_modeline NAME
tune_modeline() {
	simctl modes | awk -F '\t' -v name="$1" '$1 == name { print $2 }'
}

# tune_show MODELINE PICTURE SEED [SIMCTL_OPTION...]: leaves the picture in source.ppm.
tune_show() {
	local mode

	read -ra mode <<<"$1"
	tunepic draw "$2" "${mode[1]}" "${mode[5]}" "$3" source.ppm
	simctl source --mode "$1" --image source.ppm "${@:4}"
}

# tune_number JSON KEY: the last number of that name, which for a setting is the new one.
tune_number() {
	local rest=${1##*\""$2"\":}

	echo "${rest%%[,\}]*}"
}

tune_psnr() {
	v4l2-ctl --set-fmt-video pixelformat=RGB3 --stream-mmap=2 --stream-count=1 \
		--stream-to=capture.rgb >/dev/null 2>&1
	tunepic psnr source.ppm capture.rgb
}

# tune_ppm_psnr FILE: of a picture that has the size of source.ppm.
tune_ppm_psnr() {
	local size wanted

	{ read -r _ && read -r wanted; } <source.ppm
	{ read -r _ && read -r size; } <"$1"
	[ "$size" = "$wanted" ] || fail "$1 is $size, not $wanted"
	tail -n +4 "$1" >capture.rgb
	tunepic psnr source.ppm capture.rgb
}

# tune_start_service [OPTION...]: as its unit does, with the state here and the output in ./log.
# shellcheck disable=SC2120 # Most tests give no options.
tune_start_service() {
	local command

	export STATE_DIRECTORY=$PWD/state
	command=$(sed -n 's|^ExecStart=@BINDIR@/||; T; s/%i/0/; s/.OPTIONS//; p' \
		/opt/cat/tools/cat9883c-tune/service/cat9883c-tune@.service.in)
	: >log
	$command "$@" >>log 2>&1 &
	# shellcheck disable=SC2034 # For the test.
	service=$!
	trap 'kill $(jobs -p) 2>/dev/null || true; wait' EXIT
}

tune_log_has() {
	[[ $(<log) == *"$1"* ]]
}

# tune_await WORDS [SECONDS]: until the log has them; then empties it.
tune_await() {
	(wait_for "${2:-40}" tune_log_has "$1") || fail "$(<log)"
	# shellcheck disable=SC2034 # For the test.
	logged=$(<log)
	: >log
}

# tune_check JSON MODELINE DELAY: "ok", or what is wrong.
tune_check() {
	local mode hz factor off

	read -ra mode <<<"$2"
	hz=$(printf '%.6f' "${mode[0]}")
	hz=${hz/./}
	factor=$(((12000000 + hz - 1) / hz))
	# In 32nds of a clock, from the middle of the first pixel's first clock.
	off=$((32 * $(tune_number "$1" left) + $(tune_number "$1" sampling_phase) -
		(factor * (32 * (mode[4] - mode[2]) + $3) + 16)))

	if [ "$(v4l2-ctl --get-ctrl pll_divider)" != "pll_divider: $((factor * mode[4]))" ]; then
		echo clock
	elif [ $(((off + 2) & 31)) -gt 4 ]; then
		echo phase
	elif [ "${off#-}" -gt 2 ] || [ "$(tune_number "$1" top)" != $((mode[8] - mode[6])) ] ||
		[ "$(tune_number "$1" width)" != $((factor * mode[1])) ] ||
		[ "$(tune_number "$1" height)" != "${mode[5]}" ]; then
		echo position
	elif [ "$(tune_psnr)" -lt 40 ]; then
		echo psnr
	else
		echo ok
	fi
}

# tune_expect_exact MODELINE DELAY [OPTION...]
tune_expect_exact() {
	local json

	json=$(cat9883c-tune --json --quiet "${@:3}") || fail "$1: $json"
	assert_eq ok "$(tune_check "$json" "$1" "$2")" "$1: $json"
}

# tune_expect_failure STATUS WORDS [OPTION...]
tune_expect_failure() {
	local text status=0

	text=$(cat9883c-tune "${@:3}" 2>&1) || status=$?
	assert_eq "$1" $status "$text"
	assert_contains "$text" "$2"
}
