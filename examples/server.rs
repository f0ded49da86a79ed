//! A server on the loopback address, for requests whose head gives the length of their body.
//!
//! It starts a client of its own, which sends its requests a few bytes at a time:
//! `cargo run --example server`.

use std::collections::HashMap;
use std::error::Error;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};

use murex::Parse;

/// The longest request. Without a bound, a client could fill the memory.
const LONGEST: usize = 1 << 16;

// No grammar can check that the body has this length, so the body is no part of it.
#[murex::grammar(
    head = ("GET " key | "PUT " key ' ' length) "\r\n";
    key = ['a'..='z' | '-']+;
    length = ('0'..='9')+;
)]
struct Head<'a> {
    key: &'a str,
    length: Option<u16>,
}

fn serve(mut client: TcpStream) -> Result<(), Box<dyn Error>> {
    let (mut store, mut held) = (HashMap::<String, Vec<u8>>::new(), Vec::new());
    loop {
        let request = match Head::parse_partial(&held) {
            Ok(head) => head.and_then(|(head, start)| {
                let end = start + usize::from(head.length.unwrap_or(0));
                Some((head, held.get(start..end)?, end))
            }),
            Err(error) => return Ok(writeln!(client, "bad request: {error}")?),
        };
        if let Some((Head { key, length }, body, end)) = request {
            match (length, store.get(key)) {
                (Some(_), _) => {
                    store.insert(key.to_owned(), body.to_vec());
                    writeln!(client, "stored {key}")?;
                }
                (None, Some(value)) => writeln!(client, "{key} is \"{}\"", value.escape_ascii())?,
                (None, None) => writeln!(client, "{key} is unknown")?,
            }
            held.drain(..end);
            continue;
        }
        let mut chunk = [0; 4096];
        match client.read(&mut chunk)? {
            0 if held.is_empty() => return Ok(()),
            0 => return Ok(writeln!(client, "the request is cut short")?),
            _ if held.len() > LONGEST => return Ok(writeln!(client, "the request is too long")?),
            length => held.extend(&chunk[..length]),
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let mut server = TcpStream::connect(listener.local_addr()?)?;
    let client = std::thread::spawn(move || {
        server.set_nodelay(true)?;
        // The first body looks like a request, and is not read as one.
        let requests = b"PUT dye 9\r\nGET dye\r\nGET dye\r\nGET vat\r\nPUT 7";
        requests.chunks(3).try_for_each(|piece| server.write_all(piece))?;
        server.shutdown(Shutdown::Write)?;
        io::copy(&mut server, &mut io::stdout())
    });
    serve(listener.accept()?.0)?;
    client.join().expect("the client does not panic")?;
    Ok(())
}
