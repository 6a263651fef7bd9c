use super::Language;
use fastrand::Rng;
use impcore_tests::generate::seeds;

const RULES: &str = "
x ::= NAME
n ::= INTEGER
op ::= + | - | * | <
e ::= x | n | e op e | - e | e e | e :: e | e! | λx. e | let x = e in e | if e then e else e | [e₁; …; eₙ]
bind x in e: λx. e
bind x in e₂: let x = e₁ in e₂
precedence
  right if
  none <
  right ::
  left + -
  left *
  right - e
  left e e
  left !
judgment e is e

--- Same
e is e
";

/// With brackets around every part.
fn term(random: &mut Rng, depth: u32) -> String {
    let choice = if depth == 0 { random.u8(..2) } else { random.u8(..12) };
    let (name, operator) =
        (random.choice(["a", "b"]).unwrap(), random.choice(["+", "-", "*", "<"]).unwrap());
    let mut part = || format!("({})", term(random, depth - 1));
    match choice {
        0 => name.into(),
        1 => "7".into(),
        2 | 3 => format!("{} {operator} {}", part(), part()),
        4 => format!("- {}", part()),
        5 => format!("{} {}", part(), part()),
        6 => format!("{} :: {}", part(), part()),
        7 => format!("{}!", part()),
        8 => format!("λ{name}. {}", part()),
        9 => format!("let {name} = {} in {}", part(), part()),
        10 => format!("if {} then {} else {}", part(), part(), part()),
        _ => format!("[{}; {}]", part(), part()),
    }
}

fn printed(language: &Language, terms: &[String]) -> Vec<String> {
    let questions: Vec<String> = terms.iter().map(|term| format!("{term} is ?")).collect();
    let answers = language.answers(&questions.join("\n"));
    answers.iter().map(|answer| answer.split_once(" is ").unwrap().1.into()).collect()
}

#[test]
fn a_term_that_is_printed_with_few_brackets_reads_back_as_itself() {
    let language = Language::new(RULES);
    let terms: Vec<String> = seeds(150).map(|seed| term(&mut Rng::with_seed(seed), 4)).collect();
    let printed = printed(&language, &terms);
    let claims: Vec<String> =
        terms.iter().zip(&printed).map(|(term, short)| format!("{term} is {short}")).collect();
    assert_eq!(language.answers(&claims.join("\n")).len(), terms.len());
    let brackets = |texts: &[String]| texts.concat().matches('(').count();
    assert!(brackets(&printed) * 4 < brackets(&terms));
}

#[test]
fn each_bracket_that_is_printed_is_needed() {
    let language = Language::new(RULES);
    let terms: Vec<String> = seeds(60).map(|seed| term(&mut Rng::with_seed(seed), 3)).collect();
    let mut claims = vec![];
    for text in printed(&language, &terms) {
        let mut open = vec![];
        for (at, bracket) in text.match_indices(['(', ')']) {
            match bracket {
                "(" => open.push(at),
                _ => {
                    let start = open.pop().unwrap();
                    claims.push(format!(
                        "{text} is {} {} {}",
                        &text[..start],
                        &text[start + 1..at],
                        &text[at + 1..]
                    ));
                }
            }
        }
    }
    assert!(claims.len() > 20);
    for some in claims.chunks(15) {
        assert_eq!(language.run(&some.join("\n")).stdout, "");
    }
}

#[test]
fn forms_group_as_they_do_in_ml() {
    let language = Language::new(RULES);
    let claims = [
        "1 - 2 - 3 * 4 is (1 - 2) - (3 * 4)",
        "a :: b :: c is a :: (b :: c)",
        "1 + if b then 2 else 3 + 4 is 1 + (if b then 2 else (3 + 4))",
        "f λa. a b is f (λa. (a b))",
        "- f a! * 2 is (- (f (a!))) * 2",
    ];
    assert_eq!(language.answers(&claims.join("\n")).len(), claims.len());
    assert_eq!(language.run("1 < 2 < 3 is ?").codes(), ["E705"]);
    let long = vec!["a"; 1_000].join(" + ");
    assert_eq!(language.answer(&format!("{long} is ?")), format!("{long} is {long}"));
}

#[test]
fn the_lines_that_an_ambiguity_offers_choose_its_first_reading() {
    let grammar = "e ::= 1 | e + e | e * e | e e | not e | if e then e | if e then e else e\njudgment e is e\n\n--- Same\ne is e\n";
    for text in [
        "1 + 1 + 1",
        "1 + 1 * 1",
        "1 * 1 + 1",
        "1 1 1",
        "not 1 + 1",
        "1 + 1 1",
        "if 1 then if 1 then 1 else 1",
    ] {
        let error = Language::new(grammar)
            .0
            .run(&["--rules", "a.rules", "-e", &format!("{text} is ?")])
            .stderr;
        let first = error.split('`').nth(1).unwrap();
        let offer = error.lines().find(|line| line.contains("`precedence`")).expect(&error);
        let lines: Vec<&str> = offer.split('`').skip(3).step_by(2).collect();
        let mended = Language::new(&format!("{grammar}\nprecedence\n{}", lines.join("\n")));
        mended.run(&format!("{text} is {first}")).success();
    }
}

#[test]
fn a_form_that_ends_in_a_list_ends_as_its_last_item_does() {
    let language = Language::new(
        r#"x ::= NAME
t ::= x | t t | λx. t | case t of x₁ ⇒ t₁ "|" … "|" xₙ ⇒ tₙ
context E ::= [] | case E of x₁ ⇒ t₁ "|" … "|" xₙ ⇒ tₙ
bind x in t: λx. t
bind xᵢ in tᵢ: case t of x₁ ⇒ t₁ | … | xₙ ⇒ tₙ
precedence
  left t t
judgment t is t

--- Same
E[t] is E[t]"#,
    );
    for (text, printed) in [
        ("case u of a ⇒ (f a)", "case u of a ⇒ f a"),
        ("(case u of a ⇒ f) a", "(case u of a ⇒ f) a"),
        ("case u of a ⇒ (λy. y) | b ⇒ b", "case u of a ⇒ λy. y | b ⇒ b"),
        ("case u of a ⇒ (case a of c ⇒ c | b ⇒ b)", "case u of a ⇒ case a of c ⇒ c | b ⇒ b"),
        ("case u of a ⇒ (case a of c ⇒ c) | b ⇒ b", "case u of a ⇒ (case a of c ⇒ c) | b ⇒ b"),
        (
            "case u of a ⇒ (λy. case a of c ⇒ c) | b ⇒ b",
            "case u of a ⇒ λy. (case a of c ⇒ c) | b ⇒ b",
        ),
    ] {
        let both = format!("{printed} is {printed}");
        assert_eq!(language.answer(&format!("{text} is {printed}")), both);
    }
}

#[test]
fn what_is_printed_of_an_environment_or_an_empty_stack_reads_back() {
    let logic = Language::new(
        "x ::= NAME\nA ::= x | ∀x. A\nΓ ::= · | Γ, A\nbind x in A: ∀x. A\njudgment Γ ⊢ A\n\nA ∈ Γ\n---\nΓ ⊢ A",
    );
    assert_eq!(logic.answer("·, ∀a. a, q ⊢ ∀b. b"), "∀a. a, q ⊢ ∀b. b");
    logic.run("∀a. a, q ⊢ q").success();
    let stack = Language::new("k ::= ε | k; f\njudgment k pushes k\n\n---\nk pushes k; f");
    assert_eq!(stack.answer("ε; f pushes ?"), "ε; f pushes (ε; f); f");
}

#[test]
fn a_dangling_else_goes_to_the_nearest_form_that_extends_right() {
    let grammar = r#"x ::= NAME
e ::= x | if e then e | if e then e else e | match e with c
c ::= x ⇒ e | x ⇒ e "|" c
judgment e is e

---
e is e"#;
    let claims = [
        "if a then if b then c else d is if a then (if b then c else d)",
        "if a then if b then c else d is if a then (if b then c) else d",
        "match a with b ⇒ match b with c ⇒ c | d ⇒ d is match a with b ⇒ (match b with c ⇒ c | d ⇒ d)",
        "match a with b ⇒ match b with c ⇒ c | d ⇒ d is match a with b ⇒ (match b with c ⇒ c) | d ⇒ d",
    ];
    assert_eq!(Language::new(grammar).run(claims[0]).codes(), ["E705"]);
    let settled = Language::new(&format!("{grammar}\n\nprecedence\n  right if match"));
    assert_eq!(settled.holds(&claims.map(String::from)), [true, false, true, false]);
    for term in ["if a then (if b then c) else d", "match a with b ⇒ match b with (c ⇒ c) | d ⇒ d"]
    {
        assert_eq!(settled.answer(&format!("{term} is ?")), format!("{term} is {term}"));
    }
}
