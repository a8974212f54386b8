//! LLRs in a `.npy` file, or as raw numbers.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use specsc_files::{Input, InputError};

use super::Frames;
use crate::npy::{Element, Header};

/// How many values of a column-major array are in memory at once.
const BLOCK_VALUES: usize = 1 << 22;

/// Tells 32-bit floats from doubles, integers, the other byte order and archives, all of which
/// read as absurd sizes, or as a zero in every other place.
pub(super) fn looks_like_floats(head: &[u8]) -> bool {
    let values: Vec<f64> = Element::F32.values(head).collect();
    let count = |test: fn(f64) -> bool| values.iter().filter(|value| test(value.abs())).count();
    let usual = count(|size| (1e-9..1e9).contains(&size));
    let tiny = count(|size| size > 0.0 && size < 1e-9);
    // One huge value, with either sign, may stand for every shortened bit.
    let mut huge: Vec<f64> = values.iter().map(|v| v.abs()).filter(|&size| size >= 1e9).collect();
    huge.dedup();
    let short_doubles = usual >= 4 && values.iter().step_by(2).all(|&value| value == 0.0);
    let absurd = tiny + huge.len().saturating_sub(1);
    !values.is_empty() && 20 * absurd <= usual && !short_doubles && !spread_like_halves(&values)
}

/// Pairs of 16-bit floats read as 32-bit ones whose sizes are raised to the eighth power.
fn spread_like_halves(values: &[f64]) -> bool {
    let mut sizes: Vec<f64> = values.iter().map(|value| value.abs()).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    sizes.len() >= 64 && sizes[sizes.len() * 3 / 4] > (100.0 * sizes[sizes.len() / 4]).min(1e5)
}

pub(super) fn raw_frames(input: Input, n: usize, element: Element) -> Box<dyn Frames> {
    Box::new(ByRow::new(input, n, element, None))
}

pub(super) fn npy_frames(
    mut input: Input,
    n: usize,
    has_encoding: bool,
) -> Result<Box<dyn Frames>, InputError> {
    let header =
        Header::read(&mut input).and_then(|header| check_array(header, n as u64, has_encoding));
    let header = header.map_err(|cause| InputError::new(input.origin(), cause))?;
    Ok(match header.by_column {
        true => Box::new(ByColumn::new(input, n, &header)?),
        false => Box::new(ByRow::new(input, n, header.element, Some(header))),
    })
}

fn check_array(header: Header, n: u64, has_encoding: bool) -> Result<Header, String> {
    let shape = header.shape_text();
    if header.element.is_unsigned() && !has_encoding {
        return Err("holds unsigned integers or booleans, but an LLR has a sign; for words give \
 --llr-encoding and --llr-bits"
            .into());
    }
    match header.shape[..] {
        [length] if length % n == 0 => Ok(header),
        [_, _, _, ..] if header.by_column => {
            Err(format!("is a {shape} array in Fortran order; reshape it to frames × {n}"))
        }
        [.., last] if last == n => Ok(header),
        [first, _] if first == n => {
            Err(format!("is a {shape} array, but a frame is a row of N = {n}; transpose it"))
        }
        [] => Err(format!("holds one value, but a frame has N = {n}")),
        _ => Err(format!("is an array of {shape} values, but a frame is a row of N = {n}")),
    }
}

/// Frames that follow each other.
struct ByRow {
    input: BufReader<Input>,
    element: Element,
    /// `None` for raw numbers.
    header: Option<Header>,
    n: usize,
    bytes_read: u64,
    frame: Vec<u8>,
}

impl ByRow {
    fn new(input: Input, n: usize, element: Element, header: Option<Header>) -> Self {
        Self { input: BufReader::new(input), element, header, n, bytes_read: 0, frame: Vec::new() }
    }
}

impl Frames for ByRow {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        let element = self.element;
        let wanted = self.n * element.size;
        self.frame.clear();
        let found = self.input.by_ref().take(wanted as u64).read_to_end(&mut self.frame);
        let origin = self.input.get_ref().origin();
        let found = found.map_err(|error| InputError::unreadable(origin, error))?;
        self.bytes_read += found as u64;
        match &self.header {
            Some(header) if found < wanted || self.bytes_read > header.bytes => {
                header.check_length(self.bytes_read).map_err(|e| InputError::new(origin, e))?;
            }
            None if found > 0 && found < wanted => {
                let (bytes, n) = (self.bytes_read, self.n);
                let cause = format!(
                    "ends within a frame: it has {bytes} bytes, and a frame of N = {n} values \
                     takes {wanted}"
                );
                return Err(InputError::new(origin, cause));
            }
            _ => out.extend(element.values(&self.frame).map(|value| value as f32)),
        }
        Ok(found > 0)
    }
}

/// An array in Fortran order. Each frame is spread over the whole file, which may be a pipe, so
/// the data is copied to a temporary file and transposed from there, a block at a time.
struct ByColumn {
    origin: String,
    data: BufReader<File>,
    element: Element,
    n: usize,
    frames: u64,
    frames_loaded: u64,
    block: Vec<f32>,
    values_served: usize,
}

impl ByColumn {
    fn new(mut input: Input, n: usize, header: &Header) -> Result<Self, InputError> {
        let origin = input.origin().to_string();
        let copied = tempfile::tempfile().and_then(|mut file| {
            let most = header.bytes.saturating_add(1);
            Ok((io::copy(&mut input.by_ref().take(most), &mut file)?, file))
        });
        let (length, file) = copied.map_err(|error| {
            InputError::new(&origin, format!("cannot be copied to a temporary file: {error}"))
        })?;
        header.check_length(length).map_err(|cause| InputError::new(&origin, cause))?;
        Ok(Self {
            origin,
            data: BufReader::new(file),
            element: header.element,
            n,
            frames: header.shape[0],
            frames_loaded: 0,
            block: Vec::new(),
            values_served: 0,
        })
    }

    fn load_block(&mut self) -> io::Result<()> {
        let (n, size) = (self.n, self.element.size as u64);
        let count = (self.frames - self.frames_loaded).min((BLOCK_VALUES / n) as u64);
        let mut column = vec![0; (count * size) as usize];
        self.block.resize(count as usize * n, 0.0);
        self.data.seek(SeekFrom::Start(self.frames_loaded * size))?;
        for position in 0..n {
            self.data.read_exact(&mut column)?;
            self.data.seek_relative(((self.frames - count) * size) as i64)?;
            for (frame, value) in self.element.values(&column).enumerate() {
                self.block[frame * n + position] = value as f32;
            }
        }
        self.frames_loaded += count;
        self.values_served = 0;
        Ok(())
    }
}

impl Frames for ByColumn {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        if self.values_served == self.block.len() {
            if self.frames_loaded == self.frames {
                return Ok(false);
            }
            self.load_block().map_err(|error| InputError::unreadable(&self.origin, error))?;
        }
        out.extend_from_slice(&self.block[self.values_served..][..self.n]);
        self.values_served += self.n;
        Ok(true)
    }
}
