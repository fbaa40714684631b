//! Each profile in tests/diagnostics gives the messages in its snapshot. A new case needs no Rust.

use crate::command::arkrule_in;

#[test]
fn broken_profiles_give_their_diagnostics() {
    insta::with_settings!({ snapshot_path => "../diagnostics/expected", prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::glob!("../diagnostics", "*.rules", |path| {
            let name = path.file_name().unwrap().to_str().unwrap();
            let run = arkrule_in(path.parent().unwrap(), &["check", "--profile", name, "layers"]);
            insta::assert_snapshot!("stderr", format!("exit code {}\n\n{}", run.code, run.stderr));
        });
    });
}
