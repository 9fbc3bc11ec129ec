//! Finds the statements of a file without parsing their values.
//!
//! Scanning keeps no state from one statement to the next. So a chunk that starts at a guessed
//! border is right exactly when the chunk before it ends there, and one that is not is scanned
//! again: the result is always the serial one.

use std::ops::Range;

use memchr::memchr_iter;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use wide::u8x16;

use super::lapse::{Lapse, Tally, span_of};
use super::string::{self, StringEnd};
use super::token::{self, gap};
use crate::instance_id::InstanceId;
use crate::threads::{self, Spread};

/// Below this, starting threads costs more than it saves.
const MIN_CHUNK_BYTES: usize = 1 << 20;

/// Enough to even out the load, and few enough that wrong guesses, each of which may read far
/// ahead, stay cheap.
const CHUNKS_PER_THREAD: usize = 8;

/// The type name of a complex instance. Its values are its parts, each a typed value around a list.
pub(crate) const COMPLEX_INSTANCE: &str = "(COMPLEX)";

/// The type name of an instance so broken that it has none.
const NAMELESS_INSTANCE: &str = "(NAMELESS)";

pub(super) const END_KEYWORD: &[u8] = b"END-ISO-10303-21";

/// An instance's offset in the file and its type, in one word.
#[derive(Clone, Copy)]
pub(super) struct IndexEntry(pub u64);

impl IndexEntry {
    /// Room for `MAX_TYPE_NAMES`, which leaves room for `MAX_FILE_BYTES`.
    const TYPE_BITS: u32 = 24;
    const TYPE_MASK: u64 = (1 << Self::TYPE_BITS) - 1;

    pub fn new(start: usize, type_index: usize) -> Self {
        Self((start as u64) << Self::TYPE_BITS | type_index as u64 & Self::TYPE_MASK)
    }

    pub fn start(self) -> usize {
        (self.0 >> Self::TYPE_BITS) as usize
    }

    pub fn type_index(self) -> usize {
        (self.0 & Self::TYPE_MASK) as usize
    }
}

/// The statements that start within one stretch of the file.
#[derive(Default)]
pub(super) struct Chunk<'a> {
    /// The id and entry of each instance. Types are indices into `type_names`.
    pub instances: Vec<(InstanceId, IndexEntry)>,
    /// Each type name as it is spelt, in the order met.
    pub type_names: Vec<&'a [u8]>,
    /// Every statement that is not an instance.
    pub others: Vec<Range<usize>>,
    /// The flaws of strings, noted here because finding them later would take another pass.
    pub lapses: Tally,
    /// Where the next statement starts.
    end: usize,
    /// Whether the last statement is the end keyword, after which nothing counts.
    is_final: bool,
}

/// Splits `bytes[start..]` into chunks of about `chunk_bytes`.
pub(super) fn split(bytes: &[u8], start: usize, chunk_bytes: usize) -> Vec<Chunk<'_>> {
    let start = bytes.len() - gap(&bytes[start..]).len();
    let mut borders = vec![start];
    while let Some(border) = borders
        .last()
        .and_then(|last| guess_border(bytes, last.saturating_add(chunk_bytes)))
    {
        borders.push(border);
    }
    if borders.len() == 1 {
        return vec![scan(bytes, start..bytes.len())];
    }
    borders.push(bytes.len());
    let guesses: Vec<Chunk> = borders
        .par_windows(2)
        .spread(1)
        .map(|pair| scan(bytes, pair[0]..pair[1]))
        .collect();
    let mut chunks: Vec<Chunk> = Vec::with_capacity(guesses.len());
    for (guess, pair) in guesses.into_iter().zip(borders.windows(2)) {
        match chunks.last() {
            Some(last) if last.is_final => break,
            Some(last) if last.end != pair[0] => chunks.push(scan(bytes, last.end..pair[1])),
            _ => chunks.push(guess),
        }
    }
    chunks
}

/// A good chunk size for a file of `length` bytes.
pub(super) fn chunk_bytes(length: usize) -> usize {
    threads::expect_bytes(length);
    MIN_CHUNK_BYTES.max(length / (CHUNKS_PER_THREAD * threads::count()))
}

/// The first `#` after a semicolon at or past `from`: an instance, unless it is in a string or a
/// comment.
fn guess_border(bytes: &[u8], from: usize) -> Option<usize> {
    let tail = bytes.get(from..)?;
    let mut followers = memchr_iter(b';', tail).map(|at| tail[at + 1..].trim_ascii_start());
    followers
        .find(|rest| rest.starts_with(b"#"))
        .map(|rest| bytes.len() - rest.len())
}

fn scan(bytes: &[u8], stretch: Range<usize>) -> Chunk<'_> {
    /// A little under the usual length of an instance, so that the list seldom has to grow.
    const BYTES_PER_INSTANCE: usize = 48;
    let mut chunk = Chunk {
        instances: Vec::with_capacity(stretch.len() / BYTES_PER_INSTANCE),
        ..Chunk::default()
    };
    let mut type_indices = FxHashMap::<&[u8], usize>::default();
    let mut start = stretch.start;
    while start < stretch.end && !chunk.is_final {
        let end;
        if let Some((number, name, body)) = instance_head(&bytes[start..]) {
            let type_index = type_indices.get(name).copied().unwrap_or_else(|| {
                type_indices.insert(name, chunk.type_names.len());
                chunk.type_names.push(name);
                chunk.type_names.len() - 1
            });
            chunk
                .instances
                .push((number, IndexEntry::new(start, type_index)));
            end = statement_end(bytes, bytes.len() - body.len(), &mut chunk.lapses);
        } else {
            chunk.is_final = starts_with_word(&bytes[start..], END_KEYWORD);
            end = match chunk.is_final {
                true => start + END_KEYWORD.len(),
                false => statement_end(bytes, start, &mut chunk.lapses),
            };
            chunk.others.push(start..end);
        }
        start = bytes.len() - gap(&bytes[end..]).len();
    }
    chunk.end = start;
    chunk
}

pub(super) fn starts_with_word(text: &[u8], word: &[u8]) -> bool {
    text.get(..word.len())
        .is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The id and type name of the instance that `input` starts with, and what follows them.
#[inline(always)]
pub(super) fn instance_head(input: &[u8]) -> Option<(InstanceId, &[u8], &[u8])> {
    let (rest, number) = token::instance_name(input).ok()?;
    let rest = gap(token::symbol(rest, b'=').ok()?.0);
    Some(match token::keyword(rest) {
        Ok((body, name)) => (number, name, body),
        Err(_) if rest.starts_with(b"(") => (number, COMPLEX_INSTANCE.as_bytes(), rest),
        Err(_) => (number, NAMELESS_INSTANCE.as_bytes(), rest),
    })
}

/// Where the statement that goes on at `from` ends, which is after its semicolon if it has one.
#[inline(always)]
pub(super) fn statement_end(bytes: &[u8], from: usize, lapses: &mut Tally) -> usize {
    plain_end(bytes, from).unwrap_or_else(|| careful_end(bytes, from, lapses))
}

/// The end of the usual statement: ASCII with paired apostrophes, and no escape, comment or equals
/// sign.
#[inline(always)]
fn plain_end(bytes: &[u8], from: usize) -> Option<usize> {
    let mut apostrophes = 0;
    let (blocks, _) = bytes[from..].as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        let block = u8x16::from_array(*block);
        let is = |byte| block.simd_eq(u8x16::splat(byte));
        // The mask takes each lane's top bit, so `block` itself stands for whatever is not ASCII.
        let stops = (is(b';') | is(b'\\') | is(b'/') | is(b'=') | block).to_bitmask();
        let here = is(b'\'').to_bitmask();
        if stops != 0 {
            let offset = stops.trailing_zeros();
            apostrophes ^= here & ((1 << offset) - 1);
            let at = from + 16 * index + offset as usize;
            return (bytes[at] == b';' && apostrophes.count_ones().is_multiple_of(2))
                .then_some(at + 1);
        }
        apostrophes ^= here;
    }
    None
}

/// The end of any statement, found byte by byte through its strings and comments.
#[inline(never)]
fn careful_end(bytes: &[u8], from: usize, lapses: &mut Tally) -> usize {
    let mut at = from;
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b';' => return at,
            // After `\S\`, an apostrophe belongs to a string that has lost its opening.
            b'\'' if !bytes[..at].ends_with(br"\S\'") => match string::end(&bytes[at..]) {
                StringEnd::Closed(length) => {
                    note_guesses(&bytes[at..at + length], bytes, lapses);
                    at += length + 1;
                }
                StringEnd::Abandoned(semicolon) => return at + semicolon + 1,
                StringEnd::Cut => break,
            },
            b'/' if bytes.get(at) == Some(&b'*') => match token::after_comment(&bytes[at + 1..]) {
                Some(rest) => at = bytes.len() - rest.len(),
                None => break,
            },
            // The next instance starts, so this statement has lost its semicolon.
            b'#' if starts_instance(&bytes[at - 1..]) => return at - 1,
            _ => {}
        }
    }
    bytes.len()
}

fn starts_instance(input: &[u8]) -> bool {
    token::instance_name(input).is_ok_and(|(rest, _)| rest.trim_ascii_start().starts_with(b"="))
}

/// Tallies those flaws of a string whose reading is a guess.
fn note_guesses(content: &[u8], bytes: &[u8], lapses: &mut Tally) {
    if !string::is_plain(content) {
        let note = |lapse: Lapse, part| {
            if lapse.warning().is_some() {
                lapses.add(lapse, span_of(part, bytes));
            }
        };
        string::read(content, |_| {}, note);
    }
}

/// Calls `found` with each instance name in `body`, outside strings and comments.
pub(super) fn references(mut body: &[u8], mut found: impl FnMut(InstanceId)) {
    while let Some(at) = body
        .iter()
        .position(|byte| matches!(byte, b'#' | b'\'' | b'/' | b';'))
    {
        let after = &body[at + 1..];
        body = match body[at] {
            b'#' => token::instance_name(&body[at..]).map_or(after, |(rest, number)| {
                found(number);
                rest
            }),
            b'\'' => token::string(&body[at..]).map_or(&[], |(rest, _)| rest),
            b'/' => after.strip_prefix(b"*").map_or(after, |inside| {
                token::after_comment(inside).unwrap_or_default()
            }),
            _ => return,
        };
    }
}
