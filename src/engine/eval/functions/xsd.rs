//! Functions that give the results of XSD validation as facts.

use super::Call;
use crate::base::cause::{Cause, Unreadable};
use crate::base::location::Location;
use crate::base::position::Position;
use crate::engine::eval::context::{Evaluated, Halt};
use crate::engine::eval::value::Value;
use crate::read::documents::{FileUse, Loaded};
use crate::read::xml::{Builder, Document};
use crate::read::xsd::{SchemaClock, Selection};

/// Writes facts about a document, or fails with the reason why there are none.
pub(super) type Describe =
    fn(&Document, &Selection, &SchemaClock, &mut Builder) -> Result<(), Cause>;

pub(super) fn facts<'a>(call: &mut Call<'_, 'a>, describe: Describe) -> Evaluated<'a> {
    let documents = call.documents();
    let given = &call.evaluator.environment.options.schemas;
    let mut preferred = Vec::new();
    if call.has(1) {
        preferred.extend(
            call.items(1)?
                .items()
                .map(|item| item.text(call.mode).into_owned()),
        );
    }
    let mut found = Vec::new();
    for nodes in call
        .nodes(0)?
        .chunk_by(|one, next| one.root() == next.root())
    {
        let document = nodes[0].document();
        if document.source().is_none() || document.is_embedded() {
            let fault = format!(
                "`{}` needs a node of an XML file, not `{}`",
                call.function.name,
                nodes[0].xpath()
            );
            return Err(Halt::fault(fault));
        }
        let file = documents
            .holder(nodes[0])
            .ok_or_else(|| Halt::lacking("an example has no schemas"))?;
        let build = || {
            let selection = documents.schemas_of(document, given, &preferred).as_ref();
            let selection = selection.map_err(|failure| failure.clone())?;
            let mut tree = Builder::new("");
            describe(document, selection, &documents.schemas.clock, &mut tree)?;
            Ok(tree.finish())
        };
        let method = format!("{} {} {preferred:?}", call.function.name, document.path());
        let made = documents.make(method, file, || {
            build().map_err(|cause: Cause| Unreadable::new(document.location().clone(), cause))
        });
        let tree = made.map_err(|Unreadable { file, cause, .. }| {
            documents.package.failures().note(cause);
            Halt::lacking(format!("`{file}` was not validated: {cause}"))
        })?;
        if let Some(gap) = tree.lacks().first() {
            documents.note_gap_met_by_function(FileUse::Validation, file, gap);
        }
        found.extend(tree.root().elements());
    }
    call.evaluator.spend(found.len())?;
    Ok(Value::from_nodes(found))
}

pub(super) fn namespaces<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let Some(node) = call.node(0)? else {
        return Ok(Value::EMPTY);
    };
    let documents = call.documents();
    let given = &call.evaluator.environment.options.schemas;
    match documents.schemas_of(node.document(), given, &[]) {
        Ok(selection) => Ok(Value::from_texts(selection.at_hand.iter().cloned())),
        Err(failure) => {
            let cause = Cause::from(failure.clone());
            documents.package.failures().note(&cause);
            Err(Halt::lacking(cause.to_string()))
        }
    }
}

pub(super) fn errors(
    document: &Document,
    selection: &Selection,
    clock: &SchemaClock,
    tree: &mut Builder,
) -> Result<(), Cause> {
    let Some(schema) = &selection.schema else {
        let namespace = document
            .root_element()
            .map_or("", |root| &root.name().namespace);
        return Err(match selection.faults.first() {
            Some(Unreadable { file, cause, .. }) => {
                Cause::lacking(format!("`{file}` cannot be used as a schema: {cause}"))
            }
            None => Cause::lacking(format!(
                "no schema for `{namespace}` is carried or given with `--schemas`"
            )),
        });
    };
    for fault in &selection.faults {
        if matches!(fault.cause, Cause::Gap(_)) {
            tree.lack(fault.clone());
        }
    }
    for gap in selection.used.iter().filter_map(|(file, _)| file.gap()) {
        tree.lack(gap);
    }
    let violations = schema.validate(document, clock)?;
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
    _: &SchemaClock,
    tree: &mut Builder,
) -> Result<(), Cause> {
    for (file, is_carried) in &selection.used {
        tree.open("schema");
        tree.attribute("path", &file.location);
        tree.locate(file.location.clone());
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
    _: &SchemaClock,
    tree: &mut Builder,
) -> Result<(), Cause> {
    for fault in &selection.faults {
        open_error(
            tree,
            &fault.cause.to_string(),
            fault.file.clone(),
            fault.position,
        );
        tree.attribute("unsupported", matches!(fault.cause, Cause::Gap(_)));
        tree.close();
    }
    Ok(())
}

fn open_error(tree: &mut Builder, message: &str, file: Location, position: Option<Position>) {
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
