//! A box on the form: part of the header, or a procedure's setting.

use super::former_wording;

/// Keys are stored in lab files and labels in exported CSV, so neither may change. An option's
/// wording may, if the old one is added to `former_wording`.
#[derive(Debug, PartialEq)]
pub struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub input: Input,
    pub default: &'static str,
    pub hint: &'static str,
}

#[derive(Debug, PartialEq)]
pub enum Input {
    Text,
    /// The amount is in the study's units.
    Concentration,
    Number,
    /// The box takes a number, or a fraction that its own rule knows, such as 10/3.
    Ratio,
    Date,
    Tick,
    /// The first option is the default.
    Choice(&'static [FieldOption]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FieldOption {
    pub stored: &'static str,
    pub wording: &'static str,
}

/// What a ticked box stores.
pub const YES: &str = "yes";

impl Field {
    pub const fn new(key: &'static str, label: &'static str, input: Input) -> Self {
        let default = if let Input::Choice(options) = input {
            options[0].stored
        } else {
            ""
        };
        Self {
            key,
            label,
            input,
            default,
            hint: "",
        }
    }

    pub const fn or(self, default: &'static str) -> Self {
        Self { default, ..self }
    }

    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    pub fn options(&self) -> &'static [FieldOption] {
        if let Input::Choice(options) = self.input {
            options
        } else {
            &[]
        }
    }

    /// A stored value as a person reads it.
    pub fn wording<'a>(&self, value: &'a str) -> &'a str {
        self.options()
            .iter()
            .find(|option| option.stored == value)
            .map_or(value, |option| option.wording)
    }

    /// Returns the message that asks the user to fill in this field.
    pub(crate) fn request(&self) -> String {
        format!("Fill in “{}”.", self.label)
    }

    pub fn value_of<'a>(&self, wording: &'a str) -> &'a str {
        self.options()
            .iter()
            .find(|option| option.wording == former_wording::updated(wording))
            .map_or(wording, |option| option.stored)
    }
}

pub static ANALYTE: Field = Field::new("analyte", "Analyte", Input::Text);
pub static METHOD: Field = Field::new("method", "Method", Input::Text);
pub static DATE: Field = Field::new("date", "Date", Input::Date);
pub static INSTRUMENT: Field = Field::new("instrument", "Instrument", Input::Text);
pub static SPIKE: Field = Field::new("spike", "Spike concentration", Input::Concentration);
pub static UNITS: Field = Field::new("units", "Units", Input::Text);
pub static MATRIX: Field =
    Field::new("matrix", "Matrix", Input::Text).hint("Such as reagent water or effluent.");
pub static ANALYST: Field = Field::new("analyst", "Analyst", Input::Text);
pub static LAB: Field = Field::new("lab", "Laboratory", Input::Text);
pub static CALIBRATION: Field = Field::new("calibration-notes", "Calibration notes", Input::Text);
pub static NOTES: Field = Field::new("notes", "Notes", Input::Text);

pub static EVALUATED: Field = Field::new("evaluation-date", "Evaluate as of", Input::Date)
    .hint("Leave it empty to use today's date.");

pub static BLANKS_ONLY: Field = Field::new("blanks-only", "Blanks only", Input::Tick)
    .hint("For gravimetric (weighed) tests, such as solids.");

pub(crate) static VALID_MONTHS: Field =
    Field::new("valid-months", "Valid for (months)", Input::Number).or("12");

// These boxes hold a Revision 2 MDL from before the lab used this product. Adopting an MDL writes
// it here too, so that an exported CSV carries it.
pub static EXISTING_MDL: Field = Field::new("existing-mdl", "Existing MDL", Input::Concentration)
    .hint("Your current MDL, if it came from both spikes and blanks.");
pub static EXISTING_DATE: Field =
    Field::new("existing-date", "Last determined or verified", Input::Date)
        .hint("The existing MDL is used from this date.");
pub(crate) static EXISTING_LOQ: Field =
    Field::new("existing-loq", "Existing LOQ", Input::Concentration)
        .hint("Leave it empty to have it worked out from the MDL.");
pub(crate) static EXISTING: [&Field; 3] = [&EXISTING_MDL, &EXISTING_DATE, &EXISTING_LOQ];

/// The first release had one permit limit for a study, in this box.
pub(crate) static STANDARD: Field =
    Field::new("standard", "Permit limit or standard", Input::Concentration);

// The first release kept these two events in boxes.
pub(crate) static METHOD_CHANGED: Field =
    Field::new("method-changed", "Method changed on", Input::Date)
        .hint("Earlier results are left out, and an initial study starts.");
pub(crate) static RETIRED: Field =
    Field::new("retired", "Retired instruments", Input::Text).hint("Their results are left out.");

/// The first six rows of Appendix C.
pub static HEADER: [&Field; 6] = [&ANALYTE, &METHOD, &DATE, &INSTRUMENT, &SPIKE, &UNITS];
