//! The check of a field's count, against the trees of random grammars' sentences.

use fastrand::Rng;
use murex::{Children, Node, Parser};
use murex_compiler::Compiler;

use crate::guarded::is_manageable;
use crate::random::{Maker, sentence};

/// The rules of a struct's field, and of the struct itself.
#[derive(Clone, Copy)]
struct Roles {
    field: usize,
    owner: usize,
}

fn is(node: &Node, rule: usize) -> bool {
    node.name() == format!("x{rule}")
}

impl Roles {
    /// Rule 0 has a type too, as the start.
    fn count(self, nodes: Children) -> usize {
        let is_typed = |node: &Node| is(node, 0) || is(node, self.owner);
        nodes
            .map(|n| {
                usize::from(is(&n, self.field))
                    + if is_typed(&n) { 0 } else { self.count(n.children()) }
            })
            .sum()
    }

    /// What the field gets in each of its owners.
    fn counts(self, parser: Parser, input: &[u8]) -> Vec<usize> {
        let tree = parser.parse(input).unwrap();
        tree.all(&format!("x{}", self.owner)).map(|owner| self.count(owner.children())).collect()
    }
}

#[test]
fn what_passes_always_fits_and_an_example_never_does() {
    let [mut passed, mut shown, mut unshown, mut never] = [0; 4];
    for seed in crate::seeds(0..900) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: b"abcdef" };
        let system =
            [Maker::rules, Maker::guarded, Maker::operators][seed as usize % 3](&mut maker);
        let system = match seed % 32 {
            0..4 => maker.with_guards(system),
            4 => maker.with_tokens(system),
            _ => system,
        };
        if !is_manageable(&system) {
            continue;
        }
        let rng = &mut maker.rng;
        let roles = Roles {
            field: rng.usize(..system.rules.len()),
            owner: rng.usize(..system.rules.len()),
        };
        let (types, fitting) = [
            (&["char"][..], 1..=1),
            (&["Option<char>"], 0..=1),
            (&["char", "char"], 2..=2),
            (&["Option<char>", "char"], 1..=2),
            (&["char", "Vec<char>"], 1..=usize::MAX),
            (&["Vec<char>"], 0..=usize::MAX),
        ][rng.usize(..6)]
        .clone();
        let fields: String =
            types.iter().map(|ty| format!("#[rule(x{})] {ty},", roles.field)).collect();
        let start = if roles.owner == 0 { "" } else { "struct X0;" };
        let item = format!("mod m {{ {start} struct X{}({fields}); }}", roles.owner);
        let body = format!("#![compact] {system}");
        let expansion =
            murex_compiler::expand_grammar(body.parse().unwrap(), item.parse().unwrap())
                .to_string();
        if expansion.contains("reaches no rule") {
            continue;
        }

        let parser = Compiler::from_body(&body).compile().unwrap().parser();
        let sentences = (0..40).filter_map(|length| sentence(&system, length % 14, rng));
        let sentences = sentences.filter(|input| parser.recognizer().accepts(input));
        let counts: Vec<_> = sentences.flat_map(|input| roles.counts(parser, &input)).collect();
        if let Some((_, example)) =
            expansion.split_once(": in \\\"").filter(|_| !expansion.contains("never be filled"))
        {
            let input = example.split('\\').next().unwrap();
            let counts = roles.counts(parser, input.as_bytes());
            assert!(
                counts.iter().any(|count| !fitting.contains(count)),
                "{system} with {item} on {input}"
            );
            shown += 1;
        } else if expansion.contains("never be filled") {
            assert!(counts.iter().all(|&count| count < types.len()), "{system} with {item}");
            never += 1;
        } else {
            // Where no example was found, there should be none to find either.
            assert!(
                counts.iter().all(|count| fitting.contains(count)),
                "{system} with {item}: {counts:?}"
            );
            *(if expansion.contains("compile_error") { &mut unshown } else { &mut passed }) += 1;
        }
    }
    assert!(
        passed > 80 && shown > 150 && never > 80 && unshown < shown / 8,
        "{:?}",
        [passed, shown, never, unshown]
    );
}
