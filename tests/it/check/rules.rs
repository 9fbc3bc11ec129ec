//! Every rule passes the samples, and fails a copy with one planted fault.

use std::collections::BTreeSet;

use chainage::{CheckOptions, Findings, Format, HorizontalKind, Model};

use crate::support::common::{edited, read, sample, written};

pub fn checked(bytes: impl AsRef<[u8]>) -> Findings {
    CheckOptions::default()
        .check_from(bytes.as_ref(), "test")
        .unwrap()
}

/// An IFC text whose instances are found by their content, so that renumbering the samples breaks no test.
#[derive(Clone)]
pub struct Ifc(pub String);

impl Ifc {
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
    fn shorten(&self, mark: &str, position: usize) -> Self {
        self.set(
            mark,
            position,
            &format!("{})", self.get(mark, position).rsplit_once(',').unwrap().0),
        )
    }

    fn relate(&self, entity: &str, whole: &str, part: &str) -> Self {
        self.add(&format!(
            "#9000={entity}('0000000000000000009000',$,$,$,{whole},({part}));"
        ))
    }

    /// A mark for the first relationship in which `owner` nests something.
    fn nest_of(&self, owner: &str) -> String {
        let wanted = format!(",$,{},(", self.name(owner));
        self.0
            .lines()
            .find(|line| line.contains("IFCRELNESTS") && line.contains(&wanted))
            .unwrap()
            .into()
    }

    /// Gives a layout a shape with the first instance of `curve`.
    fn shaped(&self, layout: &str, kind: &str, curve: &str, number: u32) -> Self {
        let (context, curve, next) = (self.name("SUBCONTEXT('Axis'"), self.name(curve), number + 1);
        self.set(layout, 6, &format!("#{number}")).add(&format!(
            "#{number}=IFCPRODUCTDEFINITIONSHAPE($,$,(#{next}));\n\
             #{next}=IFCSHAPEREPRESENTATION({context},'Axis','{kind}',({curve}));"
        ))
    }
}

/// The rule, a file that breaks it, and words of the message.
type Case = (&'static str, Vec<u8>, &'static str);

fn case(rule: &'static str, file: Ifc, words: &'static str) -> Case {
    (rule, file.0.into_bytes(), words)
}

const ALIGNMENT: &str = "IFCALIGNMENT(";
const HORIZONTAL: &str = "IFCALIGNMENTHORIZONTAL(";
const VERTICAL: &str = "IFCALIGNMENTVERTICAL(";
const CANT: &str = "IFCALIGNMENTCANT(";
const SIGNAL: &str = "'S1'";

fn syntax() -> Vec<Case> {
    let file = Ifc::railway();
    let named = |name: &str| file.set(SIGNAL, 2, name);
    let latin = named("'S~'")
        .0
        .bytes()
        .map(|byte| if byte == b'~' { 0xFC } else { byte })
        .collect();
    vec![
        case("truncated", file.swap("END-ISO-10303-21;", ""), "truncated"),
        case(
            "unclosed",
            file.add("#9000=IFCPERSON('open"),
            "end of the file",
        ),
        case("no-header", file.swap("HEADER;", ""), "HEADER"),
        case(
            "duplicate-number",
            file.add("#1=IFCCARTESIANPOINT((0.,0.));"),
            "first on line 8",
        ),
        case("stray-text", file.add("a note;"), "neither"),
        case(
            "broken-record",
            file.add("#9000=IFCCARTESIANPOINT((0.,,0.));"),
            "",
        ),
        (
            "utf-16",
            format!("\u{feff}{}", file.0)
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect(),
            "UTF-16",
        ),
        case(
            "byte-order-mark",
            Ifc(format!("\u{feff}{}", file.0)),
            "byte-order",
        ),
        ("windows-1252", latin, "Windows-1252"),
        case("raw-utf-8", named("'Süd'"), "UTF-8"),
        case("control-character", named("'S\u{1}'"), "control"),
        case("bare-backslash", named(r"'C:\temp'"), "backslash"),
        case("bad-escape", named(r"'\X2\D800\X0\'"), "U+FFFD"),
        case(
            "stray-apostrophe",
            named("'St Mary's signal'"),
            "apostrophe",
        ),
        case(
            "lower-case",
            file.swap("IFCSIGNAL", "IfcSignal"),
            "lower case",
        ),
        case(
            "real-spelling",
            file.add("#9000=IFCCARTESIANPOINT((1E-5,0.));"),
            "point",
        ),
        case(
            "huge-integer",
            file.add("#9000=IFCCARTESIANPOINT((99999999999999999999,0.));"),
            "64 bits",
        ),
        case("binary-spelling", named("\"7F\""), "binary"),
        case(
            "instance-zero",
            file.add("#0=IFCCARTESIANPOINT((0.,0.));"),
            "start at 1",
        ),
        case("empty-statement", file.add(";"), "semicolon"),
        case("sections", file.swap("DATA;", ""), "DATA"),
        case("trailing-text", Ifc(file.0.clone() + "signed"), "ignored"),
        case(
            "header-entity",
            file.swap("FILE_NAME", "FILE_TITLE"),
            "FILE_NAME",
        ),
        case("header-fields", file.swap(",'2;1'", ""), "fields"),
        (
            "unreadable",
            br#"{"format": "chainage", "version": 1, "alignmnets": []}"#.into(),
            "alignmnets",
        ),
    ]
}

fn schema() -> Vec<Case> {
    let file = Ifc::railway();
    let (point, project) = ("IFCCARTESIANPOINT", file.name("IFCPROJECT("));
    vec![
        case(
            "schema-label",
            file.swap("IFC4X3_ADD2", "IFC4"),
            "does not fit",
        ),
        case(
            "unchecked-edition",
            Ifc(file.swap("IFC4X3_ADD2", "IFC2X3").0.replace("=IFC", "=OLD")),
            "IFC2X3",
        ),
        case(
            "unknown-entity",
            file.swap("IFCSIGNAL", "IFCSEMAPHORE"),
            "IFCSEMAPHORE",
        ),
        case(
            "unknown-entity",
            file.add("#9000=IFCALIGNMENTCURVE($,$,$);"),
            "IFC4X3_RC2 has",
        ),
        case(
            "unknown-entity",
            file.add("#9000=(IFCPOINT()IFCREPRESENTATIONITEM());"),
            "complex",
        ),
        case(
            "abstract-entity",
            file.add("#9000=IFCCURVE();"),
            "IfcCurve is abstract",
        ),
        case(
            "attribute-count",
            file.set(SIGNAL, 8, "$,$"),
            "is 9 in IFC4X3_ADD2, not 10",
        ),
        case(
            "required-attribute",
            file.set(CANT, 7, "$"),
            "RailHeadDistance",
        ),
        case(
            "value-type",
            file.set(SIGNAL, 2, "7"),
            "must be a string, but is the integer 7",
        ),
        case(
            "value-type",
            file.set(point, 0, "(0,0.,0.)"),
            "must be a real",
        ),
        case(
            "value-type",
            file.set(CANT, 7, "IFCPOSITIVELENGTHMEASURE(1.5)"),
            "only a select",
        ),
        case("value-type", file.set("IFCSIUNIT", 0, "$"), "derived"),
        case(
            "value-type",
            file.set("IFCCOMPOSITECURVE", 1, ".MAYBE."),
            ".T., .F. or .U.",
        ),
        case(
            "value-type",
            file.set("'Function'", 2, "IFCLABEL(3.)"),
            "must be a string",
        ),
        case(
            "select",
            file.set("IFCCURVESEGMENT", 2, "0."),
            "must name one of the types",
        ),
        case(
            "select",
            file.set("IFCCURVESEGMENT", 2, "IFCLABEL('')"),
            "does not offer",
        ),
        case("enumeration", file.set(SIGNAL, 8, ".LOUD."), ".LOUD."),
        case(
            "aggregate-bounds",
            file.set(point, 0, "(0.,0.,0.,0.)"),
            "4 items, but takes at most 3",
        ),
        case(
            "aggregate-bounds",
            file.set("IFCRELPOSITIONS", 5, "()"),
            "needs at least 1",
        ),
        case(
            "repeated-item",
            file.set("IFCRELAGGREGATES", 5, "(#1,#2,#1)"),
            "#1 twice",
        ),
        case(
            "string-length",
            file.set(SIGNAL, 2, &format!("'{}'", "x".repeat(256))),
            "256 characters",
        ),
        case(
            "reference-type",
            file.set(SIGNAL, 5, &project),
            "must be an IfcObjectPlacement",
        ),
        case(
            "reference-type",
            file.set("IFCUNITASSIGNMENT", 0, "(#1)"),
            "must be an IfcUnit",
        ),
        case("dangling-reference", file.set(SIGNAL, 6, "#9999"), "#9999"),
        case(
            "dangling-reference",
            file.add("#9000=IFCUNHEARDOF(#9999);"),
            "#9999",
        ),
        case(
            "malformed-global-id",
            file.set(SIGNAL, 0, "'short'"),
            "5 characters",
        ),
        case(
            "malformed-global-id",
            file.set(SIGNAL, 0, "'4000000000000000000000'"),
            "does not start",
        ),
        case(
            "duplicate-global-id",
            file.set(SIGNAL, 0, &file.get(ALIGNMENT, 0)),
            "too",
        ),
    ]
}

fn official() -> Vec<Case> {
    let file = Ifc::railway();
    let [alignment, horizontal, vertical, cant, signal] =
        [ALIGNMENT, HORIZONTAL, VERTICAL, CANT, SIGNAL].map(|mark| file.name(mark));
    let (layouts, segment_shape) = (file.nest_of(ALIGNMENT), "'Axis','Segment'");
    let (first, linear) = (file.name("IFCCURVESEGMENT"), file.follow(SIGNAL, &[5]));
    let child = file.add("#9001=IFCALIGNMENT('0000000000000000009001',$,$,$,$,$,$,$);");
    let old_segment = file.add("#9000=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#1);");
    let gradient = "IFCLENGTHMEASURE(700.00";
    vec![
        case(
            "ALB002",
            file.relate("IFCRELAGGREGATES", &alignment, &signal),
            "aggregates the IfcSignal",
        ),
        case(
            "ALB002",
            file.relate("IFCRELNESTS", &cant, &file.name("IFCALIGNMENTSEGMENT")),
            "whose parameters",
        ),
        case(
            "ALB003",
            file.relate("IFCRELNESTS", &alignment, &signal),
            "nests the IfcSignal",
        ),
        case(
            "ALB004",
            file.set("IFCRELAGGREGATES", 4, &alignment),
            "no chain",
        ),
        case(
            "ALB010",
            Ifc(file.0.replace("IFCREFERENT", "IFCANNOTATION")),
            "no referent",
        ),
        case(
            "ALB012",
            file.set(".PARABOLICARC.", 7, "15000."),
            "give -15000.000",
        ),
        case(
            "ALB012",
            file.set(".CONSTANTGRADIENT.", 7, "0."),
            "CONSTANTGRADIENT",
        ),
        case("ALB015", file.shorten(&file.nest_of(HORIZONTAL), 5), "470"),
        case("ALB021", file.shorten(&layouts, 5), "0 cant layouts"),
        case(
            "ALB022",
            file.shorten("IFCGRADIENTCURVE", 0),
            "has 7 segments",
        ),
        case(
            "ALB023",
            file.swap(".BLOSSCURVE.", ".SINECURVE."),
            "calls for an IfcSineSpiral",
        ),
        case("ALB030", file.set(ALIGNMENT, 5, "$"), "no placement"),
        case(
            "ALB031",
            file.set(&layouts, 5, &format!("({horizontal},{cant})")),
            "0 vertical",
        ),
        case(
            "ALB032",
            child.relate("IFCRELAGGREGATES", &alignment, "#9001"),
            "a parent alignment nests",
        ),
        case(
            "ALB032",
            child.relate("IFCRELAGGREGATES", "#9001", &alignment),
            "a child alignment nests",
        ),
        case(
            "ALS004",
            file.set(segment_shape, 2, "'Curve2D'"),
            "not 'Segment'",
        ),
        case(
            "ALS005",
            file.set("'FootPrint','Curve2D'", 1, "'Axis'")
                .swap("'Axis','Curve2D'", "'Axis','Curve3D'"),
            "IfcCompositeCurve",
        ),
        case(
            "ALS006",
            file.shaped(HORIZONTAL, "Curve2D", "IFCGRADIENTCURVE", 9000),
            "is an IfcGradientCurve",
        ),
        case(
            "ALS007",
            file.shaped(VERTICAL, "Curve2D", "IFCGRADIENTCURVE", 9000),
            "not 'Curve3D'",
        ),
        case(
            "ALS008",
            file.shaped(CANT, "Curve3D", "IFCGRADIENTCURVE", 9000),
            "is an IfcGradientCurve",
        ),
        case(
            "ALS010",
            file.set(segment_shape, 3, &format!("({first},{vertical})")),
            "is 2, not 1",
        ),
        case(
            "ALS011",
            old_segment.set("IFCCOMPOSITECURVE(", 0, &format!("({first},#9000)")),
            "#9000",
        ),
        case(
            "ALS012",
            file.set("IFCCURVESEGMENT", 2, "IFCPARAMETERVALUE(0.)"),
            "SegmentStart",
        ),
        case(
            "ALS015",
            file.swap(".DISCONTINUOUS.", ".CONTINUOUS."),
            "not DISCONTINUOUS",
        ),
        case("ALS015", file.shorten("IFCCOMPOSITECURVE", 0), "470"),
        case(
            "ALS016",
            file.set("IFCCURVESEGMENT", 3, "IFCLENGTHMEASURE(419.75)"),
            "0.250 m from",
        ),
        case("ALS016", kinked(&file), "0.057°"),
        case(
            "ALS017",
            file.shaped(VERTICAL, "Curve3D", "IFCGRADIENTCURVE", 9000)
                .set(gradient, 3, "IFCLENGTHMEASURE(700.)"),
            // The slope is longer than its plan by 700 · 0.004² / 2.
            "0.00560 m from",
        ),
        case("LIP002", file.set(&linear, 2, "$"), "no CartesianPosition"),
        case(
            "LIP002",
            file.set(&file.follow(&linear, &[1, 0]), 1, "-3.001"),
            "off the computed point",
        ),
    ]
}

/// Turns the second curve segment by a thousandth of a radian.
fn kinked(file: &Ifc) -> Ifc {
    let direction = file.follow("IFCLENGTHMEASURE(120.)", &[1, 1]);
    file.set(
        &direction,
        0,
        &format!("({},{})", 0.351_f64.cos(), 0.351_f64.sin()),
    )
}

fn placement() -> Vec<Case> {
    let file = Ifc::railway();
    let [linear, axes, point] =
        [&[5][..], &[5, 1], &[5, 1, 0]].map(|path| file.follow(SIGNAL, path));
    let moved = file.set(&file.follow(ALIGNMENT, &[5, 1, 0]), 0, "(10.,0.,0.)");
    let stray = file.add("#9000=IFCPOLYLINE((#1,#9001));\n#9001=IFCCARTESIANPOINT((500.,0.,0.));");
    vec![
        case(
            "placement-not-linear",
            file.set(SIGNAL, 5, &file.get(ALIGNMENT, 5)),
            "IfcSignal",
        ),
        case(
            "placement-relative-to",
            file.set(&linear, 0, "#1"),
            "must be an IfcObjectPlacement",
        ),
        case(
            "placement-origin",
            moved.set(&linear, 0, "$"),
            "no PlacementRelTo",
        ),
        case(
            "placement-distance",
            file.set(&linear, 1, "$"),
            "IfcAxis2PlacementLinear",
        ),
        case(
            "placement-distance",
            file.set(&axes, 0, "#1"),
            "#1 is an IfcCartesianPoint",
        ),
        case(
            "placement-orientation",
            file.set(&axes, 2, "#1"),
            "RefDirection",
        ),
        case(
            "placement-curve",
            file.set(&point, 4, &file.name(ALIGNMENT)),
            "is an IfcAlignment",
        ),
        case(
            "placement-alignment",
            stray.set(&point, 4, "#9000"),
            "IfcPolyline #9000",
        ),
    ]
}

/// The faults that only IFC can have.
fn agreement() -> Vec<Case> {
    let file = Ifc::railway();
    let (point, arc) = (file.follow(SIGNAL, &[5, 1, 0]), "VERTICALSEGMENT($,$,700.");
    vec![
        case(
            "curve-mismatch",
            file.set("VERTICALSEGMENT", 4, "212.75"),
            "0.250 m in height",
        ),
        // Two arcs of 380 m part by about L²/2 times the difference of their curvatures.
        case(
            "curve-mismatch",
            file.set("IFCCIRCLE", 1, "901."),
            "0.088 m in plan",
        ),
        case(
            "curve-mismatch",
            file.set("CANTSEGMENT($,$,540.", 6, "0.15"),
            "0.040 m at a rail",
        ),
        case(
            "curve-mismatch",
            file.swap("IFCLENGTHMEASURE(470.)", "IFCLENGTHMEASURE(475.)"),
            "5.000 m before",
        ),
        case(
            "vertical-radius",
            file.set(arc, 7, "-15001.56"),
            "give 15001.560 m",
        ),
        case(
            "closing-position",
            file.set("VERTICALSEGMENT($,$,3600.", 2, "3598."),
            "2.000 m",
        ),
        case(
            "stale-position",
            file.set(&point, 2, "0.5"),
            "0.500 m in height",
        ),
        case("unsound", file.swap(".CLOTHOID.", ".SPIRAL."), "SPIRAL"),
        case(
            "doubtful-reading",
            file.set("900.,900.,380.", 5, "950."),
            "two radii",
        ),
        case(
            "old-edition",
            file.swap("IFC4X3_ADD2", "IFC4X3_ADD1"),
            "IFC4X3_ADD1",
        ),
    ]
}

pub fn changed(name: &str, change: impl FnOnce(&mut Model)) -> Model {
    let mut model = read(sample(name)).model;
    change(&mut model);
    model
}

/// Each fault of a model, in IFC and in the model file.
fn geometry() -> Vec<Case> {
    fn plan(model: &mut Model, index: usize) -> &mut chainage::HorizontalSegment {
        &mut model.alignments[0].horizontal.as_mut().unwrap().segments[index]
    }
    fn profile(model: &mut Model, index: usize) -> &mut chainage::VerticalSegment {
        &mut model.alignments[0].main_vertical.as_mut().unwrap().segments[index]
    }
    fn cant(model: &mut Model, index: usize) -> &mut chainage::CantSegment {
        &mut model.alignments[0].cant.as_mut().unwrap().segments[index]
    }
    let railway = |change: fn(&mut Model)| changed("railway.ifc", change);
    let marker = |model: &mut Model, station: f64| {
        let post = model
            .located_elements
            .iter_mut()
            .find(|post| post.name.as_deref() == Some("km 14"))
            .unwrap();
        post.class =
            chainage::LocatedClass::AlignmentStation(chainage::AlignmentStation::new(station));
    };
    let models = [
        (
            "radius-sign",
            railway(|model| plan(model, 2).start_radius = -900.0),
            "segment 3 of 'Main line' turns right",
        ),
        (
            "plan-gap",
            railway(|model| plan(model, 0).start_point[1] += 0.04),
            "distance 420.000 m, 0.040 m from",
        ),
        (
            "plan-kink",
            railway(|model| plan(model, 12).start_direction += 0.5_f64.to_radians()),
            "0.5000° to the left",
        ),
        (
            "curvature-jump",
            railway(|model| plan(model, 2).start_radius = 700.0),
            "from 900.000 m to 700.000 m",
        ),
        (
            "profile-gap",
            railway(|model| profile(model, 6).start_height += 0.03),
            "step in height of 0.030 m",
        ),
        (
            "profile-gap",
            railway(|model| profile(model, 6).start_distance -= 2.0),
            "2.000 m before",
        ),
        (
            "profile-kink",
            railway(|model| profile(model, 6).start_gradient = 0.002),
            "to 0.200%",
        ),
        (
            "cant-gap",
            railway(|model| cant(model, 2).start_right = 0.12),
            "step of 0.010",
        ),
        (
            "cant-side",
            railway(|model| cant(model, 2).start_left = 0.2),
            "left rail by 0.090 m",
        ),
        (
            "impossible-cant",
            railway(|model| cant(model, 2).start_right = 1.1),
            "1.100 m",
        ),
        (
            "layout-beyond-end",
            railway(|model| profile(model, 6).length += 25.0),
            "25.000 m after the end",
        ),
        (
            "beyond-end",
            railway(|model| plan(model, 12).length -= 100.0),
            "100.000 m beyond the plan",
        ),
        (
            "beyond-end",
            railway(|model| profile(model, 6).length -= 60.0),
            "60.000 m beyond the profile",
        ),
        (
            "station-mismatch",
            changed("railway.ifc", |model| marker(model, 14_010.0)),
            "10.000 m off",
        ),
    ];
    let both = |(rule, model, words): (_, Model, _)| {
        [Format::Ifc, Format::Json]
            .map(|format| (rule, written(&model, format).into_bytes(), words))
    };
    let road = Ifc(sample("road.ifc")).set("'IncomingStation'", 2, "IFCLENGTHMEASURE(13005.)");
    models
        .into_iter()
        .flat_map(both)
        .chain([case("station-mismatch", road, "5.000 ft off")])
        .collect()
}

#[test]
fn every_rule_finds_its_planted_fault() {
    let (mut covered, mut failures) = (BTreeSet::new(), Vec::new());
    for (rule, file, words) in [
        syntax(),
        schema(),
        official(),
        placement(),
        agreement(),
        geometry(),
    ]
    .concat()
    {
        let findings = checked(file);
        if !findings
            .iter()
            .any(|one| one.rule() == rule && one.message().contains(words) && one.line().is_some())
        {
            let others: Vec<_> = findings
                .iter()
                .filter(|one| one.rule() == rule)
                .map(ToString::to_string)
                .collect();
            failures.push(format!(
                "{rule} does not say '{words}' at a line, but {others:?}"
            ));
        }
        covered.insert(rule);
    }
    assert!(failures.is_empty(), "{failures:#?}");
    assert_eq!(covered, chainage::rules().map(|rule| rule.code()).collect());
}

#[track_caller]
fn assert_passes(file: impl AsRef<[u8]>) {
    assert_eq!(
        checked(file)
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

#[test]
fn the_samples_pass_every_rule_in_both_formats() {
    for name in ["railway.ifc", "road.ifc"] {
        assert_passes(sample(name));
        assert_passes(written(&read(sample(name)).model, Format::Json));
    }
}

#[test]
fn layouts_may_have_their_own_curves_as_shapes() {
    let file = Ifc::railway().shaped(HORIZONTAL, "Curve2D", "IFCCOMPOSITECURVE", 9000);
    let file = file.shaped(VERTICAL, "Curve3D", "IFCGRADIENTCURVE", 9002);
    assert_passes(
        file.shaped(CANT, "Curve3D", "IFCSEGMENTEDREFERENCECURVE", 9004)
            .0,
    );
}

#[test]
fn an_export_with_every_transition_two_profiles_and_a_placement_passes() {
    use HorizontalKind::*;
    let model = changed("railway.ifc", |model| {
        let line = &mut model.alignments[0];
        for kind in [Helmert, Cosine, Sine, Cubic, VienneseBend] {
            let plan = line.horizontal.as_mut().unwrap();
            plan.append(kind, 80.0, -2000.0)
                .unwrap()
                .append(CircularArc, 50.0, -2000.0)
                .unwrap();
            plan.append(kind, 80.0, 0.0)
                .unwrap()
                .append(Line, 30.0, 0.0)
                .unwrap();
        }
        line.other_verticals.extend(line.main_vertical.clone());
        line.placement.origin = [100.0, -50.0, 3.0];
        line.placement.orientation = chainage::Orientation::turned(0.3);
    });
    assert_passes(written(&model, Format::Ifc));
}

#[test]
fn an_export_of_any_family_of_alignments_passes_and_keeps_the_family() {
    let model = changed("railway.ifc", |model| {
        // A branch with its own plan, its variant in profile, and a child that adds nothing.
        for (name, parent, has_plan, has_profile) in [
            ("branch", 0, true, true),
            ("variant", 1, false, true),
            ("bare", 0, false, false),
        ] {
            let mut child = model.alignments[0].clone();
            (child.global_id, child.name) =
                (chainage::GlobalId::from_name(name), Some(name.into()));
            (child.parent, child.cant) = (Some(model.alignments[parent].global_id), None);
            child.horizontal.take_if(|_| !has_plan);
            child.main_vertical.take_if(|_| !has_profile);
            model.alignments.push(child);
        }
    });
    let file = written(&model, Format::Ifc);
    assert_passes(&file);
    let family = |model: &Model| -> Vec<_> {
        model
            .alignments
            .iter()
            .map(|line| (line.global_id, line.parent, line.main_vertical.is_some()))
            .collect()
    };
    assert_eq!(family(&read(&file).model), family(&model));
}

#[test]
fn a_wrong_sign_is_one_finding_and_not_three() {
    let model = changed("road.ifc", |model| {
        model.alignments[0].horizontal.as_mut().unwrap().segments[2].start_radius *= -1.0;
    });
    let findings = checked(written(&model, Format::Json));
    let rules: Vec<_> = findings.iter().map(|finding| finding.rule()).collect();
    assert_eq!(rules, ["radius-sign"]);
}

#[test]
fn a_parameter_that_is_a_length_elsewhere_is_one_in_the_last_segment_too() {
    // The curve ends in a clothoid that leaves an arc, so no next segment shows how its start is meant.
    let model = changed("railway.ifc", |model| {
        let line = &mut model.alignments[0];
        line.horizontal.as_mut().unwrap().segments.truncate(8);
        (line.main_vertical, line.cant) = (None, None);
        model.located_elements.clear();
    });
    let file = Ifc(written(&model, Format::Ifc)).shorten("IFCCOMPOSITECURVE", 0);
    let file = file.swap("IFCLENGTHMEASURE(-120.)", "IFCPARAMETERVALUE(-120.)");
    let findings = checked(
        file.swap("IFCLENGTHMEASURE(-140.)", "IFCPARAMETERVALUE(-140.)")
            .0,
    );
    assert!(
        findings
            .iter()
            .all(|finding| finding.rule() != "curve-mismatch"),
        "{findings:#?}"
    );
}
