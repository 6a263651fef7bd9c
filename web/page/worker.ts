// Answers requests, each in a new instance of the WebAssembly, so that none is left with what another did.

import { CAN_ADD_STACKS, LESSER_DEPTHS } from "./limits";
import { type Message, type Request, problem } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  answer(): void;
  resume(work: number): void;
}

type Work = (work: number) => unknown;

const integration = WebAssembly as unknown as { promising(own: Work): Work; Suspending: new (awaited: Work) => Work };

function post(message: Message): void {
  self.postMessage(message);
}

async function attempt(module: WebAssembly.Module, request: Request, hear: (message: Message) => void): Promise<void> {
  const receive = (start: number, length: number): void => {
    const bytes = new Uint8Array(exports.memory.buffer, start >>> 0, length >>> 0);
    hear(JSON.parse(new TextDecoder().decode(bytes)) as Message);
  };
  const onNewStack: Work = (work) => resume(work);
  const page = { receive, on_new_stack: CAN_ADD_STACKS ? new integration.Suspending(onNewStack) : onNewStack };
  const exports = new WebAssembly.Instance(module, { page }).exports as unknown as Exports;
  const entered = (own: Work): Work => (CAN_ADD_STACKS ? integration.promising(own) : own);
  const resume = entered(exports.resume);
  const bytes = new TextEncoder().encode(JSON.stringify(request));
  const start = exports.reserve(bytes.length);
  new Uint8Array(exports.memory.buffer, start >>> 0).set(bytes);
  await entered(exports.answer)(0);
}

/** Firefox has a kind of error of its own for this. */
function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** How much stack a call takes depends on the function and on the browser, so the limit may have to come down. */
async function answer(module: WebAssembly.Module, request: Request): Promise<void> {
  let fault: string | undefined;
  try {
    await attempt(module, request, (message) => ("fault" in message ? (fault = message.fault) : post(message)));
    if (fault === undefined) return;
  } catch (error) {
    const mostDepth = LESSER_DEPTHS.find((depth) => depth < request.mostDepth);
    if (isStackOverflow(error) && mostDepth !== undefined) {
      post({ again: mostDepth });
      return answer(module, { ...request, mostDepth });
    } else if (isStackOverflow(error)) {
      post({ problem: problem("E115", "this is nested too deeply for the browser's stack", "the `impcore` command has more room") });
    } else if (fault === undefined && (error instanceof RangeError || /unreachable/i.test(String(error)))) {
      // Rust gives up in silence only when it is refused memory.
      post({ problem: problem("E305", "this needs more memory than the playground can have", "the `impcore` command has more room") });
    } else {
      fault ??= String(error);
    }
  }
  post(fault === undefined ? { answer: null } : { fault });
}

self.onmessage = ({ data }: MessageEvent<{ module: WebAssembly.Module; request: Request }>): void => void answer(data.module, data.request);
