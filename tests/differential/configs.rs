//! Every configuration of the compiler and the engines, and a grammar built in each.

use murex::Recognizer;
use murex_compiler::build::{Budget, Config, Stride, Vectors, Widening, build};
use murex_compiler::term::{Binder, Grammar, RuleId, TermId};

use crate::expr::{Expr, System};

pub fn configs() -> Vec<(&'static str, Config)> {
    // Conflicts in tiny grammars are found early, so a small budget loses no path and saves time.
    let budget = Budget { work: 60_000, ..Config::default().budget };
    let usual = Widening { bytes: 1 << 16, ..Widening::USUAL };
    let default = Config { budget, widening: usual, ..Config::default() };
    let widened = |widening| Config { widening, ..default.clone() };
    let single = Widening { stride: Stride::One, ..usual };
    let double = Widening { stride: Stride::Two, ..usual };
    let narrow = widened(single);
    let hasty = Config { patience: 1, ..narrow.clone() };
    let states = |states| Config { budget: Budget { states, ..budget }, ..hasty.clone() };
    let as_written = |config: Config| Config { simplify: false, ..config };
    vec![
        ("default", default.clone()),
        (
            "no window, no sieve",
            Config { vectors: Vectors::None, ..widened(Widening { window: 0, ..usual }) },
        ),
        (
            "halves by value, light steps",
            widened(Widening { small: 0, heavy: 0, window: 2, ..usual }),
        ),
        ("stride 2", Config { patience: 1, ..widened(Widening { window: 2, ..double }) }),
        (
            "stride 1, window 1, narrow vectors",
            Config { vectors: Vectors::Bits256, ..widened(Widening { window: 1, ..single }) },
        ),
        (
            "compact",
            Config {
                budget: Budget { open_states: 0, ..budget },
                widening: Widening::NONE,
                ..hasty.clone()
            },
        ),
        ("as written", as_written(widened(double))),
        ("general only", Config::general_only()),
        ("general only, as written", as_written(Config::general_only())),
        ("1 state", states(1)),
        ("3 states", states(3)),
        ("8 states", states(8)),
        ("5 states, as written", as_written(states(5))),
        ("little work", Config { budget: Budget { work: 700, ..budget }, ..hasty.clone() }),
        ("no marks", Config { budget: Budget { marks: 0, ..budget }, ..hasty.clone() }),
        ("1 mark", Config { budget: Budget { marks: 1, ..budget }, ..hasty.clone() }),
        ("no cache", Config { cache_bytes: 0, ..states(2) }),
        ("tiny cache, as written", as_written(Config { cache_bytes: 1500, ..states(0) })),
        ("split threads", Config { max_threads: 2, ..states(0) }),
    ]
}

/// The recognizer in each configuration, by its name.
pub fn recognizers(system: &System) -> Vec<(&'static str, Recognizer)> {
    let grammar = grammar(system);
    let built = |(name, config)| (name, build(&grammar, &config).unwrap().recognizer());
    configs().into_iter().map(built).collect()
}

/// The recognizer in the default configuration.
#[allow(dead_code, reason = "the fuzz target has no use for it")]
pub fn usual(system: &System) -> Recognizer {
    build(&grammar(system), &configs()[0].1).unwrap().recognizer()
}

fn grammar(system: &System) -> Grammar {
    let mut grammar = Grammar::default();
    let mut scope: Vec<_> =
        system.rules.iter().map(|_| grammar.declare("x", Binder::Named)).collect();
    for (index, rule) in system.rules.iter().enumerate() {
        let body = lower(&mut grammar, rule, &mut scope);
        grammar.define(scope[index], body);
    }
    grammar.start = lower(&mut grammar, &system.start, &mut scope);
    grammar
}

fn lower(grammar: &mut Grammar, expr: &Expr, scope: &mut Vec<RuleId>) -> TermId {
    match expr {
        Expr::Zero => TermId::ZERO,
        Expr::One => TermId::ONE,
        Expr::Byte(bytes) => grammar.terms.bytes(bytes.iter().copied().collect()),
        Expr::Seq(left, right) => {
            let parts = [lower(grammar, left, scope), lower(grammar, right, scope)];
            grammar.terms.seq(&parts)
        }
        Expr::Or(left, right) => {
            let parts = [lower(grammar, left, scope), lower(grammar, right, scope)];
            grammar.terms.union(&parts)
        }
        Expr::Repeat(body, min, max) => {
            let body = lower(grammar, body, scope);
            grammar.terms.repeat(body, *min, *max)
        }
        Expr::Mu(body) => {
            let rule = grammar.declare("x", Binder::Mu);
            scope.push(rule);
            let body = lower(grammar, body, scope);
            scope.pop();
            grammar.define(rule, body);
            grammar.terms.rule(rule)
        }
        Expr::Right(body) | Expr::Label(_, body) => lower(grammar, body, scope),
        Expr::Filter(..) | Expr::NotAhead(_) => unreachable!("these go through the syntax"),
        Expr::Var(index) => grammar.terms.rule(scope[*index]),
    }
}
