//! Which instances to show: those that the arguments name, and those some steps from them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::{Error, Result};
use crate::instances::{Instance, StepFile};

/// The characters of a GlobalId.
const GLOBAL_ID_LENGTH: usize = 22;

/// Instances in the order in which they were met, each once.
type Met<'f> = IndexSet<Instance<'f>, FxBuildHasher>;

/// Which way references are followed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    /// From an instance to what it refers to.
    Onward,
    /// From an instance to what refers to it.
    Back,
}

/// The instances that `words` name, in the order of the words and then of the file.
pub(super) fn named<'f>(file: &'f StepFile, words: &[String]) -> Result<Vec<Instance<'f>>> {
    let mut finder = InstanceFinder {
        file,
        holders: None,
    };
    let mut met = Met::default();
    for word in words {
        met.extend(finder.find(word.trim())?);
    }
    Ok(met.into_iter().collect())
}

struct InstanceFinder<'f> {
    file: &'f StepFile,
    /// The instances that have each GlobalId, once one is asked for. Whoever looks into a repeated
    /// id needs to see all of them.
    holders: Option<FxHashMap<String, Vec<Instance<'f>>>>,
}

impl<'f> InstanceFinder<'f> {
    fn find(&mut self, word: &str) -> Result<Vec<Instance<'f>>> {
        if let Some(digits) = instance_number(word) {
            let number: u64 = digits.parse().map_err(|_| {
                Error::query(format_args!(
                    "'{word:.40}' is not the number of an instance"
                ))
            })?;
            return Ok(vec![self.file.by_id(number)?]);
        }
        // No entity's name starts with a digit, and every sound GlobalId does.
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            return self.by_global_id(word);
        }
        // Some exporters write GlobalIds that start with a letter.
        let of_entity = self.file.by_type(word);
        of_entity.or_else(|no_entity| self.by_global_id(word).map_err(|_| no_entity))
    }

    fn by_global_id(&mut self, id: &str) -> Result<Vec<Instance<'f>>> {
        let holders = self.holders.get_or_insert_with(|| holders(self.file));
        match holders.get(id) {
            Some(found) => Ok(found.clone()),
            None => Ok(vec![self.file.by_global_id(id)?]),
        }
    }
}

/// What follows the `#` of `word`, or all of a word that is only digits and too short for an id.
fn instance_number(word: &str) -> Option<&str> {
    let is_bare = word.len() < GLOBAL_ID_LENGTH && word.bytes().all(|byte| byte.is_ascii_digit());
    word.strip_prefix('#').or(is_bare.then_some(word))
}

fn holders(file: &StepFile) -> FxHashMap<String, Vec<Instance<'_>>> {
    let mut holders: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for instance in file.instances().filter(|found| found.is_a("IfcRoot")) {
        if let Ok(value) = instance.get(0)
            && let Some(id) = value.as_str()
        {
            holders.entry(id.to_owned()).or_default().push(instance);
        }
    }
    holders
}

/// What lies within `steps` references of `start`, the nearest first. Going back, an instance of
/// `start` is among them only if it refers to another.
pub(super) fn reached<'f>(
    file: &'f StepFile,
    start: Vec<Instance<'f>>,
    direction: Direction,
    steps: usize,
) -> Vec<Instance<'f>> {
    let mut met = Met::default();
    if direction == Direction::Onward {
        met.extend(&start);
    }
    let mut newest = start;
    for _ in 0..steps {
        let known = met.len();
        for &instance in &newest {
            match direction {
                Direction::Onward => add_references(file, instance, &mut met),
                Direction::Back => met.extend(instance.referrers()),
            }
        }
        newest = met[known..].iter().copied().collect();
        if newest.is_empty() {
            break;
        }
    }
    met.into_iter().collect()
}

/// A dangling reference and a broken record lead nowhere. Both are told of when `instance` is
/// printed.
fn add_references<'f>(file: &'f StepFile, instance: Instance<'f>, met: &mut Met<'f>) {
    let walked = instance.for_each_value(|_, value| {
        let present = value.as_reference().filter(|&id| file.contains(id));
        met.extend(present.and_then(|id| file.by_id(id).ok()));
    });
    walked.unwrap_or_default();
}
