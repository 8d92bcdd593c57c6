# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Paths, messages, packages and cached steps for the lab's scripts.

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
LAB=$TOP/sim/lab
CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/cat-video
JOBS=${JOBS:-$(nproc)}
PATH=$PATH:/usr/sbin:/sbin
export TOP LAB CACHE JOBS

# What each part of the lab needs, for need() below.
# shellcheck disable=SC2034
{
	KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
	KERNEL_NEEDS=(
		gcc:gcc make:make flex:flex bison:bison bc:bc kmod:depmod perl:perl xz-utils:xz
		lz4:lz4 libc6-dev:/usr/include/stdio.h libelf-dev:/usr/include/gelf.h
	)
	ROOTFS_NEEDS=(mmdebstrap:mmdebstrap e2fsprogs:mke2fs "debian-archive-keyring:$KEYRING")
	GUEST_NEEDS=(qemu-system-x86:qemu-system-x86_64 rsync:rsync cpio:cpio device-tree-compiler:dtc)
}

# The kernel builds below are no part of a make that called us.
unset MAKEFLAGS MAKELEVEL MFLAGS

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 125
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "not root and no sudo; run as root: $*"
	fi
}

apt_update() {
	# One unreachable third-party source must not stop the rest.
	as_root apt-get -qq update >&2 || say "apt-get update failed; using the old lists"
}

# need PACKAGE:PROOF...
# Installs each Debian package whose proof, a command or a path, is missing.
need() {
	local item proof missing=()

	for item; do
		proof=${item#*:}
		case $proof in
		/*) [ -e "$proof" ] ;;
		*) command -v "$proof" >/dev/null ;;
		esac || missing+=("${item%%:*}")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	command -v apt-get >/dev/null ||
		die "no apt here; install the equivalents of: ${missing[*]}"

	say "==> Installing ${missing[*]}"
	apt_update
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -y \
		-o DPkg::Lock::Timeout=600 --no-install-recommends \
		install "${missing[@]}" </dev/null >/dev/null ||
		die "could not install ${missing[*]}"
}

# The Debian archive that this machine's apt sources name.
debian_mirror() {
	local mirror

	# shellcheck disable=SC2016 # apt expands it
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)
	[ -n "$mirror" ] || die "no Debian archive in this machine's apt sources"
	echo "$mirror"
}

# The device can be there, and open, on a CPU that cannot virtualise.
has_kvm() {
	grep -qwE 'vmx|svm' /proc/cpuinfo && (: <>/dev/kvm) 2>/dev/null
}

# Whether a board runs one of the kernel's own SoC drivers, which the lab builds for 6.12.
has_soc() {
	local include

	while read -r include; do
		[ "$include" != soc.dtsi ] || return 0
		[[ $include != *.dtso ]] || ! has_soc "${include%.dtso}" || return 0
	done < <(grep -hsoP '^#include "\K[^"/]+(?=")' "$TOP"/{board-dt/virtual,tests/boards}/"$1.dtso")
	return 1
}

# A short digest of standard input.
digest() {
	sha256sum | cut -c 1-16
}

# cached DIR KEY TITLE COMMAND...
# Runs the command unless DIR was completed with this key. The stamp is written
# last, so an interrupted step runs again. The output goes to DIR.log.
cached() {
	local dir=$1 key=$2 title=$3

	shift 3
	[ "$(cat "$dir.stamp" 2>/dev/null)" != "$key" ] || return 0
	mkdir -p "$dir"
	(
		flock -w 7200 9 || die "$dir.lock is still held after two hours"
		[ "$(cat "$dir.stamp" 2>/dev/null)" != "$key" ] || exit 0
		rm -f "$dir.stamp"
		say "==> $title"
		with_progress "$dir.log" "$@"
		echo "$key" >"$dir.stamp"
	) 9>"$dir.lock"
}

# with_progress LOG COMMAND...
# Shows the command's latest line every 15 seconds, and its last ones on failure.
with_progress() {
	local log=$1 start=$SECONDS status=0

	shift
	set +e
	(
		set -e
		"$@"
	) </dev/null 2>&1 | tee "$log" | report_progress
	status=${PIPESTATUS[0]}
	set -e
	if [ "$status" != 0 ]; then
		tail -n 40 "$log" >&2
		die "that step failed; its log is $log"
	fi
	say "    done in $((SECONDS - start)) s"
}

report_progress() {
	local line count=0 start=$SECONDS shown=$SECONDS

	while read -r line; do
		count=$((count + 1))
		[ $((SECONDS - shown)) -ge 15 ] || continue
		shown=$SECONDS
		say "    $((shown - start)) s, $count steps: ${line:0:70}"
	done
}
