// SPDX-License-Identifier: GPL-2.0
/* The guest's first process: joins the payload to the Debian root, and runs "boot" there. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static void check(int result, const char *what)
{
	if (result) {
		perror(what);
		reboot(RB_AUTOBOOT);
		exit(1);
	}
}

static void mount_at(const char *source, const char *target, const char *type, unsigned long flags)
{
	mkdir(target, 0755);
	check(mount(source, target, type, flags, NULL), target);
}

int main(void)
{
	mount_at("dev", "/dev", "devtmpfs", 0);
	check(syscall(SYS_finit_module, open("/root.ko", O_RDONLY | O_CLOEXEC), "", 0), "root.ko");
	for (int tries = 0; tries < 1000 && close(open("/dev/pmem0", O_RDONLY)); tries++)
		usleep(10000);

	mount_at("/dev/pmem0", "/root", "ext2", MS_NOATIME);
	mount_at("/dev", "/root/dev", NULL, MS_MOVE);
	mount_at("pts", "/root/dev/pts", "devpts", 0);
	mount_at("shm", "/root/dev/shm", "tmpfs", 0);
	mount_at("proc", "/root/proc", "proc", 0);
	mount_at("sys", "/root/sys", "sysfs", 0);
	mount_at("debug", "/root/sys/kernel/debug", "debugfs", 0);
	mount_at("tmp", "/root/tmp", "tmpfs", 0);
	mount_at("/opt/cat", "/root/opt/cat", NULL, MS_BIND);
	mount_at("/opt/cat/lib/modules", "/root/usr/lib/modules", NULL, MS_BIND);
	check(chroot("/root") || chdir("/"), "chroot");

	check(execl("/opt/cat/bin/boot", "boot", NULL), "boot");
}
