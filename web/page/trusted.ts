// The only ways in which a string becomes markup or a script. The content security policy forbids all others.

interface Policy {
  createHTML(text: string): string;
  createScriptURL(text: string): string;
}

const asItIs: Policy = { createHTML: (text) => text, createScriptURL: (text) => text };
const { trustedTypes } = window as { trustedTypes?: { createPolicy(name: string, policy: Policy): Policy } };
const policy = trustedTypes?.createPolicy("playground", asItIs) ?? asItIs;

export function startWorker(): Worker {
  return new Worker(policy.createScriptURL(WORKER_FILE));
}

/** One of impcore's own drawings, in which all text is escaped. The page's colours take the place of its own. */
export function picture(svg: string): SVGSVGElement {
  const plain = svg.replace(/<style>[^<]*<\/style>|<rect width="100%"[^>]*>/g, "");
  return new DOMParser().parseFromString(policy.createHTML(plain), "image/svg+xml").documentElement as unknown as SVGSVGElement;
}

/** The page that `derive --format html` writes. The policy knows its script and its style by their hashes. */
export function player(html: string): HTMLIFrameElement {
  const frame = document.createElement("iframe");
  frame.sandbox.add("allow-scripts");
  frame.title = "The derivation, step by step";
  frame.srcdoc = policy.createHTML(html);
  return frame;
}
