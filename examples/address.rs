//! Prints the parts of a web address.
//!
//! `cargo run --example address -- 'https://ada@example.org:8080/a/b?x=1'`

use std::process::ExitCode;

use murex::{Parser, parser};

static ADDRESS: Parser = parser! {
    #![keep(scheme, user, host, port, segment, query)]

    // Only the `@` tells a user from a host, and it comes last. That needs no care here.
    address = scheme "://" (user '@')? host (':' port)? ('/' segment)* ('?' query)?;
    scheme  = ('a'..='z')+;
    user    = plain+;
    host    = plain+;
    port    = ('0'..='9')+;
    segment = plain*;
    query   = (plain | ['=' | '&'])*;
    plain   = ['a'..='z' | 'A'..='Z' | '0'..='9' | '-' | '.' | '_'];
};

fn main() -> ExitCode {
    let address = std::env::args_os().nth(1).unwrap_or_else(|| "https://example.org/a".into());
    match ADDRESS.parse(address.as_encoded_bytes()) {
        Ok(tree) => {
            tree.children().for_each(|part| println!("{:8} {part}", part.name()));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
