//! Throwaway crates, for timing what a user's `cargo build` costs.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

pub const MUREX_DEPENDENCY: &str =
    concat!("murex = { path = '''", env!("CARGO_MANIFEST_DIR"), "/..''' }");

/// Exits with success if the grammar accepts the first argument.
const MAIN: &str = "mod grammar;

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    std::process::exit(i32::from(!grammar::accepts(&input)));
}
";

/// A binary crate with the default debug profile, removed when dropped.
pub struct Scratch(TempDir);

#[derive(Clone, Copy)]
pub struct Cost {
    pub time: Duration,
    /// The largest resident size that any one process of the build reached, where that is known.
    pub peak_bytes: Option<usize>,
}

impl Scratch {
    /// `dependencies` are lines of a manifest. They resolve to the benchmark's own versions.
    pub fn new(dependencies: &str) -> Result<Self> {
        let folder = tempfile::Builder::new().prefix("murex-bench").tempdir()?;
        let manifest = format!(
            "[package]\nname = \"scratch\"\nedition = \"2024\"\n\n\
             [workspace]\n\n[dependencies]\n{dependencies}\n"
        );
        fs::write(folder.path().join("Cargo.toml"), manifest)?;
        fs::write(folder.path().join("Cargo.lock"), include_str!("../Cargo.lock"))?;
        fs::create_dir(folder.path().join("src"))?;
        fs::write(folder.path().join("src/main.rs"), MAIN)?;
        Ok(Self(folder))
    }

    /// Writes the module that defines `pub fn accepts(&str) -> bool`, and builds. Writing the
    /// same text again is a touch.
    pub fn build(&self, grammar: &str) -> Result<Cost> {
        fs::write(self.0.path().join("src/grammar.rs"), grammar)?;
        let mut builder = Command::new(std::env::current_exe()?);
        let output = succeed(builder.arg("--build-scratch").arg(self.0.path()))?;
        let report = String::from_utf8(output.stdout)?;
        let mut fields = report.split_whitespace();
        let seconds = fields.next().context("the build reported no time")?.parse()?;
        let peak_bytes = fields.next().map(str::parse).transpose()?;
        Ok(Cost { time: Duration::from_secs_f64(seconds), peak_bytes })
    }

    /// The quickest of some builds, each of which expands the macros again, and their highest peak.
    pub fn rebuild(&self, grammar: &str, rounds: u32) -> Result<Cost> {
        let mut best = self.build(grammar)?;
        for _ in 1..rounds {
            let Cost { time, peak_bytes } = self.build(grammar)?;
            best = Cost { time: time.min(best.time), peak_bytes: peak_bytes.max(best.peak_bytes) };
        }
        Ok(best)
    }

    /// The size of the program that was last written, built with `--release` and stripped.
    pub fn release_bytes(&self) -> Result<usize> {
        let mut cargo = cargo("build", self.0.path());
        succeed(cargo.arg("--release").env("CARGO_PROFILE_RELEASE_STRIP", "true"))?;
        Ok(fs::read(self.0.path().join("target/release/scratch"))?.len())
    }

    pub fn clean(&self) -> Result<()> {
        succeed(&mut cargo("clean", self.0.path())).map(drop)
    }

    /// Asks the program that was last built.
    pub fn accepts(&self, input: &str) -> Result<bool> {
        let program = self.0.path().join("target/debug/scratch");
        Ok(Command::new(program).arg(input).status()?.success())
    }
}

/// Builds the crate in `folder`, and prints the seconds and the peak bytes that it took.
///
/// This runs in a process of its own, because the system keeps one high-water mark for all the
/// children that a process has ever had.
pub fn build_and_report(folder: &Path) -> Result<()> {
    let start = Instant::now();
    succeed(&mut cargo("build", folder))?;
    println!("{}", start.elapsed().as_secs_f64());
    #[cfg(unix)]
    {
        use nix::sys::resource::{UsageWho, getrusage};
        let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
        println!("{}", getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() * unit);
    }
    Ok(())
}

/// Cargo with no shared build folder, compiler cache or flags from the caller's set-up.
fn cargo(subcommand: &str, folder: &Path) -> Command {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args([subcommand, "--offline", "--quiet"]).current_dir(folder);
    cargo.env("CARGO_TARGET_DIR", "target").env("CARGO_BUILD_BUILD_DIR", "target");
    cargo.env("RUSTC_WRAPPER", "").env("CARGO_ENCODED_RUSTFLAGS", "");
    cargo.env_remove("CARGO_INCREMENTAL");
    cargo
}

fn succeed(command: &mut Command) -> Result<Output> {
    let output = command.output()?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    Ok(output)
}
