//! What the caller can ask of placing, beyond the rows of the table.

use crate::sheets::options::SheetOptions;

/// How to add and move products from a table.
///
/// ```
/// use chainage::{PlaceOptions, Sheet};
///
/// let mut model = chainage::read("samples/railway.ifc")?.model;
/// let table = "class,station,offset_right,elevation,Legend\nIfcSign,13+000,3,218.5,Stop\n";
/// let options = PlaceOptions::default().with_marker(true).with_property_set("Signs");
/// let placed = options.place(&mut model, Sheet::from_reader(table.as_bytes(), "signs"))?;
///
/// let sign = model.network()?.placements_of(placed.added[0]).next().ok_or("no sign")?;
/// assert_eq!(sign.at.frame.origin[2], 218.5);
/// assert!(sign.element.property_sets.get("Signs", "Legend").is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PlaceOptions {
    /// How to read the table.
    pub sheet: SheetOptions,
    /// The alignment of new products whose rows name none: a name or a GlobalId. It is not needed
    /// if there is only one.
    pub alignment: Option<String>,
    /// Whether added products get the [marker shape](crate::LocatedElement::marker).
    pub marker: bool,
    /// The property set that takes the table's other columns. With none, they are warned of.
    pub property_set: Option<String>,
    /// Whether elevations are heights on the map, in the map's unit unless another is stated.
    pub map: bool,
}

impl PlaceOptions {
    /// Sets [`Self::sheet`].
    #[must_use]
    pub fn with_sheet(mut self, sheet: SheetOptions) -> Self {
        self.sheet = sheet;
        self
    }

    /// Sets [`Self::alignment`].
    #[must_use]
    pub fn with_alignment(mut self, alignment: impl Into<String>) -> Self {
        self.alignment = Some(alignment.into());
        self
    }

    /// Sets [`Self::marker`].
    #[must_use]
    pub fn with_marker(mut self, marker: bool) -> Self {
        self.marker = marker;
        self
    }

    /// Sets [`Self::property_set`].
    #[must_use]
    pub fn with_property_set(mut self, name: impl Into<String>) -> Self {
        self.property_set = Some(name.into());
        self
    }

    /// Sets [`Self::map`].
    #[must_use]
    pub fn with_map(mut self, map: bool) -> Self {
        self.map = map;
        self
    }

    /// The options of a call that states only the alignment and how to read the table.
    pub(super) fn plain(alignment: Option<&str>, sheet: &SheetOptions) -> Self {
        Self {
            sheet: sheet.clone(),
            alignment: alignment.map(str::to_owned),
            ..Self::default()
        }
    }
}
