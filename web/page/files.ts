// Opening the user's files, and saving a document as one.

import { download } from "./dom";
import type { Answers, Setting } from "./protocol";
import { BY_RULES, FIELDS, FILE, type Work, nameOf, textOf, usedFiles } from "./work";

export type Opened = Answers["decode"] & { name: string };

function uses(text: string, name: string): boolean {
  return [...text.matchAll(/[([]\s*use\s+(?:\.\/)?([^\s()[\];]+)/g)].some((match) => match[1] === name);
}

function keyFor({ name, language, text }: Opened, texts: string[], current: string): string {
  if (texts.some((text) => uses(text, name))) return FILE + name;
  if (/\.rules$/i.test(name)) return "rules";
  const looksLikeProof = language === null && current !== "goal" && /(⇓|=>|->|\|-|⊢).* by \S/.test(text);
  if (/\.proof$/i.test(name) || looksLikeProof) return /goal/i.test(name) ? "goal" : "proof";
  return language !== null || current.startsWith(FILE) ? "source" : current;
}

/** A copy of the work with these files in it, and the keys that they have there. Throws if two want one place. */
export function withFiles(old: Work, files: Opened[], current: string, runsPrograms: boolean): [Work, string[]] {
  const work = structuredClone(old);
  const texts = [...files.map(({ text }) => text), ...["source", ...usedFiles(old)].map((key) => textOf(old, key))];
  const keys = files.map((file) => keyFor(file, texts, current));
  files.forEach(({ name, text, language }, index) => {
    const key = keys[index] ?? current;
    const rival = files[keys.indexOf(key)]?.name;
    if (rival !== name) throw new Error(`\`${rival}\` and \`${name}\` would go in the same tab. Open one at a time, or with a program that uses them.`);
    [work.texts[key], work.names[key]] = [text, name];
    const isSameFamily = language === "impcore" && ((work.language === BY_RULES && runsPrograms) || work.language.startsWith("impcore"));
    if (key === "source" && language !== null && language !== work.language && !isSameFamily) [work.language, work.extensions] = [language, []];
  });
  if (keys.includes("rules")) [work.language, work.extensions] = [BY_RULES, []];
  const isUsed = (key: string): boolean => Object.values(work.texts).some((text) => uses(text, key.slice(FILE.length)));
  if (keys.includes("source")) for (const key of [...FIELDS, ...usedFiles(work).filter((key) => !isUsed(key))]) delete work.texts[key];
  return [work, keys];
}

/** What the menus chose goes in a first line, so that the command reads the file as the page did. */
export function save(work: Work, key: string, { language, extensions, firstLine }: Setting): void {
  const isImplied = extensions.length === 0 && (language === "impcore" || (key === "source" && language !== "impcore-2022"));
  const isSaid = firstLine !== null && firstLine.namesLanguage && extensions.every((name) => firstLine.extensions.includes(name));
  let text = textOf(work, key);
  if (["source", "proof", "goal"].includes(key) && work.language !== BY_RULES && !isImplied && !isSaid) {
    const line = `${language === "javascripty" && key === "source" ? "//" : ";"} lang: ${[language, ...extensions].join(" +")}\n`;
    text = text.replace(/^(#!.*\n)?(?:[ \t]*[;/]+[ \t]*lang:.*\n?)?/, (_, shebang: string = "") => shebang + line);
  }
  download(nameOf(work, key), text);
}
