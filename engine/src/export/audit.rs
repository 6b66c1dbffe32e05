//! The audit pack, as the parts of its CSV and its workbook.

use super::parts::ExportPart;
use crate::lab::audit::AuditReport;
use crate::lab::audit::AuditedRecord;
use crate::{PRODUCT, VERSION};

fn fingerprint(of: Option<&String>) -> Option<String> {
    of.map(|fingerprint| format!("Fingerprint {fingerprint}"))
}

pub fn parts(pack: AuditReport) -> Vec<ExportPart> {
    let mut lines = vec![
        format!("{} {}", pack.lab, pack.period).trim().into(),
        format!("{PRODUCT} {VERSION}"),
    ];
    lines.extend(fingerprint(pack.fingerprint.as_ref()));
    lines.extend(pack.omissions);
    let mut parts = vec![ExportPart {
        title: "Audit pack".into(),
        lines,
        tables: pack.cover,
        sheet: None,
    }];
    for chapter in pack.chapters {
        let in_force = &chapter.evaluation.guidance.in_force;
        let mut lines = vec![format!("MDL / LOQ on {:#}: {in_force}", pack.period.to)];
        lines.extend(fingerprint(chapter.fingerprint.as_ref()));
        let title = chapter.title;
        parts.push(ExportPart {
            title: title.clone(),
            lines,
            tables: chapter.tables,
            sheet: None,
        });
        for AuditedRecord {
            record,
            remarks: mut lines,
            ..
        } in chapter.records
        {
            let adopted = &record.adopted;
            lines.insert(
                0,
                format!(
                    "Adopted by {}. Valid from {:#} until {:#}.",
                    adopted.by, adopted.effective, adopted.expires
                ),
            );
            lines.extend(fingerprint(Some(&record.id.fingerprint())));
            parts.push(ExportPart {
                title: format!("{title}: record of {}", adopted.effective),
                lines,
                tables: vec![],
                sheet: Some((adopted.study.clone(), adopted.evaluation.clone())),
            });
        }
        // The sheet itself says so if its figures are a forecast.
        let (lines, sheet) = match chapter.record_of_all_data {
            Some(record) => (
                vec![format!(
                    "These are the results behind the MDL that took effect on {:#}. No spike or \
                     blank had been added by {:#}.",
                    record.effective, pack.period.to
                )],
                (record.study.clone(), record.evaluation.clone()),
            ),
            None => (vec![], (chapter.study, chapter.evaluation)),
        };
        parts.push(ExportPart {
            title: format!("{title}: data to {}", pack.period.to),
            lines,
            tables: vec![],
            sheet: Some(sheet),
        });
    }
    parts
}
