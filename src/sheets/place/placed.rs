//! The outcome of placing products.

use crate::model::GlobalId;
use crate::report::Report;

/// What [`Model::place`](crate::model::Model::place) has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Placed {
    /// The new products.
    pub added: Vec<GlobalId>,
    /// The products that had an ordinary placement in the base, and now lie along an alignment.
    /// Those that are no longer where they were are among the `moved` too.
    pub located: Vec<GlobalId>,
    /// The products that their rows have moved or turned.
    pub moved: Vec<GlobalId>,
    /// The products that went along, as parts of those or because they are measured from them.
    pub carried: Vec<GlobalId>,
    /// The products that have a new name or description.
    pub renamed: Vec<GlobalId>,
    /// The products whose properties the table has added to or changed, new ones included.
    pub described: Vec<GlobalId>,
    /// The warnings.
    pub report: Report,
}
