//! Expressions and rule systems as plain trees, and their spelling in the macro's syntax.

use std::fmt;

/// A μ-regular expression. A variable is an index: the system's rules come first, and then the
/// enclosing μs from the outside in.
#[derive(Clone, Debug)]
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
            Self::Var(index) => write!(f, "x{index}"),
        }
    }
}

/// Mutually recursive rules and a start expression.
#[derive(Clone, Debug)]
pub struct System {
    pub rules: Vec<Expr>,
    pub start: Expr,
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, rule) in self.rules.iter().enumerate() {
            write!(f, "x{index} = ")?;
            rule.write(self.rules.len(), f)?;
            f.write_str("; ")?;
        }
        self.start.write(self.rules.len(), f)
    }
}
