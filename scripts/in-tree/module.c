// SPDX-License-Identifier: GPL-2.0
/* The simulator as KUnit alone needs it: tests make the boards, and there is no simctl. */

#include <linux/module.h>

MODULE_DESCRIPTION("CAT9883C, AD9883A and CAT6612 models for KUnit");
MODULE_LICENSE("GPL");
