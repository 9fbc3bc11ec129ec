//! Taking the parts of a moved element along, as one rigid body.
