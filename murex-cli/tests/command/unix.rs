//! Terminals, closed pipes and odd file names.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::Command;
use std::thread;
use std::time::Duration;

use rustix::pty;

use crate::run::Folder;

/// What a terminal is sent by the command, which gets `chunks` with a long pause after each but
/// the last.
fn on_terminal(mut command: Command, chunks: &[&str]) -> String {
    let screen = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let open = || File::options().write(true).open(OsStr::from_bytes(name.as_bytes())).unwrap();
    let mut child = command.env("TERM", "xterm").stdout(open()).stderr(open()).spawn().unwrap();
    drop(command);
    for (index, chunk) in chunks.iter().enumerate() {
        thread::sleep(Duration::from_millis(if index == 0 { 0 } else { 2_500 }));
        child.stdin.as_ref().unwrap().write_all(chunk.as_bytes()).unwrap();
    }
    child.wait().unwrap();
    let mut shown = Vec::new();
    // On Linux the read ends in an error once the other side is closed.
    File::from(screen).read_to_end(&mut shown).ok();
    String::from_utf8(shown).unwrap()
}

#[test]
fn colour_needs_a_terminal_and_no_no_color() {
    let folder = Folder::with(&[("input", "b")]);
    let command = |variable| {
        let mut command = folder.command(&["check", "-e", "'a'", "input"]);
        command.env_remove("NO_COLOR").env_remove("CLICOLOR").env(variable, "1");
        command
    };
    assert!(on_terminal(command("CLICOLOR"), &[]).contains("\x1b["));
    let plain = on_terminal(command("NO_COLOR"), &[]);
    assert!(plain.contains("unexpected 'b'") && !plain.contains('\x1b'));
    assert!(!command("CLICOLOR_FORCE").output().unwrap().stderr.contains(&0x1b));
}

#[test]
fn a_long_check_shows_progress_and_a_short_one_nothing() {
    let folder = Folder::with(&[]);
    let command = || folder.command(&["check", "-e", "'a'*"]);
    assert!(on_terminal(command(), &["aa", "a"]).contains("<stdin> 3 B"));
    assert_eq!(on_terminal(command(), &["aaa"]), "");
}

#[test]
fn matches_are_escaped_on_a_terminal() {
    let folder = Folder::with(&[]);
    let shown = on_terminal(folder.command(&["find", "-e", "'<' _* '>'"]), &["<\x1b[2J>"]);
    assert_eq!(shown.trim_end(), "<\\u{1b}[2J>");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::with(&[("input", &"a\n".repeat(200_000))]);
    for args in [
        &["generate", "-e", "'a'", "--count", "1000000000000"][..],
        &["find", "-e", "'a'", "input"],
        &["check", "-e", "'a'", "--lines", "--json", "input"],
        &["explain", "--table", "-e", "'a'{20000}"],
    ] {
        let mut child = folder.command(args).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]), "{args:?}");
    }
}

#[test]
fn a_closed_pipe_never_makes_the_status_0() {
    let late = "a\n".repeat(200_000) + "b\n";
    let folder = Folder::with(&[("wrong", "WRONG"), ("right", "a"), ("late", &late)]);
    let closed = || std::io::pipe().unwrap().1;
    for (args, status) in [
        (&["check", "-e", "u='b'; 'a'", "wrong"][..], 1),
        (&["check", "-e", "u='b'; 'a'", "right"], 0),
        (&["check", "-e", "'a'", "--json", "right", "right", "wrong"], 1),
        (&["check", "-e", "'a'", "--json", "--lines", "late"], 1),
        (&["parse", "-e", "a = 'a';", "--lines", "late"], 1),
        (&["find", "-e", "u='b'; 'a'", "--count", "wrong"], 1),
        (&["find", "-e", "'a'", "--count", "wrong", "right"], 0),
        (&["check", "-e", "(", "right"], 2),
    ] {
        for (out, err) in [(true, false), (false, true), (true, true)] {
            let mut command = folder.command(args);
            if out {
                command.stdout(closed());
            }
            if err {
                command.stderr(closed());
            }
            assert_eq!(command.output().unwrap().status.code(), Some(status), "{args:?}");
        }
    }
}

#[test]
fn an_endless_pipe_that_no_one_hears_of_is_given_up() {
    let folder = Folder::with(&[]);
    let mut command = folder.command(&["check", "-e", "'a'*", "--lines", "--json"]);
    let mut child = command.stdout(std::io::pipe().unwrap().1).spawn().unwrap();
    let line = "a".repeat(1 << 16) + "\n";
    while child.stdin.as_ref().unwrap().write_all(line.as_bytes()).is_ok() {}
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_match_is_printed_before_the_input_ends() {
    let folder = Folder::with(&[]);
    let mut child = folder.command(&["find", "-e", "'<' 'a'* '>'"]).spawn().unwrap();
    for (sent, found) in [("x<a> <", b"<a>\n"), ("a>\n", b"<a>\n")] {
        child.stdin.as_ref().unwrap().write_all(sent.as_bytes()).unwrap();
        let mut line = [0; 4];
        child.stdout.as_mut().unwrap().read_exact(&mut line).unwrap();
        assert_eq!(&line, found);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn json_has_no_raw_controls() {
    let name = "\u{9b}31m\u{202e}\u{7f}";
    let folder = Folder::with(&[(name, "a")]);
    for args in [
        &["generate", "--json", "-e", r#""\u{9b}31m\u{202e}\u{7f}""#][..],
        &["check", "--json", "-e", "'a'", name],
        &["parse", "--json", "-e", "a = 'a';", name],
        &["find", "--json", "-e", "'a'", name],
    ] {
        let shown = on_terminal(folder.command(args), &[]);
        assert!(shown.is_ascii() && shown.contains(r"\u009b31m\u202e\u007f"), "{shown:?}");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs /dev/full")]
fn a_full_disk_is_trouble() {
    let folder = Folder::with(&[]);
    let full = File::options().write(true).open("/dev/full").unwrap();
    let output = folder.command(&["dot", "-e", "'a'"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"error: cannot write the output"));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "other file systems refuse such names")]
fn file_names_need_not_be_utf8() {
    let folder = Folder::with(&[]);
    let [grammar, input] = [&b"g\xFF.abnf"[..], b"in\xFF\x1b"].map(OsStr::from_bytes);
    fs::write(folder.path(grammar), "a = \"a\"").unwrap();
    fs::write(folder.path(input), "ab").unwrap();
    let [check, find, json] = ["check", "find", "--json"].map(OsStr::new);
    folder.murex(&[check, grammar, input], "").exits(1).says("--> in\\xFF\\u{1b}:1:2");
    let records = folder.murex(&[check, grammar, input, json], "").json();
    assert_eq!(records[0]["input"], "in\u{FFFD}\x1b");
    let found = folder.murex(&[find, grammar, input, input], "").exits(0).stdout;
    assert_eq!(found, b"in\xFF\x1b:a\n".repeat(2));
}
