//! These helpers control when a part of the page is redrawn, and when it stays in place.

use std::ops::Range;
use std::sync::Arc;

use leptos::prelude::*;

/// Gives a signal for each index of a list. Unlike a memo's, its readers are not even woken until
/// its value differs, which matters with hundreds of them. While an index computes to `None`, its
/// signal keeps the last value.
pub(crate) struct IndexedSignals<T> {
    compute: Arc<dyn Fn(usize) -> Option<T> + Send + Sync>,
    signals: StoredValue<Vec<IndexedSignal<T>>>,
}

struct IndexedSignal<T> {
    index: usize,
    signal: RwSignal<T>,
}

impl<T: PartialEq + Send + Sync + 'static> IndexedSignals<T> {
    pub(crate) fn new(compute: impl Fn(usize) -> Option<T> + Send + Sync + 'static) -> Self {
        let compute: Arc<dyn Fn(usize) -> Option<T> + Send + Sync> = Arc::new(compute);
        let recompute = compute.clone();
        let signals = StoredValue::new(Vec::<IndexedSignal<T>>::new());
        Effect::new(move || {
            // The effect must track what `compute` reads even while there are no signals.
            recompute(0);
            signals
                .write_value()
                .retain(|IndexedSignal { index, signal }| {
                    let is_drawn = !signal.is_disposed();
                    if is_drawn
                        && let Some(value) =
                            recompute(*index).filter(|value| *signal.read_untracked() != *value)
                    {
                        signal.set(value);
                    }
                    is_drawn
                });
        });
        Self { compute, signals }
    }

    pub(crate) fn at(&self, index: usize) -> Option<RwSignal<T>> {
        let signal = RwSignal::new(untrack(|| (self.compute)(index))?);
        self.signals
            .write_value()
            .push(IndexedSignal { index, signal });
        Some(signal)
    }
}

/// Draws a child for each number in a range, and keeps it on the page while its number is in it.
#[component]
pub(crate) fn ForRange<V: IntoView + 'static>(
    each: impl Fn() -> Range<usize> + Send + Sync + 'static,
    children: impl Fn(usize) -> V + Send + Sync + 'static,
) -> impl IntoView {
    let child = Arc::new(children);
    view! { <For each key=|place| *place children=move |place| untrack(|| child(place)) /> }
}

/// Redraws its children, with fresh state, only when `value` changes, so that typing inside them
/// never loses the focus. `None` draws nothing.
#[component]
pub(crate) fn Keyed<T, V>(
    value: impl Fn() -> Option<T> + Send + Sync + 'static,
    children: impl Fn(T) -> V + Send + Sync + 'static,
) -> impl IntoView
where
    T: Clone + PartialEq + Send + Sync + 'static,
    V: IntoView + 'static,
{
    let value = Memo::new(move |_| value());
    let version = Memo::new(move |before: Option<&usize>| {
        // The memo is read because `track` would leave it to be computed later, which counts as a
        // change.
        value.with(|_| ());
        before.map_or(0, |version| version + 1)
    });
    view! { <Versioned version>{value.get_untracked().map(&children)}</Versioned> }
}

#[component]
fn Versioned(version: Memo<usize>, children: ChildrenFn) -> impl IntoView {
    view! { <ForRange each=move || version.get()..version.get() + 1 children=move |_| children() /> }
}

/// Draws a child for each item, and updates it in place as the item changes. Laying out new
/// children would take most of a frame.
#[component]
pub(crate) fn EachInPlace<T, V>(
    items: Memo<Vec<T>>,
    children: impl Fn(RwSignal<T>) -> V + Send + Sync + 'static,
) -> impl IntoView
where
    T: Clone + PartialEq + Send + Sync + 'static,
    V: IntoView + 'static,
{
    let count = Memo::new(move |_| items.read().len());
    let signals = IndexedSignals::new(move |place| items.read().get(place).cloned());
    view! {
        <ForRange
            each=move || 0..count.get()
            children=move |place| signals.at(place).map(&children)
        />
    }
}

/// Makes a memo of one part of a value that may be absent, and then gives an empty part.
pub(crate) fn part_of<T, P>(whole: Signal<Option<T>>, part: fn(&T) -> P) -> Memo<P>
where
    T: Send + Sync + 'static,
    P: Default + PartialEq + Send + Sync + 'static,
{
    Memo::new(move |_| whole.read().as_ref().map(part).unwrap_or_default())
}
