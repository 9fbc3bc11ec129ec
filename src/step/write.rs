//! Values as canonical ASCII text.

use std::fmt::{self, Display};

use super::header::Header;
use super::split::COMPLEX_INSTANCE;
use super::string;
use super::value::Value;
use crate::instance_id::InstanceId;

pub(super) const OPENING: &[u8] = b"ISO-10303-21;\nHEADER;\n";

/// Writes `#1=NAME(…);` and a line feed. A real that is not finite has no spelling, and is written
/// as unset.
pub(crate) fn write_instance(out: &mut Vec<u8>, id: InstanceId, type_name: &str, values: &[Value]) {
    write_reference(out, id);
    out.push(b'=');
    if type_name == COMPLEX_INSTANCE {
        out.push(b'(');
        values.iter().for_each(|part| write_part(out, part));
        out.extend_from_slice(b");\n");
    } else {
        write_statement(out, type_name, values);
    }
}

/// Writes one part of a complex instance, which is a list of values with the name of an entity.
pub(super) fn write_part(out: &mut Vec<u8>, part: &Value) {
    if let Value::Typed(name, attributes) = part {
        write_upper(out, name.as_bytes());
        write_value(out, attributes);
    }
}

/// Writes everything before the first instance.
pub(crate) fn write_header(out: &mut Vec<u8>, header: &Header) {
    out.extend_from_slice(OPENING);
    for (name, fields) in header.required_entities() {
        write_statement(out, name, &fields);
    }
    out.extend_from_slice(b"ENDSEC;\nDATA;\n");
}

/// Writes everything after the last instance.
pub(crate) fn write_footer(out: &mut Vec<u8>) {
    out.extend_from_slice(b"ENDSEC;\nEND-ISO-10303-21;\n");
}

pub(super) fn write_statement(out: &mut Vec<u8>, name: &str, values: &[Value]) {
    write_upper(out, name.as_bytes());
    write_list(out, values);
    out.extend_from_slice(b";\n");
}

fn write_list(out: &mut Vec<u8>, values: &[Value]) {
    out.push(b'(');
    for (position, value) in values.iter().enumerate() {
        if position > 0 {
            out.push(b',');
        }
        write_value(out, value);
    }
    out.push(b')');
}

pub(super) fn write_value(out: &mut Vec<u8>, value: &Value) {
    match value {
        Value::Unset => out.push(b'$'),
        Value::Derived => out.push(b'*'),
        Value::Integer(integer) => write_integer(out, *integer),
        Value::Real(real) => write_real(out, *real),
        Value::String(text) => string::write(out, text),
        Value::Enum(name) => write_between(out, b'.', name.as_bytes()),
        Value::Binary(digits) => write_between(out, b'"', digits.as_bytes()),
        Value::Reference(id) => write_reference(out, *id),
        Value::List(items) => write_list(out, items),
        Value::Typed(name, inner) => {
            write_upper(out, name.as_bytes());
            write_list(out, std::slice::from_ref(inner));
        }
    }
}

/// The value as a file spells it, such as `IFCLABEL('S\X2\00FC\X0\d')`.
impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        write_value(&mut text, self);
        f.pad(&String::from_utf8_lossy(&text))
    }
}

#[inline]
pub(super) fn write_upper(out: &mut Vec<u8>, name: &[u8]) {
    out.extend(name.iter().map(u8::to_ascii_uppercase));
}

#[inline]
pub(super) fn write_between(out: &mut Vec<u8>, mark: u8, name: &[u8]) {
    out.push(mark);
    write_upper(out, name);
    out.push(mark);
}

#[inline]
pub(super) fn write_integer(out: &mut Vec<u8>, integer: impl itoa::Integer) {
    out.extend_from_slice(itoa::Buffer::new().format(integer).as_bytes());
}

#[inline]
pub(super) fn write_reference(out: &mut Vec<u8>, id: InstanceId) {
    out.push(b'#');
    write_integer(out, id.number());
}

/// The fewest digits that read back to the same bits, with the point that the grammar requires.
pub(super) fn write_real(out: &mut Vec<u8>, real: f64) {
    if !real.is_finite() {
        return out.push(b'$');
    }
    let mut buffer = zmij::Buffer::new();
    let text = buffer.format_finite(real).as_bytes();
    match text.iter().rposition(|&byte| byte == b'e') {
        None if text.ends_with(b".0") => out.extend_from_slice(&text[..text.len() - 1]),
        None => out.extend_from_slice(text),
        Some(at) => {
            let (mantissa, exponent) = (&text[..at], &text[at + 1..]);
            out.extend_from_slice(mantissa);
            out.extend_from_slice(if mantissa.contains(&b'.') {
                b"E"
            } else {
                b".E"
            });
            out.extend_from_slice(exponent.strip_prefix(b"+").unwrap_or(exponent));
        }
    }
}
