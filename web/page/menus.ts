// The menus of languages and of extensions.

import { byId, element, fill } from "./dom";
import type { Setting } from "./protocol";
import { BY_RULES, type Work } from "./work";

const LANGUAGES: Record<string, string> = { impcore: "Impcore", "impcore-2022": "Impcore, 2022", kamin: "Kamin", javascripty: "JavaScripty", [BY_RULES]: "The rule file" };

const MEANINGS: Record<string, string> = {
  locals: "local variables",
  for: "a loop as in C",
  read: "integers from the Input tab",
  awk: "an unbound variable becomes a global",
  icon: "an unbound variable becomes a local",
  "by-reference": "call by reference",
  floats: "floating-point numbers",
  flip: "a coin",
  "right-to-left": "the last operand first",
  wrap: "arithmetic wraps at 32 bits",
  "dynamic-scope": "a function sees its caller's names",
  "no-short-circuit": "&& and || evaluate both sides",
  stuck: "no rule for a type error",
  untyped: "annotations are not checked",
};

export class Menus {
  private readonly language = byId<HTMLSelectElement>("language");
  private readonly list = byId("extension-list");
  private drawn = "";

  constructor(choose: (language: string | undefined, extensions: string[]) => void) {
    this.language.addEventListener("change", () => choose(this.language.value, []));
    this.list.addEventListener("change", () => choose(undefined, [...this.list.querySelectorAll<HTMLInputElement>(":checked:enabled")].map(({ value }) => value)));
    this.list.addEventListener("beforetoggle", () => {
      const { left, bottom } = byId("extensions").getBoundingClientRect();
      this.list.style.setProperty("--left", `${left}px`);
      this.list.style.top = `${bottom + 4}px`;
    });
  }

  show(work: Work, { languages, language, extensions, firstLine }: Setting): void {
    const isByRules = work.language === BY_RULES;
    if (this.language.length === 0) fill(this.language, [...Object.keys(languages), BY_RULES].map((name) => new Option(LANGUAGES[name] ?? name, name)));
    this.language.value = isByRules ? BY_RULES : language;
    const isInferred = !isByRules && language !== work.language;
    byId("first-line").textContent = firstLine?.namesLanguage ? "The first line chooses the language" : isInferred ? "The text chooses the language" : "";
    for (const option of this.language.options) option.disabled = firstLine?.namesLanguage === true && ![language, BY_RULES].includes(option.value);
    const [offered, fixed] = [isByRules ? [] : (languages[language] ?? []), firstLine?.extensions ?? []];
    byId("extensions").textContent = extensions.length > 0 && !isByRules ? `Extensions: ${extensions.length > 1 ? extensions.length : extensions[0]}` : "Extensions";

    // Drawing the same list again would take the focus from it.
    const drawing = JSON.stringify([offered, fixed]);
    if (drawing !== this.drawn) {
      const row = (name: string): HTMLElement => {
        const box = Object.assign(element("input"), { type: "checkbox", value: name, disabled: fixed.includes(name) });
        return element("label", box, element("code", name), element("span.aside", fixed.includes(name) ? "set by the first line" : MEANINGS[name]));
      };
      fill(this.list, isByRules ? [element("p.aside", "A rule file names its own, as in “extends impcore +for”.")] : offered.map(row));
    }
    this.drawn = drawing;
    for (const box of this.list.querySelectorAll("input")) box.checked = extensions.includes(box.value);
  }
}

/** Takes out of a link's work what names no language or extension, and says what that was. */
export function refusal(work: Work, { languages, language }: Setting): string | undefined {
  if (work.language !== BY_RULES && !Object.hasOwn(languages, work.language)) {
    const named = work.language;
    [work.language, work.extensions] = ["impcore", []];
    return `there is no language \`${named}\`. Choose one from the menu`;
  }
  const allowed = work.language === BY_RULES ? [] : (languages[language] ?? []);
  const other = work.extensions.find((name) => !allowed.includes(name));
  work.extensions = work.extensions.filter((name) => allowed.includes(name));
  return other === undefined ? undefined : `its language has no extension \`${other}\``;
}
