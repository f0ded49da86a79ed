//! A tree, its nodes, and the ways through them.

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::ops::Range;

use super::assemble::Record;
use super::format::Names;

/// The parts of a sentence: a node for each use of a kept rule. It borrows the input.
///
/// The nodes are in one flat array, so nothing that is done with a tree recurses. `{:#?}` prints
/// it as an outline.
///
/// ```
/// let pairs = murex::parser! {
///     pairs = pair (',' pair)*;
///     pair  = key '=' value;
///     key   = ('a'..='z')+;
///     value = ('0'..='9')+;
/// };
/// let tree = pairs.parse("width=80,height=24")?;
/// assert_eq!(tree.get("value").unwrap().as_str(), "80");
/// assert_eq!(tree.all("key").map(|key| key.as_str()).collect::<Vec<_>>(), ["width", "height"]);
/// # Ok::<(), murex::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree<'input> {
    pub(crate) sentence: &'input [u8],
    /// Where the sentence begins in the input. Records count from there.
    pub(crate) start: usize,
    pub(crate) names: &'input Names<'input>,
    /// In document order.
    pub(crate) records: Vec<Record>,
    /// The indices of the records that a repair touches, in ascending order.
    pub(crate) repaired: Vec<u32>,
}

/// One use of a kept rule in a [`Tree`].
///
/// ```
/// let tree = murex::parser!(call = name '(' call? ')'; name = 'a'..='z';).parse("f(g())")?;
/// let inner = tree.all("call").last().unwrap();
/// assert_eq!((inner.name(), inner.range(), inner.as_str()), ("call", 2..5, "g()"));
/// assert_eq!(inner.get("name").unwrap().as_bytes(), b"g");
/// # Ok::<(), murex::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Node<'tree, 'input> {
    pub(crate) tree: &'tree Tree<'input>,
    pub(crate) index: usize,
}

/// The tree of a sentence that begins at `start` in a longer input.
pub fn moved(tree: Tree<'_>, start: usize) -> Tree<'_> {
    Tree { start, ..tree }
}

/// The number of a node's rule, among the kept ones.
pub fn rule_number(node: Node) -> u32 {
    node.record().rule
}

/// What is not UTF-8 has no `&str`, and shows as the character that stands for that.
fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes).unwrap_or("\u{FFFD}")
}

impl<'input> Tree<'input> {
    /// The outermost nodes, in order. If the start is a kept rule, that is its one node.
    #[inline]
    pub fn children(&self) -> Children<'_, 'input> {
        Children { tree: self, rest: 0..self.records.len() }
    }

    /// The first node of the rule `name`, in document order.
    #[inline]
    #[must_use]
    pub fn get(&self, name: &str) -> Option<Node<'_, 'input>> {
        self.all(name).next()
    }

    /// Every node of the rule `name`, at any depth, in document order. An ABNF rule's name may be
    /// in any case, and have `_` for `-`. A name that is no kept rule's has no nodes.
    #[inline]
    pub fn all<'name>(&self, name: &'name str) -> Named<'_, 'input, 'name> {
        Named { inside: self.children(), name }
    }

    /// The byte offsets of the sentence: all of the input, or a match in it.
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.sentence.len()
    }

    /// The sentence.
    #[must_use]
    pub fn as_bytes(&self) -> &'input [u8] {
        self.sentence
    }

    /// The sentence as text, like [`Node::as_str`].
    #[must_use]
    pub fn as_str(&self) -> &'input str {
        text(self.sentence)
    }
}

impl<'tree, 'input> Node<'tree, 'input> {
    #[inline(always)]
    pub(super) fn record(self) -> Record {
        self.tree.records[self.index]
    }

    /// The index of the first record that is not of this node.
    #[inline(always)]
    pub(super) fn after(self) -> usize {
        self.index + 1 + self.record().size as usize
    }

    /// The rule's name, as its definition spells it.
    #[inline]
    #[must_use]
    pub fn name(&self) -> &'input str {
        self.tree.names.name(self.record().rule)
    }

    /// The byte offsets of the node in the whole input.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        let Record { start, end, .. } = self.record();
        self.tree.start + start as usize..self.tree.start + end as usize
    }

    /// The node's part of the input.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'input [u8] {
        let Record { start, end, .. } = self.record();
        &self.tree.sentence[start as usize..end as usize]
    }

    /// The node's part of the input, as text.
    ///
    /// In a grammar of bytes, a node can hold what is not UTF-8, or a part of a character. It then
    /// has no text, and this is `"\u{FFFD}"`. [`as_bytes`](Self::as_bytes) is always exact.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'input str {
        text(self.as_bytes())
    }

    /// Whether a repair of `parse_recovering` has put text into the node, or taken text out of it.
    #[must_use]
    pub fn is_repaired(&self) -> bool {
        self.tree.repaired.binary_search(&(self.index as u32)).is_ok()
    }

    /// The outermost nodes inside this one, in order.
    #[inline]
    pub fn children(&self) -> Children<'tree, 'input> {
        Children { tree: self.tree, rest: self.index + 1..self.after() }
    }

    /// The first node of the rule `name` inside this one, in document order.
    #[inline]
    #[must_use]
    pub fn get(&self, name: &str) -> Option<Self> {
        self.all(name).next()
    }

    /// Every node of the rule `name` inside this one, as [`Tree::all`] finds them.
    #[inline]
    pub fn all<'name>(&self, name: &'name str) -> Named<'tree, 'input, 'name> {
        Named { inside: self.children(), name }
    }
}

/// The nodes that [`Tree::children`] and [`Node::children`] give.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Children<'tree, 'input> {
    pub(super) tree: &'tree Tree<'input>,
    /// The records of the children to come, with all that is inside them.
    pub(super) rest: Range<usize>,
}

impl<'tree, 'input> Iterator for Children<'tree, 'input> {
    type Item = Node<'tree, 'input>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let node = Node { tree: self.tree, index: self.rest.next()? };
        self.rest.start = node.after();
        Some(node)
    }
}

impl FusedIterator for Children<'_, '_> {}

/// The nodes that [`Tree::all`] and [`Node::all`] give.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Named<'tree, 'input, 'name> {
    inside: Children<'tree, 'input>,
    name: &'name str,
}

impl<'tree, 'input> Iterator for Named<'tree, 'input, '_> {
    type Item = Node<'tree, 'input>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Children { tree, rest } = &mut self.inside;
        let index = rest.find(|&index| tree.names.means(self.name, tree.records[index].rule))?;
        Some(Node { tree, index })
    }
}

impl FusedIterator for Named<'_, '_, '_> {}
