//! How one part of an .xlsx leads to the others (ECMA-376, part 2, "Relationships").

use super::package::{Package, Xml, part_name};
use super::refusal::Refusal;

pub(super) struct Relationship {
    pub(super) id: String,
    /// This is the last word of the type, which the strict and the transitional namespaces share.
    pub(super) kind: String,
    pub(super) part: String,
}

/// Reads the relationships of the part `source`. The package's own are those of the empty name.
pub(super) fn of(package: &mut Package<'_>, source: &str) -> Result<Vec<Relationship>, Refusal> {
    let (folder, file) = source.rsplit_once('/').unwrap_or(("", source));
    let list = format!("{folder}/_rels/{file}.rels");
    let mut found = Vec::new();
    package.walk(list.trim_start_matches('/'), &mut |xml| {
        if let Xml::Open("Relationship", tag) = xml {
            let [id, kind, target] = ["Id", "Type", "Target"].map(|name| tag.text(name));
            found.push(Relationship {
                id,
                kind: kind.rsplit('/').next().unwrap_or_default().into(),
                part: part_name(folder, &target),
            });
        }
        Ok(())
    })?;
    Ok(found)
}

/// Names the part of this kind. Some programs leave its relationship out, and give it the `usual` name.
pub(super) fn part<'a>(relationships: &'a [Relationship], kind: &str, usual: &'a str) -> &'a str {
    let found = relationships.iter().find(|found| found.kind == kind);
    found.map_or(usual, |found| &found.part)
}
