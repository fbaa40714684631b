//! The summary as one self-contained page.

use std::io::{self, Write};

use super::{CommonFault, Summary};
use crate::render::html::page::{self, grouped};
use crate::render::{Markup, markup};

const STYLE: &str = ".verdict .bar { margin-top: 1rem; } .verdict .badge { margin-right: .5rem; }
td .soft { display: block; font-size: .85rem; overflow-wrap: anywhere; } td .bar { height: .6rem; margin-top: .45rem; }
td:first-child code { overflow-wrap: normal; }\n";

pub(crate) fn write_html(summary: &Summary, output: &mut dyn Write) -> io::Result<()> {
    let title = format!(
        "Summary of {} package{}",
        grouped(summary.packages),
        if summary.packages == 1 { "" } else { "s" }
    );
    let mut page = page::start(&title, STYLE, "");
    page += verdicts(summary, &title);
    let unread = summary
        .unread
        .iter()
        .map(|unread| markup!("<tr><td>{}</td></tr>\n", unread));
    page += table(
        "Left out of this summary",
        markup!("<th>Input</th>"),
        unread.collect(),
    );
    page += table(
        "Commonest faults",
        markup!(
            r#"<th>Rule</th><th>Severity</th><th>Fault, with an example</th><th class="number">Packages</th><th></th><th class="number">Findings</th>"#
        ),
        summary
            .faults
            .iter()
            .map(|one| fault(one, summary.packages))
            .collect(),
    );
    let refused = summary.refused.iter();
    let refused = refused.map(|one| {
        markup!(
            "<tr><td><code>{}</code></td><td>{}</td></tr>\n",
            one.path,
            one.cause()
        )
    });
    page += table(
        "Not valid, or not checked",
        markup!("<th>Path</th><th>Cause</th>"),
        refused.collect(),
    );
    let idle = summary.idle_waivers.iter();
    let idle = idle.map(|waiver| {
        markup!(
            "<tr><td>{}</td><td>{}</td></tr>\n",
            waiver.complaint(),
            waiver.reason
        )
    });
    page += table(
        "Idle waivers",
        markup!("<th>Waiver</th><th>Its reason</th>"),
        idle.collect(),
    );
    let profiles = summary.profiles.iter().map(|(name, count)| {
        markup!(
            "<tr><td><code>{}</code></td><td class=\"number\">{}</td></tr>\n",
            name,
            grouped(*count)
        )
    });
    page += table(
        "Profiles",
        markup!(r#"<th>Profile</th><th class="number">Packages</th>"#),
        profiles.collect(),
    );
    page += page::end();
    page.write_to(output)
}

fn verdicts(summary: &Summary, title: &str) -> Markup {
    let class = if !summary.refused.is_empty() {
        "invalid"
    } else if summary.incomplete > 0 || !summary.unread.is_empty() {
        "partial"
    } else {
        "valid"
    };
    let present = || {
        summary
            .verdicts()
            .into_iter()
            .filter(|(_, count, _)| *count > 0)
    };
    let waived = (summary.with_waivers > 0).then_some((
        "of the valid ones with waivers",
        summary.with_waivers,
        "waived",
    ));
    let badges = present().chain(waived);
    let badges = badges.map(|(words, count, class)| {
        markup!(
            r#"<span class="badge {}">{} {}</span> "#,
            class,
            grouped(count),
            words
        )
    });
    let bar = present().map(|(_, count, class)| {
        markup!(r#"<span class="{}" style="flex:{}"></span>"#, class, count)
    });
    markup!(
        "<header class=\"verdict {}\">\n<h1>{}</h1>\n<p>{}</p>\n<div class=\"bar\">{}</div>\n</header>\n",
        class,
        title,
        badges.collect::<Markup>(),
        bar.collect::<Markup>(),
    )
}

fn fault(fault: &CommonFault, of: u64) -> Markup {
    markup!(
        r#"<tr><td><code>{rule}</code></td><td><span class="badge {severity}">{severity}</span></td>
<td>{title}<span class="soft"><code>{path}</code>, <code>{file}</code>: {message}</span></td>
<td class="number">{packages}</td><td><div class="bar"><span class="{severity}" style="width:{share}%"></span></div></td>
<td class="number">{findings}</td></tr>
"#,
        rule = fault.rule,
        severity = fault.severity,
        title = fault.title,
        path = fault.example.path,
        file = fault.example.file,
        message = fault.example.message,
        packages = grouped(fault.packages),
        share = fault.packages * 100 / of,
        findings = grouped(fault.findings),
    )
}

fn table(title: &str, headings: Markup, rows: Markup) -> Markup {
    if rows.is_empty() {
        return rows;
    }
    markup!(
        "<h2>{}</h2>\n<table>\n<thead><tr>{}</tr></thead>\n<tbody>\n{}</tbody>\n</table>\n",
        title,
        headings,
        rows
    )
}
