// The work in hand: which document and which view are shown, and what follows from each change.

import { button, byId, counted, element, fill, notify } from "./dom";
import { Editor } from "./editor";
import { Engine, Stopped } from "./engine";
import { showLesson } from "./lessons";
import { Menus, refusal } from "./menus";
import { brief } from "./problems";
import type { Problem, Setting, View } from "./protocol";
import { LIVE, Results, TITLES } from "./results";
import { type Entry, keep, takeUp } from "./shelf";
import { type Tab, Tabs } from "./tabs";
import type { Examining } from "./views/verdict";
import { BY_RULES, FIELDS, FILE, WELCOME, type Work, isBlank, request, textOf, usedFiles } from "./work";

const PAUSE_MILLISECONDS = 150;

/** Each with its title, and what the editor says while it is empty. */
const DOCUMENTS: Record<string, [string, string]> = {
  source: ["Program", "Type a program, and press Run."],
  proof: ["Proof", "The conclusion first, with its premises indented under it."],
  goal: ["Goal", "One judgment that the proof must conclude, after any definitions and givens. Its result may be ?"],
  rules: ["Rule file", "Begin with “extends impcore”, or with a grammar such as  n ::= z | s(n)"],
  input: ["Input", "The integers that (read) gets."],
};

const isAboutProof = (key: string): boolean => key === "proof" || key === "goal";

export class Playground {
  current = "source";
  setting: Setting | undefined;
  readonly results = new Results();
  private readonly checker = new Engine();
  private readonly librarian = new Engine();
  private readonly editor = new Editor(byId("editor"), (text) => this.write(this.current, text));
  private readonly documents = new Tabs(byId("documents"), byId("editor"), (key) => this.turnTo(key));
  private readonly views = new Tabs(byId("views"), byId("view"), (view) => this.choose(view));
  private readonly menus = new Menus((language, extensions) => this.speak(language, extensions));
  private offered: View[] = ["output", "rules"];
  /** The view to come back to from a proof. */
  private programView = "";
  private beforeRules: [string, string[]] = ["impcore", []];
  private fixAtCursor: () => void = () => {};
  private timer = 0;
  /** Whether the view is to be run once the setting is known. */
  private isDue = false;
  private isFromLink = false;

  constructor(public entry: Entry) {}

  get work(): Work {
    return this.entry.work;
  }

  open(entry: Entry, how: { isFromLink?: boolean; key?: string } = {}): void {
    const { work } = entry;
    const isProving = work.view === "verdict" || (work.view === "" && !(isBlank(work, "proof") && isBlank(work, "goal")));
    const isRuling = work.language === BY_RULES && isBlank(work, "source");
    const key = how.key ?? (isProving ? "proof" : isRuling ? "rules" : "source");
    if (isRuling && work.view === "" && isBlank(work, "derive")) work.view = "rules";
    [this.entry, this.isFromLink, this.programView] = [entry, how.isFromLink === true, ""];
    if (entry.edited > 0) takeUp(entry);
    for (const field of FIELDS) byId<HTMLInputElement>(field).value = textOf(work, field);
    this.editor.forget();
    this.results.clear();
    this.turnTo(key, true);
  }

  /** A document or a field has been edited. */
  write(key: string, text: string): void {
    const { work } = this;
    const wasBlank = isBlank(work, key);
    work.texts[key] = text;
    if (key === "rules" && wasBlank && !isBlank(work, key) && work.language !== BY_RULES) {
      this.beforeRules = [work.language, work.extensions];
      [work.language, work.extensions] = [BY_RULES, []];
    } else if (key === "rules" && isBlank(work, key) && work.language === BY_RULES) [work.language, work.extensions] = this.beforeRules;
    // An exercise should not go out with the first page's program.
    if (key === "goal" && work.texts.source === WELCOME) delete work.texts.source;
    this.store();
    if (!LIVE.includes(this.view) && !isAboutProof(key)) this.results.outdate();
    clearTimeout(this.timer);
    this.checker.stop();
    this.timer = window.setTimeout(() => this.refresh(false), PAUSE_MILLISECONDS);
  }

  store(): void {
    // Other tabs take only a later state, and two edits can fall in one millisecond.
    this.entry.edited = Math.max(Date.now(), this.entry.edited + 1);
    if (!keep(this.entry)) notify("This browser will not keep your work, so save it as a file, or share it as a link.");
    // A reload must now give the work, and not the link that it came from.
    else if (location.hash !== "") history.replaceState(null, "", location.pathname + location.search);
  }

  run(): void {
    this.refresh(true);
  }

  /** The same, but from the Program tab it leaves a view that has nothing to do with the program. */
  runProgram(): void {
    if (this.current === "source" && ["verdict", "rules"].includes(this.view)) this.choose(this.offered[0] ?? "output");
    else this.run();
  }

  fix(): void {
    this.fixAtCursor();
  }

  private get view(): View {
    return this.offered.find((view) => view === this.work.view) ?? this.offered[0] ?? "output";
  }

  private turnTo(key: string, isOpening = false): void {
    const before = this.work.view;
    if (isAboutProof(key) && before !== "verdict" && (isOpening || !isAboutProof(this.current))) [this.programView, this.work.view] = [before, "verdict"];
    else if (key === "source" && before === "verdict") this.work.view = this.programView;
    this.current = key;
    const [title, whenEmpty] = DOCUMENTS[key] ?? [key.slice(FILE.length), ""];
    this.editor.show(key, textOf(this.work, key), title, whenEmpty);
    // A proof's lines are long, and so are its drawing's.
    byId("panes").classList.toggle("stacked", isAboutProof(key));
    this.list([], this.work);
    if (this.setting) this.draw(this.setting);
    this.refresh(isOpening || this.work.view !== before);
  }

  private choose(view: string): void {
    this.work.view = view;
    if (this.entry.edited > 0) keep(this.entry);
    if (this.setting) this.draw(this.setting);
    this.run();
  }

  private speak(language: string | undefined, extensions: string[]): void {
    if (language !== undefined) {
      delete this.work.names.source;
      for (const field of FIELDS) this.work.texts[field] = byId<HTMLInputElement>(field).value = "";
    }
    [this.work.language, this.work.extensions] = [language ?? this.work.language, extensions];
    this.store();
    if (language === BY_RULES && isBlank(this.work, "rules")) this.turnTo("rules");
    this.run();
  }

  private refresh(mustRun: boolean): void {
    clearTimeout(this.timer);
    this.isDue ||= mustRun;
    this.catchUp().catch((error: unknown) => error instanceof Stopped || notify(`The playground cannot run: ${String(error)}`));
  }

  private async catchUp(): Promise<void> {
    const setting = await this.checker.ask(request({ kind: "describe" }, this.work, this.current));
    const refused = this.isFromLink && setting && refusal(this.work, setting);
    const viewBefore = this.view;
    [this.setting, this.isFromLink] = [setting ?? this.setting, false];
    if (!this.setting) return;
    if (this.setting.program === null && this.work.texts.source === WELCOME && this.current !== "source") delete this.work.texts.source;
    this.draw(this.setting);
    const work = structuredClone(this.work);
    if (refused) notify(`This link was not run: ${refused}.`);
    else if (this.isDue || LIVE.includes(this.view) || this.view !== viewBefore) {
      void this.results.run({ view: this.view, work, current: this.current, setting: this.setting, actions: this.actions(work, true) });
    }
    this.isDue = false;
    let problems: Problem[] = [];
    await this.checker.ask(request({ kind: "check" }, work, this.current), (event) => {
      if ("again" in event) problems = [];
      if ("problem" in event) problems.push(event.problem);
    });
    this.list(problems, work);
  }

  private draw(setting: Setting): void {
    const { work, current } = this;
    this.offered = setting.views ?? [...new Set<View>([...this.offered, "rules"])];
    this.menus.show(work, setting);
    const hasInput = setting.extensions.includes("read") || !isBlank(work, "input") || current === "input";
    const tab = (key: string): Tab => ({ key, title: DOCUMENTS[key]?.[0] ?? key.slice(FILE.length), isEmpty: isBlank(work, key) });
    this.documents.show(["source", ...usedFiles(work), ...(hasInput ? ["input"] : []), "proof", "goal", "rules"].map(tab), current);
    this.views.show(this.offered.map((view) => ({ key: view, title: TITLES[view] })), this.view);
    const kind = isAboutProof(current) ? "proof" : current === "rules" ? "rules" : current === "input" ? null : setting.program;
    this.editor.colour(kind, setting.keywords);
    const isIdle = current === "rules" && work.language !== BY_RULES && !isBlank(work, "rules");
    fill(byId("idle"), isIdle ? ["This rule file is not in force. ", button("quiet", "Put it in force", () => this.speak(BY_RULES, []))] : []);
  }

  /** `checked` is the work as it was when they were found. */
  private list(problems: Problem[], checked: Work): void {
    const actions = this.actions(checked, false);
    const explain = (problem: Problem): HTMLElement => brief(problem, this.current, actions);
    this.editor.mark(problems, explain);
    fill(byId("problems"), problems.map((problem) => element("li", explain(problem))));
    byId("problem-count").textContent = problems.length > 0 ? counted(problems.length, "problem") : "";
    this.fixAtCursor = () => {
      const distance = ({ labels }: Problem): number => Math.abs((labels[0]?.place.from[0] ?? 0) - this.editor.line);
      const [nearest] = problems.filter(({ edits }) => edits.length > 0).sort((one, other) => distance(one) - distance(other));
      if (nearest) actions.fix(nearest);
    };
  }

  private actions(checked: Work, runsAgain: boolean): Examining {
    const reach = (key: string): void => (key === this.current ? undefined : this.turnTo(key));
    return {
      goTo: (place) => {
        reach(place.document ?? this.current);
        this.editor.goTo(place);
      },
      explain: (code) => {
        this.librarian.ask(request({ kind: "lesson", code }, checked, "")).then((lesson) => lesson && showLesson(lesson), () => {});
      },
      fix: ({ edits }) => {
        const key = edits[0]?.place.document;
        // Edits are of the text that was checked, and fit no other.
        if (!key || textOf(this.work, key) !== textOf(checked, key)) return;
        reach(key);
        this.editor.edit(edits);
        this.refresh(runsAgain);
      },
      begin: (text) => {
        reach("proof");
        this.editor.append(text);
      },
    };
  }
}
