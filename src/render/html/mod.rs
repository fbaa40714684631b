//! The report as one page that needs nothing but a browser. Its script only adds filters and
//! highlights.

mod database;
mod diagram;
mod findings;
mod graph;
pub(crate) mod page;
mod parts;
mod rules;
mod tree;

use std::collections::BTreeMap;
use std::io::{self, Write};

use self::parts::{amount, badge, facts, marks, prose, table};
use super::outline;
use super::spool::Spool;
use super::writer::Layout;
use super::{Markup, markup};
use crate::engine::report::{Outcome, Report};

#[derive(Default)]
pub(super) struct Html {
    /// Of the last package, which names the page if it is the only one.
    title: String,
    paths: u64,
    /// How many paths have each tone and verdict. The tones sort from worst to best.
    verdicts: BTreeMap<(&'static str, &'static str), u64>,
    /// A row for each path.
    index: Markup,
    articles: Spool,
}

impl Html {
    fn add(
        &mut self,
        path: &str,
        tone: &'static str,
        verdict: &'static str,
        detail: Markup,
        content: Markup,
    ) -> io::Result<()> {
        *self.verdicts.entry((tone, verdict)).or_default() += 1;
        let link = markup!(r##"<a href="#p{}">{}</a>"##, self.paths, path);
        let verdict = badge(tone, verdict);
        self.index += markup!(
            "<tr><td>{}</td><td>{}</td><td>{}</td></tr>\n",
            link,
            verdict,
            detail
        );
        self.articles.add(&markup!(
            "<article id=\"p{}\">\n{}</article>\n",
            self.paths,
            content
        ))
    }
}

impl Layout for Html {
    fn report(&mut self, report: &Report, _: &mut dyn Write) -> io::Result<()> {
        self.paths += 1;
        self.title = format!("{}: {}", report.package, report.verdict());
        let content = article(report, &format!("p{}", self.paths));
        self.add(
            &report.path,
            tone(report),
            report.verdict(),
            marks(report.counts),
            content,
        )
    }

    fn failure(&mut self, path: &str, cause: &str, _: &mut dyn Write) -> io::Result<()> {
        const VERDICT: &str = "could not be checked";
        self.paths += 1;
        self.title = format!("{path}: {VERDICT}");
        let content = banner(
            "invalid",
            path,
            VERDICT,
            markup!("<p>{}</p>\n", prose(cause)),
        );
        self.add(path, "invalid", VERDICT, prose(cause), content)
    }

    fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let start =
            |title: &str| page::start(title, include_str!("report.css"), include_str!("report.js"));
        if self.paths == 1 {
            start(&self.title).write_to(output)?;
        } else {
            let title = amount(self.paths, "package");
            let tone = self.verdicts.keys().next().map_or("", |worst| worst.0);
            let counted = self
                .verdicts
                .iter()
                .map(|((_, verdict), count)| format!("{} {verdict}", page::grouped(*count)));
            let verdict = counted.collect::<Vec<_>>().join("; ");
            let index = table(
                &["Path", "Verdict", "Findings"],
                std::mem::take(&mut self.index),
            );
            markup!(
                "{}{}{}",
                start(&title),
                banner(tone, &title, &verdict, Markup::default()),
                index
            )
            .write_to(output)?;
        }
        self.articles.write_to(output)?;
        page::end().write_to(output)
    }
}

fn tone(report: &Report) -> &'static str {
    match (report.valid, report.complete && report.counts.waived == 0) {
        (false, _) => "invalid",
        (true, false) => "partial",
        (true, true) => "valid",
    }
}

fn banner(tone: &str, name: &str, verdict: &str, details: Markup) -> Markup {
    markup!(
        r#"<header class="verdict {}">
<p class="kicker">Validation report</p>
<h1><bdi>{}</bdi>: <strong>{}</strong></h1>
{}</header>
"#,
        tone,
        name,
        verdict,
        details
    )
}

/// `id` sets the article's anchors apart from those of other packages.
fn article(report: &Report, id: &str) -> Markup {
    let contents = report.contents.as_deref();
    let sections = [
        ("layers", "Rules by layer", rules::chart(report)),
        ("findings", "Findings", findings::section(report)),
        ("gaps", "Not checked", rules::gaps(report)),
        ("waivers", "Waivers", rules::waivers(report)),
        (
            "manual",
            "Left for a person to check",
            rules::checklist(report),
        ),
        (
            "tree",
            "Package",
            contents
                .map(|contents| tree::section(contents, id))
                .unwrap_or_default(),
        ),
        (
            "databases",
            "Databases",
            contents
                .map(|contents| database::section(contents, id))
                .unwrap_or_default(),
        ),
        ("record", "How this was checked", record(report)),
    ];
    let mut links = Markup::default();
    let mut body = Markup::default();
    for (name, heading, content) in sections
        .into_iter()
        .filter(|(.., content)| !content.is_empty())
    {
        links += markup!("<a href=\"#{}-{}\">{}</a>\n", id, name, heading);
        body += markup!(
            "<section id=\"{}-{}\">\n<h2>{}</h2>\n{}</section>\n",
            id,
            name,
            heading,
            content
        );
    }
    let banner = banner(
        tone(report),
        &report.package,
        report.verdict(),
        summary(report),
    );
    markup!(
        "{}<nav aria-label=\"Report on {}\">\n{}</nav>\n{}",
        banner,
        report.path,
        links,
        body
    )
}

fn summary(report: &Report) -> Markup {
    let mut summary = markup!(
        "<p>{}, against the profile <b>{}</b>.</p>\n",
        outline::counts(report.counts),
        report.profile
    );
    for stand_in in outline::stand_ins(report) {
        summary += markup!("<p>{}.</p>\n", prose(&stand_in));
    }
    for skipped in &report.skipped {
        summary += markup!("<p>Skipped: {}.</p>\n", prose(skipped));
    }
    let gaps = report.rules.iter().filter_map(outline::gap).count();
    let manual = outline::with_outcome(report, Outcome::Manual).count();
    let open = [
        (gaps, "not checked, or only in part"),
        (manual, "left for a person to check"),
    ];
    let open = open.iter().filter(|(count, _)| *count > 0);
    let open: Markup = open
        .map(|(count, state)| markup!("{} {}. ", amount(*count as u64, "rule"), state))
        .collect();
    if !open.is_empty() {
        summary += markup!("<p class=\"soft\">{}</p>\n", open);
    }
    summary
}

fn record(report: &Report) -> Markup {
    let code = |text: &str| markup!("<code>{}</code>", text);
    let run = [
        ("Path", code(&report.path)),
        (
            "Profile",
            markup!(
                "{}, because {}",
                report.profile,
                prose(&report.profile_reason)
            ),
        ),
        ("Tool", markup!("arkrule {}", report.version)),
        ("Written", markup!("<time>{}</time>", outline::now())),
    ];
    let settings = report
        .settings
        .iter()
        .map(|(name, value)| ("Setting", code(&format!("{name}={value}"))));
    let layers = report.layers.iter().map(|it| {
        markup!(
            "<tr><td>{}</td><td>{}</td></tr>\n",
            it.label(),
            code(&it.digest)
        )
    });
    let layers = table(&["Layer", "SHA-256 of its text"], layers.collect());
    markup!(
        "{}{}{}",
        facts(run.into_iter().chain(settings)),
        layers,
        rules::all(report)
    )
}
