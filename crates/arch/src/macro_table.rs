//! A table of RAM macros, as a spreadsheet or a memory compiler saves it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use specsc_files::{InputError, excerpt, read_text, same_name, tidy_text, unknown_name};

use crate::{Element, Macro, Target};

const MAX_BYTES: u64 = 4 << 20;
const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The headings of each column, the usual one first.
const WORDS: &[&str] = &["words", "depth"];
const BITS: &[&str] = &["bits", "width"];
const PORTS: &[&str] = &["ports"];
const GATES: &[&str] = &["gates"];
const AREA_UM2: &[&str] = &["area_um2", "um2"];
const GATE_UM2: &[&str] = &["nand2_um2", "gate_um2"];
const ACCESS_NS: &[&str] = &["access_ns", "clk_to_q_ns", "clk_to_q_typ_ns"];
const ACCESS_PJ: &[&str] = &["access_pj", "pj_per_cycle", "pj_per_cycle_typ"];
const FAMILY: &[&str] = &["family"];

/// `FILE`, or `FILE:FAMILY` for some rows of it.
pub struct MacroTable {
    pub path: PathBuf,
    family: Option<String>,
}

struct Row {
    line: u64,
    cells: Vec<String>,
}

/// The rows under a heading.
struct Sheet<'a> {
    path: &'a Path,
    heading: Row,
    rows: Vec<Row>,
}

impl MacroTable {
    pub fn named(reference: &str) -> Self {
        match reference
            .rsplit_once(':')
            .filter(|(file, _)| !Path::new(reference).exists() && Path::new(file).is_file())
        {
            Some((file, family)) => Self { path: file.into(), family: Some(family.into()) },
            None => Self { path: reference.into(), family: None },
        }
    }

    /// The same target with these macros, under a name that says so.
    pub fn added_to(&self, target: &Target) -> Result<Target, InputError> {
        let text = read_text(&self.path, MAX_BYTES)?;
        let sheet = Sheet::read(&self.path, &tidy_text(&text))?;
        let gate_um2 = target.entries.or_default(Element::GateUm2).filter(|&um2| um2 > 0.0);
        let macros = self
            .chosen(&sheet)?
            .map(|row| sheet.one_macro(row, gate_um2))
            .collect::<Result<Vec<_>, _>>()?;
        Macro::validate_all(&macros, target.fabric)
            .map_err(|invalid| sheet.error(None, format!("its macros {}", invalid.cause)))?;
        Ok(Target { name: format!("{} with listed macros", target.name), macros, ..target.clone() })
    }

    fn chosen<'a>(
        &'a self,
        sheet: &'a Sheet<'_>,
    ) -> Result<impl Iterator<Item = &'a Row>, InputError> {
        let families: BTreeSet<&str> =
            sheet.rows.iter().filter_map(|row| sheet.cell(row, FAMILY)).collect();
        let families: Vec<&str> = families.into_iter().collect();
        match &self.family {
            Some(family) if !families.iter().any(|known| same_name(known, family)) => {
                return Err(sheet.error(None, unknown_name("family", family, &families)));
            }
            None if families.len() > 1 => {
                let cause = format!(
                    "has several families; choose one as FILE:FAMILY from {}",
                    families.join(", ")
                );
                return Err(sheet.error(None, cause));
            }
            _ => {}
        }
        let is_chosen = |row: &&Row| {
            self.family
                .iter()
                .all(|family| sheet.cell(row, FAMILY).is_some_and(|own| same_name(own, family)))
        };
        Ok(sheet.rows.iter().filter(is_chosen))
    }
}

/// `Area (µm²)` is `area_um2`.
fn as_key(heading: &str) -> String {
    let plain = heading.to_lowercase().replace(['µ', 'μ'], "u").replace('²', "2").replace('^', "");
    let words: Vec<&str> =
        plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.join("_")
}

/// Without the marks between thousands, and with a decimal point. `1,234` could have either mark, so it
/// stays as it is.
fn as_plain_number(cell: &str) -> String {
    let digits = cell.replace([' ', '\u{a0}', '\u{202f}'], "");
    match (digits.rfind(','), digits.rfind('.')) {
        (Some(comma), Some(point)) if comma < point => digits.replace(',', ""),
        (Some(_), Some(_)) => digits.replace('.', "").replace(',', "."),
        (Some(comma), None) if digits.len() - comma != 4 || digits.starts_with("0,") => {
            digits.replace(',', ".")
        }
        _ => digits,
    }
}

impl<'a> Sheet<'a> {
    /// The heading is the first row that names the words and the bits, with any of the delimiters.
    fn read(path: &'a Path, text: &str) -> Result<Self, InputError> {
        let with_delimiter = |delimiter: u8| {
            let mut reader = csv::ReaderBuilder::new();
            let reader =
                reader.has_headers(false).flexible(true).delimiter(delimiter).trim(csv::Trim::All);
            let row = |record: csv::StringRecord| Row {
                line: record.position().map_or(1, csv::Position::line),
                cells: record.iter().map(String::from).collect(),
            };
            let is_filled = |row: &Row| {
                row.cells.iter().any(|cell| !cell.is_empty())
                    && !row.cells[0].starts_with(['#', '`'])
            };
            let mut rows = reader
                .from_reader(text.as_bytes())
                .into_records()
                .flatten()
                .map(row)
                .filter(is_filled);
            let has = |row: &Row, names: &[&str]| {
                row.cells.iter().any(|cell| names.contains(&&*as_key(cell)))
            };
            let mut heading = rows.find(|row| has(row, WORDS) && has(row, BITS))?;
            heading.cells = heading.cells.iter().map(|cell| as_key(cell)).collect();
            Some(Self { path, heading, rows: rows.collect() })
        };
        let needs =
            "needs a heading with the columns words, bits, ports, access_ns, and gates or area_um2";
        let sheet = DELIMITERS
            .into_iter()
            .find_map(with_delimiter)
            .ok_or_else(|| InputError::new(path.display(), needs))?;
        if sheet.rows.is_empty() {
            return Err(sheet.error(None, "lists no macro"));
        }
        Ok(sheet)
    }

    fn error(&self, row: Option<&Row>, cause: impl std::fmt::Display) -> InputError {
        InputError::at_line(self.path.display(), row.unwrap_or(&self.heading).line, cause)
    }

    /// `None` if the table has no such column, or the cell is empty.
    fn cell<'r>(&self, row: &'r Row, names: &[&str]) -> Option<&'r str> {
        let column = names
            .iter()
            .find_map(|name| self.heading.cells.iter().position(|heading| heading == name))?;
        row.cells.get(column).map(String::as_str).filter(|cell| !cell.is_empty())
    }

    fn number(&self, row: &Row, names: &[&str]) -> Result<Option<f64>, InputError> {
        let Some(cell) = self.cell(row, names) else { return Ok(None) };
        let cause =
            || format!("{} is `{}`; write a plain number, such as 1234.5", names[0], excerpt(cell));
        as_plain_number(cell).parse().map(Some).map_err(|_| self.error(Some(row), cause()))
    }

    fn required(&self, row: &Row, names: &[&str]) -> Result<f64, InputError> {
        self.number(row, names)?
            .ok_or_else(|| self.error(Some(row), format!("has no {}", names[0])))
    }

    fn count(&self, row: &Row, names: &[&str]) -> Result<u32, InputError> {
        let number = self.required(row, names)?;
        let whole = Some(number as u32).filter(|&whole| f64::from(whole) == number);
        whole.ok_or_else(|| {
            self.error(Some(row), format!("{} is {number}, which is not a whole number", names[0]))
        })
    }

    fn ports(&self, row: &Row) -> Result<u32, InputError> {
        let cell = self.cell(row, PORTS).ok_or_else(|| self.error(Some(row), "has no ports"))?;
        match &*cell.to_lowercase() {
            "1" | "1.0" | "1rw" | "1p" => Ok(1),
            "2" | "2.0" | "2rw" | "2p" | "1r1w" | "1w1r" | "1rw1r" => Ok(2),
            _ => Err(self.error(
                Some(row),
                format!("ports is `{}`; write 1 or 1rw, or 2, 1r1w or 2rw", excerpt(cell)),
            )),
        }
    }

    fn one_macro(&self, row: &Row, gate_um2: Option<f64>) -> Result<Macro, InputError> {
        if row.cells.iter().skip(self.heading.cells.len()).any(|cell| !cell.is_empty()) {
            return Err(self.error(Some(row), "has more cells than the heading"));
        }
        let gates = match (self.number(row, GATES)?, self.number(row, AREA_UM2)?) {
            (Some(gates), _) => gates,
            (None, Some(um2)) => {
                let cause =
                    "has its area in µm², and the target has no gate_um2; add the column nand2_um2";
                um2 / self
                    .number(row, GATE_UM2)?
                    .or(gate_um2)
                    .ok_or_else(|| self.error(Some(row), cause))?
            }
            (None, None) => return Err(self.error(Some(row), "has neither gates nor area_um2")),
        };
        let (words, bits, access_ns) =
            (self.count(row, WORDS)?, self.count(row, BITS)?, self.required(row, ACCESS_NS)?);
        let access_pj = self.number(row, ACCESS_PJ)?.unwrap_or(0.0);
        let one =
            Macro { access_pj, ..Macro::new(words, bits, self.ports(row)?, gates, access_ns) };
        one.validate().map_err(|invalid| {
            self.error(Some(row), format!("{}: {}", invalid.path, invalid.cause))
        })?;
        Ok(one)
    }
}

#[cfg(test)]
mod tests {
    use super::as_plain_number;

    #[test]
    fn thousands_and_decimals_are_told_apart() {
        for cell in ["93000.5", "93,000.5", "93.000,5", "93 000,5", "93000,5"] {
            assert_eq!(as_plain_number(cell), "93000.5", "{cell}");
        }
        assert_eq!(as_plain_number("0,095"), "0.095");
        assert!(as_plain_number("93,000").parse::<f64>().is_err());
    }
}
