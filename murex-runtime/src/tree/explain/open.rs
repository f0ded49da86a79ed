//! The kept rules that are open in every reading.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::readings::{Budget, Frame, NONE, ROOT, Readings};

/// Each rule and its start, from the outermost in. `tops` are the frames that readings are in.
///
/// The starts are those of the reading with the fewest open rules, and of those the latest starts.
/// A rule is there as often as the reading that has it least often has it.
pub fn open(
    readings: &Readings,
    tops: &[u32],
    rules: u32,
    budget: &mut Budget,
) -> Option<Vec<(u32, u32)>> {
    let plainest =
        |frame: &Frame| if frame.name < rules { (1 << 33) - u64::from(frame.start) } else { 0 };
    let mut path = cheapest(readings, tops, plainest, budget)?;
    path.retain(|frame| frame.name < rules);

    let (mut left, mut open) = (BTreeMap::new(), Vec::new());
    for Frame { name, start, .. } in path {
        if let alloc::collections::btree_map::Entry::Vacant(slot) = left.entry(name) {
            let fewest = cheapest(readings, tops, |frame| u64::from(frame.name == name), budget)?;
            slot.insert(fewest.iter().filter(|frame| frame.name == name).count());
        }
        if let Some(left @ 1..) = left.get_mut(&name) {
            *left -= 1;
            open.push((name, start));
        }
    }
    Some(open)
}

/// The frames of the stack that costs least, from the root up, by Dijkstra's algorithm.
fn cheapest(
    readings: &Readings,
    tops: &[u32],
    cost: impl Fn(&Frame) -> u64,
    budget: &mut Budget,
) -> Option<Vec<Frame>> {
    budget.spend(readings.frames.len() / 16)?;
    let mut above: Vec<Option<u32>> = alloc::vec![None; readings.frames.len()];
    let mut queue: BinaryHeap<_> = tops.iter().map(|&top| Reverse((0_u64, top, NONE))).collect();
    while above[ROOT as usize].is_none() {
        let Reverse((sum, frame, from)) = queue.pop()?;
        budget.spend(1)?;
        if above[frame as usize].is_none() {
            above[frame as usize] = Some(from);
            let sum = sum.saturating_add(cost(&readings.frames[frame as usize]));
            queue.extend(readings.callers(frame).map(|caller| Reverse((sum, caller, frame))));
        }
    }
    let path =
        core::iter::successors(Some(ROOT), |&frame| above[frame as usize].filter(|&up| up != NONE));
    Some(path.map(|frame| readings.frames[frame as usize]).collect())
}
