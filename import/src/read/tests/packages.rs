//! The ways in which programs lay out the parts of an .xlsx.

use super::*;

const TRANSITIONAL: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const STRICT: &str = "http://purl.oclc.org/ooxml/officeDocument/relationships";

/// A workbook whose cells come out right only if every part is found.
#[derive(Clone, Copy)]
struct Parts {
    types: &'static str,
    workbook_name: &'static str,
    workbook_target: &'static str,
    list_name: &'static str,
    /// The other parts are in this folder.
    folder: &'static str,
    /// Their targets spell the folder so.
    target_folder: &'static str,
    more_sheets: &'static str,
    encode: fn(&str) -> Vec<u8>,
}

const USUAL: Parts = Parts {
    types: TRANSITIONAL,
    workbook_name: "xl/workbook.xml",
    workbook_target: "xl/workbook.xml",
    list_name: "xl/_rels/workbook.xml.rels",
    folder: "xl/",
    target_folder: "",
    more_sheets: "",
    encode: |xml| xml.into(),
};

impl Parts {
    fn zipped(self) -> Vec<u8> {
        let Self {
            types,
            folder,
            target_folder,
            more_sheets,
            ..
        } = self;
        let link = |kind: &str, target: &str| {
            format!(r#"<Relationship Id="{kind}" Type="{types}/{kind}" Target="{target}"/>"#)
        };
        let list = [
            "worksheet",
            "styles",
            "sharedStrings",
            "chartsheet",
            "xlMacrosheet",
        ]
        .map(|kind| link(kind, &format!("{target_folder}{kind}1.xml")));
        let workbook = format!(
            r#"<x:workbook xmlns:x="main" xmlns:rel="{types}">
            <x:sheet name="Log" sheetId="7" rel:id="worksheet"/>{more_sheets}</x:workbook>"#
        );
        let sheet = r#"<x:row><x:c xmlns:t="other" t="s"><x:v>0</x:v></x:c><x:c s="1"><x:v>45383</x:v></x:c>
            <x:c t="d"><x:v>2024-04-02T11:34:00</x:v></x:c></x:row>"#;
        let parts = [
            (
                "_rels/.rels".into(),
                link("officeDocument", self.workbook_target),
            ),
            (self.workbook_name.into(), workbook),
            (self.list_name.into(), list.concat()),
            (format!("{folder}worksheet1.xml"), sheet.into()),
            (format!("{folder}xlMacrosheet1.xml"), sheet.into()),
            (
                format!("{folder}styles1.xml"),
                r#"<cellXfs><xf/><xf numFmtId="14"/></cellXfs>"#.into(),
            ),
            (
                format!("{folder}sharedStrings1.xml"),
                "<si><t>µg/L</t></si>".into(),
            ),
        ];
        let parts = parts
            .each_ref()
            .map(|(name, xml): &(String, String)| (name.as_str(), (self.encode)(xml)));
        zipped(&parts)
    }

    #[track_caller]
    fn is_read(self) {
        assert_eq!(cells(self.zipped()), ["µg/L|2024-04-01|2024-04-02"]);
    }
}

#[test]
fn a_target_leads_to_its_part_however_it_is_spelled() {
    for (folder, target_folder) in [
        ("xl/", ""),
        ("xl/", "/xl/"),
        ("xl/", "./"),
        ("xl/", "../xl/"),
        ("", "../"),
        ("XL/Data/", "data/"),
        ("xl\\data\\", "DATA\\"),
        ("/xl/", ""),
        ("xl/my%20data/", "my%20data/"),
        ("xl/my%20data/", "my data/"),
        ("xl/données/", "donn%C3%A9es/"),
    ] {
        Parts {
            folder,
            target_folder,
            ..USUAL
        }
        .is_read();
    }
}

#[test]
fn the_workbook_is_wherever_the_package_says() {
    Parts {
        workbook_name: "Book.xml",
        workbook_target: "/book.xml",
        list_name: "_rels/Book.xml.rels",
        folder: "",
        ..USUAL
    }
    .is_read();
}

#[test]
fn strict_namespaces_and_either_encoding() {
    Parts {
        types: STRICT,
        ..USUAL
    }
    .is_read();
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |xml| format!("\u{feff}{xml}").into(),
        |xml| utf_16(&format!("\u{feff}{xml}"), u16::to_le_bytes),
        |xml| {
            utf_16(
                &format!("\u{feff}<?xml version='1.0' encoding='UTF-16'?>{xml}"),
                u16::to_be_bytes,
            )
        },
        // .NET writes this declaration over UTF-8.
        |xml| format!("<?xml version='1.0' encoding='utf-16'?>{xml}").into(),
    ];
    for encode in encodings {
        Parts { encode, ..USUAL }.is_read();
    }
}

#[test]
fn charts_and_macros_are_no_sheets() {
    let more_sheets = r#"<x:sheet name="Chart" rel:id="chartsheet"/><x:sheet name="Macro" rel:id="xlMacrosheet"/>
        <x:sheet name="Module1" state="veryHidden" rel:id=""/>"#;
    Parts {
        more_sheets,
        ..USUAL
    }
    .is_read();
}

#[test]
fn a_sheet_that_is_lost_is_never_passed_over() {
    let lost = |parts: Parts, name: &str| {
        refused(
            parts.zipped(),
            &format!("damaged or cut off: the sheet “{name}”"),
        );
    };
    lost(
        Parts {
            folder: "elsewhere/",
            ..USUAL
        },
        "Log",
    );
    for more_sheets in [
        r#"<x:sheet name="Lead" rel:id="none"/>"#,
        r#"<x:sheet name="Lead" rel:id="worksheet"/>"#,
    ] {
        lost(
            Parts {
                more_sheets,
                ..USUAL
            },
            "Lead",
        );
    }
}

#[test]
fn damage_inside_a_part_is_named() {
    let cut = Parts {
        encode: |xml| xml.replace("</x:row>", "").into(),
        ..USUAL
    };
    refused(cut.zipped(), "its part xl/worksheet1.xml cannot be read");
    let emptied = Parts {
        encode: |xml| xml.replace("si>", "other>").into(),
        ..USUAL
    };
    refused(emptied.zipped(), "the text of a cell in row 1 is missing");
}

#[test]
fn an_old_macro_module_another_name_and_a_path_with_dots() {
    for name in ["old-vba-module", "workbook2", "dot-styles"] {
        assert_eq!(
            cells(fixture(&format!("cases/plants/{name}.xlsx"))),
            [
                "Analyte|Type|Result|Units|Spike|Date",
                "Ammonia|spike|0.2|mg/L|0.25|2026-09-01",
                "Ammonia|spike|0.21|mg/L|0.25|2026-09-02",
                "Ammonia|spike|0.22|mg/L|0.25|2026-09-03",
                "Ammonia|spike|0.22|mg/L|0.25|2026-09-04",
                "Ammonia|spike|0.24|mg/L|0.25|2026-09-05",
                "Ammonia|spike|0.21|mg/L|0.25|2026-09-06",
                "Ammonia|spike|0.23|mg/L|0.25|2026-09-07",
                "Ammonia|blank|0.011|mg/L||2026-09-01",
                "Ammonia|blank|0.014|mg/L||2026-09-02",
                "Ammonia|blank|0.009|mg/L||2026-09-03",
                "Ammonia|blank|0.016|mg/L||2026-09-04",
                "Ammonia|blank|0.012|mg/L||2026-09-05",
                "Ammonia|blank|0.013|mg/L||2026-09-06",
                "Ammonia|blank|0.01|mg/L||2026-09-07"
            ],
            "{name}"
        );
    }
}
