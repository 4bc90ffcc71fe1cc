//! Misbehaves as the first line of its input says, then prints `ok`. Whatever it does ends by
//! itself within two minutes.

use std::hint::black_box;
use std::io::Write;
use std::time::{Duration, Instant};

const AT_MOST: Duration = Duration::from_secs(120);

fn main() {
    if std::env::args_os().any(|word| word == "as-child") {
        return std::thread::sleep(AT_MOST);
    }
    let mut line = String::new();
    std::io::stdin().read_line(&mut line).unwrap();
    let (order, argument) = line
        .trim_end()
        .split_once(' ')
        .unwrap_or((line.trim_end(), ""));
    let number: usize = argument.parse().unwrap_or(0);
    match order {
        "ok" => {}
        "spin" => burn(Duration::from_millis(number as u64)),
        "spin-as" => {
            announce(argument, std::process::id());
            burn(AT_MOST);
        }
        "spin-twice" => {
            let other = std::thread::spawn(|| burn(AT_MOST));
            burn(AT_MOST);
            other.join().unwrap();
        }
        "sleep" => std::thread::sleep(AT_MOST),
        "orphan" => leave_child(argument),
        "orphan-and-sleep" => {
            leave_child(argument);
            std::thread::sleep(AT_MOST);
        }
        "flood" => flood(&mut std::io::stdout()),
        "flood-stderr" => flood(&mut std::io::stderr()),
        "flood-file" => flood(&mut std::fs::File::create("big").unwrap()),
        "echo" => {
            std::io::copy(&mut std::io::stdin(), &mut std::io::stdout()).unwrap();
            return;
        }
        "debug" => eprintln!("a debug line"),
        "exit" => {
            println!("ok");
            std::process::exit(number as i32);
        }
        "abort" => std::process::abort(),
        "touch" => drop(black_box(vec![1u8; number << 20])),
        "reserve" => drop(black_box(Vec::<u8>::with_capacity(number << 20))),
        "thread" => {
            let builder = std::thread::Builder::new().stack_size(number << 20);
            builder.spawn(|| recurse(1000)).unwrap().join().unwrap();
        }
        "recurse" => drop(black_box(recurse(number))),
        "index" => println!("{}", black_box(&[1, 2, 3][..])[number]),
        "square" => return println!("{}", number as i32 * number as i32),
        "total" => return println!("{}", [number as i32; 2].iter().sum::<i32>()),
        "litter" => {
            assert_eq!(std::fs::read_dir(".").unwrap().count(), 0);
            std::fs::create_dir_all("deep/er").unwrap();
            std::fs::write("file", "litter").unwrap();
        }
        "core-limit" => {
            let limits = std::fs::read_to_string("/proc/self/limits").unwrap();
            let line = limits
                .lines()
                .find(|line| line.contains("core file"))
                .unwrap();
            return println!("{}", line.split_whitespace().nth(4).unwrap());
        }
        "hex" => {
            let pairs = (0..argument.len())
                .step_by(2)
                .map(|at| &argument[at..at + 2]);
            let bytes: Vec<u8> = pairs
                .map(|pair| u8::from_str_radix(pair, 16).unwrap())
                .collect();
            std::io::stderr().write_all(&bytes).unwrap();
            return std::io::stdout().write_all(&bytes).unwrap();
        }
        _ => panic!("unknown order {}", order),
    }
    println!("ok");
}

/// Uses this much CPU time, however long that takes on a busy machine.
fn burn(wanted: Duration) {
    let started = Instant::now();
    while cpu_time() < wanted && started.elapsed() < AT_MOST {
        black_box((0..20_000u64).map(black_box).max());
    }
}

#[cfg(unix)]
fn cpu_time() -> Duration {
    extern "C" {
        fn clock() -> std::os::raw::c_long;
    }
    Duration::from_micros(unsafe { clock() } as u64)
}

#[cfg(windows)]
fn cpu_time() -> Duration {
    type Time = *mut u64;
    extern "system" {
        fn GetProcessTimes(process: isize, born: Time, died: Time, kernel: Time, user: Time)
            -> i32;
    }
    let [mut born, mut died, mut kernel, mut user] = [0; 4];
    unsafe { GetProcessTimes(-1, &mut born, &mut died, &mut kernel, &mut user) };
    Duration::from_nanos(100 * (kernel + user))
}

/// Starts a child outside our process group, which keeps our output open.
fn leave_child(id_file: &str) {
    let mut command = std::process::Command::new(std::env::current_exe().unwrap());
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let child = command.arg("as-child").spawn();
    announce(id_file, child.map(|child| child.id()).unwrap());
}

fn announce(id_file: &str, id: u32) {
    std::fs::write(id_file, format!("{}\n", id)).unwrap();
}

fn flood(stream: &mut dyn Write) {
    let (started, lines) = (Instant::now(), "y\n".repeat(4096));
    while started.elapsed() < AT_MOST && stream.write_all(lines.as_bytes()).is_ok() {}
}

fn recurse(depth: usize) -> usize {
    let frame = black_box([depth; 4]);
    if depth == 0 {
        return 0;
    }
    black_box(recurse(depth - 1)) ^ black_box(&frame)[0]
}
