//! Mail messages, with trace fields, groups, nested comments, folded lines and attachments.

use crate::dice::Dice;
use crate::sdp::crlf_lines;
use crate::vocabulary::BASE64;

pub const INVALID: &[&str] =
    &["no colon here\r\n\r\n", "Subject: no line end", ": no name\r\n", "To: a@b\r\n\r\ncafé\r\n"];

pub fn messages(count: usize) -> Vec<String> {
    Dice::new(10).distinct(count, message)
}

pub(crate) fn message(dice: &mut Dice) -> String {
    let (content_type, body) = body(dice);
    let head = crlf_lines(&[
        dice.maybe(60, |dice| format!("Return-Path: <{}>", dice.mailbox())),
        dice.list(1..=4, "\r\n", received),
        dice.maybe(35, signature),
        format!("From: {}", mailbox(dice)),
        format!("To: {}", addresses(dice)),
        dice.maybe(30, |dice| format!("Cc: {}", addresses(dice))),
        dice.maybe(15, |dice| format!("Reply-To: {}", mailbox(dice))),
        format!("Subject: {}{}", dice.pick(&["", "", "Re: ", "Fwd: "]), dice.phrase(2..=9)),
        format!("Date: {}", date(dice)),
        format!("Message-ID: {}", identifier(dice)),
        dice.maybe(35, |dice| format!("In-Reply-To: {}", identifier(dice))),
        dice.maybe(35, |dice| format!("References: {}", dice.list(1..=4, "\r\n ", identifier))),
        dice.maybe(8, |dice| format!("Keywords: {}", dice.list(1..=4, ", ", Dice::word))),
        dice.list(0..=3, "\r\n", |dice| format!("X-{}: {}", dice.name(), dice.token(2..=30))),
        dice.maybe(80, |dice| {
            format!("MIME-Version: 1.0{}", dice.maybe(15, |dice| format!(" {}", dice.comment())))
        }),
        format!("Content-Type: {content_type}"),
    ]);
    format!("{head}\r\n\r\n{body}\r\n")
}

pub(crate) fn identifier(dice: &mut Dice) -> String {
    format!("<{}.{}@{}>", dice.number(12), dice.token(6..=18), dice.domain())
}

fn received(dice: &mut Dice) -> String {
    let from = format!("from {} ({} [{}])", dice.domain(), dice.domain(), dice.ipv4());
    let by = format!("by {} {} with ESMTPS id {}", dice.domain(), dice.comment(), dice.hex(8..=14));
    let recipient = dice.maybe(50, |dice| format!("\r\n\tfor <{}>", dice.mailbox()));
    format!("Received: {from}\r\n\t{by}{recipient}; {}", date(dice))
}

fn signature(dice: &mut Dice) -> String {
    let (domain, hash) = (dice.domain(), dice.spell(BASE64, 43..=43));
    let signature = dice.list(2..=5, "\r\n\t ", |dice| dice.spell(BASE64, 68..=68));
    format!("DKIM-Signature: v=1; a=rsa-sha256; d={domain};\r\n\tbh={hash}=;\r\n\tb={signature}")
}

fn date(dice: &mut Dice) -> String {
    format!("{} {}{}", dice.date(), dice.zone(), dice.pick(&["", "", " (UTC)", " (local time)"]))
}

fn addresses(dice: &mut Dice) -> String {
    dice.list(1..=3, ",\r\n ", |dice| match dice.roll(0..=11) {
        0 => format!("{}: {};", dice.full_name(), dice.list(0..=3, ", ", mailbox)),
        _ => mailbox(dice),
    })
}

fn mailbox(dice: &mut Dice) -> String {
    let address = dice.mailbox();
    match dice.roll(0..=9) {
        0 | 1 => address,
        2 => format!("{address} {}", dice.comment()),
        3 => format!("{} {} <{address}>", dice.name(), dice.comment()),
        4 | 5 => format!("\"{}, {}\" <{address}>", dice.name(), dice.name()),
        _ => format!("{} <{address}>", dice.full_name()),
    }
}

/// A content type, and a body of that type.
fn body(dice: &mut Dice) -> (String, String) {
    let text = dice.list(1..=4, "\r\n\r\n", |dice| {
        let quoting = dice.pick(&["", "", "", "> ", "> > "]);
        dice.list(1..=5, "\r\n", |dice| format!("{quoting}{}", dice.sentence()))
    });
    if dice.chance(85) {
        return ("text/plain; charset=us-ascii".to_owned(), text);
    }
    let boundary = dice.token(16..=28);
    let attachment = dice.list(4..=30, "\r\n", |dice| dice.spell(BASE64, 76..=76));
    let body = format!(
        "--{boundary}\r\nContent-Type: text/plain\r\n\r\n{text}\r\n\
         --{boundary}\r\nContent-Transfer-Encoding: base64\r\n\r\n{attachment}\r\n--{boundary}--"
    );
    (format!("multipart/mixed;\r\n boundary=\"{boundary}\""), body)
}
