// Holds the chosen package, and shows the view that the address names.

import { BrowseView } from "./browse.ts";
import { check, clearCheck } from "./check.ts";
import { byId, counted, failureNotice, notice, onFiles, sizeInWords } from "./dom.ts";
import { draft } from "./draft.ts";
import { Engine, loaded } from "./engine.ts";
import { offerProfiles, setUpOptions, usesDraft } from "./options.ts";
import * as sources from "./sources.ts";
import { removeTemporaryFiles } from "./temporary.ts";
import { WriteView } from "./write.ts";

const VIEWS = ["check", "write", "browse"];

const notices = byId("page-notice");
const library = new Engine();
const profiles = library.call("profiles");
let chosen: sources.Chosen | undefined;
/** Counts choices, so that a folder that is slow to list cannot replace a later one. */
let choices = 0;
let isCheckDue = false;
let checkedDraft = draft.text;
let writeView: WriteView | undefined;
let browseView: Promise<BrowseView> | undefined;

function showView(): void {
  const [named = "", ...rest] = location.hash.slice(1).split("/");
  const view = VIEWS.includes(named) ? named : "check";
  for (const other of VIEWS) byId(other).hidden = other !== view;
  for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
    link.ariaCurrent = link.hash === `#${view}` ? "page" : null;
    if (link.ariaCurrent) document.title = `${link.textContent} · arkrule`;
  }
  if (view === "write") {
    writeView ??= new WriteView();
    writeView.show(chosen);
  } else if (view === "browse") {
    browseView ??= profiles.then((list) => new BrowseView(library, list));
    browseView.then((browse) => browse.show(rest[0], rest[1]), showFailureToStart);
  } else if (chosen && (isCheckDue || (usesDraft() && checkedDraft !== draft.text))) {
    isCheckDue = false;
    checkedDraft = draft.text;
    check(chosen);
  }
}

function checkAnew(): void {
  isCheckDue = true;
  notices.replaceChildren();
  showView();
}

function showFailureToStart(error: unknown): void {
  const isLocalFile = location.protocol === "file:";
  const cause = isLocalFile ? "It must come from a web server. Run `python3 -m http.server` in its folder." : error;
  notices.replaceChildren(failureNotice("The page could not start.", cause));
}

async function choose(list: () => sources.Chosen | Promise<sources.Chosen>): Promise<void> {
  const choice = ++choices;
  const slow = setTimeout(() => notices.replaceChildren(notice("info", "Listing the files…")), 400);
  try {
    const listed = await list();
    if (choice === choices) take(listed);
  } catch (error) {
    if (choice === choices) notices.replaceChildren(failureNotice("That could not be opened as a package.", error));
  }
  clearTimeout(slow);
}

function take(listed: sources.Chosen): void {
  chosen = listed;
  const size = sizeInWords(listed.files.reduce((sum, { file }) => sum + file.size, 0));
  const count = listed.files.length === 1 ? "" : `${counted(listed.files.length, "file")}, `;
  for (const name of document.querySelectorAll("[data-package-name]")) name.textContent = listed.path;
  for (const label of document.querySelectorAll("[data-package-size]")) label.textContent = count + size;
  document.body.classList.add("has-package");
  clearCheck();
  if (!byId("browse").hidden) history.pushState(null, "", "#check");
  checkAnew();
}

/** The picker shows empty folders, which the input leaves out, but not every browser has it. */
async function chooseFolder(): Promise<void> {
  if (window.showDirectoryPicker === undefined) return byId("folder-input").click();
  try {
    const handle = await window.showDirectoryPicker();
    await choose(() => sources.fromFolderHandle(handle));
  } catch (error) {
    const isDismissed = error instanceof DOMException && error.name === "AbortError";
    if (!isDismissed) byId("folder-input").click();
  }
}

function setUpChoosing(): void {
  const actions = {
    file: () => byId("file-input").click(),
    folder: chooseFolder,
    example: () => choose(sources.example),
  };
  for (const [name, action] of Object.entries(actions)) {
    for (const button of document.querySelectorAll(`[data-choose=${name}]`)) button.addEventListener("click", action);
  }
  onFiles(byId("file-input"), (files) => choose(() => sources.fromFiles(files)));
  onFiles(byId("folder-input"), (files) => choose(() => sources.fromFolderInput(files)));
}

/** Files may be dropped anywhere. This comes before the editor, which would insert them. */
function setUpDropping(): void {
  const onDrag = (event: DragEvent) => {
    const transfer = event.dataTransfer;
    if (!transfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    const hasEnded = event.type === "drop" || (event.type === "dragleave" && event.relatedTarget === null);
    document.body.classList.toggle("is-dragging", !hasEnded);
    if (event.type === "drop") choose(() => sources.fromDrop(transfer));
  };
  for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, true);
}

setUpChoosing();
setUpDropping();
setUpOptions(checkAnew, (error) => notices.replaceChildren(failureNotice("The layer could not be opened.", error)));
addEventListener("hashchange", () => {
  scrollTo(0, 0);
  showView();
});
showView();
loaded.then(() => profiles).then((list) => offerProfiles(byId("profile"), list), showFailureToStart);
removeTemporaryFiles();
