//! One request's context, with its documents, its language and its limits.

use crate::limits::{self, DOCUMENT_BYTES};
use crate::request::{BY_RULES, FILE, INPUT, RULES, Request, SOURCE};
use crate::world::{Folder, Kept, Page};
use impcore_ast::{Extension, FileId, Language};
use impcore_parser::notation::is_about_javascripty;
use impcore_session::{Choice, Context, Engine, Exit, Preference, Settings, rulebook};
use serde_json::Value;
use std::{io, rc::Rc};

pub(crate) struct Desk<'a> {
    pub request: &'a Request,
    pub context: Context,
    pub page: Page,
    pub settings: Settings,
}

impl Desk<'_> {
    pub(crate) fn new(request: &Request, send: Rc<dyn Fn(Value)>) -> Desk<'_> {
        let files = request
            .documents
            .iter()
            .filter_map(|(key, file)| Some((key.strip_prefix(FILE)?.into(), file.text.clone())));
        let folder = Folder(Rc::new(files.collect()));
        let failure = Rc::new(io::ErrorKind::BrokenPipe.into());
        let page = Page { send, state: Rc::default(), folder: folder.clone(), failure };
        page.state.borrow_mut().input = request.text(INPUT).into();
        let mut settings =
            Settings { engine: Engine::Rules, echo: request.echo, ..Settings::default() };
        (settings.limits.steps, settings.limits.depth) =
            (Some(request.most_steps), request.most_depth);
        Desk { request, context: Context::new(page.clone(), folder, request.seed), page, settings }
    }

    pub(crate) fn open(&mut self, key: &'static str) -> Result<FileId, Exit> {
        let name = self.request.documents.get(key).map_or(key, |document| &document.name);
        if self.request.text(key).len() > DOCUMENT_BYTES {
            self.context.report(limits::too_large(name));
            return Err(Exit::Failure);
        }
        let file = self.context.add_bytes(name, self.request.text(key).as_bytes())?;
        self.page.state.borrow_mut().keys.insert(file, key);
        Ok(file)
    }

    /// Puts the rule file in force, if that is the language chosen.
    pub(crate) fn adopt_rules(&mut self) -> Result<(), Exit> {
        if self.request.language == BY_RULES && self.context.rulebook.is_none() {
            rulebook::put_in_force(self.open(RULES)?, &[], &mut self.context)?;
        }
        Ok(())
    }

    /// The program, and its language.
    pub(crate) fn program(&mut self) -> Result<(FileId, Choice), Exit> {
        self.adopt_rules()?;
        let file = self.open(SOURCE)?;
        let choice = Choice::of(&[file], &self.preference(file, self.chosen()), &mut self.context)?;
        self.settings.guesses_edition = !choice.is_explicit;
        Ok((file, choice))
    }

    /// A proof's or a goal's judgments may show which language they are about.
    pub(crate) fn preference_for_proof(&self, file: FileId) -> Preference {
        let text = self.context.sources.file(file).text();
        let is_impcore = text.lines().any(|line| line.trim_start().starts_with(['⟨', '<']));
        let chosen = if is_about_javascripty(text) {
            Language::JavaScripty
        } else if is_impcore && self.chosen() == Language::JavaScripty {
            Language::default()
        } else {
            self.chosen()
        };
        self.preference(file, chosen)
    }

    pub(crate) fn chosen(&self) -> Language {
        Language::named(&self.request.language).unwrap_or_default()
    }

    /// The menu's extensions lapse if a first line names a language that lacks them.
    fn preference(&self, file: FileId, chosen: Language) -> Preference {
        let fallback = (chosen != Language::default()).then(|| chosen.name().into());
        let plain = Preference { fallback, ..Preference::default() };
        let language = Choice::work_out(&[file], &plain, &self.context)
            .map_or(chosen, |choice| choice.dialect.language);
        let extensions = self.request.extensions.iter().filter_map(|name| Extension::named(name));
        Preference {
            extensions: extensions.filter(|&extension| language.allows(extension)).collect(),
            ..plain
        }
    }

    /// Gives what some work writes, as far as so many writes, in place of showing it.
    pub(crate) fn keeping(
        &mut self,
        writes_left: usize,
        work: impl FnOnce(&mut Context, &Settings) -> Result<(), Exit>,
    ) -> Result<Kept, Exit> {
        self.page.state.borrow_mut().kept =
            Some(Kept { text: String::new(), writes_left, is_cut_short: false });
        let outcome = work(&mut self.context, &self.settings);
        let kept = self.page.state.borrow_mut().kept.take();
        outcome.and(kept.ok_or(Exit::Failure))
    }

    /// The same for work that has been done once in another format, and whose diagnostics are no news.
    pub(crate) fn again(
        &mut self,
        work: impl FnOnce(&mut Context, &Settings) -> Result<(), Exit>,
    ) -> String {
        let recording = impcore_session::Recording::new(limits::DRAWING_BYTES);
        self.context.switch_to(recording.clone());
        let outcome = work(&mut self.context, &self.settings);
        self.context.switch_to(self.page.clone());
        let recorded = recording.take();
        if outcome.is_ok() && !recorded.is_truncated { recorded.output } else { String::new() }
    }
}
