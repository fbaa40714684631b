//! How many bytes a package's long stages will read, so that the progress bar spans them all.

use crate::engine::eval::Environment;
use crate::language::compile::Profile;
use crate::read::documents::Kind;
use crate::read::siard::scan::size_of_table;

/// The files whose checksums are asked for, and the tables. LOBs inside a SIARD file come to light
/// later.
pub(super) fn bytes(profile: &Profile, rules: &[usize], environment: Environment<'_>) -> u64 {
    let documents = environment.documents;
    let awaited = documents
        .package
        .files()
        .filter(|file| documents.package.awaits_digest(*file));
    let mut kinds = rules
        .iter()
        .flat_map(|rule| &profile.rules[*rule].uses.kinds);
    let reads_tables = !environment.options.is_quick && kinds.any(Kind::is_table_data);
    let tables = documents
        .siard_files
        .iter()
        .filter(|_| reads_tables)
        .flat_map(|siard| {
            siard
                .database()
                .into_iter()
                .flat_map(|database| &database.tables)
                .map(move |table| size_of_table(siard, table))
        });
    awaited
        .map(|file| documents.package.size(file))
        .chain(tables)
        .fold(0, u64::saturating_add)
}
