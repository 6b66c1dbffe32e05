//! The study that a table makes when it joins none.

use crate::incoming::Incoming;
use mdl_engine::ProcedureId;
use mdl_engine::catalogue::{self, LimitSource, Revision2Scope};
use mdl_engine::study::{Kind, Purpose, Study, field};

/// Where the limits of a table's test come from, unless the table is an MDL study itself.
fn source(table: &Incoming) -> Option<LimitSource> {
    let (study, usual) = (&table.study, catalogue::like(table.name()));
    if table.is_exported {
        None
    } else if !table.has_only_samples() {
        let is_log = study.procedure == ProcedureId::Revision2 && !study.has(Kind::Spike);
        let exempt = usual.filter(|usual| is_log && usual.revision_2 == Revision2Scope::Exempt);
        exempt.map(|usual| usual.source)
    } else if study.measurements.iter().any(|row| row.has_own_limits()) {
        Some(LimitSource::OtherLab)
    } else {
        usual.map(|usual| usual.source)
    }
}

pub(super) fn of(table: &Incoming, is_lab_set_up: bool) -> Study {
    let Some(source) = source(table) else {
        return table.study.clone();
    };
    let mut test = Study::for_test(table.name(), source);
    for field in [&field::METHOD, &field::MATRIX, &field::UNITS] {
        let text = table.study.get(field);
        // A metal may be in mg/L or in ug/L, so its units are never assumed.
        if !text.is_empty() || matches!(source, LimitSource::OwnStudy | LimitSource::OtherLab) {
            test.set(field.key, text);
        }
    }
    if is_lab_set_up {
        test.keep_as(Purpose::OnToday);
    }
    test.measurements.clone_from(&table.study.measurements);
    test
}
