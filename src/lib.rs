//! Regular expressions with recursion.
