//! What `chainage revise` says of each change that it has made.

use std::path::Path;

use crate::cli::console::Console;
use crate::model::{Centreline, Network};
use crate::report::{NAMED_IN_WARNING, first_few};
use crate::revise::{ProductMode, Revised, RevisedProduct};
use crate::text::counted;
use crate::warning::WarningCode;

/// This many moves are listed, unless all are asked for.
const LISTED_MOVES: usize = 10;

/// One of the changes that the command can make.
#[derive(Clone, Copy, Debug)]
pub(super) enum RevisionStep {
    Replaced(ProductMode),
    Added,
    Reversed,
    Restationed,
}

impl RevisionStep {
    /// `network` is the model as it was written, so only the last step tells its stations.
    pub(super) fn summarise(
        self,
        revised: &Revised,
        is_last: bool,
        network: &Network<'_>,
        output: &Path,
        console: &Console,
    ) {
        let lines = revised.alignments.iter();
        let lines: Vec<_> = lines.filter_map(|&id| network.centreline_of(id)).collect();
        let names = lines.iter().map(|line| line.alignment.object().label());
        let names: Vec<_> = names.map(|name| format!("'{name:.80}'")).collect();
        let mut parts = vec![format!(
            "{} {}",
            self.verb(),
            first_few(&names, NAMED_IN_WARNING)
        )];
        match (self, lines.first()) {
            (Self::Added, _) | (_, None) => {
                parts.push(format!(
                    "with {}",
                    counted(revised.added.len(), "located element")
                ));
            }
            (_, Some(line)) => parts.extend(is_last.then(|| stations_in_words(line))),
        }
        if !revised.renamed.is_empty() {
            parts.push(format!(
                "{} renamed",
                counted(revised.renamed.len(), "marker")
            ));
        }
        console.say(format_args!("{}: {}", output.display(), parts.join(", ")));
        match self {
            Self::Replaced(products) => list_moves(&revised.moves, products, network, console),
            Self::Restationed if revised.report.warnings.contains(WarningCode::EquationKept) => {
                console.say(
                    "beyond an equation that it had, stations are as before; --drop-equations \
                     counts on from the start",
                );
            }
            _ => {}
        }
    }

    fn verb(self) -> &'static str {
        match self {
            Self::Replaced(_) => "new geometry for",
            Self::Added => "added",
            Self::Reversed => "reversed",
            Self::Restationed => "new stations for",
        }
    }
}

/// "now from 0+400.000 to 4+100.000 with 1 equation (2+500.000 = 2+600.000)"
fn stations_in_words(line: &Centreline<'_>) -> String {
    let [from, to] = [0.0, line.length()].map(|end| line.station_text(line.station(end)));
    let equations = line.stationing.equations();
    let equations = equations.map(|it| [it.back, it.ahead.station].map(|at| line.station_text(at)));
    let equations: Vec<_> = equations.map(|stations| stations.join(" = ")).collect();
    match equations.len() {
        0 => format!("now from {from} to {to}"),
        count => format!(
            "now from {from} to {to} with {} ({})",
            counted(count, "equation"),
            first_few(&equations, NAMED_IN_WARNING)
        ),
    }
}

fn list_moves(
    moves: &[RevisedProduct],
    products: ProductMode,
    network: &Network<'_>,
    console: &Console,
) {
    let count = counted(moves.len(), "product");
    console.say(match (moves, products) {
        ([], _) => "no product that is placed along it has moved or has new offsets".into(),
        (_, ProductMode::Stay) => {
            format!("{count} stayed and got new measures; the largest changes:")
        }
        _ => format!("{count} followed; the largest moves:"),
    });
    let most = if console.flags.verbose {
        moves.len()
    } else {
        LISTED_MOVES
    };
    for found in moves.iter().take(most) {
        let Some((element, distances)) = network.located(found.global_id) else {
            continue;
        };
        let Some(line) = network.centreline_of(element.along) else {
            continue;
        };
        let change = match products {
            ProductMode::Stay => format!(
                "station {}, offset right {}, up {}",
                signed(line, found.station),
                signed(line, found.offset_right),
                signed(line, found.offset_up)
            ),
            _ => line.length_text(found.in_space),
        };
        let station = line.station_text(line.station(distances[0]));
        console.say(format_args!(
            "  {} at {station}: {change}",
            element.object()
        ));
    }
}

/// "+1.250 m"
fn signed(line: &Centreline<'_>, metres: f64) -> String {
    let size = line.length_text(metres.abs());
    let is_negative = metres < 0.0 && size != line.length_text(0.0);
    format!("{}{size}", if is_negative { '-' } else { '+' })
}
