//! The instances of a STEP file, for programs to read and edit.
