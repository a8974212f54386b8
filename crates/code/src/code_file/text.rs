//! Finding the numbers in a text file: past comments, titles, a `.pc` header and brackets.

use specsc_files::{InputError, excerpt, parse_count};

use super::format::Family;
use super::list::{List, MAX_NUMBERS, is_permutation};
use crate::CodeFormat;
use crate::cells::{
    Comma, cells, check_no_accounting, is_meant_as_number, number, without_comment,
};

const CHANNELS: [&str; 4] = ["awgn", "bec", "bsc", "rayleigh"];
const MAX_TITLE_LINES: usize = 100;

/// No index has this many digits, so a longer run of them is a mask.
const MASK_DIGITS: usize = 8;

/// A line that has cells, with its number.
type Line<'a> = (u64, &'a str);

pub(super) fn parse(
    list: &mut List,
    text: &str,
    format: Option<CodeFormat>,
) -> Result<(), InputError> {
    let code: String = text.lines().flat_map(|line| [without_continuation(line), "\n"]).collect();
    let (first_line, body) = named_list(list, &code)?.unwrap_or((1, &code));
    let filled = (first_line..).zip(body.lines()).filter(|(_, line)| words(line).next().is_some());
    let lines: Vec<Line> = filled.take(MAX_NUMBERS + 1).collect();
    let data = past_headings(list, &lines);
    let data = past_sizes(list, data);
    let Some(&(_, first)) = data.first() else {
        return if code.contains("[]") { Ok(()) } else { Err(list.error("holds no numbers")) };
    };
    let comma = comma_of(data, &body[first.as_ptr().addr() - body.as_ptr().addr()..]);
    let all_cells = || data.iter().flat_map(|(_, line)| cells(line, comma));

    let family = format.map(CodeFormat::family);
    let is_digits = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_bits = |cell: &str| cell.bytes().all(|byte| matches!(byte, b'0' | b'1'));
    let is_long = |cell: &str| is_digits(cell) && cell.len() >= MASK_DIGITS;
    let digit_a_bit = match family {
        Some(family) => family == Family::Mask && all_cells().all(is_digits),
        None => all_cells().all(is_bits) || all_cells().all(is_long),
    };
    let has_grouping = family != Some(Family::Values)
        && all_cells().any(is_digits)
        && all_cells().all(|cell| (is_digits(cell) && cell.len() <= 3) || is_grouped(cell));

    for &(line, content) in data {
        let refuse = |list: &List, cell: &str, cause: &str| {
            InputError::at_line(&list.origin, line, format!("`{}` {cause}", excerpt(cell)))
        };
        check_no_accounting(content)
            .map_err(|cause| InputError::at_line(&list.origin, line, cause))?;

        for cell in cells(content, comma) {
            if digit_a_bit {
                cell.bytes().try_for_each(|digit| list.push(f64::from(digit - b'0'), line))?;
            } else if has_grouping && is_grouped(cell) {
                let cause = "may have a thousands separator; write indices without one, or give \
                             --code-format reliabilities or unreliabilities";
                return Err(refuse(list, cell, cause));
            } else if cell == "..." {
                return Err(refuse(list, cell, "stands for numbers that were left out"));
            } else {
                list.push(
                    value_of(cell).ok_or_else(|| refuse(list, cell, "is not a number"))?,
                    line,
                )?;
            }
        }
    }
    Ok(())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    cells(line, Comma::Separator)
}

fn value_of(cell: &str) -> Option<f64> {
    let truth = || ["false", "true"].iter().position(|word| cell.eq_ignore_ascii_case(word));
    number(cell).or_else(|| truth().map(|bit| bit as f64))
}

/// `1.023` or `1,023`.
fn is_grouped(cell: &str) -> bool {
    cell.split_once(['.', ',']).is_some_and(|(thousands, rest)| {
        matches!(thousands.parse::<u16>(), Ok(1..1000))
            && rest.len() == 3
            && rest.parse::<u16>().is_ok()
    })
}

/// Drops a comment, and the mark with which MATLAB, Python or C continue a line.
fn without_continuation(line: &str) -> &str {
    let line = without_comment(line).trim_end();
    line.strip_suffix("...").or(line.strip_suffix('\\')).unwrap_or(line)
}

/// The inside of `name = [...]`, `"name": [...]`, `array([...])` or `name[8] = {...}`, and the
/// line on which it starts.
fn named_list<'a>(list: &List, text: &'a str) -> Result<Option<(u64, &'a str)>, InputError> {
    let line_at = |at: usize| 1 + text[..at].matches('\n').count() as u64;
    let opens = |&(at, bracket): &(usize, &str)| {
        let before = text[..at].trim_end();
        before.ends_with('=') || (bracket == "[" && before.ends_with([':', '(']))
    };
    let Some((start, _)) = text.match_indices(['[', '{']).find(opens) else { return Ok(None) };
    let mut depth = 0;
    let closes = |character: char| {
        depth += i32::from("[{".contains(character)) - i32::from("]}".contains(character));
        depth == 0
    };
    let Some(end) = text[start..].find(closes).map(|length| start + length) else {
        return Err(InputError::at_line(&list.origin, line_at(start), "the list is never closed"));
    };
    let is_data = |line: &str| words(line).next().is_some() && !is_title(line);
    let (before, after) = (&text[..start], &text[end..]);
    let lines_before = before.rsplit_once('\n').map_or("", |(lines, _)| lines).lines();
    if after.contains('[') || lines_before.chain(after.lines().skip(1)).any(is_data) {
        let cause = "there are more numbers outside the list that starts here; keep one list";
        return Err(InputError::at_line(&list.origin, line_at(start), cause));
    }
    Ok(Some((line_at(start), &text[start..end])))
}

fn is_title(line: &str) -> bool {
    let is_data = |word: &&str| is_meant_as_number(word) || value_of(word).is_some();
    words(line).next().is_none_or(|first| value_of(first).is_none())
        && 2 * words(line).filter(is_data).count() <= words(line).count()
}

/// Skips titles, and a `.pc` header: N (which some files lack), the channel, and sigma.
fn past_headings<'a>(list: &mut List, mut lines: &'a [Line<'a>]) -> &'a [Line<'a>] {
    let only_word = |line: &'a str| words(line).next().filter(|_| words(line).nth(1).is_none());
    let is_channel = |line| {
        only_word(line).is_some_and(|word| CHANNELS.iter().any(|c| word.eq_ignore_ascii_case(c)))
    };
    for _ in 0..MAX_TITLE_LINES {
        let rest = match *lines {
            [(_, channel), ..] if is_channel(channel) => &lines[1..],
            [(line, title), ..] if is_title(title) => {
                if words(title).count() == 2 && words(title).any(|word| value_of(word).is_some()) {
                    list.heading_with_number = Some(line);
                }
                let title = excerpt(title.trim());
                list.notes.push(format!("line {line} is skipped as a heading: `{title}`"));
                lines = &lines[1..];
                continue;
            }
            [(line, length), (_, channel), ..] if is_channel(channel) => {
                let Some(Ok(length)) = only_word(length).map(parse_count) else { break };
                list.stated_length = Some((line, length));
                &lines[2..]
            }
            _ => break,
        };
        list.has_pc_header = true;
        let is_sigma = |(_, line): &Line| cells(line, Comma::Decimal).nth(1).is_none();
        return &rest[usize::from(rest.len() > 1 && is_sigma(&rest[0]))..];
    }
    lines
}

/// Skips a line such as `1024 512` that gives the length of the mask or order below it.
fn past_sizes<'a>(list: &mut List, lines: &'a [Line<'a>]) -> &'a [Line<'a>] {
    let Some((&(line, first), rest)) = lines.split_first() else { return lines };
    let sizes: Option<Vec<usize>> = words(first).take(4).map(|it| it.parse().ok()).collect();
    let Some(sizes) = sizes.filter(|it| it.len() <= 3) else { return lines };
    let cells = || rest.iter().flat_map(|(_, line)| words(line)).take(MAX_NUMBERS);
    let gives = |n: usize| n >= MASK_DIGITS && n.is_power_of_two() && sizes.contains(&n);
    let is_mask = cells().all(|it| it.bytes().all(|byte| matches!(byte, b'0' | b'1')))
        && gives(cells().map(str::len).sum());
    let is_order =
        || cells().map(number).collect::<Option<Vec<f64>>>().is_some_and(|it| is_permutation(&it));
    if is_mask || (sizes.len() > 1 && gives(cells().count()) && is_order()) {
        list.notes.push(format!("line {line} is skipped as a line of sizes"));
        return rest;
    }
    lines
}

/// Lines such as `3,5` are decimals, unless they are numbered rows or pairs of a mask's bits.
fn comma_of(lines: &[Line], text: &str) -> Comma {
    let comma = Comma::of(text);
    let pair = |(_, line): &Line| {
        let (left, right) = line.split_once(',').filter(|_| !line.contains('"'))?;
        Some((number::<f64>(left.trim())?, number::<f64>(right.trim())?))
    };
    let pairs: Option<(Vec<f64>, Vec<f64>)> = lines.iter().map(pair).collect();
    let are_pairs = pairs.is_some_and(|(left, right)| {
        let are_bits = left.iter().chain(&right).all(|&value| value == 0.0 || value == 1.0);
        is_permutation(&left)
            || (right.len() > 2 && is_permutation(&right))
            || (are_bits && right.contains(&1.0))
    });
    if are_pairs { Comma::Separator } else { comma }
}
