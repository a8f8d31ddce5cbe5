//! The exact search under bounds: sweeps with a rising threshold.
//!
//! A sweep keeps every derivation that costs at most its threshold. So what it finds within the
//! threshold is proven best, and if it finds nothing, no derivation is that cheap. Only a last sweep
//! that knows no costs can reject the input, so a verdict never depends on them.

use super::search::Parse;
use super::sweep::Pace;
use super::{Engine, Scratch};
use crate::automaton::tape::Tape;
use crate::base::limits::{Limit, Meter};
use crate::chart::ItemId;
use crate::chart::guide::{Pruner, Relaxable};
use crate::forest::best::Criterion;

/// A threshold this far above the floor is dropped altogether.
const WIDEST_MARGIN: f64 = 1e4;
/// The threshold rises so that each sweep takes about this many times the work of the last, which
/// then outweighs all before it.
const GROWTH: f64 = 3.0;
/// Work below this says little about how it will grow.
const SMALL_WORK: f64 = 3_000.0;
/// Work under bounds waits on memory, and takes about this many times as long as work without.
const SLOWDOWN: usize = 10;
/// After a sweep with this much work, a limit may be near, and a beam looks for any parse.
const HEAVY_WORK: usize = 200_000;
/// Where there is no derivation, tuning can raise the floor for ever.
const MOST_ROUNDS: usize = 48;
const BEAM_MARGIN: f64 = 16.0;
const NARROWEST_BEAM: usize = 500;

struct Search<'a> {
    engine: &'a Engine,
    input: &'a Tape,
    /// How many best derivations; with none, any derivation will do.
    wanted: usize,
    scratch: &'a mut Scratch,
    meter: &'a Meter,
    best_so_far: &'a mut Option<Parse>,
    /// What the bounds add to the cost of every derivation. Thresholds include it.
    surcharge: f64,
    /// The wanted derivations are known to cost no more than this.
    ceiling: f64,
}

impl Engine {
    /// False if this automaton has no bounds for `input`, or there is no room for them.
    pub(super) fn prepare_bounds(
        &self,
        input: &Tape,
        scratch: &mut Scratch,
        meter: &Meter,
    ) -> Result<bool, Limit> {
        let Some(common) = self.relaxable.get_or_init(|| Relaxable::new(&self.tables)) else {
            return Ok(false);
        };
        let meter = meter.holding(scratch.chart.bytes());
        scratch.pruner.prepare(&self.tables, common, &scratch.deadlines, input, &meter)
    }

    /// Comes after [`Self::prepare_bounds`].
    pub(super) fn guided(
        &self,
        input: &Tape,
        wanted: usize,
        scratch: &mut Scratch,
        meter: &Meter,
        best_so_far: &mut Option<Parse>,
    ) -> Result<Option<ItemId>, Limit> {
        let price = Pruner::price(&self.tables, input.len()).unwrap_or(usize::MAX);
        let reweighting = self.tables.reweighting.as_ref();
        let surcharge = reweighting.map_or(0.0, |reweighting| reweighting.surcharge(input.len()))
            - input.tokens().map(|token| token.least_cost).sum::<f64>();
        let ceiling = f64::INFINITY;
        Search { engine: self, input, wanted, scratch, meter, best_so_far, surcharge, ceiling }
            .run(price)
    }
}

impl Search<'_> {
    /// `price` is what one round of tuning costs, in the chart's units of work.
    fn run(&mut self, price: usize) -> Result<Option<ItemId>, Limit> {
        let (mut refuted, mut step) = (f64::NEG_INFINITY, 1.0);
        let (mut previous_work, mut work_at_beam, mut rounds_left) = (None, 0, MOST_ROUNDS);
        while self.floor() < f64::INFINITY {
            let raised = refuted.max(self.floor()) + step;
            let is_bounded = raised - self.floor() < WIDEST_MARGIN && raised > refuted;
            let threshold = self.ceiling.min(if is_bounded { raised } else { f64::INFINITY });
            if threshold == f64::INFINITY {
                break;
            }
            let goal = self.sweep(threshold, None)?;
            if self.settles(goal, threshold)? {
                return Ok(goal);
            }
            if self.ceiling <= threshold {
                // Only rounding can have lost those derivations; the threshold must go on rising.
                self.ceiling = f64::INFINITY;
            }
            refuted = threshold;
            let work = self.scratch.chart.work;
            if let Some(previous) = previous_work.replace(work as f64 + SMALL_WORK) {
                let growth = (work as f64 + SMALL_WORK) / previous;
                step = f64::max(step * (GROWTH.ln() / growth.ln().max(0.1)).clamp(0.5, 2.0), 0.25);
            }
            // Tuning gets as much time as the sweep took.
            for _ in 0..rounds_left.min(work * SLOWDOWN / price) {
                rounds_left -= 1;
                if !self.scratch.pruner.tune(self.meter)? {
                    break;
                }
                (previous_work, step) = (None, step.min(1.0));
            }
            if work > HEAVY_WORK.max(4 * work_at_beam)
                || work_at_beam == 0 && self.meter.is_pressing()
            {
                work_at_beam = work.max(1);
                let width = NARROWEST_BEAM.max(work / (40 * self.input.len() + 1));
                let goal = self.sweep(self.ceiling.min(refuted + BEAM_MARGIN), Some(width))?;
                // A beam proves nothing about the best, but any derivation proves acceptance.
                if self.settles(goal, f64::NEG_INFINITY)? && self.wanted == 0 {
                    return Ok(goal);
                }
            }
        }
        self.scratch.pruner.forget_costs(self.meter)?;
        self.sweep(f64::INFINITY, None)
    }

    fn floor(&self) -> f64 {
        self.scratch.pruner.floor().into()
    }

    fn sweep(&mut self, threshold: f64, beam: Option<usize>) -> Result<Option<ItemId>, Limit> {
        self.scratch.pruner.begin(threshold, beam, self.meter)?;
        self.engine.sweep(self.input, self.scratch, self.wanted > 0, Pace::Pruned, self.meter)?;
        Ok(self.scratch.chart.goal())
    }

    /// Whether the chart has the wanted derivations within `threshold`. Takes note of them if not.
    fn settles(&mut self, goal: Option<ItemId>, threshold: f64) -> Result<bool, Limit> {
        let Some(goal) = goal.filter(|_| self.wanted > 0) else { return Ok(goal.is_some()) };
        let meter = self.meter.holding(self.scratch.bytes());
        let forest = self.engine.forest(&self.scratch.chart.edges, self.input);
        let Some(mut ranking) = forest.rank(goal, Criterion::HighestWeight, &meter)? else {
            return Ok(true);
        };
        if self.wanted == 1 && ranking.least_cost() + self.surcharge <= threshold {
            return Ok(true);
        }
        let mut found = ranking.take(self.wanted, &meter)?;
        let last = found.get(self.wanted - 1).map_or(f64::INFINITY, |&(cost, _)| cost);
        let last = last + self.surcharge;
        // The margin keeps rounding from putting the same derivation just above the next threshold.
        self.ceiling = self.ceiling.min(last + 1e-6 * (1.0 + last.abs()));
        let (cost, threads) = found.swap_remove(0);
        if self.best_so_far.as_ref().is_none_or(|known| known.log_weight < -cost) {
            *self.best_so_far = Some(self.engine.parse(threads, self.input));
        }
        Ok(last <= threshold)
    }
}
