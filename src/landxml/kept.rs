//! The elements and attributes whose meaning survives reading a file and writing it again.
//!
//! Whatever is not listed here counts as lost. An attribute that follows from the geometry, such as
//! a `chord`, is listed although it is not written. So is one that describes the file itself, such
//! as its `date`, since the new file has its own.

/// What is kept of one kind of element. Each list is separated by blanks.
pub(super) struct KeptElement {
    names: &'static str,
    attributes: &'static str,
    children: &'static str,
}

const fn kept(
    names: &'static str,
    attributes: &'static str,
    children: &'static str,
) -> KeptElement {
    KeptElement {
        names,
        attributes,
        children,
    }
}

/// Stands for the document, which holds the root.
pub(super) const DOCUMENT: &KeptElement = &kept("", "", "LandXML");

/// The elements whose text is read.
const WITH_TEXT: &str =
    "Start Center PI End Chain PntList2D PntList3D PVI ParaCurve UnsymParaCurve CircCurve";

#[rustfmt::skip]
const KEPT: [KeptElement; 26] = [
    kept("LandXML", "version date time language readOnly schemaLocation",
         "Units CoordinateSystem Project Application Alignments"),
    kept("Units", "", "Metric Imperial"),
    kept("Metric Imperial",
         "linearUnit elevationUnit angularUnit directionUnit areaUnit volumeUnit temperatureUnit \
          pressureUnit diameterUnit widthUnit heightUnit velocityUnit flowUnit latLongAngularUnit",
         ""),
    kept("CoordinateSystem", "name epsgCode desc ogcWktCode horizontalDatum verticalDatum", ""),
    kept("Project", "name desc", "Feature"),
    kept("Application", "name version desc manufacturer manufacturerURL timeStamp", ""),
    kept("Alignments", "", "Alignment"),
    kept("Alignment", "name desc length staStart oID",
         "CoordGeom StaEquation Profile Cant Feature"),
    kept("CoordGeom", "", "Line IrregularLine Chain Curve Spiral"),
    kept("Line", "name length staStart dir", "Start End"),
    kept("IrregularLine", "name length staStart dir", "Start End PntList2D PntList3D"),
    kept("Chain", "name", ""),
    kept("Curve",
         "name length staStart rot radius crvType chord delta dirStart dirEnd external midOrd \
          tangent",
         "Start Center End PI"),
    kept("Spiral",
         "name length staStart rot radiusStart radiusEnd spiType chord constant dirStart dirEnd \
          theta totalX totalY tanLong tanShort",
         "Start PI End"),
    kept("Start Center PI End PntList2D PntList3D PVI", "", ""),
    kept("StaEquation", "staInternal staBack staAhead staIncrement desc", ""),
    kept("Profile", "name staStart state", "ProfAlign ProfSurf"),
    kept("ProfAlign", "name state", "PVI ParaCurve UnsymParaCurve CircCurve"),
    kept("ProfSurf", "name state", "PntList2D"),
    kept("ParaCurve", "length", ""),
    kept("UnsymParaCurve", "lengthIn lengthOut", ""),
    kept("CircCurve", "length radius", ""),
    kept("Cant", "name gauge rotationPoint", "CantStation"),
    kept("CantStation", "station appliedCant curvature transitionType adverse", ""),
    // Only our own features are looked up.
    kept("Feature", "code", "Property"),
    kept("Property", "label value", ""),
];

fn lists(list: &str, name: &str) -> bool {
    list.split_whitespace().any(|listed| listed == name)
}

impl KeptElement {
    /// What is kept of a child of this name, if anything.
    pub(super) fn child(&self, name: &str) -> Option<&'static Self> {
        let kind = KEPT.iter().find(|kind| lists(kind.names, name));
        kind.filter(|_| lists(self.children, name))
    }

    pub(super) fn keeps_attribute(&self, name: &str) -> bool {
        lists(self.attributes, name)
    }

    pub(super) fn keeps_text(&self) -> bool {
        let first = self.names.split_whitespace().next();
        first.is_some_and(|name| lists(WITH_TEXT, name))
    }
}
