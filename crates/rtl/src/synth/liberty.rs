//! A library of standard cells, from one or more liberty files.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use specsc_files::{InputError, decode_text, not_text, read_bytes};

use super::cell::{Cell, Units};
use super::fingerprint::stable_hash;
use super::function::Truth;
use super::groups::Group;
use super::merge::{matches, merged, other_unit};

const MAX_BYTES: u64 = 256 << 20;
const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// A library of standard cells.
#[derive(Debug, Clone)]
pub struct Library {
    pub name: String,
    /// The smallest two-input NAND cell, whose area is one gate equivalent.
    pub nand: String,
    /// The smallest buffer.
    pub(super) buffer: String,
    pub(super) cells: BTreeMap<String, Cell>,
    pub(super) text: String,
    idle_patterns: Vec<String>,
}

impl Library {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::read_all(&[path.into()], &[])
    }

    /// The cells of all the files, plain or gzipped, less those that match a pattern of `exclude`,
    /// in which `*` stands for any text. Of two cells with one name, the first is kept.
    pub fn read_all(paths: &[PathBuf], exclude: &[String]) -> Result<Self, InputError> {
        let named = |path: &PathBuf| Ok((path.display().to_string(), read_text(path)?));
        Self::parse(&paths.iter().map(named).collect::<Result<Vec<_>, InputError>>()?, exclude)
    }

    /// The area of one gate equivalent, in the library's unit.
    pub fn gate_area(&self) -> f64 {
        self.cells[&self.nand].area
    }

    /// A hash of the cells that are in use.
    pub fn fingerprint(&self) -> String {
        stable_hash(self.text.bytes())
    }

    /// The patterns that excluded no cell.
    pub fn idle_patterns(&self) -> &[String] {
        &self.idle_patterns
    }

    /// The leakage of one gate equivalent. It is 0 if the library gives none.
    pub fn leakage_nw_per_gate(&self) -> f64 {
        self.cells[&self.nand].leakage_nw
    }

    /// Both edges at the clock pin of the smallest flip-flop.
    pub fn clock_fj_per_bit(&self) -> f64 {
        let usable = self.cells.values().filter(|cell| !cell.unusable);
        let clocks = usable.filter_map(|cell| {
            Some((cell.area, *cell.toggle_fj.get(&cell.flip_flop.as_ref()?.clock)?))
        });
        clocks.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, toggle_fj)| 2.0 * toggle_fj)
    }

    /// Each file is its name and its text.
    fn parse(files: &[(String, String)], exclude: &[String]) -> Result<Self, InputError> {
        let (mut libraries, mut cells) = (Vec::<(&str, Group)>::new(), BTreeMap::new());
        let is_wanted = |cell: &Group| !exclude.iter().any(|pattern| matches(pattern, cell.name));
        for (origin, text) in files {
            let library = Group::library(text).map_err(|cause| InputError::new(origin, cause))?;
            if let Some(unit) = libraries.first().and_then(|first| other_unit(&first.1, &library)) {
                let cause = format!("its {unit} is not that of {}", files[0].0);
                return Err(InputError::new(origin, cause));
            }
            let units = Units::of(&library);
            for group in library.each("cell").filter(|cell| is_wanted(cell)) {
                let cell =
                    Cell::read(group, units).map_err(|cause| InputError::new(origin, cause))?;
                cells.entry(group.name.to_string()).or_insert(cell);
            }
            libraries.push((text, library));
        }
        let lacks = |what: &str| {
            let origins: Vec<&str> = files.iter().map(|(origin, _)| origin.as_str()).collect();
            InputError::new(origins.join(", "), format!("has no {what}"))
        };
        let smallest = |truth: Truth, inputs: usize, what: &str| {
            let matching = cells.iter().filter(|(_, cell)| cell.computes(truth, inputs));
            let found = matching.min_by(|a, b| a.1.area.total_cmp(&b.1.area));
            found.map(|(name, _)| name.clone()).ok_or_else(|| lacks(what))
        };
        let nand = smallest(Truth::NAND, 2, "two-input NAND cell with an area")?;
        let buffer = smallest(Truth::BUFFER, 1, "buffer cell with an area")?;
        if cells.values().all(|cell| cell.flip_flop.is_none()) {
            return Err(lacks("flip-flop cell"));
        }
        let all_cells = || libraries.iter().flat_map(|(_, library)| library.each("cell"));
        let is_idle = |pattern: &&String| !all_cells().any(|cell| matches(pattern, cell.name));
        let names: Vec<&str> = libraries.iter().map(|(_, library)| library.name).collect();
        // A file that is used as it stands keeps its line numbers for the tools' complaints.
        let is_as_given = files.len() == 1 && all_cells().all(is_wanted);
        Ok(Self {
            name: names.join(", "),
            nand,
            buffer,
            cells,
            text: if is_as_given { files[0].1.clone() } else { merged(&libraries, is_wanted) },
            idle_patterns: exclude.iter().filter(is_idle).cloned().collect(),
        })
    }
}

fn read_text(path: &Path) -> Result<String, InputError> {
    let refuse = |cause: &str| InputError::new(path.display(), cause);
    let mut bytes = read_bytes(path, MAX_BYTES)?;
    if bytes.starts_with(&GZIP_MARK) {
        let mut unpacked = Vec::new();
        let read = MultiGzDecoder::new(&bytes[..]).take(MAX_BYTES + 1).read_to_end(&mut unpacked);
        if read.map_err(|error| refuse(&format!("cannot be unpacked: {error}")))? as u64 > MAX_BYTES
        {
            return Err(refuse("unpacks to more than the limit of 256 MiB"));
        }
        bytes = unpacked;
    }
    not_text(&bytes).map_or_else(
        || Ok(decode_text(&bytes)),
        |cause| Err(refuse(&format!("is {cause}, not text"))),
    )
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    const SMALL: &str = r#"/* { */ library ("tiny") {
      cell (BIG_NAND) { area : 6; pin (A) { direction : input; } pin (B) { direction : input; }
        pin (Y) { direction : output; function : "!(A&B)"; } }
      cell (NOR) { area : 1; pin (A) { direction : input; } pin (B) { direction : input; }
        pin (Y) { function : "!(A|B)"; timing () { values ("1, 2", \
          "3, 4"); } } }
      cell (BANNED) { area : 2; dont_use : true; pin (A) { direction : input; }
        pin (B) { direction : input; } pin (Y) { function : "!(A&B)"; } }
      cell ("NAND") { area : 4.0  // no semicolon
        pin (Y) { function : "(!A) | (!B)"; } pin (A) { direction : "input"; }
        pin (B) { direction : input; } }
      cell (BUF) { area : 2; pin (A) { direction : input; } pin (Y) { function : "A"; } }
      cell (DFFN) { area : 17; ff (S, SN) { next_state : "!D"; } pin (D) { direction : input; }
        pin (QN) { function : "S"; } }
      cell (DFF) { area : 16; ff (IQ, IQN) { next_state : "D"; } pin (D) { direction : input; }
        pin (Q) { function : "IQ"; } }
    }"#;

    fn parse(text: &str) -> Result<Library, InputError> {
        Library::parse(&[("cells.lib".into(), text.into())], &[])
    }

    pub fn small() -> Library {
        parse(SMALL).unwrap()
    }

    #[test]
    fn finds_the_smallest_usable_nand() {
        let library = small();
        assert_eq!([&library.name, &library.nand, &library.buffer], ["tiny", "NAND", "BUF"]);
        assert_eq!(library.gate_area(), 4.0);
    }

    #[test]
    fn an_excluded_cell_is_gone_and_files_must_share_their_units() {
        let file = |name: &str, text: &str| (name.to_string(), text.to_string());
        let library = Library::parse(&[file("a", SMALL)], &["N*D".into()]).unwrap();
        assert_eq!(library.nand, "BIG_NAND");
        assert!(!library.text.contains("\"NAND\""));
        let other = file("b", "library (b) { time_unit : 1ps; }");
        let error = Library::parse(&[file("a", SMALL), other], &[]).unwrap_err();
        assert_eq!((&error.origin[..], error.cause.contains("time_unit")), ("b", true));
    }

    #[test]
    fn says_what_a_library_lacks() {
        let cases = [
            (SMALL.replace("ff (", "latch ("), "no flip-flop"),
            (SMALL.replace("\"A\"", "\"!A\""), "no buffer"),
            (SMALL.replace("4.0", "wide"), "the area of NAND is `wide`"),
            (SMALL[..SMALL.len() / 2].into(), "not a whole liberty file"),
            ("} } module m; endmodule".into(), "not a whole liberty file"),
        ];
        for (text, cause) in cases {
            assert!(parse(&text).unwrap_err().cause.contains(cause), "{cause}");
        }
    }
}
