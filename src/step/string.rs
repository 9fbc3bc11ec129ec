//! Strings: where they end, what their escapes mean, and how to write them.

use std::borrow::Cow;

use encoding_rs::Encoding as CodePage;
use memchr::{memchr, memchr_iter, memchr2, memchr3_iter};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while_m_n};
use nom::character::complete::satisfy;
use nom::combinator::verify;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use wide::u8x16;

use super::lapse::Lapse;
use crate::text::{self, Encoding};

/// How a string stops. Offsets count from after its opening apostrophe.
#[derive(Debug, PartialEq)]
pub(super) enum StringEnd {
    /// At the closing apostrophe.
    Closed(usize),
    /// The string has no closing apostrophe, and its record seems to end at this semicolon.
    Abandoned(usize),
    /// The input stops first.
    Cut,
}

/// Finds the end of the string that `input` starts inside. The splitter and the parser share this,
/// so they agree.
#[inline(always)]
pub(super) fn end(input: &[u8]) -> StringEnd {
    match usual_end(input) {
        Some(at) => StringEnd::Closed(at),
        None => any_end(input),
    }
}

/// The end of a string with no apostrophe or backslash in it. Most are too short to repay a call of
/// `memchr`.
#[inline(always)]
fn usual_end(input: &[u8]) -> Option<usize> {
    let at = input
        .as_chunks::<16>()
        .0
        .iter()
        .enumerate()
        .find_map(|(index, block)| {
            let is = |byte| u8x16::from_array(*block).simd_eq(u8x16::splat(byte));
            let stops = (is(b'\'') | is(b'\\')).to_bitmask();
            (stops != 0).then(|| 16 * index + stops.trailing_zeros() as usize)
        })?;
    matches!(input[at..], [b'\'', b',' | b')', ..]).then_some(at)
}

fn any_end(input: &[u8]) -> StringEnd {
    let mut from = 0;
    while let Some(at) = memchr(b'\'', &input[from..]).map(|offset| from + offset) {
        from = at + 1;
        match input.get(from) {
            _ if input[..at].ends_with(br"\S\") => {}
            Some(b'\'') => from += 1,
            Some(b',' | b')') => return StringEnd::Closed(at),
            _ if may_follow_string(&input[from..]) => return StringEnd::Closed(at),
            _ => return flawed_end(input, at),
        }
    }
    StringEnd::Cut
}

fn may_follow_string(text: &[u8]) -> bool {
    matches!(
        text.trim_ascii_start(),
        [] | [b',' | b')' | b';', ..] | [b'/', b'*', ..]
    )
}

/// The end of a string whose apostrophe at `at` is followed by something that no valid file has
/// there.
///
/// Taking every apostrophe for a border would turn the rest of the file inside out, so the damage
/// is kept to one line.
#[cold]
fn flawed_end(input: &[u8], at: usize) -> StringEnd {
    /// Looking only so far ahead keeps a line full of stray apostrophes linear.
    const MAX_STRAYS: usize = 16;
    if let Some(semicolon) = record_border(&input[..at]) {
        return StringEnd::Abandoned(semicolon);
    }
    let ahead = memchr3_iter(b'\'', b';', b'\n', &input[at + 1..]).map(|offset| at + 1 + offset);
    let mut apostrophes = ahead
        .take(MAX_STRAYS)
        .take_while(|&next| input[next] == b'\'');
    StringEnd::Closed(
        apostrophes
            .find(|&next| may_follow_string(&input[next + 1..]))
            .unwrap_or(at),
    )
}

/// The first semicolon that stands between a closing parenthesis and an instance name.
fn record_border(text: &[u8]) -> Option<usize> {
    memchr_iter(b';', text).find(|&at| {
        text[..at].ends_with(b")")
            && matches!(text[at + 1..].trim_ascii_start(), [b'#', b'0'..=b'9', ..])
    })
}

/// Whether `content` is its own decoded and canonical form.
#[inline]
pub(super) fn is_plain(content: &[u8]) -> bool {
    // The last block overlaps the one before, and a short string's two halves overlap each other.
    if let Some(last) = content.last_chunk() {
        let blocks = content.as_chunks().0.iter();
        blocks.chain([last]).all(|&block| is_plain_block(block))
    } else if let (Some(&first), Some(&last)) = (content.first_chunk(), content.last_chunk()) {
        let [first, last] = [first, last].map(|half| u128::from(u64::from_le_bytes(half)));
        is_plain_block((first | last << 64).to_le_bytes())
    } else {
        content
            .iter()
            .all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\\' | b'\''))
    }
}

#[inline(always)]
fn is_plain_block(block: [u8; 16]) -> bool {
    let block = u8x16::from_array(block);
    let is = |byte| block.simd_eq(u8x16::splat(byte));
    let printable = block
        .max(u8x16::splat(b' '))
        .min(u8x16::splat(b'~'))
        .simd_eq(block);
    (printable & !(is(b'\\') | is(b'\''))).all()
}

/// The text that `content` spells. `lapse` hears of each kind of flaw once, with the content.
#[inline]
pub(super) fn decode<'a>(content: &'a [u8], lapse: impl FnMut(Lapse, &'a [u8])) -> Cow<'a, str> {
    if is_plain(content)
        && let Ok(text) = str::from_utf8(content)
    {
        return Cow::Borrowed(text);
    }
    Cow::Owned(decode_escaped(content, lapse))
}

#[inline(never)]
fn decode_escaped<'a>(content: &'a [u8], lapse: impl FnMut(Lapse, &'a [u8])) -> String {
    let mut text = String::with_capacity(content.len());
    read(content, |character| text.push(character), lapse);
    text
}

/// Gives each character of `content` to `emit`, and each kind of flaw in it to `lapse`.
pub(super) fn read<'a>(
    content: &'a [u8],
    emit: impl FnMut(char),
    mut lapse: impl FnMut(Lapse, &'a [u8]),
) {
    let mut heard = 0_u32;
    let mut once = |kind: Lapse| {
        if heard & 1 << kind as u32 == 0 {
            heard |= 1 << kind as u32;
            lapse(kind, content);
        }
    };
    // A line break means nothing, even in the middle of an escape.
    let joined: Cow<[u8]> = match memchr2(b'\n', b'\r', content) {
        None => content.into(),
        Some(_) => content
            .iter()
            .copied()
            .filter(|byte| !matches!(byte, b'\n' | b'\r'))
            .collect(),
    };
    let (text, encoding) = text::decode_narrow(&joined);
    if !content.is_ascii() {
        once(if encoding == Encoding::Utf8 {
            Lapse::RawUtf8
        } else {
            Lapse::Windows1252
        });
    }
    unescape(&text, emit, once);
}

fn unescape(mut rest: &str, mut emit: impl FnMut(char), mut lapse: impl FnMut(Lapse)) {
    let mut page = 'A';
    while let Some(character) = rest.chars().next() {
        if character == '\\'
            && let Ok((after, directive)) = control_directive(rest)
        {
            rest = after;
            match directive {
                Directive::Alphabet(letter) => page = letter,
                Directive::Page(low) => {
                    // Some writers double this apostrophe like any other.
                    if low == '\'' && rest.starts_with('\'') && !rest.starts_with("''") {
                        rest = &rest[1..];
                        lapse(Lapse::StrayApostrophe);
                    }
                    emit(or_replacement(in_page(page, low as u8 + 0x80), &mut lapse));
                }
                Directive::Hex(digits, width) => unescape_hex(digits, width, &mut emit, &mut lapse),
            }
            continue;
        }
        rest = &rest[character.len_utf8()..];
        emit(character);
        match character {
            '\\' | '\'' if rest.starts_with(character) => rest = &rest[1..],
            '\\' => lapse(Lapse::BareBackslash),
            '\'' => lapse(Lapse::StrayApostrophe),
            _ if character.is_ascii_control() => lapse(Lapse::ControlCharacter),
            _ => {}
        }
    }
}

/// Groups of four digits are UTF-16, whose surrogate pairs are joined. Others are code points.
fn unescape_hex(
    digits: &str,
    width: usize,
    mut emit: impl FnMut(char),
    mut lapse: impl FnMut(Lapse),
) {
    if width == 4 {
        for character in char::decode_utf16(hex_values(digits, width).map(|unit| unit as u16)) {
            emit(or_replacement(character.ok(), &mut lapse));
        }
    } else {
        for code in hex_values(digits, width) {
            emit(or_replacement(char::from_u32(code), &mut lapse));
        }
    }
    if digits.contains(char::is_lowercase) {
        lapse(Lapse::LowerCase);
    }
}

/// The character that an escape names, or U+FFFD if it names none.
fn or_replacement(named: Option<char>, mut lapse: impl FnMut(Lapse)) -> char {
    named.unwrap_or_else(|| {
        lapse(Lapse::BadEscape);
        char::REPLACEMENT_CHARACTER
    })
}

#[derive(Clone, Copy)]
enum Directive<'a> {
    /// A character of the current code page, less 128.
    Page(char),
    /// The code page for the rest of the string.
    Alphabet(char),
    /// The digits, and how many make one character.
    Hex(&'a str, usize),
}

/// ```ebnf
/// control_directive = page | alphabet | arbitrary | extended2 | extended4 ;
/// page      = "\S\" character ;
/// alphabet  = "\P" ( "A" | … | "I" ) "\" ;
/// arbitrary = "\X\" 2 * hex ;
/// extended2 = "\X2\" { 4 * hex } "\X0\" ;
/// extended4 = "\X4\" { 8 * hex } "\X0\" ;
/// ```
fn control_directive(input: &str) -> IResult<&str, Directive<'_>, ()> {
    let extended = |opening, width| {
        let digits = verify(take_while(is_hex), move |digits: &str| {
            digits.len().is_multiple_of(width)
        });
        delimited(tag(opening), digits, tag(r"\X0\"))
            .map(move |digits| Directive::Hex(digits, width))
    };
    alt((
        preceded(tag(r"\S\"), satisfy(|low| matches!(low, ' '..='~'))).map(Directive::Page),
        delimited(
            tag(r"\P"),
            satisfy(|letter| matches!(letter, 'A'..='I')),
            tag(r"\"),
        )
        .map(Directive::Alphabet),
        preceded(tag(r"\X\"), take_while_m_n(2, 2, is_hex)).map(|digits| Directive::Hex(digits, 2)),
        extended(r"\X2\", 4),
        extended(r"\X4\", 8),
    ))
    .parse(input)
}

fn is_hex(digit: char) -> bool {
    digit.is_ascii_hexdigit()
}

fn hex_values(digits: &str, width: usize) -> impl Iterator<Item = u32> {
    let value = |group: &[u8]| {
        group
            .iter()
            .filter_map(|&d| char::from(d).to_digit(16))
            .fold(0, |n, d| n << 4 | d)
    };
    digits.as_bytes().chunks(width).map(value)
}

/// The character at `byte` of ISO 8859-1 (page A) to ISO 8859-9 (page I).
fn in_page(page: char, byte: u8) -> Option<char> {
    let page: &CodePage = match page {
        'B' => encoding_rs::ISO_8859_2,
        'C' => encoding_rs::ISO_8859_3,
        'D' => encoding_rs::ISO_8859_4,
        'E' => encoding_rs::ISO_8859_5,
        'F' => encoding_rs::ISO_8859_6,
        'G' => encoding_rs::ISO_8859_7,
        'H' => encoding_rs::ISO_8859_8,
        // The same as ISO 8859-9 in the upper range, which is all that a directive reaches.
        'I' => encoding_rs::WINDOWS_1254,
        _ => return Some(char::from(byte)),
    };
    page.decode_without_bom_handling_and_without_replacement(&[byte])?
        .chars()
        .next()
}

/// Writes `text` between apostrophes, in printable ASCII.
pub(super) fn write(out: &mut Vec<u8>, text: &str) {
    out.push(b'\'');
    if is_plain(text.as_bytes()) {
        out.extend_from_slice(text.as_bytes());
    } else {
        escape(out, text);
    }
    out.push(b'\'');
}

fn escape(out: &mut Vec<u8>, text: &str) {
    // Hexadecimal digits for each character of the open escape, or 0 outside one.
    let mut open_width = 0;
    for character in text.chars() {
        let width = match character {
            ' '..='~' => 0,
            '\0'..='\u{FFFF}' => 4,
            _ => 8,
        };
        if width != open_width {
            if open_width != 0 {
                out.extend_from_slice(br"\X0\");
            }
            if width != 0 {
                out.extend_from_slice(if width == 4 { br"\X2\" } else { br"\X4\" });
            }
            open_width = width;
        }
        match character {
            '\\' | '\'' => out.extend([character as u8; 2]),
            ' '..='~' => out.push(character as u8),
            _ => out.extend(
                (0..width)
                    .rev()
                    .map(|at| b"0123456789ABCDEF"[(character as usize >> (4 * at)) & 15]),
            ),
        }
    }
    if open_width != 0 {
        out.extend_from_slice(br"\X0\");
    }
}
