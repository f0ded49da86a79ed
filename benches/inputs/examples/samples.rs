//! Writes generated messages and programs to a folder, to be read or given to another recognizer.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use murex_inputs::sql::Conditions;
use murex_inputs::{c, dhall, imap, mail, sdp, sip, sql};

const COUNT: usize = 100;
const LENGTH: usize = 10_000;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: samples FOLDER")?);
    fs::create_dir_all(&folder)?;
    let seeded = |text: fn(u64) -> String| (0..COUNT as u64).map(text).collect();
    for (kind, samples) in [
        ("sip", sip::messages(COUNT)),
        ("imap", imap::responses(COUNT)),
        ("sdp", sdp::descriptions(COUNT)),
        ("mail", mail::messages(COUNT)),
        ("dhall", dhall::programs(COUNT)),
        ("c", seeded(|seed| c::program(seed, LENGTH))),
        ("sql", seeded(|seed| sql::script(seed, LENGTH, Conditions::AreValues))),
        ("tsql", seeded(|seed| sql::script(seed, LENGTH, Conditions::StandApart))),
    ] {
        for (index, sample) in samples.iter().enumerate() {
            fs::write(folder.join(format!("{index:02}.{kind}")), sample)?;
        }
    }
    Ok(())
}
