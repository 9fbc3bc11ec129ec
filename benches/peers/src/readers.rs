//! The peers, each on two threads and in the fastest way that we found. None is made to free its memory.

use std::hint::black_box;
use std::io::{BufWriter, Write};

use ifc_lite_core::{EntityDecoder, EntityScanner};

use crate::Outcome;

pub fn lite(path: &str, decode: bool) -> Outcome {
    let bytes = std::fs::read(path)?;
    // The inputs have one instance a line, so the second half can start at a line.
    let middle = bytes.len() / 2;
    let border = middle
        + bytes[middle..]
            .windows(2)
            .position(|pair| pair == b"\n#")
            .unwrap_or(0);
    let half = |from: usize, to: usize| {
        let (mut scanner, decoder, mut index) = (
            EntityScanner::new_at(&bytes, from),
            EntityDecoder::new(&bytes),
            Vec::new(),
        );
        while let Some((number, _, start, end)) = scanner.next_entity().filter(|found| found.2 < to)
        {
            if decode {
                black_box(decoder.decode_at_uncached(start, end).is_ok());
            }
            index.push((number, start as u32, end as u32));
        }
        index
    };
    let count = std::thread::scope(|scope| {
        let second = scope.spawn(|| half(border, bytes.len()));
        black_box(half(0, border)).len() + second.join().map_or(0, |index| index.len())
    });
    println!("{count}");
    Ok(())
}

pub fn openbim(path: &str, output: Option<&str>) -> Outcome {
    let bytes = std::fs::read(path)?;
    let parsed =
        openbim_step::parse_parallel_with(&bytes, openbim_step::ParseOptions::default(), 2)?;
    if let Some(output) = output {
        let mut out = BufWriter::with_capacity(1 << 17, std::fs::File::create(output)?);
        openbim_step::write(&parsed.exchange, &mut out)?;
        out.flush()?;
    }
    std::mem::forget(black_box(parsed));
    Ok(())
}
