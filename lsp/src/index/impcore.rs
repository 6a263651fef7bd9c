//! The names in Impcore, and in Kamin's language, where functions are globals.

use super::{Definition, Index, Mention, Role, Symbol};
use impcore_ast::impcore::{Def, DefKind, Exp, Usage};
use impcore_ast::text::{joined, shortened};
use impcore_ast::{Dialect, Extension, FileId, Ident, Language, Name, SourceMap, Span};
use impcore_eval::impcore::Function;
use impcore_parser::impcore::{Item, Lexeme, Reader, lexemes, shapes};
use impcore_session::Context;
use impcore_session::{Settings, impcore::ImpcoreSession};
use std::collections::{HashMap, HashSet, hash_map::Entry};

struct Indexer {
    index: Index,
    dialect: Dialect,
    /// ρ of the form that is being read.
    formals: HashMap<Name, Span>,
    /// Each global that is `set`, with the form that does it.
    assigned: Vec<(Ident, Span)>,
    /// With `icon`: each mention of a variable that is no formal, with its top-level form.
    free: Vec<(Ident, Span)>,
    current_form: Span,
}

pub(crate) fn index(file: FileId, dialect: Dialect, context: &mut Context) -> Index {
    let session = ImpcoreSession::on_the_rules(dialect, &Settings::default(), context);
    let predefined =
        session.interpreter.environments().functions.iter().map(
            |(name, function)| match function {
                Function::User(function) => (name, function.signature()),
                Function::Primitive(primitive) => (
                    name,
                    format!(
                        "({name}{})",
                        (1..=primitive.arity()).map(|n| format!(" e{n}")).collect::<String>()
                    ),
                ),
            },
        );
    let index = Index { predefined: predefined.collect(), ..Index::default() };
    let (formals, assigned, free, current_form) = Default::default();
    let mut indexer = Indexer { index, dialect, formals, assigned, free, current_form };
    indexer.file(file, None, context);
    if dialect.language == Language::Kamin || dialect.has(Extension::Awk) {
        indexer.define_by_assignment();
    }
    if dialect.has(Extension::Icon) {
        indexer.resolve_free_variables();
    }
    indexer.index
}

impl Indexer {
    fn file(&mut self, file: FileId, first_use: Option<Span>, context: &mut Context) {
        let mut reader = Reader::new(file, self.dialect);
        while let Some(item) = reader.next(context.sources.file(file).text(), true) {
            let Item::Form(form) = item else { continue };
            self.form(&form.def, &context.sources);
            let DefKind::Use(name) = form.def.kind else { continue };
            let first_use = first_use.unwrap_or(name.span);
            context.with_used_file(name, |used, context| {
                if let Entry::Vacant(unread) = self.index.used_at.entry(used) {
                    unread.insert(first_use);
                    self.file(used, Some(first_use), context);
                }
            });
        }
    }

    fn form(&mut self, def: &Def, sources: &SourceMap) {
        self.formals.clear();
        self.current_form = def.span;
        match &def.kind {
            DefKind::Val(x, _) => self.define_global(*x, def.span),
            DefKind::Define(function) => {
                self.define_function(function.name, &function.formals, &function.locals, def.span)
            }
            DefKind::Broken(name) => self.broken_form(def.span, *name, sources),
            DefKind::Exp(_) | DefKind::Use(_) | DefKind::Test(_) | DefKind::Quit => {}
        }
        // Syntactic sugar may bring in names that nobody wrote.
        let is_written = |ident: &Ident| ident.name.is(sources.text(ident.span));
        for (exp, mentions) in def.exps().into_iter().flat_map(Exp::with_mentions) {
            for mention in mentions.into_iter().filter(|mention| is_written(&mention.name)) {
                let x = mention.name;
                match (mention.usage, mention.binder) {
                    (Usage::Bind, _) => {
                        let signature = format!("{x}, bound by `{}`", exp.layout().form());
                        self.index.definitions.push(Definition::parameter(x, signature, exp.span));
                    }
                    (Usage::Call, _) => self.mention(x, Symbol::Function(x.name)),
                    (Usage::Read | Usage::Set, Some(binder)) => {
                        self.mention(x, Symbol::Bound(binder))
                    }
                    (Usage::Read, None) => self.variable(x),
                    (Usage::Set, None) => {
                        self.variable(x);
                        self.assigned
                            .extend((!self.formals.contains_key(&x.name)).then_some((x, exp.span)));
                    }
                }
            }
        }
    }

    /// The form being typed has no tree, so this goes by its words: one after a bracket is a function.
    fn broken_form(&mut self, form: Span, defined: Option<Ident>, sources: &SourceMap) {
        self.index.has_syntax_errors = true;
        let text = sources.file(form.file).text();
        let code = lexemes(text, form.range()).filter(|(lexeme, _)| *lexeme != Lexeme::Comment);
        let mut words = code
            .map(|(lexeme, range)| {
                (
                    lexeme,
                    Ident {
                        span: Span::new(form.file, range.start, range.end),
                        name: Name::new(&text[range]),
                    },
                )
            })
            .peekable();
        if let Some(name) = defined {
            let is_function = words
                .by_ref()
                .take_while(|(_, word)| word.span != name.span)
                .filter(|(_, word)| word.name.is("define"))
                .count()
                > 0;
            if is_function {
                let list = words.next_if(|(lexeme, _)| *lexeme == Lexeme::Open);
                let formals: Vec<Ident> = std::iter::from_fn(|| {
                    list.and_then(|_| words.next_if(|(lexeme, _)| *lexeme == Lexeme::Word))
                })
                .map(|(_, word)| word)
                .collect();
                // The cursor may be in the white space after the last word.
                let end = text.len() - text[form.end()..].trim_start().len();
                self.define_function(name, &formals, &[], Span::new(form.file, form.start(), end));
            } else {
                self.define_global(name, form);
            }
        }
        let mut previous = Lexeme::Word;
        for (lexeme, word) in words {
            let is_head = std::mem::replace(&mut previous, lexeme) == Lexeme::Open;
            match lexeme {
                Lexeme::Word
                    if is_head && shapes(self.dialect).any(|shape| word.name.is(shape.keyword)) => {
                }
                Lexeme::Word if is_head && self.dialect.language != Language::Kamin => {
                    self.mention(word, Symbol::Function(word.name))
                }
                Lexeme::Word => self.variable(word),
                Lexeme::Open | Lexeme::Close | Lexeme::Comment => {}
            }
        }
    }

    fn define_function(&mut self, f: Ident, formals: &[Ident], locals: &[Ident], whole: Span) {
        let symbol = if self.dialect.language == Language::Kamin {
            Symbol::Global(f.name)
        } else {
            Symbol::Function(f.name)
        };
        let signature = format!("({})", joined([&f].into_iter().chain(formals), " "));
        self.index.definitions.push(Definition::new(f, symbol, Role::Function, signature, whole));
        // A local hides a formal, and the first of two formals hides the second.
        for (kind, names) in [("local", locals), ("parameter", formals)] {
            for &x in names {
                self.formals.entry(x.name).or_insert(x.span);
                self.index.definitions.push(Definition::parameter(
                    x,
                    format!("{x}, a {kind} of {}", shortened(f, 60)),
                    whole,
                ));
            }
        }
    }

    fn define_global(&mut self, x: Ident, whole: Span) {
        self.index.definitions.push(Definition::new(
            x,
            Symbol::Global(x.name),
            Role::Variable,
            format!("{x}, a global variable"),
            whole,
        ));
    }

    /// Where `set` creates a global, the first one is its definition.
    fn define_by_assignment(&mut self) {
        let mut defined = self.defined_symbols();
        for (x, whole) in std::mem::take(&mut self.assigned) {
            if defined.insert(Symbol::Global(x.name)) {
                self.define_global(x, whole);
            }
        }
    }

    /// With `icon`, a variable that no `val` defines belongs to its form, from its first mention.
    fn resolve_free_variables(&mut self) {
        let defined = self.defined_symbols();
        let mut binders = HashMap::new();
        for (x, form) in std::mem::take(&mut self.free) {
            if defined.contains(&Symbol::Global(x.name)) || x.name.is("it") {
                self.mention(x, Symbol::Global(x.name));
                continue;
            }
            let binder = *binders.entry((x.name, form)).or_insert(x.span);
            if binder == x.span {
                self.index.definitions.push(Definition::parameter(
                    x,
                    format!("{x}, a local variable"),
                    form,
                ));
            }
            self.mention(x, Symbol::Bound(binder));
        }
    }

    fn defined_symbols(&self) -> HashSet<Symbol> {
        self.index.definitions.iter().map(|definition| definition.symbol).collect()
    }

    fn variable(&mut self, x: Ident) {
        match self.formals.get(&x.name) {
            Some(&binder) => self.mention(x, Symbol::Bound(binder)),
            None if self.dialect.has(Extension::Icon) => self.free.push((x, self.current_form)),
            None => self.mention(x, Symbol::Global(x.name)),
        }
    }

    fn mention(&mut self, name: Ident, symbol: Symbol) {
        self.index.mentions.push(Mention { span: name.span, symbol });
    }
}
