//! Pulls the `key=value` fields out of a log on standard input. A value in brackets may nest.
//!
//! `echo '09:15:07 WARN slow path=/a took=(db 12ms, (retry 2))' | cargo run --example fields`

use std::io::{self, Read, Write};

use murex::{Parser, parser};

static ENTRY: Parser = parser! {
    #![unambiguous]
    #![keep(time, level, key, value)]

    entry = time ' ' level (' ' (field | word - (key '=' word)))*;
    time  = regex("[0-9]{2}:[0-9]{2}:[0-9]{2}");
    level = "INFO" | "WARN" | "ERROR";
    field = key '=' value;
    key   = ('a'..='z')+;
    value = group | word;
    group = '(' (word_part | ' ' | group)* ')';
    word  = word_part+;
    word_part = [^ '\0'..=' ' | '(' | ')' | '\x7F'..='\u{9F}'];
};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut log = Vec::new();
    io::stdin().read_to_end(&mut log)?;
    let mut out = io::stdout().lock();
    for entry in ENTRY.find_iter(&log) {
        let entry = entry?;
        let (Some(time), Some(level)) = (entry.get("time"), entry.get("level")) else { continue };
        for (key, value) in entry.all("key").zip(entry.all("value")) {
            writeln!(out, "{time}\t{level}\t{key}\t{value}")?;
        }
    }
    Ok(())
}
