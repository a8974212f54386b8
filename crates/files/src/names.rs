//! Matching the names that people type.

fn folded(name: &str) -> String {
    name.trim().to_lowercase().replace('_', "-")
}

/// Whether two names differ only in letter case, outer spaces, or `_` for `-`.
pub fn same_name(a: &str, b: &str) -> bool {
    folded(a) == folded(b)
}

/// The known name that `typed` is most likely a misspelling of.
pub fn closest<'a>(typed: &str, known: &[&'a str]) -> Option<&'a str> {
    let typed = folded(&typed.chars().take(64).collect::<String>());
    let likeness = |name: &str| strsim::jaro_winkler(&typed, &folded(name));
    let best = known.iter().rev().max_by(|a, b| likeness(a).total_cmp(&likeness(b)))?;
    (likeness(best) > 0.75).then_some(best)
}

/// The start of a user's text, short and safe to print in a message.
pub fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    let printable = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    printable.take(MOST).chain(text.chars().nth(MOST).map(|_| '…')).collect()
}

/// The message for a `what` (a key, a leaf, a model) that is none of `known`.
pub fn unknown_name(what: &str, typed: &str, known: &[&str]) -> String {
    let (typed, choices) = (excerpt(typed), known.join(", "));
    match closest(&typed, known) {
        Some(name) => {
            format!("unknown {what} `{typed}`; did you mean `{name}`? (one of: {choices})")
        }
        None => format!("unknown {what} `{typed}`; expected one of: {choices}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn suggests_only_what_is_close() {
        let keys = ["pes", "pipeline_depth", "fused"];
        assert_eq!(closest("pipline-depth", &keys), Some("pipeline_depth"));
        assert_eq!(closest("PEs", &keys), Some("pes"));
        assert_eq!(closest("voltage", &keys), None);
    }
}
