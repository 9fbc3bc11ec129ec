//! The products that have moved, come or gone, in a comparison that leaves identities out.

use glam::{DAffine3, DVec3};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashMap;

use super::counterparts::ModelPair;
use super::findings::RevisionDiff;
use super::matching::{ListMatching, rounded_key};
use super::moves::{ElementMove, offsets, positions_of};
use super::outcome::Change;
use super::words::{located_title, of_position};
use crate::model::data::baseline::SourceKind;
use crate::model::data::{GlobalId, LocatedClass, LocatedElement, Object, Unit};
use crate::model::network::Network;
use crate::model::prepared::Position;
use crate::model::tolerance::MILLIMETRE;
use crate::text::counted;

/// A product has turned if a point this many metres from its origin has moved by the tolerance.
const LEVER: f64 = 1.0;

/// A coordinate beyond this counts as this, since the squares of distances would overflow.
const FURTHEST: f64 = 1e100;

/// A located element with its positions, of which there is at least one.
struct StandingProduct<'a> {
    element: &'a LocatedElement,
    positions: Vec<Position>,
    /// The id in the old model of the alignment that it lies along.
    along: GlobalId,
    /// The first position, in the old model's coordinates.
    point: DVec3,
}

type ProductMatching<'a> = ListMatching<'a, StandingProduct<'a>, ()>;

/// What the products of two models are compared under.
pub(super) struct ProductComparison<'a> {
    pub(super) models: ModelPair<'a>,
    pub(super) tolerance: f64,
    /// The unit of the sentences.
    pub(super) unit: &'a Unit,
}

impl ProductComparison<'_> {
    /// Adds to `found`, which has the pairs of alignments already.
    pub(super) fn compare(&self, found: &mut RevisionDiff) {
        let ModelPair {
            old,
            new,
            new_to_old,
        } = self.models;
        let pairs = found.alignments.iter();
        let old_ids = pairs
            .map(|pair| (pair.later_global_id, pair.global_id))
            .collect();
        let before = products(old, &DAffine3::IDENTITY, &FxHashMap::default());
        let after = products(new, &new_to_old, &old_ids);
        match (before.len(), after.len()) {
            (0, 0) => {}
            (0, count) => self.report_all(Change::Added, count, old, found),
            (count, 0) => self.report_all(Change::Removed, count, new, found),
            _ => {
                let pairing = self.pair(&before, &after).pairing();
                let title = |product: &StandingProduct<'_>| located_title(product.element);
                for (old, new) in found.diff.report_unpaired(pairing, object, title) {
                    self.compare_pair(old, new, found);
                }
            }
        }
    }

    /// One sentence for the `count` products that `lacking` has none of. If that comes from a
    /// format with no place for products, their absence is no difference.
    fn report_all(
        &self,
        change: Change,
        count: usize,
        lacking: &Network<'_>,
        found: &mut RevisionDiff,
    ) {
        let source = lacking.model.baseline.source;
        if matches!(source, Some(SourceKind::LandXml | SourceKind::Tables)) {
            return found
                .report
                .leave_out("located elements, which only one format holds", count);
        }
        let verb = if change == Change::Added {
            "gained"
        } else {
            "lost"
        };
        let detail = format!(
            "has {verb} all of its {}",
            counted(count, "located element")
        );
        let project = self.models.old.model.project.global_id;
        found
            .diff
            .report(change, project, "the model".into(), detail);
    }

    /// By id, then by a name that no other has, then by standing on one spot, then by having one
    /// distance and the same offsets.
    fn pair<'p>(
        &self,
        old: &'p [StandingProduct<'p>],
        new: &'p [StandingProduct<'p>],
    ) -> ProductMatching<'p> {
        let mut matching = ListMatching::new(old, new);
        let id = |product: &StandingProduct<'_>| Some(product.element.global_id);
        let name = |product: &'p StandingProduct<'p>| {
            Some((
                product.element.ifc_class(),
                product.element.name.as_deref()?,
            ))
        };
        let linear_place = |product: &'p StandingProduct<'p>| {
            let first = &product.positions[0];
            let place = rounded_key(offsets(first) + DVec3::X * first.distance, MILLIMETRE);
            Some((product.element.ifc_class(), product.along, place))
        };
        matching.join_unique(id, id, ());
        matching.join_unique(name, name, ());
        self.pair_on_one_spot(&mut matching);
        matching.join_in_order(linear_place, linear_place, ());
        matching
    }

    fn pair_on_one_spot(&self, matching: &mut ProductMatching<'_>) {
        // Products on the very same spot share an entry, which keeps the trees balanced.
        let mut spots: FxHashMap<&str, FxHashMap<[u64; 3], Vec<usize>>> = FxHashMap::default();
        for (index, product) in matching.free_new().into_iter().rev() {
            let of_class = spots.entry(product.element.ifc_class()).or_default();
            let spot = product.point.to_array().map(f64::to_bits);
            of_class.entry(spot).or_default().push(index);
        }
        let trees: FxHashMap<_, _> = spots
            .iter()
            .map(|(class, spots)| (*class, tree_of(spots)))
            .collect();
        for (index, product) in matching.free_old() {
            let class = product.element.ifc_class();
            let nearest = trees
                .get(class)
                .and_then(|tree| tree.nearest_neighbor(product.point.to_array()));
            if let Some(spot) = nearest
                && product.point.distance((*spot.geom()).into()) <= self.tolerance.max(MILLIMETRE)
                && let Some(other) = spots
                    .get_mut(class)
                    .and_then(|all| all.get_mut(&spot.data)?.pop())
            {
                matching.join(index, other, ());
            }
        }
    }

    fn compare_pair(
        &self,
        old: &StandingProduct<'_>,
        new: &StandingProduct<'_>,
        found: &mut RevisionDiff,
    ) {
        let (had, has) = (old.positions.len(), new.positions.len());
        // With more or fewer positions, only the first is known to be the same one.
        let count = if had == has { had } else { 1 };
        let line = self.models.new.centreline_of(new.element.along);
        let moved = ElementMove {
            element: old.element,
            line: line.filter(|_| old.along == new.along),
            before: &old.positions[..count],
            after: &new.positions[..count],
            new_to_old: self.models.new_to_old,
            tolerance: self.tolerance,
        };
        let gone = (0..count).filter(|index| moved.has_moved(*index));
        let mut details: Vec<_> = gone
            .filter_map(|index| Some(of_position(moved.in_words(index, self.unit)?, index, count)))
            .collect();
        if details.is_empty() {
            details.extend(self.turn_in_words(&old.positions[0], &new.positions[0]));
        }
        if had != has {
            details.push(format!("has {} instead of {had}", counted(has, "position")));
        }
        for detail in details {
            let (id, subject) = (old.element.global_id, located_title(old.element));
            found.diff.report(Change::Changed, id, subject, detail);
        }
        found.diff.largest_move = found.diff.largest_move.max(moved.furthest());
        found.moves.extend(moved.summary());
    }

    fn turn_in_words(&self, old: &Position, new: &Position) -> Option<String> {
        let angle = |old: [f64; 3], new: [f64; 3]| {
            let (old, new) = (
                DVec3::from(old),
                self.models.new_to_old.transform_vector3(new.into()),
            );
            old.cross(new).length().atan2(old.dot(new))
        };
        let (old, new) = (&old.frame, &new.frame);
        let turn = angle(old.x_axis, new.x_axis).max(angle(old.z_axis, new.z_axis));
        (turn * LEVER > self.tolerance).then(|| format!("turned by {:.3}°", turn.to_degrees()))
    }
}

fn object<'p>(product: &'p StandingProduct<'_>) -> Object<'p> {
    product.element.object()
}

fn tree_of(spots: &FxHashMap<[u64; 3], Vec<usize>>) -> RTree<GeomWithData<[f64; 3], [u64; 3]>> {
    let entries = spots
        .keys()
        .map(|spot| GeomWithData::new(spot.map(f64::from_bits), *spot));
    RTree::bulk_load(entries.collect())
}

/// The located elements, but for the referents that set stations, which their lines account for.
/// `old_ids` has the old model's id for each alignment that has another.
fn products<'m>(
    network: &Network<'m>,
    transform: &DAffine3,
    old_ids: &FxHashMap<GlobalId, GlobalId>,
) -> Vec<StandingProduct<'m>> {
    let elements = network.model.located_elements.iter();
    let elements =
        elements.filter(|element| !matches!(element.class, LocatedClass::AlignmentStation(_)));
    let standing = |element: &'m LocatedElement| {
        let positions = positions_of(network, element);
        let point = transform.transform_point3(positions.first()?.frame.origin.into());
        Some(StandingProduct {
            element,
            along: *old_ids.get(&element.along).unwrap_or(&element.along),
            point: point.map(|value| {
                if value.abs() < FURTHEST {
                    value
                } else {
                    FURTHEST
                }
            }),
            positions,
        })
    };
    elements.filter_map(standing).collect()
}
