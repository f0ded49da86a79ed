//! Lays out an expression as a railroad, folded to a width.
//!
//! The compiler's limit on nesting bounds the recursion here, and that of the `railroad` crate.

use std::sync::Arc;

use murex_compiler::ast::{Associativity, Count, Expr, Operator};
use murex_compiler::catalog::{Body, StatedId};
use railroad::{
    Choice, Comment, Diagram, Empty, LabeledBox, Link, MultiChoice, Node, NonTerminal, Optional,
    Repeat, Sequence, SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::label;
use crate::escape;

type Track = Box<dyn Node>;

/// The width of the bends on both sides of a branch or a loop, in pixels.
const BENDS: i64 = 48;
/// The rail between two items.
const GAP: i64 = 10;
/// The width of the two ends and the margins.
const ENDS: i64 = 72;
/// Nothing is folded to less than this.
const NARROWEST: i64 = 220;
/// A choice among more alternatives is set in columns, if they fit.
const TALLEST: usize = 8;

/// The `<svg>` for the union of `bodies`. `anchor` gives the id of each rule's section.
pub fn svg<'a>(bodies: &[Body], width: u32, anchor: &'a dyn Fn(StatedId) -> &'a str) -> String {
    let room = i64::from(width) - ENDS;
    let mut alternatives = Vec::new();
    for body in bodies {
        let mut layout = Layout { body, anchor, variables: Vec::new() };
        match &body.expr {
            _ if body.listed.as_ref().is_some_and(|listed| listed.is_flawed) => {
                alternatives.push(comment("cannot be read"));
            }
            Expr::Union(parts) => alternatives.extend(layout.each(parts, room - BENDS)),
            expr => alternatives.push(layout.track(expr, room)),
        }
    }
    let whole: Vec<Track> =
        vec![Box::new(SimpleStart), choice(alternatives, room), Box::new(SimpleEnd)];
    let mut diagram = Diagram::new(Sequence::new(whole));
    let size = diagram.compute_geometry();
    diagram.attr("width".into()).or_insert(size.width.to_string());
    diagram.attr("height".into()).or_insert(size.height.to_string());
    // On a narrow screen it shrinks so far, and then scrolls.
    diagram.attr("style".into()).or_insert(format!("min-width:{}px", size.width * 3 / 5));
    // The crate begins each label with a line feed, which would show, since spaces must.
    diagram.to_string().replace('\n', "")
}

struct Layout<'a, 'b> {
    body: &'b Body,
    anchor: &'a dyn Fn(StatedId) -> &'a str,
    /// Those of the `μ`s around the expression.
    variables: Vec<Arc<str>>,
}

impl Layout<'_, '_> {
    fn each(&mut self, parts: &[Expr], room: i64) -> Vec<Track> {
        parts.iter().map(|part| self.track(part, room)).collect()
    }

    fn track(&mut self, expr: &Expr, room: i64) -> Track {
        let (room, inner) = (room.max(NARROWEST), room - BENDS);
        match expr {
            Expr::Spelled(expr, place) => match expr.leaves()[..] {
                [Expr::Literal(text)] if text.is_empty() => Box::new(Empty),
                _ => terminal(label::terminal(place.text().unwrap_or_default(), expr)),
            },
            Expr::Literal(text) if text.is_empty() => Box::new(Empty),
            Expr::Literal(text) => terminal(escape::literal(text)),
            Expr::Bytes(set) if !set.is_empty() => {
                choice(set.ranges().map(label::range).map(terminal).collect(), room)
            }
            Expr::Chars(ranges) => {
                let range = |(first, last): &(char, char)| terminal(format!("{first:?}–{last:?}"));
                choice(ranges.iter().map(range).collect(), room)
            }
            Expr::Bytes(_) | Expr::Unmatchable(..) => terminal("[]".into()),
            Expr::Name(name) if self.variables.contains(&name.text) => name_box(&name.text),
            Expr::Name(name) => self.reference(&name.text),
            Expr::Prose(prose) => self.reference(prose.place.text().unwrap_or_default()),
            Expr::Token(inner) => self.track(inner, room),
            Expr::Seq(parts) => sequence(self.each(parts, inner), room),
            Expr::Union(parts) => choice(self.each(parts, inner), room),
            Expr::Repeat(body, count) => repetition(self.track(body, inner), None, count),
            Expr::List(body, count) => {
                repetition(self.track(body, inner), Some(terminal("\",\"".into())), count)
            }
            Expr::Mu(variable, body) => {
                self.variables.push(variable.text.clone());
                let body = self.track(body, inner);
                self.variables.pop();
                boxed(body, comment(&format!("μ{}", label::written(&variable.text))))
            }
            Expr::Separated(parts, count) => {
                let [item, separator] = parts.each_ref().map(|part| self.track(part, inner));
                repetition(item, Some(separator), count)
            }
            Expr::Label(name, item) => {
                boxed(self.track(item, inner), comment(&label::written(&name.name.text)))
            }
            Expr::Level(how, body, _) => {
                let words = match how {
                    Associativity::Left => "groups to the left",
                    Associativity::Right => "groups to the right",
                    Associativity::None => "does not chain",
                };
                boxed(self.track(body, inner), comment(words))
            }
            Expr::Any => terminal("_".into()),
            Expr::Adjacent(item, _) => Box::new(Sequence::new(vec![
                comment("no space"),
                self.track(item, inner - 2 * BENDS),
            ])),
            Expr::Lazy(item) => boxed(self.track(item, inner), comment("as few as possible")),
            Expr::Filter(operator, operands, _) => {
                let word = if *operator == Operator::Difference { "but not" } else { "and also" };
                let mut operands = self.each(operands, inner - 2 * BENDS).into_iter();
                let first = operands.next().unwrap_or_else(|| Box::new(Empty));
                let conditions = operands.flat_map(|side| [comment(word), side]);
                boxed(first, sequence(conditions.collect(), inner))
            }
            Expr::NotAhead(side, _) => {
                let condition = vec![comment("not before"), self.track(side, inner - 2 * BENDS)];
                boxed(Box::new(Empty), Box::new(Sequence::new(condition)))
            }
        }
    }

    fn reference(&self, text: &str) -> Track {
        match self.body.links.get(text) {
            Some(&rule) => Box::new(Link::new(name_box(text), format!("#{}", (self.anchor)(rule)))),
            None => name_box(text),
        }
    }
}

fn terminal(label: String) -> Track {
    Box::new(Terminal::new(label))
}

fn name_box(name: &str) -> Track {
    Box::new(NonTerminal::new(label::written(name)))
}

fn comment(text: &str) -> Track {
    Box::new(Comment::new(text.into()))
}

fn boxed(inner: Track, label: Track) -> Track {
    Box::new(LabeledBox::new(inner, label))
}

/// `Node::width` can take time exponential in the depth, and this cannot.
fn width(track: &Track) -> i64 {
    track.compute_geometry().width
}

/// The items in as many rows as they need.
fn sequence(items: Vec<Track>, room: i64) -> Track {
    let widths: Vec<_> = items.iter().map(|item| width(item) + GAP).collect();
    if items.len() < 2 || widths.iter().sum::<i64>() - GAP <= room {
        return Box::new(Sequence::new(items));
    }
    let (mut rows, mut left) = (Vec::<Sequence<Track>>::new(), 0);
    for (item, width) in items.into_iter().zip(widths) {
        match rows.last_mut() {
            Some(row) if width <= left => _ = row.push(item),
            _ => {
                rows.push(Sequence::new(vec![item]));
                left = room - BENDS / 2;
            }
        }
        left -= width;
    }
    Box::new(Stack::new(rows))
}

/// The alternatives in their order, down one column after another.
fn choice(mut alternatives: Vec<Track>, room: i64) -> Track {
    if alternatives.len() == 1 {
        return alternatives.remove(0);
    }
    let widths: Vec<_> = alternatives.iter().map(width).collect();
    let fits = |&height: &usize| {
        let columns = widths.chunks(height).filter_map(|column| column.iter().max());
        columns.map(|widest| widest + BENDS + GAP).sum::<i64>() <= room
    };
    let most = widths.len().div_ceil(TALLEST).min(TALLEST);
    let Some(height) = (2..=most).rev().map(|columns| widths.len().div_ceil(columns)).find(fits)
    else {
        return Box::new(Choice::new(alternatives));
    };
    let mut rest = alternatives.into_iter();
    let columns = widths.chunks(height).map(|_| rest.by_ref().take(height).collect());
    Box::new(MultiChoice::new(columns.collect()))
}

fn repetition(body: Track, separator: Option<Track>, count: &Count) -> Track {
    let once_or_more = match count.max {
        Some(0) => {
            return boxed(Box::new(Empty), sequence(vec![comment("0 times"), body], i64::MAX));
        }
        Some(1) => body,
        _ => {
            let back = separator.into_iter().chain(label::times(count).as_deref().map(comment));
            Box::new(Repeat::new(body, Sequence::new(back.collect())))
        }
    };
    if count.min == 0 { Box::new(Optional::new(once_or_more)) } else { once_or_more }
}
