//! Progress and cancellation, as a program outside the crate sees them.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use arkrule::{Checker, ErrorKind, Limits, Monitor};

use crate::command::{PROJECT, folder_with};

const EXAMPLES: [&str; 2] = ["harbour", "harbour/representations/rep1/data/harbour.siard"];

fn cancelling_at_call(last: usize) -> (Monitor, Arc<AtomicUsize>) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let monitor = Monitor::with_listener(move |monitor| {
        if counter.fetch_add(1, Relaxed) == last {
            monitor.cancel();
        }
    });
    (monitor, calls)
}

#[test]
fn progress_grows_to_its_total() {
    let heard = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&heard);
    let monitor =
        Monitor::with_listener(move |monitor| log.lock().unwrap().push(monitor.progress()));
    let checker = Checker::builder().build().unwrap();
    let path = format!("{PROJECT}/examples/harbour");
    assert!(checker.check_monitored(path, &monitor).unwrap().valid);
    let heard = heard.lock().unwrap();
    assert!(heard.is_sorted_by_key(|progress| progress.done));
    assert!(heard.iter().any(|progress| progress.done < progress.total));
    assert_eq!(heard.last(), Some(&monitor.progress()));
    assert_eq!(monitor.progress().done, monitor.progress().total);
}

#[test]
fn a_cancellation_at_any_moment_gives_no_verdict_and_leaves_no_trace() {
    for example in EXAMPLES {
        let path = Path::new(PROJECT).join("examples").join(example);
        let json = |report| serde_json::to_value(report).unwrap();
        let expected = json(Checker::builder().build().unwrap().check(&path).unwrap());
        let checker = Checker::builder().build().unwrap();
        let early = Monitor::default();
        early.cancel();
        let error = checker.check_monitored(&path, &early).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        for last in 0.. {
            let (monitor, calls) = cancelling_at_call(last);
            let checked = checker.check_monitored(&path, &monitor);
            if calls.load(Relaxed) <= last {
                assert!(last > 5);
                assert_eq!(json(checked.unwrap()), expected);
                break;
            }
            assert_eq!(checked.unwrap_err().kind(), ErrorKind::Cancelled);
        }
    }
}

#[test]
fn hashing_stops_within_a_file() {
    let folder = folder_with(&[("ip/large", &"a".repeat(8 << 20))]);
    let profile = r#"profile p rule A MUST "t" { in package for //file { assert checksum(., "MD5") = "0" } }"#;
    let checker = Checker::builder()
        .profile_text("p", profile)
        .build()
        .unwrap();
    let pieces = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&pieces);
    let monitor = Monitor::with_listener(move |monitor| {
        if monitor.progress().done > 0 {
            counter.fetch_add(1, Relaxed);
            monitor.cancel();
        }
    });
    let checked = checker.check_monitored(folder.path().join("ip"), &monitor);
    assert_eq!(checked.unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(pieces.load(Relaxed) <= 2);
}

#[test]
fn a_rule_that_would_run_for_days_stops() {
    let folder = folder_with(&[("ip/a", "")]);
    let profile = r#"profile p rule A MUST "t" { in package
        assert every $a in 1 to 20000, $b in 1 to 20000, $c in 1 to 20000 satisfies $a + $b + $c > 0 }"#;
    let mut limits = Limits::default();
    limits.work = u64::MAX;
    let builder = Checker::builder().profile_text("p", profile).limits(limits);
    let checker = builder.build().unwrap();
    let monitor = Monitor::default();
    // Other tests must not wait for the global pool meanwhile.
    let pool = rayon::ThreadPoolBuilder::new().build().unwrap();
    let checked = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(Duration::from_millis(200));
            monitor.cancel();
        });
        pool.install(|| checker.check_monitored(folder.path().join("ip"), &monitor))
    });
    assert_eq!(checked.unwrap_err().kind(), ErrorKind::Cancelled);
}
