//! Sums a ledger of any size from standard input, a typed entry at a time.
//!
//! `printf 'vat,-120,"two\nlines"\ndye,45,\n' | cargo run --example ledger`

use std::collections::BTreeMap;
use std::io;
use std::process::ExitCode;

use murex::Parse;

#[murex::grammar(
    ledger = (entry '\n')*;
    entry = account ',' amount ',' ('"' [^ '"']* '"')?;
    account = ('a'..='z')+;
    amount = '-'? ('0'..='9')+;
)]
mod ledger {
    pub struct Ledger;

    pub struct Entry<'a> {
        pub account: &'a str,
        pub amount: i64,
    }
}

fn sums() -> io::Result<BTreeMap<String, i128>> {
    let mut entries = ledger::Ledger::each::<ledger::Entry, _>(io::stdin());
    let mut sums = BTreeMap::new();
    while let Some(entry) = entries.next()? {
        *sums.entry(entry.account.to_owned()).or_default() += i128::from(entry.amount);
    }
    Ok(sums)
}

fn main() -> ExitCode {
    match sums() {
        Ok(sums) => sums.iter().for_each(|(account, sum)| println!("{account}: {sum}")),
        Err(error) => {
            println!("{error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
