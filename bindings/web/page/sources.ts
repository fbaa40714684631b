// Turns what the user drops or chooses into a package. No byte of it is read here.

import { fetchOwn } from "./engine.ts";
import type { Source } from "./protocol.ts";

declare global {
  interface Window {
    showDirectoryPicker?(): Promise<FileSystemDirectoryHandle>;
  }
}

export interface Chosen extends Source {
  /** What the browser may have kept from the check. */
  caveat?: string;
}

type Listing = Omit<Source, "path">;

const SIARD_OR_FIRST_PART = /\.siard(_part0*1)?$/i;

/** A browser shows only what was dropped, so the LOBs and parts of a bare SIARD file must come with it. */
function packageAmong(listing: Listing): Chosen {
  const isOnTop = (path: string) => !path.includes("/");
  const files = listing.files.map(({ path }) => path).filter(isOnTop);
  if (files.some((name) => name.toLowerCase() === "mets.xml")) {
    throw new Error("A browser cannot see the files around a `METS.xml`. Choose the folder that holds it.");
  }
  const all = [...files, ...listing.folders.filter(isOnTop)];
  const [path, other] = all.length === 1 ? all : files.filter((name) => SIARD_OR_FIRST_PART.test(name));
  if (path === undefined || other !== undefined) {
    throw new Error("Choose one package at a time: a file, a folder, or a SIARD file with its parts and LOB folders.");
  }
  if (all.length === 1 && SIARD_OR_FIRST_PART.test(path)) {
    const caveat =
      "If this database keeps LOBs or further parts beside it, drop them together with it. The page sees no other files.";
    return { path, ...listing, caveat };
  }
  return { path, ...listing };
}

export function fromFiles(files: File[]): Chosen {
  return packageAmong({ files: files.map((file) => ({ path: file.name, file })), folders: [] });
}

export function fromFolderInput(files: File[]): Chosen {
  return {
    path: files[0]?.webkitRelativePath.split("/")[0] ?? "",
    files: files.map((file) => ({ path: file.webkitRelativePath, file })),
    folders: [],
    caveat:
      "This browser's dialog leaves out empty folders, which some rules ask for. Drop the folder here to have them seen.",
  };
}

export async function fromFolderHandle(root: FileSystemDirectoryHandle): Promise<Chosen> {
  const listing: Listing = { files: [], folders: [] };
  async function add(handle: FileSystemDirectoryHandle | FileSystemFileHandle, path: string): Promise<void> {
    if (handle.kind === "file") {
      listing.files.push({ path, file: await handle.getFile() });
      return;
    }
    listing.folders.push(path);
    const children = await Array.fromAsync(handle.values());
    await Promise.all(children.map((child) => add(child, `${path}/${child.name}`)));
  }
  await add(root, root.name);
  return packageAmong(listing);
}

/** It must be called while the event is handled, after which the items are gone. */
export async function fromDrop(transfer: DataTransfer): Promise<Chosen> {
  const entries = [...transfer.items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (entries.every((entry) => entry.isFile)) return fromFiles([...transfer.files]);
  const listing: Listing = { files: [], folders: [] };
  async function add(entry: FileSystemEntry, path: string): Promise<void> {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      listing.files.push({ path, file });
      return;
    }
    listing.folders.push(path);
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    for (;;) {
      const children = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
      if (children.length === 0) return;
      await Promise.all(children.map((child) => add(child, `${path}/${child.name}`)));
    }
  }
  await Promise.all(entries.map((entry) => add(entry, entry.name)));
  return packageAmong(listing);
}

export async function example(): Promise<Chosen> {
  const contents: Record<string, string> = await (await fetchOwn("example.json")).json();
  const files = Object.entries(contents).map(([path, base64]) => {
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    return { path, file: new Blob([bytes]) };
  });
  return { path: "harbour-faulty", files, folders: [] };
}
