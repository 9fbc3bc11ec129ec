//! Comparing instances.
//!
//! Within a file, an instance equals only itself. Instances of two files are equal if they and all
//! that they refer to hold the same values, which is how scripts compare revisions. A typed value
//! compares as what it wraps.

use std::hash::BuildHasher;

use chainage::{InstanceId, StepFile, Value};
use pyo3::basic::CompareOp;
use pyo3::prelude::*;
use pyo3::types::PyBool;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::file::File;
use super::instance::{Instance, Subject};
use crate::errors::Result;

type Pair = (InstanceId, InstanceId);

pub(super) fn hash(file: &File, id: InstanceId) -> isize {
    FxBuildHasher.hash_one((file.shared.serial, id)) as isize
}

pub(super) fn compare<'py>(
    left: &Bound<'py, Instance>,
    right: &Bound<'py, PyAny>,
    operation: CompareOp,
) -> Result<Bound<'py, PyAny>> {
    let (py, left) = (left.py(), left.get());
    let is_equality = matches!(operation, CompareOp::Eq | CompareOp::Ne);
    let other = right.cast::<Instance>().ok().map(Bound::get);
    let answer = match (&left.subject, other.map(|other| (other, &other.subject))) {
        (Subject::Entity(a), Some((other, Subject::Entity(b)))) => {
            let files = (left.owner(py), other.owner(py));
            match is_equality && !files.0.is(files.1) {
                true => {
                    are_alike(py, files.0.get(), files.1.get(), (*a, *b))?
                        == matches!(operation, CompareOp::Eq)
                }
                false => operation.matches(a.cmp(b)),
            }
        }
        (Subject::Typed(a), Some((_, Subject::Typed(b))))
            if is_equality && a.name() != b.name() =>
        {
            matches!(operation, CompareOp::Ne)
        }
        (Subject::Typed(_), Some((other, Subject::Typed(_)))) => {
            return Ok(left
                .value_at(py, 0)?
                .rich_compare(other.value_at(py, 0)?, operation)?);
        }
        (Subject::Typed(_), None) => {
            return Ok(left.value_at(py, 0)?.rich_compare(right, operation)?);
        }
        _ => return Ok(py.NotImplemented().into_bound(py)),
    };
    Ok(PyBool::new(py, answer).to_owned().into_any())
}

fn are_alike(py: Python<'_>, left: &File, right: &File, start: Pair) -> Result<bool> {
    let (Ok(left), Ok(right)) = (left.snapshot(), right.snapshot()) else {
        return Ok(false);
    };
    let (mut pending, mut seen) = (vec![start], FxHashSet::default());
    while let Some(pair) = pending.pop() {
        py.check_signals()?;
        if seen.insert(pair) && !records_match(&left, &right, pair, &mut pending)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether two records are the same but for their references, which are added to `pending`.
fn records_match(
    left: &StepFile,
    right: &StepFile,
    pair: Pair,
    pending: &mut Vec<Pair>,
) -> Result<bool> {
    let (Ok(left), Ok(right)) = (left.by_id(pair.0), right.by_id(pair.1)) else {
        return Ok(false);
    };
    Ok(left.entity_name() == right.entity_name()
        && lists_match(&left.values()?, &right.values()?, pending))
}

fn lists_match(left: &[Value<'_>], right: &[Value<'_>], pending: &mut Vec<Pair>) -> bool {
    left.len() == right.len()
        && left
            .iter()
            .zip(right)
            .all(|(a, b)| values_match(a, b, pending))
}

fn values_match(left: &Value<'_>, right: &Value<'_>, pending: &mut Vec<Pair>) -> bool {
    match (left, right) {
        (Value::Reference(a), Value::Reference(b)) => {
            pending.push((*a, *b));
            true
        }
        (Value::List(a), Value::List(b)) => lists_match(a, b, pending),
        (Value::Typed(a, left), Value::Typed(b, right)) => {
            a == b && values_match(left, right, pending)
        }
        (Value::Integer(a), Value::Real(b)) | (Value::Real(b), Value::Integer(a)) => {
            *a as f64 == *b
        }
        _ => left == right,
    }
}
