//! [`Design`], which gathers the tables of one alignment and builds its model.

use super::design_stations::CallersStations;
use super::layout_table::{StatedPlan, length_unit};
use super::stations::PlanStations;
use super::sway::without_sway;
use super::{cant, plan_intersections, plan_segments, profile_intersections, profile_segments};
use crate::crs::design_map;
use crate::error::Result;
use crate::model::baseline::SourceKind;
use crate::model::{Alignment, HorizontalAlignment, Model, Unit, VerticalAlignment};
use crate::report::Report;
use crate::sheets::options::SheetOptions;
use crate::sheets::sheet::Sheet;

/// The tables and figures that make one alignment.
///
/// ```
/// use chainage::{Design, Sheet, SheetOptions};
///
/// let corners = "x,y,radius\n0,0,\n500,0,200\n500,500,\n";
/// let plan = Sheet::from_reader(corners.as_bytes(), "corners");
/// let mut design = Design::from_intersections("Bypass", plan);
/// design.start_station = Some(1000.0);
/// let (model, _report) = design.build(&SheetOptions::default())?;
/// let length = model.network()?.centreline("Bypass")?.length();
/// assert!((length - (600.0 + 100.0 * std::f64::consts::PI)).abs() < 1e-9);
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Debug)]
pub struct Design<'a> {
    name: String,
    plan: LayoutSheet<'a>,
    profile: Option<LayoutSheet<'a>>,
    /// The table of cant segments.
    pub cant: Option<Sheet<'a>>,
    /// The distance between the centres of the rail heads, in metres. With none, it is the cant
    /// table's, or else 1.5, with a warning.
    pub rail_head_distance: Option<f64>,
    /// The station at the start, in metres. Stations in the tables count from it. With none, it
    /// is the first station in the plan's table, if the next one bears that out.
    pub start_station: Option<f64>,
    /// Station equations in order of travel, each as the station back and the station ahead, in
    /// metres. With none, they are those in the plan's table.
    pub equations: Vec<(f64, f64)>,
    /// The reference system that the coordinates are in, such as `EPSG:25832`. The report warns
    /// if it is not projected or not known, has another unit, or is not used where the line lies.
    pub crs: Option<String>,
}

/// The table of a plan or a profile, by what its rows are.
#[derive(Debug)]
enum LayoutSheet<'a> {
    Segments(Sheet<'a>),
    Intersections(Sheet<'a>),
}

impl<'a> Design<'a> {
    /// An alignment whose plan is a table of segments.
    pub fn from_segments(name: &str, plan: Sheet<'a>) -> Self {
        Self::new(name, LayoutSheet::Segments(plan))
    }

    /// An alignment whose plan is a table of intersection points.
    pub fn from_intersections(name: &str, plan: Sheet<'a>) -> Self {
        Self::new(name, LayoutSheet::Intersections(plan))
    }

    fn new(name: &str, plan: LayoutSheet<'a>) -> Self {
        Self {
            name: name.into(),
            plan,
            profile: None,
            cant: None,
            rail_head_distance: None,
            start_station: None,
            equations: Vec::new(),
            crs: None,
        }
    }

    /// Gives the alignment a profile from a table of segments.
    pub fn profile_from_segments(&mut self, profile: Sheet<'a>) {
        self.profile = Some(LayoutSheet::Segments(profile));
    }

    /// Gives the alignment a profile from a table of intersection points.
    pub fn profile_from_intersections(&mut self, profile: Sheet<'a>) {
        self.profile = Some(LayoutSheet::Intersections(profile));
    }

    /// Reads the tables into a sound model. The report warns of segments that do not meet.
    ///
    /// # Errors
    /// If a table lacks a column or has a bad cell, or the curves of intersection points do not fit
    /// between them.
    pub fn build(self, options: &SheetOptions) -> Result<(Model, Report)> {
        let mut report = Report::default();
        let unit = length_unit(options);
        let mut model = Model::new(&self.name);

        let given = CallersStations {
            start: self.start_station,
            equations: &self.equations,
        };
        let crs = self.crs.as_deref();
        let mut plan = self.plan.read_plan(crs, given, options, &mut report)?;
        if self.cant.is_none() {
            plan.layout.segments =
                without_sway(plan.layout.segments, &plan.lean_changes, &mut report)?;
        }
        let stations = add_alignment(&mut model, &self.name, plan, &unit)?;
        let alignment = &mut model.alignments[0];
        if let Some(sheet) = self.profile {
            alignment.main_vertical = Some(sheet.read_profile(&stations, options, &mut report)?);
        }
        if let Some(sheet) = self.cant {
            let rails = self.rail_head_distance;
            alignment.cant = Some(cant::read(sheet, rails, &stations, options, &mut report)?);
        }

        model.map_conversion = crs.map(|crs| design_map(crs, &unit, &mut report));
        model.units.length = unit;
        // Making a network is what validates a model.
        model.network()?;
        model.set_baseline(SourceKind::Tables);
        Ok((model, report))
    }
}

impl LayoutSheet<'_> {
    fn read_plan(
        self,
        crs: Option<&str>,
        given: CallersStations<'_>,
        options: &SheetOptions,
        report: &mut Report,
    ) -> Result<StatedPlan> {
        match self {
            Self::Segments(sheet) => plan_segments::read(sheet, given, options, report),
            Self::Intersections(sheet) => {
                plan_intersections::read(sheet, crs, given, options, report)
            }
        }
    }

    fn read_profile(
        self,
        stations: &PlanStations,
        options: &SheetOptions,
        report: &mut Report,
    ) -> Result<VerticalAlignment> {
        match self {
            Self::Segments(sheet) => profile_segments::read(sheet, stations, options, report),
            Self::Intersections(sheet) => {
                profile_intersections::read(sheet, stations, options, report)
            }
        }
    }
}

/// Gives an empty model the alignment of `plan`, with the referents of its equations.
fn add_alignment(
    model: &mut Model,
    name: &str,
    plan: StatedPlan,
    unit: &Unit,
) -> Result<PlanStations> {
    let (ends, length) = (ends_in_words(&plan.layout)?, plan.layout.length());
    let mut alignment = Alignment::new(name, plan.layout);
    alignment.global_id = alignment.global_id.derive(&ends);
    alignment.start_station = plan.stations.start;
    model.project.global_id = model.project.global_id.derive(&ends);
    model.located_elements = plan.stations.referents(alignment.global_id, length, unit)?;
    model.alignments.push(alignment);
    let network = model.network()?;
    let line = network.chosen_centreline(None)?;
    Ok(PlanStations::of(line, plan.stations.has_foreign_start))
}

/// Where a plan starts and ends, in whole metres, for ids to depend on. Unrelated designs of one
/// name then differ in their ids, while a design keeps them when a curve is changed.
fn ends_in_words(plan: &HorizontalAlignment) -> Result<String> {
    let (Some(first), Some(last)) = (plan.segments.first(), plan.segments.last()) else {
        return Ok(String::new());
    };
    let [x, y] = first.start_point.map(|metres| metres.round() as i64);
    let [end_x, end_y] = last
        .to_plan(0.0)
        .end()?
        .position
        .to_array()
        .map(|metres| metres.round() as i64);
    Ok(format!("from {x} {y} to {end_x} {end_y}"))
}
