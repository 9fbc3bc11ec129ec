//! The curves in a product's shapes, and the curves that those are based on.

use super::edges::has_heights;
use crate::error::Result;
use crate::graph::Entity;
use crate::model::LayoutKind;

/// Offset curves upon one another. Each multiplies the work of finding a frame, and real files
/// have one.
const MAX_OFFSET_DEPTH: usize = 3;

/// A curve and its base curves, down to the one in plan.
pub(crate) struct CurveChain<'g> {
    /// Each `IfcOffsetCurveByDistances`, the outermost first.
    pub offsets: Vec<Entity<'g>>,
    /// The `IfcSegmentedReferenceCurve`.
    pub cant: Option<Entity<'g>>,
    /// The `IfcGradientCurve`.
    pub profile: Option<Entity<'g>>,
    /// The curve that is based on no other.
    pub plan: Entity<'g>,
}

impl<'g> CurveChain<'g> {
    /// Follows BasisCurve and BaseCurve from `curve`.
    pub(crate) fn from_curve(curve: Entity<'g>) -> Result<Self> {
        let mut chain = Self {
            offsets: Vec::new(),
            cant: None,
            profile: None,
            plan: curve.require("IfcCurve")?,
        };
        let mut visited = Vec::new();
        while let Some(base) = base_curve(&chain.plan)? {
            visited.push(chain.plan.id());
            if visited.contains(&base.id()) {
                return Err(chain.plan.error(format_args!(
                    "the curve is based on itself, in a cycle through {}",
                    base.id()
                )));
            }
            let derived = std::mem::replace(&mut chain.plan, base);
            chain.add_derived(derived)?;
        }
        Ok(chain)
    }

    /// Adds a curve that has a base. Offsets come first, then the cant, then the profile.
    fn add_derived(&mut self, curve: Entity<'g>) -> Result<()> {
        let has_only_offsets = self.cant.is_none() && self.profile.is_none();
        let has_room = self.offsets.len() < MAX_OFFSET_DEPTH;
        match curve.type_name() {
            "IfcOffsetCurveByDistances" if has_only_offsets && has_room => self.offsets.push(curve),
            "IfcSegmentedReferenceCurve" if has_only_offsets => self.cant = Some(curve),
            "IfcGradientCurve" if self.profile.is_none() => self.profile = Some(curve),
            name => {
                return Err(curve.error(format_args!(
                    "an {name} is not read this deep among base curves"
                )));
            }
        }
        Ok(())
    }

    /// The curves below any offsets, from the plan up, each with the last layout that it stands
    /// for. A 3D polyline, for one, stands for the profile.
    pub(crate) fn curves(&self) -> impl Iterator<Item = (LayoutKind, &Entity<'g>)> {
        let profile = self
            .profile
            .iter()
            .map(|curve| (LayoutKind::Vertical, curve));
        let cant = self.cant.iter().map(|curve| (LayoutKind::Cant, curve));
        std::iter::once((self.kind_of_plan(), &self.plan))
            .chain(profile)
            .chain(cant)
    }

    /// The last of [`Self::curves`].
    pub(crate) fn top(&self) -> (LayoutKind, &Entity<'g>) {
        self.curves()
            .last()
            .unwrap_or((LayoutKind::Horizontal, &self.plan))
    }

    fn kind_of_plan(&self) -> LayoutKind {
        if self.profile.is_none()
            && (has_heights(&self.plan) || self.plan.is_a("IfcAlignmentCurve"))
        {
            LayoutKind::Vertical
        } else {
            LayoutKind::Horizontal
        }
    }

    /// A key that is greater for a chain that tells more: first by its layouts, and then for a
    /// composite curve over a polyline.
    pub(crate) fn fullness(&self) -> impl Ord + use<> {
        (self.top().0, self.plan.is_a("IfcCompositeCurve"))
    }
}

fn base_curve<'g>(curve: &Entity<'g>) -> Result<Option<Entity<'g>>> {
    let attribute = match curve.type_name() {
        "IfcOffsetCurveByDistances" => "BasisCurve",
        "IfcSegmentedReferenceCurve" | "IfcGradientCurve" => "BaseCurve",
        _ => return Ok(None),
    };
    curve.follow(attribute)?.require("IfcCurve").map(Some)
}

/// The curves among the [`shape_items`] of a product.
pub(crate) fn shape_chains<'g>(product: &Entity<'g>) -> Vec<Result<CurveChain<'g>>> {
    match shape_items(product) {
        Ok(items) => {
            let curves = items.into_iter().filter(|item| item.is_a("IfcCurve"));
            curves.map(CurveChain::from_curve).collect()
        }
        Err(error) => vec![Err(error)],
    }
}

/// The items of those shapes of a product that may show an alignment.
pub(crate) fn shape_items<'g>(product: &Entity<'g>) -> Result<Vec<Entity<'g>>> {
    let Some(shapes) = product.optional_follow("Representation")? else {
        return Ok(Vec::new());
    };
    let mut items = Vec::new();
    for shape in shapes.follow_all("Representations")? {
        if may_show_alignment(&shape) {
            items.extend(shape.follow_all("Items")?);
        }
    }
    Ok(items)
}

/// The standard asks for Axis or FootPrint. Exporters also leave the identifier out, or give a
/// curve another one.
fn may_show_alignment(shape: &Entity<'_>) -> bool {
    let identifier = shape.text("RepresentationIdentifier").unwrap_or("axis");
    let shape_type = shape.text("RepresentationType").unwrap_or_default();
    match identifier.to_lowercase().as_str() {
        "axis" | "footprint" => true,
        "annotation" => false,
        _ => shape_type.to_lowercase().starts_with("curve"),
    }
}

pub(crate) fn has_segments(curve: &Entity<'_>) -> bool {
    curve.references("Segments").next().is_some()
}

/// Whether a curve has segments, and all are of length 0.
pub(crate) fn has_no_length(curve: &Entity<'_>) -> bool {
    let is_point = |segment: Entity<'_>| matches!(segment.real("SegmentLength"), Ok(0.0));
    has_segments(curve)
        && curve
            .follow_each("Segments")
            .all(|segment| segment.is_ok_and(is_point))
}
