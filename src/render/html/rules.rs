//! The sections on rules: the chart, what was not checked, the waivers and the checklist.

use indexmap::IndexMap;

use super::page::grouped;
use super::parts::{amount, badge, prose, rule_id, table};
use crate::engine::report::{Outcome, Report, RuleResult, WaiverResult, WaiverState};
use crate::render::outline;
use crate::render::{Markup, markup};

/// A table whose bars only repeat its numbers, so that it reads as well without colour or sight.
pub(super) fn chart(report: &Report) -> Markup {
    let mut layers: IndexMap<&str, Vec<Outcome>> = report
        .layers
        .iter()
        .map(|it| (&*it.name, Vec::new()))
        .collect();
    for rule in &report.rules {
        layers.entry(&rule.layer).or_default().push(rule.outcome);
    }
    layers.retain(|_, outcomes| !outcomes.is_empty());
    let Some(most) = layers.values().map(Vec::len).max() else {
        return Markup::default();
    };
    let present = || {
        Outcome::ALL
            .into_iter()
            .filter(|outcome| outline::with_outcome(report, *outcome).next().is_some())
    };
    let row = |(layer, outcomes): (&&str, &Vec<Outcome>)| {
        let mut bar = Markup::default();
        let mut numbers = Markup::default();
        for outcome in present() {
            let count = outcomes.iter().filter(|other| **other == outcome).count();
            if count > 0 {
                bar += markup!(
                    r#"<span class="{0}" style="flex:{1}" title="{1} {0}"></span>"#,
                    outcome,
                    count
                );
            }
            numbers += markup!(
                r#"<td class="number{}">{}</td>"#,
                if count == 0 { " soft" } else { "" },
                count
            );
        }
        let bar = markup!(
            r#"<div class="bar" aria-hidden="true" style="width:{}%">{}</div>"#,
            outcomes.len() * 100 / most,
            bar
        );
        markup!(
            "<tr><th scope=\"row\">{}</th><td>{}</td>{}</tr>\n",
            layer,
            bar,
            numbers
        )
    };
    let heading = |outcome| {
        markup!(
            r#"<th scope="col" class="number key {0}">{0}</th>"#,
            outcome
        )
    };
    markup!(
        r#"<div class="wide"><table class="chart">
<thead><tr><th scope="col">Layer</th><th scope="col">Rules</th>{}</tr></thead>
<tbody>
{}</tbody>
</table></div>
"#,
        present().map(heading).collect::<Markup>(),
        layers.iter().map(row).collect::<Markup>(),
    )
}

pub(super) fn gaps(report: &Report) -> Markup {
    let row = |(reason, ids): (&str, Vec<&str>)| {
        markup!(
            "<tr><td>{}</td><td>{}</td></tr>\n",
            prose(reason),
            ids.join(", ")
        )
    };
    unless_empty(
        &["Why", "Rules that were not checked, or only in part"],
        outline::gaps(report).into_iter().map(row).collect(),
    )
}

pub(super) fn waivers(report: &Report) -> Markup {
    let row = |waiver: &WaiverResult| {
        markup!(
            "<tr><td>{}</td><td>{}</td><td>{}</td><td>{} <span class=\"soft\">({})</span></td><td>{}</td>{}</tr>\n",
            badge(
                if waiver.state == WaiverState::Used {
                    "waived"
                } else {
                    "warning"
                },
                waiver.state
            ),
            waiver.rule,
            waiver
                .place
                .as_ref()
                .map_or(markup!("anywhere"), |place| markup!(
                    "<code>{}</code>",
                    place
                )),
            waiver.reason,
            waiver.source,
            waiver.expires.as_deref().unwrap_or("never"),
            markup!(r#"<td class="number">{}</td>"#, grouped(waiver.findings)),
        )
    };
    unless_empty(
        &["State", "Rule", "Place", "Reason", "Expires", "#Findings"],
        report.waivers.iter().map(row).collect(),
    )
}

pub(super) fn checklist(report: &Report) -> Markup {
    let item = |rule: &RuleResult| {
        markup!(
            "<li><label><input type=\"checkbox\"> <b>{}</b></label>\n\
             <p>{}</p><p class=\"soft\">{} · {} · {}</p></li>\n",
            prose(&rule.title),
            prose(rule.reason.as_deref().unwrap_or_default()),
            rule_id(rule),
            rule.level,
            rule.layer,
        )
    };
    let items: Markup = outline::with_outcome(report, Outcome::Manual)
        .map(item)
        .collect();
    if items.is_empty() {
        return items;
    }
    let lead = "No machine can decide these rules, and the verdict does not cover them.";
    markup!(
        "<p class=\"soft\">{}</p>\n<ul class=\"checklist\">\n{}</ul>\n",
        lead,
        items
    )
}

pub(super) fn all(report: &Report) -> Markup {
    let row = |rule: &RuleResult| {
        let because = rule
            .reason
            .as_ref()
            .filter(|_| rule.outcome == Outcome::Disabled);
        markup!(
            "<tr><td>{}</td><td>{}</td><td>{}{}</td><td>{}</td></tr>\n",
            rule.id,
            rule.level,
            prose(&rule.title),
            because
                .map(|because| markup!("<br><span class=\"soft\">{}</span>", prose(because)))
                .unwrap_or_default(),
            badge(rule.outcome, rule.outcome),
        )
    };
    markup!(
        "<details class=\"all-rules\"><summary>{}: {}</summary>\n{}</details>\n",
        amount(report.rules.len() as u64, "rule"),
        outline::outcomes(report),
        table(
            &["Rule", "Level", "Title", "Outcome"],
            report.rules.iter().map(row).collect()
        ),
    )
}

fn unless_empty(headings: &[&str], rows: Markup) -> Markup {
    if rows.is_empty() {
        rows
    } else {
        table(headings, rows)
    }
}
