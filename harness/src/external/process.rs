//! One running sampler. A thread serves each of its pipes, so that no wait on it is unbounded.

use std::io::{self, ErrorKind, Read, Write};
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel, sync_channel};
use std::thread::Builder;
use std::time::{Duration, Instant};

use super::lines::Lines;
use super::process_group::Group;
use super::stderr::Stderr;

/// How often a wait looks up from the pipe.
const TICK: Duration = Duration::from_millis(20);
/// Any longer stall of one tick means that this process was suspended, which is not the sampler's fault.
const LONGEST_TICK: Duration = Duration::from_secs(1);
/// After the sampler's exit, how long its last output may take if a child of it holds the pipe open.
const AFTER_EXIT: Duration = Duration::from_millis(500);

/// Why no line came.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Silence {
    Ended,
    TimedOut,
    TooLong,
    Unwanted,
}

pub(super) struct Process {
    group: Option<Group>,
    child: Child,
    input: Option<Sender<Vec<u8>>>,
    output: Receiver<Vec<u8>>,
    stderr: Stderr,
    lines: Lines,
    ended: bool,
    /// The longest that a line has taken.
    pub(super) slowest: Duration,
    /// Whether it has answered a request in full.
    pub(super) has_answered: bool,
}

impl Process {
    pub(super) fn start(command: &str) -> io::Result<Self> {
        let (group, mut child) = Group::start(command)?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut stdin, stdout), stderr) = pipes.ok_or(ErrorKind::BrokenPipe)?;
        let ((input, requests), (chunks, output)) = (channel::<Vec<u8>>(), sync_channel(16));
        // A failed write needs no report: the sampler has gone, and its output shows how.
        Builder::new().spawn(move || requests.iter().try_for_each(|request| stdin.write_all(&request)))?;
        Builder::new().spawn(move || for_each_chunk(stdout, |chunk| chunks.send(chunk.to_vec()).is_ok()))?;
        Ok(Self {
            group: Some(group),
            child,
            input: Some(input),
            output,
            stderr: Stderr::follow(stderr)?,
            lines: Lines::default(),
            ended: false,
            slowest: Duration::ZERO,
            has_answered: false,
        })
    }

    pub(super) fn send(&self, request: Vec<u8>) {
        if let Some(input) = &self.input {
            let _ = input.send(request);
        }
    }

    /// Tells the sampler that no request will follow.
    pub(super) fn close_input(&mut self) {
        self.group.iter_mut().for_each(Group::note_strays);
        self.input = None;
    }

    /// Gives `read` the next line, if it comes within `wait_limit`, in at most `longest` bytes, and
    /// while it is still `wanted`.
    pub(super) fn next_line<T>(
        &mut self,
        wait_limit: Duration,
        longest: usize,
        wanted: impl Fn() -> bool,
        read: impl FnOnce(&[u8]) -> T,
    ) -> Result<T, Silence> {
        let (mut waited, mut since_exit) = (Duration::ZERO, Duration::ZERO);
        loop {
            if let Some((_, line)) = self.lines.pop() {
                self.slowest = self.slowest.max(waited);
                return Ok(read(line));
            } else if self.ended {
                return Err(Silence::Ended);
            } else if self.lines.unfinished().len() > longest {
                return Err(Silence::TooLong);
            } else if waited >= wait_limit {
                return Err(Silence::TimedOut);
            } else if !wanted() {
                return Err(Silence::Unwanted);
            }
            let start = Instant::now();
            match self.output.recv_timeout(TICK) {
                Ok(chunk) => self.lines.feed(&chunk),
                Err(RecvTimeoutError::Timeout) if since_exit < AFTER_EXIT => {
                    since_exit +=
                        if matches!(self.child.try_wait(), Ok(Some(_))) { TICK } else { Duration::ZERO };
                }
                Err(_) => {
                    self.lines.close();
                    self.ended = true;
                }
            }
            waited += start.elapsed().min(LONGEST_TICK);
        }
    }

    /// The line that the sampler has begun and not ended.
    pub(super) fn unfinished(&self) -> &[u8] {
        self.lines.unfinished()
    }

    /// Gives `read` a line that is already here, if there is one.
    pub(super) fn waiting_line<T>(&mut self, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        if let Ok(chunk) = self.output.try_recv() {
            self.lines.feed(&chunk);
        }
        self.lines.pop().map(|(_, line)| read(line))
    }

    /// How the sampler ended, if it does within `wait_limit`.
    pub(super) fn exit_status(&mut self, wait_limit: Duration) -> Option<ExitStatus> {
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < wait_limit => std::thread::sleep(Duration::from_millis(1)),
                status => return status.ok().flatten(),
            }
        }
    }

    /// Kills the sampler, and returns the end of its standard error, to follow a message.
    pub(super) fn last_words(mut self) -> String {
        self.kill();
        self.stderr.shown()
    }

    fn kill(&mut self) {
        self.group = None;
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Passes on what `stream` delivers, until it ends or `take` returns false.
pub(super) fn for_each_chunk(mut stream: impl Read, mut take: impl FnMut(&[u8]) -> bool) {
    let mut chunk = vec![0; 1 << 16];
    loop {
        match stream.read(&mut chunk) {
            Ok(length @ 1..) if take(&chunk[..length]) => {}
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            _ => return,
        }
    }
}
