//! The import's questions, one at a time, each with its cells lit.

use gloo_timers::future::TimeoutFuture;
use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_import::area::Area;
use mdl_import::question::{AnswerOption, Need, Question, QuestionId};

use super::grid::FileGrid;
use super::pickers::unanswered;
use crate::browser::{dom, events};
use crate::components::redraw::Keyed;
use crate::state::Importer;

pub(super) const ACCEPT: &str = "accept";
const QUESTION: &str = "import-question";
/// An answer stays in view this long, so that a double click cannot answer the next question.
const ANSWER_SHOWN_MS: u32 = 300;

#[derive(Clone, Copy)]
pub(super) struct Asking {
    /// First come those that the user has answered, then those that Import waits for, and then
    /// those with an answer preselected.
    raised: Memo<Vec<Question>>,
    /// The file, or the lab's last such file, has answered these.
    pub(super) quiet: Memo<Vec<Question>>,
    /// The user has turned to this question. Otherwise the first open one is shown.
    turned_to: RwSignal<Option<QuestionId>>,
    place: Memo<usize>,
    shown: Memo<Option<Question>>,
    /// The focus goes to the next open question, or to Import, once the preview is ready.
    leads_focus: StoredValue<bool>,
}

impl Asking {
    pub(super) fn new() -> Self {
        let dialog = expect_context::<Importer>().dialog;
        let all = Memo::new(move |_| dialog.read().questions().cloned().collect::<Vec<_>>());
        let raised = Memo::new(move |before: Option<&Vec<Question>>| {
            let place = |id: &QuestionId| before?.iter().position(|earlier| earlier.id == *id);
            let mut raised = all.get();
            raised.retain(|it| it.need != Need::Nothing || place(&it.id).is_some());
            raised.sort_by_key(|it| match it.need {
                Need::Nothing => (0, place(&it.id)),
                Need::Answer => (1, None),
                Need::Look => (2, None),
            });
            raised
        });
        let quiet = Memo::new(move |_| {
            let (mut quiet, raised) = (all.get(), raised.read());
            quiet.retain(|question| raised.iter().all(|it| it.id != question.id));
            quiet
        });
        let turned_to = RwSignal::new(None::<QuestionId>);
        let place = Memo::new(move |_| {
            let (raised, turned_to) = (raised.read(), turned_to.read());
            let found = raised
                .iter()
                .position(|it| Some(&it.id) == turned_to.as_ref());
            found
                .or_else(|| raised.iter().position(is_open))
                .unwrap_or(raised.len().saturating_sub(1))
        });
        let asking = Self {
            raised,
            quiet,
            turned_to,
            place,
            shown: Memo::new(move |_| raised.read().get(place.get()).cloned()),
            leads_focus: StoredValue::new(true),
        };
        let is_ready =
            Memo::new(move |_| dialog.with(|it| it.preview.is_some() && it.progress.is_empty()));
        Effect::new(move || {
            if is_ready.get() {
                spawn_local(asking.lead_on(is_ready));
            }
        });
        asking
    }

    async fn lead_on(self, is_ready: Memo<bool>) {
        let has_turned = self.turned_to.try_get_untracked().flatten();
        if has_turned.is_some() && self.leads_focus.get_value() {
            TimeoutFuture::new(ANSWER_SHOWN_MS).await;
        }
        if is_ready.try_get_untracked() != Some(true)
            || self.turned_to.get_untracked() != has_turned
        {
            return;
        }
        self.turned_to.set(None);
        if std::mem::take(&mut *self.leads_focus.write_value()) && !FileGrid::has_focus() {
            let has_open = self.raised.read_untracked().iter().any(is_open);
            dom::focus_once_drawn(if has_open { QUESTION } else { ACCEPT }.into());
        }
    }

    fn turn(self, step: isize) {
        let place = self.place.get_untracked().saturating_add_signed(step);
        let id = self
            .raised
            .read_untracked()
            .get(place)
            .map(|it| it.id.clone());
        self.turned_to.set(id);
    }

    fn first_cells(self) -> Option<Area> {
        self.shown.read().as_ref()?.cells.first().cloned()
    }

    /// An answered question is lit only if the user turns back to it.
    fn light_cells(self, grid: FileGrid) {
        let lit = Memo::new(move |_| {
            let shown = self.shown.get();
            shown.filter(|it| is_open(it) || self.turned_to.read().is_some())
        });
        let lit_id = Memo::new(move |_| lit.get().map(|it| it.id));
        Effect::new(move || {
            grid.light(lit.get().map(|it| it.cells).unwrap_or_default());
        });
        Effect::new(move || {
            // The grid is never pulled away from a user who is selecting in it.
            if lit_id.read().is_some()
                && !FileGrid::has_focus()
                && let Some(area) = untrack(|| self.first_cells())
            {
                grid.reveal(area);
            }
        });
    }
}

fn is_open(question: &Question) -> bool {
    question.need != Need::Nothing
}

#[component]
pub(super) fn Questions(asking: Asking, grid: FileGrid) -> impl IntoView {
    let Asking {
        raised,
        place,
        shown,
        ..
    } = asking;
    asking.light_cells(grid);
    let count = move || raised.read().len();
    let turn = move |step: isize| {
        asking.turn(step);
        dom::focus_once_drawn(QUESTION.into());
    };
    let show_cells = move |_| {
        asking.turn(0);
        if let Some(area) = asking.first_cells() {
            grid.reveal(area);
        }
    };
    let need = move || match shown.read().as_ref()?.need {
        Need::Answer => Some("required"),
        Need::Look => Some("preselected"),
        Need::Nothing => None,
    };
    view! {
        <Show when=move || count() != 0>
            <div class="asked" data-question=need>
                <div class="turning">
                    <h3>{move || format!("Question {} of {}", place.get() + 1, count())}</h3>
                    <button
                        type="button"
                        class="link"
                        hidden=move || asking.first_cells().is_none()
                        on:click=show_cells
                    >
                        "Show cells"
                    </button>
                    <Show when=move || { count() > 1 }>
                        <button
                            type="button"
                            class="link"
                            disabled=move || place.get() == 0
                            on:click=move |_| turn(-1)
                        >
                            "Back"
                        </button>
                        <button
                            type="button"
                            class="link"
                            disabled=move || place.get() + 1 == count()
                            on:click=move |_| turn(1)
                        >
                            "Next"
                        </button>
                    </Show>
                </div>
                <Keyed value=move || shown.get().map(unanswered) let:question>
                    <Answers question asking />
                </Keyed>
            </div>
        </Show>
    }
}

/// An answer leads to the next question, so the arrows only move among the answers. Space or Enter
/// chooses one.
fn move_among_answers(event: KeyboardEvent) {
    match event.key().as_str() {
        "ArrowDown" | "ArrowRight" => _ = dom::focus_among(".asked input", 1),
        "ArrowUp" | "ArrowLeft" => _ = dom::focus_among(".asked input", -1),
        "Enter" | " " => {
            _ = dom::element(&events::target_id(&event)).inspect(web_sys::HtmlElement::click);
        }
        _ => return,
    }
    event.prevent_default();
}

#[component]
fn Answers(question: Question, asking: Asking) -> impl IntoView {
    let importer: Importer = expect_context();
    let Question {
        id, text, options, ..
    } = question;
    let radio = |(order, AnswerOption { answer, wording }): (usize, AnswerOption)| {
        let (id, own, label) = (id.clone(), Some(answer.clone()), wording.clone());
        let is_chosen = move || {
            let shown = asking.shown.read();
            shown
                .as_ref()
                .is_some_and(|it| it.need != Need::Answer && it.chosen == own)
        };
        // A click also confirms an answer that is preselected.
        let choose = move |_| {
            asking.leads_focus.set_value(true);
            asking.turn(0);
            importer.answer(id.clone(), answer.clone(), &wording);
        };
        view! {
            <label>
                <input
                    type="radio"
                    id=format!("import-answer-{order}")
                    name="answer"
                    prop:checked=is_chosen
                    on:click=choose
                />
                {label}
            </label>
        }
    };
    view! {
        <fieldset id=QUESTION tabindex="-1" on:keydown=move_among_answers>
            <legend>{text}</legend>
            {options.into_iter().enumerate().map(radio).collect_view()}
        </fieldset>
    }
}
