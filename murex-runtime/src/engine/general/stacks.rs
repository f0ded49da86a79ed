//! The unit of heads, edges and shortcuts.

use super::cache::Set;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// The stacks that have a thread of `set` on top of a stack of `node`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Stacks {
    pub node: NodeId,
    pub set: Set,
}
