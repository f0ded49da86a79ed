//! The paper's vectors `1·s₁·s₂⋯sₖ`, the form of every stack symbol, as shared lists.

use rustc_hash::FxHashMap;

use crate::id::{Id, id};
use crate::term::{Facts, RuleId, TermId, Terms};

id!(
    /// A product of terms, none of them a sequence. Equal vectors have equal ids.
    pub Vector
);

impl Vector {
    /// The empty product, **1**.
    pub const ONE: Self = Self(0);
}

#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub head: TermId,
    pub tail: Vector,
    pub nullable: bool,
    pub productive: bool,
    /// The rule whose body gave rise to the vector, for messages.
    pub rule: Option<RuleId>,
}

#[derive(Debug)]
pub struct Vectors {
    cells: Vec<Cell>,
    ids: FxHashMap<u64, Vector>,
}

impl Vectors {
    pub fn new() -> Self {
        let (head, tail) = (TermId::ONE, Vector::ONE);
        let one = Cell { head, tail, nullable: true, productive: true, rule: None };
        Self { cells: vec![one], ids: FxHashMap::default() }
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    #[inline(always)]
    pub fn cell(&self, vector: Vector) -> Cell {
        self.cells[vector.index()]
    }

    /// `term·tail`
    pub fn prepend(
        &mut self,
        (terms, facts): (&Terms, &Facts),
        term: TermId,
        mut tail: Vector,
        rule: Option<RuleId>,
    ) -> Vector {
        for &head in terms.factors(&term).iter().rev() {
            let fresh = Vector::new(self.cells.len());
            let vector =
                *self.ids.entry(u64::from(head.0) << 32 | u64::from(tail.0)).or_insert(fresh);
            if vector == fresh {
                let rest = self.cell(tail);
                let nullable = rest.nullable && facts.nullable(head);
                let productive = rest.productive && facts.productive(head);
                self.cells.push(Cell { head, tail, nullable, productive, rule });
            }
            tail = vector;
        }
        tail
    }

    pub fn factors(&self, mut vector: Vector) -> impl Iterator<Item = TermId> {
        std::iter::from_fn(move || {
            let cell = (vector != Vector::ONE).then(|| self.cell(vector))?;
            vector = cell.tail;
            Some(cell.head)
        })
    }
}
