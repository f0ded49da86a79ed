//! A program that `corpus.rs` builds without optimisation. Its argument is the folder of suites.

use serde_json::Value;

#[murex::grammar(include "rfc3986.txt"; URI)]
#[derive(Debug, PartialEq)]
struct Uri<'a> {
    scheme: &'a str,
    host: Option<&'a str>,
    #[rule(query)]
    search: Option<&'a str>,
    segment: Vec<&'a str>,
}

#[murex::grammar(include "rfc3339.txt"; date_time)]
mod time {
    #[derive(Debug)]
    pub struct DateTime {
        pub date_fullyear: u16,
        pub date_month: u8,
        pub date_mday: u8,
        pub time_hour: u8,
        pub time_minute: u8,
        pub time_second: u8,
        pub time_secfrac: Option<f64>,
        pub offset: Option<TimeNumoffset>,
    }

    #[derive(Debug)]
    pub struct TimeNumoffset {
        pub time_hour: u8,
        pub time_minute: u8,
    }
}

#[murex::grammar(include "rfc5322.txt"; addr_spec)]
struct Address<'a> {
    local_part: &'a str,
    domain: &'a str,
}

#[murex::grammar(include "rfc8259.txt"; JSON_text)]
mod json {
    pub enum Value<'a> {
        Null,
        True,
        False,
        Number(&'a str),
        String(Text<'a>),
        Array(Vec<Value<'a>>),
        Object(Vec<Member<'a>>),
    }

    pub struct Member<'a>(pub Text<'a>, pub Value<'a>);

    #[rule(string)]
    pub struct Text<'a> {
        pub char: Vec<&'a str>,
    }
}

fn unescaped(text: &json::Text) -> String {
    let units = text.char.iter().flat_map(|written| match written.strip_prefix('\\') {
        None => written.encode_utf16().collect(),
        Some(escape) => vec![match "bfnrt".find(escape) {
            Some(index) => [8, 12, 10, 13, 9][index],
            None if escape.len() == 1 => escape.as_bytes()[0].into(),
            None => u16::from_str_radix(&escape[1..], 16).unwrap(),
        }],
    });
    String::from_utf16(&units.collect::<Vec<_>>()).unwrap()
}

fn converted(value: &json::Value) -> Value {
    match value {
        json::Value::Null => Value::Null,
        json::Value::True => true.into(),
        json::Value::False => false.into(),
        json::Value::Number(number) => Value::Number(number.parse().unwrap()),
        json::Value::String(text) => unescaped(text).into(),
        json::Value::Array(values) => values.iter().map(converted).collect(),
        json::Value::Object(members) => {
            members.iter().map(|m| (unescaped(&m.0), converted(&m.1))).collect()
        }
    }
}

/// The valid cases of a suite for one rule.
fn sentences(suite: &str, rule: &str) -> Vec<String> {
    let path = format!("{}/{suite}/cases.jsonl", std::env::args().nth(1).unwrap());
    let text = std::fs::read_to_string(path).unwrap();
    let cases = text.lines().map(|line| line.parse::<Value>().unwrap());
    let input = |case: Value| {
        let hex = case["hex"].as_str().unwrap();
        let bytes =
            (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap());
        String::from_utf8(bytes.collect()).unwrap()
    };
    let all: Vec<_> =
        cases.filter(|case| case["accept"] == true && case["rule"] == rule).map(input).collect();
    assert!(!all.is_empty(), "{suite} has no case of {rule}");
    all
}

fn main() {
    let (host, search, segment) = (Some("example.org"), Some("x"), vec!["a", "b"]);
    assert_eq!(
        Uri::parse("https://example.org/a/b?x"),
        Ok(Uri { scheme: "https", host, search, segment })
    );
    for text in sentences("uri", "URI") {
        let (uri, front) = (Uri::parse(&text).unwrap(), text.split('#').next().unwrap());
        assert_eq!(uri.scheme, text.split(':').next().unwrap());
        assert_eq!(uri.search, front.split_once('?').map(|(_, query)| query));
    }

    for text in sentences("datetime", "date-time") {
        let t = time::DateTime::parse(&text).unwrap();
        let date = format!("{:04}-{:02}-{:02}", t.date_fullyear, t.date_month, t.date_mday);
        let clock = format!("{:02}:{:02}:{:02}", t.time_hour, t.time_minute, t.time_second);
        let zone =
            t.offset.map_or("Z".into(), |z| format!("{:02}:{:02}", z.time_hour, z.time_minute));
        assert!(
            text[..10] == date && text[11..19] == clock && text.to_uppercase().ends_with(&zone),
            "{text}"
        );
        assert_eq!(t.time_secfrac.is_some(), text.contains('.'));
    }

    assert_eq!(Address::parse("\"a@b\"@(c@d)e").unwrap().local_part, "\"a@b\"");
    for text in sentences("email", "addr-spec") {
        let Address { local_part, domain } = Address::parse(&text).unwrap();
        assert_eq!(format!("{local_part}@{domain}"), text);
    }

    for text in sentences("json", "JSON-text") {
        assert_eq!(converted(&json::Value::parse(&text).unwrap()), text.parse::<Value>().unwrap());
    }
    // The default limit is what a debug build can really do, on a thread of the usual size.
    let deep = std::thread::Builder::new().stack_size(2 << 20).spawn(|| {
        [512, 513]
            .map(|levels| json::Value::parse(&("[".repeat(levels) + &"]".repeat(levels))).is_ok())
    });
    assert_eq!(deep.unwrap().join().unwrap(), [true, false]);
    println!("all filled");
}
