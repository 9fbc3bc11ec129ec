//! Extents as property sets, which any viewer shows and every edition can hold.

use rustc_hash::{FxHashMap, FxHashSet};

use super::earlier::{UNCHANGED, stated_id};
use crate::error::{Error, ErrorCode, Result};
use crate::graph::{Graph, Relation};
use crate::ifc::edit::{Editor, Ownership, remove};
use crate::ifc::export::links::definition;
use crate::ifc::export::node::{Item, Node};
use crate::ifc::export::properties::property_node;
use crate::ifc::export::store::Store;
use crate::ifc::extension;
use crate::ifc::link_kind::property_definitions;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, Property};
use crate::schema::Edition;

/// The most characters that IFC allows a name.
const LONGEST_NAME: usize = 255;

/// What the set of one product is to say.
pub(crate) struct ExtentProperties {
    pub(crate) product: InstanceId,
    pub(crate) values: Vec<(&'static str, Property)>,
}

/// Refuses a name that no set of a user's may have.
pub(crate) fn check_set_name(name: &str) -> Result<()> {
    let lower = name.trim().to_lowercase();
    let fault = if lower.is_empty() {
        "it is empty"
    } else if lower.starts_with("pset") || lower.starts_with("qto_") {
        "names that start with Pset or Qto_ are the standard's own"
    } else if name == extension::SET {
        "that is the name of this library's private set"
    } else if name.chars().count() > LONGEST_NAME {
        "IFC allows at most 255 characters"
    } else {
        return Ok(());
    };
    let error = Error::query(format_args!(
        "a property set cannot be named '{name:.80}': {fault}"
    ));
    Err(error.advise("choose a name of your own, such as Extent"))
}

/// The products whose sets have been written.
#[derive(Default)]
pub(super) struct SetChanges {
    pub(super) added: FxHashSet<InstanceId>,
    pub(super) updated: FxHashSet<InstanceId>,
    pub(super) unchanged: FxHashSet<InstanceId>,
    /// How many sets have gone with their products.
    pub(super) removed: usize,
}

/// Adds, updates and removes the sets of extents.
pub(super) struct ExtentSetWriter<'a, 'g> {
    editor: &'a mut Editor<'g>,
    graph: &'g Graph<'g>,
    units: &'a FileUnits,
    definitions: Relation,
    /// The name for all sets. Without one, no set is added and each keeps its own.
    name: Option<&'a str>,
    /// The sets that have that name already.
    namesakes: FxHashSet<InstanceId>,
    /// The set that an earlier run gave to each product, and that no other has come to share.
    earlier: FxHashMap<InstanceId, InstanceId>,
    /// How many sets have been added for products with each id.
    repeats: FxHashMap<GlobalId, usize>,
    changes: SetChanges,
}

impl<'a, 'g> ExtentSetWriter<'a, 'g> {
    pub(super) fn write(
        editor: &'a mut Editor<'g>,
        units: &'a FileUnits,
        name: Option<&'a str>,
        products: &[ExtentProperties],
    ) -> Result<SetChanges> {
        let mut writer = Self {
            graph: editor.graph(),
            editor,
            units,
            definitions: Relation::default(),
            name,
            namesakes: FxHashSet::default(),
            earlier: FxHashMap::default(),
            repeats: FxHashMap::default(),
            changes: SetChanges::default(),
        };
        let marked = writer.read_sets();
        if marked.is_empty() && name.is_none() {
            return Ok(writer.changes);
        }
        writer.definitions = property_definitions(writer.graph);
        writer.claim_or_remove(marked)?;
        for properties in products {
            writer.write_one(properties)?;
        }
        Ok(writer.changes)
    }

    /// Notes the namesakes, and returns the sets that earlier runs have written.
    fn read_sets(&mut self) -> Vec<InstanceId> {
        let mut marked = Vec::new();
        for id in self.graph.instances_of("IfcPropertySet") {
            let Ok(set) = self.graph.get(id) else {
                continue;
            };
            if set.text("Description") == Some(extension::EXTENT_SET) {
                marked.push(id);
            }
            if self.name.is_some() && set.text("Name") == self.name {
                self.namesakes.insert(id);
            }
        }
        marked
    }

    /// Finds the product of each `marked` set, and removes those sets that no object has any more.
    fn claim_or_remove(&mut self, marked: Vec<InstanceId>) -> Result<()> {
        let mut gone = Vec::new();
        for set in marked {
            let owners = self.definitions.related(set).map(|link| link.other);
            let mut owners = owners.filter(|&id| self.graph.document().find(id).is_some());
            match (owners.next(), owners.next()) {
                (Some(product), None) => {
                    self.earlier.insert(product, set);
                }
                (None, _) if !self.is_listed_by_type(set) => gone.push(set),
                _ => {}
            }
        }
        self.changes.removed = gone.len();
        remove(self.editor, gone)
    }

    fn is_listed_by_type(&self, set: InstanceId) -> bool {
        let mut referrers = self.editor.possible_referrers(set);
        referrers.any(|referrer| self.editor.is_a(referrer, "IfcTypeObject"))
    }

    fn write_one(&mut self, properties: &ExtentProperties) -> Result<()> {
        let product = properties.product;
        let earlier = self.earlier.get(&product).copied();
        self.refuse_namesake(product, earlier)?;
        match (earlier, self.name) {
            (Some(set), _) if self.update(set, properties)? => self.changes.updated.insert(product),
            (Some(_), _) => self.changes.unchanged.insert(product),
            (None, Some(name)) => {
                self.add(name, properties)?;
                self.changes.added.insert(product)
            }
            (None, None) => false,
        };
        Ok(())
    }

    /// IFC allows a product only one set of each name.
    fn refuse_namesake(&self, product: InstanceId, own: Option<InstanceId>) -> Result<()> {
        let mut sets = self.definitions.relating(product).map(|link| link.other);
        let Some(other) = sets.find(|set| Some(*set) != own && self.namesakes.contains(set)) else {
            return Ok(());
        };
        let error = Error::query(format_args!(
            "the product has a property set '{:.80}' of its own, {other}",
            self.name.unwrap_or_default()
        ));
        let error = self.graph.document().locate_id(error, product);
        Err(error
            .coded(ErrorCode::WouldLose)
            .advise("choose another name for the set of extents"))
    }

    fn add(&mut self, name: &str, properties: &ExtentProperties) -> Result<()> {
        let product = properties.product;
        let owner = stated_id(self.graph, product).unwrap_or_default();
        let repeats = self.repeats.entry(owner).or_default();
        let id = owner.derive(format_args!("extent set {repeats}"));
        *repeats += 1;
        let values = properties.values.iter();
        let nodes = values.map(|(name, value)| property_node(name, value, self.units));
        let history = self.owner_history(product);
        let set = Node::rooted("IfcPropertySet", id)
            .with("OwnerHistory", history.clone())
            .with("Name", name)
            .with("Description", extension::EXTENT_SET)
            .with(
                "HasProperties",
                Item::list(nodes.collect::<Result<Vec<_>>>()?),
            );
        let relationship = definition(id, set.into(), product).with("OwnerHistory", history);
        self.editor.add(relationship).map(drop)
    }

    /// IFC2X3 requires an owner history on everything, so there the set shares its product's.
    fn owner_history(&self, product: InstanceId) -> Option<Item> {
        let record = (self.graph.edition() == Edition::Ifc2x3).then(|| self.graph.get(product))?;
        record.ok()?.reference("OwnerHistory").map(Item::reference)
    }

    /// Makes `set` say what it is to, and keeps what has been added to it. Returns whether that
    /// changed anything.
    fn update(&mut self, set: InstanceId, properties: &ExtentProperties) -> Result<bool> {
        let record = self.graph.get(set)?;
        let mut members: Vec<InstanceId> = record.references("HasProperties").collect();
        let names: Vec<_> = members.iter().map(|&id| self.name_of(id)).collect();
        let mut has_changed = self.name.is_some() && record.text("Name") != self.name;
        for (name, value) in &properties.values {
            let index = names.iter().position(|own| own.as_deref() == Some(name));
            let old = index.map(|index| members[index]);
            if old.is_some_and(|old| self.says(old, value)) {
                continue;
            }
            has_changed = true;
            let node = property_node(name, value, self.units)?;
            let new = self.editor.merge(old, node, Ownership::Exclusive)?;
            match index {
                Some(index) => members[index] = new,
                None => members.push(new),
            }
        }
        if has_changed {
            self.editor.set_list(set, "HasProperties", &members)?;
            self.editor
                .set(set, "Name", self.name.or(record.text("Name")))?;
        }
        Ok(has_changed)
    }

    fn name_of(&self, property: InstanceId) -> Option<String> {
        self.graph
            .get(property)
            .ok()?
            .text("Name")
            .map(str::to_owned)
    }

    fn says(&self, property: InstanceId, wanted: &Property) -> bool {
        let Ok(record) = self.graph.get(property) else {
            return false;
        };
        let stated = record.value("NominalValue").untyped();
        match (stated.as_real(), wanted.value.as_number()) {
            (Some(own), Some(metres)) => (own * self.units.length - metres).abs() <= UNCHANGED,
            _ => stated.as_str().is_some() && stated.as_str() == wanted.value.as_text(),
        }
    }
}
