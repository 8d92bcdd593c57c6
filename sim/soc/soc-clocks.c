// SPDX-License-Identifier: GPL-2.0
/* A fake controller's clocks. Each has a gate and takes any rate. */

#include <linux/clk-provider.h>
#include <linux/device.h>
#include <linux/units.h>

#include "soc-clocks.h"
#include "soc.h"

#define SOC_CLOCK_INITIAL_HZ	(100 * HZ_PER_MHZ)

struct soc_clock {
	struct clk_hw hw;
	struct catsim_soc *soc;
	unsigned long rate;
	bool enabled;
};

struct catsim_soc_clocks {
	struct soc_clock clock[CATSIM_SOC_CLOCKS];
};

static struct soc_clock *to_clock(struct clk_hw *hw)
{
	return container_of(hw, struct soc_clock, hw);
}

static int soc_clock_enable(struct clk_hw *hw)
{
	WRITE_ONCE(to_clock(hw)->enabled, true);
	catsim_soc_wake(to_clock(hw)->soc);

	return 0;
}

static void soc_clock_disable(struct clk_hw *hw)
{
	WRITE_ONCE(to_clock(hw)->enabled, false);
	catsim_soc_wake(to_clock(hw)->soc);
}

static unsigned long soc_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	return to_clock(hw)->rate;
}

static int soc_clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int soc_clock_set_rate(struct clk_hw *hw, unsigned long rate, unsigned long parent_rate)
{
	WRITE_ONCE(to_clock(hw)->rate, rate);
	catsim_soc_wake(to_clock(hw)->soc);

	return 0;
}

static const struct clk_ops soc_clock_ops = {
	.enable = soc_clock_enable,
	.disable = soc_clock_disable,
	.recalc_rate = soc_clock_recalc_rate,
	.determine_rate = soc_clock_determine_rate,
	.set_rate = soc_clock_set_rate,
};

unsigned long catsim_soc_clock_rate(struct catsim_soc *soc, unsigned int index)
{
	struct soc_clock *clock = &soc->clocks->clock[index];

	return READ_ONCE(clock->enabled) ? READ_ONCE(clock->rate) : 0;
}
EXPORT_SYMBOL_GPL(catsim_soc_clock_rate);

static struct clk_hw *soc_clock_get(struct of_phandle_args *spec, void *data)
{
	struct catsim_soc_clocks *clocks = data;

	if (spec->args_count != 1 || spec->args[0] >= CATSIM_SOC_CLOCKS)
		return ERR_PTR(-EINVAL);

	return &clocks->clock[spec->args[0]].hw;
}

int devm_catsim_soc_add_clocks(struct catsim_soc *soc)
{
	soc->clocks = devm_kzalloc(soc->dev, sizeof(*soc->clocks), GFP_KERNEL);
	if (!soc->clocks)
		return -ENOMEM;

	for (unsigned int i = 0; i < CATSIM_SOC_CLOCKS; i++) {
		struct soc_clock *clock = &soc->clocks->clock[i];
		char name[48];
		struct clk_init_data init = { .name = name, .ops = &soc_clock_ops };
		int ret;

		snprintf(name, sizeof(name), "%s-%u", dev_name(soc->dev), i);
		clock->hw.init = &init;
		clock->soc = soc;
		clock->rate = SOC_CLOCK_INITIAL_HZ;

		ret = devm_clk_hw_register(soc->dev, &clock->hw);
		if (ret)
			return ret;
	}

	return devm_of_clk_add_hw_provider(soc->dev, soc_clock_get, soc->clocks);
}
