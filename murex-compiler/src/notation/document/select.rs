//! Picks, for each name of a document, the statement that counts.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{Setting, Statement};
use super::rank::{self, Rank, Ranked};
use crate::notation::abnf::lex::Kind;
use crate::notation::abnf::{self, Reader};
use crate::notation::ast::{BlockId, Definition, Flaw, Form, Standing, fold};

pub struct Choice<'a> {
    pub statement: &'a Statement,
    pub is_readable: bool,
    rank: Rank,
    role: Role<'a>,
}

enum Role<'a> {
    Rule,
    /// It hides this statement, which is likelier to be the one that the grammar means.
    Hiding(&'a Statement),
    Local,
    Example,
}

impl Choice<'_> {
    /// Whether a document without a grammar could have it.
    pub fn may_be_example(&self) -> bool {
        let Statement { tokens, setting, .. } = self.statement;
        let is_tight =
            tokens.windows(2).take(2).all(|pair| pair[0].range.end == pair[1].range.start);
        let is_plain =
            tokens[2..].iter().all(|token| !matches!(token.kind, Kind::Values(_) | Kind::Or));
        *setting != Setting::Declared && is_plain && (is_tight || self.rank < Rank::Rule)
    }

    pub fn definition(self, reader: &Reader) -> Definition {
        let Statement { tokens, block, .. } = self.statement;
        let name = reader.name(&tokens[0]);
        let body = match rank::body(self.statement, reader) {
            Ok(_) if matches!(self.role, Role::Example) => Err(Flaw::Example),
            body => body,
        };
        let standing = match self.role {
            Role::Rule => Standing::Ordinary,
            Role::Hiding(earlier) => Standing::Restated(reader.name(&earlier.tokens[0]).place),
            Role::Local => Standing::Local,
            Role::Example => Standing::Example,
        };
        let rule = reader.definition(name, form(self.statement), tokens, body);
        Definition { standing, block: Some(*block), ..rule }
    }
}

fn form(statement: &Statement) -> Form {
    match statement.tokens[1].kind {
        Kind::EqualsSlash => Form::Incremental,
        _ => Form::Abnf,
    }
}

/// The statements that count: the surest first, and then in the order in which their names appear.
pub fn select<'a>(ranked: &[Ranked<'a>]) -> Vec<Choice<'a>> {
    let mut by_name: FxHashMap<&str, Vec<&Ranked>> = FxHashMap::default();
    for statement in ranked {
        by_name.entry(&statement.key).or_default().push(statement);
    }
    let blocks = Blocks::new(ranked, &by_name);
    let mut chosen = Vec::new();
    for rank in [Rank::Rule, Rank::Possible, Rank::Garbled, Rank::Example] {
        for statement in ranked {
            if statement.rank == rank
                && let Some(statements) = by_name.remove(&*statement.key)
            {
                chosen.append(&mut choose(&statements, &blocks));
            }
        }
    }
    chosen
}

/// The statements that count among all those of one name.
fn choose<'a>(statements: &[&Ranked<'a>], blocks: &Blocks) -> Vec<Choice<'a>> {
    let choice = |ranked: &Ranked<'a>, role| Choice {
        statement: ranked.statement,
        is_readable: ranked.body.is_some() && ranked.rank > Rank::Example,
        rank: ranked.rank,
        role,
    };
    let is_base = |ranked: &Ranked| form(ranked.statement) == Form::Abnf;
    // `<as defined in Section 20.1>` restates a rule, and does not replace it.
    let is_real = |ranked: &&Ranked| {
        is_base(ranked)
            && ranked.rank > Rank::Garbled
            && ranked.body.as_ref().is_some_and(|body| body.prose().is_none())
    };
    let is_pointer =
        |ranked: &&Ranked| is_base(ranked) && ranked.body.as_ref().is_some_and(abnf::is_pointer);
    let has_real = statements.iter().any(is_real);
    let statements: Vec<_> =
        statements.iter().copied().filter(|r| !(has_real && is_pointer(r))).collect();
    let statements = &statements[..];
    let bases = || statements.iter().copied().enumerate().filter(|(_, ranked)| is_base(ranked));
    let (mut chosen, mut increments) = (Vec::new(), statements);
    // Of equals, this takes the last.
    if let Some((at, last)) = bases().max_by_key(|(_, ranked)| ranked.rank) {
        let earlier = bases().filter(|(i, ranked)| *i < at && ranked.rank == Rank::Rule);
        let mut role = if last.rank == Rank::Example { Role::Example } else { Role::Rule };
        let mut locals = Vec::new();
        for (_, rival) in earlier {
            increments = &statements[at..];
            if rival.body.as_ref().zip(last.body.as_ref()).is_none_or(|(a, b)| a.same_as(b)) {
                continue;
            }
            if blocks.are_two_grammars(rival, last) {
                locals.push(choice(rival, Role::Local));
            } else if blocks.size(rival) > blocks.size(last) {
                role = Role::Hiding(rival.statement);
            }
        }
        chosen.push(choice(last, role));
        chosen.extend(locals);
    }
    let increments = increments.iter().filter(|r| !is_base(r) && r.rank > Rank::Example);
    chosen.extend(increments.map(|ranked| choice(ranked, Role::Rule)));
    chosen
}

/// What the blocks of a document hold.
struct Blocks {
    sizes: FxHashMap<BlockId, usize>,
    /// The folded names that a block uses in rules which are stated nowhere else.
    own_uses: FxHashSet<(BlockId, String)>,
}

impl Blocks {
    fn new(ranked: &[Ranked], by_name: &FxHashMap<&str, Vec<&Ranked>>) -> Self {
        let mut blocks = Self { sizes: FxHashMap::default(), own_uses: FxHashSet::default() };
        for statement in ranked {
            *blocks.sizes.entry(statement.statement.block).or_default() += 1;
        }
        for statements in by_name.values() {
            let mut rules = statements.iter().filter(|ranked| ranked.rank == Rank::Rule);
            if let (Some(Ranked { statement, body: Some(body), .. }), None) =
                (rules.next(), rules.next())
            {
                let names = body.leaves().into_iter().filter_map(|leaf| leaf.name());
                blocks.own_uses.extend(names.map(|name| (statement.block, fold(&name.text))));
            }
        }
        blocks
    }

    fn size(&self, ranked: &Ranked) -> usize {
        self.sizes[&ranked.statement.block]
    }

    /// Whether each block builds rules of its own on its version of a name. Then the later is not
    /// a collection of the earlier, but another grammar with some of the same names.
    fn are_two_grammars(&self, earlier: &Ranked, later: &Ranked) -> bool {
        let uses = |r: &Ranked| self.own_uses.contains(&(r.statement.block, r.key.clone()));
        earlier.statement.block != later.statement.block && uses(earlier) && uses(later)
    }
}
