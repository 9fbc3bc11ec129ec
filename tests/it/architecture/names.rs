//! A type's name means one thing, and a name from IFC is spelt as a schema spells it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::source::library;
use crate::support::common::root;

/// Words in the IFC code that look like names of attributes or enumeration values, but are not.
const OTHER_WORDS: &[&str] = &[
    // Properties and their sets, the standard's and our own, and the values of our own.
    "Pset_Stationing Station IncomingStation HasIncreasingStation Chainage_LinearReferencing",
    "Pset_LinearReferencingMethod LRMName LRMType LRM_ABSOLUTE LRM_RELATIVE",
    "BisClass CubicCoefficient Parent StartStation StartValue TypeDefinition",
    "DesignAlignments Element At From To Relative Both End",
    "ChosenEntity IsKept TypeDescription TypeId TypeIsHidden TypeName Extents",
    // Labels of contexts, shapes, reference systems and the header, and the logical values.
    "FILE_DESCRIPTION FILE_NAME Comment Z \
     Body SweptSolid Model Curve2D FootPrint Segment Site Unnamed WKT T F U TRUE FALSE",
    // The types of representation and the formats of images that WHERE rules know.
    "AdvancedBrep AdvancedSurface AdvancedSweptSolid Annotation2D BoundingBox Brep CSG Clipping \
     Edge Face FillArea GeometricCurveSet GeometricSet LightSource Point PointCloud \
     SectionedSpine SectionedSurface Shell SolidModel Surface Surface2D Surface3D SurfaceModel \
     SurfaceOrSolidModel Tessellation Text Vertex BMP GIF JPG PNG",
    // Labels that buildingSMART's general rules look for, and what only IFC2X3 declares.
    "BaseQuantities Box NotDefined Plan Pset_Draughting Qto_ Ifc2DCompositeCurve \
     IfcConnectionPortGeometry IfcElectricalElement IfcEquipmentElement MODIFIEDADDED \
     MODIFIEDDELETED",
    // The header's model views.
    "FILE_SCHEMA ViewDefinition BasicFMHandoverView CoordinationView IFC4Precast ReferenceView \
     StructuralAnalysisView",
    // Parts of names, by which a whole family of them is recognised.
    "Ifc IFC IFC2X IFC4 LengthMeasure Offset Param Spiral Type Pset_ UNIT LENGTH PLANEANGLE",
    // The groups of rules in `check`.
    "Syntax Schema Header Geometry Reading ALB ALS LIP",
    // Names of Rust and of the environment.
    "Finding Findings CARGO_PKG_VERSION SOURCE_DATE_EPOCH",
];

/// The names that any edition declares.
#[derive(Default)]
struct SchemaNames {
    /// Entities and types.
    declarations: BTreeSet<String>,
    /// Attributes and enumeration values.
    members: BTreeSet<String>,
    /// Inverse attributes, which read as unset in a record.
    inverses: BTreeSet<String>,
}

impl SchemaNames {
    /// The names in the tables whose path `is_wanted`.
    fn read(is_wanted: fn(&Path) -> bool) -> Self {
        let mut names = Self::default();
        for entry in std::fs::read_dir(root().join("grammar/schemas")).unwrap() {
            let path = entry.unwrap().path();
            if !is_wanted(&path) {
                continue;
            }
            let table = std::fs::read_to_string(path).unwrap();
            table.lines().for_each(|line| names.take(line));
        }
        names
    }

    fn take(&mut self, line: &str) {
        let (inverses, in_records): (Vec<_>, Vec<_>) = line
            .split("; ")
            .partition(|field| field.contains(" INVERSE "));
        let inverse_names = inverses.iter().filter_map(|field| field.split(' ').next());
        self.inverses.extend(inverse_names.map(String::from));
        let mut fields = in_records.into_iter().map(|field| field.split(' '));
        let mut head = fields.next().unwrap();
        let (Some(kind), Some(name)) = (head.next(), head.next()) else {
            return;
        };
        self.declarations
            .extend([name.to_owned(), name.to_uppercase()]);
        if matches!(kind, "entity" | "abstract" | "enum") {
            self.members
                .extend(fields.filter_map(|mut words| words.next().map(String::from)));
        }
    }

    fn has(&self, word: &str) -> bool {
        self.declarations.contains(word) || self.members.contains(word)
    }
}

/// Whether `text` is one capitalised word, as every name in a schema is.
fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_uppercase())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A misspelt attribute would read as unset, and a misspelt entity would match nothing.
#[test]
fn every_name_from_ifc_is_in_a_schema_table() {
    // A name that only IFC2X3 has would read as unset in every file with alignments.
    let since_ifc4 = SchemaNames::read(|path| !path.ends_with("ifc2x3.txt"));
    let all_editions = SchemaNames::read(|_| true);
    let mut unknown = BTreeSet::new();
    for file in library() {
        let speaks_ifc = matches!(
            file.module.first().map(String::as_str),
            Some("ifc" | "check")
        );
        let is_in = |module: &[&str]| file.module.iter().take(module.len()).eq(module);
        let reads_ifc2x3 = is_in(&["ifc", "import", "shapes"]);
        let schema = if reads_ifc2x3 {
            &all_editions
        } else {
            &since_ifc4
        };
        let reads_inverses = is_in(&["check", "express"]);
        for text in file.strings() {
            let is_known = schema.has(&text) || (reads_inverses && schema.inverses.contains(&text));
            if is_name(&text) && (speaks_ifc || text.starts_with("Ifc")) && !is_known {
                unknown.insert(text);
            }
        }
    }
    unknown.retain(|word| !chainage::rules().any(|rule| rule.code() == word));
    let listed: BTreeSet<String> = OTHER_WORDS
        .iter()
        .flat_map(|words| words.split(' '))
        .map(String::from)
        .collect();
    let differing: Vec<_> = unknown.symmetric_difference(&listed).collect();
    assert!(
        differing.is_empty(),
        "misspelt, or missing or surplus in OTHER_WORDS: {differing:?}"
    );
}

#[test]
fn one_name_means_one_type() {
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for file in library() {
        for name in file.types() {
            homes.entry(name).or_default().push(file.name());
        }
    }
    homes.retain(|_, files| files.len() > 1);
    assert!(homes.is_empty(), "{homes:#?}");
}
