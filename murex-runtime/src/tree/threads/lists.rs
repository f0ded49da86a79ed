//! Numbers distinct lists, and keeps them end to end.

use alloc::vec::Vec;
use core::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone)]
pub struct Lists<T> {
    elements: Vec<T>,
    /// Where each list starts, and where the last one ends.
    starts: Vec<u32>,
    numbers: HashTable<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { elements: Vec::new(), starts: alloc::vec![0], numbers: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Lists<T> {
    pub fn intern(&mut self, list: &[T]) -> u32 {
        let Self { elements, starts, numbers } = self;
        let get =
            |&n: &u32| &elements[starts[n as usize] as usize..starts[n as usize + 1] as usize];
        let hash = FxBuildHasher.hash_one(list);
        if let Some(&number) = numbers.find(hash, |number| get(number) == list) {
            return number;
        }
        let number = starts.len() as u32 - 1;
        numbers.insert_unique(hash, number, |number| FxBuildHasher.hash_one(get(number)));
        elements.extend_from_slice(list);
        starts.push(elements.len() as u32);
        number
    }

    /// Interns `list`, and says where it starts among the [`elements`](Self::elements).
    pub fn place(&mut self, list: &[T]) -> u32 {
        let number = self.intern(list);
        self.starts[number as usize]
    }

    pub fn get(&self, number: u32) -> &[T] {
        let number = number as usize;
        &self.elements[self.starts[number] as usize..self.starts[number + 1] as usize]
    }

    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn elements(&self) -> &[T] {
        &self.elements
    }

    pub fn bytes(&self) -> usize {
        size_of::<T>() * self.elements.len() + 12 * self.starts.len()
    }
}
