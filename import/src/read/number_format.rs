//! A spreadsheet's number formats, as far as they change what a number means.
//!
//! A format that rounds hides digits that the MDL needs, so those are kept. One that adds `<`, `%`
//! or a word says what the number is, so that is kept too.

use rust_decimal::Decimal;

use mdl_engine::Day;
use mdl_engine::stats::number::scaled;

/// Days from the usual day zero to that of a workbook from an early Mac.
const TO_1904: i32 = 1462;

#[derive(Clone, Default)]
pub(super) struct NumberFormat(Vec<FormatSection>);

/// The part of a format between semicolons.
#[derive(Clone, Default)]
pub(super) struct FormatSection {
    /// A condition is a comparison and its bound, such as `<=` and 0.05.
    condition: Option<(String, f64)>,
    pub(super) before: String,
    pub(super) after: String,
    pub(super) has_digits: bool,
    pub(super) places: u32,
    pub(super) is_percent: bool,
    is_date: bool,
    zero: Zero,
}

/// What a section makes of zero. `#` and `?` print none.
#[derive(Clone, Copy, Default, PartialEq)]
enum Zero {
    #[default]
    Hidden,
    Shown,
}

impl NumberFormat {
    /// Gives a format that a workbook names by its number alone.
    pub(super) fn built_in(number: u32) -> Self {
        Self::parse(match number {
            2 | 4 | 39 | 40 => "0.00",
            9 => "0%",
            10 => "0.00%",
            14..=22 | 27..=36 | 45..=47 | 50..=58 => "d",
            _ => "0",
        })
    }

    pub(super) fn parse(code: &str) -> Self {
        let code = code
            .replace("General", "0")
            .replace("GENERAL", "0")
            .replace("general", "0");
        let (mut sections, mut section) = (Vec::new(), FormatSection::default());
        let (mut rest, mut in_fraction) = (code.chars().take(300).peekable(), false);
        while let Some(c) = rest.next() {
            let mut literal = String::new();
            match c {
                ';' => {
                    sections.push(std::mem::take(&mut section));
                    in_fraction = false;
                }
                '"' => literal.extend(rest.by_ref().take_while(|c| *c != '"')),
                '\\' => literal.extend(rest.next()),
                '_' | '*' => _ = rest.next(),
                '[' => {
                    section.bracketed(&rest.by_ref().take_while(|c| *c != ']').collect::<String>());
                }
                '0' | '#' | '?' | '@' => {
                    section.has_digits = true;
                    section.places += u32::from(in_fraction && c == '0');
                    // What stands between digits only groups them.
                    section.after.clear();
                }
                '.' => in_fraction = true,
                ',' => {}
                '%' => section.is_percent = true,
                'e' | 'E' if rest.next_if(|sign| matches!(sign, '+' | '-')).is_some() => {
                    (in_fraction, section.places) = (false, 0);
                }
                _ if "dmyhs".contains(c.to_ascii_lowercase()) && !section.has_digits => {
                    section.is_date = true;
                }
                _ => literal.push(c),
            }
            if "0@.%".contains(c) || section.is_date || !literal.trim().is_empty() {
                section.zero = Zero::Shown;
            }
            if section.has_digits {
                section.after += &literal;
            } else {
                section.before += &literal;
            }
        }
        // A code that is empty, or only a color, stands for General.
        if sections.is_empty() && !section.has_digits {
            section.zero = Zero::Shown;
        }
        sections.push(section);
        sections.truncate(3);
        Self(sections)
    }

    fn is_conditional(&self) -> bool {
        self.0.iter().any(|section| section.condition.is_some())
    }

    /// Finds the place of the section that shows this number.
    fn place_for(&self, number: f64) -> Option<usize> {
        match self.0.len() {
            _ if self.is_conditional() => self.0.iter().position(|section| section.holds(number)),
            0 => None,
            2.. if number < 0.0 => Some(1),
            3 if number == 0.0 => Some(2),
            _ => Some(0),
        }
    }

    /// A section that is written for zero, such as `"ND"`, overrules the sheet's setting.
    pub(super) fn hides_zero(&self, sheet_hides_zeros: bool) -> bool {
        let Some(place) = self.place_for(0.0) else {
            return sheet_hides_zeros;
        };
        let section = &self.0[place];
        let is_for_zero = place == 2 || section.condition.is_some();
        section.zero == Zero::Hidden || (sheet_hides_zeros && !is_for_zero)
    }

    pub(super) fn show(&self, number: f64, is_1904: bool) -> String {
        let place = self.place_for(number);
        match place.map(|place| &self.0[place]) {
            Some(section) if section.is_date => date(number, is_1904),
            // Some labs enter a limit as a negative number, which is shown without its sign.
            Some(section)
                if place == Some(1) && !self.is_conditional() && section.before.contains('<') =>
            {
                section.show(-number)
            }
            Some(section) => section.show(number),
            None => FormatSection::default().show(number),
        }
    }
}

impl FormatSection {
    /// Reads a condition in square brackets. A color or a locale there changes nothing.
    fn bracketed(&mut self, text: &str) {
        let bound = text.trim_start_matches(['<', '>', '=']);
        let comparison = &text[..text.len() - bound.len()];
        if let (false, Ok(bound)) = (comparison.is_empty(), bound.trim().parse()) {
            self.condition = Some((comparison.into(), bound));
        }
    }

    fn holds(&self, number: f64) -> bool {
        self.condition.as_ref().is_none_or(|(comparison, bound)| {
            comparison.contains(match number.total_cmp(bound) {
                std::cmp::Ordering::Less => '<',
                std::cmp::Ordering::Equal => '=',
                std::cmp::Ordering::Greater => '>',
            })
        })
    }

    pub(super) fn show(&self, number: f64) -> String {
        // A currency sign, a dash or brackets say nothing of a result.
        let [before, after] = [&self.before, &self.after].map(|text| {
            let says = |c: char| c.is_alphanumeric() || "<>≤≥%".contains(c);
            if text.contains(says) {
                text.as_str()
            } else {
                ""
            }
        });
        if !self.has_digits && !before.is_empty() {
            return before.into();
        }
        let (power, sign) = if self.is_percent { (2, "%") } else { (0, "") };
        let Some(mut digits) = fifteen_digits(number, power) else {
            return format!("{number:e}");
        };
        if digits.scale() < self.places {
            digits.rescale(self.places.min(15));
        }
        format!("{before}{digits}{sign}{after}")
    }
}

/// `number` × 10^`power` as Excel holds it: the further digits of a stored number are binary noise.
fn fifteen_digits(number: f64, power: i32) -> Option<Decimal> {
    let scientific = format!("{number:.14e}");
    let (digits, exponent) = scientific.split_once('e')?;
    let exact = scaled(
        digits.replace('.', "").parse().ok()?,
        exponent.parse::<i32>().ok()? - 14 + power,
    )?;
    (exact.is_zero() == (number == 0.0)).then(|| exact.normalize())
}

fn date(serial: f64, is_1904: bool) -> String {
    if (0.0..1.0).contains(&serial) {
        let minutes = (serial * 1440.0).round() as u32;
        return format!("{:02}:{:02}", minutes / 60, minutes % 60);
    }
    let day = Day::from_serial((serial as i32).saturating_add(if is_1904 { TO_1904 } else { 0 }));
    day.map_or_else(|| serial.to_string(), |day| day.to_string())
}
