// The user's work, in the browser's storage. Each piece has an entry of its own, so opening one never overwrites another.

import { type Work, newWork } from "./work";

export interface Entry {
  id: string;
  /** When it was last changed, in milliseconds. */
  edited: number;
  /** What stands for the link or the example that it began as. */
  origin: number | null;
  work: Work;
}

/** It names the format of an entry. Later releases must still read these. */
const PREFIX = "impcore.work.1.";
const IN_THIS_TAB = "impcore.current";

/** A browser may refuse all storage, or run out of it. */
function tried<T>(use: () => T): T | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

export function newEntry(work: Work, origin: number | null = null): Entry {
  return { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), edited: 0, origin, work };
}

export function originOf(fragment: string): number {
  let hash = 0;
  for (let index = 0; index < fragment.length; index++) hash = (Math.imul(hash, 31) + fragment.charCodeAt(index)) | 0;
  return hash;
}

function read(key: string): Entry | undefined {
  return tried(() => {
    const entry = JSON.parse(localStorage.getItem(key) ?? "") as Entry;
    const work = newWork(entry.work);
    const strings = [work.language, work.view, ...work.extensions, ...Object.values(work.texts), ...Object.values(work.names)];
    return strings.every((text) => typeof text === "string") ? { ...entry, work, id: key.slice(PREFIX.length) } : undefined;
  });
}

/** The newest first. */
export function entries(): Entry[] {
  const keys = (tried(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PREFIX));
  return keys.flatMap((key) => read(key) ?? []).sort((one, other) => other.edited - one.edited);
}

/** What this tab last worked on, or else what any did. */
export function latest(): Entry | undefined {
  return read(PREFIX + tried(() => sessionStorage.getItem(IN_THIS_TAB))) ?? entries()[0];
}

/** It writes none of the work, of which another tab may already have stored a later state. */
export function takeUp(entry: Entry): void {
  tried(() => sessionStorage.setItem(IN_THIS_TAB, entry.id));
}

/** False if the browser would not keep it. */
export function keep(entry: Entry): boolean {
  takeUp(entry);
  return tried(() => (localStorage.setItem(PREFIX + entry.id, JSON.stringify(entry)), true)) ?? false;
}

export function discard(entry: Entry): void {
  tried(() => localStorage.removeItem(PREFIX + entry.id));
}

export function onChangeElsewhere(hear: (entry: Entry) => void): void {
  window.addEventListener("storage", ({ key }) => {
    const entry = key?.startsWith(PREFIX) ? read(key) : undefined;
    if (entry) hear(entry);
  });
}

export function preference(name: string, value?: string): string | undefined {
  if (value !== undefined) tried(() => localStorage.setItem(`impcore.${name}`, value));
  return tried(() => localStorage.getItem(`impcore.${name}`)) ?? undefined;
}
