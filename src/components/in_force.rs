//! The limit in force, which every screen leads with.

use leptos::prelude::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::evaluation::{InForce, Limits};

use super::badge::Badge;
use super::redraw::Keyed;
use crate::state::OpenStudy;

/// Shows the open study's limit in force, and takes no room until there is one.
#[component]
pub(crate) fn LimitInForce() -> impl IntoView {
    let in_force =
        expect_context::<OpenStudy>().part(|evaluation| evaluation.guidance.in_force.clone());
    let shown =
        move || Some(in_force.get()).filter(|now| now.limit.is_some() || now.next.is_some());
    view! {
        <section
            class="in-force"
            data-limit=move || in_force.read().status.name()
            hidden=move || shown().is_none()
        >
            <Keyed value=shown let:in_force>
                <div class="titled">
                    <h3>{in_force.heading()}</h3>
                    <LimitBadge in_force=in_force.clone() />
                </div>
                <LimitFigures in_force=in_force.clone() />
                <p>{in_force.details()}</p>
            </Keyed>
        </section>
    }
}

#[component]
pub(crate) fn LimitFigures(in_force: InForce) -> impl IntoView {
    let all = in_force.limit.iter().flat_map(|limit| &limit.values);
    let figures = all.enumerate().flat_map(|(place, limits)| {
        let Limits {
            only_for,
            detection,
            quantitation,
            units,
        } = limits;
        // A fixed reporting limit is one number, which serves as both.
        let each = match in_force.source {
            LimitSource::Fixed => vec![("Reporting limit", "mdl-in-force", detection)],
            _ => vec![
                ("MDL", "mdl-in-force", detection),
                ("LOQ", "loq-in-force", quantitation),
            ],
        };
        let given = each.into_iter().filter(|(.., value)| !value.is_empty());
        let is_also_loq = in_force.source == LimitSource::Fixed;
        given.map(move |(name, key, value)| {
            view! {
                <div>
                    <dt>{format!("{name} {only_for}")}</dt>
                    <dd data-figure=(place == 0).then_some(key) data-value=value.clone()>
                        <span
                            data-figure=is_also_loq.then_some("loq-in-force")
                            data-value=is_also_loq.then(|| value.clone())
                        >
                            {value.clone()}
                        </span>
                        " "
                        <small>{units.clone()}</small>
                    </dd>
                </div>
            }
        })
    });
    view! { <dl class="headlines">{figures.collect_view()}</dl> }
}

#[component]
pub(crate) fn LimitBadge(in_force: InForce) -> impl IntoView {
    let badge = in_force.badge();
    view! { <Badge status=badge.status text=badge.text /> }
}
