//! The bench sheet: the quarter's spikes, how to make them, and lines to write them on.

use leptos::prelude::*;
use mdl_engine::daily_log::{BenchSheet, BenchTest};
use mdl_engine::procedures::spiking::NoRecipe;
use mdl_engine::words::list;

use super::parts::Paper;
use crate::components::RecipeSteps;
use crate::state::Records;

/// A page holds about this many lines at full height. A test's heading and recipe take some too.
const LINES_ON_A_PAGE: usize = 26;
const LEAST_LINES_OF_A_TEST: usize = 3;

#[component]
pub(super) fn BenchPaper() -> impl IntoView {
    let records: Records = expect_context();
    let today = records.today.get();
    let sheet = records.peek(|lab| BenchSheet::of(lab.studies().map(AsRef::as_ref), today));
    let title = format!("Bench sheet: {}", sheet.quarter_in_words());
    let BenchSheet {
        to_run,
        done,
        to_adopt,
        ..
    } = sheet;
    let heights = to_run
        .iter()
        .map(|test| test.lines.len().max(LEAST_LINES_OF_A_TEST) + 1);
    let is_crowded = heights.sum::<usize>() > LINES_ON_A_PAGE;
    let none_due = match (to_run.is_empty(), done.is_empty()) {
        (true, _) => Some("No spikes are due.".to_owned()),
        (false, false) => Some(format!(
            "No spikes are due in this quarter for {}.",
            list(&done)
        )),
        (false, true) => None,
    };
    let waiting = (!to_adopt.is_empty()).then(|| {
        format!("Adopt the MDL of {} on Today, and then print this sheet again to see which spikes are due.", list(&to_adopt))
    });
    let lab = records.peek(|lab| lab.name().to_owned());
    let instruction = "Take each spike through the whole method, in a batch with a blank. Then enter it on Today.";
    let basis = if lab.is_empty() {
        instruction.to_owned()
    } else {
        format!("{lab}. {instruction}")
    };
    view! {
        <Paper title basis fingerprint=None is_unsigned=true>
            <div class="bench-sheet" class:crowded=is_crowded>
                {to_run.into_iter().map(|test| view! { <TestToSpike test /> }).collect_view()}
                <p class="none">{none_due} " " {waiting}</p>
            </div>
        </Paper>
    }
}

#[component]
fn TestToSpike(test: BenchTest) -> impl IntoView {
    let due = test.due.iter().map(|next| match next.date() {
        Some(day) => view! { <p>{format!("{next}{day:#}.")}</p> },
        None => view! { <p>{format!("{next}.")}</p> },
    });
    let recipe = test.recipe.map(|recipe| {
        let (heading, lot) = (recipe.heading(), recipe.lot_in_use());
        let steps = if recipe.recipe == Err(NoRecipe::NoStock) {
            view! { <p>"To get a recipe, click this test's spike level on Today and enter your stock."</p> }.into_any()
        } else {
            view! { <RecipeSteps recipe /> }.into_any()
        };
        view! {
            <h4>{heading}</h4>
            {steps}
            <p>{lot}</p>
        }
    });
    let has_instruments = test.lines.iter().any(|name| !name.is_empty());
    let result = match test.units.as_str() {
        "" => "Result".to_owned(),
        units => format!("Result ({units})"),
    };
    let line = |instrument: String| {
        view! {
            <tr>
                {has_instruments.then(|| view! { <td>{instrument}</td> })} <td></td> <td></td>
                <td></td> <td></td>
            </tr>
        }
    };
    view! {
        <section>
            <div>
                <h3>{test.title}</h3>
                {due.collect_view()}
                {recipe}
            </div>
            <table>
                <thead>
                    <tr>
                        {has_instruments.then(|| view! { <th scope="col">"Instrument"</th> })}
                        <th scope="col">"Date"</th> <th scope="col">"Stock lot"</th>
                        <th scope="col">{result}</th> <th scope="col">"Initials"</th>
                    </tr>
                </thead>
                <tbody>{test.lines.into_iter().map(line).collect_view()}</tbody>
            </table>
        </section>
    }
}
