//! Rules for the project as a whole: its units, what it declares, its ids and its groups.

use super::subject::{Subject, each_once};
use crate::check::breaches::BreachLog;
use crate::check::edition::at_schema_label;
use crate::error::Error;
use crate::graph::{Entity, Relation};
use crate::ifc::LinkKind;
use crate::instance_id::InstanceId;
use crate::model::{GlobalId, PREFIXES};
use crate::order::evaluation_order;

/// What a project may declare. Products belong in its spatial structure instead.
const DECLARED: [&str; 8] = [
    "IfcActor",
    "IfcControl",
    "IfcGroup",
    "IfcProcess",
    "IfcProjectLibrary",
    "IfcPropertySetTemplate",
    "IfcResource",
    "IfcTypeObject",
];

/// The kinds of unit whose names have to be the standard's, each with its SI unit.
const BASE_UNITS: [(&str, &str); 4] = [
    ("AREAUNIT", "SQUARE_METRE"),
    ("LENGTHUNIT", "METRE"),
    ("PLANEANGLEUNIT", "RADIAN"),
    ("VOLUMEUNIT", "CUBIC_METRE"),
];

/// The standard's converted units, each with its size in the SI unit that has no prefix. The sizes
/// are rounded as buildingSMART's table has them.
#[rustfmt::skip]
const CONVERTED_UNITS: [(&str, f64); 33] = [
    ("inch", 0.0254), ("foot", 0.3048), ("US survey foot", 1200.0 / 3937.0), ("yard", 0.9144),
    ("mile", 1609.344),
    ("square inch", 0.000_645_16), ("square foot", 0.092_903_04), ("square yard", 0.836_127_36),
    ("acre", 4046.873), ("square mile", 2_589_988.0),
    ("cubic inch", 0.000_016_387_06), ("cubic foot", 0.028_316_846_592),
    ("cubic yard", 0.764_554_9), ("litre", 0.001), ("fluid ounce UK", 0.000_028_413_062_5),
    ("fluid ounce US", 0.000_029_573_53), ("pint UK", 0.000_568), ("pint US", 0.000_473_176_5),
    ("gallon UK", 0.004_546), ("gallon US", 0.003_785_412),
    ("degree", std::f64::consts::PI / 180.0),
    ("ounce", 28.349_523_125), ("pound", 453.592_37), ("ton UK", 1_016_046.908_8),
    ("ton US", 907_184.74),
    ("lbf", 4.448_221_615_3), ("kip", 4_448.221_615_3),
    ("psi", 6_894.757_293_2), ("ksi", 6_894_757.293_2),
    ("minute", 60.0), ("hour", 3600.0), ("day", 86_400.0),
    ("btu", 1055.056),
];

/// The share by which a unit's factor may be off. It tells the two feet apart, which differ by
/// twice as much.
const FACTOR_TOLERANCE: f64 = 1e-6;

/// How many of the groups in a circle a message names.
const MOST_GROUPS_NAMED: usize = 5;

pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    let projects = subject.graph.instances_of("IfcProject");
    one_project(subject, &projects, log);
    declarations(subject, &projects, log);
    converted_units(subject, &projects, log);
    acyclic_groups(subject, log);
}

/// `PJS101`: the file has exactly one project.
fn one_project(subject: &Subject<'_>, projects: &[InstanceId], log: &mut BreachLog) {
    let error = match projects {
        [] => {
            let error = Error::invalid("the file has no IfcProject");
            at_schema_label(subject.graph.document(), error)
        }
        [_] => return,
        [_, second, ..] => {
            let count = projects.len();
            subject.fault(*second, format_args!("is one of {count} projects"))
        }
    };
    log.of_code("PJS101").add(|| error);
}

/// `PJS002`: a project declares no product.
fn declarations(subject: &Subject<'_>, projects: &[InstanceId], log: &mut BreachLog) {
    let graph = subject.graph;
    let declares = Relation::read(
        graph,
        "IfcRelDeclares",
        "RelatingContext",
        "RelatedDefinitions",
    );
    for link in projects.iter().flat_map(|&id| declares.related(id)) {
        let entity = graph.type_of(link.other);
        if entity.is_some_and(|own| !DECLARED.iter().any(|name| own.is_a(name))) {
            log.of_code("PJS002").add(|| {
                let message = format!("the project declares {}", subject.named(link.other));
                subject.error_at(link.relationship, message)
            });
        }
    }
}

/// `PJS001`: the project's converted units have the standard's names and sizes.
fn converted_units(subject: &Subject<'_>, projects: &[InstanceId], log: &mut BreachLog) {
    let read = |id| subject.graph.get(id).ok();
    let assignments = projects.iter();
    let assignments = assignments.filter_map(|&id| read(id)?.reference("UnitsInContext"));
    let assignments = each_once(assignments).into_iter().filter_map(read);
    let units = assignments.flat_map(|all| all.references("Units").collect::<Vec<_>>());
    let units = units.filter(|&id| subject.entity_name(id) == "IfcConversionBasedUnit");
    for unit in each_once(units).into_iter().filter_map(read) {
        let faults = [unit_name_fault(&unit), unit_size_fault(&unit)];
        for fault in faults.into_iter().flatten() {
            log.of_code("PJS001")
                .add(|| subject.fault(unit.id(), fault));
        }
    }
}

fn standard_size(unit: &Entity<'_>) -> Option<f64> {
    let name = unit.text("Name")?;
    let mut known = CONVERTED_UNITS.into_iter();
    Some(known.find(|(known, _)| known.eq_ignore_ascii_case(name))?.1)
}

fn base_unit(unit: &Entity<'_>) -> Option<&'static str> {
    let kind = unit.enumeration("UnitType")?;
    Some(BASE_UNITS.into_iter().find(|(known, _)| *known == kind)?.1)
}

fn unit_name_fault(unit: &Entity<'_>) -> Option<String> {
    (base_unit(unit).is_some() && standard_size(unit).is_none()).then(|| {
        "has none of the standard's names, such as 'foot', 'US survey foot' or 'degree'".into()
    })
}

fn unit_size_fault(unit: &Entity<'_>) -> Option<String> {
    let measure = unit.follow("ConversionFactor").ok()?;
    let base = measure.follow("UnitComponent").ok()?;
    if !base.is_a("IfcSIUnit") {
        let entity = base.type_name();
        return Some(format!(
            "is defined by an {entity:.60}, and not by an SI unit"
        ));
    }
    let name = base.enumeration("Name")?;
    if let Some(wanted) = base_unit(unit).filter(|&wanted| wanted != name) {
        return Some(format!(
            "is defined by the {name:.60}, and not by the {wanted}"
        ));
    }
    let prefix = base.enumeration("Prefix").unwrap_or_default();
    let multiple = PREFIXES.iter().find(|(known, _)| *known == prefix);
    let power = match name {
        "SQUARE_METRE" => 2,
        "CUBIC_METRE" => 3,
        _ => 1,
    };
    let wanted = standard_size(unit)? / multiple.map_or(1.0, |(_, size)| size.powi(power));
    let factor = measure.real("ValueComponent").ok()?;
    ((factor - wanted).abs() > FACTOR_TOLERANCE * wanted.max(factor.abs()))
        .then(|| format!("has the factor {factor:?}, and not {wanted:?}"))
}

/// `GRP001`: no group is a member of itself, directly or through others.
fn acyclic_groups(subject: &Subject<'_>, log: &mut BreachLog) {
    let assignments = LinkKind::Groups.relation(subject.graph);
    let groups = subject.graph.instances_of("IfcGroup").into_iter();
    let memberships = groups.flat_map(|group| {
        let members = assignments.related(group).map(|link| link.other);
        let members = members.filter(|&member| subject.is_a(member, "IfcGroup"));
        members.map(move |member| (group, member))
    });
    for cycle in evaluation_order(memberships).cycles {
        log.of_code("GRP001").add(|| {
            let others = cycle[1..].iter().take(MOST_GROUPS_NAMED);
            let others: Vec<String> = others.map(|&id| subject.named(id)).collect();
            let through = match cycle.len() - 1 {
                0 => String::new(),
                1..=MOST_GROUPS_NAMED => format!(", through {}", others.join(", ")),
                count => format!(", through {count} groups such as {}", others.join(", ")),
            };
            subject.fault(cycle[0], format_args!("is a member of itself{through}"))
        });
    }
}

/// `PJS003`: each GlobalId is well formed.
pub(super) fn global_ids(subject: &Subject<'_>, log: &mut BreachLog) {
    subject.judge_ids(&subject.graph.instances_of("IfcRoot"), log, &|id, log| {
        if let Some(value) = subject.first_value(id)
            && let Some(text) = value.as_str()
            && GlobalId::decode(text).is_none()
        {
            log.of_code("PJS003").add(|| {
                let fault = format!(
                    "has the GlobalId '{text:.40}', and not 22 digits of IFC's base 64 that start \
                     with 0, 1, 2 or 3"
                );
                subject.fault(id, fault)
            });
        }
    });
}
