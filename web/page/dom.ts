// Making and finding elements. A string always becomes text, never markup.

export type Child = Node | string | false | null | undefined;

/** `name` is a tag and its classes, as in `div.note.quiet`. */
export function element(name: string, ...children: Child[]): HTMLElement {
  const [tag = "div", ...classes] = name.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  fill(made, children);
  return made;
}

export function fill(parent: Element, children: Child[]): void {
  parent.replaceChildren();
  for (const child of children) if (child) parent.append(child);
}

export function button(name: string, label: Child | Child[], act: () => void): HTMLButtonElement {
  const made = element(`button.${name}`, ...[label].flat()) as HTMLButtonElement;
  made.type = "button";
  made.addEventListener("click", act);
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

/** A message, with what it has in backquotes set as code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 0 ? part : element("code", part)));
}

export function counted(count: number, thing: string): string {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

export function download(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Says something above the editor, until it is dismissed or something else is said. With no words, says nothing. */
export function notify(words: string, ...actions: Child[]): void {
  const dismiss = button("quiet", "Dismiss", () => notify(""));
  fill(byId("notice"), words ? [element("span", ...prose(words)), ...actions, dismiss] : []);
}
