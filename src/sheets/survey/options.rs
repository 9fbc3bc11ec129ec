//! What the caller can say about surveyed points.

/// How a [`Surveyor`](crate::Surveyor) takes its points.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SurveyOptions {
    /// Whether x, y and z are the map's, through the model's map conversion, and not the project's.
    pub map: bool,
    /// Whether heights are measured plumb, so that they have no effect on the station. The default
    /// is square to the slope, as placements are.
    pub plumb: bool,
    /// Whether a row of a table that cannot be read or located gets no position and a warning, and
    /// does not stop the job.
    pub keep_going: bool,
    /// The projected system that latitudes and longitudes are taken to, in place of the model's: a
    /// code such as `EPSG:25832`, or a proj string.
    pub crs: Option<String>,
}

impl SurveyOptions {
    /// Sets [`Self::map`].
    #[must_use]
    pub fn with_map(self, map: bool) -> Self {
        Self { map, ..self }
    }

    /// Sets [`Self::plumb`].
    #[must_use]
    pub fn with_plumb(self, plumb: bool) -> Self {
        Self { plumb, ..self }
    }

    /// Sets [`Self::keep_going`].
    #[must_use]
    pub fn with_keep_going(self, keep_going: bool) -> Self {
        Self { keep_going, ..self }
    }

    /// Sets [`Self::crs`].
    #[must_use]
    pub fn with_crs(mut self, crs: impl Into<String>) -> Self {
        self.crs = Some(crs.into());
        self
    }
}
