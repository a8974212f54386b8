//! Rebuilds the crate when a Verilog module is added or changed.

fn main() {
    println!("cargo::rerun-if-changed=core");
}
