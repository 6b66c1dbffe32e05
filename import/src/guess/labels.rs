//! The distinct labels of a table's rows, made from their types, names and levels.

use std::collections::HashMap;

use super::kinds::{Certainty, Says, says, together};
use crate::layout::{
    Block, ID, LEVEL, LabelParts, LabelTexts, Lookup, RESULT, Role, is_zero, label, name,
};
use crate::read::Table;
use mdl_engine::study::Kind;

/// The rows that have one label.
pub(crate) struct RowLabel {
    pub(crate) text: String,
    pub(crate) says: Says,
    pub(super) rows: usize,
    pub(super) with_level: usize,
    pub(super) kind: Option<Kind>,
}

/// Every distinct set of texts, with its rows and how many of those have a spike level.
type Tally<'a> = Vec<(LabelTexts<'a>, usize, usize)>;

fn tally<'a>(block: &'a Block, table: &'a Table, label_parts: LabelParts) -> Tally<'a> {
    let (mut places, mut tally, mut place) = (HashMap::new(), Tally::new(), 0);
    let sources = block
        .sources
        .iter()
        .filter(|source| source.role != Role::Blank);
    // Across a row, every column has the same label.
    for source in sources.take(if block.sources[0].role == RESULT {
        usize::MAX
    } else {
        1
    }) {
        for row in block.data.iter().map(|place| table.row(*place)) {
            let texts = label_parts.texts(source, &row);
            if texts.iter().flatten().all(|text| text.is_empty())
                && source.role == RESULT
                && row.get(source.column).is_empty()
            {
                continue;
            }
            if tally.get(place).is_none_or(|before| before.0 != texts) {
                place = *places.entry(texts).or_insert(tally.len());
            }
            tally.extend((place == tally.len()).then_some((texts, 0, 0)));
            tally[place].1 += 1;
            tally[place].2 += usize::from(!is_zero(source.get(&row, LEVEL)));
        }
    }
    tally
}

struct LabelInterpreter {
    /// Whether `S1` and `B1` in an ID are a spike and a blank.
    letters_count: bool,
    known: HashMap<String, Says>,
}

impl LabelInterpreter {
    fn says(&mut self, [kind, other, id, _]: LabelTexts<'_>) -> Says {
        let mut one = |text: &str, letters_count: bool| match *self
            .known
            .entry(name(text))
            .or_insert_with_key(|name| says(name))
        {
            Says::Letter(kind) if letters_count => Says::Kind(kind, Certainty::Alone),
            Says::Letter(_) => Says::Nothing,
            // As a name, "Sample 1" is as often a replicate.
            Says::Sample if !letters_count => Says::Nothing,
            says => says,
        };
        let all = [
            kind.map(|text| one(text, true)),
            other.map(|text| one(text, false)),
            id.map(|text| one(text, self.letters_count)),
        ];
        together(&all.into_iter().flatten().collect::<Vec<_>>())
    }
}

fn labels(
    tally: &Tally<'_>,
    interpreter: &mut LabelInterpreter,
    keep: impl Fn(LabelTexts<'_>) -> LabelTexts<'_>,
) -> Vec<RowLabel> {
    let (mut places, mut labels) = (HashMap::new(), Vec::new());
    for (texts, rows, with_level) in tally {
        let (text, texts) = (label(keep(*texts)), keep(*texts));
        let place = *places.entry(text.to_lowercase()).or_insert(labels.len());
        if place == labels.len() {
            labels.push(RowLabel {
                text,
                says: interpreter.says(texts),
                rows: 0,
                with_level: 0,
                kind: None,
            });
        }
        labels[place].rows += rows;
        labels[place].with_level += with_level;
    }
    labels
}

/// Finds a table's labels, using no more columns than are needed to tell its rows apart.
pub(super) fn find(block: &Block, table: &Table) -> (LabelParts, Vec<RowLabel>) {
    let source = block
        .sources
        .iter()
        .find(|source| source.role != Role::Blank)
        .unwrap_or(&block.sources[0]);
    let types: Vec<_> = (0..block.roles.len())
        .filter(|column| block.roles[*column] == Role::Type)
        .collect();
    let mut label_parts = LabelParts {
        by_type: source.has(Role::Type),
        second_types: match source.lookup(Role::Type) {
            Lookup::Column(first) => types
                .into_iter()
                .find(|column| block.headings[*column] != block.headings[*first]),
            _ => None,
        },
        by_id: source.has(ID),
        by_level: false,
    };
    let all = tally(block, table, label_parts);
    let ids = || {
        all.iter()
            .filter_map(|found| found.0[2])
            .filter(|id| id.len() <= 4)
    };
    let letters_count = [Kind::Spike, Kind::Blank]
        .iter()
        .all(|kind| ids().any(|id| says(id) == Says::Letter(*kind)));
    let mut interpreter = LabelInterpreter {
        letters_count,
        known: HashMap::new(),
    };
    let class = |says: Says| match says {
        Says::Kind(kind, _) => Some(kind),
        _ => None,
    };
    let has_types = label_parts.by_type
        && all.iter().any(|found| {
            found.0[0] != all[0].0[0]
                || class(interpreter.says([found.0[0], None, None, None])).is_some()
        });
    for (place, by) in [
        (2, &mut label_parts.by_id),
        (1, &mut label_parts.second_types.is_some()),
    ] {
        let adds = |found: &(LabelTexts<'_>, usize, usize)| {
            let mut without = found.0;
            without[place] = None;
            class(interpreter.says(found.0)) != class(interpreter.says(without))
        };
        *by = *by && (!has_types || all.iter().any(adds));
        label_parts.second_types = label_parts.second_types.filter(|_| place != 1 || *by);
    }
    let mut found = labels(&all, &mut interpreter, |[kind, other, id, _]| {
        [
            kind,
            other.filter(|_| label_parts.second_types.is_some()),
            id.filter(|_| label_parts.by_id),
            None,
        ]
    });
    // Where no name says which are the spikes, their level may. One missing level is a slip.
    let (rows, with_level) = found
        .iter()
        .filter(|label| label.says == Says::Nothing)
        .fold((0, 0), |sum, label| {
            (sum.0 + label.rows, sum.1 + label.with_level)
        });
    let says_zero = || {
        block.data.iter().any(|place| {
            Some(source.get(&table.row(*place), LEVEL))
                .is_some_and(|level| level.starts_with('0') && is_zero(level))
        })
    };
    let is_named = found.iter().any(|label| label.says != Says::Nothing);
    if !has_types
        && !is_named
        && with_level > 0
        && source.role != Role::Replicate
        && (rows > with_level + 1 || says_zero())
    {
        label_parts = LabelParts {
            by_level: true,
            ..LabelParts::default()
        };
        found = labels(
            &tally(block, table, label_parts),
            &mut interpreter,
            |texts| texts,
        );
    }
    (label_parts, found)
}
