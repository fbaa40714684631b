// Small parts that all views use. Text goes into the page as text nodes, never as markup.

import { Crash, type Engine, Refusal } from "./engine.ts";

export type Child = Node | string;

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no element \`${id}\``);
  return found as T;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, className: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", onClick);
  return made;
}

export function badge(tone: string, label = tone.replaceAll("-", " ")): HTMLElement {
  return element("span", `badge ${tone}`, label);
}

export function hint(...children: Child[]): HTMLElement {
  return element("p", "hint", ...children);
}

/** What stands in backticks becomes code. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}

export function notice(tone: "error" | "warning" | "info", heading: string, ...children: Child[]): HTMLElement {
  const made = element("div", `notice ${tone}`, element("p", "", element("strong", "", heading)), ...children);
  made.role = tone === "error" ? "alert" : "status";
  return made;
}

export function failureNotice(heading: string, error: unknown): HTMLElement {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof Crash) {
    const advice =
      "arkrule stopped halfway, perhaps at the end of the browser's memory or stack. The command `arkrule` has more of both.";
    return notice("error", heading, element("p", "", ...prose(advice)), element("pre", "", message));
  }
  const hasExcerpt = error instanceof Refusal && message.includes("\n");
  return notice("error", heading, hasExcerpt ? element("pre", "", message) : element("p", "", ...prose(message)));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function sizeInWords(bytes: number): string {
  const units = ["KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), units.length);
  return power > 0 ? `${(bytes / 1024 ** power).toFixed(1)} ${units[power - 1]}` : counted(bytes, "byte");
}

export function download(name: string, content: Blob): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Calls `take` with the chosen files, also if they are the same as last time. */
export function onFiles(input: HTMLInputElement, take: (files: File[]) => void): void {
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length > 0) take(files);
  });
}

/** A bar with a button that stops the engine. */
export class ProgressBar {
  readonly #box: HTMLElement;
  readonly #bar: HTMLProgressElement;
  readonly #label: HTMLElement;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(box: HTMLElement, engine: Engine, onCancel: () => void) {
    const [bar, label, cancel] = box.children as unknown as [HTMLProgressElement, HTMLElement, HTMLElement];
    this.#box = box;
    this.#bar = bar;
    this.#label = label;
    cancel.addEventListener("click", () => {
      engine.stop();
      this.hide();
      onCancel();
    });
    engine.onProgress = (done, total) => {
      if (total === 0) return;
      bar.value = done / total;
      label.textContent = `${sizeInWords(done)} of ${sizeInWords(total)}`;
    };
  }

  /** With a delay, short work makes nothing flicker. */
  show(delayMs = 0): void {
    this.hide();
    this.#bar.removeAttribute("value");
    this.#label.textContent = "Reading…";
    this.#timer = setTimeout(() => {
      this.#box.hidden = false;
    }, delayMs);
  }

  hide(): void {
    clearTimeout(this.#timer);
    this.#box.hidden = true;
  }
}
