//! What to plot, in the data's own units. The page decides the pixels.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Plot {
    pub(crate) title: String,
    pub(crate) shape: Shape,
    pub(crate) x_label: String,
    pub(crate) y_label: String,
    pub(crate) series: Vec<Series>,
    pub(crate) marks: Vec<Mark>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Shape {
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
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) style: Style,
    pub(crate) points: Vec<[f64; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Style {
    Dots,
    Rings,
    Crosses,
    Line,
    Dashes,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub(crate) label: String,
    pub(crate) value: f64,
}

impl Plot {
    pub(crate) fn new(shape: Shape, title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.into(),
            shape,
            x_label: x_label.into(),
            y_label: y_label.into(),
            series: vec![],
            marks: vec![],
        }
    }

    pub(crate) fn series(mut self, name: &str, style: Style, mut points: Vec<[f64; 2]>) -> Self {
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

    pub(crate) fn mark(mut self, label: &str, value: Option<f64>) -> Self {
        self.marks
            .extend(value.filter(|value| value.is_finite()).map(|value| Mark {
                label: label.into(),
                value,
            }));
        self
    }
}
