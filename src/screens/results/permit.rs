//! The open test's permit limits at each sampling point.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::permit::Permit;
use mdl_engine::reporting::permits::Permits;
use mdl_engine::reporting::sheet::months_with_samples;
use mdl_engine::reporting::{Influent, points};
use mdl_engine::study::field::UNITS;

use crate::components::{Card, Keyed, PermitDialog};
use crate::state::OpenStudy;

#[derive(Clone, PartialEq)]
struct PointAndMonth {
    point: String,
    month: Option<Day>,
}

#[component]
pub(super) fn PermitCard() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editing = RwSignal::new(None::<PointAndMonth>);
    let permits = Memo::new(move |_| {
        let study = open.study.read();
        Permits::of(&study, study.get(&UNITS)).all
    });
    let line = move |permit: Permit| {
        let study = open.study.get();
        let limits = permit.limits_in_words(study.get(&UNITS), study.test().averaging());
        let title = permit.title();
        let change = move |_| {
            let (point, month) = (permit.point.clone(), permit.from);
            editing.set(Some(PointAndMonth { point, month }));
        };
        view! {
            <p>
                <b>{title}</b>
                {format!(": {limits}. ")}
                <button type="button" class="link" on:click=change>
                    "Change"
                </button>
            </p>
        }
    };
    let add = move |_| {
        let study = open.study.get_untracked();
        let mut named = points(&study);
        let influent = Influent::of(&study).among(named.iter().copied());
        named.retain(|point| Some(*point) != influent);
        editing.set(Some(PointAndMonth {
            point: named.last().copied().unwrap_or_default().into(),
            month: months_with_samples(std::slice::from_ref(&study))
                .first()
                .copied(),
        }));
    };
    view! {
        <Card title="Permit">
            {move || permits.get().into_iter().map(line).collect_view()}
            <button type="button" on:click=add>
                "Add permit limits"
            </button> <Keyed value=move || editing.get() let:shown>
                <PermitDialog
                    point=shown.point
                    month=shown.month
                    on_close=move || editing.set(None)
                />
            </Keyed>
        </Card>
    }
}
