//! The property sets that one object has in the file.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Result;
use crate::ifc::edit::Editor;
use crate::ifc::export::links::{ObjectInstance, definition};
use crate::ifc::export::node::Item;
use crate::ifc::export::store::Store;
use crate::ifc::extension;
use crate::ifc::merge::apply::leaving::LeavingMembers;
use crate::ifc::merge::relationships::Relationships;
use crate::instance_id::InstanceId;
use crate::model::GlobalId;

/// One set of one object.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct AttachedSet {
    pub(super) set: InstanceId,
    /// `None` if the object is a type that lists the set.
    pub(super) relationship: Option<InstanceId>,
}

/// The sets that the base gives an object, and those that it is to lose and to gain.
pub(super) struct ObjectSets {
    pub(super) owner: ObjectInstance,
    /// Sets of quantities are among these.
    all: Vec<AttachedSet>,
    /// An object can have several sets of one name, which the model shows as one.
    by_name: FxHashMap<Arc<str>, Vec<AttachedSet>>,
    lost: FxHashSet<AttachedSet>,
    /// Each with the id that its relationship derives its own from.
    gained: Vec<(InstanceId, GlobalId)>,
}

impl ObjectSets {
    pub(super) fn read(
        editor: &Editor<'_>,
        owner: ObjectInstance,
        relationships: &Relationships<'_>,
    ) -> Result<Self> {
        let all = attached_sets(editor, owner.instance, relationships)?;
        let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut met = FxHashSet::default();
        for &attached in all.iter().filter(|attached| met.insert(**attached)) {
            if let Some(name) = set_name(editor, attached.set) {
                by_name.entry(name).or_default().push(attached);
            }
        }
        Ok(Self {
            owner,
            all,
            by_name,
            lost: FxHashSet::default(),
            gained: Vec::new(),
        })
    }

    pub(super) fn named(&self, name: &str) -> Vec<AttachedSet> {
        self.by_name.get(name).cloned().unwrap_or_default()
    }

    pub(super) fn detach(&mut self, attached: AttachedSet) {
        self.lost.insert(attached);
    }

    /// A new relationship derives its id from `seed`.
    pub(super) fn attach(&mut self, set: InstanceId, seed: GlobalId) {
        self.gained.push((set, seed));
    }

    /// Gives the object the sets that it is to have. `leaving` is told which relationships it
    /// leaves.
    pub(super) fn write(
        mut self,
        editor: &mut Editor<'_>,
        leaving: &mut LeavingMembers,
    ) -> Result<()> {
        let object = self.owner.instance;
        let left: FxHashSet<_> = self.lost.iter().filter_map(|it| it.relationship).collect();
        for &relationship in &left {
            leaving.add(relationship, "RelatedObjects", object);
        }
        let mut listed = Vec::new();
        for attached in self.all.iter().filter(|it| !self.lost.contains(it)) {
            match attached.relationship {
                None => listed.push(attached.set),
                // One relationship can give several sets, and the object keeps the others.
                Some(relationship) if left.contains(&relationship) => {
                    let seed = format_args!("set {}", attached.set.number());
                    self.gained.push((attached.set, self.owner.id.derive(seed)));
                }
                Some(_) => {}
            }
        }
        if editor.is_a(object, "IfcTypeObject") {
            listed.extend(self.gained.iter().map(|(set, _)| set));
            let sets = (!listed.is_empty()).then(|| Item::references(&listed));
            return editor.set(object, "HasPropertySets", sets);
        }
        for (set, seed) in self.gained {
            editor.add(definition(seed, Item::reference(set), object))?;
        }
        Ok(())
    }
}

pub(super) fn attached_sets(
    editor: &Editor<'_>,
    object: InstanceId,
    relationships: &Relationships<'_>,
) -> Result<Vec<AttachedSet>> {
    let listed = editor.get(object)?.references("HasPropertySets");
    let listed = listed.into_iter().map(|set| (set, None));
    let links = relationships.definitions().relating(object);
    let defined = links.map(|link| (link.other, Some(link.relationship)));
    let all = listed.chain(defined);
    Ok(all
        .map(|(set, relationship)| AttachedSet { set, relationship })
        .collect())
}

/// `None` for what is no property set. Files spell the stationing set in any case, and the import
/// takes it so.
pub(super) fn set_name(editor: &Editor<'_>, set: InstanceId) -> Option<Arc<str>> {
    let record = editor
        .is_a(set, "IfcPropertySet")
        .then(|| editor.get(set))?
        .ok()?;
    let spelt = record.value("Name").as_str().unwrap_or_default();
    let is_stationing = spelt.eq_ignore_ascii_case(extension::STATIONING);
    Some(
        if is_stationing {
            extension::STATIONING
        } else {
            spelt
        }
        .into(),
    )
}
