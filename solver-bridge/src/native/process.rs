//! A z3 that speaks SMT-LIB on its standard streams.

use super::lifetime::{kill, set_paused};
use foltl_core::{Solver, SolverError};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

/// Echoed after each batch of commands, since many commands print nothing.
const END_OF_REPLY: &str = "foltl-end-of-reply";
/// A program that prints without end must not take all memory.
const MAX_REPLY_BYTES: u64 = 256 << 20;
/// Whatever follows an error is void, so it is not waited for long.
const PATIENCE_AFTER_ERROR: Duration = Duration::from_millis(200);

/// Both streams have a thread, so that a z3 that neither reads nor writes cannot hold up the time limit.
pub struct Process {
    child: Child,
    commands: Sender<String>,
    output: Receiver<Output>,
}

enum Output {
    Reply(String),
    /// Of the reply under way, which z3 may not live to finish, as when its memory runs out.
    FirstError(String),
}

impl Process {
    pub fn attach(mut child: Child) -> Self {
        let (commands, outgoing) = channel::<String>();
        let (incoming, output) = channel();
        let (stdin, stdout) = (child.stdin.take(), child.stdout.take());
        std::thread::spawn(move || {
            let mut stdin = stdin?;
            outgoing.iter().try_for_each(|text| stdin.write_all(text.as_bytes())).ok()
        });
        std::thread::spawn(move || listen(stdout?, &incoming));
        Self { child, commands, output }
    }
}

/// Ends with z3's output.
fn listen(stdout: ChildStdout, output: &Sender<Output>) -> Option<()> {
    let mut stdout = BufReader::new(stdout);
    loop {
        let (mut reply, mut has_error) = (String::new(), false);
        for line in (&mut stdout).take(MAX_REPLY_BYTES).lines().map(Result::ok).chain([None]) {
            let line = line?;
            if line.trim().trim_matches('"') == END_OF_REPLY {
                break;
            }
            reply.extend([&line, "\n"]);
            if line.starts_with("(error") && !std::mem::replace(&mut has_error, true) {
                output.send(Output::FirstError(line)).ok()?;
            }
        }
        output.send(Output::Reply(reply)).ok()?;
    }
}

impl Process {
    fn send(&self, commands: &str) {
        // A closed pipe shows later, as a reply that never comes.
        let _ = self.commands.send(format!("{commands}\n(echo \"{END_OF_REPLY}\")\n"));
    }

    /// `None` if z3 is still at work after `seconds`.
    fn reply(&mut self, seconds: f64) -> Result<Option<String>, SolverError> {
        let patience = Duration::try_from_secs_f64(seconds.max(0.0)).unwrap_or(Duration::MAX);
        match self.output.recv_timeout(patience) {
            Ok(Output::Reply(reply)) => Ok(Some(reply)),
            Ok(Output::FirstError(error)) => match self.output.recv_timeout(PATIENCE_AFTER_ERROR) {
                Ok(Output::Reply(reply)) => Ok(Some(reply)),
                _ => {
                    kill(&mut self.child);
                    Ok(Some(error))
                }
            },
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(SolverError::Failed(format!("it ended without a reply ({})", kill(&mut self.child))))
            }
        }
    }
}

impl Solver for Process {
    fn run(&mut self, commands: &str, seconds_left: f64) -> Result<String, SolverError> {
        self.send(commands);
        self.reply(seconds_left)?.ok_or_else(|| {
            kill(&mut self.child);
            SolverError::Timeout
        })
    }

    fn can_pause(&self) -> bool {
        cfg!(target_os = "linux")
    }

    fn run_or_pause(&mut self, commands: &str, seconds: f64) -> Result<Option<String>, SolverError> {
        if commands.is_empty() {
            set_paused(&mut self.child, false);
        } else {
            self.send(commands);
        }
        let reply = self.reply(seconds)?;
        if reply.is_none() {
            set_paused(&mut self.child, true);
        }
        Ok(reply)
    }

    fn has_timer(&self) -> bool {
        true
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        kill(&mut self.child);
    }
}
