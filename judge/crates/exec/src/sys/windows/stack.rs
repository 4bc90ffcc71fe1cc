//! The stack's size, which is a field in the executable's header. Each linker has its own flag for
//! it, so we write the field, as Microsoft's `editbin /STACK` does, and serve them all.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use judge_model::os::retry_while_held;

use crate::sys::StackBound;

/// Whether a program gets its stack when it is built, and not when it is started.
pub const STACK_IS_BUILT_IN: bool = true;

/// Offsets in the PE format: of the pointer to the signature; from that to the optional header; and
/// from that to `SizeOfStackReserve`.
const POINTER: usize = 0x3C;
const OPTIONAL_HEADER: usize = 24;
const RESERVE: usize = 72;
/// Every thread reserves as much, and a 32-bit program has 2 GB for all.
const MAX_FOR_32_BITS: u64 = 256 << 20;

/// The C compiler's flag that gives a program this much stack, where one is needed.
pub fn stack_flag(_: u64) -> Option<String> {
    None
}

/// Gives a newly linked program its stack. A file that is no executable stays as it is.
pub fn set_stack(program: &Path, size: u64) -> io::Result<()> {
    let mut start = Vec::new();
    File::open(program)?.take(4096).read_to_end(&mut start)?;
    let Some((offset, width)) = reserve_field(&start) else {
        return Ok(());
    };
    let most = if width == 4 {
        MAX_FOR_32_BITS
    } else {
        u64::MAX
    };
    let mut file = retry_while_held(|| File::options().write(true).open(program), || true)?;
    file.seek(SeekFrom::Start(offset as u64))?;
    file.write_all(&size.min(most).to_le_bytes()[..width])
}

/// Its offset and its width.
fn reserve_field(start: &[u8]) -> Option<(usize, usize)> {
    let pointer = start.get(POINTER..)?.first_chunk()?;
    let signature = u32::from_le_bytes(*pointer) as usize;
    if !start.starts_with(b"MZ") || !start.get(signature..)?.starts_with(b"PE\0\0") {
        return None;
    }
    let header = signature + OPTIONAL_HEADER;
    match u16::from_le_bytes(*start.get(header..)?.first_chunk()?) {
        0x10B => Some((header + RESERVE, 4)),
        0x20B => Some((header + RESERVE, 8)),
        _ => None,
    }
}

/// The most stack that the system gives a program. `is_built_in` says that its build set the size.
pub fn stack_bound(is_built_in: bool) -> Option<StackBound> {
    (!is_built_in).then_some(StackBound {
        size: 1 << 20,
        advice: "Windows gives an interpreter only the few megabytes of stack that it was built \
                 with; recurse in a thread with a stack of its own (in Python, \
                 threading.stack_size)",
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_reserve_of_an_executable_changes() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("program.exe");
        let old = std::fs::read(std::env::current_exe().unwrap()).unwrap();
        std::fs::write(&path, &old).unwrap();
        set_stack(&path, 77 << 20).unwrap();
        let new = std::fs::read(&path).unwrap();
        let (at, width) = reserve_field(&old).unwrap();
        assert_eq!(new[at..at + 4], (77u32 << 20).to_le_bytes());
        assert!(new[..at] == old[..at] && new[at + width..] == old[at + width..]);
        assert!((0..at - RESERVE).all(|length| reserve_field(&old[..length]).is_none()));
    }
}
