//! LandXML to the model.

mod cant;
mod plan;
mod points;
mod profile;
mod spiral;
mod stations;

use glam::DAffine3;
use rustc_hash::{FxHashMap, FxHashSet};

use self::points::Points;
use super::node::Node;
use super::record::{self, AlignmentRecord, Found, ProjectRecord};
use super::scan;
use super::units::FileUnits;
use crate::error::Result;
use crate::model::{Alignment, Crs, GlobalId, MapConversion, Model, Transform, Unit};
use crate::report::Report;
use crate::warning::WarningCode;

/// A model, and what its file says of itself.
pub(crate) struct Imported {
    pub(crate) model: Model,
    pub(crate) edition: Option<String>,
    pub(crate) exporter: Option<String>,
}

/// What every part of a file is read against.
struct Context<'a> {
    units: FileUnits,
    points: Points<'a>,
}

pub(crate) fn read(bytes: &[u8], report: &mut Report) -> Result<Imported> {
    let text = scan::decode(bytes, report);
    let root = scan::scan(&text, report)?;
    let units = FileUnits::read(&root, report)?;
    let mut model = project(&root, units, report);
    read_alignments(
        &root,
        &Context {
            units,
            points: Points::new(&root, units),
        },
        &mut model,
        report,
    );
    let first = model
        .alignments
        .first()
        .map(|alignment| alignment.global_id)
        .unwrap_or_default();
    model.project.global_id = model.project.global_id.or_else(|| first.derive("project"));
    Ok(Imported {
        model,
        edition: edition(&root),
        exporter: exporter(&root),
    })
}

fn edition(root: &Node<'_>) -> Option<String> {
    let is_inframodel = root
        .attribute("xmlns")
        .is_some_and(|name| name.contains("inframodel"));
    let version = root.attribute("version")?;
    Some(if is_inframodel {
        format!("{version} (InfraModel)")
    } else {
        version.into()
    })
}

fn exporter(root: &Node<'_>) -> Option<String> {
    let application = root.child("Application")?;
    let words: Vec<_> = [application.attribute("name")?]
        .into_iter()
        .chain(application.attribute("version"))
        .collect();
    Some(words.join(" "))
}

/// A model with no alignments yet.
fn project(root: &Node<'_>, units: FileUnits, report: &mut Report) -> Model {
    let (mut model, system) = (Model::default(), root.child("CoordinateSystem"));
    model.units = units.to_model();
    model.map_conversion = system.and_then(|system| map_conversion(system, units, report));
    let Some(node) = root.child("Project") else {
        return model;
    };
    (model.project.name, model.project.description) = (node.string("name"), node.string("desc"));
    if let Found::Valid(ProjectRecord {
        global_id,
        map_conversion,
    }) = record::find(node, || record::project_subject(system))
    {
        (model.project.global_id, model.map_conversion) = (global_id, map_conversion);
    }
    model
}

fn map_conversion(
    system: &Node<'_>,
    units: FileUnits,
    report: &mut Report,
) -> Option<MapConversion> {
    let code = system.attribute("epsgCode").map(|code| {
        code.trim()
            .trim_start_matches(|c: char| !c.is_ascii_digit())
    });
    let code = code
        .filter(|code| !matches!(*code, "" | "0"))
        .map(|code| format!("EPSG:{code}"));
    let name = system
        .string("name")
        .or_else(|| system.string("horizontalCoordinateSystemName"));
    let crs = Crs {
        description: system
            .string("desc")
            .or_else(|| name.clone().filter(|_| code.is_some())),
        name: code.or(name),
        geodetic_datum: system
            .string("horizontalDatum")
            .or_else(|| system.string("datum")),
        vertical_datum: system
            .string("verticalDatum")
            .or_else(|| system.string("verticalCoordinateSystemName")),
        well_known_text: system.string("ogcWktCode"),
        ..Crs::default()
    };
    if system
        .number("rotationAngle")
        .is_ok_and(|angle| angle.is_some_and(|angle| angle != 0.0))
    {
        report.warn(WarningCode::RotationAngle, || {
            system
                .error("rotationAngle is not applied, as LandXML gives it no centre; coordinates are kept as they are")
        });
    }
    (crs != Crs::default()).then(|| MapConversion {
        crs,
        map_unit: Unit::length(units.length),
        ..Default::default()
    })
}

fn read_alignments(root: &Node<'_>, context: &Context<'_>, model: &mut Model, report: &mut Report) {
    let (map, units) = (
        model.map_conversion.as_ref(),
        [context.units.length, context.units.height],
    );
    let find = |node| record::find(node, || record::alignment_subject(node, units, map));
    let records: Vec<Found<AlignmentRecord>> = root.all("Alignment").map(find).collect();
    let mut recorded = FxHashSet::default();
    let is_first: Vec<bool> = records
        .iter()
        .map(|r| matches!(r, Found::Valid(r) if recorded.insert(r.alignment.global_id)))
        .collect();
    let to_project = record::file_frame(map)
        .unwrap_or(DAffine3::IDENTITY)
        .inverse();
    let mut repeats: FxHashMap<GlobalId, usize> = recorded.iter().map(|id| (*id, 1)).collect();
    let mut unique = |id: GlobalId| {
        let count = repeats.entry(id).or_default();
        *count += 1;
        if *count == 1 {
            id
        } else {
            id.repeated(*count - 1)
        }
    };
    for ((node, found), is_first) in root.all("Alignment").zip(records).zip(is_first) {
        let has_plan = |a: &Alignment| {
            a.horizontal.is_some() || a.parent.is_some_and(|id| recorded.contains(&id))
        };
        let read = match found {
            Found::Valid(mut record) if is_first && has_plan(&record.alignment) => {
                record.alignment.parent =
                    record.alignment.parent.filter(|id| recorded.contains(id));
                for station in &mut record.stations {
                    station.parent = station.parent.filter(|id| recorded.contains(id));
                }
                Some(record)
            }
            found => {
                if !matches!(found, Found::None) {
                    report.warn(WarningCode::Edited, || {
                        node.error(
                            "this alignment was edited after chainage wrote it, so it is read from its LandXML alone",
                        )
                    });
                }
                // A record that is set aside still owns its id.
                let identify = |id| {
                    if is_first && recorded.contains(&id) {
                        id
                    } else {
                        unique(id)
                    }
                };
                let result =
                    alignment(node, context, identify, report).map_err(|error| about(node, error));
                report.or_skip(result).flatten().map(|mut record| {
                    record.alignment.placement = Transform::from_affine(to_project);
                    record
                })
            }
        };
        let Some(AlignmentRecord {
            alignment,
            stations,
        }) = read
        else {
            continue;
        };
        // LandXML requires a name, so one that has none is written under its GlobalId.
        let name = node
            .string("name")
            .filter(|name| GlobalId::decode(name) != Some(alignment.global_id));
        model.alignments.push(Alignment {
            name,
            description: node.string("desc"),
            ..alignment
        });
        model.located_elements.extend(stations);
        report.leave_out("LandXML features", count_features(node));
    }
}

fn about(alignment: &Node<'_>, error: crate::error::Error) -> crate::error::Error {
    error.context(format_args!(
        "alignment '{:.80}'",
        alignment.attribute("name").unwrap_or_default()
    ))
}

fn count_features(node: &Node<'_>) -> usize {
    let count = |child: &Node<'_>| match child.name == "Feature" {
        true => usize::from(!record::is_ours(child)),
        false => count_features(child),
    };
    node.children.iter().map(count).sum()
}

/// `None` for an alignment with no geometry. `identify` makes an id unique in the file.
fn alignment(
    node: &Node<'_>,
    context: &Context<'_>,
    identify: impl FnOnce(GlobalId) -> GlobalId,
    report: &mut Report,
) -> Result<Option<AlignmentRecord>> {
    let units = context.units;
    let (horizontal, heights) = plan::read(node, context, report)?;
    if horizontal.segments.is_empty() {
        if node
            .child("AlignPIs")
            .is_some_and(|points| !points.children.is_empty())
        {
            return Err(node
                .error("it is given by AlignPIs alone, which are not read")
                .advise("export its CoordGeom"));
        }
        report.warn(WarningCode::EmptyAlignment, || {
            about(
                node,
                node.error("it has no geometry in plan, and is left out"),
            )
        });
        return Ok(None);
    }
    let first_element = node
        .child("CoordGeom")
        .and_then(|geometry| geometry.children.first());
    let start = [node]
        .into_iter()
        .chain(first_element)
        .find_map(|node| units.length_of(node, "staStart").transpose());
    let start = start.transpose()?.unwrap_or(0.0);
    let mut alignment = Alignment::new(node.attribute("name").unwrap_or_default(), horizontal);
    let stated_id = node
        .attribute("oID")
        .and_then(GlobalId::decode)
        .filter(|id| !id.is_nil());
    alignment.global_id = identify(stated_id.unwrap_or(alignment.global_id));
    alignment.start_station = Some(start);
    let stations = stations::read(node, &alignment, units, report)?;
    profile::read(node, &mut alignment, &heights, units, report);
    let mut cants = node
        .all("Cant")
        .filter(|cant| cant.child("CantStation").is_some());
    if let Some(cant) = cants.next() {
        let first_equation = stations
            .first()
            .and_then(|s| s.positions().next()?.distance_along_from_start);
        let result = cant::read(cant, &alignment, first_equation, units, report);
        alignment.cant = report
            .or_skip(result.map_err(|error| about(node, error)))
            .flatten();
    }
    report.leave_out("further cant layouts", cants.count());
    Ok(Some(AlignmentRecord {
        alignment,
        stations,
    }))
}
