//! Writing a file so that it is either whole or as it was.

use std::fs::{self, File, Metadata, TryLockError};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::support::error::{Error, Result};

/// The most bytes of a file's name that its draft's name repeats. With its ending, that stays within 255.
const MAX_NAME_BYTES: usize = 230;

/// How often a run tries to create its draft, while other runs create and remove theirs.
const MAX_CLAIMS: usize = 100;

/// A file being written, which takes its name only when it is complete.
///
/// Until then it is a draft beside that name, `NAME.fractals-part`. Dropping it removes the
/// draft. A killed process leaves it behind, and the next run to that name clears it away.
/// Pipes and devices are written directly, and symbolic links are followed. Where the folder is not
/// ours to change, the draft is among the temporary files, and is copied into the old file.
#[derive(Debug)]
pub struct OutputFile {
    file: File,
    /// The file that is being written: the draft, or a pipe or device.
    path: PathBuf,
    /// The name that the draft gets when it is complete. `None` if there is no draft, or no longer.
    target: Option<PathBuf>,
}

impl OutputFile {
    /// Lets `work` write the file at `path`. A path that cannot be written is refused before `work` starts.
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

    /// Opens a draft for `path`, or `path` itself if it is a pipe or a device.
    fn create(path: &Path) -> io::Result<OutputFile> {
        let Some(target) = file_to_replace(path)? else {
            return Ok(OutputFile {
                file: File::create(path)?,
                path: path.into(),
                target: None,
            });
        };
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let kept_len = (0..=name.len().min(MAX_NAME_BYTES))
            .rfind(|&len| name.is_char_boundary(len))
            .unwrap_or(0);
        let mut path = target.with_file_name(format!("{}.fractals-part", &name[..kept_len]));
        let file = match claim(&path) {
            Err(cause) if cause.kind() == ErrorKind::PermissionDenied && target.is_file() => {
                let mut hasher = DefaultHasher::new();
                target.canonicalize()?.hash(&mut hasher);
                path = std::env::temp_dir().join(format!("{:x}.fractals-part", hasher.finish()));
                claim(&path)?
            }
            other => other?,
        };
        if let Ok(old) = fs::metadata(&target) {
            let _ = file.set_permissions(old.permissions()); // some file systems have none
        }
        Ok(OutputFile {
            file,
            path,
            target: Some(target),
        })
    }

    /// Lets another program write the contents. `work` gets the path of a second file, because on Windows
    /// our lock would keep that program out of the draft. The second file then replaces the draft, so the
    /// disk never holds the contents twice.
    pub fn delegate(&mut self, work: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
        if self.target.is_none() {
            return work(&self.path);
        }
        let other = self.path.with_extension("fractals-part2");
        let _ = fs::remove_file(&other);
        File::create_new(&other)?;
        let result = work(&other).and_then(|()| Ok(self.adopt(&other)?));
        if result.is_err() {
            let _ = fs::remove_file(&other);
        }
        result
    }

    /// Puts a finished file in the draft's place, and moves the lock to it.
    fn adopt(&mut self, other: &Path) -> io::Result<()> {
        let file = File::open(other)?;
        let _ = file.try_lock();
        let _ = fs::set_permissions(other, self.file.metadata()?.permissions());
        self.check_draft()?;
        // Some systems rename nothing over a file that is open.
        drop(std::mem::replace(&mut self.file, file));
        fs::rename(other, &self.path).inspect_err(|_| drop(fs::remove_file(&self.path)))
    }

    /// Fails if the draft has been removed or replaced since it was opened.
    fn check_draft(&self) -> io::Result<()> {
        if is_named(&self.file, &self.path) {
            Ok(())
        } else {
            Err(io::Error::other("its draft has been removed"))
        }
    }

    /// Gives the finished file its name.
    fn commit(mut self) -> io::Result<()> {
        let Some(target) = &self.target else {
            return Ok(());
        };
        self.check_draft()?;
        let is_beside = self.path.parent() == target.parent();
        match is_beside.then(|| fs::rename(&self.path, target)) {
            Some(Ok(())) => self.target = None,
            Some(Err(cause)) if !target.is_file() => return Err(cause),
            _ => copy_over(&mut self.file, target)?,
        }
        Ok(())
    }
}

/// Creates a draft, and locks it. The lock lasts as long as its process, which tells a live draft
/// from a leftover. Only whoever holds it may remove or rename the draft.
fn claim(draft: &Path) -> io::Result<File> {
    // Some network file systems have no locks.
    let is_taken = |file: &File| matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    for _ in 0..MAX_CLAIMS {
        let (file, is_new) = match File::create_new(draft) {
            Ok(file) => (file, true),
            Err(cause) if cause.kind() != ErrorKind::AlreadyExists => return Err(cause),
            Err(_) if draft.symlink_metadata().is_ok_and(|odd| !odd.is_file()) => {
                fs::remove_file(draft)?;
                continue;
            }
            Err(_) => match File::open(draft) {
                Err(cause) if cause.kind() == ErrorKind::NotFound => continue,
                old => (old?, false),
            },
        };
        if is_taken(&file) {
            break;
        }
        // Before we had the lock, another run may have taken the file for a leftover.
        if !is_named(&file, draft) {
            continue;
        }
        if is_new {
            return Ok(file);
        }
        fs::remove_file(draft)?;
    }
    Err(io::Error::other("another run is writing it"))
}

/// Whether `path` still leads to this open file.
fn is_named(file: &File, path: &Path) -> bool {
    #[cfg(unix)]
    let identity = |file: Metadata| std::os::unix::fs::MetadataExt::ino(&file);
    #[cfg(not(unix))]
    let identity = |file: Metadata| file.created().ok();
    match (file.metadata(), path.symlink_metadata()) {
        (Ok(open), Ok(named)) => identity(open) == identity(named),
        _ => false,
    }
}

/// Writes the draft into the old file. The part beyond the old end goes first, so that a full disk
/// is found while the old bytes are whole.
fn copy_over(draft: &mut File, target: &Path) -> io::Result<()> {
    let file = File::options().write(true).open(target)?;
    let _ = file.lock();
    let old = file.metadata()?.len();
    let new = draft.metadata()?.len();
    let mut copy = |start, len| {
        draft.seek(SeekFrom::Start(start))?;
        (&file).seek(SeekFrom::Start(start))?;
        io::copy(&mut Read::take(&*draft, len), &mut &file)
    };
    copy(old, new).inspect_err(|_| drop(file.set_len(old)))?;
    copy(0, old)?;
    file.set_len(new)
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
        if self.target.is_some() && is_named(&self.file, &self.path) {
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// The ordinary file, old or new, that `path` leads to through any symbolic links.
/// `None` for a pipe or a device, which must be written directly.
fn file_to_replace(path: &Path) -> io::Result<Option<PathBuf>> {
    match fs::metadata(path) {
        Ok(old) if !old.is_file() => return Ok(None),
        Ok(_) => drop(File::options().write(true).open(path)?), // is it write-protected?
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    match fs::read_link(path) {
        Ok(link) if link.starts_with("/proc") => Ok(None), // `/dev/stdout` and its like
        Ok(link) => file_to_replace(&path.with_file_name(link)),
        Err(_) => Ok(Some(path.to_path_buf())),
    }
}
