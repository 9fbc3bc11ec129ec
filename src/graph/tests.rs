use super::*;
use crate::error::Error;
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType};
use crate::step::{Document, Value};
use crate::warning::Warnings;

/// The first instance is on line 2.
fn document(data: &str) -> Document {
    let text = format!("ISO-10303-21;HEADER;ENDSEC;DATA;\n{data}\nENDSEC;END-ISO-10303-21;");
    Document::parse(text.into_bytes(), &mut Warnings::default()).unwrap()
}

fn id(number: u64) -> InstanceId {
    InstanceId::new(number)
}

fn warning_counts(graph: &Graph) -> Vec<(String, usize)> {
    graph
        .warnings()
        .iter()
        .map(|warning| (warning.code().into(), 1 + warning.repeats()))
        .collect()
}

#[test]
fn attributes_are_read_by_name() {
    let document = document(
        "#1=IFCCARTESIANPOINT((1.,2));#2=IFCAXIS2PLACEMENT2D(#1,$);#3=IFCPOLYLINE((#1,#1));
        #4=IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(5.),$,2,$,#3);#5=IFCCOMPOSITECURVE((),.F.);
        #6=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#7=IFCMATERIAL('steel',$,$);#8=MYSTERY(1);",
    );
    let graph = Graph::new(&document, Edition::Add2);
    let get = |number| graph.get(number).unwrap();
    let point = get(id(2))
        .follow("Location")
        .unwrap()
        .require("IfcPoint")
        .unwrap();
    assert_eq!(
        (point.id(), point.type_name()),
        (id(1), "IfcCartesianPoint")
    );
    assert_eq!(point.reals("Coordinates").unwrap()[..], [1.0, 2.0]);
    assert!(
        get(id(2))
            .optional_follow("RefDirection")
            .unwrap()
            .is_none()
    );
    assert_eq!(get(id(3)).follow_all("Points").unwrap().len(), 2);
    assert_eq!(get(id(4)).real("DistanceAlong").unwrap(), 5.0);
    assert_eq!(
        ["OffsetLateral", "OffsetVertical"].map(|name| get(id(4)).optional_real(name).unwrap()),
        [None, Some(2.0)]
    );
    assert_eq!(
        get(id(4)).references("BasisCurve").collect::<Vec<_>>(),
        [id(3)]
    );
    assert_eq!(get(id(5)).boolean("SelfIntersect"), Some(false));
    assert_eq!(
        (get(id(6)).enumeration("Name"), get(id(7)).text("Name")),
        (Some("METRE"), Some("steel"))
    );
    assert_eq!(
        (get(id(8)).type_name(), get(id(8)).value("Name")),
        ("MYSTERY", &Value::Unset)
    );
    assert_eq!(graph.instances_of("IfcPoint"), [1, 4].map(id));
    assert!(graph.warnings().is_empty());
}

#[test]
fn errors_name_the_attribute_and_the_place() {
    let document = document("#1=IFCCIRCLE(#99,'x');");
    let graph = Graph::new(&document, Edition::Add2);
    let circle = graph.get(id(1)).unwrap();
    let errors = [
        circle.follow("Position").unwrap_err(),
        circle.real("Radius").unwrap_err(),
        circle.require("IfcPoint").unwrap_err(),
        graph.get(id(2)).unwrap_err(),
    ];
    let expected = [
        "line 2, #1: Position of IfcCircle refers to #99, which is not in the file",
        "line 2, #1: Radius of IfcCircle must be a number, but is a string",
        "line 2, #1: an IfcPoint is needed here, not an IfcCircle",
        "the file has no instance #2",
    ];
    assert_eq!(errors.map(|error| error.to_string()), expected);
}

#[test]
fn a_record_of_the_draft_before_is_read_by_that_draft() {
    let document =
        document("#1=IFCALIGNMENTCANTSEGMENT($,$,0.,9.,0.,0.,0.,0.1,$,.LINEARTRANSITION.);");
    let graph = Graph::new(&document, Edition::Rc4);
    for _ in 0..2 {
        assert_eq!(
            graph.get(id(1)).unwrap().enumeration("PredefinedType"),
            Some("LINEARTRANSITION")
        );
    }
    assert_eq!(warning_counts(&graph), [("other-edition".into(), 1)]);
}

#[test]
fn a_count_that_fits_another_edition_by_chance_does_not_mislead() {
    let document = document(
        "#1=IFCALIGNMENTCANTSEGMENT($,$,0.,9.,0.,0.,0.,0.1,.LINEARTRANSITION.,$);
        #2=IFCLINEARPLACEMENT($,#3,$,$);#3=IFCAXIS2PLACEMENTLINEAR(#4);#5=IFCLINEARPLACEMENT($,#3,$,$,$);",
    );
    let graph = Graph::new(&document, Edition::Add2);
    assert_eq!(
        graph.get(id(5)).unwrap().reference("RelativePlacement"),
        Some(id(3))
    );
    let axes = graph
        .get(id(2))
        .unwrap()
        .follow("RelativePlacement")
        .unwrap();
    assert_eq!(
        (axes.reference("Location"), axes.value("Axis")),
        (Some(id(4)), &Value::Unset)
    );
    assert_eq!(
        graph.get(id(1)).unwrap().enumeration("PredefinedType"),
        Some("LINEARTRANSITION")
    );
    assert_eq!(
        warning_counts(&graph),
        [
            ("surplus-attributes".into(), 3),
            ("missing-attributes".into(), 1)
        ]
    );
}

#[test]
fn an_entity_of_another_edition_is_known() {
    let document = document("#1=IFCDISTANCEEXPRESSION(5.,$,$,$,.T.);");
    let graph = Graph::new(&document, Edition::Add2);
    assert_eq!(
        graph.type_of(id(1)).map(EntityType::name),
        Some("IfcDistanceExpression")
    );
    assert_eq!(
        graph.get(id(1)).unwrap().real("DistanceAlong").unwrap(),
        5.0
    );
    assert!(graph.warnings().has("other-edition"));
}

#[test]
fn a_relation_keeps_file_and_list_order() {
    let document = document(
        "#30=IFCRELNESTS('',$,$,$,#1,(#5,#3));#20=IFCRELNESTS('',$,$,$,#2,(#3));
        #25=IFCRELNESTS(,);#10=IFCRELNESTS('',$,$,$,#1,(#4));#9=IFCRELAGGREGATES('',$,$,$,#1,(#6));",
    );
    let nests = Relation::read(
        &Graph::new(&document, Edition::Add2),
        "IfcRelNests",
        "RelatingObject",
        "RelatedObjects",
    );
    let pair = |link: Link| (link.relationship.number(), link.other.number());
    assert_eq!(
        nests.related(id(1)).map(pair).collect::<Vec<_>>(),
        [(30, 5), (30, 3), (10, 4)]
    );
    assert_eq!(
        nests.relating(id(3)).map(pair).collect::<Vec<_>>(),
        [(30, 1), (20, 2)]
    );
    assert_eq!(nests.related(id(3)).count(), 0);
    assert_eq!(
        nests
            .broken()
            .iter()
            .map(Error::instance)
            .collect::<Vec<_>>(),
        [Some(25)]
    );
}
