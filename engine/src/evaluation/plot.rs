//! What to plot, in the data's own units. The page decides the pixels.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    pub title: String,
    pub shape: Shape,
    pub x_label: String,
    pub y_label: String,
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// Results along one concentration scale, with marks across it. A point's y is ignored.
    Strip,
    /// A row for each mark, all on one concentration scale.
    Ladder,
    /// y against x, with marks on the y scale.
    Scatter,
    /// A scatter whose x is a date's serial number.
    Timeline,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    pub name: String,
    pub style: Style,
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Style {
    Dots,
    Rings,
    Crosses,
    Line,
    Dashes,
    /// A circle around a point that another series has drawn.
    Halos,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub label: String,
    pub value: f64,
}

impl Plot {
    pub fn new(shape: Shape, title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.into(),
            shape,
            x_label: x_label.into(),
            y_label: y_label.into(),
            series: vec![],
            marks: vec![],
        }
    }

    pub fn series(mut self, name: &str, style: Style, mut points: Vec<[f64; 2]>) -> Self {
        points.retain(|[x, y]| x.is_finite() && y.is_finite());
        if !points.is_empty() {
            self.series.push(Series {
                name: name.into(),
                style,
                points,
            });
        }
        self
    }

    pub fn mark(mut self, label: &str, value: Option<f64>) -> Self {
        self.marks
            .extend(value.filter(|value| value.is_finite()).map(|value| Mark {
                label: label.into(),
                value,
            }));
        self
    }
}
