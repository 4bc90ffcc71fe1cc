//! The judge's ends of the pipes to a program. They never block.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec};

fn without_blocking(end: impl Into<OwnedFd>) -> io::Result<File> {
    let end = end.into();
    rustix::io::ioctl_fionbio(&end, true)?;
    Ok(end.into())
}

/// A pipe from a program. It closes itself at the end of the stream.
#[derive(Default)]
pub struct Source {
    pipe: Option<File>,
    is_wide: bool,
}

impl Source {
    /// Also returns the end that the program writes.
    pub fn open() -> io::Result<(Source, OwnedFd)> {
        let (reader, writer) = io::pipe()?;
        let source = Source {
            pipe: Some(without_blocking(reader)?),
            is_wide: false,
        };
        Ok((source, writer.into()))
    }

    /// A closed source, and the null device for the program to write to.
    pub fn discarding() -> io::Result<(Source, OwnedFd)> {
        let null = File::options().write(true).open("/dev/null")?;
        Ok((Source::default(), null.into()))
    }

    pub fn is_open(&self) -> bool {
        self.pipe.is_some()
    }

    pub fn interest(&self) -> Option<Interest<'_>> {
        Some(Interest::readable(self.pipe.as_ref()?.as_fd()))
    }

    /// What has arrived, which may be nothing.
    pub fn read<'a>(&mut self, buffer: &'a mut [u8]) -> &'a [u8] {
        let Some(pipe) = &mut self.pipe else {
            return &[];
        };
        match pipe.read(buffer) {
            Ok(length @ 1..) => {
                if length >= 4096 && !std::mem::replace(&mut self.is_wide, true) {
                    // With a larger pipe, a program with much output blocks less often.
                    #[cfg(target_os = "linux")]
                    let _ = rustix::pipe::fcntl_setpipe_size(pipe, 1 << 20);
                }
                return &buffer[..length];
            }
            Err(error) if is_transient(&error) => {}
            _ => self.pipe = None,
        }
        &[]
    }
}

/// A pipe to a program.
pub struct Sink(File);

impl Sink {
    /// Also returns the end that the program reads.
    pub fn open() -> io::Result<(Sink, OwnedFd)> {
        let (reader, writer) = io::pipe()?;
        Ok((Sink(without_blocking(writer)?), reader.into()))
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

    pub fn interest(&self) -> Interest<'_> {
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
#[derive(Clone, Copy)]
pub struct Interest<'a>(BorrowedFd<'a>, PollFlags);

impl Interest<'_> {
    pub fn readable(handle: BorrowedFd<'_>) -> Interest<'_> {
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
