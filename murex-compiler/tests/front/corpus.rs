//! Real grammars in GBNF and in ISO's BNF. They are not distributed with murex, so these tests are
//! ignored by default. `MUREX_CORPUS` names a folder with llama.cpp's samples and `openCypher.bnf`
//! in `notations/`.

use std::path::{Path, PathBuf};

use murex_compiler::Compiler;

use crate::support::{body, plainly};

fn corpus(name: &str) -> PathBuf {
    let folder = std::env::var_os("MUREX_CORPUS").expect("MUREX_CORPUS names the folder");
    Path::new(&folder).join("notations").join(name)
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn gbnf() {
    let file = |name| Compiler::from_file(corpus(name));
    plainly(file("list.gbnf"), &["- iron\n- r n\n"], &["- a\u{85}b\n", "- a"]);
    plainly(file("arithmetic.gbnf"), &["a +1= (b*2)\n"], &["a=\n", "A=1\n"]);
    plainly(file("chess.gbnf"), &["1. e4 e5\n2. Nf3+ O-O\n"], &["1. e4 e9\n2. a3 a6\n"]);
    let json = [r#"{"a\n\u00e9": [1.5e3, null], "é": {}}"#];
    plainly(file("json.gbnf"), &json, &["[]", "{\"\n\": 1}", "{\"a\":  1}"]);
}

#[test]
#[ignore = "needs MUREX_CORPUS"]
fn open_cypher() {
    let (wrapper, path) = (include_str!("cypher.murex"), corpus("openCypher.bnf"));
    let queries = [
        "MATCH (p:Person {name: 'Ada'})-[:KNOWS*1..3]->(f) WHERE f.age >= 30 RETURN f.name AS name",
        "match (a)<-[r]-(b), (c)--(d) where a.x<>-1 and not b:Dye return distinct count(*), r",
        "UNWIND [1, 2.5e-3, 0x1F] AS x WITH x ORDER BY x DESC SKIP 1 LIMIT $n RETURN x // done",
        "MERGE (n:`Dye vat` {id: $0}) ON CREATE SET n += {at: timestamp()} DETACH DELETE n",
        "CALL db.labels() YIELD label WHERE label STARTS WITH \"P\\n\" RETURN label",
        "WITH CASE WHEN é IS NULL THEN [x IN range(0, 9) WHERE x % 2 = 0 | x^2][1..] END /* c */",
        "OPTIONAL MATCH path = shortestPath((a)-[*]-(end)) RETURN path, a {.name, .*}, matches",
    ];
    let others = ["MATCH (n RETURN n", "WITH 1 +", "MATCHn RETURN n", "WITH 'a", "WITH a b"];
    plainly(
        body(&format!("{wrapper} #[ignore_case] include {path:?}; program")),
        &queries,
        &others,
    );
}
