//! Writes the tables in the runtime's format, as one byte string.

use murex_runtime::private::{
    ByteSet, Grouping, Mesh, Move, Outcome, Param, SLOT, Section, SymbolRecord, Vectors, Writer,
    fingerprint,
};
use rustc_hash::FxHashMap;

use crate::automaton::lookahead::Pushdown;
use crate::id::{Interner, id};
use crate::table::stride::{NONE, Wide, loops};
use crate::table::{Action, Link, Spelling, State, Table};

id!(SetId);

pub fn table(writer: &mut Writer, table: &Table, pushdown: &Pushdown) {
    let states = table.steps.len();
    writer.param(Param::Start, table.start.0.into());
    writer.param(Param::Frames, table.frames);
    writer.param(Param::Window, table.window());
    writer.bytes(Section::Classes, &table.classes);
    table.records.iter().for_each(|record| writer.bytes(Section::States, &[record.encode()]));
    if pushdown.first().len() <= 3 {
        pushdown.first().iter().for_each(|byte| writer.bytes(Section::Starters, &[byte]));
    }
    writer.bytes(Section::Enders, &enders(table).to_bitmap());

    let mut actions = Action::Reject.encode().to_vec();
    let mut numbers = FxHashMap::default();
    let mut steps = vec![states as u16; states * table.class_count()];
    for (state, row) in table.steps.iter().enumerate() {
        for (class, &action) in row.iter().enumerate() {
            steps[class * states + state] = match action {
                Action::Reject => continue,
                Action::Shift(next) => next.0,
                _ => *numbers.entry(action).or_insert_with(|| {
                    actions.extend(action.encode());
                    (states + actions.len() / 3 - 1) as u16
                }),
            };
        }
    }
    writer.halfwords(Section::Steps, &steps);
    writer.halfwords(Section::Actions, &actions);
    let returns = table.returns.iter().flatten().map(|back| back.map_or(NONE, |state| state.0));
    writer.halfwords(Section::Returns, &returns.collect::<Vec<_>>());
}

/// The bytes after which the table may accept, or does not know.
fn enders(table: &Table) -> ByteSet {
    let accepts = |state: State| table.records[usize::from(state.0)].accepting;
    let rows: Vec<_> =
        table.returns.iter().map(|row| row.iter().any(|&back| back.is_some_and(accepts))).collect();
    let mut ends = vec![table.spelling.is_some(); table.class_count()];
    for row in &table.steps {
        for (ends, &action) in ends.iter_mut().zip(row) {
            *ends |= match action {
                Action::Shift(next) | Action::Push(next, _) => accepts(next),
                Action::Pop(row) => rows[usize::from(row.0)],
                Action::Reject | Action::HandOver | Action::Unwind(_) => false,
            };
        }
    }
    (0..=u8::MAX).filter(|&byte| ends[usize::from(table.classes[usize::from(byte)])]).collect()
}

pub fn wide(writer: &mut Writer, wide: &Wide, grouping: Grouping, table: &Table) {
    writer.param(Param::Grouping, grouping as usize);
    writer.param(Param::WideStates, table.closed);
    writer.param(Param::HalfClasses, wide.wholes.pairs.len());

    if grouping == Grouping::Two {
        writer.bytes(Section::WideClasses, &wide.classes);
    }
    if grouping != Grouping::FourByValue {
        let row = if wide.halves.is_some() { 256 } else { wide.wholes.pairs.len() as u32 };
        writer.words(Section::Rows, &wide.classes.map(|class| row * u32::from(class)));
    }
    if let Some(halves) = &wide.halves {
        let row = |back| wide.classes.map(|front| halves.pairs[usize::from(front)][back] as u8);
        let rows: Vec<_> = (0..halves.pairs.len()).map(row).collect();
        if grouping == Grouping::FourByValue {
            wide.classes.iter().for_each(|&c| writer.bytes(Section::Halves, &rows[usize::from(c)]));
        } else {
            writer.bytes(Section::Halves, rows.as_flattened());
        }
    }
    let starts: Vec<_> = wide.starts.iter().map(|start| start.to_le_bytes()).collect();
    for row in &wide.wholes.pairs {
        let row: Vec<_> = row.iter().map(|&column| starts[column as usize]).collect();
        writer.bytes(Section::Wholes, row.as_flattened());
    }

    // An entry is a state's offset in a column or, past the column's end, an index of outcomes.
    let length = SLOT * table.closed.next_multiple_of(2);
    let mut entries: Vec<_> =
        (0..SLOT * table.closed).step_by(SLOT).map(|at| (at as u16).to_le_bytes()).collect();
    for (index, effect) in wide.effects.list.iter().enumerate() {
        entries.push(((length + index * table.frames) as u16).to_le_bytes());
        for &outcome in effect {
            writer.halfwords(Section::Outcomes, &Outcome::encode(outcome));
        }
    }
    let mut slots = vec![[NONE.to_le_bytes(); 2]; wide.slots()];
    let (slots, entries) = (&mut slots[..], &entries[..]);
    for (column, &start) in wide.wholes.columns.iter().zip(&wide.starts) {
        for &[from, to] in column {
            slots[2 * start as usize + from as usize] =
                [entries[to as usize], entries[from as usize]];
        }
    }
    writer.bytes(Section::WideSteps, slots.as_flattened().as_flattened());
    writer.bytes(Section::Loops, loops(table).as_flattened().as_flattened());
}

pub fn sieve(writer: &mut Writer, meshes: &[Mesh; Mesh::COUNT], vectors: Vectors, table: &Table) {
    // What lies past a hand-over is sifted in vain, so such a table must show that it stays in charge.
    writer.param(Param::Unsifted, if table.spelling.is_some() { 1024 } else { 0 });
    writer.param(Param::Vectors, vectors as usize);
    writer.bytes(Section::Meshes, &Mesh::encode(meshes).collect::<Vec<_>>());
}

pub fn pushdown(writer: &mut Writer, pushdown: &Pushdown) {
    writer.param(Param::SymbolClasses, pushdown.classes.len());
    writer.bytes(Section::SymbolClasses, &pushdown.class_map());
    let mut sets = Interner::<SetId, _>::default();
    let (mut moves, mut stack) = (0, 0);
    for symbol in pushdown.symbols.iter().chain([&Default::default()]) {
        let (first, follow) = (sets.intern(symbol.first).0, sets.intern(symbol.follow).0);
        let record =
            SymbolRecord { nullable: symbol.nullable, call: symbol.call, first, follow, moves };
        writer.words(Section::Symbols, &record.encode());
        for step in &symbol.moves {
            let on = step.on.map(|bytes| sets.intern(bytes).0);
            writer.words(Section::Moves, &Move { on, stack }.encode());
            step.stack.iter().rev().for_each(|symbol| writer.words(Section::Stacks, &[symbol.0]));
            moves += 1;
            stack += step.stack.len() as u32;
        }
    }
    writer.words(Section::Moves, &Move { on: None, stack }.encode());
    sets.values().iter().for_each(|set| writer.bytes(Section::ByteSets, &set.to_bitmap()));
}

pub fn spelling(writer: &mut Writer, spelling: &Spelling) {
    let mut fingerprints = Vec::new();
    for link in &spelling.links {
        writer.words(Section::Links, &link.encode());
        fingerprints.push(match *link {
            Link::Tag(_) => 0,
            Link::Symbol { symbol, rest } => fingerprint(fingerprints[rest as usize], symbol),
        });
    }

    let mut later: Vec<&[u32]> = Vec::new();
    let mut number = |list| {
        later.push(list);
        (spelling.states.len() + spelling.frames.len() + later.len() - 1) as u32
    };
    let frames: Vec<Vec<_>> =
        spelling.frames.iter().map(|tags| tags.iter().map(|list| number(list)).collect()).collect();
    let mut resumptions: Vec<_> = (spelling.resumptions.iter())
        .map(|(list, state)| {
            let sum =
                list.iter().fold(0, |sum, &link| fingerprints[link as usize].wrapping_add(sum));
            let spelt = *list == spelling.states[usize::from(state.0)];
            [sum, if spelt { state.0.into() } else { number(list) }, state.0.into()]
        })
        .collect();
    resumptions.sort_unstable();
    writer.words(Section::Resumptions, resumptions.as_flattened());

    let mut end = 0;
    writer.words(Section::ListStarts, &[end]);
    for list in spelling.states.iter().chain(&frames).map(Vec::as_slice).chain(later) {
        end += list.len() as u32;
        writer.words(Section::Lists, list);
        writer.words(Section::ListStarts, &[end]);
    }
}
