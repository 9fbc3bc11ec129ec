//! Reads a drawing back, and makes small models to draw.

use chainage::{
    Alignment, DistanceExpression, Format, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    IfcClass, LocatedClass, LocatedElement, Location, Model, Report, VerticalAlignment,
    VerticalKind, VerticalSegment, WriteOptions,
};
use glam::{DVec2, DVec3};

/// A group of code 0 and those that follow it. A `POLYLINE` has its vertices.
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub kind: String,
    pub groups: Vec<(u16, String)>,
    pub vertices: Vec<DVec3>,
}

pub struct Drawing {
    pub records: Vec<Record>,
    pub report: Report,
}

impl Record {
    pub fn all(&self, code: u16) -> impl Iterator<Item = &str> {
        let groups = self.groups.iter().filter(move |group| group.0 == code);
        groups.map(|group| group.1.as_str())
    }

    pub fn text(&self, code: u16) -> &str {
        self.all(code).next().unwrap_or_default()
    }

    pub fn number(&self, code: u16) -> f64 {
        self.text(code).parse().unwrap_or(0.0)
    }

    pub fn point(&self, code: u16) -> DVec3 {
        [0, 10, 20].map(|axis| self.number(code + axis)).into()
    }

    /// The points of a line of any kind. An arc has so many that their chords are as good.
    pub fn path(&self) -> Vec<DVec3> {
        let numbers = |code| self.all(code).map(|text| text.parse().unwrap());
        match self.kind.as_str() {
            "LINE" => vec![self.point(10), self.point(11)],
            "LWPOLYLINE" => {
                let points = numbers(10).zip(numbers(20));
                points.map(|(x, y)| DVec3::new(x, y, 0.0)).collect()
            }
            "ARC" => {
                let sweep = (self.number(51) - self.number(50)).rem_euclid(360.0);
                let angles = (0..=4000).map(|step| self.number(50) + sweep * step as f64 / 4000.0);
                let spokes = angles.map(|angle| DVec2::from_angle(angle.to_radians()).extend(0.0));
                spokes
                    .map(|spoke| self.point(10) + spoke * self.number(40))
                    .collect()
            }
            _ => self.vertices.clone(),
        }
    }
}

impl Drawing {
    #[track_caller]
    pub fn of(model: &Model) -> Self {
        Self::with(model, WriteOptions::default())
    }

    #[track_caller]
    pub fn with(model: &Model, options: WriteOptions) -> Self {
        let mut bytes = Vec::new();
        let options = options.with_format(Format::Dxf);
        let report = options.write_to(model, &mut bytes).unwrap();
        Self {
            report,
            ..Self::parse(&bytes)
        }
    }

    pub fn parse(bytes: &[u8]) -> Self {
        let text = decoded(bytes);
        let lines: Vec<_> = text.strip_suffix("\r\n").unwrap().split("\r\n").collect();
        let mut records: Vec<Record> = Vec::new();
        for pair in lines.chunks(2) {
            match (pair[0].trim().parse().unwrap(), pair[1].to_owned()) {
                (0, kind) => records.push(Record {
                    kind,
                    ..Record::default()
                }),
                group => records.last_mut().unwrap().groups.push(group),
            }
        }
        let mut polyline = 0;
        for index in 0..records.len() {
            let point = records[index].point(10);
            match records[index].kind.as_str() {
                "POLYLINE" => polyline = index,
                "VERTEX" => records[polyline].vertices.push(point),
                _ => {}
            }
        }
        let report = Report::default();
        Self { records, report }
    }

    /// The groups of a variable of the header.
    pub fn variable(&self, name: &str) -> Record {
        let groups = self.records[0].groups.iter();
        let own = groups.skip_while(|group| group.1 != name).skip(1);
        Record {
            groups: own.take_while(|group| group.0 != 9).cloned().collect(),
            ..Record::default()
        }
    }

    pub fn of_kind(&self, kind: &str) -> Vec<&Record> {
        self.records.iter().filter(|it| it.kind == kind).collect()
    }

    /// The entities of a layer.
    pub fn on(&self, layer: &str) -> Vec<&Record> {
        let is_part = |record: &&Record| matches!(record.kind.as_str(), "VERTEX" | "SEQEND");
        let entities = self.records.iter().filter(|record| !is_part(record));
        entities.filter(|it| it.text(8) == layer).collect()
    }

    pub fn kinds_on(&self, layer: &str) -> Vec<&str> {
        self.on(layer).iter().map(|it| it.kind.as_str()).collect()
    }

    pub fn texts_on(&self, layer: &str) -> Vec<&str> {
        let texts = self.on(layer).into_iter().filter(|it| it.kind == "TEXT");
        texts.map(|text| text.text(1)).collect()
    }

    /// The chords of the lines on a layer.
    pub fn chords(&self, layer: &str) -> Vec<[DVec3; 2]> {
        let paths: Vec<_> = self.on(layer).into_iter().map(Record::path).collect();
        paths
            .iter()
            .flat_map(|path| path.array_windows().copied())
            .collect()
    }
}

/// The text in the code page that it names.
fn decoded(bytes: &[u8]) -> String {
    let raw = String::from_utf8_lossy(bytes);
    let number = raw.split("ANSI_").nth(1).unwrap().lines().next().unwrap();
    let label = match number {
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        other => format!("windows-{other}"),
    };
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap();
    encoding.decode(bytes).0.into_owned()
}

/// The distance from `point` to the nearest of `chords`.
pub fn gap(chords: &[[DVec3; 2]], point: DVec3) -> f64 {
    let gaps = chords.iter().map(|&[from, to]| {
        let share = (point - from).dot(to - from) / from.distance_squared(to).max(1e-30);
        from.lerp(to, share.clamp(0.0, 1.0)).distance(point)
    });
    gaps.fold(f64::INFINITY, f64::min)
}

/// A model whose alignment "A" leaves the origin eastwards, on an arc or with radius 0 a line.
pub fn bend(length: f64, radius: f64) -> Model {
    let kind = HorizontalKind::CircularArc;
    let first = HorizontalSegment::new(kind, [0.0; 2], 0.0, length, [radius; 2]);
    let mut model = Model::new("Project");
    let plan = HorizontalAlignment::new(vec![first]);
    model.alignments.push(Alignment::new("A", plan));
    model
}

/// A profile that is at 10 + d/100 over each of these ranges of the distance d.
pub fn rising(ranges: &[[f64; 2]]) -> Option<VerticalAlignment> {
    let segments = ranges.iter().map(|&[from, to]| {
        let kind = VerticalKind::ConstantGradient;
        VerticalSegment::new(kind, from, to - from, 10.0 + from / 100.0, [0.01; 2])
    });
    Some(VerticalAlignment::new(segments.collect()))
}

pub fn at(distance: f64) -> Location {
    Location::At(DistanceExpression::absolute(distance))
}

/// Adds a product of an IFC `class` along the first alignment.
pub fn add(model: &mut Model, name: &str, class: &str, location: Location) {
    let along = model.alignments[0].global_id;
    let kind = LocatedClass::LinearPhysicalElement;
    let mut element = LocatedElement::new(name, kind, along, location);
    element.ifc = IfcClass::new(class);
    model.located_elements.push(element);
}
