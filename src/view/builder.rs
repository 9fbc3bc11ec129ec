//! The public builder of a page.

use rustc_hash::FxHashMap;

use super::data::{PageData, PageMap, PageUnit};
use super::findings::{self, FindingGroup};
use super::{document, elements, lines};
use crate::check::Findings;
use crate::crs;
use crate::error::{Error, Result};
use crate::model::{Centreline, GlobalId, MapConversion, Model, Network};
use crate::report::Report;

/// A self-contained HTML page that shows a model. It loads nothing, and so works offline.
///
/// ```
/// let reading = chainage::read("samples/railway.ifc")?;
/// let findings = chainage::check("samples/railway.ifc")?;
/// let html = chainage::Page::new(&reading.model)
///     .report(&reading.report)
///     .findings(&findings)
///     .to_html()?;
/// assert!(html.contains("Main line"));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Page<'m> {
    model: &'m Model,
    file_name: Option<&'m str>,
    alignment: Option<&'m str>,
    warnings: Vec<FindingGroup>,
    /// `None` if the file was not checked.
    findings: Option<Vec<FindingGroup>>,
}

impl<'m> Page<'m> {
    /// A page of `model`, in the model's units.
    pub fn new(model: &'m Model) -> Self {
        Self {
            model,
            file_name: None,
            alignment: None,
            warnings: Vec::new(),
            findings: None,
        }
    }

    /// Names the model's file in the heading.
    pub fn file_name(self, name: &'m str) -> Self {
        Self {
            file_name: Some(name),
            ..self
        }
    }

    /// Opens on the alignment with this GlobalId or name, instead of the one with the most elements
    /// and layouts.
    pub fn alignment(self, id_or_name: &'m str) -> Self {
        Self {
            alignment: Some(id_or_name),
            ..self
        }
    }

    /// Lists the warnings of reading the model, and what was skipped.
    pub fn report(self, report: &Report) -> Self {
        Self {
            warnings: findings::of_report(report),
            ..self
        }
    }

    /// Lists what a [`check`](crate::check()) of the model's file found.
    pub fn findings(self, findings: &Findings) -> Self {
        Self {
            findings: Some(findings::of_check(findings)),
            ..self
        }
    }

    /// The whole page as HTML. The same model gives the same text.
    ///
    /// # Errors
    /// If the model is unsound, has no alignment of the name given, or has too many curves for a
    /// page.
    pub fn to_html(&self) -> Result<String> {
        let model = self.model;
        let network = model.network()?;
        let first_line = self.first_line(&network)?;
        let (elements, sheets) = elements::with_sheets(&network);
        let (map, warnings) = self.map_and_warnings(&network);
        let data = PageData {
            project: model.project.name.as_deref(),
            file_name: self.file_name,
            unit: PageUnit::from(&model.units.length),
            map: map.as_ref().map(PageMap::from),
            first_line,
            lines: lines::of_network(&network)?,
            elements,
            sheets,
            warnings: &warnings,
            findings: self.findings.as_deref(),
        };
        let json = serde_json::to_string(&data)
            .map_err(|cause| Error::io("write the page", &cause.into()))?;
        Ok(document::assemble(&json))
    }

    /// The conversion as every output of map coordinates takes it, and the page's warnings with any
    /// doubts of it.
    fn map_and_warnings(
        &self,
        network: &Network<'m>,
    ) -> (Option<MapConversion>, Vec<FindingGroup>) {
        let mut doubts = Report::default();
        let map = self
            .model
            .map_conversion
            .as_ref()
            .map(|map| match self.findings {
                // The findings tell of a doubtful place already.
                Some(_) => crs::on_grid(map, &mut doubts),
                None => crs::checked_for_lines(network.centrelines(), map, &mut doubts),
            });
        let mut warnings = self.warnings.clone();
        warnings.extend(findings::of_report(&doubts));
        (map, warnings)
    }

    /// The index of the centreline that the page opens on. Of equals, the first is taken.
    fn first_line(&self, network: &Network<'m>) -> Result<usize> {
        let named = match self.alignment {
            Some(key) => Some(network.centreline(key)?.alignment().global_id),
            None => None,
        };
        let counts = element_counts(self.model);
        let lines = network.centrelines().iter().enumerate();
        let best = lines
            .rev()
            .max_by_key(|(_, line)| Interest::of(line, named, &counts));
        Ok(best.map_or(0, |(index, _)| index))
    }
}

/// Why a page should open on an alignment. An earlier field outweighs all later ones.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Interest {
    is_named: bool,
    elements: usize,
    has_profile: bool,
    has_cant: bool,
    whole_metres: u64,
}

impl Interest {
    fn of(
        line: &Centreline<'_>,
        named: Option<GlobalId>,
        counts: &FxHashMap<GlobalId, usize>,
    ) -> Self {
        let id = line.alignment().global_id;
        Self {
            is_named: named == Some(id),
            elements: counts.get(&id).copied().unwrap_or(0),
            has_profile: line.curves.profile.is_some(),
            has_cant: line.curves.cant.is_some(),
            whole_metres: line.length() as u64,
        }
    }
}

/// How many elements other than referents lie along each alignment.
fn element_counts(model: &Model) -> FxHashMap<GlobalId, usize> {
    let mut counts = FxHashMap::default();
    for element in &model.located_elements {
        if !element.class.is_referent() {
            *counts.entry(element.along).or_default() += 1;
        }
    }
    counts
}
