//! A check as JUnit XML: a suite for each file, and a case for each rule that it breaks.
//!
//! A warning that does not fail its file is a case that passes, with the findings as its output. A
//! file with no findings has one case, since build servers hide an empty suite.

use std::io::{self, Write};

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::verdict::FileVerdict;
use crate::check::Finding;
use crate::error::printable;

type XmlOut<'a> = Writer<&'a mut dyn Write>;

/// The name of the one case of a file that breaks no rule, or cannot be read.
const WHOLE_FILE: &str = "check";

struct TestSuite {
    file: String,
    cases: Vec<TestCase>,
}

struct TestCase {
    name: &'static str,
    end: CaseEnd,
    message: String,
    details: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum CaseEnd {
    Passed,
    Failed,
    NotRun,
}

pub(super) fn write(verdicts: &[FileVerdict], out: &mut dyn Write) -> io::Result<()> {
    let suites: Vec<TestSuite> = verdicts.iter().map(TestSuite::new).collect();
    let counts = counts(suites.iter().flat_map(|suite| &suite.cases));
    let mut xml = Writer::new_with_indent(out, b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    xml.create_element("testsuites")
        .with_attribute(("name", "chainage check"))
        .with_attributes(counts.iter().map(|(name, count)| (*name, count.as_str())))
        .write_inner_content(|xml| suites.iter().try_for_each(|suite| suite.write(xml)))?;
    writeln!(xml.into_inner())
}

impl TestSuite {
    fn new(verdict: &FileVerdict) -> Self {
        let broken = verdict.findings.by_rule();
        let mut cases: Vec<_> = broken.map(|all| TestCase::of_rule(all, verdict)).collect();
        if cases.is_empty() {
            cases.push(TestCase::of_whole_file(verdict));
        }
        Self {
            file: xml_text(&verdict.name()),
            cases,
        }
    }

    fn write(&self, xml: &mut XmlOut<'_>) -> io::Result<()> {
        let counts = counts(self.cases.iter());
        xml.create_element("testsuite")
            .with_attribute(("name", self.file.as_str()))
            .with_attributes(counts.iter().map(|(name, count)| (*name, count.as_str())))
            .write_inner_content(|xml| {
                (self.cases.iter()).try_for_each(|case| case.write(&self.file, xml))
            })?;
        Ok(())
    }
}

impl TestCase {
    /// `findings` are those of one rule, and there is at least one.
    fn of_rule(findings: &[Finding], verdict: &FileVerdict) -> Self {
        let first = &findings[0];
        let mut details: Vec<_> = findings
            .iter()
            .map(|one| format!("{}: {one}", one.severity()))
            .collect();
        details.push(format!("help: {}", first.advice()));
        Self {
            name: first.rule(),
            end: if verdict.is_failed_by(first) {
                CaseEnd::Failed
            } else {
                CaseEnd::Passed
            },
            message: first.message().into(),
            details,
        }
    }

    fn of_whole_file(verdict: &FileVerdict) -> Self {
        let failure = verdict.failure.as_ref();
        Self {
            name: WHOLE_FILE,
            end: failure.map_or(CaseEnd::Passed, |_| CaseEnd::NotRun),
            message: failure.map_or("", |error| error.message()).into(),
            details: failure.iter().map(ToString::to_string).collect(),
        }
    }

    fn write(&self, file: &str, xml: &mut XmlOut<'_>) -> io::Result<()> {
        let attributes = [("name", self.name), ("classname", file), ("file", file)];
        let case = xml.create_element("testcase").with_attributes(attributes);
        if self.details.is_empty() {
            case.write_empty()?;
        } else {
            case.write_inner_content(|xml| self.write_details(xml))?;
        }
        Ok(())
    }

    fn write_details(&self, xml: &mut XmlOut<'_>) -> io::Result<()> {
        let message = xml_text(&self.message);
        let cause = [("type", self.name), ("message", message.as_str())];
        let element = match self.end {
            CaseEnd::Passed => xml.create_element("system-out"),
            CaseEnd::Failed => xml.create_element("failure").with_attributes(cause),
            CaseEnd::NotRun => xml.create_element("error").with_attributes(cause),
        };
        let lines: Vec<_> = self.details.iter().map(|line| xml_text(line)).collect();
        element.write_text_content(BytesText::new(&lines.join("\n")))?;
        Ok(())
    }
}

/// The attributes by which a suite, or all of them, count their cases.
fn counts<'a>(cases: impl Iterator<Item = &'a TestCase> + Clone) -> [(&'static str, String); 3] {
    let ending = |end| cases.clone().filter(|case| case.end == end).count();
    [
        ("tests", cases.clone().count().to_string()),
        ("failures", ending(CaseEnd::Failed).to_string()),
        ("errors", ending(CaseEnd::NotRun).to_string()),
    ]
}

/// `text` without the characters that XML cannot hold, even escaped.
fn xml_text(text: &str) -> String {
    printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
