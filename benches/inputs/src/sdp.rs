//! SDP descriptions, from a desk phone's few lines to a browser's offer.

use crate::dice::Dice;
use crate::uri;
use crate::vocabulary::BASE64;

pub const INVALID: &[&str] = &[
    "v=0\r\n",
    "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\n",
    "v=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nt=0 0\r\nm=audio x RTP/AVP 0\r\n",
];

pub fn descriptions(count: usize) -> Vec<String> {
    Dice::new(8).distinct(count, description)
}

pub(crate) fn description(dice: &mut Dice) -> String {
    let user = if dice.chance(50) { dice.word() } else { "-".to_owned() };
    let lines = [
        "v=0".to_owned(),
        format!("o={user} {} {} {}", dice.number(18), dice.number(4), address(dice)),
        format!("s={}", dice.phrase(1..=4)),
        dice.maybe(25, |dice| format!("i={}", dice.sentence())),
        dice.maybe(25, |dice| format!("u={}", uri::web(dice))),
        dice.maybe(30, |dice| format!("e={}", contact(dice))),
        dice.maybe(15, |dice| format!("p=+1 {} 555-01{}", dice.roll(201..=989), dice.number(2))),
        dice.maybe(70, |dice| format!("c={}", address(dice))),
        dice.maybe(25, |dice| format!("b=CT:{}", dice.number(4))),
        timing(dice),
        dice.maybe(5, |dice| format!("k=base64:{}==", dice.spell(BASE64, 22..=22))),
        dice.maybe(40, |dice| format!("a=tool:{} {}", dice.word(), dice.number(2))),
        dice.list(1..=3, "\r\n", media),
    ];
    crlf_lines(&lines) + "\r\n"
}

/// Joins the lines that are not empty.
pub(crate) fn crlf_lines(lines: &[String]) -> String {
    let present = lines.iter().map(String::as_str).filter(|line| !line.is_empty());
    present.collect::<Vec<_>>().join("\r\n")
}

fn address(dice: &mut Dice) -> String {
    match dice.roll(0..=9) {
        0 | 1 => format!("IN IP6 {}", dice.ipv6()),
        2 => format!("IN IP4 {}", dice.domain()),
        _ => format!("IN IP4 {}", dice.ipv4()),
    }
}

fn contact(dice: &mut Dice) -> String {
    match dice.roll(0..=3) {
        0 => dice.mailbox(),
        1 => format!("{} <{}>", dice.full_name(), dice.mailbox()),
        2 => format!("{} ({})", dice.mailbox(), dice.full_name()),
        _ => format!("{} {}", dice.mailbox(), dice.comment()),
    }
}

fn timing(dice: &mut Dice) -> String {
    if dice.chance(70) {
        return "t=0 0".to_owned();
    }
    let start = dice.roll(3_000_000_000..=4_000_000_000);
    crlf_lines(&[
        format!("t={start} {}", start + dice.roll(600..=9_000_000)),
        dice.maybe(40, |dice| format!("r={}d {}h 0 25h", dice.roll(1..=7), dice.roll(1..=3))),
        dice.maybe(20, |_| format!("z={} -1h {} 0", start + 86_400, start + 8_640_000)),
    ])
}

fn media(dice: &mut Dice) -> String {
    const AUDIO: &[&str] = &["opus/48000/2", "PCMU/8000", "G722/8000", "telephone-event/8000"];
    const VIDEO: &[&str] = &["VP8/90000", "H264/90000", "AV1/90000", "rtx/90000"];
    let (kind, codecs) = dice.pick(&[("audio", AUDIO), ("audio", AUDIO), ("video", VIDEO)]);
    let protocol = dice.pick(&["RTP/AVP", "RTP/SAVP", "UDP/TLS/RTP/SAVPF"]);
    let first = dice.roll(96..=120);
    let formats: Vec<_> = (first..first + dice.roll(1..=4)).map(|id| id.to_string()).collect();
    let mut lines = vec![
        format!("m={kind} {} {protocol} {}", dice.roll(1024..=65535), formats.join(" ")),
        dice.maybe(40, |dice| format!("c={}", address(dice))),
        dice.maybe(25, |dice| format!("b=AS:{}", dice.number(4))),
        format!("a={}", dice.pick(&["sendrecv", "sendonly", "recvonly", "rtcp-mux"])),
    ];
    for format in formats {
        lines.push(format!("a=rtpmap:{format} {}", dice.pick(codecs)));
        lines.push(dice.maybe(35, |dice| {
            format!("a=fmtp:{format} profile-level-id={};max-fr=30", dice.hex(6..=6))
        }));
    }
    if protocol.starts_with("UDP") {
        let fingerprint = dice.list(32..=32, ":", |dice| dice.hex(2..=2)).to_uppercase();
        lines.push(format!("a=ice-ufrag:{}", dice.token(4..=8)));
        lines.push(format!("a=ice-pwd:{}", dice.spell(BASE64, 22..=24)));
        lines.push(format!("a=fingerprint:sha-256 {fingerprint}"));
        lines.push(dice.list(0..=3, "\r\n", |dice| {
            let (id, priority, port) = (dice.number(9), dice.number(9), dice.roll(1024..=65535));
            format!("a=candidate:{id} 1 udp {priority} {} {port} typ host", dice.ipv4())
        }));
    }
    crlf_lines(&lines)
}
