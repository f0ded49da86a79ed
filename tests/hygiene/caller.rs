//! Prints the arguments that the library accepts, after checking its general engine.

fn main() {
    for bits in 0..1 << 12 {
        let word: Vec<_> = (0..12).map(|bit| b"ab"[bits >> bit & 1]).collect();
        assert_eq!(user::EVEN.accepts(&word), word.iter().eq(word.iter().rev()));
    }
    for word in std::env::args().skip(1).filter(|word| user::WORD.accepts(word)) {
        println!("{word}");
    }
}
