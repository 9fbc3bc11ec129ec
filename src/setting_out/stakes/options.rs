//! Which stakes are wanted.

use crate::error::{Error, Result};
use crate::model::{MapConversion, check_finite};

/// Which stakes [`Stakeout::new`](crate::Stakeout::new) lists. Lengths and stations are in metres.
/// The default is the main points of the whole centre line, in project coordinates.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct StakeoutOptions {
    /// Each station that is a multiple of this gets a stake, besides the main points.
    pub every: Option<f64>,
    /// The level offsets to the right at which each place is staked. With none, it is 0.
    pub offsets: Vec<f64>,
    /// The station at which the stakes start.
    pub from: Option<f64>,
    /// The station at which the stakes end.
    pub to: Option<f64>,
    /// Gives coordinates and bearings on this map, which is usually the model's.
    pub map: Option<MapConversion>,
}

impl StakeoutOptions {
    /// Sets [`Self::every`].
    #[must_use]
    pub fn with_every(mut self, step: f64) -> Self {
        self.every = Some(step);
        self
    }

    /// Sets [`Self::offsets`].
    #[must_use]
    pub fn with_offsets(mut self, offsets: impl IntoIterator<Item = f64>) -> Self {
        self.offsets = offsets.into_iter().collect();
        self
    }

    /// Sets [`Self::from`].
    #[must_use]
    pub fn with_from(mut self, station: f64) -> Self {
        self.from = Some(station);
        self
    }

    /// Sets [`Self::to`].
    #[must_use]
    pub fn with_to(mut self, station: f64) -> Self {
        self.to = Some(station);
        self
    }

    /// Sets [`Self::map`].
    #[must_use]
    pub fn with_map(mut self, map: MapConversion) -> Self {
        self.map = Some(map);
        self
    }

    /// The offsets, of which there is at least one.
    pub(super) fn offsets_or_centre(&self) -> &[f64] {
        if self.offsets.is_empty() {
            &[0.0]
        } else {
            &self.offsets
        }
    }

    pub(super) fn check(&self) -> Result<()> {
        if let Some(step) = self.every.filter(|step| !(step.is_finite() && *step > 0.0)) {
            let message = format!("the step between stakes is {step}, not a length above 0");
            return Err(Error::query(message));
        }
        for &offset in &self.offsets {
            check_finite("an offset", offset)?;
        }
        for &station in self.from.iter().chain(&self.to) {
            check_finite("a station of the range", station)?;
        }
        Ok(())
    }
}
