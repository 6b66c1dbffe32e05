//! How to make a spike, and the dialog for the stock that it is made from.

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::advice::SpikeRecipe;
use mdl_engine::study::Study;
use mdl_engine::study::field::UNITS;
use mdl_engine::study::stock::{FLASK, LOT, LOT_SINCE, STOCK, StockEntries};

use super::dialog::{DateInput, Dialog, DialogFooter, TextInput};
use crate::browser::dom;
use crate::state::{Editor, Records};

const DIALOG: &str = "stock-dialog";

/// Lists the dilutions, or says why there are none.
#[component]
pub(crate) fn RecipeSteps(recipe: SpikeRecipe) -> impl IntoView {
    match recipe.steps() {
        Ok(steps) => {
            let steps = steps.into_iter().map(|step| view! { <li>{step}</li> });
            Either::Left(view! { <ol class="recipe">{steps.collect_view()}</ol> })
        }
        Err(why) => Either::Right(view! { <p class="no-recipe">{why}</p> }),
    }
}

/// The recipe follows each keystroke, and nothing is stored until Save.
#[component]
pub(crate) fn StockDialog(
    id: String,
    recipe: SpikeRecipe,
    is_open: RwSignal<bool>,
) -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let (study, today) = (
        records.peek(|lab| lab.study(&id)),
        records.today.get_untracked(),
    );
    let saved = study.stock_entries();
    let [stock, flask, lot, lot_since] = [&saved.stock, &saved.flask, &saved.lot, &saved.lot_since]
        .map(|text| RwSignal::new(text.clone()));
    let entries = move || StockEntries {
        stock: stock.get(),
        flask: flask.get(),
        lot: lot.get(),
        lot_since: lot_since.get(),
    };
    let opened = saved.clone();
    // A lot that replaces another starts today, unless the user then says otherwise.
    let date_new_lot = move |_| {
        if !saved.lot.is_empty() && lot_since.get_untracked() == saved.lot_since {
            lot_since.set(today.to_string());
        }
    };
    let stock_label = match study.get(&UNITS) {
        "" => STOCK.label.to_owned(),
        units => format!("{} ({units})", STOCK.label),
    };
    let title = format!("{} for {}", recipe.heading(), study.name());
    let level = recipe.level;
    let tried = Memo::new(move |_| {
        let mut study = Study::clone(&study);
        study
            .set_stock(&entries(), today)
            .map(|()| SpikeRecipe::of(&study, level))
    });
    let problem = RwSignal::new(String::new());
    Effect::new(move || {
        tried.track();
        problem.set(String::new());
    });
    let close = move || {
        dom::close_modal(DIALOG);
        is_open.set(false);
    };
    let save = move || {
        if let Err(why) = tried.get_untracked() {
            problem.set(why.to_string());
            dom::focus(why.field.key);
            return;
        }
        let entries = untrack(entries);
        close();
        let store = |study: &mut Study| {
            _ = study.set_stock(&entries.laid_over(&opened, &study.stock_entries()), today);
        };
        editor.change(|lab| lab.edit(&id, store));
    };
    let steps = move || match tried.get() {
        Ok(Some(recipe)) => Either::Left(view! { <RecipeSteps recipe /> }),
        Ok(None) => Either::Right(String::new()),
        Err(why) => Either::Right(why.to_string()),
    };
    view! {
        <Dialog id=DIALOG title on_submit=save on_cancel=close>
            <div class="stock-fields">
                <TextInput id=STOCK.key label=stock_label text=stock />
                <TextInput id=FLASK.key label=FLASK.label text=flask placeholder=FLASK.default />
                <TextInput id=LOT.key label=LOT.label text=lot on:input=date_new_lot />
                <DateInput
                    id=LOT_SINCE.key
                    label=LOT_SINCE.label
                    text=lot_since
                    placeholder="Optional"
                />
            </div>
            <p class="muted">
                "The volume is the size of your flask. Each spike that you enter on Today records the lot in use on its day."
            </p>
            <div class="recipe-preview" role="status">
                {steps}
            </div>
            <DialogFooter action="Save" problem on_cancel=close />
        </Dialog>
    }
}
