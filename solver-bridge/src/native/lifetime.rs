//! No z3 is left running.

use std::process::{Child, Command};

/// A z3 that is deep in a search does not notice that its input was closed, so it would outlive a killed parent.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub fn end_with_this_process(command: &mut Command) {
    use rustix::process::{Signal, set_parent_process_death_signal};
    use std::os::unix::process::CommandExt;
    // SAFETY: the closure makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(|| Ok(set_parent_process_death_signal(Some(Signal::KILL))?)) };
}

/// Elsewhere it ends when its own timer does.
#[cfg(not(target_os = "linux"))]
pub fn end_with_this_process(_: &mut Command) {}

/// Stops `child` or lets it go on. A z3 that a script has started as its own child goes on either way.
#[cfg(target_os = "linux")]
pub fn set_paused(child: &mut Child, is_paused: bool) {
    use rustix::process::{Pid, Signal, kill_process};
    if let Ok(None) = child.try_wait() {
        _ = kill_process(Pid::from_child(child), if is_paused { Signal::STOP } else { Signal::CONT });
    }
}

#[cfg(not(target_os = "linux"))]
pub fn set_paused(_: &mut Child, _: bool) {}

/// Returns how `child` ended.
pub fn kill(child: &mut Child) -> String {
    // Once it has been waited for, its number may be another process's.
    if let Ok(None) = child.try_wait() {
        kill_family(child.id());
        _ = child.kill();
    }
    child.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
}

/// The program may be a script that starts z3. A process group would do too, but Ctrl+C would no longer reach it.
#[cfg(target_os = "linux")]
fn kill_family(id: u32) {
    use rustix::process::{Pid, Signal, kill_process};
    let Some(pid) = id.try_into().ok().and_then(Pid::from_raw) else { return };
    // Stopped, it starts no more children and frees the number of none.
    _ = kill_process(pid, Signal::STOP);
    let children = std::fs::read_to_string(format!("/proc/{id}/task/{id}/children")).unwrap_or_default();
    children.split_whitespace().filter_map(|child| child.parse().ok()).for_each(kill_family);
    _ = kill_process(pid, Signal::KILL);
}

#[cfg(not(target_os = "linux"))]
fn kill_family(_: u32) {}
