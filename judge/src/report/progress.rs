//! A progress bar that only a terminal gets, and only once the work has taken a while.

use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::words::visible;

const DELAY: Duration = Duration::from_millis(400);

#[derive(Clone, Default)]
pub struct Progress(Option<(ProgressBar, Arc<AtomicBool>)>);

impl Progress {
    /// A bar where the total is known, and else a spinner.
    pub(super) fn start(total: Option<usize>, what: &str) -> Progress {
        if !std::io::stderr().is_terminal() {
            return Progress(None);
        }
        let template = match total {
            Some(_) => "[{bar:24}] {pos}/{len} {elapsed} {wide_msg}",
            None => "{spinner} {elapsed} {wide_msg}",
        };
        let style = ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar());
        let length = total.map(|total| total as u64);
        let bar = ProgressBar::with_draw_target(length, ProgressDrawTarget::hidden())
            .with_style(style.progress_chars("=> "))
            .with_message(what.to_string());
        let has_ended = Arc::new(AtomicBool::new(false));
        let progress = Progress(Some((bar.clone(), has_ended.clone())));
        std::thread::spawn(move || {
            std::thread::sleep(DELAY);
            if !has_ended.load(Ordering::SeqCst) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            while !has_ended.load(Ordering::SeqCst) {
                bar.tick();
                std::thread::sleep(Duration::from_millis(100));
            }
        });
        progress
    }

    /// One more step is done, and the work is now at `what`.
    pub fn advance(&self, what: &str) {
        if let Some((bar, _)) = &self.0 {
            bar.set_message(visible::line(what));
            bar.inc(1);
        }
    }

    pub(super) fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some((bar, _)) => bar.suspend(print),
            None => print(),
        }
    }

    pub(super) fn end(self) {
        if let Some((bar, has_ended)) = self.0 {
            has_ended.store(true, Ordering::SeqCst);
            bar.finish_and_clear();
        }
    }
}
