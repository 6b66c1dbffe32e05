//! A confirmation or an exclusion holds for one result, and not for what is typed over it.

use super::*;
use mdl_engine::evaluation::{Query, Standing};

fn queries(lab: &Lab, id: &str) -> Vec<Query> {
    lab.evaluate(&lab.study(id), today()).guidance.queries
}

#[test]
fn changing_a_confirmed_result_clears_the_confirmation() {
    let (mut lab, _, id) = two_pcs();
    enter(&mut lab, &id, 2, "2.1");
    lab.confirm(&id, &queries(&lab, &id)[0], "Read twice");
    assert_eq!(lab.study(&id).run().guidance.queries, []);
    let latest = lab.history(Some(&id), false, 1).items.remove(0);
    assert!(format!("{latest:?}").contains("Read twice"));

    for result in ["2.2", "2.1"] {
        assert!(enter(&mut lab, &id, 2, result));
        assert_eq!(queries(&lab, &id).len(), 1);
    }
    assert!(lab.undo(&worksheet(&id)).is_ok() && lab.undo(&worksheet(&id)).is_ok());
    assert_eq!((queries(&lab, &id), conflict_kinds(&lab)), (vec![], vec![]));
}

#[test]
fn a_confirmation_does_not_reach_a_result_typed_on_another_pc() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 2, "2.1");
    exchange(&mut first, &mut second);
    let seen = queries(&first, &id).remove(0);
    first.confirm(&id, &seen, "Read twice");
    enter(&mut second, &id, 2, "21");
    exchange(&mut first, &mut second);
    first.confirm(&id, &seen, "Read three times");
    assert_eq!(queries(&first, &id)[0].rows[0].result, "21");
}

/// The lead study, with 4.8 typed over its excluded 6.8.
fn retyped_lead() -> (Lab, String) {
    let (mut lab, id) = lab_with(case("lead.csv"));
    lab.edit(&id, |study| {
        let row = study.row_mut(Kind::Spike, 4);
        row.set(Column::Excluded, "Grubbs outlier");
        row.set(Column::Cause, "none-known");
    });
    assert!(!enter(&mut lab, &id, 5, "4.8"));
    let [asked] = &lab.held_exclusions()[..] else {
        panic!()
    };
    assert_eq!(
        [&asked.old, &asked.new, &asked.reason],
        ["6.8", "4.8", "Grubbs outlier"]
    );
    (lab, id)
}

#[test]
fn a_result_typed_over_an_excluded_one_may_count() {
    let (mut lab, id) = retyped_lead();
    lab.answer_exclusions(true);
    let evaluation = lab.study(&id).run().has("n", 8.0).has("mean", 4.725);
    assert_eq!(
        (evaluation.rows[4].standing, &*evaluation.rows[4].note),
        (Standing::Used, "")
    );
    assert_eq!((lab.draft(), conflict_kinds(&lab)), (None, vec![]));
    let latest = format!("{:?}", lab.history(Some(&id), false, 1).items);
    assert!(
        latest.contains("6.8") && latest.contains("Grubbs outlier"),
        "{latest}"
    );

    assert!(lab.undo(&worksheet(&id)).is_ok());
    assert!(spikes(&lab, &id).contains("6.8"));
    lab.study(&id).run().has("n", 7.0);
}

#[test]
fn or_it_may_stay_excluded() {
    let (mut lab, id) = retyped_lead();
    lab.answer_exclusions(false);
    assert_eq!(lab.draft(), None);
    assert!(!spikes(&lab, &id).contains("6.8"));
    lab.study(&id).run().has("n", 7.0);
}

#[test]
fn emptying_the_cell_first_or_pasting_asks_too() {
    let (mut lab, id) = retyped_lead();
    lab.discard_draft();
    assert!(enter(&mut lab, &id, 5, ""));
    lab.edit(&id, |study| {
        study.fill(
            Kind::Spike,
            4,
            &[Column::Result],
            &[vec!["4.8".into()]],
            today(),
        );
    });
    assert_eq!(lab.held_exclusions().len(), 1);
}
