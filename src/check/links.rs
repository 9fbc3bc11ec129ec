//! The Product Linear Placement template: the links from a product to the alignment that it lies along.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cases::Cases;
use super::outline::{Outline, bases};
use crate::error::Error;
use crate::graph::{Entity, Graph};
use crate::instance_id::InstanceId;
use crate::step::Value;

/// Placements and offset curves are followed this far. Real chains have a few links, and a cycle must end.
const LONGEST_CHAIN: usize = 32;

/// Fewer instances than this are parsed sooner than they are handed to another thread.
const MIN_PER_THREAD: usize = 256;

/// An `IfcLinearPlacement` of any edition.
pub(super) struct LinearPlacement {
    pub(super) number: InstanceId,
    /// The first product that has it.
    product: Option<InstanceId>,
    pub(super) has_relative_to: bool,
    pub(super) has_position: bool,
    curve: Option<InstanceId>,
    broken: Vec<Broken>,
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    RelativeTo,
    Distance,
    Orientation,
    Curve,
}

/// An attribute that does not lead where the template has it lead.
struct Broken {
    link: Link,
    owner: InstanceId,
    attribute: &'static str,
    wanted: &'static str,
    found: Option<InstanceId>,
}

pub(super) fn read_all<'g>(graph: &'g Graph<'g>) -> Vec<LinearPlacement> {
    let all = |entity| {
        graph
            .instances_of(entity)
            .into_par_iter()
            .with_min_len(MIN_PER_THREAD)
    };
    let mut placements: Vec<_> = all("IfcLinearPlacement")
        .filter_map(|number| Some(read(graph, &graph.get(number).ok()?)))
        .collect();
    if !placements.is_empty() {
        let placed = |product| {
            Some((
                graph.get(product).ok()?.reference("ObjectPlacement")?,
                product,
            ))
        };
        let products: Vec<_> = all("IfcProduct").filter_map(placed).collect();
        let products: FxHashMap<InstanceId, InstanceId> = products.into_iter().rev().collect();
        placements
            .iter_mut()
            .for_each(|placement| placement.product = products.get(&placement.number).copied());
    }
    placements
}

fn read<'g>(graph: &'g Graph<'g>, placement: &Entity<'g>) -> LinearPlacement {
    let mut broken = Vec::new();
    let mut follow = |link, owner: &Entity<'_>, attribute, wanted| {
        let is_optional = matches!(link, Link::RelativeTo | Link::Orientation);
        let found = owner.reference(attribute);
        let sound = found.filter(|other| {
            graph
                .type_of(*other)
                .is_some_and(|known| known.is_a(wanted))
        });
        if sound.is_none() && !(is_optional && *owner.value(attribute) == Value::Unset) {
            broken.push(Broken {
                link,
                owner: owner.id(),
                attribute,
                wanted,
                found,
            });
        }
        sound
    };
    let declares = |attribute| {
        placement
            .entity_type()
            .is_some_and(|known| known.position(attribute).is_some())
    };
    // IFC4X1 keeps the curve in PlacementRelTo.
    let is_first_edition = declares("Distance") && !declares("PlacementMeasuredAlong");
    if !is_first_edition {
        follow(
            Link::RelativeTo,
            placement,
            "PlacementRelTo",
            "IfcObjectPlacement",
        );
    }
    let curve = if declares("RelativePlacement") {
        let axes = follow(
            Link::Distance,
            placement,
            "RelativePlacement",
            "IfcAxis2PlacementLinear",
        );
        axes.and_then(|axes| {
            let axes = graph.get(axes).ok()?;
            follow(Link::Orientation, &axes, "Axis", "IfcDirection");
            follow(Link::Orientation, &axes, "RefDirection", "IfcDirection");
            let point = follow(
                Link::Distance,
                &axes,
                "Location",
                "IfcPointByDistanceExpression",
            )?;
            follow(
                Link::Curve,
                &graph.get(point).ok()?,
                "BasisCurve",
                "IfcCurve",
            )
        })
    } else {
        follow(
            Link::Distance,
            placement,
            "Distance",
            "IfcDistanceExpression",
        );
        follow(
            Link::Orientation,
            placement,
            "Orientation",
            "IfcOrientationExpression",
        );
        let attribute = if is_first_edition {
            "PlacementRelTo"
        } else {
            "PlacementMeasuredAlong"
        };
        follow(Link::Curve, placement, attribute, "IfcCurve")
    };
    LinearPlacement {
        number: placement.id(),
        product: None,
        has_relative_to: is_first_edition || placement.reference("PlacementRelTo").is_some(),
        has_position: placement.reference("CartesianPosition").is_some(),
        curve,
        broken,
    }
}

pub(super) fn is_linear(file: &Outline<'_>, cases: &mut Cases) {
    let is_linear = |placement: Option<InstanceId>| {
        let parent =
            |placement: &InstanceId| file.graph.get(*placement).ok()?.reference("PlacementRelTo");
        std::iter::successors(placement, parent)
            .take(LONGEST_CHAIN)
            .any(|one| file.is_a(one, "IfcLinearPlacement"))
    };
    let known: FxHashSet<InstanceId> = file
        .placements
        .iter()
        .filter_map(|placement| placement.product)
        .collect();
    let positions = file.graph.relation(
        "IfcRelPositions",
        "RelatingPositioningElement",
        "RelatedProducts",
    );
    for alignment in file
        .alignments
        .iter()
        .map(|alignment| alignment.entity.id())
    {
        let referents = file
            .nested(alignment)
            .filter(|part| file.is_a(*part, "IfcReferent"));
        // An alignment also positions other alignments and the facility that it serves, as wholes.
        let elements = positions.related(alignment).map(|link| link.other);
        let elements = elements
            .filter(|other| file.is_a(*other, "IfcElement") || file.is_a(*other, "IfcReferent"));
        for number in referents
            .chain(elements)
            .filter(|number| !known.contains(number))
        {
            if let Ok(product) = file.graph.get(number)
                && !is_linear(product.reference("ObjectPlacement"))
            {
                let name = product.type_name();
                cases.add_once(number, || {
                    product.error(format_args!(
                        "this {name} belongs to the alignment {alignment}, but has no linear placement"
                    ))
                });
            }
        }
    }
}

pub(super) fn relative_to(file: &Outline<'_>, cases: &mut Cases) {
    report_broken(file, Link::RelativeTo, cases);
}

pub(super) fn distance(file: &Outline<'_>, cases: &mut Cases) {
    report_broken(file, Link::Distance, cases);
}

pub(super) fn orientation(file: &Outline<'_>, cases: &mut Cases) {
    report_broken(file, Link::Orientation, cases);
}

pub(super) fn curve(file: &Outline<'_>, cases: &mut Cases) {
    report_broken(file, Link::Curve, cases);
}

pub(super) fn positioning_element(file: &Outline<'_>, cases: &mut Cases) {
    let mut owned: FxHashSet<InstanceId> = file.curves.keys().copied().collect();
    for number in file.graph.instances_of("IfcLinearPositioningElement") {
        let axis = file
            .graph
            .get(number)
            .ok()
            .and_then(|element| element.reference("Axis"));
        owned.extend(
            axis.into_iter()
                .flat_map(|axis| bases(file.graph, axis))
                .map(|curve| curve.id()),
        );
    }
    let mut verdicts = FxHashMap::default();
    for (placement, curve) in file
        .placements
        .iter()
        .filter_map(|placement| Some((placement, placement.curve?)))
    {
        let basis = |curve: &InstanceId| file.graph.get(*curve).ok()?.reference("BasisCurve");
        let is_owned = || {
            std::iter::successors(Some(curve), basis)
                .take(LONGEST_CHAIN)
                .any(|one| owned.contains(&one))
        };
        if !*verdicts.entry(curve).or_insert_with(is_owned) {
            let name = file.type_name(curve).unwrap_or_default();
            cases.add(|| {
                about(
                    file,
                    placement,
                    format!("is measured along the {name} {curve}, which is no alignment's curve"),
                )
            });
        }
    }
}

fn report_broken(file: &Outline<'_>, link: Link, cases: &mut Cases) {
    for placement in &file.placements {
        for &Broken {
            owner,
            attribute,
            wanted,
            found,
            ..
        } in placement.broken.iter().filter(|one| one.link == link)
        {
            cases.add_kind(attribute, || {
                let found = match found.map(|number| (number, file.type_name(number))) {
                    Some((number, Some(name))) => format!("{number} is an {name:.80}"),
                    Some((number, None)) => format!("{number} is not in the file"),
                    None => "it refers to nothing".into(),
                };
                about(
                    file,
                    placement,
                    format!("is broken: {attribute} of {owner} must be an {wanted}, but {found}"),
                )
            });
        }
    }
}

/// An error at the product, or at the placement if no product has it.
pub(super) fn about(file: &Outline<'_>, placement: &LinearPlacement, fault: String) -> Error {
    match placement
        .product
        .and_then(|product| Some((product, file.type_name(product)?)))
    {
        Some((product, name)) => file.at(
            product,
            format_args!("the placement {} of this {name} {fault}", placement.number),
        ),
        None => file.at(placement.number, format_args!("the placement {fault}")),
    }
}
