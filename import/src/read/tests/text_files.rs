//! Encodings, separators and line ends.

use super::*;

#[test]
fn any_encoding_separator_and_line_end() {
    let clean = "Analyte|Result|Units\n\"Ammonia, total\"|0.20|µg/L\n\nBléi||µg/L\n";
    let mut texts = vec![];
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let with = |mark: &str| clean.replace('|', mark).replace('\n', end);
        texts.extend([",", ";", "\t", "|"].map(with));
        texts.push(format!("sep=~{end}{}", with("~")));
        texts.push(format!("\"sep=;\"{end}{}", with(";")));
    }
    for text in texts {
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf_16(&marked, u16::to_le_bytes),
            utf_16(&marked, u16::to_be_bytes),
            utf_16(&text, u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.to_vec(),
        ] {
            let file = SourceFile::read("named.xls", &bytes, &|_| {}).unwrap();
            let expected = [
                "Analyte|Result|Units",
                "Ammonia, total|0.20|µg/L",
                "Bléi||µg/L",
            ];
            assert_eq!(lines(&file.sheets[0]), expected, "{text:?}");
            let last = file.sheets[0].table.row(2).number;
            assert_eq!(last, 4 + usize::from(text.contains("sep=")), "{text:?}");
        }
    }
}

#[test]
fn only_a_letter_in_doubt_makes_the_encoding_a_guess() {
    let is_guess = |bytes: &[u8]| read(bytes).unwrap().is_windows_1252;
    assert!(is_guess(b"Bl\xE9i,1"));
    assert!(!is_guess(b"1,\xB5g/L") && !is_guess("Bléi,1".as_bytes()));
}

#[test]
fn a_stray_control_character_is_no_sign_of_another_format() {
    let text = format!("Comment,Result\nrerun\0,0.2\n{}", "none,0.2\n".repeat(6));
    assert_eq!(cells(text)[1], "rerun\0|0.2");
}

#[test]
fn a_decimal_comma_separates_nothing() {
    assert_eq!(cells("Result\n0,20\n0,21"), ["Result", "0,20", "0,21"]);
    assert_eq!(cells("Lead;0,20\nZinc;0,21"), ["Lead|0,20", "Zinc|0,21"]);
}

#[test]
fn quotation_marks() {
    assert_eq!(
        cells("a,\"b \"\"c\"\"\r\nd\"\r\ne,f"),
        ["a|b \"c\"\nd", "e|f"]
    );
    assert_eq!(
        cells("\"Analyte,Result\"\n\n\"Lead,1\""),
        ["Analyte|Result", "Lead|1"]
    );
    assert_eq!(cells("\"1,234\"\n\"2,345\""), ["1,234", "2,345"]);
}

#[test]
fn columns_that_are_lined_up_with_spaces() {
    let text = "Analyte   Blank   Spike\nLead              0.21";
    assert_eq!(cells(text), ["Analyte|Blank|Spike", "Lead||0.21"]);
}

#[test]
fn a_table_may_begin_like_another_format() {
    assert_eq!(
        cells("ID;Parameter;Result\nC;Xylene;0.2"),
        ["ID|Parameter|Result", "C|Xylene|0.2"]
    );
    assert_eq!(cells("ID,Result\n1,0.2"), ["ID|Result", "1|0.2"]);
    assert_eq!(cells("<MDL\n0.2\n<MDL"), ["<MDL", "0.2", "<MDL"]);
    assert_eq!(cells("<b>x</b>,0.2"), ["<b>x</b>|0.2"]);
    assert_eq!(
        cells(utf_16("\t\tResult\n\t\t0.2", u16::to_le_bytes)),
        ["||Result", "||0.2"]
    );
}

/// Excel writes such rows down to its last one if a whole column was formatted.
#[test]
fn empty_rows_and_columns_count_towards_no_limit() {
    let text = format!(
        "Result{}\n0.2,\n{}",
        ",".repeat(110_000),
        ",\n".repeat(500_000)
    );
    assert_eq!(cells(text), ["Result", "0.2"]);
}
