//! How far a workbook's formula can follow a change that is made in the workbook.

/// A figure or a check shows this when its formula cannot follow a change.
pub(crate) const OUT_OF_DATE: &str = "Out of date";

/// A change to a workbook since its export. Each is harder to follow than the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Nothing,
    /// A result, or a setting that the formulas read, is now another number.
    Number,
    /// A result was cleared, or one of Appendix C's spare rows was filled in.
    Count,
    /// This is any other change, such as a new non-detect, another date or an inserted row.
    #[default]
    Other,
}

/// Says when a formula is still the rule that the procedure would apply. By default it always is.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Holds {
    pub(crate) up_to: Change,
    /// Each condition is written like a figure's formula, and must be true.
    pub(crate) conditions: Vec<String>,
}

impl Holds {
    pub(crate) fn up_to(change: Change) -> Self {
        Self {
            up_to: change,
            conditions: vec![],
        }
    }

    pub(crate) fn and(mut self, condition: &str) -> Self {
        if !self.conditions.iter().any(|known| known == condition) {
            self.conditions.push(condition.into());
        }
        self
    }

    /// Makes this hold only when `other` holds too.
    pub(crate) fn narrow(&mut self, other: &Self) {
        self.up_to = self.up_to.min(other.up_to);
        for condition in &other.conditions {
            *self = std::mem::take(self).and(condition);
        }
    }
}

/// Joins conditions into one that is true when they all are.
pub(crate) fn all_of(conditions: &[impl AsRef<str>]) -> String {
    let conditions: Vec<_> = conditions.iter().map(AsRef::as_ref).collect();
    match conditions[..] {
        [] => "TRUE".into(),
        [only] => only.into(),
        _ => format!("AND({})", conditions.join(",")),
    }
}
