// What Rayon offers for the functions of the parallel library. Usage: library SIZE FUNCTION
// It reports as programs/library.lfk does.
use rayon::prelude::*;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::iter::repeat;
use std::time::Instant;

const ROUNDS: i64 = 5;

fn scramble(n: i64) -> i64 {
    let x = (n + 1).wrapping_mul(0x9E3779B97F4A7C15u64 as i64);
    let x = (x ^ (x >> 31)).wrapping_mul(0xBF58476D1CE4E5B9u64 as i64);
    (x ^ (x >> 29)) & i64::MAX
}

// The standard hasher is several times as slow.
#[derive(Default)]
struct WordHasher(u64);

impl Hasher for WordHasher {
    fn write(&mut self, _: &[u8]) {
        unreachable!("the keys are words");
    }
    fn write_i64(&mut self, word: i64) {
        self.0 = (word as u64).wrapping_mul(0x9E3779B97F4A7C15).rotate_left(26);
    }
    fn finish(&self) -> u64 {
        self.0
    }
}

type Sums = HashMap<i64, i64, BuildHasherDefault<WordHasher>>;

fn digest(xs: &Vec<i64>) -> i64 {
    let stride = xs.len() / 1000 + 1;
    (0..xs.len() / stride).fold(xs.len() as i64, |h, i| h.wrapping_mul(31).wrapping_add(xs[i * stride]))
}

fn measure<T>(mut call: impl FnMut(i64) -> T, summarise: impl Fn(&T) -> i64) {
    let (mut times, mut checksum) = (vec![], 0i64);
    for round in 0..ROUNDS {
        let start = Instant::now();
        let result = call(round);
        times.push(start.elapsed());
        checksum = checksum.wrapping_add(summarise(&result));
    }
    times.sort();
    println!("{checksum}");
    eprintln!("seconds: {}", times[times.len() / 2].as_secs_f64());
}

fn sum_by_join(lo: i64, hi: i64) -> i64 {
    if hi - lo == 1 {
        return scramble(lo);
    }
    let (a, b) = rayon::join(|| sum_by_join(lo, (lo + hi) / 2), || sum_by_join((lo + hi) / 2, hi));
    a.wrapping_add(b)
}

fn add_all(mut sums: Sums, pairs: impl Iterator<Item = (i64, i64)>) -> Sums {
    pairs.for_each(|(key, value)| *sums.entry(key).or_insert(0) += value);
    sums
}

// One map for each thread, and then their union.
fn measure_by_key(n: usize, keys: usize) {
    let pairs: Vec<_> = (0..n as i64).map(|i| (scramble(i) % keys as i64, i)).collect();
    let reduce = |_| {
        let shares = pairs.par_chunks(n.div_ceil(rayon::current_num_threads()));
        let maps = shares.map(|share| add_all(Sums::default(), share.iter().copied()));
        maps.reduce_with(|a, b| add_all(a, b.into_iter())).unwrap()
    };
    measure(reduce, |sums| sums.iter().fold(0, |h, (&k, &v)| h.wrapping_add(scramble(k).wrapping_mul(v))));
}

fn run(n: usize, function: &str) {
    let indices = || (0..n).into_par_iter().map(|i| i as i64);
    match function {
        "both" => return measure(|r| sum_by_join(r, r + n as i64), |&total| total),
        "tabulate" => return measure(|r| indices().map(|i| scramble(i + r)).collect(), digest),
        "reduceByKey-few" => return measure_by_key(n, 1000),
        "reduceByKey" => return measure_by_key(n, n / 10),
        _ => {}
    }
    let xs: Vec<i64> = indices().map(scramble).collect();
    let sorted = |sort: fn(&mut [i64])| {
        let mut copy: Vec<i64> = xs.par_iter().copied().collect();
        sort(&mut copy);
        copy
    };
    match function {
        "map" => measure(|r| xs.par_iter().map(|x| x.wrapping_mul(3).wrapping_add(r)).collect(), digest),
        "filter" => measure(|_| xs.par_iter().copied().filter(|x| x & 3 == 0).collect(), digest),
        "flatMap" => measure(|_| xs.par_iter().flat_map_iter(|&x| repeat(x).take((x & 3) as usize)).collect(), digest),
        "sort" => measure(|_| sorted(|ys| ys.par_sort_unstable()), digest),
        "sortBy" => measure(|_| sorted(|ys| ys.par_sort_by_key(|y| y >> 40)), digest),
        _ => panic!("no such function: {function}"),
    }
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    rayon::scope(|_| run(args[1].parse().unwrap(), &args[2]));
}
