//! The findings, by rule. The script filters them by their `data-` attributes.

use super::page::grouped;
use super::parts::{amount, badge, marks, prose, rule_id};
use crate::base::position::Excerpt;
use crate::engine::report::{Counts, Finding, Report};
use crate::render::causes::{self, Lead};
use crate::render::outline::{self, Group, weight};
use crate::render::{Markup, markup};

/// How many of a rule's findings are in view at first, and how many are on the page.
const FEW: usize = 5;
const MOST: usize = 1000;

const FILTERS: &str = r#"<form class="filters" hidden>
<label>Severity <select name="severity"><option value="">all</option></select></label>
<label>Layer <select name="layer"><option value="">all</option></select></label>
<label>File <select name="file"><option value="">all</option></select></label>
<output></output>
</form>
"#;

pub(super) fn section(report: &Report) -> Markup {
    let groups: Markup = causes::leads(report).iter().map(lead).collect();
    if groups.is_empty() {
        markup!("<p>None.</p>\n")
    } else {
        markup!("{}{}", Markup::trusted(FILTERS), groups)
    }
}

fn lead(lead: &Lead<'_>) -> Markup {
    if lead.consequences.is_empty() {
        return group(&lead.group);
    }
    let mut counts = Counts::default();
    for folded in &lead.consequences {
        counts.add(folded.findings[0].severity, folded.findings.len() as u64);
    }
    markup!(
        "{}<details class=\"follows\"><summary>What follows from {}:{}</summary>\n{}</details>\n",
        group(&lead.group),
        lead.group.rule.id,
        marks(counts),
        lead.consequences.iter().map(group).collect::<Markup>()
    )
}

fn group(group: &Group<'_>) -> Markup {
    let Group {
        rule,
        findings,
        unlisted,
    } = group;
    let count = findings.len() as u64 + unlisted;
    let on_page = &findings[..findings.len().min(MOST)];
    let (first, rest) = on_page.split_at(if on_page.len() > FEW + 1 {
        FEW
    } else {
        on_page.len()
    });
    let list = |findings: &[&Finding]| {
        markup!(
            "<ul>\n{}</ul>\n",
            findings.iter().map(|it| item(it)).collect::<Markup>()
        )
    };
    let mut body = list(first);
    if !rest.is_empty() {
        let more = amount(rest.len() as u64, "more finding");
        body += markup!(
            "<details class=\"more\"><summary>{}</summary>\n{}</details>\n",
            more,
            list(rest)
        );
    }
    if (on_page.len() as u64) < count {
        let remedy = if on_page.len() < findings.len() {
            "`--format json`"
        } else {
            "`--max-findings`"
        };
        let shown = grouped(on_page.len() as u64);
        let all = grouped(count);
        body += markup!(
            "<p class=\"cut\">{} of {} findings are on this page; {} lists more.</p>\n",
            shown,
            all,
            prose(remedy)
        );
    }
    if let Some(help) = &rule.help {
        body += markup!(
            "<p class=\"help\"><b>How to mend it:</b> {}</p>\n",
            prose(help)
        );
    }
    markup!(
        r#"<div class="rule {tone}" data-layer="{layer}">
<h3>{id} {title}</h3>
<p class="soft">{level} · {count} · {source}</p>
{body}</div>
"#,
        tone = weight(findings[0]),
        layer = rule.layer,
        id = rule_id(rule),
        title = prose(&rule.title),
        level = rule.level,
        count = amount(count, "finding"),
        source = findings[0].source,
        body = body,
    )
}

fn item(finding: &Finding) -> Markup {
    let waiver = |reason| markup!("<p>Waived {}: {}</p>", finding.severity, reason);
    let location = finding.location();
    let archive = if location.is_in_archive() {
        markup!(r#" data-archive="{}""#, location.outer_path())
    } else {
        Markup::default()
    };
    markup!(
        r#"<li class="finding {tone}" data-severity="{tone}" data-file="{file}"{archive}>{badge}<div><p>{message}</p>{waiver}
<p class="place"><code>{place}</code>{xpath}</p>{excerpt}</div></li>
"#,
        tone = weight(finding),
        file = finding.file,
        archive = archive,
        badge = badge(weight(finding), weight(finding)),
        message = prose(&finding.message),
        waiver = finding.waived.as_ref().map(waiver).unwrap_or_default(),
        place = if finding.file == "." {
            "the package".to_owned()
        } else {
            outline::place(finding)
        },
        xpath = finding
            .xpath
            .as_ref()
            .map(|xpath| markup!(" <code>{}</code>", xpath))
            .unwrap_or_default(),
        excerpt = finding.excerpt.as_ref().map(excerpt).unwrap_or_default(),
    )
}

fn excerpt(excerpt: &Excerpt) -> Markup {
    let without_tabs = |part: &str| part.replace('\t', " ");
    markup!(
        "<pre>{}<mark>{}</mark>{}</pre>",
        without_tabs(&excerpt.before),
        without_tabs(&excerpt.marked),
        without_tabs(&excerpt.after)
    )
}
