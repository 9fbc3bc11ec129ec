//! The model behind a Python `Model`, with what is prepared from it kept between calls.
//!
//! The lock is only held with the GIL, and no Python code runs meanwhile. So no thread waits for
//! it, and no fork finds it taken. A job that releases the GIL works on a [`SharedNetwork`], which
//! later edits do not change.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use chainage::{
    Centreline, ElementEditor, GlobalId, MapConversion, Model, Network, NetworkPart, Report,
    SharedLocator, SharedNetwork,
};
use pyo3::prelude::*;
use rustc_hash::FxHashMap;

use crate::errors::{Class, Failure, Result};
use crate::{warnings, work};

/// A job on fewer rows, segments or elements takes about a millisecond, and needs no threads.
const MANY_ITEMS: usize = 4096;

#[pyclass(frozen, module = "chainage._native.model")]
pub(super) struct Handle {
    state: Mutex<State>,
    /// The account of reading the model, which its page lists.
    pub(super) report: Arc<Report>,
}

pub(super) struct State {
    editor: ElementEditor,
    /// Counts the edits, so that a job can tell whether another thread has made one meanwhile.
    version: u64,
    /// By the alignment that each is for, if it is not for all.
    locators: FxHashMap<Option<GlobalId>, SharedLocator>,
    /// The map conversion as outputs apply it, with its doubts. No edit of an element changes it.
    checked_map: Option<(MapConversion, Report)>,
    /// The elements that have or have had each name. It is made at the first search.
    pub(super) names: Option<FxHashMap<String, Vec<GlobalId>>>,
}

impl State {
    fn new(network: SharedNetwork, version: u64) -> Self {
        Self {
            editor: ElementEditor::new(network),
            version,
            locators: FxHashMap::default(),
            checked_map: None,
            names: None,
        }
    }

    /// The editor, for what changes nothing.
    pub(super) fn reader(&mut self) -> &mut ElementEditor {
        &mut self.editor
    }

    pub(super) fn editor(&mut self) -> &mut ElementEditor {
        self.version += 1;
        &mut self.editor
    }
}

impl Handle {
    pub(super) fn new(model: Model, report: Report) -> Result<Self> {
        Ok(Self {
            state: Mutex::new(State::new(SharedNetwork::new(model)?, 0)),
            report: Arc::new(report),
        })
    }

    pub(super) fn state(&self, _attached: Python<'_>) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A network that is up to date as far as `part`.
    pub(super) fn network(&self, py: Python<'_>, part: NetworkPart) -> Result<SharedNetwork> {
        let (mut editor, version) = {
            let state = self.state(py);
            if let Some(network) = state.editor.network_if_current(part) {
                return Ok(network.clone());
            }
            (state.editor.clone(), state.version)
        };
        let size = size_of(editor.network(NetworkPart::Curves)?.model());
        let (editor, network) = run_sized(py, size, move || {
            let network = editor.network(part)?.clone();
            Ok((editor, network))
        })?;
        let mut state = self.state(py);
        if state.version == version {
            state.editor = editor;
            state.locators.clear();
        }
        Ok(network)
    }

    /// The whole model as it is now.
    pub(super) fn whole(&self, py: Python<'_>) -> Result<SharedNetwork> {
        self.network(py, NetworkPart::Elements)
    }

    /// The conversion for coordinates that are to be the map's. Its warnings are sent on the way.
    pub(super) fn checked_map(
        &self,
        py: Python<'_>,
        is_wanted: bool,
    ) -> Result<Option<MapConversion>> {
        if !is_wanted {
            return Ok(None);
        }
        let shared = self.network(py, NetworkPart::Curves)?;
        chosen_map(shared.model(), is_wanted)?;
        let (map, report) = {
            let kept = &mut self.state(py).checked_map;
            match kept {
                Some(kept) => kept.clone(),
                None => kept.insert(shared.network().checked_map()?).clone(),
            }
        };
        warnings::emit(py, report.warnings())?;
        Ok(Some(map))
    }

    /// A locator on the alignment `key`, or on all.
    pub(super) fn locator(&self, py: Python<'_>, key: Option<String>) -> Result<SharedLocator> {
        let shared = self.network(py, NetworkPart::Posts)?;
        let line = key.as_deref().map(|key| line_called(shared.network(), key));
        let id = line.transpose()?.map(|line| line.alignment().global_id);
        if let Some(kept) = self.state(py).locators.get(&id)
            && Arc::ptr_eq(kept.network().model(), shared.model())
        {
            return Ok(kept.clone());
        }
        let size = size_of(shared.model());
        let locator = run_sized(py, size, move || Ok(shared.locator(key.as_deref())?))?;
        self.state(py).locators.insert(id, locator.clone());
        Ok(locator)
    }

    /// Runs `job` on a copy of the model, which takes the model's place if the job succeeds.
    pub(super) fn revise<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&mut Model) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let version = self.state(py).version;
        let before = self.whole(py)?;
        let (after, outcome) = work::run(py, move || {
            let mut model = Model::clone(before.model());
            let outcome = job(&mut model)?;
            Ok((SharedNetwork::new(model)?, outcome))
        })?;
        let mut state = self.state(py);
        if state.version != version {
            let message = "another thread has edited the model meanwhile, so this edit is not made";
            return Err(Failure::new(Class::Plain, "conflict", message));
        }
        *state = State::new(after, version + 1);
        Ok(outcome)
    }
}

#[pymethods]
impl Handle {
    /// A model of its own, which shares this one's memory until either is edited.
    fn copy(&self, py: Python<'_>) -> Result<Self> {
        Ok(Self {
            state: Mutex::new(State::new(self.whole(py)?, 0)),
            report: self.report.clone(),
        })
    }
}

/// Runs a job on `size` items without the GIL, and on all cores if they are many.
pub(super) fn run_sized<T: Send + 'static>(
    py: Python<'_>,
    size: usize,
    job: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    if size < MANY_ITEMS {
        work::run_briefly(py, job)
    } else {
        work::run(py, job)
    }
}

/// The elements and the segments in plan, with which the time of most jobs grows.
pub(super) fn size_of(model: &Model) -> usize {
    let plans = model.alignments.iter().flat_map(|line| &line.horizontal);
    model.located_elements.len() + plans.map(|plan| plan.segments.len()).sum::<usize>()
}

/// The alignment with this name or GlobalId.
pub(super) fn line_called<'n, 'm>(
    network: &'n Network<'m>,
    key: &str,
) -> Result<&'n Centreline<'m>> {
    network.centreline(key).map_err(as_key_error)
}

/// Makes a `KeyError` of a name or an id that finds nothing.
pub(super) fn as_key_error(error: chainage::Error) -> Failure {
    match error.code() {
        "not-found" => Failure::Library(error, Class::Key),
        _ => error.into(),
    }
}

/// The model's map conversion, if coordinates are to be the map's.
pub(super) fn chosen_map(model: &Model, is_wanted: bool) -> Result<Option<MapConversion>> {
    if is_wanted && model.map_conversion.is_none() {
        let message = "the model has no map conversion, so it has no map coordinates";
        return Err(Failure::new(Class::Value, "reference-system", message));
    }
    Ok(model.map_conversion.clone().filter(|_| is_wanted))
}
