//! A base that is full of things that the model does not hold, and a way to look for them.

use chainage::{DistanceExpression, LocatedElement, Location, Model};

use crate::support::step_text::Ifc;

/// How many masts [`furnished`] has.
pub const MASTS: usize = 4;

pub fn named<'m>(model: &'m mut Model, name: &str) -> &'m mut LocatedElement {
    let mut elements = model.located_elements.iter_mut();
    elements
        .find(|it| it.name.as_deref() == Some(name))
        .unwrap()
}

pub fn remove_named(model: &mut Model, name: &str) {
    model
        .located_elements
        .retain(|it| it.name.as_deref() != Some(name));
}

pub fn at(distance: f64, right: f64) -> Vec<Location> {
    vec![Location::At(
        DistanceExpression::absolute(distance).offset(right, 0.0),
    )]
}

/// `Ifc::straight` with the masts "M0" to "M3" in the site "Yard" of the site "Region".
///
/// The name of each thing that the model lacks starts with `~`. Those of a mast go on with its
/// name: a solid, a bounded property, a quantity, a part, an opening, a port and a classification.
/// Mast "M0" also has the located "Lamp" placed on it.
pub fn furnished() -> Ifc {
    let mut ifc = Ifc::straight();
    let masts: Vec<String> = (0..MASTS).map(|number| mast(&mut ifc, number)).collect();
    let masts = masts.join(",");
    let owner = ifc.add("IFCPROPERTYSINGLEVALUE('Owner',$,IFCLABEL('Rail'),$)");
    let table =
        ifc.add("IFCPROPERTYTABLEVALUE('~shared table',$,(IFCREAL(1.)),(IFCREAL(2.)),$,$,$,$)");
    ifc.properties(&masts, "Asset", &format!("{owner},{table}"));

    let [region, yard] = ["Region", "Yard"].map(|name| site(&mut ifc, name));
    let wall = ifc.product("IFCWALL", "~wall", "#10");
    ifc.rooted("IFCRELAGGREGATES", &format!("$,$,#9,({region})"));
    ifc.rooted("IFCRELAGGREGATES", &format!("$,$,{region},({yard})"));
    ifc.rooted(
        "IFCRELCONTAINEDINSPATIALSTRUCTURE",
        &format!("$,$,({masts},{wall}),{yard}"),
    );
    let kind = ifc.rooted("IFCSIGNALTYPE", "'Kind',$,$,$,$,$,$,.VISUAL.");
    let spare = ifc.product("IFCSIGNAL", "~spare", "$");
    ifc.rooted(
        "IFCRELDEFINESBYTYPE",
        &format!("$,$,({masts},{spare}),{kind}"),
    );
    let system = ifc.rooted("IFCSYSTEM", "'~system',$,$");
    ifc.rooted("IFCRELASSIGNSTOGROUP", &format!("$,$,({masts}),$,{system}"));
    let material = ifc.add("IFCMATERIAL('~steel',$,$)");
    ifc.rooted(
        "IFCRELASSOCIATESMATERIAL",
        &format!("$,$,({masts},{wall}),{material}"),
    );
    ifc
}

pub fn site(ifc: &mut Ifc, name: &str) -> String {
    ifc.rooted("IFCSITE", &format!("'{name}',$,$,$,$,$,$,$,$,$,$,$"))
}

fn mast(ifc: &mut Ifc, number: usize) -> String {
    let name = format!("M{number}");
    let placement = ifc.linear(50.0 + 50.0 * number as f64, "2.,$,$", "#31");
    let block = ifc.add("IFCBLOCK(#4,1.,1.,1.)");
    let body = ifc.add(&format!(
        "IFCSHAPEREPRESENTATION(#5,'Body','CSG',({block}))"
    ));
    let shape = ifc.add(&format!(
        "IFCPRODUCTDEFINITIONSHAPE('~{name} solid',$,({body}))"
    ));
    let mast = ifc.rooted(
        "IFCSIGNAL",
        &format!("'{name}',$,$,{placement},{shape},$,$"),
    );

    let width = ifc.add("IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(0.5),$)");
    let range = ifc.add(&format!(
        "IFCPROPERTYBOUNDEDVALUE('~{name} range',$,IFCREAL(9.),$,$,$)"
    ));
    ifc.properties(&mast, "Plate", &format!("{width},{range}"));
    let count = ifc.add(&format!("IFCQUANTITYCOUNT('~{name} count',$,$,1,$)"));
    let quantities = ifc.rooted("IFCELEMENTQUANTITY", &format!("'Plate',$,$,({count})"));
    ifc.rooted(
        "IFCRELDEFINESBYPROPERTIES",
        &format!("$,$,({mast}),{quantities}"),
    );

    let part = ifc.product("IFCMEMBER", &format!("~{name} part"), "$");
    ifc.rooted("IFCRELAGGREGATES", &format!("$,$,{mast},({part})"));
    let opening = ifc.product("IFCOPENINGELEMENT", &format!("~{name} opening"), "$");
    ifc.rooted("IFCRELVOIDSELEMENT", &format!("$,$,{part},{opening}"));
    let port = ifc.rooted(
        "IFCDISTRIBUTIONPORT",
        &format!("'~{name} port',$,$,$,$,$,$,$"),
    );
    ifc.nest(&mast, &port);
    let code = ifc.add(&format!(
        "IFCCLASSIFICATIONREFERENCE($,'~{name} code',$,$,$,$)"
    ));
    ifc.rooted(
        "IFCRELASSOCIATESCLASSIFICATION",
        &format!("$,$,({mast}),{code}"),
    );
    if number == 0 {
        let on_mast = ifc.local(&placement, "0.,0.,3.", "1.,0.,0.");
        ifc.product("IFCLAMP", "Lamp", &on_mast);
    }
    mast
}

/// The names in `text` of the things that the model lacks, in order.
pub fn unseen_things(text: &str) -> Vec<&str> {
    let strings = text.split('\'').skip(1).step_by(2);
    let mut names: Vec<&str> = strings.filter(|it| it.starts_with('~')).collect();
    names.sort_unstable();
    names
}

/// The number of the record that has this name, such as `#12`.
pub fn number_of<'t>(text: &'t str, name: &str) -> &'t str {
    let line = text
        .lines()
        .find(|line| line.contains(&format!("'{name}'")));
    line.unwrap().split('=').next().unwrap()
}

/// Whether a record of `entity` refers to all of these numbers.
pub fn relates(text: &str, entity: &str, numbers: &[&str]) -> bool {
    let mut records = text
        .lines()
        .filter(|line| line.contains(&format!("={entity}(")));
    records.any(|record| {
        let words: Vec<&str> = record.split([',', '(', ')']).collect();
        numbers.iter().all(|number| words.contains(number))
    })
}
