//! An element, aspect or relationship of a dump, from which the others can be reached.

use glam::DAffine3;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use uuid::Uuid;

use super::dump::{Dump, Props};
use crate::error::{Error, Result};
use crate::itwin::extension::{KEY, Role};
use crate::itwin::{classes, json, placement};
use crate::model::GlobalId;
use crate::report::Report;
use crate::warning::WarningCode;

/// An instance of a BIS class: some props together with the dump that they are in.
#[derive(Clone, Copy)]
pub(super) struct EcInstance<'a> {
    dump: &'a Dump<'a>,
    props: &'a Props,
}

/// Every element of the dump.
pub(super) fn elements<'a>(dump: &'a Dump<'a>) -> impl Iterator<Item = EcInstance<'a>> {
    let all = dump.elements.iter();
    all.map(move |props| EcInstance { dump, props })
}

/// The element with this id.
pub(super) fn element<'a>(dump: &'a Dump<'a>, id: &str) -> Option<EcInstance<'a>> {
    dump.element(id).map(|props| EcInstance { dump, props })
}

/// The location aspects whose element is not in the dump.
pub(super) fn stray_locations<'a>(dump: &'a Dump<'a>) -> impl Iterator<Item = EcInstance<'a>> {
    let strays = dump.stray_aspects().into_iter();
    strays
        .map(move |props| EcInstance { dump, props })
        .filter(|aspect| aspect.is_location())
}

/// BIS properties.
impl<'a> EcInstance<'a> {
    /// The props as one JSON object.
    pub(super) fn json(self) -> &'a Value {
        &self.props.json
    }

    /// The property `key`, which is null if it is absent.
    pub(super) fn get(self, key: &str) -> &'a Value {
        &self.props.json[key]
    }

    pub(super) fn has(self, key: &str) -> bool {
        self.props.has(key)
    }

    /// A property that is a text, unless it is empty.
    pub(super) fn text(self, key: &str) -> Option<&'a str> {
        self.get(key).as_str().filter(|text| !text.is_empty())
    }

    pub(super) fn number(self, key: &str) -> Result<Option<f64>> {
        json::optional(self.json(), key, json::number)
    }

    pub(super) fn placement(self) -> Result<Option<DAffine3>> {
        json::optional(self.json(), "placement", placement::read)
    }

    /// The id within the iModel. Every element has one.
    pub(super) fn id(self) -> &'a str {
        self.link("id").unwrap_or_default()
    }

    /// The `federationGuid`, if it is a valid one.
    pub(super) fn federation_guid(self) -> Option<GlobalId> {
        let uuid = Uuid::try_parse(self.text("federationGuid")?).ok()?;
        Some(GlobalId::from_u128(uuid.as_u128())).filter(|guid| !guid.is_nil())
    }

    pub(super) fn label(self) -> Option<&'a str> {
        self.text("userLabel")
    }

    pub(super) fn code(self) -> Option<&'a str> {
        let value = &self.get("code")["value"];
        value.as_str().filter(|code| !code.is_empty())
    }

    /// The label, or else the code.
    pub(super) fn name(self) -> Option<&'a str> {
        self.label().or_else(|| self.code())
    }

    /// The class as `Schema:Class`.
    pub(super) fn class(self) -> &'a str {
        &self.props.class
    }

    /// The class without its schema.
    pub(super) fn class_name(self) -> &'a str {
        let class = self.class();
        class.split_once(':').map_or(class, |(_, name)| name)
    }

    /// Whether the instance is of `class`, or of a class that derives from it.
    pub(super) fn is(self, class: &str) -> bool {
        self.dump.is(self.props, class)
    }

    pub(super) fn is_any(self, classes: &[&str]) -> bool {
        classes.iter().any(|class| self.is(class))
    }

    /// Whether the instance is an aspect that gives a linear location.
    pub(super) fn is_location(self) -> bool {
        self.dump.is_location(self.props)
    }
}

/// Our part of `jsonProperties`.
impl<'a> EcInstance<'a> {
    /// Our part of `jsonProperties` as JSON. Only what we wrote has one.
    pub(super) fn ours(self) -> Option<&'a Value> {
        self.get("jsonProperties").get(KEY)
    }

    /// The aspect with the element's IFC class.
    pub(super) fn classification(self) -> Option<Self> {
        self.aspects()
            .find(|aspect| aspect.is(classes::CLASSIFICATION))
    }

    /// Whether the element stands for an object of a model, as either of our marks on it shows.
    pub(super) fn is_our_object(self) -> bool {
        self.ours().is_some() || self.classification().is_some()
    }

    /// [`Self::ours`], read in full. A member that is not known is an error.
    pub(super) fn extension<T: DeserializeOwned>(self) -> Result<Option<T>> {
        let extension = self.ours().map(T::deserialize).transpose();
        extension.map_err(|cause| {
            Error::invalid(format_args!(
                "its jsonProperties.{KEY} cannot be read: {:.300}",
                cause.to_string()
            ))
            .advise(format_args!(
                "correct it, or remove \"{KEY}\" to read the BIS data alone"
            ))
        })
    }

    pub(super) fn role(self) -> Role {
        let role = self.ours().map(|ours| &ours["role"]);
        role.and_then(|role| Role::deserialize(role).ok())
            .unwrap_or_default()
    }

    /// Where the element stood in the model that it was written from. One that another program has
    /// added comes last.
    pub(super) fn order(self) -> u64 {
        let order = self.ours().and_then(|ours| ours["order"].as_u64());
        order.unwrap_or(u64::MAX)
    }
}

/// Related instances.
impl<'a> EcInstance<'a> {
    /// The id in the property `key`.
    pub(super) fn link(self, key: &str) -> Option<&'a str> {
        self.props.link(key)
    }

    /// The element that the property `key` names, if that is in the file.
    pub(super) fn follow(self, key: &str) -> Option<Self> {
        element(self.dump, self.link(key)?)
    }

    /// Like [`Self::follow`], but a property that is set and leads nowhere is an error.
    pub(super) fn follow_strictly(self, key: &str) -> Result<Option<Self>> {
        let value = self.get(key);
        if value.is_null() || *value == "0" || value["id"] == "0" {
            return Ok(None);
        }
        self.follow(key).map(Some).ok_or_else(|| {
            let value = value.to_string();
            Error::invalid(format_args!("its {key} {value:.80} is not in the file"))
        })
    }

    /// The parent, if that is an alignment.
    pub(super) fn parent_alignment(self) -> Option<Self> {
        let parent = self.follow("parent");
        parent.filter(|parent| parent.is(classes::ALIGNMENT))
    }

    pub(super) fn aspects(self) -> impl Iterator<Item = Self> {
        let aspects = self.dump.aspects(self.id()).iter();
        aspects.map(move |props| Self { props, ..self })
    }

    /// The relationships of `class` that start at this element.
    pub(super) fn relationships(self, class: &'static str) -> impl Iterator<Item = Self> {
        let all = self.dump.relationships(self.id()).iter();
        all.map(move |props| Self { props, ..self })
            .filter(move |relationship| relationship.is(class))
    }

    /// The elements in the model that breaks this element down.
    pub(super) fn submodel_contents(self) -> impl Iterator<Item = Self> {
        let contents = self.dump.contents(self.id());
        contents.map(move |props| Self { props, ..self })
    }
}

/// Errors and warnings.
impl EcInstance<'_> {
    /// Makes `error` point at these props.
    pub(super) fn point_at(self, error: Error) -> Error {
        self.dump.point_at(&self.props.span, error)
    }

    /// Names the instance in `error`, and points at it unless the error has a place already.
    pub(super) fn about(self, error: Error) -> Error {
        let name = self.name().map(|name| format!(" '{name:.80}'"));
        let name = name.unwrap_or_default();
        let subject = format!("{:.80}{name} {:.40}", self.class_name(), self.id());
        let error = error.context(subject.trim_end());
        match error.line() {
            Some(_) => error,
            None => self.point_at(error),
        }
    }

    pub(super) fn warn(
        self,
        report: &mut Report,
        code: WarningCode,
        message: impl FnOnce() -> String,
    ) {
        report.warn(code, || self.about(Error::invalid(message())));
    }

    /// Warns that our extension is stale.
    pub(super) fn warn_of_edit(self, report: &mut Report) {
        self.warn(report, WarningCode::Edited, || {
            "its BIS data no longer matches the definition in its jsonProperties, \
             so the BIS data counts"
                .into()
        });
    }

    /// The value, or `None` after recording this instance as skipped.
    pub(super) fn or_skip<T>(self, report: &mut Report, result: Result<T>) -> Option<T> {
        report.or_skip(result.map_err(|error| self.about(error)))
    }
}
