//! The bytes of an archive, which may come from a pipe, and reading one member out of them.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Take};
use std::sync::{Arc, Mutex, MutexGuard};

use flate2::CrcReader;
use flate2::read::{DeflateDecoder, ZlibDecoder};
use tempfile::SpooledTempFile;

use crate::frames::SPOOLED_BYTES;

pub(super) type Stream = Box<dyn Read + Send>;

#[derive(Clone)]
pub(super) struct Store {
    file: Arc<Mutex<SpooledTempFile>>,
    length: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Packing {
    Stored,
    Deflate,
    Zlib,
}

/// A stretch of a store that is packed as one.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub start: u64,
    pub length: u64,
    pub packing: Packing,
    /// The size that the file states for it. No more is ever unpacked.
    pub unpacked: u64,
    pub checksum: Option<u32>,
}

impl Member {
    pub(super) fn stored(start: u64, length: u64) -> Self {
        Self { start, length, packing: Packing::Stored, unpacked: length, checksum: None }
    }
}

impl Default for Store {
    fn default() -> Self {
        Self { file: Arc::new(Mutex::new(SpooledTempFile::new(SPOOLED_BYTES))), length: 0 }
    }
}

impl Store {
    fn file(&self) -> MutexGuard<'_, SpooledTempFile> {
        self.file.lock().expect("no thread panics while holding it")
    }

    pub(super) fn len(&self) -> u64 {
        self.length
    }

    pub(super) fn append(&mut self, mut bytes: impl Read) -> io::Result<()> {
        self.file().seek(SeekFrom::End(0))?;
        let copied = io::copy(&mut bytes, &mut *self.file())?;
        self.length += copied;
        Ok(())
    }

    /// `None` if they are not all there.
    pub(super) fn bytes(&self, start: u64, length: u64) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        Section { store: self.clone(), at: start }.take(length).read_to_end(&mut bytes).ok()?;
        (bytes.len() as u64 == length).then_some(bytes)
    }

    /// Up to one byte more than is stated, so that a packer gets to its own checksum.
    pub(super) fn unpack(&self, member: Member) -> Take<Stream> {
        let packed =
            BufReader::new(Section { store: self.clone(), at: member.start }.take(member.length));
        let stream: Stream = match member.packing {
            Packing::Stored => Box::new(packed),
            Packing::Deflate => Box::new(DeflateDecoder::new(packed)),
            Packing::Zlib => Box::new(ZlibDecoder::new(packed)),
        };
        stream.take(member.unpacked.saturating_add(1))
    }

    /// `length` bytes of a member, after its first `skip`. Reading past them checks the whole of it.
    pub(super) fn part(&self, member: Member, skip: u64, length: u64) -> io::Result<Stream> {
        let mut bytes = CrcReader::new(self.unpack(member));
        io::copy(&mut bytes.by_ref().take(skip), &mut io::sink())?;
        Ok(Box::new(Checked { bytes: bytes.take(length), checksum: member.checksum }))
    }
}

struct Section {
    store: Store,
    at: u64,
}

impl Read for Section {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.store.file();
        file.seek(SeekFrom::Start(self.at))?;
        let count = file.read(buffer)?;
        self.at += count as u64;
        Ok(count)
    }
}

struct Checked {
    bytes: Take<CrcReader<Take<Stream>>>,
    checksum: Option<u32>,
}

impl Read for Checked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.bytes.limit() > 0 {
            return self.bytes.read(buffer);
        }
        let rest = self.bytes.get_mut();
        io::copy(rest, &mut io::sink())?;
        match self.checksum {
            Some(stated) if stated != rest.crc().sum() => Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "it is damaged, as its checksum is wrong",
            )),
            _ => Ok(0),
        }
    }
}
