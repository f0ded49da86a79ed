//! Long chains of operators that are written as optional tails. A limit on the work for each byte
//! shows that they are linear.

use fastrand::Rng;
use murex::{Limits, Recognizer, murex};
use murex_compiler::Compiler;

/// A number below `bound`, which is the same on every target.
fn below(bound: usize, rng: &mut Rng) -> usize {
    rng.u32(..bound as u32) as usize
}

fn takes_linear_work(recognizer: Recognizer, operators: &[&str]) {
    in_many_orders(recognizer, operators, 100_000, 1);
    in_many_orders(recognizer, operators, 5_000, 16);
}

/// Tries the operators in turn, in blocks, and in so many `random` orders.
fn in_many_orders(recognizer: Recognizer, operators: &[&str], terms: usize, random: usize) {
    let mut rng = Rng::with_seed(1);
    let mut orders = vec![
        (0..terms).map(|term| term % operators.len()).collect::<Vec<_>>(),
        (0..terms).map(|term| term * operators.len() / terms).collect(),
    ];
    orders.extend(
        (0..random).map(|_| (0..terms).map(|_| below(operators.len(), &mut rng)).collect()),
    );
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

#[test]
fn sixteen_tails_in_one_rule() {
    let tails: String = (0..16).map(|n| format!(r#"(" op{n} " t | " has{n} " w)?"#)).collect();
    let grammar = format!("t = w {tails}; w = ['a'..='z' | 'A'..='Z' | '0'..='9']+;");
    let recognizer = Compiler::from_body(grammar).compile().unwrap().recognizer();
    let recursing = (0..16).map(|n| format!("op{n}"));
    let operators: Vec<_> = recursing.chain((0..15).map(|n| format!("has{n} y op15"))).collect();
    in_many_orders(recognizer, &operators.iter().map(String::as_str).collect::<Vec<_>>(), 5_000, 4);
}

/// A part of a random grammar's rule.
#[derive(Clone)]
enum Part {
    Text(String),
    Rule(usize),
    /// A sentence takes the first of these more often than the others.
    Operand(Vec<Vec<Part>>),
    /// An optional choice, whose first branch recurses.
    Tail(Vec<Vec<Part>>),
}

fn spell(parts: &[Part]) -> String {
    let choice = |all: &[Vec<Part>]| all.iter().map(|one| spell(one)).collect::<Vec<_>>().join("|");
    let spelt = parts.iter().map(|part| match part {
        Part::Text(text) => format!("{text:?} "),
        Part::Rule(rule) => format!("r{rule} "),
        Part::Operand(branches) => format!("({})", choice(branches)),
        Part::Tail(branches) => format!("({})?", choice(branches)),
    });
    spelt.collect()
}

/// Up to three levels with prefixes, brackets and up to six tails, whose operators all differ.
fn random_levels(rng: &mut Rng) -> Vec<Vec<Part>> {
    let text = |text: &str| Part::Text(text.to_owned());
    let (levels, mut operators) = (1 + below(3, rng), 0);
    let mut operation = |recurses: bool, rng: &mut Rng| {
        operators += 1;
        let right = if recurses { Part::Rule(below(levels, rng)) } else { text("x") };
        vec![text(&format!(" o{operators} ")), right]
    };
    let level = |level| {
        let mut operands =
            vec![vec![if level + 1 < levels { Part::Rule(level + 1) } else { text("x") }]];
        if rng.bool() {
            operands.push(operation(true, rng));
        }
        if rng.bool() {
            operands.push(vec![text("("), Part::Rule(0), text(")")]);
        }
        let mut parts = vec![Part::Operand(operands)];
        for _ in 0..=below(6, rng) {
            let branches = (0..=below(3, rng)).map(|n| operation(n == 0 || rng.bool(), rng));
            parts.push(Part::Tail(branches.collect()));
        }
        parts
    };
    (0..levels).map(level).collect()
}

/// A sentence that goes on taking tails until it has `length` bytes.
fn sentence(rules: &[Vec<Part>], length: usize, rng: &mut Rng) -> String {
    let (mut sentence, mut pending) = (String::new(), vec![&Part::Rule(0)]);
    let rarity = 2 + below(4, rng);
    while let Some(part) = pending.pop() {
        let is_short = sentence.len() < length;
        let parts = match part {
            Part::Text(text) => {
                sentence += text;
                continue;
            }
            Part::Rule(rule) => &rules[*rule],
            Part::Operand(all) if is_short && below(8, rng) == 0 => &all[below(all.len(), rng)],
            Part::Operand(all) => &all[0],
            Part::Tail(all) if is_short && pending.len() < 2 => &all[0],
            Part::Tail(all) if is_short && below(rarity, rng) == 0 => &all[below(all.len(), rng)],
            Part::Tail(_) => continue,
        };
        pending.extend(parts.iter().rev());
    }
    sentence
}

#[test]
fn random_levels_of_tails() {
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let rules = random_levels(&mut rng);
        let spelt = rules.iter().enumerate().map(|(n, rule)| format!("r{n} = {};", spell(rule)));
        let grammar = spelt.collect::<String>() + "r0";
        let recognizer = Compiler::from_body(&grammar).compile().unwrap().recognizer();
        let text = sentence(&rules, 40_000, &mut rng);
        let limited = recognizer.with_limits(Limits::default().max_work(200 * text.len() as u64));
        assert_eq!(limited.validate(&text), Ok(()), "{grammar}");
    }
}

#[test]
fn operands_that_are_padded_in_another_rule_are_regular() {
    let recognizer = murex!(e = s '+' s | 'n'; s = ' '* e ' '*;);
    assert!(recognizer.is_deterministic());
    let text = "n+".repeat(1000);
    assert_eq!(recognizer.validate(&text).unwrap_err().offset(), text.len());
    assert!(recognizer.accepts(text + " n ") && !recognizer.accepts(" n"));
}

#[test]
fn the_callers_of_one_rule_are_merged_at_once() {
    let grammar = "#![word(['a'..='c'])] x = 'd' | t* | x 'b'; r = 'b' | ((r | 'e'){1,3} | r)+;";
    let grammar = Compiler::from_body(format!("{grammar} #[token] t = \"\" | 'd' | r; x"));
    let recognizer = grammar.compile().unwrap().recognizer();
    assert_eq!(recognizer.validate("beebbbbebbbeebebbbbbbebeebbbbbbbbbbb"), Ok(()));
}
