//! Reference systems. `.ci/reference_systems.py` holds every one of them against PROJ.

mod feet;
mod operations;
mod plausibility;
mod support;
mod systems;
mod well_known_text;
