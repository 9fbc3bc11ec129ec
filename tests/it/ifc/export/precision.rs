//! The Precision covers gaps of rounding, and no others.

use chainage::{HorizontalKind, HorizontalSegment, Unit, WriteOptions};

use super::support::{Export, straight};

/// Lines of 400 m, each of which starts so many metres to the left of the end of the one before.
fn with_gaps(gaps: &[f64], unit: &str) -> Export {
    let mut model = straight(0.0);
    let segments = &mut model.alignments[0].horizontal.as_mut().unwrap().segments;
    for gap in gaps {
        let [x, y] = segments.last().unwrap().start_point;
        let (kind, start) = (HorizontalKind::Line, [x + 400.0, y + gap]);
        segments.push(HorizontalSegment::new(kind, start, 0.0, 400.0, [0.0; 2]));
    }
    let mut options = WriteOptions::default();
    options.unit = Some(unit.parse::<Unit>().unwrap());
    Export::with(&model, options)
}

fn precision(export: &Export) -> f64 {
    let context = export.records("IFCGEOMETRICREPRESENTATIONCONTEXT")[0];
    context.split(',').nth(3).unwrap().parse().unwrap()
}

#[test]
fn the_precision_stays_below_a_millimetre() {
    let cases: [(&[f64], f64, &[&str]); 6] = [
        (&[0.0], 1e-5, &[]),
        (&[6e-5], 1e-4, &[]),
        (&[4.9e-4], 5e-4, &[]),
        (&[8e-4], 1e-5, &["gap-of-rounding"]),
        (&[7.0], 1e-5, &["gap-in-curve"]),
        (&[6e-5, 7.0], 1e-4, &["gap-in-curve"]),
    ];
    for (gaps, expected, codes) in cases {
        let export = with_gaps(gaps, "m");
        assert_eq!((precision(&export), &*export.codes()), (expected, codes));
    }
    assert!((precision(&with_gaps(&[7.0], "mm")) - 0.01).abs() < 1e-12);
}

#[test]
fn the_widest_gap_is_named() {
    let export = with_gaps(&[0.02, 3.0, 0.5], "m");
    let warning = export.report.warnings().iter().next().unwrap();
    assert!(
        warning.to_string().contains("3.000 m at 800.000 m"),
        "{warning}"
    );
    assert_eq!(warning.repeats(), 2);
}
