//! Well-known languages against plain predicates, and which of them are deterministic.

use murex::{Recognizer, murex};

use crate::{BALANCED, EVEN_PALINDROME, nested, on_small_stack, words};

#[track_caller]
fn assert_language(recognizer: Recognizer, alphabet: &[u8], length: usize, is: fn(&[u8]) -> bool) {
    for word in words(alphabet, length) {
        assert_eq!(recognizer.accepts(&word), is(&word), "{}", word.escape_ascii());
    }
}

fn is_balanced(word: &[u8]) -> bool {
    let step =
        |depth: usize, &byte| if byte == b'(' { Some(depth + 1) } else { depth.checked_sub(1) };
    word.iter().try_fold(0, step) == Some(0)
}

fn is_arithmetic(word: &[u8]) -> bool {
    let (mut depth, mut after_operand) = (0, false);
    for (index, &byte) in word.iter().enumerate() {
        after_operand = match (byte, after_operand) {
            (b'1', false) => true,
            (b'1', true) if word[index - 1] == b'1' => true,
            (b'+' | b'*', true) | (b'-', false) => false,
            (b'(', false) => {
                depth += 1;
                false
            }
            (b')', true) if depth > 0 => {
                depth -= 1;
                true
            }
            _ => return false,
        };
    }
    depth == 0 && after_operand
}

#[test]
fn ambiguous_arithmetic_is_deterministic_in_every_style() {
    let one_rule = murex! {
        #![deterministic]
        e = e '+' e | e '*' e | '-' e | '(' e ')' | digit+;
        digit = '0'..='9';
    };
    let a_rule_for_each_operator = murex! {
        #![deterministic]
        e = sum | product | negation | group | ('0'..='9')+;
        sum = e '+' e; product = e '*' e; negation = '-' e; group = '(' e ')';
    };
    let lists = murex! {
        #![deterministic]
        e = t (['+' | '*'] e)*;
        t = '-'* ('(' e ')' | ('0'..='9')+);
    };
    let right_factored = murex! {
        #![deterministic]
        e = '-' e | '(' closed more | ('0'..='9')+ more;
        closed = e ')';
        more = ['+' | '*'] e | "";
    };
    for recognizer in [one_rule, a_rule_for_each_operator, lists, right_factored] {
        assert_language(recognizer, b"1+*-()", 6, is_arithmetic);
    }
}

#[test]
fn ambiguous_brackets_are_deterministic() {
    assert_language(murex!(#![deterministic] s = s s | '(' s ')' | "";), b"()", 12, is_balanced);
    assert_language(BALANCED, b"()", 12, is_balanced);
}

#[test]
fn mutual_left_recursion_is_deterministic() {
    let path = murex! {
        #![deterministic]
        path = field | letter;
        field = path '.' letter;
        letter = 'a'..='z';
    };
    assert_language(path, b"a.", 9, |word| word.split(|&b| b == b'.').all(|part| part == b"a"));
}

#[test]
fn recursion_without_brackets_can_be_deterministic() {
    assert_language(murex!(#![deterministic] e = '+' e e | 'n';), b"+n", 11, |word| {
        let step = |wanted: usize, &byte| {
            (wanted > 0).then(|| if byte == b'+' { wanted + 1 } else { wanted - 1 })
        };
        word.iter().try_fold(1, step) == Some(0)
    });
}

#[test]
fn palindromes() {
    let any = murex!(p = 'a' p 'a' | 'b' p 'b' | 'a' | 'b' | "";);
    assert_language(any, b"ab", 13, |word| word.iter().eq(word.iter().rev()));
    assert_language(EVEN_PALINDROME, b"ab", 13, |w| {
        w.len() % 2 == 0 && w.iter().eq(w.iter().rev())
    });
    assert!(!any.is_deterministic());
}

#[test]
fn the_dangling_else() {
    // Each `x` but the last is followed by an `e`, and no prefix has more of those than of `i`.
    assert_language(murex!(s = 'i' s | 'i' s 'e' s | 'x';), b"iex", 10, |word| {
        let mut open = 0;
        word.split(|&byte| byte == b'e').enumerate().all(|(elses, branch)| {
            let enough = elses <= open;
            open += branch.len().saturating_sub(1);
            enough && matches!(branch, [ifs @ .., b'x'] if ifs.iter().all(|&byte| byte == b'i'))
        })
    });
}

#[test]
fn an_inherently_nondeterministic_union() {
    let union = murex!((mu x. 'a' x 'b' | "") | (mu y. 'a' y "bb" | ""));
    for (a, b) in (0..40).flat_map(|a| (0..90).map(move |b| (a, b))) {
        assert_eq!(union.accepts("a".repeat(a) + &"b".repeat(b)), b == a || b == 2 * a, "{a} {b}");
    }
}

#[test]
fn ten_million_brackets_need_no_native_stack() {
    on_small_stack(|| {
        let text = nested("(", ")", 10_000_000);
        assert!(BALANCED.accepts(&text));
        assert!(BALANCED.validate(&text).is_ok());
        assert!(!BALANCED.accepts(&text[1..]) && !BALANCED.accepts(&text[..text.len() - 1]));
    });
}

#[test]
fn one_recognizer_serves_many_threads() {
    std::thread::scope(|scope| {
        for seed in 0..8 {
            scope.spawn(move || {
                let mut rng = fastrand::Rng::with_seed(seed);
                for _ in 0..300 {
                    let mut word: Vec<_> =
                        (0..rng.usize(1..60)).map(|_| rng.u8(b'a'..=b'b')).collect();
                    word.extend(word.clone().iter().rev());
                    assert!(EVEN_PALINDROME.accepts(&word));
                    word[0] ^= b'a' ^ b'b';
                    assert!(!EVEN_PALINDROME.accepts(&word));
                }
            });
        }
    });
}

#[test]
fn the_types_go_where_users_put_them() {
    fn shareable<T: Clone + Send + Sync + std::fmt::Debug + 'static>() {}
    fn error<T: Copy, E: std::error::Error + Send + Sync>() {}
    shareable::<murex::Stream>();
    shareable::<murex::Matches<String>>();
    fn sendable<T: Send + Sync>() {}
    sendable::<(murex_compiler::Compiled, murex_compiler::Error)>();
    error::<Recognizer, murex::Error>();
    // Past this size clippy warns every user who returns one.
    assert!(size_of::<murex::Error>() < 128);
}
