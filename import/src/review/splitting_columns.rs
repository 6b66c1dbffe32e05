//! An unused column that splits a study's results into groups.

use std::collections::HashSet;

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped};
use super::flags::is_flag;
use super::summary_stats::{SummaryStats, step};
use super::unused_columns::{TextGroup, UnusedColumn};
use crate::apply::FoundResult;
use crate::asking::Key;
use crate::cell_patterns::{mentions, yes_or_no};
use crate::layout::{Role, Skip, Then};
use mdl_engine::study::{Column, Kind};
use mdl_engine::text::{among, folded};
use mdl_engine::words::{count, quoted};

/// Headings of columns that judge a result, and of those that only say who, where or when.
const JUDGING: &str = "status state flag flags valid validation use used usable reportable accepted censor censored detect letter";
const HARMLESS: &str = "by analyst reviewer operator user initials lot vial cup rack tray position pos well seq sequence \
    client project order file time date day week month year quarter batch run bench room column cell dilution id no";
/// The stages that a good result goes through.
const APPROVING: &str = "entered analyzed analysed reviewed verified validated approved authorized authorised accepted \
    complete completed final released reported";
/// With more texts than this, a column is a list of names and sorts nothing.
const MOST_GROUPS: usize = 12;

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (mut doubts, mut asked) = (Vec::new(), Vec::new());
    for mut unused in UnusedColumn::each(context, |role| role == Role::Ignored) {
        if unused
            .results()
            .all(|(_, group, result)| result.get(Column::Point) == unused.groups[group].text)
        {
            continue;
        }
        unused.join_marks();
        let Some(mut split) = unused.split() else {
            continue;
        };
        unused.blame_the_few(&mut split);
        // Two columns may say the same of the same rows.
        let locations = unused.groups[split.odd].locations();
        if !asked.contains(&locations) {
            asked.push(locations);
            doubts.push(unused.doubt(&split));
        }
    }
    doubts
}

/// What a group's results show.
#[derive(Clone, Copy, PartialEq)]
enum GroupPattern {
    /// They are all one number, which the others are not.
    Limit,
    Differ,
    /// It is one or two results, beyond all the others.
    Stray,
}

impl GroupPattern {
    /// What sets some results apart from the rest of their kind. `step` is their last digit.
    fn of(kind: Kind, own: SummaryStats, rest: SummaryStats, step: f64) -> Option<Self> {
        let gap = own.gap(rest);
        let is_one_number =
            own.n >= 2 && own.most - own.least < step / 2.0 && own.least >= 5.0 * step;
        let is_wide = gap > (2.0 * (own.sd + rest.sd)).max(2.5 * step)
            && gap > 0.2 * own.mean.abs().min(rest.mean.abs());
        if kind != Kind::Spike
            && is_one_number
            && (gap > 0.0 || own.n >= 3)
            && (rest.most > rest.least || rest.n == 1)
        {
            Some(Self::Limit)
        } else if own.n.min(rest.n) >= 2 && is_wide {
            Some(Self::Differ)
        } else {
            (own.n <= 2 && rest.n >= 5 && gap > rest.sd.max(step)).then_some(Self::Stray)
        }
    }
}

struct Split {
    /// The group that is unlike the rest.
    odd: usize,
    likeliest: &'static str,
    is_safe: bool,
}

impl<'a> UnusedColumn<'a> {
    /// Drops the texts that were asked about for their words. In a column that is mostly empty, any
    /// other text is one and the same mark.
    fn join_marks(&mut self) {
        let all: usize = self.groups.iter().map(|group| group.results.len()).sum();
        let is_unmarked =
            |group: &TextGroup<'_>| group.text.is_empty() && group.results.len() * 3 >= all * 2;
        if self.groups.len() <= MOST_GROUPS || self.groups.iter().any(is_unmarked) {
            self.groups.retain(|group| !is_flag(group.text));
        }
        if let Some(place) = self
            .groups
            .iter()
            .position(is_unmarked)
            .filter(|_| self.groups.len() > 2)
        {
            let (unmarked, text) = (self.groups.remove(place), self.groups[0].text);
            let results = self
                .groups
                .drain(..)
                .flat_map(|group| group.results)
                .collect();
            self.groups = vec![unmarked, TextGroup { text, results }];
        }
    }

    /// Each result's study and group, and the result.
    fn results(&self) -> impl Iterator<Item = (usize, usize, &'a FoundResult)> {
        let groups = self.groups.iter().enumerate();
        groups.flat_map(|(place, group)| {
            group
                .results
                .iter()
                .map(move |(study, result)| (*study, place, *result))
        })
    }

    /// For each group, the signs that it shows; and how many lists of one study and kind have several groups.
    fn signs(&self) -> (Vec<Vec<GroupPattern>>, usize) {
        let (mut signs, mut lists) = (vec![vec![]; self.groups.len()], 0);
        for ((study, kind), results) in
            grouped(self.results(), |(study, _, result)| (*study, result.kind()))
        {
            let numbers: Vec<_> = results
                .iter()
                .filter_map(|(_, group, result)| Some((*group, result.number()?)))
                .collect();
            if numbers.iter().all(|(group, _)| *group == numbers[0].0) {
                continue;
            }
            lists += 1;
            let step = step(self.context.outcome.studies[study].in_use());
            for (group, signs) in signs.iter_mut().enumerate() {
                let spread = |is_own: bool| {
                    let side = numbers
                        .iter()
                        .filter(|number| (number.0 == group) == is_own);
                    SummaryStats::of(&side.map(|number| number.1).collect::<Vec<_>>())
                };
                signs.extend(
                    spread(true)
                        .zip(spread(false))
                        .and_then(|(own, rest)| GroupPattern::of(kind, own, rest, step)),
                );
            }
        }
        (signs, lists)
    }

    /// Whether the column only follows the date or the batch, as an analyst's name does.
    fn follows_the_day(&self) -> bool {
        let days = grouped(self.results(), |(.., result)| {
            (result.measurement.date(), result.get(Column::Batch))
        });
        days.iter().any(|day| day.1.len() > 1)
            && days
                .iter()
                .all(|(_, results)| results.iter().all(|result| result.1 == results[0].1))
    }

    /// Whether one study mixes two bases, such as "as N" and "as NO3", or "dissolved" and "total".
    fn is_basis(&self) -> bool {
        let names_one = |group: &TextGroup<'_>| {
            group.text.to_lowercase().starts_with("as ")
                || among(&folded(group.text), "dissolved filtered")
        };
        let shares_a_study = || {
            let pairs: HashSet<_> = self
                .results()
                .map(|(study, group, _)| (study, group))
                .collect();
            pairs
                .iter()
                .map(|pair| pair.0)
                .collect::<HashSet<_>>()
                .len()
                < pairs.len()
        };
        (mentions(
            &self.block.headings[self.column],
            "basis speciation fraction",
        ) || self.groups.iter().any(names_one))
            && shares_a_study()
    }

    fn split(&self) -> Option<Split> {
        let (heading, groups) = (&self.block.headings[self.column], &self.groups);
        (2..=MOST_GROUPS).contains(&groups.len()).then_some(())?;
        let ((signs, lists), is_basis) = (self.signs(), self.is_basis());
        // Among many studies, one will show a sign by chance.
        let showing = |sign: GroupPattern| {
            let shows = |group: &usize| {
                signs[*group].iter().filter(|own| **own == sign).count() * 4 >= lists
            };
            (0..groups.len())
                .filter(shows)
                .min_by_key(|group| groups[*group].results.len())
        };
        let is_judging = mentions(heading, JUDGING)
            || groups
                .iter()
                .all(|group| group.text.is_empty() || yes_or_no(group.text).is_some());
        let is_harmless = mentions(heading, HARMLESS) && !is_judging;
        let rarest = (0..groups.len())
            .min_by_key(|group| (groups[*group].text.is_empty(), groups[*group].results.len()))?;
        let are_blanks = groups.len() == 2
            && groups[rarest]
                .results
                .iter()
                .all(|(_, result)| result.kind() == Kind::Blank);
        let (odd, likeliest, is_safe) = match [
            GroupPattern::Limit,
            GroupPattern::Differ,
            GroupPattern::Stray,
        ]
        .map(showing)
        {
            // Blanks alone make no study.
            _ if is_basis => (rarest, if are_blanks { "out" } else { "apart" }, false),
            _ if lists == 0 || is_harmless => return None,
            [Some(group), ..] if groups.len() <= 3 => (group, "non-detect", false),
            [_, Some(group), _] => (group, "keep", false),
            _ if groups
                .iter()
                .all(|group| among(&folded(group.text), APPROVING)) =>
            {
                return None;
            }
            _ if is_judging && groups.len() <= 3 => (rarest, "keep", false),
            _ if groups.len() > 2 => return None,
            [.., Some(group)] => (group, "keep", false),
            _ if self.follows_the_day() => return None,
            _ => (rarest, "keep", true),
        };
        Some(Split {
            odd,
            likeliest,
            is_safe,
        })
    }

    /// Where the usual group is the one that stands out, it is all the others that are odd.
    fn blame_the_few(&mut self, split: &mut Split) {
        if split.likeliest == "keep"
            && self.groups[split.odd].results.len() * 2 > self.results().count()
        {
            let (usual, text) = (self.groups.remove(split.odd), self.groups[0].text);
            let results = self
                .groups
                .drain(..)
                .flat_map(|group| group.results)
                .collect();
            (self.groups, split.odd) = (vec![usual, TextGroup { text, results }], 1);
        }
    }

    fn doubt(&self, split: &Split) -> Doubt {
        let (odd, locations) = (
            self.groups[split.odd].text,
            self.groups[split.odd].locations(),
        );
        let text = format!(
            "Under {}, {} {} {} ({}), unlike the rest of the study. What does that mean?",
            self.block.column_name(self.column),
            count(locations.len(), "result"),
            if locations.len() == 1 { "has" } else { "have" },
            if odd.is_empty() {
                "nothing".into()
            } else {
                quoted(odd)
            },
            self.context.rows(&locations),
        );
        // Of two groups, the usual one keeps the study's name.
        let renamed = self
            .groups
            .iter()
            .filter(|group| self.groups.len() > 2 || group.text == odd);
        let apart = renamed.map(|group| {
            LayoutChange::Results(group.locations(), Then::SeparateStudy(group.text.into()))
        });
        Doubt::new(
            Key::of_layout(
                &self.block.signature,
                format!("split:{}:{odd}", self.column),
            ),
            text,
        )
        .or_keep("Nothing: they count like the rest")
        .or_non_detects("They are non-detects", &locations)
        .or_leave_out(
            "They do not belong: leave them out",
            &locations,
            Skip::Answer,
        )
        .answer(
            "apart",
            "They are another test: make a study for each",
            apart,
        )
        .safe_if(split.is_safe)
        .likeliest(split.likeliest)
    }
}
