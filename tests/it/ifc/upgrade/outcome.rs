//! Looks into an upgraded file and its report.

/// What follows `#number=`.
#[track_caller]
pub fn record(text: &str, number: impl std::fmt::Display) -> &str {
    let head = format!("#{number}=");
    text.lines()
        .find_map(|line| line.strip_prefix(&head))
        .unwrap()
}

/// Each loss with its count.
pub fn left_out(report: &chainage::Report) -> Vec<String> {
    report
        .left_out()
        .map(|(what, count)| format!("{what} ({count})"))
        .collect()
}
