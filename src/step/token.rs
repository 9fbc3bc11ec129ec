//! The tokens of the exchange grammar. None of these parsers allocates.

use memchr::memmem;
use nom::branch::alt;
use nom::bytes::complete::take_while;
use nom::character::complete::{char, digit0, digit1, u64 as unsigned};
use nom::combinator::{opt, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use wide::u8x16;

use super::lapse::Lapse;
use super::string::{self, StringEnd};
use crate::instance_id::InstanceId;

/// With no exponent, a real that has fewer digits before its point is finite.
const FINITE_DIGITS: usize = 300;

/// A value that holds no other, still spelt as in the file where converting it has a cost.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scalar<'a> {
    Unset,
    Derived,
    Integer(i64),
    Real(&'a [u8]),
    /// What stands between the apostrophes.
    String(&'a [u8]),
    Enum(&'a [u8]),
    Binary(&'a [u8]),
    Reference(InstanceId),
}

/// What the parser needed and did not find.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Want {
    Value,
    Keyword,
    InstanceName,
    Number,
    Enumeration,
    Binary,
    StringEnd,
    Symbol(u8),
    CommaOrClose,
    LessNesting,
}

/// Where and why a parser gave up.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop<'a> {
    pub at: &'a [u8],
    pub want: Want,
}

impl<'a> ParseError<&'a [u8]> for Stop<'a> {
    fn from_error_kind(at: &'a [u8], _: ErrorKind) -> Self {
        Self {
            at,
            want: Want::Value,
        }
    }

    fn append(_: &'a [u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub(super) type Parsed<'a, T> = IResult<&'a [u8], T, Stop<'a>>;

#[cold]
pub(super) fn stop<T>(at: &[u8], want: Want) -> Parsed<'_, T> {
    Err(nom::Err::Error(Stop { at, want }))
}

/// Runs `parser`, and blames a failure on the whole token.
#[inline(always)]
fn token<'a, T>(
    input: &'a [u8],
    want: Want,
    mut parser: impl Parser<&'a [u8], Output = T, Error = ()>,
) -> Parsed<'a, T> {
    parser.parse_complete(input).or_else(|_| stop(input, want))
}

/// ```ebnf
/// gap     = { blank | comment } ;
/// comment = "/*" { any } "*/" ;
/// ```
/// An unclosed comment is left in place, for the next parser to refuse.
#[inline(always)]
pub(super) fn gap(mut input: &[u8]) -> &[u8] {
    loop {
        match input {
            [b'\0'..=b' ', rest @ ..] if input[0].is_ascii_whitespace() => input = rest,
            [b'/', b'*', rest @ ..] => match after_comment(rest) {
                Some(rest) => input = rest,
                None => return input,
            },
            _ => return input,
        }
    }
}

#[cold]
pub(super) fn after_comment(inside: &[u8]) -> Option<&[u8]> {
    memmem::find(inside, b"*/").map(|at| &inside[at + 2..])
}

/// One punctuation mark, after any gap.
#[inline(always)]
pub(super) fn symbol(input: &[u8], mark: u8) -> Parsed<'_, ()> {
    match gap(input) {
        [first, rest @ ..] if *first == mark => Ok((rest, ())),
        other => stop(other, Want::Symbol(mark)),
    }
}

/// How many letters, digits and underscores `input` starts with. Names are a quarter of an IFC
/// file, hence the blocks.
#[inline(always)]
fn name_length(input: &[u8]) -> usize {
    let (blocks, tail) = input.as_chunks::<16>();
    for (index, block) in blocks.iter().enumerate() {
        let block = u8x16::from_array(*block);
        let within = |bytes: u8x16, low: u8, high: u8| {
            bytes
                .max(u8x16::splat(low))
                .min(u8x16::splat(high))
                .simd_eq(bytes)
        };
        let letters = within(block | u8x16::splat(b'a' - b'A'), b'a', b'z');
        let length = (letters | within(block, b'0', b'9') | within(block, b'_', b'_'))
            .to_bitmask()
            .trailing_ones();
        if length < 16 {
            return 16 * index + length as usize;
        }
    }
    16 * blocks.len()
        + tail
            .iter()
            .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_')
            .count()
}

/// Whether any of the ASCII `name` is in lower case.
#[inline]
pub(super) fn has_lower_case(name: &[u8]) -> bool {
    // No early exit, so that the loop is vectorised.
    name.iter()
        .fold(false, |found, byte| found | byte.is_ascii_lowercase())
}

/// ```ebnf
/// name = upper { upper | digit } ;
/// ```
#[inline(always)]
fn name(input: &[u8]) -> IResult<&[u8], &[u8], ()> {
    match input.split_at(name_length(input)) {
        ([] | [b'0'..=b'9', ..], _) => Err(nom::Err::Error(())),
        (name, rest) => Ok((rest, name)),
    }
}

/// ```ebnf
/// keyword = [ "!" ] name ;
/// ```
#[inline(always)]
pub(super) fn keyword(input: &[u8]) -> Parsed<'_, &[u8]> {
    // nom's `recognize` is not inlined, and every record starts with a keyword.
    match name(input.strip_prefix(b"!").unwrap_or(input)) {
        Ok((rest, _)) => Ok((rest, &input[..input.len() - rest.len()])),
        Err(_) => stop(input, Want::Keyword),
    }
}

/// Whether `text` can be written as the name of an entity or a type.
pub(crate) fn is_keyword(text: &str) -> bool {
    matches!(keyword(text.as_bytes()), Ok(([], _)))
}

/// ```ebnf
/// instance_name = "#" digit { digit } ;
/// ```
#[inline(always)]
pub(super) fn instance_name(input: &[u8]) -> Parsed<'_, InstanceId> {
    if let [b'#', digits @ ..] = input
        && let Some((rest, number)) = short_number(digits)
    {
        return Ok((rest, InstanceId::new(number)));
    }
    any_instance_name(input)
}

#[cold]
fn any_instance_name(input: &[u8]) -> Parsed<'_, InstanceId> {
    token(
        input,
        Want::InstanceName,
        preceded(mark(b'#'), unsigned).map(InstanceId::new),
    )
}

/// The number of one to seven digits that `input` starts with, read as one word. Most values of an
/// IFC file are references, and a loop over their digits would take a sixth of the parser's time.
#[inline(always)]
fn short_number(input: &[u8]) -> Option<(&[u8], u64)> {
    const EACH_BYTE: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(*input.first_chunk()?) ^ (EACH_BYTE * u64::from(b'0'));
    // A digit is now a byte below 10. Any other has its top bit set, before or after the sum.
    let others = (digits | digits.wrapping_add(EACH_BYTE * (0x80 - 10))) & (EACH_BYTE * 0x80);
    let length = others.trailing_zeros() as usize / 8;
    if !(1..8).contains(&length) {
        return None;
    }
    // With zeros in front to make eight digits, neighbours are joined to twos, fours and the whole.
    let digits = digits << (8 * (8 - length));
    let twos = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    let number = (fours & 0xFFFF) * 10_000 + (fours >> 32);
    Some((&input[length..], number))
}

/// ```ebnf
/// enumeration = "." name "." ;
/// ```
#[inline(always)]
pub(super) fn enumeration(input: &[u8]) -> Parsed<'_, &[u8]> {
    token(
        input,
        Want::Enumeration,
        delimited(mark(b'.'), name, mark(b'.')),
    )
}

/// ```ebnf
/// binary = '"' ( "0" | "1" | "2" | "3" ) { hex } '"' ;
/// ```
pub(super) fn binary(input: &[u8]) -> Parsed<'_, &[u8]> {
    token(
        input,
        Want::Binary,
        delimited(
            char('"'),
            take_while(|byte: u8| byte.is_ascii_hexdigit()),
            char('"'),
        ),
    )
}

/// ```ebnf
/// string = "'" { plain | "''" | "\\" | control_directive } "'" ;
/// ```
#[inline(always)]
pub(super) fn string(input: &[u8]) -> Parsed<'_, &[u8]> {
    let (inside, ()) = token(input, Want::Value, mark(b'\''))?;
    match string::end(inside) {
        StringEnd::Closed(at) => Ok((&inside[at + 1..], &inside[..at])),
        StringEnd::Abandoned(_) | StringEnd::Cut => stop(input, Want::StringEnd),
    }
}

/// ```ebnf
/// integer = [ sign ] digit { digit } ;
/// real    = [ sign ] digit { digit } "." { digit } [ "E" [ sign ] digit { digit } ] ;
/// ```
#[inline(always)]
pub(super) fn number<'a>(
    input: &'a [u8],
    lapse: impl FnMut(Lapse, &'a [u8]),
) -> Parsed<'a, Scalar<'a>> {
    match plain_real(input) {
        Some((spelling, rest)) => Ok((rest, Scalar::Real(spelling))),
        None => any_number(input, lapse),
    }
}

/// Splits off the usual number: a real with its point, and with no exponent or flaw.
#[inline(always)]
fn plain_real(input: &[u8]) -> Option<(&[u8], &[u8])> {
    let digits_end = |from: usize| {
        from + input[from..]
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count()
    };
    let start = usize::from(input.first() == Some(&b'-'));
    let point = digits_end(start);
    if point == start || point > FINITE_DIGITS || input.get(point) != Some(&b'.') {
        return None;
    }
    let (spelling, rest) = input.split_at(digits_end(point + 1));
    matches!(rest, [b',' | b')', ..]).then_some((spelling, rest))
}

fn any_number<'a>(
    input: &'a [u8],
    mut lapse: impl FnMut(Lapse, &'a [u8]),
) -> Parsed<'a, Scalar<'a>> {
    let sign = || opt(alt((mark(b'-'), mark(b'+'))));
    let exponent = recognize((alt((mark(b'E'), mark(b'e'))), sign(), digit1));
    let parts = (
        preceded(sign(), digit0),
        opt(preceded(mark(b'.'), digit0)),
        opt(exponent),
    );
    let (rest, (whole, fraction, exponent)) = token(input, Want::Number, parts)?;
    let spelling = &input[..input.len() - rest.len()];
    if whole.is_empty() && fraction.is_none_or(<[u8]>::is_empty) || rest.first() == Some(&b'#') {
        return stop(input, Want::Number);
    }
    if fraction.is_none() && exponent.is_none() {
        match nom::character::complete::i64::<_, ()>(spelling) {
            Ok((_, integer)) => return Ok((rest, Scalar::Integer(integer))),
            Err(_) => lapse(Lapse::HugeInteger, spelling),
        }
    } else if whole.is_empty() || fraction.is_none() {
        lapse(Lapse::RealSpelling, spelling);
    }
    if let Some([b'e', ..]) = exponent {
        lapse(Lapse::LowerCase, spelling);
    }
    if (exponent.is_some() || whole.len() > FINITE_DIGITS) && !real_value(spelling).is_finite() {
        return stop(input, Want::Number);
    }
    Ok((rest, Scalar::Real(spelling)))
}

/// The value of what [`number`] took for a real.
#[inline]
pub(super) fn real_value(spelling: &[u8]) -> f64 {
    match spelling {
        // Directions and origins are full of `0.` and `1.`.
        [digit @ b'0'..=b'9', b'.'] => f64::from(digit - b'0'),
        _ => fast_float2::parse(spelling).unwrap_or(f64::NAN),
    }
}

/// One given byte. Unlike nom's `char`, this does no Unicode arithmetic.
#[inline(always)]
fn mark<'a>(byte: u8) -> impl Fn(&'a [u8]) -> IResult<&'a [u8], (), ()> {
    move |input| match input {
        [first, rest @ ..] if *first == byte => Ok((rest, ())),
        _ => Err(nom::Err::Error(())),
    }
}
