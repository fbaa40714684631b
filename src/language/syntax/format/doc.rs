//! Text with the places where its lines may break.

use unicode_width::UnicodeWidthStr;

/// The width of what cannot stand on one line.
pub(super) const ENDLESS: usize = usize::MAX;

pub(super) struct Doc {
    pub shape: Shape,
    /// Its width on one line.
    pub width: usize,
    /// Its width up to the first place where it can break, if there is one.
    pub lead: Option<usize>,
}

pub(super) enum Shape {
    /// Written as it is, with any line breaks in it.
    Text(String),
    /// This text if the group around it fits on the line, and else a line break.
    Line(&'static str),
    /// One line break, or two. Those that meet count as the longest of them.
    Breaks(usize),
    /// A comment at the end of the line that the last text is on.
    Remark(String),
    Join(Vec<Doc>),
    Indent(Box<Doc>),
    Group(Box<Doc>),
    /// After a space; but on the next line, indented, if it fits only there.
    Hang(Box<Doc>),
    /// As many pieces on each line as fit.
    Fill {
        pieces: Vec<Piece>,
        separator: &'static str,
    },
}

pub(super) struct Piece {
    pub comments: Doc,
    pub content: Doc,
    /// Whether the author started a line with it, in a list that keeps its rows.
    pub starts_row: bool,
}

impl From<Doc> for Piece {
    fn from(content: Doc) -> Self {
        Self {
            comments: Doc::nothing(),
            content,
            starts_row: false,
        }
    }
}

impl Doc {
    pub fn text(text: impl Into<String>) -> Self {
        let text = text.into();
        let lead = text.split_once('\n').map(|(first, _)| first.width());
        Self {
            width: lead.map_or(text.width(), |_| ENDLESS),
            lead,
            shape: Shape::Text(text),
        }
    }

    pub fn nothing() -> Self {
        Self::join([])
    }

    pub fn space() -> Self {
        Self::text(" ")
    }

    pub fn line() -> Self {
        Self {
            shape: Shape::Line(" "),
            width: 1,
            lead: Some(0),
        }
    }

    /// A line break or nothing.
    pub fn seam() -> Self {
        Self {
            shape: Shape::Line(""),
            width: 0,
            lead: Some(0),
        }
    }

    pub fn new_line() -> Self {
        Self {
            shape: Shape::Breaks(1),
            width: ENDLESS,
            lead: Some(0),
        }
    }

    pub fn blank_line() -> Self {
        Self {
            shape: Shape::Breaks(2),
            ..Self::new_line()
        }
    }

    pub fn remark(comment: &str) -> Self {
        Self {
            shape: Shape::Remark(comment.to_owned()),
            ..Self::new_line()
        }
    }

    pub fn join(parts: impl IntoIterator<Item = Self>) -> Self {
        let parts: Vec<Self> = parts.into_iter().collect();
        let (width, lead) = measure(&parts);
        Self {
            shape: Shape::Join(parts),
            width,
            lead,
        }
    }

    pub fn indent(parts: impl IntoIterator<Item = Self>) -> Self {
        let inner = Self::join(parts);
        Self {
            width: inner.width,
            lead: inner.lead,
            shape: Shape::Indent(Box::new(inner)),
        }
    }

    pub fn group(parts: impl IntoIterator<Item = Self>) -> Self {
        let inner = Self::join(parts);
        Self {
            width: inner.width,
            lead: inner.lead,
            shape: Shape::Group(Box::new(inner)),
        }
    }

    pub fn hang(inner: Self) -> Self {
        Self {
            width: inner.width.saturating_add(1),
            lead: Some(0),
            shape: Shape::Hang(Box::new(inner)),
        }
    }

    pub fn fill(
        pieces: impl IntoIterator<Item = impl Into<Piece>>,
        separator: &'static str,
    ) -> Self {
        let pieces: Vec<Piece> = pieces.into_iter().map(Into::into).collect();
        let (width, _) = measure(
            pieces
                .iter()
                .flat_map(|piece| [&piece.comments, &piece.content]),
        );
        let lead = pieces.first().and_then(|first| {
            let (width, lead) = measure([&first.comments, &first.content]);
            lead.or((pieces.len() > 1).then_some(width))
        });
        let width = width.saturating_add(separator.len() * pieces.len().saturating_sub(1));
        Self {
            shape: Shape::Fill { pieces, separator },
            width,
            lead,
        }
    }

    /// How much must fit on the line where it starts, if `tail` must fit behind it.
    pub fn reach(&self, tail: usize) -> usize {
        self.lead.unwrap_or(self.width.saturating_add(tail))
    }
}

fn measure<'d>(parts: impl IntoIterator<Item = &'d Doc>) -> (usize, Option<usize>) {
    parts
        .into_iter()
        .fold((0, None), |(width, lead): (usize, Option<usize>), part| {
            (
                width.saturating_add(part.width),
                lead.or(part.lead.map(|lead| width.saturating_add(lead))),
            )
        })
}
