//! A sheet's scored tables, each with what the user has said of it.

use super::contents::Signs;
use super::pointing;
use super::table::ScoredTable;
use super::tables::{TableFinder, signature_of};
use crate::area::Area;
use crate::asker::Asker;
use crate::kept;
use crate::layout::TableLayout;
use crate::names::Analytes;
use crate::question::{QuestionId, Topic};
use crate::read::{Row, Sheet, SourceFile};
use crate::request::{Meaning, Pointed, Request, Step};
use crate::role::{COLLECTED, FLOW, POINT, RESULT, Role};
use mdl_engine::study::Kind;

pub(super) struct SheetTable<'a> {
    pub(super) scored: ScoredTable<'a>,
    pub(super) sheet: &'a Sheet,
    /// The user has said, now or of an earlier file, whether its sheet is read.
    pub(super) is_wanted: Option<bool>,
    pub(super) signs: Signs,
    /// A kept layout places its cells by this row.
    anchor: usize,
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
        let is_of_rows = |it: &Pointed| {
            it.area.columns == Area::ALL_COLUMNS && !matches!(it.meaning, Meaning::Detail(_))
        };
        let is_here = |it: &&Pointed| row.columns().any(|column| it.area.has(row.number, column));
        let mut own = pointed.iter().filter(is_here);
        let last = own.rfind(|it| it.meaning == Meaning::Headings || is_of_rows(it))?;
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
    let sheet_table = |found| {
        let mut scored = ScoredTable::of(found, analytes);
        if is_cleared {
            scored.header.signature.clone_from(&signature);
            scored.is_form = false;
        }
        let place = if is_cleared { heading } else { scored.heading };
        let anchor = place.map_or(0, |place| cells.row(place).number);
        let kept = asker
            .kept(&scored.header.signature)
            .filter(|_| form.is_none());
        scored.said = pointing::corrections(&scored, kept, anchor, &pointed);
        scored.said.is_cleared = is_cleared;
        let (own, answer) = (&file.sheets[sheet], |key: &str| kept?.get(key));
        let was_wanted = answer(&kept::sheet_key(&own.name)).map(|it| it == "yes");
        SheetTable {
            signs: Signs::of(&scored, &own.name, answer(kept::SAMPLES).is_some()),
            is_wanted: request.uses_sheet(sheet).or(was_wanted),
            sheet: own,
            scored,
            anchor,
        }
    };
    found.into_iter().map(sheet_table).collect()
}

impl SheetTable<'_> {
    pub(super) fn is_in_view(&self) -> bool {
        self.is_wanted.unwrap_or(!self.sheet.is_hidden)
    }

    /// Whether the user has pointed at its columns, names or headings, or has answered a question about it.
    fn is_changed(&self, request: &Request) -> bool {
        let (table, said) = (&self.scored, &self.scored.said);
        let is_corrected =
            !(said.roles.is_empty() && said.names.is_empty() && said.to_keep.is_empty());
        let is_own = |it: &Pointed| {
            it.area.overlap(&table.area).is_some()
                && (is_corrected || it.meaning == Meaning::Headings)
        };
        let is_of_layout = |id: &QuestionId| id.signature == table.header.signature;
        let is_answer = |it: &Step| matches!(it, Step::Answer { id, .. } if is_of_layout(id));
        request.pointed(table.area.sheet).iter().any(is_own) || request.steps.iter().any(is_answer)
    }

    /// A layout that the user has had a say in is kept whole, so that nothing of it is guessed again.
    pub(super) fn keep(&self, layout: &TableLayout, asker: &mut Asker<'_>) {
        let (said, key) = (&self.scored.said, kept::sheet_key(&self.sheet.name));
        let was_said = asker
            .kept(&layout.signature)
            .is_some_and(|it| it.contains_key(&key));
        if let Some(is_used) = self.is_wanted.filter(|it| !it || was_said)
            && let Some(kept) = asker.confirm(&layout.signature)
        {
            kept.insert(key, if is_used { "yes" } else { "no" }.into());
        }
        let is_changed = layout.is_read && self.is_changed(asker.request);
        let Some(kept) = is_changed
            .then(|| asker.confirm(&layout.signature))
            .flatten()
        else {
            return;
        };
        let is_alone = layout.sources.len() == 1;
        for (column, role) in layout.roles.iter().copied().enumerate() {
            let own = &self.scored.columns[column];

            let role = match role {
                // An empty column is left open, since the next file may fill it.
                Role::Ignored if own.profile.filled == 0 => continue,
                _ if said.partly_results.contains(&column)
                    && (said.is_cleared || own.meaning.is_none()) =>
                {
                    Role::Ignored
                }
                // Blanks in one file and spikes in the next may have the same headings.
                Role::Replicate | Role::Blank if is_alone && said.role(column).is_some() => RESULT,
                role => role,
            };
            kept.insert(kept::column_key(column), role.name().into());
        }
        for named in &said.names {
            let key = kept::key(&Topic::Label(named.name.clone()));
            kept.extend(key.zip(Some(named.kind.map_or("ignored", Kind::name).into())));
            if layout.roles[named.column] == Role::Ignored {
                kept.insert(kept::column_key(named.column), Role::Type.name().into());
            }
        }
        kept::store_cells(kept, &said.to_keep, self.anchor);
        if !said.to_keep.is_empty() {
            let shape = pointing::shape(&self.scored, &said.to_keep);
            kept.insert(kept::SHAPE.into(), shape);
        }
        // A bare list of samples may have the headings of a list of spikes.
        let is_bare = is_alone && ![POINT, FLOW, COLLECTED].iter().any(|it| layout.has(*it));
        if layout.kinds.of_the_rest == Some(Kind::Sample) && !is_bare {
            kept.insert(kept::SAMPLES.into(), "yes".into());
        }
        kept.insert(kept::LIMITS.into(), "understood".into());
        kept.extend(
            said.is_cleared
                .then(|| (kept::CLEARED.into(), "yes".into())),
        );
    }
}
