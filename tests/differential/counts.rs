//! The check of a field's count, against the trees of random grammars' sentences.

use fastrand::Rng;
use murex::{Children, Node, Parser};
use murex_compiler::Compiler;

use crate::expr::{Expr, System};
use crate::guarded::is_manageable;
use crate::labels::labelled;
use crate::random::{Maker, sentence};

/// The rules of a struct's field, and of the struct itself.
#[derive(Clone, Copy)]
struct Roles {
    field: usize,
    owner: usize,
    /// The field takes a label, which hides what it holds.
    is_label: bool,
}

fn is(node: &Node, rule: usize) -> bool {
    node.name() == format!("x{rule}")
}

impl Roles {
    /// Rule 0 has a type too, as the start.
    fn count(self, nodes: Children) -> usize {
        let is_typed = |node: &Node| {
            is(node, 0) || is(node, self.owner) || self.is_label && is(node, self.field)
        };
        nodes
            .map(|n| {
                usize::from(is(&n, self.field))
                    + if is_typed(&n) { 0 } else { self.count(n.children()) }
            })
            .sum()
    }

    /// What the field gets in each of its owners.
    fn counts(self, parsers: &[Parser], input: &[u8]) -> Vec<usize> {
        let trees: Vec<_> = parsers.iter().filter_map(|parser| parser.parse(input).ok()).collect();
        let name = format!("x{}", self.owner);
        let owners = trees.iter().flat_map(|tree| tree.all(&name));
        owners.map(|owner| self.count(owner.children())).collect()
    }
}

/// A choice of two small rules, the first of which may take all that the second matches.
fn rivals(maker: &mut Maker) -> System {
    let mut word = |letters: &[u8]| {
        let (min, max) = [(1, Some(1)), (1, Some(2)), (1, None), (2, None)][maker.rng.usize(..4)];
        let letter = Expr::Byte(letters[..maker.rng.usize(1..=letters.len())].into());
        Expr::Repeat(letter.into(), min, max)
    };
    let rules = vec![Expr::Var(1).or(Expr::Var(2)), word(b"abc"), word(b"ab")];
    System::new(rules, Expr::Var(0))
}

#[test]
fn what_passes_always_fits_and_an_example_never_does() {
    let [mut passed, mut shown, mut unshown, mut never, mut loses] = [0; 5];
    for seed in crate::seeds(0..1200) {
        let mut maker = Maker { rng: Rng::with_seed(seed), alphabet: b"abcdef" };
        let system = match seed % 4 {
            0 => maker.rules(),
            1 => maker.guarded(),
            2 => maker.operators(),
            _ => rivals(&mut maker),
        };
        let system = match seed % 32 {
            0..4 => maker.with_guards(system),
            4 => maker.with_tokens(system),
            _ => system,
        };
        if !is_manageable(&system) {
            continue;
        }
        let rng = &mut maker.rng;
        let (count, is_label, is_entry) = (system.rules.len(), seed % 5 == 0, seed % 7 == 0);
        let mut system = system;
        if is_label {
            system.rules = system.rules.iter().map(|rule| labelled(rule, count, rng)).collect();
        }
        let field = if is_label { count } else { rng.usize(..count) };
        let roles = Roles { field, owner: rng.usize(..count), is_label };
        let (types, fitting) = [
            (&["char"][..], 1..=1),
            (&["Option<char>"], 0..=1),
            (&["char", "char"], 2..=2),
            (&["Option<char>", "char"], 1..=2),
            (&["char", "Vec<char>"], 1..=usize::MAX),
            (&["Vec<char>"], 0..=usize::MAX),
        ][rng.usize(..6)]
        .clone();
        // None of these changes how many nodes a field takes.
        let (option, value) =
            [("", "char"), ("", "Spanned<char>"), ("#[murex(with = f)]", "bool")][rng.usize(..3)];
        let field =
            |ty: &&str| format!("#[rule(x{field})] {option} {},", ty.replace("char", value));
        let others = ["", "#[murex(span)] Span, #[murex(text)] u8,", "#[murex(default)] Vec<X0>,"];
        let fields =
            others[rng.usize(..3)].to_owned() + &types.iter().map(field).collect::<String>();
        let start = if roles.owner == 0 { "" } else { "struct X0;" };
        let entry = if is_entry { "#[murex(start)]" } else { "" };
        let item = format!("mod m {{ {start} {entry} struct X{}({fields}); }}", roles.owner);
        let lexer = if seed % 32 > 26 { "#![lexer]" } else { "" };
        let body = format!("#![compact] {lexer} {system}");
        let expansion =
            murex_compiler::expand_grammar(body.parse().unwrap(), item.parse().unwrap())
                .to_string();
        if expansion.contains("reaches no rule") || expansion.contains("has no nodes") {
            continue;
        }

        let (own, entry) = (Compiler::from_body(&body), format!("x{}", roles.owner));
        let mut starts = vec![(own.clone(), system.start.clone())];
        starts.extend(is_entry.then(|| (own.start(entry), Expr::Var(roles.owner))));
        let parser = |compiler: &Compiler| compiler.compile().unwrap().parser();
        let parsers: Vec<_> = starts.iter().map(|(compiler, _)| parser(compiler)).collect();
        let sentences = (0..40).filter_map(|length| {
            let start = starts[length % starts.len()].1.clone();
            sentence(&System { start, ..system.clone() }, length % 14, rng)
        });
        let counts: Vec<_> = sentences.flat_map(|input| roles.counts(&parsers, &input)).collect();
        if expansion.contains("an earlier alternative matches") {
            assert!(counts.iter().all(|&count| count == 0), "{system} with {item}");
            loses += 1;
        }
        if let Some((_, example)) =
            expansion.split_once(": in \\\"").filter(|_| !expansion.contains("never be filled"))
        {
            let input = example.split('\\').next().unwrap();
            let counts = roles.counts(&parsers, input.as_bytes());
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
        passed > 80 && shown > 150 && never > 80 && loses > 2 && unshown < shown / 8,
        "{:?}",
        [passed, shown, never, unshown, loses]
    );
}

#[test]
fn an_example_is_found_where_a_guard_leaves_the_fault_to_nested_nodes() {
    let body = "pair = 'a' | '(' pair pair ')'; pair - 'a'";
    let item = "mod m { struct Pair(#[rule(pair)] char, #[rule(pair)] char); }";
    let expansion = murex_compiler::expand_grammar(body.parse().unwrap(), item.parse().unwrap());
    assert!(expansion.to_string().contains(r#"in \"(aa)\" it holds 0"#), "{expansion}");
}
