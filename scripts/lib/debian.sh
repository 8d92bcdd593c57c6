# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Cached Debian 13 roots, for the tools that must be Debian 13's on any machine.

# shellcheck source=sim/lab/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../sim/lab/common.sh"

bootstrap() {
	local dir=$1

	shift
	as_root rm -rf --one-file-system "$dir"
	# Its mounts are private, so that an interrupted run leaves none behind.
	as_root unshare --mount env INITRD=No mmdebstrap --verbose --variant=apt --format=directory \
		--dpkgopt='force-unsafe-io' --dpkgopt='path-exclude=/usr/share/locale/*' \
		"$@" trixie "$dir"
}

# debian_root NAME MMDEBSTRAP_OPTION...
# Prints the directory of a root, which it first builds if need be.
debian_root() {
	local name=$1 dir=$CACHE/debian-$1

	shift
	need "${ROOTFS_NEEDS[@]}"
	cached "$dir" "$(digest <<<"$*")" "Building the Debian 13 root '$name' (once)" \
		bootstrap "$dir" "$@"
	echo "$dir"
}

tools_root() {
	local backports

	# Debian 13 has dt-schema only as a backport.
	backports="deb [signed-by=$KEYRING] $(debian_mirror) trixie-backports main"
	debian_root tools --setup-hook="echo '$backports' >\"\$1/etc/apt/sources.list.d/backports.list\"" \
		--include='build-essential debhelper dh-dkms lintian dt-schema'
}

# in_root ROOT WORK COMMAND...
# Runs a command in a root, in /mnt, which is this machine's directory WORK. The mounts
# are private to the command, and what it leaves in WORK belongs to the caller.
in_root() {
	local work=$2 status=0

	# shellcheck disable=SC2016 # the inner shell expands them
	as_root unshare --mount sh -ec '
		root=$1
		mount --rbind /dev "$root/dev"
		mount --rbind /proc "$root/proc"
		mount --bind "$2" "$root/mnt"
		shift 2
		exec chroot "$root" env -i -C /mnt PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 "$@"
	' sh "$@" || status=$?
	as_root chown -hR "$(id -u):$(id -g)" "$work"
	return "$status"
}

# Copies the project's files, committed or not, into a new directory.
copy_project() {
	need rsync:rsync
	mkdir -p "$1"
	rsync -a --exclude=/.git --filter=':- .gitignore' "$TOP/" "$1/"
}
