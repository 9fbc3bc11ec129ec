//! Knows the site that an export added for elements with no container.

use crate::ifc::extension::{self, Generated};
use crate::ifc::import::records::{ObjectRecord, Records};
use crate::ifc::link_kind::LinkKind;
use crate::model::GlobalId;
use crate::step::Value;

/// The attributes that an added site has, or that any program may give it: GlobalId, OwnerHistory
/// and Name.
const LEADING_ATTRIBUTES: usize = 3;

/// Whether `object` is that site, and still has no more than its name and its elements.
pub(super) fn is_added_site(
    records: &Records<'_>,
    object: &ObjectRecord,
    project: GlobalId,
) -> bool {
    let source = &records.source;
    let id = object.id;
    let is_as_linked = |kind| {
        let mut wholes = source.relating(kind, id);
        wholes.all(|whole| kind == LinkKind::Aggregates && source.is_a(whole, "IfcProject"))
            && (kind == LinkKind::Contains || source.related(kind, id).next().is_none())
    };
    source.is_a(id, "IfcSite")
        && object.element.global_id == Generated::Site.of(project)
        && object.element.name.as_deref() == Some(extension::SITE_NAME)
        && !object.is_extended()
        && !records.properties.has_user_sets(id)
        && source.graph.get(id).is_ok_and(|site| {
            let mut others = site.values().iter().skip(LEADING_ATTRIBUTES);
            others.all(|value| *value == Value::Unset)
        })
        && LinkKind::ALL.into_iter().all(is_as_linked)
}
