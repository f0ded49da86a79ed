//! Regular grammars against the captures of the `regex` crate.

use fastrand::Rng;
use murex_compiler::Compiler;
use regex::Regex;

/// One expression in both notations. Each group of the pattern is a rule of the grammar.
struct Twin {
    rng: Rng,
    rules: String,
    groups: usize,
}

impl Twin {
    /// The body, the pattern, and whether they match the empty word.
    fn expr(&mut self, size: usize) -> (String, String, bool) {
        if size <= 1 {
            let (body, pattern) =
                [("'a'", "a"), ("'b'", "b"), ("['a' | 'b']", "[ab]"), ("\"\"", "")]
                    [self.rng.usize(..4)];
            return (body.into(), pattern.into(), pattern.is_empty());
        }
        let (kind, left) = (self.rng.u8(..10), self.rng.usize(1..size));
        let (body, pattern, empty) = self.expr(if kind < 5 { left } else { size - 1 });
        match kind {
            0..3 => {
                let next = self.expr(size - left);
                (format!("{body} {}", next.0), pattern + &next.1, empty && next.2)
            }
            3..5 => {
                let other = self.expr(size - left);
                (
                    format!("({body} | {})", other.0),
                    format!("(?:{pattern}|{})", other.1),
                    empty || other.2,
                )
            }
            // Engines differ on what an empty turn captures.
            5..7 if !empty => {
                let count = ["*", "?", "{0,2}", "+", "{2}", "{1,3}", "{2,}"];
                let index = self.rng.usize(..count.len());
                (
                    format!("({body}){}", count[index]),
                    format!("(?:{pattern}){}", count[index]),
                    index < 3,
                )
            }
            _ => {
                self.groups += 1;
                let name = format!("g{}", self.groups);
                self.rules += &format!("{name} = {body}; ");
                (name.clone(), format!("(?<{name}>{pattern})"), empty)
            }
        }
    }
}

#[test]
fn the_last_node_of_a_rule_is_its_capture() {
    let mut compared = 0;
    for seed in crate::seeds(0..1000) {
        let mut twin = Twin { rng: Rng::with_seed(seed), rules: String::new(), groups: 0 };
        let (body, pattern, _) = twin.expr(14);
        let regex = Regex::new(&format!(r"\A{pattern}\z")).unwrap();
        let body = format!("#![compact] {}{body}", twin.rules);
        let parser = Compiler::from_body(&body).compile().unwrap().parser();
        for bits in 1_u32..128 {
            let word: String =
                (0..bits.ilog2()).map(|bit| ['a', 'b'][bits as usize >> bit & 1]).collect();
            let (tree, captures) = (parser.parse(&word).ok(), regex.captures(&word));
            assert_eq!(tree.is_some(), captures.is_some(), "{body} on {word}");
            let Some((tree, captures)) = tree.zip(captures) else { continue };
            for name in regex.capture_names().flatten() {
                let node = tree.all(name).last().map(|node| node.range());
                assert_eq!(
                    node,
                    captures.name(name).map(|group| group.range()),
                    "{name} in {body} on {word}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 20_000, "{compared}");
}
