//! Each pattern of rule as the list of rules has it: a demand and a piece of advice.

use super::demand::{LinkDemand, RecordDemand};
use super::words::{all_of, any_of};

/// A demand as a sentence.
pub(super) fn record_demand(demand: RecordDemand) -> String {
    use RecordDemand::*;
    match demand {
        Set(attributes) => format!("{} is set.", any_of(attributes)),
        Needs(given, others) => format!("If {given} is set, so is {}.", any_of(others)),
        Together(one, other) => format!("{one} and {other} are both set, or neither is."),
        Named(kind, label) => format!("If {kind} is USERDEFINED, {label} is set."),
        Among(attribute, words) => format!("{attribute} is {}.", any_of(words)),
        NotAmong(attribute, words) => format!("{attribute} is not {}.", any_of(words)),
        Within(attribute, range) => format!("Any number in {attribute} is {range}."),
        Below(size, limits) => format!("{size} is less than {}.", all_of(limits)),
        AtMost(size, limits) => format!("{size} is at most {}.", all_of(limits)),
        Count(list, count) => format!("{list} has {count} items."),
        SameCount(one, other) => format!("{one} has as many items as {other}."),
        Apart(one, other) => format!("{one} is not also in {other}."),
        NotItself(list) => format!("An instance is not among its own {list}."),
        Is(attribute, entities) => format!("{attribute} is an {}.", any_of(entities)),
        Holds(list, entities) => format!("Each of {list} is an {}.", any_of(entities)),
        Excludes(attribute, entities) => format!("{attribute} holds no {}.", any_of(entities)),
        AtMostOne(list, entities) => format!("{list} holds at most one {}.", any_of(entities)),
        SameType(attributes) => format!("Everything in {} is of one type.", all_of(attributes)),
        Dimension(attribute, wanted) => format!("Everything in {attribute} is {wanted}D."),
        SameDimension(attributes) => {
            format!("Everything in {} has one dimension.", all_of(attributes))
        }
        PeerHas(peer, attribute, word) => format!("The {attribute} of {peer} is {word}."),
        SameProfileType(list) => format!("The {list} all have one ProfileType."),
        UniqueNames(list) => format!("No two of {list} have the same Name."),
        Other(_, demand, _) => demand.into(),
    }
}

pub(super) fn record_advice(demand: RecordDemand) -> &'static str {
    use RecordDemand::*;
    match demand {
        Set(_) => "give it a value",
        Needs(..) | Together(..) => "set what is missing, or unset the other",
        Named(..) => "say there what it is, or choose one of the predefined values",
        Among(..) | NotAmong(..) => "choose a value that is allowed here",
        Within(..) => "correct the number",
        Below(..) | AtMost(..) => "correct the sizes, and see that they are in one unit",
        Count(..) | SameCount(..) => "add the missing items, or remove the surplus",
        Apart(..) => "change one of the two",
        NotItself(_) | Excludes(..) => "take it out, or refer to another instance",
        Is(..) | Holds(..) => "refer to an instance of an entity that is allowed here",
        AtMostOne(..) => "keep one, and remove the others",
        SameType(_) => "give them all the same type",
        Dimension(..) | SameDimension(_) => {
            "give the points and directions the right number of coordinates"
        }
        PeerHas(..) | SameProfileType(_) => "refer to one of the right kind, or correct its kind",
        UniqueNames(_) => "rename one of the two, or merge them",
        Other(_, _, advice) => advice,
    }
}

/// A demand as a sentence.
pub(super) fn link_demand(demand: LinkDemand) -> String {
    match demand {
        LinkDemand::TypedBy(entity) => format!("If it has a type, that is an {entity}."),
        LinkDemand::DefinesType(entity) => format!("It is a property set of an {entity}."),
        LinkDemand::Never(_, state) => format!("It is not {state}."),
        LinkDemand::UsedOnce(_, users) => format!("It belongs to exactly one {users}."),
        LinkDemand::Through(_, _, demand, _) => demand.into(),
    }
}

pub(super) fn link_advice(demand: LinkDemand) -> &'static str {
    match demand {
        LinkDemand::TypedBy(_) => "give the object and its type entities that match",
        LinkDemand::DefinesType(_) => "list it in HasPropertySets of such a type",
        LinkDemand::Never(..) => "take it out of that relationship",
        LinkDemand::UsedOnce(..) => "remove it if nothing uses it, and give each user its own copy",
        LinkDemand::Through(.., advice) => advice,
    }
}
