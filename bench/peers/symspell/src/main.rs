//! usage: symspell (suggest | best) WORDS QUERIES K
//! The symspell_rs crate on the tasks of runners/dictionary.cpp.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fs, time::Instant};
use symspell_rs::{SymSpell, Verbosity};

/// Counts the bytes in use. The program has one thread, so no locked instruction need slow it.
struct Counting(AtomicUsize);

unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.0.store(self.0.load(Relaxed) + layout.size(), Relaxed);
        System.alloc(layout)
    }
    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        self.0.store(self.0.load(Relaxed) - layout.size(), Relaxed);
        System.dealloc(memory, layout)
    }
    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.0.store(self.0.load(Relaxed) - layout.size() + size, Relaxed);
        System.realloc(memory, layout, size)
    }
}

#[global_allocator]
static HEAP: Counting = Counting(AtomicUsize::new(0));

#[path = "../../timing.rs"]
mod timing;

fn main() {
    let arguments: Vec<String> = env::args().collect();
    let best_only = arguments[1] == "best";
    let verbosity = || if best_only { Verbosity::Top } else { Verbosity::All };
    let words = fs::read_to_string(&arguments[2]).unwrap();
    let queries = fs::read_to_string(&arguments[3]).unwrap();
    let queries: Vec<&str> = queries.lines().collect();
    let k: usize = arguments[4].parse().unwrap();

    let (heap_before, start) = (HEAP.0.load(Relaxed), Instant::now());
    let mut dictionary = SymSpell::new(k, None, 7, 1);
    for (line, word) in words.lines().enumerate() {
        dictionary.create_dictionary_entry(word, 1 + line * 7919 % 1000);
    }
    let (build, bytes) = (start.elapsed().as_secs_f64(), HEAP.0.load(Relaxed) - heap_before);

    let (answer, seconds) = timing::median_seconds(0.2, || {
        let found = queries.iter().flat_map(|query| dictionary.lookup(query, verbosity(), k, &None, None, false));
        found.map(|suggestion| 1 + suggestion.distance).sum::<usize>()
    });
    let each = seconds / queries.len() as f64;
    println!(r#"{{"answer": {answer}, "seconds": {each}, "build": {build}, "bytes": {bytes}}}"#);
}
