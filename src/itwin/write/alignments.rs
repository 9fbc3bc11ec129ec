//! Alignments, their sets, and the horizontal and vertical elements under them.

use glam::DAffine3;
use indexmap::IndexMap;
use serde_json::{Value, json};

use super::paths::{self, Path};
use super::{MODELS_ELEMENT, SPATIAL_LOCATION_MODEL, Writer, code, extend, extension_of, related};
use crate::error::{Error, Hint, Result};
use crate::itwin::extension::{Definition, Extension, Generated, Role};
use crate::itwin::{classes, placement};
use crate::model::{Alignment, AlignmentRole, Centreline, GlobalId};
use crate::warning::WarningCode;

/// The models of one set of alignments.
#[derive(Clone)]
struct Home {
    alignments: String,
    horizontals: String,
}

impl<'m> Writer<'_, 'm> {
    /// The element whose model holds the alignment. With none, it is a linear in the partition's model.
    fn set_of(&self, alignment: &Alignment) -> Option<GlobalId> {
        let usual = || Generated::DesignAlignments.of(self.network.model.project.global_id);
        alignment
            .design_alignments
            .or_else(|| (alignment.role == AlignmentRole::Design).then(usual))
    }

    pub(super) fn model_of(&mut self, alignment: &Alignment) -> String {
        match self.set_of(alignment) {
            Some(set) => self.id(set),
            None => self.structure.alignments.clone(),
        }
    }

    pub(super) fn category_of(&self, alignment: &Alignment) -> &str {
        match alignment.role {
            AlignmentRole::Design => &self.structure.alignment_category,
            AlignmentRole::Linear => &self.structure.linear_category,
        }
    }

    pub(super) fn add_alignments(&mut self) -> Result<()> {
        let model = self.network.model;
        let mut homes = IndexMap::new();
        for (order, set) in model.design_alignments.iter().enumerate() {
            let extension = extension_of(set.object(), Role::AsClassed, order);
            homes.insert(
                Some(set.global_id),
                self.add_set(set.global_id, set.name.as_deref(), Some(extension)),
            );
        }
        for (order, alignment) in model.alignments.iter().enumerate() {
            let set = self.set_of(alignment);
            let home = homes.entry(set).or_insert_with(|| match set {
                Some(usual) => self.add_set(usual, Some("Design Alignments"), None),
                None => {
                    let (partition, category) = (
                        self.structure.alignments.clone(),
                        self.structure.linear_category.clone(),
                    );
                    self.add_horizontals(model.project.global_id, partition, category)
                }
            });
            let about =
                |error: Error| error.context(format_args!("alignment {}", alignment.object()));
            self.add_alignment(alignment, order, home).map_err(about)?;
        }
        Ok(())
    }

    fn add_set(
        &mut self,
        guid: GlobalId,
        name: Option<&str>,
        extension: Option<Extension>,
    ) -> Home {
        let (partition, category) = (
            self.structure.alignments.clone(),
            self.structure.alignment_category.clone(),
        );
        let mut props = self.element(classes::DESIGN_ALIGNMENTS, guid, &partition, name);
        props["category"] = category.as_str().into();
        if let Some(extension) = extension {
            extend(&mut props, &extension);
        }
        self.elements.push(&props);
        let id = self.id(guid);
        self.models.push(&Self::submodel(
            SPATIAL_LOCATION_MODEL,
            &id,
            MODELS_ELEMENT,
            &partition,
        ));
        self.add_horizontals(guid, id, category)
    }

    fn add_horizontals(&mut self, owner: GlobalId, alignments: String, category: String) -> Home {
        const NAME: &str = "Horizontal Alignments";
        let guid = Generated::Structure(NAME).of(owner);
        let mut props = self.element(classes::HORIZONTALS, guid, &alignments, None);
        props["code"] = code(classes::HORIZONTALS, &alignments, NAME);
        props["category"] = category.into();
        self.elements.push(&props);
        let (horizontals, breaks_down) = (
            self.id(guid),
            "RoadRailAlignment:HorizontalModelBreaksDownAlignments",
        );
        let mut model = Self::submodel(
            SPATIAL_LOCATION_MODEL,
            &horizontals,
            breaks_down,
            &alignments,
        );
        model["isPlanProjection"] = true.into();
        self.models.push(&model);
        Home {
            alignments,
            horizontals,
        }
    }

    fn add_alignment(&mut self, alignment: &'m Alignment, order: usize, home: &Home) -> Result<()> {
        let guid = alignment.global_id;
        let line = self.network.centreline_of(guid);
        let mut extension = extension_of(alignment.object(), Role::AsClassed, order);
        (extension.cant, extension.implied_station) =
            (alignment.cant.clone(), alignment.start_station.is_none());
        let mut props = self.element(
            classes::ALIGNMENT,
            guid,
            &home.alignments,
            alignment.name.as_deref(),
        );
        props["category"] = self.category_of(alignment).into();
        props["startStation"] = line
            .map(|line| line.stationing.start().station)
            .or(alignment.start_station)
            .unwrap_or(0.0)
            .into();
        props["startValue"] = alignment.start_value.into();
        if let Some(kind) = extension.type_definition.take() {
            props["typeDefinition"] =
                related(&self.id(kind), "RoadRailAlignment:AlignmentIsOfType");
        }
        if let Some(source) = alignment.linear_element_source {
            props["linearElementSource"] = related(
                &self.id(source),
                "LinearReferencing:ILinearElementProvidedBySource",
            );
        }
        let own_ids = alignment.verticals().enumerate();
        let verticals: Vec<_> = own_ids
            .map(|(n, own)| self.claim(own.global_id, Generated::Vertical(n).of(guid)))
            .collect();
        if let Some(line) = line {
            let horizontal = self.add_horizontal(line, &home.horizontals)?;
            props["lengthValue"] = line.length().into();
            props["horizontal"] =
                related(&horizontal, "RoadRailAlignment:AlignmentRefersToHorizontal");
            if alignment.main_vertical.is_some() {
                props["mainVertical"] = related(
                    &self.id(verticals[0]),
                    "RoadRailAlignment:AlignmentRefersToMainVertical",
                );
            }
            props["placement"] = placement::write(DAffine3::IDENTITY);
            props["geom"] = json!([paths::stroked(&line.stroke(self.tolerance)?)]);
        }
        extend(&mut props, &extension);
        self.elements.push(&props);
        line.map_or(Ok(()), |line| {
            self.add_verticals(line, &verticals, &home.alignments)
        })
    }

    /// A layout's `own` id, unless it has none or something else has it too.
    fn claim(&mut self, own: GlobalId, generated: GlobalId) -> GlobalId {
        if !own.is_nil() && self.taken.insert(own) {
            own
        } else {
            generated
        }
    }

    /// Two alignments cannot share a `HorizontalAlignment`, so a child gets a copy of its parent's.
    fn add_horizontal(&mut self, line: &Centreline<'m>, model: &str) -> Result<String> {
        let (alignment, exact) = (line.alignment, line.alignment.horizontal.as_ref());
        let own = exact.map(|layout| layout.global_id).unwrap_or_default();
        let guid = self.claim(own, Generated::Horizontal.of(alignment.global_id));
        let in_plan = line.curves.placement_in_plan();
        if in_plan.is_none() {
            self.report.warn(WarningCode::Tilted, || {
                line.about(Error::invalid(
                    "it is tilted, so its layouts are written in its own coordinates",
                ))
                .advise("apply the placement of its HorizontalAlignment to its points")
            });
        }
        let path = paths::plan(
            &line.curves.plan,
            in_plan.unwrap_or_default(),
            self.tolerance,
        )?;
        let mut props = self.element(
            classes::HORIZONTAL,
            guid,
            model,
            exact.and_then(|layout| layout.name.as_deref()),
        );
        props["category"] = self.category_of(alignment).into();
        props["placement"] =
            placement::write(in_plan.map_or(line.curves.placement, |_| DAffine3::IDENTITY));
        let written = self.set_path(&mut props, "horizontalGeometry", path, line);
        extend(
            &mut props,
            &Definition {
                exact,
                placement: alignment.placement,
                tolerance: self.tolerance,
                written,
            },
        );
        self.elements.push(&props);
        Ok(self.id(guid))
    }

    fn add_verticals(
        &mut self,
        line: &Centreline<'m>,
        guids: &[GlobalId],
        parent_model: &str,
    ) -> Result<()> {
        let model = self.id(line.alignment.global_id);
        if !guids.is_empty() {
            let class = "RoadRailAlignment:VerticalAlignmentModel";
            let breaks_down = "RoadRailAlignment:VerticalModelBreaksDownAlignment";
            self.models
                .push(&Self::submodel(class, &model, breaks_down, parent_model));
        }
        let placement = crate::model::Transform::from_affine(line.curves.placement);
        for (vertical, &guid) in line.alignment.verticals().zip(guids) {
            let path = paths::profile(
                &vertical.prepare()?,
                placement::lift(&placement),
                self.tolerance,
            )?;
            let mut props = self.element(classes::VERTICAL, guid, &model, vertical.name.as_deref());
            props["category"] = self.structure.vertical_category.as_str().into();
            props["placement"] = json!({"origin": [0.0, 0.0], "angle": 0.0});
            let written = self.set_path(&mut props, "verticalGeometry", path, line);
            extend(
                &mut props,
                &Definition {
                    exact: Some(vertical),
                    placement,
                    tolerance: self.tolerance,
                    written,
                },
            );
            self.elements.push(&props);
        }
        Ok(())
    }

    /// Makes the path the element's definition and what it shows.
    fn set_path(
        &mut self,
        props: &mut Value,
        property: &str,
        path: Path,
        line: &Centreline<'m>,
    ) -> Value {
        for what in path.approximated {
            self.report.warn(WarningCode::Approximated, || {
                line.about(Error::invalid(format_args!(
                    "iTwin has no {what}, so it is approximated to within {} m",
                    self.tolerance
                )))
                .hint(Hint::SetTolerance)
            });
        }
        let geometry = json!({"path": path.curves});
        props[property] = geometry.clone();
        props["geom"] = json!([geometry]);
        geometry
    }
}
