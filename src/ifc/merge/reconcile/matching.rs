//! Decides whether a model belongs to a base, and finds the base's alignments in a source that has
//! lost their ids.

use glam::{DAffine3, DVec2};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::{Error, ErrorCode, Result};
use crate::model::{Basis, Centreline, GlobalId, MapConversion, Model, Network, Transform};
use crate::report::Report;
use crate::warning::WarningCode;

/// A scale this near to 1 changes a metre by under a nanometre, and counts as none.
const NO_SCALE: f64 = 1e-9;

/// An alignment of the source, and the one of the base that it is taken for.
#[derive(Clone, Copy)]
struct LinePair<'a> {
    source: &'a Centreline<'a>,
    base: &'a Centreline<'a>,
}

/// Refuses a model that was not converted from this base.
pub(super) fn check_belonging(base: &Model, edited: &Model) -> Result<()> {
    let theirs = base.project.global_id;
    let ours = edited.project.global_id;
    let problem = if theirs != ours {
        format!("its project is {ours}, but the base's is {theirs}")
    } else if have_only_other_alignments(base, edited) {
        "the two have no alignment in common".into()
    } else {
        return Ok(());
    };
    Err(not_belonging(&problem)
        .advise("the base has to be the file that the model was converted from"))
}

fn not_belonging(problem: &str) -> Error {
    Error::invalid(format_args!(
        "the model does not belong to this base: {problem}"
    ))
    .coded(ErrorCode::WrongBase)
}

/// Whether both models have alignments, and none is in both.
fn have_only_other_alignments(base: &Model, edited: &Model) -> bool {
    let [base, edited] = [base, edited].map(alignment_ids);
    !base.is_empty() && !edited.is_empty() && base.is_disjoint(&edited)
}

fn alignment_ids(model: &Model) -> FxHashSet<GlobalId> {
    model.alignments.iter().map(|line| line.global_id).collect()
}

/// The model of LandXML or tables, with the base's project, alignment ids and coordinates.
pub(super) fn in_terms_of_base(
    source: &Network<'_>,
    base: &Network<'_>,
    report: &mut Report,
) -> Result<Model> {
    let mut model = source.model.clone();
    let is_same_project = model.project.global_id == base.model.project.global_id;
    let mut pairs = pairs_by_id_or_name(source, base)?;
    let mut to_project = DAffine3::IDENTITY;
    if !(is_same_project && overrules_map(source.model, base.model)) {
        to_project = likeliest_frame(&pairs, source.model, base.model);
        model.map_conversion.clone_from(&base.model.map_conversion);
    }
    pairs.retain(|pair| pair.has_one_id() || pair.can_overlap(to_project));
    if !is_same_project {
        if pairs.is_empty() {
            let error =
                not_belonging("no alignment has the id, or the name and place, of one there");
            return Err(error.advise("give the alignment the name that it has in the base"));
        }
        model.project.clone_from(&base.model.project);
    }
    if to_project != DAffine3::IDENTITY {
        for line in model
            .alignments
            .iter_mut()
            .filter(|it| it.horizontal.is_some())
        {
            line.placement = Transform::from_affine(to_project * line.placement.affine());
        }
    }
    take_base_ids(&mut model, &pairs, report);
    Ok(model)
}

fn pairs_by_id_or_name<'a>(
    source: &'a Network<'a>,
    base: &'a Network<'a>,
) -> Result<Vec<LinePair<'a>>> {
    let mut pairs = Vec::new();
    let [own_names, names] = [(source, base), (base, source)].map(unpaired_by_name);
    for line in source.centrelines() {
        let name = line.alignment.object().label();
        let namesakes = names.get(&name).map_or(&[][..], Vec::as_slice);
        let found =
            match (base.centreline_of(line.alignment.global_id), namesakes) {
                (Some(same), _) => same,
                (None, []) => continue,
                (None, [only]) if own_names[&name].len() == 1 => only,
                (None, _) => {
                    let error = Error::invalid(format_args!(
                    "the alignment '{name:.80}' has no id of the base, and several have its name"
                )).coded(ErrorCode::Ambiguous);
                    return Err(error
                        .advise("give it the GlobalId that it has in the base: `oID` in LandXML"));
                }
            };
        pairs.push(LinePair {
            source: line,
            base: found,
        });
    }
    Ok(pairs)
}

/// The alignments whose ids the `other` lacks. LandXML has one with no name under its id.
fn unpaired_by_name<'a>(
    (network, other): (&'a Network<'a>, &Network<'_>),
) -> FxHashMap<String, Vec<&'a Centreline<'a>>> {
    let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for line in network.centrelines() {
        if other.centreline_of(line.alignment.global_id).is_none() {
            let name = line.alignment.object().label();
            by_name.entry(name).or_default().push(line);
        }
    }
    by_name
}

/// Whether the source's map conversion says something that the base's does not. One that only names
/// its system, as all of LandXML's and the tables' own do, never replaces one that moves the
/// project.
fn overrules_map(source: &Model, base: &Model) -> bool {
    match (&source.map_conversion, &base.map_conversion) {
        (None, _) => false,
        (Some(_), None) => true,
        (Some(own), Some(other)) if own.affine() == DAffine3::IDENTITY => {
            other.affine() == DAffine3::IDENTITY && own.crs.name != other.crs.name
        }
        (Some(_), Some(_)) => true,
    }
}

/// From the source's coordinates to the base's. Designers export those of the map or those of the
/// project, and seldom say which, so the choice that puts the alignments nearer is taken.
fn likeliest_frame(pairs: &[LinePair<'_>], source: &Model, base: &Model) -> DAffine3 {
    let to_map = source.map_conversion.as_ref().and_then(rigid);
    let Some(base_to_map) = base.map_conversion.as_ref().and_then(rigid) else {
        return DAffine3::IDENTITY;
    };
    if to_map == Some(base_to_map) {
        return DAffine3::IDENTITY;
    }
    let through_map = base_to_map.inverse() * to_map.unwrap_or(DAffine3::IDENTITY);
    let miss = |frame| pairs.iter().map(|pair| pair.separation(frame)).sum::<f64>();
    if miss(through_map) <= miss(DAffine3::IDENTITY) {
        through_map
    } else {
        DAffine3::IDENTITY
    }
}

/// `None` for a conversion with a scale, which would change every length.
fn rigid(map: &MapConversion) -> Option<DAffine3> {
    let has_no_scale = map.scale.iter().all(|it| (it - 1.0).abs() < NO_SCALE);
    let unscaled = MapConversion {
        scale: [1.0; 3],
        ..map.clone()
    };
    has_no_scale.then(|| unscaled.affine())
}

fn take_base_ids(model: &mut Model, pairs: &[LinePair<'_>], report: &mut Report) {
    let mut renamed = FxHashMap::default();
    for pair in pairs.iter().filter(|pair| !pair.has_one_id()) {
        renamed.insert(pair.source.alignment.global_id, pair.base.alignment);
        report.warn(WarningCode::MatchedByName, || {
            let line = pair.base.alignment.object();
            Error::invalid(format_args!("the alignment {line} is known by its name"))
        });
    }
    let in_base = |id: GlobalId| renamed.get(&id).map_or(id, |line| line.global_id);
    for line in &mut model.alignments {
        if let Some(other) = renamed.get(&line.global_id) {
            line.global_id = other.global_id;
            line.name.clone_from(&other.name);
        }
        line.parent = line.parent.map(in_base);
    }
    for element in &mut model.located_elements {
        element.along = in_base(element.along);
        element.subject = element.subject.map(in_base);
    }
}

impl LinePair<'_> {
    fn has_one_id(&self) -> bool {
        self.source.alignment.global_id == self.base.alignment.global_id
    }

    /// How far apart the two start, in metres.
    fn separation(&self, to_project: DAffine3) -> f64 {
        self.start_offset(to_project).length()
    }

    /// Unrelated projects have alignments of one name, such as "Alignment 1".
    fn can_overlap(&self, to_project: DAffine3) -> bool {
        self.separation(to_project) <= self.source.length() + self.base.length()
    }

    fn start_offset(&self, to_project: DAffine3) -> DVec2 {
        let [own, other] =
            [self.source, self.base].map(|line| line.curves.frame(0.0, Basis::Plan).translation);
        (to_project.transform_point3(own) - other).truncate()
    }
}
