//! Places as a post and the way past it.
//!
//! A railway says 12+1043.2 for the place 1,043.2 m on from kilometre post 12. Unlike a station,
//! such a measure does not care how far apart the posts are. It runs the way that the stations
//! rise, so that the two agree where the posts stand at whole kilometres.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::centreline::Centreline;
use super::placement::Placement;
use super::post_choice::{Post, PostCandidate, choose_posts, is_same_place};
use super::post_names::{NumberedName, WrittenMeasure};
use crate::error::{Error, ErrorCode, Result};
use crate::model::data::{DistanceExpression, GlobalId, LocatedElement, Model, Unit, check_finite};
use crate::model::tolerance::MILLIMETRE;

/// A place this little short of a post, in metres, is at the post but for arithmetic with map
/// coordinates.
const AT_POST: f64 = 1e-6;

/// How many posts an error lists.
const LISTED_POSTS: usize = 12;

/// The posts of every alignment. [`Network::posts`](crate::Network::posts) finds them.
///
/// Alignments that share a plan share their posts. Each method takes the id of an alignment.
#[derive(Clone, Debug)]
pub struct Posts<'m> {
    /// The id of the owner of the plan, for each alignment that has none of its own.
    plan_owners: FxHashMap<GlobalId, GlobalId>,
    /// By the id of the plan's owner. A plan with no referents has no entry.
    plans: FxHashMap<GlobalId, PlanReferents<'m>>,
    pub(super) model_unit: &'m Unit,
}

/// A place as a post and the way past it.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct PostMeasure<'p> {
    /// The post.
    pub post: Post<'p>,
    /// The text by which [`Posts::find`] finds the post: its name or number if that is unique, or
    /// else its GlobalId.
    pub key: &'p str,
    /// The metres past the post, in plan. It is negative before the post.
    pub past: f64,
}

/// The referents along one plan. Any of them can be measured from by name.
#[derive(Clone, Debug, Default)]
struct PlanReferents<'m> {
    /// By rising distance.
    referents: Vec<Post<'m>>,
    /// One for each referent.
    keys: Vec<String>,
    /// The rest are indices into `referents`, and each list is in rising order.
    posts: Vec<usize>,
    by_id: FxHashMap<GlobalId, usize>,
    by_name: FxHashMap<String, Vec<usize>>,
    /// The posts, by the bits of their numbers.
    by_number: FxHashMap<u64, Vec<usize>>,
}

impl<'m> Posts<'m> {
    /// `located` is every located element of `model`, with its alignment and its distances.
    pub(in crate::model) fn new<'n>(
        model: &'m Model,
        located: impl Iterator<Item = (&'m LocatedElement, &'n Centreline<'m>, &'n [f64])>,
    ) -> Self
    where
        'm: 'n,
    {
        let children = model.alignments.iter();
        let plan_owners: FxHashMap<_, _> = children
            .filter(|alignment| alignment.horizontal.is_none())
            .filter_map(|alignment| Some((alignment.global_id, alignment.parent?)))
            .collect();
        let origins = origins_of_measures(model);
        let mut candidates: FxHashMap<GlobalId, Vec<_>> = FxHashMap::default();
        for (element, line, distances) in located {
            if let (true, Some(&distance)) = (element.class.is_referent(), distances.first()) {
                let owner = plan_owners.get(&element.along).unwrap_or(&element.along);
                let candidate =
                    PostCandidate::new(element, distance, line, &origins, &model.units.length);
                candidates.entry(*owner).or_default().push(candidate);
            }
        }
        let plans = candidates
            .into_iter()
            .map(|(owner, candidates)| (owner, PlanReferents::new(candidates)))
            .collect();
        Self {
            plan_owners,
            plans,
            model_unit: &model.units.length,
        }
    }

    /// The posts of an alignment, by rising distance.
    pub fn along(&self, alignment: GlobalId) -> impl Iterator<Item = &Post<'m>> {
        let plan = self.plan(alignment).into_iter();
        plan.flat_map(|plan| plan.posts.iter().map(|&index| &plan.referents[index]))
    }

    /// As [`Self::along`], each post with its [key](PostMeasure::key).
    pub fn keys_along(&self, alignment: GlobalId) -> impl Iterator<Item = (&Post<'m>, &str)> {
        self.plan(alignment).into_iter().flat_map(|plan| {
            let indices = plan.posts.iter();
            indices.map(|&index| (&plan.referents[index], &*plan.keys[index]))
        })
    }

    /// The place at `distance`, measured from the last post that has been passed. Before the first
    /// post, it is measured back from that one. `None` if the alignment has no posts, or the
    /// distance is not finite.
    pub fn measure(&self, alignment: GlobalId, distance: f64) -> Option<PostMeasure<'_>> {
        let plan = self.plan(alignment).filter(|_| distance.is_finite())?;
        Some(plan.measure_from(plan.post_before(distance)?, distance))
    }

    /// The measures of the start of a placement and of the end of its span. A position that is
    /// stored relative to a referent is measured from that one, and any other as by
    /// [`Self::measure`].
    pub fn measures_of(&self, placement: &Placement<'_>) -> [Option<PostMeasure<'_>>; 2] {
        let element = placement.element;
        let location = element.locations.get(placement.index).into_iter();
        let mut stored = location.flat_map(|location| location.positions());
        [Some(placement.at), placement.to].map(|position| {
            let plan = self.plan(element.along)?;
            let distance = position?.distance;
            let own = stored.next().and_then(|stored| plan.own_referent(stored));
            Some(plan.measure_from(own.or_else(|| plan.post_before(distance))?, distance))
        })
    }

    /// The post with this GlobalId, name or number, in any letter case. Any other referent of the
    /// alignment is found by its GlobalId or name. There are several if a name is repeated.
    pub fn find(&self, alignment: GlobalId, key: &str) -> Vec<Post<'m>> {
        let Some(plan) = self.plan(alignment) else {
            return Vec::new();
        };
        let found = plan.find(key).iter();
        found.map(|&index| plan.referents[index]).collect()
    }

    /// The distance of the place `past` metres past the post that [`Self::find`] finds. It may lie
    /// beyond the next post, or beyond an end of the alignment.
    ///
    /// # Errors
    /// If there is no such post, or there are several, or `past` is not finite.
    pub fn distance(&self, alignment: GlobalId, post: &str, past: f64) -> Result<f64> {
        check_finite("the way past the post", past)?;
        Ok(self.only(alignment, post)?.distance_at(past))
    }

    /// The one post that `key` stands for.
    pub(crate) fn only(&self, alignment: GlobalId, key: &str) -> Result<Post<'m>> {
        match self.plan(alignment).map(|plan| (plan, plan.find(key))) {
            Some((plan, &[only])) => Ok(plan.referents[only]),
            Some((plan, all @ [_, ..])) => {
                let ids = all
                    .iter()
                    .map(|&index| plan.referents[index].referent.global_id);
                let message = format!("{} posts are called '{key:.40}'", all.len());
                let advice = format!("choose one by its GlobalId: {}", listed(ids));
                Err(Error::query(message)
                    .coded(ErrorCode::Ambiguous)
                    .advise(advice))
            }
            plan => {
                let error = Error::query(format_args!("there is no post '{key:.40}'"))
                    .coded(ErrorCode::NotFound);
                Err(match plan.filter(|(plan, _)| !plan.posts.is_empty()) {
                    Some((plan, _)) => {
                        let keys = plan.posts.iter().map(|&index| &plan.keys[index]);
                        error.advise(format_args!("the posts are {}", listed(keys)))
                    }
                    None => {
                        error.advise("the alignment has no posts; give a station or a distance")
                    }
                })
            }
        }
    }

    /// The post and the metres past it that `text` gives on `line`, such as `12+1043.2`. A text
    /// that is all a name, such as `KP-12`, has no metres.
    pub(crate) fn split<'t>(&self, line: &Centreline<'_>, text: &'t str) -> (&'t str, Option<f64>) {
        let plan = self.plan(line.alignment.global_id);
        match WrittenMeasure::parse(text, line.unit) {
            Some(written) if plan.is_none_or(|plan| plan.find(text).is_empty()) => {
                (written.post, Some(written.past))
            }
            _ => (text, None),
        }
    }

    /// The distance that `text` stands for although `line` has no such station, if it names a
    /// post and a place on `line` short of the next one. Where stations restart at each post, or
    /// take no notice of the posts, that is how people write a station.
    pub(crate) fn distance_of_station(&self, line: &Centreline<'_>, text: &str) -> Option<f64> {
        let written = WrittenMeasure::parse(text, line.unit)?;
        let post = self.only(line.alignment.global_id, written.post).ok()?;
        let distance = post.distance_at(written.past);
        let usual = self.measure(line.alignment.global_id, distance)?;
        (is_same_place(&usual.post, &post) && line.curves.covers(distance)).then_some(distance)
    }

    /// What to warn of if another post stands between `post` and the place `past` metres past it.
    pub(crate) fn overrun(
        &self,
        line: &Centreline<'_>,
        post: &Post<'_>,
        past: f64,
    ) -> Option<Error> {
        let plan = self.plan(line.alignment.global_id)?;
        let own = *plan.by_id.get(&post.referent.global_id)?;
        let usual = self.measure(line.alignment.global_id, post.distance_at(past))?;
        let is_between = usual.past > MILLIMETRE && usual.past < past - MILLIMETRE;
        (plan.is_post(own) && is_between).then(|| {
            Error::query(format_args!(
                "{} past '{:.40}' is {} past a later post, '{:.40}'",
                line.length_text(past),
                plan.keys[own],
                line.length_text(usual.past),
                usual.key
            ))
        })
    }

    fn plan(&self, alignment: GlobalId) -> Option<&PlanReferents<'m>> {
        self.plans
            .get(self.plan_owners.get(&alignment).unwrap_or(&alignment))
    }
}

impl<'m> PlanReferents<'m> {
    fn new(mut candidates: Vec<PostCandidate<'m>>) -> Self {
        candidates.sort_by(|a, b| a.post.distance.total_cmp(&b.post.distance));
        let mut plan = Self {
            posts: choose_posts(&mut candidates),
            referents: candidates.iter().map(|candidate| candidate.post).collect(),
            ..Self::default()
        };
        (0..plan.referents.len()).for_each(|index| plan.enter(index));
        plan.keys = (0..plan.referents.len())
            .map(|index| plan.key(index))
            .collect();
        plan
    }

    /// Makes a referent findable. Namesakes on one spot count as one.
    fn enter(&mut self, index: usize) {
        let post = self.referents[index];
        self.by_id.insert(post.referent.global_id, index);
        if let Some(name) = name_of(&post) {
            let namesakes = self.by_name.entry(name.to_lowercase()).or_default();
            let last = namesakes.last().map(|&last| &self.referents[last]);
            if last.is_none_or(|last| !is_same_place(last, &post)) {
                namesakes.push(index);
            }
        }
        if let Some(number) = post.number.filter(|_| self.is_post(index)) {
            let namesakes = self.by_number.entry(number.to_bits()).or_default();
            namesakes.push(index);
        }
    }

    /// The first of a referent's name, number and GlobalId that finds it and no other.
    fn key(&self, index: usize) -> String {
        let post = &self.referents[index];
        let name = name_of(post).map(str::to_owned);
        let number = post.number.map(|number| number.to_string());
        let mut keys = name.into_iter().chain(number);
        keys.find(|key| self.find(key) == [index])
            .unwrap_or_else(|| post.referent.global_id.to_string())
    }

    /// A post's number goes before the name of a referent that is no post, which may be a serial.
    fn find(&self, key: &str) -> &[usize] {
        let key = key.trim();
        if let Some(index) = GlobalId::decode(key).and_then(|id| self.by_id.get(&id)) {
            return std::slice::from_ref(index);
        }
        let named = self.by_name.get(&key.to_lowercase());
        let written = NumberedName::parse(key);
        let numbered = written
            .filter(|written| written.is_bare() || written.names_a_post())
            .and_then(|written| self.by_number.get(&written.number.to_bits()));
        let named_post = named.filter(|named| self.is_post(named[0]));
        named_post.or(numbered).or(named).map_or(&[], Vec::as_slice)
    }

    fn is_post(&self, index: usize) -> bool {
        self.posts.binary_search(&index).is_ok()
    }

    /// The neighbouring post that `distance` lies the least way past, or else the nearest before.
    fn post_before(&self, distance: f64) -> Option<usize> {
        let next = self
            .posts
            .partition_point(|&index| self.referents[index].distance <= distance);
        let neighbours = &self.posts[next.saturating_sub(1)..self.posts.len().min(next + 1)];
        neighbours.iter().copied().min_by_key(|&index| {
            let past = self.referents[index].past(distance);
            // The bits of numbers that are not negative sort as the numbers do.
            (past < -AT_POST, past.abs().to_bits())
        })
    }

    /// The referent that a position is stored relative to, unless that only marks its very place.
    fn own_referent(&self, stored: &DistanceExpression) -> Option<usize> {
        let index = *self.by_id.get(&stored.referent?)?;
        (stored.distance_along_from_referent? != 0.0 || self.is_post(index)).then_some(index)
    }

    fn measure_from(&self, index: usize, distance: f64) -> PostMeasure<'_> {
        let post = self.referents[index];
        PostMeasure {
            post,
            key: &self.keys[index],
            past: post.past(distance),
        }
    }
}

/// The referents that any position is measured from, other than those that only mark its place.
fn origins_of_measures(model: &Model) -> FxHashSet<GlobalId> {
    let positions = model.located_elements.iter().flat_map(|e| e.positions());
    positions
        .filter(|position| position.distance_along_from_referent.unwrap_or(0.0) != 0.0)
        .filter_map(|position| position.referent)
        .collect()
}

fn name_of<'m>(post: &Post<'m>) -> Option<&'m str> {
    let name = post.referent.name.as_deref()?.trim();
    (!name.is_empty()).then_some(name)
}

/// The first of some items, and how many more there are.
fn listed(items: impl ExactSizeIterator<Item = impl ToString>) -> String {
    let unlisted = items.len().saturating_sub(LISTED_POSTS);
    let mut texts: Vec<_> = items
        .take(LISTED_POSTS)
        .map(|item| item.to_string())
        .collect();
    if unlisted > 0 {
        texts.push(format!("and {unlisted} more"));
    }
    texts.join(", ")
}
