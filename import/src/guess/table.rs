//! A table with its scored columns, and with what the user has said of it. The later stages read this.

use super::corrections::Corrections;
use super::header::Header;
use super::headings::Numbered;
use super::scored::{Naming, ScoredColumn};
use super::tables::{Band, FoundTable};
use super::{labelled, profile};
use crate::area::Area;
use crate::cell_patterns::number;
use crate::layout::{Caption, TableLayout, column_name, is_our_results_csv};
use crate::names::Analytes;
use crate::question::{Question, Topic};
use crate::read::Row;
use crate::role::{ID, LOQ, MDL, Role};
use std::ops::Range;

pub(super) struct ScoredTable<'a> {
    pub(super) band: Band<'a>,
    pub(super) area: Area,
    pub(super) places: Range<usize>,
    /// This is the place of the main row of headings.
    pub(super) heading: Option<usize>,
    pub(super) header: Header,
    pub(super) sample: Vec<Row<'a>>,
    /// They are indexed by the sheet's columns.
    pub(super) columns: Vec<ScoredColumn>,
    /// These are the labels and values near the top.
    pub(super) top_captions: Vec<Caption>,
    /// Its labels run down the side, and each column is a study, as in Appendix C.
    pub(super) is_form: bool,
    pub(super) analytes: &'a Analytes<'a>,
    pub(super) said: Corrections,
    /// The file is read as samples to report. That is decided once all its tables are scored.
    pub(super) are_samples: bool,
}

impl<'a> ScoredTable<'a> {
    pub(super) fn of(found: FoundTable<'a>, analytes: &'a Analytes<'a>) -> Self {
        let header = Header::of(&found);
        let FoundTable {
            band,
            area,
            places,
            heading,
        } = found;
        let sample = profile::sample(&band, header.rows.end..places.end, header.columns.len());
        let top = band
            .rows(places.start..heading.unwrap_or(places.end))
            .take(60);
        let top_captions: Vec<_> = top.flat_map(|row| labelled::captions(row, None)).collect();
        let labels = sample.iter().filter_map(|row| Numbered::of(row.label()));
        let replicates = labels.filter(|it| it.role().is_some() || it.stem.is_empty());
        let is_described = top_captions.iter().any(|it| it.role.describes_a_study());
        let is_form = heading.is_none() && is_described && replicates.count() >= 2;
        let score = |(index, own)| ScoredColumn::of(index, own, &sample, analytes);
        let columns = header
            .columns
            .iter()
            .cloned()
            .enumerate()
            .map(score)
            .collect();
        let mut table = Self {
            band,
            area,
            places,
            heading,
            header,
            sample,
            columns,
            top_captions,
            is_form,
            analytes,
            said: Corrections::default(),
            are_samples: false,
        };
        table.weigh_the_whole_row();
        table
    }

    /// Some scores depend on the other columns.
    fn weigh_the_whole_row(&mut self) {
        let named = self
            .columns
            .iter()
            .filter(|it| it.naming == Naming::Analyte)
            .count();
        let is_ours = is_our_results_csv(&self.headings());
        for column in &mut self.columns {
            let is_headed = column.is(Role::Analyte);
            column.details.retain(|it| match it.role {
                Role::Analyte => is_headed || named < 2,
                // Our own CSV has the test's limits, and a sample's own under other headings.
                MDL | LOQ => !is_ours || column.heading.text.starts_with("Own"),
                role => role != ID || !self.is_form,
            });
        }
    }

    pub(super) fn headings(&self) -> Vec<String> {
        self.columns
            .iter()
            .map(|it| it.heading.text.clone())
            .collect()
    }

    /// Names a column for the user.
    pub(super) fn name(&self, column: usize) -> String {
        column_name(&self.headings(), column)
    }

    /// Finds the columns whose headings give them this role.
    pub(super) fn headed(&self, role: Role) -> impl Iterator<Item = &ScoredColumn> + Clone {
        self.columns.iter().filter(move |it| it.is(role))
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.headed(role).next().is_some()
    }

    /// Finds the column that is likeliest to hold this detail.
    pub(super) fn likeliest(&self, role: Role) -> Option<&ScoredColumn> {
        let claiming = self.columns.iter().filter(|it| it.claim(role).is_some());
        claiming.rev().max_by_key(|it| it.claim(role))
    }

    /// Whether its rows are named as spikes or as blanks.
    pub(super) fn names_its_rows(&self) -> bool {
        self.columns
            .iter()
            .any(|it| it.may_name_rows() && it.profile.kinds() > 0)
    }

    /// Gives the rows that may hold results.
    pub(super) fn data(&self, layout: &TableLayout) -> impl Iterator<Item = Row<'a>> + Clone {
        layout.data.iter().map(|place| self.band.cells.row(*place))
    }

    /// Divides one column by another, in each sampled row where the other is above zero.
    pub(super) fn ratios(&self, column: usize, other: usize) -> Vec<f64> {
        let ratio = |row: &Row<'_>| {
            Some(number(row.get(column))? / number(row.get(other)).filter(|it| *it > 0.0)?)
        };
        self.sample.iter().filter_map(ratio).collect()
    }

    /// Whether most results are within half of their spike level.
    pub(super) fn is_near(&self, results: usize, levels: usize) -> bool {
        let ratios = self.ratios(results, levels);
        let near = ratios.iter().filter(|ratio| (0.5..=1.5).contains(*ratio));
        results != levels && near.count() * 3 > ratios.len() * 2
    }

    /// Whether a column is low beside the spikes, as their blanks would be.
    pub(super) fn is_low(&self, column: usize, spikes: usize) -> bool {
        let ratios = self.ratios(column, spikes);
        ratios.iter().filter(|ratio| **ratio < 0.5).count() * 5 >= ratios.len() * 4
    }

    /// Starts a question that lights these columns. Its answer is kept with the layout.
    pub(super) fn question(&self, topic: Topic, text: &str, columns: &[usize]) -> Question {
        let mut data = self.area.clone();
        data.rows.start = self.sample.first().map_or(1, |row| row.number);
        let lit = columns.iter().map(|column| data.column(*column));
        Question::new(topic.of_layout(&self.header.signature), text).about(lit)
    }
}
