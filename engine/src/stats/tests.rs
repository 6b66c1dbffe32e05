//! Printed tables and reference data.

use super::number::Band;
use super::{Summary, critical, normality};
use crate::test_support::*;

#[test]
fn the_t_and_grubbs_tables() {
    let t = [
        (7, 3.143),
        (8, 2.998),
        (9, 2.896),
        (10, 2.821),
        (11, 2.764),
        (16, 2.602),
        (21, 2.528),
        (26, 2.485),
        (31, 2.457),
        (61, 2.390),
    ];
    for (n, expected) in t.into_iter().chain([
        (2, 31.821),
        (10_000, 2.327),
        (10_002, 2.327),
        (500_000, 2.326),
    ]) {
        assert_digits(critical::t99(n - 1), expected);
    }
    for (n, expected) in (7..).zip([2.10, 2.22, 2.32, 2.41, 2.48, 2.55, 2.61, 2.66]) {
        assert_digits(critical::grubbs(n), expected);
    }
}

#[test]
fn the_f_values_and_confidence_factors() {
    for (p, expected) in [(0.90, 3.05), (0.99, 8.47), (0.975, 5.82), (0.995, 11.07)] {
        assert_digits(critical::f(p, 6, 6), expected);
    }
    assert_eq!(
        [6, 12].map(critical::confidence_factors),
        [Band::new(0.64, 2.20), Band::new(0.72, 1.65)]
    );
}

#[test]
fn the_drafts_91_k_values_and_its_t_table() {
    let text = String::from_utf8(fixture("cases/draft-tables.csv")).unwrap();
    let rows: Vec<Vec<_>> = text
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect())
        .collect();
    assert_eq!(rows.iter().filter(|row| row[0] == "k").count(), 91);
    for row in rows {
        let df = row[1].parse().unwrap();
        assert_digits(
            if row[0] == "k" {
                critical::k(df)
            } else {
                critical::t(0.995, df)
            },
            row[2].parse().unwrap(),
        );
    }
    assert_digits(critical::k(20_000), 2.353);
}

#[test]
fn normality_tests_agree_with_scipy() {
    let wilk = normality::test(
        &(0..20)
            .map(|i| f64::from(i * 7 % 23) / 100.0)
            .collect::<Vec<_>>(),
    )
    .unwrap();
    assert_digits(wilk.w, 0.957_705);
    assert_digits(wilk.p, 0.499_08);
    let francia = normality::test(
        &(0..60)
            .map(|i| f64::from(i * 37 % 61) / 100.0)
            .collect::<Vec<_>>(),
    )
    .unwrap();
    assert_eq!(
        (wilk.test, francia.test),
        (
            normality::NormalityTest::ShapiroWilk,
            normality::NormalityTest::ShapiroFrancia
        )
    );
    assert_digits(francia.w, 0.963_914);
}

#[test]
#[ignore = "needs MDL_REFERENCE_DATA"]
fn nists_nine_sets_to_14_digits() {
    let certified = reference("nist-certified.csv");
    assert_eq!(certified.lines().count(), 10);
    for row in certified
        .lines()
        .skip(1)
        .map(|line| line.split(',').collect::<Vec<_>>())
    {
        let values: Vec<_> = reference(&format!("nist-{}.txt", row[0]))
            .split_whitespace()
            .map(|text| text.parse().unwrap())
            .collect();
        let found = Summary::of(&values).unwrap();
        assert_eq!(found.n.to_string(), row[1]);
        for (found, expected) in [(found.mean, row[2]), (found.sd, row[3])] {
            assert!(
                (found / expected.parse::<f64>().unwrap() - 1.0).abs() < 1e-14,
                "{}: {found} for {expected}",
                row[0]
            );
        }
    }
}

#[test]
#[ignore = "needs MDL_REFERENCE_DATA"]
fn the_published_shapiro_wilk_sets() {
    let text = reference("shapiro-wilk.csv");
    for (set, w, p) in [
        ("nag_1", 0.9005, 0.0421),
        ("nag_2", 0.9590, 0.5246),
        ("paper_n25", 0.83467, 0.000_914),
    ] {
        let values: Vec<f64> = text
            .lines()
            .filter_map(|line| line.strip_prefix(set)?.strip_prefix(',')?.parse().ok())
            .collect();
        let found = normality::test(&values).unwrap();
        assert_digits(found.w, w);
        assert!((found.p / p - 1.0).abs() < 0.002, "{set}: {}", found.p);
    }
}

#[test]
fn fishers_exact_test() {
    use super::critical::hypergeometric_tail as tail;
    use crate::test_support::assert_digits;
    assert_digits(tail(100, 14, 50, 14), 2.122_45e-5);
    assert_digits(tail(100, 5, 3, 2), 0.005_936_92);
    assert_digits(tail(5000, 500, 1000, 130), 0.000_355_078);
    assert_digits(tail(100, 10, 50, 5), 1.0);
    assert!(tail(10, 11, 5, 5).is_nan());
}
