//! The real numeric arrays of a level 5 MAT-file, which `save -v6`, `save -v7` and SciPy write.

use flate2::read::ZlibDecoder;

use super::{Array, Budget, MAX_ARRAYS};
use crate::npy::{Element, Header};

const DAMAGED: &str = "is a MAT-file that is damaged or cut short";
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const NUMERIC_CLASSES: std::ops::RangeInclusive<u32> = 6..=15;
const COMPLEX: u32 = 0x800;
const MAX_AXES: usize = 32;

/// Tagged data elements, one after another.
struct Elements<'a> {
    rest: &'a [u8],
    big_endian: bool,
}

impl<'a> Elements<'a> {
    fn word(&self, bytes: &[u8], index: usize) -> Result<u32, String> {
        let word = *bytes.as_chunks().0.get(index).ok_or(DAMAGED)?;
        Ok(if self.big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    }

    /// The type and the data of the next one.
    fn take(&mut self) -> Result<(u32, &'a [u8]), String> {
        let tag = self.word(self.rest, 0)?;
        // Up to four bytes share eight with their tag.
        let (kind, start, length) = match tag >> 16 {
            0 => (tag, 8, self.word(self.rest, 1)? as usize),
            length => (tag & 0xffff, 4, length as usize),
        };
        let data = self.rest.get(start..start + length).ok_or(DAMAGED)?;
        let end =
            if kind == COMPRESSED { start + length } else { (start + length).next_multiple_of(8) };
        self.rest = self.rest.get(end..).unwrap_or_default();
        Ok((kind, data))
    }

    /// The array whose parts these are, if it holds real numbers.
    fn array(mut self) -> Result<Option<Array>, String> {
        let flags = self.take()?.1;
        let flags = self.word(flags, 0)?;
        if !NUMERIC_CLASSES.contains(&(flags & 0xff)) || flags & COMPLEX != 0 {
            return Ok(None);
        }
        let (axes, name, (kind, data)) = (self.take()?.1, self.take()?.1, self.take()?);
        let axis = |index| self.word(axes, index).map(u64::from);
        let mut shape =
            (0..axes.len() / 4).take(MAX_AXES).map(axis).collect::<Result<Vec<_>, _>>()?;
        shape.retain(|&length| length != 1);
        let types = ["", "i1", "u1", "i2", "u2", "i4", "u4", "f4", "", "f8", "", "", "i8", "u8"];
        let order = if self.big_endian { '>' } else { '<' };
        let element =
            types.get(kind as usize).and_then(|it| Element::parse(&format!("{order}{it}")));
        let element = element.ok_or(DAMAGED)?;
        let bytes = shape.iter().try_fold(element.size as u64, |all, &axis| all.checked_mul(axis));
        let bytes = bytes.filter(|&bytes| bytes == data.len() as u64).ok_or(DAMAGED)?;
        let header = Header { element, by_column: shape.len() > 1, shape, bytes };
        Ok(Some(Array { name: String::from_utf8_lossy(name).into(), header, data: data.into() }))
    }
}

pub(super) fn arrays(file: &[u8], budget: &mut Budget) -> Result<Vec<Array>, String> {
    if file.starts_with(b"MATLAB 7.3") {
        return Err("is a MAT-file of version 7.3, which is HDF5; save it with `-v7`".into());
    }
    let (header, rest) = file.split_at_checked(128).ok_or(DAMAGED)?;
    let big_endian = header.ends_with(b"MI");
    let (mut elements, mut arrays) = (Elements { rest, big_endian }, Vec::new());
    while !elements.rest.is_empty() {
        let (mut element, unpacked) = (elements.take()?, &mut Vec::new());
        if element.0 == COMPRESSED {
            *unpacked = budget.unpack(ZlibDecoder::new(element.1))?;
            element = Elements { rest: unpacked, big_endian }.take()?;
        }
        if let (MATRIX, rest @ [_, ..]) = element {
            // MATLAB's own bookkeeping has no name.
            arrays.extend(Elements { rest, big_endian }.array()?.filter(|it| !it.name.is_empty()));
        }
        if arrays.len() > MAX_ARRAYS {
            return Err(format!("has more than the limit of {MAX_ARRAYS} arrays"));
        }
    }
    Ok(arrays)
}
