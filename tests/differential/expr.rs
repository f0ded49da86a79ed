//! Expressions and rule systems as plain trees, and their spelling in the macro's syntax.

use std::fmt;

/// A μ-regular expression. A variable is an index: the system's rules come first, and then the
/// enclosing μs from the outside in.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Zero,
    One,
    /// Any one of these bytes.
    Byte(Vec<u8>),
    Seq(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Repeat(Box<Expr>, u32, Option<u32>),
    Mu(Box<Expr>),
    Var(usize),
    /// An alternative after `#[right]`.
    Right(Box<Expr>),
    /// Its node has the name that a rule of this index would.
    Label(usize, Box<Expr>),
    Filter(Operator, Box<Expr>, Box<Expr>),
    NotAhead(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Without,
    Within,
}

impl Expr {
    pub fn then(self, next: Self) -> Self {
        Self::Seq(self.into(), next.into())
    }

    pub fn or(self, other: Self) -> Self {
        Self::Or(self.into(), other.into())
    }

    pub fn star(self) -> Self {
        Self::Repeat(self.into(), 0, None)
    }

    fn write(&self, bound: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Zero => f.write_str("[]"),
            Self::One => f.write_str("\"\""),
            Self::Byte(bytes) => {
                let bytes: Vec<_> =
                    bytes.iter().map(|b| format!("b'{}'", b.escape_ascii())).collect();
                write!(f, "[{}]", bytes.join(" | "))
            }
            Self::Seq(left, right) | Self::Or(left, right) => {
                f.write_str("(")?;
                left.write(bound, f)?;
                f.write_str(if matches!(self, Self::Or(..)) { " | " } else { " " })?;
                right.write(bound, f)?;
                f.write_str(")")
            }
            Self::Repeat(body, min, max) => {
                f.write_str("(")?;
                body.write(bound, f)?;
                match (min, max) {
                    (0, None) => f.write_str("*)"),
                    (1, None) => f.write_str("+)"),
                    (0, Some(1)) => f.write_str("?)"),
                    (min, None) => write!(f, "{{{min},}})"),
                    (min, Some(max)) => write!(f, "{{{min},{max}}})"),
                }
            }
            Self::Mu(body) => {
                write!(f, "(mu x{bound}. ")?;
                body.write(bound + 1, f)?;
                f.write_str(")")
            }
            Self::Right(body) => {
                f.write_str("(#[right] ")?;
                body.write(bound, f)?;
                f.write_str(")")
            }
            Self::Label(name, body) => {
                write!(f, "x{name}:")?;
                body.write(bound, f)
            }
            Self::Filter(operator, left, side) => {
                f.write_str("(")?;
                left.write(bound, f)?;
                f.write_str(if *operator == Operator::Without { " - " } else { " & " })?;
                side.write(bound, f)?;
                f.write_str(")")
            }
            Self::NotAhead(side) => {
                f.write_str("(!")?;
                side.write(bound, f)?;
                f.write_str(")")
            }
            Self::Var(index) => write!(f, "x{index}"),
        }
    }
}

/// Mutually recursive rules and a start expression.
#[derive(Clone, Debug)]
pub struct System {
    pub rules: Vec<Expr>,
    pub start: Expr,
    pub lexis: Lexis,
}

/// `#![skip]`, `#![word]` and the rules with `#[token]`.
#[derive(Clone, Debug, Default)]
pub struct Lexis {
    pub skip: Option<Expr>,
    pub word: Vec<u8>,
    pub tokens: Vec<usize>,
}

impl Lexis {
    pub fn is_absent(&self) -> bool {
        self.skip.is_none() && self.word.is_empty()
    }
}

impl System {
    pub fn new(rules: Vec<Expr>, start: Expr) -> Self {
        Self { rules, start, lexis: Lexis::default() }
    }

    pub fn is_token(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Byte(_) => true,
            Expr::Var(rule) => self.lexis.tokens.contains(rule),
            Expr::Filter(_, left, _) => self.is_single(left),
            _ => false,
        }
    }

    /// Whether `expr` is a token or a choice of tokens.
    pub fn is_single(&self, expr: &Expr) -> bool {
        let (mut pending, mut seen) = (vec![expr], self.lexis.tokens.clone());
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Zero | Expr::One | Expr::Byte(_) => {}
                Expr::Or(a, b) => pending.extend([&**a, b]),
                Expr::Filter(_, left, _) => pending.push(left),
                Expr::Var(rule) if seen.contains(rule) => {}
                &Expr::Var(rule) if rule < self.rules.len() => {
                    seen.push(rule);
                    pending.push(&self.rules[rule]);
                }
                _ => return false,
            }
        }
        true
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Lexis { skip, word, tokens } = &self.lexis;
        let word = (!word.is_empty()).then(|| Expr::Byte(word.clone()));
        for (option, expr) in [("skip", skip), ("word", &word)] {
            if let Some(expr) = expr {
                write!(f, "#![{option}(")?;
                expr.write(self.rules.len(), f)?;
                f.write_str(")] ")?;
            }
        }
        for (index, rule) in self.rules.iter().enumerate() {
            f.write_str(if tokens.contains(&index) { "#[token] " } else { "" })?;
            write!(f, "x{index} = ")?;
            rule.write(self.rules.len(), f)?;
            f.write_str("; ")?;
        }
        self.start.write(self.rules.len(), f)
    }
}
