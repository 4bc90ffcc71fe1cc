//! Pipes, files and the terminal.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::fs::{FileExt, MetadataExt, PermissionsExt};
use std::path::Path;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};

/// An open file or pipe that a program can get as a standard stream.
pub struct Handle(pub(super) OwnedFd);

impl From<File> for Handle {
    fn from(file: File) -> Handle {
        Handle(file.into())
    }
}

/// The judge's end of a pipe to a program. It never blocks.
pub struct Pipe(File);

impl Pipe {
    /// A pipe that the judge reads, and the end that the program writes.
    pub fn from_program() -> io::Result<(Pipe, Handle)> {
        let (reader, writer) = io::pipe()?;
        Pipe::pair(reader.into(), writer.into())
    }

    /// A pipe that the judge writes, and the end that the program reads.
    pub fn to_program() -> io::Result<(Pipe, Handle)> {
        let (reader, writer) = io::pipe()?;
        Pipe::pair(writer.into(), reader.into())
    }

    fn pair(ours: OwnedFd, theirs: OwnedFd) -> io::Result<(Pipe, Handle)> {
        rustix::io::ioctl_fionbio(&ours, true)?;
        Ok((Pipe(ours.into()), Handle(theirs)))
    }

    /// What has arrived, which may be nothing. `None` once the writer is gone.
    pub fn read<'a>(&self, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
        match (&self.0).read(buffer) {
            Ok(0) => None,
            Ok(length) => Some(&buffer[..length]),
            Err(error) => is_transient(&error).then_some(&[]),
        }
    }

    /// How many of the bytes fitted. `None` once the reader is gone.
    pub fn write(&self, bytes: &[u8]) -> Option<usize> {
        match (&self.0).write(bytes) {
            Ok(length) => Some(length),
            Err(error) => is_transient(&error).then_some(0),
        }
    }

    /// Whether the reader has taken all that was written.
    pub fn is_drained(&self) -> bool {
        rustix::io::ioctl_fionread(&self.0).map_or(true, |unread| unread == 0)
    }

    /// Asks for a larger buffer, so that a program with much output is held up less often.
    pub fn widen(&self) {
        #[cfg(target_os = "linux")]
        let _ = rustix::pipe::fcntl_setpipe_size(&self.0, 1 << 20);
    }

    pub fn readable(&self) -> Interest<'_> {
        Interest::readable(self.0.as_fd())
    }

    pub fn writable(&self) -> Interest<'_> {
        Interest(self.0.as_fd(), PollFlags::OUT)
    }
}

fn is_transient(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
    )
}

/// Something to wait for.
pub struct Interest<'a>(BorrowedFd<'a>, PollFlags);

impl Interest<'_> {
    pub(super) fn readable(handle: BorrowedFd<'_>) -> Interest<'_> {
        Interest(handle, PollFlags::IN)
    }
}

/// Waits until one of the interests is ready or the time is up, and tells which are ready.
pub fn wait_for<const N: usize>(
    interests: [Option<Interest>; N],
    timeout: Duration,
) -> io::Result<[bool; N]> {
    let mut polled: Vec<PollFd> = (interests.iter().flatten())
        .map(|Interest(handle, flags)| PollFd::from_borrowed_fd(*handle, *flags))
        .collect();
    let timeout = Timespec::try_from(timeout).ok();
    match rustix::event::poll(&mut polled, timeout.as_ref()) {
        Ok(_) | Err(rustix::io::Errno::INTR) => {}
        Err(error) => return Err(error.into()),
    }
    let mut ready = polled.iter().map(|entry| !entry.revents().is_empty());
    Ok((interests.each_ref()).map(|interest| interest.is_some() && ready.next() == Some(true)))
}

/// A nameless file, ready to be read once `fill` has written it.
pub fn memory_file(fill: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    let mut file = File::from(rustix::fs::memfd_create(
        "input",
        rustix::fs::MemfdFlags::CLOEXEC,
    )?);
    #[cfg(not(target_os = "linux"))]
    let mut file = tempfile::tempfile()?;
    fill(&mut file)?;
    file.rewind()?;
    Ok(file)
}

/// Empty to read, and bottomless to write.
pub fn null_device() -> io::Result<Handle> {
    let file = File::options().read(true).write(true).open("/dev/null")?;
    Ok(file.into())
}

/// Reads without moving the file's position, so that many readers can share it.
pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.read_at(buffer, offset)
}

pub fn is_executable(path: &Path) -> bool {
    (path.metadata()).is_ok_and(|meta| meta.is_file() && meta.permissions().mode() & 0o111 != 0)
}

/// Whether both paths lead to one file, by a link of either kind.
pub fn is_same_file(left: &Path, right: &Path) -> bool {
    let identity = |path: &Path| path.metadata().ok().map(|meta| (meta.dev(), meta.ino()));
    identity(left).is_some_and(|left| Some(left) == identity(right))
}

/// The columns of the terminal on standard output, if there is one.
pub fn terminal_width() -> Option<usize> {
    let size = rustix::termios::tcgetwinsize(io::stdout()).ok()?;
    (size.ws_col > 0).then_some(size.ws_col.into())
}
