//! The programs that own a desktop's clipboard.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const CLIPBOARD_COMMANDS: [(&str, &[&str]); 5] = [
    ("wl-copy", &[]),
    ("xclip", &["-selection", "clipboard"]),
    ("xsel", &["--clipboard", "--input"]),
    ("pbcopy", &[]),
    ("clip.exe", &[]),
];

/// Returns the name of the program that took the text.
pub fn copy_to_clipboard(text: &[u8]) -> Option<&'static str> {
    let works = |(name, arguments): &(&str, &[&str])| {
        which::which(name).is_ok_and(|program| feed(&program, arguments, text))
    };
    CLIPBOARD_COMMANDS
        .into_iter()
        .find(works)
        .map(|(name, _)| name)
}

/// Whether the program took the text. It is not run by a launcher, because it leaves a child behind
/// on purpose: that child serves the paste.
fn feed(program: &Path, arguments: &[&str], text: &[u8]) -> bool {
    let spawned = judge_model::os::memory_file(|file| std::io::Write::write_all(file, text))
        .and_then(|input| {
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
