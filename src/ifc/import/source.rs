//! What every part of the importer reads from: the graph, the units and the relationships.

use std::sync::OnceLock;

use super::legacy::Cants;
use super::properties::Properties;
use crate::error::{Error, Result};
use crate::graph::{Entity, Graph, Relation};
use crate::ifc::link_kind::LinkKind;
use crate::ifc::units::FileUnits;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

pub(super) struct Source<'g> {
    pub(super) graph: &'g Graph<'g>,
    pub(super) project: Option<Entity<'g>>,
    pub(super) units: FileUnits,
    pub(super) nests: Relation,
    pub(super) aggregates: Relation,
    pub(super) positions: Relation,
    pub(super) properties: Properties<'g>,
    contains: OnceLock<Relation>,
    references: OnceLock<Relation>,
    assigns: OnceLock<Relation>,
    groups: OnceLock<Relation>,
    types: OnceLock<Relation>,
    cants: OnceLock<Cants>,
    features: OnceLock<[Relation; 3]>,
}

impl<'g> Source<'g> {
    pub(super) fn new(
        graph: &'g Graph<'g>,
        property_sets: bool,
        report: &mut Report,
    ) -> Result<Self> {
        let projects = graph.instances_of("IfcProject");
        let project = projects
            .first()
            .map(|&number| graph.get(number))
            .transpose()?;
        if let (Some(first), [_, _, ..]) = (&project, &projects[..]) {
            report.warn(WarningCode::SeveralProjects, || {
                first.error("the file has several projects; this one gives the units")
            });
        }
        let units = FileUnits::of_project(graph, project.as_ref(), report)?;
        let source = Self {
            graph,
            project,
            nests: LinkKind::Nests.relation(graph),
            aggregates: LinkKind::Aggregates.relation(graph),
            positions: LinkKind::Positions.relation(graph),
            properties: Properties::new(graph, units.clone(), property_sets),
            units,
            contains: OnceLock::new(),
            references: OnceLock::new(),
            assigns: OnceLock::new(),
            groups: OnceLock::new(),
            types: OnceLock::new(),
            cants: OnceLock::new(),
            features: OnceLock::new(),
        };
        for error in [&source.nests, &source.aggregates, &source.positions]
            .into_iter()
            .flat_map(Relation::broken)
        {
            source.judge_broken(error, report)?;
        }
        Ok(source)
    }

    /// A broken relationship stops the job only if it names a part of an alignment.
    pub(super) fn judge_broken(&self, error: &Error, report: &mut Report) -> Result<()> {
        let matters = |number| {
            ["IfcAlignment", "IfcReferent", "IfcLinearElement"]
                .iter()
                .any(|entity| self.is_a(number, entity))
        };
        if error
            .instance_id()
            .is_some_and(|number| self.mentions(number, matters))
        {
            report.skip(error.clone());
        } else {
            report.warn(WarningCode::BrokenRecord, || error.clone());
        }
        Ok(())
    }

    /// Whether the record, broken or not, refers to an instance that is `wanted`.
    pub(super) fn mentions(&self, number: InstanceId, wanted: impl Fn(InstanceId) -> bool) -> bool {
        let (document, mut found) = (self.graph.document(), false);
        document
            .find(number)
            .into_iter()
            .for_each(|slot| document.references(slot, |other| found |= wanted(other)));
        found
    }

    pub(super) fn is_a(&self, number: InstanceId, entity: &str) -> bool {
        self.graph
            .type_of(number)
            .is_some_and(|known| known.is_a(entity))
    }

    pub(super) fn exists(&self, number: InstanceId) -> bool {
        self.graph.document().find(number).is_some()
    }

    /// An error at an instance that need not be parsable.
    pub(super) fn error_at(&self, number: InstanceId, message: impl std::fmt::Display) -> Error {
        self.locate(Error::invalid(message), number)
    }

    pub(super) fn locate(&self, error: Error, number: InstanceId) -> Error {
        self.graph.document().locate_id(error, number)
    }

    /// What `owner` nests, in order. A missing instance is an error, as it may have been a segment.
    pub(super) fn nested(&self, owner: InstanceId) -> Result<Vec<InstanceId>> {
        let present = |link: crate::graph::Link| match self.exists(link.other) {
            true => Ok(link.other),
            false => Err(self.error_at(
                link.relationship,
                format_args!("{owner} nests {}, which is not in the file", link.other),
            )),
        };
        self.nests.related(owner).map(present).collect()
    }

    /// Builds the indices that are asked of every located product.
    pub(super) fn read_ahead(&self) {
        if self.graph.count_of("IfcLinearPlacement") > 0 {
            let all = [
                &self.positions,
                &self.aggregates,
                self.contains(),
                self.types(),
                self.assigns(),
            ];
            all.into_iter()
                .chain(self.properties.defines_if_read())
                .for_each(|relation| _ = relation.relating(InstanceId::default()).next());
        }
    }

    pub(super) fn contains(&self) -> &Relation {
        self.contains
            .get_or_init(|| LinkKind::Contains.relation(self.graph))
    }

    pub(super) fn references(&self) -> &Relation {
        self.references
            .get_or_init(|| LinkKind::References.relation(self.graph))
    }

    pub(super) fn assigns(&self) -> &Relation {
        self.assigns
            .get_or_init(|| LinkKind::Assigns.relation(self.graph))
    }

    pub(super) fn groups(&self) -> &Relation {
        self.groups
            .get_or_init(|| LinkKind::Groups.relation(self.graph))
    }

    pub(super) fn types(&self) -> &Relation {
        self.types
            .get_or_init(|| LinkKind::Types.relation(self.graph))
    }

    pub(super) fn features(&self) -> &[Relation; 3] {
        self.features
            .get_or_init(|| LinkKind::FEATURES.map(|(kind, _)| kind.relation(self.graph)))
    }

    pub(super) fn cants(&self) -> &Cants {
        self.cants.get_or_init(|| Cants::new(self.graph))
    }

    /// A length attribute in metres.
    pub(super) fn length(&self, entity: &Entity<'_>, attribute: &str) -> Result<f64> {
        Ok(entity.real(attribute)? * self.units.length)
    }

    pub(super) fn optional_length(
        &self,
        entity: &Entity<'_>,
        attribute: &str,
    ) -> Result<Option<f64>> {
        Ok(entity
            .optional_real(attribute)?
            .map(|value| value * self.units.length))
    }
}
