//! Small models, and ways to look into what is written of them.

use chainage::{
    Alignment, DistanceExpression, Format, HorizontalAlignment, HorizontalKind, HorizontalSegment,
    IfcClass, LocatedClass, LocatedElement, Location, Model, Report, WriteOptions,
};

/// 400 m of line from the origin in this `direction`.
pub fn straight(direction: f64) -> Model {
    let line = HorizontalSegment::new(HorizontalKind::Line, [0.0; 2], direction, 400.0, [0.0; 2]);
    let mut model = Model::new("Project");
    let plan = HorizontalAlignment::new(vec![line]);
    model.alignments.push(Alignment::new("Line", plan));
    model
}

/// Adds a product of this IFC `class` at 100 m.
pub fn add<'m>(model: &'m mut Model, name: &str, class: &str) -> &'m mut LocatedElement {
    let at = Location::At(DistanceExpression::absolute(100.0));
    let along = model.alignments[0].global_id;
    let mut element = LocatedElement::new(name, LocatedClass::LinearPhysicalElement, along, at);
    element.ifc = IfcClass::new(class);
    model.located_elements.push(element);
    model.located_elements.last_mut().unwrap()
}

/// An IFC text, and what its writer had to say.
pub struct Export {
    pub text: String,
    pub report: Report,
}

impl Export {
    #[track_caller]
    pub fn of(model: &Model) -> Self {
        Self::with(model, WriteOptions::default())
    }

    /// The text `base` with the edits of `model`.
    #[track_caller]
    pub fn onto(model: &Model, base: &str) -> Self {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, base).unwrap();
        let mut options = WriteOptions::default();
        options.base = Some(file.path().into());
        Self::with(model, options)
    }

    #[track_caller]
    pub fn with(model: &Model, mut options: WriteOptions) -> Self {
        options.format = Some(Format::Ifc);
        let mut bytes = Vec::new();
        let report = options.write_to(model, &mut bytes).unwrap();
        let text = String::from_utf8(bytes).unwrap();
        Self { text, report }
    }

    pub fn codes(&self) -> Vec<&str> {
        let warnings = self.report.warnings().iter();
        warnings.map(|warning| warning.code()).collect()
    }

    /// What stands in the brackets of each instance of `entity`.
    pub fn records(&self, entity: &str) -> Vec<&str> {
        let opening = format!("={entity}(");
        let lines = self.text.lines();
        let rests = lines.filter_map(|line| Some(line.split_once(&opening)?.1));
        rests.map(|rest| rest.strip_suffix(");").unwrap()).collect()
    }
}
