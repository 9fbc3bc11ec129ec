//! All alignments of a file, each from our own record or else from its LandXML.
//!
//! Records are found first, because they own their GlobalIds: an alignment that a user has copied
//! or added gets another id, wherever it stands in the file.

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;

use super::alignment;
use super::points::PointTable;
use super::source::XmlAlignment;
use crate::landxml::element::XmlElement;
use crate::landxml::names::own_name;
use crate::landxml::record::{self, AlignmentRecord, RecordStatus};
use crate::landxml::units::XmlUnits;
use crate::model::{Alignment, GlobalId, MapConversion, Transform};
use crate::report::Report;
use crate::warning::WarningCode;

/// What the report calls the features of other programs.
pub(in crate::landxml) const FOREIGN_FEATURES: &str = "LandXML features";

/// The sound alignments, in the order of the file.
pub(super) fn read(
    root: &XmlElement<'_>,
    units: XmlUnits,
    map: Option<&MapConversion>,
    report: &mut Report,
) -> Vec<AlignmentRecord> {
    let mut ids = AlignmentIds::default();
    let mut statuses = Vec::new();
    for xml in root.all("Alignment") {
        let status = record::find(xml, || record::alignment_subject(xml, units, map));
        statuses.push((xml, ids.reserve(xml, status)));
    }
    let points = &PointTable::new(root, units);
    let to_file = map.and_then(record::file_frame);
    let placement = Transform::from_affine(to_file.unwrap_or(DAffine3::IDENTITY).inverse());
    let mut records = Vec::new();
    for (xml, status) in statuses {
        let source = XmlAlignment { xml, units, points };
        if let Some(mut record) = read_one(&source, status, placement, &mut ids, report) {
            set_texts(&mut record.alignment, xml);
            report.leave_out(FOREIGN_FEATURES, count_foreign_features(xml));
            records.push(record);
        }
    }
    records
}

/// An alignment that is read from its LandXML gets `placement`, which leads from the file's
/// coordinates to the project's.
fn read_one(
    source: &XmlAlignment<'_>,
    status: RecordStatus<AlignmentRecord>,
    placement: Transform,
    ids: &mut AlignmentIds,
    report: &mut Report,
) -> Option<AlignmentRecord> {
    let has_reserved_id = matches!(status, RecordStatus::Valid(_));
    match status {
        RecordStatus::Valid(record) if ids.finds_plan_of(&record.alignment, source.xml) => {
            return Some(ids.without_missing_parents(record));
        }
        RecordStatus::Absent => {}
        _ => report.warn(WarningCode::Edited, || {
            source.xml.error(
                "this alignment was edited after chainage wrote it, \
                 so it is read from its LandXML alone",
            )
        }),
    }
    let identify = |id| {
        if has_reserved_id && ids.recorded.contains_key(&id) {
            id
        } else {
            ids.unique(id)
        }
    };
    let result = alignment::read(source, identify, report);
    let mut record = report.or_skip(result.map_err(|error| source.about(error)))??;
    record.alignment.placement = placement;
    Some(record)
}

/// Name and description are never in a record, so that they can be edited without voiding it.
fn set_texts(alignment: &mut Alignment, xml: &XmlElement<'_>) {
    let name = xml.attribute("name");
    alignment.name = name.and_then(|name| own_name(name, alignment.global_id));
    alignment.description = xml.string("desc");
}

/// How many features of other programs there are under `element`.
fn count_foreign_features(element: &XmlElement<'_>) -> usize {
    let mut count = 0;
    for child in &element.children {
        if child.name != "Feature" {
            count += count_foreign_features(child);
        } else if !record::is_ours(child) {
            count += 1;
        }
    }
    count
}

/// The GlobalIds that the alignments of a file have taken.
#[derive(Default)]
struct AlignmentIds {
    /// The ids of the alignments that have valid records, each with a digest of its plan as the
    /// file has it. A tilted alignment has none, since its plan is drawn from its own profile.
    recorded: FxHashMap<GlobalId, Option<GlobalId>>,
    /// How many alignments have asked for each id.
    requests: FxHashMap<GlobalId, usize>,
}

impl AlignmentIds {
    /// Reserves the id of the valid record of `xml`. A second record with the same id is a copy,
    /// and void. So is one whose `Alignment` has been given another GlobalId.
    fn reserve(
        &mut self,
        xml: &XmlElement<'_>,
        status: RecordStatus<AlignmentRecord>,
    ) -> RecordStatus<AlignmentRecord> {
        if let RecordStatus::Valid(AlignmentRecord { alignment, .. }) = &status {
            let id = alignment.global_id;
            let is_renamed = alignment::stated_id(xml).is_some_and(|stated| stated != id);
            if is_renamed || self.recorded.contains_key(&id) {
                return RecordStatus::Void;
            }
            let is_level = alignment.placement.affine().matrix3.z_axis == DVec3::Z;
            let plan = is_level.then(|| record::plan_digest(xml));
            self.recorded.insert(id, plan);
            self.requests.insert(id, 1);
        }
        status
    }

    /// `id` itself the first time that it is asked for, and one derived from it after that.
    fn unique(&mut self, id: GlobalId) -> GlobalId {
        let requests = self.requests.entry(id).or_default();
        *requests += 1;
        match *requests - 1 {
            0 => id,
            earlier => id.repeated(earlier),
        }
    }

    /// Whether a recorded alignment has a plan of its own, or a recorded parent with the plan that
    /// its own element `xml` shows. The parent may have been pasted in from a later export.
    fn finds_plan_of(&self, alignment: &Alignment, xml: &XmlElement<'_>) -> bool {
        let is_shown = |plan: &Option<_>| plan.is_none_or(|plan| plan == record::plan_digest(xml));
        let parents_plan = alignment.parent.and_then(|id| self.recorded.get(&id));
        alignment.horizontal.is_some() || parents_plan.is_some_and(is_shown)
    }

    fn without_missing_parents(&self, mut record: AlignmentRecord) -> AlignmentRecord {
        let is_missing = |parent: &mut GlobalId| !self.recorded.contains_key(parent);
        record.alignment.parent.take_if(is_missing);
        for station in &mut record.stations {
            station.parent.take_if(is_missing);
        }
        record
    }
}
