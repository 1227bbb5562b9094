//! One stable sort for every type. The standard library's adds a copy of itself to the panel's download
//! for each place that calls it.

use std::cmp::Ordering;

pub fn sort_by<T>(items: &mut Vec<T>, compare: impl Fn(&T, &T) -> Ordering) {
    let order = order(items.len(), &|one, other| compare(&items[one], &items[other]));
    let mut unsorted: Vec<_> = items.drain(..).map(Some).collect();
    for place in order {
        items.extend(unsorted[place].take());
    }
}

fn order(size: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..size);
    places.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
    places
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::sort_by;
    use crate::domain::samples::seeded;

    proptest! {
        #![proptest_config(seeded(100))]

        #[test]
        fn it_agrees_with_the_standard_stable_sort(mut items in prop::collection::vec((0..4u8, 0..100u8), 0..80)) {
            let mut expected: Vec<(u8, u8)> = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, |one, other| one.0.cmp(&other.0));
            prop_assert_eq!(items, expected);
        }
    }
}
