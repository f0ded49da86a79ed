//! The longest sentence at the start of an input.

use crate::recognize::stream::Stream;
use crate::report::{Error, ErrorKind};
use crate::tree::{Job, Tree};

impl<'input> Job<'input> {
    pub fn parse_prefix(&self, input: &'input [u8]) -> Result<Tree<'input>, Error> {
        self.check(input)?;
        self.longest(input)
    }

    pub fn parse_partial(&self, input: &'input [u8]) -> Result<Option<Tree<'input>>, Error> {
        match self.check(input)? {
            Some(stream) if stream.can_go_on() => Ok(None),
            Some(stream) if stream.is_accepting() => self.parse(input).map(Some),
            _ => self.longest(input).map(Some),
        }
    }

    /// The stream after `input`, unless that has a fault. The search for a prefix has no limits, so
    /// this sees to them.
    fn check(&self, input: &[u8]) -> Result<Option<Stream>, Error> {
        let mut stream = Stream::new(self.recognizer.clone(), self.limits);
        match stream.feed(input) {
            Ok(()) => Ok(Some(stream)),
            Err(error) if error.kind() == ErrorKind::LimitExceeded => Err(error),
            Err(_) => Ok(None),
        }
    }

    /// With no sentence at its start, the input is none, and has the error.
    fn longest(&self, input: &'input [u8]) -> Result<Tree<'input>, Error> {
        let length = self.recognizer.clone().longest_prefix(input);
        self.parse(&input[..length.unwrap_or(input.len())])
    }
}
