use super::Language;
use fastrand::Rng;
use impcore_tests::generate::seeds;

const RULES: &str = "
x ::= NAME
t ::= x | λx. t | t t | let x = t in t | rec(x₁ = t₁, …, xₙ = tₙ) t
bind x in t: λx. t
bind x in t₂: let x = t₁ in t₂
bind x₁, …, xₙ in t₁, …, tₙ, t: rec(x₁ = t₁, …, xₙ = tₙ) t
precedence
  left t t
judgment t is t
judgment t with t for x is t

--- Same
t is t

--- Put
t₁ with t₂ for x is [x ↦ t₂]t₁
";

const NAMES: [&str; 3] = ["a", "b", "c"];

/// With de Bruijn's indices for bound names, so that substitution cannot capture.
#[derive(Clone, PartialEq)]
enum Nameless {
    Free(&'static str),
    Bound(usize),
    Form(&'static str, Vec<Nameless>),
}

/// The same term twice. `scope` has the names that are bound around it, innermost last.
fn term(random: &mut Rng, depth: u32, scope: &[&'static str]) -> (String, Nameless) {
    let turn = random.usize(..NAMES.len());
    let [name, other] = [0, 1].map(|shift| NAMES[(turn + shift) % NAMES.len()]);
    let choice = if depth == 0 { 0 } else { random.u8(..5) };
    let (form, scopes): (_, Vec<Vec<&str>>) = match choice {
        0 => {
            let index = scope.iter().rev().position(|bound| *bound == name);
            return (name.into(), index.map_or(Nameless::Free(name), Nameless::Bound));
        }
        1 => ("λ", vec![vec![name]]),
        2 => ("apply", vec![vec![], vec![]]),
        3 => ("let", vec![vec![], vec![name]]),
        _ => ("rec", vec![vec![name, other]; 3]),
    };
    let parts = scopes.iter().map(|more| term(random, depth - 1, &[scope, more].concat()));
    let (texts, parts): (Vec<String>, Vec<Nameless>) = parts.unzip();
    (written(form, [name, other], &texts), Nameless::Form(form, parts))
}

fn written(form: &str, [name, other]: [&str; 2], parts: &[String]) -> String {
    match form {
        "λ" => format!("(λ{name}. {})", parts[0]),
        "apply" => format!("({} {})", parts[0], parts[1]),
        "let" => format!("(let {name} = {} in {})", parts[0], parts[1]),
        _ => format!("(rec({name} = {}, {other} = {}) {})", parts[0], parts[1], parts[2]),
    }
}

impl Nameless {
    fn substituted(&self, name: &str, by: &Nameless) -> Nameless {
        match self {
            Nameless::Free(own) if *own == name => by.clone(),
            Nameless::Free(_) | Nameless::Bound(_) => self.clone(),
            Nameless::Form(form, parts) => {
                Nameless::Form(form, parts.iter().map(|it| it.substituted(name, by)).collect())
            }
        }
    }

    /// Each binder is named by its depth.
    fn text(&self, depth: usize) -> String {
        let (form, parts) = match self {
            Nameless::Free(name) => return name.to_string(),
            Nameless::Bound(index) => return format!("z{}", depth - 1 - index),
            Nameless::Form(form, parts) => (*form, parts),
        };
        let bound = |place| match (form, place) {
            ("rec", _) => 2,
            ("λ", _) | ("let", 1) => 1,
            _ => 0,
        };
        let texts: Vec<String> =
            parts.iter().enumerate().map(|(place, it)| it.text(depth + bound(place))).collect();
        written(form, [&format!("z{depth}"), &format!("z{}", depth + 1)], &texts)
    }
}

#[test]
fn substitution_agrees_with_a_nameless_version() {
    let (mut claims, mut expected) = (vec![], vec![]);
    for mut random in seeds(100).map(Rng::with_seed) {
        let ((text, term), (value_text, value)) =
            (term(&mut random, 3, &[]), term(&mut random, 1, &[]));
        let right = term.substituted("a", &value);
        for claimed in [right.clone(), term.substituted("b", &value)] {
            claims.push(format!("{text} with {value_text} for a is {}", claimed.text(0)));
            expected.push(claimed == right);
        }
    }
    assert!(expected.contains(&false));
    assert_eq!(Language::new(RULES).holds(&claims), expected);
}

#[test]
fn terms_are_equal_just_when_their_nameless_versions_are() {
    let pair = |mut random: Rng| {
        let [(one, left), (other, right)] = [(); 2].map(|()| term(&mut random, 1, &[]));
        (format!("{one} is {other}"), left == right)
    };
    let (claims, expected): (Vec<String>, Vec<bool>) =
        seeds(200).map(Rng::with_seed).map(pair).unzip();
    assert!(expected.contains(&true));
    assert_eq!(Language::new(RULES).holds(&claims), expected);
}

/// A term of System F twice: with names that hide one another, and with a new name for each binder.
fn polymorphic(random: &mut Rng, depth: u32, scope: &[(&'static str, String)]) -> [String; 2] {
    let variable = |random: &mut Rng, names: [&'static str; 2]| {
        let name = random.choice(names).unwrap();
        [
            name.into(),
            scope.iter().rfind(|(own, _)| *own == name).map_or(name.into(), |(_, new)| new.clone()),
        ]
    };
    let under = |random: &mut Rng, names: [&'static str; 2]| {
        let (name, new) = (random.choice(names).unwrap(), format!("z{}", scope.len()));
        let body = polymorphic(random, depth - 1, &[scope, &[(name, new.clone())]].concat());
        ([name.to_string(), new], body)
    };
    match if depth == 0 { 0 } else { random.u8(..6) } {
        0 => variable(random, ["a", "b"]),
        1 | 2 => {
            let (type_, (name, body)) = (variable(random, ["A", "B"]), under(random, ["a", "b"]));
            [0, 1].map(|it| format!("(λ{}:{}. {})", name[it], type_[it], body[it]))
        }
        choice => {
            let (type_, (name, body)) = (variable(random, ["A", "B"]), under(random, ["A", "B"]));
            let argument =
                |it: usize| if choice == 3 { format!(" [{}]", type_[it]) } else { String::new() };
            [0, 1].map(|it| format!("((Λ{}. {}){})", name[it], body[it], argument(it)))
        }
    }
}

#[test]
fn renaming_bound_variables_changes_no_answer() {
    // The rule says nothing of X, as Pierce's does not.
    let rules = "extends system-f.rules\n\nΓ, X ⊢ t : T\n--- T-TAbs\nΓ ⊢ ΛX. t : ∀X. T";
    let pairs: Vec<[String; 2]> =
        seeds(60).map(|seed| polymorphic(&mut Rng::with_seed(seed), 5, &[])).collect();
    for language in [Language::of_library("system-f"), Language::new(rules)] {
        let questions: Vec<String> =
            pairs.iter().map(|[term, _]| format!("a:A, b:B ⊢ {term} : ?")).collect();
        let answers = language.answers(&questions.join("\n"));
        let claim = |(answer, [_, renamed]): (&String, &[String; 2])| {
            format!("a:A, b:B ⊢ {renamed} : {}", answer.rsplit(" : ").next().unwrap())
        };
        let claims: Vec<String> = answers.iter().zip(&pairs).map(claim).collect();
        assert_eq!(language.answers(&claims.join("\n")).len(), pairs.len());
    }
}

#[test]
fn a_proof_may_rename_a_bound_name_but_not_capture_one() {
    let (lambda, typed) = (Language::of_library("lambda"), Language::of_library("stlc"));
    let verifies =
        |language: &Language, proof| language.command(&["verify"], proof).status == Some(0);
    assert!(verifies(&lambda, "(λx. λy. x y) y → λw. y w by Beta"));
    assert!(!verifies(&lambda, "(λx. λy. x y) y → λy. y y by Beta"));
    assert!(verifies(&typed, "⊢ λa:Nat. a : Nat → Nat by T-Abs\n  b:Nat ⊢ b : Nat by T-Var"));
    assert!(!verifies(
        &typed,
        "b:Bool ⊢ λa:Nat. b : Nat → Nat by T-Abs\n  b:Bool, b:Nat ⊢ b : Nat by T-Var"
    ));
}

#[test]
fn a_binder_is_renamed_to_meet_a_side_condition() {
    let strict = Language::new(
        "extends stlc.rules\n\nx ∉ dom Γ    Γ, x:T₁ ⊢ t : T₂\n--- T-Abs\nΓ ⊢ λx:T₁. t : T₁ → T₂",
    );
    assert_eq!(strict.result("⊢ λa:Nat. λa:Bool. a : ?"), "Nat → Bool → Bool");
}

#[test]
fn a_name_is_of_the_kind_that_its_place_says() {
    let language = Language::of_library("system-f");
    assert_eq!(language.answer("(Λa. λa:a. a) [b]"), "λa:b. a");
    assert_eq!(language.answer("(λa:a. λb:a. a) (Λc. c)"), "λb:a. Λc. c");
}

#[test]
fn an_item_or_a_pattern_may_bind() {
    let language = Language::new(
        "x ::= NAME\np ::= x | ⟨p, p⟩\nt ::= x | ⟨t, t⟩ | let p = t in t | case(x₁ ⇒ t₁, …, xₙ ⇒ tₙ)
         bind p in t₂: let p = t₁ in t₂\nbind xᵢ in tᵢ: case(x₁ ⇒ t₁, …, xₙ ⇒ tₙ)\njudgment t is t\n\n---\nt is t",
    );
    let claims = [
        "let ⟨a, b⟩ = a in b is let ⟨b, c⟩ = a in c",
        "let ⟨a, b⟩ = a in b is let ⟨b, c⟩ = a in b",
        "case(a ⇒ a, b ⇒ a) is case(b ⇒ b, c ⇒ a)",
        "case(a ⇒ a, b ⇒ a) is case(b ⇒ b, c ⇒ b)",
    ];
    assert_eq!(language.holds(&claims.map(String::from)), [true, false, true, false]);
}

#[test]
fn the_name_of_a_bound_type_does_not_change_what_unpacking_gives() {
    let language = Language::new(
        "x ::= NAME\nX ::= NAME\nT ::= X | Nat | T → T | {∃X, T}
t ::= x | 0 | λx:T. t | {*T, t} as T | let {X, x} = t in t\nΓ ::= ∅ | Γ, x:T | Γ, X
bind x in t: λx:T. t\nbind X in T: {∃X, T}
bind X in t₂: let {X, x} = t₁ in t₂\nbind x in t₂: let {X, x} = t₁ in t₂
judgment t ⇓ t\njudgment Γ ⊢ t : T

---\nlet {X, x} = ({*T₁, t₁} as T) in t₂ ⇓ [X ↦ T₁][x ↦ t₁]t₂

---\nΓ ⊢ 0 : Nat

---\nΓ ⊢ {*T₁, t} as T : T

Γ ⊢ t₁ : {∃X, T₁}   Γ, X, x:T₁ ⊢ t₂ : T₂\n---\nΓ ⊢ let {X, x} = t₁ in t₂ : T₂",
    );
    for name in ["X", "Z"] {
        let unpack = format!("let {{{name}, x}} = ({{*Nat, λy:X. y}} as {{∃Y, X → X}}) in");
        assert_eq!(language.result(&format!("{unpack} x ⇓ ?")), "λy:X. y");
        assert_eq!(language.result(&format!("X ⊢ {unpack} 0 : ?")), "Nat");
    }
}

#[test]
fn a_list_or_a_pattern_that_binds_one_name_is_not_that_name() {
    let language = Language::new(
        "x ::= NAME\np ::= x | ⟨p, 0⟩\ne ::= x | 0 | (lambda (x₁ … xₙ) e) | (e e₁ … eₙ) | let p in e
bind x₁, …, xₙ in e: (lambda (x₁ … xₙ) e)\nbind p in e: let p in e\njudgment e ⇓ e

---\n((lambda (x₁ … xₙ) e) e₁ … eₙ) ⇓ e[e₁/x₁]…[eₙ/xₙ]

---\nlet p in e ⇓ let ⟨p, 0⟩ in e",
    );
    assert_eq!(language.result("((lambda (a) a) 0) ⇓ ?"), "0");
    assert_eq!(language.result("((lambda (a b) b) 0 c) ⇓ ?"), "c");
    assert_eq!(language.result("let ⟨a, 0⟩ in a ⇓ ?"), "let ⟨⟨a, 0⟩, 0⟩ in a");
}
