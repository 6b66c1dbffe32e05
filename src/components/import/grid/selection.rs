//! Which of a sheet's cells are selected. It needs no browser, and `tests/import_selection.rs` tests it.

use std::ops::Range;

use mdl_import::area::Area;

/// Rows are numbered from 1, and columns count from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

/// Says in which directions a block runs through the whole sheet.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Whole {
    pub(crate) rows: bool,
    pub(crate) columns: bool,
}

/// One rectangle of a selection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Block {
    /// The block began here, and the arrows move on from here.
    pub(crate) anchor: Place,
    /// Shift and dragging move this corner.
    pub(crate) end: Place,
    pub(crate) whole: Whole,
}

impl Block {
    pub(crate) fn at(place: Place, whole: Whole) -> Self {
        Self {
            anchor: place,
            end: place,
            whole,
        }
    }

    #[allow(clippy::range_plus_one)]
    fn area(self, sheet: usize) -> Area {
        let between = |a: usize, b: usize| -> Range<usize> { a.min(b)..a.max(b) + 1 };
        let mut area = Area {
            sheet,
            rows: between(self.anchor.row, self.end.row),
            columns: between(self.anchor.column, self.end.column),
        };
        if self.whole.columns {
            area.rows = Area::ALL_ROWS;
        }
        if self.whole.rows {
            area.columns = Area::ALL_COLUMNS;
        }
        area
    }
}

/// The last block is the one that Shift and dragging change.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Selection(Vec<Block>);

impl Selection {
    /// A longer selection is named by its first areas.
    const MOST_NAMED: usize = 3;

    pub(crate) fn current(&self) -> Option<Block> {
        self.0.last().copied()
    }

    pub(crate) fn select(&mut self, block: Block) {
        self.0 = vec![block];
    }

    /// Adds a block, as Ctrl and a click do. If just that block was selected, it is taken out
    /// instead, and this returns false.
    pub(crate) fn toggle(&mut self, block: Block) -> bool {
        let before = self.0.len();
        self.0.retain(|other| other.area(0) != block.area(0));
        let is_new = self.0.len() == before;
        self.0.extend(is_new.then_some(block));
        is_new
    }

    /// Changes the last block, or else one that begins at `start`.
    pub(crate) fn change(&mut self, start: Place, change: impl FnOnce(&mut Block)) {
        let mut block = self.0.pop().unwrap_or(Block::at(start, Whole::default()));
        change(&mut block);
        self.0.push(block);
    }

    pub(crate) fn areas(&self, sheet: usize) -> Vec<Area> {
        self.0.iter().map(|block| block.area(sheet)).collect()
    }

    /// Names it as Excel does, such as `B2:B8, D:D`.
    pub(crate) fn name(&self) -> String {
        if self.0.iter().any(|it| it.whole.rows && it.whole.columns) {
            return "the whole sheet".into();
        }
        let named = self.0.iter().take(Self::MOST_NAMED);
        let names: Vec<_> = named.map(|block| block.area(0).name()).collect();
        match self.0.len() - names.len() {
            0 => names.join(", "),
            rest => format!("{} and {rest} more", names.join(", ")),
        }
    }
}
