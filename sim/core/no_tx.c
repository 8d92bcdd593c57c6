// SPDX-License-Identifier: GPL-2.0
/* Lets a board build without the transmitter's model. */

#include "core.h"

struct catsim_chip *__weak catsim_tx_create(struct catsim_board *board)
{
	return ERR_PTR(-ENODEV);
}
