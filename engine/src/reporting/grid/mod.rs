//! The month as plants keep it, for one sampling point: days down, tests across, figures at the foot.
//!
//! A [`MonthGrid`] says where each cell is. What the cells hold is worked out one [`MonthColumn`] at
//! a time, so that a keystroke assesses one test, and only the samples near the month.

mod choices;
mod column;
mod details;
mod flow_column;
mod layout;
mod near_month;
mod overview;
mod paper;
mod point_flows;
mod test_column;

pub use choices::{
    imported_samples, is_usual_point, months_to_offer, points_to_offer, usual_month,
};
pub use column::{CellMark, FootCell, FootRow, GridCell, GridNote, MonthColumn};
pub use details::SampleDetails;
pub use flow_column::TypedFlow;
pub use layout::{CellPlace, CellRange, GridColumn, MonthGrid, point_name};
pub use overview::Overview;
pub use paper::PointPage;
pub use point_flows::PointFlows;
