// A worker that answers one request at a time, and can be stopped at any moment.

import type { Action, Answers, Event, Message, Request } from "./protocol";
import { startWorker } from "./trusted";

/** Rejects a request that was stopped, or that another took the place of. */
export class Stopped extends Error {}

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch(WASM_FILE);
  if (!response.ok) throw new Error(`${WASM_FILE} could not be fetched (status ${response.status})`);
  // Not every host knows this type.
  const isKnown = response.headers.get("Content-Type") === "application/wasm";
  return isKnown ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

const compiled = compile();

export class Engine {
  private worker: Worker | undefined;
  private abandon: ((reason: Error) => void) | undefined;

  /** Starts the worker before it is needed, while the WebAssembly is still arriving. */
  static warm(): Engine {
    const engine = new Engine();
    try {
      engine.worker = startWorker();
      engine.worker.onerror = () => (engine.worker = undefined);
    } catch {
      // The first request will meet the same fault, and can report it.
    }
    return engine;
  }

  get isBusy(): boolean {
    return this.abandon !== undefined;
  }

  ask<A extends Action>(request: Request & { action: A }, hear: (event: Event) => void = () => {}): Promise<Answers[A["kind"]] | null> {
    this.stop();
    return new Promise((resolve, reject) => {
      const worker = (this.worker ??= startWorker());
      const fail = (reason: Error): void => {
        if (this.abandon === reject) this.end(reason);
      };
      this.abandon = reject;
      worker.onerror = () => fail(new Error(`${WORKER_FILE} could not be started`));
      worker.onmessage = ({ data }: MessageEvent<Message>) => {
        if ("fault" in data) return fail(new Error(data.fault));
        if (!("answer" in data)) return hear(data);
        this.abandon = undefined;
        resolve(data.answer as Answers[A["kind"]] | null);
      };
      compiled.then((module) => worker.postMessage({ module, request }), fail);
    });
  }

  stop(): void {
    if (this.isBusy) this.end(new Stopped());
  }

  private end(reason: Error): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.abandon?.(reason);
    this.worker = this.abandon = undefined;
  }
}
