//! Writes generated messages and programs to a folder, to be read or given to another recognizer.

use std::error::Error;
use std::fs;
use std::path::PathBuf;

use murex_inputs::{dhall, imap, mail, sdp, sip};

const COUNT: usize = 100;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: samples FOLDER")?);
    fs::create_dir_all(&folder)?;
    for (kind, samples) in [
        ("sip", sip::messages(COUNT)),
        ("imap", imap::responses(COUNT)),
        ("sdp", sdp::descriptions(COUNT)),
        ("mail", mail::messages(COUNT)),
        ("dhall", dhall::programs(COUNT)),
    ] {
        for (index, sample) in samples.iter().enumerate() {
            fs::write(folder.join(format!("{index:02}.{kind}")), sample)?;
        }
    }
    Ok(())
}
