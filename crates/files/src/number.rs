/// Reads a whole number written as `1000`, `1_000`, `1e3` or `1000.0`.
pub fn parse_count(text: &str) -> Result<u64, String> {
    const LARGEST_EXACT: f64 = (1u64 << 53) as f64;
    let digits = text.trim().replace('_', "");
    if let Ok(count) = digits.parse() {
        return Ok(count);
    }
    // 1.000 is a thousand in much of Europe, so it is not read as one.
    let dotted_thousands = digits.split_once('.').is_some_and(|(_, rest)| rest == "000");
    match digits.parse::<f64>() {
        Ok(_) if dotted_thousands => {
            Err(format!("`{text}` is ambiguous; write it without the dot"))
        }
        Ok(value) if value > LARGEST_EXACT => Err(format!("`{text}` is too large")),
        Ok(value) if value >= 0.0 && value.fract() == 0.0 => Ok(value as u64),
        _ => Err(format!("`{text}` is not a whole number from 0 up")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_counts_as_people_write_them() {
        for text in ["1000", " 1000 ", "1e3", "1E3", "1_000", "1000.0", "0.1e4"] {
            assert_eq!(parse_count(text), Ok(1000), "{text}");
        }
        for text in ["", "-1", "1.5", "1.000", "1,000", "nan", "inf", "1e30", "ten"] {
            assert!(parse_count(text).is_err(), "{text}");
        }
    }
}
