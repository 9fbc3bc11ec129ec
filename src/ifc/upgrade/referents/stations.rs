//! Completes the `Pset_Stationing` of the old file's referents.
//!
//! A RestartDistance becomes a Station. A referent that sets the stations also gets what an export
//! would give it and the old file left unsaid, such as the IncomingStation of an equation.

use rustc_hash::FxHashSet;

use crate::error::Result;
use crate::graph::{Link, Relation};
use crate::ifc::edit::{Editor, remove, take_out};
use crate::ifc::export::links::ObjectInstance;
use crate::ifc::export::properties::{attach_sets, property_node};
use crate::ifc::export::store::Store;
use crate::ifc::extension::{STATION, STATIONING};
use crate::ifc::link_kind::{LinkRole, property_definitions};
use crate::ifc::units::FileUnits;
use crate::ifc::upgrade::objects::UpgradedObjects;
use crate::ifc::upgrade::old_file::OldFile;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Property, PropertySet, PropertySets};
use crate::step::Value;

pub(super) fn restate_all(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    objects: &UpgradedObjects<'_>,
    units: &FileUnits,
) -> Result<()> {
    let links = old
        .lowered
        .links
        .iter()
        .filter(|link| link.role == LinkRole::Stationing);
    let setters: FxHashSet<GlobalId> = links.map(|link| link.related).collect();
    let writer = StationingWriter {
        old,
        units,
        definitions: property_definitions(old.graph),
    };
    let elements = old.network.model.located_elements.iter();
    for element in elements.filter(|element| element.class.is_referent()) {
        let id = element.global_id;
        let Some(referent) = objects.find(editor, id) else {
            continue;
        };
        let lowered = old
            .lowered
            .objects
            .get(&id)
            .and_then(|one| one.property_sets.0.get(STATIONING));
        let restart = old
            .graph
            .get(referent.instance)?
            .optional_real("RestartDistance")?;
        if restart.is_some() || setters.contains(&id) {
            let mut wanted = lowered.map(|set| (**set).clone()).unwrap_or_default();
            if let Some(station) = restart {
                let stated = Property::length(station * units.length);
                wanted.entry(STATION.into()).or_insert(stated);
            }
            writer.complete(editor, referent, &wanted)?;
        }
    }
    Ok(())
}

struct StationingWriter<'a> {
    old: &'a OldFile<'a>,
    units: &'a FileUnits,
    definitions: Relation,
}

impl StationingWriter<'_> {
    /// Gives a referent those of the `wanted` properties that it lacks.
    fn complete(
        &self,
        editor: &mut Editor<'_>,
        referent: ObjectInstance,
        wanted: &PropertySet,
    ) -> Result<()> {
        let Some(Link {
            relationship,
            other: set,
        }) = self.stationing_of(referent.instance)
        else {
            return self.attach(editor, referent, wanted);
        };
        let mut properties = editor.get(set)?.references("HasProperties");
        // An exporter may list a property and leave its value unset.
        properties.retain(|&id| {
            editor.get(id).is_ok_and(|property| {
                let is_wanted = property
                    .value("Name")
                    .as_str()
                    .is_some_and(|name| wanted.contains_key(name));
                !is_wanted || *property.value("NominalValue") != Value::Unset
            })
        });
        let records = properties.iter().filter_map(|&id| editor.get(id).ok());
        let stated: FxHashSet<String> = records
            .filter_map(|one| Some(one.value("Name").as_str()?.into()))
            .collect();
        let lacking: Vec<_> = wanted
            .iter()
            .filter(|(name, _)| !stated.contains(&***name))
            .collect();
        if lacking.is_empty() {
            return Ok(());
        }
        if self.definitions.pairs(relationship) > 1 || editor.uses(set) > 1 {
            let leaving = FxHashSet::from_iter([referent.instance]);
            if !take_out(editor, relationship, Some("RelatedObjects"), &leaving)? {
                remove(editor, [relationship])?;
            }
            return self.attach(editor, referent, wanted);
        }
        for (name, property) in lacking {
            properties.push(editor.add(property_node(name, property, self.units)?)?);
        }
        editor.set_list(set, "HasProperties", &properties)
    }

    /// The link from a referent to its `Pset_Stationing`.
    fn stationing_of(&self, referent: InstanceId) -> Option<Link> {
        self.definitions.relating(referent).find(|link| {
            let set = self.old.graph.get(link.other);
            set.is_ok_and(|set| {
                set.text("Name")
                    .is_some_and(|name| name.eq_ignore_ascii_case(STATIONING))
            })
        })
    }

    fn attach(
        &self,
        editor: &mut Editor<'_>,
        referent: ObjectInstance,
        set: &PropertySet,
    ) -> Result<()> {
        let mut sets = PropertySets::default();
        sets.0.insert(STATIONING.into(), set.clone().into());
        attach_sets(editor, referent, &sets, self.units)
    }
}
