//! What `chainage info` tells of one alignment.

use serde::Serialize;

use super::words::{CountsByName, all_counts, comma_separated, count_by_name, labelled};
use crate::model::{
    Alignment, Centreline, GlobalId, Posts, ProfileRole, Unit, VerticalAlignment, format_station,
};
use crate::text::counted;

/// What is told of an alignment, with lengths in the chosen unit. One that has no plan has no
/// length and no stations.
#[derive(Serialize)]
pub(super) struct AlignmentSummary<'a> {
    global_id: GlobalId,
    name: Option<&'a str>,
    length: Option<f64>,
    start_station: Option<f64>,
    end_station: Option<f64>,
    /// The station back and the station ahead.
    equations: Vec<[f64; 2]>,
    horizontal_segments: CountsByName<'a>,
    vertical_segments: CountsByName<'a>,
    cant_segments: usize,
    elements: CountsByName<'a>,
    /// The main profile, if there is one, and then the further ones.
    profiles: Vec<ProfileSummary<'a>>,
    /// Empty for an alignment that shares the plan, and so the posts, of its parent.
    posts: Vec<PostSummary>,
}

/// What is told of a profile.
#[derive(Serialize)]
struct ProfileSummary<'a> {
    /// What `points --profile` calls the profile, from 1.
    number: usize,
    name: Option<&'a str>,
    /// Whether the alignment has its heights from this profile.
    main: bool,
    role: ProfileRole,
    start_distance: Option<f64>,
    end_distance: Option<f64>,
    segments: CountsByName<'a>,
}

/// What is told of a post.
#[derive(Serialize)]
struct PostSummary {
    global_id: GlobalId,
    /// What a table calls the post.
    post: String,
    distance: f64,
}

impl<'a> AlignmentSummary<'a> {
    pub(super) fn new(
        alignment: &'a Alignment,
        line: Option<&Centreline<'_>>,
        elements: CountsByName<'a>,
        posts: &Posts<'_>,
        unit: &Unit,
    ) -> Self {
        let plan = alignment
            .horizontal
            .iter()
            .flat_map(|layout| &layout.segments);
        let profile = alignment
            .main_vertical
            .iter()
            .flat_map(|layout| &layout.segments);
        Self {
            global_id: alignment.global_id,
            name: alignment.name.as_deref(),
            length: line.map(|line| line.length() / unit.factor),
            start_station: line.map(|line| line.station(0.0) / unit.factor),
            end_station: line.map(|line| line.station(line.length()) / unit.factor),
            equations: line.map(|line| equations(line, unit)).unwrap_or_default(),
            horizontal_segments: count_by_name(plan.map(|segment| segment.kind.label())),
            vertical_segments: count_by_name(profile.map(|segment| segment.kind.label())),
            cant_segments: alignment
                .cant
                .as_ref()
                .map_or(0, |cant| cant.segments.len()),
            elements,
            profiles: ProfileSummary::all(alignment, unit),
            posts: PostSummary::all(posts, alignment, unit),
        }
    }

    pub(super) fn lines(&self, unit: &Unit) -> Vec<String> {
        let station = |value: f64| format_station(value * unit.factor, unit);
        let title = format!(
            "{} ({})",
            self.name.unwrap_or("with no name"),
            self.global_id
        );
        let length = match self.length {
            Some(length) => format!("{length:.3} {}", unit.symbol()),
            None => "none: it has no layout in plan".into(),
        };
        let ends = self.start_station.zip(self.end_station);
        let stations = ends.map(|(start, end)| format!("{} to {}", station(start), station(end)));
        let equations = self.equations.iter();
        let equations =
            equations.map(|&[back, ahead]| format!("{} = {}", station(back), station(ahead)));
        let cant = (self.cant_segments > 0).then(|| counted(self.cant_segments, "segment"));
        let mut rows = vec![
            ("alignment", Some(title)),
            ("  length", Some(length)),
            ("  stations", stations),
            ("  equations", comma_separated(equations.collect())),
            ("  posts", posts_in_words(&self.posts)),
            ("  plan", all_counts(&self.horizontal_segments)),
            ("  profile", all_counts(&self.vertical_segments)),
        ];
        if self.profiles.iter().any(|profile| !profile.is_usual()) {
            let labels = std::iter::once("  profiles").chain(std::iter::repeat(""));
            rows.extend(labels.zip(self.profiles.iter().map(|profile| Some(profile.line(unit)))));
        }
        rows.extend([("  cant", cant), ("  elements", all_counts(&self.elements))]);
        labelled(&rows)
    }
}

impl<'a> ProfileSummary<'a> {
    fn all(alignment: &'a Alignment, unit: &Unit) -> Vec<Self> {
        let has_main = alignment.main_vertical.is_some();
        (1..)
            .zip(alignment.verticals())
            .map(|(number, profile)| Self {
                main: has_main && number == 1,
                ..Self::new(number, profile, unit)
            })
            .collect()
    }

    fn new(number: usize, profile: &'a VerticalAlignment, unit: &Unit) -> Self {
        let segments = &profile.segments;
        let start = segments.first().map(|first| first.start_distance);
        let end = segments
            .last()
            .map(|last| last.start_distance + last.length);
        Self {
            number,
            name: profile.name.as_deref(),
            main: false,
            role: profile.role,
            start_distance: start.map(|metres| metres / unit.factor),
            end_distance: end.map(|metres| metres / unit.factor),
            segments: count_by_name(segments.iter().map(|segment| segment.kind.label())),
        }
    }

    /// Whether the line for the main profile says all that there is to say.
    fn is_usual(&self) -> bool {
        self.main && self.role == ProfileRole::Design
    }

    /// Such as "2: Option B, 0.000 to 950.000 m, 3 gradient".
    fn line(&self, unit: &Unit) -> String {
        let name = self.name.unwrap_or("with no name");
        let mut parts = vec![format!("{}: {name}", self.number)];
        parts.extend(self.main.then(|| "main".into()));
        parts.extend((self.role != ProfileRole::Design).then(|| self.role.label().into()));
        if let Some((start, end)) = self.start_distance.zip(self.end_distance) {
            parts.push(format!("{start:.3} to {end:.3} {}", unit.symbol()));
        }
        parts.extend(all_counts(&self.segments));
        parts.join(", ")
    }
}

impl PostSummary {
    fn all(posts: &Posts<'_>, alignment: &Alignment, unit: &Unit) -> Vec<Self> {
        if alignment.horizontal.is_none() {
            return Vec::new();
        }
        let alignment = alignment.global_id;
        let measures = posts
            .along(alignment)
            .filter_map(|post| posts.measure(alignment, post.distance));
        measures
            .map(|measure| Self {
                global_id: measure.post.referent.global_id,
                post: measure.key.into(),
                distance: measure.post.distance / unit.factor,
            })
            .collect()
    }
}

/// Such as "4, from km 13 to km 16".
fn posts_in_words(posts: &[PostSummary]) -> Option<String> {
    match posts {
        [] => None,
        [only] => Some(format!("1, {}", only.post)),
        [first, .., last] => Some(format!(
            "{}, from {} to {}",
            posts.len(),
            first.post,
            last.post
        )),
    }
}

/// The station back and the station ahead of each equation past the start, in `unit`.
fn equations(line: &Centreline<'_>, unit: &Unit) -> Vec<[f64; 2]> {
    line.stationing
        .equations()
        .filter(|equation| equation.ahead.distance > 0.0)
        .map(|equation| [equation.back, equation.ahead.station].map(|metres| metres / unit.factor))
        .collect()
}
