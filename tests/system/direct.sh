# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# boards: direct
# The converter, with no command but the plugging of cables.

# shellcheck source=tests/system/lib/monitor.sh
. /opt/cat/tests/system/lib/monitor.sh

ADC=/dev/v4l-subdev0
TX=/dev/v4l-subdev1

status_has() {
	[[ $(v4l2-ctl -d $TX --log-status) == *"$1"* ]]
}

unplug() {
	simctl source off
	wait_for 5 status_has "off (no signal)"
	await_sink picture=no
}

# plug MODE SINK_MODE [SOURCE_OPTION...]
plug() {
	unplug
	simctl source --mode "$1" "${@:3}"
	await_sink picture=yes "mode=$2"
}

shows() {
	simctl screenshot seen.ppm
	pic compare "$1" seen.ppm "$2"
}

# converts MODE SINK_MODE VIC TOLERANCE [SOURCE_OPTION...]: any shift of noise would show.
converts() {
	local size=${2%[ip]*} kind=noise

	[[ $* != *--ypbpr* ]] || kind=smooth
	pic $kind "${size%x*}" "${size#*x}" 5 in.ppm
	plug "$1" "$2" --image in.ppm "${@:5}"
	assert_sink protocol=hdmi "vic=$3"
	shows in.ppm "$4"
}

says() {
	assert_contains "$(v4l2-ctl -d $TX --log-status)" "$1"
}

test_pc_modes_are_exact() {
	simctl sink hdmi
	converts 640x480@60 640x480p60 1 1
	assert_contains "$(status sink.modeline)" "-hsync -vsync"
	converts dos-720x400@70 720x400p70 0 1
	assert_contains "$(status sink.modeline)" "-hsync +vsync"
	converts 1024x768@60 1024x768p60 0 1 --sync composite
	converts 1280x1024@60 1280x1024p60 0 1
}

test_rgb_in_a_tv_mode_keeps_its_black() {
	simctl sink hdmi-selectable
	converts 1080p 1920x1080p60 16 1
	simctl sink hdmi
	converts 576p 720x576p50 17 3
}

test_component_video_is_converted() {
	converts 480i 720x480i60 6 3 --ypbpr
	assert_sink repeat=2 tmds=27000000
	converts 576p 720x576p50 17 3 --ypbpr
	converts 720p 1280x720p60 4 3 --ypbpr
	converts 1080i 1920x1080i60 5 3 --ypbpr
}

test_slow_modes_are_repeated() {
	converts 576i 720x576i50 21 3 --ypbpr
	converts 240p 720x240p60 8 3
	converts 288p 720x288p50 23 3
	assert_sink repeat=2
}

test_standard_rasters_with_other_polarities_are_exact() {
	simctl sink hdmi
	converts '25.175 640 656 752 800 480 490 492 525 +hsync +vsync' 640x480p60 1 1
	assert_contains "$(status sink.modeline)" "+hsync +vsync"
	converts '40 800 840 968 1056 600 601 605 628 -hsync -vsync' 800x600p60 0 1
	converts '74.25 1280 1390 1430 1650 720 725 730 750 -hsync +vsync' 1280x720p60 4 3
}

test_it_follows_a_game_between_progressive_and_interlaced() {
	local step source mode vic

	plug 240p 720x240p60 --sync composite
	for step in 480i:720x480i60:6 240p:720x240p60:8 288p:720x288p50:23 576i:720x576i50:21; do
		IFS=: read -r source mode vic <<<"$step"
		simctl source --mode "$source" --sync composite
		await_sink picture=yes "mode=$mode" "vic=$vic"
	done
}

# The monitor gets the board's own lines and rate: 264 at 59.2 Hz.
test_arcade_rasters_need_no_command() {
	local modeline

	plug arcade15k-neogeo-320x224 720x240p59 --sync composite
	read -ra modeline <<<"$(status sink.modeline)"
	assert_eq 264 "${modeline[8]}" lines
	assert_sink vic=0 repeat=2
}

test_component_video_after_vga_has_its_own_size_and_colours() {
	pic smooth 720 480 6 in.ppm
	plug 640x480@60 640x480p60
	plug 480p 720x480p60 --ypbpr --image in.ppm
	shows in.ppm 3

	# A switch may leave no gap, and the next source may have the same timings.
	plug 576p 720x576p50
	pic smooth 720 576 6 in.ppm
	simctl source --mode 576p --ypbpr --image in.ppm
	wait_for 5 status_has "Input pixels: YCbCr"
	await_sink picture=yes
	shows in.ppm 3
}

# HDMI has another N for the audio clock at 74.25 / 1.001 MHz.
test_a_source_at_59_94_hz_keeps_its_code_and_gets_its_audio_clock() {
	plug '74.176 1280 1390 1430 1650 720 725 730 750 +hsync +vsync' 1280x720p60 --ypbpr
	aplay -q -D hw:0,0 -f S16_LE -c 2 -r 48000 /dev/zero &
	await_sink vic=4 audio=48000 audio_n=11648
	simctl source --mode 720p --ypbpr
	await_sink vic=4 audio=48000 audio_n=6144
}

test_a_dvi_monitor_gets_rgb() {
	simctl sink dvi
	pic smooth 720 576 1 in.ppm
	plug 576p 720x576p50 --ypbpr --image in.ppm
	assert_sink protocol=dvi packets=no
	shows in.ppm 3
}

test_the_status_says_why_the_output_is_off() {
	simctl sink dvi
	plug 640x480@60 640x480p60
	unplug
	assert_eq off "$(status tx.output)"

	simctl source --mode 480i --ypbpr
	nap 1
	says "Output: off (pixel repetition needs an HDMI monitor)"

	simctl source --mode '40 800 840 968 1056 600 601 605 700 +hsync +vsync'
	nap 1
	says "Output: off (the signal is in no known mode"
	assert_sink picture=no

	simctl source --mode 640x480@60
	simctl sink off
	nap 1
	says "Output: off (no monitor)"
}

test_the_status_warns_of_a_monitor_that_does_not_listen() {
	simctl sink hdmi
	plug 640x480@60 640x480p60
	simctl fault rxsense-dead 1
	wait_for 5 status_has "Warning: no receiver sense"
	simctl fault none
}

test_an_unlisted_mode_is_sent_with_one_warning() {
	simctl sink dvi
	plug 1024x768@60 1024x768p60
	assert_fails status_has Warning
	dmesg -C
	plug 640x480@60 640x480p60
	plug mac-832x624@75 832x624p75
	plug mac-832x624@75 832x624p75
	assert_eq "the monitor does not list 832x624p75; sending it all the same" \
		"$(dmesg | grep -o 'the monitor does not list.*')"
	says "Warning: this mode is not in the monitor's EDID"
}

dos_640x400() {
	v4l2-ctl -d $ADC --set-dv-bt-timings \
		"clear,width=640,height=400,pixelclock=25175000,polarities=1,$1,hs=96,vfp=13,vs=2,vbp=34"
	nap 1.5
}

test_timings_set_by_hand_reach_both_chips() {
	simctl sink hdmi
	pic noise 640 400 2 in.ppm
	plug dos-640x400@70 720x400p70 --image in.ppm
	dos_640x400 hfp=16,hbp=48
	assert_sink picture=yes mode=640x400p70
	shows in.ppm 1

	# This source's picture is three pixels later, in the same raster.
	plug '25.175 640 653 749 800 400 413 415 449 -hsync +vsync' 640x400p70 --image in.ppm
	assert_fails shows in.ppm 1
	dos_640x400 hfp=13,hbp=51
	shows in.ppm 1

	# No front porch is left for the digitiser's lag.
	dos_640x400 hfp=1,hbp=63
	assert_sink picture=yes mode=640x400p70
}

test_the_transmitter_follows_a_divider_set_by_hand() {
	simctl sink hdmi
	plug 640x480@60 640x480p60
	pic noise 640 400 2 in.ppm
	plug '25.175 640 656 752 800 400 412 414 449 -hsync +vsync' 720x400p70 --image in.ppm
	v4l2-ctl -d $ADC -c pll_auto=0,pll_divider=800
	await_sink picture=yes mode=640x400p70
	shows in.ppm 1

	# A pulse that reaches into the picture leaves none, and the status says so.
	v4l2-ctl -d $ADC -c hsout_auto=0,hsout_width=200
	await_sink picture=no
	says "Output: off (the horizontal timing is out of range)"

	# So does a clock of 76 MHz from the oscillator's range for 12 to 32 MHz.
	v4l2-ctl -d $ADC -c hsout_auto=1,pll_divider=2400
	wait_for 5 status_has "Output: off (no stable video on the pins)"
	assert_sink picture=no
	v4l2-ctl -d $ADC -c pll_vco_range=2,pll_charge_pump=4
	await_sink picture=yes mode=1920x400p70

	v4l2-ctl -d $ADC -c pll_auto=1
	await_sink picture=yes mode=720x400p70

	# VGA with a longer front porch.
	pic noise 640 480 2 in.ppm
	plug '26.182 640 688 784 832 480 490 492 525 -hsync -vsync' 640x480p60 --image in.ppm
	v4l2-ctl -d $ADC -c pll_auto=0,pll_divider=832
	await_sink picture=yes mode=640x480p60 vic=0
	shows in.ppm 1
	v4l2-ctl -d $ADC -c pll_auto=1
	await_sink picture=yes vic=1
}

# The Mega Drive's 427.5 dots a line, each sampled twice.
test_a_machines_timings_and_controls_reach_the_monitor() {
	local raster=width=640,height=224,pixelclock=13423294,hfp=49,hs=62,hbp=104,vfp=11,vs=3,vbp=24

	simctl sink hdmi
	pic noise 640 224 2 in.ppm
	plug '13.423 640 689 751 855 224 235 238 262 -hsync -vsync' 720x240p60 \
		--sync composite --image in.ppm --delay 14
	v4l2-ctl -d $ADC --set-dv-bt-timings "clear,$raster" -c sampling_phase=30
	await_sink picture=yes mode=640x224p60 vic=0 repeat=2
	shows in.ppm 1
	v4l2-ctl -d $ADC -c sampling_phase=16

	# They stay when the monitor is plugged in again.
	simctl sink off
	nap 0.3
	simctl sink hdmi
	await_sink picture=yes mode=640x224p60
}

test_the_digitisers_controls_work_live() {
	printf 'P6 1 1 255\n\x80\x80\x80' >grey.ppm
	plug 640x480@60 640x480p60 --image grey.ppm
	v4l2-ctl -d $ADC -c red_offset=10
	simctl screenshot seen.ppm
	v4l2-ctl -d $ADC -c red_offset=0
	assert_eq " 138 128 128" "$(tail -c 3 seen.ppm | od -An -tu1)"

	# RGB with sync on green passes for component video until the user says otherwise.
	pic smooth 720 576 4 in.ppm
	plug 576p 720x576p50 --sync green --image in.ppm
	v4l2-ctl -d $ADC -c input_encoding=1
	wait_for 5 status_has "Input pixels: RGB"
	await_sink picture=yes
	shows in.ppm 3
	v4l2-ctl -d $ADC -c input_encoding=0
}

test_the_transmitter_offers_edid_and_controls() {
	simctl sink hdmi-4-blocks --save edid.bin
	plug 720p 1280x720p60
	v4l2-ctl -d $TX --get-edid format=raw,file=read.bin
	cmp edid.bin read.bin
	assert_eq "hotplug_present: 1 rxsense_present: 1 edid_present: 1" \
		"$(v4l2-ctl -d $TX -C hotplug_present,rxsense_present,edid_present | xargs)"

	v4l2-ctl -d $TX -c tx_rgb_quantization_range=1
	await_sink picture=yes encoding=rgb range=limited
	v4l2-ctl -d $TX -c tx_rgb_quantization_range=0,transmit_mode=0
	await_sink picture=yes protocol=dvi
	v4l2-ctl -d $TX -c transmit_mode=1
	await_sink picture=yes protocol=hdmi

	simctl sink off
	nap 0.5
	assert_eq "hotplug_present: 0 edid_present: 0" \
		"$(v4l2-ctl -d $TX -C hotplug_present,edid_present | xargs)"
}

test_a_picture_can_be_marked_as_wide() {
	simctl sink hdmi
	plug 576p 720x576p50 --ypbpr
	v4l2-ctl -d $TX -c aspect_ratio=2
	await_sink picture=yes vic=18
	plug 480i 720x480i60 --ypbpr
	assert_sink vic=7
	v4l2-ctl -d $TX -c aspect_ratio=0
	await_sink picture=yes vic=6
}

test_the_users_edid_stands_for_one_that_cannot_be_read() {
	simctl sink hdmi --save edid.bin
	plug 480i 720x480i60 --ypbpr
	assert_fails v4l2-ctl -d $TX --set-edid format=raw,file=edid.bin
	assert_contains "$(dmesg)" "EDID refused: the monitor gives its own"

	simctl sink off
	nap 0.3
	simctl fault ddc-nack 100000
	simctl sink hdmi
	nap 2
	says "needs an HDMI monitor"

	v4l2-ctl -d $TX --set-edid format=raw,file=edid.bin
	await_sink picture=yes protocol=hdmi mode=720x480i60
	says "2 EDID blocks, set by the user"

	# One that is refused changes nothing, and a replug does not either.
	head -c 128 edid.bin >short.bin
	assert_fails v4l2-ctl -d $TX --set-edid format=raw,file=short.bin
	assert_contains "$(dmesg)" "EDID refused: it has fewer blocks than it declares"
	simctl sink off
	nap 0.3
	simctl sink hdmi
	await_sink picture=yes protocol=hdmi
	v4l2-ctl -d $TX --get-edid format=raw,file=read.bin
	cmp edid.bin read.bin

	v4l2-ctl -d $TX --clear-edid 0
	await_sink picture=no
	assert_eq "edid_present: 0" "$(v4l2-ctl -d $TX -C edid_present)"

	# The manual's line for those without a file.
	v4l2-ctl -d $TX --set-edid type=hdmi
	await_sink picture=yes protocol=hdmi mode=720x480i60
	v4l2-ctl -d $TX --clear-edid 0
}

test_audio_plays_through_a_mode_change() {
	simctl sink hdmi
	plug 640x480@60 640x480p60
	speaker-test -c 2 -r 48000 -t sine >/dev/null &
	await_sink audio=48000
	plug 576p 720x576p50 --ypbpr
	await_sink audio=48000 audio_flat=no
}

test_it_follows_random_changes() {
	local modes=(
		"640x480p60 640x480@60" "720x400p70 dos-720x400@70" "800x600p60 800x600@60"
		"640x350p70 dos-640x350@70" "720x576p50 576p --ypbpr" "720x480i60 480i --ypbpr"
		"640x480p75 640x480@75 --sync composite"
	) sinks=(hdmi hdmi-rgb hdmi-3-blocks dvi) sink=hdmi source=(640x480p60) i

	RANDOM=5
	plug 640x480@60 640x480p60
	for ((i = 0; i < 50; i++)); do
		if ((RANDOM % 3)); then
			read -ra source <<<"${modes[RANDOM % ${#modes[@]}]}"
			simctl source --mode "${source[@]:1}"
		else
			sink=${sinks[RANDOM % ${#sinks[@]}]}
			simctl sink "$sink"
		fi

		# Half the changes come while the last is still being followed.
		if ((RANDOM % 2)); then
			nap "0.$((RANDOM % 6))"
		elif [[ $sink == dvi && ${source[0]} == *i* ]]; then
			await_sink picture=no
		else
			await_sink picture=yes "mode=${source[0]}" "protocol=${sink%%-*}"
		fi
	done

	simctl sink hdmi
	converts 640x480@60 640x480p60 1 1
}

test_each_failed_transfer_of_a_mode_change_is_made_good() {
	local n modes=(640x480p60 720x400p70)

	for ((n = 1; n < 130; n += STRESS ? 1 : 13)); do
		simctl fault i2c-fail $n
		simctl source --mode "${modes[n % 2]}"
		nap 1
		await_sink picture=yes "mode=${modes[n % 2]}"
	done
}

test_either_driver_can_go_and_come_back_with_the_nodes_open() {
	local chip

	plug 640x480@60 640x480p60
	for chip in cat9883c/0-004c cat6612/0-004d; do
		exec 8<$ADC 9<$TX
		echo "${chip#*/}" >"/sys/bus/i2c/drivers/${chip%/*}/unbind"
		await_sink picture=no
		exec 8<&- 9<&-
		echo "${chip#*/}" >"/sys/bus/i2c/drivers/${chip%/*}/bind"
		await_sink picture=yes mode=640x480p60
		assert_eq "cat9883c 0-004c" "$(</sys/class/video4linux/v4l-subdev0/name)"
	done
}

test_the_transmitter_can_be_bound_again_while_the_digitisers_node_stays_open() {
	local driver=/sys/bus/i2c/drivers/cat6612 references _

	references=$(cat /sys/module/ite_cat{9883c,6612}/refcnt)
	v4l2-ctl -d $ADC -c sampling_phase=5
	exec 8<$ADC
	for _ in 1 2; do
		echo 0-004d >$driver/unbind
		await_sink picture=no
		echo 0-004d >$driver/bind
		await_sink picture=yes mode=640x480p60
		assert_eq "cat9883c 0-004c"$'\n'"cat6612 0-004d" "$(cat /sys/class/video4linux/*/name)"
	done
	exec 8<&-
	assert_eq "$references" "$(cat /sys/module/ite_cat{9883c,6612}/refcnt)" references

	# The digitiser has kept its settings, and with no node open gets its number back.
	echo 0-004d >$driver/unbind
	echo 0-004d >$driver/bind
	assert_eq "sampling_phase: 5" "$(v4l2-ctl -d $ADC -C sampling_phase)"

	# The new converter hears of the old digitiser's controls.
	v4l2-ctl -d $ADC -c sampling_phase=16,pll_auto=0,pll_divider=900
	await_sink picture=yes mode=720x480p60
	v4l2-ctl -d $ADC -c pll_auto=1
}

test_the_picture_is_back_after_sleep_and_after_the_module_is_loaded_again() {
	simctl sink hdmi
	plug 640x480@60 640x480p60
	simctl asleep source --mode 800x600@60
	await_sink picture=yes mode=800x600p60

	rmmod ite-cat6612
	await_sink picture=no
	modprobe ite-cat6612
	await_sink picture=yes mode=800x600p60
}

test_compliance() {
	simctl sink hdmi
	plug 640x480@60 640x480p60
	v4l2-compliance -m /dev/media0 >report || true
	grep -q '^Grand Total.*Failed: 0, Warnings: 0$' report ||
		fail "$(grep -iE 'fail|warn' report)"
	assert_contains "$(<report)" "device $TX:"
}

# An AD9883A cannot measure a mode, so it needs its timings set.
test_an_ad9883a_on_16_lines_converts_once_its_timings_are_set() {
	simctl overlay off
	simctl overlay /opt/cat/boards/direct-narrow.dtbo
	simctl sink hdmi
	pic smooth 720 576 3 in.ppm
	simctl source --mode 576p --ypbpr --image in.ppm
	wait_for 5 test -e $TX
	nap 1
	says "set its timings"
	v4l2-ctl -d $ADC --set-dv-bt-timings \
		clear,width=720,height=576,pixelclock=27000000,hfp=12,hs=64,hbp=68,vfp=5,vs=5,vbp=39
	await_sink picture=yes mode=720x576p50 vic=17
	shows in.ppm 3
}
