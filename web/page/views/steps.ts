// Small steps: each state, with the part that is about to change.

import { type Child, counted, element } from "../dom";
import type { Answers, State } from "../protocol";
import { bar, saver } from "./drawing";

function row({ step, program, redex, rules, output }: State): HTMLElement {
  const characters = [...program];
  const part = (from: number, to?: number): string => characters.slice(from, to).join("");
  const shown = redex ? [part(0, redex.start), element("mark", part(redex.start, redex.end)), part(redex.end)] : [program];
  const printed = output !== "" && element("div.prints", `prints ${output.trimEnd()}`);
  return element("li", element("span.number", String(step)), element("div.state", ...shown, element("div.by", rules.join(", ")), printed));
}

export function steps({ states, latex }: Answers["steps"]): Child[] {
  const count = element("span.aside", counted(Math.max(0, states.length - 1), "step"));
  return [bar([count], [saver("LaTeX", "steps.tex", latex)]), element("ol.steps", ...states.map(row))];
}
