//! A grammar with a lexer as plain data, and its spelling in the macro's syntax.

use std::fmt;

use super::text::{Count, Greed, Text};
use crate::expr::{Expr, System};

/// With [`Grammar::is_crowded`], so many more keywords are told apart before the rules, and after.
const CROWD: usize = 270;

/// Each keyword of the crowd begins with this, and no input has it.
pub const CROWD_LETTER: u8 = b'z';

/// The mode `default` is 0.
pub type Mode = usize;

/// What a letter of the rules stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Terminal {
    /// A literal or a class.
    Plain(Text),
    Pattern(Text),
    /// An index of [`Grammar::tokens`].
    Token(usize),
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Change {
    Push(Mode),
    Pop,
    Switch(Mode),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Token,
    As(usize),
    More,
    /// A rule that `#![skip]` names.
    Skipped {
        is_kept: bool,
    },
    /// An alternative of `#![skip]` that has no name.
    Anonymous,
}

/// A token rule, or an alternative of `#![skip]`. Its name is `t` and its index.
#[derive(Clone, Debug)]
pub struct Token {
    pub text: Text,
    pub role: Role,
    pub modes: Vec<Mode>,
    pub changes: Vec<Change>,
    /// How many of the grammar's other rules are defined before it.
    pub after: usize,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    /// Each letter is an index of `terminals`. A filter stands for `#[adjacent]` before its left side.
    pub system: System,
    pub terminals: Vec<Terminal>,
    /// In the order of their definitions.
    pub tokens: Vec<Token>,
    pub is_crowded: bool,
}

/// The expressions directly inside `expr`, without the right side of a filter.
pub fn parts(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Zero | Expr::One | Expr::Byte(_) | Expr::Var(_) => Vec::new(),
        Expr::Seq(a, b) | Expr::Or(a, b) => vec![a, b],
        Expr::Repeat(body, ..)
        | Expr::Mu(body)
        | Expr::Right(body)
        | Expr::Label(_, body)
        | Expr::Filter(_, body, _)
        | Expr::NotAhead(body) => vec![body],
    }
}

/// `expr` with `change` applied to each of its [`parts`].
pub fn map(expr: &Expr, mut change: impl FnMut(&Expr) -> Expr) -> Expr {
    match expr {
        Expr::Zero | Expr::One | Expr::Byte(_) | Expr::Var(_) => expr.clone(),
        Expr::Seq(a, b) => change(a).then(change(b)),
        Expr::Or(a, b) => change(a).or(change(b)),
        Expr::Repeat(body, min, max) => Expr::Repeat(change(body).into(), *min, *max),
        Expr::Mu(body) => Expr::Mu(change(body).into()),
        Expr::Right(body) => Expr::Right(change(body).into()),
        Expr::Label(name, body) => Expr::Label(*name, change(body).into()),
        Expr::Filter(operator, left, side) => {
            Expr::Filter(*operator, change(left).into(), side.clone())
        }
        Expr::NotAhead(side) => Expr::NotAhead(change(side).into()),
    }
}

pub fn has(expr: &Expr, is_it: &impl Fn(&Expr) -> bool) -> bool {
    is_it(expr) || parts(expr).into_iter().any(|part| has(part, is_it))
}

/// `expr` inside `bound` rules and `μ`s, with a filter as `#[adjacent]`, and letters as `letter` has them.
pub fn spell(expr: &Expr, bound: usize, letter: &dyn Fn(u8) -> String) -> String {
    let inner = |part| spell(part, bound, letter);
    match expr {
        Expr::Zero => "[]".into(),
        Expr::One => "\"\"".into(),
        Expr::Byte(letters) => group(letters.iter().map(|&each| letter(each)), " | "),
        Expr::Seq(a, b) => format!("({} {})", inner(a), inner(b)),
        Expr::Or(a, b) => format!("({} | {})", inner(a), inner(b)),
        Expr::Repeat(body, min, None) => format!("({}{{{min},}})", inner(body)),
        Expr::Repeat(body, min, Some(max)) => format!("({}{{{min},{max}}})", inner(body)),
        Expr::Mu(body) => format!("(mu x{bound}. {})", spell(body, bound + 1, letter)),
        Expr::Var(index) => format!("x{index}"),
        Expr::Right(body) => format!("(#[right] {})", inner(body)),
        Expr::Label(name, body) => format!("x{name}:{}", inner(body)),
        Expr::Filter(_, item, _) => format!("(#[adjacent] {})", inner(item)),
        Expr::NotAhead(side) => format!("(!{})", inner(side)),
    }
}

fn group(parts: impl Iterator<Item = String>, separator: &str) -> String {
    match &parts.collect::<Vec<_>>()[..] {
        [only] => only.clone(),
        parts => format!("({})", parts.join(separator)),
    }
}

impl Grammar {
    /// The first rule that the start reaches and that has the terminal.
    pub fn first_use(&self, terminal: usize) -> Option<usize> {
        let (rules, mut reached) = (&self.system.rules, vec![0]);
        while let Some(rule) = (0..rules.len()).find(|rule| {
            let is_use = |expr: &Expr| *expr == Expr::Var(*rule);
            !reached.contains(rule) && reached.iter().any(|&user| has(&rules[user], &is_use))
        }) {
            reached.push(rule);
        }
        let is_it =
            |expr: &Expr| matches!(expr, Expr::Byte(all) if all.contains(&(terminal as u8)));
        reached.into_iter().filter(|&rule| has(&rules[rule], &is_it)).min()
    }

    /// The token rules that a terminal means.
    pub fn rules_of(&self, terminal: &Terminal) -> Vec<usize> {
        let means = |&index: &usize| match (terminal, &self.tokens[index]) {
            (Terminal::Token(rule), _) => *rule == index,
            (Terminal::Plain(Text::Literal(literal)), Token { text, role, .. }) => {
                *role == Role::Token && text.spelled().as_ref() == Some(literal)
            }
            _ => false,
        };
        (0..self.tokens.len()).filter(means).collect()
    }
}

/// Spells the texts of tokens, and collects the rules for their fragments.
#[derive(Default)]
struct Speller {
    fragments: Vec<String>,
}

impl Speller {
    fn text(&mut self, text: &Text, own: usize) -> String {
        let mut inner = |part| self.text(part, own);
        match text {
            Text::Literal(literal) if literal.chars().count() == 1 => format!("'{literal}'"),
            Text::Literal(literal) => format!("{literal:?}"),
            Text::Class(class) => {
                let letters: Vec<_> = class.iter().map(|letter| format!("{letter:?}")).collect();
                format!("[{}]", letters.join(" | "))
            }
            Text::Seq(parts) => group(parts.iter().map(inner), " "),
            Text::Or(parts) => group(parts.iter().map(inner), " | "),
            Text::Repeat(body, count, greed) => {
                let lazy = if *greed == Greed::Lazy { "#[lazy] " } else { "" };
                format!("({lazy}{}{})", inner(body), sign(*count))
            }
            Text::Without(left, side) => format!("({} - {})", inner(left), inner(side)),
            Text::Within(left, side) => format!("({} & {})", inner(left), inner(side)),
            Text::NotAhead(side) => format!("(!{})", inner(side)),
            Text::Itself => format!("t{own}"),
            Text::Fragment(body) => {
                let body = inner(body);
                self.fragments.push(body);
                format!("f{}", self.fragments.len() - 1)
            }
        }
    }

    fn definition(&mut self, token: &Token, own: usize) -> String {
        let name = |mode: &Mode| if *mode == 0 { "default".into() } else { format!("m{mode}") };
        let mut attributes: Vec<_> = (token.changes.iter())
            .map(|change| match change {
                Change::Push(mode) => format!("push({})", name(mode)),
                Change::Switch(mode) => format!("switch({})", name(mode)),
                Change::Pop => "pop".into(),
            })
            .collect();
        if token.modes != [0] {
            let modes: Vec<_> = token.modes.iter().map(name).collect();
            attributes.push(format!("mode({})", modes.join(", ")));
        }
        match token.role {
            Role::Anonymous => return String::new(),
            Role::As(other) => attributes.push(format!("as(t{other})")),
            Role::More => attributes.push("more".into()),
            Role::Token | Role::Skipped { .. } => {}
        }
        if token.role == Role::Token || !attributes.is_empty() {
            attributes.push("token".into());
        }
        let attributes: String = attributes.iter().map(|each| format!("#[{each}] ")).collect();
        format!("{attributes}t{own} = {}; ", self.text(&token.text, own))
    }
}

fn sign(count: Count) -> char {
    match count {
        Count::Optional => '?',
        Count::Any => '*',
        Count::Some => '+',
    }
}

fn pattern(text: &Text) -> String {
    match text {
        Text::Literal(literal) => literal.clone(),
        Text::Class(class) => format!("[{}]", String::from_iter(class)),
        Text::Seq(parts) => parts.iter().map(pattern).collect(),
        Text::Or(parts) => group(parts.iter().map(pattern), "|"),
        Text::Repeat(body, count, Greed::Greedy) => format!("({}){}", pattern(body), sign(*count)),
        _ => unreachable!("a pattern has no {text:?}"),
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (speller, rules) = (&mut Speller::default(), &self.system.rules);
        let mut skipped = Vec::new();
        f.write_str("#![lexer] ")?;
        for (index, token) in self.tokens.iter().enumerate() {
            match token.role {
                Role::Anonymous => skipped.push(speller.text(&token.text, index)),
                Role::Skipped { .. } => skipped.push(format!("t{index}")),
                _ => {}
            }
            if token.role == (Role::Skipped { is_kept: true }) {
                write!(f, "#![keep_skipped(t{index})] ")?;
            }
        }
        if !skipped.is_empty() {
            write!(f, "#![skip({})] ", skipped.join(" | "))?;
        }
        let letter = |letter: u8| match &self.terminals[usize::from(letter)] {
            Terminal::Plain(text) => Speller::default().text(text, 0),
            Terminal::Pattern(text) => format!("regex({:?})", pattern(text)),
            Terminal::Token(index) => format!("t{index}"),
            Terminal::Any => "_".into(),
        };
        // `{:#}` leaves most of the crowd out, for a message.
        let size = if f.alternate() { 1 } else { CROWD };
        let crowd = |half: usize| {
            let word = |index| format!("\"{}{half}{index:03}\"", char::from(CROWD_LETTER));
            let pairs = (0..size).map(|index| format!("{0} {0}", word(index)));
            if self.is_crowded { format!("c{half} = {}; ", group(pairs, " | ")) } else { "".into() }
        };
        f.write_str(&crowd(0))?;
        for place in 0..=rules.len() {
            for (index, token) in self.tokens.iter().enumerate().filter(|(_, t)| t.after == place) {
                f.write_str(&speller.definition(token, index))?;
            }
            if let Some(rule) = rules.get(place) {
                write!(f, "x{place} = {}; ", spell(rule, rules.len(), &letter))?;
            }
        }
        for (index, fragment) in speller.fragments.iter().enumerate() {
            write!(f, "f{index} = {fragment}; ")?;
        }
        write!(f, "{}{}", crowd(1), if self.is_crowded { "c0 | x0 | c1" } else { "x0" })
    }
}
