//! Structural analysis: loads, reactions and reinforcement.

use crate::check::express::demand::RecordDemand::{
    Among, Is, NotAmong, Other, SameCount, Set, Within,
};
use crate::check::express::demand::{RecordDemand, RecordRow};
use crate::check::express::patterns::is_named;
use crate::check::express::record::JudgedRecord;
use crate::check::express::sizes::AllowedRange::AtLeast;
use crate::check::express::words::exact;

const GLOBAL_IF_PROJECTED: RecordDemand = Other(
    projection_is_global,
    "A load on a projected length is given in global coordinates.",
    "give the load in global coordinates, or on the true length",
);

const LOAD_AT_A_POINT: RecordDemand = Is(
    "AppliedLoad",
    &[
        "IfcStructuralLoadSingleForce",
        "IfcStructuralLoadSingleDisplacement",
    ],
);

pub(super) const ROWS: &[RecordRow] = &[
    (
        "IfcStructuralCurveAction.ProjectedIsGlobal",
        GLOBAL_IF_PROJECTED,
    ),
    (
        "IfcStructuralCurveAction.SuitablePredefinedType",
        NotAmong("PredefinedType", &["EQUIDISTANT"]),
    ),
    (
        "IfcStructuralCurveReaction.SuitablePredefinedType",
        NotAmong("PredefinedType", &["SINUS", "PARABOLA"]),
    ),
    (
        "IfcStructuralLinearAction.ConstPredefinedType",
        Among("PredefinedType", &["CONST"]),
    ),
    (
        "IfcStructuralLinearAction.SuitableLoadType",
        Is(
            "AppliedLoad",
            &[
                "IfcStructuralLoadLinearForce",
                "IfcStructuralLoadTemperature",
            ],
        ),
    ),
    (
        "IfcStructuralLoadCase.IsLoadCasePredefinedType",
        Among("PredefinedType", &["LOAD_CASE"]),
    ),
    (
        "IfcStructuralLoadConfiguration.ValidListSize",
        SameCount("Locations", "Values"),
    ),
    (
        "IfcStructuralLoadGroup.HasObjectType",
        Other(
            load_group_is_named,
            "If PredefinedType, ActionType or ActionSource is USERDEFINED, ObjectType is set.",
            "say there what it is, or choose one of the predefined values",
        ),
    ),
    (
        "IfcStructuralPlanarAction.ConstPredefinedType",
        Among("PredefinedType", &["CONST"]),
    ),
    (
        "IfcStructuralPlanarAction.SuitableLoadType",
        Is(
            "AppliedLoad",
            &[
                "IfcStructuralLoadPlanarForce",
                "IfcStructuralLoadTemperature",
            ],
        ),
    ),
    ("IfcStructuralPointAction.SuitableLoadType", LOAD_AT_A_POINT),
    (
        "IfcStructuralPointReaction.SuitableLoadType",
        LOAD_AT_A_POINT,
    ),
    (
        "IfcStructuralSurfaceAction.ProjectedIsGlobal",
        GLOBAL_IF_PROJECTED,
    ),
    (
        "IfcSurfaceReinforcementArea.NonnegativeArea1",
        Other(
            |area| areas_are_not_negative(area, "SurfaceReinforcement1"),
            "The first two areas of SurfaceReinforcement1 are at least 0.",
            "correct the number",
        ),
    ),
    (
        "IfcSurfaceReinforcementArea.NonnegativeArea2",
        Other(
            |area| areas_are_not_negative(area, "SurfaceReinforcement2"),
            "The first two areas of SurfaceReinforcement2 are at least 0.",
            "correct the number",
        ),
    ),
    (
        "IfcSurfaceReinforcementArea.NonnegativeArea3",
        Within("ShearReinforcement", AtLeast(0.0)),
    ),
    (
        "IfcSurfaceReinforcementArea.SurfaceAndOrShearAreaSpecified",
        Set(&[
            "SurfaceReinforcement1",
            "SurfaceReinforcement2",
            "ShearReinforcement",
        ]),
    ),
];

fn projection_is_global(action: JudgedRecord<'_>) -> Option<String> {
    let is_projected = action.word("ProjectedOrTrue")? == "PROJECTED_LENGTH";
    (is_projected && action.word("GlobalOrLocal")? != "GLOBAL_COORDS")
        .then(|| "acts on a projected length, but is not in GLOBAL_COORDS".into())
}

fn load_group_is_named(group: JudgedRecord<'_>) -> Option<String> {
    let kinds = ["PredefinedType", "ActionType", "ActionSource"];
    kinds
        .iter()
        .find_map(|kind| is_named(group, kind, "ObjectType"))
}

/// The schema says nothing of a third area.
fn areas_are_not_negative(reinforcement: JudgedRecord<'_>, side: &str) -> Option<String> {
    let areas = reinforcement.numbers(side)?;
    let area = areas.into_iter().take(2).find(|&area| area < 0.0)?;
    Some(format!(
        "has {} in {side}, which must be at least 0",
        exact(area)
    ))
}
