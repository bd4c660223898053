//! Writing a file so that it is either whole or as it was.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// A file being written, which takes its name only when it is complete.
///
/// Until then it is a draft beside that name, `NAME.fractals-part`. Dropping it removes the
/// draft. A killed process leaves it behind, and the next run to that name clears it away.
/// Pipes and devices are written directly, and symbolic links are followed.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// Where the bytes go now.
    path: PathBuf,
    /// The name that they are still to get.
    target: Option<PathBuf>,
}

impl OutputFile {
    /// Lets `work` write the file. A path that cannot be written is found out before it starts.
    pub fn fill<T>(path: &Path, work: impl FnOnce(&mut OutputFile) -> Result<T>) -> Result<T> {
        let attempt = || {
            let mut file = OutputFile::create(path)?;
            let result = work(&mut file)?;
            file.commit()?;
            Ok(result)
        };
        attempt().map_err(|error| match error {
            Error::Io(cause) => {
                let message = format!("cannot write {}: {cause}", path.display());
                Error::Io(io::Error::new(cause.kind(), message))
            }
            other => other,
        })
    }

    fn create(path: &Path) -> io::Result<OutputFile> {
        let Some(target) = file_to_replace(path)? else {
            let (file, path) = (File::create(path)?, path.into());
            return Ok(OutputFile {
                file,
                path,
                target: None,
            });
        };
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let room = (0..=name.len().min(240)).rfind(|&len| name.is_char_boundary(len));
        let path = target.with_file_name(format!("{}.fractals-part", &name[..room.unwrap_or(0)]));

        // A draft's lock lasts as long as its process, which tells a live one from a leftover.
        if path.symlink_metadata().is_ok() {
            let locked = |old: File| matches!(old.try_lock(), Err(TryLockError::WouldBlock));
            if path.is_file() && File::open(&path).is_ok_and(locked) {
                return Err(io::Error::other("another run is writing it"));
            }
            fs::remove_file(&path)?;
        }
        let file = create_draft(&path, &target)?;
        let _ = file.try_lock(); // some network file systems have no locks
        Ok(OutputFile {
            file,
            path,
            target: Some(target),
        })
    }

    /// Where another program can write in our stead.
    pub fn draft(&self) -> &Path {
        &self.path
    }

    /// Gives the finished file its name.
    fn commit(mut self) -> io::Result<()> {
        if let Some(target) = &self.target {
            fs::rename(&self.path, target)?;
            self.target = None;
        }
        Ok(())
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Drop for OutputFile {
    fn drop(&mut self) {
        if self.target.is_some() {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// The ordinary file, old or new, that `path` leads to through any symbolic links.
/// `None` for a pipe or a device, which must be written directly.
fn file_to_replace(path: &Path) -> io::Result<Option<PathBuf>> {
    match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Ok(None),
        Ok(_) => drop(OpenOptions::new().write(true).open(path)?), // is it write-protected?
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    match fs::read_link(path) {
        Ok(link) if link.starts_with("/proc") => Ok(None), // `/dev/stdout` and its like
        Ok(link) => file_to_replace(&path.with_file_name(link)),
        Err(_) => Ok(Some(path.to_path_buf())),
    }
}

/// Creates the file `draft`, with the permissions of `target` if that exists.
fn create_draft(draft: &Path, target: &Path) -> io::Result<File> {
    let file = File::options().write(true).create_new(true).open(draft)?;
    if let Ok(old) = fs::metadata(target) {
        let _ = file.set_permissions(old.permissions()); // some file systems have none
    }
    Ok(file)
}
