//! Boxes and arrows as SVG.

use unicode_width::UnicodeWidthStr;

use super::graph::{self, Arrangement};
use crate::base::text::shortened;
use crate::base::wording::printable;
use crate::render::{Markup, markup};

/// In pixels, for the monospaced type that the style sheet sets.
const CHARACTER_WIDTH: f64 = 7.3;
const BOX_HEIGHT: f64 = 40.0;
const RANK_GAP: f64 = 54.0;
const MARGIN: f64 = 16.0;
const LONGEST_NAME: usize = 30;

pub(super) struct Shape {
    pub name: String,
    pub detail: String,
    pub anchor: String,
    pub tone: &'static str,
    /// Whether its own arrows are drawn elsewhere.
    pub is_from_other_diagram: bool,
}

pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

/// A layout in one of its two directions.
struct Canvas<'c> {
    widths: &'c [f64],
    /// Whether the ranks are columns.
    is_sideways: bool,
    layout: Arrangement,
    /// Where each rank starts, and how deep it is.
    bands: Vec<(f64, f64)>,
}

pub(super) fn draw(shapes: &[Shape], links: &[Link]) -> Markup {
    let width = |shape: &Shape| {
        label(shape).width().max(shape.detail.len()) as f64 * CHARACTER_WIDTH + 20.0
    };
    let widths: Vec<f64> = shapes.iter().map(width).collect();
    let arrows: Vec<(usize, usize)> = links.iter().map(|link| (link.from, link.to)).collect();
    let [sideways, upright] =
        [true, false].map(|is_sideways| Canvas::new(&widths, &arrows, is_sideways));
    let canvas = if sideways.size().0 <= upright.size().0.max(1000.0) {
        sideways
    } else {
        upright
    };
    let arrows = links
        .iter()
        .zip(&canvas.layout.routes)
        .map(|(link, route)| canvas.arrow(link, route));
    let (width, height) = canvas.size();
    markup!(
        r#"<svg role="group" aria-label="Diagram of foreign keys" viewBox="-{0} -{0} {1} {2}" width="{1}">
{3}{4}</svg>"#,
        MARGIN,
        (width + 2.0 * MARGIN).ceil(),
        (height + 2.0 * MARGIN).ceil(),
        arrows.collect::<Markup>(),
        shapes
            .iter()
            .enumerate()
            .map(|(index, shape)| canvas.shape(index, shape))
            .collect::<Markup>(),
    )
}

fn label(shape: &Shape) -> String {
    shortened(&printable(&shape.name), LONGEST_NAME)
}

impl<'c> Canvas<'c> {
    fn new(widths: &'c [f64], arrows: &[(usize, usize)], is_sideways: bool) -> Self {
        let ranks = graph::ranks(widths.len(), arrows);
        let heights = vec![BOX_HEIGHT; widths.len()];
        let (depths, breadths) = if is_sideways {
            (widths, &heights[..])
        } else {
            (&heights[..], widths)
        };
        let mut bands = Vec::new();
        let mut start = 0.0;
        for rank in 0..ranks.iter().max().map_or(0, |last| last + 1) {
            let depth = depths
                .iter()
                .zip(&ranks)
                .filter(|(_, own)| **own == rank)
                .fold(0.0, |most, it| it.0.max(most));
            bands.push((start, depth));
            start += depth + RANK_GAP;
        }
        Self {
            widths,
            is_sideways,
            layout: graph::arrange(&ranks, breadths, arrows),
            bands,
        }
    }

    /// From a place along and across the ranks to x and y.
    fn turned(&self, along: f64, across: f64) -> (f64, f64) {
        if self.is_sideways {
            (along.round(), across.round())
        } else {
            (across.round(), along.round())
        }
    }

    fn point(&self, along: f64, across: f64) -> String {
        let (x, y) = self.turned(along, across);
        format!("{x},{y}")
    }

    fn size(&self) -> (f64, f64) {
        self.turned(
            self.bands
                .last()
                .map_or(0.0, |(start, depth)| start + depth),
            self.layout.breadth,
        )
    }

    /// A box's left, top and width. The boxes of a column are equally wide.
    fn frame(&self, index: usize) -> (f64, f64, f64) {
        let slot = &self.layout.slots[index];
        let (start, depth) = self.bands[slot.rank];
        let (breadth, width) = if self.is_sideways {
            (BOX_HEIGHT, depth)
        } else {
            (self.widths[index], self.widths[index])
        };
        let (x, y) = self.turned(start, slot.middle - breadth / 2.0);
        (x, y, width.round())
    }

    fn shape(&self, index: usize, shape: &Shape) -> Markup {
        let (x, y, width) = self.frame(index);
        markup!(
            r##"<a href="#{anchor}" class="box {tone}{borrowed}" data-box="{index}" transform="translate({x} {y})">
<title>{name}</title><rect width="{width}" height="{height}" rx="5"/>
<text x="10" y="17">{label}</text><text x="10" y="32" class="detail">{detail}</text></a>
"##,
            anchor = shape.anchor,
            tone = shape.tone,
            borrowed = if shape.is_from_other_diagram {
                " borrowed"
            } else {
                ""
            },
            index = index,
            x = x,
            y = y,
            name = shape.name,
            width = width,
            height = BOX_HEIGHT,
            label = label(shape),
            detail = shape.detail,
        )
    }

    fn arrow(&self, link: &Link, route: &[usize]) -> Markup {
        let (line, head) = if link.from == link.to {
            self.ring(link.from)
        } else {
            self.line(route)
        };
        markup!(
            "<g class=\"arrow\" data-ends=\"{} {}\"><title>{}</title><path d=\"{}\"/><polygon points=\"{}\"/></g>\n",
            link.from,
            link.to,
            link.label,
            line,
            head
        )
    }

    /// Around the top right corner of a box that points to itself.
    fn ring(&self, index: usize) -> (String, String) {
        let (left, y, width) = self.frame(index);
        let x = left + width;
        (
            format!("M{},{y} a10,10 0 1 1 10,10", x - 10.0),
            format!(
                "{x},{} {2},{} {2},{3}",
                y + 10.0,
                y + 4.0,
                x + 8.0,
                y + 13.0
            ),
        )
    }

    fn line(&self, route: &[usize]) -> (String, String) {
        let slots = &self.layout.slots;
        // The arrow that closes a cycle runs the other way, a little to the side.
        let (sign, aside) = if slots[route[1]].rank < slots[route[0]].rank {
            (-1.0, 0.0)
        } else {
            (1.0, 10.0)
        };
        let edge = |index: usize, side: f64| {
            let (start, depth) = self.bands[slots[index].rank];
            let aside = if index < self.widths.len() {
                aside
            } else {
                0.0
            };
            (
                if side > 0.0 { start + depth } else { start },
                slots[index].middle + aside,
            )
        };
        let mut line = String::new();
        let mut tip = (0.0, 0.0);
        for pair in route.windows(2) {
            let from = edge(pair[0], sign);
            tip = edge(pair[1], -sign);
            let end = tip.0 - sign * 8.0;
            let bend = f64::midpoint(from.0, end);
            let [start, one, other, end] = [from, (bend, from.1), (bend, tip.1), (end, tip.1)]
                .map(|it| self.point(it.0, it.1));
            line += &format!(
                "{}{start} C{one} {other} {end} ",
                if line.is_empty() { 'M' } else { 'L' }
            );
        }
        let base = tip.0 - sign * 9.0;
        (
            line,
            [tip, (base, tip.1 - 4.0), (base, tip.1 + 4.0)]
                .map(|it| self.point(it.0, it.1))
                .join(" "),
        )
    }
}
