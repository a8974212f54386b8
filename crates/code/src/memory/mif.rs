//! Quartus's memory initialization files.

use specsc_files::excerpt;

use super::contents::{Fault, Memory, check_size};
use super::word::Word;

/// The statements in upper case, each with the line on which it starts.
fn statements(text: &str) -> impl Iterator<Item = (u64, String)> {
    let (mut in_comment, mut code) = (false, String::new());
    for line in text.lines() {
        for (index, part) in line.split('%').enumerate() {
            in_comment ^= index > 0;
            if !in_comment {
                code += part.split("--").next().unwrap_or(part);
                if part.contains("--") {
                    break;
                }
            }
        }
        code.push('\n');
    }
    let code = code.to_uppercase().replace("CONTENT", "").replace("BEGIN", ";");
    let (mut line, mut at) = (1, 0);
    std::iter::from_fn(move || {
        let statement = code.get(at..)?.split(';').next()?;
        let lines = |text: &str| text.matches('\n').count() as u64;
        let first = line + lines(statement) - lines(statement.trim_start());
        (line, at) = (line + lines(statement), at + statement.len() + 1);
        Some((first, statement.trim().to_string()))
    })
}

pub(super) fn read(text: &str) -> Result<Memory, Fault> {
    let (mut depth, mut width, mut entries) = (None, None, Vec::new());
    let (mut address_radix, mut data_radix) = ("HEX".to_string(), "HEX".to_string());
    let mut bits = 0;
    for (line, statement) in statements(text).filter(|(_, it)| !it.is_empty()) {
        let damaged = || {
            (Some(line), format!("`{}` is not a statement of this .mif file", excerpt(&statement)))
        };
        let word = |digits: &str, radix: &str| match radix {
            "DEC" => digits.trim().parse::<i64>().ok().map(|it| Word::number(line, it as f64)),
            "UNS" => Word::digits(line, digits.trim(), 10),
            "BIN" => Word::digits(line, digits.trim(), 2),
            "OCT" => Word::digits(line, digits.trim(), 8),
            "HEX" => Word::digits(line, digits.trim(), 16),
            _ => None,
        };
        if statement == "END" {
            let depth = depth.ok_or((None, "has no DEPTH".to_string()))?;
            let declared_bits = width.filter(|_| data_radix == "DEC");
            return Ok(Memory { declared_bits, ..Memory::by_address(entries, depth, None)? });
        } else if let Some((key, value)) = statement.split_once('=') {
            match (key.trim(), value.trim()) {
                ("DEPTH", value) => depth = value.parse().ok(),
                ("WIDTH", value) => width = value.parse().ok(),
                ("ADDRESS_RADIX", value) => address_radix = value.into(),
                ("DATA_RADIX", value) => data_radix = value.into(),
                _ => return Err(damaged()),
            }
            continue;
        }
        let (place, data) = statement.split_once(':').ok_or_else(damaged)?;
        let address = |text: &str| word(text, &address_radix)?.to_count();
        let mut words = Vec::new();
        for digits in data.split_whitespace() {
            let read = word(digits, &data_radix);
            let read =
                read.and_then(|it| if it.width() == 0 { Some(it) } else { it.with_width(width?) });
            bits += read.as_ref().map_or(0, Word::width);
            check_size(entries.len() + words.len(), bits)?;
            words.push(read.ok_or_else(damaged)?);
        }
        let range = place.trim().trim_matches(['[', ']']).split_once("..");
        let first = address(range.map_or(place, |it| it.0))
            .filter(|_| !words.is_empty())
            .ok_or_else(damaged)?;
        let last = range.map_or(Some(first + words.len() as u64 - 1), |it| address(it.1));
        let last = last.filter(|&last| last >= first).ok_or_else(damaged)?;
        if let [word] = &words[..] {
            entries.push((first..=last, word.clone()));
        } else {
            // A range repeats its words until it is full.
            let count = (last - first) as usize + 1;
            bits += count.saturating_mul(words[0].width());
            check_size(entries.len() + count, bits)?;
            entries.extend((first..=last).map(|at| at..=at).zip(words.iter().cycle().cloned()));
        }
    }
    Err((None, "is cut short: a .mif file ends with `END;`".into()))
}
