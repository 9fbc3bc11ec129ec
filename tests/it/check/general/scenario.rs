//! Small files, each with the verdict that one rule has to give.

use chainage::{CheckOptions, Finding, Findings};

pub const IFC2X3: &str = "IFC2X3";
pub const IFC4: &str = "IFC4";
pub const IFC4X3: &str = "IFC4X3_ADD2";

/// A project #1 in metres (#5), with the context #2, its subcontext #6 and the site #7.
const PROJECT: &str = "\
    #1=IFCPROJECT(@,$,'Line',$,$,$,$,(#2),#3);\
    #2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#4,$);\
    #3=IFCUNITASSIGNMENT((#5));\
    #4=IFCAXIS2PLACEMENT3D(#9,$,$);\
    #5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);\
    #6=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#2,$,.MODEL_VIEW.,$);\
    #7=IFCSITE(@,$,'Site',$,$,$,$,$,$,$,$,$,$,$);\
    #8=IFCRELAGGREGATES(@,$,$,$,#1,(#7));\
    #9=IFCCARTESIANPOINT((0.,0.,0.));";

/// A file of the project and `records`, which replace any of the project's that have their numbers.
/// Each `@` becomes a GlobalId.
pub fn file(schema: &str, records: &str) -> String {
    let number = |record: &str| record.split('=').next().unwrap().trim().to_owned();
    let own: std::collections::HashSet<String> = records.split(';').map(number).collect();
    let kept = PROJECT.split_inclusive(';');
    let kept: String = kept.filter(|one| !own.contains(&number(one))).collect();
    let mut data = String::new();
    for (index, part) in (kept + records).replace(';', ";\n").split('@').enumerate() {
        if index > 0 {
            data += &format!("'{index:022}'");
        }
        data += part;
    }
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');\n\
         FILE_NAME('a','2026-01-01T00:00:00',(''),(''),'b','c - d - 1.0','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub fn findings(schema: &str, records: &str) -> Findings {
    let text = file(schema, records);
    let options = CheckOptions::default();
    options.check_from(text.as_bytes(), "test").unwrap()
}

/// One rule in one edition.
#[derive(Clone, Copy)]
pub struct RuleUnderTest {
    code: &'static str,
    schema: &'static str,
}

pub fn rule(code: &'static str) -> RuleUnderTest {
    assert!(chainage::rules().any(|rule| rule.code() == code));
    RuleUnderTest {
        code,
        schema: IFC4X3,
    }
}

impl RuleUnderTest {
    pub fn under(self, schema: &'static str) -> Self {
        Self { schema, ..self }
    }

    /// The rule's findings. A slip in `records` would make a file pass for the wrong reason.
    #[track_caller]
    pub fn found(self, records: &str) -> Vec<Finding> {
        const SLIPS: &str = "broken-record attribute-count dangling-reference duplicate-number \
                             unknown-entity enumeration";
        let all = findings(self.schema, records);
        let is_slip = |one: &&Finding| SLIPS.split(' ').any(|code| code == one.rule());
        if let Some(slip) = all.iter().find(is_slip) {
            panic!("{slip}");
        }
        let own = all.iter().filter(|one| one.rule() == self.code);
        own.cloned().collect()
    }

    #[track_caller]
    pub fn passes(self, records: &str) -> Self {
        if let Some(finding) = self.found(records).first() {
            panic!("{finding}");
        }
        self
    }

    /// Asserts a finding at a line, with `words` in its message.
    #[track_caller]
    pub fn fails(self, records: &str, words: &str) -> Self {
        let found = self.found(records);
        let fits = |one: &Finding| one.message().contains(words) && one.line().is_some();
        let messages: Vec<&str> = found.iter().map(Finding::message).collect();
        assert!(found.iter().any(fits), "no '{words}' in {messages:?}");
        self
    }
}

/// A product #20 with the shape #22, whose one item #30 is among `records`.
pub fn shown(records: &str) -> String {
    format!(
        "#20=IFCBUILDINGELEMENTPROXY(@,$,'Thing',$,$,$,#21,$,$);\
         #21=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));\
         #22=IFCSHAPEREPRESENTATION(#6,'Body','Brep',(#30));{records}"
    )
}

/// `records` in a project whose context has a precision of 0.01.
pub fn coarse(records: &str) -> String {
    format!("#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,0.01,#4,$);{records}")
}

/// The items of a STEP list, without its parentheses.
pub fn listed<T>(items: impl IntoIterator<Item = T>, spell: impl Fn(T) -> String) -> String {
    let spelt: Vec<String> = items.into_iter().map(spell).collect();
    spelt.join(",")
}

pub fn coordinates<const N: usize>(point: [f64; N]) -> String {
    format!("({})", listed(point, |value| format!("{value:.12}")))
}

/// Points numbered from `first`.
pub fn points<const N: usize>(first: usize, all: &[[f64; N]]) -> String {
    let record = |(id, &at)| format!("#{id}=IFCCARTESIANPOINT({});", coordinates(at));
    let records: Vec<String> = (first..).zip(all).map(record).collect();
    records.concat()
}
