//! The prompt, through a real pseudo-terminal.

use impcore_tests::Folder;
use rexpect::process::WaitStatus;
use rexpect::session::{PtySession, spawn_command};
use std::{io::Write, thread::sleep, time::Duration};

/// What the line editor writes as it starts to read keys, and as it stops.
const READING: &str = "\x1b[?2004h";
const DONE_READING: &str = "\x1b[?2004l";

pub(crate) struct Terminal(PtySession);

impl Terminal {
    pub(crate) fn open(folder: &Folder, arguments: &str) -> Terminal {
        let mut command = folder.command("sh");
        command.args(["-c", &format!("exec impcore {arguments}")]).env("TERM", "xterm");
        let mut terminal = Terminal(spawn_command(command, Some(60_000)).unwrap());
        terminal.wait_for(READING);
        terminal
    }

    /// Types a line, and gives what is written before the next prompt.
    pub(crate) fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.wait_for(DONE_READING);
        self.wait_for(READING).replace('\r', "").trim().into()
    }

    /// Types a line that never ends, and then Ctrl-C.
    pub(crate) fn interrupt(&mut self, line: &str) -> String {
        self.press(&format!("{line}\r"));
        self.wait_for(DONE_READING);
        // Nothing shows when a silent form has begun.
        sleep(Duration::from_millis(1500));
        self.press("\x03");
        self.wait_for(READING)
    }

    pub(crate) fn leave(mut self) -> Option<i32> {
        self.press("\x04");
        self.status()
    }

    fn status(mut self) -> Option<i32> {
        self.0.exp_eof().unwrap();
        let WaitStatus::Exited(_, status) = self.0.process().wait().unwrap() else { return None };
        Some(status)
    }

    fn press(&mut self, keys: &str) {
        self.press_bytes(keys.as_bytes());
    }

    fn press_bytes(&mut self, bytes: &[u8]) {
        self.0.process().get_file_handle().unwrap().write_all(bytes).unwrap();
    }

    fn wait_for(&mut self, text: &str) -> String {
        self.0.exp_string(text).unwrap()
    }
}

#[test]
fn a_form_takes_several_lines_and_an_error_points_back_into_it() {
    let folder = Folder::default();
    let mut terminal = Terminal::open(&folder, "--color never");
    terminal.wait_for("-> ");
    assert_eq!(terminal.enter("(define inverse (n) ; a ) in a comment"), "");
    assert_eq!(terminal.enter("(/ 100 n))"), "inverse");
    let error = terminal.enter("(inverse 0)");
    assert!(
        error.contains("[E205]") && error.contains("<entry 1>:2:") && error.contains("(/ 100 n))"),
        "{error}"
    );
    assert_eq!(terminal.enter("(check-expect (inverse 5) 20)"), "The only test passed.");
    assert_eq!(terminal.leave(), Some(0));
}

#[test]
fn ctrl_c_stops_a_form_on_each_engine_and_keeps_the_definitions() {
    for engine in ["rules", "native"] {
        let folder = Folder::default();
        let mut terminal = Terminal::open(&folder, &format!("--max-steps 0 --engine {engine}"));
        terminal
            .enter("(val n 7) (define spin (n) (if (= n 0) 0 (+ (spin (- n 1)) (spin (- n 1)))))");
        for endless in ["(while 1 0)", "(spin 99)"] {
            assert!(terminal.interrupt(endless).contains("E303"));
            assert_eq!(terminal.enter("(+ n (spin 3))"), "7");
        }
    }
}

#[test]
fn names_complete_brackets_match_and_history_outlasts_the_run() {
    let folder = Folder::default();
    let mut terminal = Terminal::open(&folder, "");
    terminal.enter("(define triple-it (n) (* 3 n))");
    assert_eq!(terminal.enter("(trip\t 5)"), "15");
    terminal.press("(* 6 7)");
    terminal.wait_for("m(\x1b[0m* 6 7");
    assert_eq!(terminal.enter(""), "42");
    terminal.leave();
    assert_eq!(Terminal::open(&folder, "").enter("\x1b[A"), "42");
}

#[test]
fn the_colon_commands_work() {
    let folder = Folder::with(&[("a.imp", "(val n 2) (define f (x) x)")]);
    let mut terminal = Terminal::open(&folder, "--color never");
    assert!(terminal.enter(":help").contains(":load FILE"));
    assert_eq!(terminal.enter(":load a.imp"), "2\nf");
    assert_eq!(terminal.enter(":env"), "n = 2\n(f x)");
    assert!(terminal.enter(":derive (f n)").contains("ApplyUser"));
    assert!(terminal.enter(":nonsense").contains("E009"));
    terminal.press(":quit\r");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn the_other_languages_have_the_same_prompt() {
    let folder = Folder::default();
    let mut terminal = Terminal::open(&folder, "--lang javascripty");
    terminal.enter("const add = (a, b) => {");
    terminal.enter("return a + b }");
    assert_eq!(terminal.enter("add('(', 1)"), "(1");
    assert!(terminal.enter(":rules toNumber").contains("toNumber(undefined) = NaN"));
    let mut terminal = Terminal::open(&folder, "--lang kamin");
    terminal.enter("(set n");
    terminal.wait_for("> ");
    assert_eq!(terminal.enter("4)"), "4");
    terminal.press("quit\r");
    assert_eq!(terminal.status(), Some(0));
}

#[test]
fn lines_that_arrive_together_are_all_read() {
    let folder = Folder::default();
    for (before, after) in [("", ""), ("\x1b[200~", "\x1b[201~")] {
        let mut terminal = Terminal::open(&folder, "");
        terminal.press(&format!("{before}(define f (n)\r  (* n 111))\r(f 6)\r(f 7){after}\r"));
        terminal.wait_for("666");
        terminal.wait_for("777");
    }
}

#[test]
fn load_takes_a_path_with_a_space_however_it_is_written() {
    let folder = Folder::with(&[("my files/a (1.imp", "42")]);
    let mut terminal = Terminal::open(&folder, "");
    for path in
        ["my files/a (1.imp", "\"my files/a (1.imp\"", "'my files/a (1.imp'", "my\t\t", "\"my\t\t"]
    {
        assert_eq!(terminal.enter(&format!(":load {path}")), "42", "{path}");
    }
}

#[test]
fn a_byte_that_is_not_utf8_costs_one_entry() {
    let folder = Folder::default();
    let mut terminal = Terminal::open(&folder, "");
    terminal.enter("(val n 7)");
    terminal.press_bytes(b"(set n \xff");
    terminal.wait_for("E002");
    terminal.wait_for(READING);
    assert_eq!(terminal.enter("n"), "7");
}

#[test]
fn read_takes_a_line_and_stops_at_ctrl_c() {
    let folder = Folder::default();
    let mut terminal = Terminal::open(&folder, "--ext read");
    for (key, code) in [("\x03", "E303"), ("\x04", "E208")] {
        terminal.enter("(read)");
        terminal.press(key);
        terminal.wait_for(code);
        terminal.wait_for(READING);
    }
    terminal.enter("(+ (read) (read))");
    assert_eq!(terminal.enter("20 22"), "42");
}

#[test]
fn output_that_ends_no_line_is_not_erased() {
    let folder = Folder::default();
    let mut terminal = Terminal::open(&folder, "-qq");
    terminal.press("(begin (printu 955) (printu 33))\r");
    terminal.wait_for(DONE_READING);
    assert!(terminal.wait_for(READING).ends_with("!\r\n"));
}

#[test]
fn the_prompt_helps_as_one_goes() {
    let folder = Folder::with(&[("a.imp", "(define f (x) ; one\n  (+ x 1))")]);
    let mut terminal = Terminal::open(&folder, "--color never --error-format short repl a.imp");
    assert!(terminal.enter("(define g (a b) (f a))").contains("W001"));
    for (typed, said) in
        [("1 + 2", "`(+ 1 2)`"), ("1+2", "`(+ 1 2)`"), ("(* (+ 1 2 3))", "`+` takes 2 arguments")]
    {
        let answer = terminal.enter(typed);
        assert!(answer.contains(said) && answer.lines().count() == 1, "{answer}");
    }
    assert_eq!(terminal.enter(":trace (g 1 2)"), "(g 1 2) => 2\n  (f 1) => 2\n2");
    assert!(terminal.enter(":explain").starts_with("E117"));
    assert!(terminal.enter(":explain w001").starts_with("W001"));
    assert!(terminal.enter(":rules IfTrue").contains("IF(e"));
    assert_eq!(terminal.enter(":show f"), "(define f (x) ; one\n  (+ x 1))");
    folder.write("a.imp", "(define f (x) (* (+ x 5 x)))");
    assert_eq!(terminal.enter(":reload"), "f");
    // Each entry is told what is wrong, though an earlier one was.
    assert!(terminal.enter("(f 1)").contains("E117") && terminal.enter("(f 2)").contains("E117"));
    assert!(terminal.enter("help").contains(":reload"));
    assert_eq!([terminal.enter("(val quit 3)"), terminal.enter("quit")], ["3", "3"]);
    terminal.press("exit\r");
    assert_eq!(terminal.status(), Some(0));
}
