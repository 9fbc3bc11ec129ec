//! Small IFC files written by hand, so that the importer is tested apart from the exporter.

use chainage::GlobalId;

use super::common::edited;

/// An IFC file that records are added to, numbered from #100.
#[derive(Clone)]
pub struct Ifc {
    schema: &'static str,
    text: String,
    last: u64,
}

/// A project in metres, with the origin #1, the placements #3 (2D) and #4 (3D), the context #5, the
/// alignment's placement #10 and the line #13.
const PROJECT: &str = "\
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCCARTESIANPOINT((0.,0.));
#3=IFCAXIS2PLACEMENT2D(#2,$);
#4=IFCAXIS2PLACEMENT3D(#1,$,$);
#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#4,$);
#6=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
#7=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);
#8=IFCUNITASSIGNMENT((#6,#7));
#9=IFCPROJECT('0000000000000000000009',$,'P',$,$,$,$,(#5),#8);
#10=IFCLOCALPLACEMENT($,#4);
#11=IFCDIRECTION((1.,0.));
#12=IFCVECTOR(#11,1.);
#13=IFCLINE(#2,#12);
";

/// The alignment #34 runs 400 m north from (100, 200), rising by 3 in 4 from height 10. Its plan is
/// #25 and its gradient curve #31.
const STRAIGHT: &str = "\
#14=IFCCARTESIANPOINT((100.,200.));
#15=IFCALIGNMENTHORIZONTALSEGMENT($,$,#14,1.5707963267948966,0.,0.,400.,$,.LINE.);
#16=IFCALIGNMENTSEGMENT('000000000000000000000G',$,$,$,$,$,$,#15);
#17=IFCALIGNMENTHORIZONTAL('000000000000000000000H',$,$,$,$,$,$);
#18=IFCRELNESTS('000000000000000000000I',$,$,$,#17,(#16));
#19=IFCALIGNMENTVERTICALSEGMENT($,$,0.,400.,10.,0.75,0.75,$,.CONSTANTGRADIENT.);
#20=IFCALIGNMENTSEGMENT('000000000000000000000K',$,$,$,$,$,$,#19);
#21=IFCALIGNMENTVERTICAL('000000000000000000000L',$,$,$,$,$,$);
#22=IFCRELNESTS('000000000000000000000M',$,$,$,#21,(#20));
#23=IFCAXIS2PLACEMENT2D(#14,#26);
#24=IFCCURVESEGMENT(.DISCONTINUOUS.,#23,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(400.),#13);
#25=IFCCOMPOSITECURVE((#24),.F.);
#26=IFCDIRECTION((0.,1.));
#27=IFCCARTESIANPOINT((0.,10.));
#28=IFCDIRECTION((4.,3.));
#29=IFCAXIS2PLACEMENT2D(#27,#28);
#30=IFCCURVESEGMENT(.DISCONTINUOUS.,#29,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(500.),#13);
#31=IFCGRADIENTCURVE((#30),.F.,#25,$);
#32=IFCSHAPEREPRESENTATION(#5,'Axis','Curve3D',(#31));
#33=IFCPRODUCTDEFINITIONSHAPE($,$,(#32));
#34=IFCALIGNMENT('000000000000000000000Y',$,'Line',$,$,#10,#33,$);
#35=IFCRELNESTS('000000000000000000000Z',$,$,$,#34,(#17,#21));
#36=IFCRELAGGREGATES('000000000000000000000a',$,$,$,#9,(#34));
";

/// The alignment of `STRAIGHT` in the form of IFC4X2, on the `IfcAlignmentCurve` #31.
const OLDER_STRAIGHT: &str = "\
#14=IFCCARTESIANPOINT((100.,200.));
#15=IFCLINESEGMENT2D(#14,1.5707963267948966,400.);
#16=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#15);
#17=IFCALIGNMENT2DHORIZONTAL($,(#16));
#19=IFCALIGNMENT2DVERSEGLINE($,$,$,0.,400.,10.,0.75);
#21=IFCALIGNMENT2DVERTICAL((#19));
#31=IFCALIGNMENTCURVE(#17,#21,$);
#34=IFCALIGNMENT('000000000000000000000Y',$,'Line',$,$,#10,$,#31,$);
#36=IFCRELAGGREGATES('000000000000000000000a',$,$,$,#9,(#34));
";

impl Ifc {
    pub fn empty() -> Self {
        Self {
            schema: "IFC4X3_ADD2",
            text: PROJECT.into(),
            last: 99,
        }
    }

    pub fn straight() -> Self {
        Self {
            text: format!("{PROJECT}{STRAIGHT}"),
            ..Self::empty()
        }
    }

    pub fn older_straight() -> Self {
        Self {
            text: format!("{PROJECT}{OLDER_STRAIGHT}"),
            ..Self::empty().labelled("IFC4X2")
        }
    }

    /// The same records under another `FILE_SCHEMA`.
    pub fn labelled(self, schema: &'static str) -> Self {
        Self { schema, ..self }
    }

    pub fn text(&self) -> String {
        let Self { schema, text, .. } = self;
        format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('{schema}'));\nENDSEC;\n\
             DATA;\n{text}ENDSEC;\nEND-ISO-10303-21;\n"
        )
    }

    /// Replaces the first `old` in the records, which has to be there.
    #[track_caller]
    pub fn edit(&mut self, old: &str, new: &str) {
        self.text = edited(&self.text, old, new);
    }

    /// Adds a record, and returns the reference to it.
    pub fn add(&mut self, record: &str) -> String {
        self.last += 1;
        self.text += &format!("#{}={record};\n", self.last);
        format!("#{}", self.last)
    }

    /// Adds an object with a GlobalId of its own. `rest` follows the owner history.
    pub fn rooted(&mut self, entity: &str, rest: &str) -> String {
        self.add(&format!(
            "{entity}('{}',$,{rest})",
            GlobalId::from_u128(self.last.into())
        ))
    }

    pub fn product(&mut self, entity: &str, name: &str, placement: &str) -> String {
        let rest = if entity == "IFCREFERENT" { "$" } else { "$,$" };
        self.rooted(entity, &format!("'{name}',$,$,{placement},$,{rest}"))
    }

    /// `offsets` are lateral, vertical and longitudinal.
    pub fn point_along(&mut self, distance: f64, offsets: &str, curve: &str) -> String {
        self.add(&format!(
            "IFCPOINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE({distance:?}),{offsets},{curve})"
        ))
    }

    pub fn linear(&mut self, distance: f64, offsets: &str, curve: &str) -> String {
        let point = self.point_along(distance, offsets, curve);
        self.linear_at(&point, "$,$", "$")
    }

    pub fn linear_at(&mut self, point: &str, axes: &str, cached: &str) -> String {
        let relative = self.add(&format!("IFCAXIS2PLACEMENTLINEAR({point},{axes})"));
        self.add(&format!("IFCLINEARPLACEMENT(#10,{relative},{cached})"))
    }

    pub fn point(&mut self, coordinates: &str) -> String {
        self.add(&format!("IFCCARTESIANPOINT(({coordinates}))"))
    }

    pub fn direction(&mut self, ratios: &str) -> String {
        self.add(&format!("IFCDIRECTION(({ratios}))"))
    }

    pub fn axes_3d(&mut self, origin: &str, x: &str) -> String {
        let (origin, z, x) = (
            self.point(origin),
            self.direction("0.,0.,1."),
            self.direction(x),
        );
        self.add(&format!("IFCAXIS2PLACEMENT3D({origin},{z},{x})"))
    }

    pub fn local(&mut self, relative_to: &str, origin: &str, x: &str) -> String {
        let axes = self.axes_3d(origin, x);
        self.add(&format!("IFCLOCALPLACEMENT({relative_to},{axes})"))
    }

    /// A segment at `start` heading along `direction`. `stretch` is its SegmentStart and
    /// SegmentLength.
    pub fn curve_segment(
        &mut self,
        start: &str,
        direction: &str,
        stretch: &str,
        parent: &str,
    ) -> String {
        let (start, direction) = (self.point(start), self.direction(direction));
        let placement = self.add(&format!("IFCAXIS2PLACEMENT2D({start},{direction})"));
        self.add(&format!(
            "IFCCURVESEGMENT(.CONTINUOUS.,{placement},{stretch},{parent})"
        ))
    }

    /// An alignment that has only this curve.
    pub fn alignment(&mut self, name: &str, curve: &str) -> String {
        let axis = self.add(&format!(
            "IFCSHAPEREPRESENTATION(#5,'Axis','Curve3D',({curve}))"
        ));
        let shape = self.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({axis}))"));
        self.rooted("IFCALIGNMENT", &format!("'{name}',$,$,#10,{shape},$"))
    }

    pub fn properties(&mut self, objects: &str, name: &str, properties: &str) {
        let set = self.rooted("IFCPROPERTYSET", &format!("'{name}',$,({properties})"));
        self.rooted(
            "IFCRELDEFINESBYPROPERTIES",
            &format!("$,$,({objects}),{set}"),
        );
    }

    /// A referent on the gradient curve with these properties of Pset_Stationing.
    pub fn station(&mut self, name: &str, distance: f64, properties: &[(&str, &str)]) -> String {
        let placement = self.linear(distance, "$,$,$", "#31");
        let referent = self.product("IFCREFERENT", name, &placement);
        let listed: Vec<_> = properties
            .iter()
            .map(|(name, value)| self.add(&format!("IFCPROPERTYSINGLEVALUE('{name}',$,{value},$)")))
            .collect();
        self.properties(&referent, "Pset_Stationing", &listed.join(","));
        referent
    }

    /// A polyline through `points`, each a list of coordinates.
    pub fn polyline(&mut self, points: &[&str]) -> String {
        let points: Vec<_> = points.iter().map(|point| self.point(point)).collect();
        self.add(&format!("IFCPOLYLINE(({}))", points.join(",")))
    }

    pub fn nest(&mut self, whole: &str, parts: &str) {
        self.rooted("IFCRELNESTS", &format!("$,$,{whole},({parts})"));
    }

    /// Nests in `layout` a segment for each record of design parameters.
    pub fn segments(&mut self, layout: &str, parameters: &[impl AsRef<str>]) {
        let mut segments = Vec::new();
        for record in parameters {
            let own = self.add(record.as_ref());
            segments.push(self.rooted("IFCALIGNMENTSEGMENT", &format!("$,$,$,$,$,{own}")));
        }
        self.nest(layout, &segments.join(","));
    }
}
