//! The peers, each on every core and in the fastest way that we found. None is made to free its memory.

use std::hint::black_box;
use std::io::{BufWriter, Write};

use ifc_lite_core::{EntityDecoder, EntityScanner};

use crate::Outcome;

/// As many as chainage takes.
fn threads() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

pub fn lite(path: &str, decode: bool) -> Outcome {
    let bytes = std::fs::read(path)?;
    // The inputs have one instance a line, so each part can start at a line.
    let border = |part: usize| {
        let near = bytes.len() * part / threads();
        let line = bytes[near..].windows(2).position(|pair| pair == b"\n#");
        line.map_or(bytes.len(), |line| near + line)
    };
    let read_part = |part: usize| {
        let (from, to) = (border(part), border(part + 1));
        let mut scanner = EntityScanner::new_at(&bytes, from);
        let (decoder, mut index) = (EntityDecoder::new(&bytes), Vec::new());
        while let Some((number, _, start, end)) = scanner.next_entity().filter(|found| found.2 < to)
        {
            if decode {
                black_box(decoder.decode_at_uncached(start, end).is_ok());
            }
            index.push((number, start as u32, end as u32));
        }
        black_box(index).len()
    };
    let count = std::thread::scope(|scope| {
        let others: Vec<_> = (1..threads())
            .map(|part| scope.spawn(move || read_part(part)))
            .collect();
        let first = read_part(0);
        let others = others.into_iter().flat_map(|other| other.join());
        first + others.sum::<usize>()
    });
    println!("{count}");
    Ok(())
}

pub fn openbim(path: &str, output: Option<&str>) -> Outcome {
    let bytes = std::fs::read(path)?;
    let parsed = openbim_step::parse_parallel_with(
        &bytes,
        openbim_step::ParseOptions::default(),
        threads(),
    )?;
    if let Some(output) = output {
        let mut out = BufWriter::with_capacity(1 << 17, std::fs::File::create(output)?);
        openbim_step::write(&parsed.exchange, &mut out)?;
        out.flush()?;
    }
    std::mem::forget(black_box(parsed));
    Ok(())
}
