//! Logs of every format with random damage. None may panic, and the size of the chunks must not matter.
//!
//! `FOLTL_CASES` sets their number.

use crate::{follow, options, read};
use fastrand::Rng;
use foltl_core::Subject;

const SOURCE: &str = "sort V  pred a, p(v: V), q(V, Int)  const c: Real  clock t
    formula past = forall x . p(x) -> a | (!a S[1,1h] exists n . q(x, n))
    formula ahead = G forall x . p(x) -> !a U[1,5] exists n . q(x, n)
    formula values = a -> c + t > 0";

const LOGS: [&str; 7] = [
    "case,time,event,v,n\n1,1,p,x,\n2,1,q,\"x\",2\n1,7,a,,\n2,9,p,y,\n",
    "Export of May\n\nv;Timestamp;Activity;c\nx;2024-01-31 09:30:00.5+01:00;p;1,5\n;2024/2/1 9:30 UTC;a;2\n",
    "t\ta\tc\n0\ttrue\t1\n1\t0\t\n",
    "1,p,x\n2,q,x,3\n9,a\n",
    "{\"case\": 1, \"event\": \"q\", \"x\": \"é\", \"n\": 1, \"time\": 1}\n{\"case\": 1, \"t\": 4, \"p\": [\"x\"], \"c\": 2}\n",
    "@1 p(x) (y)\n q(x,1); @9 a c(1)\n",
    "<?xml version=\"1.0\"?>\n<log><!-- > --><trace><string key=\"concept:name\" value=\"é&amp;\"/>\n<event><id key=\"v\" \
     value=\"x\"/><string key=\"concept:name\" value=\"p\"/><date key=\"time:timestamp\" value=\"2024-01-31T09:30Z\"/>\
     </event></trace><trace/></log>",
];

const FLAGS: [&str; 8] =
    ["", "", "", "--time 1", "--event 2 --time last", "--case v --header 1", "--event none --header 2", "--case none"];

fn damage(log: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..=log.len());
    let end = log.len().min(start + random.choice([0, 0, 1, 1, 3, 12, 60]).unwrap());
    let other = random.choice(LOGS).unwrap().as_bytes();
    let from = random.usize(..other.len());
    let inserted = match random.u8(..6) {
        0 => Vec::new(),
        1 => vec![random.u8(..)],
        2 => vec![*random.choice(b",;\t\"'\n\r<>/&{}[]:@#.-09").unwrap()],
        3 => log[start..end].repeat(2),
        4 => random.choice(["\u{feff}", "<![CDATA[", "<!DOCTYPE a [", "1e999", "−", "-9999-01-01"]).unwrap().into(),
        _ => other[from..other.len().min(from + random.usize(1..40))].to_vec(),
    };
    log.splice(start..end, inserted);
}

#[test]
fn damaged_logs_are_read_alike_in_chunks_of_any_size() {
    let (document, mut read_to_the_end) = (read(SOURCE), 0);
    let cases = std::env::var("FOLTL_CASES").map_or(2000, |count| count.parse().unwrap());
    for mut random in (0..cases).map(Rng::with_seed) {
        let mut log = random.choice(LOGS).unwrap().as_bytes().to_vec();
        (0..random.usize(1..4)).for_each(|_| damage(&mut log, &mut random));
        let packing = random.u8(..12);
        if packing < 2 {
            log = crate::xes::gzipped(&log);
        }
        if packing == 0 {
            damage(&mut log, &mut random);
        }
        let mut options = options(random.choice(FLAGS).unwrap());
        (options.quote, options.inspect) = (true, Some(1));
        let subject = Subject::Named(random.choice(["past", "ahead", "values"]).unwrap().into());
        let [whole, pieces] = [usize::MAX, random.usize(1..9)].map(|size| {
            let mut monitor = document.monitor(&subject, &options).unwrap();
            (follow(&mut monitor, &log, size), monitor.warnings(), monitor.state())
        });
        // How much of a damaged archive is unpacked before that shows does depend on the chunks.
        let are_both_refused = packing == 0 && whole.0.is_err() && pieces.0.is_err();
        assert!(whole == pieces || are_both_refused, "{}\n{whole:?}\n{pieces:?}", log.escape_ascii());
        read_to_the_end += u64::from(whole.0.is_ok());
    }
    assert!(read_to_the_end > cases / 20, "only {read_to_the_end} logs were read to the end");
}
