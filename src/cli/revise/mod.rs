//! `chainage revise`: new geometry, an added alignment, new stations, or the other way round.

mod older;
mod summary;

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};

use self::older::{needs_upgrade, upgraded};
use self::summary::RevisionStep;
use crate::cli::choices::{AXES, one_of};
use crate::cli::console::{Console, is_dash, one_standard_input};
use crate::cli::options::ReadFlags;
use crate::cli::outcome::Outcome;
use crate::cli::summary::tell_left_out;
use crate::error::{Error, Result};
use crate::files::{Format, Input, Reading, Sink, WriteOptions, is_same_file};
use crate::ifc::Axes;
use crate::model::{Model, Unit, parse_station};
use crate::revise::{ProductMode, ReplaceOptions, RestationOptions, ReverseOptions, Revised};

const PRODUCTS: &[(&str, ProductMode, &str)] = &[
    (
        "follow",
        ProductMode::Follow,
        "They keep their stations and offsets, and move with the line",
    ),
    (
        "stay",
        ProductMode::Stay,
        "They keep their coordinates and facing, and get new stations and offsets",
    ),
];

/// Change one alignment and keep the rest of the file: new geometry, new stations, or reversed
#[derive(Args)]
#[command(after_help = "\
Examples:
  chainage revise railway.ifc revised.ifc --with design.xml --products follow
  chainage revise railway.ifc both.ifc --add branch-line.xml
  chainage revise railway.ifc revised.ifc --start-station 0+400 --equation 2+500=2+600
  chainage revise railway.ifc reversed.ifc --reverse

Flags can be combined. New geometry comes first, then reversing, and then new stations.")]
#[command(group(ArgGroup::new("change").required(true).multiple(true)))]
#[command(group(ArgGroup::new("source").args(["with", "add"])))]
#[command(group(ArgGroup::new("recounting").args(["with", "reverse"]).multiple(true)))]
pub(super) struct ReviseArguments {
    /// The file to read, or - for standard input
    input: PathBuf,
    /// The file to write, which may be the input, or - for standard output
    output: PathBuf,
    /// The alignment to revise, or with --add one to add: a name or a GlobalId
    #[arg(long, value_name = "NAME")]
    alignment: Vec<String>,
    /// Take the alignment's new plan, profile, cant and stations from this file, in any format
    #[arg(long, value_name = "FILE", group = "change")]
    with: Option<PathBuf>,
    /// What the products along the alignment do when it gets new geometry
    #[arg(long, value_parser = one_of(PRODUCTS), value_name = "MODE", requires = "with")]
    products: Option<ProductMode>,
    /// Add the alignments of this file, with what lies along them
    #[arg(long, value_name = "FILE", group = "change")]
    add: Option<PathBuf>,
    /// The alignment in the other file [default: for --with the namesake or the only one; for --add
    /// all]
    #[arg(long, value_name = "NAME", requires = "source")]
    from: Vec<String>,
    /// Turn the alignment round, and leave every product in place and facing as before
    #[arg(long, group = "change")]
    reverse: bool,
    /// Ignore the stations of new geometry; when reversing, leave every place its station
    #[arg(long, requires = "recounting")]
    keep_stations: bool,
    /// The new station at the start; beyond an equation that stays, stations are as before
    #[arg(
        long,
        value_name = "STATION",
        allow_hyphen_values = true,
        group = "change"
    )]
    start_station: Option<String>,
    /// Where the new stations reach BACK, go on from AHEAD; repeat it in order of travel
    #[arg(
        long,
        value_name = "BACK=AHEAD",
        allow_hyphen_values = true,
        group = "change"
    )]
    equation: Vec<String>,
    /// Drop the equations that the alignment has, so that its stations count on from the start
    #[arg(long, group = "change")]
    drop_equations: bool,
    /// The unit of the stations given and the moves listed: m, mm, ft or us-ft [default: the
    /// file's]
    #[arg(long, value_name = "UNIT")]
    units: Option<Unit>,
    /// The format to write: ifc, ifczip, json, itwin, landxml or geojson
    #[arg(long, value_name = "FORMAT")]
    to: Option<Format>,
    /// How IFC states the facing of turned elements: relative to the curve as the standard says,
    /// or cartesian as most viewers read it
    #[arg(long, value_parser = one_of(AXES), default_value = "auto", value_name = "AXES")]
    write_axes: Axes,
    #[command(flatten)]
    read: ReadFlags,
}

impl ReviseArguments {
    pub(super) fn run(self, console: &Console) -> Result<Outcome> {
        one_standard_input([&self.input].into_iter().chain(self.source()))?;
        let options = self.write_options();
        let format = options.format_for(Some(&self.output))?;
        if let Some(source) = self.source() {
            console.refuse_to_replace(source, &self.output)?;
        }
        let (mut reading, mut base) = self.read_input(format, console)?;
        let source = self.source().map(|path| self.read_source(path, console));
        let source = source.transpose()?;

        console.step("revising");
        let unit = self
            .units
            .as_ref()
            .unwrap_or(&reading.model.units.length)
            .clone();
        let model = &mut reading.model;
        let steps = self.revise(model, &mut base, source.as_ref(), &unit, console)?;
        let Some(written) = console.write_model(&reading.model, base, &self.output, &options)?
        else {
            return Ok(Outcome::Findings);
        };
        let network = reading.model.network()?.with_message_unit(&unit);
        for (number, (step, revised)) in (1..).zip(&steps) {
            step.summarise(
                revised,
                number == steps.len(),
                &network,
                &self.output,
                console,
            );
        }
        let mut reports = vec![&written];
        reports.extend(
            written
                .edited_instances()
                .is_none()
                .then_some(&reading.report),
        );
        reports.extend(
            source
                .iter()
                .filter(|_| self.add.is_some())
                .map(|it| &it.report),
        );
        tell_left_out(console, &reports);
        Ok(Outcome::Clean)
    }

    fn write_options(&self) -> WriteOptions {
        WriteOptions {
            format: self.to,
            axes: self.read.axes,
            written_axes: self.write_axes,
            ..WriteOptions::default()
        }
    }

    /// `base` with the edits of `model` so far, and its model.
    fn settled(&self, model: &Model, base: Input, console: &Console) -> Result<(Model, Input)> {
        let options = console.with_common_flags(&self.write_options().with_format(base.format));
        let (name, mut bytes) = (base.name.clone(), Vec::new());
        console.report(&options.write_onto(model, base, Sink::Stream(&mut bytes))?);
        let base = Input::from_reader(&bytes[..], &name)?.in_code_page(console.flags.encoding)?;
        let (options, needed) = (self.read.options(), self.own_alignment()?);
        let reading = options.read_for(base.duplicate(), needed.as_slice())?;
        Ok((reading.model, base))
    }

    /// The input's model, and the base for an output in `format`. From IFC to IFC the input is the
    /// base, which keeps all that the model does not hold, and so any flawed alignment too.
    fn read_input(&self, format: Format, console: &Console) -> Result<(Reading, Option<Input>)> {
        let own = self.own_alignment()?;
        let input = console.open(&self.input)?;
        let mut base = (input.format.is_ifc() && format.is_ifc()).then(|| input.duplicate());
        let needed = own.filter(|_| base.is_some());
        let mut reading = self.read.options().read_for(input, needed.as_slice())?;
        console.report(&reading.report);
        if let Some(old) = base.take_if(|_| needs_upgrade(&reading.source)) {
            let is_in_place = !is_dash(&self.output) && is_same_file(&self.input, &self.output);
            let new = upgraded(old, self.read.axes, is_in_place, console)?;
            reading = self
                .read
                .options()
                .read_for(new.duplicate(), needed.as_slice())?;
            base = Some(new);
        }
        Ok((reading, base))
    }

    /// The other file.
    fn source(&self) -> Option<&PathBuf> {
        self.with.as_ref().or(self.add.as_ref())
    }

    /// The alignment of the input that is named.
    fn own_alignment(&self) -> Result<Option<&str>> {
        if self.add.is_some() {
            return Ok(None);
        }
        if self.alignment.len() > 1 || self.from.len() > 1 {
            let error = Error::query("only --add takes several alignments");
            return Err(error.advise("revise one alignment at a time"));
        }
        Ok(self.alignment.first().map(String::as_str))
    }

    /// The alignments of the other file that are named.
    fn source_alignments(&self) -> Vec<&str> {
        let added = self.alignment.iter().filter(|_| self.add.is_some());
        self.from.iter().chain(added).map(String::as_str).collect()
    }

    fn read_source(&self, path: &Path, console: &Console) -> Result<Reading> {
        let input = console.open(path)?;
        let source = self
            .read
            .options()
            .read_for(input, &self.source_alignments())?;
        console.report(&source.report);
        Ok(source)
    }

    /// Makes each change that the flags ask for, and prints its warnings.
    fn revise(
        &self,
        model: &mut Model,
        base: &mut Option<Input>,
        source: Option<&Reading>,
        unit: &Unit,
        console: &Console,
    ) -> Result<Vec<(RevisionStep, Revised)>> {
        let stations = self.stations(unit, &model.units.length)?;
        let mut chosen = self.own_alignment()?.map(str::to_owned);
        let mut steps = Vec::new();
        if let Some(source) = source {
            let (step, revised) = self.take_from(&source.model, model, chosen.as_deref())?;
            console.report(&revised.report);
            if chosen.is_none() && (self.reverse || stations.is_some()) {
                chosen = Some(only_plan_among(&revised, model)?);
            }
            steps.push((step, revised));
        }
        if self.reverse {
            // Swept solids stay on the curve of the base, so they have to reach the new one first.
            let follows = self.with.is_some() && self.products != Some(ProductMode::Stay);
            if let Some(old) = base.take_if(|_| follows) {
                let (settled, new) = self.settled(model, old, console)?;
                (*model, *base) = (settled, Some(new));
            }
            let options = ReverseOptions::default().with_keep_stations(self.keep_stations);
            let revised = model.reverse(chosen.as_deref(), &options)?;
            console.report(&revised.report);
            steps.push((RevisionStep::Reversed, revised));
        }
        if let Some(stations) = stations {
            let revised = model.restation(chosen.as_deref(), &stations)?;
            console.report(&revised.report);
            steps.push((RevisionStep::Restationed, revised));
        }
        Ok(steps)
    }

    fn take_from(
        &self,
        source: &Model,
        model: &mut Model,
        alignment: Option<&str>,
    ) -> Result<(RevisionStep, Revised)> {
        if self.add.is_some() {
            let added = model.add_alignments(source, &self.source_alignments())?;
            return Ok((RevisionStep::Added, added));
        }
        let options = ReplaceOptions {
            products: self.products,
            source_alignment: self.from.first().cloned(),
            keep_stations: self.keep_stations,
        };
        let revised = model.replace_geometry(alignment, source, &options)?;
        let products = self.products.unwrap_or(ProductMode::Follow);
        Ok((RevisionStep::Replaced(products), revised))
    }

    /// The new stations, if any flag gives some. They are in `unit`, and the file's is `own`.
    fn stations(&self, unit: &Unit, own: &Unit) -> Result<Option<RestationOptions>> {
        let station = |text: &str| parse_station(text, unit, own);
        let mut options = RestationOptions::default().with_drop_equations(self.drop_equations);
        options.start_station = self.start_station.as_deref().map(station).transpose()?;
        for text in &self.equation {
            let (back, ahead) = text.split_once('=').ok_or_else(|| {
                Error::query(format_args!("'{text:.60}' is no equation"))
                    .advise("write the stations back and ahead, as in --equation 2+500=2+600")
            })?;
            options.equations.push([station(back)?, station(ahead)?]);
        }
        Ok((options != RestationOptions::default()).then_some(options))
    }
}

/// The GlobalId of the one alignment with a plan that a step has revised or added, which the next
/// steps then work on.
fn only_plan_among(revised: &Revised, model: &Model) -> Result<String> {
    let network = model.network()?;
    let lines = revised.alignments.iter();
    let lines = lines.filter_map(|&id| network.centreline_of(id));
    let mut owners = lines.filter(|line| line.alignment.horizontal.is_some());
    match (owners.next(), owners.next()) {
        (Some(only), None) => Ok(only.alignment.global_id.to_string()),
        _ => {
            let error = Error::query("several alignments are added, so none can be revised too");
            Err(error.advise("add one with --from, or revise each in a further command"))
        }
    }
}
