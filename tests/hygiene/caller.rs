//! Prints the arguments that the library accepts, after checking its general engine.

fn main() {
    for bits in 0..1 << 12 {
        let word: Vec<_> = (0..12).map(|bit| b"ab"[bits >> bit & 1]).collect();
        assert_eq!(user::EVEN.accepts(&word), word.iter().eq(word.iter().rev()));
        let nodes = user::HALVES.parse(&word).map(|tree| tree.all("p").count());
        assert_eq!(nodes.ok(), user::EVEN.accepts(&word).then_some(7));
    }
    assert_eq!(user::SUM.parse("n*n+n").unwrap().all("e").nth(1).unwrap().as_str(), "n*n");
    assert_eq!(user::NAMES.parse("let (()) lets").unwrap().get("name").unwrap().range(), 9..13);
    assert_eq!(user::NAMES.recognizer().validate("let let").unwrap_err().offset(), 4);
    assert_eq!(user::NAMES.recognizer().find("1let x2"), Some(1..6));
    let entry = user::Entry::parse("k=1rr").unwrap();
    assert_eq!((entry.key, entry.number, entry.flag, entry.rest), ("k", Some(1), false, vec![3..4, 4..5]));
    assert!(matches!(user::nested::Option::parse("(-)"), Ok(user::nested::Option::Some(_))));
    let line = user::options::Line::parse("+ w").unwrap();
    assert_eq!((line.span, line.gap.len(), user::options::Word::parse("w").unwrap().0), (0..3, 1, 1));
    for word in std::env::args().skip(1).filter(|word| user::WORD.accepts(word)) {
        println!("{word}");
    }
}
