//! The columns that a job looks for, and the names that people give them.

/// The columns of one kind of table.
pub(crate) struct TableSchema {
    /// Where two fields share a name, a header cell goes to the earlier field.
    pub(crate) fields: &'static [TableField],
    /// The header needs one field of each of these groups.
    pub(crate) required: &'static [&'static [TableField]],
}

/// A column that a job looks for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TableField {
    pub(crate) quantity: Quantity,
    /// What a header may call the column, apart by spaces. Messages use the first name. If a table
    /// has columns for two of the names, the earlier name wins.
    names: &'static str,
}

/// What a column holds, and so which units its header may state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    Text,
    Length,
    Angle,
    Gradient,
    /// Of no use to the job, and known to be harmless, so not worth a warning.
    Ignored,
}

pub(crate) const X: TableField = TableField::length(
    "x easting east x_coordinate coordinate_x x_coord coord_x rechtswert e pi_easting pi_x \
     ip_easting ip_x",
);
pub(crate) const Y: TableField = TableField::length(
    "y northing north y_coordinate coordinate_y y_coord coord_y hochwert n pi_northing pi_y \
     ip_northing ip_y",
);
pub(crate) const LATITUDE: TableField = TableField::new(Quantity::Angle, "latitude lat");
pub(crate) const LONGITUDE: TableField = TableField::new(Quantity::Angle, "longitude long lon lng");
pub(crate) const DISTANCE: TableField = TableField::length(
    "distance distance_along dist_along dist distance_from_start from_distance start_distance",
);
pub(crate) const STATION: TableField = TableField::length(
    "station chainage mileage stationing sta stn ch pk kilometrage from_station start_station \
     from_chainage start_chainage from_mileage start_mileage pvi_station pvi_sta pvi_chainage \
     vpi_station vpi_sta vip_chainage ip_chainage",
);
pub(crate) const NAME: TableField =
    TableField::text("name label designation point_name point pi pvi ip id");
/// A column that only numbers the rows.
pub(crate) const SERIAL: TableField =
    TableField::new(Quantity::Ignored, "# no nr number index entity");

impl TableField {
    pub(crate) const fn new(quantity: Quantity, names: &'static str) -> Self {
        Self { quantity, names }
    }

    pub(crate) const fn text(names: &'static str) -> Self {
        Self::new(Quantity::Text, names)
    }

    pub(crate) const fn length(names: &'static str) -> Self {
        Self::new(Quantity::Length, names)
    }

    /// What messages call the field.
    pub(crate) fn name(&self) -> &'static str {
        first_name(self.names)
    }

    /// The place of a [`squeezed`] key among the field's names.
    pub(super) fn rank(&self, key: &str) -> Option<usize> {
        rank_among(self.names, key)
    }

    /// Whether `name`, which has no underscore, is one of the field's.
    pub(super) fn has_name(&self, name: &str) -> bool {
        self.rank(name).is_some()
    }

    pub(super) fn is_numeric(&self) -> bool {
        !matches!(self.quantity, Quantity::Text | Quantity::Ignored)
    }
}

/// The first of some names that are apart by spaces.
pub(super) fn first_name(names: &str) -> &str {
    names.split(' ').next().unwrap_or_default()
}

/// The place of a [`squeezed`] key among some names that are apart by spaces.
pub(super) fn rank_among(names: &str, key: &str) -> Option<usize> {
    names
        .split(' ')
        .position(|name| name.bytes().filter(|byte| *byte != b'_').eq(key.bytes()))
}

/// The runs of letters and digits. The signs that name a column or a unit count as letters.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"#%‰°".contains(c))
        .filter(|word| !word.is_empty())
}

/// The text in lower case, without spaces and punctuation.
pub(crate) fn squeezed(text: &str) -> String {
    words(&text.to_lowercase()).collect()
}
