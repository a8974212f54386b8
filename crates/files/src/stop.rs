use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Asks long work to end early, from any thread. Clones share one request.
#[derive(Debug, Clone, Default)]
pub struct Stop(Arc<AtomicBool>);

/// Ends the process as Ctrl-C does by default, which is how a shell knows to leave its loop.
pub fn end_as_by_ctrl_c() {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
}

impl Stop {
    /// One that Ctrl-C requests; a second Ctrl-C ends the process. This installs a signal handler,
    /// so it is for a program to call, once. Outside Unix, Ctrl-C stays as it is.
    pub fn on_ctrl_c() -> Self {
        let stop = Self::default();
        #[cfg(unix)]
        if let Ok(mut signals) = signal_hook::iterator::Signals::new([signal_hook::consts::SIGINT])
        {
            let (stop, mut first) = (stop.clone(), None);
            std::thread::spawn(move || {
                for _ in signals.forever() {
                    stop.request();
                    // `timeout` and its like send one signal twice; a person takes longer.
                    if first.get_or_insert_with(std::time::Instant::now).elapsed().as_millis() > 500
                    {
                        end_as_by_ctrl_c();
                    }
                }
            });
        }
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
