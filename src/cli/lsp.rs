//! `arkrule lsp`

mod built_ins;
mod disk;
mod frames;

use std::io;
use std::sync::mpsc;

use clap::Args;

use super::options::LocalOptions;
use super::{Failure, Status};
use crate::authoring::lsp::{LanguageServer, Stage};
use crate::base::wording::error_text;
use crate::language::compile::CompileOptions;

#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    local: LocalOptions,
    /// Some clients always pass this
    #[arg(long, hide = true)]
    stdio: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut options = CompileOptions::reading(disk::SmallFiles);
    for folder in &arguments.local.folders {
        options.folders.push(std::path::absolute(folder)?);
    }
    let copies = built_ins::cached_copies().inspect_err(|error| {
        eprintln!(
            "warning: the built-in profiles cannot be shown: {}",
            error_text(error)
        );
    });
    let mut server = LanguageServer::with_files(options, copies.ok());
    let (sender, inbox) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        std::iter::from_fn(|| frames::read(&mut input).transpose())
            .try_for_each(|frame| sender.send(frame))
    });
    let mut output = io::stdout().lock();
    while let Ok(first) = inbox.recv() {
        // Of the edits that came in during a compilation, only the last needs one of its own.
        for message in std::iter::once(first).chain(inbox.try_iter()) {
            let message = message.map_err(|error| {
                Failure::Other(format!("cannot read a message: {}", error_text(&error)))
            })?;
            frames::write(server.receive(&message), &mut output)?;
            if let Stage::Ended { is_in_order } = server.stage() {
                return Ok(if is_in_order {
                    Status::Clean
                } else {
                    Status::Faults
                });
            }
        }
        frames::write(server.diagnose(), &mut output)?;
    }
    Ok(match server.stage() {
        Stage::ShutDown => Status::Clean,
        _ => Status::Faults,
    })
}
