//! LandXML's words for the kinds of transition and for the sense of a turn.
//!
//! Throughout `landxml`, the *hand* of a curve is 1 if it turns left and −1 if it turns right, so
//! that an unsigned radius times its hand is the model's radius.

use super::element::XmlElement;
use crate::error::Result;
use crate::model::{CantKind, HorizontalKind};

/// A value of `spiType` or `transitionType`, and what it means in plan and in cant.
#[derive(Clone, Copy)]
pub(super) struct TransitionType {
    name: &'static str,
    pub(super) plan: HorizontalKind,
    pub(super) cant: CantKind,
}

/// The transition that IFC's cosine only comes near to.
pub(super) const HALF_SINE: &str = "sineHalfWave";

/// The first name of each kind is the one that is written. Every law is symmetric, so the `rev`
/// forms differ only in the order of their radii.
const TRANSITIONS: [TransitionType; 16] = {
    use {CantKind as Cant, HorizontalKind as Plan};
    const fn row(name: &'static str, plan: Plan, cant: Cant) -> TransitionType {
        TransitionType { name, plan, cant }
    }
    [
        row("clothoid", Plan::Clothoid, Cant::Linear),
        row("bloss", Plan::Bloss, Cant::Bloss),
        row("cosine", Plan::Cosine, Cant::Cosine),
        row("sinusoid", Plan::Sine, Cant::Sine),
        row("biquadratic", Plan::Helmert, Cant::Helmert),
        row("cubicParabola", Plan::Cubic, Cant::Linear),
        row("weinerBogen", Plan::VienneseBend, Cant::VienneseBend),
        row("biquadraticParabola", Plan::Helmert, Cant::Helmert),
        row("cubic", Plan::Cubic, Cant::Linear),
        row("japaneseCubic", Plan::Cubic, Cant::Linear),
        row(HALF_SINE, Plan::Cosine, Cant::Cosine),
        row("revBiquadratic", Plan::Helmert, Cant::Helmert),
        row("revBloss", Plan::Bloss, Cant::Bloss),
        row("revCosine", Plan::Cosine, Cant::Cosine),
        row("revSinusoid", Plan::Sine, Cant::Sine),
        row("wienerBogen", Plan::VienneseBend, Cant::VienneseBend),
    ]
};

/// The transition of this name, in any case.
pub(super) fn transition(name: &str) -> Option<TransitionType> {
    let mut known = TRANSITIONS.into_iter();
    known.find(|known| known.name.eq_ignore_ascii_case(name.trim()))
}

/// The `spiType` of a kind of segment, if it is a transition.
pub(super) fn spiral_type(kind: HorizontalKind) -> Option<&'static str> {
    Some(TRANSITIONS.iter().find(|known| known.plan == kind)?.name)
}

/// The `transitionType` of a kind of cant segment, if it is a ramp.
pub(super) fn ramp_type(kind: CantKind) -> Option<&'static str> {
    Some(TRANSITIONS.iter().find(|known| known.cant == kind)?.name)
}

/// The word for a hand.
pub(super) fn rotation(hand: f64) -> &'static str {
    if hand < 0.0 { "cw" } else { "ccw" }
}

/// The hand that an attribute such as `rot` gives.
pub(super) fn stated_hand(element: &XmlElement<'_>, attribute: &str) -> Result<Option<f64>> {
    match element.keyword(attribute).as_deref() {
        None => Ok(None),
        Some("ccw") => Ok(Some(1.0)),
        Some("cw") => Ok(Some(-1.0)),
        Some(word) => {
            Err(element.error(format_args!("{attribute} is '{word:.40}', not cw or ccw")))
        }
    }
}
