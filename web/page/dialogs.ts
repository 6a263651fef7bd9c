// The lists of examples and of the user's work, and the link to share.

import { button, byId, element, fill } from "./dom";
import { carried, toFragment } from "./link";
import { type Entry, discard, entries } from "./shelf";
import { DOCUMENTS, FILE, type Work, isBlank, newWork, textOf } from "./work";

/** Some mail and chat programs cut a link that is longer. */
const LONG_LINK = 8_000;
/** A browser would refuse one that is much longer. */
const LONGEST_LINK = 1_000_000;

const dialog = (id: string): HTMLDialogElement => byId(id);

export function showExamples(open: (work: Work) => void): void {
  const section = (group: string): HTMLElement => {
    const own = EXAMPLES.filter((example) => example.group === group);
    const choice = ({ title, lang = "impcore", view = "", texts, names }: (typeof own)[number]): HTMLElement =>
      button("choice", title, () => {
        dialog("examples").close();
        open(newWork(structuredClone({ language: lang, view, texts, names })));
      });
    return element("section", element("h3", group), ...own.map(choice));
  };
  fill(byId("example-list"), [...new Set(EXAMPLES.map(({ group }) => group))].map(section));
  dialog("examples").showModal();
}

function titleOf(work: Work): string {
  const key = ["goal", ...DOCUMENTS].find((key) => !isBlank(work, key)) ?? "source";
  const line = /\S.{0,70}/.exec(textOf(work, key).replace(/^[;/]+ *lang:.*/, ""))?.[0];
  return [work.names[key], line].filter(Boolean).join(": ") || "(empty)";
}

export function showShelf(current: Entry, open: (entry: Entry) => void): void {
  const row = (entry: Entry): HTMLElement => {
    const when = new Date(entry.edited).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const choice = button("choice", [element("code", titleOf(entry.work)), element("span.aside", entry.id === current.id ? "open now" : when)], () => {
      dialog("shelf").close();
      open(entry);
    });
    const remove = button("quiet", "Delete", () => {
      if (!confirm(`Delete “${titleOf(entry.work)}” from this browser?`)) return;
      discard(entry);
      showShelf(current, open);
    });
    remove.disabled = entry.id === current.id;
    return element("li", choice, remove);
  };
  const rows = entries().map(row);
  fill(byId("work-list"), rows.length > 0 ? rows : [element("li.aside", "Nothing yet. Whatever you change is kept here.")]);
  dialog("shelf").showModal();
}

export function share(work: Work): void {
  const [field, fragment] = [byId<HTMLInputElement>("link"), toFragment(work)];
  const fits = fragment.length <= LONGEST_LINK;
  field.value = fits ? new URL(`#${fragment}`, location.href).href : "";
  if (fits) history.replaceState(null, "", field.value);
  const documents = carried(work).filter((key) => DOCUMENTS.includes(key) || key.startsWith(FILE));
  const names = documents.map((key) => ({ source: "the program", rules: "the rule file" })[key] ?? (key.startsWith(FILE) ? key.slice(FILE.length) : `the ${key}`));
  byId("link-contents").textContent = !fits
    ? "This work is too large for a link. Save it as files."
    : `The link itself carries ${new Intl.ListFormat("en").format(names) || "only the language"}, so nothing is uploaded.` +
      (documents.includes("goal") && documents.includes("proof") ? " To set the goal as an exercise, empty the Proof tab first." : "") +
      (fragment.length > LONG_LINK ? " It is long, and some mail and chat programs may cut it." : "");
  const copy = byId("copy");
  copy.textContent = "Copy";
  copy.onclick = async () => {
    field.select();
    // The clipboard is closed to a page that was not served securely.
    const isCopied = await navigator.clipboard?.writeText(field.value).then(() => true, () => false);
    copy.textContent = isCopied ? "Copied" : "Copy it by hand";
  };
  dialog("sharing").showModal();
  field.select();
}
