//! Holds the source to the layers in `src/lib.rs`, and to having no import circles.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::{Item, UseTree};

/// A module's path from the crate's root.
type Module = Vec<String>;

/// For each file, the files that it imports from, or passes on with `pub use`. Tests are left out.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut used = BTreeMap::new();
    for layer in ["domain", "import", "bitbucket", "web", "proxy", "sandbox"] {
        read_module(vec![layer.to_owned()], &mut used);
    }
    let file_of = |path: &Module| {
        (1..=path.len()).rev().map(|end| path[..end].to_vec()).find(|file| used.contains_key(file))
    };
    let files = |(module, paths): (&Module, &Vec<Module>)| {
        (module.clone(), paths.iter().filter_map(file_of).filter(|file| file != module).collect())
    };
    used.iter().map(files).collect()
}

fn items(module: &Module) -> Vec<Item> {
    let stem = Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module.join("/"));
    let source = fs::read_to_string(stem.with_extension("rs"))
        .or_else(|_| fs::read_to_string(stem.join("mod.rs")))
        .unwrap();
    syn::parse_file(&source).unwrap().items
}

fn read_module(module: Module, used: &mut BTreeMap<Module, Vec<Module>>) {
    let mut paths = Vec::new();
    for item in items(&module) {
        match item {
            Item::Use(item) => flatten(&item.tree, module.clone(), &mut paths),
            Item::Mod(child) if child.content.is_none() && !is_for_tests(&child.attrs) => {
                read_module([&module[..], &[child.ident.to_string()]].concat(), used);
            }
            _ => {}
        }
    }
    used.insert(module, paths);
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    let mut conditions =
        attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    conditions.any(|condition| condition.tokens.to_string() == "test")
}

/// Another crate's path ends up below `at`, where no file is found for it but `at` itself.
fn flatten(tree: &UseTree, mut at: Module, paths: &mut Vec<Module>) {
    match tree {
        UseTree::Path(path) => {
            match path.ident.to_string().as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                name => at.push(name.to_owned()),
            }
            flatten(&path.tree, at, paths);
        }
        UseTree::Name(syn::UseName { ident }) | UseTree::Rename(syn::UseRename { ident, .. }) => {
            at.push(ident.to_string());
            paths.push(at);
        }
        UseTree::Group(group) => {
            group.items.iter().for_each(|tree| flatten(tree, at.clone(), paths));
        }
        UseTree::Glob(_) => assert_eq!(at.last().unwrap(), "prelude", "a glob import of {at:?}"),
    }
}

#[test]
fn each_layer_imports_only_those_below_it() {
    for (file, imported) in imports() {
        let below: &[&str] = match file[0].as_str() {
            "import" | "bitbucket" => &["domain"],
            "web" => &["domain", "import", "bitbucket"],
            _ => &[],
        };
        for other in imported {
            assert!(other[0] == file[0] || below.contains(&&*other[0]), "{file:?} uses {other:?}");
        }
    }
}

#[test]
fn each_folder_of_the_domain_imports_only_those_before_it() {
    let flow = ["values", "list", "history", "access", "invite", "batch"];
    let place =
        |file: &Module| flow.iter().position(|folder| file.get(1).is_some_and(|own| own == folder));
    for (file, imported) in
        imports().iter().filter(|(file, _)| file[0] == "domain" && file.len() > 1)
    {
        assert!(place(file).is_some(), "{file:?} has no place in the flow");
        for other in imported {
            assert!(place(other) <= place(file), "{file:?} uses {other:?}");
        }
    }
}

#[test]
fn a_feature_uses_another_only_through_its_mod_rs() {
    let features =
        ["connect", "invite", "review", "invitation", "access", "history", "records", "demo"];
    for (file, imported) in imports().iter().filter(|(file, _)| file[0] == "web" && file.len() > 1)
    {
        let (folder, name) = (&*file[1], file.get(2).map_or("", String::as_str));
        assert!(
            features.contains(&folder) || ["app", "ui", "browser"].contains(&folder),
            "{file:?} is no feature"
        );
        for other in imported.iter().filter(|other| other[0] == "web" && other[1] != folder) {
            let is_allowed = match (folder, &*other[1]) {
                ("browser", _) => false,
                (_, "browser") => true,
                ("ui", _) => false,
                ("app", "ui") => true,
                ("app", _) => ["shell", "router"].contains(&name) && other.len() == 2,
                _ => other.len() == 2,
            };
            assert!(is_allowed, "{file:?} uses {other:?}");
        }
    }
}

/// A method is called without an import, so one that stood in another folder could hide a circle.
#[test]
fn methods_stand_in_the_folder_of_their_type() {
    let (mut defined, mut extended) = (BTreeSet::new(), BTreeSet::new());
    for file in imports().into_keys() {
        let folder = file[..file.len().min(3) - 1].to_vec();
        for item in items(&file) {
            match item {
                Item::Struct(syn::ItemStruct { ident, .. })
                | Item::Enum(syn::ItemEnum { ident, .. }) => {
                    defined.insert((folder.clone(), ident.to_string()));
                }
                Item::Impl(block) if block.trait_.is_none() => {
                    let syn::Type::Path(name) = *block.self_ty else { continue };
                    extended.insert((folder.clone(), name.path.segments[0].ident.to_string()));
                }
                _ => {}
            }
        }
    }
    assert!(extended.len() > 100, "methods were not found");
    assert_eq!(Vec::from_iter(extended.difference(&defined)), Vec::<&(Module, String)>::new());
}

#[test]
fn no_two_public_types_of_the_panel_share_a_name() {
    let mut names = BTreeSet::new();
    for file in imports().into_keys().filter(|file| !["proxy", "sandbox"].contains(&&*file[0])) {
        for item in items(&file) {
            if let Item::Struct(syn::ItemStruct {
                vis: syn::Visibility::Public(_), ident, ..
            })
            | Item::Enum(syn::ItemEnum { vis: syn::Visibility::Public(_), ident, .. })
            | Item::Type(syn::ItemType { vis: syn::Visibility::Public(_), ident, .. }) = item
            {
                assert!(names.insert(ident.to_string()), "{file:?} has a second {ident}");
            }
        }
    }
    assert!(names.len() > 100, "types were not found");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    assert!(
        left[&vec!["web".to_owned(), "app".to_owned(), "shell".to_owned()]].len() > 3,
        "imports were not found"
    );
    // Files that import nothing, or that nothing imports, are in no circle.
    loop {
        let before = left.clone();
        left.retain(|file, imported| {
            imported.iter().any(|other| before.contains_key(other))
                && before.values().any(|imported| imported.contains(file))
        });
        if left.len() == before.len() {
            break;
        }
    }
    assert_eq!(left.keys().map(|file| file.join("/")).collect::<Vec<_>>(), [""; 0]);
}
