// What ../tools/bundle.mjs supplies.

declare const WASM_FILE: string;
declare const WORKER_FILE: string;

/** Those of ../examples.json, with each file's text in place of its name. */
declare const EXAMPLES: { group: string; title: string; lang?: string; view?: string; texts: Record<string, string>; names: Record<string, string> }[];
