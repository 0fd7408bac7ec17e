//! Generated logs, on each of which only the last step violates the property.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Emits the rows of a log with about so many events.
type Rows = fn(&mut dyn FnMut(String), usize);

pub struct Shape {
    pub name: &'static str,
    /// With bounds, it has a clock, and each row starts with its time.
    pub formula: &'static str,
    pub in_reelay: Option<&'static str>,
    rows: Rows,
}

const ACCESS: &str = "forall u, f . access(u, f) -> (!logout(u) S login(u)) & (!close(f) S open(f))";

pub const SHAPES: [Shape; 10] = [
    Shape {
        name: "access",
        formula: ACCESS,
        in_reelay: Some(
            "forall[u,f]. ({e: access, a: *u, b: *f} -> ((!{e: logout, a: *u} since {e: login, a: *u}) and \
             (!{e: close, a: *f} since {e: open, a: *f})))",
        ),
        rows: access,
    },
    Shape {
        name: "access, within 2,000,000",
        formula: "forall u, f . access(u, f) -> (!logout(u) S[0,2e6] login(u)) & (!close(f) S[0,2e6] open(f))",
        in_reelay: Some(
            "forall[u,f]. ({e: access, a: *u, b: *f} -> ((!{e: logout, a: *u} since[0:2000000] {e: login, a: *u}) and \
             (!{e: close, a: *f} since[0:2000000] {e: open, a: *f})))",
        ),
        rows: access,
    },
    Shape { name: "access, 1,000 live users and files", formula: ACCESS, in_reelay: None, rows: live_access },
    Shape {
        name: "the same, within 10",
        formula: "forall u, f . access(u, f) -> (!logout(u) S[0,10] login(u)) & (!close(f) S[0,10] open(f))",
        in_reelay: Some(
            "forall[u,f]. ({e: access, a: *u, b: *f} -> ((!{e: logout, a: *u} since[0:10] {e: login, a: *u}) and \
             (!{e: close, a: *f} since[0:10] {e: open, a: *f})))",
        ),
        rows: live_access,
    },
    Shape {
        name: "the same, within 10,000",
        formula: "forall u, f . access(u, f) -> (!logout(u) S[0,1e4] login(u)) & (!close(f) S[0,1e4] open(f))",
        in_reelay: None,
        rows: live_access,
    },
    Shape {
        name: "response within 10",
        formula: "G forall r . req(r) -> F[0,10] ack(r)",
        in_reelay: None,
        rows: responses,
    },
    Shape {
        name: "response within 10,000",
        formula: "G forall r . req(r) -> F[0,10000] ack(r)",
        in_reelay: None,
        rows: responses,
    },
    Shape {
        name: "file",
        formula: "forall f . close(f) -> exists m . Y (!close(f) S open(f, m))",
        in_reelay: Some(
            "forall[f]. ({e: close, a: *f} -> (exists[m]. (pre (!{e: close, a: *f} since {e: open, a: *f, b: *m}))))",
        ),
        rows: files,
    },
    Shape {
        name: "two growing relations",
        formula: "forall x . O paid(x) -> O billed(x)",
        in_reelay: None,
        rows: bills,
    },
    Shape {
        name: "rising numbers",
        formula: "forall x . bid(x) -> !Y O exists y . bid(y) & y >= x",
        in_reelay: None,
        rows: |emit, events| (0..events).chain([0]).for_each(|amount| emit(format!("bid,{amount}"))),
    },
];

fn access(emit: &mut dyn FnMut(String), events: usize) {
    let (all, last) = (events * 5 / 11, events / 55);
    ["login", "open"].iter().for_each(|name| (0..all).for_each(|id| emit(format!("{name},{id}"))));
    (all - last..all).rev().for_each(|id| emit(format!("access,{id},1")));
    for name in ["close", "open", "logout", "close"] {
        (all - last..all).rev().for_each(|id| emit(format!("{name},{id}")));
    }
    emit(format!("access,{},1", all - 1));
}

fn live_access(emit: &mut dyn FnMut(String), events: usize) {
    for id in 0..events as i64 / 5 {
        ["login", "open"].iter().for_each(|name| emit(format!("{name},user-or-file-number-{id}")));
        emit(format!("access,user-or-file-number-{id},user-or-file-number-{id}"));
        ["logout", "close"].iter().for_each(|name| emit(format!("{name},user-or-file-number-{}", id - 1000)));
    }
    emit("access,a,b".into());
}

fn responses(emit: &mut dyn FnMut(String), events: usize) {
    (0..events / 2).for_each(|id| ["req", "ack"].iter().for_each(|name| emit(format!("{name},{id}"))));
    emit("req,a".into());
}

fn files(emit: &mut dyn FnMut(String), events: usize) {
    let (all, last) = (events * 8 / 11, events / 11);
    (0..all).for_each(|id| emit(format!("open,{id},read")));
    (all - last..all).rev().for_each(|id| emit(format!("close,{id}")));
    (all - last..all).for_each(|id| emit(format!("open,{id},write")));
    (all - last..all).rev().chain([all - 1]).for_each(|id| emit(format!("close,{id}")));
}

fn bills(emit: &mut dyn FnMut(String), events: usize) {
    let scattered = (0..events as u64 / 2).map(|id| id * 2_654_435_761 % (1 << 32));
    scattered.for_each(|id| ["billed", "paid"].iter().for_each(|name| emit(format!("{name},{id}"))));
    emit("paid,a".into());
}

impl Shape {
    pub fn is_timed(&self) -> bool {
        self.formula.contains('[')
    }

    /// Gives the number of the last step. A step's time is its number.
    pub fn write(&self, events: usize, path: &Path) -> io::Result<String> {
        let (mut file, mut steps, mut result) = (BufWriter::new(File::create(path)?), 0, Ok(()));
        let mut emit = |row| {
            let time = if self.is_timed() { format!("{steps},") } else { String::new() };
            result = std::mem::replace(&mut result, Ok(())).and_then(|()| writeln!(file, "{time}{row}"));
            steps += 1;
        };
        (self.rows)(&mut emit, events);
        result.and_then(|()| file.flush()).map(|()| (steps - 1).to_string())
    }
}

/// The last trace of [`write_xes`] violates it at step 0.
pub const XES_FORMULA: &str = "G (order -> F[0,2d] ship) & G (ship -> O pay)";

pub fn write_xes(megabytes: usize, path: &Path) -> io::Result<()> {
    let event = |name: &str, hour: usize| {
        format!(
            "    <event>\n      <string key=\"concept:name\" value=\"{name}\"/>\n      <string key=\"org:resource\" \
             value=\"clerk {hour}\"/>\n      <date key=\"time:timestamp\" \
             value=\"2024-01-31T1{hour}:00:00.125+01:00\"/>\n    </event>\n"
        )
    };
    let events: String =
        ["order", "check", "pay", "pack", "ship"].into_iter().zip(0..).map(|(it, at)| event(it, at)).collect();
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<log>")?;
    let traces = megabytes * 1_000_000 / (events.len() + 60);
    for (number, events) in std::iter::repeat_n(&events, traces).chain([&event("order", 0)]).enumerate() {
        writeln!(file, "  <trace>\n    <string key=\"concept:name\" value=\"{number}\"/>\n{events}  </trace>")?;
    }
    writeln!(file, "</log>")?;
    file.flush()
}
