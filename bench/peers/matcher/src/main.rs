//! usage: matcher PEER TASK LIST TEXT
//! The aho-corasick and daachorse crates on the tasks of runners/matcher.cpp.

use aho_corasick::{AhoCorasick, AhoCorasickKind, Match, MatchKind};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};
use std::{env, fs, process::exit};
use timing::median_seconds;

#[path = "../../timing.rs"]
mod timing;

const CANNOT: i32 = 78;

fn main() {
    let arguments: Vec<String> = env::args().collect();
    let (peer, task) = (arguments[1].as_str(), arguments[2].as_str());
    let (list, text) = (fs::read(&arguments[3]).unwrap(), fs::read(&arguments[4]).unwrap());
    let patterns: Vec<&[u8]> = list.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()).collect();
    let pieces: Vec<&[u8]> =
        if task == "per-line" { text.split(|&byte| byte == b'\n').collect() } else { vec![&text] };
    let overlapping = task == "overlapping" || task == "whole-words";

    let ((answer, seconds), build, bytes) = if peer == "daachorse" {
        let kind =
            if overlapping { daachorse::MatchKind::Standard } else { daachorse::MatchKind::LeftmostLongest };
        let (built, build) =
            median_seconds(0.05, || DoubleArrayAhoCorasickBuilder::new().match_kind(kind).build(&patterns));
        let automaton: DoubleArrayAhoCorasick<u32> = built.unwrap_or_else(|_| exit(CANNOT));
        let count = || match overlapping {
            true => automaton.find_overlapping_iter(&text).count(),
            false => pieces.iter().map(|piece| automaton.leftmost_find_iter(piece).count()).sum(),
        };
        (median_seconds(0.2, count), build, automaton.heap_bytes())
    } else {
        let kind = if overlapping { MatchKind::Standard } else { MatchKind::LeftmostLongest };
        let engine = (peer == "dfa").then_some(AhoCorasickKind::DFA);
        let mut builder = AhoCorasick::builder();
        builder.match_kind(kind).kind(engine).ascii_case_insensitive(task == "ignore-case");
        let (built, build) = median_seconds(0.05, || builder.build(&patterns));
        let automaton = built.unwrap_or_else(|_| exit(CANNOT));
        let searched = if task == "replace" {
            let tags: Vec<String> = (0..patterns.len()).map(|id| format!("{id}#")).collect();
            let (output, seconds) = median_seconds(0.2, || automaton.replace_all_bytes(&text, &tags));
            let hash =
                output.iter().fold(0u32, |hash, &byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
            (hash as usize, seconds)
        } else if task == "whole-words" {
            // Right for patterns that are single words, as two of those cannot overlap.
            let is_word =
                |at: usize| text.get(at).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
            let is_whole = |found: &Match| !is_word(found.start().wrapping_sub(1)) && !is_word(found.end());
            median_seconds(0.2, || automaton.find_overlapping_iter(&text).filter(is_whole).count())
        } else if overlapping {
            median_seconds(0.2, || automaton.find_overlapping_iter(&text).count())
        } else {
            median_seconds(0.2, || pieces.iter().map(|piece| automaton.find_iter(piece).count()).sum())
        };
        (searched, build, automaton.memory_usage())
    };
    let work = text.len();
    println!(
        r#"{{"answer": {answer}, "seconds": {seconds}, "work": {work}, "build": {build}, "bytes": {bytes}}}"#
    );
}
