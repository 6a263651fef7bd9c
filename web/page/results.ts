// The pane beside the editor: it runs the chosen view, and shows what comes back.

import { type Child, byId, counted, element, fill } from "./dom";
import { Engine, Stopped } from "./engine";
import { type Action, type Answers, type Event, type Problem, type Setting, type View, problem } from "./protocol";
import { calls } from "./views/calls";
import { derivation } from "./views/derivation";
import { columnsIn } from "./views/drawing";
import { Transcript } from "./views/output";
import { rules } from "./views/rules";
import { steps } from "./views/steps";
import { trees } from "./views/trees";
import { type Examining, verdict } from "./views/verdict";
import { BY_RULES, type Work, isBlank, request, textOf } from "./work";

export const TITLES: Record<View, string> = {
  output: "Output",
  calls: "Calls",
  derivation: "Derivation",
  steps: "Steps",
  type: "Type",
  tree: "Parse tree",
  verdict: "Verdict",
  rules: "Rules",
};

/** These follow the typing. The others run a program, and wait to be asked. */
export const LIVE: View[] = ["type", "tree", "verdict", "rules"];

export interface Job {
  view: View;
  work: Work;
  current: string;
  setting: Setting;
  actions: Examining;
}

/** What was shown stays up this long, so that a quick run does not flicker. */
const PATIENCE_MILLISECONDS = 400;

const isChecked = (id: string): boolean => byId<HTMLInputElement>(id).checked;

/** Shows the fields that apply, and gives what they ask for. */
function action({ view, work, setting: { program } }: Job): Action {
  const [isBuiltIn, isJavaScripty] = [program !== null, program === "javascripty"];
  const applies = { derive: true, rho: isBuiltIn && !isJavaScripty, given: isBuiltIn, judgment: isJavaScripty, abstract: isBuiltIn && !isJavaScripty, fold: isBuiltIn };
  for (const [id, isShown] of Object.entries(applies)) byId(id).closest("label")?.toggleAttribute("hidden", !isShown);
  byId("deriving").hidden = view !== "derivation";
  byId<HTMLInputElement>("derive").placeholder = isBuiltIn && !isJavaScripty ? "the last form" : "the program";
  byId<HTMLInputElement>("given").placeholder = isJavaScripty ? "E(x) = 3" : "x in dom rho";
  if (view !== "derivation") return { kind: view };
  const field = (key: keyof typeof applies): string => (applies[key] ? textOf(work, key).toWellFormed() : "");
  const [isAbstract, foldsLeaves] = [applies.abstract && isChecked("abstract"), applies.fold && isChecked("fold")];
  return { kind: view, expression: field("derive"), rho: field("rho"), given: field("given"), judgment: field("judgment"), isAbstract, foldsLeaves };
}

function draw({ view, work, setting, actions }: Job, answer: unknown, errors: Problem[]): Child[] {
  const isImpcore = work.language !== BY_RULES && setting.language.startsWith("impcore");
  const drawers: { [V in View]: (answer: Answers[V]) => Child[] } = {
    output: () => [],
    calls,
    derivation,
    steps,
    type: (type) => [element("pre.printed", type)],
    tree: trees,
    verdict: (answer) => verdict(answer, textOf(work, "goal"), errors.map(({ code }) => code), isImpcore, actions),
    rules,
  };
  return drawers[view](answer as never);
}

export class Results {
  private readonly engine = Engine.warm();
  private readonly pane = byId("view");
  private job: Job | undefined;
  private isOutdated = false;

  async run(job: Job): Promise<void> {
    const asked = { ...request(action(job), job.work, job.current), columns: columnsIn(this.pane.clientWidth) };
    let [transcript, errors] = [new Transcript(job.actions), [] as Problem[]];
    const show = (...more: Child[]): void => fill(this.pane, job.view === "verdict" ? [...more, transcript.body] : [transcript.body, ...more]);
    if (this.job?.view !== job.view) show();
    [this.job, this.isOutdated] = [job, false];
    const hear = (event: Event): void => {
      if ("again" in event) {
        const fresh = new Transcript(job.actions);
        transcript.body.replaceWith(fresh.body);
        [transcript, errors] = [fresh, []];
      } else if ("problem" in event && event.problem.severity === "error") errors.push(event.problem);
      // The list under the editor has these already.
      const isListed = "problem" in event && job.view === "verdict" && event.problem.labels[0]?.place.document === job.current;
      if (!isListed && (job.view === "output" || !("test" in event))) transcript.add(event);
    };
    const needsSource = !["verdict", "rules"].includes(job.view) && (job.view !== "derivation" || isBlank(job.work, "derive"));
    if (needsSource && isBlank(job.work, "source")) {
      this.engine.stop();
      const wanted = job.setting.program === null ? "a text or a judgment of your language" : "a program";
      show(element("p.aside", `This view needs ${wanted} in the Program tab.`, !isBlank(job.work, "proof") && " Your proof is drawn under Verdict."));
      return this.report("ready", "");
    }
    this.report("running", "");
    const impatience = setTimeout(() => {
      if (this.job !== job) return;
      show();
      this.report("running", "Running…");
    }, PATIENCE_MILLISECONDS);
    try {
      const answer = await this.engine.ask(asked, hear);
      const isSilent = job.view === "output" && !transcript.body.hasChildNodes();
      show(...(answer === null ? [] : draw(job, answer, errors)), isSilent && element("p.aside", "The program printed nothing."));
      if (answer === null && job.view === "tree" && job.setting.program === null && job.setting.views?.includes("derivation")) {
        this.pane.append(element("p.aside", "A parse tree is of a term. For a judgment, see Derivation."));
      }
      this.report("ready", LIVE.includes(job.view) ? "" : errors.length > 0 ? `Finished, with ${counted(errors.length, "error")}` : "Finished");
      if (this.isOutdated) this.outdate();
    } catch (error) {
      if (this.job !== job) return;
      const isStopped = error instanceof Stopped;
      if (isStopped) transcript.add({ problem: problem("E303", "stopped before it finished") });
      show(!isStopped && element("p.fault", `The playground itself failed, and your work is not to blame: ${String(error)}`));
      this.report("ready", isStopped ? "Stopped" : "Failed");
      if (isStopped) transcript.body.querySelector(".problem:last-of-type")?.scrollIntoView({ block: "nearest" });
    } finally {
      clearTimeout(impatience);
    }
  }

  stop(): void {
    this.engine.stop();
  }

  /** For when other work is opened. */
  clear(): void {
    this.job = undefined;
    this.engine.stop();
    fill(this.pane, []);
    this.report("ready", "");
  }

  /** What is shown is no longer of the text in the editor. */
  outdate(): void {
    this.isOutdated = true;
    if (!this.engine.isBusy) this.report("stale", "Changed since this run");
  }

  private report(state: "ready" | "running" | "stale", words: string): void {
    const stop = byId<HTMLButtonElement>("stop");
    if (state !== "running" && document.activeElement === stop) byId("run").focus();
    stop.disabled = state !== "running";
    this.pane.dataset.state = state;
    this.pane.ariaBusy = String(state === "running");
    byId("status").textContent = words;
    // A screen reader needs to be told, but the eye has seen.
    byId("status").classList.toggle("unseen", words === "Finished");
  }
}
