//! Tables of operators, in every spelling and with labels, against precedence climbing.
//!
//! The oracle groups the tokens by the table alone. Then it matches each operator's tokens and
//! operands against its level's spelling, to see which rules and labels stand around them.

use fastrand::Rng;
use murex::Children;
use murex_compiler::Compiler;

use crate::parse::configs;

/// A part of a spelling. A token is one byte, and no two operators share one.
#[derive(Clone)]
enum Item {
    Token(u8),
    Operand,
    Seq(Vec<Item>),
    Or(Vec<Item>),
    Optional(Box<Item>),
    /// With commas, and with at least so many.
    List(Box<Item>, usize),
    Label(String, Box<Item>),
    Rule(String, Box<Item>),
    Attribute(&'static str, Box<Item>),
}

/// What follows an operator's first token.
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    Nothing,
    Operand,
    OptionalOperand,
    /// An operand, the token in upper case, and another operand.
    Two,
    /// At least so many operands with commas, and the token in upper case.
    List(usize),
}

#[derive(Clone, Copy)]
struct Operator {
    token: u8,
    leads: bool,
    rest: Rest,
    level: usize,
}

struct Table {
    /// From the loosest. The last is the operand `1`.
    levels: Vec<(&'static str, Item)>,
    operators: Vec<Operator>,
}

#[derive(Clone, Debug, PartialEq)]
struct Node {
    name: String,
    /// Counted in tokens.
    tokens: std::ops::Range<usize>,
    children: Vec<Node>,
}

/// A token at its index, or an operand.
#[derive(Clone)]
enum Part {
    Token(usize, u8),
    Operand(Node),
}

struct Speller<'a> {
    rng: &'a mut Rng,
    rules: usize,
    /// Other rules may hide operands, since the level has an attribute.
    is_free: bool,
}

impl Speller<'_> {
    fn rule(&mut self, body: Item) -> Item {
        self.rules += 1;
        Item::Rule(format!("r{}", self.rules), body.into())
    }

    /// The item, at times inside a label or a rule. A label may have the name of a rule.
    fn dressed(&mut self, item: Item) -> Item {
        match self.rng.u8(..10) {
            _ if matches!(item, Item::Optional(_) | Item::List(_, 0)) => item,
            0 | 1 => {
                let name = ["l", "m", "r1"][self.rng.usize(..3)];
                self.dressed(Item::Label(name.into(), item.into()))
            }
            2 if self.is_free => self.rule(item),
            _ => item,
        }
    }

    fn sequence(&mut self, items: Vec<Item>) -> Item {
        let mut items: Vec<_> = items.into_iter().map(|item| self.dressed(item)).collect();
        let start = self.rng.usize(..items.len());
        let run: Vec<_> = items.drain(start..self.rng.usize(start..items.len()) + 1).collect();
        let can_be_empty =
            run.iter().all(|item| matches!(item, Item::Optional(_) | Item::List(_, 0)));
        items.insert(
            start,
            if can_be_empty { Item::Seq(run) } else { self.dressed(Item::Seq(run)) },
        );
        Item::Seq(items)
    }

    fn items(&mut self, operator: &Operator) -> Vec<Item> {
        let second = Item::Token(operator.token.to_ascii_uppercase());
        let mut items = vec![Item::Operand; usize::from(operator.leads)];
        items.push(Item::Token(operator.token));
        items.extend(match operator.rest {
            Rest::Nothing => vec![],
            Rest::Operand => vec![Item::Operand],
            Rest::OptionalOperand => vec![Item::Optional(self.dressed(Item::Operand).into())],
            Rest::Two => vec![Item::Operand, second, Item::Operand],
            Rest::List(min) => vec![Item::List(self.dressed(Item::Operand).into(), min), second],
        });
        items
    }

    /// A group, or one with its first or its last operand factored out.
    fn level(&mut self, operators: &[Operator]) -> Item {
        let mut each: Vec<_> = operators.iter().map(|operator| self.items(operator)).collect();
        let all = |at: fn(&Vec<Item>) -> Option<&Item>| {
            self.is_free && each.iter().all(|items| matches!(at(items), Some(Item::Operand)))
        };
        let (leads, trails) = (all(|items| items.first()), all(|items| items.last()));
        let (leads, trails) = (leads && self.rng.bool(), trails && self.rng.bool());
        for items in &mut each {
            items.truncate(items.len() - usize::from(trails));
            items.drain(..usize::from(leads));
        }
        let each = each.into_iter().map(|items| {
            let whole = self.sequence(items);
            self.dressed(whole)
        });
        let mut items = vec![Item::Or(each.collect())];
        items.splice(..0, leads.then_some(Item::Operand));
        items.extend(trails.then_some(Item::Operand));
        self.sequence(items)
    }
}

impl Table {
    fn random(rng: &mut Rng) -> Self {
        let (mut levels, mut operators) = (Vec::new(), Vec::new());
        let mut speller = Speller { rng, rules: 0, is_free: false };
        for level in 0..speller.rng.usize(1..5) {
            let attribute = ["", "left", "right", "nonassoc"][speller.rng.usize(..4)];
            speller.is_free = !attribute.is_empty();
            let first = operators.len();
            for _ in 0..if speller.is_free { speller.rng.usize(1..4) } else { 1 } {
                let rest = match speller.rng.u8(..10) {
                    0 => Rest::Nothing,
                    1 | 2 if speller.is_free => Rest::OptionalOperand,
                    3 => Rest::Two,
                    4 => Rest::List(speller.rng.usize(..2)),
                    _ => Rest::Operand,
                };
                // A rule of prefixes alone does not begin with itself, and has no precedence.
                let leads = operators.is_empty() || speller.rng.u8(..3) > 0;
                operators.push(Operator {
                    token: b'a' + operators.len() as u8,
                    leads,
                    rest,
                    level,
                });
            }
            let mut item = speller.level(&operators[first..]);
            if speller.is_free {
                item = Item::Attribute(attribute, item.into());
            }
            levels.push((
                attribute,
                if speller.rng.u8(..4) == 0 { speller.rule(item) } else { item },
            ));
        }
        levels.push(("", speller.dressed(Item::Token(b'1'))));
        Self { levels, operators }
    }

    fn text(&self) -> String {
        let mut rules = String::new();
        let levels: Vec<_> = self.levels.iter().map(|(_, item)| item.text(&mut rules)).collect();
        format!("e = {}; {rules}", levels.join(" | "))
    }

    /// A sentence, but for `#[nonassoc]`, with about so many operators.
    fn sentence(&self, size: usize, rng: &mut Rng, tokens: &mut Vec<u8>) {
        if size == 0 {
            return tokens.push(b'1');
        }
        let Operator { token, leads, rest, .. } = self.operators[rng.usize(..self.operators.len())];
        let left = if leads { rng.usize(..size) } else { 0 };
        if leads {
            self.sentence(left, rng, tokens);
        }
        tokens.push(token);
        let inner = match rest {
            Rest::Two => 1,
            Rest::List(min) => rng.usize(min..3),
            _ => 0,
        };
        for index in 0..inner {
            tokens.extend((index > 0).then_some(b','));
            self.sentence(rng.usize(..size.min(3)), rng, tokens);
        }
        tokens.extend(
            matches!(rest, Rest::Two | Rest::List(_)).then_some(token.to_ascii_uppercase()),
        );
        if matches!(rest, Rest::Operand | Rest::Two) || rest == Rest::OptionalOperand && rng.bool()
        {
            self.sentence(size - 1 - left, rng, tokens);
        }
    }
}

impl Item {
    fn text(&self, rules: &mut String) -> String {
        let mut all = |items: &[Self], between| {
            let texts: Vec<_> = items.iter().map(|item| item.text(rules)).collect();
            format!("({})", texts.join(between))
        };
        match self {
            Self::Token(token) => format!("'{}'", *token as char),
            Self::Operand => "e".into(),
            Self::Seq(items) => all(items, " "),
            Self::Or(items) => all(items, " | "),
            Self::Optional(item) => format!("({}?)", item.text(rules)),
            Self::List(item, min) => format!("({} {} ',')", item.text(rules), ["**", "++"][*min]),
            Self::Label(name, item) => format!("{name}:{}", item.text(rules)),
            Self::Attribute(word, item) => format!("(#[{word}] {})", item.text(rules)),
            Self::Rule(name, body) => {
                let body = body.text(rules);
                *rules += &format!("{name} = {body}; ");
                name.clone()
            }
        }
    }

    /// Passes what it matches of `parts`, and gives the nodes. One token tells the ways apart.
    fn take(&self, parts: &mut &[Part]) -> Option<Vec<Node>> {
        let before = *parts;
        let nodes = match (self, before.first()) {
            (Self::Token(wanted), Some(Part::Token(_, token))) if token == wanted => {
                parts.split_off_first().map(|_| vec![])
            }
            (Self::Operand, Some(Part::Operand(node))) => {
                parts.split_off_first().map(|_| vec![node.clone()])
            }
            (Self::Token(_) | Self::Operand, _) => None,
            (Self::Seq(items), _) => {
                let each: Option<Vec<_>> = items.iter().map(|item| item.take(parts)).collect();
                each.map(|each| each.concat())
            }
            (Self::Or(items), _) => items.iter().find_map(|item| item.take(parts)),
            (Self::Optional(item), _) => Some(item.take(parts).unwrap_or_default()),
            (Self::List(item, _), _) => {
                let mut nodes = Vec::new();
                while let Some(more) = item.take(parts) {
                    nodes.extend(more);
                    Self::Token(b',').take(parts);
                }
                Some(nodes)
            }
            (Self::Attribute(_, item), _) => item.take(parts),
            (Self::Label(name, item) | Self::Rule(name, item), _) => item
                .take(parts)
                .map(|children| vec![node(name, &before[..before.len() - parts.len()], children)]),
        };
        *parts = if nodes.is_some() { *parts } else { before };
        nodes
    }
}

fn node(name: &str, parts: &[Part], children: Vec<Node>) -> Node {
    let tokens = |part: &Part| match part {
        Part::Token(at, _) => *at..at + 1,
        Part::Operand(node) => node.tokens.clone(),
    };
    let tokens = tokens(&parts[0]).start..tokens(&parts[parts.len() - 1]).end;
    Node { name: name.into(), tokens, children }
}

struct Climber<'a> {
    table: &'a Table,
    tokens: &'a [u8],
    at: usize,
}

impl Climber<'_> {
    fn operator(&self, leads: bool) -> Option<Operator> {
        let is_next = |each: &&Operator| self.tokens.get(self.at) == Some(&each.token);
        self.table.operators.iter().find(is_next).copied().filter(|each| each.leads == leads)
    }

    fn token(&mut self, token: u8) -> Option<Part> {
        (self.tokens.get(self.at) == Some(&token)).then(|| self.at += 1)?;
        Some(Part::Token(self.at - 1, token))
    }

    fn has_operand(&self) -> bool {
        self.tokens.get(self.at) == Some(&b'1') || self.operator(false).is_some()
    }

    /// An operand, with the operators after it from the level `loosest` on.
    fn climb(&mut self, loosest: usize) -> Option<Node> {
        let mut left = match self.operator(false) {
            Some(operator) => self.apply(operator, Vec::new())?,
            None => {
                self.token(b'1').map(|one| self.spelled(self.table.levels.len() - 1, &[one]))?
            }
        };
        while let Some(operator) = self.operator(true).filter(|each| each.level >= loosest) {
            left = self.apply(operator, vec![Part::Operand(left)])?;
        }
        Some(left)
    }

    fn apply(&mut self, operator: Operator, mut parts: Vec<Part>) -> Option<Node> {
        let Operator { token, rest, level, .. } = operator;
        parts.push(self.token(token)?);
        if matches!(rest, Rest::Two | Rest::List(_)) {
            let mut has_more = rest != Rest::List(0) || self.has_operand();
            while has_more {
                parts.push(Part::Operand(self.climb(0)?));
                let comma = if rest == Rest::Two { None } else { self.token(b',') };
                has_more = comma.is_some();
                parts.extend(comma);
            }
            parts.push(self.token(token.to_ascii_uppercase())?);
        }
        let is_wanted = matches!(rest, Rest::Operand | Rest::Two);
        if is_wanted || rest == Rest::OptionalOperand && self.has_operand() {
            let attribute = self.table.levels[level].0;
            parts.push(Part::Operand(self.climb(level + usize::from(attribute != "right"))?));
            if attribute == "nonassoc" && self.operator(true).is_some_and(|n| n.level == level) {
                return None;
            }
        }
        Some(self.spelled(level, &parts))
    }

    fn spelled(&self, level: usize, parts: &[Part]) -> Node {
        let mut rest = parts;
        let children = self.table.levels[level].1.take(&mut rest).filter(|_| rest.is_empty());
        node("e", parts, children.expect("the level spells its operators"))
    }
}

fn keeping(nodes: &[Node], kept: &[&str]) -> Vec<Node> {
    let keep = |node: &Node| match keeping(&node.children, kept) {
        children if kept.contains(&&*node.name) => vec![Node { children, ..node.clone() }],
        children => children,
    };
    nodes.iter().flat_map(keep).collect()
}

/// `offsets` has that of each token.
fn forest(nodes: Children, offsets: &[usize]) -> Vec<Node> {
    let index = |offset| offsets.binary_search(&offset).expect("a node ends at a token");
    let convert = |node: murex::Node| Node {
        name: node.name().into(),
        tokens: index(node.range().start)..index(node.range().end - 1) + 1,
        children: forest(node.children(), offsets),
    };
    nodes.map(convert).collect()
}

fn tables_of_operators(seeds: std::ops::Range<u64>, options: &str) {
    let [mut sentences, mut others] = [0; 2];
    for seed in crate::seeds(seeds) {
        let rng = &mut Rng::with_seed(seed);
        let table = Table::random(rng);
        let grammar = format!("#![compact] {options} {}", table.text());
        let mut names: Vec<_> =
            grammar.split(|c: char| !c.is_alphanumeric() && c != '\'').collect();
        names.retain(|name| name.len() < 4 && name.starts_with(['e', 'l', 'm', 'r']));
        let is_all = rng.bool();
        names.retain(|_| is_all || rng.u8(..4) == 0);
        let compiled = Compiler::from_body(&grammar).keep(names.clone()).compile();
        let compiled = compiled.unwrap_or_else(|error| panic!("{grammar}: {error}"));
        for warning in compiled.warnings() {
            assert!(warning.message().ends_with("has no effect here"), "{grammar}: {warning}");
        }
        let parsers = configs().map(|(name, config)| (name, compiled.parser_in(config)));
        for _ in 0..30 {
            let mut tokens = Vec::new();
            table.sentence(rng.usize(..6), rng, &mut tokens);
            if rng.u8(..5) == 0 {
                tokens.remove(rng.usize(..tokens.len()));
            }
            let (mut text, mut offsets) = (String::new(), Vec::new());
            for &token in &tokens {
                offsets.push(text.len());
                text.push(token as char);
                text += &" ".repeat(if options.is_empty() { 0 } else { rng.usize(..3) });
            }
            let mut climber = Climber { table: &table, tokens: &tokens, at: 0 };
            let right = climber.climb(0).filter(|_| climber.at == tokens.len());
            let right = right.map(|root| keeping(&[root], &names));
            *(if right.is_some() { &mut sentences } else { &mut others }) += 1;
            assert_eq!(
                compiled.recognizer().accepts(&text),
                right.is_some(),
                "{grammar} on {text}"
            );
            for (name, parser) in parsers {
                let found = parser.parse(&text).ok().map(|tree| forest(tree.children(), &offsets));
                assert_eq!(found, right, "{name}, {names:?}: {grammar} on {text}");
            }
        }
    }
    assert!(others > sentences / 8 && sentences > others, "{sentences} {others}");
}

#[test]
fn levels_in_every_spelling() {
    tables_of_operators(0..150, "");
}

#[test]
fn levels_between_skipped_text() {
    tables_of_operators(300..330, "#![skip(' ')]");
}

#[test]
fn levels_over_a_lexer() {
    tables_of_operators(400..480, "#![lexer] #![skip(' ')]");
}
