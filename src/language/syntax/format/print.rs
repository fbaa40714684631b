//! Chooses the line breaks.

use unicode_width::UnicodeWidthStr;

use super::doc::{Doc, ENDLESS, Piece, Shape};

const COLUMNS: usize = 120;
const INDENT: usize = 2;

pub(super) fn print(doc: &Doc) -> String {
    let mut printer = Printer::default();
    printer.print(
        doc,
        Room {
            indent: 0,
            tail: 0,
            is_flat: false,
        },
    );
    if !printer.text.is_empty() {
        printer.text.push('\n');
    }
    printer.text
}

impl Doc {
    /// The same on one line, if it can stand on one.
    pub fn unbroken(self) -> Self {
        if self.width == ENDLESS {
            return self;
        }
        let mut printer = Printer::default();
        printer.print(
            &self,
            Room {
                indent: 0,
                tail: 0,
                is_flat: true,
            },
        );
        Self::text(printer.text)
    }
}

/// Blanks and line breaks wait for the next text, so that none is doubled or left at the end of a
/// line.
#[derive(Default)]
struct Printer {
    text: String,
    /// Where the next text will start.
    column: usize,
    owed_breaks: usize,
    owed_spaces: usize,
    /// Where the text before the last comment ended.
    remark_column: Option<usize>,
}

#[derive(Clone, Copy)]
struct Room {
    indent: usize,
    /// The width of what follows on the same line.
    tail: usize,
    /// Whether the group around it is on one line.
    is_flat: bool,
}

impl Room {
    fn indented(self) -> Self {
        Self {
            indent: self.indent + INDENT,
            ..self
        }
    }

    fn holds(self, column: usize, width: usize) -> bool {
        self.is_flat || width.saturating_add(column).saturating_add(self.tail) <= COLUMNS
    }
}

impl Printer {
    fn print(&mut self, doc: &Doc, room: Room) {
        match &doc.shape {
            Shape::Text(text) => self.write(text),
            Shape::Line(flat) if room.is_flat => self.write(flat),
            Shape::Line(_) => self.break_line(1, room),
            Shape::Breaks(count) => self.break_line(*count, room),
            Shape::Remark(comment) => {
                // The last item of a list has no comma, and its comment still lines up with the one
                // above.
                let column = self.text.rsplit('\n').next().unwrap_or_default().width();
                let gap = if self.remark_column == Some(column + 1) && !self.text.ends_with(',') {
                    "   "
                } else {
                    "  "
                };
                self.text.extend([gap, comment]);
                self.remark_column = Some(column);
                self.break_line(1, room);
            }
            Shape::Join(parts) => {
                let mut tails = vec![room.tail; parts.len()];
                for index in (1..parts.len()).rev() {
                    tails[index - 1] = parts[index].reach(tails[index]);
                }
                for (part, tail) in parts.iter().zip(tails) {
                    self.print(part, Room { tail, ..room });
                }
            }
            Shape::Indent(inner) => self.print(inner, room.indented()),
            Shape::Group(inner) => self.print_group(inner, room),
            Shape::Hang(inner) => {
                if !room.holds(self.column, doc.width)
                    && room.holds(room.indented().indent, inner.width)
                {
                    self.break_line(1, room.indented());
                }
                self.write(" ");
                self.print_group(inner, room);
            }
            Shape::Fill { pieces, separator } => self.fill(pieces, separator, room),
        }
    }

    fn print_group(&mut self, doc: &Doc, room: Room) {
        self.print(
            doc,
            Room {
                is_flat: room.holds(self.column, doc.width),
                ..room
            },
        );
    }

    fn fill(&mut self, pieces: &[Piece], separator: &str, room: Room) {
        let row_fits = |row: &[Piece]| {
            let width = row.iter().fold(0, |sum: usize, piece| {
                sum.saturating_add(piece.content.width)
            });
            row.len() == 1 || room.holds(room.indent + row.len() - 1, width)
        };
        let keeps_rows = !room.is_flat && pieces.chunk_by(|_, next| !next.starts_row).all(row_fits);
        let mut follows_tall_piece = false;
        for (index, piece) in pieces.iter().enumerate() {
            let room = Room {
                tail: if index + 1 == pieces.len() {
                    room.tail
                } else {
                    0
                },
                ..room
            };
            self.print(&piece.comments, room);
            if index > 0 {
                let fits = room.holds(self.column + separator.len(), piece.content.width);
                if !fits || follows_tall_piece || (keeps_rows && piece.starts_row) {
                    self.break_line(1, room);
                }
                self.write(separator);
            }
            follows_tall_piece =
                !separator.is_empty() && !room.holds(self.column, piece.content.width);
            self.print_group(&piece.content, room);
        }
    }

    fn break_line(&mut self, count: usize, room: Room) {
        self.owed_breaks = self.owed_breaks.max(count);
        self.owed_spaces = room.indent;
        self.column = room.indent;
    }

    fn write(&mut self, text: &str) {
        if text.is_empty() || (text == " " && self.owed_breaks > 0) {
            return;
        }
        self.column = text
            .rsplit_once('\n')
            .map_or(self.column + text.width(), |(_, last)| last.width());
        if text == " " {
            self.owed_spaces += 1;
            return;
        }
        let breaks = if self.text.is_empty() {
            0
        } else {
            self.owed_breaks
        };
        self.text
            .extend([&"\n".repeat(breaks), &" ".repeat(self.owed_spaces), text]);
        self.owed_breaks = 0;
        self.owed_spaces = 0;
    }
}
