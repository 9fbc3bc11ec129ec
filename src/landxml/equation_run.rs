//! The stationing in force between one `StaEquation` and the next.

/// Stations that run on evenly from one place. All values are in metres.
#[derive(Clone, Copy)]
pub(super) struct EquationRun {
    pub(super) distance: f64,
    /// The station at `distance`.
    pub(super) station: f64,
    pub(super) decreasing: bool,
}

impl EquationRun {
    /// The run before the first equation.
    pub(super) fn first(start_station: f64) -> Self {
        Self {
            distance: 0.0,
            station: start_station,
            decreasing: false,
        }
    }

    pub(super) fn station_at(self, distance: f64) -> f64 {
        self.station + self.sense() * (distance - self.distance)
    }

    pub(super) fn distance_at(self, station: f64) -> f64 {
        self.distance + self.sense() * (station - self.station)
    }

    fn sense(self) -> f64 {
        if self.decreasing { -1.0 } else { 1.0 }
    }
}
