//! The shape of a product, as meshes with their transformations.

use std::sync::{Arc, OnceLock};

use glam::{DAffine3, DVec3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cache::RecentCache;
use super::choice::ShapeRank;
use super::effort::{most_points, too_many_points};
use super::fault::{ShapeFault, UnreadShape};
use super::items::ItemReader;
use super::job::{ShapeJob, SharedShapes};
use super::mapping::{ItemListing, MappedListings, MappingTree};
use super::mesh::{FARTHEST, Mesh};
use super::operator::greatest_stretch;
use crate::error::{Error, Result};
use crate::graph::Entity;
use crate::ifc::import::alignments::Alignments;
use crate::ifc::import::records::Records;
use crate::ifc::import::source::SourceFile;
use crate::instance_id::InstanceId;
use crate::report::Report;
use crate::warning::WarningCode;

/// Vertices of mapped shapes that are kept for further products, in each of two generations.
const CACHED_VERTICES: usize = 500_000;

/// What a mesh takes beside its vertices, counted in vertices.
const MESH_OVERHEAD: usize = 16;

/// A mapped shape is drawn once for each power of two by which it is enlarged. This much of a power
/// is rounding, so that a shape that is only turned is drawn once.
const POWER_SLACK: f64 = 0.01;

/// A mesh as its reader's caller has prepared it, and its place in a product.
pub(crate) struct ShapePart<P> {
    /// Shared by all that show one mapped shape at about one scale.
    pub prepared: Arc<P>,
    /// From the mesh's coordinates to the product's. It may scale, shear and mirror.
    pub transform: DAffine3,
}

/// What a product shows. All is empty if it has no shape.
pub(crate) struct ProductShape<P> {
    /// The sound items, or none if the shape passes a limit.
    pub parts: Vec<ShapePart<P>>,
    /// One for each kind.
    pub unread: Vec<UnreadShape>,
    pub broken: Vec<Error>,
    /// The first place at which the parts may not be what the file means.
    doubt: Option<Error>,
}

impl<P> ProductShape<P> {
    /// Warns of what the parts lack.
    pub(in crate::ifc::import) fn warn(
        &self,
        source: &SourceFile<'_>,
        product: InstanceId,
        report: &mut Report,
    ) {
        let of_product = |error: &Error| error.clone().context(format_args!("product {product}"));
        if let Some(error) = self.broken.first() {
            report.warn(WarningCode::BrokenShape, || of_product(error));
        }
        for UnreadShape { kind, instance } in &self.unread {
            report.warn(WarningCode::UnreadShape, || {
                let message = format_args!("an {kind:.60} is not read in this place of a shape");
                of_product(&source.error_at(*instance, message))
            });
        }
        if let Some(doubt) = &self.doubt {
            report.warn(WarningCode::DoubtfulShape, || of_product(doubt));
        }
    }

    fn add_fault(&mut self, fault: ShapeFault) {
        /// Kinds that one product is warned of. A file may have any number of unknown names.
        const MOST_KINDS: usize = 64;
        match fault {
            ShapeFault::Broken(error) => self.broken.push(error),
            ShapeFault::Unread(unread) => {
                let is_new = self.unread.iter().all(|known| known.kind != unread.kind);
                if is_new && self.unread.len() < MOST_KINDS {
                    self.unread.push(unread);
                }
            }
        }
    }

    /// Takes over what is amiss with items that have been drawn. An error is that of a limit.
    fn add_faults_of(&mut self, drawn: &DrawnItems<P>) -> Result<()> {
        if let Some(ShapeFault::Broken(limit)) = drawn.faults.last().filter(|last| last.is_limit())
        {
            return Err(limit.clone());
        }
        (drawn.faults.iter()).for_each(|fault| self.add_fault(fault.clone()));
        self.doubt = self.doubt.take().or_else(|| drawn.doubt.clone());
        Ok(())
    }

    fn add_part(&mut self, drawn: &DrawnItems<P>, transform: DAffine3) {
        self.parts
            .extend(drawn.prepared.clone().map(|prepared| ShapePart {
                prepared,
                transform,
            }));
    }
}

/// The items of one representation that are not mapped items.
struct DrawnItems<P> {
    prepared: Option<Arc<P>>,
    vertices: usize,
    /// The greatest distance of a vertex from the origin along an axis.
    reach: f64,
    faults: Vec<ShapeFault>,
    doubt: Option<Error>,
}

/// A mapped representation, and the power of two by which it is enlarged at most.
type DrawingKey = (InstanceId, i32);

type SharedDrawing<P> = Arc<OnceLock<DrawnItems<P>>>;

/// Reads the shapes of products, from any thread. Only mapped shapes are kept, and only so many.
pub(crate) struct ShapeReader<'a, P> {
    shared: SharedShapes<'a>,
    listings: MappedListings,
    drawings: RecentCache<DrawingKey, SharedDrawing<P>>,
    prepare: fn(Mesh) -> P,
}

impl<'a, P> ShapeReader<'a, P> {
    /// `prepare` is called once for each mesh, which is never empty. Other threads may wait for it,
    /// so it must not hand work to them. Nor may this be called from inside a parallel loop.
    pub(crate) fn new(
        records: &'a Records<'a>,
        alignments: &Alignments,
        prepare: fn(Mesh) -> P,
    ) -> Self {
        Self {
            shared: SharedShapes::new(records, alignments),
            listings: MappedListings::new(),
            drawings: RecentCache::new(CACHED_VERTICES),
            prepare,
        }
    }

    /// The best representations of a product that give any surface, in the product's coordinates.
    pub(crate) fn read(&self, product: &Entity<'_>) -> ProductShape<P> {
        let mut shape = ProductShape {
            parts: Vec::new(),
            unread: Vec::new(),
            broken: Vec::new(),
            doubt: None,
        };
        if let Err(error) = self.add_best(product, &mut shape) {
            shape.parts.clear();
            shape.broken.insert(0, error);
        }
        shape
    }

    fn add_best(&self, product: &Entity<'_>, shape: &mut ProductShape<P>) -> Result<()> {
        let Some(definition) = product.optional_follow("Representation")? else {
            return Ok(());
        };
        let definition = definition.require("IfcProductRepresentation")?;
        let (mut ranked, mut met) = (Vec::new(), FxHashSet::default());
        for entity in definition.follow_each("Representations") {
            match entity.and_then(|entity| entity.require("IfcRepresentation")) {
                Ok(entity) if !met.insert(entity.id()) => {}
                Ok(entity) => ranked.extend(ShapeRank::of(&entity).map(|rank| (rank, entity))),
                Err(error) => shape.broken.push(error),
            }
        }
        ranked.sort_by_key(|(rank, _)| *rank);
        let mut held = HeldDrawings::default();
        for equals in ranked.chunk_by(|a, b| a.0 == b.0) {
            if !shape.parts.is_empty() {
                break;
            }
            for (_, representation) in equals {
                self.add_representation(representation, shape, &mut held)?;
            }
        }
        Ok(())
    }

    fn add_representation(
        &self,
        representation: &Entity<'_>,
        shape: &mut ProductShape<P>,
        held: &mut HeldDrawings<P>,
    ) -> Result<()> {
        let source = self.shared.source;
        let root = ItemListing::read(source, representation);
        let tree = MappingTree::new(source, &self.listings, &root)?;
        let own = self.draw(&root, 1.0);
        shape.add_faults_of(&own)?;
        shape.add_part(&own, DAffine3::IDENTITY);
        held.count(source, root.id, own.vertices)?;
        tree.walk(&root, DAffine3::IDENTITY, &mut |listing, transform| {
            self.add_mapped(listing, transform, shape, held)
        })
    }

    fn add_mapped(
        &self,
        listing: &ItemListing,
        transform: DAffine3,
        shape: &mut ProductShape<P>,
        held: &mut HeldDrawings<P>,
    ) -> Result<()> {
        let source = self.shared.source;
        if listing.own.is_empty() && listing.broken.is_empty() {
            return Ok(());
        }
        let stretch = greatest_stretch(transform.matrix3);
        let key = (listing.id, (stretch.log2() - POWER_SLACK).ceil() as i32);
        let is_new = !held.drawings.contains_key(&key);
        let cell = (held.drawings.entry(key))
            .or_insert_with(|| self.drawings.get_or_insert(key, Arc::default));
        let cell = Arc::clone(cell);
        let drawn = cell.get_or_init(|| {
            let drawn = self.draw(listing, 2_f64.powi(key.1));
            let weight = drawn.vertices + MESH_OVERHEAD;
            self.drawings.insert(key, Arc::clone(&cell), weight);
            drawn
        });
        if is_new {
            shape.add_faults_of(drawn)?;
            held.count(source, listing.id, drawn.vertices)?;
        }
        let farthest = transform.translation.abs() + DVec3::splat(stretch * drawn.reach);
        if !(transform.is_finite() && farthest.max_element() < FARTHEST) {
            let message = format_args!("the shape is mapped to over {FARTHEST:e} m away");
            return Err(source.error_at(listing.id, message));
        }
        shape.add_part(drawn, transform);
        Ok(())
    }

    /// Draws the items of a representation that is enlarged by `stretch` where it is used.
    fn draw(&self, listing: &ItemListing, stretch: f64) -> DrawnItems<P> {
        let job = ShapeJob::new(&self.shared, stretch);
        let ItemReader { mesh, faults, .. } = ItemReader::read(&job, &listing.own);
        let is_refused = faults.last().is_some_and(ShapeFault::is_limit);
        let reaches = mesh
            .vertices
            .iter()
            .map(|vertex| vertex.abs().max_element());
        let listed = listing.broken.iter().cloned().map(ShapeFault::from);
        DrawnItems {
            vertices: mesh.vertices.len(),
            reach: reaches.fold(0.0, f64::max),
            prepared: (!is_refused && !mesh.vertices.is_empty())
                .then(|| Arc::new((self.prepare)(mesh))),
            faults: listed.chain(faults).collect(),
            doubt: job.into_doubt(),
        }
    }
}

/// The meshes that one product holds in memory.
struct HeldDrawings<P> {
    drawings: FxHashMap<DrawingKey, SharedDrawing<P>>,
    vertices: usize,
}

impl<P> Default for HeldDrawings<P> {
    fn default() -> Self {
        Self {
            drawings: FxHashMap::default(),
            vertices: 0,
        }
    }
}

impl<P> HeldDrawings<P> {
    /// Counts the vertices of the representation `id`.
    fn count(&mut self, source: &SourceFile<'_>, id: InstanceId, vertices: usize) -> Result<()> {
        self.vertices += vertices;
        if self.vertices > most_points(source.graph.document().bytes().len()) {
            return Err(source.locate(too_many_points(), id));
        }
        Ok(())
    }
}
