//! From the text of a file to a tree of the few elements that matter.
//!
//! Terrain can make up nearly all of a file, so the rest streams past and is only counted. No
//! entity is expanded or fetched.

use std::borrow::Cow;
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::element::{TagPosition, XmlElement};
use crate::error::{Error, ErrorCode, Result, line_ends};
use crate::limits::MAX_NESTING;
use crate::report::Report;
use crate::warning::WarningCode;

/// Elements that are kept whole, wherever they stand.
const KEPT: [&str; 5] = [
    "Units",
    "CoordinateSystem",
    "Project",
    "Application",
    "Alignment",
];

/// Elements that mean nothing outside an `Alignment`.
const OF_AN_ALIGNMENT: [&str; 4] = ["ProfAlign", "ProfSurf", "Cant", "StaEquation"];

/// No `state` of the schema is longer. The bound keeps a wrapper's from growing with its children.
const STATE_LETTERS: usize = 16;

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

/// The root element, with the kept elements as its children in the order of the file.
pub(super) fn scan<'a>(source: &'a str, report: &mut Report) -> Result<XmlElement<'a>> {
    let mut scanner = XmlScanner::new(source);
    loop {
        let offset = scanner.offset();
        match scanner.next_event()? {
            Event::Start(tag) => scanner.open_element(&tag, offset, report)?,
            Event::End(_) => {
                if let Some(root) = scanner.close_element() {
                    check_document(&root, source, scanner.offset())?;
                    return Ok(root);
                }
            }
            Event::Eof => return Err(cut_short(source)),
            content => {
                if let Some(element) = scanner.kept_element() {
                    append_text(&mut element.text, &content);
                }
            }
        }
    }
}

/// An XML reader, and the part of the tree that is still open.
struct XmlScanner<'a> {
    source: &'a str,
    reader: Reader<&'a [u8]>,
    /// A survey can have millions of `CgPoint`s, so they are kept only if something may refer to
    /// them.
    keeps_points: bool,
    /// The root, then the kept elements that are open.
    open: Vec<XmlElement<'a>>,
    /// The `state` in force within each open element that only wraps others, as `Alignments`
    /// does, and is not kept.
    open_wrappers: Vec<Option<Rc<str>>>,
    /// The offset of the last kept start tag, from which lines are counted on.
    last_tag: usize,
    /// The line of that tag.
    line: usize,
}

impl<'a> XmlScanner<'a> {
    fn new(source: &'a str) -> Self {
        let mut reader = Reader::from_str(source);
        reader.config_mut().expand_empty_elements = true;
        Self {
            source,
            reader,
            keeps_points: source.contains("pntRef") || source.contains("Chain"),
            open: Vec::new(),
            open_wrappers: Vec::new(),
            last_tag: 0,
            line: 1,
        }
    }

    /// The offset at which the next event starts.
    fn offset(&self) -> usize {
        (self.reader.buffer_position() as usize).min(self.source.len())
    }

    fn next_event(&mut self) -> Result<Event<'a>> {
        let event = self.reader.read_event();
        event.map_err(|cause| self.malformed(&cause))
    }

    /// The innermost open element, unless that is the root.
    fn kept_element(&mut self) -> Option<&mut XmlElement<'a>> {
        self.open.get_mut(1..)?.last_mut()
    }

    /// Keeps, enters or passes over the element whose start tag is at `offset`.
    fn open_element(
        &mut self,
        tag: &BytesStart<'_>,
        offset: usize,
        report: &mut Report,
    ) -> Result<()> {
        let name = tag.local_name().into_inner();
        let is_needed_point = name == "CgPoint" && self.keeps_points;
        if let Some((_, plural)) = PASSED_OVER.iter().find(|(known, _)| *known == name) {
            report.leave_out(plural, 1);
            if !is_needed_point {
                let skipped = self.reader.read_to_end(tag.name());
                return skipped.map(drop).map_err(|cause| self.malformed(&cause));
            }
        }
        let only_root_is_open = self.open.len() == 1;
        if only_root_is_open && !is_needed_point && !KEPT.contains(&name) {
            if OF_AN_ALIGNMENT.contains(&name) {
                report.leave_out("profiles, cants and equations outside any alignment", 1);
            }
            let state = own_state(tag).or_else(|| self.wrappers_state());
            self.open_wrappers.push(state);
            return Ok(());
        }
        let mut element = self.element(tag, offset, report)?;
        if only_root_is_open && let Some(state) = self.wrappers_state() {
            // An element's own attribute comes first, and so is the one that is found.
            element.attributes.push(("state".into(), state.to_string()));
        }
        if self.open.len() >= MAX_NESTING {
            return Err(element.locate(Error::limit(format_args!(
                "elements nest over {MAX_NESTING} deep"
            ))));
        }
        self.open.push(element);
        Ok(())
    }

    fn wrappers_state(&self) -> Option<Rc<str>> {
        self.open_wrappers.last()?.clone()
    }

    /// Ends the innermost open element, and returns it if it is the root.
    fn close_element(&mut self) -> Option<XmlElement<'a>> {
        if self.open.len() <= 1 && self.open_wrappers.pop().is_some() {
            return None;
        }
        let element = self.open.pop().unwrap_or_default();
        let Some(parent) = self.open.last_mut() else {
            return Some(element);
        };
        parent.children.push(element);
        None
    }

    /// An element with the name and attributes of the start tag at `offset`, which was just read.
    fn element(
        &mut self,
        tag: &BytesStart<'_>,
        offset: usize,
        report: &mut Report,
    ) -> Result<XmlElement<'a>> {
        self.line += line_ends(self.source.as_bytes(), self.last_tag..offset);
        self.last_tag = offset;
        let mut element = XmlElement {
            name: tag.local_name().into_inner().to_owned().into(),
            start_tag: TagPosition {
                source: self.source,
                span: offset..self.offset(),
                line: self.line,
            },
            ..XmlElement::default()
        };
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute
                .map_err(|cause| element.error(format_args!("the XML is malformed: {cause}")))?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.unwrap_or_else(|_| {
                report.warn(WarningCode::Entity, || {
                    element.error("an & that starts none of XML's own entities is kept as text")
                });
                attribute.value.clone()
            });
            let key = attribute.key.into_inner().to_owned();
            element.attributes.push((key.into(), value.into_owned()));
        }
        Ok(element)
    }

    fn malformed(&self, cause: &quick_xml::Error) -> Error {
        let at = self.reader.error_position() as usize;
        let cause = cause.to_string();
        Error::invalid(format_args!("the XML is malformed: {cause:.200}"))
            .coded(ErrorCode::Syntax)
            .at(self.source.as_bytes(), at..at + 1)
            .advise("if the file was cut short, export or download it again")
    }
}

/// The `state` of a start tag.
fn own_state(tag: &BytesStart<'_>) -> Option<Rc<str>> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes
        .with_checks(false)
        .map_while(|attribute| attribute.ok());
    let state = attributes.find(|attribute| attribute.key.into_inner() == "state")?;
    let word: String = state.value.trim().chars().take(STATE_LETTERS).collect();
    Some(word.into())
}

/// Adds what `content` says to the text of an element. Indentation before any text is dropped.
fn append_text(text: &mut String, content: &Event<'_>) {
    match content {
        Event::Text(more) if !(text.is_empty() && more.trim().is_empty()) => text.push_str(more),
        Event::CData(more) => text.push_str(more),
        Event::GeneralRef(name) => {
            let reference = format!("&{};", &**name);
            let resolved = quick_xml::escape::unescape(&reference);
            text.push_str(&resolved.unwrap_or(Cow::Borrowed(&reference)));
        }
        _ => {}
    }
}

/// Refuses a root that is not LandXML, and a second document after `root_end`, whose alignments
/// would be lost.
fn check_document(root: &XmlElement<'_>, source: &str, root_end: usize) -> Result<()> {
    if !root.name.eq_ignore_ascii_case("LandXML") {
        return Err(root.error(format_args!(
            "the outermost element is {:.40}, not LandXML",
            root.name
        )));
    }
    let Some(gap) = source[root_end..].find("<LandXML") else {
        return Ok(());
    };
    let at = root_end + gap;
    let error =
        Error::invalid("a second LandXML document follows the first").coded(ErrorCode::Syntax);
    Err(error
        .at(source.as_bytes(), at..at + 1)
        .advise("save each in a file of its own"))
}

fn cut_short(source: &str) -> Error {
    let end = source.trim_end().len();
    Error::invalid("the file ends before </LandXML>")
        .coded(ErrorCode::Syntax)
        .at(source.as_bytes(), end.saturating_sub(1)..end)
        .advise("it was cut short; export or download it again")
}
