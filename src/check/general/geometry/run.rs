//! Reads what the geometric rules share, and applies them.

use super::points::Points;
use super::precision::Precisions;
use super::{curves, face_sets, profiles, shells};
use crate::check::breaches::BreachLog;
use crate::check::general::subject::Subject;

pub(in crate::check::general) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    let points = Points::read(subject);
    let precisions = Precisions::read(subject);
    curves::check(subject, &points, &precisions, log);
    shells::check(subject, &points, &precisions, log);
    face_sets::check(subject, &points, log);
    profiles::boundaries(subject, &points, &precisions, log);
    profiles::mirroring(subject, log);
}
