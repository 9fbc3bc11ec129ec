//! Finds the products that lie along an alignment.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Source;
use super::alignments::Drafts;
use super::identity::{self, Described};
use super::linear::OnLine;
use super::placements::Placements;
use super::properties::Seen;
use crate::error::Result;
use crate::graph::Entity;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// Every edition has a product's placement in this place, so it serves for unknown entities too.
const OBJECT_PLACEMENT: usize = 5;

/// Products that one thread reads at a time. They share equal property sets.
const CHUNK: usize = 512;

/// A product that is, or may turn out to be, a located element.
pub(super) struct Product {
    pub(super) described: Described,
    pub(super) is_referent: bool,
    /// Where its own placement puts it.
    pub(super) on: Option<OnLine>,
    /// The end of its placement's span.
    pub(super) end: Option<Box<OnLine>>,
    /// The origin of a placement that is not linear.
    pub(super) origin: Option<glam::DVec3>,
    /// The alignment that nests or positions it, or that it positions.
    pub(super) hint: Option<usize>,
    /// Whether the hint is an alignment that nests it.
    pub(super) is_nested: bool,
    /// The referents that position it.
    pub(super) referents: SmallVec<[InstanceId; 2]>,
}

pub(super) fn find(
    source: &Source<'_>,
    drafts: &Drafts,
    placements: &Placements,
    report: &mut Report,
) -> Result<Vec<Product>> {
    if drafts.all.is_empty() && !placements.may_be_linear {
        return Ok(Vec::new());
    }
    let (graph, document) = (source.graph, source.graph.document());
    let mut numbers = graph.instances_of("IfcProduct");
    numbers.retain(|number| {
        !drafts.by_number.contains_key(number) && !source.is_a(*number, "IfcLinearElement")
    });
    let mut is_unknown: FxHashMap<usize, bool> = FxHashMap::default();
    if document
        .type_names()
        .any(|name| graph.schema().entity(name).is_none())
    {
        let unknown = document.slots().filter(|&slot| {
            *is_unknown
                .entry(document.type_index(slot))
                .or_insert_with(|| graph.type_at(slot).is_none())
        });
        numbers.extend(
            unknown
                .map(|slot| document.id(slot))
                .filter(|&n| source.mentions(n, |other| placements.located.contains(&other))),
        );
    }
    let read_chunk = |chunk: &[InstanceId]| {
        let (mut seen, mut own, mut found) = (
            Seen::default(),
            Report::default(),
            Vec::with_capacity(chunk.len()),
        );
        for &number in chunk {
            let product = read(source, drafts, placements, number, &mut seen, &mut own);
            found.extend(own.or_skip(product).flatten());
        }
        (found, own)
    };
    let chunks: Vec<_> = numbers.par_chunks(CHUNK).map(read_chunk).collect();
    let mut products = Vec::with_capacity(chunks.iter().map(|(found, _)| found.len()).sum());
    for (found, own) in chunks {
        products.extend(found);
        report.absorb(own);
    }
    Ok(products)
}

fn read(
    source: &Source<'_>,
    drafts: &Drafts,
    placements: &Placements,
    number: InstanceId,
    seen: &mut Seen,
    report: &mut Report,
) -> Result<Option<Product>> {
    let is_referent = source.is_a(number, "IfcReferent");
    let positioners = || source.positions.relating(number).map(|link| link.other);
    let mut referents: SmallVec<[InstanceId; 2]> = positioners()
        .filter(|other| *other != number && source.is_a(*other, "IfcReferent"))
        .collect();
    referents.sort_unstable();
    referents.dedup();
    let is_wanted = |placement: InstanceId| placements.located.contains(&placement);
    let entity = match source.graph.get(number) {
        Err(_) if !is_referent && referents.is_empty() && !source.mentions(number, is_wanted) => {
            return Ok(None);
        }
        entity => entity?,
    };
    let placement = entity
        .values()
        .get(OBJECT_PLACEMENT)
        .and_then(|value| value.as_reference());
    let is_lost = |placement: &InstanceId| !source.is_a(*placement, "IfcObjectPlacement");
    if let Some(lost) = placement
        .filter(is_lost)
        .filter(|_| placements.may_be_linear && entity.entity_type().is_some())
    {
        let error = entity.error(format_args!(
            "the placement {lost} of {} is not in the file, or is no placement",
            label(&entity)
        ));
        // A site or a whole facility holds what lies along alignments, and does not lie along one itself.
        if positioners().next().is_some() || !(entity.is_a("IfcSite") || entity.is_a("IfcFacility"))
        {
            return Err(error);
        }
        report.warn(WarningCode::BrokenRecord, || error);
        return Ok(None);
    }
    if !is_referent && referents.is_empty() && !placement.is_some_and(is_wanted) {
        return Ok(None);
    }
    let placed = placement
        .filter(|placement| is_referent || is_wanted(*placement))
        .and_then(|placement| placements.all.get(&placement));
    if is_referent
        && placed.is_some_and(Result::is_err)
        && placement.is_some_and(|own| drafts.is_on_empty(source, own))
    {
        report.warn(WarningCode::ReferentLeftOut, || {
            entity.error("the referent is on an alignment of no length, and is left out")
        });
        return Ok(None);
    }
    let placed = placed
        .map(|placed| {
            placed
                .as_ref()
                .map_err(|error| error.clone().context(label(&entity)))
        })
        .transpose()?;
    let nesting = |number: InstanceId| source.nests.relating(number).map(|link| link.other);
    let draft_of = |number: InstanceId| drafts.by_number.get(&number).copied();
    // Some programs nest a referent in a layout, or in a segment of one.
    let above = |part: InstanceId| {
        let owners = std::iter::successors(Some(part), |part| nesting(*part).next());
        owners
            .take(3)
            .find_map(draft_of)
            .filter(|_| is_referent && source.is_a(part, "IfcLinearElement"))
    };
    let nested_in = nesting(number).find_map(draft_of);
    let positioned = source.positions.related(number).map(|link| link.other);
    let hint = nested_in.or_else(|| positioners().chain(positioned).find_map(draft_of));
    Ok(Some(Product {
        described: identity::describe(source, &entity, seen)?,
        is_referent,
        on: placed.and_then(|placed| placed.on),
        end: placement
            .and_then(|placement| placements.ends.get(&placement))
            .copied()
            .filter(|_| !is_referent)
            .map(Box::new),
        origin: placed.map(|placed| placed.world.translation),
        hint: hint.or_else(|| nesting(number).find_map(above)),
        is_nested: nested_in.is_some(),
        referents,
    }))
}

fn label(entity: &Entity<'_>) -> String {
    let name = entity
        .text("Name")
        .map(|name| format!(" '{name:.80}'"))
        .unwrap_or_default();
    format!("{} {}{name}", entity.type_name(), entity.id())
}
