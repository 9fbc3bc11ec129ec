//! Adds meshes to the text of an export, since the model holds none.

use chainage::GlobalId;

use super::mesh::Mesh;

/// The position of Representation among a product's attributes.
const REPRESENTATION: usize = 6;

/// The shape of one product.
pub struct Body {
    pub product: GlobalId,
    pub meshes: Vec<Mesh>,
}

/// The text with each body given to its product. `None` if a record is not found.
pub fn with_bodies(export: &str, bodies: &[Body]) -> Option<String> {
    let (head, rest) = export.split_once("DATA;\n")?;
    let (data, tail) = rest.split_once("ENDSEC;")?;
    let mut records = Records(data.lines().map(String::from).collect());
    let model = records.position("=IFCGEOMETRICREPRESENTATIONCONTEXT(")? + 1;
    let context = records.add(&format!(
        "IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#{model},$,.MODEL_VIEW.,$)"
    ));
    for body in bodies {
        let shape = records.add_shape(&body.meshes, &context);
        records.set_representation(body.product, &shape)?;
    }
    Some(format!(
        "{head}DATA;\n{}\nENDSEC;{tail}",
        records.0.join("\n")
    ))
}

/// The lines of the data section. An export numbers them from 1.
struct Records(Vec<String>);

impl Records {
    fn position(&self, text: &str) -> Option<usize> {
        self.0.iter().position(|line| line.contains(text))
    }

    /// Returns the reference to the record.
    fn add(&mut self, record: &str) -> String {
        let reference = format!("#{}", self.0.len() + 1);
        self.0.push(format!("{reference}={record};"));
        reference
    }

    fn add_shape(&mut self, meshes: &[Mesh], context: &str) -> String {
        let items = listed(meshes.iter().map(|mesh| self.add_mesh(mesh)));
        let body = self.add(&format!(
            "IFCSHAPEREPRESENTATION({context},'Body','Tessellation',{items})"
        ));
        self.add(&format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"))
    }

    fn add_mesh(&mut self, mesh: &Mesh) -> String {
        let points = listed(
            mesh.points
                .iter()
                .map(|point| listed(point.to_array().map(real))),
        );
        let points = self.add(&format!("IFCCARTESIANPOINTLIST3D({points},$)"));
        let from_one =
            |triangle: &[usize; 3]| listed(triangle.map(|index| (index + 1).to_string()));
        let triangles = listed(mesh.triangles.iter().map(from_one));
        let item = self.add(&format!(
            "IFCTRIANGULATEDFACESET({points},$,.T.,{triangles},$)"
        ));
        let colour = self.add(&format!(
            "IFCCOLOURRGB($,{})",
            mesh.colour.map(real).join(",")
        ));
        let shading = self.add(&format!("IFCSURFACESTYLESHADING({colour},0.)"));
        let style = self.add(&format!("IFCSURFACESTYLE($,.BOTH.,({shading}))"));
        self.add(&format!("IFCSTYLEDITEM({item},({style}),$)"));
        item
    }

    /// No name in the samples has a comma, so commas part the attributes.
    fn set_representation(&mut self, product: GlobalId, shape: &str) -> Option<()> {
        let index = self.position(&format!("('{product}',"))?;
        let mut attributes: Vec<&str> = self.0[index].split(',').collect();
        *attributes.get_mut(REPRESENTATION)? = shape;
        self.0[index] = attributes.join(",");
        Some(())
    }
}

fn listed(items: impl IntoIterator<Item = String>) -> String {
    format!("({})", Vec::from_iter(items).join(","))
}

/// A number to three decimals, with no minus before a zero.
fn real(number: f64) -> String {
    let text = format!("{:.3}", (number * 1000.0).round() / 1000.0 + 0.0);
    text.trim_end_matches('0').into()
}
