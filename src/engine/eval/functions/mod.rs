//! What the built-in functions and variables do.

mod files;
mod nodes;
mod numbers;
mod sequences;
mod strings;
mod tables;
mod types;
mod xsd;

use super::context::{Evaluated, Focus, Halt};
use super::evaluator::{Evaluator, nodes};
use super::value::{Text, Value};
use crate::base::cause::Gap;
use crate::base::uri::is_url;
use crate::language::compile::{Builtin, BuiltinId};
use crate::read::documents::Documents;
use crate::read::package::{Algorithm, FileId};
use crate::read::xml::Node;

pub(super) fn run<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    use BuiltinId as Id;
    match call.function.id {
        Id::String => Ok(call.text(0).into()),
        Id::Concat => strings::concat(call),
        Id::StartsWith => Ok(call.text(0).starts_with(&*call.text(1)).into()),
        Id::EndsWith => Ok(call.text(0).ends_with(&*call.text(1)).into()),
        Id::Contains => strings::contains(call),
        Id::SubstringBefore => strings::substring_before(call),
        Id::SubstringAfter => strings::substring_after(call),
        Id::Substring => strings::substring(call),
        Id::StringLength => Ok(call.text(0).chars().count().into()),
        Id::NormalizeSpace => strings::normalize_space(call),
        Id::Translate => strings::translate(call),
        Id::LowerCase => strings::lower_case(call),
        Id::UpperCase => Ok(call.text(0).to_uppercase().into()),
        Id::NormalizeUnicode => strings::normalize_unicode(call),
        Id::StringJoin => strings::string_join(call),
        Id::Matches => strings::matches(call),
        Id::Replace => strings::replace(call),
        Id::Tokenize => strings::tokenize(call),
        Id::Nearest => strings::nearest(call),
        Id::PercentDecode => strings::percent_decode(call),
        Id::SiardDecode => strings::siard_decode(call),
        Id::Count => Ok(call.arguments[0].count().into()),
        Id::Exists => Ok((call.arguments[0].count() > 0).into()),
        Id::Empty => Ok((call.arguments[0].count() == 0).into()),
        Id::Position => Ok(call.focus.position.into()),
        Id::Last => Ok(call.focus.size.into()),
        Id::IndexOf => sequences::index_of(call),
        Id::DistinctValues => sequences::distinct_values(call),
        Id::Duplicates => sequences::duplicates(call),
        Id::Name => nodes::part_of_name(call),
        Id::LocalName => nodes::part_of_name(call),
        Id::NamespaceUri => nodes::part_of_name(call),
        Id::Path => Ok(call.node(0)?.map(Node::xpath).unwrap_or_default().into()),
        Id::Line => nodes::line(call),
        Id::Root => Ok(call.node(0)?.map(Node::root).into()),
        Id::Current => Ok(Some(call.evaluator.current).into()),
        Id::Lang => nodes::lang(call),
        Id::Not => Ok((!call.arguments[0].boolean()).into()),
        Id::Boolean => Ok(call.arguments[0].boolean().into()),
        Id::True => Ok(true.into()),
        Id::False => Ok(false.into()),
        Id::NotChecked => Err(Halt::NotChecked(Gap::Lacking(call.text(0).into()))),
        Id::Number => Ok(call.number(0).into()),
        Id::Floor => Ok(call.number(0).floor().into()),
        Id::Ceiling => Ok(call.number(0).ceil().into()),
        Id::Round => Ok(numbers::round(call.number(0)).into()),
        Id::Abs => Ok(call.number(0).abs().into()),
        Id::Sum => numbers::sum(call),
        Id::Min => numbers::extreme(call, f64::min),
        Id::Max => numbers::extreme(call, f64::max),
        Id::Castable => types::castable(call),
        Id::Instant => types::instant(call),
        Id::Now => Ok(call.evaluator.environment.now.into()),
        Id::IsUrl => Ok(is_url(&call.text(0)).into()),
        Id::FileOf => files::file_of(call),
        Id::Resolve => files::resolve(call),
        Id::NearMiss => files::near_miss(call),
        Id::HrefProblem => files::href_problem(call),
        Id::Checksum => files::checksum(call),
        Id::CanChecksum => Ok(Algorithm::from_name(&call.text(0)).is_some().into()),
        Id::ChecksumsWithOtherLineEnds => files::checksums_with_other_line_ends(call),
        Id::DamagedEntries => files::damaged_entries(call),
        Id::ContentType => files::content_type(call),
        Id::Xml => files::xml(call),
        Id::XmlError => files::xml_error(call),
        Id::Lines => files::lines(call),
        Id::RowDifference => tables::row_difference(call),
        Id::XsdErrors => xsd::facts(call, xsd::errors),
        Id::XsdSchemas => xsd::facts(call, xsd::schemas),
        Id::XsdFaults => xsd::facts(call, xsd::faults),
        Id::XsdSubject => xsd::subject(call),
        Id::Package => Ok(call.documents().tree().root_element().into()),
        Id::Folder => files::folder(call),
        Id::PackageMets => files::package_mets(call),
        Id::RepresentationMets => files::representation_mets(call),
    }
}

/// One call of a built-in function. The compiler has checked the number of arguments.
pub(super) struct Call<'c, 'a> {
    pub evaluator: &'c mut Evaluator<'a>,
    pub focus: &'c Focus<'a>,
    pub arguments: &'c [Value<'a>],
    pub function: &'c Builtin,
}

impl<'c, 'a> Call<'c, 'a> {
    /// Empty for an optional argument that is left out.
    #[inline]
    fn text(&self, index: usize) -> Text<'a> {
        let text = self
            .arguments
            .get(index)
            .map(Value::text)
            .unwrap_or_default();
        self.evaluator.work.count_text(&text);
        text
    }

    fn number(&self, index: usize) -> f64 {
        self.arguments[index].number()
    }

    /// An argument that is gone through, which counts as work.
    fn items(&mut self, index: usize) -> Result<&'c Value<'a>, Halt> {
        self.evaluator.spend(self.arguments[index].count())?;
        Ok(&self.arguments[index])
    }

    fn nodes(&self, index: usize) -> Result<&'c [Node<'a>], Halt> {
        nodes(&self.arguments[index])
    }

    fn node(&self, index: usize) -> Result<Option<Node<'a>>, Halt> {
        Ok(self.nodes(index)?.first().copied())
    }

    fn documents(&self) -> &'a Documents<'a> {
        self.evaluator.environment.documents
    }

    /// The files that the argument's nodes stand for.
    fn files(
        &self,
        index: usize,
    ) -> Result<impl Iterator<Item = Result<FileId, Halt>> + use<'c, 'a>, Halt> {
        let documents = self.documents();
        let name = self.function.name;
        Ok(self.nodes(index)?.iter().map(move |node| {
            let fault = || {
                Halt::Fault(
                    format!(
                        "`{name}` needs a `file` of the package, not `{}`",
                        node.xpath()
                    )
                    .into(),
                )
            };
            documents.file(*node).ok_or_else(fault)
        }))
    }

    fn file(&self, index: usize) -> Result<Option<FileId>, Halt> {
        self.files(index)?.next().transpose()
    }
}
