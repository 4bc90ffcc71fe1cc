//! The built-in languages, and what the judge is able to do for each. Other code asks for an
//! ability, never for a language's name.

/// A language as it is before judge.toml changes it. Lists are words with spaces between.
pub(super) struct BuiltIn {
    pub name: &'static str,
    pub extensions: &'static str,
    pub compile: &'static str,
    pub run: &'static str,
    pub includes: &'static str,
    pub version_flag: Option<&'static str>,
    pub abilities: Abilities,
}

pub struct Abilities {
    pub alone: Alone,
    /// What follows "install it" where its compiler or runtime is missing.
    pub how_to_install: &'static str,
    pub checks: Option<Checks>,
    /// How the lines start with which its runtime reports a program's crash. The exit status alone
    /// would pass for a checker's "wrong answer".
    pub crash_messages: &'static [&'static str],
    /// What its runtime says when it cannot start on this machine.
    pub start_failures: &'static [&'static str],
    /// The user's variables that tell its compiler where libraries are.
    pub search_variables: &'static [&'static str],
    /// What stands before the name of a variable that a source reads while it is compiled.
    pub variable_reader: Option<&'static str>,
    /// A program that any working compiler accepts.
    pub trivial_program: Option<&'static str>,
    /// The compiler wants a file to be named after its public class.
    pub names_file_after_class: bool,
    /// A source names every other file that it uses.
    pub imports_by_name: bool,
    /// The words with which a source looks for modules in further folders.
    pub path_changers: &'static [&'static str],
    /// The user's variables with which its runtime does, and that a tool therefore gets.
    pub tool_variables: &'static [&'static str],
    /// For a compile command with no `{depfile}`, whose compiler has one of these in its name.
    pub depfile_flags: (&'static [&'static str], &'static [&'static str]),
    /// All sources in a tool's folder go to the compiler together.
    pub links_sources: bool,
    /// For a tool, whose headers lie beside it.
    pub tool_flags: &'static [&'static str],
    /// Macros that print for debugging, and are easily left in.
    pub debug_prints: &'static [&'static str],
    /// Makes a build that a debugger can step through.
    pub debugger_flags: &'static [&'static str],
    /// What stands before a C compiler's flag for linking, where its compiler takes such flags.
    pub link_flag_prefix: Option<&'static str>,
    /// Its runtime ends lines as the system does.
    pub prints_system_newlines: bool,
    /// Editions, crates and a site's `rustc` apply.
    pub has_crates: bool,
}

/// When a solution is built from a lone copy, as an online judge gets it.
#[derive(Clone, Copy, PartialEq)]
pub enum Alone {
    Always,
    /// Only by `judge check`, so that a local header or module can serve until then.
    InCheck,
    Never,
}

/// How to build a program so that it stops at an overflow or a failed assertion.
pub struct Checks {
    pub overflow_flags: &'static [&'static str],
    pub assertion_flags: &'static [&'static str],
    /// These, and the variable, make a crash name the lines that led to it.
    pub trace_flags: &'static [&'static str],
    pub trace_variable: (&'static str, &'static str),
    /// The word by which a source can tell that `assertion_flags` are on. One that has it is built
    /// without them, and with the prefix taken off its `assertions` instead.
    pub debug_word: &'static str,
    pub assertions: &'static [&'static str],
    pub assertion_prefix: &'static str,
    /// For an overflow that is meant.
    pub how_to_wrap: &'static str,
    /// Not every compiler of the language can make this build.
    pub may_be_missing: bool,
}

const PYTHON_CRASH: &str = "Traceback (most recent call last):";
const JAVA_CRASH: &str = "Exception in thread \"";

/// Those of a language that judge.toml adds.
pub(super) const UNKNOWN: Abilities = Abilities {
    how_to_install: "",
    alone: Alone::Never,
    checks: None,
    // It may well run on one of these runtimes. The last two are those of Go and Node.js.
    crash_messages: &[PYTHON_CRASH, JAVA_CRASH, "panic: ", "Node.js v"],
    start_failures: &["error while loading shared libraries"],
    search_variables: &[],
    variable_reader: None,
    trivial_program: None,
    names_file_after_class: false,
    imports_by_name: false,
    path_changers: &[],
    tool_variables: &[],
    depfile_flags: (&[], &[]),
    links_sources: false,
    tool_flags: &[],
    debug_prints: &[],
    debugger_flags: &[],
    link_flag_prefix: None,
    prints_system_newlines: true,
    has_crates: false,
};

const C_FAMILY: Abilities = Abilities {
    alone: Alone::InCheck,
    checks: Some(Checks {
        overflow_flags: &[
            "-fsanitize=signed-integer-overflow,bounds",
            "-fno-sanitize-recover=all",
        ],
        assertion_flags: &[],
        trace_flags: &[],
        trace_variable: ("UBSAN_OPTIONS", "print_summary=0"),
        debug_word: "NDEBUG",
        assertions: &[],
        assertion_prefix: "",
        how_to_wrap: "use an unsigned type",
        may_be_missing: true,
    }),
    crash_messages: &[],
    search_variables: &["CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH"],
    trivial_program: Some("#include <stdio.h>\nint main(void) { return 0; }\n"),
    depfile_flags: (&["-MD", "-MF", "{depfile}"], &["cc", "++", "clang"]),
    links_sources: true,
    // Without the second, testlib demands CRLF on Windows, and the judge gives LF everywhere.
    tool_flags: &["-I{source_dir}", "-DFOR_LINUX"],
    debugger_flags: &["-g", "-O0"],
    link_flag_prefix: Some(""),
    ..UNKNOWN
};

pub(super) static BUILT_IN: &[BuiltIn] = &[
    BuiltIn {
        name: "rust",
        extensions: "rs",
        compile: "rustc -O --edition {edition} --crate-name main -A warnings -C strip=debuginfo \
                  --emit link,dep-info={depfile} -o {binary} {source}",
        run: "{binary}",
        includes: "rs",
        version_flag: Some("-vV"),
        abilities: Abilities {
            how_to_install: " with rustup",
            alone: Alone::Always,
            checks: Some(Checks {
                overflow_flags: &["-Coverflow-checks=on"],
                assertion_flags: &["-Cdebug-assertions=on"],
                trace_flags: &["-Cdebuginfo=1", "-Cstrip=none"],
                trace_variable: ("RUST_BACKTRACE", "1"),
                debug_word: "debug_assertions",
                assertions: &["debug_assert", "debug_assert_eq", "debug_assert_ne"],
                assertion_prefix: "debug_",
                how_to_wrap: "use `wrapping_mul` or the like",
                may_be_missing: false,
            }),
            crash_messages: &[],
            variable_reader: Some("env!(\""),
            trivial_program: Some("fn main() {}\n"),
            debug_prints: &["dbg"],
            debugger_flags: &["-Cdebuginfo=2", "-Cstrip=none", "-Coverflow-checks=on"],
            link_flag_prefix: Some("-Clink-arg="),
            prints_system_newlines: false,
            has_crates: true,
            ..UNKNOWN
        },
    },
    BuiltIn {
        name: "c",
        extensions: "c",
        compile: "gcc -O2 -std=gnu17 -MD -MF {depfile} -o {binary} {source} -lm",
        run: "{binary}",
        includes: "h",
        version_flag: Some("--version"),
        abilities: C_FAMILY,
    },
    BuiltIn {
        name: "cpp",
        extensions: "cpp cc cxx",
        compile: "g++ -O2 -std=gnu++20 -MD -MF {depfile} -o {binary} {source}",
        run: "{binary}",
        includes: "h hh hpp",
        version_flag: Some("--version"),
        abilities: C_FAMILY,
    },
    BuiltIn {
        name: "python",
        extensions: "py",
        // Only a syntax check, which makes a typo CE and not RE.
        compile: "python3 -I -X pycache_prefix={dir} -m py_compile {source}",
        run: "python3 -B {source}",
        includes: "py",
        version_flag: None,
        abilities: Abilities {
            alone: Alone::InCheck,
            crash_messages: &[PYTHON_CRASH, "SyntaxError: ", "IndentationError: "],
            start_failures: &[
                "Fatal Python error: init",
                "pyenv: ",
                "error while loading shared libraries",
            ],
            path_changers: &["sys.path"],
            tool_variables: &["PYTHONPATH"],
            trivial_program: Some("pass\n"),
            imports_by_name: true,
            ..UNKNOWN
        },
    },
    BuiltIn {
        name: "java",
        extensions: "java",
        compile: "javac -encoding UTF-8 -sourcepath {source_dir} -d {dir} {source}",
        run: "java -XX:+UseSerialGC -XX:-UsePerfData -Xmx{memory_mib}m -Xss{stack_mib}m \
              -Dfile.encoding=UTF-8 -Dstdout.encoding=UTF-8 -Dstderr.encoding=UTF-8 \
              -cp {dir} {class}",
        includes: "java",
        version_flag: None,
        abilities: Abilities {
            how_to_install: " (the package default-jdk on Debian)",
            alone: Alone::InCheck,
            crash_messages: &[
                JAVA_CRASH,
                "Error: Main method ",
                "Error: Could not find or load main class",
                "Error: Unable to initialize main class",
            ],
            start_failures: &[
                "Error occurred during initialization of VM",
                "Could not create the Java Virtual Machine",
                "insufficient memory for the Java Runtime",
                "UnsupportedClassVersionError",
            ],
            trivial_program: Some("class Trivial {}\n"),
            names_file_after_class: true,
            imports_by_name: true,
            ..UNKNOWN
        },
    },
];
