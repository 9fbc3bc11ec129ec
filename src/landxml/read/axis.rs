//! From the stations of a profile or a cant to distances along the plan.

use super::measure::PlanMeasure;
use super::source::XmlAlignment;
use crate::landxml::element::XmlElement;
use crate::landxml::record;
use crate::model::{CountingJudge, PlanJoints, Recount, StationRun, UncountedLayout};
use crate::report::Report;

/// What the stations of one alignment's layouts are read against.
pub(super) struct StationAxis<'a> {
    source: &'a XmlAlignment<'a>,
    pub(super) start_station: f64,
    /// The joints of the plan, by measure.
    pub(super) joints: &'a PlanJoints,
    /// The run of the start station and then those of the equations, by measure.
    pub(super) runs: &'a [StationRun],
    pub(super) measure: &'a PlanMeasure,
    /// `None` for an alignment that we wrote, whose stations are known to be internal ones.
    judge: Option<CountingJudge<'a>>,
}

impl<'a> StationAxis<'a> {
    pub(super) fn new(
        source: &'a XmlAlignment<'a>,
        joints: &'a PlanJoints,
        runs: &'a [StationRun],
        measure: &'a PlanMeasure,
    ) -> Self {
        let start_station = runs.first().map_or(0.0, |run| run.station);
        let is_ours = source.xml.all("Feature").any(record::is_ours);
        Self {
            source,
            start_station,
            joints,
            runs,
            measure,
            judge: (!is_ours).then(|| CountingJudge::new(joints, runs, start_station)),
        }
    }

    /// The measure of each place of `layout`, and the finding if they are no internal stations.
    pub(super) fn measures(&mut self, layout: &UncountedLayout) -> (Vec<f64>, Option<Recount>) {
        match &mut self.judge {
            Some(judge) => judge.distances(layout),
            None => (layout.distances_from(self.start_station), None),
        }
    }

    /// The distance of each of the `stations` of the profile `xml`.
    pub(super) fn profile_distances(
        &mut self,
        xml: &XmlElement<'_>,
        stations: impl IntoIterator<Item = f64>,
        report: &mut Report,
    ) -> Vec<f64> {
        let (measures, recount) = self.measures(&UncountedLayout::of_profile_points(stations));
        if let Some(recount) = recount {
            self.warn_of(recount, xml, report);
        }
        let measures = measures.into_iter();
        measures.map(|at| self.measure.distance(at)).collect()
    }

    pub(super) fn warn_of(&self, recount: Recount, xml: &XmlElement<'_>, report: &mut Report) {
        self.source.warn(report, recount.code(), || {
            xml.error(recount.message(&self.source.units.to_model().length))
        });
    }
}
