//! Two sorts that keep the build short. Each use of the standard one compiles a large copy of it.

use std::cmp::Ordering;

/// A stable sort for a few items.
pub fn sort_few<T>(items: &mut [T], is_less: impl Fn(&T, &T) -> bool) {
    for i in 1..items.len() {
        let place = items[..i].partition_point(|earlier| !is_less(&items[i], earlier));
        (place..i).rev().for_each(|j| items.swap(j, j + 1));
    }
}

/// An unstable sort for items whose comparison costs more than a call. It is compiled once for each type.
pub fn sort_by<T>(items: &mut [T], order: &dyn Fn(&T, &T) -> Ordering) {
    items.sort_unstable_by(order);
}
