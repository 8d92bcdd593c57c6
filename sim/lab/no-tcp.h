/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Compiled into the guest kernel's socket core. Some 6.12 releases do not link
 * without TCP/IP, for one call that only TCP can reach.
 */

#pragma weak __reqsk_free
