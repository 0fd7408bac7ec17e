//! One run of one process, with a limit on its wall time.

use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::channel;
use std::time::{Duration, Instant};
use wait4::Wait4;

pub struct Measurement {
    pub output: String,
    pub exit_code: Option<i32>,
    pub seconds: f64,
    pub cpu_seconds: f64,
    /// The peak of the largest process, its children included.
    pub megabytes: f64,
}

pub fn measure(mut command: Command, input: &str, limit: f64) -> io::Result<Measurement> {
    let (mut stdin, mut stdout) = (tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(Stdio::null());
    // On Linux a child starts with its parent's peak of memory, which this resets.
    _ = std::fs::write("/proc/self/clear_refs", "5");
    let started = Instant::now();
    let mut child = spawn_in_own_group(&mut command)
        .map_err(|error| io::Error::other(format!("cannot run {:?}: {error}", command.get_program())))?;
    let ((finished, watch), id) = (channel::<()>(), child.id());
    let watchdog = std::thread::spawn(move || {
        watch.recv_timeout(Duration::from_secs_f64(limit)).unwrap_or_else(|_| kill_group(id))
    });
    let usage = child.wait4()?;
    let seconds = started.elapsed().as_secs_f64();
    _ = finished.send(());
    _ = watchdog.join();
    let mut output = Vec::new();
    stdout.rewind()?;
    stdout.read_to_end(&mut output)?;
    let (output, megabytes) = (String::from_utf8_lossy(&output).into_owned(), usage.rusage.maxrss as f64 / 1e6);
    let cpu_seconds = (usage.rusage.utime + usage.rusage.stime).as_secs_f64();
    Ok(Measurement { output, exit_code: usage.status.code(), seconds, cpu_seconds, megabytes })
}

fn spawn_in_own_group(command: &mut Command) -> io::Result<Child> {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    command.spawn()
}

#[cfg(unix)]
fn kill_group(id: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    Pid::from_raw(id as i32).into_iter().for_each(|group| _ = kill_process_group(group, Signal::KILL));
}

#[cfg(not(unix))]
fn kill_group(id: u32) {
    _ = Command::new("taskkill").args(["/T", "/F", "/PID", &id.to_string()]).output();
}
