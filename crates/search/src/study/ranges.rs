//! Ranges of an axis's values: `1:6`, `0:0.5:2` and `4:x2:256`.

use serde_json::Value;
use specsc_files::excerpt;

const MAX_VALUES: usize = 20_000;

/// The values of a range, or `value` alone if it is not written as one.
pub(super) fn expanded(value: Value) -> Result<Vec<Value>, String> {
    let Some(numbers) = value.as_str().and_then(range) else { return Ok(vec![value]) };
    let plain = |number: f64| match number.fract() == 0.0 && number.abs() < 1e15 {
        true => Value::from(number as i64),
        false => Value::from(number),
    };
    Ok(numbers?.into_iter().map(plain).collect())
}

/// `None` unless `text` has colons between numbers.
pub(super) fn range(text: &str) -> Option<Result<Vec<f64>, String>> {
    let number = |text: &str| text.trim().parse::<f64>().ok().filter(|it| it.is_finite());
    let (start, step, stop) = match text.split(':').collect::<Vec<_>>()[..] {
        [start, stop] => (number(start)?, "1", number(stop)?),
        [start, step, stop] => (number(start)?, step.trim(), number(stop)?),
        _ => return None,
    };
    let factor = step.strip_prefix(['x', 'X', '*']);
    let (is_geometric, step) = (factor.is_some(), number(factor.unwrap_or(step))?);
    let steps = if is_geometric { (stop / start).ln() / step.ln() } else { (stop - start) / step };
    if !(0.0..MAX_VALUES as f64).contains(&(steps + 1e-9)) || is_geometric && step <= 0.0 {
        return Some(Err(format!(
            "`{}` does not give 1 to {MAX_VALUES} values; write a range as 1:6, 0:0.5:2 or 4:x2:256",
            excerpt(text)
        )));
    }
    let value = |index: i32| match is_geometric {
        true => start * step.powi(index),
        false => start + f64::from(index) * step,
    };
    // Rounded, so that 0:0.1:1 has 0.3 and not 0.30000000000000004.
    Some(Ok((0..=(steps + 1e-9) as i32).map(|it| (value(it) * 1e9).round() / 1e9 + 0.0).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_step_by_one_by_a_difference_or_by_a_factor() {
        let values = |text: &str| expanded(text.into()).map(|it| Value::from(it).to_string());
        assert_eq!(values("1:4").unwrap(), "[1,2,3,4]");
        assert_eq!(values("0:0.1:0.3").unwrap(), "[0,0.1,0.2,0.3]");
        assert_eq!(values("8:-3:1").unwrap(), "[8,5,2]");
        assert_eq!(values("4:x2:40").unwrap(), "[4,8,16,32]");
        assert_eq!(values("full").unwrap(), "[\"full\"]");
        for text in ["4:1", "1:0:2", "0:x2:8", "1:x1:8", "1:x0:8", "1:x-2:8", "1:1e9"] {
            assert!(values(text).is_err(), "{text}");
        }
    }
}
