//! Frames of numbers, one at a time, out of an array or a run of raw numbers.

use std::io::{self, BufReader, Read, Seek, SeekFrom};

use specsc_files::{Input, InputError};
use tempfile::SpooledTempFile;

use crate::npy::{Element, Header};

/// How many values of a column-major array are in memory at once.
const BLOCK_VALUES: usize = 1 << 22;
/// A larger copy goes to a temporary file.
pub(crate) const SPOOLED_BYTES: usize = 8 << 20;

pub(crate) trait Frames: Send {
    /// Appends N values, or returns false at the end.
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError>;
}

pub(crate) fn of_raw(input: Input, n: usize, element: Element) -> Box<dyn Frames> {
    Box::new(ByRow::new(input, n, element, None))
}

/// The frames along the first axis of an array, or else along its last. `input` has its data.
pub(crate) fn of_array(
    mut input: Input,
    header: Header,
    n: usize,
    are_columns: bool,
) -> Result<Box<dyn Frames>, InputError> {
    if header.shape.len() < 2 || are_columns == header.by_column {
        return Ok(Box::new(ByRow::new(input, n, header.element, Some(header))));
    }
    if header.shape.len() == 2 {
        return Ok(Box::new(ByColumn::new(input, n, &header)?));
    }
    let data =
        header.read_data(&mut input).map_err(|cause| InputError::new(input.origin(), cause))?;
    Ok(Box::new(AxesReversed { header, data, n, served: 0 }))
}

/// An array of three or more axes that is read against the order in which it is stored.
struct AxesReversed {
    header: Header,
    data: Vec<u8>,
    n: usize,
    served: usize,
}

impl Frames for AxesReversed {
    fn next_frame(&mut self, out: &mut Vec<f32>) -> Result<bool, InputError> {
        let Header { element, shape, by_column, .. } = &self.header;
        if self.served * element.size == self.data.len() {
            return Ok(false);
        }
        let mut fastest_first: Vec<usize> = shape.iter().map(|&axis| axis as usize).collect();
        if *by_column {
            fastest_first.reverse();
        }
        for index in self.served..self.served + self.n {
            // Reverses the digits of a mixed-radix index.
            let next_digit = |(place, rest): (usize, usize), axis: &usize| {
                (place * axis + rest % axis, rest / axis)
            };
            let (place, _) = fastest_first.iter().fold((0, index), next_digit);
            let value = element.values(&self.data[place * element.size..]).next();
            out.extend(value.map(|value| value as f32));
        }
        self.served += self.n;
        Ok(true)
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

/// An array whose frames lie across the order in which it is stored. Each frame is spread over the whole file, which may be a pipe, so
/// the data is copied to a temporary file and transposed from there, a block at a time.
struct ByColumn {
    origin: String,
    data: BufReader<SpooledTempFile>,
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
        let mut file = SpooledTempFile::new(SPOOLED_BYTES);
        let copied = io::copy(&mut input.by_ref().take(header.bytes.saturating_add(1)), &mut file);
        let length = copied.map_err(|error| InputError::unreadable(&origin, error))?;
        header.check_length(length).map_err(|cause| InputError::new(&origin, cause))?;
        Ok(Self {
            origin,
            data: BufReader::new(file),
            element: header.element,
            n,
            frames: header.count() / n as u64,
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
