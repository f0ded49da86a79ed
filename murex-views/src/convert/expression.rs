//! Expressions, with the parentheses that they need. The functions go from the loosest binding to the
//! tightest, as those of the syntax's parser do.

use murex_compiler::ast::{Count, Expr, Operator};

use super::layout::Piece;
use super::terminals;

/// Before the start expression, an attribute would be taken for that of an item.
pub fn start(expr: &Expr) -> Piece {
    let piece = union(expr);
    if piece.flat().starts_with('#') { piece.between("(", ")") } else { piece }
}

pub fn union(expr: &Expr) -> Piece {
    match expr {
        Expr::Union(all) if !all.is_empty() => Piece::choice(all.iter().map(alternative).collect()),
        Expr::Mu(variable, body) => union(body).between(&format!("mu {}. ", variable.text), ""),
        _ => alternative(expr),
    }
}

fn alternative(expr: &Expr) -> Piece {
    match expr {
        Expr::Level(how, inner, _) => factors(inner).between(&format!("#[{}] ", how.word()), ""),
        _ => factors(expr),
    }
}

fn factors(expr: &Expr) -> Piece {
    match expr {
        Expr::Seq(all) if all.len() > 1 => Piece::row(all.iter().map(prefixed).collect()),
        Expr::Filter(operator, all, _) => {
            let sign = if *operator == Operator::Difference { "- " } else { "& " };
            let others = all[1..].iter().map(|operand| prefixed(operand).between(sign, ""));
            Piece::row([prefixed(&all[0])].into_iter().chain(others).collect())
        }
        _ => prefixed(expr),
    }
}

fn prefixed(expr: &Expr) -> Piece {
    match expr {
        Expr::NotAhead(side, _) => prefixed(side).between("!", ""),
        Expr::Adjacent(item, _) => prefixed(item).between("#[adjacent] ", ""),
        Expr::Lazy(item) => prefixed(item).between("#[lazy] ", ""),
        Expr::Repeat(item, count) => labelled(item).between("", &times(count)),
        Expr::Separated(parts, count) => {
            let sign = if count.min == 0 { "** " } else { "++ " };
            Piece::row(vec![labelled(&parts[0]), labelled(&parts[1]).between(sign, "")])
        }
        _ => labelled(expr),
    }
}

fn times(&Count { min, max, .. }: &Count) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

fn labelled(expr: &Expr) -> Piece {
    match expr {
        Expr::Label(label, item) => labelled(item).between(&format!("{}:", label.name.text), ""),
        Expr::Seq(all) if let [only] = &all[..] => labelled(only),
        Expr::Seq(all) if all.is_empty() => terminals::literal(b""),
        Expr::Union(all) if all.is_empty() => Piece::text("[]".into()),
        Expr::Name(name) => Piece::text(name.text.to_string()),
        Expr::Any => Piece::text("_".into()),
        Expr::Literal(bytes) => terminals::literal(bytes),
        Expr::Bytes(set) => terminals::bytes(*set),
        Expr::Chars(set) => terminals::characters(set),
        Expr::Token(_) => terminals::caseless(expr),
        Expr::Spelled(_, place) => Piece::text(place.text().unwrap_or_default().into()),
        Expr::List(..) | Expr::Prose(_) | Expr::Unmatchable(..) => {
            unreachable!("a merged grammar has nothing that the macro's syntax lacks")
        }
        Expr::Seq(_)
        | Expr::Union(_)
        | Expr::Mu(..)
        | Expr::Level(..)
        | Expr::Filter(..)
        | Expr::NotAhead(..)
        | Expr::Adjacent(..)
        | Expr::Lazy(_)
        | Expr::Repeat(..)
        | Expr::Separated(..) => union(expr).between("(", ")"),
    }
}
