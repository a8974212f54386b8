//! A leaf that a schedule defines by its frozen pattern.

use schemars::JsonSchema;
use serde::{Deserialize, Deserializer, Serialize};
use specsc_files::yaml::{count, from_scalar};
use specsc_files::{excerpt, named_enum, same_name};

use crate::{Invalid, LeafName, Operation};

const MAX_NAME_CHARACTERS: usize = 24;
const MAX_CYCLES: u32 = 1000;

named_enum! {
    /// How a custom leaf chooses its word.
    #[non_exhaustive]
    LeafDecision, "decision" {
        /// As plain SC would, bit by bit.
        Sc = "sc",
        /// A most likely codeword.
        Ml = "ml",
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CustomLeaf {
    /// Its name in trees and traces.
    #[serde(deserialize_with = "text")]
    pub name: String,
    /// 0 for a frozen bit and 1 for an information bit. One digit may be followed by `*`, which
    /// repeats it, zero or more times, to the node's size: `0*00010111`.
    #[serde(deserialize_with = "text")]
    #[schemars(extend("type" = ["string", "integer"]))]
    pub pattern: String,
    /// Its cycles, if it fits one beat of a unit of depth 1. Further beats and stages add theirs.
    #[serde(deserialize_with = "count")]
    pub cycles: u32,
    pub decode: LeafDecision,
}

/// Takes digits that YAML reads as a number, too.
fn text<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    from_scalar(deserializer, "text", |text| Ok(text.trim().into()))
}

impl CustomLeaf {
    /// The digits before a repeated one, that digit, and those after it.
    fn parts(&self) -> (Vec<bool>, Option<bool>, Vec<bool>) {
        let digits = |text: &str| -> Vec<bool> {
            text.chars().filter(char::is_ascii_digit).map(|digit| digit == '1').collect()
        };
        match self.pattern.split_once('*') {
            None => (digits(&self.pattern), None, Vec::new()),
            Some((head, tail)) => {
                let mut head = digits(head);
                let repeated = head.pop();
                (head, repeated, digits(tail))
            }
        }
    }

    /// A test of whether a node's profile, true for an information bit, has this pattern.
    pub fn matcher(&self) -> impl Fn(&[bool]) -> bool + use<> {
        let (head, repeated, tail) = self.parts();
        move |profile| {
            let middle = profile.strip_prefix(&head[..]).and_then(|it| it.strip_suffix(&tail[..]));
            middle.is_some_and(|middle| middle.iter().all(|&bit| Some(bit) == repeated))
        }
    }

    pub(crate) fn validate_all(leaves: &[Self]) -> Result<(), Invalid> {
        for (place, leaf) in leaves.iter().enumerate() {
            let at = |key: &str| format!("custom_leaves.{place}.{key}");
            leaf.check_name(&leaves[..place]).map_err(|cause| Invalid::new(at("name"), cause))?;
            leaf.check_pattern().map_err(|cause| Invalid::new(at("pattern"), cause))?;
            Invalid::unless_within(&at("cycles"), leaf.cycles, 0..=MAX_CYCLES)?;
        }
        Ok(())
    }

    fn check_name(&self, earlier: &[Self]) -> Result<(), String> {
        let name = &self.name;
        let is_plain =
            |character: char| character.is_ascii_alphanumeric() || "-_".contains(character);
        if !(1..=MAX_NAME_CHARACTERS).contains(&name.len()) || !name.chars().all(is_plain) {
            return Err(format!("must be 1 to {MAX_NAME_CHARACTERS} letters, digits, `-` or `_`"));
        }
        if name.parse::<LeafName>().is_ok()
            || name.parse::<Operation>().is_ok()
            || earlier.iter().any(|other| same_name(&other.name, name))
        {
            return Err(format!("`{name}` already names another leaf or operation"));
        }
        Ok(())
    }

    fn check_pattern(&self) -> Result<(), String> {
        let (pattern, (head, repeated, _)) = (excerpt(&self.pattern), self.parts());
        let stars = self.pattern.matches('*').count();
        if !self.pattern.chars().all(|character| "01* ".contains(character)) {
            Err(format!("`{pattern}` is not made of 0, 1 and `*`; put a long pattern in quotes"))
        } else if stars > usize::from(repeated.is_some()) {
            Err(format!("`{pattern}` may have one `*`, after the digit that it repeats"))
        } else if !self.pattern.contains('1') {
            Err(format!("`{pattern}` has no information bit; an all-frozen node is the leaf R0"))
        } else if stars == 0 && (head.len() < 2 || !head.len().is_power_of_two()) {
            Err(format!("`{pattern}` has {} digits, and a node has 2, 4, 8 and so on", head.len()))
        } else {
            Ok(())
        }
    }
}
