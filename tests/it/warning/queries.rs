//! The warnings of `points` and `locate`. Only the binary raises them, and it prints no codes, so
//! each case knows its warning by words of the message.

use chainage::{AlignmentStation, Element, Format, GlobalId, LocatedClass, Model};

use super::inputs::{EXACT, add, eastward, gradient, with_profile};
use super::twins::{Twins, cases};
use crate::support::common::{Desk, Run, assert_near, number, written};

cases! {
    repeated_station, repeated_post, past_next_post, station_or_post, absent_class, not_located,
    point_beyond_end, point_without_profile, point_far_from_profile, unlocated_class,
    unrelated_alignments,
}

/// Two runs of a command, and words that only the warning has.
struct Printed {
    runs: Twins<Run>,
    words: &'static str,
}

impl Printed {
    /// Asserts that the flawed run alone warns, and does so in the right words.
    #[track_caller]
    fn assert_raises(&self, code: &str) {
        let Twins { sound, flawed } = &self.runs;
        assert_eq!(sound.err, "", "the sound twin of {code} warns");
        let mut warnings = flawed
            .err
            .lines()
            .filter(|line| line.starts_with("warning:"));
        assert!(
            warnings.any(|line| line.contains(self.words)),
            "{code} is not in {}",
            flawed.err
        );
    }
}

/// Runs `command`, which may name the files model.json and points.csv.
fn run(model: &Model, points: &str, command: &str) -> Run {
    let desk = Desk::new();
    desk.write("model.json", written(model, Format::Json));
    desk.write("points.csv", format!("x,y,z\n{points}\n"));
    desk.ok(&format!("{command} --format csv"))
}

/// Locates one point beside 400 m eastwards, of which the first 200 m are level at height 10.
fn locate(point: &str) -> Run {
    let model = with_profile(vec![gradient(0.0, 200.0, 10.0, 0.0)]);
    run(&model, point, "locate model.json points.csv --keep-going")
}

/// Asserts two columns of the first row.
#[track_caller]
fn assert_cells(run: &Run, columns: [&str; 2], expected: [f64; 2]) {
    let row = &run.rows()[0];
    assert_near(columns.map(|column| number(row, column)), expected, EXACT);
}

fn repeated_station() -> Printed {
    // At distance 200 the stations jump back to 100.
    let mut model = eastward();
    let class = LocatedClass::AlignmentStation(AlignmentStation::new(100.0));
    add(&mut model, "Equation", class, 200.0);
    let runs = Twins::new(50, 150).map(|station| {
        run(
            &model,
            "",
            &format!("points model.json --station {station}"),
        )
    });
    let distances: Vec<_> = runs
        .flawed
        .rows()
        .iter()
        .map(|row| number(row, "distance"))
        .collect();
    assert_eq!(distances, [150.0, 250.0]);
    Printed {
        runs,
        words: "an equation repeats station",
    }
}

/// Runs `points` with `flag` on a line that has these posts at distances 50 and 200.
fn points_by_posts(names: [&str; 2], flag: &str) -> Run {
    let mut model = eastward();
    add(&mut model, names[0], LocatedClass::Referent, 50.0);
    add(&mut model, names[1], LocatedClass::Referent, 200.0);
    run(&model, "", &format!("points model.json {flag}"))
}

fn repeated_post() -> Printed {
    let runs =
        Twins::new("km 2", "km 1").map(|name| points_by_posts(["km 1", name], "--post=1+20"));
    assert_eq!(runs.flawed.rows().len(), 2);
    Printed {
        runs,
        words: "2 posts are called",
    }
}

fn past_next_post() -> Printed {
    let runs = Twins::new("--post=1+150", "--post=1+160")
        .map(|flag| points_by_posts(["km 1", "km 2"], flag));
    assert_cells(&runs.flawed, ["distance", "past_post"], [210.0, 10.0]);
    Printed {
        runs,
        words: "past a later post",
    }
}

fn station_or_post() -> Printed {
    let runs = Twins::new("--station=120", "--station=0+120")
        .map(|flag| points_by_posts(["km 0", "km 1"], flag));
    assert_cells(&runs.flawed, ["distance", "past_post"], [120.0, 70.0]);
    Printed {
        runs,
        words: "is taken as a station",
    }
}

fn unlocated_class() -> Printed {
    let mut model = eastward();
    add(
        &mut model,
        "Mast 6",
        LocatedClass::LinearPhysicalElement,
        50.0,
    )
    .ifc
    .class = Some("IfcColumn".into());
    let models = Twins::by_change(model, |model| {
        model.elements.push(Element::new("Mast 7", "IfcColumn"))
    });
    let runs = models.map(|model| {
        let desk = Desk::new();
        desk.write("site.ifc", written(&model, Format::Ifc));
        desk.ok("placements site.ifc --class IfcColumn --format csv")
    });
    assert_eq!(runs.flawed.rows().len(), 1);
    Printed {
        runs,
        words: "1 product of class 'IfcColumn' with no linear location",
    }
}

fn unrelated_alignments() -> Printed {
    let runs = Twins::new(1.0, 650.0).map(|aside| {
        let mut other = eastward();
        let line = &mut other.alignments[0];
        (line.name, line.global_id) = (None, GlobalId::from_name("other"));
        line.placement.origin[1] = aside;
        let desk = Desk::new();
        desk.write("a.json", written(&eastward(), Format::Json));
        desk.write("b.json", written(&other, Format::Json));
        desk.run("diff a.json b.json --format json")
    });
    assert!(runs.flawed.out.contains("by up to 650 m"));
    Printed {
        runs,
        words: "because they are the only ones",
    }
}

fn absent_class() -> Printed {
    let mut model = eastward();
    add(&mut model, "Post", LocatedClass::Referent, 50.0);
    let runs = Twins::new("IfcReferent", "IfcReferant").map(|class| {
        run(
            &model,
            "",
            &format!("placements model.json --class {class}"),
        )
    });
    assert!(runs.flawed.rows().is_empty());
    Printed {
        runs,
        words: "nothing is of class",
    }
}

fn not_located() -> Printed {
    let runs = Twins::new("100,3,10", "100,north,10").map(locate);
    assert_eq!(runs.flawed.rows()[0]["distance"], "");
    Printed {
        runs,
        words: "'north'",
    }
}

fn point_beyond_end() -> Printed {
    let runs = Twins::new("0,3,10", "-25,3,10").map(locate);
    assert_cells(&runs.flawed, ["distance", "beyond_end"], [0.0, -25.0]);
    Printed {
        runs,
        words: "before the start",
    }
}

fn point_without_profile() -> Printed {
    let runs = Twins::new("100,3,12", "300,3,12").map(locate);
    assert_cells(&runs.flawed, ["distance", "offset_up"], [300.0, 2.0]);
    Printed {
        runs,
        words: "has no profile here",
    }
}

fn point_far_from_profile() -> Printed {
    let runs = Twins::new("100,3,59", "100,3,61").map(locate);
    assert_cells(&runs.flawed, ["distance", "offset_up"], [100.0, 51.0]);
    Printed {
        runs,
        words: "from the profile",
    }
}
