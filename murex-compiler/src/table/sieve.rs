//! Finds the patterns of bytes that the runtime's sieve can drop: its [`Mesh`]es.
//!
//! A byte is *idle* in a state that it leaves as it is. Some bytes lead, from whatever state, to few
//! others, and a byte that is idle in all of those can be dropped without a look at the state.

use murex_runtime::private::Mesh;

use crate::table::{Action, State, Table};
use crate::term::ByteSet;

/// The sets of idle bytes that are tried, from the likeliest down.
const MAX_CANDIDATES: usize = 12;
/// A mesh must promise this much, in the units of [`gain`]: about a tab after a tab.
const LEAST_GAIN: usize = 16;

/// The most promising meshes, each in a place that suits it, if there are any.
pub fn meshes(table: &Table) -> Option<[Mesh; Mesh::COUNT]> {
    let facts = Facts::new(table);
    let mut idle_sets: Vec<_> = facts.idle.iter().chain(&facts.idle_after).copied().collect();
    idle_sets.retain(|set| !set.is_empty());
    idle_sets.sort_by_key(|set| set.to_bitmap());
    idle_sets.dedup();
    idle_sets.sort_by_cached_key(|&set| std::cmp::Reverse(weight(set)));
    // A grammar may have many large sets that are nearly alike, and the small ones are of more use.
    if let Some(surplus) = idle_sets.len().checked_sub(2 * MAX_CANDIDATES) {
        idle_sets.drain(MAX_CANDIDATES..MAX_CANDIDATES + surplus);
    }

    let candidates: Vec<_> = idle_sets.into_iter().flat_map(|idle| facts.meshes(idle)).collect();
    let mut chosen = [Mesh::NONE; Mesh::COUNT];
    while let Some((gain, place, mesh)) = (candidates.iter())
        .filter_map(|&mesh| placed(mesh, &chosen))
        .map(|(place, mesh)| (gain(&mesh, &chosen), place, mesh))
        .max_by_key(|best| best.0)
        && gain >= LEAST_GAIN
    {
        chosen[place] = mesh;
    }
    (chosen != [Mesh::NONE; Mesh::COUNT]).then_some(chosen)
}

/// A free place for `mesh`, and as much of it as can stand there.
fn placed(mesh: Mesh, chosen: &[Mesh; Mesh::COUNT]) -> Option<(usize, Mesh)> {
    let is_free = |place: &usize| chosen[*place] == Mesh::NONE;
    let has_character = (mesh.anchors | mesh.idle).contains(Mesh::CHARACTER);
    let place = match mesh.doublings {
        1.. => Some(Mesh::WITH_DOUBLINGS).filter(is_free),
        0 if has_character && is_free(&Mesh::WITH_CHARACTER) => Some(Mesh::WITH_CHARACTER),
        0 => [3, 2, Mesh::WITH_CHARACTER, Mesh::WITH_DOUBLINGS].into_iter().find(is_free),
    }?;
    let lost = ByteSet::single(Mesh::CHARACTER);
    let ascii = Mesh { anchors: mesh.anchors - lost, idle: mesh.idle - lost, ..mesh };
    Some((place, if place == Mesh::WITH_CHARACTER { mesh } else { ascii }))
}

/// A guess at how common these bytes are in any text. It chooses among meshes that are all right.
fn weight(bytes: ByteSet) -> usize {
    let count = |first, last| (bytes & ByteSet::range(first, last)).len();
    let common = count(b'a', b'z') + count(b'0', b'9') + count(b'\t', b'\n');
    count(b'!', b'~')
        + 4 * common
        + 80 * count(b' ', b' ')
        + 20 * count(Mesh::CHARACTER, Mesh::CHARACTER)
}

/// How common the pairs of an anchor and an idle byte are that `mesh` adds to the `chosen`.
fn gain(mesh: &Mesh, chosen: &[Mesh]) -> usize {
    let after = |anchor: u8| {
        let covering = chosen.iter().filter(|other| other.anchors.contains(anchor));
        let idle = covering.fold(mesh.idle, |idle, other| idle - other.idle);
        weight(ByteSet::single(anchor)) * weight(idle)
    };
    mesh.anchors.iter().map(after).sum::<usize>() >> mesh.doublings
}

/// What a mesh's sets are made of: a class of ASCII bytes, or the character.
struct Symbol {
    bytes: ByteSet,
    /// The ways to spell it: for each of its bytes, the classes that this may have.
    spellings: Vec<Vec<Vec<usize>>>,
}

struct Facts<'a> {
    table: &'a Table,
    symbols: Vec<Symbol>,
    /// The idle bytes of each state.
    idle: Vec<ByteSet>,
    /// For each symbol, the bytes that are idle after it in any state. None if no state takes it.
    idle_after: Vec<ByteSet>,
}

impl<'a> Facts<'a> {
    fn new(table: &'a Table) -> Self {
        let (ascii, sets) = (ByteSet::range(0, 0x7F), table.class_sets());
        let classes = |[lowest, highest]: [u8; 2]| {
            let range = ByteSet::range(lowest, highest);
            (0..sets.len()).filter(|&class| !(sets[class] & range).is_empty()).collect::<Vec<_>>()
        };
        let symbol =
            |class| Symbol { bytes: sets[class] & ascii, spellings: vec![vec![vec![class]]] };
        let mut symbols: Vec<_> = classes([0, 0x7F]).into_iter().map(symbol).collect();
        let ([two, three], tail) = (Mesh::LEADS.map(classes), classes(Mesh::TAIL));
        let spellings = vec![vec![two, tail.clone()], vec![three, tail.clone(), tail]];

        let mut idle: Vec<_> = table.idle_bytes().into_iter().map(|set| set & ascii).collect();
        let bytes = ByteSet::single(Mesh::CHARACTER);
        for (state, idle) in (0..).map(State).zip(&mut idle) {
            if spellings.iter().all(|spelling| always_shifts(table, state, spelling, state)) {
                *idle |= bytes;
            }
        }
        symbols.push(Symbol { bytes, spellings });

        let mut facts = Self { table, symbols, idle, idle_after: Vec::new() };
        let all = facts.all_states();
        let after = |symbol| facts.idle_in(&facts.after(&all, symbol));
        facts.idle_after = facts.symbols.iter().map(after).collect();
        facts
    }

    fn all_states(&self) -> Vec<State> {
        (0..self.idle.len()).map(|state| State(state as u16)).collect()
    }

    /// The meshes that drop `idle`: after any one anchor, and after a few of those bytes themselves.
    fn meshes(&self, idle: ByteSet) -> Vec<Mesh> {
        let covers = |set: ByteSet| (idle - set).is_empty();
        let anchoring = self.symbols.iter().zip(&self.idle_after).filter(|pair| covers(*pair.1));
        let anchors = anchoring.fold(ByteSet::EMPTY, |anchors, (symbol, _)| anchors | symbol.bytes);
        let mut meshes = vec![Mesh { anchors, idle, doublings: 0 }];
        if !covers(anchors) {
            let symbols = self.symbols.iter().filter(|symbol| !(idle & symbol.bytes).is_empty());
            let mut states = self.all_states();
            for length in 1..=1u8 << Mesh::MOST_DOUBLINGS {
                states = symbols.clone().flat_map(|symbol| self.after(&states, symbol)).collect();
                states.sort_unstable();
                states.dedup();
                if length.is_power_of_two() && covers(self.idle_in(&states)) {
                    meshes.push(Mesh { anchors: idle, idle, doublings: length.ilog2() as u8 });
                    break;
                }
            }
        }
        meshes
    }

    /// The bytes that are idle in all of `states`, if there are any states.
    fn idle_in(&self, states: &[State]) -> ByteSet {
        let sets = states.iter().map(|state| self.idle[usize::from(state.0)]);
        sets.reduce(|all, set| all & set).unwrap_or(ByteSet::EMPTY)
    }

    /// Where `symbol` can lead from one of the `states`, whatever the stack.
    fn after(&self, states: &[State], symbol: &Symbol) -> Vec<State> {
        let step = |states: Vec<State>, classes: &Vec<usize>| self.after_byte(&states, classes);
        symbol.spellings.iter().flat_map(|bytes| bytes.iter().fold(states.to_vec(), step)).collect()
    }

    /// The same for one byte, of one of the `classes`.
    fn after_byte(&self, states: &[State], classes: &[usize]) -> Vec<State> {
        let Table { steps, returns, .. } = self.table;
        let (mut is_reached, mut reached) = (vec![false; steps.len()], Vec::new());
        let mut reach = |state: State| {
            if !std::mem::replace(&mut is_reached[state.0 as usize], true) {
                reached.push(state);
            }
        };
        for &class in classes {
            let (mut is_popped, mut is_unwound) = (Vec::new(), Vec::new());
            let mut pending = states.to_vec();
            while let Some(state) = pending.pop() {
                let is_new = |seen: &mut Vec<bool>, row: u16| {
                    seen.resize(returns.len(), false);
                    !std::mem::replace(&mut seen[usize::from(row)], true)
                };
                match steps[state.0 as usize][class] {
                    Action::Shift(next) | Action::Push(next, _) => reach(next),
                    Action::Pop(row) if is_new(&mut is_popped, row.0) => {
                        returns[usize::from(row.0)].iter().flatten().for_each(|&back| reach(back));
                    }
                    Action::Unwind(row) if is_new(&mut is_unwound, row.0) => {
                        pending.extend(returns[usize::from(row.0)].iter().flatten());
                    }
                    _ => {}
                }
            }
        }
        reached
    }
}

/// Whether each choice of the classes in `spelling` shifts `from` to `to`, and touches no stack.
fn always_shifts(table: &Table, from: State, spelling: &[Vec<usize>], to: State) -> bool {
    let [classes, rest @ ..] = spelling else { return from == to };
    let mut latest = None;
    classes.iter().all(|&class| match table.steps[usize::from(from.0)][class] {
        Action::Shift(next) => {
            latest.replace(next) == Some(next) || always_shifts(table, next, rest, to)
        }
        _ => false,
    })
}
