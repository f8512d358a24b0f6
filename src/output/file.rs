//! Writes results whole or not at all.

use std::borrow::Cow;
use std::io::{ErrorKind, IsTerminal, Write};
use std::path::Path;

use holdshort_framework::{Error, Result};
use same_file::Handle;

pub fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot write `{}`: {cause}", path.display()))
        .with_remedy("check that its folder exists, may be written to, and has room")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Writes beside the file and renames, so that a reader, or a crash, never meets half of it.
fn write(path: &Path, content: &str) -> Result<()> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = target.metadata().ok();
    let replace = || {
        // A device or a pipe cannot be replaced.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return std::fs::write(&target, content);
        }
        let mut file = partial_file_beside(&target)?;
        file.write_all(content.as_bytes())?;
        existing.iter().try_for_each(|existing| file.as_file().set_permissions(existing.permissions()))?;
        file.persist(&target).map(drop).map_err(|error| error.error)
    };
    replace().map_err(|error| cannot_write(path, error))
}

/// Writes a file under `folder`, with any folders that it needs.
pub fn write_in(folder: &Path, name: &str, content: &str) -> Result<()> {
    let path = folder.join(name);
    std::fs::create_dir_all(folder_of(&path)).map_err(|error| cannot_write(&path, error))?;
    write(&path, content)
}

/// Writes to the file, or else to standard output.
pub fn emit(path: Option<&Path>, content: &str) -> Result<()> {
    match path {
        Some(path) if path != Path::new("-") => write(path, content),
        _ => {
            match std::io::stdout().write_all(safe_to_show(content).as_bytes()).and_then(|()| std::io::stdout().flush())
            {
                Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                    Err(cannot_write(Path::new("standard output"), error))
                }
                _ => Ok(()),
            }
        }
    }
}

/// A file or a pipe gets users' text as it is; a terminal would obey the control codes in it.
fn safe_to_show(content: &str) -> Cow<'_, str> {
    if !std::io::stdout().is_terminal() {
        return content.into();
    }
    content.lines().map(|line| crate::terminal::printable(line) + "\n").collect()
}

/// Refuses before a long search what would fail after it, or would destroy an input. `-` is standard input or output.
pub fn check_destination(path: Option<&Path>, inputs: impl IntoIterator<Item: AsRef<Path>>) -> Result<()> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(()) };
    if let Some(input) = inputs.into_iter().find(|input| is_same_file(path, input.as_ref())) {
        let (path, input) = (path.display(), input.as_ref().display());
        return Err(Error::new(format!("`{path}` is the input `{input}` too, and would be lost"))
            .with_remedy("give the output another name"));
    }
    try_to_write(path).map_err(|cause| cannot_write(path, cause))
}

/// Whether `path` is a plain file that `input` names too, in any way.
pub fn is_same_file(path: &Path, input: &Path) -> bool {
    // Opening a pipe could wait for ever, and nothing is lost in one.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    open(path).is_some_and(|own| Some(own) == if input == Path::new("-") { Handle::stdin().ok() } else { open(input) })
}

fn try_to_write(path: &Path) -> std::io::Result<()> {
    let refuse = |cause| Err(std::io::Error::other(cause));
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    match target.metadata() {
        _ if target.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) => refuse("it is a folder"),
        _ if !folder_of(&target).is_dir() => refuse("its folder does not exist"),
        Ok(existing) if !existing.is_file() => Ok(()),
        Ok(existing) if existing.permissions().readonly() => refuse("it is read-only"),
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ => partial_file_beside(&target).map(drop),
    }
}

fn partial_file_beside(target: &Path) -> std::io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new().prefix(".partial-").make_in(folder_of(target), |path| std::fs::File::create_new(path))
}

/// A name made safe for any file system.
pub fn file_name(name: &str) -> String {
    let words = name.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let joined: String = words.collect::<Vec<_>>().join("-").chars().take(60).collect();
    if joined.is_empty() { "unnamed".into() } else { joined }
}
