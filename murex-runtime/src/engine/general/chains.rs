//! What is known of nodes that stand on a chain of frames that may be popped unread.

use alloc::vec::Vec;

use super::stacks::{NodeId, Stacks};

/// A node's place in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinkId(u32);

impl LinkId {
    /// Of a node that is in no chain. It lies beneath every link, and has no shortcut.
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
struct Link {
    node: NodeId,
    /// Where its shortcut begins, and how long that is.
    start: u32,
    length: u8,
    /// The next link down, and the one that is 2^`rank` − 1 links down.
    beneath: LinkId,
    jump: LinkId,
    rank: u8,
}

/// The links form a tree with skew-binary jumps, so a search down a chain takes logarithmic time.
#[derive(Clone, Debug)]
pub struct Chains {
    links: Vec<Link>,
    shortcuts: Vec<Stacks>,
}

impl Chains {
    pub fn new() -> Self {
        let (beneath, jump) = (LinkId::NONE, LinkId::NONE);
        let none = Link { node: NodeId(0), start: 0, length: 0, beneath, jump, rank: 0 };
        Self { links: alloc::vec![none], shortcuts: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.links.truncate(1);
        self.shortcuts.clear();
    }

    /// The entries of all shortcuts.
    #[inline]
    pub fn size(&self) -> usize {
        self.shortcuts.len()
    }

    #[cfg(feature = "std")]
    pub fn capacity(&self) -> usize {
        self.shortcuts.capacity()
    }

    #[inline]
    fn link(&self, link: LinkId) -> &Link {
        &self.links[link.0 as usize]
    }

    #[inline]
    pub fn shortcut(&self, link: LinkId) -> &[Stacks] {
        let Link { start, length, .. } = *self.link(link);
        &self.shortcuts[start as usize..][..usize::from(length)]
    }

    /// Puts `node` on top of a link. A shortcut that there is no index for is left out.
    pub fn add(&mut self, node: NodeId, beneath: LinkId, shortcut: &[Stacks]) -> LinkId {
        let (below, id) = (self.link(beneath), LinkId(self.links.len() as u32));
        let further = self.link(below.jump);
        let (jump, rank) = if beneath != LinkId::NONE && below.rank == further.rank {
            (further.jump, below.rank + 1)
        } else {
            (beneath, 1)
        };
        let (start, length) = match (self.shortcuts.len().try_into(), shortcut.len().try_into()) {
            (Ok(start), Ok(length)) => (start, length),
            _ => (0, 0),
        };
        self.shortcuts.extend_from_slice(&shortcut[..usize::from(length)]);
        self.links.push(Link { node, start, length, beneath, jump, rank });
        id
    }

    /// The lowest node in the chain beneath `link` that is no older than `goal`.
    #[inline]
    pub fn descend(&self, link: LinkId, goal: NodeId) -> Option<NodeId> {
        let reaches = |link: LinkId| link != LinkId::NONE && self.link(link).node >= goal;
        let (mut link, mut lowest) = (self.link(link), None);
        while reaches(link.beneath) {
            link = self.link(if reaches(link.jump) { link.jump } else { link.beneath });
            lowest = Some(link.node);
        }
        lowest
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn jumps_come_to_where_single_steps_do() {
        // Every seventh node begins a branch, and every hundredth a chain of its own.
        let parent = |node: u32| match node {
            _ if node % 100 == 1 => 0,
            _ if node.is_multiple_of(7) => node - 5,
            _ => node - 1,
        };
        let (mut chains, mut links) = (Chains::new(), alloc::vec![LinkId::NONE]);
        for node in 1..300 {
            let link = chains.add(NodeId(node), links[parent(node) as usize], &[]);
            links.push(link);
            for goal in 0..node {
                let path = core::iter::successors(Some(parent(node)), |&node| {
                    (node > 0).then(|| parent(node))
                });
                let lowest = path.take_while(|&node| node >= goal.max(1)).last();
                assert_eq!(chains.descend(link, NodeId(goal)), lowest.map(NodeId));
            }
        }
    }
}
