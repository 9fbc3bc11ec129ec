//! After any edits, the open file says what its own output says when that is opened afresh.

use chainage::{InstanceId, ReadOptions, StepFile, Value};

use super::{YARD, global_id, ifc, numbers, open, text, text_of};

/// All that can be asked of each instance.
fn facts(file: &StepFile) -> Vec<String> {
    let each = file.instances().map(|instance| {
        let by_global_id = instance
            .global_id()
            .map(|id| file.by_global_id(id).unwrap());
        let inverses = ["IsNestedBy", "Nests"].map(|name| instance.inverse(name).ok());
        let (values, references) = (instance.values().unwrap(), instance.references().unwrap());
        format!(
            "{instance} {values:?} {references:?} {:?} {inverses:?} {by_global_id:?}",
            instance.mentions()
        )
    });
    let products = format!("{:?}", numbers(file.by_type("IfcProduct").unwrap()));
    each.chain([products, format!("{:?}", file.entity_counts())])
        .collect()
}

fn some_of(file: &StepFile, entity: &str, random: &mut fastrand::Rng) -> Vec<InstanceId> {
    let mut ids: Vec<_> = file
        .by_type(entity)
        .unwrap()
        .iter()
        .map(|one| one.id())
        .collect();
    random.shuffle(&mut ids);
    ids.truncate(random.usize(1..90));
    ids
}

fn edit(file: &mut StepFile, random: &mut fastrand::Rng) -> Option<()> {
    let (signs, nests) = (
        some_of(file, "IfcSign", random),
        some_of(file, "IfcRelNests", random),
    );
    let id = ("GlobalId", global_id(random.u64(..2000)));
    let (one, many) = (
        Value::from(signs.last().copied()),
        Value::from(signs.clone()),
    );
    match random.u8(..10) {
        0..=2 => file.create("IfcSign", [id]).map(drop),
        3 => file
            .create(
                "IfcRelNests",
                [id, ("RelatingObject", one), ("RelatedObjects", many)],
            )
            .map(drop),
        4 => file.set(*nests.first()?, "RelatedObjects", many),
        5 => file.set(*nests.first()?, "RelatingObject", one),
        6 => file.set(*signs.first()?, id.0, id.1),
        _ => file.remove(*signs.first()?).map(drop),
    }
    .ok()
}

#[test]
fn reading_sees_every_edit() {
    let mut random = fastrand::Rng::with_seed(18);
    let mut file = ifc(YARD);
    for number in 0..80 {
        file.create("IfcSign", [("GlobalId", global_id(100 + number))])
            .unwrap();
    }
    for round in 0..12 {
        for _ in 0..30 {
            edit(&mut file, &mut random);
        }
        let afresh = open(text(&file));
        assert_eq!(facts(&file), facts(&afresh));
        if round % 3 == 1 {
            file = open(text(&file));
        }
    }
}

#[test]
fn no_damage_makes_reading_or_editing_panic() {
    const MARKS: &[u8] = b"#'(),;=$*/\\\"1 ";
    let mut random = fastrand::Rng::with_seed(21);
    let options = ReadOptions::default().with_keep_going(true);
    for _ in 0..300 {
        let mut damaged =
            text_of("IFC4X3_ADD2", &format!("{YARD}#20=(A(#4)B((#5,'x')));\n")).into_bytes();
        for _ in 0..random.usize(1..12) {
            let at = random.usize(150..damaged.len());
            damaged[at] = MARKS[random.usize(..MARKS.len())];
        }
        let Ok(mut file) = options.open_from(&damaged[..], "test") else {
            continue;
        };
        file.allow_incomplete(true);
        for id in numbers(file.instances()) {
            let instance = file.by_id(id).unwrap();
            drop((
                instance.attributes(),
                instance.reach(None),
                instance.mentions(),
            ));
            drop(file.set(id, random.usize(..6), Value::Unset));
            if random.u8(..4) == 0 {
                drop(file.remove(id));
            }
        }
        file.write_to(Vec::new()).unwrap();
    }
}
