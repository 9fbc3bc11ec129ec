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
        "IFC asks for a parent or a type that an object lacks, such as a host for an opening. \
         The object is written as it is, so the file is not valid.",
        "Give it the parent or the type that the message names.";
}
