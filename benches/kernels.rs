//! The vector kernels beside their portable copies.

use std::hint::black_box;

#[path = "support/clock.rs"]
mod clock;
#[path = "../src/kernels/heights.rs"]
mod heights;
#[allow(dead_code)]
#[path = "../src/kernels/ranges.rs"]
mod kernel;
#[allow(dead_code)]
#[path = "support/random.rs"]
mod random;

macro_rules! compare {
    ($what:literal, $name:ident($($argument:expr),*)) => {
        let [portable, avx2, chosen] = clock::race([
            &mut || (0..2000).for_each(|_| { black_box(kernel::portable::$name($(black_box($argument)),*)); }),
            &mut || (0..2000).for_each(|_| { black_box(kernel::avx2::$name($(black_box($argument)),*)); }),
            &mut || (0..2000).for_each(|_| { black_box(kernel::$name($(black_box($argument)),*)); }),
        ]);
        println!("{}: AVX2 {:.1} times as fast as portable, this processor's best {:.1}", $what, portable / avx2, portable / chosen);
    };
}

fn main() {
    let mut random = random::Random::new();
    let (points, rows) = (random.entries(3000, 5), [[1, 0, 0], [1, 1, 0], [-1, 2, 1]]);
    let weights = [(); 3].map(|()| std::array::from_fn(|_| random.entries(1, 2)[0] as i16));
    compare!("32 widths of 8 points", widths(&points.as_chunks().0[..8], &rows.map(|h| h.map(|x| x as i16)), &weights));
    compare!("one width of 1,000 points", range(&points[..], &rows[2][..]));
    let directions = rows.map(|h| h.map(|x| x as f64));
    let [mut portable, mut chosen] = [heights::portable, heights::ranges].map(|ranges| {
        let points = points.as_chunks().0;
        move || (0..2000).for_each(|_| assert!(black_box(ranges(black_box(points), &directions, 40)).is_some()))
    });
    let [portable, chosen] = clock::race([&mut portable, &mut chosen]);
    println!("three widths of 1,000 points: this processor's best {:.1} times as fast as portable", portable / chosen);
    compare!("the size bound of 1,000 points", magnitude(&points[..]));
}
