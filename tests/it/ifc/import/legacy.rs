//! IFC4X1 to RC2. Each case is also held against its export and its upgrade.

use chainage::{Axes, Format, Frame, Point, Position, ReadOptions, Reading, UpgradeOptions};

use crate::support::common::{assert_near, edited, read, sample, try_read, warnings, written};

const MAST: &str = "#51=IFCLINEARPLACEMENT(#8,#21,#52,#53,$);";

/// The sample under another label, with each of `records` in the place of the one of its number, or
/// added.
pub fn tramway(label: &str, records: &str) -> String {
    let records: Vec<&str> = records
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .collect();
    let is_replaced = |line: &&str| {
        records
            .iter()
            .any(|new| new.split('=').next() == line.split('=').next())
    };
    let text = edited(
        &sample("tramway-4x2.ifc"),
        "'IFC4X2'",
        &format!("'{label}'"),
    );
    let kept = text
        .lines()
        .filter(|line| !is_replaced(line))
        .collect::<Vec<_>>()
        .join("\n");
    edited(
        &kept,
        "ENDSEC;\nEND-",
        &format!("{}\nENDSEC;\nEND-", records.join("\n")),
    )
}

pub fn upgraded(text: &str) -> (String, chainage::Report) {
    let mut bytes = Vec::new();
    let report = UpgradeOptions::default()
        .upgrade_from(text.as_bytes(), "old", &mut bytes)
        .unwrap();
    (String::from_utf8(bytes).unwrap(), report)
}

/// The file itself, its export and its upgrade.
fn three_ways(text: &str) -> [Reading; 3] {
    let (new, _) = upgraded(text);
    crate::ifc::upgrade::whole_files::assert_valid(&new);
    [
        read(text),
        read(written(&read(text).model, Format::Ifc)),
        read(new),
    ]
}

fn point(reading: &Reading, distance: f64) -> Point {
    reading
        .model
        .network()
        .unwrap()
        .centreline("Line 4")
        .unwrap()
        .at(distance)
        .unwrap()
}

fn ends(reading: &Reading, name: &str) -> (Position, Option<Position>) {
    let network = reading.model.network().unwrap();
    let found = network
        .placements()
        .into_iter()
        .find(|placement| placement.element.name.as_deref() == Some(name))
        .unwrap();
    (found.at, found.to)
}

fn frame(reading: &Reading, name: &str) -> Frame {
    ends(reading, name).0.frame
}

/// Simpson's rule from 0.
fn integral(f: impl Fn(f64) -> f64, to: f64) -> f64 {
    let step = to / 2000.0;
    (0..2000)
        .map(|n| f64::from(n) * step)
        .map(|x| (f(x) + 4.0 * f(x + step / 2.0) + f(x + step)) * step / 6.0)
        .sum()
}

#[test]
fn the_curve_has_its_plan_profile_and_tags() {
    for reading in three_ways(&sample("tramway-4x2.ifc")) {
        let at = point(&reading, 160.0);
        let height = 54.8 + 0.04 * 40.0 - 40.0 * 40.0 / 4000.0;
        assert_near(
            [at.x, at.y, at.z.unwrap()],
            [
                100.0 + 200.0 * 0.3f64.sin(),
                200.0 - 200.0 * 0.3f64.cos(),
                height,
            ],
            1e-9,
        );
        let first = &reading.model.alignments[0]
            .horizontal
            .as_ref()
            .unwrap()
            .segments[0];
        assert_eq!(first.identity.end_tag.as_deref(), Some("B"));
    }
}

#[test]
fn every_transition_follows_its_law() {
    use std::f64::consts::{PI, TAU};
    type Turn = fn(f64) -> f64;
    let laws: [(&str, Turn); 5] = [
        ("CLOTHOIDCURVE", |t| t * t / 2.0),
        ("BLOSSCURVE", |t| t.powi(3) - t.powi(4) / 2.0),
        ("COSINECURVE", |t| (t - (PI * t).sin() / PI) / 2.0),
        ("SINECURVE", |t| {
            t * t / 2.0 + ((TAU * t).cos() - 1.0) / (TAU * TAU)
        }),
        ("BIQUADRATICPARABOLA", |t| {
            if t < 0.5 {
                2.0 * t.powi(3) / 3.0
            } else {
                t - 0.5 + 2.0 * (1.0 - t).powi(3) / 3.0
            }
        }),
    ];
    let with = |kind: &str, radii: &str| {
        let curve = format!(
            "#30=IFCTRANSITIONCURVESEGMENT2D(#31,0.,60.,{radii},.{kind}.);\n#31=IFCCARTESIANPOINT((0.,0.));"
        );
        three_ways(&tramway("IFC4X2", &curve))
    };
    for (kind, turn) in laws {
        let direction = |s: f64| s / 200.0 + (-1.0 / 300.0 - 1.0 / 200.0) * 60.0 * turn(s / 60.0);
        for end in with(kind, "200.,300.,.T.,.F.").map(|reading| point(&reading, 260.0)) {
            assert_near(
                [end.x, end.y],
                [
                    integral(|s| direction(s).cos(), 60.0),
                    integral(|s| direction(s).sin(), 60.0),
                ],
                1e-8,
            );
        }
    }
    for end in with("CUBICPARABOLA", "$,300.,.F.,.F.").map(|reading| point(&reading, 260.0)) {
        assert_near([end.y], [-end.x.powi(3) / (6.0 * 300.0 * 60.0)], 1e-9);
    }
}

#[test]
fn vertical_circles_and_transitions_bend_the_way_their_flags_say() {
    let sag = "#43=IFCALIGNMENT2DVERSEGCIRCULARARC($,$,$,200.,60.,56.4,0.,500.,.F.);";
    for reading in three_ways(&tramway("IFC4X2", sag)) {
        assert_near(
            [point(&reading, 240.0).z.unwrap()],
            [56.4 + 500.0 - (500.0f64.powi(2) - 1600.0).sqrt()],
            1e-9,
        );
    }
    type Turn = fn(f64) -> f64;
    let laws: [(&str, Turn); 2] = [
        ("CLOTHOIDCURVE", |t| t * t / 2.0),
        ("BLOSSCURVE", |t| t.powi(3) - t.powi(4) / 2.0),
    ];
    for (kind, turn) in laws {
        let slope = |s: f64| -55.0 / 400.0 * turn(s / 55.0);
        let (run, rise) = (
            integral(|s| slope(s).cos(), 55.0),
            integral(|s| slope(s).sin(), 55.0),
        );
        let crest = format!(
            "#43=IFCALIGNMENT2DVERSEGTRANSITION($,$,$,200.,{run},56.4,0.,$,400.,.F.,.F.,.{kind}.);"
        );
        for reading in three_ways(&tramway("IFC4X3_RC1", &crest)) {
            assert_near(
                [point(&reading, 200.0 + run).z.unwrap()],
                [56.4 + rise],
                1e-6,
            );
        }
    }
}

#[test]
fn each_form_of_placement_has_a_plumb_offset_and_its_facing() {
    let in_4x1 = "#51=IFCLINEARPLACEMENT(#21,#52,#53,$);";
    for (label, record) in [
        ("IFC4X2", MAST),
        ("IFC4X3_RC1", MAST),
        ("IFC4X1", in_4x1),
        ("IFC4X2", in_4x1),
        ("IFC4X3_RC2", MAST),
    ] {
        for mast in three_ways(&tramway(label, record)).map(|reading| frame(&reading, "Mast")) {
            assert_near(mast.origin, [50.0, 3.0, 54.0], 1e-9);
            assert_near(mast.y_axis, [-1.0, 0.0, 0.0], 1e-12);
            assert_near(mast.z_axis, [0.0, 0.0, 1.0], 1e-12);
        }
    }
}

#[test]
fn a_distance_runs_along_the_slope_unless_it_says_otherwise() {
    for (flag, run) in [
        (".T.", 90.0),
        (".F.", 90.0 / 0.04f64.hypot(1.0)),
        ("$", 90.0 / 0.04f64.hypot(1.0)),
    ] {
        for reading in three_ways(&tramway(
            "IFC4X2",
            &format!("#62=IFCDISTANCEEXPRESSION(90.,-4.,$,$,{flag});"),
        )) {
            assert_near(
                frame(&reading, "Sign").origin,
                [run, -4.0, 50.0 + 0.04 * run],
                1e-9,
            );
        }
    }
    let sloped = 120.0 * 0.04f64.hypot(1.0) + integral(|s| (0.04 - s / 2000.0).hypot(1.0), 50.0);
    for reading in three_ways(&tramway(
        "IFC4X2",
        &format!("#62=IFCDISTANCEEXPRESSION({sloped},$,$,$,$);"),
    )) {
        assert_near([ends(&reading, "Sign").0.distance], [170.0], 1e-9);
    }
}

#[test]
fn the_orientation_is_cartesian_unless_the_user_or_a_cache_says_otherwise() {
    let on_arc = "#52=IFCDISTANCEEXPRESSION(200.,$,$,$,.T.);\n#54=IFCDIRECTION((0.,1.,0.));";
    let text = tramway("IFC4X2", on_arc);
    assert_near(frame(&read(&text), "Mast").x_axis, [1.0, 0.0, 0.0], 1e-12);
    assert!(warnings(&read(&text)).contains(&"doubtful-axes"));
    let (mut options, (sine, cosine)) = (ReadOptions::default(), 0.5f64.sin_cos());
    options.axes = Axes::Curve;
    assert_near(
        frame(&options.read_from(text.as_bytes(), "old").unwrap(), "Mast").x_axis,
        [cosine, sine, 0.0],
        1e-12,
    );
    for (cached, spot, expected) in [
        ([cosine, sine], 1.0, [cosine, sine]),
        ([0.0, 1.0], 1.0, [0.0, 1.0]),
        ([0.0, 1.0], 0.0, [1.0, 0.0]),
    ] {
        let cache = format!(
            "{on_arc}\n#51=IFCLINEARPLACEMENT(#8,#21,#52,#53,#100);\n#100=IFCAXIS2PLACEMENT3D(#101,#55,#102);
            #101=IFCCARTESIANPOINT(({:?},{:?},56.4));\n#102=IFCDIRECTION(({:?},{:?},0.));",
            spot * (100.0 + 200.0 * sine),
            spot * (200.0 - 200.0 * cosine),
            cached[0],
            cached[1]
        );
        for reading in three_ways(&tramway("IFC4X2", &cache)) {
            assert_near(
                frame(&reading, "Mast").x_axis,
                [expected[0], expected[1], 0.0],
                1e-12,
            );
        }
    }
}

#[test]
fn a_span_is_a_stretch() {
    let span = "#61=IFCLINEARSPANPLACEMENT(#8,#21,#62,$,$,25.);\n#62=IFCDISTANCEEXPRESSION(60.,-4.,1.,$,.T.);";
    for reading in three_ways(&tramway("IFC4X3_RC1", span)) {
        let (from, to) = ends(&reading, "Sign");
        assert_near(from.frame.origin, [60.0, -4.0, 53.4], 1e-9);
        assert_near(to.unwrap().frame.origin, [85.0, -4.0, 54.4], 1e-9);
    }
}

#[test]
fn a_referent_restarts_the_stations() {
    for reading in three_ways(&sample("tramway-4x2.ifc")) {
        assert_near(
            [140.0, 160.0].map(|distance| point(&reading, distance).station),
            [140.0, 1010.0],
            1e-9,
        );
    }
}

#[test]
fn distances_include_the_start_station_unless_only_the_other_way_fits() {
    let start = "#22=IFCALIGNMENT2DHORIZONTAL(500.,(#23,#26,#29));";
    let included = format!(
        "{start}\n#40=IFCALIGNMENT2DVERTICAL((#41));\n#41=IFCALIGNMENT2DVERSEGLINE($,$,$,500.,260.,50.,0.04);
        #52=IFCDISTANCEEXPRESSION(550.,3.,2.,$,.T.);\n#62=IFCDISTANCEEXPRESSION(590.,$,$,$,.T.);
        #72=IFCDISTANCEEXPRESSION(650.,$,$,$,.T.);\n#85=IFCDISTANCEEXPRESSION(520.,$,$,$,.T.);
        #86=IFCDISTANCEEXPRESSION(580.,$,$,$,.T.);"
    );
    for reading in [start, &included]
        .into_iter()
        .flat_map(|records| three_ways(&tramway("IFC4X2", records)))
    {
        assert_near(frame(&reading, "Mast").origin, [50.0, 3.0, 54.0], 1e-9);
        assert_near([ends(&reading, "Mast").0.station], [550.0], 1e-9);
    }
    assert!(warnings(&read(tramway("IFC4X2", start))).contains(&"distances-from-zero"));
}

pub const CANT: &str = "#100=IFCALIGNMENT2DCANT((#101,#102),1.5);
    #101=IFCALIGNMENT2DCANTSEGLINE($,$,$,0.,40.,0.,0.,0.,0.12);
    #102=IFCALIGNMENT2DCANTSEGTRANSITION($,$,$,40.,40.,0.,$,0.12,0.,$,$,.T.,.T.,.BLOSSCURVE.);";

#[test]
fn an_inclined_placement_leans_with_the_cant() {
    let inclined = "#61=IFCLINEARPLACEMENTWITHINCLINATION(#8,#21,#62,$,$,#100);\n#62=IFCDISTANCEEXPRESSION(40.,2.,$,$,.T.);";
    for reading in three_ways(&tramway("IFC4X3_RC1", &format!("{CANT}\n{inclined}"))) {
        assert_near(point(&reading, 10.0).cant.unwrap(), [0.0, 0.03], 1e-12);
        assert_near(
            point(&reading, 50.0).cant.unwrap(),
            [0.0, 0.12 * (1.0 - 3.0 / 16.0 + 2.0 / 64.0)],
            1e-12,
        );
        let ((sine, cosine), lean) = (0.04f64.atan().sin_cos(), 0.12 / 1.5);
        let expected = [
            40.0 + 2.0 * lean * sine,
            2.0 * (1.0f64 - lean * lean).sqrt(),
            51.66 - 2.0 * lean * cosine,
        ];
        assert_near(frame(&reading, "Sign").origin, expected, 1e-9);
        assert_near(frame(&reading, "Mast").origin, [50.0, 3.0, 54.0], 1e-9);
    }
}

#[test]
fn a_placement_lies_on_an_offset_curve_or_on_from_another_placement() {
    let offset = "#100=IFCOFFSETCURVEBYDISTANCES(#21,(#85,#86),$);\n#51=IFCLINEARPLACEMENT(#8,#100,#52,#53,$);";
    for reading in three_ways(&tramway("IFC4X2", offset)) {
        assert_near(frame(&reading, "Mast").origin, [50.0, 7.0, 55.0], 1e-9);
    }
    let onward =
        "#61=IFCLINEARPLACEMENT(#51,#21,#62,$,$);\n#62=IFCDISTANCEEXPRESSION(10.,$,$,$,.T.);";
    for reading in three_ways(&tramway("IFC4X2", onward)) {
        assert_near(frame(&reading, "Sign").origin, [60.0, 0.0, 52.4], 1e-9);
    }
}

#[test]
fn an_axis_may_be_a_polyline_and_a_curve_may_lack_an_alignment() {
    let polyline = "#21=IFCPOLYLINE((#7,#100));\n#100=IFCCARTESIANPOINT((400.,0.,300.));";
    for reading in three_ways(&tramway("IFC4X2", polyline)) {
        assert_near(frame(&reading, "Sign").origin, [72.0, -4.0, 54.0], 1e-9);
    }
    let loose = "#100=IFCALIGNMENTCURVE(#22,$,$);\n#61=IFCLINEARPLACEMENT(#8,#100,#62,$,$);";
    for reading in three_ways(&tramway("IFC4X2", loose)) {
        assert_eq!(reading.model.alignments.len(), 2);
        assert_near(frame(&reading, "Sign").origin, [90.0, -4.0, 0.0], 1e-9);
    }
}

#[test]
fn rc2_lists_its_segments_in_either_way() {
    let common = "#22=IFCALIGNMENTHORIZONTAL('1111111111111111111111',$,$,$,$,$,$,$,(#23));
        #24=IFCALIGNMENTHORIZONTALSEGMENT($,$,#25,0.,0.,0.,260.,$,.LINE.);
        #40=IFCALIGNMENTVERTICAL('2222222222222222222222',$,$,$,$,$,$,(#41));
        #41=IFCALIGNMENT2DVERSEGLINE($,$,0.,260.,50.,0.75,0.75,$,.CONSTANTGRADIENT.);
        #51=IFCLINEARPLACEMENT(#8,#21,#52,#53,$);\n#53=IFCAXIS2PLACEMENTLINEAR(#52,$,$);
        #52=IFCPOINTBYDISTANCEEXPRESSION(IFCNONNEGATIVELENGTHMEASURE(40.),3.,5.,$,#21);";
    let bare = "#23=IFCALIGNMENTHORIZONTALSEGMENT($,$,#25,0.,0.,0.,260.,$,.LINE.);";
    let nested = format!("{bare}\n#100=IFCRELNESTS('0000000000000000000001',$,$,$,#20,(#22));");
    for segment in [
        bare,
        &nested,
        "#23=IFCALIGNMENTSEGMENT('3333333333333333333333',$,$,$,$,$,$,#24);",
    ] {
        for reading in three_ways(&tramway("IFC4X3_RC2", &format!("{common}\n{segment}"))) {
            assert_near(frame(&reading, "Mast").origin, [37.0, 3.0, 84.0], 1e-9);
        }
    }
}

#[test]
fn the_drafts_own_parent_curves_are_read() {
    let viennese = |t: f64| 7.0 * t.powi(5) - 14.0 * t.powi(6) + 10.0 * t.powi(7) - 2.5 * t.powi(8);
    let (length, zero) = (
        "IFCNONNEGATIVELENGTHMEASURE(260.)",
        "IFCNONNEGATIVELENGTHMEASURE(0.)",
    );
    let cases: [(_, _, _, &dyn Fn(f64) -> f64); 3] = [
        (
            "IFC4X3_RC3",
            format!("{zero},{length}"),
            "IFCVIENNESEBEND(0.,0.002,1.8,260.)",
            &viennese,
        ),
        (
            "IFC4X3_RC2",
            length.into(),
            "IFCBLOSSCURVE(#102,260.,500.)",
            &|t| t.powi(3) - t.powi(4) / 2.0,
        ),
        (
            "IFC4X3_RC2",
            length.into(),
            "IFCCIRCULARARCSEGMENT2D(#25,0.,260.,500.,.F.)",
            &|t| -t,
        ),
    ];
    for (label, stretch, parent, turn) in cases {
        let records = format!(
            "#21=IFCCOMPOSITECURVE((#100),.F.);\n#100=IFCCURVESEGMENT(.DISCONTINUOUS.,#102,{stretch},#101);
            #101={parent};\n#102=IFCAXIS2PLACEMENT2D(#25,$);
            #83=IFCEXTRUDEDAREASOLID(#84,$,#103,1.);\n#103=IFCDIRECTION((0.,0.,1.));"
        );
        let direction = |s: f64| 0.002 * 260.0 * turn(s / 260.0);
        for end in three_ways(&tramway(label, &records)).map(|reading| point(&reading, 260.0)) {
            assert_near(
                [end.x, end.y],
                [
                    integral(|s| direction(s).cos(), 260.0),
                    integral(|s| direction(s).sin(), 260.0),
                ],
                1e-8,
            );
        }
    }
}

#[test]
fn what_has_no_one_reading_is_refused_at_its_instance() {
    for (record, words) in [
        ("#27=IFCCIRCULARARCSEGMENT2D(#28,0.,100.,200.,$);", "IsCCW"),
        (
            "#30=IFCTRANSITIONCURVESEGMENT2D(#31,0.5,60.,200.,$,.T.,.T.,.WIGGLE.);",
            "WIGGLE",
        ),
        (
            "#43=IFCALIGNMENT2DVERSEGCIRCULARARC($,$,$,200.,60.,56.4,0.,50.,.F.);",
            "too small",
        ),
        ("#51=IFCLINEARPLACEMENT(#51,#21,#52,#53,$);", "cycle"),
        ("#51=IFCLINEARPLACEMENT(#8,#999,#52,#53,$);", "#999"),
        ("#53=IFCORIENTATIONEXPRESSION(#55,#55);", "parallel"),
    ] {
        let error = try_read(tramway("IFC4X2", record)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
        assert_eq!(error.instance(), record[1..3].parse().ok(), "{error}");
    }
}
