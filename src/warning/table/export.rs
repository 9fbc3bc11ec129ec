//! Writing IFC.

use crate::warning::code::warnings;

warnings! {
    "Writing IFC";
    EntityReplaced = Warning "entity-replaced",
        "An object's IFC class is unknown, does not suit it, or needs data that the model \
         lacks. It gets the usual entity, and the class becomes its object type if it has \
         none.",
        "Choose a class that suits the object, such as `IfcSignal` for a signal.";
    InvalidInIfc = Warning "invalid-in-ifc",
        "IFC asks for a parent, a type, a name or a body that an object lacks, such as a host \
         for an opening. The object is written as it is, so the file is not valid.",
        "Give it what the message names, or choose another class.";
    TypeContradicted = Warning "type-contradicted",
        "An object has another predefined type than its type. Both are written, though IFC \
         lets only the type have one, and programs differ on which counts.",
        "Remove the object's predefined type, or give it another type.";
    DeprecatedInIfc = Warning "deprecated-in-ifc",
        "IFC 4.3 has deprecated a class, a predefined type or an attribute. It is written as \
         it is, so buildingSMART's validation rejects the file.",
        "Choose the successor that the message names, or remove it.";
    InvalidValue = Warning "invalid-value",
        "A name or a label has over 255 characters, a number is outside the range of its \
         type, or IFC has no name for the unit of length. It is written as it is, so the \
         file is not valid.",
        "Correct the value, or give the property a wider type, such as `IfcText`.";
    NonstandardSet = Warning "nonstandard-set",
        "A set's name starts with `Pset_`, but the standard has no such set, has it for other \
         classes, or gives it other properties. It is written as it is, so buildingSMART's \
         validation rejects the file.",
        "Follow the standard's definition, or give the set a name without `Pset_`.";
    InvalidCrs = Warning "invalid-crs",
        "The reference system has neither a real EPSG code nor well-known text, or a datum \
         has a code that does not suit it. It is written as it is, so other programs may \
         not find the model on the map.",
        "Set `mapConversion.crs.name` to a code such as `EPSG:25832`, or set `wellKnownText`.";
    GapInCurve = Warning "gap-in-curve",
        "A layout is written with a gap of over 1 mm, which IFC's curves cannot \
         declare. Programs that chain the segments put what follows elsewhere.",
        "Close the gap. `chainage check` lists every joint.";
    GapOfRounding = Note "gap-of-rounding",
        "A layout is written with a gap of up to 1 mm that the file's precision \
         does not cover. The rules ALS016 and ALS017 remark on it.",
        "None is needed.";
}
