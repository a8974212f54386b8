//! Which array of a file is meant.

use std::io::Read;

use specsc_files::excerpt;

use super::listing::{Entry, Listing, TEXT};
use crate::npy::Header;

/// An array is judged by its first values, and only so many arrays are.
const SAMPLE_VALUES: usize = 1 << 16;
const MOST_SAMPLED: usize = 32;

pub(crate) struct Wanted<'a> {
    pub name: Option<&'a str>,
    /// Whether an array of this shape could be it.
    pub shape_suits: &'a dyn Fn(&Header) -> bool,
    /// The same for its first values.
    pub values_suit: fn(&[f64]) -> bool,
    /// Parts of the names that such an array usually has.
    pub usual_names: &'a [&'a str],
}

fn last_part(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

/// Keeps those that pass, unless none does.
fn narrow(entries: &mut Vec<&Entry>, mut passes: impl FnMut(&Entry) -> bool) {
    if entries.len() > 1 {
        let passing: Vec<&Entry> = entries.iter().copied().filter(|entry| passes(entry)).collect();
        if !passing.is_empty() {
            *entries = passing;
        }
    }
}

impl Wanted<'_> {
    pub(super) fn choose<'l>(
        &self,
        origin: &str,
        listing: &'l Listing,
    ) -> Result<&'l Entry, String> {
        let all = listing.contents(None);
        let entries = match self.name {
            Some(name) => named(name, listing),
            None => self.likeliest(listing),
        };
        let is_unread = |name: &str, kind: &str| kind != TEXT && self.is_usual(name);
        let unread = listing.passed_over.iter().find(|part| is_unread(&part.name, part.kind));
        match (&entries[..], self.name, unread) {
            ([], ..) if all.is_empty() => Err("holds no array of real numbers".into()),
            ([], Some(name), _) => Err(format!(
                "has no array of real numbers named `{}`; it has: {all}",
                excerpt(name)
            )),
            ([], None, _) => Err(format!("holds no array of real numbers; it has: {all}")),
            ([entry], None, Some(unread)) if !self.is_usual(&entry.name) => Err(format!(
                "`{}` has {}, so it is not read; to take another array, name it as {origin}:NAME, \
                 from: {all}",
                excerpt(&unread.name),
                unread.kind
            )),
            ([entry], ..) => Ok(entry),
            _ => Err(format!("has several arrays; choose one as {origin}:NAME, from: {all}")),
        }
    }

    fn is_usual(&self, name: &str) -> bool {
        let name = last_part(name).to_lowercase();
        self.usual_names.iter().any(|part| name.contains(part))
    }

    fn likeliest<'l>(&self, listing: &'l Listing) -> Vec<&'l Entry> {
        let (mut entries, mut sampled) = (Vec::from_iter(&listing.entries), 0);
        narrow(&mut entries, |entry| !entry.header.shape.is_empty());
        narrow(&mut entries, |entry| {
            let is_shaped = (self.shape_suits)(&entry.header);
            sampled += usize::from(is_shaped);
            is_shaped
                && (sampled > MOST_SAMPLED
                    || sample(listing, entry).is_none_or(|values| (self.values_suit)(&values)))
        });
        narrow(&mut entries, |entry| self.is_usual(&entry.name));
        // A structure of short lists holds the settings of the array beside it.
        let nested = entries.iter().filter(|entry| entry.is_nested());
        if let Some(largest) = nested.map(|entry| entry.header.count()).max() {
            narrow(&mut entries, |entry| entry.header.count() > largest);
        }
        entries
    }
}

/// A field may be named without its structure, and in any letter case.
fn named<'l>(name: &str, listing: &'l Listing) -> Vec<&'l Entry> {
    if let Some(exact) = listing.entries.iter().find(|entry| entry.name == name) {
        return vec![exact];
    }
    let is_meant =
        |own: &str| [own, last_part(own)].iter().any(|own| own.eq_ignore_ascii_case(name));
    listing.entries.iter().filter(|entry| is_meant(&entry.name)).collect()
}

/// `None` for a damaged array, which is refused if it is chosen.
fn sample(listing: &Listing, entry: &Entry) -> Option<Vec<f64>> {
    let (element, mut bytes) = (entry.header.element, Vec::new());
    let mut start = listing.open(entry).ok()?.take((SAMPLE_VALUES * element.size) as u64);
    start.read_to_end(&mut bytes).ok()?;
    Some(element.values(&bytes).collect())
}
