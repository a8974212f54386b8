//! The narrowest LLRs within a loss.
//!
//! Widths are within the loss if they reach the target at float's Eb/N0 plus that loss, which is one
//! run of density evolution. Each step size is tried with the two narrowest channels that suit any.
//! Then the nodes are narrowed a size at a time, from the size that stores the most, and the area
//! decides among what is left.

use rayon::prelude::*;
use serde::Serialize;
use specsc_arch::{Described, FixedPoint, Hardware, Layout, Leaf, LlrFormat};
use specsc_compiler::{NodeKind, Tree};
use specsc_cost::Area;
use specsc_density::Predictor;
use specsc_files::InputError;
use specsc_link::Link;

use super::rounded;
use crate::{Counting, Design, Experiment, Noise};

const FEWEST_BITS: u32 = 2;
const MOST_CHANNEL_BITS: u32 = 10;
/// Beyond the channel's, no more bits than these are tried inside the decoder.
const MOST_GUARD_BITS: u32 = 6;
const MOST_FRACTION_BITS: u32 = 5;
/// With each number of fraction bits. Smaller scales only go with none.
const SCALES: [f64; 4] = [1.0, 0.875, 0.75, 0.625];
const SMALL_SCALES: [f64; 4] = [0.5, 0.4375, 0.375, 0.25];
/// The area of a design with unlimited units depends on the frames.
const PRICED_FRAMES: u64 = 64;

/// A model with what its widths lose and cost.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Widths {
    pub model: Hardware,
    /// `None` if it never reaches the target.
    pub required_ebn0_db: Option<f64>,
    pub loss_db: Option<f64>,
    /// The bits of the LLRs that one frame keeps, the channel's included.
    pub llr_bits: u64,
    pub area: Area,
}

/// A model as it is, and with the least area within a loss.
#[derive(Debug, Clone, Serialize)]
#[non_exhaustive]
pub struct Narrowest {
    pub target_fer: f64,
    pub max_loss_db: f64,
    pub float_ebn0_db: f64,
    pub given: Widths,
    /// Without `bits_by_size`.
    pub one_width: Widths,
    pub by_size: Widths,
}

#[derive(Clone)]
struct Candidate {
    fraction_bits: u32,
    scale: f64,
    channel_bits: u32,
    /// By level, below the root.
    inner_bits: Vec<u32>,
}

struct Search<'a> {
    link: &'a Link,
    design: &'a Design,
    predictor: Predictor,
    target_fer: f64,
    float_ebn0_db: f64,
    most_ebn0_db: f64,
    /// The LLRs that a frame keeps at each level below the root.
    stored: Vec<u64>,
}

impl Narrowest {
    /// The smaller of the two. Widths by size are taken only where they save area.
    pub fn smallest(&self) -> &Widths {
        if self.by_size.area.total < self.one_width.area.total {
            &self.by_size
        } else {
            &self.one_width
        }
    }

    pub fn find(
        link: &Link,
        design: &Design,
        target_fer: f64,
        max_loss_db: f64,
    ) -> Result<Self, InputError> {
        let refuse = |cause: String| InputError::new("--max-loss", cause);
        let predictor = design.in_float().predictor(link).map_err(|why| refuse(why.to_string()))?;
        let float_ebn0_db = (predictor.required_ebn0_db(target_fer, None))
            .ok_or_else(|| refuse(format!("not even float reaches a FER of {target_fer:e}")))?;
        let (stored, most_ebn0_db) = (stored_llrs(link, design), float_ebn0_db + max_loss_db);
        let search =
            Search { link, design, predictor, target_fer, float_ebn0_db, most_ebn0_db, stored };
        let uniform = search.of_one_width();
        let narrowed = uniform
            .par_iter()
            .flat_map_iter(|start| [0, 1].map(|spare| search.narrowed(start, spare)));
        let by_size = [narrowed.collect(), uniform.clone()].concat();
        let Some((one_width, by_size)) = search.smallest(&uniform)?.zip(search.smallest(&by_size)?)
        else {
            let cause =
                format!("no channel of up to {MOST_CHANNEL_BITS} bits is within {max_loss_db} dB");
            return Err(refuse(cause));
        };
        Ok(Self {
            target_fer,
            max_loss_db,
            float_ebn0_db: rounded(float_ebn0_db),
            given: search.with_loss(search.priced(design.model.hardware().clone())?),
            one_width: search.with_loss(one_width),
            by_size: search.with_loss(by_size),
        })
    }
}

/// One node of each level that has any, or in an unrolled decoder every node.
fn stored_llrs(link: &Link, design: &Design) -> Vec<u64> {
    let mut stored = vec![0; link.code().n().ilog2() as usize];
    let is_unrolled = design.model.main.layout == Layout::Unrolled;
    let tree = Tree::of(link.code(), design.schedule.algorithm());
    for node in tree.nodes()[1..].iter().filter(|node| node.kind != NodeKind::Leaf(Leaf::R0)) {
        let of_level = &mut stored[usize::from(node.level)];
        *of_level = node.size() as u64 + if is_unrolled { *of_level } else { 0 };
    }
    stored
}

impl Search<'_> {
    fn hardware(&self, candidate: &Candidate) -> Hardware {
        let Candidate { fraction_bits, scale, channel_bits, .. } = *candidate;
        let levels =
            (0..).zip(&candidate.inner_bits).zip(&self.stored).filter(|(_, llrs)| **llrs > 0);
        let mut entries: Vec<(u32, u32)> =
            levels.map(|((level, &bits), _)| (1 << level, bits)).collect();
        let internal_bits = entries.iter().map(|&(_, bits)| bits).fold(channel_bits, u32::max);
        // An entry also holds for the sizes below it.
        entries.reverse();
        entries.dedup_by_key(|&mut (_, bits)| bits);
        let mut hardware = self.design.model.hardware().clone();
        hardware.llr = LlrFormat::Fixed(FixedPoint { channel_bits, internal_bits, fraction_bits });
        hardware.channel_scale = Some(scale).filter(|&scale| scale != 1.0);
        hardware.bits_by_size =
            entries.into_iter().skip_while(|&(_, bits)| bits == internal_bits).collect();
        hardware
    }

    fn is_within(&self, candidate: &Candidate) -> bool {
        let precision = self.hardware(candidate).precision();
        let reaches =
            |predictor: Predictor| predictor.excess_over(self.target_fer, self.most_ebn0_db) <= 0.0;
        precision.check_lossless(self.design.schedule.algorithm(), self.link.code().n()).is_ok()
            && self.predictor.with_precision(precision).is_ok_and(reaches)
    }

    /// For each step and each of the two narrowest channels, the fewest internal bits.
    fn of_one_width(&self) -> Vec<Candidate> {
        let usual = (0..=MOST_FRACTION_BITS).flat_map(|bits| SCALES.map(|scale| (bits, scale)));
        let steps: Vec<(u32, f64)> = usual.chain(SMALL_SCALES.map(|scale| (0, scale))).collect();
        let with_channel = |channel_bits: u32| -> Vec<Candidate> {
            let narrowest = |&(fraction_bits, scale): &(u32, f64)| {
                let with_guard = |guard: u32| {
                    let inner_bits = vec![channel_bits + guard; self.stored.len()];
                    Candidate { fraction_bits, scale, channel_bits, inner_bits }
                };
                let mut all = (0..=MOST_GUARD_BITS).map(with_guard);
                self.is_within(&with_guard(MOST_GUARD_BITS))
                    .then(|| all.find(|one| self.is_within(one)))?
            };
            steps.par_iter().filter_map(narrowest).collect()
        };
        let suited =
            (FEWEST_BITS..=MOST_CHANNEL_BITS).map(with_channel).filter(|found| !found.is_empty());
        suited.take(2).flatten().collect()
    }

    /// With `spare` more bits at first, which the small nodes may keep so that the large ones need fewer.
    fn narrowed(&self, start: &Candidate, spare: u32) -> Candidate {
        let mut best = start.clone();
        best.inner_bits.iter_mut().for_each(|bits| *bits += spare);
        let mut levels: Vec<usize> =
            (0..self.stored.len()).filter(|&level| self.stored[level] > 0).collect();
        levels.sort_by_key(|&level| std::cmp::Reverse(self.stored[level]));
        for level in levels {
            while best.inner_bits[level] > FEWEST_BITS {
                best.inner_bits[level] -= 1;
                if !self.is_within(&best) {
                    best.inner_bits[level] += 1;
                    break;
                }
            }
        }
        // More bits can lose more, as saturation tempers min-sum.
        if self.is_within(&best) { best } else { start.clone() }
    }

    fn smallest(&self, candidates: &[Candidate]) -> Result<Option<Widths>, InputError> {
        let mut models: Vec<Hardware> = candidates.iter().map(|one| self.hardware(one)).collect();
        // Models that differ only in their step cost the same, so the one that loses least stands for them.
        let excess = |model: &Hardware| {
            let predictor = self.predictor.with_precision(model.precision());
            predictor
                .map_or(0.0, |predictor| predictor.excess_over(self.target_fer, self.most_ebn0_db))
        };
        let excesses: Vec<f64> = models.par_iter().map(excess).collect();
        let mut ranked: Vec<(f64, Hardware)> = excesses.into_iter().zip(models.drain(..)).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, model) in ranked {
            if models.iter().all(|known| self.widths(known) != self.widths(&model)) {
                models.push(model);
            }
        }
        let priced =
            models.into_iter().map(|model| self.priced(model)).collect::<Result<Vec<_>, _>>()?;
        let smaller = |a: &Widths, b: &Widths| {
            a.area.total.total_cmp(&b.area.total).then(a.llr_bits.cmp(&b.llr_bits))
        };
        Ok(priced.into_iter().min_by(smaller))
    }

    /// By level, the root's last.
    fn widths(&self, model: &Hardware) -> Vec<u32> {
        let (precision, n) = (model.precision(), self.link.code().n());
        (0..=self.stored.len() as u8).map(|level| precision.bits_at(level, n)).collect()
    }

    fn priced(&self, model: Hardware) -> Result<Widths, InputError> {
        let llrs = self.stored.iter().copied().chain([self.link.code().n() as u64]);
        let llr_bits =
            llrs.zip(self.widths(&model)).map(|(llrs, bits)| llrs * u64::from(bits)).sum();
        let described = Described::from_hardware("the narrowed model", model.clone())?;
        let designs = vec![Design { model: described, ..self.design.clone() }];
        let experiment = Experiment::new(self.link.code(), "", designs, Counting::CyclesAndErrors)?;
        let noise = Noise { ebn0_db: self.most_ebn0_db, seed: 1 };
        let result = experiment.over(self.link.clone())?.evaluate(noise, PRICED_FRAMES).remove(0);
        let area = result.area.expect("an experiment that counts cycles gives an area");
        Ok(Widths { model, required_ebn0_db: None, loss_db: None, llr_bits, area })
    }

    fn with_loss(&self, widths: Widths) -> Widths {
        let predictor = self.predictor.with_precision(widths.model.precision()).ok();
        let required = predictor
            .and_then(|own| own.required_ebn0_db(self.target_fer, Some(self.float_ebn0_db)));
        let loss_db = required.map(|required| rounded(required - self.float_ebn0_db));
        Widths { required_ebn0_db: required.map(rounded), loss_db, ..widths }
    }
}
