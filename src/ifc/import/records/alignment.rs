//! An `IfcAlignment`, and the ways from it to its layouts and curves.
//!
//! An alignment nests its layouts. Up to RC2 it may instead have an `IfcAlignmentCurve` as its
//! Axis, which holds them. Either way leads to a [`LayoutEntity`], whose segments are read only if
//! the layout is used.

use super::chain::{CurveChain, shape_chains};
use super::layout::{CantRecord, HorizontalRecord, VerticalRecord};
use super::reader::Records;
use super::{design_parameters, older};
use crate::error::Result;
use crate::graph::Entity;
use crate::ifc::import::source::SourceFile;
use crate::ifc::link_kind::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, LayoutKind, PerLayout};
use crate::report::Report;
use crate::warning::WarningCode;

/// An `IfcAlignment`, or another `IfcLinearPositioningElement`.
pub(crate) struct AlignmentEntity<'g>(Entity<'g>);

impl<'g> AlignmentEntity<'g> {
    pub(crate) fn read(source: &SourceFile<'g>, id: InstanceId) -> Result<Self> {
        source.graph.get(id).map(Self)
    }

    /// The id as the file gives it, which another object may have too.
    pub(crate) fn global_id(&self) -> GlobalId {
        GlobalId::decode_or_derive(self.0.text("GlobalId").unwrap_or_default())
    }

    pub(crate) fn placement(&self) -> Option<InstanceId> {
        self.0.reference("ObjectPlacement")
    }

    /// Whether this is a plain line to place things along, and no `IfcAlignment`.
    pub(crate) fn is_bare(&self) -> bool {
        !self.0.is_a("IfcAlignment")
    }

    /// The layouts that the alignment nests, in order, and then those of any other kind that it
    /// aggregates, as exporters of RC2 have it.
    pub(crate) fn layouts(
        &self,
        source: &SourceFile<'g>,
        report: &mut Report,
    ) -> Result<Vec<LayoutEntity<'g>>> {
        let mut layouts = Vec::new();
        for id in source.nested(self.0.id())? {
            match LayoutEntity::read(source, id)? {
                Some(layout) => layouts.push(layout),
                None => refuse_unknown_layout(source, id)?,
            }
        }
        if source.is_as_in_version_1 {
            return Ok(layouts);
        }
        let is_nested = PerLayout::from_fn(|kind| layouts.iter().any(|one| one.kind == kind));
        for id in source.related(LinkKind::Aggregates, self.0.id()) {
            if let Some(layout) = LayoutEntity::read(source, id)?
                && !is_nested[layout.kind]
            {
                layouts.push(layout);
                report.warn(WarningCode::AggregatedLayout, || {
                    self.0
                        .error("the alignment aggregates a layout, where it should nest it")
                });
            }
        }
        Ok(layouts)
    }

    /// The curves of the alignment, and then those of `layouts`.
    pub(crate) fn chains<'s>(
        &'s self,
        layouts: &'s [LayoutEntity<'g>],
    ) -> impl Iterator<Item = Result<CurveChain<'g>>> + 's {
        let layouts = layouts.iter().map(|layout| &layout.entity);
        std::iter::once(&self.0).chain(layouts).flat_map(|product| {
            let in_shapes = shape_chains(product).into_iter();
            let axis = older::axis_curve(product).transpose();
            in_shapes.chain(axis.map(|curve| CurveChain::from_curve(curve?)))
        })
    }
}

/// The two families of entities that layouts are made of.
#[derive(Clone, Copy, PartialEq)]
enum LayoutForm {
    /// `IfcAlignmentHorizontal` and its like.
    DesignParameters,
    /// `IfcAlignment2DHorizontal` and its like.
    Older,
}

/// A layout whose segments are yet to be read.
pub(crate) struct LayoutEntity<'g> {
    pub kind: LayoutKind,
    entity: Entity<'g>,
    form: LayoutForm,
}

impl<'g> LayoutEntity<'g> {
    /// `None` for anything but a layout with design parameters, such as a referent.
    fn read(source: &SourceFile<'g>, id: InstanceId) -> Result<Option<Self>> {
        let kind = match source.graph.type_of(id).map(|known| known.name()) {
            Some("IfcAlignmentHorizontal") => LayoutKind::Horizontal,
            Some("IfcAlignmentVertical") => LayoutKind::Vertical,
            Some("IfcAlignmentCant") => LayoutKind::Cant,
            _ => return Ok(None),
        };
        Ok(Some(Self {
            kind,
            entity: source.graph.get(id)?,
            form: LayoutForm::DesignParameters,
        }))
    }

    pub(crate) fn id(&self) -> InstanceId {
        self.entity.id()
    }

    /// The station at the start of a horizontal layout, in the editions that have it there.
    pub(crate) fn start_station(&self, source: &SourceFile<'g>) -> Result<Option<f64>> {
        match self.form {
            LayoutForm::DesignParameters => source.optional_length(&self.entity, "StartDistAlong"),
            LayoutForm::Older => older::start_station(source, self.entity.clone()),
        }
    }

    pub(crate) fn horizontal(
        &self,
        records: &Records<'g>,
        report: &mut Report,
    ) -> Result<HorizontalRecord> {
        match self.form {
            LayoutForm::DesignParameters => {
                design_parameters::horizontal(records, &self.entity, report)
            }
            LayoutForm::Older => older::horizontal(&records.source, &self.entity),
        }
    }

    pub(crate) fn vertical(
        &self,
        records: &Records<'g>,
        report: &mut Report,
    ) -> Result<VerticalRecord> {
        let layout = self.entity.clone();
        match self.form {
            LayoutForm::DesignParameters => {
                let layout = layout.require("IfcAlignmentVertical")?;
                design_parameters::vertical(records, &layout, report)
            }
            LayoutForm::Older => older::vertical(&records.source, layout),
        }
    }

    pub(crate) fn cant(&self, source: &SourceFile<'g>, report: &mut Report) -> Result<CantRecord> {
        match self.form {
            LayoutForm::DesignParameters => design_parameters::cant(source, &self.entity, report),
            LayoutForm::Older => older::cant(source, self.entity.clone(), report),
        }
    }
}

/// An entity of no edition that nests others may be a layout, and so cannot be passed over.
fn refuse_unknown_layout(source: &SourceFile<'_>, id: InstanceId) -> Result<()> {
    if source.graph.type_of(id).is_some() {
        return Ok(());
    }
    let unknown = source.graph.get(id)?;
    if source.related(LinkKind::Nests, id).next().is_none() {
        return Ok(());
    }
    Err(unknown.error(format_args!(
        "the alignment nests an {}, which is unknown and may be a layout",
        unknown.type_name()
    )))
}

/// The layouts of a curve that is defined by layouts.
pub(crate) struct CurveLayouts<'g> {
    pub curve: InstanceId,
    pub horizontal: LayoutEntity<'g>,
    pub vertical: Option<LayoutEntity<'g>>,
}

impl<'g> CurveLayouts<'g> {
    /// `None` for a curve of any other kind.
    pub(crate) fn read(curve: &Entity<'g>) -> Result<Option<Self>> {
        if !curve.is_a("IfcAlignmentCurve") {
            return Ok(None);
        }
        let horizontal = curve.follow("Horizontal")?;
        let vertical = curve.optional_follow("Vertical")?;
        let form = if horizontal.is_a("IfcAlignmentHorizontal") {
            LayoutForm::DesignParameters
        } else {
            LayoutForm::Older
        };
        let layout = |kind, entity| LayoutEntity { kind, entity, form };
        Ok(Some(Self {
            curve: curve.id(),
            horizontal: layout(LayoutKind::Horizontal, horizontal),
            vertical: vertical.map(|entity| layout(LayoutKind::Vertical, entity)),
        }))
    }

    /// Whether the layouts are parts of the curve, whose distances count like stations. If not,
    /// they are objects that the alignment may nest as well.
    pub(crate) fn are_parts(&self) -> bool {
        self.horizontal.form == LayoutForm::Older
    }

    /// The first cant layout that the curve is used with.
    pub(crate) fn cant(&self, records: &Records<'g>) -> Result<Option<LayoutEntity<'g>>> {
        let Some(cant) = records.cants.first_of(self.curve) else {
            return Ok(None);
        };
        if let Some(layout) = LayoutEntity::read(&records.source, cant)? {
            return Ok(Some(layout).filter(|layout| layout.kind == LayoutKind::Cant));
        }
        Ok(Some(LayoutEntity {
            kind: LayoutKind::Cant,
            entity: records.source.graph.get(cant)?,
            form: LayoutForm::Older,
        }))
    }
}
