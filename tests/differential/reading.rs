//! The oracle for trees: the manual's first two points on which reading wins, taken literally. It
//! shares nothing with the product. It lists readings by plain recursion, and groups operators by
//! precedence climbing from the left.

// The fuzz targets include this file by its path, which changes where its modules are looked for.
#[path = "reading/every.rs"]
pub mod every;

use std::collections::{HashMap, HashSet};

use crate::expr::{Expr, Operator, System};
use crate::spans::Spans;

/// Stands for the rule of a [`Use`] that is skipped text.
const SKIPPED: usize = usize::MAX;

/// A use of a rule of the system.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Use {
    pub rule: usize,
    pub start: usize,
    pub end: usize,
    pub children: Vec<Use>,
}

/// The outermost uses of the `kept` rules, with those inside them.
pub fn keeping(forest: &[Use], kept: &[bool]) -> Vec<Use> {
    let keep = |node: &Use| match keeping(&node.children, kept) {
        children if kept[node.rule] => vec![Use { children, ..*node }],
        children => children,
    };
    forest.iter().flat_map(keep).collect()
}

/// An expression with flat sequences and unions, in which every `μ` is a rule.
#[derive(Clone, Debug, PartialEq)]
pub enum Flat {
    Byte(Vec<u8>),
    Seq(Vec<Flat>),
    Or(Vec<Flat>),
    Right(Box<Flat>),
    Label(usize, Box<Flat>),
    Repeat(Box<Flat>, u32, Option<u32>),
    Rule(usize),
    Filter(Operator, Box<Flat>, Side),
    NotAhead(Side),
    /// A token, and what may be skipped after it.
    Token(Box<Flat>),
}

/// A right side. Its readings have no order, so the oracle for languages answers for it.
#[derive(Clone, Debug, PartialEq)]
pub struct Side {
    expr: Expr,
    inside: bool,
    bound: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Operand,
    Prefix,
    Postfix,
    Infix,
    /// Just a rule that has come before: a cycle, or an alternative with two places in the order.
    Again,
    /// It has an attribute, and may hide an operand. Those have their oracle in `levels`.
    Veiled,
}

struct Alternative {
    kind: Kind,
    middle: Flat,
    right: bool,
    /// The index of the first alternative of its level.
    level: usize,
    /// From the outermost in.
    rules: Vec<usize>,
}

/// An operand or an operator in the text.
#[derive(Clone, PartialEq)]
struct Token {
    alternative: usize,
    start: usize,
    end: usize,
    inside: Vec<Use>,
}

/// Each end that can be reached, with its first reading, in the order of those.
type Ends<T> = Vec<(usize, Vec<T>)>;

/// The grammar has left recursion for which any true reading will do.
#[derive(Debug)]
pub struct Unordered;

pub struct Reader<'a> {
    pub system: &'a System,
    /// The system's rules, with tokens again as they are inside one, and then the `μ`s.
    pub rules: Vec<Flat>,
    pub named: usize,
    pub start: Flat,
    gap: Flat,
}

impl<'a> Reader<'a> {
    pub fn new(system: &'a System) -> Self {
        let (count, is_plain) = (system.rules.len(), system.lexis.is_absent());
        let (named, one) = (if is_plain { count } else { 2 * count }, Flat::Seq(Vec::new()));
        let rules = vec![one.clone(); named];
        let mut reader = Self { system, rules, named, start: one.clone(), gap: one };
        let scope: Vec<_> = (0..count).collect();
        for (index, rule) in system.rules.iter().cycle().take(named).enumerate() {
            reader.rules[index] = reader.flatten(rule, &scope, index >= named - count);
        }
        reader.start = reader.flatten(&system.start, &scope, is_plain);
        if let Some(skip) = &system.lexis.skip {
            reader.gap = reader.flatten(&skip.clone().star(), &scope, true);
        }
        reader
    }

    /// Brackets, `""` in a sequence and `[]` in a union mean nothing.
    fn flatten(&mut self, expr: &Expr, scope: &[usize], inside: bool) -> Flat {
        if !inside && self.system.is_token(expr) {
            return Flat::Token(self.flatten(expr, scope, true).into());
        }
        let side = |expr: &Expr, inside| Side { expr: expr.clone(), inside, bound: scope.len() };
        let (zero, one) = (Flat::Or(Vec::new()), Flat::Seq(Vec::new()));
        let only = |mut parts: Vec<Flat>, whole: fn(_) -> _| {
            if parts.len() == 1 { parts.remove(0) } else { whole(parts) }
        };
        match expr {
            Expr::Zero => zero,
            Expr::One => one,
            // An alternative that is written twice counts once, however its classes are spelled.
            Expr::Byte(bytes) => {
                Flat::Byte((0..=u8::MAX).filter(|it| bytes.contains(it)).collect())
            }
            Expr::Seq(a, b) => {
                match [a, b].map(|part| factors(&self.flatten(part, scope, inside))).concat() {
                    parts if parts.contains(&zero) => zero,
                    parts => only(parts, Flat::Seq),
                }
            }
            Expr::Or(a, b) => {
                let mut parts = Vec::new();
                for part in [a, b].map(|part| options(&self.flatten(part, scope, inside))).concat()
                {
                    parts.extend((!parts.contains(&part)).then_some(part));
                }
                only(parts, Flat::Or)
            }
            Expr::Right(body) => Flat::Right(self.flatten(body, scope, inside).into()),
            Expr::Label(name, body) => Flat::Label(*name, self.flatten(body, scope, inside).into()),
            Expr::Repeat(body, min, max) => match self.flatten(body, scope, inside) {
                body if body == one || body == zero && *min == 0 => one,
                body if body == zero || (*min, *max) == (1, Some(1)) => body,
                body => Flat::Repeat(body.into(), *min, *max),
            },
            Expr::Mu(body) => {
                let rule = self.rules.len();
                self.rules.push(zero);
                self.rules[rule] = self.flatten(body, &[scope, &[rule]].concat(), inside);
                Flat::Rule(rule)
            }
            &Expr::Var(index) if inside && index < self.system.rules.len() => {
                Flat::Rule(self.named - self.system.rules.len() + index)
            }
            Expr::Var(index) => Flat::Rule(scope[*index]),
            Expr::Filter(operator, left, right) => {
                let left = self.flatten(left, scope, inside);
                Flat::Filter(*operator, left.into(), side(right, inside))
            }
            Expr::NotAhead(right) => {
                Flat::NotAhead(side(right, inside || self.system.is_single(right)))
            }
        }
    }

    pub fn side_ends(&self, side: &Side, text: &[u8], start: usize) -> Vec<usize> {
        Spans { system: self.system, text }.ends(&side.expr, side.inside, side.bound, start)
    }

    /// `forest` without its skipped text, and with nothing past `limit`.
    fn trimmed(&self, forest: &[Use], skipped: &HashSet<usize>, limit: usize) -> Vec<Use> {
        let trim = |node: &Use| {
            let last = (node.start..node.end).rfind(|offset| !skipped.contains(offset));
            let (start, end) =
                (node.start.min(limit), last.map_or(node.start, |at| at + 1).min(limit));
            let children = self.trimmed(&node.children, skipped, end);
            Use { rule: node.rule % self.system.rules.len(), start, end, children }
        };
        forest.iter().filter(|node| node.rule != SKIPPED).map(trim).collect()
    }

    /// The first reading of `text`, if it is a sentence.
    pub fn read(&self, text: &[u8]) -> Result<Option<Vec<Use>>, Unordered> {
        let mut reading = Reading { reader: self, text, known: HashMap::new() };
        let gap = reading.gap(0)?;
        let ends = reading.then(gap, &|reading, at| reading.ends(&self.start, at))?;
        let whole = ends.into_iter().find(|(end, _)| *end == text.len());
        Ok(whole.map(|(end, forest)| self.trimmed(&forest, &skipped(&forest), end)))
    }

    /// The alternatives of `rule`, if it begins with itself. One that is just another rule counts
    /// as that rule's body. With `nested`, that is not so if the other begins with itself, and not
    /// with `rule`.
    fn operators(&self, rule: usize, nested: bool) -> Option<Vec<Alternative>> {
        let mut all =
            self.expand(&self.rules[rule], &[rule], false, nested, &mut HashSet::from([rule]));
        all.iter_mut().enumerate().for_each(|(index, each)| each.level = index - each.level);
        all.iter().any(|each| leads(each) || each.kind == Kind::Veiled).then_some(all)
    }

    /// Whether `rule` may be at the start of `flat`, or else at its end.
    fn may_border(&self, flat: &Flat, rule: usize, first: bool, seen: &mut HashSet<usize>) -> bool {
        let mut may = |flat: &Flat| self.may_border(flat, rule, first, seen);
        match flat {
            Flat::Seq(parts) => {
                let mut inwards: Vec<_> = parts.iter().collect();
                if !first {
                    inwards.reverse();
                }
                let is_solid = |part: &&Flat| matches!(part, Flat::Byte(_) | Flat::Rule(_));
                let solid = inwards.iter().position(is_solid).unwrap_or(parts.len());
                inwards.into_iter().take(solid + 1).any(may)
            }
            Flat::Or(parts) => parts.iter().any(may),
            Flat::Right(body) | Flat::Repeat(body, ..) => may(body),
            &Flat::Rule(other) => {
                other == rule
                    || seen.insert(other) && self.may_border(&self.rules[other], rule, first, seen)
            }
            _ => false,
        }
    }

    fn is_veiled(&self, rule: usize, option: &Flat) -> bool {
        let parts = factors(option);
        [(true, parts.first()), (false, parts.last())].into_iter().any(|(first, end)| {
            end != Some(&Flat::Rule(rule))
                && self.may_border(option, rule, first, &mut HashSet::new())
        })
    }

    fn expand(
        &self,
        body: &Flat,
        path: &[usize],
        right: bool,
        nested: bool,
        seen: &mut HashSet<usize>,
    ) -> Vec<Alternative> {
        // Until all are listed, `level` counts from the first of the level.
        let single = |(kind, middle)| {
            vec![Alternative { kind, middle, right, level: 0, rules: path.into() }]
        };
        let expand = |option: Flat| match &option {
            Flat::Right(inner) => {
                let mut all = self.expand(inner, path, true, nested, seen);
                all.iter_mut().enumerate().for_each(|(index, each)| each.level = index);
                all
            }
            &Flat::Rule(other) if seen.insert(other) => {
                let all = self.expand(
                    &self.rules[other],
                    &[path, &[other]].concat(),
                    right,
                    nested,
                    seen,
                );
                let is_apart = !all.iter().any(|each| leads(each) || is_unordered(each));
                if nested && is_apart && self.operators(other, false).is_some() {
                    single((Kind::Operand, option))
                } else {
                    all
                }
            }
            Flat::Rule(_) => single((Kind::Again, option)),
            _ if right && self.is_veiled(path[0], &option) => single((Kind::Veiled, option)),
            _ => single(classify(path[0], &option)),
        };
        options(body).into_iter().flat_map(expand).collect()
    }

    fn wrap(&self, rules: &[usize], start: usize, end: usize, inside: Vec<Use>) -> Vec<Use> {
        let named = rules.iter().rev().filter(|&&rule| rule < self.named);
        named.fold(inside, |children, &rule| vec![Use { rule, start, end, children }])
    }
}

/// The offsets of the bytes that are skipped.
fn skipped(forest: &[Use]) -> HashSet<usize> {
    let inside = |node: &Use| match node.rule {
        SKIPPED => (node.start..node.end).collect(),
        _ => skipped(&node.children),
    };
    forest.iter().flat_map(inside).collect()
}

fn leads(alternative: &Alternative) -> bool {
    matches!(alternative.kind, Kind::Infix | Kind::Postfix)
}

fn is_unordered(alternative: &Alternative) -> bool {
    matches!(alternative.kind, Kind::Again | Kind::Veiled)
}

fn factors(flat: &Flat) -> Vec<Flat> {
    if let Flat::Seq(parts) = flat { parts.clone() } else { vec![flat.clone()] }
}

fn options(flat: &Flat) -> Vec<Flat> {
    if let Flat::Or(parts) = flat { parts.clone() } else { vec![flat.clone()] }
}

fn classify(rule: usize, option: &Flat) -> (Kind, Flat) {
    let (mut middle, own) = (factors(option), Flat::Rule(rule));
    let is_long = middle.len() > 1;
    let (left, right) = (is_long && middle[0] == own, is_long && middle.last() == Some(&own));
    middle.truncate(middle.len() - usize::from(right));
    middle.drain(..usize::from(left));
    let kinds = [[Kind::Operand, Kind::Prefix], [Kind::Postfix, Kind::Infix]];
    (kinds[usize::from(left)][usize::from(right)], Flat::Seq(middle))
}

fn add<T>(ends: &mut Ends<T>, end: usize, reading: Vec<T>) {
    if ends.iter().all(|(known, _)| *known != end) {
        ends.push((end, reading));
    }
}

type Step<'s, 'a, T> = &'s dyn Fn(&mut Reading<'a>, usize) -> Result<Ends<T>, Unordered>;

struct Reading<'a> {
    reader: &'a Reader<'a>,
    text: &'a [u8],
    /// `None` while a rule is being read at an offset.
    known: HashMap<(usize, usize), Option<Ends<Use>>>,
}

impl<'a> Reading<'a> {
    /// Point 1.
    fn ends(&mut self, flat: &Flat, at: usize) -> Result<Ends<Use>, Unordered> {
        let mut ends = Vec::new();
        match flat {
            Flat::Byte(bytes) => {
                ends.extend(
                    self.text.get(at).filter(|b| bytes.contains(b)).map(|_| (at + 1, vec![])),
                );
            }
            Flat::Seq(parts) => {
                ends.push((at, vec![]));
                for part in parts {
                    ends = self.then(ends, &|reading, at| reading.ends(part, at))?;
                }
            }
            Flat::Or(parts) => {
                for part in parts {
                    self.ends(part, at)?
                        .into_iter()
                        .for_each(|(end, forest)| add(&mut ends, end, forest));
                }
            }
            Flat::Right(body) | Flat::Label(_, body) => return self.ends(body, at),
            Flat::Filter(operator, left, side) => {
                let matches = self.reader.side_ends(side, self.text, at);
                ends = self.ends(left, at)?;
                ends.retain(|(end, _)| matches.contains(end) == (*operator == Operator::Within));
            }
            Flat::NotAhead(side) => {
                ends.extend(
                    self.reader.side_ends(side, self.text, at).is_empty().then(|| (at, vec![])),
                );
            }
            Flat::Token(token) => {
                let (text, word) = (self.text, &self.reader.system.lexis.word);
                let is_word = |at: usize| text.get(at).is_some_and(|byte| word.contains(byte));
                let token = self.ends(token, at)?;
                return self.then(token, &|reading, end| {
                    let mut gaps = reading.gap(end)?;
                    let touches = end > at && is_word(end - 1) && is_word(end);
                    gaps.retain(|&(next, _)| next > end || !touches);
                    Ok(gaps)
                });
            }
            Flat::Repeat(body, min, max) => {
                return self.repeat(at, *min, *max, &|reading, at| reading.ends(body, at));
            }
            &Flat::Rule(rule) => {
                if let Some(known) = self.known.get(&(rule, at)) {
                    return known.clone().ok_or(Unordered);
                }
                self.known.insert((rule, at), None);
                let reader = self.reader;
                ends = match reader.operators(rule, true) {
                    Some(all) if all.iter().any(is_unordered) => {
                        return Err(Unordered);
                    }
                    Some(alternatives) => self.chain(&alternatives, at)?,
                    None => {
                        let wrap = |(end, inside)| (end, reader.wrap(&[rule], at, end, inside));
                        self.ends(&reader.rules[rule], at)?.into_iter().map(wrap).collect()
                    }
                };
                self.known.insert((rule, at), Some(ends.clone()));
            }
        }
        Ok(ends)
    }

    fn gap(&mut self, start: usize) -> Result<Ends<Use>, Unordered> {
        let skip = |(end, _)| (end, vec![Use { rule: SKIPPED, start, end, children: Vec::new() }]);
        Ok(self.ends(&self.reader.gap, start)?.into_iter().map(skip).collect())
    }

    fn then<T: Clone>(
        &mut self,
        first: Ends<T>,
        next: Step<'_, 'a, T>,
    ) -> Result<Ends<T>, Unordered> {
        let mut ends = Vec::new();
        for (middle, left) in first {
            for (end, right) in next(self, middle)? {
                add(&mut ends, end, [&left[..], &right].concat());
            }
        }
        Ok(ends)
    }

    fn repeat<T: Clone>(
        &mut self,
        at: usize,
        min: u32,
        max: Option<u32>,
        body: Step<'_, 'a, T>,
    ) -> Result<Ends<T>, Unordered> {
        let mut turns = if max == Some(0) { Vec::new() } else { body(self, at)? };
        turns.retain(|(end, _)| min > 0 || *end > at);
        let (fewest, most) = (min.saturating_sub(1), max.map(|max| max.saturating_sub(1)));
        let mut ends = self.then(turns, &|reading, at| reading.repeat(at, fewest, most, body))?;
        if min == 0 {
            add(&mut ends, at, vec![]);
        }
        Ok(ends)
    }

    /// Point 2.
    fn chain(&mut self, alternatives: &[Alternative], at: usize) -> Result<Ends<Use>, Unordered> {
        let token = |reading: &mut Self, kind, start| {
            let mut ends = Vec::new();
            for (alternative, each) in
                alternatives.iter().enumerate().filter(|(_, a)| a.kind == kind)
            {
                for (end, inside) in reading.ends(&each.middle, start)? {
                    add(&mut ends, end, vec![Token { alternative, start, end, inside }]);
                }
            }
            Ok(ends)
        };
        let unit = |reading: &mut Self, at| {
            let ends = reading.repeat(at, 0, None, &|r, at| token(r, Kind::Prefix, at))?;
            let ends = reading.then(ends, &|r, at| token(r, Kind::Operand, at))?;
            reading.then(ends, &|r, at| r.repeat(at, 0, None, &|r, at| token(r, Kind::Postfix, at)))
        };
        let more = |reading: &mut Self, at| {
            let ends = token(reading, Kind::Infix, at)?;
            reading.then(ends, &unit)
        };
        let first = unit(self, at)?;
        let ends = self.then(first, &|reading, at| reading.repeat(at, 0, None, &more))?;
        let group = |(end, tokens): (usize, Vec<Token>)| {
            (end, self.climb(alternatives, &mut &tokens[..], 0).1)
        };
        Ok(ends.into_iter().map(group).collect())
    }

    /// Takes an operand with the operators after it from alternative `loosest` on. Gives its end.
    fn climb(
        &self,
        all: &[Alternative],
        tokens: &mut &[Token],
        loosest: usize,
    ) -> (usize, Vec<Use>) {
        let start = tokens[0].start;
        let (mut end, mut forest, mut is_first) = (start, Vec::new(), true);
        while let Some(token) =
            tokens.first().filter(|token| is_first || all[token.alternative].level >= loosest)
        {
            let Alternative { kind, right, level, rules, .. } = &all[token.alternative];
            (*tokens, end, is_first) = (&tokens[1..], token.end, false);
            forest.extend(token.inside.clone());
            if matches!(kind, Kind::Prefix | Kind::Infix) {
                let operand = self.climb(all, tokens, level + usize::from(!right));
                end = operand.0;
                forest.extend(operand.1);
            }
            forest = self.reader.wrap(rules, start, end, forest);
        }
        (end, forest)
    }
}
