//! What an older edition allowed and IFC4X3_ADD2 does not, though it has the entities for it.
//!
//! As in an export, a flaw is mended only where the file then means the same, and any other is kept
//! with a warning.

use std::fmt::Display;

use super::old_file::OldFile;
use crate::error::{Error, Result};
use crate::ifc::deprecated;
use crate::ifc::edit::{Editor, InstanceRecord};
use crate::ifc::export::node::Item;
use crate::ifc::export::review::contradiction;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::IfcClass;
use crate::report::Report;
use crate::step::Value;
use crate::warning::WarningCode;

pub(super) fn review_instances(
    editor: &mut Editor<'_>,
    old: &OldFile<'_>,
    report: &mut Report,
) -> Result<()> {
    let mut review = InstanceReview {
        editor,
        old,
        report,
    };
    review.deprecated_entities();
    review.predefined_types_of_typed_objects()?;
    review.deprecated_values();
    review.hosts();
    review.contained_referents();
    Ok(())
}

struct InstanceReview<'a, 'g> {
    editor: &'a mut Editor<'g>,
    old: &'a OldFile<'a>,
    report: &'a mut Report,
}

impl InstanceReview<'_, '_> {
    fn deprecated_entities(&mut self) {
        for name in deprecated::entities() {
            let mut ids = self.editor.graph().instances_of(name);
            ids.retain(|&id| {
                self.editor
                    .type_of(id)
                    .is_some_and(|own| own.name() == name)
            });
            for id in ids {
                let Ok(record) = self.editor.get(id) else {
                    continue;
                };
                if let Some(successor) = deprecated::same_under_new_name(name) {
                    let fault = format!("is deprecated, and becomes an {}", successor.name());
                    let renamed = InstanceRecord {
                        entity: successor,
                        ..record
                    };
                    self.editor.put(id, Some(renamed));
                    self.warn(WarningCode::ClassSucceeded, id, fault);
                } else if let Some(fault) = deprecated::entity_fault(record.entity) {
                    self.warn(WarningCode::DeprecatedInIfc, id, fault);
                }
            }
        }
    }

    /// An object has the predefined type of its type, and may not state one itself (OJT001).
    fn predefined_types_of_typed_objects(&mut self) -> Result<()> {
        let types = LinkKind::Types.relation(self.editor.graph());
        for definition in self.editor.graph().instances_of("IfcTypeObject") {
            let stated = self.predefined_type(definition);
            let Some(stated) = stated.filter(|stated| stated != "NOTDEFINED") else {
                continue;
            };
            for object in types.related(definition).map(|link| link.other) {
                match self.predefined_type(object) {
                    Some(own) if IfcClass::is_left_to_type(&own, &stated) => {
                        self.editor.set(object, "PredefinedType", Item::UNSET)?;
                    }
                    Some(own) => {
                        let fault = contradiction(&own, &stated);
                        self.warn(WarningCode::TypeContradicted, object, fault);
                    }
                    None => {}
                }
            }
        }
        Ok(())
    }

    fn predefined_type(&self, id: InstanceId) -> Option<String> {
        let record = self.editor.get(id).ok()?;
        record.value("PredefinedType").as_enum().map(String::from)
    }

    fn deprecated_values(&mut self) {
        for (entity, _) in deprecated::PREDEFINED_TYPES {
            let type_entity = format!("{entity}Type");
            for (id, record) in self
                .records(entity)
                .into_iter()
                .chain(self.records(&type_entity))
            {
                if let Some(value) = record.value("PredefinedType").as_enum()
                    && let Some(fault) = deprecated::predefined_type_fault(record.entity, value)
                {
                    self.warn(WarningCode::DeprecatedInIfc, id, fault);
                }
            }
        }
        for (entity, attributes) in deprecated::ATTRIBUTES {
            for (id, record) in self.records(entity) {
                let mut attributes = attributes.iter();
                if let Some(name) = attributes.find(|name| *record.value(name) != Value::Unset) {
                    let fault =
                        format_args!("has the attribute {name}, which IFC 4.3 has deprecated");
                    self.warn(WarningCode::DeprecatedInIfc, id, fault);
                }
            }
        }
    }

    /// Before IFC4X3_ADD2 a surface feature, such as a road marking, could do without a host.
    fn hosts(&mut self) {
        let graph = self.editor.graph();
        for (kind, entity) in LinkKind::FEATURES {
            let hosts = kind.relation(graph);
            for id in graph.instances_of(entity) {
                if hosts.relating(id).next().is_none() {
                    let relationship = kind.declaration().entity;
                    let fault = format_args!("needs an {relationship} to a host in IFC 4.3");
                    self.warn(WarningCode::InvalidInIfc, id, fault);
                }
            }
        }
    }

    /// A referent belongs to its alignment, and no spatial element may contain it (SPS007).
    fn contained_referents(&mut self) {
        let graph = self.editor.graph();
        let containers = LinkKind::Contains.relation(graph);
        for id in graph.instances_of("IfcReferent") {
            if containers.relating(id).next().is_some() {
                let fault = "is contained in a spatial element, which IFC 4.3 does not allow";
                self.warn(WarningCode::InvalidInIfc, id, fault);
            }
        }
    }

    /// The readable instances of an entity and its subtypes.
    fn records(&self, entity: &str) -> Vec<(InstanceId, InstanceRecord)> {
        let ids = self.editor.graph().instances_of(entity).into_iter();
        ids.filter_map(|id| Some((id, self.editor.get(id).ok()?)))
            .collect()
    }

    /// `fault` completes "the IfcSignal …".
    fn warn(&mut self, code: WarningCode, id: InstanceId, fault: impl Display) {
        let document = self.old.graph.document();
        let entity = self.editor.graph().type_of(id);
        self.report.warn(code, || {
            let entity = entity.map_or("instance", |entity| entity.name());
            document.locate_id(Error::invalid(format_args!("the {entity} {fault}")), id)
        });
    }
}
