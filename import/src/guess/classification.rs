//! Which of a table's labels are its spikes, and which its blanks.

use std::collections::{HashMap, HashSet};

use super::kinds::{Certainty, Says, besides_its_kind, says, says_spiked_blank};
use super::labels::{RowLabel, find};
use crate::asking::stored_label;
use crate::asking::{Asker, KINDS, Key, kind_name};
use crate::cell_patterns::{SAMPLING_POINTS, mentions, words};
use crate::layout::{Block, Classification, Lookup, Role};
use crate::preview::{Need, Question};
use crate::read::Table;
use mdl_engine::study::Kind;
use mdl_engine::text::among;
use mdl_engine::words::{a_few, count, list, quoted};

/// Rarer labels are sorted all the same, and can be changed in the grid.
const MOST_SHOWN: usize = 60;

/// `Ammonia blank` is as plain as `Blank`, where its row is one of ammonia.
fn overlook_analytes(labels: &mut [RowLabel], block: &Block) {
    let Some(Lookup::Above(names)) = block
        .sources
        .first()
        .map(|source| source.lookup(Role::Analyte))
    else {
        return;
    };
    let names: HashSet<_> = names.iter().map(|name| name.1.as_str()).collect();
    let named: HashSet<_> = names.into_iter().flat_map(words).collect();
    for label in labels {
        if let Says::Kind(kind, Certainty::Among) = label.says {
            let mut rest = words(&label.text);
            rest.retain(|word| !named.contains(word));
            if matches!(
                says(&rest.join(" ")),
                Says::Kind(_, Certainty::Barely | Certainty::Alone)
            ) {
                label.says = Says::Kind(kind, Certainty::Alone);
            }
        }
    }
}

/// A name that only may be a blank's or a spike's counts where no other says so plainly.
fn take_named(labels: &mut [RowLabel], by_id: bool) {
    let plainest = |kind: Kind| {
        let certainty = labels.iter().filter_map(|label| match label.says {
            Says::Kind(own, certainty) if own == kind => Some(certainty),
            _ => None,
        });
        certainty.max()
    };
    let (blanks, spikes) = (plainest(Kind::Blank), plainest(Kind::Spike));
    let has_levels = labels
        .iter()
        .any(|label| matches!(label.says, Says::Kind(Kind::Spike, _)) && label.with_level > 0);
    let is_a_run = labels.iter().any(|label| {
        label.says == Says::OtherQc && mentions(&label.text, "std standard cal calib calibration")
    });
    for label in labels {
        // Beside standards, and blanks that are named more fully, "Blank" is the calibration's.
        if is_a_run
            && label.says == Says::Kind(Kind::Blank, Certainty::Barely)
            && blanks > Some(Certainty::Barely)
        {
            label.says = Says::OtherQc;
        }
        label.kind = match label.says {
            Says::Kind(Kind::Blank, certainty @ (Certainty::Among | Certainty::Barely))
                if blanks > Some(certainty) =>
            {
                None
            }
            Says::Kind(Kind::Spike, Certainty::AsOtherQc)
                if spikes == Some(Certainty::ForTheMdl) =>
            {
                None
            }
            Says::Kind(Kind::Spike, certainty)
                if Some(certainty) < spikes
                    && ((has_levels && label.with_level == 0)
                        || (!has_levels && (by_id || certainty == Certainty::Among))) =>
            {
                None
            }
            Says::Kind(kind, _) => Some(kind),
            _ => None,
        };
    }
}

/// "Effluent SPK" is a matrix spike, and "Effluent blank" corrects a sample for its colour. Such a
/// name has a place in it, or another sample's name.
fn ask_of_samples_own(labels: &mut [RowLabel], block: &Block, asker: &mut Asker<'_>) {
    let others: HashSet<_> = labels
        .iter()
        .filter(|label| matches!(label.says, Says::Nothing | Says::Sample))
        .map(|label| words(&label.text))
        .collect();
    for (kind, what) in [(Kind::Spike, "MDL spikes"), (Kind::Blank, "method blanks")] {
        let is_weak = |label: &RowLabel| {
            label.kind == Some(kind) && label.says == Says::Kind(kind, Certainty::Among)
        };
        let mut weak: Vec<_> = labels.iter_mut().filter(|label| is_weak(label)).collect();
        let rests: HashSet<_> = weak
            .iter()
            .map(|label| besides_its_kind(&label.text))
            .collect();
        let is_a_samples = |rest: &Vec<String>| {
            others.contains(rest)
                || rest.iter().any(|word| {
                    among(word, SAMPLING_POINTS) || among(word, "auto well pond river lake creek")
                })
        };
        if !rests.iter().any(is_a_samples) {
            continue;
        }
        let text = format!(
            "The rows named {} may belong to samples. Are they {what}?",
            list(&a_few(weak.iter().map(|label| quoted(&label.text))))
        );
        let options = [
            ("no", "No: leave those rows out".into()),
            ("yes", format!("Yes: they are {what}")),
        ];
        let key = Key::of_layout(&block.signature, format!("own:{}", kind.name()));
        if asker.ask(&key, Need::Answer, &text, &options, 0) == 0 {
            for label in &mut weak {
                (label.kind, label.says) = (None, Says::OtherQc);
            }
        }
    }
}

/// A standard that is run as often as the spikes of a study are.
fn is_low_standard(label: &RowLabel) -> bool {
    label.says == Says::OtherQc
        && label.rows >= 7
        && mentions(&label.text, "std standard")
        && !mentions(&label.text, "cal calibration")
        && label.text.contains(' ')
}

/// With no name that says which rows are the spikes, that is asked.
fn find_spikes(labels: &mut [RowLabel], block: &Block, asker: &mut Asker<'_>) {
    let is_said =
        |label: &RowLabel| asker.said(&Key::label(&block.signature, &label.text)) == Some("spike");
    if labels.iter().any(|label| label.kind == Some(Kind::Spike)) || labels.iter().any(is_said) {
        return;
    }
    let mut open: Vec<_> = (0..labels.len())
        .filter(|place| labels[*place].says == Says::Nothing || is_low_standard(&labels[*place]))
        .collect();
    open.sort_by_key(|place| {
        std::cmp::Reverse((labels[*place].with_level > 0, labels[*place].rows))
    });
    let chosen = match open[..] {
        [] => return,
        [first, ..]
            if labels[first].says == Says::Nothing
                && labels[first].with_level > 0
                && open[1..].iter().all(|place| labels[*place].with_level == 0) =>
        {
            vec![first]
        }
        _ => {
            let option = |place: &usize| {
                let RowLabel { text, rows, .. } = &labels[*place];
                (
                    stored_label(text),
                    format!("{} ({})", quoted(text), count(*rows, "row")),
                )
            };
            let mut options: Vec<_> = open.iter().take(6).map(option).collect();
            let listed = options.len();
            options.push(("(none)".into(), "None of them".into()));
            options.extend((open.len() > 1).then(|| {
                (
                    "(all)".into(),
                    "All the rows that are not named as something else".into(),
                )
            }));
            // Rows with a name each are the replicates, or else samples.
            let likeliest = match labels[open[0]].rows {
                _ if mentions(&labels[open[0]].text, SAMPLING_POINTS) => listed,
                1 if open.len() == labels.len() && open.len() > 1 => listed + 1,
                1 if open.len() > 1 => listed,
                _ => 0,
            };
            let key = Key::of_layout(&block.signature, "spikes");
            match asker.ask(
                &key,
                Need::Answer,
                "Nothing in the file says which rows are the MDL spikes. Which are they?",
                &options,
                likeliest,
            ) {
                place if place < listed => vec![open[place]],
                place if place == listed => vec![],
                _ => open,
            }
        }
    };
    for place in chosen {
        labels[place].kind = Some(Kind::Spike);
    }
}

/// A lab's report may name its control sample `Blank Spike` or `LFB`.
fn is_spiked_blank(label: &str) -> bool {
    says_spiked_blank(label) || mentions(label, "lfb lfm")
}

/// Beside types that say "sample", one that is unknown may be anything, and is asked about.
fn take_samples(labels: &mut [RowLabel], by_type: bool, block: &Block, asker: &mut Asker<'_>) {
    let is_typed = by_type && labels.iter().any(|label| label.says == Says::Sample);
    for label in labels {
        let is_sample = match label.says {
            Says::Nothing if is_spiked_blank(&label.text) => false,
            Says::Nothing if is_typed && !mentions(&label.text, SAMPLING_POINTS) => {
                let text = format!(
                    "What is the type {} ({})?",
                    quoted(&label.text),
                    count(label.rows, "row")
                );
                let options = [
                    ("sample", "Samples to report"),
                    ("ignored", "Something else: leave them out"),
                ];
                asker.ask(
                    &Key::label(&block.signature, &label.text),
                    Need::Answer,
                    &text,
                    &options,
                    1,
                ) == 0
            }
            says => matches!(says, Says::Sample | Says::Nothing),
        };
        label.kind = is_sample.then_some(Kind::Sample);
    }
}

/// Classifies the rows by their labels, or gives `None` if nothing tells them apart. `spikes` is
/// the kind that a spike is stored as. It also gives the labels whose rows the guess leaves out.
pub(super) fn choose(
    block: &Block,
    table: &Table,
    spikes: Kind,
    asker: &mut Asker<'_>,
) -> Option<(Classification, Vec<RowLabel>)> {
    let (label_parts, mut labels) = find(block, table);
    let is_bare = |label: &RowLabel| match label.says {
        Says::Nothing => !(asker.request.samples && is_spiked_blank(&label.text)),
        says => says == Says::Sample && !asker.request.samples,
    };
    let is_numbering = |label: &RowLabel| {
        label
            .text
            .starts_with(|c: char| c.is_ascii_digit() || c == '(')
    };
    let all_spiked = labels.iter().all(|label| label.with_level > 0);
    if labels.iter().all(is_bare)
        && !label_parts.by_level
        && (labels.len() <= 1
            || (!label_parts.by_type
                && (all_spiked
                    || asker.request.samples
                    || labels
                        .iter()
                        .all(|label| is_numbering(label) || label.text.len() == 1))))
    {
        return None;
    }
    if asker.request.samples {
        take_samples(&mut labels, label_parts.by_type, block, asker);
    } else if label_parts.by_level {
        let options = [
            ("blank", "Method blanks"),
            ("ignored", "Something else: leave them out"),
        ];
        for label in &mut labels {
            let key = Key::label(&block.signature, &label.text);
            let text = format!(
                "The file has no types, and {} without a spike level. What are those?",
                count(label.rows, "row")
            );
            label.kind = match label.with_level {
                0 => Kind::named(options[asker.ask(&key, Need::Look, &text, &options, 0)].0),
                _ => Some(Kind::Spike),
            };
        }
    } else {
        overlook_analytes(&mut labels, block);
        take_named(&mut labels, label_parts.by_id);
        ask_of_samples_own(&mut labels, block, asker);
        find_spikes(&mut labels, block, asker);
    }

    let (mut kinds, mut left_out) = (HashMap::new(), Vec::new());
    if labels.len() > MOST_SHOWN {
        labels.sort_by_key(|label| std::cmp::Reverse((label.kind.is_some(), label.rows)));
    }
    for (place, label) in labels.into_iter().enumerate() {
        let key = Key::label(&block.signature, &label.text);
        let guess = label
            .kind
            .map(|kind| if kind == Kind::Spike { spikes } else { kind });
        let kind = asker.said(&key).map_or(guess, Kind::named);
        kinds.extend(kind.map(|kind| (label.text.to_lowercase(), kind)));
        if place < MOST_SHOWN {
            show(
                Question {
                    example: count(label.rows, "row"),
                    ..key.question(&label.text, &KINDS, kind_name(kind))
                },
                asker,
            );
            left_out.extend((guess.is_none() && !asker.request.samples).then_some(label));
        }
    }
    Some((Classification::By(label_parts, kinds), left_out))
}

/// Tables with the same headings share one list of types.
fn show(question: Question, asker: &mut Asker<'_>) {
    let types = &mut asker.preview.types;
    match types.iter_mut().find(|shown| shown.key == question.key) {
        Some(shown) => shown.example = "In several tables".into(),
        None => types.push(question),
    }
}
