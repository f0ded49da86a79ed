//! Files of many records, and the heads of requests.

use crate::dice::Dice;

const LETTERS: &str = "abcdefghijklmnopqrstuvwxyz";

/// About `length` bytes of records, and how many there are.
fn file(length: usize, record: impl Fn(&mut Dice) -> String) -> (String, u64) {
    let (mut dice, mut text, mut count) = (Dice::new(1), String::new(), 0);
    while text.len() < length {
        text += &record(&mut dice);
        count += 1;
    }
    (text, count)
}

fn words(dice: &mut Dice) -> String {
    dice.list(2..=9, " ", |dice| dice.spell(LETTERS, 2..=9))
}

/// Five fields. One is quoted, and may have several lines.
pub fn csv(length: usize) -> (String, u64) {
    file(length, |dice| {
        let (id, name, price) =
            (dice.roll(1..=999_999), dice.spell(LETTERS, 4..=12), dice.roll(1..=9999));
        let (note, tag) = (dice.list(1..=2, ",\r\n", words), dice.spell(LETTERS, 0..=6));
        format!("{id},{name},{price}.50,\"{note}\",{tag}\r\n")
    })
}

/// An object on each line.
pub fn json_lines(length: usize) -> (String, u64) {
    file(length, |dice| {
        let (id, note) = (dice.roll(1..=999_999), words(dice));
        let sizes = dice.list(0..=5, ",", |dice| dice.roll(0..=999).to_string());
        format!(
            "{{\"id\":{id},\"note\":\"{note}\",\"sizes\":[{sizes}],\"sold\":{}}}\n",
            dice.chance(50)
        )
    })
}

/// Requests in the manner of HTTP/1.1. One in five has a body after its head.
pub fn requests(count: usize) -> Vec<String> {
    Dice::new(1).distinct(count, |dice| {
        let path = dice.list(1..=4, "/", |dice| dice.spell(LETTERS, 2..=10));
        let fields = dice.list(4..=12, "\r\n", |dice| {
            format!("X-{}: {}", dice.spell(LETTERS, 4..=12), words(dice))
        });
        let body = dice.maybe(20, words);
        let method = if body.is_empty() { "GET" } else { "POST" };
        format!("{method} /{path} HTTP/1.1\r\nHost: www.example.org\r\n{fields}\r\n\r\n{body}")
    })
}
