//! Numbers rounded for people.

/// Whole from 100 up, and three significant digits below.
pub fn rounded(value: f64) -> String {
    match value.abs() {
        size if size >= 99.95 || value.fract() == 0.0 => format!("{value:.0}"),
        size if size >= 9.995 => format!("{value:.1}"),
        size if size >= 0.1 => format!("{value:.2}"),
        _ => format!("{value:.1e}"),
    }
}

pub fn percent(share: f64) -> String {
    if share > 0.0 && share < 0.0995 {
        format!("{:.1}%", 100.0 * share)
    } else {
        format!("{:.0}%", 100.0 * share)
    }
}

pub fn times(ratio: f64) -> String {
    if ratio >= 9.995 { format!("{ratio:.1}x") } else { format!("{ratio:.2}x") }
}

pub fn error_rate(rate: f64) -> String {
    if rate == 0.0 { "0".into() } else { format!("{rate:.1e}") }
}

/// A dash where there is no value.
pub fn or_dash<T>(value: Option<T>, show: impl FnOnce(T) -> String) -> String {
    value.map_or_else(|| "-".into(), show)
}
