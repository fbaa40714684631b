//! The built-in profiles and the example layers pass their own tests, which are data beside them.

use std::process::Command;

#[cfg(test)]
fn assert_passes(folder: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_arkrule"));
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).args(["test", folder]).output().unwrap();
    let text = String::from_utf8_lossy(&output.stderr) + String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && !text.contains(" 0 passed"), "{text}");
}

#[test]
fn the_built_in_profiles_pass_their_examples_and_suites() {
    assert_passes("profiles");
}

#[test]
fn the_example_layers_pass_their_examples_and_suites() {
    assert_passes("examples/layers");
}
