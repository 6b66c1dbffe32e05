//! Where a plot's lines and words go. A series is one path, so thousands of points cost little.

use std::fmt::Write;

use mdl_engine::Day;
use mdl_engine::evaluation::{Plot, Shape, Style};
use mdl_engine::stats::number::{show, show_up_to};

/// An average character of a label is this wide, in the drawing's units.
const CHARACTER_WIDTH: f64 = 6.3;

#[derive(Clone, PartialEq)]
pub(super) struct SvgPath {
    pub(super) class: &'static str,
    pub(super) outline: String,
}

#[derive(Clone, PartialEq)]
pub(super) struct SvgLabel {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) class: &'static str,
    pub(super) text: String,
}

struct AxisTick {
    pixel: f64,
    text: String,
}

#[derive(PartialEq)]
pub(super) struct Drawing {
    width: f64,
    height: f64,
    pub(super) paths: Vec<SvgPath>,
    pub(super) labels: Vec<SvgLabel>,
}

pub(super) fn style_class(style: Style) -> &'static str {
    match style {
        Style::Dots => "dots",
        Style::Rings => "rings",
        Style::Crosses => "crosses",
        Style::Line => "line",
        Style::Dashes => "dashes",
        Style::Halos => "halos",
    }
}

/// Maps the values `low..high` to the pixels `from..to`.
struct Scale {
    low: f64,
    high: f64,
    from: f64,
    to: f64,
}

impl Scale {
    fn new(values: &mut dyn Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        let (low, high) = if low > high { (0.0, 1.0) } else { (low, high) };
        let margin = if high > low {
            (high - low) * 0.04
        } else {
            (high.abs() * 0.001).max(1e-20)
        };
        Self {
            low: if low == 0.0 && high > 0.0 {
                0.0
            } else {
                low - margin
            },
            high: high + margin,
            from,
            to,
        }
    }

    fn at(&self, value: f64) -> f64 {
        self.from + (value - self.low) / (self.high - self.low) * (self.to - self.from)
    }

    /// Places ticks at round values, about `pixels` apart.
    fn ticks(&self, pixels: f64) -> Vec<AxisTick> {
        let rough = (self.high - self.low) * pixels / (self.to - self.from).abs();
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .find(|digit| digit * power >= rough)
            .unwrap_or(10.0)
            * power;
        let values = (0..20)
            .map(|place| ((self.low / step).ceil() + f64::from(place)) * step)
            .take_while(|value| *value <= self.high);
        values
            .map(|value| AxisTick {
                pixel: self.at(value),
                text: show_up_to(value, 6),
            })
            .collect()
    }

    fn date_ticks(&self) -> Vec<AxisTick> {
        let (Some(first), Some(last)) = (
            Day::from_serial(self.low.ceil() as i32),
            Day::from_serial(self.high as i32),
        ) else {
            return vec![];
        };
        let rough = (self.high - self.low) * 75.0 / (self.to - self.from);
        let tick = |day: Day, text| AxisTick {
            pixel: self.at(f64::from(day.serial())),
            text,
        };
        if rough < 20.0 {
            let days = (0..20).map(|place| first.plus_days(place * (rough * 1.2).ceil() as i32));
            return days
                .take_while(|day| *day <= last)
                .map(|day| tick(day, day.brief_month_and_day()))
                .collect();
        }
        let months = [1, 3, 6, 12, 24, 60]
            .into_iter()
            .find(|months| f64::from(*months) * 31.0 >= rough)
            .unwrap_or(600);
        let starts = (0..24).map(|place| first.quarter_start().plus_months(place * months));
        starts
            .filter(|day| (first..=last).contains(day))
            .map(|day| tick(day, day.brief_month_and_year()))
            .collect()
    }
}

impl Drawing {
    pub(super) fn of(plot: &Plot, width: f64) -> Self {
        let mut drawing = Self {
            width,
            height: 0.0,
            paths: vec![],
            labels: vec![],
        };
        match plot.shape {
            Shape::Strip => drawing.strip(plot),
            Shape::Ladder => drawing.ladder(plot),
            Shape::Scatter | Shape::Timeline => drawing.scatter(plot),
        }
        drawing
    }

    pub(super) fn view_box(&self) -> String {
        format!("0 0 {} {}", self.width, self.height)
    }

    fn label(&mut self, x: f64, y: f64, class: &'static str, text: String) {
        let half = if class.contains("middle") {
            (text.chars().count() as f64 * CHARACTER_WIDTH / 2.0).min(self.width / 2.0)
        } else {
            0.0
        };
        // Positions are rounded to a tenth of a pixel, so that an invisible change redraws nothing.
        let [x, y] = [x.max(half).min(self.width - half), y].map(|at| (at * 10.0).round() / 10.0);
        self.labels.push(SvgLabel { x, y, class, text });
    }

    fn segment(&mut self, class: &'static str, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) {
        self.path(class, &format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"));
    }

    /// Consecutive outlines of one class are joined into one path.
    fn path(&mut self, class: &'static str, outline: &str) {
        match self.paths.last_mut() {
            Some(last) if last.class == class => last.outline.push_str(outline),
            _ => self.paths.push(SvgPath {
                class,
                outline: outline.into(),
            }),
        }
    }

    /// A dot is a line of no length with a round cap. Points on the same pixel are drawn once.
    fn points(&mut self, style: Style, points: &mut dyn Iterator<Item = [f64; 2]>) {
        let (mut outline, mut drawn) = (
            String::new(),
            vec![[false; 128]; self.width as usize / 2 + 1],
        );
        for [x, y] in points {
            let (column, row) = (x.round() as i32, y.round() as i32);
            let spot = drawn
                .get_mut(column as usize / 2)
                .and_then(|spots| spots.get_mut(row as usize / 2));
            let taken = spot.is_some_and(|spot| std::mem::replace(spot, true));
            _ = match style {
                Style::Line | Style::Dashes => {
                    write!(
                        outline,
                        "{}{x:.1} {y:.1}",
                        if outline.is_empty() { 'M' } else { 'L' }
                    )
                }
                _ if taken => Ok(()),
                Style::Dots | Style::Rings => write!(outline, "M{column} {row}h.1"),
                Style::Halos => write!(outline, "M{column} {}a6 6 0 1 0 .1 0", row - 6),
                Style::Crosses => write!(outline, "M{} {}l8 8m0-8l-8 8", column - 4, row - 4),
            };
        }
        self.path(style_class(style), &outline);
    }

    fn axis(&mut self, scale: &Scale, ticks: Vec<AxisTick>, y: f64, name: &str) {
        self.segment("axis", [scale.from, y], [scale.to, y]);
        for AxisTick { pixel: x, text } in ticks {
            self.segment("axis", [x, y], [x, y + 4.0]);
            self.label(x, y + 16.0, "tick middle", text);
        }
        self.label(scale.to, y + 30.0, "tick end", name.into());
        self.height = y + if name.is_empty() { 20.0 } else { 34.0 };
    }

    fn strip(&mut self, plot: &Plot) {
        let values = plot
            .series
            .iter()
            .flat_map(|series| &series.points)
            .map(|point| point[0]);
        let scale = Scale::new(
            &mut values
                .chain(plot.marks.iter().map(|mark| mark.value))
                .chain([0.0]),
            6.0,
            self.width - 6.0,
        );
        let mut marks: Vec<_> = plot.marks.iter().collect();
        marks.sort_by(|a, b| a.value.total_cmp(&b.value));
        // Each label takes the first line on which it does not touch the one before.
        let mut ends = [f64::MIN; 3];
        for mark in marks {
            let (x, half) = (
                scale.at(mark.value),
                mark.label.chars().count() as f64 * CHARACTER_WIDTH / 2.0 + 3.0,
            );
            let line = ends.iter().position(|end| *end < x - half).unwrap_or(2);
            ends[line] = x + half;
            self.label(x, 11.0 + 12.0 * line as f64, "middle", mark.label.clone());
            self.segment("mark", [x, 15.0 + 12.0 * line as f64], [x, 72.0]);
        }
        for series in &plot.series {
            let mut stacks = vec![0_u32; self.width as usize / 5 + 1];
            let mut stacked = series.points.iter().filter_map(|point| {
                let x = scale.at(point[0]);
                let height = stacks.get_mut((x / 5.0) as usize)?;
                *height += 1;
                (*height <= 12).then(|| {
                    [
                        x,
                        71.0 - 7.0 * f64::from((*height).min(4))
                            - 2.0 * f64::from(height.saturating_sub(4)),
                    ]
                })
            });
            self.points(series.style, &mut stacked);
        }
        self.axis(&scale, scale.ticks(55.0), 72.0, &plot.x_label);
    }

    fn ladder(&mut self, plot: &Plot) {
        let most = (self.width * 0.48 / CHARACTER_WIDTH) as usize;
        let left = plot
            .marks
            .iter()
            .map(|mark| mark.label.chars().count().min(most))
            .max()
            .unwrap_or(0) as f64
            * CHARACTER_WIDTH
            + 10.0;
        let scale = Scale::new(
            &mut plot.marks.iter().map(|mark| mark.value).chain([0.0]),
            left,
            self.width - 52.0,
        );
        let row = |place: usize| 12.0 + 20.0 * place as f64;
        for (place, mark) in plot.marks.iter().enumerate() {
            self.label(
                left - 8.0,
                row(place) + 4.0,
                "end",
                mark.label.chars().take(most).collect(),
            );
            self.segment(
                "stem",
                [left, row(place)],
                [scale.at(mark.value), row(place)],
            );
            self.label(
                scale.at(mark.value) + 8.0,
                row(place) + 4.0,
                "tick",
                show(mark.value),
            );
        }
        self.points(
            Style::Dots,
            &mut plot
                .marks
                .iter()
                .enumerate()
                .map(|(place, mark)| [scale.at(mark.value), row(place)]),
        );
        self.axis(
            &scale,
            scale.ticks(55.0),
            row(plot.marks.len()) - 6.0,
            &plot.x_label,
        );
    }

    fn scatter(&mut self, plot: &Plot) {
        const TOP: f64 = 20.0;
        const BOTTOM: f64 = 180.0;
        let points = || plot.series.iter().flat_map(|series| &series.points);
        let timeline = plot.shape == Shape::Timeline;
        let right = self.width
            - 8.0
            - plot
                .marks
                .iter()
                .map(|mark| mark.label.chars().count())
                .max()
                .unwrap_or(0) as f64
                * CHARACTER_WIDTH;
        let y_scale = Scale::new(
            &mut points()
                .map(|point| point[1])
                .chain(plot.marks.iter().map(|mark| mark.value))
                .chain(timeline.then_some(0.0)),
            BOTTOM,
            TOP,
        );
        let ticks = y_scale.ticks(30.0);
        let left = ticks.iter().map(|tick| tick.text.len()).max().unwrap_or(0) as f64
            * CHARACTER_WIDTH
            + 8.0;
        let x_scale = Scale::new(&mut points().map(|point| point[0]), left, right);
        self.label(0.0, 10.0, "tick", plot.y_label.clone());
        for AxisTick { pixel: y, text } in ticks {
            self.segment("guide", [left, y], [right, y]);
            self.label(left - 5.0, y + 4.0, "tick end", text);
        }
        for mark in &plot.marks {
            self.segment(
                "mark",
                [left, y_scale.at(mark.value)],
                [right, y_scale.at(mark.value)],
            );
            self.label(
                right + 4.0,
                y_scale.at(mark.value) + 4.0,
                "",
                mark.label.clone(),
            );
        }
        for series in &plot.series {
            self.points(
                series.style,
                &mut series
                    .points
                    .iter()
                    .map(|[x, y]| [x_scale.at(*x), y_scale.at(*y)]),
            );
        }
        self.axis(
            &x_scale,
            if timeline {
                x_scale.date_ticks()
            } else {
                x_scale.ticks(55.0)
            },
            BOTTOM,
            &plot.x_label,
        );
    }
}
