//! A parser's tables as bytes.

use std::sync::Arc;

use murex_runtime::private::tree::{
    Detour, Item, ItemId, Lookahead, Matching, NameId, Param, Section, State, Step, Writer,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automaton::lookahead::{class_map, classes};
use crate::id::{Id, Interner, id};
use crate::term::{ByteSet, Role, RuleId, Written};
use crate::tree::lookahead::Next;
use crate::tree::program::Program;
use crate::tree::table::{EventId, Move, Table};

id!(Name);
id!(SetId);
id!(DetourId);

pub fn program(writer: &mut Writer, program: &Program, lookahead: &[Next], written: &Written) {
    let mut names = Interner::<Name, &str>::default();
    let mut sets = Interner::<SetId, ByteSet>::default();
    let mut followers = FxHashMap::<_, Vec<_>>::default();
    program.returns.iter().for_each(|(exit, next)| followers.entry(exit).or_default().push(next.0));
    // The choices among a return's followers come after the other items.
    let (mut options, mut choices): (Vec<_>, _) =
        (program.options.iter().map(|id| id.0).collect(), Vec::new());
    for (id, (&item, next)) in (0..).map(ItemId).zip(program.items.iter().zip(lookahead)) {
        let item = match item {
            Item::Call { entry, next, nests } => {
                let rule = |NameId(index)| written.grammar.rules.get(index as usize);
                let name = nests.map(|id| names.intern(rule(id).map_or("", |rule| &rule.name)));
                let nests = name.map(|name| NameId(name.0));
                Item::Call { entry: program.direct(entry), next, nests }
            }
            _ => item,
        };
        let bytes = sets.intern(next.bytes).index() as u32;
        let lookahead = Lookahead { bytes, end: next.end };
        let choice = ItemId((program.items.len() + choices.len()) as u32);
        if let Item::Return(_) = item {
            let (start, mut all) =
                (options.len() as u32, followers.remove(&id).unwrap_or_default());
            all.sort_unstable();
            all.dedup();
            options.append(&mut all);
            choices
                .push(Item::Choose { start, end: options.len() as u32 }.encode(lookahead, choice));
        }
        writer.words(Section::Items, &item.encode(lookahead, choice));
    }
    writer.words(Section::Items, choices.as_flattened());
    writer.words(Section::Options, &options);
    sets.values().iter().for_each(|set| writer.bytes(Section::ByteSets, &set.to_bitmap()));
    writer.bytes(Section::Nesting, names.values().join("\n").as_bytes());
    let classes = classes(program.sets.iter().copied());
    writer.bytes(Section::ProgramClasses, &class_map(&classes));
    writer.param(Param::ProgramClasses, classes.len());
    writer.param(Param::Start, program.start.0 as usize);
}

/// The names of the kept rules, and then any `literals`.
pub fn names(writer: &mut Writer, written: &Written, kept: &[RuleId], literals: &[Arc<str>]) {
    let spelling = |rule| written.grammar.rule(rule).name.replace('_', "-");
    let mut spellings: FxHashMap<String, FxHashSet<String>> = FxHashMap::default();
    for &rule in kept {
        spellings.entry(spelling(rule).to_ascii_lowercase()).or_default().insert(spelling(rule));
    }
    let rules = written.named_with_sources().filter(|(rule, _)| kept.binary_search(rule).is_ok());
    let rules = rules.map(|(rule, sources)| {
        // Of two rules that differ in case alone, a name means the one that it spells.
        let is_alone = spellings[&spelling(rule).to_ascii_lowercase()].len() == 1;
        let matching = match written.role(rule) {
            Role::Named { folded: true, .. } if is_alone => Matching::Folded,
            Role::Named { folded: true, .. } => Matching::Cased,
            _ => Matching::Exact,
        };
        (&written.grammar.rule(rule).name, sources.join(" "), matching)
    });
    let mut start = 0;
    for (name, sources, matching) in
        rules.chain(literals.iter().map(|text| (text, String::new(), Matching::Literal)))
    {
        let end = start + name.len() as u32;
        writer.words(Section::NameEnds, &[start, end, end + sources.len() as u32, matching as u32]);
        writer.bytes(Section::NameText, format!("{name}{sources}").as_bytes());
        start = end + sources.len() as u32;
    }
}

/// Writes nothing if the table has too many detours for its 16 bits.
pub fn table(writer: &mut Writer, Table { automaton, events, pairs }: &Table) {
    let column = Step::BYTES * automaton.moves.len();
    let offset = |state: State| (Step::BYTES * state.0 as usize) as u16;
    let step = |next, event: EventId| Step { next, event: event.0 as u16 }.encode();

    let (mut rows, mut returns, mut count) = (Vec::new(), Vec::new(), 0);
    for row in &automaton.returns {
        rows.push((!row.is_empty()).then_some(count));
        count += u16::from(!row.is_empty());
        let start = returns.len();
        returns.resize(usize::from(count) * automaton.frames, 0);
        for (frame, &(next, event)) in row {
            returns[start + frame.0 as usize] = step(offset(next), event);
        }
    }

    let mut detours = Interner::<DetourId, Detour>::default();
    let mut steps = Vec::new();
    for class in 0..=automaton.class_count() {
        for (moves, row) in automaton.moves.iter().zip(&rows) {
            let mut detour = |detour| (column + detours.intern(detour).index()) as u16;
            steps.push(match (moves[class], *row) {
                (Move::Shift(next, event), _) => step(offset(next), event),
                (Move::Push(next, event, frame), _) => {
                    step(detour(Detour::Push { next: offset(next), frame: frame.0 as u16 }), event)
                }
                (Move::Unwind, Some(row)) => step(detour(Detour::Unwind { row }), EventId::QUIET),
                (Move::Reject | Move::Unwind, _) => step(detour(Detour::Reject), EventId::QUIET),
            });
        }
    }
    if column + detours.len() > usize::from(u16::MAX) {
        return;
    }

    writer.param(Param::States, automaton.moves.len());
    writer.param(Param::Decided, events.are_decided().into());
    writer.param(Param::Frames, automaton.frames);
    writer.bytes(Section::Classes, &automaton.classes);
    writer.words(Section::Steps, &steps);
    writer.words(Section::Returns, &returns);
    detours.values().iter().for_each(|detour| writer.words(Section::Detours, &detour.encode()));
    for link in events.links.elements() {
        writer.bytes(Section::Links, link.encode().as_flattened());
    }
    writer.bytes(Section::Marks, events.marks.elements().as_flattened());
    if let Some(pairs) = pairs {
        let starts: Vec<_> = pairs.columns.iter().map(|start| Step::BYTES as u32 * start).collect();
        writer.words(Section::PairColumns, &starts);
        writer.words(Section::Pairs, pairs.entries.elements());
    }
}
