//! Sassy on the task of bench/runners/approximate.cpp, timed the same way.
//!
//! usage: approximate TEXT PATTERNS K

use sassy::{profiles::Dna, Searcher};
use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [text, patterns, k] = &arguments[..] else {
        return Err("usage: approximate TEXT PATTERNS K".into());
    };
    let (text, patterns, k) = (std::fs::read(text)?, std::fs::read_to_string(patterns)?, k.parse()?);
    let mut searcher = Searcher::<Dna>::new_fwd();
    let mut answer = 0;
    let start = Instant::now();
    for pattern in patterns.lines() {
        let matches = searcher.search(pattern.as_bytes(), &text, k);
        answer += matches.iter().map(|found| found.text_end + found.cost as usize).sum::<usize>();
    }
    let (seconds, work) = (start.elapsed().as_secs_f64(), text.len() * patterns.lines().count());
    println!("{{\"answer\": {answer}, \"seconds\": {seconds:e}, \"work\": {work}}}");
    Ok(())
}
