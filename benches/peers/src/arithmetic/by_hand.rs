//! Arithmetic with no library: the loop that most people would write, and one made for speed.

/// The state is the place in the code, and one kind of bracket needs a counter, not a stack.
pub fn plain(text: &str) -> bool {
    let mut bytes = text.bytes();
    let mut depth = 0_usize;
    loop {
        loop {
            match bytes.next() {
                Some(b'0'..=b'9') => break,
                Some(b'(') => depth += 1,
                Some(b'-') => {}
                _ => return false,
            }
        }
        let mut next = bytes.find(|byte| !byte.is_ascii_digit());
        while next == Some(b')') && depth > 0 {
            depth -= 1;
            next = bytes.next();
        }
        match next {
            Some(b'+' | b'-' | b'*' | b'/') => {}
            Some(_) => return false,
            None => return depth == 0,
        }
    }
}

/// Apart from the balance of brackets, whether a byte may come depends only on the byte before.
/// So nothing branches on the input, at the price of reading all of a bad one.
pub fn branch_free(text: &str) -> bool {
    let (mut forbidden, mut faults) = (ROLES[usize::from(b'+')].forbids, 0);
    let (mut depth, mut signs) = (0_i64, 0);
    for byte in text.bytes() {
        let role = ROLES[usize::from(byte)];
        faults |= role.kind & forbidden;
        forbidden = role.forbids;
        depth += i64::from(role.nesting);
        signs |= depth;
    }
    faults == 0 && signs >= 0 && depth == 0 && forbidden & CLOSE == 0
}

const DIGIT: u8 = 1;
const OPEN: u8 = 2;
const CLOSE: u8 = 4;
const MINUS: u8 = 8;
const OPERATOR: u8 = 16;
const STRAY: u8 = 32;

#[derive(Clone, Copy)]
#[repr(align(4))]
struct Role {
    kind: u8,
    /// The kinds that may not come next.
    forbids: u8,
    nesting: i8,
}

static ROLES: [Role; 256] = {
    const OPERAND: u8 = DIGIT | OPEN | MINUS;
    let mut roles = [Role { kind: STRAY, forbids: !0, nesting: 0 }; 256];
    let mut byte = 0;
    while byte < roles.len() {
        let (kind, allows, nesting) = match byte as u8 {
            b'0'..=b'9' => (DIGIT, DIGIT | CLOSE | MINUS | OPERATOR, 0),
            b'(' => (OPEN, OPERAND, 1),
            b')' => (CLOSE, CLOSE | MINUS | OPERATOR, -1),
            b'-' => (MINUS, OPERAND, 0),
            b'+' | b'*' | b'/' => (OPERATOR, OPERAND, 0),
            _ => (STRAY, 0, 0),
        };
        roles[byte] = Role { kind, forbids: !allows, nesting };
        byte += 1;
    }
    roles
};
