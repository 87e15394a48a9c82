//! Makes sure that nothing a sampler starts outlives the run.
//!
//! On Unix each sampler joins the process group of a watchdog: a shell that waits on a pipe from
//! this process, and kills its group when the pipe closes. That happens however this process ends,
//! by SIGKILL too. Elsewhere only the sampler's own process is killed.

#[cfg(not(unix))]
pub use elsewhere::*;
#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
mod unix {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command, Stdio};
    use std::sync::{Mutex, MutexGuard, PoisonError};

    use rustix::process::{Pid, Signal, kill_process_group};

    use super::strays::Strays;

    const SHELL: &str = "/bin/sh";
    const WATCHDOG: &str = "trap '' HUP INT QUIT TERM; read -r _; kill -s KILL 0";

    /// Each living group, and the sampler in it.
    static GROUPS: Mutex<Vec<(Pid, Pid)>> = Mutex::new(Vec::new());

    fn groups() -> MutexGuard<'static, Vec<(Pid, Pid)>> {
        GROUPS.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Kills every external sampler, for a process that is about to exit. Threads that use one
    /// block from then on, so that none reports the kill as a crash.
    pub fn kill_samplers() {
        let groups = groups();
        for &(group, sampler) in groups.iter() {
            let mut strays = Strays::default();
            strays.note(sampler);
            let _ = kill_process_group(group, Signal::KILL);
        }
        std::mem::forget(groups);
    }

    /// A sampler and all that it starts, which are killed when this is dropped.
    pub struct Group {
        /// It is reaped last, so that the group's number cannot pass to a stranger.
        watchdog: Child,
        strays: Strays,
    }

    impl Group {
        /// Runs `command` through the shell, with pipes for its three streams.
        pub fn start(command: &str) -> io::Result<(Self, Child)> {
            let mut watchdog = Command::new(SHELL);
            watchdog.args(["-c", WATCHDOG]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            let group = Self { watchdog: watchdog.process_group(0).spawn()?, strays: Strays::default() };
            let id = Pid::from_child(&group.watchdog);
            let mut groups = groups();
            let sampler = super::piped(Command::new(SHELL).args(["-c", command]))
                .process_group(id.as_raw_nonzero().get())
                .spawn()?;
            groups.push((id, Pid::from_child(&sampler)));
            Ok((group, sampler))
        }

        /// Notes the descendants that have left the group, while the sampler still leads to them.
        pub fn note_strays(&mut self) {
            let id = Pid::from_child(&self.watchdog);
            let sampler = groups().iter().find(|entry| entry.0 == id).map(|entry| entry.1);
            sampler.into_iter().for_each(|sampler| self.strays.note(sampler));
        }
    }

    impl Drop for Group {
        fn drop(&mut self) {
            self.note_strays();
            let id = Pid::from_child(&self.watchdog);
            let _ = kill_process_group(id, Signal::KILL);
            self.strays = Strays::default();
            groups().retain(|entry| entry.0 != id);
            let _ = self.watchdog.wait();
        }
    }
}

/// Wrappers such as `timeout` and `setsid` leave the group. Linux can still follow them.
#[cfg(target_os = "linux")]
mod strays {
    use std::os::fd::OwnedFd;

    use rustix::process::{Pid, PidfdFlags, Signal, pidfd_open, pidfd_send_signal};

    /// Processes that are killed when this is dropped. A handle, unlike a number, is never reused.
    #[derive(Default)]
    pub struct Strays(Vec<OwnedFd>);

    impl Strays {
        /// Adds `sampler` and its descendants, unless it is no longer a child of this process.
        pub fn note(&mut self, sampler: Pid) {
            let mut waiting = children(rustix::process::getpid());
            waiting.retain(|&child| child == sampler);
            while let Some(process) = waiting.pop() {
                self.0.extend(pidfd_open(process, PidfdFlags::empty()));
                waiting.extend(children(process));
            }
        }
    }

    impl Drop for Strays {
        fn drop(&mut self) {
            for process in &self.0 {
                let _ = pidfd_send_signal(process, Signal::KILL);
            }
        }
    }

    fn children(parent: Pid) -> Vec<Pid> {
        let threads = std::fs::read_dir(format!("/proc/{}/task", parent.as_raw_nonzero()));
        let lists = threads.into_iter().flatten().flatten().map(|thread| thread.path().join("children"));
        let numbers: String = lists.flat_map(std::fs::read_to_string).collect();
        numbers.split_whitespace().filter_map(|number| Pid::from_raw(number.parse().ok()?)).collect()
    }
}

#[cfg(all(unix, not(target_os = "linux")))]
mod strays {
    #[derive(Default)]
    pub struct Strays {}

    impl Strays {
        pub fn note(&mut self, _: rustix::process::Pid) {}
    }
}

#[cfg(not(unix))]
mod elsewhere {
    use std::process::{Child, Command};

    /// Does nothing: the console sends Ctrl-C to the samplers too.
    pub fn kill_samplers() {}

    pub struct Group;

    impl Group {
        pub fn start(command: &str) -> std::io::Result<(Self, Child)> {
            let mut shell = Command::new("cmd");
            #[cfg(windows)]
            std::os::windows::process::CommandExt::raw_arg(&mut shell, format!("/S /C \"{command}\""));
            Ok((Self, super::piped(&mut shell).spawn()?))
        }

        pub fn note_strays(&mut self) {}
    }
}

fn piped(command: &mut std::process::Command) -> &mut std::process::Command {
    use std::process::Stdio;
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped())
}
