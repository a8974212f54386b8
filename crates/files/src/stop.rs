use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

/// Asks long work to end early, from any thread. Clones share one request.
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

/// What Ctrl-C requests, once a command has something to give when it is cut short.
static ON_CTRL_C: OnceLock<Stop> = OnceLock::new();

/// Ends the process as Ctrl-C does by default, which is how a shell knows to leave its loop.
pub fn end_as_by_ctrl_c() {
    #[cfg(unix)]
    signals::end_as_by(signal_hook::consts::SIGINT);
}

/// From now on, a signal that ends the process first removes its unfinished outputs. This installs
/// signal handlers, so it is for a program to call. A signal that was set to be ignored stays so.
pub fn tidy_up_on_signals() {
    #[cfg(unix)]
    signals::listen_to_all_that_end();
}

#[cfg(unix)]
mod signals {
    use std::ffi::c_int;
    use std::sync::OnceLock;
    use std::time::{Duration, Instant};

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::{Handle, Signals};

    /// `timeout` and its like send one signal twice; a person takes longer.
    const QUICKEST_SECOND_PRESS: Duration = Duration::from_millis(500);

    pub(super) fn end_as_by(signal: c_int) {
        crate::unfinished::remove_all_and(|| {
            drop(signal_hook::low_level::emulate_default_handler(signal))
        });
    }

    pub(super) fn listen_to_all_that_end() {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        // Where the system does not say, `nohup` may be at work.
        let ignored = ignored
            .and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok())
            .unwrap_or(1 << (SIGHUP - 1));
        [SIGHUP, SIGINT, SIGTERM]
            .into_iter()
            .filter(|signal| ignored >> (signal - 1) & 1 == 0)
            .for_each(listen_to);
    }

    pub(super) fn listen_to(signal: c_int) {
        static LISTENER: OnceLock<Option<Handle>> = OnceLock::new();
        let start = || {
            let signals = Signals::new::<_, c_int>([]).ok()?;
            let handle = signals.handle();
            std::thread::Builder::new().spawn(|| answer(signals)).ok().map(|_| handle)
        };
        // Without a handler the signal ends the process all the same.
        let _ = LISTENER.get_or_init(start).as_ref().map(|handle| handle.add_signal(signal));
    }

    fn answer(mut signals: Signals) {
        let mut first = None;
        for signal in signals.forever() {
            let stop = super::ON_CTRL_C.get().filter(|_| signal == SIGINT);
            stop.inspect(|stop| stop.request());
            if stop.is_none()
                || first.get_or_insert_with(Instant::now).elapsed() > QUICKEST_SECOND_PRESS
            {
                end_as_by(signal);
            }
        }
    }
}

impl Stop {
    /// One that Ctrl-C requests; a second Ctrl-C ends the process. This installs a signal handler,
    /// so it is for a program to call, once. Outside Unix, Ctrl-C stays as it is.
    pub fn on_ctrl_c() -> Self {
        let stop = ON_CTRL_C.get_or_init(Self::default).clone();
        #[cfg(unix)]
        signals::listen_to(signal_hook::consts::SIGINT);
        stop
    }

    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets later work run.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
