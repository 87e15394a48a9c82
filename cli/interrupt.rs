//! What Ctrl-C does: it ends the process, or lets a run that draws on report what it knows.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub const EXIT_CODE: u8 = 130;

static FINISHES_FIRST: AtomicBool = AtomicBool::new(false);
static IS_ASKED: AtomicBool = AtomicBool::new(false);

/// Call it once, before any work.
pub fn handle() {
    // Without a handler the signal still ends the process, so a failure here is no reason to stop.
    let _ = ctrlc::set_handler(|| {
        if FINISHES_FIRST.load(Relaxed) && !IS_ASKED.swap(true, Relaxed) {
            return;
        }
        fairdraw::prepare_to_exit();
        std::process::exit(EXIT_CODE.into());
    });
}

/// From now on, only a second signal ends the process.
pub fn finish_first() {
    FINISHES_FIRST.store(true, Relaxed);
}

/// Whether a first signal has come.
pub fn is_asked() -> bool {
    IS_ASKED.load(Relaxed)
}
