//! Finds the alternatives that look like a level of operators, and are not read as one.
//!
//! A suspect is tried out: the grammar is built again with an attribute on it, and both parsers
//! get each pair of operators. Just an input with two trees makes a warning.

use std::ops::Range;

use murex_runtime::OwnedParser;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Diagnostic, Misreading, Shaping, Warning};
use crate::term::witness::Samples;
use crate::term::{Associativity, Binder, Id, Role, RuleId, Spelling, Term, TermId, Written};
use crate::tree::operators::{Chain, Chains, Form, Kind};

/// Each suspect costs a parser.
const MOST_SUSPECTS: usize = 12;
/// The most pairs of operators that are tried on one.
const MOST_PAIRS: usize = 300;

/// What the search needs from later stages.
pub struct Tools<'a> {
    /// A parser for a grammar, with nodes for one rule.
    pub parser: &'a dyn Fn(&Written, RuleId) -> OwnedParser,
    /// The text that a sentence of such a grammar stands for.
    pub spell: &'a dyn Fn(&[u8]) -> Option<Vec<u8>>,
}

/// One alternative of a rule: the indices of its [`Spelling`], and of itself in that.
type Position = (usize, usize);

struct Suspect {
    position: Position,
    /// The operators in it that have no attribute.
    sources: Vec<TermId>,
    is_group: bool,
}

pub fn warnings(written: &Written, tools: &Tools) -> Vec<Diagnostic> {
    if written.places.spellings.is_empty() {
        return Vec::new();
    }
    let chains = Chains::of(written);
    if chains.cycles.iter().all(Option::is_none) {
        return Vec::new();
    }
    let mut suspects = hiding_operands(written, &chains);
    suspects.extend(groups(written, &chains));
    suspects.sort_by_key(|suspect| suspect.sources.len());
    let (mut found, mut blamed, mut tries) = (Vec::new(), FxHashSet::default(), 0..MOST_SUSPECTS);
    for suspect in suspects {
        let (rule, index) = suspect.position;
        // The innermost alternative is the one to mend.
        if suspect.sources.iter().any(|source| blamed.contains(source)) || tries.next().is_none() {
            continue;
        }
        if let Some(misreading) = try_out(written, &suspect, tools) {
            let warning = Warning::Shaping(Shaping::Unlevelled(misreading.into()));
            let place = written.places.spellings[rule].alternatives[index].1.clone();
            found.push((suspect.position, Diagnostic::new(warning, place)));
            blamed.extend(suspect.sources);
        }
    }
    found.sort_by_key(|(position, _)| *position);
    found.into_iter().map(|(_, warning)| warning).collect()
}

/// Each alternative as written, with its rule. One with `#[tightest_first]` is meant as ANTLR reads it.
fn alternatives(written: &Written) -> impl Iterator<Item = (Position, &Spelling, &[TermId])> {
    let spellings = written.places.spellings.iter().enumerate();
    spellings.filter(|(_, spelling)| !written.is_tightest_first(spelling.rule)).flat_map(
        |(rule, spelling)| {
            let each = spelling.alternatives.iter().enumerate();
            each.map(move |(index, (terms, _))| ((rule, index), spelling, &terms[..]))
        },
    )
}

/// The grammar with `#[left]` before these alternatives, and the level that each has become.
fn levelled(written: &Written, positions: &[Position]) -> (Written, FxHashMap<RuleId, Position>) {
    let (mut copy, mut levels) = (written.clone(), FxHashMap::default());
    for run in positions.chunk_by(|a, b| a.0 == b.0) {
        let Spelling { rule, alternatives } = &written.places.spellings[run[0].0];
        let mut terms: Vec<_> =
            alternatives.iter().map(|(parts, _)| copy.grammar.terms.union(parts)).collect();
        for &position in run {
            let level = copy.grammar.declare("", Binder::Mu);
            copy.roles.push(Role::Level(Associativity::Left));
            copy.grammar.define(level, terms[position.1]);
            terms[position.1] = copy.grammar.terms.rule(level);
            levels.insert(level, position);
        }
        let body = copy.grammar.terms.union(&terms);
        copy.grammar.define(*rule, body);
    }
    (copy, levels)
}

fn is_operator(form: &&Form) -> bool {
    form.kind != Kind::Operand
}

/// The term without the labels around it.
fn unlabelled(written: &Written, term: TermId) -> TermId {
    match written.grammar.terms[term] {
        Term::Rule(rule) if written.is_label(rule) => {
            unlabelled(written, written.grammar.rule(rule).body)
        }
        _ => term,
    }
}

/// The alternatives in which an attribute would find an operand that is not found without one.
fn hiding_operands(written: &Written, chains: &Chains) -> Vec<Suspect> {
    let is_rule = |term| matches!(written.grammar.terms[unlabelled(written, term)], Term::Rule(_));
    let all = alternatives(written).filter(|&(.., parts)| !parts.iter().all(|&part| is_rule(part)));
    let (deep, levels) = levelled(written, &all.map(|(at, ..)| at).collect::<Vec<_>>());
    let known: FxHashSet<_> = (chains.all.iter())
        .flat_map(|chain| chain.forms.iter().map(|form| (chain.rule, form.source, form.kind)))
        .collect();
    let (mut suspects, mut seen) = (Vec::new(), FxHashSet::default());
    for chain in Chains::of(&deep).all {
        for form in chain.forms.iter().filter(is_operator) {
            if let Some(&position) = form.level.and_then(|level| levels.get(&level))
                && !known.contains(&(chain.rule, form.source, form.kind))
                && !form.path.iter().any(|&rule| is_level(written, rule))
                && seen.insert(position)
            {
                suspects.push(Suspect { position, sources: vec![form.source], is_group: false });
            }
        }
    }
    suspects
}

fn is_level(written: &Written, rule: RuleId) -> bool {
    matches!(written.roles.get(rule.index()), Some(Role::Level(_)))
}

/// Whether an operator is a choice of several signs.
fn has_choice(written: &Written, form: &Form) -> bool {
    form.middle().into_iter().any(|term| match written.grammar.terms[unlabelled(written, term)] {
        Term::Bytes(set) => set.iter().any(|a| set.iter().any(|b| !a.eq_ignore_ascii_case(&b))),
        ref other => matches!(other, Term::Union(_)),
    })
}

/// The alternatives that hold several operators without an attribute.
fn groups(written: &Written, chains: &Chains) -> Vec<Suspect> {
    // The operators by the rule that they stand in, and by their own term or next rule in it.
    let mut inside: FxHashMap<(RuleId, Term), Vec<TermId>> = FxHashMap::default();
    let forms = chains.all.iter().flat_map(|chain| &chain.forms).filter(is_operator);
    let mut choices = FxHashSet::default();
    for form in forms.filter(|form| form.level.is_none()) {
        choices.extend(has_choice(written, form).then_some(form.source));
        let parts = form.path.iter().map(|&rule| Term::Rule(rule));
        let parts = [written.grammar.terms[form.source].clone()].into_iter().chain(parts);
        for key in form.path.iter().copied().zip(parts) {
            inside.entry(key).or_default().push(form.source);
        }
    }
    let terms = &written.grammar.terms;
    let suspect = |(position, spelling, parts): (Position, &Spelling, &[TermId])| {
        let each =
            parts.iter().filter_map(|&part| inside.get(&(spelling.rule, terms[part].clone())));
        let mut sources: Vec<_> = each.flatten().copied().collect();
        sources.sort_unstable();
        sources.dedup();
        // A rule of `e ('+' | '-') e | e ('*' | '/') e` has its levels sorted on purpose.
        let is_sorted = parts.len() == 1 && sources.iter().all(|source| choices.contains(source));
        let is_suspect = spelling.alternatives.len() > 1 && sources.len() > 1 && !is_sorted;
        is_suspect.then_some(Suspect { position, sources, is_group: true })
    };
    alternatives(written).filter_map(suspect).collect()
}

/// An input that the attribute gives another tree.
fn try_out(written: &Written, suspect: &Suspect, tools: &Tools) -> Option<Misreading> {
    let (mut after, levels) = levelled(written, &[suspect.position]);
    let is_own = |form: &&Form| form.level.is_some_and(|level| levels.contains_key(&level));
    let chains = Chains::of(&after).all;
    let has_own = |chain: &&Chain| chain.forms.iter().filter(is_operator).any(|form| is_own(&form));
    let chain = chains.iter().find(has_own)?;
    let mut before = written.clone();
    // A `μ` has no node to show its extent.
    let node = written.node(chain.rule)?;
    before.grammar.start = before.grammar.terms.rule(chain.rule);
    after.grammar.start = after.grammar.terms.rule(chain.rule);
    let parsers = [&before, &after].map(|grammar| (tools.parser)(grammar, node));

    let operators = || chain.forms.iter().filter(is_operator);
    let own = || operators().filter(is_own);
    // Two different operators make the clearest example.
    let mixed = own().flat_map(|a| operators().flat_map(move |b| [(a, b), (b, a)]));
    let mixed = mixed.filter(|(a, b)| !std::ptr::eq(*a, *b));
    let pairs = mixed.take(MOST_PAIRS).chain(own().map(|form| (form, form)).take(MOST_PAIRS));
    let mut pairs = pairs.filter(|(a, b)| a.kind.trails() && b.kind.leads());

    let (samples, operand) = (Samples::new(&after.grammar), after.grammar.start);
    let (input, [found, levelled]) = pairs.find_map(|(a, b)| {
        let mut terms: Vec<_> = a.kind.leads().then_some(operand).into_iter().collect();
        terms.extend([a.middle(), vec![operand], b.middle()].concat());
        terms.extend(b.kind.trails().then_some(operand));
        // Words may need something between them.
        [None, written.skipped()].into_iter().find_map(|gap| {
            let input = samples.shortest(&terms, gap)?;
            let [found, levelled] = parsers.each_ref().map(|parser| extents(parser, &input));
            let trees = [found?, levelled?];
            (trees[0] != trees[1]).then_some((input, trees))
        })
    })?;
    let attribute = if own().any(|form| form.kind.leads()) { "left" } else { "right" };
    Some(Misreading {
        input: shown(&input, &[], tools)?,
        found: shown(&input, &found, tools)?,
        levelled: shown(&input, &levelled, tools)?,
        attribute,
        is_group: suspect.is_group,
    })
}

/// The ranges of the operators' nodes, but for the outermost.
fn extents(parser: &OwnedParser, input: &[u8]) -> Option<Vec<Range<usize>>> {
    let tree = parser.parse(input).ok()?;
    let mut pending: Vec<_> = tree.children().flat_map(|root| root.children()).collect();
    let mut ranges = Vec::new();
    while let Some(node) = pending.pop() {
        ranges.extend(node.children().next().map(|_| node.range()));
        pending.extend(node.children());
    }
    Some(ranges)
}

/// The text of `input`, with parentheses around each of `ranges`.
fn shown(input: &[u8], ranges: &[Range<usize>], tools: &Tools) -> Option<String> {
    let whole = (tools.spell)(input)?;
    // The text of a prefix is a prefix of the text, and a gap belongs to neither neighbour.
    let end = |at: usize| Some((tools.spell)(&input[..at])?.len());
    let start = |at| end(at).map(|end| whole.len() - whole[end..].trim_ascii_start().len());
    let mut cuts = Vec::new();
    for range in ranges {
        cuts.extend([(start(range.start)?, b'('), (end(range.end)?, b')')]);
    }
    cuts.sort_by_key(|&(at, bracket)| (at, bracket != b')'));
    let mut bytes = whole.clone();
    cuts.iter().rev().for_each(|&(at, bracket)| bytes.insert(at, bracket));
    let mut text = String::new();
    for character in String::from_utf8_lossy(bytes.trim_ascii_end()).chars() {
        match character {
            '"' | '\'' | '\\' => text.push(character),
            _ => text.extend(character.escape_debug()),
        }
    }
    Some(text)
}
