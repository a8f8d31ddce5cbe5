//! The exact search under bounds: sweeps with a rising threshold.
//!
//! A sweep keeps every derivation that costs at most its threshold. So what it finds within the
//! threshold is proven best, and if it finds nothing, no derivation is that cheap.

use super::search::{Parse, Sweep};
use super::{Engine, Scratch};
use crate::base::limits::{Limit, Meter};
use crate::chart::ItemId;
use crate::chart::guide::Pruner;
use crate::forest::best::by_weight;
use crate::grammar::Terminal;

fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

/// A threshold this far above the floor is dropped altogether.
const WIDEST_MARGIN: f64 = 1e4;

struct Search<'a> {
    engine: &'a Engine,
    input: &'a [Terminal],
    /// How many best derivations; with none, any derivation will do.
    wanted: usize,
    scratch: &'a mut Scratch,
    meter: &'a Meter,
    best_so_far: &'a mut Option<Parse>,
    /// The wanted derivations are known to cost no more than this.
    ceiling: f64,
}

impl Engine {
    /// Comes after the scratch memory's pruner has been prepared for `input`.
    pub(super) fn guided(
        &self,
        input: &[Terminal],
        wanted: usize,
        scratch: &mut Scratch,
        meter: &Meter,
        best_so_far: &mut Option<Parse>,
    ) -> Result<Option<ItemId>, Limit> {
        let price = Pruner::price(&self.tables, input.len()).unwrap_or(usize::MAX);
        Search { engine: self, input, wanted, scratch, meter, best_so_far, ceiling: f64::INFINITY }
            .run(price)
    }
}

impl Search<'_> {
    /// `price` is what one round of tuning costs, in the chart's units of work.
    fn run(&mut self, price: usize) -> Result<Option<ItemId>, Limit> {
        let debug = knob("DEBUG", 0.0) > 0.0;
        let t0 = std::time::Instant::now();
        let (mut refuted, mut step) = (f64::NEG_INFINITY, knob("STEP", 1.0));
        let (mut previous_work, mut rounds, mut beam_work) = (0, 0, 0);
        while self.floor() < f64::INFINITY {
            let margin = refuted.max(self.floor()) + step - self.floor();
            let threshold = self.ceiling.min(if margin < WIDEST_MARGIN {
                self.floor() + margin
            } else {
                f64::INFINITY
            });
            let goal = self.sweep(threshold, None)?;
            let work = self.scratch.chart.work;
            if debug {
                eprintln!(
                    "{:8.1}ms n={} floor {:.2} T {:.2} work {} items {} price {} rounds {} ceil {:.2} {}",
                    t0.elapsed().as_secs_f64() * 1e3,
                    self.input.len(),
                    self.floor(),
                    threshold,
                    work,
                    self.scratch.chart.len(),
                    price,
                    rounds,
                    self.ceiling,
                    goal.is_some()
                );
            }
            if threshold == f64::INFINITY || self.settles(goal, threshold)? {
                return Ok(goal);
            }
            refuted = threshold;
            // Aim at three times the work, so that the last sweep outweighs all before it.
            let growth = (work as f64 + 3000.0) / (previous_work as f64 + 3000.0);
            if previous_work > 0 {
                step *= (knob("GROW", 3.0).ln() / growth.ln().max(0.1)).clamp(0.5, 2.0);
            }
            step = step.max(0.25);
            previous_work = work.max(1);
            let due = (work as f64 * knob("TUNE", 0.3) / price as f64) as usize;
            for _ in 0..due.min(knob("MAXR", 30.0) as usize) {
                let reach = (refuted - self.floor()).max(0.0) + knob("REACH", 6.0);
                let rate = knob("RATE", 0.5) / (1.0 + rounds as f64 * knob("DECAY", 0.05));
                self.scratch.pruner.tune(rate as f32, reach as f32, self.meter)?;
                (rounds, previous_work) = (rounds + 1, 0);
                step = step.min(knob("STEP", 1.0));
            }
            if work > knob("BEAMAT", 1e6) as usize && work > 4 * beam_work {
                beam_work = work;
                let width = work / self.input.len().max(1) / knob("BEAMW", 40.0) as usize;
                let goal = self.sweep(self.ceiling.min(refuted + 20.0), Some(width))?;
                if self.settles(goal, refuted)? && self.wanted == 0 {
                    return Ok(goal);
                }
                if debug {
                    eprintln!(
                        "{:8.1}ms beam {} work {} ceil {:.2}",
                        t0.elapsed().as_secs_f64() * 1e3,
                        width,
                        self.scratch.chart.work,
                        self.ceiling
                    );
                }
            }
        }
        Ok(None)
    }

    fn floor(&self) -> f64 {
        self.scratch.pruner.floor().into()
    }

    fn sweep(&mut self, threshold: f64, beam: Option<usize>) -> Result<Option<ItemId>, Limit> {
        self.scratch.pruner.begin(threshold, beam, self.meter)?;
        Ok(
            match self.engine.sweep(
                self.input,
                self.scratch,
                self.wanted > 0,
                true,
                None,
                self.meter,
            )? {
                Sweep::Accepted(goal) => Some(goal),
                Sweep::Rejected | Sweep::OverBudget => None,
            },
        )
    }

    /// Whether the chart has the wanted derivations within `threshold`. Takes note of them if not.
    fn settles(&mut self, goal: Option<ItemId>, threshold: f64) -> Result<bool, Limit> {
        let Some(goal) = goal.filter(|_| self.wanted > 0) else { return Ok(goal.is_some()) };
        let meter = self.meter.holding(self.scratch.bytes());
        let forest = self.engine.forest(&self.scratch.chart);
        let Some(ranking) = forest.rank(goal, by_weight, &meter)? else { return Ok(true) };
        if self.wanted == 1 && ranking.least_cost() <= threshold {
            return Ok(true);
        }
        let mut found = ranking.take(self.wanted, &meter)?;
        let last = found.get(self.wanted - 1).map_or(f64::INFINITY, |&(cost, _)| cost);
        // The margin keeps rounding from putting the same derivation just above the next threshold.
        self.ceiling = self.ceiling.min(last + 1e-6 * (1.0 + last.abs()));
        let (cost, threads) = found.swap_remove(0);
        if self.best_so_far.as_ref().is_none_or(|known| known.log_weight < -cost) {
            *self.best_so_far = Some(self.engine.parse(threads));
        }
        Ok(last <= threshold)
    }
}
