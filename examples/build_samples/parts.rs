//! What the samples' models have in common.

use chainage::{DistanceExpression, GlobalId, IfcClass, LocatedClass, LocatedElement, Location};

/// An element at one position along `line`.
pub fn at(
    name: &str,
    class: LocatedClass,
    line: GlobalId,
    position: DistanceExpression,
) -> LocatedElement {
    LocatedElement::new(name, class, line, Location::At(position))
}

pub fn typed(class: &str, predefined_type: &str) -> IfcClass {
    let mut ifc = IfcClass::new(class);
    ifc.predefined_type = Some(predefined_type.into());
    ifc
}
