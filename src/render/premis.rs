//! PREMIS 3: an object and a validation event for each package, and arkrule as their agent.

use std::io::{self, Write};

use super::outline;
use super::spool::Spool;
use super::writer::Layout;
use super::{Markup, markup};
use crate::engine::report::Report;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// PREMIS wants all objects before the first event.
#[derive(Default)]
pub(super) struct Premis {
    objects: Spool,
    events: Spool,
    count: u64,
}

/// What one validation came to.
struct Event<'e> {
    path: &'e str,
    package: Option<&'e str>,
    details: Vec<String>,
    outcome: &'static str,
    notes: Vec<String>,
}

impl Premis {
    fn add(&mut self, event: Event<'_>) -> io::Result<()> {
        let Event {
            path,
            package,
            details,
            outcome,
            notes,
        } = event;
        self.count += 1;
        self.objects.add(&object(path, package))?;
        let detail = |text| {
            markup!(
                "    <eventDetailInformation><eventDetail>{}</eventDetail></eventDetailInformation>\n",
                text
            )
        };
        let note = |text| {
            markup!(
                "      <eventOutcomeDetail><eventOutcomeDetailNote>{}</eventOutcomeDetailNote></eventOutcomeDetail>\n",
                text
            )
        };
        self.events.add(&markup!(
            r#"  <event>
    <eventIdentifier>{id}</eventIdentifier>
    <eventType>validation</eventType>
    <eventDateTime>{now}</eventDateTime>
{details}    <eventOutcomeInformation>
      <eventOutcome>{outcome}</eventOutcome>
{notes}    </eventOutcomeInformation>
    <linkingAgentIdentifier>{agent}  <linkingAgentRole>executing program</linkingAgentRole>
    </linkingAgentIdentifier>
    <linkingObjectIdentifier>{object}</linkingObjectIdentifier>
  </event>
"#,
            id = identifier("event", "UUID", &outline::uuid(path, self.count)),
            now = outline::now(),
            details = details.iter().map(detail).collect::<Markup>(),
            outcome = outcome,
            notes = notes.iter().map(note).collect::<Markup>(),
            agent = agent_identifier("linkingAgent"),
            object = identifier("linkingObject", "local", path),
        ))
    }
}

impl Layout for Premis {
    fn report(&mut self, report: &Report, _: &mut dyn Write) -> io::Result<()> {
        let summary = [
            outline::verdict(report),
            format!("rules: {}", outline::outcomes(report)),
        ];
        let findings = outline::gravest_first(report)
            .into_iter()
            .flat_map(|group| group.findings);
        self.add(Event {
            path: &report.path,
            package: Some(&report.package),
            details: outline::provenance(report)
                .iter()
                .map(|(name, value)| format!("{name}: {value}"))
                .collect(),
            outcome: match (report.valid, report.complete && report.counts.waived == 0) {
                (false, _) => "fail",
                (true, false) => "warning",
                (true, true) => "success",
            },
            notes: summary
                .into_iter()
                .chain(outline::caveats(report))
                .chain(findings.map(outline::sentence))
                .collect(),
        })
    }

    fn failure(&mut self, path: &str, cause: &str, _: &mut dyn Write) -> io::Result<()> {
        let notes = vec![cause.to_owned()];
        self.add(Event {
            path,
            package: None,
            details: Vec::new(),
            outcome: "not-checked",
            notes,
        })
    }

    fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let opening = r#"<?xml version="1.0" encoding="UTF-8"?>
<premis xmlns="http://www.loc.gov/premis/v3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" version="3.0">"#;
        writeln!(output, "{opening}")?;
        self.objects.write_to(output)?;
        self.events.write_to(output)?;
        markup!(
            "  <agent>
    <agentIdentifier>{}</agentIdentifier>
    <agentName>arkrule</agentName>
    <agentType>software</agentType>
    <agentVersion>{}</agentVersion>
  </agent>
</premis>
",
            agent_identifier("agent"),
            VERSION
        )
        .write_to(output)
    }
}

fn object(path: &str, package: Option<&str>) -> Markup {
    markup!(
        "  <object xsi:type=\"intellectualEntity\">\n    <objectIdentifier>{}</objectIdentifier>\n{}  </object>\n",
        identifier("object", "local", path),
        package
            .map(|name| markup!("    <originalName>{}</originalName>\n", name))
            .unwrap_or_default(),
    )
}

fn agent_identifier(of: &str) -> Markup {
    identifier(of, "local", &format!("arkrule-{VERSION}"))
}

/// The content of an identifier element.
fn identifier(of: &str, scheme: &str, value: &str) -> Markup {
    markup!(
        "
      <{0}IdentifierType>{1}</{0}IdentifierType>
      <{0}IdentifierValue>{2}</{0}IdentifierValue>
    ",
        of,
        scheme,
        value
    )
}
