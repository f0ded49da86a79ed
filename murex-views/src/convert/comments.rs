//! The comments that stand on lines of their own in a grammar's sources.

use murex_compiler::ast::Name;

use crate::escape;

/// What a line says, if it is all a comment in some notation.
fn line_comment(line: &str) -> Option<&str> {
    let line = line.trim();
    let text = line.strip_prefix("//").map(|text| text.trim_start_matches(['/', '!']));
    // ANTLR's rules often end in a `;` on a line of its own, which a comment may follow.
    text.or_else(|| {
        line.strip_prefix(';')
            .map(|text| text.trim_start_matches(';'))
            .filter(|text| !matches!(text.trim().get(..1), None | Some("/")))
    })
}

/// The lines of what stands between `/*` and `*/`, without the stars at their margin.
fn block_lines(inside: &str) -> Vec<&str> {
    let lines = inside.trim_matches('*').trim().lines();
    lines.map(|line| line.trim_start().trim_start_matches('*')).collect()
}

fn written(lines: &[&str]) -> String {
    let line = |line: &&str| {
        let line = escape::line(line.trim().replace('\t', " ").as_bytes());
        format!("// {line}").trim_end().to_owned() + "\n"
    };
    lines.iter().map(line).collect()
}

/// The comments with which the source of this name begins, which often name its authors and licence.
/// Those right above a rule are left to [`above`].
pub fn heading(name: &Name) -> Option<String> {
    let (whole, _) = name.place.in_text()?;
    let (mut rest, mut lines, mut detached) = (whole, Vec::new(), 0);
    loop {
        let gap = &rest[..rest.len() - rest.trim_start().len()];
        rest = rest.trim_start();
        if gap.matches('\n').count() > 1 && !lines.is_empty() {
            detached = lines.len();
            lines.push("");
        }
        let (line, _) = rest.split_once('\n').unwrap_or((rest, ""));
        if let Some((inside, after)) =
            rest.strip_prefix("/*").and_then(|rest| rest.split_once("*/"))
        {
            lines.extend(block_lines(inside));
            rest = after;
        } else if let Some(text) = line_comment(line) {
            lines.push(text);
            rest = &rest[line.len()..];
        } else {
            let is_rule = line.starts_with(&*name.text)
                || name.place.text().is_some_and(|own| line.starts_with(own));
            lines.truncate(if is_rule { detached } else { lines.len() });
            let text = written(&lines);
            return Some(text.trim_end_matches(['/', '\n']).to_owned())
                .filter(|text| !text.is_empty());
        }
    }
}

/// The comments right above the line on which a rule is named, with a line break after each.
pub fn above(name: &Name) -> String {
    let Some((whole, range)) = name.place.in_text() else { return String::new() };
    let (mut before, lead) = whole[..range.start].rsplit_once('\n').unwrap_or_default();
    if lead.contains([';', ':', '=', '\'', '|'])
        || name.place.text().is_some_and(|own| own.starts_with('\''))
    {
        return String::new();
    }
    let mut lines = Vec::new();
    loop {
        let (earlier, line) = before.rsplit_once('\n').unwrap_or(("", before));
        // A comment that is indented further belongs to the rule before.
        if line.len() - line.trim_start().len() > lead.len() + 1 {
            break;
        } else if let Some(text) = line_comment(line) {
            lines.push(text);
            before = earlier;
        } else if let Some((ahead, inside)) = before
            .trim_end_matches([' ', '\t'])
            .strip_suffix("*/")
            .and_then(|open| open.rsplit_once("/*"))
            && let (earlier, lead) = ahead.rsplit_once('\n').unwrap_or(("", ahead))
            && lead.trim().is_empty()
        {
            lines.extend(block_lines(inside).into_iter().rev());
            before = earlier;
        } else {
            break;
        }
    }
    lines.reverse();
    written(&lines)
}
