/* SPDX-License-Identifier: GPL-2.0 */
/* CAT9883C: the register values for given settings. No I/O and no state. */
#ifndef CAT9883C_ENCODE_H
#define CAT9883C_ENCODE_H

#include "cat9883c_regs.h"
#include "types.h"

/* Indexed by address. Reserved bits and unused registers are 0. */
struct cat9883c_regs {
	u8 at[CAT9883C_REG_FILTER + 1];
};

void cat9883c_encode(const struct cat9883c_board *board,
		     const struct cat9883c_settings *settings,
		     const struct cat9883c_input *input,
		     struct cat9883c_regs *regs);

#endif
