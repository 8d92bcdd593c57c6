/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Compiled into the guest kernel's APIC code. QEMU's APIC timer always runs at
 * 1 GHz, and measuring that takes half a minute on an instruction-counting clock.
 */

#include <linux/init.h>
#include <asm/apic.h>

static int __init catsim_preset_apic_timer(char *unused)
{
	lapic_timer_period = 1000000000 / HZ;

	return 0;
}
early_param("qemu_apic_timer", catsim_preset_apic_timer);
