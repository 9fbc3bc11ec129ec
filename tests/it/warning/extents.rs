//! Extents.

use chainage::{Extents, Report};

use super::twins::{Reported, Twins, cases};
use crate::extents::scene::{
    aggregate, assembly, assert_reach, eastward, measured, model_of, names, placed, product, row,
    slab,
};
use crate::support::step_text::Ifc;

cases! { product_far_off, unplaced_product, unsound_assembly }

impl Reported for Extents {
    fn report(&self) -> &Report {
        &self.reading.report
    }
}

fn along_east(ifc: Ifc) -> Extents {
    measured(&ifc, model_of([eastward()]))
}

fn product_far_off() -> Twins<Extents> {
    let twins = Twins::new(900.0, 1100.0).map(|y| {
        let mut ifc = Ifc::empty();
        let item = slab(&mut ifc, [10.0, y], [20.0, y + 500.0], 0.0);
        product(&mut ifc, "Slab", &item);
        along_east(ifc)
    });
    assert_reach(&twins.flawed.rows[0], [10.0, 20.0, -1600.0, -1100.0]);
    twins
}

fn unplaced_product() -> Twins<Extents> {
    let mut ifc = Ifc::empty();
    let item = slab(&mut ifc, [10.0, 1.0], [20.0, 2.0], 0.0);
    product(&mut ifc, "Sound", &item);
    let place = ifc.local("#10", "1.,0.,0.", "1.,0.,0.");
    placed(&mut ifc, "IFCWALL", "Looped", &place, &item);
    let looped = format!("IFCLOCALPLACEMENT({place},");
    let twins = Twins::by_change(ifc, |ifc| ifc.edit("IFCLOCALPLACEMENT(#10,", &looped));
    let twins = twins.map(along_east);
    assert_eq!(names(&twins.flawed), ["Sound"]);
    twins
}

fn unsound_assembly() -> Twins<Extents> {
    let mut ifc = Ifc::empty();
    let [near, far] = [10.0, 50.0].map(|x| {
        let item = slab(&mut ifc, [x, 1.0], [x + 5.0, 2.0], 0.0);
        product(&mut ifc, "Part", &item)
    });
    let inner = assembly(&mut ifc, "Inner", &[&near]);
    let outer = assembly(&mut ifc, "Outer", &[&inner, &far]);
    let twins = Twins::by_change(ifc, |ifc| aggregate(ifc, &inner, &[&outer])).map(along_east);
    assert_reach(row(&twins.flawed, "Inner"), [10.0, 55.0, -2.0, -1.0]);
    twins
}
