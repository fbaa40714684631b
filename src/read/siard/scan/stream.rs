//! One table, read by any number of threads.
//!
//! A thread inflates the next chunk and parses it on the guess that it starts between two rows.
//! Then it waits for the thread before it, which hands over the next row's number and any text that
//! it could not finish. Only if there is such text was the guess wrong, and the chunk is parsed
//! again behind it.

use std::io::Read;
use std::mem::take;
use std::sync::{Condvar, Mutex, PoisonError};

use super::batch::{Batch, line_ends};
use super::chunks::{CHUNK_SIZE, Chunk, Chunks};
use super::damage::{Damage, DamageKind};
use super::head::Head;
use super::input::{self, Input};
use super::parse::{self, Parsed, Settings, Stop};
use super::{Place, Rows};
use crate::base::cause::Cause;
use crate::base::limits::Limits;
use crate::base::lock::locked;
use crate::base::monitor::Monitor;
use crate::read::siard::model::Table;
use crate::read::siard::values::Escapes;

/// How often unfinished text is parsed again because a row seems to end, before only its growth is
/// a reason.
const MAX_WRONG_GUESSES: u32 = 4;

pub(super) struct Stream<'a> {
    table: &'a Table,
    head: Head,
    settings: Settings,
    /// None once the ending is known.
    chunks: Mutex<Option<Chunks<'a>>>,
    relay: Mutex<Relay>,
    has_moved_on: Condvar,
}

/// What each chunk hands to the next.
struct Relay {
    turn: u64,
    /// Where `unfinished` starts.
    place: Place,
    unfinished: String,
    /// The length at which `unfinished` is parsed again. It grows in large steps, so that the work
    /// stays linear.
    next_attempt: usize,
    wrong_guesses: u32,
    ending: Option<Result<(), Damage>>,
}

/// How reading a table ended.
pub(crate) struct Outcome {
    /// How many were read.
    pub rows: u64,
    pub head: Option<Head>,
    pub damage: Option<Damage>,
}

impl<'a> Stream<'a> {
    pub fn open(
        reader: Box<dyn Read + Send>,
        table: &'a Table,
        (escapes, limits): (Escapes, &Limits),
        monitor: &'a Monitor,
        chunk_size: usize,
    ) -> Result<Self, Damage> {
        let (mut input, mut text) = Input::open(reader, monitor)?;
        let head = match Head::read(&mut input, &mut text, limits) {
            Ok(head) => head,
            Err(damage) => {
                let place = Place {
                    row: 1,
                    ..damage.place
                };
                return Err(explained(damage.at(place), Some(input)));
            }
        };
        let place = Place {
            row: 1,
            line: head.line(),
        };
        Ok(Self {
            table,
            settings: Settings::new(escapes, limits),
            chunks: Mutex::new(Some(Chunks::new(input, &head, text, chunk_size))),
            head,
            relay: Mutex::new(Relay {
                turn: 0,
                place,
                unfinished: String::new(),
                next_attempt: 0,
                wrong_guesses: 0,
                ending: None,
            }),
            has_moved_on: Condvar::new(),
        })
    }

    /// Takes chunks until there are no more.
    pub fn work(&self, batch: &mut Batch, mut observe: impl FnMut(Rows<'_>)) {
        let _guard = WakeOnPanic(self);
        while let Some(chunk) = self.next_chunk(batch) {
            if let Some(start) = self.parse(chunk, batch) {
                observe(Rows {
                    table: self.table,
                    batch,
                    start,
                });
            }
            if batch.text.capacity() > 8 * CHUNK_SIZE {
                *batch = Batch::default();
            }
        }
    }

    fn next_chunk(&self, batch: &mut Batch) -> Option<Chunk> {
        let mut bytes = take(&mut batch.text).into_bytes();
        bytes.clear();
        let mut chunk = locked(&self.chunks).as_mut()?.next(&mut bytes)?;
        let (text, damage) = input::checked(bytes);
        batch.text = text;
        // An entry that breaks off may do so inside a character.
        if let Some(damage) = damage.filter(|_| !matches!(chunk.ending, Some(Err(_)))) {
            chunk.ending = Some(Err(damage));
        }
        Some(chunk)
    }

    /// Gives the place of the batch's start, if it has anything to observe.
    fn parse(&self, chunk: Chunk, batch: &mut Batch) -> Option<Place> {
        let parse = |batch: &mut Batch| parse::parse(batch, &self.head, &self.settings);
        let guess = chunk.is_after_row.then(|| parse(batch));
        let is_waiting = |relay: &mut Relay| relay.turn != chunk.number && relay.ending.is_none();
        let mut relay = self
            .has_moved_on
            .wait_while(locked(&self.relay), is_waiting)
            .ok()?;
        relay.turn += 1;
        self.has_moved_on.notify_all();
        if relay.ending.is_some() {
            return None;
        }
        let parsed = match guess {
            Some(parsed) if relay.unfinished.is_empty() => parsed,
            _ => {
                relay.unfinished.push_str(&batch.text);
                let seems_finished = chunk.ends_in_row && relay.wrong_guesses < MAX_WRONG_GUESSES;
                if !seems_finished
                    && chunk.ending.is_none()
                    && relay.unfinished.len() < relay.next_attempt
                {
                    return None;
                }
                batch.text = take(&mut relay.unfinished);
                parse(batch)
            }
        };
        let start = relay.place;
        self.hand_over(&mut relay, batch, parsed, chunk);
        (batch.length > 0).then_some(start)
    }

    fn hand_over(&self, relay: &mut Relay, batch: &mut Batch, parsed: Parsed, chunk: Chunk) {
        relay.place = Place {
            row: relay.place.row + batch.rows.len() as u64,
            line: relay.place.line + parsed.lines,
        };
        let (offset, damage) = match (parsed.stop, chunk.ending) {
            (Stop::Damaged(offset, damage), _) => (offset, damage),
            (Stop::Incomplete, None) => {
                relay.wrong_guesses = if batch.length > 0 {
                    0
                } else {
                    relay.wrong_guesses + u32::from(chunk.ends_in_row)
                };
                relay.unfinished = match batch.length {
                    0 => take(&mut batch.text),
                    length => batch.text[length..].to_owned(),
                };
                relay.next_attempt =
                    relay.unfinished.len() + relay.unfinished.len().min(self.settings.growth());
                return;
            }
            (Stop::Incomplete, Some(Err(damage))) => (batch.text.len(), damage),
            (Stop::Incomplete, Some(Ok(()))) if parsed.is_whole => {
                (relay.ending, *locked(&self.chunks)) = (Some(Ok(())), None);
                return;
            }
            (Stop::Incomplete, Some(Ok(()))) => (
                batch.text.len(),
                Damage::new(
                    DamageKind::CutOff,
                    "the file ends before its markup is complete",
                ),
            ),
        };
        let lines = line_ends(
            batch
                .text
                .as_bytes()
                .get(batch.length..offset)
                .unwrap_or_default(),
        )
        .count() as u64;
        let row = if parsed.is_past_root {
            0
        } else {
            relay.place.row
        };
        let input = locked(&self.chunks).take().map(|chunks| chunks.input);
        relay.ending = Some(Err(explained(
            damage.at(Place {
                row,
                line: relay.place.line + lines,
            }),
            input,
        )));
    }

    pub fn finish(self) -> Outcome {
        let relay = self
            .relay
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        Outcome {
            rows: relay.place.row - 1,
            damage: relay.ending.and_then(Result::err),
            head: Some(self.head),
        }
    }
}

impl Outcome {
    /// Why the rows that were read may not be all that the file says.
    pub fn gap(&self) -> Option<&Cause> {
        self.head.as_ref()?.gap()
    }
}

impl From<Damage> for Outcome {
    fn from(damage: Damage) -> Self {
        Self {
            rows: 0,
            head: None,
            damage: Some(damage),
        }
    }
}

/// Damaged compressed data inflate to nonsense before that shows, so the entry is asked before the
/// text is blamed.
fn explained(damage: Damage, input: Option<Input<'_>>) -> Damage {
    let is_in_text = matches!(
        damage.kind,
        DamageKind::Encoding | DamageKind::Character | DamageKind::IllFormed
    );
    let of_entry = input
        .filter(|_| is_in_text)
        .and_then(Input::damage_of_entry);
    of_entry.map_or_else(|| damage.clone(), |cause| cause.at(damage.place))
}

/// A thread that panics takes no turn. This ends the stream, so that no other waits for it.
struct WakeOnPanic<'s, 'a>(&'s Stream<'a>);

impl Drop for WakeOnPanic<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            locked(&self.0.relay)
                .ending
                .get_or_insert(Err(Damage::new(DamageKind::Unreadable, "reading failed")));
            self.0.has_moved_on.notify_all();
        }
    }
}
