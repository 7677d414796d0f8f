//! What the Rust runners share. They time their work as runners/runner.hpp does.

use std::{hint::black_box, time::Instant};

/// The last result, and the median time of as many runs as start within `budget` seconds.
pub fn median_seconds<T>(budget: f64, mut work: impl FnMut() -> T) -> (T, f64) {
    let (mut times, mut spent) = (Vec::new(), 0.0);
    loop {
        let start = Instant::now();
        let result = black_box(work());
        let seconds = start.elapsed().as_secs_f64();
        times.push(seconds);
        spent += seconds;
        if spent >= budget {
            times.sort_by(f64::total_cmp);
            return (result, (times[(times.len() - 1) / 2] + times[times.len() / 2]) / 2.0);
        }
    }
}
