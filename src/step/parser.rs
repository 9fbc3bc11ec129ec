//! The grammar of one record. It reports what it reads to a visitor, so one parser builds, checks
//! and rewrites.

use super::lapse::Lapse;
use super::token::{self, Parsed, Scalar, Stop, Want, gap, stop, symbol};
use crate::error::{Error, ErrorCode};
use crate::instance_id::InstanceId;
use crate::limits::MAX_NESTING;

/// Hears the parts of a record in the order written.
pub(super) trait Visitor<'a> {
    /// What the visitor sets aside while it is within a list.
    type Outer;

    fn scalar(&mut self, scalar: Scalar<'a>);
    fn open_list(&mut self) -> Self::Outer;
    fn close_list(&mut self, outer: Self::Outer);

    /// The name of a record, of a part of a complex instance or of a typed value.
    fn keyword(&mut self, _name: &'a [u8]) {}
    /// A parenthesis, comma, equals sign or semicolon.
    fn punctuation(&mut self, _mark: u8) {}
    /// The instance's own number, and how it is spelt.
    fn instance_name(&mut self, _id: InstanceId, _spelling: &'a [u8]) {}
    /// The value just heard has the type `name`.
    fn close_typed(&mut self, _name: &'a [u8]) {}
    /// A parameter, an item of a list or a part of a complex instance has been heard whole.
    fn close_item(&mut self, _spelling: &'a [u8]) {}
    /// A flaw of a number. Other tokens reach the visitor as spelt, so it can judge them itself.
    fn lapse(&mut self, _lapse: Lapse, _spelling: &'a [u8]) {}
}

/// ```ebnf
/// instance = instance_name "=" ( record | complex_record ) ";" ;
/// ```
pub(super) fn instance<'a>(input: &'a [u8], visitor: &mut impl Visitor<'a>) -> Parsed<'a, ()> {
    let (rest, id) = token::instance_name(input)?;
    visitor.instance_name(id, &input[..input.len() - rest.len()]);
    let (rest, ()) = punctuation(rest, b'=', visitor)?;
    let (rest, _) = match gap(rest) {
        rest @ [b'(', ..] => complex_record(rest, visitor)?,
        rest => (record(rest, visitor)?.0, ()),
    };
    punctuation(rest, b';', visitor)
}

/// ```ebnf
/// header_entity = record ";" ;
/// data_opening  = "DATA" [ parameters ] ";" ;
/// ```
/// Gives the keyword.
pub(super) fn statement<'a>(
    input: &'a [u8],
    visitor: &mut impl Visitor<'a>,
) -> Parsed<'a, &'a [u8]> {
    let (mut rest, name) = token::keyword(input)?;
    visitor.keyword(name);
    if !(name.eq_ignore_ascii_case(b"DATA") && gap(rest).starts_with(b";")) {
        (rest, ()) = parameters(rest, 0, visitor)?;
    }
    Ok((punctuation(rest, b';', visitor)?.0, name))
}

/// ```ebnf
/// record = keyword parameters ;
/// ```
#[inline(always)]
fn record<'a>(input: &'a [u8], visitor: &mut impl Visitor<'a>) -> Parsed<'a, &'a [u8]> {
    let (rest, name) = token::keyword(input)?;
    visitor.keyword(name);
    Ok((parameters(rest, 0, visitor)?.0, name))
}

/// ```ebnf
/// complex_record = "(" record { record } ")" ;
/// ```
fn complex_record<'a>(input: &'a [u8], visitor: &mut impl Visitor<'a>) -> Parsed<'a, ()> {
    let (mut rest, ()) = punctuation(input, b'(', visitor)?;
    loop {
        rest = gap(part(gap(rest), visitor)?.0);
        if rest.starts_with(b")") {
            return punctuation(rest, b')', visitor);
        }
    }
}

/// One record of a complex instance, which the visitor hears as a typed list.
pub(super) fn part<'a>(input: &'a [u8], visitor: &mut impl Visitor<'a>) -> Parsed<'a, ()> {
    let outer = visitor.open_list();
    let (rest, name) = record(input, visitor)?;
    visitor.close_list(outer);
    visitor.close_typed(name);
    visitor.close_item(&input[..input.len() - rest.len()]);
    Ok((rest, ()))
}

/// ```ebnf
/// parameters = "(" [ parameter { "," parameter } ] ")" ;
/// ```
fn parameters<'a>(input: &'a [u8], depth: usize, visitor: &mut impl Visitor<'a>) -> Parsed<'a, ()> {
    let mut rest = gap(punctuation(input, b'(', visitor)?.0);
    if rest.starts_with(b")") {
        return punctuation(rest, b')', visitor);
    }
    loop {
        let (after, ()) = parameter(rest, depth, visitor)?;
        visitor.close_item(&rest[..rest.len() - after.len()]);
        match gap(after) {
            [b',', after @ ..] => {
                visitor.punctuation(b',');
                rest = gap(after);
            }
            [b')', after @ ..] => {
                visitor.punctuation(b')');
                return Ok((after, ()));
            }
            other => return stop(other, Want::CommaOrClose),
        }
    }
}

/// ```ebnf
/// parameter = "$" | "*" | instance_name | string | enumeration | integer | real | binary | list | typed_parameter ;
/// ```
/// The first bytes choose the alternative, so nothing is tried twice.
#[inline(always)]
pub(super) fn parameter<'a>(
    input: &'a [u8],
    depth: usize,
    visitor: &mut impl Visitor<'a>,
) -> Parsed<'a, ()> {
    let (rest, scalar) = match input {
        [b'$', rest @ ..] => (rest, Scalar::Unset),
        [b'*', rest @ ..] => (rest, Scalar::Derived),
        [b'#', ..] => {
            token::instance_name(input).map(|(rest, id)| (rest, Scalar::Reference(id)))?
        }
        [b'\'', ..] => {
            token::string(input).map(|(rest, content)| (rest, Scalar::String(content)))?
        }
        [b'0'..=b'9' | b'-' | b'+', ..] | [b'.', b'0'..=b'9', ..] => {
            token::number(input, |lapse, spelling| visitor.lapse(lapse, spelling))?
        }
        [b'.', ..] => token::enumeration(input).map(|(rest, name)| (rest, Scalar::Enum(name)))?,
        [b'"', ..] => token::binary(input).map(|(rest, digits)| (rest, Scalar::Binary(digits)))?,
        _ if depth >= MAX_NESTING => return stop(input, Want::LessNesting),
        [b'(', ..] => return list(input, depth + 1, visitor),
        _ => return typed_parameter(input, depth + 1, visitor),
    };
    visitor.scalar(scalar);
    Ok((rest, ()))
}

/// ```ebnf
/// list = parameters ;
/// ```
#[inline(always)]
fn list<'a>(input: &'a [u8], depth: usize, visitor: &mut impl Visitor<'a>) -> Parsed<'a, ()> {
    let outer = visitor.open_list();
    let done = parameters(input, depth, visitor)?;
    visitor.close_list(outer);
    Ok(done)
}

/// ```ebnf
/// typed_parameter = keyword "(" parameter ")" ;
/// ```
#[inline(never)]
fn typed_parameter<'a>(
    input: &'a [u8],
    depth: usize,
    visitor: &mut impl Visitor<'a>,
) -> Parsed<'a, ()> {
    let Ok((rest, name)) = token::keyword(input) else {
        return stop(input, Want::Value);
    };
    visitor.keyword(name);
    // A bare word such as NaN is a bad value rather than a type that lacks its parenthesis.
    let Ok((rest, ())) = punctuation(rest, b'(', visitor) else {
        return stop(input, Want::Value);
    };
    let (rest, ()) = parameter(gap(rest), depth, visitor)?;
    visitor.close_typed(name);
    punctuation(rest, b')', visitor)
}

#[inline(always)]
fn punctuation<'a>(input: &'a [u8], mark: u8, visitor: &mut impl Visitor<'a>) -> Parsed<'a, ()> {
    let done = symbol(input, mark)?;
    visitor.punctuation(mark);
    Ok(done)
}

/// Puts a parser's failure on `input` into words, and gives the text to blame.
#[cold]
pub(super) fn explain<'a>(failure: nom::Err<Stop<'a>>, input: &'a [u8]) -> (Error, &'a [u8]) {
    /// Enough of a bad token to recognise it.
    const QUOTED_BYTES: usize = 24;
    let Stop { at, want } = match failure {
        nom::Err::Error(stop) | nom::Err::Failure(stop) => stop,
        nom::Err::Incomplete(_) => Stop {
            at: input,
            want: Want::Value,
        },
    };
    let length = at
        .iter()
        .take(QUOTED_BYTES)
        .take_while(|byte| !b",();\r\n".contains(byte))
        .count();
    // What is missing at the end is marked on the record's own line, not on the next.
    let culprit = if at.is_empty() {
        &input[input.trim_ascii_end().len()..][..0]
    } else {
        &at[..length.max(1)]
    };
    let wanted = match want {
        Want::LessNesting => {
            let error = Error::limit(format_args!(
                "values are nested more than {MAX_NESTING} deep"
            ));
            return (
                error.advise("no real file nests so deeply: export it again"),
                culprit,
            );
        }
        Want::Value => "a value".into(),
        Want::Keyword => "an entity name".into(),
        Want::InstanceName => "an instance number below 2^64".into(),
        Want::Number => "a finite number".into(),
        Want::Enumeration => "an enumeration value such as .T.".into(),
        Want::Binary => "hexadecimal digits in double quotes".into(),
        Want::StringEnd => "a string with a closing apostrophe".into(),
        Want::Symbol(mark) => format!("`{}`", char::from(mark)),
        Want::CommaOrClose => "`,` or `)`".into(),
    };
    let error = match culprit {
        [] => Error::invalid(format_args!("expected {wanted}, but the record ends"))
            .coded(ErrorCode::Syntax),
        _ => Error::invalid(format_args!(
            "expected {wanted}, found `{}`",
            String::from_utf8_lossy(culprit)
        ))
        .coded(ErrorCode::Syntax),
    };
    (
        error.advise("correct the record, or export the file again"),
        culprit,
    )
}
