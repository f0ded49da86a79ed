//! Whether a network is LR(1), which proves that no input has two paths.
//!
//! This is the canonical construction over states in place of items. Besides the usual conflicts,
//! two ways into one state are one, if the same letter can follow their routines.

use rustc_hash::{FxHashMap, FxHashSet};

use super::measures::{Ahead, Measured};
use super::network::{Action, Letters, State, StateId};
use crate::term::ByteSet;

/// States, each with what can follow its routine, in ascending order. One may come twice.
type Kernel = Vec<(StateId, Ahead)>;

/// False also if the steps run out. Adds those that it takes to `steps`, up to about `limit`.
pub fn is_lr1(measured: &Measured, steps: &mut u64, limit: u64) -> bool {
    let start: Kernel =
        vec![(measured.network.starts[0], Ahead { set: ByteSet::EMPTY, end: true })];
    let (mut seen, mut pending) = (FxHashSet::from_iter([start.clone()]), vec![start]);
    while let Some(kernel) = pending.pop() {
        let Some(successors) = successors(measured, &kernel, steps) else { return false };
        for mut kernel in successors {
            kernel.sort_unstable();
            *steps += kernel.len() as u64;
            if !seen.contains(&kernel) {
                seen.insert(kernel.clone());
                pending.push(kernel);
            }
        }
        if *steps > limit {
            return false;
        }
    }
    true
}

/// The routines that can begin at `kernel`, with what can follow each.
fn closure(measured: &Measured, kernel: &Kernel, steps: &mut u64) -> Kernel {
    let (mut entries, mut known) = (FxHashMap::default(), FxHashMap::<_, Ahead>::default());
    let mut pending = kernel.clone();
    while let Some((state, following)) = pending.pop() {
        *steps += 1;
        let old = known.entry(state).or_default();
        if std::mem::replace(old, old.or(following)) == *old {
            continue;
        }
        match measured.network[state] {
            State::Call { entry, next } => {
                let all: &mut Ahead = entries.entry(entry).or_default();
                *all = all.or(measured.then(next, following));
                pending.push((entry, *all));
            }
            State::Step(Action::Read { .. }, _) => {}
            ref other => pending.extend(other.successors().iter().map(|&next| (next, following))),
        }
    }
    entries.into_iter().collect()
}

/// The kernel after each letter and each routine, unless there is a conflict.
fn successors(measured: &Measured, kernel: &Kernel, steps: &mut u64) -> Option<Vec<Kernel>> {
    let mut pending = [kernel.clone(), closure(measured, kernel, steps)].concat();
    let (mut known, mut calls) =
        (FxHashMap::<_, Ahead>::default(), FxHashMap::<_, Kernel>::default());
    let (mut reads, mut shifted, mut reduced) = (Vec::new(), Ahead::default(), Ahead::default());
    let join = |all: &mut Ahead, more| (!all.meets(more)).then(|| *all = all.or(more));
    while let Some((state, following)) = pending.pop() {
        *steps += 1;
        if state != StateId::DEAD {
            join(known.entry(state).or_default(), following)?;
        }
        match measured.network[state] {
            State::Return => join(&mut reduced, following)?,
            State::Accept => shifted.end = true,
            State::Call { entry, next } => calls.entry(entry).or_default().push((next, following)),
            State::Step(Action::Read { letters, .. }, next) => {
                shifted.set |= letters.set;
                reads.push((letters, (next, following)));
            }
            ref other => pending.extend(other.successors().iter().map(|&next| (next, following))),
        }
    }
    (!shifted.meets(reduced)).then_some(())?;
    let pages: FxHashSet<_> = reads.iter().map(|(letters, _)| letters.page).collect();
    let mut classes = pages.into_iter().map(|page| Letters { page, set: shifted.set }).collect();
    reads.iter().for_each(|(letters, _)| letters.refine(&mut classes));
    *steps += (classes.len() * reads.len() / 16) as u64;
    let after = |class: Letters| {
        reads
            .iter()
            .filter(|(letters, _)| letters.common(class).is_some())
            .map(|read| read.1)
            .collect()
    };
    Some(classes.into_iter().map(after).chain(calls.into_values()).collect())
}
