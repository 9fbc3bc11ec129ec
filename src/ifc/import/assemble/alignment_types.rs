//! The type of an alignment, which IFC gives as a user-defined object type.
//!
//! The private set adds the type's id and description. Those count only while the object type is
//! still the name that they were written for.

use crate::ifc::extension;
use crate::ifc::import::records::ObjectRecord;
use crate::model::{Alignment, Element, GlobalId};

/// Takes the type out of an alignment's predefined and object type. `record` is its object.
pub(super) fn take_type(alignment: &mut Alignment, record: &ObjectRecord) -> Option<Element> {
    let hinted = hinted_type(record);
    if hinted.is_some() && record.extension(extension::TYPE_IS_HIDDEN).is_some() {
        return hinted;
    }
    let name = alignment.type_name_in_ifc()?;
    let hinted = hinted.filter(|hinted| hinted.object().label() == name);
    let definition = hinted.unwrap_or_else(|| Element::alignment_type(name));
    alignment.ifc.predefined_type = None;
    alignment.ifc.object_type = None;
    Some(definition)
}

fn hinted_type(alignment: &ObjectRecord) -> Option<Element> {
    let id = GlobalId::decode(alignment.extension_text(extension::TYPE_ID)?)?;
    let text = |name| alignment.extension_text(name).map(str::to_owned);
    (!id.is_nil()).then(|| Element {
        global_id: id,
        name: text(extension::TYPE_NAME),
        description: text(extension::TYPE_DESCRIPTION),
        ..Element::default()
    })
}
