// The divide-and-conquer workloads on Rayon. Usage: rayon WORKLOAD SIZE [SIZE]
use rayon::join;
use std::collections::HashMap;
use std::fmt::Write;

fn scramble(n: i64) -> i64 {
    let x = (n + 1).wrapping_mul(0x9E3779B97F4A7C15u64 as i64);
    let x = (x ^ (x >> 31)).wrapping_mul(0xBF58476D1CE4E5B9u64 as i64);
    (x ^ (x >> 29)) & i64::MAX
}

fn add((a, b): (i64, i64)) -> i64 {
    a + b
}

fn fib(n: i64) -> i64 {
    if n < 2 { n } else { add(join(|| fib(n - 1), || fib(n - 2))) }
}

fn total(xs: &[i64]) -> i64 {
    if xs.len() < 8192 {
        return xs.iter().sum();
    }
    let (left, right) = xs.split_at(xs.len() / 2);
    add(join(|| total(left), || total(right)))
}

fn merge_sort(xs: &[i64]) -> Vec<i64> {
    if xs.len() <= 2048 {
        let mut out = xs.to_vec();
        out.sort_unstable();
        return out;
    }
    let (left, right) = xs.split_at(xs.len() / 2);
    let (a, b) = join(|| merge_sort(left), || merge_sort(right));
    let mut out = vec![0; xs.len()];
    let (mut i, mut j) = (0, 0);
    for slot in &mut out {
        if j == b.len() || (i < a.len() && a[i] <= b[j]) {
            *slot = a[i];
            i += 1;
        } else {
            *slot = b[j];
            j += 1;
        }
    }
    out
}

#[derive(Clone, Copy)]
struct Board { row: i64, columns: i64, rising: i64, falling: i64 }

fn solutions(b: Board) -> i64 {
    if b.columns == b.row { 1 } else { try_each(b, b.row & !(b.columns | b.rising | b.falling)) }
}

fn try_each(b: Board, squares: i64) -> i64 {
    if squares == 0 {
        return 0;
    }
    let s = squares & -squares;
    let next = Board { row: b.row, columns: b.columns | s, rising: (b.rising | s) << 1, falling: (b.falling | s) >> 1 };
    add(join(|| solutions(next), || try_each(b, squares & (squares - 1))))
}

fn skynet(first: i64, size: i64) -> i64 {
    if size == 1 { first } else { children(first, size / 10, 10) }
}

fn children(first: i64, size: i64, count: i64) -> i64 {
    if count == 0 { 0 } else { add(join(|| skynet(first, size), || children(first + size, size, count - 1))) }
}

struct Node(Option<Box<Node>>, i64, Option<Box<Node>>);

fn grow(depth: i64, label: i64) -> Option<Box<Node>> {
    (depth > 0).then(|| Box::new(Node(grow(depth - 1, 2 * label), label, grow(depth - 1, 2 * label + 1))))
}

fn weigh(tree: &Option<Box<Node>>) -> i64 {
    tree.as_ref().map_or(0, |node| weigh(&node.0) + node.1 + weigh(&node.2))
}

fn forest(lo: i64, hi: i64, depth: i64) -> i64 {
    if hi - lo == 1 {
        return weigh(&grow(depth, lo));
    }
    let mid = (lo + hi) / 2;
    add(join(|| forest(lo, mid, depth), || forest(mid, hi, depth)))
}

fn escape_time(re: f64, im: f64) -> i64 {
    let (mut x, mut y, mut steps) = (0.0, 0.0, 0);
    while steps < 256 && x * x + y * y <= 4.0 {
        (x, y) = (x * x - y * y + re, 2.0 * x * y + im);
        steps += 1;
    }
    steps
}

fn picture(lo: i64, hi: i64, size: i64) -> i64 {
    if hi - lo == 1 {
        let scale = 3.0 / size as f64;
        return (0..size).map(|column| escape_time(column as f64 * scale - 2.0, lo as f64 * scale - 1.5)).sum();
    }
    let mid = (lo + hi) / 2;
    add(join(|| picture(lo, mid, size), || picture(mid, hi, size)))
}

fn explore(node: i64) -> i64 {
    if node % 1000 >= 499 { 1 } else { 1 + add(join(|| explore(scramble(node)), || explore(scramble(!node)))) }
}

fn roots(lo: i64, hi: i64) -> i64 {
    if hi - lo == 1 {
        return explore(scramble(lo));
    }
    let mid = (lo + hi) / 2;
    add(join(|| roots(lo, mid), || roots(mid, hi)))
}

fn count_page(page: i64, length: i64) -> HashMap<String, i64> {
    let mut text = String::new();
    for i in 0..length {
        write!(text, "word{} ", scramble(page * length + i) % 5000).unwrap();
    }
    let mut counts = HashMap::new();
    for word in text.split_ascii_whitespace() {
        match counts.get_mut(word) {
            Some(n) => *n += 1,
            None => drop(counts.insert(word.to_owned(), 1)),
        }
    }
    counts
}

fn count_pages(lo: i64, hi: i64, length: i64) -> HashMap<String, i64> {
    if hi - lo == 1 {
        return count_page(lo, length);
    }
    let mid = (lo + hi) / 2;
    let (mut a, b) = join(|| count_pages(lo, mid, length), || count_pages(mid, hi, length));
    for (word, n) in b {
        *a.entry(word).or_insert(0) += n;
    }
    a
}

fn run(name: &str, n: i64, m: i64) -> i64 {
    match name {
        "fib" => fib(n),
        "nqueens" => solutions(Board { row: (1 << n) - 1, columns: 0, rising: 0, falling: 0 }),
        "skynet" => skynet(0, n),
        "trees" => forest(0, n, m),
        "mandelbrot" => picture(0, n, n),
        "unbalanced" => roots(0, n),
        "words" => count_pages(0, n, m).iter().map(|(word, n)| word.len() as i64 * n * n).sum(),
        "sum" => {
            let mut xs: Vec<i64> = (0..n).collect();
            (0..m as usize).map(|round| { xs[round] += 1; total(&xs) }).sum()
        }
        "mergesort" => {
            let xs: Vec<i64> = (0..n).map(scramble).collect();
            merge_sort(&xs).iter().fold(0i64, |h, &x| h.wrapping_mul(31).wrapping_add(x))
        }
        _ => panic!("unknown workload {name}"),
    }
}

fn main() {
    let args: Vec<String> = std::env::args().collect();
    let size = |i: usize| args.get(i).map_or(0, |text| text.parse().unwrap());
    // The unbalanced search goes thousands of tasks deep.
    rayon::ThreadPoolBuilder::new().stack_size(256 << 20).build_global().unwrap();
    println!("{}", rayon::scope(|_| run(&args[1], size(2), size(3))));
}
