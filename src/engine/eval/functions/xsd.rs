//! Functions that give the results of XSD validation as facts.

use super::Call;
use crate::base::cause::Unreadable;
use crate::base::position::Position;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::read::documents::Loaded;
use crate::read::xml::{Builder, Document};
use crate::read::xsd::{Budget, Selection};

/// Writes facts about a document, or fails with the reason why there are none.
pub(super) type Describe = fn(&Document, &Selection, &Budget, &mut Builder) -> Result<(), String>;

pub(super) fn facts<'a>(call: &mut Call<'_, 'a>, describe: Describe) -> Evaluated<'a> {
    let documents = call.documents();
    let given = &call.evaluator.environment.options.schemas;
    let mut found = Vec::new();
    for nodes in call
        .nodes(0)?
        .chunk_by(|one, next| one.root() == next.root())
    {
        let document = nodes[0].document();
        if document.source().is_none() {
            let fault = format!(
                "`{}` needs a node of an XML file, not `{}`",
                call.function.name,
                nodes[0].xpath()
            );
            return Err(Halt::Fault(fault.into()));
        }
        let file = documents
            .holder(nodes[0])
            .ok_or_else(|| Halt::lacking("an example has no schemas"))?;
        let tree = documents.make(
            format!("{} {}", call.function.name, document.path()),
            file,
            || {
                let mut tree = Builder::new("");
                describe(
                    document,
                    documents.schemas_of(document, given),
                    &documents.schemas.budget,
                    &mut tree,
                )
                .map_err(|cause| {
                    Unreadable::new(
                        document.location().clone(),
                        crate::base::cause::Cause::lacking(cause),
                    )
                })?;
                Ok(tree.finish())
            },
        );
        let unchecked = |lack: &Unreadable| {
            Halt::lacking(format!("`{}` was not validated: {}", lack.file, lack.cause))
        };
        found.extend(tree.map_err(unchecked)?.root().elements());
    }
    call.evaluator.spend(found.len())?;
    Ok(Value::from_nodes(found))
}

pub(super) fn errors(
    document: &Document,
    selection: &Selection,
    budget: &Budget,
    tree: &mut Builder,
) -> Result<(), String> {
    let Some(schema) = &selection.schema else {
        let namespace = document
            .root_element()
            .map_or("", |root| &root.name().namespace);
        let absent = || format!("no schema for `{namespace}` is carried or given with `--schemas`");
        return Err(selection
            .faults
            .first()
            .map_or_else(absent, ToString::to_string));
    };
    let violations = schema.validate(document, budget)?;
    for (number, violation) in (1..).zip(&violations.listed) {
        let position = document
            .source()
            .map(|source| source.position(violation.node.offset()));
        open_error(
            tree,
            &violation.message,
            document.location().clone(),
            position,
        );
        tree.attribute("node", violation.node.index());
        if number == violations.listed.len() && violations.omitted > 0 {
            tree.attribute("omitted", violations.omitted);
        }
        tree.close();
    }
    Ok(())
}

pub(super) fn schemas(
    _: &Document,
    selection: &Selection,
    _: &Budget,
    tree: &mut Builder,
) -> Result<(), String> {
    for (file, is_carried) in &selection.used {
        tree.open("schema");
        tree.attribute("path", &file.path);
        tree.attribute("namespace", file.namespace());
        tree.attribute("digest", &file.digest);
        tree.attribute("carried", is_carried);
        tree.close();
    }
    Ok(())
}

pub(super) fn faults(
    _: &Document,
    selection: &Selection,
    _: &Budget,
    tree: &mut Builder,
) -> Result<(), String> {
    for fault in &selection.faults {
        open_error(
            tree,
            &fault.message,
            fault.path.as_str().into(),
            fault.position,
        );
        tree.close();
    }
    Ok(())
}

fn open_error(
    tree: &mut Builder,
    message: &str,
    file: crate::base::location::Location,
    position: Option<Position>,
) {
    tree.open("error");
    tree.attribute("message", message);
    tree.attribute("path", &file);
    tree.locate(file);
    if let Some(position) = position {
        tree.attribute("line", position.line);
        tree.attribute("column", position.column);
    }
}

pub(super) fn subject<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let subjects = call
        .nodes(0)?
        .iter()
        .filter(|error| error.document().source().is_none())
        .filter_map(|error| {
            let file = documents.holder(*error)?;
            let index = error.attribute("node")?.parse().ok()?;
            let document: Loaded<'a> = documents
                .siard_file(file)
                .map_or_else(|| documents.xml(file), |siard| siard.metadata());
            document.ok()?.get(index)
        });
    Ok(Value::from_nodes(subjects))
}
