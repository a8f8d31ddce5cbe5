//! Runs each shell script in this folder, and holds its output against its snapshot.

use std::fs::{read_dir, read_to_string};

use crate::support::{Sandbox, root};

#[test]
fn scripts_print_their_snapshots() {
    let paths = read_dir(root().join("tests")).unwrap().map(|entry| entry.unwrap().path());
    let scripts: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "sh")).collect();
    assert!(!scripts.is_empty());
    // A thread for each, so that one failure hides no other.
    std::thread::scope(|scope| {
        for script in &scripts {
            scope.spawn(move || {
                let text = include_str!("prelude.sh").to_owned() + &read_to_string(script).unwrap();
                let name = script.file_stem().unwrap().to_str().unwrap();
                insta::with_settings!({snapshot_path => root().join("snapshots"), prepend_module_to_snapshot => false, omit_expression => true}, {
                    insta::assert_snapshot!(name, Sandbox::new().shell(&text));
                });
            });
        }
    });
}
