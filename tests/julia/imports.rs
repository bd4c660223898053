//! The order of the source's folders: each imports only from those before it, and no files form a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::common::project;

/// Within each of these modules, a part may import only from the parts before it.
const ORDERS: [(&str, &str); 3] = [
    ("", "support engine format paint settings render film"),
    (
        "engine",
        "simd number shortcuts formula view batch escaped shallow deep sampler analysis",
    ),
    (
        "engine::deep",
        "perturbation plain_tile delta orbit_point bla error_budget reference pixels tiles minibrot view",
    ),
];

/// A module's path, such as `["engine", "deep"]`.
type Module = Vec<String>;

/// Adds the source text of `module`, and of every module below it, to `sources`.
fn read(module: Module, sources: &mut BTreeMap<Module, String>) {
    let path = project("src").join(module.join("/"));
    let file = if path.is_dir() {
        path.join("mod.rs")
    } else {
        path.with_extension("rs")
    };
    sources.insert(module.clone(), fs::read_to_string(file).unwrap());
    for entry in fs::read_dir(path).into_iter().flatten() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        // File managers and editors leave files of their own, such as `.DS_Store`.
        let is_hidden = name.starts_with('.');
        let is_source = file.join("mod.rs").exists()
            || file.extension().is_some_and(|extension| extension == "rs");
        if is_source && !is_hidden && name != "mod" && name != "tests" {
            read([&module[..], &[name.to_string()]].concat(), sources);
        }
    }
}

/// The full path of each name that `source` imports with `keyword`, such as `use` or `pub use`.
/// Braces must not be nested.
fn imports(module: &Module, source: &str, keyword: &str) -> Vec<Module> {
    let mut paths = Vec::new();
    for statement in source.split(&format!("\n{keyword} ")).skip(1) {
        let statement = statement.split(';').next().unwrap();
        let (start, names) = statement.split_once('{').unwrap_or(("", statement));
        for name in names
            .split([',', '}'])
            .filter_map(|name| name.split_whitespace().next())
        {
            let mut path = module.clone();
            for part in format!("{start}{name}").split("::") {
                match part {
                    "crate" => path.clear(),
                    "super" => drop(path.pop()),
                    "self" => {}
                    part => path.push(part.into()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// The module that defines what a path names, through any `pub use`.
fn home(path: &[String], sources: &BTreeMap<Module, String>) -> Module {
    let len = (0..=path.len())
        .rfind(|&len| sources.contains_key(&path[..len]))
        .unwrap_or(0);
    let module = path[..len].to_vec();
    let source = sources.get(&module).map_or("", String::as_str);
    let re_export = ["pub use", "pub(crate) use"]
        .into_iter()
        .flat_map(|keyword| imports(&module, source, keyword))
        .find(|inner| len < path.len() && inner.len() > len + 1 && inner.last() == path.get(len));
    match re_export {
        Some(inner) => home(&inner, sources),
        None => module,
    }
}

/// For each module, the others that it imports from.
fn graph() -> BTreeMap<Module, BTreeSet<Module>> {
    let mut sources = BTreeMap::new();
    for folder in ORDERS[0].1.split(' ') {
        read(vec![folder.into()], &mut sources);
    }
    sources
        .iter()
        .map(|(module, source)| {
            let homes = imports(module, source, "use")
                .into_iter()
                .map(|path| home(&path, &sources))
                .filter(|home| home != module)
                .collect();
            (module.clone(), homes)
        })
        .collect()
}

#[test]
fn each_part_imports_only_from_those_before_it() {
    let graph = graph();
    assert!(graph.values().flatten().count() > 400);
    for (module, homes) in &graph {
        for home in homes {
            assert!(
                !home.is_empty(),
                "{module:?} imports from the top of the crate"
            );
            let shared = module.iter().zip(home).take_while(|(a, b)| a == b).count();
            let order = ORDERS
                .iter()
                .find(|(parent, _)| *parent == module[..shared].join("::"));
            if let (Some((_, order)), Some(user), Some(used)) =
                (order, module.get(shared), home.get(shared))
            {
                let place = |part: &str| order.split(' ').position(|own| own == part).expect(part);
                assert!(
                    place(used) < place(user),
                    "{module:?} imports from {home:?}"
                );
            }
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut graph = graph();
    // Files that import nothing more are taken away, until only circles and their users are left.
    while let Some(free) = graph
        .keys()
        .find(|module| graph[*module].iter().all(|home| !graph.contains_key(home)))
        .cloned()
    {
        graph.remove(&free);
    }
    assert!(graph.is_empty(), "{:?}", graph.keys());
}
