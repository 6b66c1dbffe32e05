use proptest::prelude::*;

use super::rules::{NoRecipe, Recipe, RepeatStudy, level_after_non_detects, level_for_revision_2};
use crate::stats::Summary;
use crate::stats::number::{at_most, brief};
use crate::study::stock::Stock;
use crate::test_support::*;

fn repeat_of(results: &str) -> RepeatStudy {
    let values: Vec<_> = results.split(' ').map(exact).collect();
    RepeatStudy::after(Summary::of(&values).unwrap())
}

fn recipe(concentration: f64, flask_ml: f64, level: f64) -> Result<Recipe, NoRecipe> {
    let stock = Stock {
        concentration,
        flask_ml,
    };
    Recipe::of(stock, level)
}

#[test]
fn the_chance_of_passing_follows_f() {
    let ammonia = repeat_of(AMMONIA);
    for (level, chance) in [
        (0.05, 0.6529),
        (0.13, 0.9868),
        (0.25, 0.8865),
        (0.5, 0.3471),
    ] {
        assert_digits(ammonia.pass_chance(level), chance);
    }
    assert_eq!(ammonia.best_level(), Some(exact("0.1")));
}

#[test]
fn the_chance_allows_for_another_number_of_results() {
    let lead = repeat_of("4.9 4.7 4.6 4.5 6.8 4.7 4.8 4.8");
    for (level, chance) in [(2.0, 0.35491), (5.0, 0.96514), (10.0, 0.97252)] {
        assert_digits(lead.pass_chance(level), chance);
    }
    assert_eq!(lead.best_level(), Some(exact("10")));
}

#[test]
fn other_levels_are_easy_to_make() {
    assert_eq!(level_for_revision_2(0.043), Some(exact("0.2")));
    assert_eq!(level_for_revision_2(0.08), Some(exact("0.5")));
    assert_eq!(level_after_non_detects(0.25), Some(exact("0.5")));
    assert_eq!(level_after_non_detects(0.6), Some(exact("2")));
    assert_eq!(level_for_revision_2(0.0), None);
}

#[test]
fn a_small_volume_gets_an_intermediate_standard() {
    assert_eq!(
        recipe(1000.0, 100.0, 0.2).unwrap().steps("mg/L"),
        [
            "Dilute 1 mL of the 1000 mg/L stock to 100 mL, to make a 10 mg/L standard.",
            "Dilute 2 mL of the 10 mg/L standard to 100 mL."
        ]
    );
    let volumes = |stock, flask, level| {
        let volumes = recipe(stock, flask, level).unwrap().volumes_ml;
        volumes.into_iter().map(brief).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(volumes(100.0, 100.0, 0.5), "0.5");
    assert_eq!(volumes(100.0, 100.0, 0.2), "10 2");
    assert_eq!(volumes(2.0, 100.0, 0.2), "10");
    assert_eq!(volumes(1000.0, 1000.0, 0.1), "10 10");
    assert_eq!(volumes(1000.0, 100.0, 0.0002), "1 1 10 2");
}

#[test]
fn what_cannot_be_made_says_why() {
    assert!(matches!(
        recipe(1.9, 100.0, 0.2),
        Err(NoRecipe::WeakStock { .. })
    ));
    assert!(matches!(
        recipe(75.0, 25.0, 1.0),
        Err(NoRecipe::SmallFlask { .. })
    ));
    assert_eq!(recipe(1e20, 100.0, 0.2), Err(NoRecipe::TooManySteps));
}

proptest! {
    #![proptest_config(seeded())]
    #[test]
    fn every_recipe_can_be_pipetted_and_gives_its_level(
        power in 1.0..7.0_f64,
        flask in prop::sample::select(vec![50.0, 100.0, 200.0, 250.0, 500.0, 1000.0]),
    ) {
        let level = 1000.0 / 10_f64.powf(power);
        let mut made = 1000.0;
        for volume in recipe(1000.0, flask, level).unwrap().volumes_ml {
            prop_assert!(at_most(0.5, volume) && at_most(volume, flask / 10.0));
            made *= volume / flask;
        }
        prop_assert!((made / level - 1.0).abs() < 1e-9);
    }
}
