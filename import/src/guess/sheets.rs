//! A sheet's scored tables, each with what the user has said of it.

use super::contents::Signs;
use super::corrections::{self, Corrections};
use super::scored::ScoredTable;
use super::tables::{TableFinder, signature_of};
use crate::area::Area;
use crate::asker::Asker;
use crate::kept;
use crate::layout::TableLayout;
use crate::names::Analytes;
use crate::question::{Answer, Topic};
use crate::read::{Row, SourceFile};
use crate::request::{Meaning, Pointed, Step};
use crate::role::{COLLECTED, FLOW, POINT, RESULT, Role};
use mdl_engine::study::Kind;

pub(super) struct SheetTable<'a> {
    pub(super) scored: ScoredTable<'a>,
    pub(super) said: Corrections,
    pub(super) signs: Signs,
    /// A kept layout places its cells by this row.
    anchor: usize,
    is_pointed_at: bool,
}

pub(super) fn tables<'a>(
    file: &'a SourceFile,
    sheet: usize,
    analytes: &'a Analytes<'a>,
    asker: &Asker<'_>,
) -> Vec<SheetTable<'a>> {
    let (request, cells) = (asker.request, &file.sheets[sheet].table);
    let kept = request.layouts.iter().filter(|_| !request.is_cleared());
    let form = kept::down_the_side(kept, sheet, cells);
    let pointed = [form.clone().unwrap_or_default(), request.pointed(sheet)].concat();
    // A row of numbers that is pointed at as results is no row of headings.
    let is_said = |row: Row<'_>| {
        let mut own = pointed
            .iter()
            .filter(|it| row.columns().any(|column| it.area.has(row.number, column)));
        let last = own.rfind(|it| {
            it.meaning == Meaning::Headings
                || it.area.columns == Area::ALL_COLUMNS && !matches!(it.meaning, Meaning::Detail(_))
        })?;
        Some(last.meaning == Meaning::Headings)
    };
    let finder = TableFinder {
        sheet,
        cells,
        analytes,
        is_kept: &|signature| asker.kept(signature).is_some(),
        is_said: &is_said,
    };
    let mut found = finder.tables();
    let heading = found.first().and_then(|it| it.heading);
    let scored = |found| ScoredTable::of(found, analytes);
    let signature = match heading {
        Some(place) => signature_of(found[0].band.row(place)),
        None => super::header::Header::of(&found[0]).signature,
    };
    let was_cleared = asker
        .kept(&signature)
        .is_some_and(|it| it.contains_key(kept::CLEARED));
    let is_cleared = request.is_cleared() || was_cleared || form.is_some();
    if is_cleared {
        let said = heading.filter(|place| is_said(cells.row(*place)) == Some(true) || was_cleared);
        found = vec![finder.table(&finder.band(Area::ALL_COLUMNS), 0..cells.len(), said)];
    }
    let with_corrections = |mut scored: ScoredTable<'a>| {
        if is_cleared {
            scored.header.signature.clone_from(&signature);
            scored.is_form = false;
        }
        let place = if is_cleared {
            heading
        } else {
            scored.found.heading
        };
        let anchor = place.map_or(0, |place| cells.row(place).number);
        let kept = asker
            .kept(&scored.header.signature)
            .filter(|_| form.is_none());
        let is_own = |it: &Pointed| it.area.overlap(&scored.found.area).is_some();
        SheetTable {
            said: Corrections {
                is_cleared,
                ..Corrections::of(&scored, (kept, anchor), &pointed, analytes)
            },
            signs: Signs::of(
                &scored,
                &file.sheets[sheet].name,
                kept.is_some_and(|it| it.contains_key(kept::SAMPLES)),
            ),
            is_pointed_at: request.pointed(sheet).iter().any(is_own),
            scored,
            anchor,
        }
    };
    found
        .into_iter()
        .map(scored)
        .map(with_corrections)
        .collect()
}

impl SheetTable<'_> {
    /// A layout that the user has had a say in is kept whole, so that nothing of it is guessed again.
    pub(super) fn keep(&self, layout: &TableLayout, sheet: &str, asker: &mut Asker<'_>) {
        let (request, said) = (asker.request, &self.said);
        let is_of_layout = |step: &Step| matches!(step, Step::Answer { id, .. } if id.signature == layout.signature && id.topic != Topic::TableKind);
        let is_corrected = !said.roles.is_empty()
            || !said.names.is_empty()
            || !said.to_keep.is_empty()
            || self.scored.found.heading.is_some_and(|it| {
                request.pointed(layout.area.sheet).iter().any(|pointed| {
                    pointed.meaning == Meaning::Headings
                        && pointed
                            .area
                            .rows
                            .contains(&self.scored.found.band.row(it).number)
                })
            });
        let is_changed =
            (self.is_pointed_at && is_corrected) || request.steps.iter().any(is_of_layout);
        if let Some(is_used) = request.uses_sheet(layout.area.sheet).filter(|it| {
            !it || asker
                .kept(&layout.signature)
                .is_some_and(|it| it.contains_key(&kept::sheet_key(sheet)))
        }) && let Some(kept) = asker.confirm(&layout.signature)
        {
            let answer = if is_used { Answer::Yes } else { Answer::No };
            kept.insert(
                kept::sheet_key(sheet),
                kept::value(&Topic::UnclearTables, &answer),
            );
        }
        let Some(kept) = (is_changed && layout.is_read)
            .then(|| asker.confirm(&layout.signature))
            .flatten()
        else {
            return;
        };
        let is_alone = layout.sources.len() == 1;
        for (column, role) in layout.roles.iter().copied().enumerate() {
            let own = &self.scored.columns[column];
            let is_pointed = said.roles.iter().any(|it| it.column == column);
            let role = match role {
                // An empty column is left open, since the next file may fill it.
                Role::Ignored if own.profile.filled == 0 => continue,
                _ if said.partly_results.contains(&column)
                    && (said.is_cleared || own.meaning.is_none()) =>
                {
                    Role::Ignored
                }
                // Blanks in one file and spikes in the next may have the same headings.
                Role::Replicate | Role::Blank if is_alone && is_pointed => RESULT,
                role => role,
            };
            kept.insert(kept::column_key(column), role.name().into());
        }
        for named in &said.names {
            let topic = Topic::Label(named.name.clone());
            kept.extend(
                kept::key(&topic).map(|key| (key, named.kind.map_or("ignored", Kind::name).into())),
            );
            if layout.roles[named.column] == Role::Ignored {
                kept.insert(kept::column_key(named.column), Role::Type.name().into());
            }
        }
        kept::store_cells(kept, &said.to_keep, self.anchor);
        if !said.to_keep.is_empty() {
            kept.insert(
                kept::SHAPE.into(),
                corrections::shape(&self.scored, &said.to_keep),
            );
        }
        // A bare list of samples may have the headings of a list of spikes.
        if layout.kinds.of_the_rest == Some(Kind::Sample)
            && (!is_alone
                || [POINT, FLOW, COLLECTED]
                    .iter()
                    .any(|it| layout.sources[0].has(*it)))
        {
            kept.insert(kept::SAMPLES.into(), "yes".into());
        }
        kept.insert(kept::LIMITS.into(), "understood".into());
        kept.extend(
            said.is_cleared
                .then(|| (kept::CLEARED.into(), "yes".into())),
        );
    }
}
