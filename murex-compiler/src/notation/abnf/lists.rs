//! The lists of RFC 9110 as a recipient reads them: with empty elements, which do not count.

use super::core_rules::white_space;
use crate::diagnostic::Place;
use crate::notation::ast::{Count, Expr};
use crate::term::ByteSet;

/// `expr`, with empty elements in each `#` list and in each that is written out as
/// `a *( OWS "," OWS a )`.
pub fn with_empty_elements(expr: Expr) -> Expr {
    match expr {
        Expr::List(item, count) => list(with_empty_elements(*item), count),
        Expr::Repeat(body, count) => match (*body, count.min, count.max) {
            (Expr::Seq(mut parts), 0, Some(1))
                if let [first @ .., more] = &parts[..]
                    && repeats(first, more) == Some(first.len()) =>
            {
                parts.pop();
                list(with_empty_elements(Expr::seq(parts)), Count { max: None, ..count })
            }
            (body, ..) => Expr::Repeat(Box::new(with_empty_elements(body)), count),
        },
        Expr::Union(parts) => Expr::Union(parts.into_iter().map(with_empty_elements).collect()),
        Expr::Seq(parts) => {
            // The parts from `done` on are still as they were written.
            let (mut all, mut done) = (Vec::new(), 0);
            let finish = |all: &mut Vec<Expr>, done| {
                let rest = all.split_off(done);
                all.extend(rest.into_iter().map(with_empty_elements));
            };
            for part in parts {
                match (repeats(&all[done..], &part), part) {
                    (Some(length), Expr::Repeat(_, count)) => {
                        let item =
                            with_empty_elements(Expr::seq(all.split_off(all.len() - length)));
                        finish(&mut all, done);
                        all.push(list(item, Count { min: 1, ..count }));
                        done = all.len();
                    }
                    (_, part) => all.push(part),
                }
            }
            finish(&mut all, done);
            Expr::Seq(all)
        }
        other => other,
    }
}

/// If `more` is `*( OWS "," OWS a )`, and `before` ends in that `a`: how many parts it has.
fn repeats(before: &[Expr], more: &Expr) -> Option<usize> {
    let Expr::Repeat(turn, Count { min: 0, max: None, .. }) = more else { return None };
    let Expr::Seq(turn) = &**turn else { return None };
    let [left, comma, right, item @ ..] = &turn[..] else { return None };
    let is_blank =
        |part: &Expr| part.name().is_some_and(|name| name.text.eq_ignore_ascii_case("OWS"));
    let first = &before[before.len().checked_sub(item.len())?..];
    (is_blank(left) && is_blank(right) && comma.same_as(&Expr::character(',')))
        .then_some(item.len())
        .filter(|&length| length > 0 && first.iter().zip(item).all(|(a, b)| a.same_as(b)))
}

fn list(item: Expr, count: Count) -> Expr {
    let any = |set| Expr::Bytes(set).repeat(0, None, Place::Whole);
    let comma = || Expr::Seq(vec![any(white_space()), Expr::character(',')]);
    let commas = Expr::Seq(vec![comma(), any(white_space() | ByteSet::single(b','))]).token();
    let edge = commas.repeat(0, Some(1), Place::Whole);
    let padded = Expr::Seq(vec![item, comma().token().repeat(0, None, Place::Whole)]);
    Expr::Seq(vec![edge.clone(), Expr::List(Box::new(padded), count), edge])
}
