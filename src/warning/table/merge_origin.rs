//! Writing onto a base: what stays and what goes.

use crate::warning::code::warnings;

warnings! {
    "Writing onto a base: what stays and what goes";
    BaseChanged = Note "base-changed",
        "The base has been changed since the model was made from it. Those changes stay, and \
         the model's edits are made beside them.",
        "Convert the result to get a model that shows both.";
    NoEdits = Warning "no-edits",
        "The model differs from the base, but only because the base is another state of the \
         file than the model was made from. Nothing is changed.",
        "To make the base like the model, delete `baseline` from the model file, or call \
         `Model::forget_baseline`.";
    ConflictOverruled = Warning "conflict-overruled",
        "The model and the base have changed one thing in different ways, and the model was \
         told to win. The base's change is lost.",
        "Make that change again if it is wanted.";
    RemovedAsAbsent = Warning "removed-as-absent",
        "The model has no record of an earlier state of the base, as a model file of version 1 \
         and iTwin props have none. All that it lacks is removed, later work included.",
        "Check the list. A model that is converted from the base anew has that record.";
    RemovedWithHost = Warning "removed-with-host",
        "An element that the model still has is a part, a port or a feature of a removed one, \
         or is placed relative to it, and is removed too.",
        "To keep it, edit it in the same merge: give it another parent or location.";
    NotInSource = Note "not-in-source",
        "The model is from LandXML, from tables or from a file that was read in part. What it \
         lacks stays in the base.",
        "To remove any of it, convert the base to a model file and remove it there.";
    MatchedByName = Note "matched-by-name",
        "An alignment has none of the base's ids, and is taken for the one that has its name.",
        "Give it another name if it is another alignment.";
    LayoutKept = Warning "layout-kept",
        "An alignment gets a new plan from a source that lacks its profile or cant. The base's \
         stays at its old distances, which may not suit the new plan.",
        "Check the result, or export the profile and the cant too.";
    EquationRemoved = Warning "equation-removed",
        "The base has a station equation that the LandXML lacks. Its referent stays, but \
         stations run on there without a jump.",
        "Add the `StaEquation` to the LandXML if it still holds.";
}
