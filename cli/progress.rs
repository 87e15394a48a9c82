//! Progress on standard error: a bar on a terminal, and an occasional line in a log.

use std::io::IsTerminal;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use fairdraw::Progress;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A shorter task shows no bar.
const BAR_AFTER: Duration = Duration::from_millis(300);
const LOG_EVERY: Duration = Duration::from_secs(10);

#[derive(Default)]
pub struct Bar(Mutex<Option<Task>>);

struct Task {
    bar: ProgressBar,
    on_terminal: bool,
    next_log: Instant,
}

impl Bar {
    fn task(&self) -> std::sync::MutexGuard<'_, Option<Task>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Progress for Bar {
    fn start(&self, task: &str, total: u64) {
        let style = ProgressStyle::with_template(match total {
            0 => "{msg}: {human_pos}",
            _ => "{msg} [{wide_bar}] {human_pos}/{human_len}, {eta} left",
        });
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden())
            .with_style(style.expect("the template is well formed").progress_chars("=> "))
            .with_message(task.chars().filter(|c| !c.is_control()).take(50).collect::<String>());
        let on_terminal = std::io::stderr().is_terminal();
        *self.task() = Some(Task { bar, on_terminal, next_log: Instant::now() + LOG_EVERY });
    }

    fn advance(&self, units: u64) {
        let Some(Task { bar, on_terminal, next_log }) = &mut *self.task() else { return };
        bar.inc(units);
        if *on_terminal && bar.is_hidden() && bar.elapsed() > BAR_AFTER {
            bar.set_draw_target(ProgressDrawTarget::stderr());
        } else if !*on_terminal && Instant::now() > *next_log {
            *next_log = Instant::now() + LOG_EVERY;
            let total =
                bar.length().filter(|&total| total > 0).map_or(String::new(), |total| format!(" of {total}"));
            crate::output::tell("progress", &format!("{}: {}{total}", bar.message(), bar.position()));
        }
    }

    fn note(&self, news: &str) {
        crate::output::tell("so far", news);
    }

    fn is_cancelled(&self) -> bool {
        crate::interrupt::is_asked()
    }

    fn finish(&self) {
        if let Some(task) = self.task().take() {
            task.bar.finish_and_clear();
        }
    }
}
