/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CATSIM_SOC_CLOCKS_H
#define CATSIM_SOC_CLOCKS_H

struct catsim_soc;

int devm_catsim_soc_add_clocks(struct catsim_soc *soc);

#endif
