//! Imports point one way: down each crate's layers, and from words to rules.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

/// A layer may import those before it. `root` is the crate's own file.
const ENGINE: &str = "day root encoding json text words procedure_id catalogue stats evaluation study procedures limits \
                      evaluate advice examples daily_log reporting journal lab export";
const PAGE: &str = "browser state components paper screens shell root";

/// A file, named by its module's path.
type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

fn read_folder(folder: &Path, module: &[String], found: &mut BTreeMap<Module, TokenStream>) {
    for file in fs::read_dir(folder).unwrap() {
        let path = file.unwrap().path();
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let inner = [module, std::slice::from_ref(&name)].concat();
        if ["bin", "tests", "test_support"].contains(&name.as_str()) {
            continue;
        }
        if path.is_dir() {
            read_folder(&path, &inner, found);
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = fs::read_to_string(&path).unwrap();
            // A file's unit tests stand at its end, and may use any layer.
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let tokens: TokenStream = code.parse().unwrap();
            let is_head = ["mod", "lib", "main"].contains(&name.as_str());
            let module = if is_head { module.to_vec() } else { inner };
            found.entry(module).or_default().extend(tokens);
        }
    }
}

/// Every path in the tokens, with `a::{b, c}` spelled out.
fn paths(tokens: TokenStream, prefix: &[String], found: &mut Vec<Module>) {
    let (mut path, mut is_joined) = (prefix.to_vec(), true);
    for token in tokens {
        match token {
            TokenTree::Punct(mark) if mark.as_char() == ':' => {
                is_joined |= mark.spacing() == proc_macro2::Spacing::Joint;
                continue;
            }
            TokenTree::Ident(name) if is_joined => path.push(name.to_string()),
            TokenTree::Group(group) if is_joined && !path.is_empty() => {
                paths(group.stream(), &std::mem::take(&mut path), found);
            }
            other => {
                found.push(std::mem::take(&mut path));
                match other {
                    TokenTree::Ident(name) => path.push(name.to_string()),
                    TokenTree::Group(group) => paths(group.stream(), &[], found),
                    _ if !prefix.is_empty() => {
                        (path, is_joined) = (prefix.to_vec(), true);
                        continue;
                    }
                    _ => {}
                }
            }
        }
        is_joined = false;
    }
    found.push(path);
}

fn imports(source: &str) -> Imports {
    let mut files = BTreeMap::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(source);
    read_folder(&root, &[], &mut files);
    let imported_by = |file: &Module| {
        let mut found = Vec::new();
        paths(files[file].clone(), &[], &mut found);
        let target = |path: Module| {
            let ups = path.iter().take_while(|part| *part == "super").count();
            let mut whole = match path.first()?.as_str() {
                "crate" => path[1..].to_vec(),
                "super" => [&file[..file.len().checked_sub(ups)?], &path[ups..]].concat(),
                _ => return None,
            };
            // `pub(crate)` and `pub(super)` name nothing.
            path.get(ups.max(1))?;
            while !files.contains_key(&whole) {
                whole.pop()?;
            }
            Some(whole).filter(|whole| whole != file)
        };
        found.into_iter().filter_map(target).collect()
    };
    let each = files.keys().map(|file| (file.clone(), imported_by(file)));
    each.collect()
}

/// The files that lead to a circle: what is left when those that import nothing are peeled off.
fn circles(mut imports: Imports) -> Vec<Module> {
    loop {
        let left: BTreeSet<_> = imports.keys().cloned().collect();
        imports.retain(|_, imported| !imported.is_disjoint(&left));
        if imports.len() == left.len() {
            return imports.into_keys().collect();
        }
    }
}

fn pairs(imports: &Imports) -> impl Iterator<Item = (&Module, &Module)> {
    let each = imports.iter();
    each.flat_map(|(file, imported)| imported.iter().map(move |other| (file, other)))
}

#[test]
fn the_check_sees_imports_and_circles() {
    let module = |path: &str| path.split("::").map(String::from).collect::<Module>();
    let mut engine = imports("engine/src");
    assert!(engine[&module("export::csv")].contains(&module("export::layout")));
    assert!(engine[&module("export::summary")].contains(&module("evaluate")));
    engine.insert(module("export::layout"), [module("export::csv")].into());
    assert!(circles(engine).contains(&module("export::csv")));
}

#[test]
fn no_files_import_each_other() {
    for source in ["engine/src", "import/src", "storage/src", "src"] {
        assert_eq!(circles(imports(source)), Vec::<Module>::new(), "{source}");
    }
}

#[test]
fn each_layer_imports_only_those_before_it() {
    for (source, layers) in [("engine/src", ENGINE), ("src", PAGE)] {
        let rank = |file: &Module| {
            let layer = file.first().map_or("root", String::as_str);
            let rank = layers.split(' ').position(|name| name == layer);
            rank.unwrap_or_else(|| panic!("{layer} has no place among the layers"))
        };
        for (file, other) in pairs(&imports(source)) {
            assert!(rank(other) <= rank(file), "{file:?} imports {other:?}");
        }
    }
}

#[test]
fn rules_stand_apart_from_words() {
    let forbidden = [
        (&["rules", "findings", "assess"][..], ["words", "sheet"]),
        (&["rules"], ["reader", "form"]),
        (&["words"], ["reader", "assess"]),
    ];
    let is_in = |file: &Module, names: &[&str]| file.iter().any(|part| names.contains(&&**part));
    for (file, other) in pairs(&imports("engine/src")) {
        // The reader has words of its own, for the problems that it found.
        if is_in(file, &["reader"]) {
            continue;
        }
        for (these, those) in forbidden {
            assert!(
                !(is_in(file, these) && is_in(other, &those)),
                "{file:?} imports {other:?}"
            );
        }
    }
}
