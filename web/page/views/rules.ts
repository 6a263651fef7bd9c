// The grammar and the rules that are in force, and the functions that those mention.

import { type Child, counted, element } from "../dom";
import type { Answers, Rule } from "../protocol";
import { bar, saver } from "./drawing";

function inference({ name, premises, conclusion }: Rule): HTMLElement {
  const above = element("div.premises", ...premises.map((premise) => element("span", premise)));
  return element("div.inference", above, element("div.line"), element("div.rule-name", name), element("div.conclusion", conclusion));
}

export function rules({ grammar, rules, definitions, latex }: Answers["rules"]): Child[] {
  return [
    bar([element("span.aside", counted(rules.length, "rule"))], [saver("LaTeX", "rules.tex", latex)]),
    grammar !== null && element("pre.grammar", grammar),
    element("div.rules", ...rules.map(inference)),
    ...definitions.map((equations) => element("pre.grammar", equations)),
  ];
}
