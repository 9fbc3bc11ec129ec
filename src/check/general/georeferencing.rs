//! Rules for reference systems, and for the operations that lead to them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::subject::{Subject, quoted};
use crate::check::breaches::BreachLog;
use crate::crs::CrsKind;
use crate::error::Error;
use crate::graph::{Entity, Graph};
use crate::ifc::epsg_names::{DATUM_ADVICE, EPSG_PREFIX, code_fault, height_fault, named_system};
use crate::ifc::read_scale;
use crate::instance_id::InstanceId;
use crate::schema::Edition;

/// The name of a system that well-known text defines.
const WKT_NAME: &str = "WKT";

/// The share by which a scale may be off: a centimetre at the largest northings.
const SCALE_TOLERANCE: f64 = 1e-9;

/// How many references are followed to compare two operations. From an operation to the SI unit
/// behind its system's unit there are four.
const DEEPEST_COMPARISON: usize = 8;

pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    if !subject.is_at_least(Edition::Ifc4) {
        return;
    }
    facility_has_system(subject, log);
    subject.judge_all("IfcCoordinateReferenceSystem", log, &|system, log| {
        epsg_codes(system, log);
        vertical_datum(system, log);
    });
    scales(subject, log);
    if subject.is_at_least(Edition::Ifc4x3) {
        one_operation(subject, log);
        well_known_texts(subject, log);
        subject.judge_all("IfcRigidOperation", log, &|operation, log| {
            rigid_measures(subject, operation, log);
        });
    }
}

/// `GRF003`: a file with a facility has a reference system.
fn facility_has_system(subject: &Subject<'_>, log: &mut BreachLog) {
    let (facility, system) = match subject.graph.edition() {
        Edition::Ifc4 => ("IfcBuilding", "IfcProjectedCRS"),
        _ => ("IfcFacility", "IfcCoordinateReferenceSystem"),
    };
    if subject.graph.count_of(system) == 0
        && let Some(&first) = subject.graph.instances_of(facility).first()
    {
        let fault = "is in a file that has no coordinate reference system";
        log.of_code("GRF003").add(|| subject.fault(first, fault));
    }
}

/// `GRF004`: what starts as an EPSG code is that of a current reference system.
fn epsg_codes(system: &Entity<'_>, log: &mut BreachLog) {
    for attribute in ["Name", "GeodeticDatum", "VerticalDatum"] {
        if let Some(fault) = system.text(attribute).and_then(code_fault) {
            log.of_code("GRF004").add(|| match attribute {
                "Name" => label_error(system, attribute, fault),
                _ => label_error(system, attribute, fault).advise(DATUM_ADVICE),
            });
        }
    }
}

/// `GRF007`: a system that is named as the vertical datum has heights.
fn vertical_datum(system: &Entity<'_>, log: &mut BreachLog) {
    if let Some(fault) = system.text("VerticalDatum").and_then(height_fault) {
        log.of_code("GRF007")
            .add(|| label_error(system, "VerticalDatum", &fault));
    }
}

fn label_error(system: &Entity<'_>, attribute: &str, fault: &str) -> Error {
    let (entity, text) = (system.type_name(), quoted(system.text(attribute)));
    system.error(format_args!("{entity} has the {attribute} {text}, {fault}"))
}

/// `GRF005`: a map conversion's scale turns the project's unit into that of the map.
fn scales(subject: &Subject<'_>, log: &mut BreachLog) {
    let Some(units) = subject.units() else {
        return;
    };
    subject.judge_all("IfcMapConversion", log, &|conversion, log| {
        if let Some(fault) = scale_fault(conversion, units.length) {
            log.of_code("GRF005")
                .add(|| subject.fault(conversion.id(), fault));
        }
    });
}

/// The published rule divides the other way round, against the standard's formula. As in the
/// service, the unit of an EPSG system counts before the MapUnit.
fn scale_fault(conversion: &Entity<'_>, project_unit: f64) -> Option<String> {
    let system = conversion.follow("TargetCRS").ok()?;
    let map_unit = match system.text("Name").and_then(named_system) {
        Some(entry) if matches!(entry.kind, CrsKind::Projected | CrsKind::Compound) => entry.unit,
        Some(_) => None,
        None => Some(read_scale(&system.follow("MapUnit").ok()?).ok()?.factor),
    };
    let Some(map_unit) = map_unit else {
        let name = quoted(system.text("Name"));
        return Some(format!(
            "leads to {name}, which has no grid with a unit of length"
        ));
    };
    let wanted = project_unit / map_unit;
    let stated = conversion.optional_real("Scale").ok()?;
    let scale = stated.filter(|&scale| scale != 0.0).unwrap_or(1.0);
    ((scale - wanted).abs() > SCALE_TOLERANCE * wanted).then(|| {
        let scale = stated.map_or("no Scale".into(), |scale| format!("the Scale {scale:?}"));
        format!(
            "has {scale}, but from the project's unit of {project_unit:?} m to the map's of \
             {map_unit:?} m it is {wanted:?}"
        )
    })
}

/// `GRF006`: a system has an EPSG code as its name, or else that name is 'WKT' and a text defines
/// the system.
fn well_known_texts(subject: &Subject<'_>, log: &mut BreachLog) {
    let graph = subject.graph;
    let texts = graph.instances_of("IfcWellKnownText").into_iter();
    let defined: FxHashSet<InstanceId> = texts
        .filter_map(|id| graph.get(id).ok()?.reference("CoordinateReferenceSystem"))
        .collect();
    subject.judge_all("IfcCoordinateReferenceSystem", log, &|system, log| {
        let name = system.text("Name").unwrap_or_default();
        let fault = match (name == WKT_NAME, defined.contains(&system.id())) {
            (true, true) => return,
            (true, false) => "has no IfcWellKnownText that defines it",
            (false, true) => "is defined by an IfcWellKnownText, so its name has to be 'WKT'",
            (false, false) if name.starts_with(EPSG_PREFIX) => return,
            (false, false) => "has neither an EPSG code as its name nor an IfcWellKnownText",
        };
        log.of_code("GRF006")
            .add(|| subject.fault(system.id(), fault));
    });
}

/// `GRF008`: a rigid operation shifts by lengths or by angles. The published rule names the unit
/// of angle where it means the measure.
fn rigid_measures(subject: &Subject<'_>, operation: &Entity<'_>, log: &mut BreachLog) {
    for attribute in ["FirstCoordinate", "SecondCoordinate"] {
        if let Some(measure) = operation.value(attribute).type_name()
            && !matches!(measure, "IFCLENGTHMEASURE" | "IFCPLANEANGLEMEASURE")
        {
            let known = subject.graph.schema().type_named(measure);
            let measure = known.map_or(measure, |known| known.name());
            log.of_code("GRF008").add(|| {
                let fault = format!("has its {attribute} as an {measure:.60}");
                subject.fault(operation.id(), fault)
            });
        }
    }
}

/// `GRF001`: all geometric contexts have the same operation, or none has any.
fn one_operation(subject: &Subject<'_>, log: &mut BreachLog) {
    let graph = subject.graph;
    let contexts = subject.instances_of_exactly("IfcGeometricRepresentationContext");
    let mut operations = FxHashMap::default();
    for operation in graph.instances_of("IfcCoordinateOperation") {
        if let Some(source) = subject
            .first_value(operation)
            .and_then(|one| one.as_reference())
        {
            operations.entry(source).or_insert(operation);
        }
    }
    let mut placed = contexts.iter();
    let Some((model, &first)) = placed.find_map(|id| Some((id, operations.get(id)?))) else {
        return;
    };
    for &context in &contexts {
        let fault = match operations.get(&context) {
            None => format!("has no coordinate operation, but the context {model} has {first}"),
            Some(&own) => match difference(graph, [first, own], DEEPEST_COMPARISON) {
                Some(what) => format!(
                    "has the operation {own}, which differs in its {what} from {first} of the \
                     context {model}"
                ),
                None => continue,
            },
        };
        log.of_code("GRF001").add(|| subject.fault(context, fault));
    }
}

/// The first attribute in which two instances differ, by value and apart from their SourceCRS.
fn difference(graph: &Graph<'_>, ids: [InstanceId; 2], depth: usize) -> Option<&'static str> {
    if ids[0] == ids[1] || depth == 0 {
        return None;
    }
    let (one, other) = (graph.get(ids[0]).ok()?, graph.get(ids[1]).ok()?);
    if one.type_name() != other.type_name() {
        return Some("entity");
    }
    let names = one.entity_type()?.attributes().iter().map(|own| own.name);
    names.filter(|&name| name != "SourceCRS").find(|name| {
        match (one.reference(name), other.reference(name)) {
            (Some(a), Some(b)) => difference(graph, [a, b], depth - 1).is_some(),
            _ => one.value(name) != other.value(name),
        }
    })
}
