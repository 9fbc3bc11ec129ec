//! What the tests of `check` share: ways to plant a fault in a sample.

use chainage::{CheckOptions, Findings, Model};

use crate::support::common::{edited, read, sample};

// Marks for the instances of samples/railway.ifc.
pub const ALIGNMENT: &str = "IFCALIGNMENT(";
pub const HORIZONTAL: &str = "IFCALIGNMENTHORIZONTAL(";
pub const VERTICAL: &str = "IFCALIGNMENTVERTICAL(";
pub const CANT: &str = "IFCALIGNMENTCANT(";
pub const SIGNAL: &str = "'S1'";

pub fn checked(bytes: impl AsRef<[u8]>) -> Findings {
    CheckOptions::default()
        .check_from(bytes.as_ref(), "test")
        .unwrap()
}

/// The model of a sample, after `change`.
pub fn changed(name: &str, change: impl FnOnce(&mut Model)) -> Model {
    let mut model = read(sample(name)).model;
    change(&mut model);
    model
}

/// An IFC text whose instances are found by their content, so that renumbering the samples breaks
/// no test. A `mark` is any text that the instance's line is the first to hold.
#[derive(Clone)]
pub struct IfcText(pub String);

impl IfcText {
    pub fn railway() -> Self {
        Self(sample("railway.ifc"))
    }

    fn record(&self, mark: &str) -> &str {
        self.0
            .lines()
            .find(|line| line.contains(mark))
            .unwrap_or_else(|| panic!("{mark} is not there"))
    }

    /// `#n` of the first instance that holds `mark`.
    pub fn name(&self, mark: &str) -> String {
        self.record(mark).split('=').next().unwrap().into()
    }

    fn attributes(&self, mark: &str) -> Vec<String> {
        let inner = self
            .record(mark)
            .split_once('(')
            .unwrap()
            .1
            .strip_suffix(");")
            .unwrap();
        let mut depth = 0;
        let ends_attribute = |c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        };
        inner.split(ends_attribute).map(String::from).collect()
    }

    pub fn get(&self, mark: &str, position: usize) -> String {
        self.attributes(mark)[position].clone()
    }

    /// A mark for the instance that is reached through the attributes at these positions.
    pub fn follow(&self, mark: &str, positions: &[usize]) -> String {
        positions.iter().fold(mark.into(), |mark, &position| {
            self.get(&mark, position) + "="
        })
    }

    pub fn set(&self, mark: &str, position: usize, value: &str) -> Self {
        let (record, mut attributes) = (self.record(mark), self.attributes(mark));
        attributes[position] = value.into();
        self.swap(
            record,
            &format!(
                "{}({});",
                record.split('(').next().unwrap(),
                attributes.join(",")
            ),
        )
    }

    pub fn swap(&self, old: &str, new: &str) -> Self {
        Self(edited(&self.0, old, new))
    }

    pub fn add(&self, records: &str) -> Self {
        self.swap("ENDSEC;\nEND-ISO", &format!("{records}\nENDSEC;\nEND-ISO"))
    }

    /// Takes the last item out of a list.
    pub fn shorten(&self, mark: &str, position: usize) -> Self {
        self.set(
            mark,
            position,
            &format!("{})", self.get(mark, position).rsplit_once(',').unwrap().0),
        )
    }

    /// Takes the CartesianPosition from a product's linear placement, which only LIP002 minds. A
    /// site is put there, so that its records are still in use.
    pub fn uncached(&self, product: &str) -> Self {
        let placement = self.follow(product, &[5]);
        let position = self.get(&placement, 2);
        self.set(&placement, 2, "$")
            .add(&format!(
                "#9100=IFCLOCALPLACEMENT($,{position});\n\
             #9101=IFCSITE('0000000000000000009101',$,$,$,$,#9100,$,$,$,$,$,$,$,$);"
            ))
            .relate("IFCRELAGGREGATES", &self.name("IFCPROJECT("), "#9101")
    }

    pub fn relate(&self, entity: &str, whole: &str, part: &str) -> Self {
        self.add(&format!(
            "#9000={entity}('0000000000000000009000',$,$,$,{whole},({part}));"
        ))
    }

    /// A mark for the first relationship in which `owner` nests something.
    pub fn nest_of(&self, owner: &str) -> String {
        let wanted = format!(",$,{},(", self.name(owner));
        self.0
            .lines()
            .find(|line| line.contains("IFCRELNESTS") && line.contains(&wanted))
            .unwrap()
            .into()
    }

    /// Gives a layout a shape with the first instance of `curve`.
    pub fn shaped(&self, layout: &str, kind: &str, curve: &str, number: u32) -> Self {
        let (context, curve, next) = (self.name("SUBCONTEXT('Axis'"), self.name(curve), number + 1);
        let placed = self.set(layout, 5, &self.get(ALIGNMENT, 5));
        placed.set(layout, 6, &format!("#{number}")).add(&format!(
            "#{number}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{next}));\n\
             #{next}=IFCSHAPEREPRESENTATION({context},'Axis','{kind}',({curve}));"
        ))
    }
}
