// The page's end of a worker that runs the engine.

import type { Calls, Reply, Request, Source } from "./protocol.ts";
import { removeTemporaryFiles } from "./temporary.ts";

/** Chromium gives a busy worker two seconds to end, and its file stays open until then. */
const ENDING_MS = 3000;

/** The engine says why there is no result. */
export class Refusal extends Error {}

/** The engine was cut short, so nothing is known. */
export class Crash extends Error {}

/** The page has ended the work. */
export class Stopped extends Error {}

export async function fetchOwn(name: string): Promise<Response> {
  const response = await fetch(name);
  if (!response.ok) throw new Error(`the server answers ${response.status} for \`${name}\``);
  return response;
}

async function load(): Promise<{ module: WebAssembly.Module; script: string }> {
  const [binary, script] = await Promise.all([fetchOwn("engine.wasm"), fetchOwn("worker.js")]);
  // Not every server knows this media type.
  const typed = new Response(binary.body, { headers: { "Content-Type": "application/wasm" } });
  return {
    module: await WebAssembly.compileStreaming(typed),
    // A worker from a blob is under the page's content security policy. One from a URL would not be.
    script: URL.createObjectURL(new Blob([await script.text()], { type: "text/javascript" })),
  };
}

export const loaded = load();

interface Waiting {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** One worker at a time. After `stop` or a crash, the next call starts a new one. */
export class Engine {
  onProgress: (done: number, total: number) => void = () => {};
  #worker: Promise<Worker> | undefined;
  #waiting: Waiting[] = [];
  #source: Source | undefined;

  get isBusy(): boolean {
    return this.#waiting.length > 0;
  }

  call<Name extends keyof Calls>(name: Name, ...parameters: Parameters<Calls[Name]>): Promise<ReturnType<Calls[Name]>> {
    this.#worker ??= this.#start();
    const request: Request = { name, parameters };
    // A worker that cannot start fails all that wait for it.
    this.#worker.then((worker) => worker.postMessage(request)).catch(() => {});
    return new Promise((resolve, reject) => this.#waiting.push({ resolve: resolve as Waiting["resolve"], reject }));
  }

  /** Hands the package to the worker, unless it has it. */
  async open(source: Source): Promise<void> {
    if (this.#source === source) return;
    await this.call("open", source);
    this.#source = source;
  }

  /** Ends the work at once, and frees its memory. */
  stop(reason: Error = new Stopped()): void {
    if (this.#worker === undefined) return;
    this.#worker.then((worker) => worker.terminate()).catch(() => {});
    this.#worker = undefined;
    this.#source = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
    setTimeout(removeTemporaryFiles, ENDING_MS);
  }

  #start(): Promise<Worker> {
    const fail = (message: string) => this.#worker === started && this.stop(new Crash(message));
    const started = loaded.then(({ module, script }) => {
      const worker = new Worker(script);
      worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#worker === started && this.#receive(data);
      worker.onerror = (event) => fail(event.message ?? "the worker did not start");
      worker.postMessage({ name: "start", parameters: [module] } satisfies Request);
      return worker;
    });
    started.catch((error) => fail(String(error)));
    this.#waiting.push({ resolve() {}, reject() {} });
    return started;
  }

  #receive(reply: Reply): void {
    switch (reply.kind) {
      case "progress":
        this.onProgress(reply.done, reply.total);
        break;
      case "done":
        this.#waiting.shift()?.resolve(reply.value);
        break;
      case "refused":
        this.#waiting.shift()?.reject(new Refusal(reply.message));
        break;
      case "crashed":
        this.stop(new Crash(reply.message));
    }
  }
}
