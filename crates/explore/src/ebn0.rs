//! Lists of Eb/N0 as people type them.

const LIMIT_DB: f64 = 60.0;
pub const MAX_EBN0_POINTS: usize = 1000;

/// Reads `1,2.5` or `1:0.5:6`.
pub fn parse_ebn0(text: &str) -> Result<Vec<f64>, String> {
    parse_list(text, decibels)
}

/// Reads `0.01,0.05` or `0.1:0.1:0.5`.
pub fn parse_probabilities(text: &str) -> Result<Vec<f64>, String> {
    parse_list(text, |text| {
        let value = text.trim().parse::<f64>().ok().filter(|value| value.abs() <= 1.0);
        value.ok_or_else(|| format!("`{text}` is not a probability from 0 to 1"))
    })
}

fn parse_list(text: &str, number: fn(&str) -> Result<f64, String>) -> Result<Vec<f64>, String> {
    let mut points = Vec::new();
    for item in text.split(',') {
        let numbers = item.split(':').map(number).collect::<Result<Vec<f64>, String>>()?;
        match numbers[..] {
            [point] => points.push(point),
            [start, step, stop] => {
                let steps = ((stop - start) / step + 1e-9).floor();
                if !(0.0..MAX_EBN0_POINTS as f64).contains(&steps) {
                    return Err(format!(
                        "`{item}` is not START:STEP:STOP with 1 to {MAX_EBN0_POINTS} points"
                    ));
                }
                // Rounded, so that 0:0.1:1 has 0.3 and not 0.30000000000000004.
                points
                    .extend((0..=steps as u32).map(|index| {
                        ((start + f64::from(index) * step) * 1e9).round() / 1e9 + 0.0
                    }));
            }
            _ => {
                return Err(format!(
                    "`{item}` is neither a number nor START:STEP:STOP, such as 1:0.5:6"
                ));
            }
        }
    }
    Ok(points)
}

fn decibels(text: &str) -> Result<f64, String> {
    let value = text.trim().parse::<f64>().ok().filter(|value| value.abs() <= LIMIT_DB);
    value.ok_or_else(|| format!("`{text}` is not a number of dB from -{LIMIT_DB} to {LIMIT_DB}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_lists_and_ranges() {
        assert_eq!(parse_ebn0("1, 2.5").unwrap(), [1.0, 2.5]);
        assert_eq!(parse_ebn0("0:0.1:0.3,-1").unwrap(), [0.0, 0.1, 0.2, 0.3, -1.0]);
        assert_eq!(parse_ebn0("3:-1:1.5").unwrap(), [3.0, 2.0]);
        for text in ["", "nan", "1:2", "1:0:2", "2:1:1", "0:1e-9:1", "1e3"] {
            assert!(parse_ebn0(text).is_err(), "{text}");
        }
    }
}
