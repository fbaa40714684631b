//! What the built-in functions and variables do.

mod call;
mod dates;
mod embedded;
mod files;
mod nodes;
mod numbers;
mod patterns;
mod sequences;
mod strings;
mod tables;
mod uris;
mod xsd;

use std::cmp::Ordering;

use chrono::{Datelike, Timelike};

pub(super) use self::call::Call;
use super::context::{Evaluated, Halt};
use super::value::Value;
use crate::base::cause::Gap;
use crate::base::uri::is_url;
use crate::language::atomic::{Atomic, AtomicType, Mode, Rounding};
use crate::language::compile::BuiltinId;
use crate::language::syntax::Occurrence;
use crate::read::package::Algorithm;
use crate::read::xml::Node;

const CODEPOINT_COLLATION: &str = "http://www.w3.org/2005/xpath-functions/collation/codepoint";

pub(super) fn run<'a>(call: &mut Call<'_, 'a>) -> Evaluated<'a> {
    use BuiltinId as Id;
    if call.mode == Mode::Exact {
        call.check_arguments()?;
    }
    match call.function.id {
        Id::String => Ok(call.text(0).into()),
        Id::Concat => strings::concat(call),
        Id::StringJoin => strings::string_join(call),
        Id::StartsWith => Ok(call.text(0).starts_with(&*call.text(1)).into()),
        Id::EndsWith => Ok(call.text(0).ends_with(&*call.text(1)).into()),
        Id::Contains => strings::contains(call),
        Id::SubstringBefore => strings::substring_before(call),
        Id::SubstringAfter => strings::substring_after(call),
        Id::Substring => strings::substring(call),
        Id::StringLength => Ok(call.text(0).chars().count().into()),
        Id::NormalizeSpace => strings::normalize_space(call),
        Id::NormalizeUnicode => strings::normalize_unicode(call),
        Id::LowerCase => strings::lower_case(call),
        Id::UpperCase => Ok(call.text(0).to_uppercase().into()),
        Id::Translate => strings::translate(call),
        Id::Matches => patterns::matches(call),
        Id::Replace => patterns::replace(call),
        Id::Tokenize => patterns::tokenize(call),
        Id::Compare => Ok(strings::order(call)
            .map(|order| Atomic::integer(order as i8))
            .into()),
        Id::CodepointEqual => Ok(strings::order(call)
            .map(|order| Atomic::Boolean(order.is_eq()))
            .into()),
        Id::StringToCodepoints => strings::to_codepoints(call),
        Id::CodepointsToString => strings::from_codepoints(call),
        Id::DefaultCollation => Ok(CODEPOINT_COLLATION.into()),
        Id::Nearest => strings::nearest(call),
        Id::SiardDecode => strings::siard_decode(call),

        Id::True => Ok(true.into()),
        Id::False => Ok(false.into()),
        Id::Boolean => Ok(call.truth(0)?.into()),
        Id::Not => Ok((!call.truth(0)?).into()),
        Id::Castable => strings::castable(call),
        Id::NotChecked => Err(Halt::NotChecked(Gap::Lacking(call.text(0).into()))),
        Id::Error if call.has(1) => Err(Halt::fault(call.text(1))),
        Id::Error => Err(Halt::fault("the profile stops it")),

        Id::Number => Ok(call.number(0).into()),
        Id::Abs => numbers::abs(call),
        Id::Floor => numbers::rounded(call, Rounding::Floor),
        Id::Ceiling => numbers::rounded(call, Rounding::Ceiling),
        Id::Round => numbers::rounded(call, Rounding::HalfUp),
        Id::RoundHalfToEven => numbers::round_half_to_even(call),
        Id::Sum => numbers::sum(call),
        Id::Avg => numbers::avg(call),
        Id::Min => numbers::extreme(call, Ordering::Less),
        Id::Max => numbers::extreme(call, Ordering::Greater),

        Id::Count => Ok(call.arguments[0].count().into()),
        Id::Exists => Ok((!call.lacks(0)).into()),
        Id::Empty => Ok(call.lacks(0).into()),
        Id::Position => Ok(call.focus.position.into()),
        Id::Last => Ok(call.focus.size.into()),
        Id::IndexOf => sequences::index_of(call),
        Id::DistinctValues => sequences::distinct_values(call),
        Id::Duplicates => sequences::duplicates(call),
        Id::Data => Ok(call.items(0)?.atomics().collect()),
        Id::Subsequence => sequences::subsequence(call),
        Id::InsertBefore => sequences::insert_before(call),
        Id::Remove => sequences::remove(call),
        Id::Reverse => Ok(call.items(0)?.items().rev().collect()),
        Id::Unordered => Ok(call.arguments[0].clone()),
        Id::ZeroOrOne => sequences::counted(call, Occurrence::Optional, "at most one item"),
        Id::ExactlyOne => sequences::counted(call, Occurrence::One, "one item"),
        Id::OneOrMore => sequences::counted(call, Occurrence::AtLeastOne, "at least one item"),
        Id::DeepEqual => sequences::deep_equal(call),

        Id::CurrentDateTime => dates::current(call, AtomicType::DateTime),
        Id::CurrentDate => dates::current(call, AtomicType::Date),
        Id::CurrentTime => dates::current(call, AtomicType::Time),
        Id::ImplicitTimezone => Ok(dates::zone_as_duration(0)),
        Id::DateTime => dates::date_time(call),
        Id::YearFromDateTime | Id::YearFromDate => dates::field(call, Datelike::year),
        Id::MonthFromDateTime | Id::MonthFromDate => dates::field(call, Datelike::month),
        Id::DayFromDateTime | Id::DayFromDate => dates::field(call, Datelike::day),
        Id::HoursFromDateTime | Id::HoursFromTime => dates::field(call, Timelike::hour),
        Id::MinutesFromDateTime | Id::MinutesFromTime => dates::field(call, Timelike::minute),
        Id::SecondsFromDateTime | Id::SecondsFromTime => dates::seconds(call),
        Id::TimezoneFromDateTime | Id::TimezoneFromDate | Id::TimezoneFromTime => {
            dates::timezone(call)
        }
        Id::YearsFromDuration => dates::duration_field(call, 0),
        Id::MonthsFromDuration => dates::duration_field(call, 1),
        Id::DaysFromDuration => dates::duration_field(call, 2),
        Id::HoursFromDuration => dates::duration_field(call, 3),
        Id::MinutesFromDuration => dates::duration_field(call, 4),
        Id::SecondsFromDuration => dates::duration_field(call, 5),
        Id::AdjustDateTimeToTimezone | Id::AdjustDateToTimezone | Id::AdjustTimeToTimezone => {
            dates::adjust(call)
        }
        Id::Instant => dates::instant(call),
        Id::Now => Ok(call.evaluator.environment.now.into()),

        Id::Name | Id::LocalName | Id::NamespaceUri => nodes::part_of_name(call),
        Id::NodeName => nodes::node_name(call),
        Id::ResolveQName => nodes::resolve_qname(call),
        Id::QName => nodes::qname(call),
        Id::PrefixFromQName => nodes::part_of_qname(call, |name| &name.prefix, AtomicType::NcName),
        Id::LocalNameFromQName => {
            nodes::part_of_qname(call, |name| &name.local, AtomicType::NcName)
        }
        Id::NamespaceUriFromQName => {
            nodes::part_of_qname(call, |name| &name.namespace, AtomicType::AnyUri)
        }
        Id::InScopePrefixes => nodes::in_scope_prefixes(call),
        Id::NamespaceUriForPrefix => nodes::namespace_uri_for_prefix(call),
        Id::Root => Ok(call.node(0)?.map(Node::root).into()),
        Id::Path => Ok(call.node(0)?.map(Node::xpath).unwrap_or_default().into()),
        Id::Line => nodes::line(call),
        Id::GenerateId => nodes::generate_id(call),
        Id::Current => Ok(Some(call.evaluator.current).into()),
        Id::Lang => nodes::lang(call),
        Id::Nilled => nodes::nilled(call),

        Id::IsUrl => Ok(is_url(&call.text(0)).into()),
        Id::EncodeForUri => uris::encoded(call, uris::OUTSIDE_A_PART),
        Id::IriToUri => uris::encoded(call, uris::OUTSIDE_A_URI),
        Id::EscapeHtmlUri => uris::encoded(call, uris::OUTSIDE_HTML),
        Id::PercentDecode => uris::percent_decode(call),
        Id::ResolveUri => uris::resolve_uri(call),
        Id::DocumentUri => uris::document_uri(call),
        Id::BaseUri => uris::base_uri(call),
        // The compiler gives the last two operations of their own.
        Id::StaticBaseUri | Id::Documents | Id::FilesOf => Ok(Value::EMPTY),

        Id::FileOf => files::file_of(call),
        Id::Resolve => files::resolve(call),
        Id::NearMiss => files::near_miss(call),
        Id::HrefProblem => files::href_problem(call),
        Id::Checksum => files::checksum(call),
        Id::CanChecksum => Ok(Algorithm::from_name(&call.text(0)).is_some().into()),
        Id::ChecksumsWithOtherLineEnds => files::checksums_with_other_line_ends(call),
        Id::DamagedEntries => files::damaged_entries(call),
        Id::ContentType => files::content_type(call),
        Id::SniffType => files::sniff(call, |sniffed| sniffed.media_type),
        Id::SniffNamespace => {
            files::sniff(call, |sniffed| sniffed.namespace.as_deref().unwrap_or(""))
        }
        Id::Xml => files::xml(call),
        Id::XmlError => files::xml_error(call),
        Id::Lines => files::lines(call),
        Id::ParseXml => embedded::parse_xml(call),
        Id::ParseXmlError => embedded::parse_xml_error(call),
        Id::Rows => tables::rows(call),
        Id::SiardDeclaration => tables::declaration(call),
        Id::SiardAttributes => tables::attributes(call),
        Id::RowDifference => tables::row_difference(call),
        Id::XsdErrors => xsd::facts(call, xsd::errors),
        Id::XsdSchemas => xsd::facts(call, xsd::schemas),
        Id::XsdFaults => xsd::facts(call, xsd::faults),
        Id::XsdNamespaces => xsd::namespaces(call),
        Id::XsdSubject => xsd::subject(call),
        Id::Package => Ok(call.documents().tree().root_element().into()),
        Id::Folder => files::folder(call),
        Id::PackageMets => files::package_mets(call),
        Id::RepresentationMets => files::representation_mets(call),
    }
}
