//! What refers to each instance, by the attributes that an inverse attribute mirrors.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::peer::Peer;
use crate::schema::{EntityType, Inverse};
use crate::step::Slot;

/// One reference. These sort by the instance that is referred to.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Backlink {
    pub(super) target: Slot,
    pub(super) role: BacklinkRole,
    pub(super) source: Slot,
}

/// An entity and its attribute, as a position in [`BacklinkRoles`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct BacklinkRole(u32);

impl BacklinkRole {
    /// The reference is from a record whose attributes are not known. This role sorts last.
    pub(super) const UNKNOWN: Self = Self(u32::MAX);
}

/// The attributes whose references are noted, each with the entity that has it.
#[derive(Default)]
pub(super) struct BacklinkRoles(IndexSet<(&'static str, &'static str), FxBuildHasher>);

impl BacklinkRoles {
    /// Has the references noted that fill `inverse`.
    pub(super) fn add(&mut self, inverse: &Inverse) -> BacklinkRole {
        let (position, _) = self.0.insert_full((inverse.entity, inverse.attribute));
        BacklinkRole(position as u32)
    }

    /// The position of each attribute of `entity` whose references are noted, with its role.
    pub(super) fn of(&self, entity: &EntityType) -> Vec<(usize, BacklinkRole)> {
        let roles = self.0.iter().zip((0..).map(BacklinkRole));
        roles
            .filter(|((source, _), _)| entity.is_a(source))
            .filter_map(|((_, attribute), role)| Some((entity.position(attribute)?, role)))
            .collect()
    }
}

/// An instance with the references to it.
#[derive(Clone, Copy)]
pub(super) struct ReferredTo<'a> {
    pub(super) own: Peer<'a>,
    /// In order, and each once.
    pub(super) links: &'a [Backlink],
}

impl<'a> ReferredTo<'a> {
    pub(super) fn links_in(self, role: BacklinkRole) -> &'a [Backlink] {
        let start = self.links.partition_point(|link| link.role < role);
        let end = self.links.partition_point(|link| link.role <= role);
        &self.links[start..end]
    }

    /// The instances that refer in this role, in the order of the file.
    pub(super) fn sources(self, role: BacklinkRole) -> impl Iterator<Item = Peer<'a>> {
        let links = self.links_in(role).iter();
        links.filter_map(move |link| Peer::at(self.own.file, link.source))
    }
}
