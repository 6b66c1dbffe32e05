//! Stable sorting. The standard sort is compiled afresh for each place that calls it, which came to
//! a fortieth of the page. These share one copy of it.

use std::cmp::Ordering;

pub trait Sort<T> {
    fn order_with(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_with(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    fn order_with(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (a, b) in swaps(self.len(), &|a, b| compare(&self[a], &self[b])) {
            self.swap(a, b);
        }
    }
}

/// The items that compare as equal, group by group, each in the order that it came.
pub fn groups<T>(mut items: Vec<T>, compare: impl Fn(&T, &T) -> Ordering) -> Vec<Vec<T>> {
    items.order_with(&compare);
    let mut groups: Vec<Vec<T>> = Vec::new();
    for item in items {
        match groups.last_mut() {
            Some(group) if compare(&group[0], &item).is_eq() => group.push(item),
            _ => groups.push(vec![item]),
        }
    }
    groups
}

/// The exchanges that put `count` items in order.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources: Vec<_> = (0..count).collect();
    sources.sort_by(|a, b| compare(*a, *b));
    let mut swaps = Vec::new();
    for start in 0..count {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == start {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}
