// The view Check: runs the check, and shows its HTML report.

import { button, byId, download, element, failureNotice, hint, notice, ProgressBar } from "./dom.ts";
import { Engine, Stopped } from "./engine.ts";
import { chosenOptions } from "./options.ts";
import type { Format } from "./protocol.ts";
import type { Chosen } from "./sources.ts";

const DOWNLOADS: [format: Format, label: string, extension: string][] = [
  ["html", "HTML", "html"],
  ["json", "JSON", "json"],
  ["text", "Text", "txt"],
  ["premis", "PREMIS", "premis.xml"],
  ["svrl", "SVRL", "svrl"],
  ["sarif", "SARIF", "sarif"],
  ["junit", "JUnit", "junit.xml"],
];

const engine = new Engine();
const notices = byId("check-notice");
const progress = new ProgressBar(byId("check-progress"), engine, showCancelled);
let checked: Chosen | undefined;

function showCancelled(): void {
  const again = button("Check again", "", () => checked && check(checked));
  notices.replaceChildren(notice("info", "The check was cancelled, so there is no verdict.", element("p", "", again)));
  again.focus();
}

/** No earlier verdict may stay in view beside another package or other options. */
export function clearCheck(): void {
  engine.stop();
  progress.hide();
  notices.replaceChildren();
  byId("check-status").textContent = "";
  byId("result").hidden = true;
  const frame = byId("report").querySelector("iframe");
  if (frame) URL.revokeObjectURL(frame.src);
  frame?.remove();
}

export async function check(chosen: Chosen): Promise<void> {
  clearCheck();
  checked = chosen;
  progress.show();
  try {
    await engine.open(chosen);
    const verdict = await engine.call("check", chosenOptions());
    showReport(await engine.call("write", "html"));
    if (chosen.caveat) notices.append(hint(chosen.caveat));
    byId("check-status").textContent = `${chosen.path}: ${verdict}`;
  } catch (error) {
    if (error instanceof Stopped) return;
    notices.replaceChildren(failureNotice(`${chosen.path} could not be checked, so there is no verdict.`, error));
  }
  progress.hide();
}

/** The report has a policy of its own, under which it can load nothing and run no script but its filters. */
function showReport(html: Blob): void {
  const frame = element("iframe", "");
  frame.title = "The report";
  frame.src = URL.createObjectURL(new Blob([html], { type: "text/html" }));
  frame.addEventListener("load", () => fitIntoPage(frame));
  byId("report").replaceChildren(frame);
  byId("result").hidden = false;
}

function fitIntoPage(frame: HTMLIFrameElement): void {
  const report = frame.contentDocument;
  if (report === null) return;
  report.head.append(
    element("style", "", "html { overflow-y: hidden } main { padding: 0 0 1px } footer { display: none }"),
  );
  for (const link of report.querySelectorAll<HTMLAnchorElement>('a[href]:not([href^="#"])')) {
    link.target = "_blank";
    link.rel = "noreferrer";
  }
  const fit = () => {
    frame.style.height = `${report.documentElement.offsetHeight}px`;
  };
  new ResizeObserver(fit).observe(report.documentElement);
  fit();
  // The frame would take a dropped file for itself.
  report.addEventListener("dragenter", ({ dataTransfer }) =>
    dispatchEvent(new DragEvent("dragenter", { dataTransfer })),
  );
}

async function save(format: Format, extension: string): Promise<void> {
  try {
    download(`${checked?.path}.${extension}`, await engine.call("write", format));
  } catch (error) {
    if (!(error instanceof Stopped)) notices.replaceChildren(failureNotice("The report could not be saved.", error));
  }
}

for (const [format, label, extension] of DOWNLOADS) {
  byId("downloads").append(button(label, "", () => save(format, extension)));
}
