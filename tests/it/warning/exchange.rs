//! Reading what an export wrote.

use chainage::Reading;

use super::inputs::read_ifc;
use crate::support::step_text::Ifc;
use crate::warning::twins::{Twins, cases};

cases! { position_left_out }

/// The fence keeps its start, and is not stretched to a distance of the other alignment.
fn position_left_out() -> Twins<Reading> {
    let twins = Twins::new(false, true).map(|is_elsewhere| {
        let mut ifc = Ifc::straight();
        let kerb = ifc.polyline(&["0.,0.,0.", "500.,0.,0."]);
        ifc.alignment("Kerb", &kerb);
        let start = ifc.linear(100.0, "$,$,$", "#31");
        let end = ifc.linear(250.0, "$,$,$", if is_elsewhere { &kerb } else { "#31" });
        let fence = ifc.product("IFCBUILDINGELEMENTPROXY", "Fence", &start);
        let end = ifc.product("IFCREFERENT", "Gate", &end);
        ifc.rooted("IFCRELPOSITIONS", &format!("'End',$,{end},({fence})"));
        read_ifc(ifc)
    });
    for (reading, end) in [(&twins.sound, Some(250.0)), (&twins.flawed, None)] {
        let network = reading.model.network().unwrap();
        let fence = &network.placements()[0];
        assert_eq!(
            (fence.at.distance, fence.to.map(|to| to.distance)),
            (100.0, end)
        );
    }
    twins
}
