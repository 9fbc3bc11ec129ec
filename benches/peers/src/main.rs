//! The jobs that `benches/compare.py` times: the Rust peers, and chainage's library calls.

mod graph;
mod inputs;
mod kernels;
mod readers;

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["make", tracks, path] => inputs::make(tracks.parse()?, path)?,
        ["edit", from, to] => inputs::move_every_tenth(from, to)?,
        ["index", path] => println!("{}", chainage::StepFile::open(path)?.instance_count()),
        ["walk", path] => graph::visit_values(path)?,
        ["walk-trees", path] => graph::build_values(path)?,
        ["lite-index", path] => readers::lite(path, false)?,
        ["lite-decode", path] => readers::lite(path, true)?,
        ["openbim-decode", path] => readers::openbim(path, None)?,
        ["openbim-fmt", from, to] => readers::openbim(from, Some(to))?,
        ["frames"] => kernels::frames(true)?,
        ["scattered-frames"] => kernels::frames(false)?,
        ["points"] => kernels::points()?,
        ["line", job, path] => drop(chainage::write(&kernels::model(job == "points")?, path)?),
        ["locate"] => kernels::locate()?,
        _ => return Err("run benches/compare.py instead".into()),
    }
    Ok(())
}
