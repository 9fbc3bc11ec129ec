//! From bytes to the few elements that matter. The rest streams past, and no entity is expanded or fetched.

use std::borrow::Cow;

use encoding_rs::Encoding;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::node::{Node, Place};
use crate::error::{Error, Result, line_ends};
use crate::limits::MAX_NESTING;
use crate::report::Report;
use crate::text;
use crate::warning::WarningCode;

/// An XML declaration is shorter than this.
const DECLARATION_BYTES: usize = 200;

/// Elements that are kept whole, wherever they stand.
const KEPT: [&str; 5] = [
    "Units",
    "CoordinateSystem",
    "Project",
    "Application",
    "Alignment",
];

/// Elements that are passed over, and what the report calls them.
const PASSED_OVER: [(&str, &str); 12] = [
    ("Surface", "surfaces"),
    ("CrossSect", "cross sections"),
    ("Superelevation", "road superelevations"),
    ("SpeedStation", "speed stations"),
    ("Parcel", "parcels"),
    ("PipeNetwork", "pipe networks"),
    ("PlanFeature", "plan features"),
    ("Roadway", "roadways"),
    ("Monument", "monuments"),
    ("GradeModel", "grade models"),
    ("ObservationGroup", "survey observations"),
    ("CgPoint", "survey points"),
];

/// The text in the encoding that its byte-order mark shows, or else its declaration names.
pub(super) fn decode<'a>(bytes: &'a [u8], report: &mut Report) -> Cow<'a, str> {
    let (text, found) = text::decode(bytes);
    if text::utf16_order(bytes).is_some()
        || (bytes.starts_with(text::UTF8_MARK) && found == text::Encoding::Utf8)
    {
        return text;
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let label = declared_encoding(&head).unwrap_or("UTF-8");
    // With no zero bytes the file is not UTF-16, whatever it says.
    let declared = Encoding::for_label(label.as_bytes()).map(Encoding::output_encoding);
    let is_unicode = found == text::Encoding::Utf8;
    if (is_unicode && declared == Some(encoding_rs::UTF_8))
        || (bytes.is_ascii() && !bytes.contains(&0x1b))
    {
        return text;
    }
    // Text in a single-byte code page is never valid UTF-8 by chance, so an editor has saved it again.
    let declared = declared.filter(|encoding| !(is_unicode && encoding.is_single_byte()));
    declared
        .and_then(|encoding| encoding.decode_without_bom_handling_and_without_replacement(bytes))
        .unwrap_or_else(|| {
            let taken = if is_unicode { "UTF-8" } else { "Windows-1252" };
            report.warn(WarningCode::Encoding, || {
                Error::invalid(format_args!(
                    "the file cannot be read as {label}, so it is read as {taken}"
                ))
                .advise("check the accented letters in names")
            });
            text
        })
}

fn declared_encoding(head: &str) -> Option<&str> {
    let declaration = head
        .trim_start()
        .strip_prefix("<?xml")?
        .split("?>")
        .next()?;
    declaration
        .split_once("encoding")?
        .1
        .split(['"', '\''])
        .nth(1)
}

/// The root element, with the kept elements as its children in the order of the file.
pub(super) fn scan<'a>(source: &'a str, report: &mut Report) -> Result<Node<'a>> {
    // A survey can have millions of points, so they are kept only if something may refer to them.
    let needs_points = source.contains("pntRef") || source.contains("Chain");
    let mut scanner = Scanner {
        source,
        reader: Reader::from_str(source),
        counted: 0,
        line: 1,
    };
    scanner.reader.config_mut().expand_empty_elements = true;
    // The root, then the kept elements that are open. Others that are open only add to `depth`.
    let (mut open, mut depth) = (Vec::<Node<'a>>::new(), 0usize);
    loop {
        let start = scanner.position();
        let event = scanner
            .reader
            .read_event()
            .map_err(|cause| scanner.malformed(&cause))?;
        let is_inside = open.len() > 1;
        match (event, open.last_mut()) {
            (Event::Start(tag), _) => {
                let name = tag.local_name().into_inner();
                let passed_over = PASSED_OVER
                    .iter()
                    .find(|known| known.0 == name)
                    .map(|known| known.1);
                passed_over.inspect(|what| report.leave_out(what, 1));
                let is_point = name == "CgPoint" && needs_points;
                if passed_over.is_some() && !is_point {
                    scanner
                        .reader
                        .read_to_end(tag.name())
                        .map_err(|cause| scanner.malformed(&cause))?;
                } else if open.is_empty() || is_inside || is_point || KEPT.contains(&name) {
                    let node = scanner.node(&tag, start, report)?;
                    if open.len() >= MAX_NESTING {
                        return Err(node.locate(Error::limit(format_args!(
                            "elements nest over {MAX_NESTING} deep"
                        ))));
                    }
                    open.push(node);
                } else {
                    depth += 1;
                }
            }
            (Event::End(_), _) if !is_inside && depth > 0 => depth -= 1,
            (Event::End(_), _) => match (open.pop(), open.last_mut()) {
                (Some(node), Some(parent)) => parent.children.push(node),
                (root, _) => return scanner.finish(root.unwrap_or_default()),
            },
            (Event::Text(text), Some(node))
                if is_inside && !(node.text.is_empty() && text.trim().is_empty()) =>
            {
                node.text.push_str(&text);
            }
            (Event::CData(text), Some(node)) if is_inside => node.text.push_str(&text),
            (Event::GeneralRef(name), Some(node)) if is_inside => {
                let reference = format!("&{};", &*name);
                node.text.push_str(
                    &quick_xml::escape::unescape(&reference).unwrap_or(Cow::Borrowed(&reference)),
                );
            }
            (Event::Eof, _) => {
                let end = source.trim_end().len();
                return Err(Error::invalid("the file ends before </LandXML>")
                    .at(source.as_bytes(), end.saturating_sub(1)..end)
                    .advise("it was cut short; export or download it again"));
            }
            _ => {}
        }
    }
}

struct Scanner<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    /// The byte up to which line ends have been counted, and its line.
    counted: usize,
    line: usize,
}

impl<'a> Scanner<'a> {
    fn position(&self) -> usize {
        (self.reader.buffer_position() as usize).min(self.source.len())
    }

    fn malformed(&self, cause: &quick_xml::Error) -> Error {
        let at = self.reader.error_position() as usize;
        Error::invalid(format_args!(
            "the XML is malformed: {:.200}",
            cause.to_string()
        ))
        .at(self.source.as_bytes(), at..at + 1)
        .advise("if the file was cut short, export or download it again")
    }

    fn node(
        &mut self,
        tag: &BytesStart<'_>,
        start: usize,
        report: &mut Report,
    ) -> Result<Node<'a>> {
        self.line += line_ends(self.source.as_bytes(), self.counted..start);
        self.counted = start;
        let place = Place {
            source: self.source,
            span: start..self.position(),
            line: self.line,
        };
        let mut node = Node {
            name: tag.local_name().into_inner().to_owned().into(),
            place,
            ..Node::default()
        };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute
                .map_err(|cause| node.error(format_args!("the XML is malformed: {cause}")))?;
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .unwrap_or_else(|_| {
                    report.warn(WarningCode::Entity, || {
                        node.error("an & that starts none of XML's own entities is kept as text")
                    });
                    attribute.value.clone()
                });
            node.attributes.push((
                attribute.key.into_inner().to_owned().into(),
                value.into_owned(),
            ));
        }
        Ok(node)
    }

    /// Refuses a root that is not LandXML, and a second document, whose alignments would be lost.
    fn finish(&self, root: Node<'a>) -> Result<Node<'a>> {
        if !root.name.eq_ignore_ascii_case("LandXML") {
            return Err(root.error(format_args!(
                "the outermost element is {:.40}, not LandXML",
                root.name
            )));
        }
        let Some(at) = self.source[self.position()..]
            .find("<LandXML")
            .map(|at| at + self.position())
        else {
            return Ok(root);
        };
        Err(
            Error::invalid("a second LandXML document follows the first")
                .at(self.source.as_bytes(), at..at + 1)
                .advise("save each in a file of its own"),
        )
    }
}
