//! A lexer's tables as bytes.

use murex_runtime::private::lexer::{Code, Kind, KindRecord, Param, Section, StateRecord, Writer};

use crate::automaton::lookahead::class_map;
use crate::lexer::Lexer;
use crate::lexer::dfa::DEAD;
use crate::term::{Id, RuleId, Written};

pub fn lexer(lexer: &Lexer) -> Vec<u8> {
    let mut writer = Writer::default();
    states(&mut writer, lexer);
    kinds(&mut writer, lexer);
    let leads = lexer.codes.iter().flatten().filter(|code| code.length == 2);
    let short = leads.map(|code: &Code| usize::from(code.bytes[0])).min();
    writer.param(Param::ShortCodes, short.unwrap_or(256));
    writer.halfwords(Section::Starts, &lexer.dfa.starts);
    writer.finish()
}

fn states(writer: &mut Writer, Lexer { dfa, kinds, lexicon, .. }: &Lexer) {
    // For each mode and class, the copy that a step into the next token leads to.
    let mut originals: Vec<_> = (0..dfa.states.len()).collect();
    let mut restarts = Vec::new();
    for &start in &dfa.starts {
        let first = originals.len();
        let copy = |&next: &u16| {
            let known = originals[first..].iter().position(|&state| state == usize::from(next));
            if next != DEAD && known.is_none() {
                originals.push(next.into());
            }
            if next == DEAD {
                DEAD
            } else {
                known.map_or(originals.len() - 1, |index| first + index) as u16
            }
        };
        restarts.push(dfa.states[usize::from(start)].row.iter().map(copy).collect::<Vec<_>>());
    }
    let (count, nowhere) = (originals.len(), vec![DEAD; dfa.classes.len()]);
    let (mut steps, mut exits) = (vec![[0; 2]; count * dfa.classes.len()], 0);
    for (number, &original) in originals.iter().enumerate() {
        let (state, ending) = (&dfa.states[original], &kinds.endings[original]);
        let meaning = ending.kind.map(|kind| &kinds.meanings[usize::from(kind.0)]);
        let plain = meaning.filter(|meaning| {
            let own = &lexicon[meaning.candidates[0]];
            ending.exits.is_empty() && own.changes.is_empty() && !own.is_more
        });
        let restart = plain.map_or(&nowhere, |meaning| &restarts[usize::from(meaning.mode.0)]);
        // Plain indexing, because the macro runs this unoptimised on a million steps.
        let (row, restart, steps, mut class) = (&state.row[..], &restart[..], &mut steps[..], 0);
        while class < row.len() {
            let next = if row[class] == DEAD { restart[class] } else { row[class] };
            steps[class * count + number] = [next as u8, (next >> 8) as u8];
            class += 1;
        }
        let record = StateRecord {
            kind: state.condition.map_or(ending.kind, |(at_end, _)| at_end.then_some(Kind(0))),
            is_final: state.condition.map_or_else(|| state.row == nowhere, |(_, holds)| holds),
            has_exits: !ending.exits.is_empty(),
            may_nest: state.may_nest,
        };
        writer.words(Section::States, &record.encode(exits));
        ending.exits.iter().for_each(|exit| writer.words(Section::Exits, &exit.encode()));
        exits += ending.exits.len() as u32;
    }
    writer.words(Section::States, &[0, exits]);
    writer.bytes(Section::Steps, steps.as_flattened());
    writer.words(
        Section::Columns,
        &class_map(&dfa.classes).map(|class| u32::from(class) * count as u32),
    );
    writer.param(Param::Restarts, dfa.states.len());
}

fn kinds(writer: &mut Writer, Lexer { dfa, kinds, lexicon, codes, .. }: &Lexer) {
    let (mut changes, mut names) = (0, 0);
    for (meaning, &codes) in kinds.meanings.iter().zip(codes) {
        let own = &lexicon[meaning.candidates[0]];
        let rule = lexicon[own.meaning].name.as_deref().unwrap_or_default();
        let text = meaning.candidates.iter().find_map(|id| dfa.texts[id.index()].as_deref());
        let text = text.unwrap_or_default();
        let starts = [names, names + rule.len() as u32];
        let record =
            KindRecord { codes, mode: meaning.mode, is_more: own.is_more, changes, names: starts };
        writer.words(Section::Kinds, &record.encode());
        own.changes.iter().for_each(|change| writer.words(Section::Changes, &[change.encode()]));
        writer.bytes(Section::Names, [rule, text].concat().as_bytes());
        writer.bytes(Section::Firsts, &meaning.first.to_bitmap());
        (changes, names) = (changes + own.changes.len() as u32, starts[1] + text.len() as u32);
    }
    writer.words(
        Section::Kinds,
        &KindRecord { changes, names: [names; 2], ..KindRecord::default() }.encode(),
    );
}

/// For each kind, the number of its rule among those that are `kept`, or else `u32::MAX`.
pub fn leaves(
    Lexer { kinds, lexicon, .. }: &Lexer,
    written: &Written,
    kept: &[RuleId],
) -> Vec<u32> {
    let number = |meaning: &crate::lexer::kinds::Meaning| {
        let own = &lexicon[meaning.candidates[0]];
        let rule =
            written.node(if own.is_skipped { own.rule } else { lexicon[own.meaning].rule }?)?;
        let is_wanted = !own.is_skipped || written.kept_skipped.contains(&rule);
        kept.binary_search(&rule).ok().filter(|_| is_wanted)
    };
    kinds.meanings.iter().map(|meaning| number(meaning).map_or(u32::MAX, |at| at as u32)).collect()
}
