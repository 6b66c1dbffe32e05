//! A dot plot of a study's results, which makes a wrong column plain to see.

use std::fmt::Write;

use super::apply::{FoundResult, FoundStudy, ParsedResult};
use super::preview::{DotPlot, DotSeries};
use mdl_engine::stats::number::show_up_to;
use mdl_engine::study::reading::over_range;
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::count;

const WIDTH: f64 = 240.0;
const HEIGHT: f64 = 44.0;
/// The margin leaves room for a dot at the edge.
const MARGIN: f64 = 4.0;
const MOST_DOTS: usize = 80;

/// Each kind's results run from left to right, on one scale that has zero in it.
pub(super) fn of(found: &FoundStudy) -> DotPlot {
    let numbers = || found.in_use().filter_map(FoundResult::number);
    let (least, most) = (numbers().fold(0.0, f64::min), numbers().fold(0.0, f64::max));
    let scale = (HEIGHT - 2.0 * MARGIN) / (most - least).max(1e-300);
    let y = |value: f64| HEIGHT - MARGIN - (value - least) * scale;
    let of_kind = |kind: Kind| {
        let (numbers, all) = (found.numbers(kind), found.of_kind(kind).count());
        let mut text = count(all, kind.name());
        let extremes = [f64::min, f64::max].map(|pick| numbers.iter().copied().reduce(pick));
        if let [Some(low), Some(high)] = extremes {
            let is_over = |it: &FoundResult| {
                it.number() == Some(high) && over_range(it.get(Column::Result)).is_some()
            };
            let sign = if found.of_kind(kind).any(is_over) {
                ">"
            } else {
                ""
            };
            let [low, high] = [low, high].map(|it| show_up_to(it, 5));
            _ = match numbers.len() {
                1 => write!(text, ", {sign}{high}"),
                _ => write!(text, ", {low} to {sign}{high}"),
            };
        }
        let mut dots = String::new();
        let every = numbers.len().div_ceil(MOST_DOTS);
        for (place, value) in numbers.iter().enumerate() {
            if place % every == 0
                || (extremes.contains(&Some(*value)) && dots.len() < 30 * MOST_DOTS)
            {
                let x =
                    MARGIN + (place as f64 + 0.5) / numbers.len() as f64 * (WIDTH - 2.0 * MARGIN);

                _ = write!(dots, "M{} {}h0", x.round() as i32, y(*value).round() as i32);
            }
        }
        let non_detects = found
            .of_kind(kind)
            .filter(|result| result.value == ParsedResult::NonDetect)
            .count();
        if non_detects > 0 {
            _ = write!(text, ", {non_detects} not detected");
        }
        (all > 0).then(|| DotSeries {
            class: kind.name().into(),
            caption: text,
            path: dots,
        })
    };
    let excluded = found.results.len() - found.in_use().count();
    let zero = DotSeries {
        class: "zero".into(),
        caption: if excluded > 0 {
            format!("{excluded} excluded")
        } else {
            String::new()
        },
        path: format!("M0 {:.0}h{WIDTH}", y(0.0)),
    };
    Kind::ALL
        .into_iter()
        .filter_map(of_kind)
        .chain([zero])
        .collect()
}
