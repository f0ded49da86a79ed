//! Nodes and values from readers and from chunks.

use std::io::{self, Read};

use murex::{Error, ErrorKind, Parse, Spanned, ValueError, parser};

/// Gives its pieces one by one.
struct Pieces(Vec<io::Result<&'static [u8]>>);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() { Ok(0) } else { self.0.remove(0)?.read(buffer) }
    }
}

#[test]
fn an_error_of_the_reader_comes_as_itself_and_loses_nothing() {
    let table = parser!(table = row*; row = ('a'..='z')+ '\n';);
    let [busy, interrupted] =
        [io::ErrorKind::WouldBlock, io::ErrorKind::Interrupted].map(|kind| Err(kind.into()));
    let mut rows = table.each("row", Pieces(vec![Ok(b"a\nb"), busy, interrupted, Ok(b"c\n7")]));
    assert_eq!(rows.next().unwrap().unwrap().as_str(), "a\n");
    assert_eq!(rows.next().unwrap_err().kind(), io::ErrorKind::WouldBlock);
    assert_eq!(rows.next().unwrap().unwrap().as_str(), "bc\n");
    let error = rows.next().unwrap_err().downcast::<Error>().unwrap();
    assert_eq!((error.offset(), error.line(), error.column()), (5, 3, 1));
    assert_eq!(
        table.each("rows", io::empty()).next().unwrap_err().kind(),
        io::ErrorKind::InvalidInput
    );
}

#[test]
fn a_long_stream_has_the_offsets_and_lines_of_the_whole_input() {
    let lexed = parser!(#![lexer] #![skip('\n')] list = list? item; item = word ';'; #[token] word = ('a'..='z')+;);
    let plain =
        parser!(#![skip('\n')] list = list? item; item = word ';'; #[token] word = ('a'..='z')+;);
    let input = "first;\nsecond\n;\n".repeat(200_000) + "third;;";
    for parser in [lexed, plain] {
        let mut items = parser.each("item", input.as_bytes());
        for start in (0..200_000).map(|count| 16 * count) {
            assert_eq!(items.next().unwrap().unwrap().range(), start..start + 6);
            let tree = items.next().unwrap().unwrap();
            assert_eq!(
                tree.get("word").map(|word| (word.range().start, word.as_str())),
                Some((start + 7, "second"))
            );
        }
        let error = std::iter::repeat_with(|| items.next().err()).take(2).flatten().next().unwrap();
        let error = error.downcast::<Error>().unwrap();
        assert_eq!((error.offset(), error.line(), error.column()), (3_200_006, 600_001, 7));
    }
}

#[test]
fn a_reading_that_stays_undecided_meets_a_limit_that_can_be_raised() {
    let parser =
        parser!(file = "#\n" (first* '1' | second* '2'); first = 'x' ';'; second = 'x' ';';);
    let input = "#\n".to_owned() + &"x;".repeat(50_000) + "2";
    let error =
        parser.each("second", input.as_bytes()).max_undecided(1000).next().map(drop).unwrap_err();
    let error = error.downcast::<Error>().unwrap();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::LimitExceeded, 2));
    assert!(
        error.to_string().starts_with("line 2, column 1: the reading of `first` is undecided"),
        "{error}"
    );
    let mut nodes = parser.each("second", input.as_bytes());
    assert_eq!(std::iter::from_fn(|| nodes.next().unwrap().map(drop)).count(), 50_000);
}

#[murex::grammar(table = row*; row = name '=' count '\n'; name = ('a'..='z')+; count = ('0'..='9')+;)]
mod table {
    #[derive(Debug)]
    pub struct Table<'a> {
        pub row: Vec<Row<'a>>,
    }

    #[derive(Debug)]
    pub struct Row<'a> {
        pub name: &'a str,
        pub count: murex::Spanned<u8>,
    }
}
use table::{Row, Table};

#[test]
fn values_have_their_places_in_the_whole_input() {
    let mut rows = Table::each::<Row, _>(&b"a=1\nb=300\nc=3\n"[..]);
    assert_eq!(rows.next().unwrap().unwrap().name, "a");
    let error = rows.next().unwrap_err().downcast::<ValueError>().unwrap();
    assert_eq!((error.range(), error.line(), error.column()), (6..9, 2, 3));
    assert_eq!(rows.next().unwrap().unwrap().count, Spanned { value: 3, span: 12..13 });
    assert!(rows.next().unwrap().is_none());

    let mut rows = Table::each_in_chunks::<Row>().unwrap();
    rows.feed("a=1\nb");
    assert_eq!(rows.next().unwrap().unwrap().count.value, 1);
    assert!(rows.next().unwrap().is_none());

    assert!(Table::parse_partial("a=1\n").unwrap().is_none());
    let (table, length) = Table::parse_partial("a=1\n.").unwrap().unwrap();
    assert_eq!((table.row.len(), length), (1, 4));
    assert_eq!(Table::parse_prefix("a=1\nb").unwrap().1, 4);
}
