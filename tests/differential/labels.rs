//! Labels at random places of random grammars: they change no reading, and their nodes are true.

use fastrand::Rng;
use murex_compiler::Compiler;
use murex_compiler::build::Config;

use crate::expr::{Expr, System};
use crate::parse::{configs, forest};
use crate::random::{Maker, sentence};
use crate::reading::{Reader, keeping};

/// Labels are numbered after the rules.
const LABELS: usize = 2;

fn is_solid(expr: &Expr) -> bool {
    match expr {
        Expr::Byte(_) | Expr::Var(_) => true,
        Expr::Seq(a, b) => is_solid(a) && is_solid(b),
        Expr::Or(a, b) => is_solid(a) || is_solid(b),
        Expr::Repeat(body, ..) | Expr::Mu(body) | Expr::Right(body) => is_solid(body),
        _ => false,
    }
}

/// A label on what is plainly empty may be refused, so there is none.
pub fn labelled(expr: &Expr, first: usize, rng: &mut Rng) -> Expr {
    let mut part = |part: &Expr| Box::new(labelled(part, first, rng));
    let whole = match expr {
        Expr::Seq(a, b) => Expr::Seq(part(a), part(b)),
        Expr::Or(a, b) => Expr::Or(part(a), part(b)),
        Expr::Repeat(body, min, max) => Expr::Repeat(part(body), *min, *max),
        Expr::Mu(body) => Expr::Mu(part(body)),
        Expr::Right(body) => Expr::Right(part(body)),
        other => other.clone(),
    };
    match rng.u8(..4) {
        0 if is_solid(expr) => Expr::Label(first + rng.usize(..LABELS), whole.into()),
        _ => whole,
    }
}

#[test]
fn labels_never_change_the_reading() {
    let (mut with_labels, alphabet) = (0, b"abc");
    for seed in crate::seeds(0..1200) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet };
        let kinds = [Maker::rules, Maker::guarded, Maker::shapely, Maker::operators];
        let plain = kinds[seed as usize % kinds.len()](&mut maker);
        let (count, rng) = (plain.rules.len(), &mut maker.rng);
        let rules = plain.rules.iter().map(|rule| labelled(rule, count, rng)).collect();
        let system = System { rules, ..plain.clone() };
        let [before, after] = [&plain, &system].map(|system| {
            let parsed = Compiler::from_body(system.to_string()).parse();
            let parsed = parsed.unwrap_or_else(|error| panic!("{system}: {error}"));
            let compiled = parsed.build(&Config::general_only()).unwrap();
            compiled.parser_in(configs()[seed as usize / kinds.len() % configs().len()].1)
        });
        let is_rule: Vec<_> = (0..count + LABELS).map(|name| name < count).collect();
        for length in [1, 2, 3, 4, 5, 6, 7, 8] {
            let Some(word) = sentence(&plain, length, rng) else { continue };
            let [right, found] =
                [before, after].map(|p| forest(p.parse(&word).unwrap().children()));
            let shown = word.escape_ascii();
            assert_eq!(keeping(&found, &is_rule), right, "{system} on {shown}");
            assert!(
                crate::derivation::derives(&Reader::new(&system), &found, &word),
                "{system} on {shown}: {found:?}"
            );
            with_labels += usize::from(found != right);
        }
    }
    assert!(with_labels > 3000, "{with_labels}");
}
