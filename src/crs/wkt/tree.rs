//! The brackets of well-known text.
//!
//! ```text
//! node  = keyword, ( "[" | "(" ), value, { ",", value }, ( "]" | ")" );
//! value = node | '"', text, '"' | word;
//! ```

use nom::branch::alt;
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::{char, multispace0, one_of};
use nom::combinator::{fail, recognize};
use nom::multi::{many1_count, separated_list1};
use nom::sequence::delimited;
use nom::{IResult, Parser};

/// A compound system with a bound one inside nests eight deep.
const MAX_DEPTH: usize = 16;

pub(super) struct WktNode<'t> {
    keyword: &'t str,
    values: Vec<WktValue<'t>>,
}

enum WktValue<'t> {
    Node(WktNode<'t>),
    /// A number, a direction, or a text with its quotes.
    Word(&'t str),
}

/// A name in small letters and digits, as programs agree on nothing else.
pub(crate) fn plain_name(name: &str) -> String {
    let kept = name.chars().filter(char::is_ascii_alphanumeric);
    kept.map(|letter| letter.to_ascii_lowercase()).collect()
}

impl<'t> WktNode<'t> {
    /// The first node of a text. Esri puts the system of heights after it.
    pub(super) fn parse(text: &'t str) -> Option<Self> {
        node(text.trim_start(), 0).ok().map(|(_, node)| node)
    }

    /// The value at `index`, without its quotes.
    pub(super) fn word(&self, index: usize) -> Option<&'t str> {
        match self.values.get(index)? {
            WktValue::Word(word) => Some(word.trim_matches('"')),
            WktValue::Node(_) => None,
        }
    }

    pub(super) fn name(&self) -> &'t str {
        self.word(0).unwrap_or_default()
    }

    pub(super) fn number(&self, index: usize) -> Option<f64> {
        let number: f64 = self.word(index)?.parse().ok()?;
        number.is_finite().then_some(number)
    }

    /// The nodes directly within this one that have one of the `keywords`.
    pub(super) fn children<'n>(
        &'n self,
        keywords: &'static [&'static str],
    ) -> impl Iterator<Item = &'n Self> {
        self.nodes().filter(|node| node.is(keywords))
    }

    pub(super) fn child(&self, keywords: &'static [&'static str]) -> Option<&Self> {
        self.children(keywords).next()
    }

    /// This node, or the first at any depth within it, that has one of the `keywords`.
    pub(super) fn find(&self, keywords: &[&str]) -> Option<&Self> {
        if self.is(keywords) {
            return Some(self);
        }
        self.nodes().find_map(|node| node.find(keywords))
    }

    /// The node's own EPSG code.
    pub(super) fn code(&self) -> Option<u32> {
        let mut ids = self.children(&["ID", "AUTHORITY"]);
        let id = ids.find(|id| id.name().eq_ignore_ascii_case("EPSG"))?;
        id.word(1)?.parse().ok()
    }

    fn is(&self, keywords: &[&str]) -> bool {
        let is_own = |keyword: &&str| keyword.eq_ignore_ascii_case(self.keyword);
        keywords.iter().any(is_own)
    }

    fn nodes(&self) -> impl Iterator<Item = &Self> {
        self.values.iter().filter_map(|value| match value {
            WktValue::Node(node) => Some(node),
            WktValue::Word(_) => None,
        })
    }
}

fn node(input: &str, depth: usize) -> IResult<&str, WktNode<'_>> {
    if depth > MAX_DEPTH {
        return fail().parse(input);
    }
    let keyword = take_while1(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let values = separated_list1(char(','), |input| value(input, depth));
    let (rest, (keyword, _, _, values, _)) =
        (keyword, multispace0, one_of("[("), values, one_of("])")).parse(input)?;
    Ok((rest, WktNode { keyword, values }))
}

fn value(input: &str, depth: usize) -> IResult<&str, WktValue<'_>> {
    let nested = (|input| node(input, depth + 1)).map(WktValue::Node);
    // A quote within a text is doubled, which reads as texts in a row.
    let quoted = (char('"'), take_while(|c| c != '"'), char('"'));
    let word = take_while1(|c: char| !c.is_whitespace() && !"[](),\"".contains(c));
    let plain = alt((recognize(many1_count(quoted)), word)).map(WktValue::Word);
    delimited(multispace0, alt((nested, plain)), multispace0).parse(input)
}
