//! Sorts that keep the build short. Each use of the standard one compiles a large copy of it.

use super::memory;
use crate::status::Step;
use std::cmp::Ordering;

/// A stable sort for a few items.
pub fn sort_few<T>(items: &mut [T], is_less: impl Fn(&T, &T) -> bool) {
    for i in 1..items.len() {
        let place = items[..i].partition_point(|earlier| !is_less(&items[i], earlier));
        (place..i).rev().for_each(|j| items.swap(j, j + 1));
    }
}

/// A stable sort for items whose comparison costs more than a call. It sorts their places, so one copy serves all types.
pub fn sort_by<T>(items: &mut [T], order: &dyn Fn(&T, &T) -> Ordering) -> Step<()> {
    let mut places = sorted_places(items.len(), &|i, j| order(&items[i], &items[j]))?;
    // Each cycle of the permutation is followed once, and its places are marked as done.
    for start in 0..places.len() {
        let mut place = start;
        while places[place] != start {
            let next = std::mem::replace(&mut places[place], place);
            items.swap(place, next);
            place = next;
        }
        places[place] = place;
    }
    Ok(())
}

/// The numbers below `count` in this order, and those that tie in their own.
pub fn sorted_places(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Step<Vec<usize>> {
    let mut places = memory::collected(count, 0..count)?;
    places.sort_unstable_by(|&i, &j| order(i, j).then(i.cmp(&j)));
    Ok(places)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_the_standard_sort() {
        for count in 0..60 {
            let mut lists = [(); 3].map(|()| (0..count).map(|i| (i * i * 7 % 11, i)).collect::<Vec<_>>());
            lists[0].sort_by_key(|item| item.0);
            sort_by(&mut lists[1], &|a, b| a.0.cmp(&b.0)).unwrap();
            sort_few(&mut lists[2], |a, b| a.0 < b.0);
            assert!(lists[1] == lists[0] && lists[2] == lists[0]);
        }
    }
}
