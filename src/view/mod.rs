//! One offline HTML page of a model: plan, profile, curvature, cant, elements and findings.

mod document;
mod elements;
mod findings;
mod lines;
mod series;

use serde::Serialize;

use self::findings::Group;
use self::lines::Line;
use self::series::Fitter;
use crate::check::Findings;
use crate::error::{Error, Result};
use crate::model::{Centreline, Model, Network, Unit};
use crate::report::Report;

/// A self-contained HTML page that shows a model. It loads nothing, and so works offline.
///
/// ```
/// let reading = chainage::read("samples/railway.ifc")?;
/// let findings = chainage::check("samples/railway.ifc")?;
/// let html = chainage::Page::new(&reading.model).report(&reading.report).findings(&findings).to_html()?;
/// assert!(html.contains("Main line"));
/// # Ok::<(), chainage::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Page<'m> {
    model: &'m Model,
    file_name: Option<&'m str>,
    alignment: Option<&'m str>,
    warnings: Vec<Group>,
    findings: Option<Vec<Group>>,
}

/// What the script reads; `page/data.js` describes each field.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'m> {
    project: Option<&'m str>,
    file_name: Option<&'m str>,
    unit: ShownUnit<'m>,
    map: Option<Map<'m>>,
    first_line: usize,
    lines: Vec<Line<'m>>,
    elements: Vec<elements::Located<'m>>,
    sheets: Vec<elements::Sheet>,
    warnings: &'m [Group],
    findings: Option<&'m [Group]>,
}

#[derive(Serialize)]
struct ShownUnit<'m> {
    symbol: &'m str,
    factor: f64,
    metric: bool,
}

#[derive(Serialize)]
struct Map<'m> {
    name: Option<&'m str>,
    unit: ShownUnit<'m>,
    origin: [f64; 3],
    rotation: f64,
    scale: [f64; 3],
}

impl<'m> From<&'m Unit> for ShownUnit<'m> {
    fn from(unit: &'m Unit) -> Self {
        Self {
            symbol: unit.symbol(),
            factor: unit.factor,
            metric: unit.is_metric(),
        }
    }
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

    /// Opens on the alignment with this GlobalId or name, instead of the one with the most elements and layouts.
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

    /// The whole page. The same model gives the same text.
    ///
    /// # Errors
    /// If the model is unsound, has no alignment of the name given, or has too many curves for a page.
    pub fn to_html(&self) -> Result<String> {
        let (model, mut fitter) = (self.model, Fitter::default());
        let network = model.network()?;
        let line = |line| Line::new(line, &network, &mut fitter);
        let (elements, sheets) = elements::gather(&network);
        let data = Data {
            project: model.project.name.as_deref(),
            file_name: self.file_name,
            unit: (&model.units.length).into(),
            map: model.map_conversion.as_ref().map(|map| Map {
                name: map.crs.name.as_deref(),
                unit: (&map.map_unit).into(),
                origin: map.origin,
                rotation: map.rotation,
                scale: map.scale,
            }),
            first_line: self.first_line(&network)?,
            lines: network
                .centrelines()
                .iter()
                .map(line)
                .collect::<Result<_>>()?,
            elements,
            sheets,
            warnings: &self.warnings,
            findings: self.findings.as_deref(),
        };
        let json = serde_json::to_string(&data)
            .map_err(|cause| Error::io("write the page", &cause.into()))?;
        Ok(document::assemble(&json))
    }

    fn first_line(&self, network: &Network<'m>) -> Result<usize> {
        let named = self
            .alignment
            .map(|key| network.centreline(key))
            .transpose()?;
        let named = named.map(|line| line.alignment().global_id);
        let mut counts = rustc_hash::FxHashMap::<_, usize>::default();
        for element in self
            .model
            .located_elements
            .iter()
            .filter(|element| !element.class.is_referent())
        {
            *counts.entry(element.along).or_default() += 1;
        }
        let interest = |(_, line): &(usize, &Centreline<'m>)| {
            let (id, curves) = (line.alignment().global_id, &line.curves);
            let layouts = (curves.profile.is_some(), curves.cant.is_some());
            (
                Some(id) == named,
                counts.get(&id).copied(),
                layouts,
                line.length() as u64,
            )
        };
        Ok(network
            .centrelines()
            .iter()
            .enumerate()
            .rev()
            .max_by_key(interest)
            .map_or(0, |(index, _)| index))
    }
}
