//! JavaScripty's big-step rules against Lua 5.4, on a doubly recursive fib(30).

use impcore_bench::{Contender, race};
use impcore_tests::Folder;

const JAVASCRIPTY: &str = "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(30)";
const LUA: &str = "local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end print(fib(30))";

fn main() {
    let contenders =
        [&["impcore", "--lang", "javascripty", "-e", JAVASCRIPTY][..], &["lua5.4", "-e", LUA]]
            .map(|words| Contender::new(words, "832040\n"));
    let [impcore, lua] = race(&contenders, 21, &Folder::default());
    println!("JavaScripty's fib(30): {:.2} times Lua 5.4", impcore / lua);
}
