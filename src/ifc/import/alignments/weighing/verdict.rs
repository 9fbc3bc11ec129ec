//! Which of a layout and its curve the rest of a file bears out.
//!
//! The grounds are tried in the order of [`Ground`], and the first that tells the two apart
//! decides.

use std::cmp::Ordering;

use glam::DVec3;

use super::rivals::{AGREES, Account, Disagreement, Rivals};
use crate::model::{Basis, LayoutKind};

/// A cached position sides with the account that it is this many times nearer to.
const CLEARLY_NEARER: f64 = 4.0;

/// A gap speaks against its account only if it is at least this share of the disagreement. A few
/// millimetres of rounding say nothing of a shift by metres.
const TELLING_GAP: f64 = 0.1;

/// A profile that covers this share more than another does not do so by the length of its slopes.
const PLAINLY_LONGER: f64 = 0.01;

/// Why one account is taken, the strongest ground first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ground {
    /// The exporter's own CartesianPositions lie by it.
    CachedPositions,
    /// The file is of a draft edition, whose curves each exporter meant in its own way.
    DraftCurves,
    /// The other could not be built.
    Possibility,
    /// Its segments meet, up to the closing one, and the other's do not.
    Continuity,
    /// It reaches further along the plan.
    Reach,
    /// Products are placed where the two differ, and a placement names the curve.
    Products,
    /// Nothing tells, and exporters get curves wrong far more often than layouts.
    Custom,
}

#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub taken: Account,
    pub ground: Ground,
    /// Whether anything stands where the choice matters, without a cached position to confirm it.
    pub moves_products: bool,
}

/// A placement on the curve in question, or on one that is based on it.
pub(super) struct Witness {
    pub distance: f64,
    pub basis: Basis,
    pub offsets: DVec3,
    pub cached: Option<DVec3>,
}

/// What the placements say, of those that the two accounts put apart.
#[derive(Default)]
struct Testimony {
    for_layout: usize,
    for_curve: usize,
    /// Those whose cached position is missing, or near neither.
    undecided: usize,
}

impl Testimony {
    fn hear(rivals: &Rivals, witnesses: &[Witness]) -> Self {
        let mut testimony = Self::default();
        for witness in witnesses {
            let [by_layout, by_curve] = [&rivals.layout, &rivals.curve].map(|rival| {
                let frame = rival.curves.local_frame(witness.distance, witness.basis);
                frame.transform_point3(witness.offsets)
            });
            let apart = rivals.apart(by_layout, by_curve);
            let is_cached_at = |point| {
                let miss = witness.cached.map(|cached| rivals.apart(cached, point));
                miss.is_some_and(|miss| miss * CLEARLY_NEARER < apart)
            };
            if apart <= AGREES {
                continue;
            }
            if is_cached_at(by_layout) {
                testimony.for_layout += 1;
            } else if is_cached_at(by_curve) {
                testimony.for_curve += 1;
            } else if witness.distance != 0.0 {
                // Nearly every export has a referent at the start, which is there by either
                // account.
                testimony.undecided += 1;
            }
        }
        testimony
    }
}

impl Verdict {
    pub(super) fn reach(
        rivals: &Rivals,
        disagreement: Disagreement,
        witnesses: &[Witness],
    ) -> Self {
        let testimony = Testimony::hear(rivals, witnesses);
        let moves_products = testimony.undecided > 0;
        let by_ground = [
            (
                greater(testimony.for_layout.cmp(&testimony.for_curve)),
                Ground::CachedPositions,
            ),
            (
                (!rivals.is_curve_settled).then_some(Account::Layout),
                Ground::DraftCurves,
            ),
            (
                rivals.is_curve_impossible().then_some(Account::Layout),
                Ground::Possibility,
            ),
            (unbroken(rivals, disagreement), Ground::Continuity),
            (longer(rivals, disagreement), Ground::Reach),
            (moves_products.then_some(Account::Curve), Ground::Products),
        ];
        let (taken, ground) = by_ground
            .into_iter()
            .find_map(|(taken, ground)| Some((taken?, ground)))
            .unwrap_or((Account::Layout, Ground::Custom));
        Self {
            taken,
            ground,
            moves_products,
        }
    }

    /// The end of a message: what is used, and why.
    pub(super) fn text(self) -> String {
        let taken = match self.taken {
            Account::Layout => "layout",
            Account::Curve => "curve",
        };
        let why = match self.ground {
            Ground::CachedPositions => "the placements' cached positions agree with it",
            Ground::DraftCurves => "the curves of this draft edition are less sure",
            Ground::Possibility => "no track has such a cant as the curve",
            Ground::Continuity => "only its segments meet",
            Ground::Reach => "it reaches further",
            Ground::Products => "products are placed on it",
            Ground::Custom => "nothing in the file speaks against it",
        };
        format!("the {taken} is used, as {why}")
    }
}

/// The account that is the greater, if the layout compares so with the curve.
fn greater(layout_to_curve: Ordering) -> Option<Account> {
    match layout_to_curve {
        Ordering::Greater => Some(Account::Layout),
        Ordering::Less => Some(Account::Curve),
        Ordering::Equal => None,
    }
}

/// The account that has no gap that could explain the disagreement, if the other has one.
fn unbroken(rivals: &Rivals, disagreement: Disagreement) -> Option<Account> {
    let telling = AGREES.max(TELLING_GAP * disagreement.size());
    let [layout, curve] = rivals.widest_gaps().map(|gap| gap <= telling);
    greater(layout.cmp(&curve))
        .filter(|taken| *taken == Account::Layout || !is_extension(rivals, disagreement))
}

/// Whether the layout only goes on past its curve. It has then been added to, and neither a gap nor
/// a product on the new part undoes that.
fn is_extension(rivals: &Rivals, disagreement: Disagreement) -> bool {
    let [layout, curve] = reaches(rivals);
    matches!(disagreement, Disagreement::Reach(_)) && layout > curve
}

/// The lengths of plan that the layout and the curve cover.
fn reaches(rivals: &Rivals) -> [f64; 2] {
    [&rivals.layout, &rivals.curve].map(|rival| {
        let [start, end] = rival.range(rivals.kind);
        end - start
    })
}

/// An extended layout, or the profile that covers plainly more of the plan. A cant often covers
/// only the curves.
fn longer(rivals: &Rivals, disagreement: Disagreement) -> Option<Account> {
    if is_extension(rivals, disagreement) {
        return Some(Account::Layout);
    }
    if rivals.kind != LayoutKind::Vertical {
        return None;
    }
    let [layout, curve] = reaches(rivals);
    let is_plain = (layout - curve).abs() > PLAINLY_LONGER * layout.max(curve);
    greater(layout.total_cmp(&curve)).filter(|_| is_plain)
}
