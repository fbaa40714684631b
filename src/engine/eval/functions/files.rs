//! Variables and functions that reach from one document to the package's files.

use super::Call;
use crate::base::cause::{Cause, Unreadable};
use crate::base::paths::split_path;
use crate::base::text::{LARGEST_TEXT_FILE, with_each_line_end};
use crate::engine::eval::context::{Environment, Evaluated, Halt};
use crate::engine::eval::value::{Item, Value};
use crate::language::atomic::Mode;
use crate::read::documents::{Documents, Kind};
use crate::read::package::{Algorithm, Description, FileId, Resolution, Sniffed};
use crate::read::xml::{Builder, Document, Node};

pub(super) fn folder<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let holder = documents
        .holder(call.evaluator.document)
        .and_then(|file| documents.node(file).parent());
    Ok(holder.or_else(|| documents.tree().root_element()).into())
}

pub(super) fn package_mets<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(call
        .documents()
        .all(&Kind::PackageMets)
        .pop()
        .transpose()?
        .map(Document::root)
        .into())
}

pub(super) fn representation_mets<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(Value::from_nodes(
        call.documents()
            .all(&Kind::RepresentationMets)
            .into_iter()
            .flatten()
            .map(Document::root),
    ))
}

pub(super) fn file_of<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let files = call
        .nodes(0)?
        .iter()
        .filter_map(|node| documents.holder(*node));
    Ok(Value::from_nodes(files.map(|file| documents.node(file))))
}

/// The path of the folder that an href at this node is relative to.
fn base_of<'a>(node: Node<'a>, documents: &'a Documents<'a>) -> &'a str {
    let path = node.document().path();
    if node.document().source().is_some() && !node.document().location().is_in_archive() {
        return split_path(path).0;
    }
    documents
        .holder(node)
        .map_or("", |file| split_path(documents.package.path(file)).0)
}

fn resolutions<'c, 'a>(
    call: &mut Call<'c, 'a>,
) -> Result<impl Iterator<Item = Result<Resolution, Halt>> + use<'c, 'a>, Halt> {
    let hrefs = call.items(0)?;
    let documents = call.documents();
    let environment = call.evaluator.environment;
    let checked = call.evaluator.document;
    let given = if call.arguments.len() > 1 {
        Some(call.node(1)?)
    } else {
        None
    };
    let given = given.map(|folder| folder.and_then(|folder| folder.attribute("path")));
    let resolve = move |index: usize, hrefs: &Value<'a>| match (given, hrefs.item(index)) {
        (None, Some(Item::Node(href))) => resolution_of(href, environment),
        (Some(None), _) => Resolution::Missing,
        (given, href) => {
            let base = given
                .flatten()
                .unwrap_or_else(|| base_of(checked, documents));
            let href = href.map(|href| href.text(Mode::Compatible));
            documents.package.resolve(base, &href.unwrap_or_default())
        }
    };
    Ok((0..hrefs.count()).map(move |index| {
        let resolution = resolve(index, hrefs);
        if matches!(resolution, Resolution::Missing | Resolution::Case(_)) {
            environment.unless_unlisted()?;
        }
        Ok(resolution)
    }))
}

/// Many rules follow the same href, so the file that it names is remembered.
fn resolution_of<'a>(href: Node<'a>, environment: Environment<'a>) -> Resolution {
    let documents = environment.documents;
    let package = documents.package;
    let linked = href.link().map(|index| package.tree().node(index));
    if let Some(file) = linked.and_then(|node| package.file_of_node(node)) {
        return Resolution::Found(file);
    }
    let describe = || description_of(href, environment);
    let resolution = package.resolve_described(base_of(href, documents), &href.text(), describe);
    if let Resolution::Found(file) = resolution {
        href.set_link(package.node(file).index());
    }
    resolution
}

/// METS describes a file on the element that has the href, or on its parent.
fn description_of<'a>(href: Node<'a>, environment: Environment<'a>) -> Description<'a> {
    let stated = |name| {
        let mut elements = href.ancestors_or_self().skip(1).take(2);
        Some(elements.find_map(|element| element.attribute(name))?.trim())
    };
    let algorithm = stated("CHECKSUMTYPE").and_then(Algorithm::from_name);
    Description {
        size: stated("SIZE").and_then(|size| size.parse().ok()),
        checksum: algorithm
            .filter(|_| !environment.options.is_quick)
            .zip(stated("CHECKSUM")),
    }
}

fn resolved<'a>(call: &mut Call<'_, 'a>, file: fn(Resolution) -> Option<FileId>) -> Evaluated<'a> {
    let documents = call.documents();
    let mut halt = None;
    let settled = resolutions(call)?.map_while(|found| found.map_err(|why| halt = Some(why)).ok());
    let files = Value::from_nodes(settled.filter_map(file).map(|file| documents.node(file)));
    halt.map_or(Ok(files), Err)
}

pub(super) fn resolve<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    resolved(call, Resolution::file)
}

pub(super) fn near_miss<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    resolved(call, |resolution| {
        if let Resolution::Case(file) = resolution {
            Some(file)
        } else {
            None
        }
    })
}

pub(super) fn href_problem<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    Ok(Value::from(
        match resolutions(call)?
            .next()
            .transpose()?
            .unwrap_or(Resolution::Missing)
        {
            Resolution::Found(_) => "",
            Resolution::Backslashes(_) => "backslashes",
            Resolution::Plus(_) => "plus",
            Resolution::EncodedSlash(_) => "encoded-slash",
            Resolution::Case(_) => "case",
            Resolution::Missing => "missing",
            Resolution::Folder => "folder",
            Resolution::Outside => "outside",
            Resolution::Remote => "remote",
        },
    ))
}

fn unreadable(call: &Call<'_, '_>, file: FileId, cause: impl Into<Cause>) -> Unreadable {
    Unreadable::new(call.documents().package.path(file), cause)
}

fn algorithm(call: &Call<'_, '_>) -> Result<Algorithm, Halt> {
    let name = call.text(1);
    Algorithm::from_name(&name)
        .ok_or_else(|| Halt::lacking(format!("`{name}` checksums cannot be computed")))
}

pub(super) fn checksum<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let Some(file) = call.file(0)? else {
        return Ok("".into());
    };
    call.evaluator.environment.unless_quick()?;
    let package = call.documents().package;
    let algorithm = algorithm(call)?;
    if call.evaluator.environment.defers_checksums {
        package.request_digest(file, algorithm);
        return Err(Halt::Deferred);
    }
    Ok(package
        .digest(file, algorithm)
        .map_err(|cause| Halt::from(&unreadable(call, file, cause)))?
        .into())
}

pub(super) fn checksums_with_other_line_ends<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    call.evaluator.environment.unless_quick()?;
    let package = call.documents().package;
    let variants = call
        .file(0)?
        .and_then(|file| package.read(file, LARGEST_TEXT_FILE).ok())
        .and_then(|bytes| with_each_line_end(&bytes));
    let Some(variants) = variants else {
        return Ok(Value::EMPTY);
    };
    let algorithm = algorithm(call)?;
    Ok(Value::from_texts(
        variants.map(|bytes| algorithm.hash(&bytes)),
    ))
}

pub(super) fn damaged_entries<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let Some(node) = call.node(0)? else {
        return Ok(Value::from_nodes([]));
    };
    let documents = call.documents();
    let environment = call.evaluator.environment;
    let is_of_package = std::ptr::eq(node.document(), documents.package.tree());
    let siard = documents
        .holder(node)
        .and_then(|file| documents.siard_file(file));
    let zip = match siard {
        Some(siard) => siard.zip(),
        None => documents.package.zip().filter(|_| is_of_package),
    };
    let Some(zip) = zip else {
        return Ok(Value::from_nodes([]));
    };
    environment.unless_quick()?;
    if environment.defers_checksums {
        zip.request_verification();
        return Err(Halt::Deferred);
    }
    let damage = match siard {
        Some(siard) => siard.damaged_entries(),
        None => documents.package.damaged_entries(),
    };
    Ok(Value::from_nodes(
        damage.into_iter().flat_map(|tree| tree.root().elements()),
    ))
}

pub(super) fn content_type<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let Some(file) = call.file(0)? else {
        return Ok("".into());
    };
    let found = call.documents().package.content_type(file);
    Ok(found
        .map_err(|cause| Halt::from(&unreadable(call, file, cause)))?
        .unwrap_or_default()
        .into())
}

/// Waits for the checksums, since their read brings the first bytes.
pub(super) fn sniff<'a>(call: &mut Call<'_, 'a>, part: fn(&Sniffed) -> &str) -> Evaluated<'a> {
    let Some(file) = call.file(0)? else {
        return Ok("".into());
    };
    call.evaluator.environment.unless_quick()?;
    if call.evaluator.environment.defers_checksums {
        return Err(Halt::Deferred);
    }
    match call.documents().package.sniff(file) {
        Ok(sniffed) => Ok(part(sniffed).into()),
        Err(cause) => Err(Halt::from(&unreadable(call, file, cause))),
    }
}

pub(super) fn xml<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let roots = call
        .files(0)?
        .map(|file| Ok(documents.xml_for_function(file?)?.root()));
    roots
        .collect::<Result<Vec<_>, Halt>>()
        .map(Value::from_nodes)
}

pub(super) fn xml_error<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let mut errors = Vec::new();
    for file in call.files(0)? {
        let file = file?;
        if let Err(unreadable) = documents.xml_for_function(file) {
            errors.extend(
                documents
                    .make("xml-error", file, || Ok(error_tree(unreadable)))?
                    .root_element(),
            );
        }
    }
    Ok(Value::from_nodes(errors))
}

fn error_tree(unreadable: &Unreadable) -> Document {
    let mut tree = Builder::new("");
    tree.open("error");
    tree.attribute("message", &unreadable.cause);
    tree.attribute("path", &unreadable.file);
    tree.locate(unreadable.file.clone());
    if let Some(position) = unreadable.position {
        tree.attribute("line", position.line);
        tree.attribute("column", position.column);
    }
    tree.close();
    tree.finish()
}

pub(super) fn lines<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    let documents = call.documents();
    let mut lines = Vec::new();
    for file in call.files(0)? {
        let file = file?;
        let tree = documents.make("lines", file, || {
            let text = crate::base::text::decode_text(documents.read(file)?);
            Ok(line_tree(
                documents.package.path(file),
                &text.map_err(|error| unreadable(call, file, Cause::defect(error.to_string())))?,
            ))
        });
        lines.extend(tree?.root().elements());
    }
    call.evaluator.spend(lines.len())?;
    Ok(Value::from_nodes(lines))
}

fn line_tree(path: &str, text: &str) -> Document {
    let mut tree = Builder::new("");
    for (number, line) in (1_u64..).zip(crate::base::text::lines(text)) {
        tree.open("line");
        tree.attribute("path", path);
        tree.attribute("line", number);
        tree.text(line);
        tree.close();
    }
    tree.finish()
}
