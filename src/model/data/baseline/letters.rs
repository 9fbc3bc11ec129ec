//! Hashes as text that no search for a name or a number finds.
//!
//! People edit a model file by search and replace, which would hit hexadecimal digits or Base64 in
//! a long list of hashes. So the 16 digits here are small consonants, less those of units.

use smallvec::SmallVec;

const LETTERS: [u8; 16] = *b"bcdghjklnpqrsvwz";

const BITS_PER_LETTER: u32 = 4;

const MOST_LETTERS: usize = (u64::BITS / BITS_PER_LETTER) as usize;

/// Text with room for the hashes of a usual object.
pub(super) type Spelling = SmallVec<[u8; 256]>;

/// Appends the low `bits` of `number`.
pub(super) fn spell(number: u64, bits: u32, text: &mut Spelling) {
    let letters: [u8; MOST_LETTERS] = std::array::from_fn(|place| {
        LETTERS[(number >> (place as u32 * BITS_PER_LETTER)) as usize % LETTERS.len()]
    });
    text.extend_from_slice(&letters[..(bits / BITS_PER_LETTER) as usize]);
}

/// The numbers of `bits` each that [`spell`] has written end to end. `None` if `text` is damaged.
pub(super) fn numbers(text: &str, bits: u32) -> Option<Vec<u64>> {
    let words = text
        .as_bytes()
        .chunks_exact((bits / BITS_PER_LETTER) as usize);
    if !words.remainder().is_empty() {
        return None;
    }
    words.map(number).collect()
}

fn number(word: &[u8]) -> Option<u64> {
    word.iter().rev().try_fold(0, |number, letter| {
        let digit = LETTERS.binary_search(letter).ok()?;
        Some(number << BITS_PER_LETTER | digit as u64)
    })
}
