//! Absolute URIs.

use crate::dice::Dice;
use crate::vocabulary::ALPHANUMERIC;

pub const INVALID: &[&str] = &[
    "",
    "no-scheme",
    "1st://example.com/",
    "http://example.com/a b",
    "http://example.com/%4g",
    "http://example.com:80a/",
    "http://example.com/#a#b",
    "http://[2001:db8::1::2]/",
    "http://[1:2:3:4:5:6:7:8:9]/",
    "http://[::1:2:3:4:5:6:7:8]/",
    "http://[::192.0.2.256]/",
];

/// URIs of about 50 bytes, most of them web addresses.
pub fn short(count: usize) -> Vec<String> {
    Dice::new(2).distinct(count, |dice| match dice.roll(0..=19) {
        0 => format!("mailto:{}?subject={}", dice.mailbox(), escaped(dice)),
        1 => format!("urn:{}:{}", dice.word(), dice.list(3..=5, "-", |dice| dice.hex(4..=8))),
        2 => format!("file:///{}.txt", dice.list(2..=6, "/", Dice::word)),
        3 => format!("ftp://{}:{}@{}/", dice.word(), dice.token(6..=12), host(dice)),
        _ => web(dice),
    })
}

/// One URI of `size` bytes or a little more, with runs of thousands of bytes between escapes.
pub fn long(size: usize) -> String {
    let dice = &mut Dice::new(3);
    let alphabet = format!("{ALPHANUMERIC}-_");
    let mut uri = format!("https://{}", dice.domain());
    while uri.len() < size / 2 {
        uri += &format!("/{}", dice.spell(&alphabet, 200..=4000));
    }
    uri += "?v=1";
    while uri.len() < size {
        uri += &format!("&{}={}%3D", dice.word(), dice.spell(&alphabet, 200..=4000));
    }
    uri + "#end"
}

pub(crate) fn web(dice: &mut Dice) -> String {
    let (scheme, host) = (dice.pick(&["https", "https", "https", "http", "wss"]), host(dice));
    let port = dice.maybe(12, |dice| format!(":{}", dice.roll(80..=9999)));
    let path = dice.list(1..=4, "/", |dice| match dice.roll(0..=9) {
        0 => escaped(dice),
        1 | 2 => dice.number(7),
        _ => dice.word(),
    });
    let extension = dice.pick(&["", "", "", ".html", ".png", "/"]);
    let pair = |dice: &mut Dice| format!("{}={}", dice.word(), dice.token(1..=8));
    let query = dice.maybe(40, |dice| format!("?{}", dice.list(1..=2, "&", pair)));
    let fragment = dice.maybe(12, |dice| format!("#{}", dice.word()));
    format!("{scheme}://{host}{port}/{path}{extension}{query}{fragment}")
}

fn host(dice: &mut Dice) -> String {
    match dice.roll(0..=19) {
        0 => format!("[{}]", dice.ipv6()),
        1 | 2 => dice.ipv4(),
        _ => dice.domain(),
    }
}

fn escaped(dice: &mut Dice) -> String {
    format!("{}{}{}", dice.word(), dice.pick(&["%20", "%2F", "%C3%A9"]), dice.word())
}
