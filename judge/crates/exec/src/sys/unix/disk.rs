//! Disks and the terminal.

use std::io;
use std::path::Path;

/// Does nothing: on Unix the stack is set by `stack_flag` or when the program starts.
pub fn set_stack(_program: &Path, _size: u64) -> io::Result<()> {
    Ok(())
}

/// The columns of the terminal on standard output, if there is one.
pub fn terminal_width() -> Option<usize> {
    let size = rustix::termios::tcgetwinsize(io::stdout()).ok()?;
    (size.ws_col > 0).then_some(size.ws_col.into())
}

/// The bytes that we can still write to the disk that holds `path`.
pub fn free_space(path: &Path) -> Option<u64> {
    let disk = rustix::fs::statvfs(path).ok()?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

/// Whether the disk that holds `path` is mounted so that nothing on it can run.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
pub fn forbids_programs(path: &Path) -> bool {
    #[cfg(target_os = "linux")]
    return rustix::fs::statvfs(path)
        .is_ok_and(|disk| disk.f_flag.contains(rustix::fs::StatVfsMountFlags::NOEXEC));
    #[cfg(not(target_os = "linux"))]
    false
}
