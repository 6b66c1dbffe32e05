//! The selection in the import's grid. The page builds only for a browser, but this part needs none.
#![cfg(feature = "files")]

#[path = "../src/components/import/grid/selection.rs"]
mod selection;

use mdl_import::area::Area;
use selection::{Block, Place, Selection, Whole};

fn place(row: usize, column: usize) -> Place {
    Place { row, column }
}

fn cell(row: usize, column: usize) -> Block {
    Block::at(place(row, column), Whole::default())
}

#[test]
fn a_block_keeps_its_anchor_as_its_end_moves() {
    let mut selection = Selection::default();
    selection.select(cell(5, 2));
    selection.change(place(1, 0), |block| block.end = place(8, 3));
    assert_eq!(selection.name(), "C5:D8");
    selection.change(place(1, 0), |block| block.end = place(2, 1));
    assert_eq!(selection.name(), "B2:C5");
    assert_eq!(selection.current().unwrap().anchor, place(5, 2));
}

#[test]
fn whole_rows_and_columns_run_through_the_sheet() {
    let mut selection = Selection::default();
    selection.change(place(3, 1), |block| block.whole.columns = true);
    let column = Area {
        sheet: 2,
        rows: Area::ALL_ROWS,
        columns: 1..2,
    };
    assert_eq!(selection.areas(2), [column]);
    selection.change(place(1, 0), |block| block.whole.rows = true);
    assert_eq!(selection.name(), "the whole sheet");
    selection.change(place(1, 0), |block| block.whole.columns = false);
    assert_eq!(selection.name(), "3:3");
}

#[test]
fn ctrl_adds_a_block_or_takes_it_out_again() {
    let mut selection = Selection::default();
    for row in 1..=5 {
        assert!(selection.toggle(cell(row, 0)));
    }
    assert_eq!(selection.name(), "A1, A2, A3 and 2 more");
    assert!(!selection.toggle(cell(2, 0)));
    assert_eq!(selection.name(), "A1, A3, A4 and 1 more");
    selection.select(cell(9, 27));
    assert_eq!(selection.name(), "AB9");
}
