//! The leaves beyond the eight: which nodes they are, and how each is decided.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use specsc_arch::{Algorithm, CustomLeaf, Invalid, Leaf, LeafDecision, LeafFamily, LeafName};

use crate::Tree;

/// A leaf of a family, or one that the schedule defines.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GeneralLeaf {
    pub name: &'static str,
    /// `None` if it is decided as plain SC would.
    pub search: Option<Search>,
    /// Those that a custom leaf states.
    pub cycles: Option<u32>,
}

/// How to find a most likely word of any node. For each value of the `tried` bits, take their
/// codeword out of the LLRs, sum each group `i mod source`, and decide those sums at once.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Search {
    pub source: usize,
    /// The sums are SPC in each group `i mod groups`; with 0, hard decisions.
    pub groups: usize,
    /// The information positions that the source's own decision does not cover, ascending.
    pub tried: Box<[usize]>,
}

impl Search {
    /// A custom leaf may try this many bits.
    const MOST_TRIED: usize = 10;

    /// The search that tries the fewest bits, with the smallest such source.
    fn of(profile: &[bool]) -> Self {
        let run = profile.iter().rev().take_while(|&&info| info).count();
        let (source, groups) = match run.next_power_of_two() {
            _ if run == 0 => (1, 1),
            source if source == run => (source, 0),
            source => match (source - run).next_power_of_two() {
                groups if groups < source / 2 => (source, groups),
                _ => (source / 2, 0),
            },
        };
        let tried = (0..profile.len() - (source - groups)).filter(|&position| profile[position]);
        Self { source, groups, tried: tried.collect() }
    }

    /// The values of the tried bits.
    pub fn candidates(&self) -> usize {
        1 << self.tried.len()
    }

    /// Bit `position` of the codeword of the tried bits. Bit j of `candidate` is that of `tried[j]`.
    #[inline]
    pub fn offset_bit(&self, candidate: usize, position: usize) -> bool {
        let rows = self.tried.iter().enumerate().filter(|(j, _)| candidate >> j & 1 == 1);
        rows.filter(|&(_, &row)| position & !row == 0).count() % 2 == 1
    }

    /// The sums that are kept for all candidates together.
    pub fn sums(&self) -> usize {
        self.source * self.candidates()
    }
}

impl GeneralLeaf {
    /// The one of the eight that stands for it in [`crate::NodeKind`], and whose circuit reads its
    /// LLRs: the comparator tree's, or the adder tree's.
    pub(crate) fn stand_in(&self, size: usize) -> Leaf {
        match &self.search {
            Some(search) if search.source == size => Leaf::Rpc,
            _ => Leaf::Pcr,
        }
    }

    /// The sums that a family's leaf compares in a second operation, after adding them up.
    pub fn compared_sums(&self, size: usize) -> Option<usize> {
        let search = self.search.as_ref().filter(|it| self.cycles.is_none() && it.source < size)?;
        (search.groups > 0 || !search.tried.is_empty()).then(|| search.sums())
    }
}

/// Finds a schedule's general leaves among the profiles of nodes.
pub(crate) struct Matcher<'a> {
    schedule: &'a Algorithm,
    custom: Vec<(&'a CustomLeaf, Box<Pattern>)>,
}

type Pattern = dyn Fn(&[bool]) -> bool;

impl<'a> Matcher<'a> {
    pub fn new(schedule: &'a Algorithm) -> Self {
        let custom = schedule.custom_leaves.iter();
        Self { schedule, custom: custom.map(|it| (it, Box::new(it.matcher()) as _)).collect() }
    }

    pub fn custom(&self, profile: &[bool]) -> Option<GeneralLeaf> {
        let (leaf, _) = self.custom.iter().find(|(_, has_pattern)| has_pattern(profile))?;
        (profile.len() > 1 && profile.contains(&true)).then(|| GeneralLeaf {
            name: interned(&leaf.name),
            search: (leaf.decode == LeafDecision::Ml).then(|| Search::of(profile)),
            cycles: Some(leaf.cycles),
        })
    }

    pub fn family(&self, profile: &[bool]) -> Option<GeneralLeaf> {
        let (enabled, size) = (self.schedule.leaves.families(), profile.len());
        if enabled.is_empty() || size < 2 {
            return None;
        }
        let (source, repetitions) = spine(profile)?;
        let search = Search::of(profile);
        let fits = source < size
            && search.tried.len() <= Search::MOST_TRIED
            && search.sums() <= self.schedule.most_sums() as usize;
        let is = |family: LeafFamily| match family {
            LeafFamily::GPc => source == size && !profile[0] && search.tried.is_empty(),
            LeafFamily::GRep => fits && repetitions == 0,
            LeafFamily::TypeV => {
                (search.source, search.groups) == (4, 1) && size >= 8 && *search.tried == [size - 5]
            }
            LeafFamily::Sr => fits,
            _ => false,
        };
        let allowed = |family: &LeafFamily| {
            let limit = self.schedule.leaf_limits.0.get(&LeafName::Family(*family));
            enabled.contains(family) && limit.is_none_or(|&limit| size <= limit as usize)
        };
        let family = LeafFamily::ALL.iter().copied().filter(allowed).find(|&it| is(it))?;
        Some(GeneralLeaf { name: family.name(), search: Some(search), cycles: None })
    }
}

/// Refuses a custom leaf whose most likely word would take too long to find.
pub(crate) fn check_searches(tree: &Tree, schedule: &Algorithm) -> Result<(), Invalid> {
    for (node, leaf) in tree.general_leaves() {
        let tried = leaf.search.as_ref().map_or(0, |search| search.tried.len());
        if tried > Search::MOST_TRIED {
            let place = schedule.custom_leaves.iter().position(|it| it.name == leaf.name);
            let cause = format!(
                "at node {}, `ml` would try every value of {tried} information bits, beyond the limit of {}; use `sc`",
                node.id,
                Search::MOST_TRIED
            );
            return Err(Invalid::new(
                format!("custom_leaves.{}.decode", place.unwrap_or(0)),
                cause,
            ));
        }
    }
    Ok(())
}

/// Walks down the right children, past R0 and REP left children, to a source: R1, G-PC or RPC.
/// Returns the source's size and the REP children passed.
fn spine(mut profile: &[bool]) -> Option<(usize, usize)> {
    let mut repetitions = 0;
    loop {
        let frozen = profile.iter().position(|&info| info)?;
        let is_source = frozen == 0 || frozen == 3 || frozen.is_power_of_two();
        if is_source && !profile[frozen..].contains(&false) {
            return Some((profile.len(), repetitions));
        }
        let half = profile.len() / 2;
        if frozen + 1 < half {
            return None;
        }
        repetitions += usize::from(frozen < half);
        profile = &profile[half..];
    }
}

/// Summaries and traces name things by `&'static str`, so each custom name is kept once, for good.
fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = names.get(name).copied().unwrap_or_else(|| String::from(name).leak());
    names.insert(kept);
    kept
}
