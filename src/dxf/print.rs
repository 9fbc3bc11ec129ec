//! Entities as groups.

use glam::{DVec2, DVec3};

use super::entity::{DxfArc, DxfEntity, DxfLabel, DxfShape};
use super::groups::{DxfHandle, GroupWriter};
use super::skeleton::{APPLICATION, MODEL_SPACE};
use super::text::DxfEncoding;
use crate::model::GlobalId;

/// The classes and the flags that tell a `POLYLINE` in 3D from one in 2D.
struct PolylineKind {
    class: &'static str,
    flags: u8,
    vertex_class: &'static str,
    vertex_flags: u8,
}

const IN_PLAN: PolylineKind = PolylineKind {
    class: "AcDb2dPolyline",
    flags: 0,
    vertex_class: "AcDb2dVertex",
    vertex_flags: 0,
};

const IN_SPACE: PolylineKind = PolylineKind {
    class: "AcDb3dPolyline",
    flags: 8,
    vertex_class: "AcDb3dPolylineVertex",
    vertex_flags: 32,
};

/// How a `TEXT` lies to its point.
const FROM_LEFT: u8 = 0;
const FROM_RIGHT: u8 = 2;
const AT_HALF_HEIGHT: u8 = 2;

/// Prints one entity.
pub(super) struct EntityPrinter<'a, 'o> {
    pub(super) out: &'a mut GroupWriter<'o>,
    pub(super) layer: &'a [u8],
    pub(super) encoding: DxfEncoding,
    /// Counts the texts that are cut short.
    pub(super) cut_texts: &'a mut usize,
}

impl EntityPrinter<'_, '_> {
    pub(super) fn print(&mut self, entity: &DxfEntity<'_>) {
        match &entity.shape {
            DxfShape::Line([from, to]) => {
                self.begin("LINE", "AcDbLine");
                self.out.xyz(10, from.extend(0.0)).xyz(11, to.extend(0.0));
            }
            DxfShape::Arc(arc) => self.arc(arc),
            DxfShape::Chords(points) => self.chords(points),
            DxfShape::Flat(points) => {
                let points: Vec<_> = points.iter().map(|point| point.extend(0.0)).collect();
                self.polyline(&IN_PLAN, &points, entity.element);
            }
            DxfShape::Spatial(points) => self.polyline(&IN_SPACE, points, entity.element),
            DxfShape::Point(point) => {
                self.begin("POINT", "AcDbPoint");
                self.out.xyz(10, *point);
                self.identify(entity.element);
            }
            DxfShape::Label(label) => self.label(label),
        }
    }

    fn begin(&mut self, kind: &str, class: &str) -> DxfHandle {
        let handle = self.begin_within(kind, MODEL_SPACE);
        self.out.put(100, class);
        handle
    }

    fn begin_within(&mut self, kind: &str, owner: DxfHandle) -> DxfHandle {
        let handle = self.out.new_handle();
        self.out.put(0, kind).put(5, handle).put(330, owner);
        self.out.put(100, "AcDbEntity").bytes(8, self.layer);
        handle
    }

    /// Ends an entity with the GlobalId of its element, as extended data.
    fn identify(&mut self, element: Option<GlobalId>) {
        if let Some(id) = element {
            self.out.put(1001, APPLICATION).put(1000, id);
        }
    }

    fn arc(&mut self, arc: &DxfArc) {
        self.begin("ARC", "AcDbCircle");
        let out = &mut *self.out;
        out.xyz(10, arc.centre.extend(0.0)).real(40, arc.radius);
        out.put(100, "AcDbArc");
        out.angle(50, arc.start).angle(51, arc.start + arc.sweep);
    }

    fn chords(&mut self, points: &[DVec2]) {
        self.begin("LWPOLYLINE", "AcDbPolyline");
        self.out.put(90, points.len()).put(70, 0);
        for point in points {
            self.out.xy(10, *point);
        }
    }

    fn polyline(&mut self, kind: &PolylineKind, points: &[DVec3], element: Option<GlobalId>) {
        let polyline = self.begin("POLYLINE", kind.class);
        // Vertices follow, and the polyline's own point is always 0.
        self.out.put(66, 1).xyz(10, DVec3::ZERO).put(70, kind.flags);
        self.identify(element);
        for point in points {
            self.begin_within("VERTEX", polyline);
            self.out.put(100, "AcDbVertex").put(100, kind.vertex_class);
            self.out.xyz(10, *point).put(70, kind.vertex_flags);
        }
        self.begin_within("SEQEND", polyline);
    }

    fn label(&mut self, label: &DxfLabel) {
        let text = self.encoding.label(&label.text);
        *self.cut_texts += usize::from(text.is_cut);
        let anchor = label.anchor.extend(0.0);
        let side = if label.ends_at_anchor() {
            FROM_RIGHT
        } else {
            FROM_LEFT
        };
        self.begin("TEXT", "AcDbText");
        let out = &mut *self.out;
        out.xyz(10, anchor).real(40, label.height);
        out.bytes(1, &text.bytes);
        out.angle(50, label.direction().to_angle());
        out.put(72, side).xyz(11, anchor);
        out.put(100, "AcDbText").put(73, AT_HALF_HEIGHT);
    }
}
