//! Why entries are not reaching the kept file, and the way out.

use leptos::prelude::*;
use mdl_engine::journal::file::LabFileRefusal;
use mdl_storage::FileTrouble;

use super::notices::Banner;
use crate::components::Keyed;
use crate::state::{Keeper, Saver};

struct Warning {
    text: String,
    button: &'static str,
    act: fn(Keeper),
}

fn warning(name: &str, trouble: FileTrouble) -> Warning {
    let try_again = |text| Warning {
        text,
        button: "Try again",
        act: Keeper::try_again,
    };
    match trouble {
        FileTrouble::NeedsPermission => Warning {
            text: format!("The browser needs your permission to go on saving to {name}."),
            button: "Allow",
            act: Keeper::ask_permission,
        },
        FileTrouble::OtherLab => Warning {
            text: format!(
                "{name} now holds none of this lab's studies, so it may be another lab's file. Nothing has been written to it. Merge it only if it is yours."
            ),
            button: "Merge it",
            act: Keeper::merge_anyway,
        },
        FileTrouble::Replaced(removals) => Warning {
            text: format!(
                "You chose Replace when you opened a lab file here. If that were saved, every PC that uses {name} would lose {removals}."
            ),
            button: "Merge and keep everything",
            act: Keeper::merge_anyway,
        },
        FileTrouble::Damaged(why) => Warning {
            text: format!(
                "{name} is damaged. {why} A repair first downloads a copy of the file. It then keeps whatever can be read, \
                 and writes the file again."
            ),
            button: "Repair the file",
            act: Keeper::repair,
        },
        FileTrouble::Unreachable(why) => {
            try_again(format!("{name} is not being updated, because {why}."))
        }
        FileTrouble::Refused(why @ LabFileRefusal::Foreign) => try_again(format!(
            "{name} was left as it is. {why} Put a backup in its place, or stop using it and keep the lab in a new file."
        )),
        FileTrouble::Refused(why) => try_again(format!("{name} was left as it is. {why}")),
    }
}

#[component]
pub(super) fn KeptFileWarning() -> impl IntoView {
    let keeper: Keeper = expect_context();
    let trouble = move || {
        let kept = keeper.kept.get()?;
        Some((kept.name, kept.trouble?))
    };
    let banner = move |(name, trouble): (String, FileTrouble)| {
        let Warning { text, button, act } = warning(&name, trouble);
        view! {
            <Banner text=format!("{text} Meanwhile, new entries are saved in this browser only.")>
                <button type="button" on:click=move |_| act(keeper)>
                    {button}
                </button>
                <button type="button" on:click=move |_| keeper.keep(None)>
                    "Stop using it"
                </button>
            </Banner>
        }
    };
    view! { <Keyed value=trouble children=banner /> }
}

#[component]
pub(super) fn RepairReport() -> impl IntoView {
    let report = expect_context::<Saver>().page.repair_report;
    view! {
        <Keyed value=move || report.get() let:text>
            <Banner text is_advice=true>
                <button type="button" on:click=move |_| report.set(None)>
                    "Dismiss"
                </button>
            </Banner>
        </Keyed>
    }
}
