//! z3 as a child process that speaks SMT-LIB on its standard streams.

use foltl_core::{Host, Solver, SolverError};
use std::ffi::OsString;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

/// Echoed after each batch of commands, since many commands print nothing.
const END_OF_REPLY: &str = "foltl-end-of-reply";
/// Megabytes for one z3. A check runs a few at once.
const MEMORY_LIMIT: usize = 900;

/// A [`Host`] with the system's clock and a native z3.
pub struct NativeHost {
    program: OsString,
    started: Instant,
}

impl NativeHost {
    /// Uses the program that `FOLTL_Z3` names, or else `z3` on the `PATH`.
    pub fn from_env() -> Self {
        Self::with_z3(std::env::var_os("FOLTL_Z3").filter(|name| !name.is_empty()).unwrap_or_else(|| "z3".into()))
    }

    /// Uses the given program as z3.
    pub fn with_z3(program: impl Into<OsString>) -> Self {
        Self { program: program.into(), started: Instant::now() }
    }
}

impl Host for NativeHost {
    fn seconds(&self) -> f64 {
        self.started.elapsed().as_secs_f64()
    }

    fn open_solver(&self) -> Result<Box<dyn Solver>, SolverError> {
        let mut command = Command::new(&self.program);
        command.args(["-in", "-smt2", &format!("-memory:{MEMORY_LIMIT}")]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        end_with_this_process(&mut command);
        let child = command.spawn().map_err(|error| {
            SolverError::Unavailable(format!(
                "`{}` could not be started ({error}); install it with `pip install z3-solver` or your package \
                 manager, or set FOLTL_Z3 to its path",
                self.program.to_string_lossy()
            ))
        })?;
        Ok(Box::new(Process::attach(child)))
    }
}

/// A z3 that is deep in a search does not notice that its input was closed, so it would outlive a killed parent.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn end_with_this_process(command: &mut Command) {
    use rustix::process::{Signal, set_parent_process_death_signal};
    use std::os::unix::process::CommandExt;
    // SAFETY: the closure makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(|| Ok(set_parent_process_death_signal(Some(Signal::KILL))?)) };
}

/// Elsewhere it ends when its own timer does.
#[cfg(not(target_os = "linux"))]
fn end_with_this_process(_: &mut Command) {}

/// Both streams have a thread, so that a z3 that neither reads nor writes cannot hold up the time limit.
struct Process {
    child: Child,
    commands: Sender<String>,
    replies: Receiver<String>,
}

impl Process {
    fn attach(mut child: Child) -> Self {
        let (commands, outgoing) = channel::<String>();
        let (incoming, replies) = channel();
        let (stdin, stdout) = (child.stdin.take(), child.stdout.take());
        std::thread::spawn(move || {
            let mut stdin = stdin?;
            outgoing.iter().try_for_each(|text| stdin.write_all(text.as_bytes())).ok()
        });
        std::thread::spawn(move || {
            let mut reply = String::new();
            for line in BufReader::new(stdout?).lines() {
                let line = line.ok()?;
                if line.trim().trim_matches('"') == END_OF_REPLY {
                    incoming.send(std::mem::take(&mut reply)).ok()?;
                } else {
                    reply.push_str(&line);
                    reply.push('\n');
                }
            }
            Some(())
        });
        Self { child, commands, replies }
    }

    fn stop(&mut self) -> String {
        // Fails only if the process has ended already.
        let _ = self.child.kill();
        self.child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Solver for Process {
    fn run(&mut self, commands: &str, seconds_left: f64) -> Result<String, SolverError> {
        // A closed pipe shows below, as a reply that never comes.
        let _ = self.commands.send(format!("{commands}\n(echo \"{END_OF_REPLY}\")\n"));
        let patience = Duration::try_from_secs_f64(seconds_left.max(0.0)).unwrap_or(Duration::MAX);
        self.replies.recv_timeout(patience).map_err(|error| {
            let status = self.stop();
            match error {
                RecvTimeoutError::Timeout => SolverError::Timeout,
                RecvTimeoutError::Disconnected => SolverError::Failed(format!("it ended without a reply ({status})")),
            }
        })
    }

    fn has_timer(&self) -> bool {
        true
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}
