//! Chooses the widenings of a table that are worth their bytes.
//!
//! In order of worth: wide steps of two bytes, of four, a window of one frame, the 64 KiB that find
//! the class of two bytes in one load, and wider windows.

use murex_runtime::private::Grouping;

use crate::table::Table;
use crate::table::narrow::Characters;
use crate::table::stride::{Stride, Wide};
use crate::table::unroll::unroll;

/// Unrolling makes no table with more states than this.
const MAX_UNROLLED_STATES: usize = 512;
/// The room for what few inputs need: wide steps in every letter of every script, or a window of
/// several frames.
const LUXURY: usize = 80 << 10;
/// The classes of halves, by value.
const BY_VALUE: usize = 1 << 16;

/// What may be done to a table.
#[derive(Clone, Copy, Debug)]
pub struct Widening {
    /// The longest stride to try.
    pub stride: Stride,
    /// The most frames that a state may hold in itself.
    pub window: usize,
    /// The room for single and wide steps together, in bytes. Wide ones get 3/7 in any case.
    pub bytes: usize,
    /// Wide steps that take fewer bytes than this find their halves by class.
    pub small: usize,
    /// Steps of four bytes that take this many get light ones beside them, if there is room.
    pub heavy: usize,
}

impl Widening {
    pub const USUAL: Self =
        Self { stride: Stride::Four, window: 32, bytes: 490_000, small: 8 << 10, heavy: 128 << 10 };
    pub const NONE: Self = Self { stride: Stride::One, window: 0, ..Self::USUAL };
}

/// A table as it is emitted.
pub struct Fast {
    pub table: Table,
    pub wide: Option<Wide>,
    pub grouping: Grouping,
    /// Steps of two bytes beside those of four, which short inputs take because they are fewer.
    pub light: Option<Wide>,
}

pub fn accelerate(plain: &Table, widening: &Widening) -> Fast {
    let room = |used: usize| widening.bytes.saturating_sub(used).max(widening.bytes / 7 * 3);
    let mut used = single_bytes(plain);
    let (mut table, mut wide) = widened(plain.clone().clustered(), widening.stride, room(used));

    // A narrowed table is too large for a window.
    let widths = [1, 2, 4, 8, 16, 32].into_iter().filter(|&width| width <= widening.window);
    for width in widths.take(if table.closed == plain.closed { usize::MAX } else { 0 }) {
        let limit = if width == 1 { usize::MAX } else { LUXURY };
        let bytes = wide.as_ref().map_or(1, |wide| wide.slot_bytes().max(1));
        let max_states = table.steps.len().saturating_mul(limit.min(room(used))) / bytes;
        let Some(unrolled) = unroll(plain, width, max_states.min(MAX_UNROLLED_STATES)) else {
            break;
        };
        if unrolled.window() < width {
            break;
        }
        let (unrolled, both) = (unrolled.clustered(), single_bytes(plain));
        let both = both + single_bytes(&unrolled);
        if let Some(stride) = wide.as_ref().map(Wide::stride) {
            let halves = if stride == Stride::Four { BY_VALUE } else { 0 };
            let room = limit.min(room(both + halves));
            let Some(wider) = Wide::new(&unrolled, stride, room) else { break };
            wide = Some(wider);
        }
        (table, used) = (unrolled, both);
    }

    let grouping = match &wide {
        None => Grouping::None,
        Some(wide) if wide.stride() == Stride::Two => Grouping::Two,
        Some(wide) if wide.bytes() < widening.small => Grouping::FourByClass,
        Some(_) => Grouping::FourByValue,
    };
    let light = (wide.as_ref())
        .filter(|wide| wide.stride() == Stride::Four && wide.bytes() >= widening.heavy)
        .and_then(|wide| {
            let room = room(used + BY_VALUE).saturating_sub(wide.bytes());
            Wide::new(&table, Stride::Two, room)
        });
    Fast { table, wide, grouping, light }
}

fn single_bytes(table: &Table) -> usize {
    2 * table.steps.len() * (table.class_count() + 4) + 2 * table.returns.len() * table.frames
}

/// Wide steps in as many characters as have `room`, and then with the longest stride.
fn widened(table: Table, longest: Stride, room: usize) -> (Table, Option<Wide>) {
    if longest == Stride::One {
        return (table, None);
    }
    let count = |states: &[bool]| states.iter().filter(|&&is| is).count();
    let usual = count(&table.within(Characters::InFreeText));
    let mut tried = usize::MAX;
    for kept in [Characters::All, Characters::OfTwoBytes, Characters::InFreeText, Characters::Ascii]
    {
        let is_closed = table.within(kept);
        let closed = count(&is_closed);
        if std::mem::replace(&mut tried, closed) == closed {
            continue;
        }
        let is_luxury = closed > 2 * usual;
        let narrowed = table.clone().narrowed(&is_closed);
        for (stride, halves) in [(Stride::Four, BY_VALUE), (Stride::Two, 0)] {
            let room = room - halves.min(room / 2);
            let room = if is_luxury { room.min(LUXURY) } else { room };
            if stride <= longest
                && let Some(wide) = Wide::new(&narrowed, stride, room)
            {
                return (narrowed, Some(wide));
            }
        }
    }
    (table, None)
}
