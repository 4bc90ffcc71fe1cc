//! The messages between the judge and a launcher: length-prefixed JSON over a socket pair.

use std::ffi::{OsStr, OsString};
use std::io::{self, IoSlice, IoSliceMut, Read, Write};
use std::mem::MaybeUninit;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::os::unix::net::UnixStream;

use rustix::net::{
    RecvAncillaryBuffer, RecvAncillaryMessage, RecvFlags, SendAncillaryBuffer,
    SendAncillaryMessage, SendFlags,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::sys::{Job, Limits, Stop, Usage};

/// The first argument that makes the judge's executable a launcher.
pub const LAUNCHER_ARGUMENT: &str = "--internal-launcher";

#[derive(Serialize, Deserialize)]
pub(super) enum Request {
    /// Comes with the program's three standard streams.
    Start(Launch),
    Stop(Stop),
}

/// What a launcher needs of a job.
#[derive(Serialize, Deserialize)]
pub(super) struct Launch {
    pub command: Vec<Word>,
    pub environment: Vec<(Word, Word)>,
    pub folder: Option<Word>,
    pub limits: Limits,
}

impl Launch {
    pub fn of(job: &Job) -> Launch {
        let variables = job.environment.iter();
        Launch {
            command: job.command.iter().map(Word::of).collect(),
            environment: variables
                .map(|(name, value)| (Word::of(name), Word::of(value)))
                .collect(),
            folder: job.folder.as_ref().map(Word::of),
            limits: job.limits,
        }
    }
}

/// serde would write every `OsString` as a list of numbers, which slows a run of tiny cases.
#[derive(Serialize, Deserialize)]
pub(super) enum Word {
    Text(String),
    Bytes(OsString),
}

impl Word {
    fn of(word: &OsString) -> Word {
        word.clone()
            .into_string()
            .map_or_else(Word::Bytes, Word::Text)
    }
}

impl AsRef<OsStr> for Word {
    fn as_ref(&self) -> &OsStr {
        match self {
            Word::Text(text) => text.as_ref(),
            Word::Bytes(bytes) => bytes,
        }
    }
}

/// The usage, or the error number with which the program could not start.
pub(super) type Reply = Result<Usage, i32>;

pub(super) fn send(
    mut socket: &UnixStream,
    message: &impl Serialize,
    handles: &[BorrowedFd],
) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    let frame = [&body.len().to_ne_bytes()[..], &body].concat();
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
    let mut control = SendAncillaryBuffer::new(&mut space);
    if !handles.is_empty() {
        control.push(SendAncillaryMessage::ScmRights(handles));
    }
    let sent = rustix::io::retry_on_intr(|| {
        let data = [IoSlice::new(&frame)];
        rustix::net::sendmsg(socket, &data, &mut control, SendFlags::empty())
    })?;
    socket.write_all(&frame[sent..])
}

/// Fails with `UnexpectedEof` once the other side is gone.
pub(super) fn receive<T: DeserializeOwned>(
    mut socket: &UnixStream,
) -> io::Result<(T, Vec<OwnedFd>)> {
    let mut length = [0; size_of::<usize>()];
    let mut space = [MaybeUninit::uninit(); rustix::cmsg_space!(ScmRights(3))];
    let mut control = RecvAncillaryBuffer::new(&mut space);
    let received = rustix::io::retry_on_intr(|| {
        let mut data = [IoSliceMut::new(&mut length)];
        rustix::net::recvmsg(socket, &mut data, &mut control, RecvFlags::empty())
    })?;
    let mut handles = Vec::new();
    for message in control.drain() {
        if let RecvAncillaryMessage::ScmRights(rights) = message {
            handles.extend(rights);
        }
    }
    for handle in &handles {
        rustix::io::fcntl_setfd(handle, rustix::io::FdFlags::CLOEXEC)?;
    }
    socket.read_exact(&mut length[received.bytes..])?;
    let mut body = vec![0; usize::from_ne_bytes(length)];
    socket.read_exact(&mut body)?;
    Ok((serde_json::from_slice(&body)?, handles))
}
