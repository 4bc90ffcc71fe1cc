//! The pipes to a program. Windows cannot wait for several at once, so each has a thread, and all
//! report to one queue. A thread ends with its pipe.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::windows::io::{AsRawHandle, FromRawHandle};
use std::ptr::{null, null_mut};
use std::sync::mpsc::{Sender, channel};

use windows_sys::Win32::System::Pipes::{CreatePipe, PeekNamedPipe};

use super::checked;
use crate::sys::{CrlfFilter, Side, Stream};

const CAPACITY: usize = 128 << 10;

pub enum PipeEvent {
    /// The stream is not read again until the piece is dropped.
    Printed(Stream, Piece),
    Closed(Stream),
    /// This many bytes were written to its input.
    Delivered(usize),
    Ended,
}

pub struct Piece {
    pub bytes: Vec<u8>,
    _receipt: Sender<()>,
}

/// The queue to which the threads of one program report.
#[derive(Clone)]
pub struct EventSender(pub Side, pub Sender<(Side, PipeEvent)>);

impl EventSender {
    /// Returns false once the receiver is gone.
    pub fn post(&self, event: PipeEvent) -> bool {
        self.1.send((self.0, event)).is_ok()
    }
}

pub fn in_background(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    std::thread::Builder::new().spawn(work).map(drop)
}

/// The reading and the writing end. `io::pipe` would hold only 4 KB.
fn pipe() -> io::Result<(File, File)> {
    let (mut reader, mut writer) = (null_mut(), null_mut());
    // SAFETY: both are live. With no attributes, no child inherits the handles.
    checked(unsafe { CreatePipe(&mut reader, &mut writer, null(), CAPACITY as u32) })?;
    // SAFETY: the handles are new, and ours alone.
    Ok(unsafe { (File::from_raw_handle(reader), File::from_raw_handle(writer)) })
}

/// Reports what arrives, and returns the end that the program writes.
pub fn source(stream: Stream, prints_crlf: bool, events: EventSender) -> io::Result<File> {
    let (mut reader, writer) = pipe()?;
    in_background(move || {
        let hand_over = |bytes: Vec<u8>| {
            let (_receipt, taken) = channel();
            if !bytes.is_empty()
                && events.post(PipeEvent::Printed(stream, Piece { bytes, _receipt }))
            {
                let _ = taken.recv();
            }
        };
        let mut buffer = vec![0; CAPACITY];
        let mut filter = CrlfFilter::new(prints_crlf);
        loop {
            match reader.read(&mut buffer) {
                Ok(length @ 1..) => hand_over(filter.pass(&buffer[..length]).into_owned()),
                // A write of no bytes reads like the end, but leaves the pipe whole.
                Ok(0) if is_whole(&reader) => {}
                _ => break,
            }
        }
        hand_over(filter.finish().into());
        events.post(PipeEvent::Closed(stream));
    })?;
    Ok(writer)
}

fn is_whole(pipe: &File) -> bool {
    let (handle, mut waiting) = (pipe.as_raw_handle(), 0);
    // SAFETY: the handle is open, `waiting` is live, and the other pointers may be null.
    unsafe { PeekNamedPipe(handle, null_mut(), 0, null_mut(), &mut waiting, null_mut()) != 0 }
}

/// Returns a sender of bytes for a program, and the end that it reads. Dropping the sender closes
/// the pipe once all is written.
pub fn sink(events: EventSender) -> io::Result<(Sender<Vec<u8>>, File)> {
    let (reader, mut writer) = pipe()?;
    let (sender, queue) = channel::<Vec<u8>>();
    in_background(move || {
        for bytes in queue {
            // Bytes for a program that has closed its input are dropped.
            let _ = writer.write_all(&bytes);
            events.post(PipeEvent::Delivered(bytes.len()));
        }
    })?;
    Ok((sender, reader))
}
