//! One design over one link.

use std::sync::Arc;

use libm::{expm1, log, log1p};
use specsc_arch::{Algorithm, LlrFormat, Precision, Verify};
use specsc_compiler::{Node, Tree};
use specsc_link::Link;

use crate::channel::{Received, Sent, Unsound, positions};
use crate::evolution::{Evolution, Inputs};
use crate::grid::{Grid, Impairment};
use crate::root::crossing;

/// The least frame error rate that a prediction is accurate for.
pub const LEAST_FER: f64 = 1e-15;
/// Nodes that add less than this share of the error rate in question, all together, are left out.
const NEGLIGIBLE_SHARE: f64 = 1e-3;
const USUAL_EBN0_DB: f64 = 3.0;

/// The keys of a schedule that choose its leaves or change no word. Any other is refused, so a new
/// kind of decoder cannot pass for SC.
#[rustfmt::skip]
const KEYS_OF_SC: &[&str] = &[
    "name", "for_code", "leaves", "leaf_limits", "leaf_sums", "custom_leaves", "merged",
    "speculation", "exits",
];

/// Predicts the frame error rate of a lossless SC schedule.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Predictor {
    shared: Arc<CodeAndLink>,
    precision: Precision,
}

#[derive(Debug)]
struct CodeAndLink {
    link: Link,
    tree: Tree,
    info_before: Vec<u32>,
    /// The distinct ways in which positions are sent, and the place of each position's among them.
    sent: Vec<Sent>,
    places: Vec<usize>,
}

impl Predictor {
    pub fn new(link: &Link, algorithm: &Algorithm, precision: Precision) -> Result<Self, Unsound> {
        Self::check_algorithm(algorithm)?;
        let each_position = positions(link)?;
        let mut sent = Vec::new();
        let place = |way: Sent| {
            sent.iter().position(|&known| known == way).unwrap_or_else(|| {
                sent.push(way);
                sent.len() - 1
            })
        };
        let places = each_position.into_iter().map(place).collect();
        let mut info_before = vec![0];
        for &is_info in link.code().mask() {
            info_before.push(info_before[info_before.len() - 1] + u32::from(is_info));
        }
        let (link, tree) = (link.clone(), Tree::of(link.code(), algorithm));
        let shared = Arc::new(CodeAndLink { link, tree, info_before, sent, places });
        Self { shared, precision }.with_precision(precision)
    }

    /// Whether the schedule gives the words of SC with its leaves.
    pub fn check_algorithm(algorithm: &Algorithm) -> Result<(), Unsound> {
        let written = serde_json::to_value(algorithm).expect("plain data is always valid JSON");
        let mut keys = written.as_object().into_iter().flat_map(|keys| keys.keys());
        let (key, why) = match keys.find(|key| !KEYS_OF_SC.contains(&key.as_str())) {
            Some(key) => (key.as_str(), "it follows one pass of SC"),
            None if algorithm.test() == Some(Verify::Crc) => ("verify: crc", "it is lossy"),
            None => return Ok(()),
        };
        Err(Unsound { what: format!("`{key}` in the schedule `{}`", algorithm.name), why })
    }

    /// The same code, leaves and link in another arithmetic.
    pub fn with_precision(&self, precision: Precision) -> Result<Self, Unsound> {
        let has_constraint = |node: &&Node| (1..node.size()).contains(&(node.info as usize));
        let mut below_the_root = self.shared.tree.nodes()[1..].iter().filter(has_constraint);
        match below_the_root.find(|node| precision.inner_bits(node.level) == 1) {
            None => Ok(Self { precision, ..self.clone() }),
            Some(node) => Err(Unsound {
                what: format!("`bits_by_size` with 1 bit at size {}", node.size()),
                why: "every zero there becomes +1, so errors depend on the codeword",
            }),
        }
    }

    #[must_use]
    pub fn in_float(&self) -> Self {
        Self { precision: LlrFormat::Float.into(), ..self.clone() }
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    /// Below [`LEAST_FER`], it says only that the rate is that small.
    pub fn fer(&self, ebn0_db: f64) -> f64 {
        self.fer_with(ebn0_db, Impairment::NarrowNodes)
    }

    /// The frame error rate over `target_fer`, as a logarithm. It is quicker than [`Self::fer`], as
    /// it leaves out what is negligible beside the target.
    pub fn excess_over(&self, target_fer: f64, ebn0_db: f64) -> f64 {
        log(self.hazard(ebn0_db, Impairment::NarrowNodes, target_fer) / -log1p(-target_fer))
    }

    /// The Eb/N0 in dB at which the frame error rate falls to `target_fer`; `None` if it does not
    /// between −20 and 40 dB. A `guess_db` saves time.
    pub fn required_ebn0_db(&self, target_fer: f64, guess_db: Option<f64>) -> Option<f64> {
        crossing(guess_db.unwrap_or(USUAL_EBN0_DB), |ebn0_db| self.excess_over(target_fer, ebn0_db))
    }

    /// With the impairments up to `last`.
    pub(crate) fn fer_with(&self, ebn0_db: f64, last: Impairment) -> f64 {
        -expm1(-self.hazard(ebn0_db, last, LEAST_FER))
    }

    fn hazard(&self, ebn0_db: f64, last: Impairment, least_of_interest: f64) -> f64 {
        let CodeAndLink { link, tree, info_before, sent, places } = &*self.shared;
        let received = |sent: Sent| Received::new(link, ebn0_db, sent);
        let grid = Grid::new(self.precision, last, received(Sent::Times(1)));
        let laws = sent.iter().map(|&sent| grid.channel(received(sent))).collect();
        let negligible = least_of_interest * NEGLIGIBLE_SHARE / link.code().k() as f64;
        let evolution = Evolution { tree, info_before, grid: &grid, negligible };
        evolution.hazard(&Inputs { laws, places: places.clone() }) * link.segments() as f64
    }
}
