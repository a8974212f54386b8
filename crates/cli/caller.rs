//! The program that called a command as a library, if one did. Each call has threads of its own,
//! so calls can run side by side.

use std::cell::OnceCell;
use std::sync::{Arc, Mutex, PoisonError};

thread_local! {
    static CURRENT: OnceCell<Arc<Caller>> = const { OnceCell::new() };
}

#[derive(Debug, Default)]
pub struct Caller {
    /// What the command would have printed on standard error.
    messages: Mutex<Vec<String>>,
    /// Stands in for Ctrl-C.
    pub stop: specsc_files::Stop,
}

impl Caller {
    /// `None` on the command line.
    pub fn current() -> Option<Arc<Self>> {
        CURRENT.with(|current| current.get().cloned())
    }

    pub fn tell(&self, message: String) {
        self.messages.lock().unwrap_or_else(PoisonError::into_inner).push(message);
    }
}
