// Work as the fragment of a link, such as `lang=impcore&source=(%2B%201%202)`. Links are handed out, so this form is a promise.

import { DOCUMENT_BYTES } from "./limits";
import { BY_RULES, DOCUMENTS, FIELDS, FILE, type Work, isBlank, newWork, textOf, tidied, usedFiles } from "./work";

const MOST_FILES = 100;

export class BadLink extends Error {}

/** Mail and chat programs take a last bracket or full stop for the sentence's. */
function encoded(text: string): string {
  const escape = (sign: string): string => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(text.toWellFormed()).replace(/[!'()*~]|\.$/g, escape);
}

/** A plus is a plus, as Impcore needs. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new BadLink("a `%` in it begins no character, so it may have been cut short");
  }
}

/** The keys of the texts that a link to this work carries. */
export function carried(work: Work): string[] {
  const isIdle = (key: string): boolean => isBlank(work, key) || (key === "rules" && work.language !== BY_RULES);
  return [...[...DOCUMENTS, ...FIELDS].filter((key) => !isIdle(key)), ...usedFiles(work)];
}

export function toFragment(work: Work): string {
  const pairs = [["lang", work.language], ...carried(work).map((key) => [key, textOf(work, key)])];
  if (work.extensions.length > 0) pairs.push(["ext", work.extensions.join(",")]);
  if (!["", "output"].includes(work.view)) pairs.push(["view", work.view]);
  return pairs.map((pair) => pair.map(encoded).join("=")).join("&");
}

/** Null if it is no link to any work. */
export function fromFragment(fragment: string): { work: Work; unknown: string[] } | null {
  if (!fragment.includes("=")) return null;
  const [work, unknown, seen] = [newWork(), [] as string[], new Set<string>()];
  for (const pair of fragment.split("&").filter((pair) => pair !== "")) {
    const at = pair.indexOf("=");
    if (at < 0) throw new BadLink("an `&` in it should have been written `%26`");
    const [key, value] = [decoded(pair.slice(0, at)), decoded(pair.slice(at + 1))];
    if (seen.has(key)) throw new BadLink(`it has \`${key}\` twice`);
    if (seen.add(key).size > MOST_FILES || value.length > DOCUMENT_BYTES) throw new BadLink("it is too large");
    if (key === "lang") work.language = value;
    else if (key === "ext") work.extensions = value.split(",").filter((name) => name !== "");
    else if (key === "view") work.view = value;
    else if (DOCUMENTS.includes(key) || FIELDS.includes(key) || key.startsWith(FILE)) work.texts[key] = tidied(value);
    else unknown.push(key);
  }
  if (!isBlank(work, "rules")) work.language = BY_RULES;
  return { work, unknown };
}
