// Starts the page: opens a link or the user's work, and connects the buttons and the keys.

import { share, showExamples, showShelf } from "./dialogs";
import { button, byId, notify } from "./dom";
import { Engine } from "./engine";
import { type Opened, save, withFiles } from "./files";
import { DOCUMENT_BYTES, MOST_DEPTH, MOST_STEPS } from "./limits";
import { BadLink, fromFragment, toFragment } from "./link";
import { Playground } from "./playground";
import { type Entry, entries, latest, newEntry, onChangeElsewhere, originOf, preference } from "./shelf";
import { FIELDS, FILE, WELCOME, type Work, isBlank, newWork, request } from "./work";

const ownWork = (): Entry => latest() ?? newEntry(newWork({ texts: { source: WELCOME } }));
const playground = new Playground(ownWork());
const decoder = new Engine();

function open(entry: Entry, key?: string): void {
  notify("");
  history.replaceState(null, "", location.pathname + location.search);
  playground.open(entry, { key });
}

/** A link or an example. It joins the user's work only when it is changed. */
function visit(work: Work, isFromLink: boolean): void {
  const origin = originOf(toFragment(work));
  const begun = entries().find((entry) => entry.origin === origin);
  if (isFromLink) playground.open(newEntry(work, origin), { isFromLink });
  else open(newEntry(work, origin));
  if (begun) notify("You have worked on this before.", button("quiet", "Go on from there", () => open(begun)));
}

/** False if the address has no link that can be opened. */
function followLink(): boolean {
  try {
    const link = fromFragment(location.hash.slice(1));
    // After Share, the address is a link to the work in hand.
    if (!link || (playground.entry.edited > 0 && toFragment(link.work) === toFragment(playground.work))) return false;
    notify(link.unknown.length > 0 ? `The link's \`${link.unknown[0]}\` means nothing here, and was left out.` : "");
    visit(link.work, true);
    return true;
  } catch (error) {
    if (!(error instanceof BadLink)) throw error;
    notify(`This link cannot be opened: ${error.message}.`);
    return false;
  }
}

async function read(file: File): Promise<Opened> {
  if (file.size > DOCUMENT_BYTES) throw new Error(`\`${file.name}\` is larger than the playground's limit of ${DOCUMENT_BYTES >> 20} MiB.`);
  const bytes = [...new Uint8Array(await file.arrayBuffer())];
  let reason = "";
  const decoded = await decoder.ask(request({ kind: "decode", name: file.name, bytes }, newWork(), ""), (event) => {
    if ("problem" in event) reason = event.problem.message;
  });
  if (!decoded) throw new Error(`${reason}.`);
  return { ...decoded, name: file.name };
}

async function openFiles(files: File[]): Promise<void> {
  try {
    const opened: Opened[] = [];
    for (const file of files) opened.push(await read(file));
    const old = playground.entry;
    const [work, keys] = withFiles(old.work, opened, playground.current, playground.setting?.program !== null);
    const takesNothingAway = keys.every((key) => isBlank(old.work, key));
    open(takesNothingAway ? { ...old, work } : newEntry(work), keys.find((key) => !key.startsWith(FILE)) ?? playground.current);
    playground.store();
  } catch (error) {
    notify(error instanceof Error ? error.message : String(error));
  }
}

function useTheme(theme: string | undefined): void {
  document.documentElement.style.colorScheme = theme === "dark" || theme === "light" ? theme : "";
}

function toggleTheme(): void {
  const isSystemDark = matchMedia("(prefers-color-scheme: dark)").matches;
  const isDark = (document.documentElement.style.colorScheme || (isSystemDark ? "dark" : "light")) === "dark";
  // Going back to the system's choice is following it again.
  const theme = isDark !== isSystemDark ? "system" : isDark ? "light" : "dark";
  preference("theme", theme);
  useTheme(theme);
}

function enlarge(): void {
  byId("enlarge").ariaPressed = String(byId("panes").classList.toggle("enlarged"));
  if (["derivation", "verdict"].includes(playground.work.view)) playground.run();
}

const picker = byId<HTMLInputElement>("picker");
const saveCurrent = (): void => playground.setting && save(playground.work, playground.current, playground.setting);

const BUTTONS: Record<string, () => void> = {
  run: () => playground.runProgram(),
  stop: () => playground.results.stop(),
  "show-examples": () => showExamples((work) => visit(work, false)),
  "show-shelf": () => showShelf(playground.entry, open),
  "show-help": () => byId<HTMLDialogElement>("help").showModal(),
  new: () => open(newEntry(newWork())),
  open: () => picker.click(),
  save: saveCurrent,
  share: () => share(playground.work),
  theme: toggleTheme,
  enlarge,
};

/** With Ctrl, or ⌘. */
const SHORTCUTS: Record<string, () => void> = { Enter: () => playground.runProgram(), ".": () => playground.fix(), s: saveCurrent, o: () => picker.click() };

for (const [id, act] of Object.entries(BUTTONS)) byId(id).addEventListener("click", act);
document.addEventListener("keydown", (event) => {
  if (document.querySelector("dialog[open], :popover-open")) return;
  if (event.key === "Escape") playground.results.stop();
  const shortcut = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey && SHORTCUTS[event.key];
  if (!shortcut) return;
  event.preventDefault();
  shortcut();
});

for (const id of FIELDS) byId(id).addEventListener("input", () => playground.write(id, byId<HTMLInputElement>(id).value));
byId("deriving").addEventListener("change", ({ target }) => (target as HTMLInputElement).type === "text" || playground.run());
byId("deriving").addEventListener("keydown", ({ key, target }) => key === "Enter" && (target as HTMLInputElement).type === "text" && playground.run());

picker.addEventListener("change", () => {
  const files = [...(picker.files ?? [])];
  picker.value = "";
  if (files.length > 0) void openFiles(files);
});
// Left to itself, the editor would paste a dropped file in, and the browser would leave the page for it.
for (const kind of ["dragover", "drop"] as const) {
  const take = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    if (kind === "drop") void openFiles([...event.dataTransfer.files]);
  };
  document.addEventListener(kind, take, { capture: true });
}

// Going back from a link leads to the user's own work.
window.addEventListener("hashchange", () => (location.hash === "" ? open(ownWork()) : followLink()));
onChangeElsewhere((entry) => entry.id === playground.entry.id && entry.edited > playground.entry.edited && playground.open(entry, { key: playground.current }));

byId("most-depth").textContent = MOST_DEPTH.toLocaleString("en");
byId("most-steps").textContent = MOST_STEPS.toLocaleString("en");
useTheme(preference("theme"));
if (!followLink()) playground.open(playground.entry);
