//! What the tests of tables share.

use chainage::{
    Design, GlobalId, LocatedElement, Model, Placed, Position, Report, Sheet, SheetOptions,
};

pub(super) fn sheet(bytes: &[u8]) -> Sheet<'_> {
    Sheet::from_reader(bytes, "table")
}

pub(super) fn from_points(table: impl AsRef<[u8]>) -> chainage::Result<Model> {
    Ok(Design::from_intersections("line", sheet(table.as_ref()))
        .build(&SheetOptions::default())?
        .0)
}

pub(super) fn place(model: &mut Model, table: &str) -> chainage::Result<Placed> {
    model.place(
        Sheet::from_reader(table.as_bytes(), "table"),
        None,
        &SheetOptions::default(),
    )
}

pub(super) fn named<'m>(model: &'m mut Model, name: &str) -> &'m mut LocatedElement {
    model
        .located_elements
        .iter_mut()
        .find(|element| element.name.as_deref() == Some(name))
        .unwrap()
}

pub(super) fn position(model: &Model, id: GlobalId) -> Position {
    let network = model.network().unwrap();
    network.placements_of(id).next().unwrap().at
}

pub(super) fn codes(report: &Report) -> Vec<&str> {
    report
        .warnings()
        .iter()
        .map(|warning| warning.code())
        .collect()
}
