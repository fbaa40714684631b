//! Where a command's output goes. A file is replaced whole, or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Component, Path, PathBuf, Prefix};
use std::sync::Mutex;

use anstream::AutoStream;

use super::Failure;
use crate::base::lock::locked;
use crate::base::paths::folder_of;
use crate::base::whole_file;
use crate::base::wording::error_text;

/// As on Linux.
const MOST_LINKS: usize = 40;
/// What a shell reports of a command that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Held while a file is put in its place.
static PUBLISHING: Mutex<()> = Mutex::new(());

/// What an `io::Error` of the output holds if that is a file.
#[derive(Debug, thiserror::Error)]
#[error("cannot write to `{}`: {cause}", path.display())]
pub(super) struct Unwritable {
    path: PathBuf,
    cause: String,
}

pub(super) struct Output {
    stream: BufWriter<Box<dyn Write>>,
    draft: Option<Draft>,
    /// As it was given. Standard output has none.
    path: Option<PathBuf>,
}

/// A file without a name, so that nothing is left of it however the process ends.
struct Draft {
    file: File,
    target: PathBuf,
}

impl Output {
    /// Standard output, unless there is a path. That may not be one of the `inputs`, nor lie in
    /// one.
    pub fn open(
        path: Option<&Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Failure> {
        match path.filter(|path| !is_standard(path)) {
            Some(path) => {
                let output =
                    Self::to_path(path, inputs).map_err(|error| unwritable(Some(path), error))?;
                Ok(Self {
                    path: Some(path.to_owned()),
                    ..output
                })
            }
            None => Ok(Self::to_stream(anstream::stdout(), None)),
        }
    }

    fn to_stream(stream: impl Write + 'static, draft: Option<Draft>) -> Self {
        Self {
            stream: BufWriter::with_capacity(1 << 16, Box::new(stream)),
            draft,
            path: None,
        }
    }

    fn to_path(
        path: &Path,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> io::Result<Self> {
        if is_device_of_windows(path) {
            let device = File::options().write(true).open(path)?;
            return Ok(Self::to_stream(AutoStream::auto(device), None));
        }
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(fs::Metadata::is_dir)
            || path.to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(io::Error::other("it names a folder"));
        }
        let target = resolve(path)?;
        let real = path.canonicalize().unwrap_or_else(|_| target.clone());
        refuse_inputs(&real, inputs)?;
        if let Some(existing) = existing {
            // Opening it also keeps a read-only file from being replaced.
            let file = File::options().append(true).open(path)?;
            if !existing.is_file() || is_descriptor(&target) {
                return Ok(Self::to_stream(AutoStream::auto(file), None));
            }
        }
        let file = tempfile::tempfile_in(folder_of(&target))?;
        let stream = AutoStream::never(file.try_clone()?);
        Ok(Self::to_stream(stream, Some(Draft { file, target })))
    }

    /// Puts the file in its place. But for `prepare_folder`, this must be a command's last work, since
    /// signals no longer end the process.
    pub fn commit(mut self) -> Result<(), Failure> {
        self.flush()?;
        let published = self.draft.map_or(Ok(()), |mut draft| draft.publish());
        Ok(published.map_err(|error| unwritable(self.path.as_deref(), error))?)
    }
}

/// `real` has no links.
fn refuse_inputs(
    real: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> io::Result<()> {
    for input in inputs {
        if let Some(own) = input
            .as_ref()
            .canonicalize()
            .ok()
            .filter(|own| real.starts_with(own))
        {
            let relation = if own == real { "is" } else { "lies in" };
            let input = input.as_ref().display();
            return Err(io::Error::other(format!(
                "it {relation} the input `{input}`, which is never changed"
            )));
        }
    }
    Ok(())
}

/// Readies a folder, which need not exist yet, for several files. None may lie in the `inputs`.
pub(super) fn prepare_folder(
    folder: &Path,
    inputs: impl IntoIterator<Item = PathBuf>,
) -> Result<(), Failure> {
    // There is more work after each file, so a signal must end the process once that is in place.
    let _ = ctrlc::set_handler(|| {
        let _publishing = locked(&PUBLISHING);
        std::process::exit(INTERRUPTED)
    });
    let prepare = || {
        let folder = std::path::absolute(folder)?;
        let existing = folder.ancestors().find_map(|path| path.canonicalize().ok());
        refuse_inputs(&existing.unwrap_or_default(), inputs)?;
        fs::create_dir_all(&folder)
    };
    Ok(prepare().map_err(|error| unwritable(Some(folder), error))?)
}

impl Draft {
    fn publish(&mut self) -> io::Result<()> {
        let _publishing = locked(&PUBLISHING);
        ignore_signals();
        self.file.rewind()?;
        whole_file::replace(&self.target, &mut self.file)
    }
}

/// Makes a file where there is none. Like `Output::commit`, this must be a command's last work.
pub(super) fn create(path: &Path, content: &[u8]) -> io::Result<()> {
    ignore_signals();
    whole_file::create(path, content)
}

pub(super) fn is_standard(path: &Path) -> bool {
    ["-", "/dev/stdout"]
        .iter()
        .any(|name| path.as_os_str() == *name)
}

/// For a moment there is a temporary file with a name. Without the handler it is only less safe.
fn ignore_signals() {
    let _ = ctrlc::set_handler(|| ());
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.stream
            .write(bytes)
            .map_err(|error| unwritable(self.path.as_deref(), error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stream
            .flush()
            .map_err(|error| unwritable(self.path.as_deref(), error))
    }
}

/// The path without links, whether or not its file exists. A link to an open file stays.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let name = path
            .file_name()
            .ok_or_else(|| io::Error::other("it names a folder"))?;
        path = folder_of(&path).canonicalize()?.join(name);
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// Such a name stands for a file that the caller has opened, and that others may write to.
fn is_descriptor(path: &Path) -> bool {
    path.starts_with("/proc") || path.starts_with("/dev/fd")
}

/// Such as `NUL`, `CON` and `\\.\pipe\a`. They have no metadata, and would be taken for new files.
fn is_device_of_windows(path: &Path) -> bool {
    let path = std::path::absolute(path).unwrap_or_default();
    match path.components().next() {
        Some(Component::Prefix(prefix)) => {
            // `\\.\C:\a` is a file on a drive.
            matches!(prefix.kind(), Prefix::DeviceNS(name) if !name.as_encoded_bytes().ends_with(b":"))
        }
        _ => false,
    }
}

/// Keeps the error's kind, by which a closed pipe is told.
fn unwritable(path: Option<&Path>, error: io::Error) -> io::Error {
    let Some(path) = path else { return error };
    io::Error::new(
        error.kind(),
        Unwritable {
            path: path.to_owned(),
            cause: error_text(&error),
        },
    )
}
