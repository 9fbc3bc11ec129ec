mod faults;
mod properties;
mod reading;
mod writing;

use super::*;
use crate::error::Result;
use crate::instance_id::InstanceId;
use crate::warning::Warnings;

const HEAD: &str = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('d'),'2;1');\n\
    FILE_NAME('n','t',('a'),('o'),'p','s','');\nFILE_SCHEMA(('X'));\nENDSEC;\nDATA;\n";
const TAIL: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

/// A whole file, in which `data` starts on line 8.
fn file(data: impl AsRef<[u8]>) -> Vec<u8> {
    [HEAD.as_bytes(), data.as_ref(), b"\n", TAIL.as_bytes()].concat()
}

fn text_file(data: &str) -> String {
    String::from_utf8(file(data)).unwrap()
}

fn parse(bytes: impl Into<Vec<u8>>) -> Result<Document> {
    Document::parse(bytes.into(), &mut Warnings::default())
}

fn tolerate(bytes: impl Into<Vec<u8>>) -> Result<Document> {
    Document::parse_tolerant(bytes.into(), &mut Warnings::default())
}

fn id(number: u64) -> InstanceId {
    InstanceId::new(number)
}

fn values(document: &Document, number: u64) -> Result<Vec<Value<'_>>> {
    document.values(document.find(id(number)).unwrap())
}

fn canonical(document: &Document) -> Result<String> {
    let mut out = Vec::new();
    write_canonical(document, &mut out, &mut Warnings::default())?;
    Ok(String::from_utf8(out).unwrap())
}

fn text(text: &str) -> Value<'_> {
    Value::String(text.into())
}

fn typed<'a>(name: &'a str, value: Value<'a>) -> Value<'a> {
    Value::Typed(name.into(), Box::new(value))
}
