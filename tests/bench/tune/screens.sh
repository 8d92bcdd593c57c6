# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Draws screens with free programs and artwork from Debian. Needs sim/lab/common.sh.

PACKAGES=$CACHE/bench-packages

fetch_package() {
	cd "$PACKAGES/$1" || return
	apt-get -qq download "$1" || { apt_update && apt-get -qq download "$1"; }
	dpkg-deb -x ./*.deb .
	rm ./*.deb
}

# package_file PACKAGE PATH: unpacks the package in the cache, and prints where the file is.
package_file() {
	local file

	cached "$PACKAGES/$1" "$1" "Fetching $1" fetch_package "$1" >&2
	# shellcheck disable=SC2086 # the path may be a pattern
	for file in "$PACKAGES/$1"/$2; do
		[ -f "$file" ] || die "Debian's $1 has no file $2"
		echo "$file"
		return
	done
}

# Commands for QEMU's monitor: waits for a text on the VGA screen, and saves that screen.
await_text() {
	local tries

	for ((tries = 0; tries < 240; tries++)); do
		echo "pmemsave 0xb8000 4000 text"
		sleep 0.5
		[ -s text ] || continue
		od -An -v -tc -w2 text | cut -c 4 | tr -d '\n' | grep -qi "$1" || continue
		sleep 0.5
		echo "screendump screen.ppm"
		break
	done
	echo quit
}

# draw_firmware NAME: boots a PC that has no disk and no network, and leaves screen.ppm.
draw_firmware() {
	local text options=(-nic none)

	case $1 in
	seabios) text='No bootable device' ;;
	ipxe) text=Configuring options=(-nic "hubport,hubid=0,model=e1000" -boot n) ;;
	memtest) text='Test.*#' options+=(-kernel "$(package_file memtest86+ 'boot/m*x64*.bin')") ;;
	invaders) text='-[*]-' options+=(-kernel "$(package_file grub-invaders 'boot/invaders*')") ;;
	*) die "no firmware '$1'" ;;
	esac

	await_text "[^ ]*$text" | timeout 150 qemu-system-x86_64 -accel tcg -m 64 -display none \
		-monitor stdio "${options[@]}" >log 2>&1
	[ -s screen.ppm ] || die "$1 did not show '$text'"
}

# terminal FOREGROUND BACKGROUND COMMAND: fills the screen, with a prompt after the command.
terminal() {
	exec xterm -geometry "$((width / 8))x$((height / 13))+0+0" -fn 8x13 -b 0 -bw 0 \
		-fg "$1" -bg "$2" -e env -i TERM=xterm PS1='$ ' sh -c "$3; exec sh -i"
}

start_x11_scene() {
	local licence=/usr/share/common-licenses/GPL-2

	case $1 in
	prompt) terminal gray67 black 'uname -s' & ;;
	blue-prompt) terminal white '#0055aa' 'uname -s' & ;;
	licence) terminal gray67 black "head -n 60 $licence" & ;;
	green-text) terminal green black "od -Ax -tx1z $licence | head -n 60" & ;;
	listing) terminal white black 'ls -C --color=always /usr/share/X11/locale' & ;;
	amber-prompt) terminal orange black 'echo READY' & ;;
	paper) terminal black white "tail -n 60 $licence" & ;;
	font-table) xfd -fn 8x13 -geometry "${width}x$height+0+0" -bw 0 & ;;
	dialog)
		terminal white black "whiptail --yesno 'Write the changes to disk?' 8 40" &
		;;
	desktop)
		twm -f /dev/null &
		xterm -geometry 50x14+20+30 -e sh -c "head -n 13 $licence; exec cat" &
		xcalc -geometry -10-10 &
		xlogo -geometry 90x90+40-20 &
		;;
	tools)
		twm -f /dev/null &
		xeyes -geometry 120x80-20+20 &
		xclock -geometry 140x140-20-20 &
		bitmap -geometry 400x420+10+10 &
		;;
	editor) xedit -geometry "${width}x$height+0+0" -bw 0 $licence & ;;
	*) die "no X11 scene '$1'" ;;
	esac
}

# draw_x11 NAME WIDTH HEIGHT: leaves screen.ppm, once the programs have stopped drawing.
draw_x11() (
	local width=$2 height=$3 background=-br empty last='' now tries still=0

	need xvfb:Xvfb xterm:xterm twm:twm x11-apps:xcalc x11-utils:xfd whiptail:whiptail \
		xfonts-base:/usr/share/fonts/X11/misc/8x13.pcf.gz
	# shellcheck disable=SC2046 # one word for each job
	trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT
	case $1 in desktop | tools) background=-retro ;; esac

	mkfifo display
	Xvfb -displayfd 3 -nolisten tcp -nocursor -noreset -fbdir . $background \
		-screen 0 "${width}x${height}x24" 3>display 2>log &
	read -r -t 60 DISPLAY <display || die "Xvfb did not start: $(tail -n 3 log)"
	export DISPLAY=:$DISPLAY LC_ALL=C
	empty=$(cksum <Xvfb_screen0)
	start_x11_scene "$1" >>log 2>&1

	for ((tries = 0; still < 3; tries++)); do
		[ $tries -lt 120 ] || die "the X11 scene '$1' was not drawn: $(tail -n 3 log)"
		sleep 0.5
		now=$(cksum <Xvfb_screen0)
		[[ $now == "$last" && $now != "$empty" ]] && still=$((still + 1)) || still=0
		last=$now
	done
	convert xwd:Xvfb_screen0 screen.ppm
)

# draw_screen SCREEN FIT WIDTH HEIGHT FILE: works in the current directory, which is empty.
draw_screen() {
	local picture=screen.ppm size=$3x$4 fit

	case $1 in
	firmware:*) draw_firmware "${1#*:}" ;;
	x11:*) draw_x11 "${1#*:}" "$3" "$4" ;;
	*) picture=$(package_file "${1%%:*}" "usr/share/${1#*:}") ;;
	esac

	# Artwork is sampled, not filtered, so that its pixels stay as sharp as they were drawn.
	case $2 in
	crop) fit=(-extent "$size") ;;
	mono) fit=(-extent "$size" -colorspace Gray -threshold 50%) ;;
	fill) fit=(-sample "$size!") ;;
	dither) fit=(-sample "$size!" -ordered-dither "o4x4,3") ;;
	letterbox) fit=(-sample "$3x$(($4 * 3 / 4))!" -gravity center -extent "$size") ;;
	border) fit=(-sample "$(($3 * 4 / 5))x$(($4 * 4 / 5))!" -gravity center -extent "$size") ;;
	*) die "no fit '$2'" ;;
	esac
	convert "$picture" -background black -alpha remove +repage "${fit[@]}" -type TrueColor \
		-strip -depth 8 "$5"
}
