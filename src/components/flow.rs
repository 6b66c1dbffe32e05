//! When a part of the page is drawn again, and when it stays.

use leptos::prelude::*;

/// Like a memo, but what reads it is not even woken until it differs. That matters with hundreds
/// of readers. While `now` gives nothing, the last value stands.
pub(super) fn follow<T: PartialEq + Send + Sync + 'static>(
    first: T,
    now: impl Fn() -> Option<T> + 'static,
) -> ReadSignal<T> {
    let (value, set) = signal(first);
    Effect::new(move || {
        if let Some(now) = now().filter(|now| *value.read_untracked() != *now) {
            set.set(now);
        }
    });
    value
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
    view! {
        <For
            each=move || [version.get()]
            key=|version| *version
            children=move |_| untrack(|| children())
        />
    }
}

/// A child for each item, which stays on the page while the item changes. Laying out new ones
/// would take most of a frame.
#[component]
pub(crate) fn EachInPlace<T, V>(
    items: Memo<Vec<T>>,
    children: impl Fn(ReadSignal<T>) -> V + Clone + Send + 'static,
) -> impl IntoView
where
    T: Clone + PartialEq + Send + Sync + 'static,
    V: IntoView + 'static,
{
    let count = Memo::new(move |_| items.read().len());
    let one = move |place: usize| {
        let item = move || items.read().get(place).cloned();
        untrack(|| item().map(|first| children(follow(first, item))))
    };
    view! { <For each=move || 0..count.get() key=|place| *place children=one /> }
}
