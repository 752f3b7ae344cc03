//! A stable sort for a few items. Each use of the standard one compiles a large copy of it.

pub fn sort_few<T>(items: &mut [T], is_less: impl Fn(&T, &T) -> bool) {
    for i in 1..items.len() {
        let place = items[..i].partition_point(|earlier| !is_less(&items[i], earlier));
        (place..i).rev().for_each(|j| items.swap(j, j + 1));
    }
}
