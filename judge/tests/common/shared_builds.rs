//! A `rustc` that compiles each of the commonest test solutions once, and then copies the result.
//!
//! The judge's own cache cannot serve two sandboxes, since it knows a source by its path. Any other
//! solution, and any sandbox with a script of its own, gets the real `rustc`.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use super::{ECHO, OBEDIENT, Run, SUM, write_script};

/// It knows a lone copy of a source by where the program goes. All else it passes on.
const SCRIPT: &str = r#"here=${0%/*}
case "$*" in
*'dep-info=../dependencies.d -o ../program '*) ;;
*) exec "$RUSTC" "$@" ;;
esac
build=$here/build-$(find . -type f -exec cat {} + | { echo "$*"; cat; } | cksum | tr ' ' -)
if [ -e "$build" ]; then
    cp "$build.d" ../dependencies.d && exec cp "$build" ../program
fi
"$RUSTC" "$@" || exit
cp ../dependencies.d "$build.$$" && mv "$build.$$" "$build.d"
cp ../program "$build.$$" && mv "$build.$$" "$build""#;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let ask = |arguments: &[&str]| {
        let mut rustc = Command::new("rustc");
        rustc.args(arguments);
        Run::of(rustc, b"").exits(0).stdout
    };
    let rustc = format!("{}/bin/rustc", ask(&["--print", "sysroot"]).trim_end());
    let version = ask(&["-vV"]);
    let [rustc, version] = [&rustc, version.trim_end()].map(|word| shlex::try_quote(word).unwrap());
    let script = format!("RUSTC={rustc}\n[ \"$*\" = -vV ] && echo {version} && exit\n{SCRIPT}");
    let mut hasher = DefaultHasher::new();
    script.hash(&mut hasher);
    let name = format!("shared-builds-{:x}", hasher.finish());
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    if !folder.join("rustc").exists() {
        write_script(&folder.join("rustc"), &script);
    }
    folder
});

/// The folder to put on PATH for this solution, if its builds are shared.
pub fn folder_for(solution: &[u8]) -> Option<PathBuf> {
    let shared = [ECHO, OBEDIENT, SUM, include_str!("../programs/guesser.rs")];
    // The system tests are about real toolchains.
    let is_wanted = cfg!(unix) && env!("CARGO_CRATE_NAME") == "cli";
    (is_wanted && shared.map(str::as_bytes).contains(&solution)).then(|| FOLDER.clone())
}
