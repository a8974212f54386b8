use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use specsc_files::{OutputFile, named_enum};

use crate::npy;

named_enum! {
    /// How rows of bits are written.
    #[non_exhaustive]
    BitFormat, "format" {
        /// A row of digits, or `fail`.
        Text = "text",
        /// A cell for each bit, which is -1 in a frame that failed.
        Csv = "csv",
        /// A word for `$readmemb`, the first bit leftmost; all `x` for a frame that failed.
        Mem = "mem",
        /// A NumPy array of `int8`, frames × bits, with -1 in a frame that failed.
        Npy = "npy",
    }
}

/// Writes rows of bits to a file that appears whole, or to standard output.
pub struct BitWriter {
    out: OutputFile,
    /// The data of an array, whose header needs the number of rows.
    held: Option<BufWriter<File>>,
    format: BitFormat,
    width: usize,
    rows: u64,
    line: Vec<u8>,
}

impl BitWriter {
    /// `-` is standard output.
    pub fn create(path: &Path, format: BitFormat, width: usize) -> io::Result<Self> {
        let held =
            (format == BitFormat::Npy).then(tempfile::tempfile).transpose()?.map(BufWriter::new);
        Ok(Self { out: OutputFile::create(path)?, held, format, width, rows: 0, line: Vec::new() })
    }

    /// `None` is a frame that failed its check. A short row is filled up as a failed one is, except
    /// in text.
    pub fn write(&mut self, row: Option<&[bool]>) -> io::Result<()> {
        let (line, digit) = (&mut self.line, |&bit: &bool| b'0' + u8::from(bit));
        line.clear();
        match (self.format, row) {
            (BitFormat::Text | BitFormat::Mem, Some(bits)) => line.extend(bits.iter().map(digit)),
            (BitFormat::Text, None) => line.extend(b"fail"),
            (BitFormat::Mem, None) => line.resize(self.width, b'x'),
            (BitFormat::Csv, Some(bits)) => {
                line.extend(bits.iter().flat_map(|bit| [b',', digit(bit)]).skip(1))
            }
            (BitFormat::Csv, None) => line.extend(&b",-1".repeat(self.width)[1..]),
            (BitFormat::Npy, Some(bits)) => line.extend(bits.iter().map(|&bit| u8::from(bit))),
            (BitFormat::Npy, None) => line.resize(self.width, -1i8 as u8),
        }
        let missing = row.map_or(0, |bits| self.width.saturating_sub(bits.len()));
        match self.format {
            BitFormat::Text => {}
            BitFormat::Mem => line.extend(b"x".repeat(missing)),
            BitFormat::Csv => line.extend(b",-1".repeat(missing)),
            BitFormat::Npy => line.extend([-1i8 as u8].repeat(missing)),
        }
        self.rows += 1;
        match &mut self.held {
            Some(held) => held.write_all(line),
            None => self.out.write_all(line).and_then(|()| self.out.write_all(b"\n")),
        }
    }

    pub fn commit(mut self) -> io::Result<()> {
        if let Some(held) = self.held {
            let mut data = held.into_inner()?;
            data.rewind()?;
            self.out.write_all(&npy::header("|i1", &format!("{}, {}", self.rows, self.width)))?;
            io::copy(&mut data, &mut self.out)?;
        }
        self.out.commit()
    }
}
