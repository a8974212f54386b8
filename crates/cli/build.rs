//! Rebuilds the binary when a built-in file is added.

fn main() {
    println!("cargo::rerun-if-changed=models");
    println!("cargo::rerun-if-changed=schedules");
}
