//! The sifter of a target for which there is none.

use super::sift::{Block, Sifted};
use crate::format::Sieve;

#[derive(Clone, Copy)]
pub enum Sifter {}

impl Sifter {
    #[inline(always)]
    pub fn new(_: &Sieve) -> Option<Self> {
        None
    }

    pub fn adapt(&mut self, _: &[u8]) -> usize {
        match *self {}
    }

    pub fn sift<'a>(self, _: &[Block], _: &'a mut Sifted) -> &'a [u8] {
        match self {}
    }

    pub fn pays(self, _: usize, _: usize) -> bool {
        match self {}
    }
}
