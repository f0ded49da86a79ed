//! The `sqlparser` crate, which builds an abstract syntax tree with a copy of each name.

use std::hint::black_box;

use sqlparser::dialect::{Dialect, GenericDialect, MsSqlDialect, SQLiteDialect};
use sqlparser::parser::Parser;

use crate::Contestant;

pub const SQLPARSER: &str = "sqlparser";

pub fn sqlite() -> Vec<Contestant> {
    vec![parsing(GenericDialect), parsing(SQLiteDialect {})]
}

pub fn t_sql() -> Vec<Contestant> {
    vec![parsing(GenericDialect), parsing(MsSqlDialect {})]
}

fn parsing(dialect: impl Dialect) -> Contestant {
    let accepts = move |text: &str| black_box(Parser::parse_sql(&dialect, text)).is_ok();
    Contestant::recognizer(SQLPARSER, accepts)
}
