//! Large objects: where their files are, and whether they are what their cells say.
//!
//! `Lobs` leads from a cell to its file: `site` lists the folders that the metadata may mean,
//! `space` looks there, and `measure` reads. `LobCheck` does that for every cell in the pass, and
//! writes what it finds.

mod cell;
mod check;
mod disk;
mod facts;
mod format;
mod locate;
mod manifest;
mod mapping;
mod measure;
mod parts;
mod samples;
mod site;
mod space;
mod stored;
mod strays;
mod tally;
mod text_length;
mod uri;

pub(crate) use self::check::LobCheck;
pub(crate) use self::locate::Lobs;
