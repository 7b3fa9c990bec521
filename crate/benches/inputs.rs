//! `cargo bench --bench inputs -- FILE` reads and solves each text in a JSON list, and prints the median milliseconds
//! of each as JSON. `npm run bench` gives it the texts that it times through the other interfaces.

use std::{env, error::Error, fs, hint::black_box, time::Instant};

use diskfit::ReadOptions;

const RUNS: usize = 5;

fn milliseconds(text: &str) -> diskfit::Result<f64> {
    let start = Instant::now();
    black_box(diskfit::solve(&diskfit::read(text.as_bytes(), ReadOptions::default())?.instance)?);
    Ok(start.elapsed().as_secs_f64() * 1000.0)
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(file) = env::args().skip(1).find(|word| !word.starts_with("--")) else { return Ok(()) };
    let mut medians = Vec::new();
    for text in serde_json::from_str::<Vec<String>>(&fs::read_to_string(file)?)? {
        let mut times = (0..RUNS).map(|_| milliseconds(&text)).collect::<diskfit::Result<Vec<f64>>>()?;
        times.sort_by(f64::total_cmp);
        medians.push(times[RUNS / 2]);
    }
    println!("{}", serde_json::to_string(&medians)?);
    Ok(())
}
