//! Makes nodes of a reading's marks, which come last first.
//!
//! Going backward, a node is complete at its start, after all that is inside it. So records come
//! out in the exact reverse of document order, even where the start of a node, as in `1+2`, is
//! known to be one only at its end. Operators are sorted by the shunting-yard algorithm, mirrored.

use alloc::vec::Vec;

use super::format::{Mark, Operators};

/// A node. Its descendants are the records from `below` up to itself.
#[derive(Clone, Copy, Debug)]
pub struct Record {
    pub rule: u32,
    pub start: u32,
    pub end: u32,
    pub below: u32,
}

/// The right end of something whose start is still to come.
#[derive(Clone, Copy, Default)]
pub struct End {
    offset: u32,
    below: u32,
    /// The operator that waits here for its left operand, or 0.
    operator: u32,
}

pub struct Assembler<'a> {
    pub records: Vec<Record>,
    pub ends: Vec<End>,
    operators: &'a Operators<'a>,
    /// The end of what was completed last, which for an operator is its right operand.
    operand: End,
}

impl<'a> Assembler<'a> {
    /// Both vectors are empty. They are owned, so that their lengths can stay in registers.
    #[inline(always)]
    pub fn new(records: Vec<Record>, ends: Vec<End>, operators: &'a Operators<'a>) -> Self {
        Self { records, ends, operators, operand: End::default() }
    }

    #[inline(always)]
    pub fn apply(&mut self, mark: Mark, offset: u32) {
        let here = |operator| End { offset, below: self.records.len() as u32, operator };
        match mark {
            Mark::Close => self.ends.push(here(0)),
            Mark::Postfix(operator) => self.ends.push(here(operator)),
            Mark::Open(rule) => {
                self.pop();
                self.node(rule, offset, self.operand);
            }
            Mark::Share(rule) => {
                self.node(rule, offset, self.ends.last().copied().unwrap_or_default());
            }
            Mark::Drop => self.pop(),
            Mark::Prefix(operator) => self.wait(0, operator, offset),
            Mark::InfixLeft(operator) => self.wait(operator, operator, offset),
            Mark::InfixRight(operator) => self.wait(operator, operator - 1, offset),
            Mark::Chain => {
                self.reduce(0, offset);
                self.pop();
            }
            Mark::Save(_) | Mark::Restore | Mark::Nothing => {}
        }
    }

    #[inline(always)]
    fn pop(&mut self) {
        self.operand = self.ends.pop().unwrap_or_default();
    }

    #[inline(always)]
    fn node(&mut self, rule: u32, start: u32, end: End) {
        self.records.push(Record { rule, start, end: end.offset, below: end.below });
    }

    /// Takes as right operand all that begins at `offset` and binds more tightly than `level`.
    #[inline(always)]
    fn wait(&mut self, operator: u32, level: u32, offset: u32) {
        self.reduce(level, offset);
        self.ends.push(End { operator, ..self.operand });
    }

    /// Completes the waiting operators above `level`, whose left operand begins at `start`.
    #[inline(always)]
    fn reduce(&mut self, level: u32, start: u32) {
        while let Some(end) = self.ends.pop_if(|end| end.operator > level) {
            self.operand = end;
            for rule in self.operators.rules(end.operator) {
                self.node(rule, start, end);
            }
        }
    }
}
