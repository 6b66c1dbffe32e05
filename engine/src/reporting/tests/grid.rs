//! The month's grid: what its cells show, and entering results in it.

use std::sync::Arc;

use super::*;
use crate::lab::{NotPasted, Screen, View};
use crate::reporting::grid::*;
use crate::study::paste::PastedBlock;

/// A lab whose grid for March 2026 has Flow, Ammonia, BOD, pH, and Copper with its MDL and LOQ.
struct Plant {
    lab: Lab,
    grid: MonthGrid,
}

const FLOW: usize = 0;
const NH3: usize = 1;
const BOD: usize = 2;
const PH: usize = 3;
const COPPER: usize = 4;

/// The day is as the calendar has it.
fn at(day: usize, column: usize) -> CellPlace {
    CellPlace {
        day: day - 1,
        column,
    }
}

impl Plant {
    fn with_bod(bod: Study) -> Self {
        let (mut lab, ammonia) = lab_with(case("ammonia.csv").with("analyte=Ammonia"));
        lab.adopt(&ammonia, "2026-01-01", "QA", today()).unwrap();
        for test in [usual("Copper"), bod, usual("pH")] {
            lab.start(test, "set-up");
        }
        lab.start(case("atrazine.csv"), "a worksheet that is no test");
        lab.view = View::of(Screen::Month, "");
        let studies: Vec<_> = lab.studies().cloned().collect();
        let grid = MonthGrid::new(&studies, day("2026-03-01"), "Effluent");
        Self { lab, grid }
    }

    fn new() -> Self {
        Self::with_bod(usual("BOD"))
    }

    fn studies(&self) -> Vec<Arc<Study>> {
        self.lab.studies().cloned().collect()
    }

    fn id(&self, column: usize) -> String {
        self.grid.columns[column].test.clone().unwrap()
    }

    fn column(&self, column: usize) -> MonthColumn {
        let (lab, grid) = (&self.lab, &self.grid);
        let (flows, typed) = (lab.flows(), lab.typed_flow());
        if column == FLOW {
            return grid.flow_column(lab.record(), &self.studies(), &flows, typed.as_ref());
        }
        let study = lab.for_reporting(&grid.near_month(&lab.study(&self.id(column))), &flows);
        let study = typed
            .iter()
            .fold(study, |study, typed| typed.lay_over(study));
        grid.test_column(&study, today())
    }

    fn cell(&self, place: CellPlace) -> GridCell {
        let column = self.grid.columns[place.column].column;
        self.column(place.column)
            .cell(column, place.day)
            .unwrap()
            .clone()
    }

    /// Gives each filled cell of a column as `day:text`, with any mark.
    fn shown(&self, column: usize) -> String {
        let said = |day| {
            let GridCell { shown, mark, .. } = self.cell(at(day, column));
            let mark = mark
                .map(|mark| format!(" {}", mark.word()))
                .unwrap_or_default();
            (!shown.is_empty()).then(|| format!("{day}:{shown}{mark}"))
        };
        (1..=31).filter_map(said).collect::<Vec<_>>().join(", ")
    }

    fn figure(&self, column: usize, id: FigureId) -> Option<f64> {
        self.column(column).foot(FootRow::Figure(id))?.value
    }

    fn overview(&self) -> Overview {
        Overview::of(&[FLOW, NH3, BOD, PH, COPPER].map(|column| self.column(column)))
    }

    /// Types a key at a time, and leaves the cell unfinished.
    fn type_in(&mut self, place: CellPlace, text: &str) {
        for end in (1..=text.len()).chain(text.is_empty().then_some(0)) {
            self.lab.type_in_month(&self.grid, place, &text[..end]);
        }
    }

    fn enter(&mut self, place: CellPlace, text: &str) {
        self.type_in(place, text);
        assert!(self.lab.finish_draft());
    }

    fn paste(&mut self, place: CellPlace, text: &str) -> Result<String, NotPasted> {
        let PastedBlock::Cells(rows) = PastedBlock::read(text) else {
            panic!("{text} is no block");
        };
        let entered = self.lab.paste_in_month(&self.grid, place, &rows)?;
        Ok(entered.to_string())
    }

    fn undo(&mut self) -> String {
        self.lab.undo(&self.lab.view.clone()).unwrap().to_string()
    }

    fn rows(&self, column: usize) -> usize {
        self.lab
            .study(&self.id(column))
            .of_kind(Kind::Sample)
            .count()
    }

    fn permit(&mut self, column: usize, limits: &str) {
        let id = self.id(column);
        self.lab.edit(&id, |study| {
            study.set("Permit from the start at Effluent", limits);
        });
    }
}

#[test]
fn a_new_lab_has_a_column_for_each_test_and_the_usual_points() {
    let plant = Plant::new();
    let names = [FLOW, NH3, BOD, PH, COPPER].map(|column| plant.column(column).name);
    assert_eq!(names, ["Flow", "Ammonia", "BOD", "pH", "Copper"]);
    assert_eq!((plant.grid.columns.len(), plant.grid.day_count()), (7, 31));
    assert_eq!(plant.overview().heading, "No results yet");
    assert_eq!(usual_month(&plant.studies(), today()), day("2026-09-01"));
    let points =
        |plant: &Plant| points_to_offer(&plant.studies(), plant.lab.record(), plant.grid.start);
    assert_eq!(points(&plant), ["Effluent", "Influent"]);

    for (samples, offered) in [
        ("03-02 200 Raw, 03-02 9 Outfall", vec!["Outfall", "Raw"]),
        ("03-02 9 -", vec![""]),
        ("01-02 9 -, 03-02 9 effluent", vec!["effluent", "Influent"]),
        (
            "03-01 9 -, 03-02 9 Effluent",
            vec!["Effluent", "Influent", ""],
        ),
    ] {
        let plant = Plant::with_bod(listed(usual("BOD"), &[Column::Point], samples));
        assert_eq!(points(&plant), offered, "{samples}");
        assert_eq!(usual_month(&plant.studies(), today()), day("2026-03-01"));
    }
}

#[test]
fn figures_follow_each_key_of_a_result_or_a_flow() {
    let mut plant = Plant::new();
    for (day, result, flow) in [(2, "0.30", "1.2"), (4, "0.09", "1.0"), (9, "0.02", "0.8")] {
        plant.type_in(at(day, FLOW), flow);
        plant.type_in(at(day, NH3), result);
    }
    plant.type_in(at(11, NH3), "0.61");
    assert_digits(plant.figure(NH3, FigureId::MonthlyAverage).unwrap(), 0.25);
    assert_eq!(plant.figure(NH3, FigureId::MonthlyLoad), None);
    plant.type_in(at(11, FLOW), "1.5");
    assert_digits(plant.figure(NH3, FigureId::MonthlyLoad).unwrap(), 2.846_025);
    assert_digits(plant.figure(FLOW, FigureId::MonthlyAverage).unwrap(), 1.125);
    assert_eq!(plant.shown(NH3), "2:0.30, 4:0.09 J, 9:<0.043, 11:0.61");
    assert_eq!(plant.cell(at(9, NH3)).typed, "0.02");
    assert_eq!(
        plant.column(NH3).foot(FootRow::Limits).unwrap().text,
        "0.043 / 0.14"
    );
    assert_eq!(plant.rows(NH3), 4);
}

#[test]
fn emptying_a_cell_deletes_its_sample_unless_typing_goes_on() {
    let mut plant = Plant::with_bod(listed(
        usual("BOD"),
        &[Column::Point, Column::Dilution],
        "03-02 4.0 Effluent 2",
    ));
    plant.type_in(at(2, BOD), "");
    assert_eq!(plant.shown(BOD), "");
    plant.enter(at(2, BOD), "5.0");
    assert_eq!(plant.shown(BOD), "2:10 Diluted", "it is still diluted");
    plant.enter(at(2, BOD), "");
    assert_eq!(plant.rows(BOD), 0);
    plant.undo();
    assert_eq!(plant.shown(BOD), "2:10 Diluted");
    plant.type_in(at(3, BOD), "7");
    plant.enter(at(3, BOD), "");
    assert_eq!(plant.rows(BOD), 1);
}

#[test]
fn a_paste_keeps_its_shape_and_is_one_action() {
    let mut plant = Plant::new();
    plant.enter(at(3, BOD), "99");
    let block =
        "0.4\t0.31\t8.4\t7.2\tND\t0.5\t2\r\n\t\t-\t7.0\t\t\t\r\n0.5\t\t1.4\t\t1.5\t0.5\t2\r\n";
    assert_eq!(
        plant.paste(at(2, FLOW), block).unwrap(),
        "Pasted 13 values. That replaced 1 earlier value."
    );
    assert_eq!(
        [FLOW, NH3, BOD, PH, COPPER].map(|column| plant.shown(column)),
        [
            "2:0.4, 4:0.5",
            "2:0.31",
            "2:8.4, 4:<2",
            "2:7.2, 3:7.0",
            "2:<0.5, 4:1.5 J"
        ]
    );
    assert_eq!(plant.rows(COPPER), 2);
    assert!(
        plant
            .undo()
            .starts_with("Undid your edit in Ammonia, Copper, BOD and")
    );
    assert_eq!(
        [FLOW, NH3, BOD].map(|column| plant.shown(column)),
        ["", "", "3:99"]
    );
}

#[test]
fn a_paste_that_cannot_be_in_its_place_enters_nothing() {
    let mut plant = Plant::new();
    let before = plant.lab.checksum();
    assert_eq!(
        plant.paste(at(30, BOD), "1\n2\n3"),
        Err(NotPasted::TooLong { rows: 3, room: 2 })
    );
    assert_eq!(
        plant.paste(at(1, 6), "1\t2"),
        Err(NotPasted::TooWide {
            columns: 2,
            room: 1
        })
    );
    assert_eq!(
        plant.paste(at(1, FLOW), "1\t0.4\n2\t0.4\n3\t\n4\t0.5"),
        Err(NotPasted::HasDays)
    );
    assert_eq!(plant.lab.checksum(), before);
    assert!(
        plant.paste(at(30, BOD), "3\n4\n\n\n").is_ok(),
        "only empty rows are left over"
    );
    for table in ["Flow\tBOD\n0.4\t8", "3/2/2026\t8\n3/3/2026\t9"] {
        assert_eq!(PastedBlock::read(table), PastedBlock::Table);
    }
    assert_eq!(PastedBlock::read("8.4\r\n"), PastedBlock::Text);
}

#[test]
fn another_labs_limits_fill_down_beside_its_results_alone() {
    let mut plant = Plant::new();
    plant
        .paste(at(2, COPPER), "ND\t0.5\t2\n\n1.5\n\n\nND")
        .unwrap();
    assert_eq!(plant.shown(COPPER), "2:<0.5, 4:1.5, 7:ND Held");
    assert!(plant.cell(at(7, COPPER + 1)).is_at_fault);
    for (anchor, end) in [
        (at(2, COPPER + 1), at(6, COPPER + 2)),
        (at(7, COPPER + 1), at(7, COPPER + 1)),
    ] {
        let copper = plant.column(COPPER);
        let columns = plant.grid.columns.clone();
        let typed = |place: CellPlace| match place.column {
            COPPER.. => copper
                .cell(columns[place.column].column, place.day)
                .unwrap()
                .typed
                .clone(),
            _ => String::new(),
        };
        plant
            .lab
            .fill_down_in_month(&plant.grid, CellRange { anchor, end }, typed);
    }
    assert_eq!(plant.shown(COPPER), "2:<0.5, 4:1.5 J, 7:<0.5");
    assert_eq!(plant.shown(COPPER + 2), "2:2, 4:2");
    let range = CellRange {
        anchor: at(1, COPPER),
        end: at(4, COPPER + 2),
    };
    plant.lab.clear_in_month(&plant.grid, range);
    assert_eq!(plant.rows(COPPER), 1);
}

#[test]
fn a_result_that_was_typed_over_can_be_kept_as_another_sample() {
    let mut plant = Plant::new();
    plant
        .paste(at(2, NH3), "0.30\n\n0.09\n\n\n\n\n0.02\n\n0.61")
        .unwrap();
    plant.type_in(at(2, NH3), "0.50");
    let overtyped = plant.lab.overtyped(&plant.grid).unwrap();
    assert_eq!(plant.lab.question_about(&plant.grid, &overtyped), None);
    assert!(plant.lab.finish_draft());
    let question = plant.lab.question_about(&plant.grid, &overtyped).unwrap();
    assert!(question.starts_with("Ammonia on March 2 was 0.30, and is now 0.50."));
    plant.lab.keep_both(&plant.grid, &overtyped);
    assert_digits(plant.figure(NH3, FigureId::MonthlyAverage).unwrap(), 0.275);
    assert!(plant.shown(NH3).starts_with("2:0.30; 0.50 Avg,"));
    assert_eq!(plant.lab.question_about(&plant.grid, &overtyped), None);

    // The daily maximum is on the day's average, 0.40.
    plant.permit(NH3, "daily-maximum 0.45");
    assert_eq!(
        plant.shown(NH3),
        "2:0.30; 0.50 Avg, 4:0.09 J, 9:<0.043, 11:0.61 Over"
    );
    plant.enter(at(2, NH3), "7");
    assert_eq!(
        plant.rows(NH3),
        5,
        "typing leaves a day of two samples alone"
    );
}

#[test]
fn a_days_details_change_add_and_remove_its_samples() {
    let mut bod = listed(
        usual("BOD"),
        &[Column::Point, Column::Date],
        "03-02 4.0 Effluent 2026-03-02",
    );
    bod.row_mut(Kind::Sample, 0).set(Column::Collected, "");
    let mut plant = Plant::with_bod(bod);
    let id = plant.id(BOD);
    let save = |plant: &mut Plant, change: &dyn Fn(&mut Vec<SampleDetails>)| {
        let before = plant.grid.samples_in(&plant.lab.study(&id), 1);
        let mut after = before.clone();
        change(&mut after);
        plant.lab.save_samples(&plant.grid, &id, 1, &before, &after)
    };
    save(&mut plant, &|samples| {
        samples[0].dilution = "3".into();
        samples[0].qualifier = "B".into();
        samples[0].analyzed = "2026-03-07".into();
    })
    .unwrap();
    assert_eq!(
        plant.shown(BOD),
        "2:12 B Diluted",
        "it stays on the day of collection"
    );
    let new = plant.grid.new_sample();
    let second = |result: &str| SampleDetails {
        result: result.into(),
        mdl: "1".into(),
        ..new.clone()
    };
    assert!(save(&mut plant, &|samples| samples.push(second(""))).is_err());
    save(&mut plant, &|samples| samples.push(second("6.0"))).unwrap();
    assert_digits(plant.figure(BOD, FigureId::DailyMaximum).unwrap(), 9.0);
    save(&mut plant, &|samples| {
        assert_eq!(samples.remove(0).qualifier, "B");
    })
    .unwrap();
    assert_eq!(plant.shown(BOD), "2:6.0");
}

#[test]
fn bad_input_is_named_at_its_cell_with_one_note() {
    let mut plant = Plant::new();
    plant
        .paste(
            at(2, FLOW),
            "O.4\t0.31\t8.4\t72\n0.4\t0.31\t8.4\t7.2\n41\n0.4",
        )
        .unwrap();
    assert_eq!(plant.shown(FLOW), "2:O.4 Held, 3:0.4, 4:41 Note, 5:0.4");
    assert_eq!(plant.shown(PH), "2:72 Held, 3:7.2");
    assert!(plant.cell(at(2, PH)).is_at_fault && plant.cell(at(2, FLOW)).is_at_fault);
    assert_digits(plant.figure(BOD, FigureId::MonthlyAverage).unwrap(), 8.4);
    assert_eq!(plant.figure(BOD, FigureId::MonthlyLoad), None);
    let notes = plant.overview().notes;
    let buttons: Vec<_> = notes.iter().map(|note| note.cure_label).collect();
    assert_eq!(buttons, ["Check the flow", "Go to the result"]);
}

#[test]
fn a_typed_flow_takes_the_place_of_those_that_rows_hold() {
    let samples = "03-02 10 Effluent 1.0, 03-02 10 Effluent 2.0, 03-03 10 Effluent 1.0";
    let mut plant = Plant::with_bod(listed(
        usual("BOD"),
        &[Column::Point, Column::Flow],
        samples,
    ));
    assert_eq!(plant.shown(FLOW), "2:1.0; 2.0 Held, 3:1.0");
    let note = plant.overview().notes.remove(0);
    assert!(
        note.text
            .starts_with("March 2: The day has more than one flow: 1.0 and 2.0.")
    );
    plant.enter(at(2, FLOW), "3.0");
    // (10 × 3.0 + 10 × 1.0) ÷ 2 × 8.34
    assert_digits(plant.figure(BOD, FigureId::MonthlyLoad).unwrap(), 166.8);
    plant.enter(at(3, BOD), "");
    assert_eq!(
        plant.shown(FLOW),
        "2:3.0, 3:1.0",
        "a flow outlasts its sample"
    );
    plant
        .lab
        .clear_in_month(&plant.grid, CellRange::of_one(at(3, FLOW)));
    assert_eq!(plant.shown(FLOW), "2:3.0");
    for _ in 0..3 {
        plant.undo();
    }
    assert_eq!(plant.shown(FLOW), "2:1.0; 2.0 Held, 3:1.0");
}

#[test]
fn paper_gives_each_point_a_page_with_its_reasons() {
    let mut plant = Plant::new();
    plant.permit(PH, "daily-minimum 6.0; daily-maximum 9.0");
    plant.paste(at(2, BOD), "8.4\t7.2\nlost\t5.4").unwrap();
    plant.grid.point = "Influent".into();
    plant.enter(at(2, BOD), "210");
    let pages = plant
        .lab
        .month_pages(&plant.studies(), plant.grid.start, today());
    let [effluent, influent] = &pages[..] else {
        panic!()
    };
    assert_eq!(influent.title, "Results for March 2026, Influent");
    let names: Vec<_> = effluent
        .columns
        .iter()
        .map(|own| own.name.as_str())
        .collect();
    assert_eq!(names, ["BOD", "pH"]);
    let lowest = effluent.columns[1]
        .foot(FootRow::Figure(FigureId::DailyMinimum))
        .unwrap();
    assert_eq!(
        (lowest.mark, lowest.limit.as_str()),
        (Some(CellMark::Low), "6.0")
    );
    assert!(
        effluent
            .overview
            .heading
            .starts_with("1 figure is outside the permit's limits and")
    );
    assert!(effluent.reasons[0].starts_with("pH: The result of March 3 (5.4 SU)"));
    assert!(effluent.overview.notes[0].text.contains("March 3: “lost”"));
    let judged = effluent.settings.iter();
    let judged: Vec<_> = judged.filter(|line| line.contains("NR 106")).collect();
    assert_eq!(
        judged,
        ["Outcomes are judged by Wisconsin's rules (NR 106, wastewater)."]
    );
}

#[test]
fn leaving_out_far_samples_changes_no_figure_of_any_month() {
    let mut bod =
        usual("BOD").with("Permit from the start=weekly-average 9; monthly-load 50; week saturday");
    for number in 0..120 {
        let point = if number == 0 {
            "Lagoon"
        } else {
            ["Effluent", "Influent"][number % 2]
        };
        let cells = [
            (
                Column::Collected,
                &*day("2026-01-01").plus_days(2 * number as i32).to_string(),
            ),
            (Column::Point, point),
            (Column::Flow, "0.5"),
        ];
        bod = bod.rows(Kind::Sample, &(number * 7 % 23).to_string(), &cells);
    }
    let bod = Arc::new(bod);
    for whole in months(&bod, today()) {
        let grid = MonthGrid::new(std::slice::from_ref(&bod), whole.start, &whole.point);
        let near = grid.near_month(&bod);
        assert!(near.measurements.len() < 70);
        let [cut, all] = [&near, &bod].map(|study| grid.test_column(study, today()));
        assert!(cut == all, "{}", whole.title());
    }
}

#[test]
fn an_estimate_above_its_limit_says_why_it_complies() {
    let mut plant = Plant::new();
    plant.permit(NH3, "daily-maximum 0.05");
    plant.enter(at(2, NH3), "0.09");
    assert_eq!(plant.shown(NH3), "2:0.09 J");
    let pages = plant
        .lab
        .month_pages(&plant.studies(), plant.grid.start, today());
    assert_eq!(
        pages[0].overview.heading,
        "Every figure with a permit limit complies"
    );
    let cell = plant.cell(at(2, NH3));
    for why in [&pages[0].reasons[0], cell.remarks.last().unwrap()] {
        assert!(
            why.contains("permit limit of 0.05") && why.contains("LOQ"),
            "{why}"
        );
    }
}

#[test]
fn a_week_has_the_decimal_places_of_its_month() {
    let mut plant = Plant::new();
    for (day, result) in [(3, "8.4"), (10, "12"), (12, "31")] {
        plant.enter(at(day, BOD), result);
    }
    let column = plant.column(BOD);
    let week = column.foot(FootRow::Figure(FigureId::WeeklyAverage));
    assert_eq!(week.unwrap().text, "21.5");
}

#[test]
fn words_in_place_of_a_count_are_not_steered_to_a_non_detect() {
    for (typed, cure) in [("TNTC", "Type > and"), ("n/a", "leave the cell empty")] {
        let mut plant = Plant::new();
        plant.enter(at(3, BOD), typed);
        let said = plant.cell(at(3, BOD)).remarks.join(" ");
        assert!(said.contains(cure) && !said.contains("ND"), "{said}");
    }
}

#[test]
fn a_dilution_is_marked_and_is_pointed_out_when_its_result_is_typed_over() {
    let mut plant = Plant::new();
    plant.enter(at(3, NH3), "2.85");
    plant.lab.edit(&plant.id(NH3), |study| {
        study.row_mut(Kind::Sample, 0).set(Column::Dilution, "5");
    });
    assert_eq!(plant.shown(NH3), "3:14.25 Diluted");
    plant.type_in(at(3, NH3), "14.0");
    let overtyped = plant.lab.overtyped(&plant.grid).unwrap();
    assert!(plant.lab.finish_draft());
    let question = plant.lab.question_about(&plant.grid, &overtyped).unwrap();
    assert!(
        question.contains("multiplied by the sample's dilution of 5"),
        "{question}"
    );
}

#[test]
fn a_day_over_its_limit_is_told_while_another_result_is_held() {
    let mut plant =
        Plant::with_bod(usual("BOD").with("Permit from the start at Effluent=daily-maximum 45"));
    plant.enter(at(3, BOD), "90");
    plant.enter(at(5, BOD), "x");
    let Overview { status, notes, .. } = plant.overview();
    assert_eq!(status, crate::evaluation::Status::Fail);
    assert!(
        notes[0]
            .text
            .starts_with("BOD on day 3: This result (90) is over"),
        "{notes:?}"
    );
}

#[test]
fn a_day_is_not_called_over_its_limit_while_its_results_are_in_dispute() {
    let mut plant =
        Plant::with_bod(usual("BOD").with("Permit from the start at Effluent=daily-maximum 45"));
    plant.enter(at(3, BOD), "90");
    let mut disputed = Study::clone(&plant.lab.study(&plant.id(BOD)));
    disputed.unsettled.insert(crate::study::Unsettled::Samples);
    let overview = Overview::of(&[Arc::new(plant.grid.test_column(&disputed, today()))]);
    assert_eq!(overview.status, crate::evaluation::Status::Advice);
}

#[test]
fn a_point_is_not_called_compliant_while_a_new_one_may_hold_its_results() {
    let samples = "03-02 10 Effluent, 03-09 95 Final, 03-09 200 Influent";
    let mut plant = Plant::with_bod(at_points("BOD", "monthly-average 30", samples));
    let Overview { status, notes, .. } = plant.overview();
    assert_eq!(status, crate::evaluation::Status::Advice);
    let cures: Vec<_> = notes.into_iter().map(|note| note.cure).collect();
    assert_eq!(
        cures,
        [Some(crate::reporting::Cure::Tab {
            point: "Final".into()
        })]
    );

    let bod = plant.id(BOD);
    plant.lab.edit(&bod, |study| {
        study.set("Permit from the start at Final", "no limits");
    });
    assert_eq!(plant.overview().status, crate::evaluation::Status::Pass);
}

#[test]
fn a_low_ph_is_told_although_another_result_has_no_date() {
    let mut plant = Plant::new();
    plant.enter(at(3, PH), "5.4");
    let ph = plant.id(PH);
    plant.lab.edit(&ph, |study| {
        study.set("Permit from the start at Effluent", "daily-minimum 6");
        let undated = Measurement::new(Kind::Sample).with(Column::Result, "7");
        study.push(undated.with(Column::Point, "Effluent"));
    });
    assert_eq!(plant.overview().status, crate::evaluation::Status::Fail);
}
