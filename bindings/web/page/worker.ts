// Runs the engine, apart from the page so that it may block.

import * as wasm from "../generated/engine.js";
import type { Calls, Options, Reply, Request } from "./protocol.ts";
import { SliceReader } from "./slices.ts";
import { TemporaryFile } from "./temporary.ts";

const PROGRESS_INTERVAL_MS = 80;

let reader = new SliceReader([]);
let temporary: TemporaryFile | undefined;
let opened: wasm.Package | undefined;
let report: wasm.Report | undefined;
let server: wasm.LanguageServer | undefined;
let panicMessage: string | undefined;
let hasCrashed = false;
let lastProgress = 0;

function reply(message: Reply): void {
  postMessage(message);
}

/** What src/host.rs calls. */
const host = {
  read: (file: number, offset: number, buffer: Uint8Array) => reader.read(file, offset, buffer),
  temporarySize: () => temporary?.size,
  appendTemporary: (bytes: Uint8Array) => present(temporary).append(bytes),
  readTemporary: (offset: number, buffer: Uint8Array) => present(temporary).read(offset, buffer),
  progress(done: number, total: number) {
    if (performance.now() - lastProgress > PROGRESS_INTERVAL_MS) {
      lastProgress = performance.now();
      reply({ kind: "progress", done, total });
    }
  },
  panicked(message: string) {
    panicMessage = message;
  },
};

function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("a request came out of order");
  return value;
}

function withSettings<T>(options: Options, work: (settings: wasm.Settings) => T): T {
  const layers = [options.strict ? "strict" : null, options.layer].filter((layer) => layer !== null);
  let settings = new wasm.Settings(options.profile, layers, options.only, options.mebibytes);
  for (const { name, bytes } of options.layerFiles) settings = settings.withFile(name, bytes);
  try {
    return work(settings);
  } finally {
    temporary?.clear();
  }
}

type Handlers = {
  [Name in keyof Calls]: (
    ...given: Parameters<Calls[Name]>
  ) => ReturnType<Calls[Name]> | Promise<ReturnType<Calls[Name]>>;
};

const handlers: Handlers = {
  async start(module) {
    Object.assign(globalThis, { host });
    await wasm.default({ module_or_path: module });
  },
  async open(source) {
    reader = new SliceReader(source.files);
    opened?.free();
    opened = new wasm.Package(source.path);
    for (const folder of source.folders) opened.addFolder(folder);
    for (const [index, { path, file }] of source.files.entries()) opened.addFile(path, file.size, index);
    temporary ??= await TemporaryFile.open();
  },
  check(options) {
    report?.free();
    report = undefined;
    report = withSettings(options, (settings) => settings.check(present(opened)));
    return report.verdict();
  },
  write: (format) => new Blob([present(report).write(format) as Uint8Array<ArrayBuffer>]),
  evaluate: (options, expression, kind) =>
    JSON.parse(withSettings(options, (settings) => settings.evaluate(present(opened), expression, kind))),
  profiles: () => JSON.parse(wasm.profiles()),
  explain: (profile) => JSON.parse(wasm.explain(profile)),
  decode: (bytes) => wasm.decode(bytes),
  tryDraft: (text) => JSON.parse(wasm.tryDraft(text)),
  tell(message) {
    server ??= new wasm.LanguageServer();
    return server.handle(message);
  },
};

async function answer({ name, parameters }: Request): Promise<void> {
  if (hasCrashed) return;
  try {
    const handler = handlers[name] as (...given: unknown[]) => unknown;
    reply({ kind: "done", value: await handler(...parameters) });
  } catch (error) {
    // The engine's own errors are strings. All else has cut it short.
    if (typeof error === "string") return reply({ kind: "refused", message: error });
    hasCrashed = true;
    reply({ kind: "crashed", message: panicMessage ?? String(error) });
  }
}

let queue = Promise.resolve();
addEventListener("message", ({ data }: MessageEvent<Request>) => {
  queue = queue.then(() => answer(data));
});
