//! A referent's station together with what shows how it is meant.

use crate::ifc::import::products::candidates::ProductCandidate;
use crate::ifc::import::records::StationRecord;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::MILLIMETRE;

/// A station that is rounded to whole metres or feet is off by no more than this, in metres.
pub(super) const ROUNDING: f64 = 0.5 + MILLIMETRE;

/// What a referent's predefined type says of its station.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ReferentKind {
    /// A kilometre or mile post, at which railways restart their stations.
    Post,
    /// A station or a marker, or a referent of no particular type.
    Station,
    /// The position of something else, such as a product, a boundary or a change of width.
    Point,
}

impl ReferentKind {
    pub(super) fn of(referent: &ProductCandidate) -> Self {
        match referent.object.element.ifc.predefined_type.as_deref() {
            Some("KILOPOINT" | "MILEPOINT") => Self::Post,
            None | Some("STATION" | "REFERENCEMARKER" | "USERDEFINED" | "NOTDEFINED") => {
                Self::Station
            }
            Some(_) => Self::Point,
        }
    }
}

/// A referent with a station, at a distance along its alignment.
#[derive(Clone, Copy, Debug)]
pub(super) struct StationedReferent {
    pub(super) id: InstanceId,
    pub(super) distance: f64,
    pub(super) record: StationRecord,
    pub(super) kind: ReferentKind,
    /// Whether the alignment, or one of its layouts or segments, nests the referent.
    pub(super) is_nested: bool,
}

impl StationedReferent {
    /// `None` for a referent with no station. One that has no place yet is put at the start.
    pub(super) fn read(source: &SourceFile<'_>, referent: &ProductCandidate) -> Option<Self> {
        referent.stationing?;
        let id = referent.object.id;
        Some(Self {
            id,
            distance: referent.place.map_or(0.0, |place| place.distance),
            record: StationRecord::read(source, &referent.object).ok()??,
            kind: ReferentKind::of(referent),
            is_nested: source.relating(LinkKind::Nests, id).next().is_some(),
        })
    }

    /// Whether the station counts from here on, should it differ from the one reached. The standard
    /// marks an equation by its IncomingStation, which some exporters omit on a nested station.
    pub(super) fn may_set_stations(&self) -> bool {
        self.record.marks_equation() || (self.is_nested && self.kind != ReferentKind::Point)
    }

    /// The station that the count has reached on coming to the referent, by the referent's word.
    pub(super) fn arrival(&self) -> f64 {
        self.record.incoming.unwrap_or(self.record.station)
    }

    pub(super) fn is_at_start(&self) -> bool {
        self.distance.abs() <= MILLIMETRE
    }
}
