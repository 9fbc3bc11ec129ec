//! What `place` keeps of a product when its row does not state it.

use chainage::{Basis, Frame, Model};

use super::support::{codes, named, place, position};
use crate::support::common::{Desk, assert_near, read, sample};
use crate::support::step_text::Ifc;

/// The header that `placements` prints for the railway, and the row of `name` with no GlobalId.
fn copied_row(name: &str, flags: &str) -> String {
    let table = Desk::new()
        .ok(&format!("placements railway.ifc --format csv {flags}"))
        .out;
    let row = table
        .lines()
        .find(|line| line.contains(&format!(",{name},")))
        .unwrap();
    let (_, cells) = row.split_once(',').unwrap();
    format!(
        "{}\n,{}",
        table.lines().next().unwrap(),
        cells.replace(name, "Copy")
    )
}

fn railway() -> Model {
    read(sample("railway.ifc")).model
}

#[test]
fn a_copied_row_keeps_its_basis_with_or_without_the_column() {
    for flags in ["", "--map"] {
        let row = copied_row("B1", flags);
        for table in [&row, &row.replace(",cant,", ",,")] {
            let mut model = railway();
            let original = named(&mut model, "B1").global_id;
            let placed = place(&mut model, table).unwrap();
            assert_eq!(named(&mut model, "Copy").basis, Basis::Cant);
            let [copy, original] = [placed.added[0], original].map(|id| position(&model, id));
            assert_near(copy.frame.origin, original.frame.origin, 1e-9);
            assert!(codes(&placed.report).is_empty());
        }
    }
}

#[test]
fn a_row_whose_coordinates_are_not_its_result_is_warned_of() {
    let mut model = railway();
    let table = copied_row("B1", "").replace(",cant,", ",profile,");
    assert_eq!(
        codes(&place(&mut model, &table).unwrap().report),
        ["coordinates-edited"]
    );

    // S1 stands at 1235.872, 2082.906, 213.5, on a straight.
    let id = named(&mut model, "S1").global_id;
    let mut codes_of = |cells: &str| {
        let table = format!("global_id,distance,x,y,z\n{id},{cells}");
        codes(&place(&mut model, &table).unwrap().report).join(" ")
    };
    assert_eq!(codes_of("260,1235.872,2082.906,213.500"), "");
    assert_eq!(codes_of("250,1235.872,2082.906,213.500"), "");
    assert_eq!(
        codes_of("270,1235.872,2082.906,213.520"),
        "coordinates-edited"
    );
}

#[test]
fn the_basis_of_a_known_product_can_be_changed() {
    let mut model = railway();
    let id = named(&mut model, "S1").global_id;
    place(
        &mut model,
        &format!("global_id,basis,offset_up\n{id},Plan,200"),
    )
    .unwrap();
    assert_near([position(&model, id).frame.origin[2]], [200.0], 1e-9);
}

/// Places a portal that stands at `origin` and faces east, beside a line that runs north from
/// (100, 200) and rises by 3 in 4. Returns the frames of the portal and of its leg, 10 m ahead.
fn place_portal(origin: &str, columns: &str, cells: &str) -> [Frame; 2] {
    let mut ifc = Ifc::straight();
    let portal_at = ifc.local("$", origin, "1.,0.,0.");
    let leg_at = ifc.local(&portal_at, "10.,0.,0.", "1.,0.,0.");
    let id = "0Portal000000000000001";
    let portal = ifc.add(&format!(
        "IFCELEMENTASSEMBLY('{id}',$,'Portal',$,$,{portal_at},$,$,$,$)"
    ));
    let leg = ifc.product("IFCCOLUMN", "Leg", &leg_at);
    ifc.rooted("IFCRELAGGREGATES", &format!("$,$,{portal},({leg})"));
    let desk = Desk::new();
    desk.write("site.ifc", ifc.text());
    desk.write("table.csv", format!("global_id,{columns}\n{id},{cells}\n"));
    let run = desk.ok("place site.ifc table.csv out.ifc");
    assert!(
        run.err.contains("1 located") && !run.err.contains("table.csv"),
        "{}",
        run.err
    );
    let mut model = read(desk.read("out.ifc")).model;
    assert_eq!(
        named(&mut model, "Portal").ifc_class(),
        "IfcElementAssembly"
    );
    ["Portal", "Leg"].map(|name| {
        let id = named(&mut model, name).global_id;
        position(&model, id).frame
    })
}

#[test]
fn a_locally_placed_product_stays_as_it_stands() {
    // The profile is at height 85 there, and the portal 5 m above it.
    for (columns, cells) in [
        ("distance,offset_right", "100,3"),
        ("distance,offset_right,offset_up", "102.4,3,4"),
    ] {
        let [portal, leg] = place_portal("103.,300.,90.", columns, cells);
        assert_near(portal.origin, [103.0, 300.0, 90.0], 1e-8);
        assert_near(portal.x_axis, [1.0, 0.0, 0.0], 1e-9);
        assert_near(portal.z_axis, [0.0, 0.0, 1.0], 1e-9);
        assert_near(leg.origin, [113.0, 300.0, 90.0], 1e-8);
    }
}

#[test]
fn a_locally_placed_product_moves_with_its_offsets_and_its_parts() {
    let [portal, leg] = place_portal("103.,300.,90.", "distance", "140");
    assert_near(portal.origin, [103.0, 340.0, 120.0], 1e-8);
    assert_near(leg.origin, [113.0, 340.0, 120.0], 1e-8);
    let [_, leg] = place_portal("103.,300.,90.", "distance,rotation", "100,0");
    assert_near(leg.origin, [103.0, 310.0, 90.0], 1e-8);
}

#[test]
fn a_product_parked_at_the_origin_keeps_only_its_facing() {
    let [portal, _] = place_portal("0.,0.,0.", "distance,offset_right", "100,3");
    assert_near(portal.origin, [103.0, 300.0, 85.0], 1e-8);
    assert_near(portal.x_axis, [1.0, 0.0, 0.0], 1e-9);
}
