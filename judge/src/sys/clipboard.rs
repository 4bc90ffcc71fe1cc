//! The programs that own a desktop's clipboard.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub const CLIPBOARD_COMMANDS: [(&str, &[&str]); 5] = [
    ("wl-copy", &[]),
    ("xclip", &["-selection", "clipboard"]),
    ("xsel", &["--clipboard", "--input"]),
    ("pbcopy", &[]),
    ("clip.exe", &[]),
];

/// Whether the program took the text. It is not run by a launcher, because it leaves a child behind
/// on purpose: that child serves the paste.
pub fn feed_clipboard(program: &Path, arguments: &[&str], text: &[u8]) -> bool {
    let spawned =
        super::memory_file(|file| std::io::Write::write_all(file, text)).and_then(|input| {
            let mut command = Command::new(program);
            command
                .args(arguments)
                .stdin(input)
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
        });
    let Ok(mut child) = spawned else { return false };
    let deadline = Instant::now() + Duration::from_secs(5);
    while Instant::now() < deadline && matches!(child.try_wait(), Ok(None)) {
        std::thread::sleep(Duration::from_millis(5));
    }
    let _ = child.kill();
    child.wait().is_ok_and(|status| status.success())
}
