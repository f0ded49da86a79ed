//! An IMAP server's responses, with envelopes, nested body structures and literals.

use crate::dice::Dice;
use crate::mail;
use crate::sdp::crlf_lines;
use crate::vocabulary::MONTHS;

pub const INVALID: &[&str] = &[
    "* 3 EXISTS\r\n",
    "a1 MAYBE done\r\n",
    "* 0 EXPUNGE\r\na1 OK done\r\n",
    "* 1 FETCH (FLAGS (\\Seen)\r\na1 OK done\r\n",
];

pub fn responses(count: usize) -> Vec<String> {
    Dice::new(11).distinct(count, response)
}

fn response(dice: &mut Dice) -> String {
    let (command, data) = match dice.roll(0..=11) {
        0 => ("CAPABILITY", capabilities(dice)),
        1 | 2 => ("SELECT", selection(dice)),
        3 => ("LIST", dice.list(2..=14, "\r\n", listing)),
        4 => ("SEARCH", format!("* SEARCH {}", dice.list(1..=40, " ", |dice| dice.number(5)))),
        5 => {
            let (folder, all, unseen) = (folder(dice), dice.number(5), dice.number(2));
            ("STATUS", format!("* STATUS {folder} (MESSAGES {all} UNSEEN {unseen})"))
        }
        6 => ("EXPUNGE", dice.list(1..=6, "\r\n", |dice| format!("* {} EXPUNGE", dice.number(4)))),
        _ => ("FETCH", dice.list(1..=4, "\r\n", fetch)),
    };
    let outcome = match dice.roll(0..=14) {
        0 => format!("NO [ALERT] {}", dice.sentence()),
        _ => format!("OK {command} completed (0.{:03} secs).", dice.roll(1..=999)),
    };
    format!("{data}\r\n{}{} {outcome}\r\n", dice.pick(&["a", "A0", "t."]), dice.number(4))
}

fn capabilities(dice: &mut Dice) -> String {
    const NAMES: &[&str] =
        &["IDLE", "STARTTLS", "AUTH=PLAIN", "AUTH=XOAUTH2", "UIDPLUS", "LITERAL+", "MOVE", "QUOTA"];
    format!("* CAPABILITY IMAP4rev1 {}", dice.list(2..=8, " ", |dice| dice.pick(NAMES).to_owned()))
}

fn selection(dice: &mut Dice) -> String {
    crlf_lines(&[
        format!("* FLAGS ({})", flags(dice)),
        format!("* OK [PERMANENTFLAGS (\\Seen \\Deleted \\*)] {}", dice.sentence()),
        format!("* {} EXISTS", dice.number(5)),
        format!("* {} RECENT", dice.roll(0..=9)),
        dice.maybe(50, |dice| format!("* OK [UNSEEN {}] First unseen.", dice.number(4))),
        format!("* OK [UIDVALIDITY {}] UIDs valid", dice.number(9)),
        format!("* OK [UIDNEXT {}] Predicted next UID", dice.number(6)),
    ])
}

fn listing(dice: &mut Dice) -> String {
    let flags = dice.pick(&["", "\\HasNoChildren", "\\HasChildren \\Noselect", "\\Marked \\Sent"]);
    format!("* LIST ({flags}) \"/\" {}", folder(dice))
}

fn folder(dice: &mut Dice) -> String {
    match dice.roll(0..=4) {
        0 => "INBOX".to_owned(),
        1 => dice.name(),
        _ => quoted(dice.list(1..=3, "/", Dice::name)),
    }
}

fn flags(dice: &mut Dice) -> String {
    const FLAGS: &[&str] = &["\\Seen", "\\Answered", "\\Flagged", "\\Draft", "$Forwarded", "Junk"];
    dice.list(0..=4, " ", |dice| dice.pick(FLAGS).to_owned())
}

fn fetch(dice: &mut Dice) -> String {
    let items = [
        format!("UID {} FLAGS ({})", dice.number(6), flags(dice)),
        dice.maybe(50, |dice| format!(" RFC822.SIZE {}", dice.number(7))),
        dice.maybe(40, |dice| {
            let (day, month, year) = (dice.roll(1..=28), dice.pick(MONTHS), dice.roll(1998..=2026));
            format!(" INTERNALDATE \"{day:2}-{month}-{year} {} {}\"", dice.clock(), dice.zone())
        }),
        dice.maybe(55, |dice| format!(" ENVELOPE {}", envelope(dice))),
        dice.maybe(45, |dice| format!(" BODYSTRUCTURE {}", structure(dice, 3))),
        dice.maybe(8, |dice| format!(" BODY[] {}", literal(mail::message(dice)))),
        dice.maybe(8, |dice| {
            let header = format!("Subject: {}\r\n\r\n", dice.phrase(2..=8));
            format!(" BODY[HEADER.FIELDS (SUBJECT)] {}", literal(header))
        }),
    ];
    format!("* {} FETCH ({})", dice.number(4), items.concat())
}

fn envelope(dice: &mut Dice) -> String {
    let from = addresses(dice);
    let fields = [
        quoted(format!("{} {}", dice.date(), dice.zone())),
        quoted(dice.phrase(2..=8) + dice.pick(&["", "", "", r#" \"draft\""#])),
        format!("{from} {from} {from}"),
        addresses(dice),
        or_nil(dice, addresses),
        "NIL".to_owned(),
        or_nil(dice, |dice| quoted(mail::identifier(dice))),
        quoted(mail::identifier(dice)),
    ];
    format!("({})", fields.join(" "))
}

fn addresses(dice: &mut Dice) -> String {
    let list = dice.list(1..=2, "", |dice| {
        let name = or_nil(dice, |dice| quoted(dice.full_name()));
        format!("({name} NIL \"{}\" \"{}\")", dice.word(), dice.domain())
    });
    format!("({list})")
}

fn structure(dice: &mut Dice, levels: u32) -> String {
    let (size, lines) = (dice.number(6), dice.number(3));
    match dice.roll(if levels == 0 { 4..=9 } else { 0..=9 }) {
        0..=2 => {
            let parts = dice.list(2..=3, "", |dice| structure(dice, levels - 1));
            let kind = dice.pick(&["MIXED", "ALTERNATIVE", "RELATED"]);
            format!("({parts} \"{kind}\" (\"BOUNDARY\" \"{}\") NIL NIL)", dice.token(12..=28))
        }
        3 => {
            let inner = format!("{} {}", envelope(dice), structure(dice, levels - 1));
            format!(r#"("MESSAGE" "RFC822" NIL NIL NIL "7BIT" {size} {inner} {lines})"#)
        }
        4 | 5 => {
            let kind = dice.pick(&[r#""IMAGE" "PNG""#, r#""APPLICATION" "PDF""#]);
            let disposition = format!(r#"("ATTACHMENT" ("FILENAME" "{}"))"#, dice.word());
            format!(r#"({kind} NIL NIL NIL "BASE64" {size} NIL {disposition} NIL)"#)
        }
        _ => {
            let kind = dice.pick(&["PLAIN", "HTML"]);
            let encoding = dice.pick(&["7BIT", "8BIT", "QUOTED-PRINTABLE"]);
            format!(r#"("TEXT" "{kind}" ("CHARSET" "UTF-8") NIL NIL "{encoding}" {size} {lines})"#)
        }
    }
}

fn or_nil(dice: &mut Dice, item: impl Fn(&mut Dice) -> String) -> String {
    if dice.chance(40) { "NIL".to_owned() } else { item(dice) }
}

fn quoted(text: String) -> String {
    format!("\"{text}\"")
}

fn literal(text: String) -> String {
    format!("{{{}}}\r\n{text}", text.len())
}
