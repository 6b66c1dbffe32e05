//! Files that the import has never seen: each is read right or asked about, and a clean one needs no question.

use super::form_generator::Form;
use super::table_generator::{Made, Trouble};
use super::*;

/// `MDL_SEEDS` tries more. The last few are rare kinds: two unknown names under one spike level,
/// an unknown run of replicates beside unknown analytes, and three blanks that are equal by chance.
fn seeds() -> impl Iterator<Item = u64> {
    let usual = 0..std::env::var("MDL_SEEDS").map_or(400, |seeds| seeds.parse().unwrap());
    usual.chain([646, 928, 1887, 2126])
}

/// Whether each study has just its own spikes and blanks, so that its MDL is right.
fn is_right(made: &Made, found: &Previewed) -> bool {
    let results = |study: &Study, kind| -> Vec<_> {
        let rows = study.of_kind(kind).filter(|(_, row)| !row.is_excluded());
        rows.map(|(_, row)| row.get(Column::Result).parse::<f64>().ok())
            .collect()
    };
    found.studies.len() == made.studies.len()
        && made
            .studies
            .iter()
            .zip(&found.studies)
            .all(|(known, study)| {
                results(study, Kind::Spike)
                    .into_iter()
                    .eq(known.spikes.iter().copied().map(Some))
                    && results(study, Kind::Blank) == known.blanks
            })
}

#[test]
fn each_is_read_right_or_cannot_be_imported_unasked() {
    let (mut faults, mut clean, mut unasked) = (Vec::new(), 0, 0);
    for seed in seeds() {
        let mut made = Made::new(seed);
        let found = previewed("", &made.bytes(), &Request::new(today()));
        let (is_right, asks) = (is_right(&made, &found), found.asks());
        let is_blocked = asks.contains('!') || found.studies.is_empty();
        let is_clean = made.trouble == Trouble::None;
        (clean, unasked) = (
            clean + usize::from(is_clean),
            unasked + usize::from(is_right && !is_blocked),
        );
        if (is_clean && !(is_right && asks.is_empty())) || !(is_right || is_blocked) {
            let rows: Vec<_> = made.sheets[0]
                .1
                .iter()
                .take(6)
                .map(|cells| cells.join(","))
                .collect();
            faults.push(format!(
                "seed {seed}, {:?}, asks “{asks}”, right {is_right}\n{}\n{}",
                made.trouble,
                rows.join("\n"),
                found.results()
            ));
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults:\n\n{}",
        faults.len(),
        faults[..faults.len().min(14)].join("\n\n")
    );
    // Asking about everything would pass the rest.
    assert!(clean * 4 > seeds().count() && unasked > clean);
}

#[test]
fn each_form_is_read_right_and_unasked() {
    let fault = |seed| {
        let form = Form::new(seed);
        let found = after(&form.text, &[]);
        let (results, asks) = (found.results(), found.asks());
        (results != form.results || !asks.is_empty())
            .then(|| format!("seed {seed} asks “{asks}”\n{}{results}", form.text))
    };
    let faults: Vec<_> = seeds().filter_map(fault).collect();
    let first = &faults[..faults.len().min(4)];
    assert!(
        faults.is_empty(),
        "{} faults:\n{}",
        faults.len(),
        first.join("\n")
    );
}
