//! Makes one symbol of those that do the same.
//!
//! A product has copies of a rule for states that turn out to make no difference to it, and a chain
//! of rules has symbols that just hand over to the next. Each would be one more thread to follow.

use rustc_hash::FxHashMap;

use super::derive::{Move, Symbol};
use crate::id::Id;
use crate::term::ByteSet;

/// The moves that are looked at for each one that there is, before merging is given up.
const ROUNDS: usize = 32;
/// More symbols than this are mostly letters of keywords, and not worth the time.
const MAX_SYMBOLS: usize = 50_000;

/// What merging needs to know of a symbol.
pub struct Behaviour<'a> {
    pub moves: &'a [Move],
    pub nullable: bool,
    pub call: bool,
}

/// For each symbol, the one that takes its place. The first is like no other.
pub fn representatives(symbols: &[Behaviour]) -> Vec<Symbol> {
    let targets = jump_targets(symbols);
    let blocks = (symbols.len() <= MAX_SYMBOLS).then(|| bisimulation(symbols, &targets));
    let Some(blocks) = blocks.flatten() else { return targets };
    let mut firsts = FxHashMap::default();
    targets.iter().map(|&target| *firsts.entry(blocks[target.index()]).or_insert(target)).collect()
}

/// The symbols that are `chosen`: the first, and then each before those that it leads to without
/// reading, cycles apart. The general engine takes them in this order.
pub fn entering_order(symbols: &[Behaviour], chosen: &[Symbol]) -> Vec<usize> {
    let roots = (1..symbols.len()).filter(|&index| chosen[index].index() == index);
    let mut pending: Vec<_> = roots.map(|index| (index, false)).collect();
    let (mut order, mut is_seen) = (Vec::new(), vec![false; symbols.len()]);
    while let Some((index, is_left)) = pending.pop() {
        if is_left {
            order.push(index);
        } else if !std::mem::replace(&mut is_seen[index], true) {
            pending.push((index, true));
            for Move { stack, .. } in symbols[index].moves.iter().filter(|step| step.on.is_none()) {
                let empty = stack.iter().take_while(|each| symbols[each.index()].nullable).count();
                pending.extend(
                    stack.iter().take(empty + 1).map(|to| (chosen[to.index()].index(), false)),
                );
            }
        }
    }
    order.push(0);
    order.reverse();
    order
}

/// `moves` with each symbol renamed, and with one move for each stack.
pub fn renamed(moves: &[Move], name: impl Fn(Symbol) -> Symbol) -> Vec<Move> {
    let rename = |Move { on, stack }: &Move| Move {
        on: *on,
        stack: stack.iter().map(|&symbol| name(symbol)).collect(),
    };
    super::derive::merged(moves.iter().map(rename).collect())
}

/// Where each symbol leads, if all it can do is become another.
fn jump_targets(symbols: &[Behaviour]) -> Vec<Symbol> {
    let jump = |from: Symbol| match symbols[from.index()] {
        Behaviour { moves: [Move { on: None, stack }], nullable, call: false } => match stack[..] {
            [to] if symbols[to.index()].nullable == nullable => Some(to),
            _ => None,
        },
        _ => None,
    };
    let mut targets = vec![None; symbols.len()];
    for mut last in (0..symbols.len()).map(Symbol::new) {
        let mut path = Vec::new();
        let target = loop {
            if let Some(known) = targets[last.index()] {
                break known;
            }
            targets[last.index()] = Some(last);
            path.push(last);
            last = jump(last).unwrap_or(last);
        };
        path.into_iter().for_each(|symbol| targets[symbol.index()] = Some(target));
    }
    targets.into_iter().flatten().collect()
}

type Signature = Vec<(Option<ByteSet>, Vec<Symbol>)>;

/// A number for each target, equal for those that no input tells apart move by move. Blocks are
/// split until they are stable, with a new look at just the users of symbols that have moved.
fn bisimulation(symbols: &[Behaviour], targets: &[Symbol]) -> Option<Vec<Symbol>> {
    let mut stale: Vec<_> = (1..symbols.len()).filter(|&i| targets[i].index() == i).collect();
    let (mut users, mut fuel) = (vec![Vec::new(); symbols.len()], 0);
    // Block 0 is the first symbol's, and the next four are by the two flags.
    let (mut blocks, mut sizes) = (vec![Symbol(0); symbols.len()], vec![1, 0, 0, 0, 0]);
    for &index in &stale {
        let Behaviour { moves, nullable, call } = symbols[index];
        for pushed in moves.iter().flat_map(|step| &step.stack) {
            users[targets[pushed.index()].index()].push(index);
        }
        blocks[index] = Symbol(1 + u32::from(nullable) + 2 * u32::from(call));
        sizes[blocks[index].index()] += 1;
        fuel += ROUNDS * (1 + moves.len());
    }
    while !stale.is_empty() {
        let mut numbers = FxHashMap::<(Symbol, Signature), usize>::default();
        let mut groups: Vec<Vec<usize>> = Vec::new();
        let mut stale_sizes = FxHashMap::<Symbol, usize>::default();
        for index in stale.drain(..) {
            fuel = fuel.checked_sub(1 + symbols[index].moves.len())?;
            let moves = renamed(symbols[index].moves, |to| blocks[targets[to.index()].index()]);
            let signature = moves.into_iter().map(|step| (step.on, step.stack)).collect();
            let number = *numbers.entry((blocks[index], signature)).or_insert(groups.len());
            groups.resize_with(groups.len().max(number + 1), Vec::new);
            groups[number].push(index);
            *stale_sizes.entry(blocks[index]).or_default() += 1;
        }
        // A stale symbol uses a new block, and so differs from the others in its own. If there are
        // no others, the largest group stays.
        stale_sizes.retain(|block, size| *size == sizes[block.index()]);
        groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
        for group in groups {
            let old = blocks[group[0]];
            if stale_sizes.remove(&old).is_none() {
                group.iter().for_each(|&index| blocks[index] = Symbol::new(sizes.len()));
                sizes[old.index()] -= group.len();
                sizes.push(group.len());
                stale.extend(group.iter().flat_map(|&index| &users[index]));
            }
        }
        stale.sort_unstable();
        stale.dedup();
    }
    Some(blocks)
}
