//! New geometry for an alignment, and what that does to the things along it.

use rustc_hash::FxHashSet;

use super::correspondence::Correspondence;
use super::family::{Family, only_plan};
use super::import::{Crossing, moved, separation};
use super::labels::{PostNames, update_labels};
use super::markers::{LineStations, NewStations, only_inherits, stations_of, write_stations};
use super::new_layouts::NewLayouts;
use super::outcome::{Revised, check_in_place, frames, largest_moves, new_doubts, sound};
use super::restation::equation_kept;
use super::scheme::StationScheme;
use crate::error::{Error, ErrorCode, Hint, Result};
use crate::model::carry::{Move, Moves, Spot, apply_moves};
use crate::model::{
    Basis, Centreline, GlobalId, LocatedClass, LocatedElement, MILLIMETRE, Model, Network,
};
use crate::report::Report;
use crate::text::counted;
use crate::warning::WarningCode;

/// What the products along an alignment do when it gets new geometry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProductMode {
    /// They keep their places along the line and their offsets, and so move with it.
    Follow,
    /// They keep their coordinates and their facing, and get new distances and offsets.
    Stay,
}

/// How [`Model::replace_geometry`] works.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReplaceOptions {
    /// What the products do. It has to be set if the alignment has any. If it is not set, solids
    /// that a base has swept along the line follow it, with a warning.
    pub products: Option<ProductMode>,
    /// The name or GlobalId of the source's alignment. The default is the one with the id or the
    /// name of the alignment that is revised, or else the only one.
    pub source_alignment: Option<String>,
    /// Whether the source's start station and equations are ignored.
    pub keep_stations: bool,
}

impl ReplaceOptions {
    /// Sets [`Self::products`].
    #[must_use]
    pub fn with_products(mut self, products: ProductMode) -> Self {
        self.products = Some(products);
        self
    }

    /// Sets [`Self::source_alignment`].
    #[must_use]
    pub fn with_source_alignment(mut self, source_alignment: impl Into<String>) -> Self {
        self.source_alignment = Some(source_alignment.into());
        self
    }

    /// Sets [`Self::keep_stations`].
    #[must_use]
    pub fn with_keep_stations(mut self, keep_stations: bool) -> Self {
        self.keep_stations = keep_stations;
        self
    }

    fn products_along(&self, family: &Family<'_, '_>) -> Result<ProductMode> {
        let located = family.located();
        let count = located.filter(|(it, ..)| !it.class.is_referent()).count();
        match self.products {
            Some(products) => Ok(products),
            None if count == 0 => Ok(ProductMode::Follow),
            None => {
                let error = Error::query(format_args!(
                    "it has {}, which can follow the new line or stay in place",
                    counted(count, "product")
                ));
                Err(family.chosen.about(error).hint(Hint::ChooseProducts))
            }
        }
    }

    /// The alignment of `source` that has the new geometry of `line`.
    fn donor<'n, 'm>(
        &self,
        source: &'n Network<'m>,
        line: &Centreline<'_>,
    ) -> Result<&'n Centreline<'m>> {
        if let Some(key) = &self.source_alignment {
            let found = source.centreline(key);
            return found.map_err(|error| error.context("in the new geometry"));
        }
        if let Some(found) = counterpart(line, source).or_else(|| only_plan(source)) {
            return Ok(found);
        }
        if source.centrelines().is_empty() {
            return Err(Error::query("the new geometry has no alignment"));
        }
        let hint = Hint::ChooseSource;
        let error = Error::query(format_args!(
            "the new geometry has {} alignments, and no single one is named like {}; {hint}",
            source.centrelines().len(),
            line.alignment.object()
        ));
        let listing = source.chosen_centreline(None).err();
        let listed = listing.as_ref().and_then(Error::advice).unwrap_or_default();
        Err(error
            .coded(ErrorCode::Ambiguous)
            .advise(listed)
            .quoting(hint))
    }

    /// The stations that `donor` brings, if it states any and they are wanted.
    fn stated_stations(&self, donor: &Family<'_, '_>) -> Option<StationScheme> {
        let mut lines = [donor.chosen, donor.owner].into_iter();
        let are_stated = donor.chosen.stationing.equations().next().is_some()
            || lines.any(|line| line.alignment.start_station.is_some());
        (are_stated && !self.keep_stations).then(|| StationScheme::of(donor.chosen))
    }
}

impl Model {
    /// Gives an alignment the plan, profiles, cant and stations of one in `source`, through the map
    /// conversions of both. It keeps its GlobalId, name and properties, and whatever `source`
    /// lacks. Markers of stations stay on the line, whatever the products do.
    ///
    /// `alignment` is a name or a GlobalId. It may be left out if the model has only one plan, or
    /// the source's alignment has the id or name of one here.
    ///
    /// ```
    /// use chainage::{ProductMode, ReplaceOptions};
    ///
    /// let mut model = chainage::read("samples/railway.ifc")?.model;
    /// let mut design = model.clone();
    /// design.alignments[0].placement.origin[2] += 0.25;
    /// let options = ReplaceOptions::default().with_products(ProductMode::Follow);
    /// let revised = model.replace_geometry(None, &design, &options)?;
    /// assert!((revised.moves[0].in_space - 0.25).abs() < 1e-9);
    /// # Ok::<(), chainage::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either alignment is not found, there are products and nothing says what they do, or the
    /// two models have different EPSG codes. The model is then as it was.
    pub fn replace_geometry(
        &mut self,
        alignment: Option<&str>,
        source: &Self,
        options: &ReplaceOptions,
    ) -> Result<Revised> {
        let (before, source) = (self.network()?, source.network()?);
        let family = revised_family(&before, alignment, &source, options)?;
        let products = options.products_along(&family)?;
        let donor = options.donor(&source, family.chosen)?;
        let mut report = Report::default();
        let design = in_coordinates_of(&family, &source, donor, &mut report)?;
        let design = design.network()?;
        let donor = Family::choose(&design, Some(&donor.alignment.global_id.to_string()))?;
        let replacement = Replacement::new(&family, &donor, products, options);
        let (mut model, revised) = replacement.carry_out(report)?;
        if options.products.is_none() {
            model.baseline.undecided.push(revised.alignments[0]);
        }
        *self = model;
        Ok(revised)
    }
}

/// The alignment of `network` that has the id of `line`, or else alone has its name.
fn counterpart<'n, 'm>(
    line: &Centreline<'_>,
    network: &'n Network<'m>,
) -> Option<&'n Centreline<'m>> {
    let by_name = || network.centreline(&line.alignment.object().label()).ok();
    let by_id = network.centreline_of(line.alignment.global_id);
    by_id.or_else(by_name)
}

fn revised_family<'n, 'm>(
    network: &'n Network<'m>,
    key: Option<&str>,
    source: &Network<'_>,
    options: &ReplaceOptions,
) -> Result<Family<'n, 'm>> {
    let donor = match &options.source_alignment {
        Some(key) => source.centreline(key).ok(),
        None => source.chosen_centreline(None).ok().or(only_plan(source)),
    };
    let namesake = donor.and_then(|donor| counterpart(donor, network));
    match namesake.filter(|_| key.is_none()) {
        Some(line) => Ok(Family::of(network, line)),
        None => Family::choose(network, key),
    }
}

/// The part of `source` that concerns `donor`, in the coordinates and the placement of `family`.
fn in_coordinates_of(
    family: &Family<'_, '_>,
    source: &Network<'_>,
    donor: &Centreline<'_>,
    report: &mut Report,
) -> Result<Model> {
    let old = std::slice::from_ref(family.owner);
    let crossing = Crossing::new([source.model, family.network.model], donor, old, report)?;
    let apart = separation(donor, crossing.motion, old);
    if apart > donor.length().max(family.owner.length()) {
        report.warn(WarningCode::FarGeometry, || {
            let apart = family.chosen.length_text(apart);
            let error = Error::invalid(format_args!("the new geometry lies {apart} from the old"));
            family.chosen.about(error)
        });
    }
    let mut part = source.model.clone();
    part.located_elements.retain(|it| it.class.is_referent());
    for referent in &mut part.located_elements {
        (referent.parent, referent.subject) = (None, None);
    }
    part.elements.iter_mut().for_each(|it| it.parent = None);
    let placement = family.owner.alignment.placement;
    moved(&part.network()?, crossing.motion, placement)
}

/// One family on its way to the geometry of another.
struct Replacement<'a, 'n, 'm> {
    family: &'a Family<'n, 'm>,
    donor: &'a Family<'n, 'm>,
    products: ProductMode,
    /// The stations that the donor brings.
    stated: Option<StationScheme>,
    lines: Correspondence<'n, 'm>,
    /// The referents that only mark a station on the line.
    markers: FxHashSet<GlobalId>,
}

impl<'a, 'n, 'm> Replacement<'a, 'n, 'm> {
    fn new(
        family: &'a Family<'n, 'm>,
        donor: &'a Family<'n, 'm>,
        products: ProductMode,
        options: &ReplaceOptions,
    ) -> Self {
        let stated = options.stated_stations(donor);
        Self {
            lines: Correspondence::new(family.chosen, donor.chosen, stated.as_ref()),
            markers: markers_along(family),
            family,
            donor,
            products,
            stated,
        }
    }

    fn carry_out(&self, mut report: Report) -> Result<(Model, Revised)> {
        let (family, before) = (self.family, self.family.network);
        if self.lines.is_opposite {
            report.warn(WarningCode::OppositeGeometry, || {
                let error = Error::invalid("the new geometry runs the other way than the old");
                family.chosen.about(error)
            });
        }
        let reshaped = NewLayouts::new(family, self.donor, self.lines.shift()).model(&mut report);
        // The elements still have their old distances, at which they need not be sound.
        let mut model = apply_moves(before, &self.moves(&Network::build(&reshaped)?.0));
        model.alignments = reshaped.alignments;
        let added = write_stations(&mut model, self.stations(&mut report))?;
        let renamed = update_labels(&mut model, before, PostNames::Keep, &mut report)?;
        let after = sound(&model)?;
        check_in_place(family, &after, |element| self.stays(element))?;
        report.warnings.merge(new_doubts(before, &after));
        let revised = Revised {
            alignments: family.ids().collect(),
            added,
            renamed,
            moves: largest_moves(family, &after),
            report,
        };
        if self.products == ProductMode::Stay {
            model.baseline.pin(revised.alignments[0]);
        }
        Ok((model, revised))
    }

    fn stays(&self, element: &LocatedElement) -> bool {
        self.products == ProductMode::Stay && !self.markers.contains(&element.global_id)
    }

    /// The new measures of all that lies along the family, on the lines of `reshaped`.
    fn moves(&self, reshaped: &Network<'_>) -> Moves {
        let mut moves = Moves::default();
        for (element, old, distances) in self.family.located() {
            let Some(new) = reshaped.centreline_of(element.along) else {
                continue;
            };
            let mut step = Move::staying(element);
            if has_elevation(element, [old, new], self.lines.followed(distances[0])) {
                step.basis = Basis::Plan;
            }
            if self.stays(element) {
                let positions = element.positions().zip(distances.iter().copied());
                let spots = frames(element, old, distances).zip(positions);
                let basis = step.basis;
                let spots = spots.map(|(frame, position)| Spot {
                    distance: self
                        .lines
                        .abreast([old, new], basis, position, frame.translation),
                    frame,
                });
                step = step.fitted(new, spots);
            } else {
                let followed = |&distance: &f64| Some(self.followed(element, distance));
                step.distances = distances.iter().map(followed).collect();
            }
            moves.insert(element.global_id, step);
        }
        moves
    }

    fn followed(&self, element: &LocatedElement, distance: f64) -> f64 {
        if self.markers.contains(&element.global_id) {
            self.lines.followed_by_marker(distance)
        } else {
            self.lines.followed(distance)
        }
    }

    /// The donor's stations go to the line that the chosen one has its own from.
    fn stations(&self, report: &mut Report) -> NewStations {
        let family = self.family;
        let mut stations = stations_of(family.network, family.lines(), |line| {
            let mut scheme = StationScheme::of(line);
            scheme.start.station = scheme.start.station_at(-self.lines.shift());
            scheme
        });
        let inherits = only_inherits(family.network, family.chosen);
        let line = if inherits {
            family.owner
        } else {
            family.chosen
        };
        if let Some(stated) = &self.stated {
            let scheme = self.merged_scheme(line, stated, report);
            stations.insert(line.alignment.global_id, LineStations::Own(scheme));
        }
        stations
    }

    /// The `stated` stations, with the old equations of `line` if it states none.
    fn merged_scheme(
        &self,
        line: &Centreline<'_>,
        stated: &StationScheme,
        report: &mut Report,
    ) -> StationScheme {
        let old = StationScheme::of(line);
        let mut new = stated.clone();
        new.equations.iter_mut().for_each(|run| run.referent = None);
        if let (Some(first), []) = (old.equations.first(), &stated.equations[..]) {
            report.warn(WarningCode::EquationKept, || equation_kept(line, first));
            new.equations.clone_from(&old.equations);
        }
        if new.agrees_with(&old) {
            return old;
        }
        let start = new.station(self.lines.shift());
        let renumbers = (start - old.start.station).abs() > MILLIMETRE;
        if renumbers || !stated.equations.is_empty() {
            report.warn(WarningCode::StationsReplaced, || {
                let [was, is] = [&old, &new].map(|scheme| {
                    let equations = counted(scheme.equations.len(), "equation");
                    format!(
                        "{} with {equations}",
                        line.station_text(scheme.start.station)
                    )
                });
                let kept = self.lines.kept_measure();
                let error = Error::invalid(format_args!(
                    "the new geometry counts its stations from {is}, in place of {was}; what \
                     follows the line keeps its {kept}"
                ));
                line.about(error).hint(Hint::KeepStations)
            });
        }
        new
    }
}

/// The referents that take part in the count, lie on the line and mark no product's place.
fn markers_along(family: &Family<'_, '_>) -> FxHashSet<GlobalId> {
    let mut markers = FxHashSet::default();
    let mut anchors = FxHashSet::default();
    for (element, ..) in family.located() {
        let is_on_line = element
            .positions()
            .all(|at| at.offsets().length() <= MILLIMETRE);
        if matches!(element.class, LocatedClass::AlignmentStation(_))
            && element.ifc.predefined_type.as_deref() != Some("POSITION")
            && is_on_line
        {
            markers.insert(element.global_id);
        }
        let at_referents = element.positions().filter(|at| {
            !element.class.is_referent() && at.distance_along_from_referent == Some(0.0)
        });
        anchors.extend(at_referents.filter_map(|at| at.referent));
    }
    &markers - &anchors
}

/// On a line with no profile, a vertical offset is either a height above the line or an elevation.
/// It is an elevation if it is nearer to the height that the line now has at `distance`, than to 0.
fn has_elevation(
    element: &LocatedElement,
    [old, new]: [&Centreline<'_>; 2],
    distance: f64,
) -> bool {
    let (None, Some(profile)) = (&old.curves.profile, &new.curves.profile) else {
        return false;
    };
    let offset = element
        .positions()
        .next()
        .map_or(0.0, |at| at.vertical_offset);
    (offset - profile.at(distance).height).abs() < offset.abs()
}
