//! A layout that does not count as its format asks, and what the user is told of it.

use super::fit::Reach;
use super::stated::Counting;
use crate::model::data::Unit;
use crate::model::layout_kind::LayoutKind;
use crate::warning::WarningCode;

/// The finding that a layout counts otherwise than its format asks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recount {
    pub(crate) layout: LayoutKind,
    /// The counting that is taken.
    pub(crate) counting: Counting,
    /// Whether the file has the station that the counting starts from.
    pub(super) is_stated: bool,
    /// Where the format's own counting would put the layout.
    pub(super) usual: Reach,
    /// The furthest that any part of the layout is from there.
    pub(super) shift: f64,
}

impl Recount {
    pub(crate) fn code(&self) -> WarningCode {
        match self.layout {
            LayoutKind::Cant => WarningCode::CantStations,
            _ => WarningCode::ProfileInStations,
        }
    }

    /// The text of the warning, with lengths in `unit`.
    pub(crate) fn message(&self, unit: &Unit) -> String {
        let layout = match self.layout {
            LayoutKind::Cant => "cant",
            _ => "profile",
        };
        let counts = match self.counting {
            Counting::Equated => "in stations that follow the equations".into(),
            Counting::From(0.0) => "in distances from 0, not in stations".into(),
            Counting::From(first) if self.is_stated => {
                format!("in stations from {}", unit.length_text(first))
            }
            Counting::From(first) => format!(
                "in stations from {}, which the file does not give as the start station",
                unit.length_text(first)
            ),
        };
        let up_to = match self.counting {
            Counting::Equated => "up to ",
            Counting::From(_) => "",
        };
        let Reach {
            start,
            end,
            plan_length,
        } = self.usual;
        let [start, end, plan_length, shift] =
            [start, end, plan_length, self.shift].map(|metres| unit.length_text(metres));
        format!(
            "the {layout} fits the plan only if it counts {counts}; it is read so, which moves it \
             by {up_to}{shift} (as written it lies from {start} to {end} along a plan of \
             {plan_length})"
        )
    }
}
