//! Earley parsers, which like murex take any context-free grammar.

use gearley::forest::NullForest;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;
use llguidance::api::{ParserLimits, TopLevelGrammar};
use llguidance::toktrie::{ApproximateTokEnv, InferenceCapabilities};
use llguidance::{Matcher, ParserFactory};

use crate::Contestant;

/// Recognizers of the palindromes of even length over `a` and `b`.
pub fn palindromes() -> Vec<Contestant> {
    both(&["asa", "bsb", ""])
}

/// Recognizers for `s = s s s | s s | 'b'`.
pub fn most_ambiguous() -> Vec<Contestant> {
    both(&["sss", "ss", "b"])
}

/// Each alternative spells a right-hand side of the one rule `s`, with terminals `a` and `b`.
fn both(alternatives: &[&str]) -> Vec<Contestant> {
    vec![gearley(alternatives, false), gearley(alternatives, true), llguidance(alternatives)]
}

/// gearley without a parse forest. `look_ahead` tells it each next token, which prunes items.
fn gearley(alternatives: &[&str], look_ahead: bool) -> Contestant {
    let mut grammar = Grammar::new();
    let (s, a, b) = grammar.sym();
    // gearley panics when it is told to expect a symbol that no rule uses.
    let a = alternatives.concat().contains('a').then_some(a);
    let terminal = move |byte| match byte {
        b'a' => a,
        b'b' => Some(b),
        _ => None,
    };
    for alternative in alternatives {
        let symbols: Vec<_> = alternative.bytes().map(|byte| terminal(byte).unwrap_or(s)).collect();
        grammar.rule(s).rhs(symbols);
    }
    grammar.set_start(s);
    let grammar = InternalGrammar::from_grammar(&grammar);
    Contestant::recognizer("gearley", move |text| {
        let mut recognizer = Recognizer::new(&grammar, NullForest);
        let mut tokens = text.bytes().map(terminal).peekable();
        while let Some(token) = tokens.next() {
            let Some(token) = token else { return false };
            recognizer.begin_earleme();
            recognizer.scan(token, ());
            if look_ahead {
                recognizer.lookahead_hint(tokens.peek().copied().flatten());
            }
            if !recognizer.end_earleme() {
                return false;
            }
        }
        recognizer.is_finished()
    })
}

/// llguidance with one token a byte and its limits lifted. It computes no token masks.
fn llguidance(alternatives: &[&str]) -> Contestant {
    let spell = |symbol| if symbol == 's' { "s ".to_owned() } else { format!("\"{symbol}\" ") };
    let bodies: Vec<String> =
        alternatives.iter().map(|body| body.chars().map(spell).collect()).collect();
    let lark = format!("start: s\ns: {}\n", bodies.join("| "));

    let tokens = ApproximateTokEnv::single_byte_env();
    let mut factory = ParserFactory::new(&tokens, InferenceCapabilities::default(), &[])
        .expect("there are no slices to get wrong");
    *factory.quiet().limits_mut() = ParserLimits {
        max_items_in_row: 1 << 30,
        step_max_items: 1 << 30,
        step_lexer_fuel: 1 << 40,
        verbose_errors: false,
        ..ParserLimits::default()
    };
    let fresh = Matcher::new(factory.create_parser(TopLevelGrammar::from_lark(lark)));
    assert_eq!(fresh.get_error(), None);

    let mut bytes = Vec::new();
    Contestant::recognizer("llguidance", move |text| {
        bytes.clear();
        bytes.extend(text.bytes().map(u32::from));
        let mut matcher = fresh.clone();
        matcher.consume_tokens(&bytes).is_ok() && matcher.is_accepting().unwrap_or(false)
    })
}
