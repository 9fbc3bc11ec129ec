//! Alignments to set out, and tables as text that a test can edit.

use chainage::{
    Alignment, AlignmentStation, CantAlignment, CantKind, CantSegment, Design, DistanceExpression,
    HorizontalAlignment, HorizontalKind, HorizontalSegment, LocatedClass, LocatedElement, Location,
    Model, Point, Report, SegmentOptions, SegmentTable, SegmentTableKind, SegmentValues, Sheet,
    SheetOptions, VerticalAlignment, VerticalKind, VerticalSegment,
};

/// A segment as its kind, its length and the radius at its end.
pub type Piece = (HorizontalKind, f64, f64);

/// A plan that leaves (1000, 2000) to the east. A transition at the start leaves a straight.
pub fn plan_of(pieces: &[Piece]) -> Model {
    let (kind, length, radius) = pieces[0];
    let start = if kind == HorizontalKind::CircularArc {
        radius
    } else {
        0.0
    };
    let first = HorizontalSegment::new(kind, [1000.0, 2000.0], 0.0, length, [start, radius]);
    let mut plan = HorizontalAlignment::new(vec![first]);
    for &(kind, length, radius) in &pieces[1..] {
        plan.append(kind, length, radius).unwrap();
    }
    let mut model = Model::new("Site");
    model.alignments.push(Alignment::new("Line", plan));
    model
}

/// Gives the model a profile that starts at this distance and a height of 50. Each piece is a kind,
/// a length and the gradient at its end.
pub fn add_profile(model: &mut Model, start: f64, pieces: &[(VerticalKind, f64, f64)]) {
    let (kind, length, gradient) = pieces[0];
    let first = VerticalSegment::new(kind, start, length, 50.0, [gradient; 2]);
    let mut profile = VerticalAlignment::new(vec![first]);
    for &(kind, length, gradient) in &pieces[1..] {
        profile.append(kind, length, gradient).unwrap();
    }
    model.alignments[0].main_vertical = Some(profile);
}

/// From `distance` on, stations rise from `station`, or fall from it.
pub fn add_equation(model: &mut Model, distance: f64, station: f64, decreasing: bool) {
    let mut stated = AlignmentStation::new(station);
    stated.decreasing = decreasing;
    let place = Location::At(DistanceExpression::absolute(distance));
    let (class, along) = (
        LocatedClass::AlignmentStation(stated),
        model.alignments[0].global_id,
    );
    let referent = LocatedElement::new(&format!("at {distance}"), class, along, place);
    model.located_elements.push(referent);
}

/// 1,000 m from station 5+000, with one curve of radius 600 in plan, a crest parabola, a sag circle
/// and cant.
pub fn track() -> Model {
    use HorizontalKind::{CircularArc, Clothoid, Line};
    use VerticalKind::{ConstantGradient, ParabolicArc};
    let mut model = plan_of(&[
        (Line, 300.0, 0.0),
        (Clothoid, 60.0, 600.0),
        (CircularArc, 200.0, 600.0),
        (Clothoid, 90.0, 0.0),
        (Line, 350.0, 0.0),
    ]);
    let profile = [
        (ConstantGradient, 210.0, 0.02),
        (ParabolicArc, 120.0, -0.01),
        (ConstantGradient, 340.0, -0.01),
        (VerticalKind::CircularArc, 100.0, 0.01),
        (ConstantGradient, 230.0, 0.01),
    ];
    add_profile(&mut model, 0.0, &profile);
    let cant = [
        (0.0, 300.0, [0.0, 0.0]),
        (300.0, 60.0, [0.0, 0.1]),
        (360.0, 200.0, [0.1, 0.1]),
        (560.0, 90.0, [0.1, 0.0]),
        (650.0, 350.0, [0.0, 0.0]),
    ];
    let cant = cant
        .map(|(at, length, right)| CantSegment::new(CantKind::Linear, at, length, [0.0; 2], right));
    model.alignments[0].cant = Some(CantAlignment::new(1.1, cant.into()));
    model.alignments[0].start_station = Some(5000.0);
    model
}

/// The track with a Viennese bend that sways as its first transition.
pub fn swaying() -> Model {
    let mut model = track();
    let bend = &mut segments_mut(&mut model)[1];
    (bend.kind, bend.gravity_center_line_height) = (HorizontalKind::VienneseBend, Some(1.8));
    model.alignments[0].cant.as_mut().unwrap().segments[1].kind = CantKind::VienneseBend;
    model
}

pub fn point(model: &Model, distance: f64) -> Point {
    model.network().unwrap().centrelines()[0]
        .at(distance)
        .unwrap()
}

pub fn segments(model: &Model) -> &[HorizontalSegment] {
    &model.alignments[0].horizontal.as_ref().unwrap().segments
}

pub fn segments_mut(model: &mut Model) -> &mut Vec<HorizontalSegment> {
    &mut model.alignments[0].horizontal.as_mut().unwrap().segments
}

pub fn codes(report: &Report) -> Vec<&str> {
    report
        .warnings()
        .iter()
        .map(|warning| warning.code())
        .collect()
}

/// A table of the model's last alignment.
pub fn try_table(
    model: &Model,
    kind: &str,
    options: &SegmentOptions,
) -> chainage::Result<SegmentTable> {
    let network = model.network()?;
    let line = network.centrelines().last().unwrap();
    SegmentTable::new(&network, line, kind.parse()?, options)
}

/// A table as the cells of a spreadsheet.
#[derive(Clone)]
pub struct Printed {
    kind: SegmentTableKind,
    columns: Vec<(&'static str, Vec<String>)>,
}

impl Printed {
    pub fn of(model: &Model, kind: &str) -> Self {
        Self::with(model, kind, &SegmentOptions::default())
    }

    pub fn with(model: &Model, kind: &str, options: &SegmentOptions) -> Self {
        let table = try_table(model, kind, options).unwrap();
        let columns = table.columns.into_iter().map(|column| {
            let cells = match column.values {
                SegmentValues::Text(cells) => cells,
                SegmentValues::Numbers(cells) => cells
                    .iter()
                    .map(|cell| cell.map(|value| value.to_string()))
                    .collect(),
            };
            (
                column.name,
                cells.into_iter().map(Option::unwrap_or_default).collect(),
            )
        });
        Self {
            kind: kind.parse().unwrap(),
            columns: columns.collect(),
        }
    }

    pub fn column(&self, name: &str) -> &[String] {
        &self.columns.iter().find(|(own, _)| *own == name).unwrap().1
    }

    pub fn number(&self, row: usize, name: &str) -> f64 {
        self.column(name)[row].parse().unwrap()
    }

    /// The table with one cell changed. Rows count from 0.
    pub fn edit(mut self, row: usize, name: &str, value: impl ToString) -> Self {
        self.columns
            .iter_mut()
            .find(|(own, _)| *own == name)
            .unwrap()
            .1[row] = value.to_string();
        self
    }

    pub fn without_row(mut self, row: usize) -> Self {
        for (_, cells) in &mut self.columns {
            cells.remove(row);
        }
        self
    }

    fn sheet(&self) -> Sheet<'static> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer
            .write_record(self.columns.iter().map(|(name, _)| name))
            .unwrap();
        for row in 0..self.columns[0].1.len() {
            writer
                .write_record(self.columns.iter().map(|(_, cells)| &cells[row]))
                .unwrap();
        }
        Sheet::from_reader(std::io::Cursor::new(writer.into_inner().unwrap()), "table")
    }
}

/// The design of these tables, of which the plan's is the first.
pub fn design(tables: &[Printed]) -> Design<'static> {
    let mut design = match tables[0].kind {
        SegmentTableKind::Pi => Design::from_intersections("Line", tables[0].sheet()),
        _ => Design::from_segments("Line", tables[0].sheet()),
    };
    for table in &tables[1..] {
        match table.kind {
            SegmentTableKind::Vertical => design.profile_from_segments(table.sheet()),
            SegmentTableKind::Pvi => design.profile_from_intersections(table.sheet()),
            _ => design.cant = Some(table.sheet()),
        }
    }
    design
}

pub fn build(tables: &[Printed]) -> (Model, Report) {
    design(tables).build(&SheetOptions::default()).unwrap()
}

/// Asserts that `built` is the last alignment of `source`, in all that it has.
#[track_caller]
pub fn assert_same_line(built: &Model, source: &Model, tolerance: f64) {
    let (built, source) = (built.network().unwrap(), source.network().unwrap());
    let (built, source) = (
        &built.centrelines()[0],
        source.centrelines().last().unwrap(),
    );
    assert!((built.length() - source.length()).abs() <= tolerance);
    let own = built.alignment();
    for step in 0..200 {
        let distance = source.length() * (f64::from(step) + 0.37) / 200.0;
        let [found, expected] = [built, source].map(|line| {
            let point = line.at(distance).unwrap();
            let z = own.main_vertical.as_ref().and(point.z).unwrap_or(-1.0);
            let [left, right] = own.cant.as_ref().and(point.cant).unwrap_or([-1.0; 2]);
            [point.station, point.x, point.y, z, left, right]
        });
        crate::support::common::assert_near(found, expected, tolerance);
    }
}
