//! A plan that is prepared ahead of the others, to hold something against it.

use crate::geometry::Plan;
use crate::model::{Alignment, CantAlignment, excess_turns, prepare_plan};

/// The full turns that the transitions of such a plan may make, for each of its segments. Preparing
/// takes time for each turn, and the limit on a whole file's turns is only held later.
const TURNS_PER_SEGMENT: f64 = 1.0;

/// The own plan of `alignment`, whose Viennese bends sway with `cant`. `None` if there is none, if
/// it is unsound, or if it winds like no road or railway.
pub(super) fn trial_plan(alignment: &Alignment, cant: Option<&CantAlignment>) -> Option<Plan> {
    let plan = alignment.horizontal.as_ref()?;
    if excess_turns(alignment) > TURNS_PER_SEGMENT * plan.segments.len() as f64 {
        return None;
    }
    let cant = cant.and_then(|cant| cant.prepare().ok());
    prepare_plan(plan, cant.as_ref()).ok()
}
