//! Long chains of operators that are written as optional tails. A limit on the work for each byte
//! shows that they are linear.

use murex::{Limits, Recognizer, murex};
use murex_compiler::Compiler;

const TERMS: usize = 100_000;

fn takes_linear_work(recognizer: Recognizer, operators: &[&str]) {
    let mut rng = fastrand::Rng::with_seed(1);
    let orders = [
        (0..TERMS).map(|term| term % operators.len()).collect::<Vec<_>>(),
        (0..TERMS).map(|term| term * operators.len() / TERMS).collect(),
        (0..TERMS).map(|_| rng.u64(..operators.len() as u64) as usize).collect(),
    ];
    for order in orders {
        let terms = order.iter().map(|&operator| format!(" {} x{operator}", operators[operator]));
        let text = "ID".to_owned() + &terms.collect::<String>();
        // The limit also bounds the edges, to one for each 64 steps.
        let limited = recognizer.with_limits(Limits::default().max_work(64 * text.len() as u64));
        assert_eq!(limited.validate(&text), Ok(()), "{operators:?}");
        assert_eq!(limited.validate(text.clone() + " !").unwrap_err().offset(), text.len() + 1);
    }
}

#[test]
fn tails_that_all_recurse_are_regular() {
    let grammar = "test = word [\" eq \" test] [\" or \" test]\nword = 1*(ALPHA / DIGIT)";
    let recognizer = Compiler::from_abnf(grammar).compile().unwrap().recognizer();
    assert!(recognizer.is_deterministic());
    takes_linear_work(recognizer, &["eq", "or"]);
}

#[test]
fn a_tail_that_does_not_recurse() {
    let recognizer = murex! {
        t = w (" eq " t | " has " w)? (" or " t)?;
        w = ['a'..='z' | 'A'..='Z' | '0'..='9']+;
    };
    takes_linear_work(recognizer, &["eq", "or"]);
    takes_linear_work(recognizer, &["eq", "has y or", "or"]);
    assert!(!recognizer.accepts("a eq b has c has d") && !recognizer.accepts("a has b eq c"));
}

#[test]
fn three_levels_with_prefixes_and_brackets() {
    let recognizer = murex! {
        e = (w | "not" s e | '-' e | '(' e ')') sum? test? logic?;
        sum = s ("add" | "mul") s e;
        test = s ("eq" | "lt") s e | s "has" s w | s "in" s e;
        logic = s "and" s e | s "or" s e;
        w = ['a'..='z' | 'A'..='Z' | '0'..='9']+;
        s = ' '+;
    };
    takes_linear_work(recognizer, &["eq", "or"]);
    takes_linear_work(
        recognizer,
        &["add", "eq", "and not", "has y or", "lt -y or", "in (a eq b) or"],
    );
}
