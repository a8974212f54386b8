//! The link against vectors, closed forms and plain references.

mod channels;
mod coding;
mod nr;

use specsc_code::{CodeSpec, Construction};
use specsc_files::InputError;
use specsc_link::{Link, LinkSpec, NrChannel};

fn bits(digits: &str) -> Vec<bool> {
    digits.bytes().map(|digit| digit == b'1').collect()
}

fn lane(words: &[u64], lane: usize) -> Vec<bool> {
    words.iter().map(|lanes| lanes >> lane & 1 == 1).collect()
}

fn nr_spec(channel: NrChannel, a: usize, e: usize) -> LinkSpec {
    let mut spec = LinkSpec::default();
    (spec.nr, spec.a, spec.e) = (Some(channel), Some(a), Some(e));
    spec
}

fn load(spec: &LinkSpec) -> Result<Link, InputError> {
    Ok(spec.load(&CodeSpec::default())?.1)
}

/// Around the code of the 5G sequence.
fn link(n: usize, k: usize, change: impl FnOnce(&mut LinkSpec)) -> Link {
    let construction = Some(Construction::FiveG);
    let code = CodeSpec { n: Some(n), k: Some(k), construction, ..CodeSpec::default() };
    let mut spec = LinkSpec::default();
    change(&mut spec);
    spec.load(&code).unwrap().1
}
