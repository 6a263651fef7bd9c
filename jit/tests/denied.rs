//! Where executable memory is denied, hot code stays on the rules. The ban lasts as long as the process.

#![cfg(target_os = "linux")]

use impcore_ast::{Dialect, FileId};
use impcore_eval::{Limits, impcore::Interpreter};
use impcore_jit::Jit;

#[test]
#[allow(unsafe_code)]
fn a_hot_program_runs_where_no_memory_may_become_executable() {
    const PR_SET_MDWE: libc::c_int = 65;
    const REFUSE_EXEC_GAIN: libc::c_ulong = 1;
    const UNUSED: libc::c_ulong = 0;
    // SAFETY: this option takes only numbers. A kernel before 6.3 refuses it.
    let is_denied =
        unsafe { libc::prctl(PR_SET_MDWE, REFUSE_EXEC_GAIN, UNUSED, UNUSED, UNUSED) } == 0;
    assert!(!(is_denied && Jit::is_available()));

    let mut interpreter = Interpreter::new(Dialect::default(), Limits::default());
    interpreter.attach(Box::new(Jit::at_once()));
    let (source, mut output) = ("(define f (n) (* n 2)) (print (f 21))", String::new());
    for form in impcore_parser::impcore::parse(source, FileId::default(), Dialect::default()) {
        interpreter.run(&form.def, &mut output).unwrap();
    }
    assert_eq!(output, "42\n");
}
