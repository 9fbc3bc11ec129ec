//! The table of every warning: its code, what it means, and what to do about it.
//!
//! A meaning says what was found and which reading was taken, and holds for every place that raises
//! the code. A code that several formats share has one row, in the group where it first arises.
//!
//! After a change to a row, `UPDATE_DOCS=1 cargo test` refreshes `docs/warnings.md`. A new row also
//! needs a test in `tests/it/warning`.

/// One row of the table, as the manual shows it.
#[cfg(test)]
pub(super) struct WarningRow {
    /// The heading that the row stands under.
    pub(super) group: &'static str,
    pub(super) code: &'static str,
    pub(super) meaning: &'static str,
    pub(super) remedy: &'static str,
}

/// Makes [`WarningCode`] and the manual's rows from groups of `Variant = code, meaning, remedy;`.
macro_rules! warnings {
    ($($group:literal {
        $($variant:ident = $code:literal, $meaning:literal, $remedy:literal;)*
    })*) => {
        /// One kind of flaw.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(
            not(feature = "cli"),
            expect(dead_code, reason = "only the command line raises the warnings of queries")
        )]
        pub(crate) enum WarningCode {
            $($(#[doc = $meaning] $variant,)*)*
        }

        impl WarningCode {
            /// The code as users and programs see it.
            pub(crate) fn as_str(self) -> &'static str {
                match self {
                    $($(Self::$variant => $code,)*)*
                }
            }
        }

        /// Every row, in the order of the table.
        #[cfg(test)]
        pub(super) const ROWS: &[WarningRow] = &[
            $($(WarningRow { group: $group, code: $code, meaning: $meaning, remedy: $remedy },)*)*
        ];
    };
}

warnings! {
    "STEP syntax" {
        Truncated = "truncated",
            "The file stops before `END-ISO-10303-21;`, so its last part is missing. With \
             `--keep-going`, what is there is read.",
            "Copy, download or export the file again.";
        Unclosed = "unclosed",
            "A string, a comment or a statement is never closed, and swallows the rest of the \
             file. With `--keep-going`, what comes before is read.",
            "Close it, and end the statement with a semicolon.";
        NoHeader = "no-header",
            "The file does not start with `ISO-10303-21; HEADER;`. With `--keep-going`, its \
             instances are read all the same.",
            "Restore the header, or export the file again.";
        DuplicateNumber = "duplicate-number",
            "Two instances have the same number. With `--keep-going`, the first is used.",
            "Give one of them a number of its own.";
        StrayText = "stray-text",
            "Some text is neither an instance nor a section keyword. With `--keep-going`, it is \
             passed over.",
            "Remove the text, or put it in a comment.";
        Sections = "sections",
            "A `DATA`, `ENDSEC` or `END-ISO-10303-21` statement is missing or misplaced. The \
             instances are read all the same.",
            "Restore the statement.";
        TrailingText = "trailing-text",
            "Text follows `END-ISO-10303-21;`, and is ignored.",
            "Remove it. If it is a second file, save that separately.";
        BrokenRecord = "broken-record",
            "A record that no position depends on is damaged, or refers to something that is \
             missing. It is passed over, and `upgrade` copies a damaged record as it is.",
            "Correct the record; `chainage check` marks the fault.";
        Windows1252 = "windows-1252",
            "A string is neither ASCII nor UTF-8, and is read as Windows-1252.",
            "Check the accented letters in names.";
        BareBackslash = "bare-backslash",
            "A backslash in a string starts no escape, and is read as a backslash.",
            "Double it, as `chainage fmt` does.";
        BadEscape = "bad-escape",
            "An escape in a string names no character, and is read as the replacement character \
             U+FFFD.",
            "Correct the escape.";
        StrayApostrophe = "stray-apostrophe",
            "An apostrophe in a string is not doubled, and is read as part of the string.",
            "Double it, as `chainage fmt` does.";
        HugeInteger = "huge-integer",
            "An integer does not fit 64 bits, so `fmt` writes it as a real, which may lose \
             digits.",
            "If every digit counts, store it as text.";
    }

    "Reading IFC: records, units and the map" {
        SchemaLabel = "schema-label",
            "`FILE_SCHEMA` names an edition that is unknown or does not fit the content. The file \
             is read as the edition that the message names.",
            "Name the file's true edition in `FILE_SCHEMA`.";
        OtherEdition = "other-edition",
            "An instance has the attributes of another edition than the header names, and is read \
             as that edition defines it.",
            "Export the file again, in one edition.";
        SurplusAttributes = "surplus-attributes",
            "An instance has more values than its entity has attributes. The last ones are \
             ignored.",
            "Remove them, or export the file again.";
        MissingAttributes = "missing-attributes",
            "An instance has fewer values than its entity has attributes. The last attributes are \
             taken as unset.",
            "Write `$` for each, or export the file again.";
        UnknownEntity = "unknown-entity",
            "An object is of an entity that IFC4X3_ADD2 does not have. It is kept as a proxy.",
            "Give it an entity of the standard.";
        MalformedId = "malformed-id",
            "A GlobalId is not 22 digits of IFC's base 64. A derived one stands for it.",
            "Give the object a valid GlobalId, if other systems know it by that.";
        RepeatedId = "repeated-id",
            "Two objects in a file, or two layouts or segments in a model that is written, have \
             the same GlobalId. One keeps it, and the other gets a derived one.",
            "Give each a GlobalId of its own.";
        BrokenProperty = "broken-property",
            "A property or a property set cannot be read, and is left out.",
            "Correct the record; `chainage check` marks the fault.";
        SeveralProjects = "several-projects",
            "An IFC or iTwin file has more than one project. The first gives the units, and in \
             iTwin the map conversion.",
            "Check that all have the same units, or keep one project to a file.";
        NoUnits = "no-units",
            "An IFC or LandXML file states no unit of length. Metres are assumed.",
            "Check a known length, and state the unit in the file.";
        TwoUnits = "two-units",
            "The project has two different units for one quantity. The first is used.",
            "Remove the wrong one.";
        BrokenUnit = "broken-unit",
            "A unit other than those of length and angle cannot be read, and is passed over.",
            "Correct the unit, and check the properties that are measured in it.";
        BrokenMap = "broken-map",
            "The map conversion cannot be read, or leads to no projected system. It is left out, \
             so there are no map coordinates.",
            "Correct the conversion and its `IfcProjectedCRS`.";
        NoMapConversion = "no-map-conversion",
            "The file names a projected system, but has no map conversion to it. Project \
             coordinates are taken as map coordinates.",
            "Check a known point, and add an `IfcMapConversion`.";
        MapScale = "map-scale",
            "In IFC, the map conversion's `Scale` does not fit the units: one near 1 is applied \
             on top of the change of unit, and any other as it stands. LandXML cannot hold a \
             scale, so it is written in project coordinates, with no reference system.",
            "In IFC, check `Scale` and `MapUnit`. With LandXML, pass the map conversion on \
             separately.";
        MovedContext = "moved-context",
            "The `WorldCoordinateSystem` of a context is moved or turned. Programs disagree on \
             what that means, and coordinates are given without it.",
            "Check a known point, and put the shift in the map conversion.";
    }

    "Reading IFC: alignments" {
        NoClosingSegment = "no-closing-segment",
            "A layout does not end with the segment of length 0 that IFC asks for. It ends where \
             its last segment does.",
            "Nothing is lost. `chainage convert` writes the closing segments.";
        StrayNested = "stray-nested",
            "A layout nests something that is no segment. The layout is read without it.",
            "Nest referents in the alignment, and only segments in a layout.";
        AngleUnit = "angle-unit",
            "Directions are read in the unit that makes the segments meet: in IFC against the \
             file's own unit, and in a table for want of one.",
            "State the true unit in the file, in the table's header or with `--angles`.";
        ArcRadii = "arc-radii",
            "A circular arc has two different radii. The first that is not 0 is used.",
            "Make them equal, or make the segment a transition.";
        ConstantCant = "constant-cant",
            "A segment of constant cant ends at other heights than it starts. The start is used \
             throughout.",
            "Make them equal, or make the segment a ramp.";
        RailHeadDistance = "rail-head-distance",
            "An IFC file or a table gives cant, but not the distance between the centres of the \
             rail heads. It is taken as 1.5 m.",
            "Unless the track is of standard gauge, state `RailHeadDistance` or \
             `--rail-head-distance`.";
        SecondCant = "second-cant",
            "An alignment has more than one cant layout. The first is used.",
            "Remove the others, or give each an alignment of its own.";
        EmptyAlignment = "empty-alignment",
            "An alignment has no length in plan. From IFC it is kept without geometry, and from \
             LandXML it is left out.",
            "Export it again with its geometry, or remove it.";
        BrokenCurve = "broken-curve",
            "An alignment's curve cannot be read, and is passed over. Any layouts are used, and \
             whatever only that curve gives is missing.",
            "Correct the curve; `chainage convert` generates curves from the layouts.";
        FittedCurve = "fitted-curve",
            "A curve has a shape that no kind of segment has, as an offset curve does. Segments \
             are fitted to it within 0.0001 mm.",
            "The points are right, but the segments are not the designer's. For those, export the \
             layouts.";
        SegmentReading = "segment-reading",
            "The length or the sense of an `IfcCurveSegment` is not as the standard has it. It is \
             read so that it meets the next segment.",
            "Check the alignment's length, or export the layouts too.";
        CurveWithoutAlignment = "curve-without-alignment",
            "Distances are measured along a curve that belongs to no alignment, or is a further \
             profile's. The curve becomes an alignment, named after its instance.",
            "Make the curve the shape of an `IfcAlignment`.";
        ChildPlacement = "child-placement",
            "A child alignment shares its parent's plan, but has another placement. The parent's \
             is used.",
            "Give both the same placement.";
        DistancesFromZero = "distances-from-zero",
            "In an older edition, the profile fits the plan only if its distances leave out \
             `StartDistAlong`. It is read so.",
            "Check a known height.";
    }

    "Reading IFC: placements and referents" {
        FirstDistance = "first-distance",
            "In an older edition, the distances of placements may or may not include \
             `StartDistAlong`. The message says which reading is taken, and why.",
            "Check the station of a known product.";
        StalePosition = "stale-position",
            "A placement's cached `CartesianPosition` is over 10 mm in plan from its linear \
             location. The linear location is used.",
            "Find out which is right, as other programs may show the cached one.";
        OtherRelativeTo = "other-relative-to",
            "A linear placement's `PlacementRelTo` is not where its alignment is placed. The \
             difference becomes part of the offsets.",
            "Make `PlacementRelTo` the alignment's placement.";
        CartesianAxes = "cartesian-axes",
            "Cached positions show that `Axis` and `RefDirection` are cartesian, not relative to \
             the curve. They are read so.",
            "If products face the wrong way, pass `--axes curve`.";
        DoubtfulAxes = "doubtful-axes",
            "A product would line up with the curve if its axes were read the other way: as \
             cartesian, or in an older edition as relative to the curve. No cached position \
             decides, so the edition's own reading is taken.",
            "Check which way it faces, and pass `--axes cartesian` or `--axes curve`.";
        LateralIsX = "lateral-is-x",
            "In an older edition, cached positions show that `LateralAxisDirection` is the x \
             axis, not the y axis. It is read so.",
            "If products are a quarter turn out, pass `--axes cartesian`.";
        ReferentNotLinear = "referent-not-linear",
            "A referent has no linear placement. It is put at the nearest point of its alignment, \
             or else by its station.",
            "Check the stations, and give it an `IfcLinearPlacement`.";
        ReferentOnOtherCurve = "referent-on-other-curve",
            "A referent with a station is placed on the curve of one alignment and nested in \
             another. It keeps its point, and stations the one that nests it.",
            "Place it on the curve of the alignment that it stations.";
        ReferentLeftOut = "referent-left-out",
            "A referent is left out, as its alignment has no length, or as it has a station but \
             neither an alignment nor a linear placement.",
            "Place it on an alignment, or remove it.";
    }

    "The model, from any format" {
        NoAlignments = "no-alignments",
            "The file has no alignments. IFC2X3 and IFC4 cannot have any.",
            "Export the alignments too, as IFC 4.3 or LandXML.";
        PlanGap = "plan-gap",
            "A horizontal segment starts over 1 mm from the end of the one before, or in a table \
             in another direction. Each is taken from its own start.",
            "Correct the start, length or radius; `chainage check` lists every joint.";
        PlanKink = "plan-kink",
            "The direction in plan jumps by over 0.001 rad (0.057°) at a joint, or at an \
             intersection point with no radius. The kink is kept.",
            "Unless it is meant, correct the direction or add a curve.";
        ProfileGap = "profile-gap",
            "A vertical segment starts over 1 mm from the end of the one before. Each is taken \
             from its own start.",
            "Correct the distance, height or gradient; `chainage check` lists every joint.";
        ProfileInStations = "profile-in-stations",
            "The profile is as long as the plan but starts at the start station, so its distances \
             may be stations. They are still taken as distances.",
            "Check a known height. If it is wrong, count the profile from 0.";
        ImpossibleCant = "impossible-cant",
            "The cant is greater than the distance between the rails. The values are kept, but \
             nothing can be placed on them.",
            "Check their unit: they may be millimetres.";
        IncomingStation = "incoming-station",
            "The station back at an equation is over 10 mm from the station that is reached \
             there. Stations do not depend on it.",
            "Check the equation's place, and that stations are in the file's unit of length.";
        BeyondEnd = "beyond-end",
            "An element lies beyond an end of the plan or of the profile. Its coordinates \
             continue the end tangent.",
            "Check its distance, or lengthen the layout.";
    }

    "Writing IFC" {
        EntityReplaced = "entity-replaced",
            "An object's IFC class is unknown, does not suit it, or needs data that the model \
             lacks. It gets the usual entity, and the class becomes its object type if it has \
             none.",
            "Choose a class that suits the object, such as `IfcSignal` for a signal.";
        InvalidInIfc = "invalid-in-ifc",
            "IFC asks for a parent or a type that an object lacks, such as a host for an opening. \
             The object is written as it is, so the file is not valid.",
            "Give it the parent or the type that the message names.";
    }

    "Writing onto a base" {
        NotMerged = "not-merged",
            "An edit that moves nothing, such as a change of unit, could not be made in the base. \
             The output differs from the model as the message says.",
            "Write without `--base`, or make that edit in the program that made the base.";
        PartNotMoved = "part-not-moved",
            "An assembly has moved, but a part of it has not, since each part has its own \
             location.",
            "Move the parts too, or use `chainage place`, which takes them along.";
        ShapeNotMoved = "shape-not-moved",
            "A product that only referents locate has a new location, but its shape stays where \
             it was.",
            "Move the shape in the program that made it.";
        ElementKept = "element-kept",
            "An element that the model no longer has stays in the file, as things outside the \
             model belong to it.",
            "Remove it, with what it holds, in the program that made the base.";
        OffsetFollows = "offset-follows",
            "An alignment that is an offset curve has moved with the alignment that it is offset \
             from, though the model leaves it in place.",
            "Check its new place. To keep the old one, write without `--base`.";
    }

    "Upgrading" {
        AlignmentMoved = "alignment-moved",
            "Points of an alignment move by over 0.1 mm in the upgrade, as on an offset curve \
             with plumb offsets over a change of gradient.",
            "If the distance in the message matters, use `chainage convert`, which keeps the \
             points.";
        EmptySegment = "empty-segment",
            "A segment of no length is not the last of its layout. It stays in the file, but the \
             layout no longer nests it.",
            "Nothing moves. Remove the segment if nothing else needs it.";
        CurveNotMeasured = "curve-not-measured",
            "A distance is measured along a curve that cannot be evaluated. It is copied with its \
             offsets, though the editions measure them differently.",
            "If the curve slopes, check the sweeps and offset curves on it.";
        SectionMoved = "section-moved",
            "A cross section lies past the end of its curve, and moves to that end.",
            "Check the end of the solid, or lengthen the curve.";
        PlacementLost = "placement-lost",
            "A product's placement is missing, or needs something that IFC4X3_ADD2 does not have. \
             The product is kept with no place and no shape.",
            "Give it a local placement in the old file.";
    }

    "Reading LandXML" {
        Encoding = "encoding",
            "The file is not in the encoding that it declares. It is read as UTF-8 or \
             Windows-1252.",
            "Check the accented letters in names.";
        Entity = "entity",
            "An `&` in an attribute starts none of XML's own entities. The attribute is kept as \
             it is written.",
            "Write `&amp;`.";
        HeightUnit = "height-unit",
            "`elevationUnit` is not the unit of length, and heights are read in it.",
            "Check a known height.";
        RotationAngle = "rotation-angle",
            "The `CoordinateSystem` has a `rotationAngle`. It is not applied, as LandXML gives it \
             no centre.",
            "Check a known point, and export in the map's own coordinates.";
        Edited = "edited",
            "A LandXML or iTwin file was edited after chainage wrote it. The edited data is read, \
             and the exact definition that chainage stored beside it is dropped.",
            "If the edit was meant, nothing. Segment names and exact curves may be lost.";
        LineLength = "line-length",
            "A `Line`'s length is over 10 mm from the distance between its points. The points are \
             used.",
            "Check the stations after it.";
        CurvePoints = "curve-points",
            "A `Curve`'s radius, length or `rot` contradicts its points. It is read to fit the \
             points, with the radius and length in the message.",
            "Compare those with the design.";
        SpiralType = "spiral-type",
            "A `Spiral`'s `spiType` is not known. It is read as the kind of transition that ends \
             nearest its `End`.",
            "Compare the kind in the message with the design.";
        SpiralPoints = "spiral-points",
            "A `Spiral`'s `PI` or `rot` contradicts its ends and the element before it, which are \
             used instead.",
            "Correct the `PI` or `rot`.";
        SpiralEnd = "spiral-end",
            "A `Spiral` ends over 2 mm from its stated `End`. Its length and radii are used.",
            "Check its `spiType`, length and radii.";
        StationIncrement = "station-increment",
            "An equation's `staIncrement` is neither `increasing` nor `decreasing`. It is read as \
             increasing.",
            "Correct the word if the stations fall.";
        CurveAtEnd = "curve-at-end",
            "A vertical curve has a gradient on one side only, as at an end of the profile. It is \
             read as a plain `PVI`.",
            "Add a `PVI` beyond it.";
        VerticalRadius = "vertical-radius",
            "A vertical curve's radius does not fit its length and gradients. From LandXML it is \
             read with the radius in the message, and from a table by its length and gradients.",
            "Correct the radius or the length.";
        FurtherProfile = "further-profile",
            "A profile other than the main one cannot be read, and is left out.",
            "If it is needed, correct it where the message says.";
        ProfileOutside = "profile-outside",
            "A profile lies wholly before or after the plan. It is kept as it is.",
            "Count its stations from the alignment's `staStart`, without equations.";
        Gauge = "gauge",
            "A `Cant` has no usable `gauge`. Standard gauge is taken.",
            "State the gauge.";
        CantUnit = "cant-unit",
            "In a metric file every `appliedCant` is below 0.5, so they are read as metres, not \
             millimetres.",
            "Check a known cant.";
        CantType = "cant-type",
            "A `CantStation`'s `transitionType` is not known. The ramp is read as linear.",
            "Check the cant within the ramp.";
        CantStations = "cant-stations",
            "After a station equation, the cant's stations fit the plan only as distances from \
             its start. They are read so.",
            "Check the cant after the equation.";
    }

    "Writing LandXML" {
        Unit = "unit",
            "LandXML does not have the unit of length, so metres are written.",
            "Choose another with `--units`, if metres do not suit.";
        FittedPlan = "fitted-plan",
            "LandXML cannot hold a horizontal segment, such as a Viennese bend. Clothoids follow \
             it within the tolerance.",
            "For a closer fit, lower `--tolerance`.";
        FittedProfile = "fitted-profile",
            "LandXML has no vertical clothoid. Parabolas follow it within the tolerance.",
            "For a closer fit, lower `--tolerance`.";
        BridgedProfile = "bridged-profile",
            "The profile has a gap or a step, which LandXML cannot hold. A straight bridges it.",
            "Close the gap in the source.";
        CantPivot = "cant-pivot",
            "The cant turns about no one point, as LandXML needs. The cant is kept, but both \
             rails are too high or low by up to the amount in the message.",
            "Where the heights of the rails matter, use IFC.";
        Tilted = "tilted",
            "An alignment's placement tilts it. LandXML gets straights within the tolerance, with \
             no cant or further profiles. iTwin gets the layouts in their own coordinates.",
            "Level the placement. In an iModel, apply the `HorizontalAlignment`'s placement to \
             its points.";
    }

    "iTwin" {
        MalformedGuid = "malformed-guid",
            "An element's `federationGuid` is no GUID. Its GlobalId is derived from its id.",
            "Give it a valid GUID, if other systems know it by that.";
        Dangling = "dangling",
            "An element refers to one that is not in the file. The reference is dropped.",
            "If the other element was not deleted on purpose, dump the iModel again.";
        PlacementAssumed = "placement-assumed",
            "Nothing shows whether a plan or a profile moves with its element's placement. It is \
             taken to do so.",
            "Check a known point.";
        PlacementDisagrees = "placement-disagrees",
            "An element's placement is over 1 mm from its linear location. The linear location is \
             used.",
            "If the element was moved on purpose, change its linear location too.";
        LengthDisagrees = "length-disagrees",
            "An alignment's `lengthValue` is over 1 mm from the length of its horizontal. The \
             horizontal is used.",
            "Bring `lengthValue` up to date.";
        StrokeDisagrees = "stroke-disagrees",
            "The path that an alignment shows starts or ends over 10 mm from its horizontal. The \
             horizontal is used.",
            "Find out which is up to date.";
        StrokeOnly = "stroke-only",
            "An alignment has no horizontal, so it is read from the path that it shows, which may \
             be only chords.",
            "For the designed curves, give it a `HorizontalAlignment`.";
        Vienna = "vienna",
            "A `vienna` spiral is read as a Viennese bend with no sway, since BIS has no cant.",
            "Check points within the bend, or take it from IFC.";
        Approximated = "approximated",
            "A curve has no counterpart, so others follow it: within 0.001 mm when read, and \
             within the tolerance when written.",
            "For a closer fit when writing, lower `--tolerance`.";
        DecreasingStations = "decreasing-stations",
            "Stations fall from a referent on, but in BIS they always rise. That they fall is \
             written only to `jsonProperties`.",
            "In other programs, go by distances after that referent.";
        PositionApproximated = "position-approximated",
            "BIS's distance and two offsets miss an element's point by more than the tolerance. \
             Its placement and its `jsonProperties` are exact.",
            "In other programs, go by the element's placement.";
    }

    "GeoJSON" {
        TwoSystems = "two-systems",
            "The name and the well-known text of the file's reference system are of different \
             systems. The name is used.",
            "If the other is right, pass it as `--crs`.";
        HiddenCode = "hidden-code",
            "The reference system's name gives no usable code, so one is taken from another \
             field, such as its description.",
            "If the system in the message is wrong, pass `--crs`.";
        DatumAccuracy = "datum-accuracy",
            "The system's datum is taken to WGS 84 without a grid, or with no shift at all. \
             Positions may be off by metres or more, as the message says.",
            "For survey accuracy, transform the map coordinates with the official grid.";
        Axes = "axes",
            "The system's axes do not point east and north. The file's x and y are taken as those \
             axes.",
            "Check the result on a map.";
        SystemUnit = "system-unit",
            "The file's unit is not that of the reference system. Coordinates are converted, \
             except that one kind of foot is taken for the other.",
            "Check that the system is the right one, as many exist in both metres and feet.";
        DoubtfulPosition = "doubtful-position",
            "A point lies far from the system's area, or so near its origin that it looks like a \
             site coordinate. It is converted all the same.",
            "Check the system, the map conversion and the order of x and y.";
    }

    "Tables" {
        CodePage = "code-page",
            "The table is not Unicode, and is read as Windows-1252.",
            "If letters come out wrong, save it as CSV in UTF-8.";
        RivalColumns = "rival-columns",
            "Two columns give the same thing. The one that the message names first is used.",
            "Rename or remove the other.";
        UnknownColumns = "unknown-columns",
            "Some columns are not known, and are not used.",
            "If one should count, correct its heading.";
        RadiusSign = "radius-sign",
            "Horizontal segments do not meet, but would with the opposite sign of radius. The \
             signs are kept.",
            "Make a radius positive to the left and negative to the right.";
        SteepGradient = "steep-gradient",
            "A gradient with no unit is rise over run, and this one is over 20 %. It is taken as \
             it stands.",
            "For percent or per mille, write % or ‰ in the header or the cell.";
        ProfileReach = "profile-reach",
            "The profile starts or ends over 10 mm from where the plan does. It is kept as it is.",
            "Check `--start-station`, and whether the table has stations or distances.";
        CantGap = "cant-gap",
            "A cant segment starts over 1 mm, along or in height, from the end of the one before. \
             Each is taken from its own start.",
            "Correct the rows that the message lists.";
        CantReach = "cant-reach",
            "The cant starts or ends over 10 mm from where the plan does. It is kept as it is.",
            "Check `--start-station`, and whether the table has stations or distances.";
        UnknownClass = "unknown-class",
            "A new product's class is no product of IFC. The word is kept as its object type.",
            "Write an entity such as `IfcSignal`, `IfcSign` or `IfcReferent`.";
        RotationUnit = "rotation-unit",
            "A rotation with no unit looks like radians, but is read as degrees.",
            "State the unit in the header or with `--angles`.";
        UnknownId = "unknown-id",
            "No located product has a row's GlobalId, so a product is added with it.",
            "If the row was to move a product, correct the GlobalId.";
        PlacedTwice = "placed-twice",
            "A row adds a product with the name, class and place of an earlier one. Both are \
             kept.",
            "Remove the row. To move a product, give its `global_id`.";
        Rounded = "rounded",
            "A cell is over 1 mm from the present value, but looks like that value rounded. It is \
             taken as no change.",
            "To set exactly this value, write it with more decimals.";
        CoordinatesEdited = "coordinates-edited",
            "A row's `x`, `y` or `z` is not where the product is. Coordinates do not move it.",
            "Edit its distance and offsets, which `chainage locate` finds for a point.";
        ClassKept = "class-kept",
            "A row gives an existing product another class or predefined type. The product keeps \
             its own.",
            "Change the class in the model file, and write that with `--base`.";
        StationsMoved = "stations-moved",
            "A row moves a referent that stations count from, so the stations after it change. \
             The table's stations are taken as those before the move.",
            "Print the table again before further edits.";
    }

    "Queries" {
        RepeatedStation = "repeated-station",
            "A station occurs more than once, as an equation jumps back. `points` gives a row for \
             each place.",
            "Choose the row by its distance.";
        NotLocated = "not-located",
            "With `--keep-going`, `locate` leaves the results of a row empty, as its point cannot \
             be read or located.",
            "Correct the row.";
        PointBeyondEnd = "point-beyond-end",
            "A point lies before the start or past the end of its alignment. It gets that end's \
             distance and station, and the rest of the way is in `beyond_end`.",
            "If all points lie far off, check `--map`, `--units` and the order of x and y.";
        PointWithoutProfile = "point-without-profile",
            "A point has a height, but the alignment has no profile there. `offset_up` starts \
             from the continued end gradient, or with no profile at all from height 0.",
            "Do not take `offset_up` for a height above the design.";
        PointFarFromProfile = "point-far-from-profile",
            "A point is over 50 m above or below the profile, which on a slope shifts its \
             station.",
            "If z is no true height, pass `--plumb` or remove the column.";
    }
}
