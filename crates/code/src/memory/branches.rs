//! `ifdef` and its kin, which are not worked out.

/// The word after the `#` or the backquote that starts a line.
fn directive(line: &str) -> Option<&str> {
    let rest = line.trim_start().strip_prefix(['#', '`'])?.trim_start();
    rest.split(|letter: char| !letter.is_alphabetic()).next()
}

pub(super) fn is_condition(line: &str) -> bool {
    matches!(directive(line), Some("if" | "ifdef" | "ifndef"))
}

pub(super) fn is_alternative(line: &str) -> bool {
    matches!(directive(line), Some("else" | "elif" | "elsif" | "elifdef" | "elifndef"))
}

/// Whether a condition stands within the value after an `=`. To a reader of plain lists it would
/// be a comment.
pub(super) fn has_branch_in_value(text: &str) -> bool {
    if !text.lines().any(|line| directive(line) == Some("endif")) {
        return false;
    }
    let (mut follows_equals, mut depth) = (false, 0usize);
    for line in text.lines() {
        if is_condition(line) && (follows_equals || depth > 0) {
            return true;
        }
        let code = line.split("//").next().filter(|_| directive(line).is_none());
        for mark in code.unwrap_or("").chars().filter(|mark| !mark.is_whitespace()) {
            match mark {
                '{' | '[' | '(' if follows_equals || depth > 0 => depth += 1,
                '}' | ']' | ')' => depth = depth.saturating_sub(1),
                _ => {}
            }
            follows_equals = mark == '=' || (follows_equals && mark == '\'');
        }
    }
    false
}
