//! Functions on the tables of SIARD files, and on the names in their metadata.

use super::Call;
use crate::base::cause::{Cause, Unreadable};
use crate::base::suggest::nearest;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::read::siard::SiardFile;
use crate::read::siard::difference::{self, Side};
use crate::read::siard::lobs::Lobs;
use crate::read::siard::model::Table;
use crate::read::siard::rows::RowTrees;
use crate::read::xml::Node;

pub(super) fn rows<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    call.evaluator.environment.unless_quick()?;
    let siard = current_siard_file(call)?;
    let table = table_named(call, siard)?;
    let key = (siard.file(), table.index);
    if let Some(rows) = call.evaluator.cache.tables.get(&key) {
        return Ok(rows.clone());
    }
    let documents = call.documents();
    let database = siard.database()?;
    let with_formats = call.evaluator.program.reads_formats;
    let method = format!("rows {} {with_formats}", table.index);
    let trees = documents.make(method, siard.file(), || {
        let lobs = Lobs::new(siard, database, documents.scan_options.lob_root.as_deref());
        let trees = RowTrees::new(&lobs, table).with_formats(with_formats);
        trees
            .whole_table(documents.limits.memory)
            .map_err(|cause| Unreadable::new(siard.location().join(&table.xml_path), cause))
    });
    let trees = trees.map_err(|unreadable| match unreadable.cause {
        Cause::Defect(_) => Halt::from(unreadable),
        ref cause => Halt::lacking(format!(
            "rows of `{}.{}` cannot be looked up: {cause}",
            table.schema, table.name
        )),
    })?;
    let rows = Value::from_nodes(trees.roots().flat_map(Node::elements));
    call.evaluator.cache.tables.insert(key, rows.clone());
    Ok(rows)
}

/// The one that the document being checked comes from, or else the only one of the package.
fn current_siard_file<'a>(call: &Call<'_, 'a>) -> Result<&'a SiardFile<'a>, Halt> {
    let documents = call.documents();
    if let [only] = documents.siard_files {
        return Ok(only);
    }
    let holder = documents.holder(call.evaluator.document);
    holder
        .and_then(|file| documents.siard_file(file))
        .ok_or_else(|| {
            Halt::fault(format_args!(
                "`rows` needs one database, but the document is of no SIARD file and the package has {}",
                documents.siard_files.len()
            ))
        })
}

fn table_named<'a>(call: &Call<'_, 'a>, siard: &'a SiardFile<'a>) -> Result<&'a Table, Halt> {
    let schema = call.text(0);
    let name = call.text(1);
    let tables = &siard.database()?.tables;
    let declarations = call.documents().declarations(siard.metadata()?);
    let position = declarations
        .and_then(|declarations| declarations.table(&schema, &name))
        .and_then(|node| tables.binary_search_by_key(&node, |table| table.node).ok());
    position.map(|position| &tables[position]).ok_or_else(|| {
        let wanted = format!("{schema}.{name}");
        let known: Vec<String> = tables
            .iter()
            .map(|table| format!("{}.{}", table.schema, table.name))
            .collect();
        let hint = nearest(&wanted, known.iter().map(String::as_str))
            .map(|near| format!(", but has `{near}`"));
        Halt::fault(format_args!(
            "`{}` has no table `{wanted}`{}",
            siard.path(),
            hint.unwrap_or_default()
        ))
    })
}

pub(super) fn declaration<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let references = call.items(0)?.expect_nodes()?;
    let named = |node: &Node<'a>| documents.declarations(node.document())?.named_by(*node);
    Ok(Value::from_listed(
        references.iter().filter_map(named).collect(),
    ))
}

pub(super) fn attributes<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let Some(declared) = call.node(0)? else {
        return Ok(Value::EMPTY);
    };
    let declarations = call.documents().declarations(declared.document());
    let attributes = declarations
        .map(|all| all.attributes(declared))
        .unwrap_or_default();
    call.evaluator.spend(attributes.len())?;
    Ok(Value::from_listed(attributes.into()))
}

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
