//! How a file writes things, which decides what its signs mean.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::lex::{Piece, Rule, Shape};
use crate::notation::productions::Kind;
use crate::notation::productions::terminals::is_empty_word;

/// What `{ … }` means. Where that is a guess, a brace that it matters for.
#[derive(Clone)]
pub enum Braces {
    Repeat,
    LikelyRepeat(Range<usize>),
    LikelyGroup(Range<usize>),
    Group,
}

pub struct Habits {
    pub names: FxHashSet<String>,
    /// Names are in angle brackets, so a bare word is a keyword.
    pub is_angled: bool,
    /// Terminals are in quotes, at least some.
    pub quotes: bool,
    /// The characters that some string holds alone.
    pub quoted: FxHashSet<char>,
    /// Some terminals are plainly not in quotes.
    pub has_bare_terminals: bool,
    pub has_classes: bool,
    /// Keywords are in capitals.
    pub has_capitals: bool,
    /// The sign that ends each rule.
    pub end: Option<char>,
    /// Most rules end in `;`, and not all.
    pub has_loose_ends: bool,
    /// The first `|` that begins both a body and a line.
    pub leading_bar: Option<Range<usize>>,
    /// Most choices begin so. Then it is layout, and has no empty alternative before it.
    pub has_idle_bars: bool,
    pub braces: Braces,
}

/// A bracket with its partner.
#[derive(Clone, Copy)]
pub struct Pair {
    pub open: usize,
    pub close: usize,
    /// It has a `|` of its own.
    pub is_choice: bool,
}

/// The pairs of brackets that hold something. All other brackets can only be terminals.
pub fn pairs(pieces: &[Piece]) -> Vec<Pair> {
    let (mut pairs, mut open) = (Vec::new(), Vec::<(char, usize, bool)>::new());
    // `( | )` and `( | [` are choices of terminals.
    let is_alone = |at: usize| {
        let is_bar = |piece: Option<&Piece>| piece.is_none_or(|piece| piece.sign() == Some('|'));
        is_bar(pieces[..at].last()) && is_bar(pieces.get(at + 1))
    };
    for (at, sign) in pieces.iter().enumerate().filter_map(|(at, p)| Some((at, p.sign()?))) {
        match sign {
            '|' => open.last_mut().into_iter().for_each(|(.., is_choice)| *is_choice = true),
            _ if is_alone(at) => {}
            '(' => open.push((')', at, false)),
            '[' => open.push((']', at, false)),
            '{' => open.push(('}', at, false)),
            ')' | ']' | '}' => {
                // A parenthesis that is a terminal need not be closed inside the brackets around it.
                while sign != ')' && open.pop_if(|(close, ..)| *close == ')').is_some() {}
                let partner = open.pop_if(|(close, ..)| *close == sign);
                let pair = partner.map(|(_, open, is_choice)| Pair { open, close: at, is_choice });
                pairs.extend(pair.filter(|pair| pair.open + 1 < at));
            }
            _ => {}
        }
    }
    pairs
}

/// Whether a word is in capitals, and longer than a letter.
pub fn is_in_capitals(word: &str) -> bool {
    word.len() > 1 && word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase)
}

impl Habits {
    pub fn of(rules: &[Rule], text: &str) -> Self {
        let pieces = || rules.iter().flat_map(|rule| &rule.pieces);
        let count = |test: &dyn Fn(&Piece) -> bool| pieces().filter(|piece| test(piece)).count();
        let word =
            |piece: &Piece| matches!(piece.shape, Shape::Word).then(|| &text[piece.range.clone()]);
        let names: FxHashSet<_> = rules.iter().map(|rule| rule.name.clone()).collect();
        let is_angled = 2 * rules.iter().filter(|rule| rule.is_angled).count() > rules.len();
        let strings = count(&|piece| matches!(piece.shape, Shape::Quoted(_)));
        let quotes = strings > 0 && strings >= count(&Piece::is_lone_quote);
        let character = |piece: &Piece| match &piece.shape {
            Shape::Quoted(Kind::Text(text)) => text.parse::<char>().ok(),
            _ => None,
        };
        let is_bare = |piece: &Piece| match piece.shape {
            Shape::Word => {
                word(piece).is_some_and(|word| !names.contains(word) && !is_empty_word(word))
            }
            Shape::Sign(sign) => !"()[]{}|*+?-,;.\"'".contains(sign),
            _ => matches!(piece.shape, Shape::Symbol),
        };
        let has_infix = |rule: &Rule| {
            rule.pieces.windows(3).any(|three| {
                matches!(
                    [0, 1, 2].map(|at| &three[at].shape),
                    [Shape::Name, Shape::Sign('+' | '*'), Shape::Name]
                ) && three[0].range.end < three[1].range.start
            })
        };
        let has_bare_terminals =
            !quotes || is_angled && (pieces().any(is_bare) || rules.iter().any(has_infix));
        let ending = |sign| {
            let ends = |rule: &&Rule| rule.pieces.last().and_then(Piece::sign) == Some(sign);
            rules.iter().filter(ends).count()
        };
        let ends =
            |&sign: &char| ending(sign) == rules.len() || ending(sign) > 0 && !has_bare_terminals;
        let end = [';', '.'].into_iter().find(ends);
        let is_small = |word: &str| word.len() > 2 && word.chars().all(char::is_lowercase);
        let choices = rules.iter().filter(|rule| rule.pieces.iter().any(|p| p.sign() == Some('|')));
        let leading: Vec<_> = rules.iter().filter_map(|rule| rule.leading_bar(text)).collect();
        Self {
            leading_bar: leading.first().map(|bar| bar.range.clone()),
            has_idle_bars: leading.len() > 1 && 2 * leading.len() > choices.count(),
            is_angled,
            quotes,
            quoted: pieces().filter_map(character).collect(),
            has_bare_terminals,
            has_classes: pieces().any(|piece| matches!(piece.shape, Shape::Class(_))),
            has_capitals: count(&|piece| word(piece).is_some_and(is_in_capitals))
                > 2 * count(&|piece| word(piece).is_some_and(is_small)),
            end,
            has_loose_ends: end.is_none() && 2 * ending(';') > rules.len(),
            braces: braces(rules, text),
            names,
        }
    }
}

/// Braces group in a file that repeats with `...`, and otherwise repeat.
fn braces(rules: &[Rule], text: &str) -> Braces {
    let (mut repeats_with_dots, mut has_keywords) = (false, false);
    // The first braces that would be idle as a group, and the first that would not.
    let (mut idle, mut choice) = (None, None);
    for Rule { pieces, .. } in rules {
        let is_dots = |at: usize| {
            let is_dots =
                |next: &Piece| matches!(next.shape, Shape::Ellipsis) && next.range.len() > 2;
            pieces.get(at).is_some_and(is_dots)
        };
        for (at, piece) in pieces.iter().enumerate() {
            if matches!(piece.shape, Shape::Note) || piece.sign() == Some('}') && is_dots(at + 1) {
                return Braces::Group;
            }
            repeats_with_dots |= (matches!(piece.shape, Shape::Name) || piece.sign() == Some(']'))
                && is_dots(at + 1);
        }
        for Pair { open, close, is_choice } in pairs(pieces) {
            let (brace, next) = (&pieces[open], &pieces[open + 1]);
            let has_postfix = pieces.get(close + 1).is_some_and(|after| {
                matches!(after.sign(), Some('*' | '+' | '?'))
                    && after.range.start == pieces[close].range.end
            });
            if brace.sign() == Some('{') && !has_postfix {
                if is_choice { &mut choice } else { &mut idle }.get_or_insert(brace.range.clone());
                has_keywords |=
                    matches!(next.shape, Shape::Word) && is_in_capitals(&text[next.range.clone()]);
            }
        }
    }
    match (idle, choice) {
        (Some(at), _) if repeats_with_dots => Braces::LikelyRepeat(at),
        (None, _) if repeats_with_dots => Braces::Group,
        (None, Some(at)) if has_keywords => Braces::LikelyGroup(at),
        _ => Braces::Repeat,
    }
}
