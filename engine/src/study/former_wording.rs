//! Exports hold a choice by its wording, so a wording that has been replaced must still be read.

/// Each line is what an earlier release wrote, and what is written now.
const REWORDED: [[&str; 2]; 5] = [
    ["Mislabelled sample", "Mislabeled sample"],
    ["Another gross failure", "Another clear lab error"],
    ["Matrix spike at the QL (7.1)", "Matrix spike at the QL"],
    [
        "Four or more matrix spikes (7.2)",
        "Four or more matrix spikes",
    ],
    ["Four or more blanks (7.2)", "Four or more blanks"],
];

/// Gives today's wording of a choice. Any other text is returned as it is.
pub(super) fn updated(wording: &str) -> &str {
    let found = REWORDED.iter().find(|[former, _]| *former == wording);
    found.map_or(wording, |[_, now]| now)
}
