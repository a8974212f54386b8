//! Schedule tuning and resumable design sweeps.
