//! A command as a sampler: the protocol, and the diagnosis of each way to break it.

use std::cell::Cell;
use std::process::ExitStatus;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::lines::{longest_sample_line, printable, quoted};
use super::process::{Process, Silence};
use super::request::{free_request_line, request_line};
use super::sample_parser::{Line, Stated, has_too_many_edges, parse, parse_stated};
use super::timeout::WaitLimit;
use crate::SamplerError::{Crashed, GaveUp, Timeout, Unsupported};
use crate::graph::ValuedGraph;
use crate::{Batch, Generator, GraphBatch, Rng, Sampler, SamplerError, Space};

/// How long a sampler gets to react to the end of its input.
const GRACE: Duration = Duration::from_secs(1);

/// A sampler in any language: a shell command that answers requests on its standard input.
///
/// A request is one line of JSON, such as
///
/// ```json
/// {"protocol":1,"kind":"directed","nodes":3,"degrees":{"out":[1,1,1],"in":[1,1,1]},"start":[[0,1],[1,2],[2,0]],"samples":1000,"seed":17}
/// ```
///
/// The command answers with `samples` lines such as `[[0,2],[2,1],[1,0]]` or
/// `{"edges":[[0,2],[2,1],[1,0]],"weight":0.25}`, or with the one line `{"unsupported":"reason"}`.
/// The line `{"gave_up":"reason"}` ends an answer at any point.
/// It then flushes and reads the next request, until its input ends.
///
/// As a [`Generator`] it is sent `{"protocol":1,"kind":"any","samples":64,"seed":17}`, and may say more of a graph:
/// `{"nodes":4,"directed":false,"edges":[[0,2]]}`.
///
/// One process runs for each thread, and serves all that thread's requests on one space. Its input
/// is then closed, which is the only sure way to learn that it has no line too many.
///
/// ```
/// # #[cfg(unix)] {
/// use std::time::Duration;
/// use fairdraw::{Audit, External, Verdict};
///
/// let sampler = External::new("echo 'no licence' >&2; exit 3").timeout(Duration::from_secs(10));
/// let report = Audit::new().space("hub-toy".parse()?).run(&sampler)?;
/// assert_eq!(report.verdict, Verdict::Crashed);
/// assert!(report.to_string().contains("no licence"));
/// # }
/// # Ok::<(), fairdraw::Error>(())
/// ```
pub struct External {
    command: String,
    wait_limit: Mutex<WaitLimit>,
    idle: Mutex<Vec<Process>>,
}

impl External {
    /// The sampler that the shell runs for `command`. Nothing starts yet.
    pub fn new(command: &str) -> Self {
        let wait_limit = WaitLimit::new(Duration::from_secs(60)).into();
        Self { command: command.into(), wait_limit, idle: Mutex::default() }
    }

    /// Bounds the wait for each line, the first included. The default is 60 seconds.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { wait_limit: WaitLimit::new(timeout).into(), ..self }
    }

    fn wait_limit(&self) -> MutexGuard<'_, WaitLimit> {
        self.wait_limit.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Process>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has a process fill a batch. `stated` is set before each graph is pushed.
    fn ask(
        &self,
        space: Option<&Space>,
        batch: &mut Batch<'_>,
        stated: &Cell<Stated>,
    ) -> Result<(), SamplerError> {
        let samples = batch.remaining();
        if samples == 0 {
            return Ok(());
        }
        let request = space.map_or_else(
            || free_request_line(samples, batch.seed()),
            |space| request_line(space, samples, batch.seed()),
        );
        let idle = self.idle().pop();
        let mut process = idle
            .map_or_else(|| Process::start(&self.command), Ok)
            .map_err(|error| Crashed(format!("the sampler cannot be started: {error}")))?;
        if let Some(error) = process.waiting_line(surplus) {
            return Err(with_last_words(error, process));
        }
        process.send(request);
        let answer = self.read_answer(&mut process, space, samples, batch, stated);
        self.wait_limit().note_line(process.slowest);
        match answer {
            Ok(_) if batch.is_refused() => batch.remark = process.last_words(),
            // The rest of the answer is still to come, so the process is of no more use.
            Ok(false) => {}
            Err(error @ GaveUp(_)) => return Err(error),
            answer @ (Ok(true) | Err(Unsupported(_))) => {
                process.has_answered = true;
                self.idle().push(process);
                answer?;
            }
            Err(error) => return Err(with_last_words(error, process)),
        }
        Ok(())
    }

    /// Passes the answer to a request on to `batch`. Says whether the whole of it was read.
    fn read_answer(
        &self,
        process: &mut Process,
        space: Option<&Space>,
        asked: usize,
        batch: &mut Batch<'_>,
        stated: &Cell<Stated>,
    ) -> Result<bool, SamplerError> {
        let (longest, mut graph) = (longest_sample_line(space), ValuedGraph::default());
        let wait_limit = self.wait_limit().current();
        for sent in 0..asked {
            if batch.remaining() == 0 {
                return Ok(false);
            }
            let read = |line: &[u8]| parse_stated(line, &mut graph).map_err(|cause| nonsense(line, &cause));
            match process.next_line(wait_limit, longest, || batch.remaining() > 0, read) {
                Ok(line) => match line.inspect(|line| stated.set(line.1))?.0 {
                    Line::Sample(log_weight) => batch.push_drawn(graph.drawn(), log_weight),
                    Line::GaveUp(reason) => {
                        return Err(GaveUp(format!(
                            "the sampler gave up: {}",
                            printable(reason.as_bytes(), 300)
                        )));
                    }
                    Line::Unsupported(reason) if sent == 0 => {
                        return Err(Unsupported(printable(reason.as_bytes(), 300)));
                    }
                    Line::Unsupported(reason) => {
                        return Err(Crashed(format!(
                            "the sampler declined ({}) in the middle of an answer; \
                             \"unsupported\" must be the only line",
                            quoted(reason.as_bytes())
                        )));
                    }
                },
                Err(Silence::Unwanted) => return Ok(false),
                Err(Silence::Ended) => return Err(early_end(process, sent, asked)),
                Err(Silence::TimedOut) => return Err(self.stall(process, sent, asked, longest)),
                Err(Silence::TooLong)
                    if space.is_some_and(|space| {
                        has_too_many_edges(process.unfinished(), space, &mut graph.edges)
                    }) =>
                {
                    batch.push(&graph.edges);
                    return Ok(false);
                }
                Err(Silence::TooLong) => {
                    return Err(Crashed(format!(
                        "the sampler wrote a line of more than {longest} bytes, too long for this space; \
                         end each sample with a newline. It starts {}",
                        quoted(process.unfinished())
                    )));
                }
            }
        }
        Ok(true)
    }

    /// Tells the causes of a silence apart by closing the input: a sampler that was only waiting
    /// for a request then exits, and its buffer comes out.
    fn stall(&self, process: &mut Process, sent: usize, asked: usize, longest: usize) -> SamplerError {
        let begun = Some(process.unfinished()).filter(|line| !line.is_empty()).map(quoted);
        process.close_input();
        let start = std::time::Instant::now();
        let (mut late, mut silence) = (0, None);
        while silence.is_none() {
            match process.next_line(GRACE.saturating_sub(start.elapsed()), longest, || true, |_| ()) {
                Ok(()) => late += 1,
                Err(reason) => silence = Some(reason),
            }
        }
        let was_waiting = silence == Some(Silence::Ended);
        if was_waiting {
            self.wait_limit().note_deadlock();
        }
        let cause = match (was_waiting, late, begun) {
            (true, 0, _) => "It was waiting for the next request, so it sends too few lines".into(),
            (true, 1, Some(line)) => {
                format!("It had begun the line {line}: end each sample with a newline, and flush")
            }
            (true, ..) => {
                "More came once its input was closed, so it probably does not flush standard output \
                           after each answer, or reads all its input before it answers; if it is only slow, \
                           raise --timeout"
                    .into()
            }
            (false, ..) => "It hangs, or is slow and needs a larger --timeout".into(),
        };
        let seconds = self.wait_limit().current().as_secs_f64();
        Timeout(format!("the sampler sent {sent} of {asked} lines, then none for {seconds} s. {cause}"))
    }
}

impl Sampler for External {
    fn name(&self) -> String {
        self.command.clone()
    }

    /// A request says all about its space, and the command declines one that it does not know.
    fn accepts(&self, _: &Space) -> bool {
        true
    }

    fn sample(&self, space: &Space, _: &mut Rng, batch: &mut Batch<'_>) -> Result<(), SamplerError> {
        self.ask(Some(space), batch, &Cell::default())
    }

    fn finish(&self) -> Result<(), SamplerError> {
        self.wait_limit().next_space();
        let mut processes = std::mem::take(&mut *self.idle());
        processes.iter_mut().for_each(Process::close_input);
        for mut process in processes {
            // A surplus line is no slower than the others. Only a sampler that stays costs this wait.
            let wait_limit = (GRACE + 2 * process.slowest).min(self.wait_limit().current().max(GRACE));
            let error = match process.next_line(wait_limit, 0, || true, surplus) {
                Ok(error) => error,
                Err(Silence::Ended) => {
                    // It may still be cleaning up after itself.
                    process.exit_status(GRACE);
                    continue;
                }
                Err(_) if process.unfinished().trim_ascii().is_empty() => continue,
                Err(_) => surplus(process.unfinished()),
            };
            return Err(with_last_words(error, process));
        }
        Ok(())
    }
}

impl Generator for External {
    fn label(&self) -> String {
        self.command.clone()
    }

    fn generate(&self, _: &mut Rng, batch: &mut GraphBatch<'_>) -> Result<(), SamplerError> {
        let stated = Cell::default();
        batch.fill(|edges| Stated::graph(stated.get(), edges), |batch| self.ask(None, batch, &stated))
    }

    fn close(&self) -> Result<(), SamplerError> {
        self.finish()
    }
}

impl std::fmt::Debug for External {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("External").field("command", &self.command).finish_non_exhaustive()
    }
}

fn with_last_words(error: SamplerError, process: Process) -> SamplerError {
    match error {
        Crashed(message) => Crashed(message + &process.last_words()),
        Timeout(message) => Timeout(message + &process.last_words()),
        other => other,
    }
}

const CHATTER: &str = "Standard output is for samples alone; print anything else to standard error";

fn nonsense(line: &[u8], cause: &str) -> SamplerError {
    let advice = if [b"[[", b"[(", b"{\"", b"{'"].iter().any(|start| line.starts_with(*start)) {
        String::new()
    } else {
        format!(". {CHATTER}")
    };
    Crashed(format!("the sampler wrote a line that is not a sample: {cause}{advice}"))
}

fn surplus(line: &[u8]) -> SamplerError {
    Crashed(match parse(line, &mut Vec::new()) {
        Ok(_) => "the sampler sent too many lines; answer each request with exactly `samples` lines, \
                  or with one \"unsupported\" line"
            .into(),
        Err(_) => format!("the sampler sent too many lines: {} follows its answer. {CHATTER}", quoted(line)),
    })
}

fn early_end(process: &mut Process, sent: usize, asked: usize) -> SamplerError {
    let status = process.exit_status(GRACE);
    let how = status.map_or("closed its standard output".into(), |status| format!("ended ({status})"));
    let cause = match (status.and_then(|status| status.code()), status.and_then(signal)) {
        (Some(0), _) if sent == 0 && process.has_answered => {
            "; it must go on reading requests until its input ends"
        }
        (Some(0), _) => ", which is too few",
        (Some(126), _) => "; the command is not executable",
        (Some(127), _) => "; the command was not found",
        (_, Some(9)) => "; it was killed, perhaps for lack of memory",
        (_, Some(11)) => "; that is a segmentation fault",
        _ => "",
    };
    Crashed(format!("the sampler {how} after {sent} of {asked} lines{cause}"))
}

/// The signal that ended a process. A shell reports that of its child as 128 more.
fn signal(status: ExitStatus) -> Option<i32> {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Some(signal);
    }
    status.code().and_then(|code| code.checked_sub(128))
}
