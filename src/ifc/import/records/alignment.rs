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
use crate::model::{GlobalId, LayoutKind};
use crate::report::Report;

/// An `IfcAlignment`.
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

    /// The layouts that the alignment nests, in order.
    pub(crate) fn layouts<'s>(
        &self,
        source: &'s SourceFile<'g>,
    ) -> Result<impl Iterator<Item = Result<LayoutEntity<'g>>> + use<'s, 'g>> {
        let nested = source.nested(self.0.id())?.into_iter();
        Ok(nested.filter_map(|id| LayoutEntity::nested(source, id).transpose()))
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
    /// `None` for anything else that an alignment nests, such as a referent.
    fn nested(source: &SourceFile<'g>, id: InstanceId) -> Result<Option<Self>> {
        let kind = match source.graph.type_of(id).map(|known| known.name()) {
            Some("IfcAlignmentHorizontal") => LayoutKind::Horizontal,
            Some("IfcAlignmentVertical") => LayoutKind::Vertical,
            Some("IfcAlignmentCant") => LayoutKind::Cant,
            Some(_) => return Ok(None),
            None => return refuse_unknown_layout(source, id).map(|()| None),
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
        Ok(Some(LayoutEntity {
            kind: LayoutKind::Cant,
            entity: records.source.graph.get(cant)?,
            form: LayoutForm::Older,
        }))
    }
}
