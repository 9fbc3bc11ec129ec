//! The forms of a network and a locator that own what they use.
//!
//! Each keeps the borrowing form beside its owner, behind an [`Arc`], and lends it out. So both
//! forms have one set of methods, and the owned one costs nothing for each query.

use std::fmt;
use std::sync::{Arc, OnceLock};

use self_cell::self_cell;

use super::data::Model;
use super::locator::Locator;
use super::network::Network;
use super::prepared::Posts;
use crate::error::Result;

self_cell!(
    struct NetworkCell {
        owner: Arc<Model>,
        #[covariant]
        dependent: Network,
    }
);

self_cell!(
    struct PostsCell {
        owner: Arc<NetworkCell>,
        #[covariant]
        dependent: Posts,
    }
);

self_cell!(
    struct LocatorCell {
        owner: SharedNetwork,
        #[covariant]
        dependent: Locator,
    }
);

/// A [`Network`] that owns its model, to be kept in a struct or handed to other threads.
///
/// It is `Send + Sync + 'static`, and a clone only counts a reference.
///
/// ```
/// let shared = chainage::SharedNetwork::new(chainage::read("samples/railway.ifc")?.model)?;
/// let copy = shared.clone();
/// let worker = std::thread::spawn(move || copy.network().centreline("Main line")?.at(100.0));
/// assert_eq!(worker.join().unwrap()?.station, 12_500.0);
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone)]
pub struct SharedNetwork {
    network: Arc<NetworkCell>,
    posts: Arc<OnceLock<PostsCell>>,
}

/// A [`Locator`] that keeps its network alive. [`SharedNetwork::locator`] makes one.
///
/// It is `Send + Sync + 'static`, and a clone only counts a reference.
#[derive(Clone)]
pub struct SharedLocator(Arc<LocatorCell>);

impl SharedNetwork {
    /// Checks a `Model` or an `Arc<Model>`, and prepares it for evaluation.
    ///
    /// # Errors
    /// If the model is unsound, as [`Model::network`].
    pub fn new(model: impl Into<Arc<Model>>) -> Result<Self> {
        let network = NetworkCell::try_new(model.into(), |model| model.network())?;
        Ok(Self {
            network: Arc::new(network),
            posts: Arc::default(),
        })
    }

    /// The model. To edit it, keep a clone of the `Arc`, drop the network and call
    /// [`Arc::make_mut`], which copies the model only if another network still uses it.
    pub fn model(&self) -> &Arc<Model> {
        self.network.borrow_owner()
    }

    /// The network, with all its queries.
    pub fn network(&self) -> &Network<'_> {
        self.network.borrow_dependent()
    }

    /// As [`Network::posts`], but found only once.
    pub fn posts(&self) -> &Posts<'_> {
        let find = || PostsCell::new(self.network.clone(), |cell| cell.borrow_dependent().posts());
        self.posts.get_or_init(find).borrow_dependent()
    }

    /// Prepares to locate points on the alignment with this name or GlobalId, or with `None` on the
    /// nearest of all.
    ///
    /// ```
    /// let model = chainage::read("samples/railway.ifc")?.model;
    /// let shared = chainage::SharedNetwork::new(model)?.locator(None)?;
    /// let found = shared.locator().locate(1235.87, 2082.91);
    /// assert_eq!(found.map(|found| found.station.round()), Some(12_650.0));
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no such alignment, or none at all.
    pub fn locator(&self, alignment: Option<&str>) -> Result<SharedLocator> {
        let cell = LocatorCell::try_new(self.clone(), |own| own.network().locator(alignment))?;
        Ok(SharedLocator(Arc::new(cell)))
    }
}

impl SharedLocator {
    /// The locator, with all its queries.
    pub fn locator(&self) -> &Locator<'_> {
        self.0.borrow_dependent()
    }

    /// The network that the locator was made from.
    pub fn network(&self) -> &SharedNetwork {
        self.0.borrow_owner()
    }
}

impl fmt::Debug for SharedNetwork {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let model = self.model();
        f.debug_struct("SharedNetwork")
            .field("project", &model.project.name)
            .field("alignments", &model.alignments.len())
            .field("located_elements", &model.located_elements.len())
            .finish_non_exhaustive()
    }
}

impl fmt::Debug for SharedLocator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SharedLocator")
            .field("network", self.network())
            .finish_non_exhaustive()
    }
}
