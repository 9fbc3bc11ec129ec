//! Mapped items: which representations a product shows, and where.
//!
//! The tree of mapped items is counted before it is walked, with each representation counted once.
//! So a cycle, or a tree that doubles at each level, is refused after work in proportion to its
//! text.

use std::sync::Arc;

use glam::DAffine3;
use rustc_hash::FxHashMap;

use super::cache::RecentCache;
use super::lists::target_of;
use super::operator::operator;
use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::ifc::import::records::axis_placement;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::limits::{MAX_MAPPED_ITEMS, MAX_SHAPE_DEPTH};

/// Items of mapped representations that are kept for further products: a few megabytes.
const CACHED_ITEMS: usize = 50_000;

/// The items of a representation.
pub(super) struct ItemListing {
    pub id: InstanceId,
    /// Those that are not mapped items.
    pub own: Vec<InstanceId>,
    /// The representation that each mapped item shows, and its transformation.
    pub mapped: Vec<(InstanceId, DAffine3)>,
    pub broken: Vec<Error>,
}

impl ItemListing {
    pub(super) fn read(source: &SourceFile<'_>, representation: &Entity<'_>) -> Self {
        let mut listing = Self::empty(representation.id());
        for id in representation.references("Items") {
            if source.is_a(id, "IfcMappedItem") {
                match mapped_item(source, id) {
                    Ok(mapped) => listing.mapped.push(mapped),
                    Err(error) => listing.broken.push(error),
                }
            } else if source.exists(id) {
                listing.own.push(id);
            } else {
                let message = format_args!("the item {id} is not in the file");
                listing.broken.push(representation.error(message));
            }
        }
        listing
    }

    fn empty(id: InstanceId) -> Self {
        Self {
            id,
            own: Vec::new(),
            mapped: Vec::new(),
            broken: Vec::new(),
        }
    }
}

fn mapped_item(source: &SourceFile<'_>, id: InstanceId) -> Result<(InstanceId, DAffine3)> {
    let (item, unit) = (source.graph.get(id)?, source.units.length);
    let map = item.follow("MappingSource")?;
    let origin = axis_placement(&map.follow("MappingOrigin")?, unit)?;
    let target = operator(&item.follow("MappingTarget")?, unit)?;
    let representation = target_of(source, &map, "MappedRepresentation")?;
    Ok((representation, target * origin))
}

/// The listings of the mapped representations that products have lately shown.
pub(super) struct MappedListings(RecentCache<InstanceId, Arc<ItemListing>>);

impl MappedListings {
    pub(super) fn new() -> Self {
        Self(RecentCache::new(CACHED_ITEMS))
    }

    fn get(&self, source: &SourceFile<'_>, id: InstanceId) -> Arc<ItemListing> {
        if let Some(listing) = self.0.get(id) {
            return listing;
        }
        let entity = source.graph.get(id);
        let listing = Arc::new(
            match entity.and_then(|own| own.require("IfcRepresentation")) {
                Ok(representation) => ItemListing::read(source, &representation),
                Err(error) => ItemListing {
                    broken: vec![error],
                    ..ItemListing::empty(id)
                },
            },
        );
        let weight = 1 + listing.own.len() + listing.mapped.len();
        self.0.insert(id, Arc::clone(&listing), weight);
        listing
    }
}

/// The mapped representations below one of a product's own.
pub(super) struct MappingTree {
    nodes: FxHashMap<InstanceId, MappingNode>,
}

struct MappingNode {
    listing: Arc<ItemListing>,
    size: MappingSize,
}

/// How much lies below a representation.
#[derive(Clone, Copy, Default)]
struct MappingSize {
    items: usize,
    levels: usize,
}

impl MappingTree {
    /// # Errors
    ///
    /// If the mapped items below `root` form a cycle or pass a limit.
    pub(super) fn new(
        source: &SourceFile<'_>,
        listings: &MappedListings,
        root: &ItemListing,
    ) -> Result<Self> {
        let mut tree = Self {
            nodes: FxHashMap::default(),
        };
        let counted = tree.count(source, listings, root, 0);
        counted.map_err(|error| source.locate(error, root.id))?;
        Ok(tree)
    }

    /// Calls `visit` for each time that a representation is shown below `listing`.
    pub(super) fn walk(
        &self,
        listing: &ItemListing,
        transform: DAffine3,
        visit: &mut impl FnMut(&ItemListing, DAffine3) -> Result<()>,
    ) -> Result<()> {
        for (id, own) in &listing.mapped {
            let (listing, transform) = (&self.nodes[id].listing, transform * *own);
            visit(listing, transform)?;
            self.walk(listing, transform, visit)?;
        }
        Ok(())
    }

    fn count(
        &mut self,
        source: &SourceFile<'_>,
        listings: &MappedListings,
        listing: &ItemListing,
        depth: usize,
    ) -> Result<MappingSize> {
        let mut size = MappingSize::default();
        for &(id, _) in &listing.mapped {
            check_depth(depth + 1)?;
            if !self.nodes.contains_key(&id) {
                let listing = listings.get(source, id);
                let size = self.count(source, listings, &listing, depth + 1)?;
                self.nodes.insert(id, MappingNode { listing, size });
            }
            let below = self.nodes[&id].size;
            size.items += 1 + below.items;
            size.levels = size.levels.max(1 + below.levels);
            check_depth(depth + size.levels)?;
            if size.items > MAX_MAPPED_ITEMS {
                return Err(Error::limit(format_args!(
                    "the shape has over {MAX_MAPPED_ITEMS} mapped items, counted through all levels"
                )));
            }
        }
        Ok(size)
    }
}

fn check_depth(levels: usize) -> Result<()> {
    if levels > MAX_SHAPE_DEPTH {
        return Err(Error::limit(format_args!(
            "the shape's mapped items form a cycle, or lie over {MAX_SHAPE_DEPTH} levels deep"
        )));
    }
    Ok(())
}
