//! Joining two of the lab's studies, which skips known rows just as an import does.

use mdl_engine::Day;
use mdl_engine::evaluation::Standing;
use mdl_engine::lab::joining::{Handover, NotJoined};
use mdl_engine::reporting::report;
use mdl_engine::study::{Kind, Study};
use mdl_engine::words::count;

use super::overlap::Overlap;

#[derive(Clone, PartialEq)]
pub struct JoinPlan {
    /// This is the study that continues, as it will be.
    pub joined: Study,
    /// These sentences say what will happen.
    pub outcome: Vec<String>,
    /// These sentences say what the user should check.
    pub cautions: Vec<String>,
}

impl JoinPlan {
    /// `record` is the lab's, which holds the flows that were entered by hand.
    pub fn new(
        continuing: &Study,
        other: &Study,
        record: &Study,
        today: Day,
    ) -> Result<Self, NotJoined> {
        let Handover {
            continuing: mut joined,
            incoming,
            left_behind,
            has_two_permits,
        } = Handover::between(continuing, other)?;
        let Overlap {
            is_new,
            mut gains,
            warnings,
        } = Overlap::of(&joined, &incoming);
        gains.spare_entered_flows(&joined, record);
        gains.fill(&mut joined);
        let rows = incoming.measurements.iter().zip(is_new);
        let new: Vec<_> = rows
            .filter(|(_, is_new)| *is_new)
            .map(|(row, _)| row.clone())
            .collect();
        let added = (!new.is_empty()).then(|| super::words::results(&new));
        let known = incoming.measurements.len() - new.len();
        joined.measurements.retain(|row| !row.is_empty());
        joined.measurements.extend(new);

        let newly_held =
            held(&joined, today).saturating_sub(held(continuing, today) + held(other, today));
        let about = |number: usize, noun, rest| {
            (number > 0).then(|| format!("{rest}: {}.", count(number, noun)))
        };
        let outcome = [
            Some(match added { None => "The other study has no new results to add.".into(),
                Some(added) => format!("This study gains {added} from the other."),
            }),
            other.has(Kind::Sample).then(|| "All the samples will be reported against this study's limits.".into()),
            about(known, "result", "In both studies, and kept once"),
            gains.sentence(),
            Some("The other study moves to the archive with all its results and records, and can be restored.".into()),
        ];
        let cautions = [
            about(
                left_behind,
                "result",
                "Run by another method or on a retired instrument, and so left in the archive",
            ),
            about(
                newly_held,
                "sample",
                "On hold afterward, because this study had no limit for them",
            ),
            about(
                warnings.excluded,
                "result",
                "Excluded in the other study but used in this one, until you exclude them here",
            ),
            about(
                warnings.changed,
                "result",
                "Added beside a different result with the same ID and date",
            ),
            gains.warning(),
            has_two_permits
                .then(|| "Both studies have permit limits. Only this study's will apply.".into()),
        ];
        Ok(Self {
            joined,
            outcome: outcome.into_iter().flatten().collect(),
            cautions: cautions.into_iter().flatten().collect(),
        })
    }
}

fn held(study: &Study, today: Day) -> usize {
    let rows = report(study, today).rows;
    rows.iter()
        .filter(|row| matches!(row.standing, Standing::Unreadable | Standing::OnHold))
        .count()
}
