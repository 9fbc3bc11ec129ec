//! The public graph: instances read, edited and written through `StepFile`.

mod algorithms;
mod editing;
mod layers;
mod random_edits;
mod reading;
mod removing;
mod writing;

use chainage::{GlobalId, Instance, InstanceId, StepFile, Value};

/// A signal (#4) and a sign (#5) in a site (#6). The signal has a placement and a property set.
const YARD: &str = "\
#1=IFCCARTESIANPOINT((0.,1.5,-2.E3));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCLOCALPLACEMENT($,#2);
#4=IFCSIGNAL('0000000000000000000004',$,'S\\X2\\00FC\\X0\\d ''A''',$,$,#3,$,$,.VISUAL.);
#5=IFCSIGN('0000000000000000000005',$,'#1',$,$,$,$,$,$);
#6=IFCSITE('0000000000000000000006',$,'Yard',$,$,$,$,$,$,(52,30,0),$,$,$,$);
#7=IFCRELCONTAINEDINSPATIALSTRUCTURE('0000000000000000000007',$,$,$,(#4,#5),#6);
#8=IFCPROPERTYSINGLEVALUE('Lit',$,IFCBOOLEAN(.T.),$);
#9=IFCPROPERTYSET('0000000000000000000009',$,'Lamp',$,(#8));
#10=IFCRELDEFINESBYPROPERTIES('000000000000000000000A',$,$,$,(#4),#9);
#11=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
";

/// Records of a schema that is not IFC, with a complex instance.
const PARTS: &str = "\
#1=POINT('',(1.,2.));
#2=(LENGTH_UNIT() NAMED_UNIT(*,#1) SI_UNIT(.MILLI.,(#1,#3)));
#3=EDGE(#1,\"0FF\",.U.);
";

fn text_of(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('d'),'2;1');\n\
         FILE_NAME('n','t',('a','b'),('o'),'p','s',$);\nFILE_SCHEMA(('{schema}'));\nENDSEC;\n\
         DATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn open(bytes: impl AsRef<[u8]>) -> StepFile {
    StepFile::from_reader(bytes.as_ref(), "test").unwrap()
}

fn ifc(data: &str) -> StepFile {
    open(text_of("IFC4X3_ADD2", data))
}

fn parts() -> StepFile {
    open(text_of("AUTOMOTIVE_DESIGN", PARTS))
}

fn bytes(file: &StepFile) -> Vec<u8> {
    let mut out = Vec::new();
    file.write_to(&mut out).unwrap();
    out
}

fn text(file: &StepFile) -> String {
    String::from_utf8(bytes(file)).unwrap()
}

fn line(file: &StepFile, id: impl Into<InstanceId>) -> String {
    file.by_id(id).unwrap().to_string()
}

fn numbers<'f>(instances: impl IntoIterator<Item = Instance<'f>>) -> Vec<u64> {
    instances.into_iter().map(|one| one.id().number()).collect()
}

fn to(number: u64) -> Value<'static> {
    InstanceId::new(number).into()
}

fn global_id(number: u64) -> Value<'static> {
    GlobalId::from_u128(number.into()).into()
}
