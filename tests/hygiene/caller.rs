//! Prints the arguments that the library accepts.

fn main() {
    for word in std::env::args().skip(1).filter(|word| user::WORD.accepts(word)) {
        println!("{word}");
    }
}
