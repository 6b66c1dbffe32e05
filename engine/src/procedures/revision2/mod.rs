//! 40 CFR 136, Appendix B, Revision 2. `docs/revision-2.md` maps its paragraphs to these modules.

mod blanks;
mod data;
mod design;
mod fields;
mod limits;
mod quarters;
mod spikes;
mod stage;
mod timeline;

use super::Procedure;
use super::form::{Form, Grid, RECORD};
use super::settings::SAMPLE;
use super::sheet::{Rule, Sheet};
use crate::study::{Column, Kind, field};
use crate::text::among;
use data::Data;
pub(super) use design::is_statistical;
pub(crate) use fields::METHOD_CHANGED;
use stage::Stage;

const SPIKE_COLUMNS: &[Column] = &[
    Column::Result,
    Column::Level,
    Column::Date,
    Column::Batch,
    Column::Instrument,
];
const BLANK_COLUMNS: &[Column] = &[
    Column::Result,
    Column::Date,
    Column::Batch,
    Column::Instrument,
];

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "revision2",
    title: "EPA Revision 2",
    notice: "The federal procedure in force since 2017.",
    source: "40 CFR 136, Appendix B, Revision 2 (82 FR 40836)",
    form: &Form {
        header: &[
            &field::ANALYTE,
            &field::METHOD,
            &field::INSTRUMENT,
            &field::SPIKE,
            &field::UNITS,
            &field::EVALUATED,
        ],
        inputs: &[],
        grids: &[
            Grid::new(Kind::Spike, "Spikes", "Spike", 7).with(
                SPIKE_COLUMNS,
                &[
                    Column::Prepared,
                    Column::Identified,
                    Column::Analyst,
                    Column::SampleId,
                    Column::Units,
                ],
            ),
            Grid::new(Kind::Blank, "Method blanks", "Blank", 7).with(
                BLANK_COLUMNS,
                &[
                    Column::Prepared,
                    Column::Analyst,
                    Column::SampleId,
                    Column::Units,
                ],
            ),
        ],
        sections: &[
            &fields::EXISTING,
            &fields::CHANGES,
            &fields::BLANK_OPTIONS,
            &fields::MATRIX,
            &fields::REPORTING,
            &RECORD,
        ],
        applies: fields::applies,
    },
    run: Some(run),
    after_adoption: Some(stage::start_next_period),
    ..Procedure::USUAL
};

const SCOPE: Rule = Rule::new("applicability", "The procedure applies", "Revision 2, I(2)");
const DOCUMENTED: Rule = Rule::statistical("documentation", "Documentation", "Revision 2, III");

fn run(sheet: &mut Sheet<'_>) {
    if !check_scope(sheet) {
        return;
    }
    let data = Data::read(sheet);
    let mut stage = Stage::read(sheet, &data);
    design::check(sheet, &data, stage.is_verification());
    let from_spikes = spikes::mdl(sheet, &data);
    let from_blanks = blanks::mdl(sheet, &data);
    stage.check_new_instrument(sheet, &data, from_spikes);
    let spikes_hold = spikes::check_failures(sheet, &data, &mut stage);
    let mdl = limits::greater(sheet, &data, from_spikes, from_blanks).filter(|_| spikes_hold);
    limits::report(sheet, &data, &stage, mdl);
    quarters::check(sheet, &data, &stage);
    stage.record(sheet);
    if !sheet.out.guidance.before_adopting.is_empty() {
        sheet
            .conclusions
            .push("The questions about quarters must be answered before you adopt it.".into());
    }
    check_documentation(sheet);
    timeline::plot(sheet, &data, &stage, mdl);
}

/// Goes by how the analyte's name starts, so that "Phenol" and "Colorimetric iron" are not caught.
fn check_scope(sheet: &mut Sheet<'_>) -> bool {
    let name = sheet.study.name().to_ascii_lowercase().replace('₅', "5");
    let words: Vec<_> = name
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let qualifier = |word: &&&str| {
        among(
            word,
            "total fecal carbonaceous specific 5 day true apparent whole effluent acute chronic field",
        )
    };
    let rest: Vec<_> = words.iter().skip_while(qualifier).copied().collect();
    let exempt = "bod bod5 cbod cbod5 ph color colour conductance conductivity temperature toxicity wet coliform coliforms enterococci";
    let outside = matches!(
        rest.as_slice(),
        ["biochemical", "oxygen", ..] | ["e" | "escherichia", "coli", ..]
    ) || rest.first().is_some_and(|word| among(word, exempt));
    if outside {
        let detail = format!("Revision 2 does not apply to {}.", sheet.study.name());
        sheet.require(&SCOPE, false, detail, "Use a calculated limit instead.");
        sheet.out.guidance.offer = Some(("Use a calculated limit", "calculated"));
    }
    !outside
}

fn check_documentation(sheet: &mut Sheet<'_>) {
    let missing = [&field::METHOD, &field::UNITS, &field::MATRIX]
        .into_iter()
        .filter(|field| {
            sheet.get(field).is_empty()
                && (*field != &field::MATRIX || sheet.get(&SAMPLE) != "water")
        });
    let missing: Vec<_> = missing
        .map(|field| field.label.to_ascii_lowercase())
        .collect();
    let detail = if missing.is_empty() {
        "The method, units and matrix are named.".into()
    } else {
        format!("The record must name the {}.", crate::words::list(&missing))
    };
    sheet.recommend(
        &DOCUMENTED,
        missing.is_empty(),
        detail,
        if missing == ["matrix"] {
            "Fill it in under “Details for the record”."
        } else {
            "Fill that in before you print."
        },
    );
}
