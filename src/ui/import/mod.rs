//! Importing: from a picked, dropped or pasted file to the preview, and from there into the lab.

mod lab_file;
mod preview;

use std::cell::RefCell;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::state::{Route, app, lab};
use super::widgets::{self, button, group, keyed, live, nothing, text, when};
use crate::browser::notes::Note;
use crate::browser::worker::Worker;
use crate::browser::{clock::Pace, dom, files::Bytes, files::Upload};
use mdl_engine::import::absorb::{Absorber, Joining, Landing};
use mdl_engine::import::preview::{Preview, Request, is_mapping};
use mdl_engine::import::size;
use mdl_engine::jobs::{Job, Reply};
use mdl_engine::lab::file;
use mdl_engine::study::{Kind, Study};
use mdl_engine::words::count;

#[derive(Clone, Default)]
struct Shown {
    /// The file's name. Empty while there is no import.
    name: String,
    /// Empty when the worker is done.
    progress: String,
    preview: Option<Arc<Preview>>,
    lab_file: Option<Arc<Vec<Study>>>,
}

/// One file's import. Dropping it ends the worker.
struct Reading {
    request: Request,
    worker: Option<Worker>,
    /// Jobs sent and not yet answered. Only the last one's answer is shown.
    unanswered: usize,
    arriving: Vec<Study>,
    landings: Vec<Landing>,
    /// Import was chosen while a changed answer was still being applied.
    accepted: bool,
}

thread_local! {
    static SHOWN: ArcRwSignal<Shown> = ArcRwSignal::default();
    /// Counts imports, so that a cancelled one's late answers are dropped.
    static READING: RefCell<(u32, Option<Reading>)> = RefCell::default();
    static WAITING: RefCell<Vec<Upload>> = RefCell::default();
}

fn shown() -> ArcRwSignal<Shown> {
    SHOWN.with(Clone::clone)
}

fn current() -> u32 {
    READING.with_borrow(|reading| reading.0)
}

fn with_reading<T>(number: u32, work: impl FnOnce(&mut Reading) -> T) -> Option<T> {
    READING.with_borrow_mut(|(now, reading)| reading.as_mut().filter(|_| *now == number).map(work))
}

pub(super) fn picker() -> AnyView {
    labelled_picker("Import file", ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json")
}

pub(super) fn labelled_picker(label: &'static str, accept: &'static str) -> AnyView {
    view! { <label class="button">{label}<input type="file" accept=accept multiple on:change=|event| files(crate::browser::events::take_files(&event)) /></label> }.into_any()
}

fn begin(name: &str) -> u32 {
    let mut request = Request::new(app().today.get_untracked());
    request.remembered = serde_json::from_str(&Note::Mappings.get()).unwrap_or_default();
    request.samples = app().route.get_untracked() == Route::Results;
    app().problem.set(String::new());
    shown().set(Shown {
        name: name.into(),
        progress: "Opening the file".into(),
        ..Shown::default()
    });
    READING.set((
        current() + 1,
        Some(Reading {
            request,
            worker: None,
            unanswered: 1,
            arriving: vec![],
            landings: vec![],
            accepted: false,
        }),
    ));
    current()
}

/// Ends this import, and starts on the next of several files.
fn end() {
    READING.set((current() + 1, None));
    dom::close_modal("import");
    shown().set(Shown::default());
    files(WAITING.take());
}

fn cancel() {
    WAITING.take();
    end();
}

fn refuse(number: u32, problem: &str) {
    if number == current() {
        app().problem.set(format!(
            "{} was not imported, and nothing was changed. {problem}",
            shown().read_untracked().name
        ));
        cancel();
    }
}

pub(super) fn files(mut files: Vec<Upload>) {
    if files.is_empty() {
        return;
    }
    let file = files.remove(0);
    WAITING.set(files);
    let number = begin(&file.name());
    spawn_local(async move {
        let opened = async {
            if file::looks_like_one(&file.read(64).await?.to_vec()) {
                return lab_file::open(&file, number).await;
            }
            size::check(file.size())?;
            read(number, file.name(), file.read(file.size()).await?).await
        };
        opened
            .await
            .unwrap_or_else(|problem| refuse(number, &problem));
    });
}

/// `kind` is that of the grid that it was pasted into.
pub(super) fn pasted(table: &str, kind: Option<Kind>) {
    let (number, bytes) = (begin("The pasted table"), Bytes::of(table));
    with_reading(number, |reading| {
        if let Some(kind) = kind.filter(|kind| *kind != Kind::Sample) {
            reading
                .request
                .answers
                .insert("kind".into(), kind.name().into());
            let procedure = app().study.read_untracked().procedure.clone();
            reading
                .request
                .answers
                .extend((procedure != "replicates").then(|| ("procedure".into(), procedure)));
        }
    });
    spawn_local(async move {
        read(number, String::new(), bytes)
            .await
            .unwrap_or_else(|problem| refuse(number, &problem))
    });
}

async fn read(number: u32, name: String, bytes: Bytes) -> Result<(), String> {
    let worker = Worker::start(move |reply, bytes| receive(number, reply, &bytes)).await?;
    with_reading(number, |reading| {
        worker.send(&Job::Open(name, reading.request.clone()), Some(&bytes));
        reading.worker = Some(worker);
    });
    Ok(())
}

fn answer(key: String, value: String) {
    with_reading(current(), |reading| {
        if key == "sheet" {
            reading.request.answers.retain(|key, _| key == "procedure");
        }
        reading.request.answers.insert(key, value);
        reading.unanswered += 1;
        reading
            .worker
            .as_ref()
            .inspect(|worker| worker.send(&Job::Preview(reading.request.clone()), None));
    });
    shown().update(|shown| shown.progress = "Applying your answer".into());
}

fn receive(number: u32, reply: Reply, bytes: &Bytes) {
    match reply {
        Reply::Progress(progress) if number == current() => {
            shown().update(|shown| shown.progress = progress)
        }
        Reply::Study => match file::read_study(
            &String::from_utf8(bytes.to_vec()).unwrap_or_default(),
            file::FORMAT,
        ) {
            Ok(study) => _ = with_reading(number, |reading| reading.arriving.push(study)),
            Err(why) => refuse(number, &format!("A study {why}.")),
        },
        Reply::Preview(preview) => {
            let studies = with_reading(number, |reading| std::mem::take(&mut reading.arriving));
            spawn_local(land(number, preview, studies.unwrap_or_default()));
        }
        Reply::Refused(problem) => refuse(number, &problem),
        _ => {}
    }
}

/// Works out where each study would go.
async fn land(number: u32, preview: Preview, studies: Vec<Study>) {
    let (existing, today) = (
        lab(|lab| lab.studies().cloned().collect::<Vec<_>>()),
        app().today.get_untracked(),
    );
    let on_screen = if app().route.get_untracked() == Route::Studies {
        String::new()
    } else {
        app().open.get_untracked()
    };
    let mut absorber = Absorber::new(&existing, &on_screen, today);
    absorber.exported = preview.exported;
    absorber.joining =
        match with_reading(number, |reading| preview::destination(reading).to_owned()).as_deref() {
            Some("new") => Joining::Never,
            Some("open") => Joining::OpenStudy,
            Some("all") => Joining::EveryRow,
            _ => Joining::NewRows,
        };
    let (mut landings, mut pace) = (Vec::new(), Pace::new());
    for study in studies {
        landings.push(absorber.land(study));
        pace.breathe().await;
    }
    let settled = with_reading(number, |reading| {
        reading.unanswered -= 1;
        reading.landings = landings;
        (reading.unanswered == 0).then_some(reading.accepted)
    });
    if let Some(accepted) = settled.flatten() {
        shown().update(|shown| {
            (shown.progress, shown.preview) = (String::new(), Some(Arc::new(preview)))
        });
        if accepted {
            accept();
        }
    }
}

fn accept() {
    let ready = with_reading(current(), |reading| {
        reading.accepted = reading.unanswered > 0;
        (!reading.accepted && !reading.landings.is_empty()).then(|| {
            (
                std::mem::take(&mut reading.landings),
                reading.request.clone(),
            )
        })
    });
    let (Some((landings, mut request)), Some(preview)) =
        (ready.flatten(), shown().get_untracked().preview)
    else {
        return;
    };
    request.answers.retain(|key, _| is_mapping(key));
    if !request.answers.is_empty() {
        request
            .remembered
            .entry(preview.signature.clone())
            .or_default()
            .extend(request.answers);
        Note::Mappings.set(&serde_json::to_string(&request.remembered).unwrap_or_default());
    }
    let changed = landings.iter().filter(|landing| landing.added > 0).count();
    let mut ids = app().change(|lab| lab.take_in(landings));
    ids.dedup();
    match changed {
        0 => app().say("Everything in that file was already here.".into()),
        _ => app().done(format!("Imported into {}.", count(changed, "study"))),
    }
    if let [only] = ids.as_slice() {
        app().open_study(only.clone());
    }
    app().go(if request.samples {
        Route::Results
    } else if ids.len() == 1 {
        Route::Worksheet
    } else {
        Route::Studies
    });
    end();
}

pub(super) fn dialog() -> AnyView {
    let draw = |name: String| {
        if name.is_empty() {
            return nothing();
        }
        let progress =
            view! { <p class="progress" role="status">{|| shown().get().progress}</p> }.into_any();
        let offered = || {
            shown().get().preview.is_some()
                && with_reading(current(), |reading| !reading.landings.is_empty()) == Some(true)
        };
        let import = when(offered, || {
            dom::focus_soon("accept".into());
            view! { <button type="submit" class="primary" id="accept">"Import"</button> }.into_any()
        });
        let actions = group(
            "actions",
            vec![
                progress,
                button("Cancel", "", cancel),
                live(lab_file::buttons),
                import,
            ],
        );
        let about_lab_file = live(|| {
            shown()
                .get()
                .lab_file
                .map_or_else(nothing, |studies| text("", lab_file::describe(&studies)))
        });
        widgets::dialog(
            "import",
            name,
            vec![
                about_lab_file,
                when(|| shown().get().preview.is_some(), preview::body),
                actions,
            ],
            Box::new(accept),
            Box::new(cancel),
        )
    };
    keyed(|| shown().get().name, draw)
}
