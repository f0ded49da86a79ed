use murex::grammar;

#[grammar(s = host (':' port)? ('/' part)* pair; host = 'h'; port = '8'; part = 'p'; pair = n n; n = '1';)]
struct Counts<'a> {
    port: u16,
    part: Option<&'a str>,
    n: u8,
    host: Option<char>,
    #[rule(host)]
    second: Option<char>,
}

#[grammar(s = host; host = 'h'; _unused = 'u';)]
struct Names {
    hots: char,
    #[rule(unused)]
    other: bool,
}

#[grammar(s = ab aB; ab = 'a'; aB = 'b';)]
struct Unclear(#[rule(a_b)] char, Vec<char>);

#[grammar(s = a | b | "none" | '(' a a ')'; a = 'a'; b = 'b' c; c = 'c';)]
enum Few {
    A,
    B,
    C,
    #[rule(a)]
    Again,
}

#[grammar(s = a | a b; a = 'a'; b = 'b';)]
enum Many {
    A,
    B,
}

#[grammar(outer = inner key; inner = n; key = inner?; n = '1';)]
mod hidden {
    pub struct Outer {
        n: Option<u8>,
        key: Inner,
    }
    pub struct Inner {
        outer: bool,
    }
}

#[grammar(s = a | b; a = 'x'; b = 'x';)]
struct Shadowed {
    a: char,
}

#[grammar(s = n (',' n)* path_root?; n = '1'; path_root = '/';)]
struct Collections {
    n: Option<Vec<u8>>,
}

#[grammar(s = path_root | path_empty; path_root = '/'; path_empty = "";)]
struct Part {
    path: String,
}

#[grammar(e = '(' e ')' | n; n = '1';)]
mod nested {
    pub enum E {
        N(u8),
    }
}

#[grammar(s = 'a';)]
mod empty {}

#[grammar(s = a b; a = 'a'; b = 'b';)]
mod two {
    pub struct A;
    pub struct B;
}

#[grammar(s = a+; a = 'a';)]
mod repeated {
    pub struct A;
}

#[grammar(s = 'a';)]
fn function() {}

#[grammar(s = 'a';)]
struct Generic<T>(T);

#[grammar(s = 'a';)]
struct Attributes {
    #[rule = "s"]
    a: char,
    #[cfg(unix)]
    s: char,
}

// A wrong grammar gives its own error, and the type and its `parse` are still there.
#[grammar(s = 'a' / b; b = 'b';)]
#[derive(Debug)]
struct Wrong {
    #[rule(b)]
    letter: char,
}

fn main() {
    let wrong: Wrong = Wrong::parse("a").unwrap();
    println!("{wrong:?} {}", wrong.letter);
    let _ = Counts::parse_bytes(b"h11").map(|counts| counts.port);
}
