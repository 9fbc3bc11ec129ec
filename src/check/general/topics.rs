//! Runs the topics that have a wanted rule.

use rayon::prelude::*;

use super::subject::Subject;
use super::{
    contexts, deprecation, geometry, georeferencing, label, predefined_types, project,
    representations, sets, spatial, unused,
};
use crate::check::breaches::BreachLog;
use crate::check::selection::RuleSelection;
use crate::graph::Graph;
use crate::schema::Edition;
use crate::threads::Spread;

/// A function, and the codes that it reports.
struct Topic(fn(&Subject<'_>, &mut BreachLog), &'static [&'static str]);

#[rustfmt::skip]
const TOPICS: &[Topic] = &[
    Topic(unused::resources, &["IFC106"]),
    Topic(geometry::check, &[
        "BRP002", "BRP003", "GEM001", "GEM111", "GEM112", "GEM113", "SWE001", "SWE002",
    ]),
    Topic(representations::check, &["BBX001", "GEM002", "GEM003", "GEM004", "GEM011", "MPD001"]),
    Topic(sets::property_sets, &["IFC102", "PSE001", "PSE002"]),
    Topic(sets::quantity_sets, &["QTY001"]),
    Topic(deprecation::check, &["IFC102"]),
    Topic(spatial::check, &["BLT003", "SPS002", "SPS003", "SPS005", "SPS007", "SPS008"]),
    Topic(predefined_types::check, &["BLT001", "BLT002", "OJT001"]),
    Topic(project::global_ids, &["PJS003"]),
    Topic(project::check, &["GRP001", "PJS001", "PJS002", "PJS101"]),
    Topic(contexts::check, &["GEM051", "GEM052"]),
    Topic(georeferencing::check, &[
        "GRF001", "GRF003", "GRF004", "GRF005", "GRF006", "GRF007", "GRF008",
    ]),
];

/// The breaches of the general rules. They do not depend on the number of threads.
pub(in crate::check) fn check(graph: &Graph<'_>, selection: &RuleSelection) -> BreachLog {
    let mut log = BreachLog::new(selection.limit);
    label::official_edition(graph.document(), &mut log);
    let mut wanted: Vec<&Topic> = TOPICS.iter().collect();
    wanted.retain(|Topic(_, codes)| codes.iter().any(|code| selection.wants(code)));
    if wanted.is_empty() || !has_rules(graph.edition()) {
        return log;
    }
    let subject = Subject::new(graph, selection.limit);
    let run = |Topic(judge, _): &Topic| {
        let mut log = BreachLog::new(selection.limit);
        judge(&subject, &mut log);
        log
    };
    let logs: Vec<BreachLog> = wanted.into_par_iter().spread(1).map(run).collect();
    logs.into_iter().for_each(|of_topic| log.merge(of_topic));
    log
}

/// The editions between IFC4 and IFC4X3 ask for things that the rules forbid, such as an alignment
/// that is contained in a site. Those from IFC4X3 on differ too little for that.
fn has_rules(edition: Edition) -> bool {
    edition <= Edition::Ifc4 || edition >= Edition::Ifc4x3
}
