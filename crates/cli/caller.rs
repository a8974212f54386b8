//! The program that called a command as a library, if one did. Each call has threads of its own,
//! so calls can run side by side.

use std::cell::OnceCell;
use std::sync::Arc;

thread_local! {
    static CURRENT: OnceCell<Arc<Caller>> = const { OnceCell::new() };
}

/// Takes what the command would have printed on standard error.
pub type Listener = Arc<dyn Fn(&str) + Send + Sync>;

pub struct Caller {
    pub listener: Option<Listener>,
    /// Stands in for Ctrl-C.
    pub stop: specsc_files::Stop,
}

impl Caller {
    /// `None` on the command line.
    pub fn current() -> Option<Arc<Self>> {
        CURRENT.with(|current| current.get().cloned())
    }

    pub fn adopt_this_thread(self: &Arc<Self>) {
        CURRENT.with(|current| drop(current.set(Arc::clone(self))));
    }
}
