//! Builds this program again for the processor that it runs on, and runs the groups with peers.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::options::Options;

const GROUPS: [&str; 7] = ["json", "cold", "uri", "arithmetic", "search", "trees", "tokens"];

pub fn run(options: &Options) -> Result<()> {
    println!("\n# With `target-cpu=native`, and `-march=native` for C and C++");
    let folder = env!("CARGO_MANIFEST_DIR");
    let status = Command::new(env!("CARGO"))
        .args(["run", "--release", "--quiet", "--manifest-path", &format!("{folder}/Cargo.toml")])
        .args(["--target-dir", &format!("{folder}/target/native"), "--"])
        .args(GROUPS)
        .args(options.flags())
        .env("CARGO_ENCODED_RUSTFLAGS", "-Ctarget-cpu=native")
        .envs([("CFLAGS", "-march=native"), ("CXXFLAGS", "-march=native")])
        .status()?;
    ensure!(status.success(), "the native run failed");
    Ok(())
}
