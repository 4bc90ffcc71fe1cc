//! Just enough HTTP, on loopback only, to take the extension's POST.

use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, Ipv6Addr, Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use judge_model::printable;
use judge_model::units::Size;

use super::companion::Parsed;

/// The extension sends every problem to all of these.
const PORTS: [u16; 7] = [10043, 10045, 10042, 27121, 6174, 4244, 1327];
const MAX_HEAD: usize = 16 << 10;
const MAX_BODY: Size = Size(16 << 20);
const MAX_CONNECTIONS: usize = 200;
/// For a whole request, however slowly it trickles in.
const REQUEST_TIME: Duration = Duration::from_secs(5);

pub enum Arrival {
    Problem(Box<Parsed>),
    Refused(String),
}

/// Serves in the background, and returns the port and what arrives on it.
pub fn start(wanted: Option<u16>) -> Result<(u16, Receiver<Arrival>)> {
    let mut attempts = wanted
        .map_or(PORTS.to_vec(), |port| vec![port])
        .into_iter()
        .map(bind);
    let is_taken = |attempt: &io::Result<_>| {
        attempt.as_ref().is_err_and(|error| match error.kind() {
            // So Windows refuses the ports that Hyper-V has reserved.
            ErrorKind::PermissionDenied => wanted.is_none(),
            kind => kind == ErrorKind::AddrInUse,
        })
    };
    let listeners = match (attempts.find(|attempt| !is_taken(attempt)), wanted) {
        (Some(Ok(listeners)), _) => listeners,
        (Some(Err(error)), _) => {
            bail!("cannot listen on that port: {error}; choose another with --port")
        }
        (None, Some(port)) => bail!(
            "port {port} is in use, perhaps by another `judge listen` or an editor's plug-in; stop that, or leave out \
             --port to take a free one of the extension's ports"
        ),
        (None, None) => bail!(
            "all the extension's ports {PORTS:?} are in use; add another in its settings, and give it with --port"
        ),
    };
    let port = listeners[0].local_addr()?.port();
    let (sender, receiver) = mpsc::sync_channel(MAX_CONNECTIONS);
    // Each connection holds a clone, so the count of clones is the count of connections.
    let sender = Arc::new(sender);
    for listener in listeners {
        let sender = sender.clone();
        std::thread::spawn(move || {
            for stream in listener.incoming() {
                match stream {
                    Ok(stream) if Arc::strong_count(&sender) <= MAX_CONNECTIONS => {
                        let sender = sender.clone();
                        let _ = std::thread::Builder::new().spawn(move || serve(stream, &sender));
                    }
                    Ok(_) => {}
                    Err(_) => std::thread::sleep(Duration::from_millis(50)),
                }
            }
        });
    }
    Ok((port, receiver))
}

/// `localhost` can be either address. A machine without IPv6 is fine.
fn bind(port: u16) -> io::Result<Vec<TcpListener>> {
    let first = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    match TcpListener::bind((Ipv6Addr::LOCALHOST, first.local_addr()?.port())) {
        Ok(second) => Ok(vec![first, second]),
        Err(error) if error.kind() == ErrorKind::AddrInUse && port != 0 => Err(error),
        Err(_) => Ok(vec![first]),
    }
}

/// An HTTP status, and the reason for the user.
struct Refusal(&'static str, String);

struct Connection {
    stream: TcpStream,
    deadline: Instant,
}

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.checked_duration_since(Instant::now());
        self.stream
            .set_read_timeout(Some(left.ok_or(ErrorKind::TimedOut)?))?;
        self.stream.read(buffer)
    }
}

fn serve(stream: TcpStream, arrivals: &SyncSender<Arrival>) {
    let deadline = Instant::now() + REQUEST_TIME;
    let mut connection = Connection { stream, deadline };
    let (status, reason, arrival) = match read_request(&mut connection) {
        Ok(None) => return,
        Ok(Some(parsed)) => ("200 OK", String::new(), Arrival::Problem(Box::new(parsed))),
        Err(Refusal(status, why)) => (status, format!("{why}\n"), Arrival::Refused(why)),
    };
    // Only queued: the extension gives up after 500 ms, so the work comes after the answer.
    let _ = arrivals.send(arrival);
    let response = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Length: {}\r\nConnection: close\r\n\r\n{reason}",
        reason.len()
    );
    let _ = connection.stream.write_all(response.as_bytes());
    // Closing with a body unread would reset the connection, and lose the answer.
    let _ = connection.stream.shutdown(Shutdown::Write);
    let _ = io::copy(&mut connection, &mut io::sink());
}

/// `None` for a connection that never said anything, as browsers open.
fn read_request(connection: &mut Connection) -> Result<Option<Parsed>, Refusal> {
    let bad = |why: &str| Refusal("400 Bad Request", why.into());
    let stalled = || Refusal("408 Request Timeout", "it stopped half way".into());
    let mut received = Vec::new();
    let (head_length, body_length) = loop {
        let mut chunk = [0; 4096];
        match connection.read(&mut chunk) {
            Ok(length @ 1..) => received.extend(&chunk[..length]),
            _ if received.is_empty() => return Ok(None),
            _ => return Err(stalled()),
        }
        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut request = httparse::Request::new(&mut headers);
        match request
            .parse(&received)
            .map_err(|_| bad("it is not HTTP"))?
        {
            httparse::Status::Complete(length) => {
                let body_length = admit(&request)?;
                if header(&request, "expect").is_some() {
                    let _ = connection
                        .stream
                        .write_all(b"HTTP/1.1 100 Continue\r\n\r\n");
                }
                break (length, body_length);
            }
            httparse::Status::Partial if received.len() > MAX_HEAD => {
                return Err(bad("its headers are too long"));
            }
            httparse::Status::Partial => {}
        }
    };
    let mut body = Vec::new();
    let read = (&received[head_length..])
        .chain(connection)
        .take(body_length)
        .read_to_end(&mut body);
    if read.ok() != Some(body_length as usize) {
        return Err(stalled());
    }
    serde_json::from_slice(&body).map(Some).map_err(|error| {
        let error = printable::shortened(&printable::line(error.to_string()), 200);
        bad(&format!(
            "it is not a problem from Competitive Companion: {error}"
        ))
    })
}

fn header(request: &httparse::Request, name: &str) -> Option<String> {
    let found = request
        .headers
        .iter()
        .find(|header| header.name.eq_ignore_ascii_case(name));
    found.map(|header| printable::line(header.value.trim_ascii()).to_lowercase())
}

/// Decides from the head alone, and returns the body's length.
fn admit(request: &httparse::Request) -> Result<u64, Refusal> {
    let is_json =
        header(request, "content-type").is_some_and(|kind| kind.starts_with("application/json"));
    let is_extension = |origin: &str| match origin.split_once("://") {
        Some((scheme, _)) => {
            ["chrome-extension", "moz-extension", "safari-web-extension"].contains(&scheme)
        }
        // A sandboxed page is `null` too, but cannot send JSON without a permission that we never give.
        None => origin == "null" && is_json,
    };
    if let Some(origin) = header(request, "origin").filter(|origin| !is_extension(origin)) {
        let origin = printable::shortened(&origin, 100);
        return Err(Refusal(
            "403 Forbidden",
            format!("it comes from a web page ({origin}), not from the extension"),
        ));
    }
    if request.method != Some("POST") {
        return Err(Refusal(
            "405 Method Not Allowed",
            "only POST is served here".into(),
        ));
    }
    match header(request, "content-length").and_then(|length| length.parse().ok()) {
        None => Err(Refusal(
            "411 Length Required",
            "it has no Content-Length".into(),
        )),
        Some(length) if length > MAX_BODY.0 => Err(Refusal(
            "413 Content Too Large",
            format!("its body is over {MAX_BODY}"),
        )),
        Some(length) => Ok(length),
    }
}
