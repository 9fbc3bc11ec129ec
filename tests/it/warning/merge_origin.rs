//! Writing onto a base: what stays and what goes.

use chainage::{AlignmentStation, Format, LocatedClass, LocatedElement, Model, WriteOptions};

use super::inputs::{Written, at, gradient, with_profile};
use super::twins::{Twins, cases};
use crate::support::common::{Desk, edited, read, written};
use crate::support::step_text::Ifc;

cases! {
    base_changed, no_edits, conflict_overruled, removed_as_absent, removed_with_host,
    not_in_source, matched_by_name, layout_kept, equation_removed,
}

fn merge(model: &Model, base: &str) -> Written {
    let desk = Desk::new();
    let mut options = WriteOptions::default();
    options.base = Some(desk.write("base.ifc", base).path("base.ifc"));
    options.force = true;
    Written::by(|out| options.write_to(model, out))
}

/// The straight with the signals "A" and "B".
fn signalled() -> String {
    let mut ifc = Ifc::straight();
    for (name, distance) in [("A", 100.0), ("B", 200.0)] {
        let placement = ifc.linear(distance, "$,$,$", "#31");
        ifc.product("IFCSIGNAL", name, &placement);
    }
    ifc.text()
}

fn with_a_renamed() -> Model {
    let mut model = read(signalled()).model;
    model.located_elements[0].name = Some("A1".into());
    model
}

fn base_changed() -> Twins<Written> {
    let bases = Twins::by_edit(&signalled(), "'B'", "'B2'");
    let twins = bases.map(|base| merge(&with_a_renamed(), &base));
    assert!(twins.flawed.text.contains("'A1'") && twins.flawed.text.contains("'B2'"));
    twins
}

fn no_edits() -> Twins<Written> {
    let later = edited(&signalled(), "'B'", "'B2'");
    let models = Twins::new(with_a_renamed(), read(signalled()).model);
    let twins = models.map(|model| merge(&model, &later));
    assert_eq!(twins.flawed.text, later);
    twins
}

fn conflict_overruled() -> Twins<Written> {
    let names = Twins::new("'A1'", "'A2'");
    let twins = names.map(|name| merge(&with_a_renamed(), &edited(&signalled(), "'A'", name)));
    assert_eq!(twins.flawed.text, twins.sound.text);
    twins
}

fn removed_as_absent() -> Twins<Written> {
    let mut model = read(signalled()).model;
    model.located_elements.pop();
    let twins = Twins::by_change(model, Model::forget_baseline);
    let twins = twins.map(|model| merge(&model, &signalled()));
    assert!(!twins.flawed.text.contains("'B'"));
    twins
}

fn removed_with_host() -> Twins<Written> {
    let mut ifc = Ifc::straight();
    let placement = ifc.linear(100.0, "$,$,$", "#31");
    ifc.product("IFCSIGNAL", "Mast", &placement);
    let on_mast = ifc.local(&placement, "0.,0.,2.", "1.,0.,0.");
    ifc.product("IFCSIGN", "Plate", &on_mast);
    let twins = Twins::new("Plate", "Mast").map(|gone| {
        let mut model = read(ifc.text()).model;
        let elements = &mut model.located_elements;
        elements.retain(|element| element.name.as_deref() != Some(gone));
        merge(&model, &ifc.text())
    });
    assert!(twins.sound.text.contains("'Mast'"));
    assert_eq!(twins.flawed.text, Ifc::straight().text());
    twins
}

fn as_landxml(base: &str) -> String {
    written(&read(base).model, Format::LandXml)
}

/// LandXML of the eastward line, as another program writes it.
fn foreign_landxml(length: u32, profile: &str) -> Model {
    let text = format!(
        r#"<LandXML version="1.2"><Units><Metric linearUnit="meter"/></Units><Alignments>
        <Alignment name="Line" staStart="0"><CoordGeom><Line><Start>0 0</Start>
        <End>0 {length}</End></Line></CoordGeom>{profile}</Alignment></Alignments></LandXML>"#
    );
    read(text).model
}

fn level_line() -> Model {
    with_profile(vec![gradient(0.0, 400.0, 10.0, 0.0)])
}

fn not_in_source() -> Twins<Written> {
    let bases = Twins::new(Ifc::straight().text(), signalled());
    let twins = bases.map(|base| merge(&read(as_landxml(&base)).model, &base));
    assert_eq!(twins.flawed.text, signalled());
    twins
}

fn matched_by_name() -> Twins<Written> {
    let base = signalled();
    let xml = as_landxml(&base).replace("code=\"chainage\"", "code=\"other\"");
    let twins = Twins::by_edit(&xml, "oID=", "state=");
    let twins = twins.map(|xml| merge(&read(xml).model, &base));
    assert_eq!(twins.flawed.text, base);
    twins
}

fn layout_kept() -> Twins<Written> {
    let base = written(&level_line(), Format::Ifc);
    let profile = "<Profile><ProfAlign><PVI>0 10</PVI><PVI>300 10</PVI></ProfAlign></Profile>";
    let twins = Twins::new(profile, "").map(|profile| merge(&foreign_landxml(300, profile), &base));
    let line = &twins.flawed.model().alignments[0];
    assert_eq!(line.horizontal.as_ref().unwrap().length(), 300.0);
    assert_eq!(line.main_vertical, level_line().alignments[0].main_vertical);
    twins
}

fn equation_removed() -> Twins<Written> {
    let twins = Twins::new(100.0, 500.0).map(|station| {
        let mut model = level_line();
        let class = LocatedClass::AlignmentStation(AlignmentStation::new(station));
        let post = LocatedElement::new("Post", class, model.alignments[0].global_id, at(100.0));
        model.located_elements.push(post);
        merge(&foreign_landxml(400, ""), &written(&model, Format::Ifc))
    });
    let model = twins.flawed.model();
    assert_eq!(
        model.network().unwrap().centrelines()[0].station(150.0),
        150.0
    );
    assert!(twins.flawed.text.contains("'Post'"));
    twins
}
