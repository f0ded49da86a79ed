//! The check that variants with a text cover their rule, against a list of the rule's sentences.

use fastrand::Rng;

use crate::expr::Expr;
use crate::random::Maker;
use crate::spans::Spans;

fn has_no_end(expr: &Expr) -> bool {
    match expr {
        Expr::Seq(a, b) | Expr::Or(a, b) => has_no_end(a) || has_no_end(b),
        Expr::Repeat(body, _, max) => max.is_none() || has_no_end(body),
        _ => false,
    }
}

#[test]
fn variants_pass_just_if_they_are_the_texts_of_the_rule() {
    let [mut passed, mut uncovered, mut idle] = [0; 3];
    for seed in crate::seeds(0..800) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: b"ab" };
        let system = if seed % 2 == 0 { maker.expression() } else { maker.guarded() };
        let is_sentence =
            |text: &str| Spans { system: &system, text: text.as_bytes() }.is_sentence();
        let words =
            (1..64_u32).map(|bits| format!("{bits:b}")[1..].replace('0', "a").replace('1', "b"));
        let (sentences, others): (Vec<_>, Vec<_>) = words.partition(|word| is_sentence(word));
        let mut texts = sentences.clone();
        match maker.rng.u8(..4) {
            0 if texts.len() > 1 => _ = texts.remove(maker.rng.usize(..texts.len())),
            1 => texts.extend(others.first().cloned()),
            _ => {}
        }
        if texts.is_empty() || system.rules.iter().any(has_no_end) && seed % 8 != 1 {
            continue;
        }
        let variant = |(index, text)| format!("#[murex(text = {text:?})] V{index},");
        let item =
            format!("enum E {{ {} }}", texts.iter().enumerate().map(variant).collect::<String>());
        let lexer = if seed % 3 == 0 { "#![lexer]" } else { "" };
        let body = format!("#![compact] {lexer} {system}");
        let expansion =
            murex_compiler::expand_grammar(body.parse().unwrap(), item.parse().unwrap());
        let expansion = expansion.to_string();
        if let Some((_, rest)) = expansion.split_once("can be \\\"") {
            let text = rest.split('\\').next().unwrap();
            assert!(!texts.iter().any(|own| own == text), "{body} with {item}");
            assert!(text.len() > 12 || is_sentence(text), "{body} with {item}: {text}");
            uncovered += 1;
        } else {
            assert!(sentences.iter().all(|text| texts.contains(text)), "{body} with {item}");
            assert!(
                !(6..9).any(|n| is_sentence(&"a".repeat(n)) || is_sentence(&"b".repeat(n))),
                "{body}"
            );
            let is_refused = expansion.contains("compile_error");
            assert_eq!(is_refused, texts.len() > sentences.len(), "{body} with {item}");
            *(if is_refused { &mut idle } else { &mut passed }) += 1;
        }
    }
    assert!(passed > 20 && uncovered > 40 && idle > 10, "{passed} {uncovered} {idle}");
}
