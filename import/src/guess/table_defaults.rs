//! What is said of a table as a whole, where its rows do not say it: its analyte, and its kind of result.

use super::labels::RowLabel;
use super::{classification, headings, kinds};
use crate::asking::{Asker, Key, TABLE_KINDS};
use crate::cell_patterns::mentions;
use crate::layout::{Block, Classification, LEVEL, Lookup, Role, is_zero};
use crate::names::{Analytes, without_generic_words};
use crate::preview::Question;
use crate::read::SourceFile;
use mdl_engine::procedures::Procedure;
use mdl_engine::study::Kind;

/// What is known of a table besides its layout.
#[derive(Default)]
pub(crate) struct TableRemarks {
    /// Nothing says what kind its results are.
    pub(crate) is_kind_unknown: bool,
    /// The labels whose rows the guess leaves out.
    pub(crate) left_out: Vec<RowLabel>,
    /// What the user can change of the table as a whole.
    pub(crate) settings: Vec<Question>,
}

fn titles(block: &Block) -> Vec<&str> {
    match block
        .sources
        .first()
        .map(|source| source.lookup(Role::Title))
    {
        Some(Lookup::Above(titles)) => titles
            .iter()
            .map(|title| title.1.as_str())
            .take(8)
            .collect(),
        _ => vec![],
    }
}

/// Gives the kind of result that a title or the sheet's name says that the table holds.
pub(super) fn titled_kind(block: &Block, file: &SourceFile) -> Option<Kind> {
    let titles = titles(block).into_iter().rev();
    titles
        .chain([&*file.sheets[block.sheet].name])
        .find_map(kinds::of_title)
}

/// Where no column or caption names the analyte, the sheet's name or a title may.
pub(super) fn name_analyte(
    block: &mut Block,
    file: &SourceFile,
    (analytes, has_several): (&Analytes<'_>, bool),
    remarks: &mut TableRemarks,
    asker: &mut Asker<'_>,
) {
    if block.sources.iter().all(|source| source.has(Role::Analyte)) {
        return;
    }
    let sheet = without_generic_words(&file.sheets[block.sheet].name);
    let lone = block
        .sources
        .iter()
        .map(|source| &block.headings[source.column])
        .filter(|heading| block.sources.len() == 1 && headings::meaning(heading).is_none());
    let heading = lone
        .map(|heading| without_generic_words(headings::split_units(heading).0))
        .next()
        .unwrap_or_default();
    let title = titles(block)
        .into_iter()
        .rev()
        .find_map(|title| analytes.within(headings::split_units(title).0))
        .unwrap_or_default();
    let is_whole_sheet = block.span.len() == block.upright(file).len();
    let likeliest = match () {
        () if analytes.knows(&sheet) && is_whole_sheet => "sheet",
        () if !title.is_empty() => "title",
        () if analytes.knows(&sheet) || (has_several && !sheet.is_empty()) => "sheet",
        () if !heading.is_empty() && block.roles.len() <= 2 => "heading",
        () => "none",
    };
    let mut options = vec![("sheet", sheet), ("title", title), ("heading", heading)];
    options.retain(|option| !option.1.is_empty());
    let key = Key::of_layout(
        &block.signature,
        format!("analyte:{}", file.sheets[block.sheet].name),
    );
    let chosen = asker.said(&key).unwrap_or(likeliest);
    let name = options
        .iter()
        .find(|option| option.0 == chosen)
        .map_or("", |option| &option.1)
        .to_owned();
    if !options.is_empty() {
        options.push(("none", "Not named".into()));
        remarks
            .settings
            .push(key.question("Its analyte", &options, chosen));
    }
    for source in block
        .sources
        .iter_mut()
        .filter(|source| !source.has(Role::Analyte))
    {
        source.set(Role::Analyte, Lookup::given(&name));
    }
}

pub(super) fn sort(
    block: &mut Block,
    file: &SourceFile,
    remarks: &mut TableRemarks,
    asker: &mut Asker<'_>,
) {
    let form = asker
        .request
        .procedure()
        .map(|id| Procedure::with_id(id).form);
    let wanted = |kinds: &[Kind]| {
        kinds
            .iter()
            .copied()
            .find(|kind| form.is_some_and(|form| form.grid(*kind).is_some()))
            .unwrap_or(Kind::Spike)
    };
    let (spikes, table) = (wanted(&[Kind::Spike, Kind::Check]), block.table(file));
    let Some(source) = block
        .sources
        .iter()
        .find(|source| source.role != Role::Blank)
    else {
        return;
    };
    if let Some((classification, left_out)) = classification::choose(block, table, spikes, asker) {
        (block.classification, remarks.left_out) = (classification, left_out);
        return;
    }
    let has_level = block
        .data
        .iter()
        .any(|place| !is_zero(source.get(&table.row(*place), LEVEL)));
    let is_beside_blanks = block
        .sources
        .iter()
        .any(|source| source.role == Role::Blank);
    let titled = titled_kind(block, file);
    let known = match titled {
        _ if asker.request.samples => Some(Kind::Sample),
        Some(Kind::Blank) if !is_beside_blanks => titled,
        _ => (titled.is_some() || has_level || is_beside_blanks || source.role == Role::Replicate)
            .then_some(spikes),
    };
    let is_named_blanks =
        file.name.to_lowercase().contains("blank") && !mentions(&file.name, "spike spikes");
    let likeliest = if is_named_blanks && known.is_none() {
        Kind::Blank
    } else {
        known.unwrap_or(wanted(&[Kind::Spike, Kind::Check, Kind::Blank]))
    };
    remarks.is_kind_unknown = known != Some(likeliest) && !asker.request.samples;
    let key = Key::kind(block);
    let kind = asker
        .said(&key)
        .and_then(Kind::named)
        .unwrap_or(if asker.request.samples {
            Kind::Sample
        } else {
            likeliest
        });
    if !remarks.is_kind_unknown {
        remarks
            .settings
            .push(key.question("Its results", &TABLE_KINDS, kind.name()));
    }
    block.classification = Classification::All(kind);
}
