//! SIP requests and responses, with folded lines, short header names, comments and SDP bodies.

use crate::dice::Dice;
use crate::sdp::{self, crlf_lines};

pub const INVALID: &[&str] = &[
    "INVITE sip:a@example.com SIP/2.0\r\n",
    "INVITE sip:a@example.com\r\n\r\n",
    "SIP/2.0 20 OK\r\n\r\n",
    "SIP/2.0 200 OK\r\nno colon here\r\n\r\n",
];

const METHODS: &[&str] =
    &["INVITE", "INVITE", "ACK", "BYE", "CANCEL", "OPTIONS", "REGISTER", "SUBSCRIBE", "NOTIFY"];
const STATUSES: &[&str] = &[
    "100 Trying",
    "180 Ringing",
    "200 OK",
    "200 OK",
    "302 Moved Temporarily",
    "401 Unauthorized",
    "486 Busy Here",
    "503 Service Unavailable",
];

pub fn messages(count: usize) -> Vec<String> {
    Dice::new(9).distinct(count, message)
}

fn message(dice: &mut Dice) -> String {
    let method = dice.pick(METHODS);
    let first = if dice.chance(55) {
        format!("{method} {} SIP/2.0", uri(dice))
    } else {
        format!("SIP/2.0 {}", dice.pick(STATUSES))
    };
    let body = if method == "INVITE" { sdp::description(dice) } else { String::new() };
    let terse = dice.chance(12);
    let name = |long, short| if terse { short } else { long };
    let tag = |dice: &mut Dice| format!(";tag={}", dice.token(6..=16));
    let head = crlf_lines(&[
        first,
        dice.list(1..=3, "\r\n", |dice| format!("{}: {}", name("Via", "v"), via(dice))),
        dice.maybe(60, |dice| format!("Max-Forwards: {}", dice.roll(60..=70))),
        format!("{}: {}{}", name("From", "f"), party(dice), tag(dice)),
        format!("{}: {}{}", name("To", "t"), party(dice), dice.maybe(50, tag)),
        format!("{}: {}@{}", name("Call-ID", "i"), dice.hex(12..=32), host(dice)),
        format!("CSeq: {} {method}", dice.number(5)),
        dice.maybe(70, |dice| format!("{}: {}", name("Contact", "m"), party(dice))),
        dice.list(1..=6, "\r\n", optional_header),
        if body.is_empty() { String::new() } else { "Content-Type: application/sdp".to_owned() },
        format!("{}: {}", name("Content-Length", "l"), body.len()),
    ]);
    format!("{head}\r\n\r\n{body}")
}

fn optional_header(dice: &mut Dice) -> String {
    let comma = dice.pick(&[", ", ", ", ",", ",\r\n "]);
    let one_of = |choices: &'static [&str]| move |dice: &mut Dice| dice.pick(choices).to_owned();
    match dice.roll(0..=13) {
        0 => format!("Allow: {}", dice.list(3..=8, comma, one_of(METHODS))),
        1 => {
            let options = one_of(&["replaces", "timer", "100rel", "path", "gruu", "outbound"]);
            format!("Supported: {}", dice.list(1..=4, comma, options))
        }
        2 | 3 => {
            let header = dice.pick(&["User-Agent", "Server"]);
            let comment = dice.maybe(60, |dice| format!(" {}", dice.comment()));
            format!("{header}: {}/{}.{}{comment}", dice.name(), dice.number(2), dice.number(2))
        }
        4 => {
            let hops = dice.list(1..=3, comma, |dice| format!("<sip:{};lr>", host(dice)));
            format!("{}: {hops}", dice.pick(&["Route", "Record-Route"]))
        }
        5 => {
            let fields = [
                format!("username=\"{}\"", dice.word()),
                format!("realm=\"{}\"", dice.domain()),
                format!("nonce=\"{}\"", dice.hex(16..=32)),
                format!("uri=\"{}\"", uri(dice)),
                format!("response=\"{}\"", dice.hex(32..=32)),
                format!("algorithm=MD5, qop=auth, nc={:08x}", dice.roll(1..=40)),
            ];
            format!("Authorization: Digest {}", fields.join(comma))
        }
        6 => {
            let (realm, nonce) = (dice.domain(), dice.hex(16..=32));
            format!("WWW-Authenticate: Digest realm=\"{realm}\"{comma}nonce=\"{nonce}\"")
        }
        7 => format!("Date: {} GMT", dice.date()),
        8 => format!("Expires: {}", dice.number(4)),
        9 => format!("Subject: {} {}", dice.phrase(1..=5), dice.foreign_word()),
        10 => format!("Accept: application/sdp{comma}text/{};q=0.{}", dice.word(), dice.number(2)),
        11 => format!("Retry-After: {} {};duration=60", dice.number(3), dice.comment()),
        12 => format!("P-Asserted-Identity: {}", party(dice)),
        _ => format!("X-{}: {}", dice.name(), dice.token(4..=24)),
    }
}

fn via(dice: &mut Dice) -> String {
    let (transport, host) = (dice.pick(&["UDP", "UDP", "TCP", "TLS"]), host(dice));
    let received = dice.maybe(30, |dice| format!(";received={};rport", dice.ipv4()));
    let fold = dice.maybe(8, |_| "\r\n ".to_owned());
    format!("SIP/2.0/{transport} {host}{fold};branch=z9hG4bK{}{received}", dice.token(6..=20))
}

fn party(dice: &mut Dice) -> String {
    match dice.roll(0..=2) {
        0 => format!("<{}>", uri(dice)),
        1 => format!("{} <{}>", dice.name(), uri(dice)),
        _ => format!("\"{}\" <{}>", dice.full_name(), uri(dice)),
    }
}

fn uri(dice: &mut Dice) -> String {
    let scheme = dice.pick(&["sip", "sip", "sip", "sips"]);
    if dice.chance(25) {
        return format!("{scheme}:+1555{:07}@{};user=phone", dice.roll(0..=9_999_999), host(dice));
    }
    let parameter = dice.pick(&["", "", "", ";transport=tcp", ";ob"]);
    format!("{scheme}:{}@{}{parameter}", dice.word(), host(dice))
}

fn host(dice: &mut Dice) -> String {
    match dice.roll(0..=9) {
        0 => format!("[{}]:5061", dice.ipv6()),
        1..=4 => format!("{}:{}", dice.ipv4(), dice.roll(5060..=5090)),
        _ => dice.domain(),
    }
}
