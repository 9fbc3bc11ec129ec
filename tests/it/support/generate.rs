//! Seeded models with every kind of segment, location and element.

use chainage::*;
use fastrand::Rng;

/// Makes the same models for the same seed.
pub struct Generator {
    pub rng: Rng,
    /// How many names have been made, which keeps them distinct.
    count: u64,
    seed: u64,
}

const TRANSITIONS: [HorizontalKind; 7] = {
    use HorizontalKind::*;
    [Clothoid, Cubic, Helmert, Bloss, Cosine, Sine, VienneseBend]
};

const RAMPS: [CantKind; 7] = {
    use CantKind::*;
    [Constant, Linear, Helmert, Bloss, Cosine, Sine, VienneseBend]
};

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            count: 0,
            seed,
        }
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.rng.f64()
    }

    pub fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.rng.usize(..all.len())].clone()
    }

    pub fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.rng.bool().then(|| make(self))
    }

    pub fn name(&mut self) -> String {
        self.count += 1;
        format!(
            "{}{}-{}",
            self.pick(&["N", "Süd 東 ", "it's \\ ", "=<b>;#"]),
            self.seed,
            self.count
        )
    }

    pub fn plan(&mut self) -> HorizontalAlignment {
        let start = [self.between(-1e5, 1e5), self.between(-1e5, 1e5)];
        let first = HorizontalSegment::new(
            HorizontalKind::Line,
            start,
            self.between(-3.0, 3.0),
            self.between(50.0, 200.0),
            [0.0; 2],
        );
        let mut plan = HorizontalAlignment::new(vec![first]);
        for _ in 0..self.rng.usize(2..5) {
            let kind = self.pick(&TRANSITIONS);
            let radius = self.between(250.0, 2000.0) * self.pick(&[1.0, -1.0, 0.0]);
            plan.append(kind, self.between(40.0, 150.0), radius)
                .unwrap();
            let identity = &mut plan.segments.last_mut().unwrap().identity;
            identity.name = self.maybe(Self::name);
            identity.start_tag = self.maybe(Self::name);
            identity.global_id = self
                .maybe(|g| GlobalId::from_name(&g.name()))
                .unwrap_or_default();
            if self.rng.bool() {
                plan.append(
                    HorizontalKind::CircularArc,
                    self.between(20.0, 200.0),
                    radius,
                )
                .unwrap();
            }
        }
        plan
    }

    pub fn profile(&mut self, length: f64) -> VerticalAlignment {
        use VerticalKind::*;
        let first = VerticalSegment::new(
            ConstantGradient,
            0.0,
            length / 7.0,
            self.between(0.0, 900.0),
            [self.between(-0.04, 0.04); 2],
        );
        let mut profile = VerticalAlignment::new(vec![first]);
        for _ in 0..3 {
            let kind = self.pick(&[ParabolicArc, CircularArc, Clothoid]);
            let gradient = self.between(-0.04, 0.04);
            profile
                .append(kind, length / 7.0, gradient)
                .unwrap()
                .append(ConstantGradient, length / 7.0, gradient)
                .unwrap();
        }
        profile.name = self.maybe(Self::name);
        profile
    }

    pub fn cant(&mut self, plan: &HorizontalAlignment) -> CantAlignment {
        let about_centre = self.rng.bool();
        let mut segments = Vec::new();
        let mut distance = 0.0;
        let mut rails = [0.0; 2];
        for segment in &plan.segments {
            let kind = self.pick(&RAMPS);
            let raise = self.between(0.0, 0.15);
            let end = if about_centre {
                [-raise / 2.0, raise / 2.0]
            } else {
                [0.0, raise]
            };
            let next = CantSegment::new(
                kind,
                distance,
                segment.length,
                [rails[0], end[0]],
                [rails[1], end[1]],
            );
            distance += segment.length;
            rails = [next.left()[1], next.right()[1]];
            segments.push(next);
        }
        CantAlignment::new(1.5, segments)
    }

    pub fn properties(&mut self) -> PropertySets {
        let mut sets = PropertySets::default();
        for _ in 0..self.rng.usize(..4) {
            let text = self.name();
            let number = self.between(0.1, 99.0);
            let mut property = self.pick(&[
                Property::label(&text),
                Property::length(number),
                Property::new("IfcPlaneAngleMeasure", PropertyValue::Real(number)),
                Property::new("IfcAreaMeasure", PropertyValue::Real(number)),
                Property::new("IfcInteger", PropertyValue::Integer(number as i64)),
                Property::new("IfcBoolean", PropertyValue::Boolean(true)),
                Property::new("IfcLogical", PropertyValue::Unset),
                Property::new(
                    "IfcLengthMeasure",
                    PropertyValue::List(vec![
                        PropertyValue::Real(number),
                        PropertyValue::Real(1.5),
                    ]),
                ),
            ]);
            property.enumerated = property.value.as_text().is_some() && self.rng.bool();
            sets.insert(
                self.pick(&["Asset", "Survey"]),
                self.pick(&["A", "B", "C"]),
                property,
            );
        }
        sets
    }

    pub fn alignment(&mut self) -> Alignment {
        let mut plan = self.plan();
        let cant = self.maybe(|g| g.cant(&plan));
        for bend in plan
            .segments
            .iter_mut()
            .filter(|segment| segment.kind == HorizontalKind::VienneseBend)
        {
            bend.gravity_center_line_height = Some(1.8);
        }
        let length = plan.length();
        let mut line = Alignment::new(&self.name(), plan);
        line.main_vertical = self.maybe(|g| g.profile(length));
        line.cant = cant;
        line.other_verticals = (0..self.pick(&[0, 0, 0, 2]))
            .map(|_| self.profile(length))
            .collect();
        line.start_station = self.maybe(|g| g.between(-500.0, 9000.0));
        line.start_value = self.pick(&[0.0, 0.0, 250.0]);
        line.role = self.pick(&[AlignmentRole::Design, AlignmentRole::Linear]);
        line.property_sets = self.properties();
        if self.rng.bool() {
            line.placement = Transform {
                origin: [100.0, -50.0, 7.0],
                orientation: Orientation::turned(self.between(-3.0, 3.0)),
            };
        }
        line
    }

    /// A position on `line`, absolute or measured from one of its referents.
    pub fn position(&mut self, model: &Model, line: &Alignment) -> DistanceExpression {
        let network = model.network().unwrap();
        let distance = self.between(
            0.0,
            network
                .centreline(&line.global_id.to_string())
                .unwrap()
                .length(),
        );
        let mut position = DistanceExpression::absolute(distance + line.start_value);
        let mut referents = network.placements_along(line.global_id);
        referents.retain(|placement| placement.element.class.is_referent() && placement.index == 0);
        if !referents.is_empty() && self.rng.bool() {
            let referent = self.pick(&referents);
            position.referent = Some(referent.element.global_id);
            position.distance_along_from_referent = self.maybe(|_| distance - referent.at.distance);
            position
                .distance_along_from_start
                .take_if(|_| position.distance_along_from_referent.is_some() && self.rng.bool());
            if self.rng.u8(..3) == 0 {
                return DistanceExpression::relative(referent.element.global_id, 0.0);
            }
        }
        position.longitudinal_offset = self.pick(&[0.0, 0.4]);
        position.offset(self.pick(&[0.0, -3.0, 4.5]), self.pick(&[0.0, 2.5]))
    }

    pub fn locations(&mut self, model: &Model, line: &Alignment) -> Vec<Location> {
        let location = |g: &mut Self| match g.rng.bool() {
            true => Location::At(g.position(model, line)),
            false => Location::FromTo(g.position(model, line), g.position(model, line)),
        };
        (0..self.pick(&[1, 1, 1, 3]))
            .map(|_| location(self))
            .collect()
    }

    pub fn element(&mut self, model: &Model) -> LocatedElement {
        use LocatedClass::*;
        let line = self.pick(&model.alignments);
        let mut mark = chainage::AlignmentStation::new(self.between(0.0, 9000.0));
        mark.decreasing = self.rng.u8(..4) == 0;
        mark.incoming_station = self.maybe(|g| g.between(0.0, 9000.0));
        let classes = [
            LinearPhysicalElement,
            LinearLocation,
            LinearLocationRecord,
            LinearlyLocatedAttribution,
            Referent,
            AlignmentStation(mark),
        ];
        let class = self.pick(&classes);
        let first = Location::At(self.position(model, &line));
        let mut element = LocatedElement::new(&self.name(), class, line.global_id, first);
        if !class.is_referent() {
            element.locations = self.locations(model, &line);
        }
        if class == LinearPhysicalElement && self.rng.bool() {
            element.ifc = IfcClass::new("IfcSignal");
            element.ifc.predefined_type = Some("VISUAL".into());
            element.ifc.tag = self.maybe(Self::name);
            element.type_definition = self.maybe(|_| model.types[1].global_id);
        }
        element.parent = self.maybe(|g| g.pick(&model.elements).global_id);
        element.subject = self.maybe(|g| g.pick(&model.elements).global_id);
        element.basis = self.pick(&[Basis::Plan, Basis::Profile, Basis::Cant]);
        element.orientation = self
            .maybe(|g| Orientation::turned(g.between(-3.0, 3.0)))
            .unwrap_or_default();
        element.description = self.maybe(Self::name);
        element.property_sets = self.properties();
        element
    }

    pub fn model(&mut self) -> Model {
        let mut model = Model::new(&self.name());
        model.units.length = self.pick(&["m", "mm", "ft", "us-ft"]).parse().unwrap();
        model.units.angle =
            Unit::angle(self.pick(&[1.0, 1_f64.to_radians(), 0.9_f64.to_radians()]));
        model.map_conversion = self.maybe(|g| {
            let mut map = MapConversion::new("EPSG:25832");
            map.origin = [5e5, 56e5, 10.0];
            map.rotation = g.between(-1.0, 1.0);
            map.scale = g.pick(&[[1.0; 3], [0.9996, 0.9996, 1.0]]);
            map
        });
        model.types = vec![
            Element::new("Track axis", "IfcTypeProduct"),
            Element::new("Light signal", "IfcSignalType"),
        ];
        model.types[1].property_sets = self.properties();
        model.design_alignments = vec![Element::new("Variant A", "IfcGroup")];
        model.elements = ["IfcSite", "IfcRailway", "IfcWall"]
            .map(|class| Element::new(class, class))
            .into();
        model.elements[1].parent = Some(model.elements[0].global_id);
        for _ in 0..self.rng.usize(1..3) {
            let mut line = self.alignment();
            line.type_definition = self.maybe(|_| model.types[0].global_id);
            line.design_alignments = self.maybe(|_| model.design_alignments[0].global_id);
            line.linear_element_source = self.maybe(|g| g.pick(&model.elements).global_id);
            let mut child = Alignment::default();
            child.global_id = line.global_id.derive("child");
            child.parent = Some(line.global_id);
            child.main_vertical = Some(self.profile(line.horizontal.as_ref().unwrap().length()));
            model.alignments.push(line);
            if self.rng.u8(..3) == 0 {
                model.alignments.push(child);
            }
        }
        for _ in 0..self.rng.usize(3..9) {
            let element = self.element(&model);
            model.located_elements.push(element);
        }
        model
    }
}
