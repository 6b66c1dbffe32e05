//! When a part of the page is drawn again, and when it stays.

use std::ops::Range;
use std::sync::Arc;

use leptos::prelude::*;

/// A value for each place of a list. Unlike a memo's, the readers of one are not even woken until
/// it differs, which matters with hundreds of them. While a place gives nothing, its last value stands.
pub(super) struct IndexedSignals<T> {
    at: Arc<dyn Fn(usize) -> Option<T> + Send + Sync>,
    places: StoredValue<Vec<(usize, RwSignal<T>)>>,
}

impl<T: PartialEq + Send + Sync + 'static> IndexedSignals<T> {
    pub(super) fn new(at: impl Fn(usize) -> Option<T> + Send + Sync + 'static) -> Self {
        let at: Arc<dyn Fn(usize) -> Option<T> + Send + Sync> = Arc::new(at);
        let (now, places) = (
            at.clone(),
            StoredValue::new(Vec::<(usize, RwSignal<T>)>::new()),
        );
        Effect::new(move || {
            // What it reads must be followed even while no place is.
            now(0);
            places.write_value().retain(|(place, value)| {
                let is_drawn = !value.is_disposed();
                if is_drawn
                    && let Some(now) = now(*place).filter(|now| *value.read_untracked() != *now)
                {
                    value.set(now);
                }
                is_drawn
            });
        });
        Self { at, places }
    }

    pub(super) fn at(&self, place: usize) -> Option<RwSignal<T>> {
        let value = RwSignal::new(untrack(|| (self.at)(place))?);
        self.places.write_value().push((place, value));
        Some(value)
    }
}

/// A child for each number in a range, which stays on the page while its number is in it.
#[component]
pub(crate) fn Places<V: IntoView + 'static>(
    each: impl Fn() -> Range<usize> + Send + Sync + 'static,
    children: impl Fn(usize) -> V + Send + Sync + 'static,
) -> impl IntoView {
    let child = Arc::new(children);
    view! { <For each key=|place| *place children=move |place| untrack(|| child(place)) /> }
}

/// Drawn afresh, with state of its own, only when `value` changes, so that typing inside it never
/// loses the focus. `None` draws nothing.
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
        // Only tracking it would leave it to be worked out later, which counts as a change.
        value.with(|_| ());
        before.map_or(0, |version| version + 1)
    });
    view! { <Versioned version>{value.get_untracked().map(&children)}</Versioned> }
}

#[component]
fn Versioned(version: Memo<usize>, children: ChildrenFn) -> impl IntoView {
    view! { <Places each=move || version.get()..version.get() + 1 children=move |_| children() /> }
}

/// A child for each item, which stays on the page while the item changes. Laying out new ones
/// would take most of a frame.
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
        <Places
            each=move || 0..count.get()
            children=move |place| signals.at(place).map(&children)
        />
    }
}
