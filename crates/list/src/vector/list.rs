//! The metrics of the paths, and the sorter.

use fearless_simd::prelude::*;

use super::Isa;
use super::row::{Choice, LANES, Layout, Row, Vector};
use crate::reference::Rules;

pub struct List<V, const PARTS: usize> {
    simd: Isa,
    pub layout: Layout<V, PARTS>,
    size: usize,
    /// The paths so far, the same in every frame. They are in the first places.
    pub live: usize,
    /// Only those of live paths mean anything.
    pub metrics: Row<V, PARTS>,
    metric_max: Row<V, PARTS>,
    /// Each lane's place within its frame.
    places: Row<V, PARTS>,
}

impl<V: Vector, const PARTS: usize> List<V, PARTS> {
    pub fn new(simd: Isa, rules: &Rules) -> Self {
        let (layout, metrics) = (Layout::new(simd, rules.paths), Row::splat(simd, 0.0));
        let mut places = metrics;
        (0..LANES).for_each(|lane| places.set(lane, (lane % layout.width) as f32));
        let metric_max = Row::splat(simd, rules.metric_max.map_or(f32::MAX, |max| max as f32));
        Self { simd, layout, size: rules.paths, live: 1, metrics, metric_max, places }
    }

    /// One path with a metric of 0.
    pub fn restart(&mut self) {
        (self.live, self.metrics) = (1, Row::splat(self.simd, 0.0));
    }

    #[inline(always)]
    pub fn charge(&mut self, costs: Row<V, PARTS>) {
        self.metrics = (self.metrics + costs).min(self.metric_max);
    }

    /// Subtracts each frame's least metric, so that a narrow metric lasts a whole frame.
    #[inline(always)]
    pub fn normalize(&mut self) {
        let live = self.first(self.live).pick(self.metrics, Row::splat(self.simd, f32::MAX));
        self.metrics = self.metrics - self.layout.least(live);
    }

    /// Splits every path into itself and a flipped copy that `costs` more, and keeps the best.
    /// Returns each survivor's parent, or `None` if no flipped copy survives. A flipped copy is a
    /// lane whose parent is another.
    #[inline(never)]
    pub fn split(&mut self, costs: Row<V, PARTS>) -> Option<Row<V, PARTS>> {
        vectorized!(self.simd, {
            let (layout, names) = (self.layout, self.layout.names);
            let (never, none) = (Row::splat(self.simd, f32::MAX), Row::splat(self.simd, -1.0));
            let (is_live, room) = (self.first(self.live), self.size.min(2 * self.live));
            let mut copies = is_live.pick((self.metrics + costs).min(self.metric_max), never);
            let mut holders = self.first(room).pick(is_live.pick(self.metrics, never), none);
            let (mut metrics, mut parents) = (self.metrics, None);
            // Each round, the best copy that is left takes the place of the worst path.
            loop {
                let (best, worst) = (layout.least(copies), layout.greatest(holders));
                let gains = best.below(worst);
                if !gains.any() {
                    break;
                }
                let source = layout.least(copies.equals(best).pick(names, never));
                let target = layout.greatest(holders.equals(worst).pick(names, none));
                let replaced = gains.and(names.equals(target));
                metrics = replaced.pick(best, metrics);
                parents = Some(replaced.pick(source, parents.unwrap_or(names)));
                holders = replaced.pick(none, holders);
                copies = names.equals(source).pick(never, copies);
            }
            (self.live, self.metrics) = (room, metrics);
            parents
        })
    }

    #[inline(always)]
    fn first(&self, count: usize) -> Choice<V, PARTS> {
        self.places.below(Row::splat(self.simd, count as f32))
    }
}
