//! The memchr and stringzilla crates on the tasks of bench/runners/finder.cpp, timed the same way.
//!
//! usage: finder CONTENDER TASK NAME LENGTH

use memchr::memmem;
use std::hint::black_box;
use stringzilla::sz;
use timing::median_seconds;

#[path = "../../timing.rs"]
mod timing;

const SHORT_HAYSTACK: usize = 30;

fn count_forward(text: &[u8], step: usize, find: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let (mut count, mut from) = (0, 0);
    while let Some(at) = find(&text[from..]) {
        count += 1;
        from += at + step;
    }
    count
}

fn count_backward(mut text: &[u8], rfind: impl Fn(&[u8]) -> Option<usize>) -> usize {
    let mut count = 0;
    while let Some(at) = rfind(text) {
        count += 1;
        text = &text[..at];
    }
    count
}

fn time_needle(contender: &str, task: &str, text: &[u8], needle: &[u8]) -> (usize, f64) {
    let (forward, backward) = (memmem::Finder::new(needle), memmem::FinderRev::new(needle));
    let step = if task == "overlapping" { 1 } else { needle.len() };
    median_seconds(0.004, || match (contender, task) {
        ("memchr", "rfind") => count_backward(text, |rest| backward.rfind(rest)),
        ("memchr", "overlapping") => count_forward(text, step, |rest| forward.find(rest)),
        ("memchr", _) => forward.find_iter(text).count(),
        (_, "rfind") => count_backward(text, |rest| sz::rfind(rest, needle)),
        _ => count_forward(text, step, |rest| sz::find(rest, needle)),
    })
}

fn time_short(text: &[u8], needles: &[&[u8]], find: impl Fn(&[u8], &[u8]) -> Option<usize>) -> (usize, f64) {
    let (answer, seconds) = median_seconds(0.05, || {
        let pairs = black_box(text).chunks_exact(SHORT_HAYSTACK).zip(needles);
        pairs.map(|(haystack, needle)| find(haystack, needle).map_or(0, |at| at + 1)).sum()
    });
    (answer, seconds / needles.len() as f64)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [contender, task, name, length] = &arguments[..] else {
        return Err("usage: finder CONTENDER TASK NAME LENGTH".into());
    };
    let (text, needles) = (std::fs::read(format!("{name}.txt"))?, std::fs::read(format!("{name}.{length}"))?);
    let needles: Vec<&[u8]> = needles.chunks_exact(length.parse()?).collect();
    let (answer, seconds) = match (contender.as_str(), task.as_str()) {
        ("memchr", "short") => time_short(&text, &needles, memmem::find),
        (_, "short") => time_short(&text, &needles, |haystack, needle| sz::find(haystack, needle)),
        _ => {
            let runs: Vec<_> = needles.iter().map(|needle| time_needle(contender, task, &text, needle)).collect();
            let log_sum: f64 = runs.iter().map(|run| run.1.ln()).sum();
            (runs.iter().map(|run| run.0).sum(), (log_sum / runs.len() as f64).exp())
        }
    };
    println!("{{\"answer\": {answer}, \"seconds\": {seconds:e}, \"work\": {}}}", text.len());
    Ok(())
}
