//! Rules for what is part of what, and what lies where.

use super::subject::Subject;
use crate::check::breaches::BreachLog;
use crate::graph::{Link, Relation};
use crate::ifc::LinkKind;
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType};

/// Each entity with those that it may be part of. A row holds for the subtypes on both sides.
type Composition = [(&'static str, &'static [&'static str])];

#[rustfmt::skip]
const SPATIAL_PARTS: &Composition = &[
    ("IfcSite", &["IfcProject", "IfcSite"]),
    ("IfcFacility", &["IfcProject", "IfcSite", "IfcFacility"]),
    // In IFC4 a building is no facility.
    ("IfcBuilding", &["IfcProject", "IfcSite", "IfcBuilding"]),
    ("IfcBuildingStorey", &["IfcBuilding", "IfcBuildingStorey"]),
    ("IfcBridgePart", &["IfcBridge", "IfcBridgePart"]),
    ("IfcMarinePart", &["IfcMarineFacility", "IfcMarinePart"]),
    ("IfcRailwayPart", &["IfcRailway", "IfcRailwayPart"]),
    ("IfcRoadPart", &["IfcRoad", "IfcRoadPart"]),
    ("IfcFacilityPartCommon", &["IfcFacility", "IfcFacilityPartCommon"]),
    ("IfcExternalSpatialElement", &["IfcProject", "IfcSite", "IfcExternalSpatialElement"]),
    ("IfcSpace", &[
        "IfcProject", "IfcSite", "IfcFacility", "IfcBuilding", "IfcBuildingStorey", "IfcBridgePart",
        "IfcMarinePart", "IfcRailwayPart", "IfcRoadPart", "IfcFacilityPartCommon", "IfcSpace",
    ]),
    ("IfcAlignment", &["IfcProject"]),
];

const STAIR_PARTS: &Composition = &[
    ("IfcRailing", &["IfcStair"]),
    ("IfcSlab", &["IfcStair"]),
    ("IfcStairFlight", &["IfcStair"]),
];

/// The containers that have no shape of their own, each with the first edition that says so.
const SHAPELESS: [(&str, Edition); 6] = [
    ("IfcBuildingStorey", Edition::Ifc2x3),
    ("IfcSite", Edition::Ifc4),
    ("IfcBridge", Edition::Ifc4x3),
    ("IfcMarineFacility", Edition::Ifc4x3),
    ("IfcRailway", Edition::Ifc4x3),
    ("IfcRoad", Edition::Ifc4x3),
];

/// The relationships that give a product its place.
struct Hierarchy<'g> {
    subject: &'g Subject<'g>,
    /// Aggregation, and in IFC2X3 nesting too.
    decomposes: Relation,
    nests: Relation,
    contains: Relation,
    voids: Relation,
    adheres: Relation,
}

pub(super) fn check(subject: &Subject<'_>, log: &mut BreachLog) {
    let (graph, hierarchy) = (subject.graph, Hierarchy::read(subject));
    subject.judge_ids(&graph.instances_of("IfcProduct"), log, &|id, log| {
        if let Some(entity) = graph.type_of(id) {
            hierarchy.product(id, entity, log);
        }
    });
    subject.judge_ids(&graph.instances_of("IfcStair"), log, &|id, log| {
        hierarchy.parts(id, STAIR_PARTS, "BLT003", log);
    });
    if subject.is_at_least(Edition::Ifc4) {
        for entity in ["IfcProject", "IfcSpatialElement"] {
            subject.judge_ids(&graph.instances_of(entity), log, &|id, log| {
                hierarchy.spatial_parent(id, log);
                hierarchy.parts(id, SPATIAL_PARTS, "SPS002", log);
            });
        }
    }
    shapeless_containers(subject, log);
}

/// `SPS008`: a storey, a site or a facility for traffic leaves the shapes to what it holds.
fn shapeless_containers(subject: &Subject<'_>, log: &mut BreachLog) {
    for (entity, since) in SHAPELESS {
        if subject.is_at_least(since) {
            subject.judge_all(entity, log, &|container, log| {
                if !container.value("Representation").is_unset() {
                    log.of_code("SPS008")
                        .add(|| subject.fault(container.id(), "has a shape of its own"));
                }
            });
        }
    }
}

fn first(mut links: impl Iterator<Item = Link>) -> Option<InstanceId> {
    links.next().map(|link| link.other)
}

impl<'g> Hierarchy<'g> {
    fn read(subject: &'g Subject<'g>) -> Self {
        let graph = subject.graph;
        let decomposes = match graph.edition() {
            Edition::Ifc2x3 => Relation::read(
                graph,
                "IfcRelDecomposes",
                "RelatingObject",
                "RelatedObjects",
            ),
            _ => LinkKind::Aggregates.relation(graph),
        };
        Self {
            subject,
            decomposes,
            nests: LinkKind::Nests.relation(graph),
            contains: LinkKind::Contains.relation(graph),
            voids: LinkKind::Voids.relation(graph),
            adheres: LinkKind::Adheres.relation(graph),
        }
    }

    fn product(&self, id: InstanceId, entity: &EntityType, log: &mut BreachLog) {
        if entity.is_a("IfcElement") {
            self.part_is_not_contained(id, log);
            self.one_place(id, entity, log);
            if !entity.is_a("IfcFeatureElement") && first(self.decomposes.relating(id)).is_none() {
                self.is_contained(id, log);
            }
        } else if entity.is_a("IfcGrid") {
            self.is_contained(id, log);
        } else if entity.is_a("IfcAnnotation") {
            let mut hosts = self.nests.relating(id);
            if !hosts.any(|host| self.subject.is_a(host.other, "IfcAnnotation")) {
                self.is_contained(id, log);
            }
        } else if entity.is_a("IfcPositioningElement") {
            // Of the other products, the service sees the container of these alone.
            self.is_not_contained(id, log);
        }
    }

    /// `SPS007`, for what has to be contained.
    fn is_contained(&self, id: InstanceId, log: &mut BreachLog) {
        let subject = self.subject;
        let mut containers = self.contains.relating(id);
        if containers.any(|link| subject.is_a(link.other, "IfcSpatialStructureElement")) {
            return;
        }
        log.of_code("SPS007").add_kind("loose", || {
            let fault = match first(self.contains.relating(id)) {
                Some(other) => format!(
                    "is contained in {}, which is no part of the spatial structure",
                    subject.named(other)
                ),
                None => "is not contained in a site, a facility or a part of one".into(),
            };
            let advice =
                "add it to an IfcRelContainedInSpatialStructure of the place that it is in";
            subject.fault(id, fault).advise(advice)
        });
    }

    /// `SPS007`, for what may not be contained.
    fn is_not_contained(&self, id: InstanceId, log: &mut BreachLog) {
        let subject = self.subject;
        if let Some(container) = first(self.contains.relating(id)) {
            log.of_code("SPS007").add_kind(subject.entity_name(id), || {
                let fault = format!(
                    "is contained in {}, but only elements, annotations and grids may be",
                    subject.named(container)
                );
                let advice = "tie it to the place by IfcRelReferencedInSpatialStructure instead";
                subject.fault(id, fault).advise(advice)
            });
        }
    }

    /// `SPS003`, and `SPS007` again if the whole is an element: a part lies where its whole does.
    fn part_is_not_contained(&self, id: InstanceId, log: &mut BreachLog) {
        let subject = self.subject;
        let Some(whole) = self.decomposes.relating(id).next() else {
            return;
        };
        let Some(container) = first(self.contains.relating(id)) else {
            return;
        };
        let describe = || {
            let (whole, container) = (subject.named(whole.other), subject.named(container));
            let fault = format!("is part of {whole}, and is contained in {container} too");
            let advice = "take the part out of the IfcRelContainedInSpatialStructure";
            subject.fault(id, fault).advise(advice)
        };
        log.of_code("SPS003").add(describe);
        if subject.is_a(whole.other, "IfcElement")
            && subject.is_a(whole.relationship, "IfcRelAggregates")
        {
            log.of_code("SPS007").add_kind("part", describe);
        }
    }

    /// `SPS005`: an element has its place by exactly one kind of relationship.
    fn one_place(&self, id: InstanceId, entity: &EntityType, log: &mut BreachLog) {
        let subject = self.subject;
        let host = |relation: &Relation| first(relation.relating(id));
        let places = [
            ("part of", host(&self.decomposes)),
            ("contained in", host(&self.contains)),
            (
                "nested in",
                host(&self.nests).filter(|_| subject.is_at_least(Edition::Ifc4)),
            ),
            (
                "cut out of",
                host(&self.voids).filter(|_| entity.is_a("IfcFeatureElementSubtraction")),
            ),
            (
                "stuck to",
                host(&self.adheres).filter(|_| entity.is_a("IfcSurfaceFeature")),
            ),
        ];
        let places = places
            .into_iter()
            .filter_map(|(how, host)| Some((how, host?)));
        let count = places.clone().count();
        if count == 1 {
            return;
        }
        log.of_code("SPS005").add_kind(count, || {
            let in_words = places.map(|(how, host)| format!("{how} {}", subject.named(host)));
            let fault = match count {
                0 => "is neither contained in a place, nor part of or hosted by anything".into(),
                _ => format!("is {}", in_words.collect::<Vec<_>>().join(", and also ")),
            };
            subject.fault(id, fault)
        });
    }

    /// `SPS002`, upwards: a spatial element is part of one that may have it.
    fn spatial_parent(&self, id: InstanceId, log: &mut BreachLog) {
        let subject = self.subject;
        let rows = SPATIAL_PARTS.iter();
        let rows = rows.filter(|(part, _)| subject.is_a(id, part));
        let allowed: Vec<&str> = rows.flat_map(|(_, wholes)| *wholes).copied().collect();
        let parent = first(self.decomposes.relating(id));
        let fits = |parent| allowed.iter().any(|whole| subject.is_a(parent, whole));
        if allowed.is_empty() || parent.is_some_and(fits) {
            return;
        }
        log.of_code("SPS002").add_kind(subject.entity_name(id), || {
            let parent = parent.map_or("nothing".into(), |parent| subject.named(parent));
            let allowed = self.choice_of(&allowed);
            subject.fault(
                id,
                format!("is part of {parent}, but has to be part of an {allowed}"),
            )
        });
    }

    /// Those of `entities` that the file's edition has, each once, as a choice in words.
    fn choice_of(&self, entities: &[&str]) -> String {
        let schema = self.subject.graph.schema();
        let mut known = entities.to_vec();
        known.retain(|name| schema.entity(name).is_some());
        known.sort_unstable();
        known.dedup();
        known.join(" or ")
    }

    /// `SPS002` downwards, and `BLT003`: the parts of `id` are such as `composition` gives it. The
    /// service looks only at the first relationship that has any.
    fn parts(
        &self,
        id: InstanceId,
        composition: &Composition,
        code: &'static str,
        log: &mut BreachLog,
    ) {
        let subject = self.subject;
        let rows = composition.iter();
        let rows = rows.filter(|(_, wholes)| wholes.iter().any(|whole| subject.is_a(id, whole)));
        let allowed: Vec<&str> = rows.map(|(part, _)| *part).collect();
        let mut links = self.decomposes.related(id).peekable();
        let Some(&Link { relationship, .. }) = links.peek().filter(|_| !allowed.is_empty()) else {
            return;
        };
        let links = links.take_while(|link| link.relationship == relationship);
        for part in links.map(|link| link.other) {
            let Some(entity) = subject.graph.type_of(part) else {
                continue;
            };
            // A spatial element in the wrong place is reported from below.
            let is_reported = code == "SPS002" && entity.is_a("IfcSpatialStructureElement");
            if !is_reported && !allowed.iter().any(|name| entity.is_a(name)) {
                log.of_code(code).add_kind(("part", entity.name()), || {
                    let (part, allowed) = (subject.named(part), self.choice_of(&allowed));
                    subject.fault(
                        id,
                        format!("has {part} as a part, but may only have an {allowed}"),
                    )
                });
            }
        }
    }
}
