//! Any bytes through the readers and `check`. Whatever is read has finite places and survives the model file.

#![no_main]

use chainage::{CheckOptions, Format, ReadOptions, WriteOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = ReadOptions::default();
    options.keep_going = true;
    let Ok(reading) = options.read_from(bytes, "input") else {
        return;
    };
    CheckOptions::default().check_from(bytes, "input").ok();
    let network = reading
        .model
        .network()
        .expect("a model that was read is sound");
    assert!(network.placements().iter().all(|placement| {
        placement
            .at
            .frame
            .origin
            .iter()
            .all(|value| value.is_finite())
    }));
    let write = |format| {
        let (mut options, mut text) = (WriteOptions::default(), Vec::new());
        options.format = Some(format);
        options.write_to(&reading.model, &mut text).map(|_| text)
    };
    write(Format::Ifc).ok();
    let text = write(Format::Json).expect("a sound model can be written");
    assert_eq!(
        ReadOptions::default()
            .read_from(&text[..], "output")
            .expect("our own file opens")
            .model,
        reading.model
    );
});
