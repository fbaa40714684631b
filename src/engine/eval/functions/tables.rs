//! Functions that read the rows of SIARD tables.

use super::Call;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::read::siard::SiardFile;
use crate::read::siard::difference::{self, Side};
use crate::read::xml::Node;

pub(super) fn row_difference<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let (Some(own), Some(other)) = (call.node(0)?, call.node(1)?) else {
        return Ok(Value::EMPTY);
    };
    let own = side(call, own)?;
    let other = side(call, other)?;
    let documents = call.documents();
    call.evaluator.environment.unless_quick()?;
    let method = format!(
        "difference {} {} {}",
        own.table.index,
        other.table.index,
        other.file.path()
    );
    let tree = documents.make(method, own.file.file(), || {
        difference::describe([own, other], &documents.scan_options)
    });
    // Damage to a table or a LOB is for other rules to report.
    Ok(tree
        .map_err(|unreadable| Halt::lacking(unreadable.to_string()))?
        .root_element()
        .into())
}

/// The table that a `<table>` of metadata.xml describes.
fn side<'a>(call: &Call<'_, 'a>, node: Node<'a>) -> Result<Side<'a>, Halt> {
    let in_file = |file: &'a SiardFile<'a>| {
        let database = file.database().ok()?;
        let is_own = file
            .metadata()
            .is_ok_and(|metadata| std::ptr::eq(metadata, node.document()));
        let table = database
            .tables
            .iter()
            .find(|table| is_own && table.node == node.index())?;
        Some(Side {
            file,
            database,
            table,
        })
    };
    let documents = call.documents();
    documents
        .holder(node)
        .and_then(|file| in_file(documents.siard_file(file)?))
        .ok_or_else(|| {
            Halt::fault(format!(
                "`{}` needs a `table` of a SIARD file's metadata, not `{}`",
                call.function.name,
                node.xpath()
            ))
        })
}
